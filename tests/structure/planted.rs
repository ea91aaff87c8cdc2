//! The rules, tried on small crates with known breaches.

use crate::rules::{
    import_cycles, imports_against_order, plots_switches_below_analysis, scattered_types,
};
use crate::tree::Sources;

const NONE: [&str; 0] = [];

fn planted(files: &[(&str, &str)]) -> Sources {
    files.iter().map(|&(file, text)| (file.to_owned(), text.to_owned())).collect()
}

/// `b.rs` uses `a.rs`, and the root re-exports `b.rs`.
fn cycles_with(a: &str) -> Vec<String> {
    let root = "mod a; mod b; pub use b::{B as Renamed, *};";
    let b = "use crate::a::A; pub struct B(A); pub fn make() {}
        macro_rules! twice { () => {} } pub(crate) use twice;";
    import_cycles(&planted(&[
        ("lib.rs", root),
        ("a.rs", &format!("pub struct A; {a}")),
        ("b.rs", b),
    ]))
}

#[test]
fn a_cycle_is_found_however_the_name_is_reached() {
    for (a, name) in [
        ("use crate::b::B;", "B"),
        ("use crate::Renamed;", "B"),
        ("pub use crate::b::B;", "B"),
        ("fn f() { super::make() }", "make"),
        ("use super::*; fn f() { let make = make(); }", "make"),
        ("use crate::b::{self}; fn f() { b::B::new(); }", "B"),
        ("fn f() { use crate::b::*; make() }", "make"),
        ("fn f() { assert!(crate::make()) }", "make"),
        ("macro_rules! m { () => { $crate::b::make() } }", "make"),
        ("crate::b::twice!();", "twice"),
        ("fn f() { twice!() }", "twice"),
        ("mod inner { type T = Vec<super::super::Renamed>; }", "B"),
    ] {
        assert_eq!(cycles_with(a), [format!("a.rs -> b.rs ({name}); b.rs -> a.rs (A)")], "{a}");
    }
}

#[test]
fn tests_variables_and_generated_code_make_no_cycle() {
    for a in [
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "impl A { #[cfg(test)] fn f() { crate::make() } }",
        "use super::*; fn f(make: u8) -> u8 { make }",
        "use super::*; fn f() { assert!(A.make()) }",
        "fn f() { quote!(crate::b::make()); }",
    ] {
        assert_eq!(cycles_with(a), NONE, "{a}");
    }
}

#[test]
fn a_parent_is_in_a_cycle_only_if_it_uses_its_child() {
    let cycles = |code: &str| {
        let parent = format!("mod child; pub use child::Child; pub struct Parent; {code}");
        let child = "pub struct Child(super::Parent);";
        import_cycles(&planted(&[
            ("lib.rs", "mod p;"),
            ("p/mod.rs", &parent),
            ("p/child.rs", child),
        ]))
    };
    assert_eq!(cycles(""), NONE);
    let cycle = "p/child.rs -> p/mod.rs (Parent); p/mod.rs -> p/child.rs (Child)";
    assert_eq!(cycles("fn f(_: Child) {}"), [cycle]);
    assert_eq!(cycles("fn f(_: child::Child) {}"), [cycle]);
}

#[test]
fn a_long_cycle_is_reported_once() {
    let sources = planted(&[
        ("lib.rs", "mod a; mod b; mod c;"),
        ("a.rs", "pub struct A(crate::b::B);"),
        ("b.rs", "pub struct B(crate::c::C);"),
        ("c.rs", "pub struct C(crate::a::A);"),
    ]);
    assert_eq!(import_cycles(&sources), ["a.rs -> b.rs (B); b.rs -> c.rs (C); c.rs -> a.rs (A)"]);
}

/// `Big` has plain impls in eight files, and there is a ninth.
fn scattered_with(ninth: &str) -> Vec<String> {
    let mut root = "pub struct Big; pub type Alias = Big; mod ninth;
        macro_rules! methods { ($t:ty) => { impl $t { fn f() {} } } }"
        .to_owned();
    let mut sources = planted(&[("ninth.rs", ninth)]);
    for i in 0..8 {
        root += &format!("mod m{i};");
        sources.insert(format!("m{i}.rs"), "impl crate::Big { fn f() {} }".to_owned());
    }
    sources.insert("lib.rs".to_owned(), root);
    scattered_types(&sources)
}

#[test]
fn methods_in_a_ninth_file_are_found() {
    for ninth in [
        "use crate::Big; impl Big { fn g() {} }",
        "impl<'a, F: Fn() -> u8> Extension<F> for &'a mut crate::Big where F: Copy { fn g() {} }",
        "impl crate::Alias { fn g() {} }",
        "macro_rules! m { ($n:ident) => { impl $crate::Big { fn $n() {} } } }",
        "methods!(crate::Big);",
    ] {
        let found = scattered_with(ninth);
        assert!(found.len() == 1 && found[0].starts_with("Big has methods in 9 files"), "{ninth}");
    }
}

#[test]
fn other_impls_are_not_counted() {
    for ninth in [
        "struct Big; impl Big { fn g() {} }",
        "impl Copy for crate::Big {}",
        "impl From<crate::Big> for u8 { fn from() {} }",
        "#[cfg(test)] impl crate::Big { fn g() {} }",
    ] {
        assert_eq!(scattered_with(ninth), NONE, "{ninth}");
    }
}

#[test]
fn an_import_from_a_later_layer_is_found() {
    let sources = planted(&[
        ("lib.rs", "mod low; mod high; pub use high::High;"),
        ("low/mod.rs", "mod inner; pub use crate::High;"),
        ("low/inner.rs", ""),
        ("high.rs", "pub struct High;"),
    ]);
    assert_eq!(imports_against_order(&sources, &["high", "low"]), NONE);
    assert_eq!(imports_against_order(&sources, &["low", "high"]), ["low/mod.rs -> high.rs (High)"]);
    assert_eq!(imports_against_order(&sources, &["high"]).len(), 2);
}

#[test]
fn a_plots_switch_is_found_below_analysis_only() {
    let switch = "#[cfg(any(test, feature = \"plots\"))] fn f() {}";
    let files = ["lib.rs", "analysis/a.rs", "report/b.rs", "form/c.rs"].map(|file| (file, switch));
    assert_eq!(plots_switches_below_analysis(&planted(&files)), ["form/c.rs"]);
}
