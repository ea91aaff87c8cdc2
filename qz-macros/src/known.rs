//! What the macro knows of the standard library and of a few common crates, by name.

/// Whether `name` is among the words of `list`.
pub(crate) fn listed(list: &str, name: &str) -> bool {
    // Cargo builds macros unoptimised, where splitting the list would take a tenth of their time.
    let (list, name) = (list.as_bytes(), name.as_bytes());
    let (mut start, mut end) = (0, 0);
    while end <= list.len() {
        if end == list.len() || list[end] <= b' ' {
            if end > start && end - start == name.len() && list[start..end] == *name {
                return true;
            }
            start = end + 1;
        }
        end += 1;
    }
    false
}

pub(crate) fn is_float(name: &str) -> bool {
    matches!(name, "f32" | "f64")
}

pub(crate) fn is_integer(name: &str) -> bool {
    listed("i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize", name)
}

/// The primitive types that are their own twins.
pub(crate) fn is_discrete(name: &str) -> bool {
    is_integer(name) || matches!(name, "bool" | "char" | "str")
}

pub(crate) const PRELUDE: &str = "Option Some None Result Ok Err Vec Box String ToString ToOwned
    Copy Clone Send Sync Sized Unpin Drop Fn FnMut FnOnce AsRef AsMut From Into TryFrom TryInto
    Default Iterator IntoIterator FromIterator Extend DoubleEndedIterator ExactSizeIterator
    PartialEq Eq PartialOrd Ord drop size_of size_of_val align_of align_of_val";

pub(crate) const STANDARD_CRATES: &str = "core std alloc";

/// Crates whose source is not read: they are generic over the scalar, or have twins in the runtime.
pub(crate) const KNOWN_CRATES: &str =
    "core std alloc libm nalgebra simba num_traits num num_complex itertools approx heapless qz";

/// Crates whose traits only print or store a value.
pub(crate) const OUTPUT_CRATES: &str = "serde defmt ufmt bytemuck zerocopy";

/// Traits that make a type parameter a float.
pub(crate) const FLOAT_TRAITS: &str = "Float FloatCore Real RealField";

/// Parts of the standard library through which the outside world, or hidden state, would reach a
/// twin unseen.
pub(crate) const IMPURE: &str = "env fs net process thread os ptr arch simd any mpsc
    Instant SystemTime Mutex RwLock Once OnceLock LazyLock UnsafeCell MaybeUninit stdin
    HashMap HashSet RandomState catch_unwind";

/// The functions of `libm` that have twins, in their `f64` spelling.
pub(crate) const LIBM: &str = "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos
    atan sinh cosh tanh asinh acosh atanh fabs floor ceil round rint roundeven trunc fmin fmax
    copysign fmod pow hypot atan2 fma fdim sincos";

pub(crate) fn is_libm_function(name: &str) -> bool {
    listed(LIBM, name) || name.strip_suffix('f').is_some_and(|double| listed(LIBM, double))
}

/// Methods of other crates that take, or return, a plain float.
pub(crate) const TAKES_FLOAT: &str = "from_f32 from_f64 from_secs_f32 from_secs_f64
    try_from_secs_f32 try_from_secs_f64 mul_f32 mul_f64 div_f32 div_f64";
pub(crate) const RETURNS_FLOAT: &str =
    "as_secs_f32 as_secs_f64 div_duration_f32 div_duration_f64 to_f32 to_f64";

/// Methods that need no more than a shared borrow of their receiver.
pub(crate) const READING_METHODS: &str = "abs signum copysign clamp midpoint mul_add recip powi powf
    pow sqrt cbrt hypot exp exp2 exp_m1 ln ln_1p log2 log10 sin cos tan asin acos atan atan2
    sin_cos sinh cosh tanh asinh acosh atanh floor ceil round round_ties_even trunc fract rem_euclid
    div_euclid to_radians to_degrees is_nan is_finite is_infinite is_normal is_sign_positive
    is_sign_negative is_positive is_negative is_zero total_cmp abs_diff unsigned_abs saturating_add
    saturating_sub saturating_mul wrapping_add wrapping_sub wrapping_mul checked_add checked_sub
    checked_mul checked_div is_multiple_of is_power_of_two as_secs_f32 as_secs_f64 as_millis
    as_micros len is_empty iter get first windows chunks chunks_exact contains to_vec as_slice as_ref
    clone is_some is_none is_ok is_err front back partition_point binary_search_by norm norm_squared
    magnitude dot cross transpose normalize";

/// Methods that take their receiver by value.
pub(crate) const VALUE_METHODS: &str =
    "unwrap unwrap_or unwrap_or_else unwrap_or_default expect map
    map_or map_or_else and_then is_some_and is_none_or ok_or into try_into";

/// Methods that borrow their receiver exclusively.
pub(crate) const WRITING_METHODS: &str = "push pop push_back push_front pop_back pop_front clear
    insert remove extend extend_from_slice truncate resize retain iter_mut get_mut first_mut last_mut
    as_mut as_mut_slice chunks_mut chunks_exact_mut split_at_mut swap fill rotate_left rotate_right
    copy_from_slice copy_within sort sort_by sort_unstable sort_unstable_by replace get_or_insert
    get_or_insert_with";

/// Methods after which the receiver may hold a borrow that came in as an argument.
pub(crate) const STORING_METHODS: &str = "push push_back push_front insert extend replace";

/// Attributes, and tools, that leave a function's result as it is.
pub(crate) const INERT_ATTRIBUTES: &str = "abstract_eval allow cfg cold deny deprecated doc expect
    export_name forbid inline link_name link_section must_use no_mangle optimize target_feature test
    track_caller unsafe warn clippy rustfmt diagnostic coverage kani mutants instrument no_panic ram";

pub(crate) const LOGGING_MACROS: &str = "print println eprint eprintln trace debug info warn error
    log rprint rprintln hprint hprintln";

/// The `cfg`s that the compiler derives from the target and the profile.
pub(crate) const BUILT_IN_CFGS: &str = "debug_assertions panic unix windows target_abi target_arch
    target_endian target_env target_family target_feature target_has_atomic target_os
    target_pointer_width target_vendor";

/// The `cfg`s that tools other than `rustc` set without being told.
pub(crate) const TOOL_CFGS: &str = "clippy doc doctest miri";

/// The derives that twins repeat.
pub(crate) const STANDARD_DERIVES: &str =
    "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd";

/// The methods of floats that only `std` has, by their number of further arguments.
const STD_FLOAT_METHODS: [&str; 3] = [
    "floor ceil round round_ties_even trunc fract sqrt cbrt exp exp2 exp_m1 ln ln_1p log2 log10 sin
    cos tan asin acos atan sin_cos sinh cosh tanh asinh acosh atanh",
    "div_euclid rem_euclid powi powf log abs_sub hypot atan2",
    "mul_add",
];

/// Those that `core` has and that take the float by value, likewise.
const CORE_FLOAT_METHODS: [&str; 3] = [
    "abs signum recip to_degrees to_radians next_up next_down classify is_nan is_finite is_infinite
    is_normal is_subnormal is_sign_positive is_sign_negative",
    "copysign min max midpoint",
    "clamp",
];

pub(crate) fn is_std_float_method(name: &str) -> bool {
    STD_FLOAT_METHODS.iter().any(|list| listed(list, name))
}

/// Whether some type of the standard library has a method of this name, as far as the lists go.
pub(crate) fn is_standard_method(name: &str) -> bool {
    [PRELUDE_METHODS, READING_METHODS, WRITING_METHODS, VALUE_METHODS]
        .iter()
        .any(|list| listed(list, name))
}

/// How many arguments a method of the floats takes besides the float.
pub(crate) fn float_method_arguments(name: &str) -> Option<usize> {
    (0..3).find(|&count| {
        listed(STD_FLOAT_METHODS[count], name) || listed(CORE_FLOAT_METHODS[count], name)
    })
}

/// Crates whose traits give floats the methods of `std` through `libm`.
pub(crate) const LIBM_CRATES: &str = "libm nalgebra simba num num_traits";

/// Types of the standard library whose content can change through a shared borrow.
pub(crate) fn is_cell(name: &str) -> bool {
    listed("Cell RefCell OnceCell LazyCell UnsafeCell", name) || is_lock(name)
}

/// Those among them that every auto trait lets pass.
pub(crate) fn is_lock(name: &str) -> bool {
    listed("Mutex RwLock Once OnceLock LazyLock Condvar Barrier Sender SyncSender", name)
        || name
            .strip_prefix("Atomic")
            .is_some_and(|of| is_integer(&of.to_lowercase()) || matches!(of, "Bool" | "Ptr"))
}

/// Macros whose value is a constant with no float in it.
pub(crate) const LITERAL_MACROS: &str =
    "cfg column concat env file include_bytes include_str line module_path
    option_env stringify compile_error";

/// Functions whose result depends on the layout of a type.
pub(crate) const MEASURES: &str = "size_of align_of size_of_val align_of_val needs_drop";

/// The attributes and tools of the language that leave a function callable as it is written.
pub(crate) const PLAIN_ATTRIBUTES: &str = "abstract_eval allow cfg cold deny deprecated doc expect
    export_name forbid inline must_use no_mangle track_caller warn clippy rustfmt diagnostic
    coverage kani mutants";

/// What `core::f32::consts` has.
pub(crate) const FLOAT_CONSTANTS: &str = "E EULER_GAMMA FRAC_1_PI FRAC_1_SQRT_2 FRAC_2_PI FRAC_2_SQRT_PI
    FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 GOLDEN_RATIO LN_10 LN_2 LOG10_2 LOG10_E LOG2_10
    LOG2_E PI SQRT_2 TAU";

/// Macros that need a debug probe at run time, or `defmt`'s logger at link time.
pub(crate) const PROBE_MACROS: &str = "rprint! rprintln! hprint! hprintln! heprint! heprintln!";
pub(crate) const DEFMT_NAMES: &str = "defmt trace! debug! info! warn! error! println! assert! assert_eq!
    assert_ne! debug_assert! debug_assert_eq! debug_assert_ne! panic! todo! unimplemented! unreachable!";

/// Methods that a type may have from a derive, or from a blanket impl of the prelude.
pub(crate) const PRELUDE_METHODS: &str =
    "clone clone_from default eq ne cmp partial_cmp lt le gt ge max min
    clamp fmt hash from into try_from try_into to_owned to_string borrow borrow_mut into_iter";

/// Methods that every integer type has, likewise.
const INTEGER_METHODS: [&str; 2] = [
    "isqrt ilog2 ilog10 count_ones count_zeros leading_zeros trailing_zeros leading_ones trailing_ones
    reverse_bits swap_bytes to_be to_le to_be_bytes to_le_bytes to_ne_bytes wrapping_neg checked_neg",
    "ilog rotate_left rotate_right checked_rem checked_pow checked_shl checked_shr saturating_div
    saturating_pow wrapping_div wrapping_rem wrapping_pow wrapping_shl wrapping_shr overflowing_add
    overflowing_sub overflowing_mul",
];

/// How many arguments the inherent method of a primitive type takes besides the number.
pub(crate) fn method_arguments(primitive: &str, name: &str) -> Option<usize> {
    match primitive {
        _ if is_float(primitive) => float_method_arguments(name),
        _ if is_integer(primitive) => INTEGER_METHODS.iter().position(|list| listed(list, name)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::listed;

    #[test]
    fn only_whole_words_are_listed() {
        for list in ["", "a", "ab b", " a\n    ba  abb ", "? ::"] {
            for name in ["", " ", "a", "b", "ab", "ba", "bb", "abb", "ab b", "?", ":", "::"] {
                let expected = list.split_whitespace().any(|word| word == name);
                assert_eq!(listed(list, name), expected, "{name:?} in {list:?}");
            }
        }
    }
}
