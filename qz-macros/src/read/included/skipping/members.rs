//! Keeps the places of the methods, constants and destructors that are left out.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{
    Ident, ImplItem, Item, ItemImpl, ReceiverKind, Signature, TraitItem, Type, Visibility,
    parse_quote,
};

use super::lost_methods::LostMethod;
use super::modules::{ModulePath, flattened, for_each_module, name_of};
use super::stand_ins;
use crate::known::{self, STANDARD_CRATES, listed};
use crate::read::attributes::{self, Config};
use crate::read::included::names::{Meaning, Names, Space};
use crate::syntax::{bare_type, rooted_segments, type_is, type_path};

#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    Method(&'a Signature),
    Constant(&'a Ident, &'a Type),
}

/// The member of a trait's impl must keep its types.
pub(super) fn replace(member: &mut ImplItem, is_of_trait: bool) {
    let (attrs, stand_in) = match &*member {
        ImplItem::Fn(method) if is_of_trait => {
            let (signature, body) = (&method.sig, stand_ins::body(method.sig.ident.span()));
            (&method.attrs, quote!(#signature #body))
        }
        ImplItem::Const(constant) if is_of_trait => {
            (&constant.attrs, stand_ins::constant(&constant.vis, &constant.ident, &constant.ty))
        }
        ImplItem::Fn(method) => (&method.attrs, Member::Method(&method.sig).stand_in(&method.vis)),
        ImplItem::Const(constant) => (
            &constant.attrs,
            Member::Constant(&constant.ident, &constant.ty).stand_in(&constant.vis),
        ),
        _ => return,
    };
    let cfgs = attributes::cfgs(attrs);
    *member = parse_quote!(#(#cfgs)* #stand_in);
}

impl<'a> Member<'a> {
    pub(super) fn of(member: &'a ImplItem) -> Option<(&'a Visibility, Self)> {
        match member {
            ImplItem::Fn(method) => Some((&method.vis, Member::Method(&method.sig))),
            ImplItem::Const(constant) => {
                Some((&constant.vis, Member::Constant(&constant.ident, &constant.ty)))
            }
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'a Ident {
        match self {
            Member::Method(signature) => &signature.ident,
            Member::Constant(name, _) => name,
        }
    }

    /// Two traits' members that agree in this cannot both be in scope where one is used.
    fn key(self) -> (String, Option<Option<bool>>) {
        let receiver = match self {
            Member::Method(signature) => signature.receiver(),
            Member::Constant(..) => None,
        };
        let borrow = receiver.map(|receiver| match receiver.kind {
            ReceiverKind::Reference(_, _, mutability) => Some(mutability.is_some()),
            _ => None,
        });
        (self.name().to_string(), borrow)
    }

    fn stand_in(self, vis: &Visibility) -> TokenStream {
        match self {
            Member::Method(signature) => stand_ins::function(vis, signature),
            Member::Constant(name, ty) if stand_ins::is_plain(ty) => {
                stand_ins::constant(vis, name, ty)
            }
            Member::Constant(name, _) => stand_ins::constant(vis, name, &parse_quote!(())),
        }
    }
}

/// The source's items, kept or not, as far as impls depend on them.
struct Survey<'a> {
    names: &'a Names,
    kept: Vec<(ModulePath, &'a Item)>,
    lost: Vec<(ModulePath, &'a Item)>,
}

impl<'a> Survey<'a> {
    fn own_type(&self, module: &[String], path: &syn::Path) -> Option<Vec<String>> {
        match self.names.resolve(module, &rooted_segments(path), Space::Types)? {
            Meaning::Type(path) => Some(path),
            _ => None,
        }
    }

    fn owner(&self, module: &[String], block: &ItemImpl) -> Option<Vec<String>> {
        self.own_type(module, type_path(&block.self_ty)?)
    }

    /// With the defaults of its trait, if that is the source's.
    fn members(
        &self,
        module: &[String],
        block: &'a ItemImpl,
    ) -> Vec<(Option<&'a Visibility>, Member<'a>)> {
        let present = block.items.iter().filter(|member| match member {
            ImplItem::Fn(syn::ImplItemFn { attrs, .. })
            | ImplItem::Const(syn::ImplItemConst { attrs, .. }) => {
                attributes::enabled(attrs, Config::Own) != Some(false)
            }
            _ => false,
        });
        let written = present.filter_map(Member::of).map(|(vis, member)| (Some(vis), member));
        let of_trait = block.trait_.as_ref().and_then(|(path, _)| self.own_type(module, path));
        let declared =
            match of_trait.and_then(|path| find(&self.kept, &path).or(find(&self.lost, &path))) {
                Some(Item::Trait(definition)) => &definition.items[..],
                _ => &[],
            };
        let declared = declared.iter().filter_map(|member| match member {
            TraitItem::Fn(method) => Some((None, Member::Method(&method.sig))),
            TraitItem::Const(constant) => {
                Some((None, Member::Constant(&constant.ident, &constant.ty)))
            }
            _ => None,
        });
        written.chain(declared).collect()
    }

    /// Those that `owner` still has, from its own impls or from those of traits.
    fn kept_members(&self, owner: &[String], from_traits: bool) -> Vec<Member<'a>> {
        let blocks = impls(&self.kept).filter(|(module, block)| {
            block.trait_.is_some() == from_traits
                && self.owner(module, block).is_some_and(|own| own == owner)
        });
        blocks
            .flat_map(|(module, block)| self.members(module, block))
            .map(|(_, member)| member)
            .collect()
    }

    /// The trait of an impl, if that is gone, and the type is one that twins use and is not ours.
    fn lost_extension(&self, module: &[String], block: &ItemImpl) -> Option<Vec<String>> {
        let of_trait = block.trait_.as_ref().and_then(|(path, _)| self.own_type(module, path));
        let owner = type_path(&block.self_ty)
            .and_then(|path| self.names.resolve(module, &rooted_segments(path), Space::Types));
        let is_standard = match owner {
            Some(Meaning::Foreign(path)) => path.len() == 1 || listed(STANDARD_CRATES, &path[0]),
            Some(_) => false,
            None => true,
        };
        of_trait.filter(|path| is_standard && find(&self.kept, path).is_none())
    }

    /// The modules that hold kept items, and never had the trait at `path` in scope.
    fn modules_without(&self, path: &[String]) -> Vec<ModulePath> {
        let modules: HashSet<_> = self.kept.iter().map(|(module, _)| module).collect();
        modules.into_iter().filter(|module| !self.names.may_see(module, path)).cloned().collect()
    }
}

/// Gives each type that is kept a stand-in for every member of its impls that are left out.
pub(super) fn keep_places(
    items: &mut Vec<Item>,
    lost: &[(ModulePath, Item)],
    names: &Names,
) -> Vec<LostMethod> {
    let kept = items.iter().flat_map(|item| flattened(&[], item)).collect();
    let lost = lost.iter().flat_map(|(module, item)| flattened(module, item)).collect();
    let survey = Survey { names, kept, lost };
    let (mut added, mut lost_methods) = (HashMap::<ModulePath, Vec<Item>>::new(), Vec::new());
    let mut filled = HashSet::new();
    for (module, block) in impls(&survey.lost) {
        let members = survey.members(module, block);
        let owner = survey.owner(module, block);
        let Some((owner, header)) =
            owner.and_then(|owner| Some((owner.clone(), Header::of(find(&survey.kept, &owner)?)?)))
        else {
            if let Some(of_trait) = survey.lost_extension(module, block) {
                let is_of_float = type_is(bare_type(&block.self_ty), known::is_float);
                let out_of_sight = survey.modules_without(&of_trait);
                lost_methods.extend(members.iter().map(|(_, member)| LostMethod {
                    name: member.name().to_string(),
                    is_of_float,
                    out_of_sight: out_of_sight.clone(),
                }));
            }
            continue;
        };
        let added = added.entry(owner[..owner.len() - 1].to_vec()).or_default();
        if block.trait_.as_ref().is_some_and(|(path, _)| is_drop(names, module, path)) {
            let body = stand_ins::body(block.impl_token.span);
            added.push(
                header.implement(quote!(::core::ops::Drop for), quote!(fn drop(&mut self) #body)),
            );
            continue;
        }
        let (own, of_traits) =
            (survey.kept_members(&owner, false), survey.kept_members(&owner, true));
        let is_module_kept = module.is_empty() || find(&survey.kept, module).is_some();
        for (vis, member) in members {
            let is_out_of_reach = match block.trait_ {
                Some(_) => of_traits.iter().any(|other| other.key() == member.key()),
                None => !is_module_kept && matches!(vis, Some(Visibility::Inherited)),
            };
            let name = member.name().to_string();
            if own.iter().any(|other| other.name() == member.name()) {
                // Impls for different generic arguments may each have the name.
                lost_methods.extend(
                    block.trait_.is_none().then_some(LostMethod { name, ..LostMethod::default() }),
                );
            } else if !is_out_of_reach && filled.insert((owner.clone(), name)) {
                added.push(header.implement(quote!(), member.stand_in(&parse_quote!(pub))));
            }
        }
    }
    for_each_module(items, &mut Vec::new(), &mut |module, items| {
        items.extend(added.remove(module).into_iter().flatten())
    });
    lost_methods
}

/// What an impl for all instances of a type must repeat of its definition.
struct Header<'a>(&'a Ident, &'a syn::Generics);

impl<'a> Header<'a> {
    fn of(definition: &'a Item) -> Option<Self> {
        match definition {
            Item::Struct(syn::ItemStruct { ident, generics, .. })
            | Item::Enum(syn::ItemEnum { ident, generics, .. })
            | Item::Union(syn::ItemUnion { ident, generics, .. }) => Some(Header(ident, generics)),
            _ => None,
        }
    }

    fn implement(&self, of_trait: TokenStream, member: impl ToTokens) -> Item {
        let (name, (parameters, arguments, bounds)) = (self.0, self.1.split_for_impl());
        parse_quote!(impl #parameters #of_trait #name #arguments #bounds { #member })
    }
}

fn is_drop(names: &Names, module: &[String], path: &syn::Path) -> bool {
    matches!(names.resolve(module, &rooted_segments(path), Space::Types),
        Some(Meaning::Foreign(path)) if path.last().is_some_and(|name| name == "Drop"))
}

fn impls<'s, 'a>(
    items: &'s [(ModulePath, &'a Item)],
) -> impl Iterator<Item = (&'s [String], &'a ItemImpl)> {
    items.iter().filter_map(|(module, item)| match item {
        Item::Impl(block) if attributes::enabled(&block.attrs, Config::Own) != Some(false) => {
            Some((&module[..], block))
        }
        _ => None,
    })
}

/// The type, trait or module at `path`.
fn find<'a>(items: &[(ModulePath, &'a Item)], path: &[String]) -> Option<&'a Item> {
    let (name, module) = path.split_last()?;
    let found = items.iter().find(|(own, item)| {
        matches!(
            item,
            Item::Enum(_) | Item::Mod(_) | Item::Struct(_) | Item::Trait(_) | Item::Union(_)
        ) && own == module
            && name_of(item).is_some_and(|own| own == name)
    });
    found.map(|&(_, item)| item)
}
