//! Long lists of plain numbers, read on all cores straight into their storage.

use bytemuck::Pod;
use rayon::prelude::*;

use super::Scanner;

/// Bytes of text for one job. A list of less than two such is not worth sharing out.
const PIECE: usize = 128 << 10;

/// `None` if the text is short, or holds anything but whole items of numbers that stand apart.
pub fn read<T: Pod, N: Pod + Send>(
    text: &str,
    number: impl Fn(&mut Scanner) -> Option<N> + Sync,
) -> Option<Vec<T>> {
    if text.len() < 2 * PIECE {
        return None;
    }
    let pieces: Vec<_> = pieces(text).collect();
    let counts: Vec<_> = pieces
        .par_iter()
        .map(|piece| count_words(piece.as_bytes()))
        .collect();
    let total = counts.iter().sum::<usize>();
    let width = size_of::<T>() / size_of::<N>();
    let mut items: Vec<T> = total
        .is_multiple_of(width)
        .then(|| bytemuck::zeroed_vec(total / width))?;
    let mut rest: &mut [N] = bytemuck::cast_slice_mut(&mut items);
    let shares: Vec<_> = counts
        .iter()
        .filter_map(|&count| rest.split_off_mut(..count))
        .collect();
    let fill = |(piece, share): (&str, &mut [N])| {
        let mut scanner = Scanner::new(piece);
        for slot in share {
            *slot = number(&mut scanner)?;
        }
        (scanner.peek().is_none() && scanner.faults.is_empty() && scanner.take_comments().is_none())
            .then_some(())
    };
    pieces.into_par_iter().zip(shares).try_for_each(fill)?;
    Some(items)
}

fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let gap = text
            .bytes()
            .skip(PIECE)
            .position(is_gap)
            .map_or(text.len(), |gap| PIECE + gap);
        let piece;
        (piece, text) = text.split_at(gap);
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

fn count_words(text: &[u8]) -> usize {
    // Sums that fit a byte let the compiler count 16 or more bytes at a time.
    let blocks = text.chunks(240).zip(text[1..].chunks(240));
    let starts = |(before, here): (&[u8], &[u8])| {
        before
            .iter()
            .zip(here)
            .map(|(&before, &here)| u8::from(is_gap(before) & !is_gap(here)))
            .sum::<u8>()
    };
    usize::from(!is_gap(text[0])) + blocks.map(starts).map(usize::from).sum::<usize>()
}

fn is_gap(byte: u8) -> bool {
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
