//! Turns a file's bytes into text: undoes gzip, and finds the character encoding.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Unreadable;

const MAX_EXPANSION: usize = 100;

/// A reason why the text may not say all that the file does. Offsets are in the text.
#[derive(Clone, Copy)]
pub enum DecodingIssue {
    DamagedGzip,
    /// Bytes that the encoding does not allow were replaced.
    BadCharacter(usize),
    /// The text looks as if Windows-1252 was the wrong guess.
    CodePage(usize),
}

/// Undoes gzip if that is what the bytes are. A stream that is cut short gives what it has.
pub fn unzip(bytes: Vec<u8>, largest: usize) -> Result<Vec<u8>, Unreadable> {
    unzip_with_issue(bytes, largest).map(|(bytes, _)| bytes)
}

pub fn unzip_with_issue(
    mut bytes: Vec<u8>,
    largest: usize,
) -> Result<(Vec<u8>, Option<DecodingIssue>), Unreadable> {
    let mut issue = None;
    // Places in a file are kept in 32 bits.
    let largest = largest.min(u32::MAX as usize - 1);
    // Servers sometimes compress a compressed file again.
    for _ in 0..2 {
        if bytes.starts_with(&[0x1f, 0x8b]) {
            // No large scene shrinks so much, and a small file must not be able to fill the memory.
            let allowed = bytes
                .len()
                .saturating_mul(MAX_EXPANSION)
                .clamp(largest / 16, largest);
            let mut plain = Vec::new();
            let result = flate2::read::MultiGzDecoder::new(&*bytes)
                .take(allowed as u64 + 1)
                .read_to_end(&mut plain);
            match plain.len() {
                size if size > allowed && allowed < largest => {
                    return Err(Unreadable::TooCompressed(largest / 16));
                }
                0 if result.is_err() => return Err(Unreadable::BadCompression),
                _ => bytes = plain,
            }
            issue = issue.or(result.is_err().then_some(DecodingIssue::DamagedGzip));
        }
    }
    if bytes.len() > largest {
        Err(Unreadable::TooLarge(largest))
    } else {
        Ok((bytes, issue))
    }
}

/// Reads UTF-8 or UTF-16 if the bytes are either, whatever the file claims; else the code page that XML declares, or
/// Windows-1252.
pub fn decode(bytes: Vec<u8>) -> String {
    decode_with_issue(bytes).0
}

pub fn decode_with_issue(bytes: Vec<u8>) -> (String, Option<DecodingIssue>) {
    let (of_kind, mark_length) = match bytes[..] {
        [1..=255, 0, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    };
    match Encoding::for_bom(&bytes).unwrap_or((of_kind, mark_length)) {
        (encoding, 0) if encoding == UTF_8 => String::from_utf8(bytes)
            .map_or_else(|error| legacy(error.as_bytes()), |text| (text, None)),
        (encoding, mark_length) => decoded(encoding, &bytes[mark_length..]),
    }
}

/// Text copied from a web page has no-break spaces between its words. Those in strings stay.
pub fn with_plain_spaces(text: String) -> String {
    const NO_BREAK: char = '\u{a0}';
    if !text.contains(NO_BREAK) {
        return text;
    }
    let mut closer = None;
    let mut is_escaped = false;
    let plain = |letter: char| {
        match (closer, letter) {
            (None, NO_BREAK) => return ' ',
            (None, '"') => closer = Some('"'),
            (None, '#') => closer = Some('\n'),
            (Some('\n'), '\n' | '\r') => closer = None,
            (Some('"'), '"') if !is_escaped => closer = None,
            _ => {}
        }
        is_escaped = letter == '\\' && !is_escaped;
        letter
    };
    text.chars().map(plain).collect()
}

fn legacy(bytes: &[u8]) -> (String, Option<DecodingIssue>) {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = start
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    if let Some(declared) = label
        .and_then(|label| Encoding::for_label(label.as_bytes()))
        .filter(|known| known.output_encoding() != UTF_8)
    {
        return decoded(declared, bytes);
    }
    let non_ascii = |text: &str| text.chars().filter(|letter| !letter.is_ascii()).count();
    let accents: usize = bytes
        .utf8_chunks()
        .map(|chunk| non_ascii(chunk.valid()))
        .sum();
    if accents >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum() {
        // The text is mostly UTF-8, with some bytes from elsewhere.
        let repaired = bytes
            .utf8_chunks()
            .map(|chunk| chunk.valid().to_owned() + &western(chunk.invalid()));
        return (repaired.collect(), None);
    }
    // Western words seldom have four accented letters in a row.
    let foreign = bytes
        .windows(4)
        .position(|run| run.iter().all(|byte| !byte.is_ascii()));
    (
        western(bytes),
        foreign.map(|at| DecodingIssue::CodePage(western(&bytes[..at]).len())),
    )
}

/// Every byte has a meaning in Windows-1252.
fn western(bytes: &[u8]) -> String {
    decoded(WINDOWS_1252, bytes).0
}

fn decoded(encoding: &'static Encoding, bytes: &[u8]) -> (String, Option<DecodingIssue>) {
    let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
    let issue = has_errors
        .then(|| DecodingIssue::BadCharacter(text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0)));
    (text.into_owned(), issue)
}
