//! The compiler ignores a doc comment in a rule's pattern, but not the attribute that it is printed as.

use proc_macro2::{TokenStream, TokenTree};

use super::lexemes::is_punct;
use crate::syntax::with_content;

/// What stands between the braces of a definition, with no such comments.
pub(crate) fn without_ignored_comments(rules: TokenStream) -> TokenStream {
    let trees: Vec<_> = rules.into_iter().collect();
    let cleaned = trees.iter().enumerate().map(|(position, tree)| {
        let is_pattern = is_punct(trees.get(position + 1), '=');
        if is_pattern { uncommented(tree.clone()) } else { tree.clone() }
    });
    cleaned.collect()
}

/// Each token of a comment has all of it for its text.
fn uncommented(tree: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &tree else { return tree };
    let is_comment = |text: String| text.starts_with("//") || text.starts_with("/*");
    let trees = group.stream().into_iter();
    let code = trees.filter(|tree| !tree.span().source_text().is_some_and(is_comment));
    with_content(group, code.map(uncommented).collect())
}
