//! What the earlier calls in this process have read.

use proc_macro2::TokenStream;

use crate::read::COMPILER;
use crate::resolve::{CallSite, Compilation, Editor, Index, ScopeId};

#[derive(Default)]
pub(super) struct Indexes {
    compilation: Compilation,
    editor: Editor,
}

impl Indexes {
    /// The index and the scope for a call on `code`. The `key` tells it from others at its place.
    pub(super) fn locate(
        &mut self,
        call: &CallSite,
        key: &str,
        code: &TokenStream,
    ) -> (&mut Index, ScopeId) {
        if COMPILER.is_editor {
            self.editor.locate(call, key, code)
        } else {
            self.compilation.locate(call, key)
        }
    }
}
