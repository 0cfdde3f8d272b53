//! HTTP and HTTPS. Each hop's addresses are looked up once, checked, and then pinned for the connection.

use std::io::Read;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use ureq::unversioned::resolver::{ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{DefaultConnector, NextTimeout};
use url::Url;

use super::library::Fetched;
use super::{Failure, Traffic, policy};
use crate::field::{Author, Origin};
use crate::format::Unreadable;

const MOST_REDIRECTS: usize = 10;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(20);
const BODY_TIMEOUT: Duration = Duration::from_secs(600);

enum Answer {
    Body(Vec<u8>),
    Redirect(String),
}

#[derive(Debug)]
struct Pinned(Vec<SocketAddr>);

pub fn get(url: &Url, origin: Origin, traffic: &Traffic, largest: usize) -> Result<Fetched, Failure> {
    let look_up = |url: &Url| url.socket_addrs(|| None).map_err(|_| Failure::Other("the host is not known".into()));
    follow(url, origin, look_up, |url, addresses| request(url, addresses, traffic, largest))
}

fn follow(
    url: &Url,
    mut origin: Origin,
    look_up: impl Fn(&Url) -> Result<Vec<SocketAddr>, Failure>,
    mut request: impl FnMut(&Url, Vec<SocketAddr>) -> Result<Answer, Failure>,
) -> Result<Fetched, Failure> {
    let mut url = url.clone();
    for _ in 0..=MOST_REDIRECTS {
        let addresses = look_up(&url)?;
        // From here on it is this host that asks, through its redirect or through the world it serves.
        origin = policy::check_host(addresses.iter().map(SocketAddr::ip), origin)?;
        match request(&url, addresses)? {
            Answer::Body(bytes) => return Ok(Fetched { bytes, author: Author { base: url, origin } }),
            Answer::Redirect(target) => {
                let target = url.join(&target).ok().filter(|target| matches!(target.scheme(), "http" | "https"));
                url = target.ok_or(Failure::Denied("a redirect may lead only to http or https"))?;
            }
        }
    }
    Err(Failure::Other(format!("more than {MOST_REDIRECTS} redirects")))
}

fn request(url: &Url, addresses: Vec<SocketAddr>, traffic: &Traffic, largest: usize) -> Result<Answer, Failure> {
    #[expect(deprecated, reason = "ring lacks post-quantum key exchange, but builds in seconds with no other tools")]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    let config = ureq::Agent::config_builder()
        .tls_config(ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build())
        .user_agent(concat!("Vantage/", env!("CARGO_PKG_VERSION")))
        // A proxy would look the host up again, unchecked.
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false)
        .timeout_connect(Some(CONNECT_TIMEOUT))
        .timeout_recv_response(Some(ANSWER_TIMEOUT))
        .timeout_recv_body(Some(BODY_TIMEOUT))
        .build();
    let agent = ureq::Agent::with_parts(config, DefaultConnector::default(), Pinned(addresses));
    let response = agent.get(url.as_str()).call().map_err(|error| Failure::Other(error.to_string()))?;
    let (status, location) = (response.status(), response.headers().get("location"));
    match location.filter(|_| status.is_redirection()) {
        Some(target) => Ok(Answer::Redirect(String::from_utf8_lossy(target.as_bytes()).into_owned())),
        None if status.is_success() => download(response.into_body(), traffic, largest).map(Answer::Body),
        None => Err(Failure::Other(format!("the server answers {status}"))),
    }
}

fn download(body: ureq::Body, traffic: &Traffic, largest: usize) -> Result<Vec<u8>, Failure> {
    const PIECE: u64 = 64 << 10;
    traffic.expected.fetch_add(body.content_length().unwrap_or(0), Ordering::Relaxed);
    let (mut reader, mut bytes) = (body.into_reader(), Vec::new());
    while !traffic.is_cancelled.load(Ordering::Relaxed) {
        match reader.by_ref().take(PIECE).read_to_end(&mut bytes).map_err(|error| Failure::Other(error.to_string()))? {
            0 => return Ok(bytes),
            _ if bytes.len() > largest => return Err(Unreadable::TooLarge(largest).into()),
            count => traffic.received.fetch_add(count as u64, Ordering::Relaxed),
        };
    }
    Err(Failure::Other("cancelled".into()))
}

impl Resolver for Pinned {
    fn resolve(
        &self,
        _: &ureq::http::Uri,
        _: &ureq::config::Config,
        _: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let mut addresses = self.empty();
        self.0.iter().take(8).for_each(|&address| addresses.push(address));
        Ok(addresses)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stands in for DNS and for the servers: `/to/URL` redirects. Gives the result and the hosts that were asked.
    fn visit(url: &str, origin: Origin) -> (Result<Origin, Failure>, Vec<String>) {
        let look_up = |url: &Url| {
            let addresses: &[&str] = match url.host_str().unwrap() {
                "public.test" => &["203.0.113.7:80"],
                "both.test" => &["203.0.113.7:80", "127.0.0.1:80"],
                _ => &["192.168.0.2:80"],
            };
            Ok(addresses.iter().map(|address| address.parse().unwrap()).collect())
        };
        let mut asked = Vec::new();
        let result = follow(&Url::parse(url).unwrap(), origin, look_up, |url, _| {
            asked.push(url.host_str().unwrap().to_owned());
            Ok(url.path().strip_prefix("/to/").map_or(Answer::Body(Vec::new()), |to| Answer::Redirect(to.into())))
        });
        (result.map(|fetched| fetched.author.origin), asked)
    }

    #[test]
    fn a_public_world_reaches_no_private_host() {
        for url in ["http://home.test/", "http://both.test/"] {
            assert!(matches!(visit(url, Origin::Public), (Err(Failure::Denied(_)), asked) if asked.is_empty()));
        }
        assert_eq!(visit("http://public.test/", Origin::Public).0, Ok(Origin::Public));
        assert_eq!(visit("http://home.test/", Origin::Private).0, Ok(Origin::Private));
    }

    #[test]
    fn a_public_host_cannot_redirect_inwards_even_for_the_user() {
        for target in ["http://home.test/", "file:///scene.x3d"] {
            let (result, asked) = visit(&format!("http://public.test/to/{target}"), Origin::User);
            assert!(matches!(result, Err(Failure::Denied(_))));
            assert_eq!(asked, ["public.test"]);
        }
        assert_eq!(visit("http://home.test/to/http://public.test/", Origin::User).0, Ok(Origin::Public));
    }
}
