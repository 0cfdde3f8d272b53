//! Who may reach what.

use std::net::{IpAddr, Ipv4Addr};

use url::Url;

use super::{Failure, disk, embedded, hosts};
use crate::field::{Author, Origin};

/// Whether the network may be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Network {
    /// Never.
    Offline,
    /// For addresses that the user gives and for the worlds found there, but not for local files.
    #[default]
    Ask,
    /// For local files too.
    Allowed,
}

/// The rules that need no name lookup.
pub fn check(url: &Url, author: &Author, network: Network) -> Result<(), Failure> {
    match (url.scheme(), author.origin, network) {
        ("data", ..) | ("file" | embedded::SCHEME, Origin::User | Origin::Local, _) => Ok(()),
        ("file" | embedded::SCHEME, ..) => Err(Failure::Denied("a remote world may not read local files")),
        ("http" | "https", _, Network::Offline) => Err(Failure::Denied("the network is off (--offline)")),
        ("http" | "https", Origin::Local, Network::Ask) => Err(Failure::NeedsConsent),
        ("http" | "https", ..) => Ok(()),
        (scheme, ..) => Err(Failure::Other(format!("`{scheme}:` addresses cannot be loaded"))),
    }
}

/// The origin of what a host with these addresses serves, if `origin` may ask it.
///
/// Behind a proxy the addresses may not be known, and then only the name can tell.
pub fn check_host(name: &str, addresses: &[IpAddr], origin: Origin) -> Result<Origin, Failure> {
    let is_public: Vec<bool> = match addresses {
        [] => vec![!is_internal_name(name)],
        known => known.iter().copied().map(is_public).collect(),
    };
    if origin == Origin::Public && is_public.contains(&false) {
        return Err(Failure::Denied("a world from a public host may not reach private addresses"));
    }
    Ok(if is_public.contains(&true) { Origin::Public } else { Origin::Private })
}

/// Whether a link that is no 3D scene may go to the system's browser or viewer.
pub fn is_for_the_system(url: &Url, origin: Origin) -> bool {
    match url.scheme() {
        "http" | "https" | "mailto" => true,
        "file" if origin == Origin::Local => {
            // The system goes by where a symbolic link leads.
            let path = disk::path_of(url).ok().and_then(|path| path.canonicalize().ok()).filter(|path| path.is_file());
            path.as_ref().and_then(|path| path.extension()?.to_str()).is_some_and(is_document_suffix)
        }
        _ => false,
    }
}

/// Of files that the system shows and never runs.
pub fn is_document_suffix(suffix: &str) -> bool {
    let harmless = ["html", "htm", "xhtml", "png", "jpg", "jpeg", "gif", "bmp", "webp", "pdf", "txt"];
    harmless.iter().any(|harmless| suffix.eq_ignore_ascii_case(harmless))
}

/// A name of one word, or in a domain that the internet does not have.
fn is_internal_name(name: &str) -> bool {
    const DOMAINS: [&str; 8] = ["local", "localdomain", "internal", "intranet", "lan", "corp", "home", "home.arpa"];
    !name.trim_end_matches('.').contains('.') || DOMAINS.iter().any(|domain| hosts::is_within(name, domain))
}

fn is_public(address: IpAddr) -> bool {
    let embedded = |high: u16, low: u16| is_public(Ipv4Addr::from(u32::from(high) << 16 | u32::from(low)).into());
    match address {
        IpAddr::V4(address) => !matches!(
            address.octets(),
            [0 | 10 | 127 | 224.., ..]
                | [100, 64..=127, ..]
                | [169, 254, ..]
                | [172, 16..=31, ..]
                | [192, 168, ..]
                | [192, 0, 0, _]
                | [198, 18..=19, ..]
        ),
        IpAddr::V6(address) => match address.segments() {
            // Mapped, NAT64 and 6to4 addresses hold an IPv4 one.
            [0, 0, 0, 0, 0, 0xffff, high, low] | [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
                embedded(high, low)
            }
            [first, ..] => (0x2000..0x4000).contains(&first),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn special_ranges_are_private_in_every_spelling() {
        let private = "127.0.0.1 10.1.2.3 172.31.0.1 192.168.0.1 169.254.1.1 100.64.0.1 0.0.0.0 255.255.255.255 \
                       :: ::1 fe80::1 fd00::1 ff02::1 ::ffff:127.0.0.1 64:ff9b::a00:1 2002:c0a8:1::";
        for address in private.split(' ') {
            assert!(!is_public(address.parse().unwrap()), "{address}");
        }
        for address in ["203.0.113.7", "172.32.0.1", "2001:db8::1", "::ffff:203.0.113.7"] {
            assert!(is_public(address.parse().unwrap()), "{address}");
        }
    }
}
