//! Records the items of one scope.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{
    Attribute, Fields, ForeignItem, Generics, Item, ItemMod, ItemUse, Signature, Stmt, Visibility,
};

use super::summaries::{
    PathList, item_key, parameters, passing, reach, takes_any_first, text, witness,
    words_after_attributes,
};
use crate::read::attributes::{self, Config};
use crate::read::{COMPILER, Options};
use crate::resolve::index::Index;
use crate::resolve::reachability::Description;
use crate::resolve::records::{Annotated, Data, Def, Extent, Import, Kind, Scope, ScopeId};
use crate::syntax::{imports, mentions, parameter_names, words};

pub(super) struct Collector<'a> {
    pub(super) index: &'a mut Index,
    pub(super) scope: ScopeId,
    pub(super) config: Config,
    /// As in [`Scope`], with those of the item being read.
    pub(super) stand_ins: Vec<String>,
    /// How many macros, one inside the other, have made the current item.
    pub(super) expansions: usize,
}

impl<'a> Collector<'a> {
    pub(super) fn new(index: &'a mut Index, scope: ScopeId) -> Self {
        let (config, stand_ins) =
            (index.scopes[scope].config, index.scopes[scope].stand_ins.clone());
        Collector { index, scope, config, stand_ins, expansions: 0 }
    }
}

impl Collector<'_> {
    pub(super) fn options(&self, attrs: &[Attribute]) -> Option<Options> {
        let inherited = self.index.scopes[self.scope].annotated && !attributes::is_test(attrs);
        let own = Options::of(attrs, self.config).map(Result::unwrap_or_default);
        own.or(inherited.then(Options::default)).filter(|options| !options.skip)
    }

    pub(super) fn is_absent(&self, attrs: &[Attribute]) -> bool {
        attributes::enabled(attrs, self.config) == Some(false)
    }

    pub(super) fn define(
        &mut self,
        attrs: &[Attribute],
        vis: &Visibility,
        name: &syn::Ident,
        kind: Kind,
    ) {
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
        let attrs = attributes::on_item(item);
        if self.is_absent(attrs) {
            return self.absent(item);
        }
        if self.index.scopes[self.scope].uses_qz {
            self.add_edges(item);
            if COMPILER.is_editor && Options::of(attrs, self.config).is_some() {
                self.add_annotated(item_key(item), item);
            }
            if self.expansions > 0 && Options::of(attrs, self.config).is_some() {
                self.index.made.push((item_key(item), self.scope));
            }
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
                let paths = PathList::of(|paths| paths.visit_type(&item.ty));
                let witness = witness(&item.generics);
                define!(item, Kind::Alias { parameters, target, paths, witness });
            }
            Item::Const(item) => define!(item, Kind::Const { ty: text(&item.ty) }),
            Item::Static(item) => {
                let is_mutable = matches!(item.mutability, syn::StaticMutability::Mut(_));
                let paths = PathList::of(|paths| paths.visit_type(&item.ty));
                define!(item, Kind::Static { is_mutable, paths });
            }
            Item::Trait(item) => define!(item, Kind::Trait(self.of_trait(item))),
            Item::Fn(item) => {
                self.function(&item.attrs, &item.vis, &item.sig, false);
                self.visit_block(&item.block);
            }
            Item::ForeignMod(block) => self.foreign(block),
            Item::Impl(item) => self.implementation(item),
            Item::Mod(item) => {
                define!(item, Kind::Module(self.module(item)));
            }
            Item::Use(item) => {
                let imports = self.imports(item);
                self.index.scopes[self.scope].imports.extend(imports);
            }
            Item::ExternCrate(item) => {
                let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name).to_string();
                let path = vec![String::new(), item.ident.to_string()];
                let import = Import { name, path, visibility: reach(&item.vis), annotated: false };
                self.index.scopes[self.scope].imports.push(import);
            }
            Item::Macro(item) => self.item_macro(item),
            _ => {}
        }
    }

    pub(super) fn add_annotated(&mut self, key: String, code: &impl ToTokens) {
        let words = words_after_attributes(code.to_token_stream());
        self.index.annotated.push(Annotated { key, scope: self.scope, words });
    }

    /// Firmware often imports its maths only outside tests, where `std` would make it unused.
    fn absent(&mut self, item: &Item) {
        let scope = &self.index.scopes[self.scope];
        if attributes::enabled(attributes::on_item(item), Config::Firmware) == Some(false) {
            return;
        }
        if scope.uses_qz {
            let mut tokens = item.to_token_stream();
            if let Item::Mod(module @ ItemMod { content: None, .. }) = item {
                let file = self.index.files.parse(&scope.file.child(module, Config::Firmware));
                tokens.extend(file.iter().map(ToTokens::to_token_stream));
            }
            self.index.firmware_items.push((self.scope, words(tokens)));
        }
        if let Item::Use(item) = item {
            let imports = self.imports(item);
            self.index.scopes[self.scope].firmware_imports.extend(imports);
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
        let has_parameters = generic || !parameter_names(&signature.generics).is_empty();
        let inputs = signature.inputs.iter().map(passing).collect();
        let takes_any_first = takes_any_first(signature);
        let kind =
            Kind::Function { generic, modelled, foreign, has_parameters, inputs, takes_any_first };
        self.define(attrs, vis, &signature.ident, kind);
    }

    fn foreign(&mut self, block: &syn::ItemForeignMod) {
        for item in &block.items {
            match item {
                ForeignItem::Fn(item) => self.function(&item.attrs, &item.vis, &item.sig, true),
                ForeignItem::Static(item) => {
                    self.define(&item.attrs, &item.vis, &item.ident, Kind::CHANGING_STATIC);
                }
                _ => {}
            }
        }
    }

    fn module(&mut self, item: &ItemMod) -> ScopeId {
        let child = self.index.child(self.scope, Some(item.ident.to_string()));
        let own = Options::of(&item.attrs, self.config).map(Result::unwrap_or_default);
        let is_for_tests = attributes::is_for_tests(&item.attrs);
        let module = Scope {
            file: child.file.child(item, self.config),
            visibility: reach(&item.vis),
            annotated: self.options(&item.attrs).is_some() && (!is_for_tests || own.is_some()),
            stand_ins: [child.stand_ins.clone(), own.unwrap_or_default().stand_ins()].concat(),
            is_for_tests,
            ..child
        };
        let outer = self.index.macros_in_scope.len();
        let id = match &item.content {
            Some((braces, items)) => self.nested(module, braces, items),
            None => self.index.add_file(module),
        };
        self.end_macro_scope(outer, &item.attrs);
        id
    }

    fn nested<'a>(
        &mut self,
        scope: Scope,
        braces: &syn::token::Brace,
        items: impl IntoIterator<Item = &'a Item>,
    ) -> ScopeId {
        let (id, expansions) = (self.index.scopes.len(), self.expansions);
        let is_in_file = self.index.scopes[self.scope].extent.is_some() && expansions == 0;
        let extent = is_in_file.then(|| Extent::between(&braces.span));
        self.index.scopes.push(Scope { extent, ..scope });
        let mut inner = Collector { expansions, ..Collector::new(self.index, id) };
        items.into_iter().for_each(|item| inner.item(item));
        id
    }

    fn imports(&mut self, item: &ItemUse) -> Vec<Import> {
        let (annotated, visibility) = (self.options(&item.attrs).is_some(), reach(&item.vis));
        let import = |(name, path)| Import { name, path, visibility, annotated };
        let imports: Vec<_> = imports(item).into_iter().map(import).collect();
        for Import { name, path, .. } in &imports {
            if path.last().is_some_and(|last| last != name) && name != "*" {
                let (name, mentions) = (name.clone(), path[path.len() - 1..].to_vec());
                self.index.graph.add(Description { name, mentions, ..Description::default() });
            }
        }
        imports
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
        let (outer, macros) = (self.scope, self.index.macros_in_scope.len());
        if items.clone().next().is_some() {
            self.scope = self.nested(self.index.child(outer, None), &block.brace_token, items);
        }
        visit::visit_block(self, block);
        self.scope = outer;
        self.end_macro_scope(macros, &[]);
    }
}
