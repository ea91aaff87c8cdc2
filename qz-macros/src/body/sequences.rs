//! Calls on standard sequences whose results depend on more than the elements.

use proc_macro2::TokenStream;
use quote::quote_spanned;
use syn::{Expr, ExprMethodCall, Ident};

use crate::known::listed;
use crate::syntax::ident;

/// A slice's unstable sort, through the runtime's check on the order of ties.
pub(super) fn unstable_sort(call: &ExprMethodCall, runtime: &TokenStream) -> Option<TokenStream> {
    let (ExprMethodCall { receiver, method, args, .. }, span) = (call, call.method.span());
    let (name, position) = (method.to_string(), super::local("__qz_position"));
    let slice = quote_spanned!(span=> (#receiver).__qz_sortable());
    let code = if listed("sort_unstable sort_unstable_by sort_unstable_by_key", &name) {
        quote_spanned!(span=> #slice.#method(#args))
    } else if listed("select_nth_unstable select_nth_unstable_by select_nth_unstable_by_key", &name)
    {
        // The position may be computed from the slice, which the original borrows only after that.
        let (first, rest) = (args.first()?, args.iter().skip(1));
        quote_spanned!(span=> let #position = #first; #slice.selecting().#method(#position, #(#rest),*))
    } else {
        return None;
    };
    Some(quote_spanned!(span=> ({ use #runtime::Sortable as _; #code })))
}

/// If `expr` calls or names a method that shows how a sequence lies in memory, the runtime's function
/// that tells the engine. Another type's method of such a name only costs time.
pub(super) fn layout_notice(expr: &Expr) -> Option<Ident> {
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
