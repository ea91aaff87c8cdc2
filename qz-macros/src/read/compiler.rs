//! What the compiler that runs the macro was told: the crate's root, its dependencies and `cfg`s.
//!
//! All of it is a hint. What a twin takes from it, the compiler is made to confirm.

use std::collections::{HashMap, HashSet};
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, OnceLock};

use super::package::Package;
use crate::known::listed;

/// The command line of the compiler; empty inside an editor's language server.
#[derive(Default)]
pub(crate) struct Compiler {
    pub(crate) is_present: bool,
    /// The process is no compiler, and makes no proofs.
    pub(crate) is_editor: bool,
    /// As against a tool that is built on it, such as clippy or rustdoc.
    pub(crate) is_rustc: bool,
    /// A doctest has none.
    pub(crate) root: Option<PathBuf>,
    /// The folder that it writes to.
    pub(crate) output: Option<PathBuf>,
    /// The compiled library of each dependency, by the name that the code knows it under.
    pub(crate) externs: HashMap<String, PathBuf>,
    /// As in `test` and `feature="std"`.
    pub(crate) cfgs: HashSet<String>,
    /// The lints that it is an error to allow.
    pub(crate) forbidden: HashSet<String>,
    /// The arguments from which it derives `cfg`s of its own.
    target_arguments: Vec<String>,
    built_in: OnceLock<Option<HashSet<String>>>,
}

pub(crate) static COMPILER: LazyLock<Compiler> = LazyLock::new(|| {
    let arguments = std::env::args_os().map(|argument| argument.to_string_lossy().into_owned());
    let arguments: Vec<_> = arguments.flat_map(expand_argument_file).collect();
    Compiler::new(&std::env::current_exe().unwrap_or_default(), &arguments)
});

fn expand_argument_file(argument: String) -> Vec<String> {
    match argument.strip_prefix('@').and_then(|path| fs::read_to_string(path).ok()) {
        Some(text) => text.lines().map(str::to_owned).collect(),
        None => vec![argument],
    }
}

impl Compiler {
    fn new(program: &Path, arguments: &[String]) -> Self {
        let program = program.file_stem().unwrap_or_default().to_string_lossy();
        let is_rustc = program == "rustc";
        let mut compiler = Compiler { is_rustc, ..Compiler::default() };
        let mut arguments = arguments.iter().map(String::as_str);
        while let Some(argument) = arguments.next() {
            let (flag, attached) =
                argument.split_once('=').map_or((argument, None), |(a, b)| (a, Some(b)));
            let mut value = || attached.or_else(|| arguments.next()).unwrap_or_default();
            match flag {
                "--test" => _ = compiler.cfgs.insert("test".to_owned()),
                "--out-dir" => compiler.output = Some(value().into()),
                "--forbid" | "-F" => _ = compiler.forbidden.insert(value().replace('-', "_")),
                "--target" | "-C" | "--codegen" => {
                    compiler.target_arguments.extend([flag, value()].map(str::to_owned));
                }
                _ if argument == "-O" || argument.starts_with("-C") => {
                    compiler.target_arguments.push(argument.to_owned());
                }
                "--crate-name" | "--crate-type" | "--edition" => compiler.is_present = true,
                "--cfg" => _ = compiler.cfgs.insert(value().replace(' ', "")),
                "--extern" => {
                    if let Some((name, library)) = value().split_once('=') {
                        let name = name.rsplit(':').next().unwrap_or(name);
                        compiler.externs.insert(name.to_owned(), library.into());
                    }
                }
                _ if argument.ends_with(".rs") && compiler.root.is_none() => {
                    compiler.root = fs::canonicalize(argument).ok();
                }
                _ => {}
            }
        }
        // On some systems a macro cannot see the arguments of a real compiler either.
        compiler.is_editor = !compiler.is_present
            && compiler.root.is_none()
            && compiler.externs.is_empty()
            && !listed("rustc rustdoc clippy-driver miri", &program);
        let root = compiler.root.as_ref().and_then(|root| fs::read_to_string(root).ok());
        for attribute in root.unwrap_or_default().split("#![forbid(").skip(1) {
            let lints = attribute.split(')').take(1).flat_map(|list| list.split(','));
            compiler.forbidden.extend(lints.map(|lint| lint.trim().to_owned()));
        }
        compiler
    }

    /// The `cfg`s that it sets by itself, such as `unix` and `debug_assertions`. Asking takes a
    /// process, so it waits until one of them is met.
    pub(crate) fn built_in_cfgs(&self) -> Option<&HashSet<String>> {
        let ask = || {
            let program = std::env::current_exe().ok().filter(|_| self.is_present)?;
            let mut rustc = Command::new(program.with_file_name(format!("rustc{EXE_SUFFIX}")));
            let output = rustc.args(&self.target_arguments).arg("--print=cfg").output().ok()?;
            let text = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
            Some(text.lines().map(str::to_owned).collect())
        };
        self.built_in.get_or_init(ask).as_ref()
    }

    /// The features that a dependency was built with, from cargo's record of that build.
    pub(crate) fn features_of(&self, name: &str) -> Option<Vec<String>> {
        let library = self.externs.get(name)?;
        let (name, hash) = library_stem(library)?.rsplit_once('-')?;
        let builds = fs::read_dir(library.parent()?.with_file_name(".fingerprint")).ok()?;
        let is_it = |build: &fs::DirEntry| build.file_name().to_string_lossy().ends_with(hash);
        let record = builds.flatten().find(is_it)?.path().join(format!("lib-{name}.json"));
        let record = fs::read_to_string(record).ok()?;
        let list = record.split_once("\"features\":\"[")?.1.split_once(']')?.0;
        Some(list.split("\\\"").skip(1).step_by(2).map(str::to_owned).collect())
    }

    /// Whether the crate is known to have no dependency of this name.
    pub(crate) fn lacks(&self, name: &str) -> bool {
        if self.is_editor {
            return Package::of_call().is_some_and(|package| !package.may_depend_on(name));
        }
        self.is_present && !self.externs.contains_key(name)
    }

    /// The name that a dependency has for itself, whatever the manifest renames it to.
    pub(crate) fn true_name<'a>(&'a self, name: &'a str) -> &'a str {
        let stem = self.externs.get(name).and_then(|library| library_stem(library));
        stem.map_or(name, |stem| stem.split('-').next().unwrap_or(stem))
    }

    /// The reverse of [`Compiler::true_name`].
    pub(crate) fn name_of<'a>(&'a self, library: &'a str) -> &'a str {
        let names = self.externs.keys().filter(|name| self.true_name(name) == library);
        names.min().map_or(library, String::as_str)
    }

    /// The root file of a dependency: the first that its dependency-info file lists.
    pub(crate) fn root_of(&self, name: &str) -> Option<PathBuf> {
        let library = self.externs.get(name)?;
        let info = library.with_file_name(format!("{}.d", library_stem(library)?));
        let text = fs::read_to_string(info).ok()?;
        let first = text.lines().find_map(|line| line.strip_suffix(':'))?;
        fs::canonicalize(first.replace("\\ ", " ")).ok()
    }
}

/// `name-hash`, from `libname-hash.rmeta`.
fn library_stem(library: &Path) -> Option<&str> {
    let stem = library.file_stem()?.to_str()?;
    Some(stem.strip_prefix("lib").unwrap_or(stem))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_editor(program: &str, arguments: &str) -> bool {
        let arguments: Vec<_> = arguments.split_whitespace().map(str::to_owned).collect();
        Compiler::new(Path::new(program), &arguments).is_editor
    }

    #[test]
    fn no_compiler_is_taken_for_an_editor() {
        assert!(is_editor("libexec/rust-analyzer-proc-macro-srv", "--format postcard"));
        assert!(is_editor("bin/rust-analyzer", "proc-macro"));
        for program in ["bin/rustc", "bin/rustc.exe", "bin/rustdoc", "bin/clippy-driver"] {
            assert!(!is_editor(program, ""), "{program}");
        }
        for arguments in ["--crate-name app", "--edition=2024 -", "- --extern qz=libqz.rlib"] {
            assert!(!is_editor("bin/some-driver", arguments), "{arguments}");
        }
    }
}
