//! Looks up the addresses of hosts.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, ToSocketAddrs};

/// Gives no address if the host is not known. An IPv6 address may stand in brackets, as in a URL.
pub fn look_up(host: &str) -> Vec<IpAddr> {
    if let Ok(address) = host.trim_matches(['[', ']']).parse() {
        return vec![address];
    }
    // These two domains mean the same everywhere, and no name server is to be asked (RFC 6761, 6.3 and 6.4).
    if is_within(host, "localhost") {
        return vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()];
    }
    if is_within(host, "invalid") {
        return Vec::new();
    }
    (host, 0)
        .to_socket_addrs()
        .into_iter()
        .flatten()
        .map(|address| address.ip())
        .collect()
}

/// Whether `host` is `domain` or lies below it.
pub fn is_within(host: &str, domain: &str) -> bool {
    let [host, domain] = [host, domain].map(|name| name.trim_end_matches('.').to_ascii_lowercase());
    host.strip_suffix(&domain)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}
