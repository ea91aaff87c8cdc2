//! The macros inside an editor. Like a language server, this process has no compiler arguments.

use std::fs;
use std::path::PathBuf;

use proc_macro2::TokenStream;

use super::attribute::annotate;
use super::include_source::include;
use super::indexes::Indexes;
use crate::read::{PARSES, Package};
use crate::resolve::CallSite;

/// A package on disk, and a server that has it open.
struct Project {
    folder: PathBuf,
    indexes: Indexes,
    crate_name: &'static str,
    /// The file that the server names for a call. Many name none.
    file: Option<&'static str>,
}

impl Project {
    fn new(name: &str, files: &[(&str, &str)]) -> Self {
        let folder = std::env::temp_dir().join(format!("qz-editor-{name}-{}", std::process::id()));
        let project =
            Project { folder, indexes: Indexes::default(), crate_name: "app", file: None };
        files.iter().for_each(|(file, text)| project.save(file, text));
        project
    }

    fn save(&self, file: &str, text: &str) {
        let path = self.folder.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn call(&self) -> CallSite {
        let crate_name = Some(self.crate_name.to_owned());
        CallSite {
            file: self.file.map(|file| self.folder.join(file).canonicalize().unwrap()),
            position: (1, 0),
            package: Some(Package { folder: self.folder.clone(), crate_name }),
        }
    }

    fn annotate_with(&mut self, arguments: &str, item: &str) -> String {
        let (arguments, item) = (arguments.parse().unwrap(), item.parse().unwrap());
        squeezed(annotate(arguments, item, &self.call(), &mut self.indexes))
    }

    fn annotate(&mut self, item: &str) -> String {
        self.annotate_with("", item)
    }

    fn include(&mut self, input: &str) -> String {
        squeezed(include(input.parse().unwrap(), &self.call(), &mut self.indexes))
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

fn squeezed(expansion: TokenStream) -> String {
    syn::parse2::<syn::File>(expansion.clone()).expect("an expansion is a list of items");
    expansion.to_string().replace(' ', "")
}

const STEP: &str = "fn step(filter: Filter) -> f32 { filter.0 }";
const ANNOTATED: &str = "#[qz::abstract_eval] pub struct Filter(pub f32);";
/// As long as [`ANNOTATED`], so that only its content shows the edit.
const PLAIN: &str = "#[allow(dead_code)]  pub struct Filter(pub f32);";
/// In the twin of [`STEP`], if the index knows that `Filter` is annotated.
const KNOWN: &str = ":super::filter::__QzFilter)";

fn controller(name: &str) -> Project {
    let control = format!("use crate::filter::Filter; #[cfg_attr(test, qz::abstract_eval)] {STEP}");
    let root = "mod control; mod filter;";
    Project::new(
        name,
        &[("src/lib.rs", root), ("src/control.rs", &control), ("src/filter.rs", ANNOTATED)],
    )
}

#[test]
fn a_crate_is_parsed_once_for_all_its_items() {
    for (name, file) in [("once", None), ("once-in-a-file", Some("src/control.rs"))] {
        let (mut project, before) = (controller(name), PARSES.get());
        project.file = file;
        for number in 0..20 {
            assert!(project.annotate(STEP).contains(KNOWN));
            project.annotate(&format!("fn unsaved_{number}(x: f32) -> f32 {{ x }}"));
        }
        assert_eq!(PARSES.get() - before, 3);
    }
}

#[test]
fn an_edit_shows_in_the_next_call() {
    let mut project = controller("edit");
    assert_eq!(ANNOTATED.len(), PLAIN.len());
    for (text, is_known) in [(ANNOTATED, true), (PLAIN, false), (ANNOTATED, true)] {
        project.save("src/filter.rs", text);
        let before = PARSES.get();
        assert_eq!(project.annotate(STEP).contains(KNOWN), is_known);
        assert_eq!(project.annotate(STEP).contains(KNOWN), is_known);
        assert_eq!(PARSES.get() - before, 3);
    }
}

#[test]
fn a_file_that_goes_or_comes_shows_in_the_next_call() {
    let mut project = controller("move");
    assert!(project.annotate(STEP).contains(KNOWN));
    fs::remove_file(project.folder.join("src/filter.rs")).unwrap();
    assert!(!project.annotate(STEP).contains(KNOWN));
    project.save("src/filter/mod.rs", ANNOTATED);
    assert!(project.annotate(STEP).contains(KNOWN));
}

#[test]
fn an_unsaved_item_does_not_outlast_its_call() {
    let mut project = controller("unsaved");
    project.file = Some("src/control.rs");
    let before = project.annotate(STEP);
    project.annotate("struct Filter(f64);");
    assert_eq!(project.annotate(STEP), before);
}

#[test]
fn crates_that_take_turns_keep_their_own_indexes() {
    let mut project = controller("turns");
    project.save("tests/step-response.rs", &format!("{ANNOTATED} #[qz::abstract_eval] {STEP}"));
    let before = PARSES.get();
    for _ in 0..3 {
        project.crate_name = "app";
        assert!(project.annotate(STEP).contains(KNOWN));
        project.crate_name = "step_response";
        assert!(project.annotate(STEP).contains(":__QzFilter)"));
    }
    assert_eq!(PARSES.get() - before, 4);
}

#[test]
fn namesakes_are_told_apart_by_their_code() {
    let mut project = controller("namesakes");
    let other = "fn step(filter: Filter, gain: f32) -> f32 { gain * filter.0 }";
    project.save("src/filter.rs", &format!("{ANNOTATED} #[qz::abstract_eval] {other}"));
    assert!(project.annotate(STEP).contains(KNOWN));
    assert!(project.annotate(other).contains(":__QzFilter,"));
}

#[test]
fn what_only_the_build_can_settle_is_no_error() {
    let mut project = controller("errors");
    for (arguments, item) in [
        ("", "fn f() { #[cfg(feature = \"board\")] unsafe { poke() } }"),
        ("", "mod m { #[cfg(target_os = \"none\")] fn f(register: *mut u8) {} }"),
        ("", "fn f(x: f32) -> f32 { defmt::info!(\"{}\", x); renamed_assert!(x > 0.0); x }"),
        ("model(hal::read = any_reading)", "fn f() -> f32 { sample() }"),
    ] {
        let expansion = project.annotate_with(arguments, item);
        assert!(expansion.contains("fneval(") && !expansion.contains("compile_error"), "{item}");
    }
}

#[test]
fn a_wrong_use_of_the_macro_is_still_an_error() {
    let mut project = controller("misuse");
    for (arguments, item) in
        [("modle = f", STEP), ("", "union U { a: f32 }"), ("", "fn f(&self) {}")]
    {
        assert!(project.annotate_with(arguments, item).contains("compile_error"), "{item}");
    }
    assert!(project.include("mod m = \"filter.rs\", skip").contains("compile_error"));
}

#[test]
fn a_twin_made_for_an_editor_cannot_be_run() {
    let mut project = controller("outline");
    assert!(project.annotate(STEP).contains("no_twin::<NoTwin>()"));
    let constant = project.annotate("trait Gain { const K: f32 = 2.0; }");
    assert!(constant.contains("no_twin::<NoTwin>()"));
}

#[test]
fn an_included_source_is_found_beside_a_call_that_has_no_file() {
    let call = "mod firmware = \"../board/lib.rs\", model(typo = f)";
    let source = "pub fn gain(x: f32) -> f32 { board::trace!(); x } trait T { fn f(&self, x: f32) {} }
        impl T for u8 { other::members!(); } impl Clone for S { other::members!(); } struct S(f32);";
    let test = format!("qz::include_source!({call});");
    let mut project = Project::new("include", &[("tests/app.rs", &test), ("board/lib.rs", source)]);
    let expansion = project.include(call);
    assert!(expansion.contains("structgain{}") && !expansion.contains("compile_error"));
    assert!(!expansion.contains("trace!"));
    let unsaved = project.include("mod other = \"nowhere.rs\"");
    assert!(unsaved.ends_with("modother{}") && !unsaved.contains("compile_error"));
}

#[test]
fn a_renamed_library_is_found_in_the_manifest() {
    let mut project = controller("renamed");
    for (manifest, name) in [
        ("[dependencies]\nqz-runtime = \"0.1\"", "qz"),
        ("[dependencies]\n# old = { package = \"qz-runtime\" }", "qz"),
        ("[dependencies]\nmy-qz = { version = \"0.1\", package = \"qz-runtime\" }", "my_qz"),
        ("[dev-dependencies.ranges]\npackage = 'qz-runtime'", "ranges"),
    ] {
        project.save("Cargo.toml", manifest);
        assert!(project.annotate(STEP).contains(&format!("->::{name}::__private")), "{manifest}");
    }
}
