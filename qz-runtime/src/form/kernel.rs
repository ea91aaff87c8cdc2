//! Loops over long runs of coefficients, vectorised as widely as the running CPU allows.
//!
//! Each variant does the same roundings in the same order, so results do not depend on the CPU.

const LANES: usize = 8;

/// Runs `kernel`, compiled for AVX2 where the CPU has it.
#[inline(always)]
pub(crate) fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: the only requirement of `with_avx2` is AVX2, which was detected just above.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}

/// The sum of the magnitudes, rounded to nearest, and whether some value is zero.
#[inline(always)]
pub(super) fn magnitudes(values: &[f64]) -> (f64, bool) {
    let (chunks, tail) = values.as_chunks::<LANES>();
    let mut sum = 0.0;
    if !chunks.is_empty() {
        let mut lanes = [0.0; LANES];
        for chunk in chunks {
            for (lane, value) in lanes.iter_mut().zip(chunk) {
                *lane += value.abs();
            }
        }
        sum = lanes.iter().sum();
    }
    let sum = tail.iter().fold(sum, |sum, value| sum + value.abs());
    (sum, values.iter().fold(false, |found, &value| found | (value == 0.0)))
}

/// How many leading keys the two slices share.
#[inline(always)]
pub(super) fn common_prefix<K: Copy + Eq>(left: &[K], right: &[K]) -> usize {
    let chunks = left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0);
    let same = |(a, b): &(&[K; LANES], &[K; LANES])| {
        a.iter().zip(b.iter()).fold(true, |same, (a, b)| same & (a == b))
    };
    let whole = LANES * chunks.take_while(same).count();
    whole + left[whole..].iter().zip(&right[whole..]).take_while(|(a, b)| a == b).count()
}
