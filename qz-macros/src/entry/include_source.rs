//! `include_source!`: reads a file and its child modules into one module, and annotates that.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Error;

use super::indexes::Indexes;
use crate::expand::{Items, Notes, outline_originals, spill_originals, twin_attributes};
use crate::read::{
    Bodies, COMPILER, Included, Inclusion, Source, is_built_without_std, read_source,
    supply_missing_crates, with_own_spans,
};
use crate::resolve::{
    CallSite, Index, Rerooter, Resolver, ScopeId, inclusion_key, keep_variables_apart,
};
use crate::syntax::respan;
use crate::validate::inclusion_arguments;

pub(super) fn include(input: TokenStream, call: &CallSite, indexes: &mut Indexes) -> TokenStream {
    let inclusion = match Inclusion::new(input.clone()) {
        Ok(inclusion) => inclusion,
        Err(error) => return error.into_compile_error(),
    };
    let (text, span) = (input.to_string(), inclusion.path.span());
    if let Err(message) = inclusion_arguments(&inclusion.options) {
        return Error::new(span, message).into_compile_error();
    }
    let (index, scope) = indexes.locate(call, &inclusion_key(&inclusion), &input);
    // Only our own tokens know their lines, and only text can pass between them and the compiler's.
    let content = with_own_spans(|| content(index, scope, call, &text));
    // An editor may not know the file that the path is relative to.
    let content = if COMPILER.is_editor { Ok(content.unwrap_or_default()) } else { content };
    let content = content.and_then(|text| text.parse().map_err(|error| format!("{error}")));
    let Inclusion { attrs, vis, name, .. } = inclusion;
    match content {
        Ok(content) => {
            let (content, quiet) = (respan(content, span), twin_attributes(&[]));
            quote! {
                #(#attrs)* #quiet
                #[allow(static_mut_refs, macro_expanded_macro_exports_accessed_by_absolute_paths)]
                #vis mod #name { #content }
            }
        }
        Err(message) => Error::new(span, message).into_compile_error(),
    }
}

fn content(
    index: &mut Index,
    scope: ScopeId,
    call: &CallSite,
    input: &str,
) -> Result<String, String> {
    let input = input.parse().map_err(|error| format!("{error}"))?;
    let Inclusion { name, path, mut options, .. } =
        Inclusion::new(input).map_err(|error| error.to_string())?;
    options.runtime = options.runtime.or_else(|| call.renamed_runtime());
    let file = index.file_of(scope).included(&path.value());
    let features: Vec<_> = options.features.iter().map(syn::LitStr::value).collect();
    let Source { mut items, macros, files, lost_methods } =
        read_source(&file, &options, &features)?;
    let paths: Vec<_> =
        files.iter().map(|read| read.file.path.to_string_lossy().into_owned()).collect();

    // The macros of this source are not in scope for the code that is translated after it.
    let outer_macros = index.macros.clone();
    let root = index.graft_included(scope, name.to_string(), file.clone(), &items);
    keep_variables_apart(&mut items, &macros.marks, index, root);
    Rerooter { index, root, macros: &macros }.items(&mut items, 0);
    supply_missing_crates(&mut items);
    options.enter_module();
    let is_no_std = is_built_without_std(&file, &features);
    let included = Included {
        macros,
        bodies: Bodies::detach(&mut items),
        files,
        lost_methods,
        depth: index.module_path(root).len(),
        skipped: options.skipped.clone(),
        is_no_std: is_no_std == Some(true),
        has_known_root: is_no_std.is_some(),
    };

    let mut notes = Notes::default();
    notes.models.expect(&options.models);
    Items::new(Resolver::new(index, root, options, Some(&included)), &mut notes)
        .expand_all(&mut items);
    index.macros = outer_macros;
    if COMPILER.is_editor {
        outline_originals(&mut items);
    } else {
        check(&notes)?;
    }
    let originals = spill_originals(quote!(#(#items)*), &name.to_string());
    // These make cargo rebuild when a file changes.
    Ok(quote!(#originals #(const _: &[u8] = ::core::include_bytes!(#paths);)*).to_string())
}

fn check(notes: &Notes) -> Result<(), String> {
    match (notes.models.idle(), notes.errors.first()) {
        (Some(idle), _) => Err(idle.to_string()),
        (_, Some(error)) => {
            Err(format!("line {} of the included source: {error}", error.span().start().line))
        }
        _ => Ok(()),
    }
}
