//! Hands code to the compiler through files in its output folder.
//!
//! All the tokens that a macro makes from text lie at the macro's call. In a file they have lines,
//! so errors show the code, and the locations that an analysis reports are the source's own.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Component, Path};
use std::time::SystemTime;

use proc_macro2::{Delimiter, LineColumn, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use crate::read::{COMPILER, ModuleFile};

/// Spills each twin under the name of the file that `file_of` finds for its tokens, which is not
/// that of its `module` if `include!` has pasted it.
pub(super) fn spill_twins<'a>(
    twins: TokenStream,
    module: &'a ModuleFile,
    file_of: &impl Fn(Span) -> Option<&'a ModuleFile>,
) -> TokenStream {
    let trees: Vec<_> = twins.into_iter().collect();
    // Every twin starts with an attribute.
    let items = trees.chunk_by(|last, next| {
        let ends_item = match last {
            TokenTree::Group(body) => body.delimiter() == Delimiter::Brace,
            other => other.to_string() == ";",
        };
        !(ends_item && matches!(next, TokenTree::Punct(hash) if hash.as_char() == '#'))
    });
    let items = items
        .map(|item| (first_file(item.iter().cloned().collect(), file_of).unwrap_or(module), item));
    let items: Vec<_> = items.collect();
    let runs = items.chunk_by(|(one, _), (other, _)| one.path == other.path).map(|run| {
        spill_at_lines(
            run.iter().flat_map(|(_, item)| item.iter().cloned()).collect(),
            &run[0].0.shown(),
        )
    });
    runs.collect()
}

fn first_file<'a>(
    tokens: TokenStream,
    file_of: &impl Fn(Span) -> Option<&'a ModuleFile>,
) -> Option<&'a ModuleFile> {
    tokens.into_iter().find_map(|token| match token {
        TokenTree::Group(group) => first_file(group.stream(), file_of),
        _ => file_of(token.span()),
    })
}

/// Each token of the twins goes on the line that it has in `source`.
fn spill_at_lines(twins: TokenStream, source: &str) -> TokenStream {
    // The runtime strips a location's path up to this folder.
    let folder = if Path::new(source).is_absolute() { "qz-included-root" } else { "qz-included" };
    let names = Path::new(source).components().filter(|part| matches!(part, Component::Normal(_)));
    spill(twins, true, &Path::new(folder).join(names.collect::<std::path::PathBuf>()))
}

/// The originals share a file, as a macro cannot be redefined from one `include!` for the next.
pub(crate) fn spill_originals(originals: TokenStream, module: &str) -> TokenStream {
    spill(originals, false, Path::new(&format!("{module}.rs")))
}

fn spill(tokens: TokenStream, keeps_lines: bool, name: &Path) -> TokenStream {
    if tokens.is_empty() {
        return tokens;
    }
    let end = LineColumn { line: 0, column: 0 };
    let mut printer = Printer { text: String::new(), line: 1, end, keeps_lines };
    printer.stream(tokens.clone());
    write(&printer.text, name).map_or(tokens, |path| quote!(::core::include!(#path);))
}

/// The folder is named after the content, and the file appears whole, so compilers cannot clash.
fn write(text: &str, name: &Path) -> Option<String> {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let folder = COMPILER.output.as_ref()?.join(format!("qz/{:016x}", hasher.finish()));
    let path = std::path::absolute(folder.join(name)).ok()?;
    if !path.exists() {
        fs::create_dir_all(path.parent()?).ok()?;
        let draft = path.with_extension(std::process::id().to_string());
        let mut file = File::create(&draft).ok()?;
        file.write_all(text.as_bytes()).ok()?;
        // Cargo rebuilds when a file is newer than the build that read it.
        file.set_modified(SystemTime::UNIX_EPOCH).ok()?;
        drop(file);
        fs::rename(draft, &path).ok()?;
    }
    path.into_os_string().into_string().ok()
}

struct Printer {
    text: String,
    line: usize,
    /// Where the last token ends in the source.
    end: LineColumn,
    /// Otherwise it only breaks the line where the source does.
    keeps_lines: bool,
}

impl Printer {
    fn stream(&mut self, tokens: TokenStream) {
        let mut is_joined = false;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::None => ("", ""),
                    };
                    self.word(open, group.span_open());
                    self.stream(group.stream());
                    self.word(close, group.span_close());
                }
                _ if is_joined => {
                    self.text += &token.to_string();
                    self.end = token.span().end();
                }
                _ => self.word(&token.to_string(), token.span()),
            }
            is_joined =
                matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        }
    }

    /// Whether the text so far and `word` might read as one token.
    fn could_join(&self, word: &str) -> bool {
        let is_word = |c: char| c.is_alphanumeric() || "_\"'".contains(c);
        let (last, next) =
            (self.text.chars().next_back().unwrap_or(' '), word.chars().next().unwrap_or(' '));
        is_word(last) == is_word(next) && ![last, next].iter().any(|&c| "()[]{},;".contains(c))
    }

    fn word(&mut self, word: &str, span: Span) {
        let start = span.start();
        // Tokens that the macro has made are on the first line.
        if start.line > self.line
            || (!self.keeps_lines && start.line != self.line && start.line > 1)
        {
            let breaks = if self.keeps_lines { start.line - self.line } else { 1 };
            self.text += &("\n".repeat(breaks) + &" ".repeat(start.column));
            self.line = start.line;
        } else if self.keeps_lines || start != self.end || self.could_join(word) {
            self.text.push(' ');
        }
        self.end = span.end();
        self.text += word;
        self.line += word.matches('\n').count();
    }
}
