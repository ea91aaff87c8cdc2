//! The variables that a format string names, as in `"{level:width$}"`.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Expr, Ident, Lit, LitStr, Macro, Token};

use crate::known::{LOGGING_MACROS, listed};
use crate::syntax::last_name;

/// Gives each the name that `new_name` has for it, if any.
pub(crate) fn rename_captures(call: &mut Macro, mut new_name: impl FnMut(&Ident) -> Option<Ident>) {
    let name = last_name(&call.path);
    let position = match name.strip_prefix("debug_").unwrap_or(&name) {
        "assert_eq" | "assert_ne" => 2,
        "assert" | "write" | "writeln" => 1,
        "format" | "format_args" | "panic" | "todo" | "unimplemented" | "unreachable" => 0,
        _ if listed(LOGGING_MACROS, &name) => 0,
        _ => return,
    };
    let Ok(mut arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
    else {
        return;
    };
    let given = arguments.iter().filter_map(|argument| match argument {
        Expr::Assign(named) => Some(named.left.to_token_stream().to_string()),
        _ => None,
    });
    let given: Vec<_> = given.collect();
    let Some(Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. })) = arguments.get_mut(position)
    else {
        return;
    };
    let renamed = with_names(&text.value(), |word| {
        let mut name = syn::parse_str::<Ident>(word)
            .ok()
            .filter(|_| !given.iter().any(|named| named == word))?;
        name.set_span(text.span());
        new_name(&name).map(|new| new.to_string())
    });
    if renamed != text.value() {
        *text = LitStr::new(&renamed, text.span());
        call.tokens = arguments.into_token_stream();
    }
}

fn with_names(text: &str, mut new_name: impl FnMut(&str) -> Option<String>) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let (mut renamed, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('{') {
        renamed.extend([before, "{"]);
        if let Some(after) = after.strip_prefix('{') {
            renamed.push('{');
            rest = after;
            continue;
        }
        let (field, after) = after.split_at(after.find('}').unwrap_or(after.len()));
        for (position, piece) in field.split_inclusive(|c| !is_in_name(c)).enumerate() {
            let word = piece.trim_end_matches(|c| !is_in_name(c));
            // A width may follow the flag `0`.
            let name = word.trim_start_matches('0');
            let new = (position == 0 || piece.ends_with('$')).then(|| new_name(name)).flatten();
            renamed.extend([
                &word[..word.len() - name.len()],
                new.as_deref().unwrap_or(name),
                &piece[word.len()..],
            ]);
        }
        rest = after;
    }
    renamed + rest
}
