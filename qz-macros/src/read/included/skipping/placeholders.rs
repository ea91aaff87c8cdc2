//! Keeps the names of the items and imports that are left out.
//!
//! A glob or the prelude might supply such a name, and in a pattern it would become a variable.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{Ident, Item, Visibility, parse_quote};

use super::modules::{ModulePath, flattened, for_each_module, name_of};
use super::stand_ins;
use crate::read::included::missing_crates;
use crate::read::included::names::{Meaning, Names, Space};
use crate::syntax::{ident, imports, last_name};

/// A name that a module had.
struct Vacancy<'a> {
    name: Ident,
    vis: &'a Visibility,
    /// `None` if it is imported from where we cannot see.
    item: Option<&'a Item>,
}

pub(super) fn keep_names(items: &mut Vec<Item>, lost: &[(ModulePath, Item)], names: &Names) {
    let inside: Vec<_> = lost.iter().flat_map(|(module, item)| flattened(module, item)).collect();
    let (mut kept_uses, mut lost_uses) = (Uses::default(), Uses::default());
    items.iter().for_each(|item| kept_uses.scan(item.to_token_stream()));
    lost.iter().for_each(|(_, item)| lost_uses.scan(item.to_token_stream()));
    for_each_module(items, &mut Vec::new(), &mut |module, items| {
        let mut taken: HashSet<_> = items.iter().flat_map(declared_names).collect();
        let own = lost.iter().filter(|(own, _)| own == module);
        let mut vacancies: Vec<_> =
            own.flat_map(|(_, item)| vacancies(module, item, &inside, names)).collect();
        vacancies.retain(|vacancy| {
            let name = vacancy.name.to_string();
            kept_uses.mentioned.contains(&name) && !taken.contains(&name)
        });
        let mut patterns = Patterns::default();
        items.iter().filter(|_| !vacancies.is_empty()).for_each(|item| patterns.visit_item(item));
        let mut added = TokenStream::new();
        for Vacancy { name, vis, item } in vacancies {
            let text = name.to_string();
            let may_be_constant = patterns.refutable.contains(&text)
                && !patterns.irrefutable.contains(&text)
                && ![&kept_uses, &lost_uses].iter().any(|uses| uses.applied.contains(&text));
            let (value, ty) = placeholders(&name, item, may_be_constant);
            added.extend(
                value.filter(|_| taken.insert(text.clone())).map(|value| quote!(#vis #value)),
            );
            added.extend(
                ty.filter(|_| taken.insert(format!("type {text}"))).map(|ty| quote!(#vis #ty)),
            );
        }
        if !added.is_empty() {
            let file: syn::File = parse_quote!(#added pub struct __LeftOutBySkip;);
            items.extend(file.items);
        }
    });
}

/// One for the name as a value, and one for it as a type. A module can pass for no type or trait.
fn placeholders(
    name: &Ident,
    item: Option<&Item>,
    may_be_constant: bool,
) -> (Option<TokenStream>, Option<TokenStream>) {
    let constant = quote!(const #name: __LeftOutBySkip = __LeftOutBySkip;);
    let module = quote!(mod #name {});
    match item {
        Some(Item::Fn(function)) => {
            let signature = syn::Signature { ident: name.clone(), ..function.sig.clone() };
            (Some(stand_ins::function(&Visibility::Inherited, &signature)), None)
        }
        Some(Item::Const(_) | Item::Static(_)) => (Some(constant), None),
        Some(Item::Struct(data)) if !matches!(data.fields, syn::Fields::Named(_)) => {
            (Some(constant), Some(module))
        }
        Some(_) => (None, Some(module)),
        None if may_be_constant => (Some(constant), Some(module)),
        None => {
            let body = stand_ins::body(name.span());
            (Some(quote!(fn #name(_: __LeftOutBySkip) #body)), Some(module))
        }
    }
}

fn vacancies<'a>(
    module: &[String],
    item: &'a Item,
    lost: &[(ModulePath, &'a Item)],
    names: &Names,
) -> Vec<Vacancy<'a>> {
    let Item::Use(import) = item else {
        let named = name_of(item).zip(visibility(item));
        return named
            .map(|(name, vis)| Vacancy { name: name.clone(), vis, item: Some(item) })
            .into_iter()
            .collect();
    };
    let (vis, mut vacancies) = (&import.vis, Vec::new());
    for (name, path) in imports(import) {
        let (last, start) = match path.split_last() {
            _ if name == "*" => (None, &path[..]),
            // A crate is found under its own name anyway.
            Some((last, start))
                if name != "_" && (start.iter().any(|part| !part.is_empty()) || *last != name) =>
            {
                (Some(last), start)
            }
            _ => continue,
        };
        let source = match names.resolve(module, start, Space::Types) {
            Some(Meaning::Module(source)) => Some(source),
            Some(Meaning::Foreign(path))
                if path.first().is_some_and(|root| missing_crates::is_missing(root)) =>
            {
                continue;
            }
            _ => None,
        };
        let candidates = lost.iter().filter(|(own, _)| Some(own) == source.as_ref());
        let candidates =
            candidates.filter_map(|&(_, item)| Some((name_of(item)?, visibility(item)?, item)));
        let before = vacancies.len();
        for (own, own_vis, item) in candidates {
            let is_visible = !matches!(own_vis, Visibility::Inherited)
                || source.as_ref().is_some_and(|source| module.starts_with(source));
            match last {
                Some(last) if own == last => vacancies.push(Vacancy {
                    name: ident(&name, own.span()),
                    vis,
                    item: Some(item),
                }),
                None if is_visible => {
                    vacancies.push(Vacancy { name: own.clone(), vis, item: Some(item) })
                }
                _ => {}
            }
        }
        let is_macro =
            matches!(names.resolve(module, &path, Space::Macros), Some(Meaning::Macro(_)));
        if last.is_some() && vacancies.len() == before && !is_macro {
            vacancies.push(Vacancy { name: ident(&name, Span::call_site()), vis, item: None });
        }
    }
    vacancies
}

fn visibility(item: &Item) -> Option<&Visibility> {
    match item {
        Item::Const(syn::ItemConst { vis, .. })
        | Item::Enum(syn::ItemEnum { vis, .. })
        | Item::Fn(syn::ItemFn { vis, .. })
        | Item::Mod(syn::ItemMod { vis, .. })
        | Item::Static(syn::ItemStatic { vis, .. })
        | Item::Struct(syn::ItemStruct { vis, .. })
        | Item::Trait(syn::ItemTrait { vis, .. })
        | Item::Type(syn::ItemType { vis, .. })
        | Item::Union(syn::ItemUnion { vis, .. }) => Some(vis),
        _ => None,
    }
}

fn declared_names(item: &Item) -> Vec<String> {
    match item {
        Item::Use(import) => imports(import).into_iter().map(|(name, _)| name).collect(),
        Item::Macro(_) => Vec::new(),
        _ => name_of(item).iter().map(ToString::to_string).collect(),
    }
}

/// How some code uses names.
#[derive(Default)]
struct Uses {
    /// Other than as a field, a method or a macro.
    mentioned: HashSet<String>,
    /// Called, followed by `::`, or an attribute, as no constant is.
    applied: HashSet<String>,
}

impl Uses {
    fn scan(&mut self, tokens: TokenStream) {
        let trees: Vec<_> = tokens.into_iter().collect();
        let sign = |position: usize| match trees.get(position) {
            Some(TokenTree::Punct(sign)) => sign.as_char(),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis => '(',
            _ => ' ',
        };
        for (position, tree) in trees.iter().enumerate() {
            let before = [2, 1].map(|back| sign(position.wrapping_sub(back)));
            match (tree, [sign(position + 1), sign(position + 2)]) {
                (TokenTree::Group(group), _) => {
                    let attribute = group.stream().into_iter().take(usize::from(before[1] == '#'));
                    self.applied.extend(attribute.map(|name| name.to_string()));
                    self.scan(group.stream());
                }
                _ if before[1] == '.' && before[0] != '.' => {}
                (TokenTree::Ident(name), ['!', next]) if next != '=' => {
                    _ = self.applied.insert(name.to_string())
                }
                (TokenTree::Ident(name), after) => {
                    self.mentioned.insert(name.to_string());
                    self.applied
                        .extend(matches!(after, ['(', _] | [':', ':']).then(|| name.to_string()));
                }
                _ => {}
            }
        }
    }
}

/// The bare names in patterns, by whether the pattern may fail to match.
#[derive(Default)]
struct Patterns {
    refutable: HashSet<String>,
    irrefutable: HashSet<String>,
    may_fail: bool,
}

impl Patterns {
    fn that_may_fail(&mut self, pattern: &syn::Pat) {
        self.may_fail = true;
        self.visit_pat(pattern);
        self.may_fail = false;
    }
}

impl Visit<'_> for Patterns {
    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.that_may_fail(&arm.pat);
        self.visit_expr(&arm.body);
    }

    fn visit_expr_let(&mut self, test: &syn::ExprLet) {
        self.that_may_fail(&test.pat);
        self.visit_expr(&test.expr);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        match &local.init {
            Some(init) if init.diverge.is_some() => {
                self.that_may_fail(&local.pat);
                self.visit_local_init(init);
            }
            _ => visit::visit_local(self, local),
        }
    }

    /// The second argument of `matches!` is a pattern.
    fn visit_macro(&mut self, call: &syn::Macro) {
        if last_name(&call.path) == "matches" {
            let mut uses = Uses::default();
            uses.scan(call.tokens.clone());
            self.refutable.extend(uses.mentioned);
        }
    }

    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        let is_bare =
            binding.by_ref.is_none() && binding.mutability.is_none() && binding.subpat.is_none();
        let names =
            if self.may_fail && is_bare { &mut self.refutable } else { &mut self.irrefutable };
        names.insert(binding.ident.to_string());
        visit::visit_pat_ident(self, binding);
    }
}
