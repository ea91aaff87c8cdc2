//! `include_source!`: reads a file and its child modules into one module, and annotates that.

mod configuration;
mod crate_root;
mod files;
mod logging;
mod macros;
mod reader;
mod reroot;
mod skipping;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Item, Macro};

use self::macros::Macros;
use self::reader::Reader;
use self::reroot::Rerooter;
use crate::options::Inclusion;
use crate::source::{Index, ScopeId, with_index, with_own_spans};
use crate::syntax::respan;
use crate::translator::Translator;

/// What translating an included source needs beside the index.
pub(crate) struct Included {
    macros: Macros,
    /// The source, or the crate that it belongs to, is built without `std`.
    #[allow(dead_code)]
    pub(crate) is_no_std: bool,
    /// That crate's root was found. If not, `is_no_std` is false for want of knowledge.
    #[allow(dead_code)]
    pub(crate) has_known_root: bool,
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let inclusion = match Inclusion::new(input.clone()) {
        Ok(inclusion) => inclusion,
        Err(error) => return error.into_compile_error(),
    };
    let (text, span) = (input.to_string(), inclusion.path.span());
    // Only our own tokens know their lines, and only text can pass between them and the compiler's.
    let content = with_index(|index, scope| with_own_spans(|| content(index, scope, &text)));
    let content = content.and_then(|text| text.parse().map_err(|error| format!("{error}")));
    let Inclusion { attrs, vis, name, .. } = inclusion;
    match content {
        Ok(content) => {
            let (content, quiet) = (respan(content, span), Translator::twin_attributes(&[]));
            quote! {
                #(#attrs)* #quiet
                #[allow(static_mut_refs, macro_expanded_macro_exports_accessed_by_absolute_paths)]
                #vis mod #name { #content }
            }
        }
        Err(message) => Error::new(span, message).into_compile_error(),
    }
}

fn content(index: &mut Index, scope: ScopeId, input: &str) -> Result<String, String> {
    let input = input.parse().map_err(|error| format!("{error}"))?;
    let Inclusion { name, path, mut options, .. } =
        Inclusion::new(input).map_err(|error| error.to_string())?;
    if options.skip || options.model.is_some() {
        return Err("name the items, as in `skip(main)` or `model(read = any_reading)`".to_owned());
    }
    let file = index.file_of(scope).included(&path.value());
    let mut reader = Reader::new(&options);
    let mut items = reader.read(&file)?;
    let root = index.graft_included(scope, name.to_string(), file.clone(), &items);
    Rerooter { index, root, macros: &reader.macros }.items(&mut items, 0);
    logging::supply_missing_crates(&mut items);
    options.enter_module();
    let mut translator = Translator::new(index, root, options);
    let is_no_std = crate_root::is_no_std(&file, &reader.features);
    translator.included = Some(Included {
        macros: reader.macros,
        is_no_std: is_no_std == Some(true),
        has_known_root: is_no_std.is_some(),
    });
    translator.expand_all(&mut items);
    translator.idle_model().map_or(Ok(()), |error| Err(error.to_string()))?;
    if let Some(error) = translator.errors.first() {
        return Err(format!("line {} of the included source: {error}", error.span().start().line));
    }
    let originals = files::spill_originals(quote!(#(#items)*), &name.to_string());
    // These make cargo rebuild when a file changes.
    let files = reader.files.iter().map(|file| file.to_string_lossy());
    Ok(quote!(#originals #(const _: &[u8] = ::core::include_bytes!(#files);)*).to_string())
}

impl Translator<'_> {
    /// An item that brings in the twins of the current module, at the lines of their originals.
    pub(crate) fn placed(&self, twins: TokenStream) -> Item {
        Item::Verbatim(match self.included {
            Some(_) => files::spill_twins(twins, &self.index.file_of(self.at.scope).shown()),
            None => twins,
        })
    }

    /// Writes out the calls of an included source's own macros in the body of a twin.
    pub(crate) fn expand_macros(&mut self, _: &mut syn::Block) {}

    /// The expansion of a `macro_rules` of the included source as a block, and the names in it that
    /// must not be taken for the caller's variables.
    pub(crate) fn expansion(&self, call: &Macro) -> Option<(syn::Block, Vec<String>)> {
        let macros = &self.included.as_ref()?.macros;
        let (tokens, free_names) = macros.statements(call)?;
        let root = self.index.scopes[self.at.scope].included_root?;
        let depth =
            self.index.module_path(self.at.scope).len() - self.index.module_path(root).len();
        let tokens = Rerooter { index: self.index, root, macros }.relative(tokens, depth);
        Some((syn::parse2(quote!({ #tokens })).ok()?, free_names))
    }
}
