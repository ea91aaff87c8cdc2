//! Chooses which generators to fold, and into which. Only tightness depends on it.
//!
//! Lengths and angles are taken in coordinates in which the whole set is round, so that a direction
//! in which it is thin counts as much as any other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use nalgebra::DMatrix;

use crate::form::vectorised;

/// What may be done with a symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// Values elsewhere mention it, so it is left alone.
    Shared,
    /// A quadratic term mentions it, so it can be no host.
    Multiplied,
    Free,
}

/// One generator as a combination of two that stay, and a rest. A weight of zero names no host.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fold {
    pub(super) guest: usize,
    pub(super) hosts: [(usize, f64); 2],
}

/// A generator below this share of all is boxed, even if there is room for it.
const NEGLIGIBLE: f64 = 1e-8;

/// No direction is stretched as if the set were thinner than this in it.
const THINNEST: f64 = 1e-5;

/// Added to every squared sine, so that the shorter of two parallel generators goes first.
const LEAST_APART: f64 = 3e-4;

/// Stands for the squared sine of a generator that has no neighbour, or is in a quadratic term.
const HOMELESS: f64 = 16.0;

/// The folds that leave about `room` of the `generators`, which are rows, and the share that they
/// add to the set's mean width.
pub(super) fn choose_folds(
    generators: &DMatrix<f64>,
    scales: &[f64],
    roles: &[Role],
    room: usize,
) -> (Vec<Fold>, f64) {
    let round = rounded(generators, scales);
    let lengths = lengths(&round);
    let total: f64 = lengths.iter().sum();
    if !total.is_normal() {
        return (Vec::new(), 0.0);
    }
    let own = (0..roles.len()).filter(|&at| roles[at] != Role::Shared);
    let (mut guests, mut longest): (Vec<usize>, Vec<usize>) =
        own.partition(|&at| lengths[at] <= NEGLIGIBLE * total);
    let negligible = guests.len();
    longest.sort_unstable_by_key(|&at| (Reverse(lengths[at].to_bits()), at));
    let shared = roles.len() - longest.len() - negligible;
    let room = room.saturating_sub(shared).max(2 * scales.len());
    // The search is quadratic, so of very many generators only the longest have a say.
    guests.extend(longest.drain(longest.len().min(4 * room)..));
    let is_guest = least_missed(&Directions::of(&round, &lengths, &longest, roles), room);
    guests.extend(longest.iter().zip(&is_guest).filter(|it| *it.1).map(|it| *it.0));
    let stays =
        longest.iter().zip(&is_guest).filter(|&(&at, goes)| !goes && roles[at] == Role::Free);
    let hosts: Vec<usize> = stays.map(|it| *it.0).collect();

    let mut search = HostSearch::new(Directions::of(&round, &lengths, &hosts, roles));
    let (mut added, mut direction) = (0.0, vec![0.0; scales.len()]);
    let fold = |(rank, &guest): (usize, &usize)| {
        if rank < negligible {
            return Fold { guest, hosts: [(guest, 0.0); 2] };
        }
        for (to, value) in direction.iter_mut().zip(&round.row(guest)) {
            *to = (value / lengths[guest]) as f32;
        }
        let (found, loss) = search.hosts_of(&direction);
        added += loss * lengths[guest];
        let mut pair = found.map(|found| (found.map_or(guest, |at| hosts[at]), 0.0));
        if found[0].is_some() {
            [pair[0].1, pair[1].1] = weights(&round, guest, pair[0].0, found[1].map(|_| pair[1].0));
        }
        Fold { guest, hosts: pair }
    };
    (guests.iter().enumerate().map(fold).collect(), added / total)
}

/// The generators in coordinates in which their set is about round.
fn rounded(generators: &DMatrix<f64>, scales: &[f64]) -> DMatrix<f64> {
    let mut scaled = generators.clone();
    scaled.column_iter_mut().zip(scales).for_each(|(mut column, scale)| column *= scale.recip());
    let (count, size) = scaled.shape();
    let weights: Vec<f64> =
        lengths(&scaled).iter().map(|length| length.max(1e-100).recip()).collect();
    let columns: Vec<&[f64]> = scaled.as_slice().chunks(count).collect();
    let mut gram = DMatrix::from_diagonal_element(size, size, THINNEST);
    for i in 0..size {
        let weighted: Vec<f64> = columns[i].iter().zip(&weights).map(|(a, b)| a * b).collect();
        for j in 0..=i {
            gram[(i, j)] += weighted.iter().zip(columns[j]).map(|(a, b)| a * b).sum::<f64>();
        }
    }
    let Some(factor) = gram.cholesky().map(|it| it.unpack()) else { return scaled };
    for i in 0..size {
        let (done, rest) = scaled.as_mut_slice().split_at_mut(i * count);
        for (j, earlier) in done.chunks(count).enumerate() {
            let share = factor[(i, j)];
            rest.iter_mut().zip(earlier).for_each(|(to, from)| *to -= share * from);
        }
        let scale = factor[(i, i)].recip();
        rest[..count].iter_mut().for_each(|value| *value *= scale);
    }
    scaled
}

/// The length of each row.
pub(super) fn lengths(rows: &DMatrix<f64>) -> Vec<f64> {
    let mut squares = vec![0.0; rows.nrows()];
    for column in rows.as_slice().chunks(rows.nrows().max(1)) {
        squares.iter_mut().zip(column).for_each(|(sum, value)| *sum += value * value);
    }
    squares.into_iter().map(f64::sqrt).collect()
}

/// The weights of one or two hosts that leave the least rest.
fn weights(rows: &DMatrix<f64>, guest: usize, first: usize, second: Option<usize>) -> [f64; 2] {
    let dot =
        |a: usize, b: usize| (0..rows.ncols()).map(|k| rows[(a, k)] * rows[(b, k)]).sum::<f64>();
    let (aa, ag) = (dot(first, first), dot(first, guest));
    let beta = second.map_or([0.0; 2], |second| {
        let along = dot(first, second) / aa;
        let beta = (dot(second, guest) - along * ag) / (dot(second, second) - along * along * aa);
        [beta * along, beta]
    });
    let weights = [ag / aa - beta[0], beta[1]];
    if weights.iter().all(|weight| weight.is_finite()) { weights } else { [0.0; 2] }
}

/// Unit vectors, coordinate by coordinate. One that can be no host is zero.
struct Directions {
    values: Vec<f32>,
    lengths: Vec<f64>,
}

impl Directions {
    fn of(rows: &DMatrix<f64>, lengths: &[f64], chosen: &[usize], roles: &[Role]) -> Self {
        let scale = |&at: &usize| if roles[at] == Role::Free { lengths[at].recip() } else { 0.0 };
        let scales: Vec<f64> = chosen.iter().map(scale).collect();
        let mut values = Vec::with_capacity(chosen.len() * rows.ncols());
        for column in rows.as_slice().chunks(rows.nrows()) {
            values
                .extend(chosen.iter().zip(&scales).map(|(&at, scale)| (column[at] * scale) as f32));
        }
        Directions { values, lengths: chosen.iter().map(|&at| lengths[at]).collect() }
    }

    fn len(&self) -> usize {
        self.lengths.len()
    }

    fn get(&self, at: usize) -> impl Iterator<Item = f32> {
        self.values[at..].iter().step_by(self.len()).copied()
    }

    /// The cosine of `direction` with each of the first vectors.
    #[inline(always)]
    fn cosines(&self, direction: impl Iterator<Item = f32>, into: &mut [f32]) {
        into.fill(0.0);
        for (factor, values) in direction.zip(self.values.chunks(self.len())) {
            into.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
        }
    }

    fn squared_sine(&self, a: usize, b: usize) -> f64 {
        let cosine: f32 = self.get(a).zip(self.get(b)).map(|(a, b)| a * b).sum();
        f64::from(1.0 - cosine * cosine).max(0.0)
    }
}

/// Where the greatest magnitude is, unless all are zero.
#[inline(always)]
fn greatest(values: &[f32]) -> Option<usize> {
    let size = |value: &f32| value.abs().to_bits();
    let most = values.iter().map(size).max().filter(|&most| most > 0)?;
    let has_it = |chunk: &[f32]| chunk.iter().fold(false, |found, it| found | (size(it) == most));
    let from = 16 * values.as_chunks::<16>().0.iter().take_while(|it| !has_it(*it)).count();
    values[from..].iter().position(|value| size(value) == most).map(|at| from + at)
}

/// Which of the `directions`, longest first, must go to leave `room`. Each joins its nearest longer
/// neighbour, the cheapest first, and a cluster costs its whole length times the squared sine.
fn least_missed(directions: &Directions, room: usize) -> Vec<bool> {
    let count = directions.len();
    let mut is_guest = vec![false; count];
    if count <= room {
        return is_guest;
    }
    let mut cosines = vec![0.0; count];
    let mut nearest: Vec<Option<usize>> = vec![None; count];
    vectorised(
        #[inline(always)]
        || {
            for (at, nearest) in nearest.iter_mut().enumerate() {
                // Whole lanes cost less than their remainder.
                directions.cosines(
                    directions.get(at),
                    &mut cosines[..at.next_multiple_of(32).min(count)],
                );
                *nearest = greatest(&cosines[..at]);
            }
        },
    );
    let mut weights = directions.lengths.clone();
    let cost = |at: usize, host: Option<usize>, weights: &[f64]| {
        let apart = host.map_or(HOMELESS, |host| directions.squared_sine(at, host));
        Reverse(((weights[at] * (apart + LEAST_APART)).to_bits(), at))
    };
    let mut queue: BinaryHeap<_> = (0..count).map(|at| cost(at, nearest[at], &weights)).collect();
    while queue.len() > room
        && let Some(listed @ Reverse((_, at))) = queue.pop()
    {
        while let Some(gone) = nearest[at].filter(|&host| is_guest[host]) {
            nearest[at] = nearest[gone];
        }
        let now = cost(at, nearest[at], &weights);
        if now < listed {
            queue.push(now);
            continue;
        }
        is_guest[at] = true;
        if let Some(host) = nearest[at] {
            weights[host] += weights[at];
        }
    }
    is_guest
}

struct HostSearch {
    hosts: Directions,
    with_guest: Vec<f32>,
    with_first: Vec<f32>,
    gains: Vec<f32>,
}

impl HostSearch {
    fn new(hosts: Directions) -> Self {
        let buffer = || vec![0.0; hosts.len()];
        HostSearch { with_guest: buffer(), with_first: buffer(), gains: buffer(), hosts }
    }

    /// The nearest host of a unit vector, the one on its other side that leaves the least rest, and
    /// the length that folding it adds.
    fn hosts_of(&mut self, guest: &[f32]) -> ([Option<usize>; 2], f64) {
        let HostSearch { hosts, with_guest, with_first, gains } = self;
        // About what a box adds up to, for each unit of length in it.
        let boxing = (guest.len() as f32).sqrt();
        let unfolded = ([None; 2], f64::from(boxing - 1.0));
        if hosts.len() == 0 {
            return unfolded;
        }
        let found = vectorised(
            #[inline(always)]
            || {
                hosts.cosines(guest.iter().copied(), with_guest);
                let first = greatest(with_guest)?;
                let near = with_guest[first];
                hosts.cosines(hosts.get(first), with_first);
                for ((gain, &to_guest), &to_first) in
                    gains.iter_mut().zip(&*with_guest).zip(&*with_first)
                {
                    let (across, room) = (to_guest - near * to_first, 1.0 - to_first * to_first);
                    let is_beyond = (across * to_guest > 0.0) & (room > 1e-6);
                    // A far host would have to grow by more than the rest that it takes.
                    *gain =
                        if is_beyond { across * across / room * (1.0 - 0.25 * room) } else { 0.0 };
                }
                Some((first, greatest(gains)))
            },
        );
        let Some((first, second)) = found else { return unfolded };
        let (mut alpha, mut beta) = (with_guest[first], 0.0);
        let mut rest = 1.0 - alpha * alpha;
        if let Some(second) = second {
            let across = with_guest[second] - alpha * with_first[second];
            beta = across / (1.0 - with_first[second] * with_first[second]);
            (alpha, rest) = (alpha - beta * with_first[second], rest - beta * across);
        }
        // Below this, a rest is the rounding of the search.
        let rest = if rest > 1e-6 { rest.sqrt() } else { 0.0 };
        let loss = f64::from(alpha.abs() + beta.abs() + boxing * rest - 1.0).max(0.0);
        if loss > unfolded.1 + 1e-3 {
            return unfolded;
        }
        ([Some(first), second], loss)
    }
}
