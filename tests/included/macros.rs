//! The scopes and positions of an included source's macros.

use crate::agreement::agree;

#[allow(warnings, clippy::all)]
#[path = "sources/scoping/lib.rs"]
pub mod native;

qz::include_source!(mod included = "sources/scoping/lib.rs");

#[allow(warnings, clippy::all)]
#[path = "sources/idioms.rs"]
mod native_idioms;

qz::include_source!(mod idioms = "sources/idioms.rs");

macro_rules! as_the_compiler {
    ($native:ident, $included:ident: $($name:ident)*) => {$(
        #[test]
        fn $name() {
            agree([-1.0..=1.0], |[x]| $native::$name(x), |[x]| $included::$name::eval(x));
        }
    )*};
}

as_the_compiler! {
    native, included:
    before_redefinition after_redefinition in_a_block in_types_and_patterns in_members
    made_by_a_macro constants_in_patterns hidden_by_a_parameter captured_by_a_format_string jumping
    jumping_from_an_argument
}

#[test]
fn a_path_may_lead_to_a_later_macro() {
    agree([-1.0..=1.0], |[x]| native::early::by_path(x), |[x]| included::early::by_path::eval(x));
}

as_the_compiler! {
    native_idioms, idioms:
    with_operators with_a_muncher with_fragments_in_place with_statements with_local_items
    with_a_comment_in_a_pattern
}
