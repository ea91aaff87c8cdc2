//! `include_source!`: reads a file and its child modules into one module, and annotates that.

mod configuration;
mod crate_root;
mod files;
mod hosting;
mod logging;
mod macros;
mod names;
mod reader;
mod reroot;
mod skipping;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Block, Error, Item};

use self::files::SourceFile;
use self::macros::{Bodies, Macros};
pub(crate) use self::macros::{holds_unexpanded, is_unexpanded};
use self::reader::Source;
use self::reroot::Rerooter;
use self::skipping::LostMethod;
pub(crate) use self::skipping::is_left_out;
use crate::options::Inclusion;
use crate::source::{Index, ModuleFile, ScopeId, with_index, with_own_spans};
use crate::syntax::respan;
use crate::translator::Translator;

/// What translating an included source needs beside the index.
pub(crate) struct Included {
    macros: Macros,
    bodies: Bodies,
    files: Vec<SourceFile>,
    lost_methods: Vec<LostMethod>,
    /// How many modules of the including crate its root is inside, itself among them.
    depth: usize,
    /// The source, or the crate that it belongs to, is built without `std`.
    pub(crate) is_no_std: bool,
    /// That crate's root was found. If not, `is_no_std` is false for want of knowledge.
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
    let features: Vec<_> = options.features.iter().map(syn::LitStr::value).collect();
    let Source { mut items, macros, files, lost_methods } =
        reader::read(&file, &options, &features)?;
    // The macros of this source are not in scope for the code that is translated after it.
    let outer_macros = index.macros.clone();
    let root = index.graft_included(scope, name.to_string(), file.clone(), &items);
    macros::keep_variables_apart(&mut items, &macros.marks, index, root);
    Rerooter { index, root, macros: &macros }.items(&mut items, 0);
    logging::supply_missing_crates(&mut items);
    options.enter_module();
    let paths: Vec<_> =
        files.iter().map(|read| read.file.path.to_string_lossy().into_owned()).collect();
    let mut translator = Translator::new(index, root, options);
    let is_no_std = crate_root::is_no_std(&file, &features);
    translator.included = Some(Included {
        macros,
        bodies: Bodies::detach(&mut items),
        files,
        lost_methods,
        depth: translator.index.module_path(root).len(),
        is_no_std: is_no_std == Some(true),
        has_known_root: is_no_std.is_some(),
    });
    translator.expand_all(&mut items);
    translator.idle_model().map_or(Ok(()), |error| Err(error.to_string()))?;
    translator.index.macros = outer_macros;
    if let Some(error) = translator.errors.first() {
        return Err(format!("line {} of the included source: {error}", error.span().start().line));
    }
    let originals = files::spill_originals(quote!(#(#items)*), &name.to_string());
    // These make cargo rebuild when a file changes.
    Ok(quote!(#originals #(const _: &[u8] = ::core::include_bytes!(#paths);)*).to_string())
}

impl Translator<'_> {
    /// An item that brings in the twins of the current module, at the lines of their originals.
    pub(crate) fn placed(&self, twins: TokenStream) -> Item {
        Item::Verbatim(match &self.included {
            Some(included) => {
                let module = self.index.file_of(self.at.scope);
                files::spill_twins(twins, module, &|span| included.file_at(span))
            }
            None => twins,
        })
    }

    /// Writes out the calls of an included source's own macros in the body of a twin, and refuses
    /// one that needs what is left out.
    pub(crate) fn expand_macros(&mut self, block: &mut Block) {
        let Some(included) = &self.included else { return };
        if let Some(expanded) = included.bodies.expanded(block) {
            *block = expanded.clone();
        }
        let lost =
            included.lost_methods.iter().filter(|lost| included.is_no_std || !lost.is_of_float);
        let module = self.index.module_path(self.at.scope);
        if let Some(name) = skipping::first_use(block, &module[included.depth..], lost) {
            self.error(&name, format!("`skip` leaves out a method named `{name}`"));
        } else if skipping::is_stand_in(block) {
            self.error(block, skipping::LEFT_OUT);
        }
    }
}

impl Included {
    /// The file of the source in which a token, or the call that has made it, is written.
    pub(crate) fn file_at(&self, span: Span) -> Option<&ModuleFile> {
        let origin = self.macros.marks.origin(span);
        self.files.iter().find(|file| file.holds(origin)).map(|found| &found.file)
    }

    /// If the source has a macro of this name, the rules of those that a call which is neither
    /// expanded nor [`is_unexpanded`] may still mean.
    pub(crate) fn own_rules(&self, name: &str) -> Option<Vec<String>> {
        self.macros.skipped_rules(name)
    }
}
