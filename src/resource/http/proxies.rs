//! `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`, read as curl and Go read them.

use std::net::IpAddr;

use url::{Host, Url};

use crate::resource::{Failure, hosts};

/// The values of the three variables.
pub struct Proxies {
    http: Option<String>,
    https: Option<String>,
    exceptions: String,
}

impl Proxies {
    pub fn from_environment() -> Self {
        Self::read(|name| std::env::var(name).ok())
    }

    /// The name in lower case goes first.
    fn read(variable: impl Fn(&str) -> Option<String>) -> Self {
        let value = |name: &str| {
            let values = [name.to_ascii_lowercase(), name.to_owned()].map(|name| variable(&name));
            values
                .into_iter()
                .flatten()
                .find(|value| !value.trim().is_empty())
        };
        Self {
            http: value("HTTP_PROXY"),
            https: value("HTTPS_PROXY"),
            exceptions: value("NO_PROXY").unwrap_or_default(),
        }
    }

    /// Gives `None` for a direct connection. A proxy that cannot be used is a failure, so that no request goes around
    /// it.
    pub fn for_url(&self, url: &Url) -> Result<Option<Url>, Failure> {
        let (name, value) = match url.scheme() {
            "https" => ("HTTPS_PROXY", &self.https),
            _ => ("HTTP_PROXY", &self.http),
        };
        let is_excepted = || {
            self.exceptions
                .split([',', ' '])
                .any(|exception| covers(exception, url))
        };
        let Some(value) = value.as_deref().map(str::trim).filter(|_| !is_excepted()) else {
            return Ok(None);
        };
        let proxy = Url::parse(&if value.contains("://") {
            value.to_owned()
        } else {
            format!("http://{value}")
        });
        match proxy
            .ok()
            .filter(|proxy| matches!(proxy.scheme(), "http" | "https"))
        {
            // To a proxy on another computer, the loopback address is that computer.
            Some(proxy) if is_loopback(url) && !is_loopback(&proxy) => Ok(None),
            None if is_loopback(url) => Ok(None),
            Some(proxy) => Ok(Some(proxy)),
            None => Err(Failure::Other(format!(
                "{name} is not the address of an HTTP or HTTPS proxy"
            ))),
        }
    }
}

/// An exception is `*`, a network like `10.0.0.0/8`, or an address or a domain with an optional port.
fn covers(exception: &str, url: &Url) -> bool {
    let parse = |text: &str| text.trim_matches(['[', ']']).parse::<IpAddr>().ok();
    let host = url.host_str().unwrap_or_default();
    if let Some((network, length)) = exception.split_once('/') {
        let parts = parse(host).zip(parse(network)).zip(length.parse().ok());
        return parts
            .is_some_and(|((address, network), length)| is_in_network(address, network, length));
    }
    let (name, port) = match exception
        .rsplit_once(':')
        .filter(|_| parse(exception).is_none())
    {
        Some((name, port)) => (name, port.parse().ok()),
        None => (exception, url.port_or_known_default()),
    };
    let is_named = match parse(host) {
        Some(address) => parse(name) == Some(address),
        None => hosts::is_within(host, name.trim_start_matches(['*', '.'])),
    };
    exception == "*" || (is_named && port == url.port_or_known_default())
}

fn is_in_network(address: IpAddr, network: IpAddr, prefix_length: u32) -> bool {
    match (address, network) {
        (IpAddr::V4(a), IpAddr::V4(b)) => {
            (a.to_bits() ^ b.to_bits()).leading_zeros() >= prefix_length
        }
        (IpAddr::V6(a), IpAddr::V6(b)) => {
            (a.to_bits() ^ b.to_bits()).leading_zeros() >= prefix_length
        }
        _ => false,
    }
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => hosts::is_within(name, "localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn proxy_for(url: &str, variables: &[(&str, &str)]) -> Result<Option<String>, Failure> {
        let variable = |name: &str| {
            variables
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, value)| (*value).into())
        };
        Ok(Proxies::read(variable)
            .for_url(&url.parse().unwrap())?
            .map(String::from))
    }

    #[test]
    fn each_scheme_has_its_own_variable() {
        let variables = [
            ("HTTP_PROXY", "plain.test:3128"),
            ("HTTPS_PROXY", "upper.test"),
            ("https_proxy", "https://lower.test"),
        ];
        assert_eq!(
            proxy_for("http://a.test/", &variables),
            Ok(Some("http://plain.test:3128/".into()))
        );
        assert_eq!(
            proxy_for("https://a.test/", &variables),
            Ok(Some("https://lower.test/".into()))
        );
        assert_eq!(proxy_for("https://a.test/", &variables[..1]), Ok(None));
        assert_eq!(
            proxy_for("http://a.test/", &[("HTTP_PROXY", " ")]),
            Ok(None)
        );
        assert!(proxy_for("http://a.test/", &[("HTTP_PROXY", "socks5://b.test")]).is_err());
    }

    #[test]
    fn only_a_proxy_on_this_computer_is_asked_for_the_loopback_address() {
        assert_eq!(
            proxy_for("http://localhost/", &[("HTTP_PROXY", "office.test")]),
            Ok(None)
        );
        assert!(
            proxy_for("http://localhost/", &[("HTTP_PROXY", "127.0.0.1:3128")])
                .unwrap()
                .is_some()
        );
    }

    #[test]
    fn exceptions_name_domains_addresses_networks_and_ports() {
        for (exceptions, direct, proxied) in [
            (
                "a.test",
                "a.test www.A.test a.test.:81",
                "ba.test a.test.b.test",
            ),
            (
                "x.test, .a.test,",
                "a.test www.a.test",
                "test b.test. 10.0.0.1",
            ),
            ("*.a.test", "www.a.test", "b.test"),
            ("a.test:81", "a.test:81", "a.test a.test:82"),
            ("10.0.0.1 0.2", "10.0.0.1:81", "110.0.0.1 10.0.0.2"),
            (
                "172.16.0.0/12",
                "172.16.0.1 172.31.255.255",
                "172.32.0.1 a.test [fd00::1]",
            ),
            (
                "fd00::1,[fd00::2]:81,fe80::/10",
                "[fd00::1] [fd00::2]:81 [febf::1]",
                "[fd00::2] [fec0::1]",
            ),
            ("*", "a.test 10.0.0.1", ""),
        ] {
            let variables = [("HTTP_PROXY", "proxy.test"), ("NO_PROXY", exceptions)];
            let is_proxied = |host: &str| {
                proxy_for(&format!("http://{host}/"), &variables)
                    .unwrap()
                    .is_some()
            };
            assert!(!direct.split_whitespace().any(is_proxied), "{exceptions}");
            assert!(proxied.split_whitespace().all(is_proxied), "{exceptions}");
        }
    }
}
