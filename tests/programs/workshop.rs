//! Compiles and runs programs. It calls rustc itself, on the libraries that this test was built with.

use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::judge::Tally;
use crate::program::{Program, Route};

/// What went wrong. The text before the first colon is its kind.
pub type Failure = String;

pub struct Workshop {
    folder: PathBuf,
    libraries: PathBuf,
    qz: PathBuf,
}

/// Cargo has just brought one build of the library up to date, so the newest is as recent.
fn newest_library(libraries: &Path, name: &str) -> PathBuf {
    let is_build = |path: &PathBuf| {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        file.starts_with(&format!("lib{name}-")) && file.ends_with(".rlib")
    };
    let builds =
        fs::read_dir(libraries).unwrap().map(|entry| entry.unwrap().path()).filter(is_build);
    let newest = builds.max_by_key(|path| path.metadata().unwrap().modified().unwrap());
    newest.unwrap_or_else(|| panic!("{} has no build of {name}", libraries.display()))
}

/// What the command printed; to its error stream if it failed.
fn output_of(command: &mut Command) -> Result<String, String> {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    match output.status.success() {
        true => Ok(text(&output.stdout)),
        false => Err(format!("{}\n({})", text(&output.stderr), output.status)),
    }
}

/// Writes the source to a file that outlasts the test.
pub fn keep(program: &Program, label: &str) -> PathBuf {
    let name = format!("program-{}-{label}.rs", program.seed);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, program.text("")).unwrap();
    path
}

impl Workshop {
    pub fn new(name: &str) -> Self {
        let folder = format!("programs-{name}-{}", std::process::id());
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
        fs::create_dir_all(&folder).unwrap();
        let libraries = std::env::current_exe().unwrap().parent().unwrap().to_owned();
        let workshop = Workshop { folder, qz: newest_library(&libraries, "qz"), libraries };
        workshop.write("judge.rs", include_str!("judge.rs"));
        let fastrand = newest_library(&workshop.libraries, "fastrand");
        let mut rustc = workshop.rustc();
        rustc.args(["judge.rs", "--crate-type=lib", "--edition=2024"]);
        output_of(rustc.arg(format!("--extern=fastrand={}", fastrand.display())))
            .unwrap_or_else(|errors| panic!("{errors}"));
        workshop
    }

    /// The outcome on each of the program's routes.
    pub fn try_out(&self, program: &Program) -> Vec<(Route, Result<Tally, Failure>)> {
        // One build serves all routes, unless one of them breaks it.
        let is_built = program.routes.len() > 1 && self.build(program, &program.routes).is_ok();
        let outcome = |route: Route| {
            if !is_built {
                self.build(program, &[route]).map_err(|errors| match self.is_valid(program) {
                    true => format!("does not compile: {errors}"),
                    false => format!("the generator wrote invalid Rust: {errors}"),
                })?;
            }
            self.run(route)
        };
        program.routes.iter().map(|&route| (route, outcome(route))).collect()
    }

    /// Whether the program compiles without qz, which is quick to find out.
    pub fn is_valid(&self, program: &Program) -> bool {
        self.write("original.rs", &program.text(""));
        let check = ["original.rs", "--crate-type=lib", "--emit=metadata"];
        output_of(self.rustc().args(check).args(&program.flags)).is_ok()
    }

    fn build(&self, program: &Program, routes: &[Route]) -> Result<String, String> {
        let text = program.text("");
        self.write("original.rs", &text);
        self.write("included.rs", &text);
        let (mut modules, mut calls) = (String::new(), String::new());
        for route in routes {
            let has_feature = program.flags.iter().any(|flag| flag.contains("feature"));
            let features = if has_feature { ", features(\"fast\")" } else { "" };
            modules += &match route {
                Route::AttributeOnModule => {
                    format!("#[qz::abstract_eval]\nmod {route:?} {{\n{text}}}\n")
                }
                Route::AttributeOnItems => {
                    format!("mod {route:?} {{\n{}}}\n", program.text("#[::qz::abstract_eval]\n"))
                }
                Route::Included => {
                    format!("qz::include_source!(mod {route:?} = \"included.rs\"{features});\n")
                }
            };
            calls += &format!(
                "if std::env::args().any(|route| route == \"{route:?}\") {{
                    let twin = |x, y| {route:?}::run::eval(x, y).to_vec();
                    judge::report({}, &|x, y| original::run(x, y).to_vec(), &twin);
                }}\n",
                program.seed
            );
        }
        self.write("main.rs", &format!("mod original;\n{modules}fn main() {{\n{calls}}}\n"));
        let arguments =
            ["main.rs", "--extern=judge=libjudge.rlib", "-Cstrip=debuginfo", "-Ccodegen-units=1"];
        output_of(self.rustc().args(arguments).args(&program.flags))
    }

    fn run(&self, route: Route) -> Result<Tally, Failure> {
        let mut command = Command::new(self.folder.join("main").with_extension(EXE_EXTENSION));
        command.arg(format!("{route:?}")).env("RAYON_NUM_THREADS", "1").env("RUST_BACKTRACE", "0");
        let printed = output_of(&mut command).map_err(|errors| format!("crashes: {errors}"))?;
        let tally = printed.split_once(' ').and_then(|(checked, limited)| {
            Some(Tally { checked: checked.parse().ok()?, limited: limited.parse().ok()? })
        });
        tally.ok_or(printed)
    }

    fn rustc(&self) -> Command {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).env("CARGO_MANIFEST_DIR", &self.folder);
        rustc.args(["--cap-lints=allow", "--error-format=short", "--out-dir=.", "-Ldependency=."]);
        rustc.arg(format!("-Ldependency={}", self.libraries.display()));
        rustc.arg("--extern").arg(format!("qz={}", self.qz.display()));
        rustc
    }

    fn write(&self, file: &str, text: &str) {
        fs::write(self.folder.join(file), text).unwrap();
    }
}

impl Drop for Workshop {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}
