//! Makes text from a file fit to appear in a message.

use super::passwords::{MAX_USER_INFO, without_passwords};

/// Replaces each control character by a harmless one, so that a file cannot drive a terminal.
pub(crate) fn printable(text: &str) -> String {
    let harmless = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    text.chars().map(harmless).collect()
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn abridged(text: &str) -> String {
    const MAX_CHARACTERS: usize = 100;
    // A password that the cut runs through could not be known for one afterwards.
    let max_bytes = 4 * MAX_CHARACTERS + 2 * MAX_USER_INFO;
    let text = without_passwords(&text[..text.floor_char_boundary(max_bytes)]);
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// Suggests the closest of `known` by edit distance, as "; did you mean `X`?". The result is empty
/// if none is close.
pub(crate) fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MAX_CANDIDATES: usize = 1000;
    let name = abridged(name).to_lowercase();
    let allowed = (name.len() / 3).clamp(1, 3);
    let similar_length = known
        .into_iter()
        .take(MAX_CANDIDATES)
        .filter(|k| k.len().abs_diff(name.len()) <= allowed);
    let distance = |candidate: &str| strsim::osa_distance(&name, &candidate.to_lowercase());
    similar_length
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map_or_else(String::new, |(_, best)| format!("; did you mean `{best}`?"))
}
