//! Finds the receivers for which a method call, left as it is, would not do what the original does.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Path, Type};

use super::gates::{Receivers, Redirect, Routes, Written};
use crate::expand::notes::Notes;
use crate::expand::paths::{Maths, Paths};
use crate::known::{self, PRELUDE_METHODS, listed};
use crate::resolve::{DefId, Kind, Namespace, Passing, Resolver, Target};
use crate::syntax::{ident, last_name, segments};
use crate::validate::idle_message;

pub(crate) struct Router<'t, 'a> {
    pub(crate) resolver: &'t mut Resolver<'a>,
    pub(crate) notes: &'t mut Notes,
    /// The methods that the twins of the traits in scope rename.
    pub(crate) renamed: &'t [String],
}

impl<'a> Router<'_, 'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(self.resolver, self.notes)
    }

    pub(crate) fn routes(&mut self, name: &str, written: &Written, span: Span) -> Routes {
        let (mut routes, count) = (Routes::default(), written.is_inferred.len());
        for (path, model) in self.resolver.at.options.models.clone() {
            if last_name(&path) == name {
                self.route_to_model(&path, &model, count, span, &mut routes);
            }
        }
        if written.has_closure {
            let advice = format!("write the call by its path, as in `Type::{name}(&x, ..)`");
            let message =
                format!("the twin cannot pass a closure to the model of `{name}`: {advice}");
            let refusals =
                routes.redirects.drain(..).map(|model| (Some(model.receivers), message.clone()));
            routes = Routes { refusals: refusals.collect(), ..Routes::default() };
        }
        if known::float_method_arguments(name) == Some(count) {
            self.route_maths(name, span, &mut routes);
        }
        if self.resolver.index.methods.contains_key(name) {
            self.route_among_traits(name, count, span, &mut routes);
        }
        routes
    }

    fn quad(&self, float: &str, span: Span) -> TokenStream {
        let (runtime, float) = (self.resolver.runtime(span), ident(float, span));
        quote_spanned!(span=> #runtime::Quad<#float>)
    }

    fn route_to_model(
        &mut self,
        path: &Path,
        model: &Path,
        count: usize,
        span: Span,
        routes: &mut Routes,
    ) -> Option<()> {
        let name = last_name(path);
        let (first, takes_any) = match self.resolver.resolve(model, Namespace::Values) {
            (Target::Item(def), length) if length == model.segments.len() => {
                match &self.resolver.index.defs[def].kind {
                    Kind::Function { inputs, takes_any_first, .. } if inputs.len() == count + 1 => {
                        (Some(inputs[0]), *takes_any_first)
                    }
                    _ => return None,
                }
            }
            _ => (None, false),
        };
        let (receivers, passing, has_twin) = self.owner_of(path, model, first, count, span)?;
        self.notes.models.meet(path);
        let is_inherent = match self.resolver.resolve(path, Namespace::Values).0 {
            Target::Item(def) => self.resolver.index.has_inherent_method(def, &name),
            _ => false,
        };
        let of_trait = !is_inherent && !self.resolver.index.traits_with(&name).is_empty();
        let (runtime, text, index) =
            (self.resolver.runtime(span), segments(path).join("::"), &self.resolver.index);
        if takes_any && matches!(receivers, Receivers::Of(..)) && index.has_namesakes(&name) {
            let message = format!(
                "the model of `{text}` takes any receiver, and other methods are named `{name}` \
                 too: give its first parameter a type, or write each call by its path"
            );
            routes.refusals.push((None, message));
            return None;
        }
        let note = quote_spanned!(span=> #runtime::model(#text););
        if passing != Passing::Float && index.count_methods(&name) <= 1 {
            let advice = format!("write the call as `{text}(..)`");
            let message =
                format!("the twin cannot apply the model of `{text}` through a `Deref`: {advice}");
            routes.refusals.push((Some(Receivers::Behind(Box::new(receivers.clone()))), message));
        }
        // Code that calls the modelled `Fifo::pop` by its path may well mean `Vec`'s by `.pop()`.
        let is_standard = known::is_standard_method(&name)
            && self.notes.models.words.windows(2).any(|two| segments(path).ends_with(two));
        routes.has_no_fallback |= !has_twin && !is_standard && !index.has_twin_method(&name);
        let is_only_call = self.notes.models.words.iter().filter(|word| **word == name).count()
            == 1
            && self
                .resolver
                .at
                .options
                .models
                .iter()
                .filter(|(other, _)| last_name(other) == name)
                .count()
                == 1;
        if routes.has_no_fallback || is_only_call {
            routes
                .refusals
                .push((None, format!("this receiver has another type. {}", idle_message(path))));
        }
        routes.redirects.push(Redirect {
            receivers,
            callee: quote!(#model),
            passing,
            note,
            modelled: Some((text, of_trait)),
        });
        Some(())
    }

    /// The receivers of the modelled method `path`, how its model takes one, and whether a twin can
    /// also call the method itself. `None` if it is no method, or has its model where it is defined.
    fn owner_of(
        &mut self,
        path: &Path,
        model: &Path,
        first: Option<Passing>,
        count: usize,
        span: Span,
    ) -> Option<(Receivers, Passing, bool)> {
        let (name, mut owner) = (last_name(path), path.clone());
        owner.segments = path.segments.iter().take(path.segments.len() - 1).cloned().collect();
        let (is_float_method, scope) =
            (known::float_method_arguments(&name).is_some(), self.resolver.at.scope);
        let of_model = Receivers::Of(quote!(#model), count + 1);
        let target = match owner.segments.len() {
            0 if self.resolver.resolve(path, Namespace::Values).0 != Target::Unknown => {
                return None;
            }
            0 => {
                return first
                    .map(|first| (of_model, first, first != Passing::Float || is_float_method));
            }
            _ => self.resolver.resolve(&owner, Namespace::Types).0,
        };
        if let Some(float) = self
            .resolver
            .index
            .primitive(scope, &segments(&owner))
            .filter(|name| known::is_float(name))
        {
            let passing = first.filter(|&first| first != Passing::Value).unwrap_or(Passing::Float);
            return Some((Receivers::Any(self.quad(&float, span)), passing, is_float_method));
        }
        let passing = first.unwrap_or(Passing::Shared);
        let Target::Item(def) = target else {
            // Only a trait could give a float the method, and one that cannot be found is not in scope.
            let is_type = !matches!(target, Target::Module(_)) && passing != Passing::Float;
            return is_type.then_some((of_model, passing, true));
        };
        let (item, is_included) =
            (self.resolver.index.defs[def].clone(), self.resolver.included.is_some());
        match item.kind {
            Kind::Data(_)
                if item.annotated
                    && is_included
                    && self.resolver.index.scopes[item.scope].included_root.is_some() =>
            {
                None
            }
            Kind::Data(data) => {
                let mut lacking = self.resolver.index.methods_with_no_twin(def).into_iter();
                let has_twin = !item.annotated || !lacking.any(|method| method.name == name);
                let is_nameable = data.arity == 0
                    && (item.annotated || self.resolver.at.options.keeps(&segments(&owner)));
                let ty = Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path: owner });
                let named = is_nameable.then(|| self.paths().twin_type(&ty));
                Some((named.map_or(of_model, |ty| Receivers::Any(quote!(#ty))), passing, has_twin))
            }
            _ => Some((of_model, passing, passing != Passing::Float || is_float_method)),
        }
    }

    fn route_maths(&mut self, name: &str, span: Span, routes: &mut Routes) {
        for (float, maths) in self.paths().maths(name, span) {
            let (receivers, runtime) =
                (Receivers::Any(self.quad(float, span)), self.resolver.runtime(span));
            match maths {
                Maths::Follow { callee, passing } => {
                    let note = quote!(#runtime::unlike_original(););
                    routes.redirects.push(Redirect {
                        receivers,
                        callee,
                        passing,
                        note,
                        modelled: None,
                    });
                }
                Maths::Refuse(message) => routes.refusals.push((Some(receivers), message)),
            }
        }
    }

    /// A twin trait's forwarders and renamed methods have other priorities than the trait's own.
    fn route_among_traits(&mut self, name: &str, count: usize, span: Span, routes: &mut Routes) {
        let (traits, own) = (self.resolver.index.traits_with(name), self.resolver.at.trait_def);
        let index = &mut *self.resolver.index;
        // An included source is in the index twice, so traits are told apart by name.
        let names: HashSet<_> = traits.iter().map(|&def| index.defs[def].name.clone()).collect();
        let is_contested = names.len() > 1 || listed(PRELUDE_METHODS, name);
        let is_of_numbers =
            ["f32", "u8"].iter().any(|ty| known::method_arguments(ty, name).is_some());
        for def in traits {
            let index = &mut *self.resolver.index;
            let has_rival = is_contested || index.is_on_a_deref(def);
            if !(has_rival || is_of_numbers) || !index.has_twin_trait(def) {
                continue;
            }
            let in_scope = [self.resolver.traits_in_scope(), Vec::from_iter(own)].concat();
            let trait_name = self.resolver.index.defs[def].name.clone();
            if has_rival
                && in_scope.iter().all(|&other| self.resolver.index.defs[other].name != trait_name)
                && !self.resolver.may_be_in_sight(def)
            {
                let message = format!(
                    "the twin would call `{trait_name}::{name}`, which is not in scope here: call the \
                     method that is meant by its path, as in `Type::{name}(&x)`"
                );
                let key = self.resolver.index.method_key(def, name);
                routes.refusals.push((Some(Receivers::Forwarding(key)), message));
            } else if in_scope.contains(&def)
                && is_of_numbers
                && self.resolver.index.overlaps_twin(def)
            {
                self.route_beside_number(def, name, count, span, routes);
            }
        }
    }

    /// A renamed trait has a method of a number's name. The number's own wins, unless the trait's takes a
    /// reference and the receiver is one.
    fn route_beside_number(
        &mut self,
        def: DefId,
        name: &str,
        count: usize,
        span: Span,
        routes: &mut Routes,
    ) {
        let mut methods = self.resolver.index.as_trait(def).into_iter().flat_map(|t| &t.receivers);
        let Some(method) = methods.find(|method| method.name == name).cloned() else { return };
        let is_renamed = self.renamed.iter().any(|renamed| renamed == name);
        let takes_reference = method.receiver == Some(Passing::Shared);
        for number in self.resolver.index.primitives_of(def) {
            let (is_float, note) = (known::is_float(&number), TokenStream::new());
            let ty = if is_float {
                self.quad(&number, span)
            } else {
                ident(&number, span).into_token_stream()
            };
            if is_renamed && known::method_arguments(&number, name) == Some(count) {
                let own = ident(name, span);
                let callee = quote_spanned!(span=> <#ty>::#own);
                let receivers =
                    if takes_reference { Receivers::Exactly(ty) } else { Receivers::Any(ty) };
                routes.redirects.push(Redirect {
                    receivers,
                    callee,
                    passing: Passing::Float,
                    note,
                    modelled: None,
                });
            } else if is_float && !is_renamed && takes_reference && method.inputs == count + 1 {
                let (receivers, passing) = (Receivers::Exactly(quote!(&#ty)), Passing::Shared);
                let callee = self.paths().trait_method(def, &number, name, span);
                routes.redirects.extend(callee.map(|callee| Redirect {
                    receivers,
                    callee,
                    passing,
                    note,
                    modelled: None,
                }));
            }
        }
    }
}
