//! The way to one server, and the connections that are kept open to it.

use std::io::ErrorKind;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use base64::Engine;
use percent_encoding::percent_decode_str;
use ureq::config::Config;
use ureq::http::{Response, Uri, header};
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{Connector, DefaultConnector, NextTimeout};
use ureq::{Agent, Body};
use url::{Position, Url};

use super::certificates::TLS;
use super::forwarding::{Forwarding, forwarded};
use crate::resource::workers::MAX_THREADS;
use crate::resource::{Failure, address, hosts};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(20);
const BODY_TIMEOUT: Duration = Duration::from_secs(600);

/// One scheme, host and port.
pub struct Server {
    /// The access policy judges these addresses. Behind a proxy there may be none.
    pub addresses: Vec<IpAddr>,
    proxy: Option<Url>,
    agent: Agent,
}

/// A resolver that gives the addresses that the policy has seen, so that a second lookup cannot lead elsewhere.
#[derive(Debug)]
struct Pinned(Vec<SocketAddr>);

impl Server {
    /// Looks the host up, and connects to nothing yet.
    pub fn new(url: &Url, proxy: Option<Url>) -> Result<Self, Failure> {
        let addresses = hosts::look_up(url.host_str().unwrap_or_default());
        let mut config = Agent::config_builder()
            .user_agent(concat!("Vantage/", env!("CARGO_PKG_VERSION")))
            .proxy(None)
            .max_redirects(0)
            .max_idle_connections_per_host(MAX_THREADS)
            .http_status_as_error(false)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_recv_response(Some(ANSWER_TIMEOUT))
            .timeout_recv_body(Some(BODY_TIMEOUT));
        if proxy.iter().chain([url]).any(|url| url.scheme() == "https") {
            config = config.tls_config(TLS.clone());
        }
        let connector = DefaultConnector::default();
        let agent = match &proxy {
            None if addresses.is_empty() => return Err(Failure::UnknownHost),
            None => {
                let port = url.port_or_known_default().unwrap_or_default();
                let pinned = Pinned(
                    addresses
                        .iter()
                        .map(|&address| SocketAddr::new(address, port))
                        .collect(),
                );
                Agent::with_parts(config.build(), connector, pinned)
            }
            Some(proxy) if url.scheme() == "https" => {
                let tunnel = ureq::Proxy::new(proxy.as_str())
                    .map_err(|error| Failure::Other(error.to_string()))?;
                config.proxy(Some(tunnel)).build().new_agent()
            }
            Some(_) => Agent::with_parts(
                config.build(),
                connector.chain(Forwarding),
                DefaultResolver::default(),
            ),
        };
        Ok(Self {
            addresses,
            proxy,
            agent,
        })
    }

    pub fn get(&self, url: &Url) -> Result<Response<Body>, Failure> {
        let result = match self.call(url) {
            // A server may close a kept connection just as it is used again, and a GET may be repeated (RFC 9112, 9.3.1).
            Err(ureq::Error::Io(error)) if is_disconnection(error.kind()) => self.call(url),
            result => result,
        };
        result.map_err(|error| self.explain(&error))
    }

    fn call(&self, url: &Url) -> Result<Response<Body>, ureq::Error> {
        let target = format!(
            "{}://{}",
            url.scheme(),
            &url[Position::BeforeHost..Position::AfterQuery]
        );
        let request = match self.proxy.as_ref().filter(|_| url.scheme() == "http") {
            None => self.agent.get(target),
            Some(proxy) => {
                let host = &url[Position::BeforeHost..Position::AfterPort];
                let request = self
                    .agent
                    .get(forwarded(proxy, &target))
                    .header(header::HOST, host);
                credentials(proxy)
                    .into_iter()
                    .fold(request, |request, value| {
                        request.header(header::PROXY_AUTHORIZATION, value)
                    })
            }
        };
        credentials(url)
            .into_iter()
            .fold(request, |request, value| {
                request.header(header::AUTHORIZATION, value)
            })
            .call()
    }

    fn explain(&self, error: &ureq::Error) -> Failure {
        let mut cause = error.to_string();
        if cause.contains("UnknownIssuer") {
            cause =
                "the server's certificate is from an authority that neither this system nor SSL_CERT_FILE names".into();
        }
        let way = self
            .proxy
            .as_ref()
            .map(|proxy| format!(" (through the proxy {})", address::display(proxy)));
        Failure::Other(cause + &way.unwrap_or_default())
    }
}

/// Encodes the name and the password in a URL for HTTP's Basic scheme.
fn credentials(url: &Url) -> Option<String> {
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    let bytes: Vec<u8> = percent_decode_str(&pair).collect();
    (pair != ":").then(|| format!("Basic {}", base64::prelude::BASE64_STANDARD.encode(bytes)))
}

fn is_disconnection(kind: ErrorKind) -> bool {
    matches!(
        kind,
        ErrorKind::ConnectionReset
            | ErrorKind::ConnectionAborted
            | ErrorKind::BrokenPipe
            | ErrorKind::UnexpectedEof
    )
}

impl Resolver for Pinned {
    fn resolve(
        &self,
        _: &Uri,
        _: &Config,
        _: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        const MAX_ADDRESSES: usize = 8;
        let mut addresses = self.empty();
        self.0
            .iter()
            .take(MAX_ADDRESSES)
            .for_each(|&address| addresses.push(address));
        Ok(addresses)
    }
}
