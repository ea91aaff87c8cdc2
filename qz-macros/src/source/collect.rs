//! Fills the index from syntax trees.

use proc_macro2::TokenTree;
use syn::visit::{self, Visit};
use syn::{
    Attribute, Fields, ForeignItem, Generics, Item, ItemMod, Signature, Stmt, UseTree, Visibility,
};

use super::summaries::{parameters, reach, text};
use super::{
    Data, Def, Import, Index, Kind, ModuleFile, Scope, ScopeId, parse_file, with_own_spans,
};
use crate::attributes::{self, Config};
use crate::known::listed;
use crate::options::{Inclusion, Options};
use crate::syntax::{mentions, segments};

pub(super) struct Collector<'a> {
    pub(super) index: &'a mut Index,
    pub(super) scope: ScopeId,
    pub(super) config: Config,
}

impl Collector<'_> {
    fn options(&self, attrs: &[Attribute]) -> Option<Options> {
        let inherited = self.index.scopes[self.scope].annotated && !attributes::is_test(attrs);
        let own = Options::of(attrs, self.config).map(Result::unwrap_or_default);
        own.or(inherited.then(Options::default)).filter(|options| !options.skip)
    }

    pub(super) fn is_absent(&self, attrs: &[Attribute]) -> bool {
        attributes::enabled(attrs, self.config) == Some(false)
    }

    fn define(&mut self, attrs: &[Attribute], vis: &Visibility, name: &syn::Ident, kind: Kind) {
        if self.is_absent(attrs) {
            return;
        }
        let annotated = self.options(attrs).is_some();
        let (name, scope) = (name.to_string(), self.scope);
        self.index.scopes[scope].defs.push(self.index.defs.len());
        self.index.defs.push(Def { name, scope, annotated, kind, visibility: reach(vis) });
    }

    pub(super) fn item(&mut self, item: &Item) {
        macro_rules! define {
            ($item:ident, $kind:expr) => {{
                let kind = $kind;
                self.define(&$item.attrs, &$item.vis, &$item.ident, kind)
            }};
        }
        match item {
            Item::Struct(item) => {
                let constructor = !matches!(item.fields, Fields::Named(_));
                let data = self.data(&item.attrs, &item.generics, item.fields.iter());
                define!(item, Kind::Data(Data { constructor, ..data }));
            }
            Item::Enum(item) => {
                let variants = Some(item.variants.iter().map(|v| v.ident.to_string()).collect());
                let fields = item.variants.iter().flat_map(|variant| &variant.fields);
                let data = self.data(&item.attrs, &item.generics, fields);
                define!(item, Kind::Data(Data { variants, ..data }));
            }
            Item::Union(item) => define!(item, Kind::Union),
            Item::Type(item) => {
                let (parameters, target) = (parameters(&item.generics), text(&item.ty));
                define!(item, Kind::Alias { parameters, target });
            }
            Item::Const(item) => define!(item, Kind::Const { ty: text(&item.ty) }),
            Item::Static(item) => {
                let is_cell = |name: &str| {
                    ["Atomic", "Cell", "Mutex", "Lock"].iter().any(|part| name.contains(part))
                };
                let changing = matches!(item.mutability, syn::StaticMutability::Mut(_))
                    || mentions(&item.ty, is_cell);
                define!(item, Kind::Static { changing });
            }
            Item::Trait(item) => define!(item, Kind::Trait(self.of_trait(item))),
            Item::Fn(item) if !self.is_absent(&item.attrs) => {
                self.function(&item.attrs, &item.vis, &item.sig, false);
                self.visit_block(&item.block);
            }
            Item::ForeignMod(block) if !self.is_absent(&block.attrs) => self.foreign(block),
            Item::Impl(item) if !self.is_absent(&item.attrs) => self.implementation(item),
            Item::Mod(item) if !self.is_absent(&item.attrs) => {
                define!(item, Kind::Module(self.module(item)));
            }
            Item::Use(item) if !self.is_absent(&item.attrs) => {
                let path = item.leading_colon.iter().map(|_| String::new()).collect();
                let annotated = self.options(&item.attrs).is_some();
                let visibility = reach(&item.vis);
                self.import(
                    &item.tree,
                    Import { name: String::new(), path, visibility, annotated },
                );
            }
            Item::ExternCrate(item) if !self.is_absent(&item.attrs) => {
                let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name).to_string();
                let path = vec![String::new(), item.ident.to_string()];
                let import = Import { name, path, visibility: reach(&item.vis), annotated: false };
                self.index.scopes[self.scope].imports.push(import);
            }
            Item::Macro(item) if !self.is_absent(&item.attrs) => self.item_macro(item),
            _ => {}
        }
    }

    fn function(
        &mut self,
        attrs: &[Attribute],
        vis: &Visibility,
        signature: &Signature,
        foreign: bool,
    ) {
        self.index.add_signature(self.scope, signature, &Generics::default());
        let generic = signature.generics.type_params().next().is_some()
            || mentions(&signature.inputs, |name| name == "impl");
        let modelled = self.options(attrs).is_some_and(|options| options.model.is_some());
        self.define(attrs, vis, &signature.ident, Kind::Function { generic, modelled, foreign });
    }

    fn foreign(&mut self, block: &syn::ItemForeignMod) {
        for item in &block.items {
            match item {
                ForeignItem::Fn(item) => self.function(&item.attrs, &item.vis, &item.sig, true),
                ForeignItem::Static(item) => {
                    self.define(
                        &item.attrs,
                        &item.vis,
                        &item.ident,
                        Kind::Static { changing: true },
                    );
                }
                _ => {}
            }
        }
    }

    fn module(&mut self, item: &ItemMod) -> ScopeId {
        let child = self.index.child(self.scope, Some(item.ident.to_string()));
        let module = Scope {
            file: child.file.child(item, self.config),
            visibility: reach(&item.vis),
            annotated: self.options(&item.attrs).is_some()
                && (!attributes::is_for_tests(&item.attrs)
                    || Options::of(&item.attrs, self.config).is_some()),
            ..child
        };
        match &item.content {
            Some((braces, items)) => self.nested(module, braces, items),
            None => self.index.add_file(module),
        }
    }

    fn nested<'a>(
        &mut self,
        scope: Scope,
        braces: &syn::token::Brace,
        items: impl IntoIterator<Item = &'a Item>,
    ) -> ScopeId {
        let id = self.index.scopes.len();
        // Only a scope that was read from its file can be found again by line.
        let from_file = self.index.scopes[self.scope].lines != (0, 0);
        let lines = || (braces.span.open().start().line, braces.span.close().start().line);
        self.index.scopes.push(Scope { lines: if from_file { lines() } else { (0, 0) }, ..scope });
        self.index.add_items(id, items);
        id
    }

    fn import(&mut self, tree: &UseTree, mut import: Import) {
        let (last, name) = match tree {
            UseTree::Path(tree) => {
                import.path.push(tree.ident.to_string());
                return self.import(&tree.tree, import);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, import.clone()));
            }
            UseTree::Name(tree) => (Some(&tree.ident), None),
            UseTree::Rename(tree) => (Some(&tree.ident), Some(tree.rename.to_string())),
            UseTree::Glob(_) => (None, Some("*".to_owned())),
        };
        import.path.extend(last.filter(|last| *last != "self").map(ToString::to_string));
        import.name = name.or(import.path.last().cloned()).unwrap_or_default();
        self.index.scopes[self.scope].imports.push(import);
    }

    fn item_macro(&mut self, item: &syn::ItemMacro) {
        let called = segments(&item.mac.path).pop().unwrap_or_default();
        if let Some(name) = &item.ident {
            if self.index.scopes[self.scope].uses_qz {
                let definitions = self.index.macros.entry(name.to_string()).or_default();
                definitions.push(item.mac.tokens.to_string());
            }
            if mentions(&item.mac.tokens, |word| listed("return break continue panic", word)) {
                self.index.jumping_macros.push(name.to_string());
            }
        } else if listed("thread_local lazy_static bitflags", &called) {
            let tokens: Vec<_> = item.mac.tokens.clone().into_iter().collect();
            for pair in tokens.windows(2) {
                let [TokenTree::Ident(keyword), TokenTree::Ident(name)] = pair else { continue };
                let kind = match keyword.to_string().as_str() {
                    "static" | "ref" => Kind::Static { changing: true },
                    "struct" => Kind::Flags,
                    _ => continue,
                };
                self.define(&[], &Visibility::Public(Default::default()), name, kind);
            }
        } else if called == "include_source"
            && let Ok(inclusion) = Inclusion::new(item.mac.tokens.clone())
        {
            let child = self.index.child(self.scope, Some(inclusion.name.to_string()));
            let root = self.index.add_file(Scope {
                file: child.file.included(&inclusion.path.value()),
                visibility: reach(&inclusion.vis),
                annotated: true,
                included_root: Some(self.index.scopes.len()),
                ..child
            });
            self.define(&[], &inclusion.vis, &inclusion.name, Kind::Module(root));
        } else if called == "include"
            && let Ok(relative) = item.mac.parse_body::<syn::LitStr>()
        {
            let path = self.index.scopes[self.scope].file.path.with_file_name(relative.value());
            with_own_spans(|| {
                let items =
                    parse_file(&ModuleFile::root(path)).map(|file| file.items).unwrap_or_default();
                let unnested = items.iter().filter(|item| !matches!(item, Item::Macro(_)));
                self.index.add_items(self.scope, unnested);
            });
        }
    }
}

/// Finds the blocks that hold items, which a test may annotate.
impl<'ast> Visit<'ast> for Collector<'_> {
    fn visit_item(&mut self, _: &'ast Item) {}

    fn visit_block(&mut self, block: &'ast syn::Block) {
        let scope = &self.index.scopes[self.scope];
        if scope.in_dependency || scope.annotated {
            return;
        }
        let items = block.stmts.iter().filter_map(|statement| match statement {
            Stmt::Item(item) => Some(item),
            _ => None,
        });
        let outer = self.scope;
        if items.clone().next().is_some() {
            self.scope = self.nested(self.index.child(outer, None), &block.brace_token, items);
        }
        visit::visit_block(self, block);
        self.scope = outer;
    }
}
