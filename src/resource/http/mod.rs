//! HTTP and HTTPS. Each hop of a request is held against the access policy before anything is sent.

mod certificates;
mod forwarding;
mod proxies;
mod server;

use std::io::Read;
use std::net::IpAddr;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use proxies::Proxies;
use server::Server;
use url::Url;

use super::{Failure, address, locked, policy};
use crate::field::{Author, Origin};
use crate::format::Unreadable;

const MAX_REDIRECTS: usize = 10;
/// This bounds the servers that are remembered, since each may hold several sockets open.
const MAX_SERVERS: usize = 16;
/// After this long a host is looked up again.
const SERVER_LIFETIME: Duration = Duration::from_secs(300);
/// Bodies are read in pieces of this size.
const CHUNK: u64 = 64 << 10;

/// The HTTP connections of one world.
#[derive(Default)]
pub struct Client {
    /// The most recently used server is last.
    servers: Mutex<Vec<Arc<KnownServer>>>,
}

/// The progress of one world's transfers.
#[derive(Default)]
pub struct Traffic {
    pub received: AtomicU64,
    /// This counts the bytes that servers have announced.
    pub expected: AtomicU64,
    pub is_cancelled: AtomicBool,
    /// Something was refused only for lack of consent.
    pub wants_consent: AtomicBool,
}

/// A server that has been looked up, or is being looked up.
struct KnownServer {
    name: url::Origin,
    since: Instant,
    /// Threads that want the same server wait for one lookup.
    server: OnceLock<Result<Arc<Server>, Failure>>,
}

/// A server's response that is no failure.
enum Answer {
    Body(Vec<u8>),
    Redirect(String),
}

/// The part of a server that [`follow`] needs, so that tests can stand in for one.
trait Peer {
    fn addresses(&self) -> &[IpAddr];
}

impl Client {
    /// Gives the body and its author, whose base is the address after redirects, with any fragment that they gave.
    pub fn get(
        &self,
        url: &Url,
        origin: Origin,
        traffic: &Traffic,
        largest: usize,
    ) -> Result<(Vec<u8>, Author), Failure> {
        follow(
            url,
            origin,
            |url| self.server(url),
            |server, url| request(server, url, traffic, largest),
        )
    }

    fn server(&self, url: &Url) -> Result<Arc<Server>, Failure> {
        let name = url.origin();
        let known = {
            let mut servers = locked(&self.servers);
            servers.retain(|known| {
                known.since.elapsed() < SERVER_LIFETIME
                    && !matches!(known.server.get(), Some(Err(_)))
            });
            let found = servers.extract_if(.., |known| known.name == name).next();
            let known = found.unwrap_or_else(|| {
                KnownServer {
                    name,
                    since: Instant::now(),
                    server: OnceLock::new(),
                }
                .into()
            });
            if servers.len() == MAX_SERVERS {
                servers.remove(0);
            }
            servers.push(known.clone());
            known
        };
        known
            .server
            .get_or_init(|| {
                Server::new(url, Proxies::from_environment().for_url(url)?).map(Arc::new)
            })
            .clone()
    }
}

impl Peer for Arc<Server> {
    fn addresses(&self) -> &[IpAddr] {
        &self.addresses
    }
}

fn follow<P: Peer>(
    url: &Url,
    mut origin: Origin,
    look_up: impl Fn(&Url) -> Result<P, Failure>,
    mut request: impl FnMut(&P, &Url) -> Result<Answer, Failure>,
) -> Result<(Vec<u8>, Author), Failure> {
    let mut url = url.clone();
    for _ in 0..=MAX_REDIRECTS {
        let peer = look_up(&url)?;
        // From here on it is this host that asks, through its redirect or through the world it serves.
        origin = policy::check_host(url.host_str().unwrap_or_default(), peer.addresses(), origin)?;
        match request(&peer, &url)? {
            Answer::Body(bytes) => return Ok((bytes, Author { base: url, origin })),
            Answer::Redirect(target) => {
                let target = address::join(&url, &target)
                    .filter(|target| matches!(target.scheme(), "http" | "https"));
                let mut target =
                    target.ok_or(Failure::Denied("a redirect may lead only to http or https"))?;
                // A target with no fragment inherits that of the address before it (RFC 9110, 10.2.2).
                if target.fragment().is_none() {
                    target.set_fragment(url.fragment());
                }
                url = target;
            }
        }
    }
    Err(Failure::Other(format!(
        "more than {MAX_REDIRECTS} redirects"
    )))
}

fn request(
    server: &Server,
    url: &Url,
    traffic: &Traffic,
    largest: usize,
) -> Result<Answer, Failure> {
    let (head, body) = server.get(url)?.into_parts();
    if head.status.is_success() {
        return download(body, traffic, largest).map(Answer::Body);
    }
    // A connection can be used again only once its answer has been read to the end.
    if body.content_length().is_some_and(|length| length < CHUNK) {
        _ = std::io::copy(&mut body.into_reader().take(CHUNK), &mut std::io::sink());
    }
    match head
        .headers
        .get("location")
        .filter(|_| head.status.is_redirection())
    {
        Some(target) => Ok(Answer::Redirect(
            String::from_utf8_lossy(target.as_bytes()).into_owned(),
        )),
        None => Err(Failure::Other(format!(
            "the server answers {}",
            head.status
        ))),
    }
}

fn download(body: ureq::Body, traffic: &Traffic, largest: usize) -> Result<Vec<u8>, Failure> {
    traffic
        .expected
        .fetch_add(body.content_length().unwrap_or(0), Ordering::Relaxed);
    let mut reader = body.into_reader();
    let mut bytes = Vec::new();
    while !traffic.is_cancelled.load(Ordering::Relaxed) {
        match reader
            .by_ref()
            .take(CHUNK)
            .read_to_end(&mut bytes)
            .map_err(|error| Failure::Other(error.to_string()))?
        {
            0 => return Ok(bytes),
            _ if bytes.len() > largest => return Err(Unreadable::TooLarge(largest).into()),
            count => traffic.received.fetch_add(count as u64, Ordering::Relaxed),
        };
    }
    Err(Failure::Other("cancelled".into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Peer for Vec<IpAddr> {
        fn addresses(&self) -> &[IpAddr] {
            self
        }
    }

    /// Stands in for DNS and for the servers: `/to/URL` redirects. Gives the result and the hosts that were asked.
    fn visit(url: &str, origin: Origin) -> (Result<Origin, Failure>, Vec<String>) {
        let look_up = |url: &Url| {
            let addresses: &[&str] = match url.host_str().unwrap() {
                "public.test" => &["203.0.113.7"],
                "both.test" => &["203.0.113.7", "127.0.0.1"],
                "home.test" => &["192.168.0.2"],
                // Only a proxy knows the rest.
                _ => &[],
            };
            Ok(addresses
                .iter()
                .map(|address| address.parse().unwrap())
                .collect::<Vec<IpAddr>>())
        };
        let mut asked = Vec::new();
        let result = follow(&Url::parse(url).unwrap(), origin, look_up, |_, url| {
            asked.push(url.host_str().unwrap().to_owned());
            Ok(url
                .path()
                .strip_prefix("/to/")
                .map_or(Answer::Body(Vec::new()), |to| Answer::Redirect(to.into())))
        });
        (result.map(|(_, author)| author.origin), asked)
    }

    #[test]
    fn a_public_world_reaches_no_private_host() {
        for url in ["http://home.test/", "http://both.test/"] {
            assert!(
                matches!(visit(url, Origin::Public), (Err(Failure::Denied(_)), asked) if asked.is_empty())
            );
        }
        assert_eq!(
            visit("http://public.test/", Origin::Public).0,
            Ok(Origin::Public)
        );
        assert_eq!(
            visit("http://home.test/", Origin::Private).0,
            Ok(Origin::Private)
        );
    }

    #[test]
    fn a_host_that_only_a_proxy_knows_is_judged_by_its_name() {
        for url in [
            "http://wiki/",
            "http://wiki./",
            "http://printer.local/",
            "http://db.Office.internal./",
        ] {
            assert!(
                matches!(visit(url, Origin::Public), (Err(Failure::Denied(_)), asked) if asked.is_empty()),
                "{url}"
            );
            assert_eq!(visit(url, Origin::User).0, Ok(Origin::Private));
        }
        for origin in [Origin::Public, Origin::User] {
            assert_eq!(
                visit("http://elsewhere.test/", origin).0,
                Ok(Origin::Public)
            );
        }
    }

    #[test]
    fn a_public_host_cannot_redirect_inwards_even_for_the_user() {
        for target in ["http://home.test/", "file:///scene.x3d"] {
            let (result, asked) = visit(&format!("http://public.test/to/{target}"), Origin::User);
            assert!(matches!(result, Err(Failure::Denied(_))));
            assert_eq!(asked, ["public.test"]);
        }
        assert_eq!(
            visit("http://home.test/to/http://public.test/", Origin::User).0,
            Ok(Origin::Public)
        );
    }
}
