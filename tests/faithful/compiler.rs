//! Builds a small program against qz. Some refusals come only from code generation, and some
//! programs need flags or a dependency of their own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The newest build of a library among those that cargo has made for these tests.
fn library(folder: &Path, name: &str) -> PathBuf {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let builds = files.filter(|file| {
        let file = file.file_name().unwrap().to_string_lossy();
        file.starts_with(&format!("lib{name}-")) && file.ends_with(".rlib")
    });
    builds.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap()
}

/// A scratch folder, with `files` in it.
pub struct Program(PathBuf);

impl Program {
    pub fn new(name: &str, files: &[(&str, &str)]) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("faithful").join(name);
        for (file, text) in files {
            fs::create_dir_all(folder.join(file).parent().unwrap()).unwrap();
            fs::write(folder.join(file), text).unwrap();
        }
        Program(folder)
    }

    /// Compiles `root` with further arguments. Returns the errors if that fails.
    pub fn compile(&self, root: &str, arguments: &[&str]) -> Result<(), String> {
        let libraries = env::current_exe().unwrap().parent().unwrap().to_owned();
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.0).args([root, "--edition=2021", "--out-dir", ".", "-Awarnings"]);
        rustc.arg(format!("-Ldependency={}", libraries.display())).args(arguments);
        rustc.arg("--extern").arg(format!("qz={}", library(&libraries, "qz").display()));
        let output = rustc.output().unwrap();
        output.status.success().then_some(()).ok_or(String::from_utf8_lossy(&output.stderr).into())
    }

    /// Builds the tests of `main.rs`, and requires that they pass.
    #[track_caller]
    pub fn passes(&self, arguments: &[&str]) {
        self.compile("main.rs", &[&["--test"], arguments].concat())
            .unwrap_or_else(|errors| panic!("{errors}"));
        let output = Command::new(self.0.join("main")).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && !text.contains("ok. 0 passed"), "{text}");
    }

    /// Requires that the first error in building the tests of `main.rs` says `message`.
    #[track_caller]
    pub fn is_refused(&self, arguments: &[&str], message: &str) {
        let errors =
            self.compile("main.rs", &[&["--test"], arguments].concat()).expect_err("it compiles");
        assert!(errors.lines().next().is_some_and(|first| first.contains(message)), "{errors}");
    }
}
