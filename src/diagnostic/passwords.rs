//! Keeps the password of `http://name:password@host/` out of messages, which end up in logs and bug reports.

use std::ops::Range;

/// The search for a URL's name and password ends after this many bytes.
pub const MAX_USER_INFO: usize = 1024;

/// Removes the password of each URL in `text`, with the colon before it.
pub fn without_passwords(text: &str) -> String {
    without_ranges(text, 0..text.len(), &passwords_in(text))
}

/// Splits `text` at `at` and removes the passwords from both sides, even one that the split cuts.
pub fn split_without_passwords(text: &str, at: usize) -> [String; 2] {
    let passwords = passwords_in(text);
    [0..at, at..text.len()].map(|side| without_ranges(text, side, &passwords))
}

fn without_ranges(text: &str, part: Range<usize>, hidden: &[Range<usize>]) -> String {
    let mut kept = String::new();
    let mut done = part.start;
    for range in hidden.iter().filter(|range| range.start < part.end) {
        kept += text.get(done..range.start).unwrap_or_default();
        done = done.max(range.end);
    }
    kept + text.get(done..part.end).unwrap_or_default()
}

fn passwords_in(text: &str) -> Vec<Range<usize>> {
    // JSON may escape the slashes.
    let authorities = text
        .match_indices('/')
        .filter(|&(at, _)| text[..at].ends_with('/') || text[..at].ends_with("/\\"));
    let password = |(slash, _): (usize, &str)| {
        let rest = &text[slash + 1..];
        let found = password_at_start(&rest[..rest.floor_char_boundary(MAX_USER_INFO)])?;
        Some(slash + 1 + found.start..slash + 1 + found.end)
    };
    if text.contains('@') {
        authorities.filter_map(password).collect()
    } else {
        Vec::new()
    }
}

fn password_at_start(text: &str) -> Option<Range<usize>> {
    let authority_end = |from: usize| {
        text[from..]
            .find(ends_authority)
            .map_or(text.len(), |end| from + end)
    };
    let authority = &text[..authority_end(0)];
    // A bracket begins an IPv6 address, and a space begins a script's comment.
    let colon = authority
        .find(':')
        .filter(|_| !authority.starts_with(['[', ' ']))?;
    if let Some(at) = authority.rfind('@') {
        return (colon < at).then_some(colon..at);
    }
    // If no port follows the colon, a password does, and it has a character that should have been
    // escaped.
    let has_port = authority[colon + 1..].parse::<u16>().is_ok();
    let first_at = text.split(['"', '\n']).next()?.find('@')?;
    let last_at = text[..authority_end(first_at)].rfind('@')?;
    (!has_port).then_some(colon..last_at)
}

fn ends_authority(character: char) -> bool {
    "/?#\"\n".contains(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passwords_go_in_every_spelling() {
        for (text, expected) in [
            ("http://a:secret@host/", "http://a@host/"),
            (
                "see 'ftp://:1234@h:21', //b:c@d/e@f",
                "see 'ftp://@h:21', //b@d/e@f",
            ),
            ("http://me@home:se@cr:et@host/", "http://me@home@host/"),
            (
                r"http://Office\john doe:open sesame@host/",
                r"http://Office\john doe@host/",
            ),
            ("http://a:!/secret@host/", "http://a@host/"),
            ("http://a:se/cr#et x@y@host/", "http://a@host/"),
            (r#""http:\/\/a:secret@host\/""#, r#""http:\/\/a@host\/""#),
        ] {
            assert_eq!(without_passwords(text), expected);
        }
    }

    #[test]
    fn other_text_stays() {
        for text in [
            "http://host:80/a@b",
            "http://a@host:80/",
            "http://[::1]:80/@",
            "// note: ask me@h",
            "a:b@c //",
        ] {
            assert_eq!(without_passwords(text), text);
        }
    }

    #[test]
    fn a_password_across_the_place_goes_from_both_sides() {
        assert_eq!(
            split_without_passwords("//a:secret@host", 7),
            ["//a", "@host"]
        );
    }
}
