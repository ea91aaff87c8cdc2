//! Calls on standard sequences whose results depend on more than the elements.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, ExprMethodCall, Ident};

use super::gates::Written;
use crate::expand::body::generated::local;
use crate::resolve::Resolver;
use crate::syntax::ident;

/// Whether a body has called an unstable sort.
#[derive(Default)]
pub(crate) struct Sorts(bool);

impl Sorts {
    /// A slice's unstable sort, through the runtime's check on the order of ties.
    pub(crate) fn unstable_sort(
        &mut self,
        call: &ExprMethodCall,
        written: &Written,
    ) -> Option<TokenStream> {
        let (ExprMethodCall { receiver, method, args, .. }, span) = (call, call.method.span());
        let name = method.to_string();
        let name = name.trim_end_matches("_key").trim_end_matches("_by");
        let slice = quote_spanned!(span=> (#receiver).__qz_sortable());
        let code = match name {
            "sort_unstable" => quote_spanned!(span=> #slice.#method(#args)),
            // The position may be computed from the slice, which the original borrows only after that.
            "select_nth_unstable" if written.may_go_last => {
                let (first, rest) = (args.first()?, args.iter().skip(1));
                let position = local("__qz_position");
                quote_spanned! {span=>
                    (match (#first) { #position => #slice.selecting().#method(#position, #(#rest),*) })
                }
            }
            "select_nth_unstable" => quote_spanned!(span=> #slice.selecting().#method(#args)),
            _ => return None,
        };
        self.0 = true;
        Some(code)
    }

    /// What the code so far needs in scope. A block round each call would end its temporaries' lives.
    pub(crate) fn imports(&self, resolver: &Resolver) -> Option<TokenStream> {
        let runtime = resolver.runtime(Span::call_site());
        self.0.then(|| quote!(use #runtime::Sortable as _;))
    }
}

/// If `expr` calls or names a method that shows how a sequence lies in memory, the runtime's function
/// that tells the engine. Another type's method of such a name only costs time.
pub(crate) fn layout_notice(expr: &Expr) -> Option<Ident> {
    let method = match expr {
        Expr::MethodCall(call) if call.args.is_empty() => &call.method,
        Expr::Call(call) if call.args.len() == 1 => return layout_notice(&call.func),
        Expr::Path(path) if path.qself.is_some() || path.path.segments.len() > 1 => {
            &path.path.segments.last()?.ident
        }
        _ => return None,
    };
    let notice = match method.to_string().as_str() {
        "capacity" | "spare_capacity_mut" => "reads_capacity",
        "as_slices" | "as_mut_slices" => "reads_wrapping",
        _ => return None,
    };
    Some(ident(notice, method.span()))
}
