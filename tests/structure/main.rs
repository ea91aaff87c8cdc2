//! The shape of the two crates' source: small types, no import cycles, layers that depend one way.
//!
//! Only names are followed. A call of a method is no import, which is why a type's methods must
//! lie in few files.

mod imports;
mod methods;
mod planted;
mod rules;
mod tokens;
mod tree;

use std::path::Path;

use tree::Sources;

fn sources(package: &str) -> Sources {
    tree::read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src"))
}

#[track_caller]
fn assert_none(breaches: Vec<String>) {
    assert!(breaches.is_empty(), "\n{}", breaches.join("\n"));
}

#[test]
fn runtime_types_have_their_methods_in_few_files() {
    assert_none(rules::scattered_types(&sources("qz-runtime")));
}

#[test]
fn runtime_has_no_import_cycle() {
    assert_none(rules::import_cycles(&sources("qz-runtime")));
}

#[test]
fn runtime_layers_depend_one_way() {
    assert_none(rules::imports_against_order(&sources("qz-runtime"), rules::RUNTIME_LAYERS));
}

#[test]
fn runtime_has_no_plots_switch_below_analysis() {
    assert_none(rules::plots_switches_below_analysis(&sources("qz-runtime")));
}

#[test]
fn macro_types_have_their_methods_in_few_files() {
    assert_none(rules::scattered_types(&sources("qz-macros")));
}

#[test]
fn macros_have_no_import_cycle() {
    assert_none(rules::import_cycles(&sources("qz-macros")));
}

#[test]
fn macro_stages_depend_one_way() {
    assert_none(rules::imports_against_order(&sources("qz-macros"), rules::MACRO_STAGES));
}
