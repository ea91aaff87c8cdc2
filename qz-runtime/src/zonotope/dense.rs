//! The linear parts of a vector of forms, as a dense matrix.

use std::borrow::Cow;

use nalgebra::DMatrix;

use crate::form::{QuadForm, Symbol, Terms};

/// The keys of all `lists`, in order.
pub(super) fn keys_of<'a, K: Copy + Ord + 'a>(lists: impl Iterator<Item = &'a Terms<K>>) -> Vec<K> {
    let mut lists: Vec<Cow<'a, [K]>> = lists.map(|list| Cow::Borrowed(list.keys())).collect();
    lists.dedup();
    while lists.len() > 1 {
        let merge =
            |pair: &[Cow<'a, [K]>]| Cow::Owned(union(&pair[0], pair.get(1).map_or(&[], |it| it)));
        lists = lists.chunks(2).map(merge).collect();
    }
    lists.pop().map_or_else(Vec::new, Cow::into_owned)
}

fn union<K: Copy + Ord>(left: &[K], right: &[K]) -> Vec<K> {
    let mut keys = Vec::with_capacity(left.len() + right.len());
    let (mut i, mut j) = (0, 0);
    while let (Some(&a), Some(&b)) = (left.get(i), right.get(j)) {
        keys.push(a.min(b));
        (i, j) = (i + usize::from(a <= b), j + usize::from(b <= a));
    }
    keys.extend_from_slice(&left[i..]);
    keys.extend_from_slice(&right[j..]);
    keys
}

/// Writes the coefficient of each of `keys` into `row`, which is zero.
pub(super) fn spread<K: Copy + Ord>(terms: &Terms<K>, keys: &[K], row: &mut [f64]) {
    let mut at = 0;
    for (key, value) in terms.iter() {
        if seek(keys, &mut at, key) {
            row[at] = value;
        }
    }
}

/// Moves `at` on to where `key` belongs among `keys`, and says whether it is there.
#[inline]
pub(super) fn seek<K: Copy + Ord>(keys: &[K], at: &mut usize, key: K) -> bool {
    while keys.get(*at).is_some_and(|&other| other < key) {
        *at += 1;
    }
    keys.get(*at) == Some(&key)
}

/// A row for each of `symbols`, which is its generator, and a column for each form.
pub(super) fn generators(forms: &[&mut QuadForm], symbols: &[Symbol]) -> DMatrix<f64> {
    let mut values = vec![0.0; forms.len() * symbols.len()];
    for (form, column) in forms.iter().zip(values.chunks_mut(symbols.len().max(1))) {
        spread(&form.linear, symbols, column);
    }
    DMatrix::from_vec(symbols.len(), forms.len(), values)
}
