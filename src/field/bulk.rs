//! Long lists of plain numbers, read on all cores straight into their storage.

use bytemuck::Pod;
use rayon::prelude::*;

use super::Scanner;

/// The bytes of text in one parallel job. A list of fewer than two chunks is read serially.
const CHUNK_SIZE: usize = 128 << 10;

/// Reads a list of items `T`, each made of numbers `N`. Returns `None` if the text is short, or
/// holds anything but whole items of separated numbers.
pub fn read<T: Pod, N: Pod + Send>(
    text: &str,
    number: impl Fn(&mut Scanner) -> Option<N> + Sync,
) -> Option<Vec<T>> {
    if text.len() < 2 * CHUNK_SIZE {
        return None;
    }
    let chunks: Vec<_> = chunks(text).collect();
    let counts: Vec<_> = chunks
        .par_iter()
        .map(|chunk| count_words(chunk.as_bytes()))
        .collect();
    let total = counts.iter().sum::<usize>();
    let width = size_of::<T>() / size_of::<N>();
    let mut items: Vec<T> = total
        .is_multiple_of(width)
        .then(|| bytemuck::zeroed_vec(total / width))?;
    let mut rest: &mut [N] = bytemuck::cast_slice_mut(&mut items);
    let outputs: Vec<_> = counts
        .iter()
        .filter_map(|&count| rest.split_off_mut(..count))
        .collect();
    let fill = |(chunk, output): (&str, &mut [N])| {
        let mut scanner = Scanner::new(chunk);
        for slot in output {
            *slot = number(&mut scanner)?;
        }
        (scanner.peek().is_none() && scanner.faults.is_empty() && scanner.take_comments().is_none())
            .then_some(())
    };
    chunks.into_par_iter().zip(outputs).try_for_each(fill)?;
    Some(items)
}

/// Splits the text at separators, so that no number is cut.
fn chunks(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let gap = text
            .bytes()
            .skip(CHUNK_SIZE)
            .position(is_separator)
            .map_or(text.len(), |gap| CHUNK_SIZE + gap);
        let chunk;
        (chunk, text) = text.split_at(gap);
        Some(chunk).filter(|chunk| !chunk.is_empty())
    })
}

fn count_words(text: &[u8]) -> usize {
    // Sums that fit a byte let the compiler count 16 or more bytes at a time.
    let blocks = text.chunks(240).zip(text[1..].chunks(240));
    let starts = |(before, here): (&[u8], &[u8])| {
        before
            .iter()
            .zip(here)
            .map(|(&before, &here)| u8::from(is_separator(before) & !is_separator(here)))
            .sum::<u8>()
    };
    usize::from(!is_separator(text[0])) + blocks.map(starts).map(usize::from).sum::<usize>()
}

fn is_separator(byte: u8) -> bool {
    (byte <= b' ') | (byte == b',')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pairs(tail: &str) -> Option<Vec<[i32; 2]>> {
        let text: String = (0..100_000).map(|n| format!("{n} -{n},\n")).collect();
        read(&(text + tail), |scanner| scanner.integer())
    }

    #[test]
    fn a_long_list_keeps_its_order() {
        assert!(
            pairs("")
                .unwrap()
                .into_iter()
                .eq((0..100_000).map(|n| [n, -n]))
        );
    }

    #[test]
    fn anything_odd_is_left_to_the_careful_reader() {
        for tail in ["1", "1-2 3", "1 x", "# 5", "# 5 6\n 1", "1 2#3"] {
            assert_eq!(pairs(tail), None, "{tail}");
        }
    }
}
