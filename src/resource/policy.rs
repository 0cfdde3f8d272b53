//! The access policy, which decides what each author may reach.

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

/// Proof that the user allows sockets. Opening one takes it.
pub struct SocketPermit(());

const OFFLINE: Failure = Failure::Denied("the network is off (--offline)");

/// Applies the rules that need no name lookup.
pub fn check(url: &Url, author: &Author, network: Network) -> Result<(), Failure> {
    match (url.scheme(), author.origin, network) {
        ("file", ..) if url.has_host() => check_share(url, author, network),
        ("data", ..) | ("file" | embedded::SCHEME, Origin::User | Origin::Local, _) => Ok(()),
        ("file" | embedded::SCHEME, ..) => {
            Err(Failure::Denied("a remote world may not read local files"))
        }
        ("http" | "https", _, Network::Offline) => Err(OFFLINE),
        ("http" | "https", Origin::Local, Network::Ask) => Err(Failure::NeedsConsent),
        ("http" | "https", ..) => Ok(()),
        (scheme, ..) => Err(Failure::Other(format!(
            "`{scheme}:` addresses cannot be loaded"
        ))),
    }
}

/// Windows contacts the host of a file URL, and offers it the user's credentials.
fn check_share(url: &Url, author: &Author, network: Network) -> Result<(), Failure> {
    let may_ask = author.origin == Origin::Local
        || (author.origin == Origin::Private && author.base.scheme() == "file");
    match network {
        Network::Offline => Err(OFFLINE),
        _ if author.origin == Origin::User || is_same_share(url, &author.base) => Ok(()),
        _ if !may_ask => Err(Failure::Denied(
            "a remote world may not read shared folders",
        )),
        Network::Ask => Err(Failure::NeedsConsent),
        Network::Allowed => Ok(()),
    }
}

/// Gives the origin of a file in a shared folder that `asker` may read. Such a file is remote, and so reads no local
/// file.
pub fn origin_of_share(
    url: &Url,
    asker: &Author,
    look_up: impl FnOnce(&str) -> Vec<IpAddr>,
) -> Result<Origin, Failure> {
    if asker.origin < Origin::Local && is_same_share(url, &asker.base) {
        return Ok(asker.origin);
    }
    let host = url.host_str().unwrap_or_default();
    check_host(host, &look_up(host), asker.origin)
}

fn is_same_share(first: &Url, second: &Url) -> bool {
    let share = |url: &Url| {
        let name = url
            .path_segments()
            .filter(|_| url.scheme() == "file")?
            .next()?;
        Some(format!("{}/{name}", url.host_str()?).to_lowercase())
    };
    share(first).is_some() && share(first) == share(second)
}

/// Any world needs the user's consent for a socket, since it could send anything anywhere.
pub fn check_socket(network: Network) -> Result<SocketPermit, Failure> {
    match network {
        Network::Allowed => Ok(SocketPermit(())),
        Network::Offline => Err(OFFLINE),
        Network::Ask => Err(Failure::Denied(
            "a simulation needs your consent to use the network (--allow-network)",
        )),
    }
}

/// Gives the origin of what a host with these addresses serves, if `origin` may ask it.
///
/// Behind a proxy the addresses may not be known, and then only the name can tell.
pub fn check_host(name: &str, addresses: &[IpAddr], origin: Origin) -> Result<Origin, Failure> {
    let is_public: Vec<bool> = match addresses {
        [] => vec![!is_internal_name(name)],
        known => known.iter().copied().map(is_public).collect(),
    };
    if origin == Origin::Public && is_public.contains(&false) {
        return Err(Failure::Denied(
            "a world from a public host may not reach private addresses",
        ));
    }
    Ok(if is_public.contains(&true) {
        Origin::Public
    } else {
        Origin::Private
    })
}

/// Whether a link that is no 3D scene may go to the system's browser or viewer.
pub fn is_for_the_system(url: &Url, origin: Origin) -> bool {
    match url.scheme() {
        "http" | "https" | "mailto" => true,
        "file" if origin == Origin::Local && !url.has_host() => {
            // The system goes by where a symbolic link leads.
            let path = disk::path_of(url)
                .ok()
                .and_then(|path| path.canonicalize().ok())
                .filter(|path| path.is_file());
            path.as_ref()
                .and_then(|path| path.extension()?.to_str())
                .is_some_and(is_document_suffix)
        }
        _ => false,
    }
}

/// Whether the system shows files with this suffix, and never runs them.
pub fn is_document_suffix(suffix: &str) -> bool {
    let harmless = [
        "html", "htm", "xhtml", "png", "jpg", "jpeg", "gif", "bmp", "webp", "pdf", "txt",
    ];
    harmless
        .iter()
        .any(|harmless| suffix.eq_ignore_ascii_case(harmless))
}

/// Whether a name is one word, or lies in a domain that the internet does not have.
fn is_internal_name(name: &str) -> bool {
    const DOMAINS: [&str; 8] = [
        "local",
        "localdomain",
        "internal",
        "intranet",
        "lan",
        "corp",
        "home",
        "home.arpa",
    ];
    !name.trim_end_matches('.').contains('.')
        || DOMAINS.iter().any(|domain| hosts::is_within(name, domain))
}

fn is_public(address: IpAddr) -> bool {
    let embedded = |high: u16, low: u16| {
        is_public(Ipv4Addr::from(u32::from(high) << 16 | u32::from(low)).into())
    };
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
            [0, 0, 0, 0, 0, 0xffff, high, low]
            | [0x64, 0xff9b, 0, 0, 0, 0, high, low]
            | [0x2002, high, low, ..] => embedded(high, low),
            [first, ..] => (0x2000..0x4000).contains(&first),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn author(base: &str, origin: Origin) -> Author {
        Author {
            base: base.parse().unwrap(),
            origin,
        }
    }

    #[test]
    fn a_shared_folder_is_on_the_network() {
        let url = Url::parse("file://office/models/parts/bolt.wrl").unwrap();
        let denied = Err(Failure::Denied(
            "a remote world may not read shared folders",
        ));
        let consent = Err(Failure::NeedsConsent);
        // Each case has an author, and the answers without consent and with it.
        for (author, answers) in [
            (author(url.as_str(), Origin::User), [Ok(()), Ok(())]),
            (
                author("file:///models/a.wrl", Origin::Local),
                [consent.clone(), Ok(())],
            ),
            (
                author("file://OFFICE/Models/a.wrl", Origin::Private),
                [Ok(()), Ok(())],
            ),
            (
                author("file://office/models/a.wrl", Origin::Public),
                [Ok(()), Ok(())],
            ),
            (
                author("file://office/other/a.wrl", Origin::Private),
                [consent.clone(), Ok(())],
            ),
            (
                author("file://far.test/models/a.wrl", Origin::Public),
                [denied.clone(), denied.clone()],
            ),
            (
                author("http://office/models/a.wrl", Origin::Private),
                [denied.clone(), denied.clone()],
            ),
        ] {
            assert_eq!(
                [Network::Ask, Network::Allowed].map(|network| check(&url, &author, network)),
                answers,
                "{author:?}"
            );
            assert_eq!(check(&url, &author, Network::Offline), Err(OFFLINE));
        }
        assert!(!is_for_the_system(
            &url.join("manual.pdf").unwrap(),
            Origin::Local
        ));
    }

    #[test]
    fn a_world_in_a_shared_folder_is_remote() {
        let url = Url::parse("file://office/models/a.wrl").unwrap();
        for (address, origin) in [
            ("192.168.0.2", Origin::Private),
            ("203.0.113.7", Origin::Public),
        ] {
            let look_up = |_: &str| vec![address.parse().unwrap()];
            assert_eq!(
                origin_of_share(&url, &author(url.as_str(), Origin::User), look_up),
                Ok(origin)
            );
        }
    }

    #[test]
    fn special_ranges_are_private_in_every_spelling() {
        let private = "127.0.0.1 10.1.2.3 172.31.0.1 192.168.0.1 169.254.1.1 100.64.0.1 0.0.0.0 255.255.255.255 \
                       :: ::1 fe80::1 fd00::1 ff02::1 ::ffff:127.0.0.1 64:ff9b::a00:1 2002:c0a8:1::";
        for address in private.split(' ') {
            assert!(!is_public(address.parse().unwrap()), "{address}");
        }
        for address in [
            "203.0.113.7",
            "172.32.0.1",
            "2001:db8::1",
            "::ffff:203.0.113.7",
        ] {
            assert!(is_public(address.parse().unwrap()), "{address}");
        }
    }
}
