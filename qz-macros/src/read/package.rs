//! What a package's folder and manifest tell, for an editor, which passes no compiler arguments.

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) struct Package {
    pub(crate) folder: PathBuf,
    /// That of the library, program, test or example that holds the call.
    pub(crate) crate_name: Option<String>,
}

impl Package {
    /// An editor sets these for each call, as cargo does for each crate.
    pub(crate) fn of_call() -> Option<Self> {
        let folder = std::env::var_os("CARGO_MANIFEST_DIR")?.into();
        Some(Package { folder, crate_name: std::env::var("CARGO_CRATE_NAME").ok() })
    }

    /// The files that may be the root of the crate.
    pub(crate) fn roots(&self) -> Vec<PathBuf> {
        let is_source =
            |path: &PathBuf| path.extension().is_some_and(|it| it == "rs") && path.is_file();
        let manifest = manifest_in(&self.folder);
        let listed = manifest.split(['"', '\'']).chain(["src/lib.rs", "src/main.rs"]);
        let listed: Vec<_> = listed.map(|path| self.folder.join(path)).filter(is_source).collect();
        let folders = ["src/bin", "tests", "examples", "benches"].map(|it| self.folder.join(it));
        let entries = folders.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten();
        let found =
            entries.flatten().flat_map(|entry| [entry.path(), entry.path().join("main.rs")]);
        let mut roots: Vec<_> = found.filter(is_source).chain(listed.clone()).collect();
        if let Some(name) = &self.crate_name {
            roots.retain(|root| target_name(root).is_some_and(|own| own == *name));
            // The library and the main program are not named after their files.
            if roots.is_empty() || self.folder.ends_with(name) {
                roots.extend(listed);
            }
        }
        let mut roots: Vec<_> = roots.iter().filter_map(|root| root.canonicalize().ok()).collect();
        roots.sort();
        roots.dedup();
        roots
    }

    pub(crate) fn may_depend_on(&self, name: &str) -> bool {
        let manifest = manifest_in(&self.folder);
        let lines = manifest.lines().map(|line| line.split('=').next().unwrap_or_default());
        let mut keys = lines.flat_map(|key| key.split(['.', '[', ']']));
        keys.any(|key| key.trim() == name)
    }

    /// The name of the `qz` library, if the manifest or that of its workspace renames it.
    pub(crate) fn name_of_qz(&self) -> Option<String> {
        let mut names = self.folder.ancestors().filter_map(|it| renamed_qz(&manifest_in(it)));
        names.find(|name| self.may_depend_on(name)).map(|name| name.replace('-', "_"))
    }
}

fn manifest_in(folder: &Path) -> String {
    fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default()
}

fn target_name(root: &Path) -> Option<String> {
    let name = if root.ends_with("main.rs") { root.parent()? } else { root }.file_stem()?;
    Some(name.to_str()?.replace('-', "_"))
}

/// From `name = { package = "qz-runtime" }`, or the same as a table or with a dot.
fn renamed_qz(manifest: &str) -> Option<String> {
    let mut table = "";
    for line in manifest.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
        if let Some(header) = line.strip_prefix('[') {
            table = header.split(']').next()?.rsplit('.').next()?;
        } else if line.replace(' ', "").replace('\'', "\"").contains("package=\"qz-runtime\"") {
            let key = line.split(['=', '.']).next()?.trim();
            return Some(if key == "package" { table } else { key }.to_owned());
        }
    }
    None
}
