//! The twins of `impl` blocks.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Expr, Ident, ImplItem, ImplItemFn, ItemImpl, Path, Stmt, Type};

use super::comparison::Callees;
use super::constants::Owner;
use super::functions::expects_lint;
use crate::attributes;
use crate::known::{OUTPUT_CRATES, STANDARD_CRATES, listed};
use crate::paths::{Position, last_name};
use crate::source::{DefId, Kind, Namespace, Target, field_key};
use crate::syntax::{bare_type, mentions, same_text, segments, substitute, twin_ident, type_path};
use crate::translator::Translator;

/// What the members of one impl share.
struct Block {
    owner: Owner,
    /// It has no type parameter.
    is_concrete: bool,
    /// Its twins can name their originals.
    is_comparable: bool,
    renames: bool,
}

impl Translator<'_> {
    pub(super) fn implementation(&mut self, item: &mut ItemImpl) -> TokenStream {
        let before = self.errors.len();
        self.declare(&item.generics);
        self.at.self_type = Some((*item.self_ty).clone());
        self.at.self_def = self.data_named(&item.self_ty);
        let of_trait = item.trait_.as_ref().map(|(path, _)| path.clone());
        let twin_trait = of_trait.as_ref().and_then(|path| self.twin_trait(path));
        self.at.trait_def = twin_trait;
        let standard = of_trait.as_ref().and_then(|path| self.standard_trait(path));
        self.at.is_in_destructor = standard.as_deref() == Some("Drop");
        self.at.fixed_signatures = of_trait.is_some() && twin_trait.is_none();
        let header = self.header(item);
        let is_sound = self.errors.len() == before;
        let Some(header) = header.filter(|_| is_sound) else {
            // A use of what is missing is then the compiler's error.
            if self.included.is_some() {
                self.errors.truncate(before);
            }
            self.excuse_models(item);
            item.items.iter_mut().filter_map(member_attributes).for_each(|attrs| {
                attributes::remove(attrs, |name| name == "abstract_eval");
            });
            return TokenStream::new();
        };
        let renames = twin_trait.is_some_and(|def| self.index.overlaps_twin(def));
        let owner = match &of_trait {
            None => Owner::Inherent,
            Some(path) if twin_trait.is_some() => Owner::TwinTrait(path.clone()),
            Some(path) => Owner::SameTrait(path.clone()),
        };
        let is_concrete = item.generics.type_params().next().is_none();
        self.at.has_own_constants = is_concrete && of_trait.is_none();
        let is_comparable =
            is_concrete && item.generics.where_clause.is_none() && !self.at.is_in_destructor;
        let block = Block { owner, is_concrete, is_comparable, renames };
        let mut members: TokenStream = (item.items.iter_mut())
            .map(|member| self.nested(|this| this.impl_member(member, &block)))
            .collect();
        members.extend(self.unseen_overrides(item, renames));
        if self.included.is_some() {
            self.errors.truncate(before);
        }
        self.confirm_not_hidden(item);
        let forwarders = twin_trait.map(|def| self.forwarders(item, def, renames));
        let transparent = (standard.as_deref() == Some("DerefMut"))
            .then(|| self.transparent(item).or_else(|| self.own_fields(item)));
        let (quiet, keep_alive) = (Self::twin_attributes(&item.attrs), keep_alive(item));
        quote! {
            #quiet #header { #members }
            #quiet const _: () = { #forwarders #transparent #keep_alive };
        }
    }

    /// The name of the trait, if it is the standard library's.
    fn standard_trait(&mut self, path: &Path) -> Option<String> {
        match self.resolve(path, Namespace::Types).0 {
            Target::External(mut names) if listed(STANDARD_CRATES, &names[0]) => names.pop(),
            _ => None,
        }
    }

    /// Lets merge points write through a `deref_mut` that only borrows a field.
    fn transparent(&mut self, item: &ItemImpl) -> Option<TokenStream> {
        let [ImplItem::Fn(method)] = &item.items[..] else { return None };
        let [Stmt::Expr(Expr::Reference(borrow), None)] = &method.block.stmts[..] else {
            return None;
        };
        let Expr::Field(field) = &*borrow.expr else { return None };
        let is_own =
            self.index.has_field(self.at.self_def?, &field.member.to_token_stream().to_string());
        (is_own && field.base.to_token_stream().to_string() == "self").then_some(())?;
        let (self_type, generics) =
            (self.impl_type(&item.self_ty), self.twin_generics(&item.generics));
        let ((parameters, _, bounds), runtime) =
            (generics.split_for_impl(), self.runtime(Span::call_site()));
        Some(quote!(impl #parameters #runtime::Transparent for #self_type #bounds {}))
    }

    /// Lets them write to the fields that cannot lie behind the `deref_mut`.
    fn own_fields(&mut self, item: &ItemImpl) -> Option<TokenStream> {
        let fields = self.index.unique_fields(self.at.self_def?);
        let (self_type, generics) =
            (self.impl_type(&item.self_ty), self.twin_generics(&item.generics));
        let ((parameters, _, bounds), runtime) =
            (generics.split_for_impl(), self.runtime(Span::call_site()));
        let keys: BTreeSet<_> = fields.iter().map(|field| field_key(field)).collect();
        let marks = keys
            .iter()
            .map(|key| quote!(impl #parameters #runtime::Has<#key> for #self_type #bounds {}));
        Some(marks.collect())
    }

    /// The struct or enum that a type names, through any alias.
    fn data_named(&mut self, ty: &Type) -> Option<DefId> {
        let path = type_path(ty).filter(|path| !self.is_relative(path))?;
        let Target::Item(def) = self.resolve(path, Namespace::Types).0 else { return None };
        match self.index.defs[def].kind {
            Kind::Alias { .. } => {
                let target = self.write_out(path, def, Position::Type)?;
                let Target::Item(def) = self.resolve(type_path(&target)?, Namespace::Types).0
                else {
                    return None;
                };
                Some(def)
            }
            _ => Some(def),
        }
    }

    pub(super) fn impl_type(&mut self, ty: &Type) -> Type {
        match bare_type(ty).clone() {
            Type::Path(mut named) if self.at.self_def.is_some() || self.is_unknown(&named.path) => {
                self.qualified(&mut named.qself, &mut named.path, Position::Impl);
                Type::Path(named)
            }
            _ => self.twin_type(ty),
        }
    }

    fn is_unknown(&mut self, path: &Path) -> bool {
        !self.is_relative(path) && self.resolve(path, Namespace::Types).0 == Target::Unknown
    }

    /// `impl<..> Trait for Twin where ..`, unless the original serves twins too.
    fn header(&mut self, item: &ItemImpl) -> Option<TokenStream> {
        let mut twin_trait = item.trait_.as_ref().map(|(path, _)| path.clone());
        if item.unsafety.is_some()
            || twin_trait.as_ref().is_some_and(|path| self.is_for_output(path))
        {
            return None;
        }
        twin_trait.iter_mut().for_each(|path| self.trait_path(path));
        let self_type = self.impl_type(&item.self_ty);

        let original_trait = item.trait_.as_ref().map(|(path, _)| path);
        if same_text(&self_type, &item.self_ty) && same_text(&twin_trait, &original_trait) {
            if let (None, Some(def), Some(path)) =
                (original_trait, self.at.self_def, type_path(&item.self_ty))
            {
                self.no_twin(path, def);
            }
            return None;
        }
        let generics = self.twin_generics(&item.generics);
        let ((parameters, _, bounds), twin_trait) = (generics.split_for_impl(), twin_trait.iter());
        Some(quote!(impl #parameters #(#twin_trait for)* #self_type #bounds))
    }

    /// Whether the trait is one of serde's or defmt's kind, which stay on the original.
    fn is_for_output(&mut self, path: &Path) -> bool {
        let root = match self.resolve(path, Namespace::Types).0 {
            Target::Item(def) => self.index.module_path(self.index.defs[def].scope).remove(0),
            Target::External(mut names) => names.remove(0),
            _ => segments(path).remove(0),
        };
        listed(OUTPUT_CRATES, &root) || listed("Serialize Deserialize", &last_name(path))
    }

    /// Whether a member of an impl or a trait gets a twin. One marked `skip` keeps its place, lest a
    /// use of it reach a default, or another of the same name.
    pub(super) fn keeps_member(
        &mut self,
        attrs: &mut Vec<Attribute>,
        code: &impl ToTokens,
    ) -> bool {
        self.adopt_options(attrs);
        !self.is_absent(attrs, code)
    }

    /// Whether leaving out `member` could let a use of it reach the trait's default.
    fn may_hide_default(&self, member: &ImplItem, owner: &Owner) -> bool {
        match (member, owner) {
            (_, Owner::Inherent) | (ImplItem::Type(_), Owner::TwinTrait(_)) => false,
            (ImplItem::Const(constant), Owner::TwinTrait(_)) => {
                let definition = self.at.trait_def.and_then(|def| self.index.as_trait(def));
                definition.is_none_or(|own| own.constants.iter().any(|name| constant.ident == name))
            }
            _ => true,
        }
    }

    fn impl_member(&mut self, member: &mut ImplItem, block: &Block) -> TokenStream {
        let (code, Block { owner, .. }) = (member.clone(), block);
        let is_wanted =
            member_attributes(member).is_none_or(|attrs| self.keeps_member(attrs, &code));
        match member {
            _ if !is_wanted => TokenStream::new(),
            ImplItem::Fn(ImplItemFn { attrs, vis, sig, block: body, .. }) => {
                let renamed = twin_ident(&sig.ident);
                let mut names = vec![if block.renames { &renamed } else { &sig.ident }];
                // A call by this name is renamed wherever such a trait is in scope.
                if matches!(owner, Owner::Inherent) && self.index.is_renamed(&sig.ident.to_string())
                {
                    names.push(&renamed);
                }
                let twins = names.into_iter().map(|name| {
                    let callees =
                        block.is_comparable.then(|| self.callees(owner, &sig.ident, name));
                    self.function(attrs, vis, sig, Some(body), name, callees)
                });
                twins.collect()
            }
            // With no default for it to hide, it can be left out.
            _ if self.at.options.skip && !self.may_hide_default(member, owner) => {
                TokenStream::new()
            }
            ImplItem::Const(constant) => self.impl_constant(constant, owner, block.is_concrete),
            ImplItem::Type(alias) => {
                let mut twin = alias.clone();
                twin.attrs = attributes::cfgs(&alias.attrs);
                self.declare(&alias.generics);
                self.visit_impl_item_type_mut(&mut twin);
                twin.into_token_stream()
            }
            other => {
                self.error(other, "qz cannot see the items that this makes: write them out");
                TokenStream::new()
            }
        }
    }

    fn callees(&mut self, owner: &Owner, method: &Ident, twin_name: &Ident) -> Callees {
        let own = self.at.self_type.clone();
        let name = own.iter().filter_map(type_path).map(last_name).chain([method.to_string()]);
        let name = name.collect::<Vec<_>>().join("::");
        let (Owner::TwinTrait(path) | Owner::SameTrait(path)) = owner else {
            return Callees {
                name,
                original: quote!(<#own>::#method),
                twin: quote!(Self::#twin_name),
            };
        };
        let mut twin_trait = path.clone();
        self.trait_path(&mut twin_trait);
        let path = substitute(quote!(#path), &|word| (word == "Self").then(|| quote!(#own)));
        Callees {
            name,
            original: quote!(<#own as #path>::#method),
            twin: quote!(<Self as #twin_trait>::#twin_name),
        }
    }
}

fn member_attributes(member: &mut ImplItem) -> Option<&mut Vec<syn::Attribute>> {
    attributes::attributes_of!(member, ImplItem: Const Fn Type Macro)
}

/// Methods and constants whose twins are tested are not dead code.
fn keep_alive(item: &ItemImpl) -> Option<TokenStream> {
    let (ty, of_trait) = (&item.self_ty, item.trait_.iter().map(|(path, _)| path));
    let owner = quote!(<#ty #(as #of_trait)*>);
    let uses = item.items.iter().filter_map(|member| {
        let (attrs, name) = match member {
            ImplItem::Const(constant) => (&constant.attrs, &constant.ident),
            ImplItem::Fn(ImplItemFn { attrs, sig, .. })
                if crate::syntax::parameter_names(&sig.generics).is_empty()
                    && sig.generics.where_clause.is_none()
                    && !mentions(&sig.inputs, |word| word == "impl") =>
            {
                (attrs, &sig.ident)
            }
            _ => return None,
        };
        let cfgs = attributes::cfgs(attrs);
        (!expects_lint(attrs) && name != "drop").then(|| quote!(#(#cfgs)* let _ = #owner::#name;))
    });
    let (parameters, _, bounds) = item.generics.split_for_impl();
    // A trait's arguments imply bounds that a function would have to state.
    let is_usable = !expects_lint(&item.attrs)
        && (item.trait_.is_none() || item.generics.params.is_empty())
        && !mentions(&quote!(#parameters #bounds #owner), |word| word == "Self");
    is_usable.then(|| quote!(fn keep_alive #parameters (_: &#ty) #bounds { #(#uses)* }))
}
