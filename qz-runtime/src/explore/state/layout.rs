//! How a growable sequence lies in memory: its capacity, and where a deque starts in its buffer.
//!
//! A program can read both, through `capacity` and `as_slices`, so they are part of its state. Few
//! programs do, and a sliding window has a state for each start. So a query may go down to seeing
//! less of them, unless a twin reads them, and then says so.

use std::collections::{HashSet, VecDeque};

use super::saver::Saver;

/// What of a layout keeps paths apart, from most to least.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) enum LayoutSeen {
    #[default]
    All,
    Capacity,
    Nothing,
}

impl LayoutSeen {
    pub(crate) fn less(self) -> Option<Self> {
        match self {
            LayoutSeen::All => Some(LayoutSeen::Capacity),
            LayoutSeen::Capacity => Some(LayoutSeen::Nothing),
            LayoutSeen::Nothing => None,
        }
    }

    /// The words of `saved`, with what is not seen blanked out.
    pub(crate) fn words_of(self, saved: &Saver) -> Vec<u64> {
        let mut words = saved.words.clone();
        let first_blank = match self {
            LayoutSeen::All => return words,
            LayoutSeen::Capacity => 2,
            LayoutSeen::Nothing => 1,
        };
        saved.layouts.iter().for_each(|&at| words[at + first_blank..at + WORDS].fill(BLANK));
        words
    }
}

/// A layout is saved as this mark, the capacity and the start. Data that happens to equal the mark
/// misleads only [`surplus`].
const MARK: u64 = 0x4c61_796f_7574_7e21;
const WORDS: usize = 3;
const BLANK: u64 = u64::MAX;

/// The parts that are absent are left as they come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    capacity: Option<usize>,
    start: Option<usize>,
}

impl Layout {
    /// That of a `Vec` or a `String`.
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Layout { capacity: Some(capacity), start: None }
    }

    /// An empty deque does not show where it starts.
    pub(crate) fn of_deque<T>(deque: &VecDeque<T>) -> Self {
        // The second slice begins at the buffer's own start, even if it is empty.
        let (front, back) = deque.as_slices();
        let bytes = front.as_ptr().addr().wrapping_sub(back.as_ptr().addr());
        let start = bytes.checked_div(size_of::<T>());
        let start = start.filter(|&start| !deque.is_empty() && start < deque.capacity());
        Layout { capacity: Some(deque.capacity()), start }
    }

    pub(super) fn save(self, to: &mut Saver) {
        to.layouts.push(to.words.len());
        let word = |part: Option<usize>| part.map_or(BLANK, |part| part as u64);
        to.words.extend([MARK, word(self.capacity), word(self.start)]);
    }

    pub(super) fn load(mut next_word: impl FnMut() -> u64) -> Self {
        let [_, capacity, start] = [(); WORDS].map(|()| next_word());
        let part = |word: u64| (word != BLANK).then_some(word as usize);
        Layout { capacity: part(capacity), start: part(start) }
    }

    pub(crate) fn vec<T>(self, elements: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut vec = Vec::with_capacity(self.capacity_for::<T>().unwrap_or(0));
        vec.extend(elements);
        vec
    }

    pub(crate) fn deque<T>(self, elements: impl IntoIterator<Item = T>) -> VecDeque<T> {
        let mut deque = VecDeque::with_capacity(self.capacity_for::<T>().unwrap_or(0));
        let mut elements = elements.into_iter();
        deque.extend(elements.next());
        // A single element walks round the buffer, whichever way is shorter.
        let start = self.start.unwrap_or(0);
        let backwards = deque.capacity() - start;
        for _ in 0..start.min(backwards) {
            if start <= backwards {
                deque.pop_front().into_iter().for_each(|only| deque.push_back(only));
            } else {
                deque.pop_back().into_iter().for_each(|only| deque.push_front(only));
            }
        }
        deque.extend(elements);
        deque
    }

    pub(crate) fn string(self, text: &str) -> String {
        let mut string = String::with_capacity(self.capacity.unwrap_or(0));
        string.push_str(text);
        string
    }

    pub(super) fn arrange_vec<T>(self, vec: &mut Vec<T>) {
        if self.capacity_for::<T>().is_some_and(|capacity| capacity != vec.capacity()) {
            *vec = self.vec(std::mem::take(vec));
        }
    }

    pub(super) fn arrange_deque<T>(self, deque: &mut VecDeque<T>) {
        let own = Layout::of_deque(deque);
        if self.capacity.or(own.capacity) != own.capacity || self.start.or(own.start) != own.start {
            *deque = self.deque(std::mem::take(deque));
        }
    }

    /// Elements of no size fit in any number. Where the original's do, the twin's may still have one.
    fn capacity_for<T>(self) -> Option<usize> {
        self.capacity.filter(|&capacity| size_of::<T>() > 0 && capacity < usize::MAX)
    }
}

/// How many of these distinct discrete states differ from another in layout alone.
pub(in crate::explore) fn surplus<'a>(states: impl Iterator<Item = &'a Vec<u64>>) -> usize {
    let mut seen = HashSet::new();
    states.filter(|words| words.contains(&MARK) && !seen.insert(without_layouts(words))).count()
}

fn without_layouts(words: &[u64]) -> Vec<u64> {
    let mut parts = words.split(|&word| word == MARK);
    let first = parts.next().unwrap_or_default();
    first.iter().chain(parts.flat_map(|part| part.iter().skip(WORDS - 1))).copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reading the start rests on how std forms the two slices.
    #[test]
    fn a_rebuilt_deque_wraps_when_the_first_does() {
        for (turns, length) in (0..14).flat_map(|turns| (1..=6).map(move |length| (turns, length)))
        {
            let mut first: VecDeque<u8> = VecDeque::with_capacity(6);
            for _ in 0..turns {
                first.push_back(0);
                first.pop_front();
            }
            first.extend(0..length);
            let mut second = Layout::of_deque(&first).deque(first.iter().map(|&n| [n; 24]));
            for _ in 0..9 {
                assert_eq!(first.as_slices().0.len(), second.as_slices().0.len());
                assert_eq!(first.capacity(), second.capacity());
                assert!(first.iter().eq(second.iter().map(|element| &element[0])));
                first.push_back(7);
                second.push_back([7; 24]);
            }
        }
    }
}
