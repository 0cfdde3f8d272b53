//! A web server on the loopback address, which also answers as a proxy for the hosts that it is asked for.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use crate::support::HEADER;

/// A running server, which records the requests that it gets.
pub struct Server {
    /// The server's URL, like `http://127.0.0.1:1234`.
    pub address: String,
    shared: Arc<Shared>,
}

/// The state that a server's threads share.
struct Shared {
    answer: Box<dyn Fn(&Request) -> Reply + Send + Sync>,
    /// The TLS settings of the connections themselves, or in a proxy of what comes through a
    /// tunnel.
    tls: Option<Arc<rustls::ServerConfig>>,
    requests: Mutex<Vec<Request>>,
    connections: AtomicUsize,
}

/// One HTTP request, as the server got it.
#[derive(Clone, Debug)]
pub struct Request {
    pub method: String,
    /// The path, or in a request to a proxy the URL.
    pub target: String,
    /// The position among the server's requests, counted from 1.
    pub number: usize,
    headers: Vec<String>,
}

/// What a test tells the server to answer.
pub enum Reply {
    /// A Classic file less its header. It is sent with gzip.
    Scene(String),
    Text(String),
    Redirect(String),
    Status(u16),
    /// The connection is closed with no answer.
    HangUp,
}

/// A certificate authority, and a server's certificate from it.
pub struct Authority {
    pub pem: String,
    pub tls: Arc<rustls::ServerConfig>,
}

impl Server {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        Self::listen("http", None, answer)
    }

    pub fn secure(
        authority: &Authority,
        answer: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        Self::listen("https", Some(authority.tls.clone()), answer)
    }

    /// Starts a proxy that is itself the secure server at the end of each tunnel.
    pub fn tunnelling(
        authority: &Authority,
        answer: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        Self::listen("http", Some(authority.tls.clone()), answer)
    }

    pub fn requests(&self) -> Vec<Request> {
        self.shared.requests.lock().unwrap().clone()
    }

    pub fn targets(&self) -> Vec<String> {
        self.requests()
            .into_iter()
            .map(|request| request.target)
            .collect()
    }

    pub fn connections(&self) -> usize {
        self.shared.connections.load(Ordering::Relaxed)
    }

    fn listen(
        scheme: &'static str,
        tls: Option<Arc<rustls::ServerConfig>>,
        answer: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let shared = Arc::new(Shared {
            answer: Box::new(answer),
            tls,
            requests: Mutex::default(),
            connections: 0.into(),
        });
        let server = Self {
            address: format!("{scheme}://{}", listener.local_addr().unwrap()),
            shared: shared.clone(),
        };
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                shared.connections.fetch_add(1, Ordering::Relaxed);
                let shared = shared.clone();
                std::thread::spawn(move || {
                    if scheme == "https" || shared.serve(&mut stream).is_some() {
                        shared.serve(&mut shared.secured(stream));
                    }
                });
            }
        });
        server
    }
}

impl Shared {
    /// Answers the requests of one connection. Returns `Some` if it has become a tunnel.
    fn serve(&self, stream: &mut (impl Read + Write)) -> Option<()> {
        loop {
            let lines = BufReader::new(&mut *stream).lines().map_while(Result::ok);
            let mut headers: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let line = (!headers.is_empty()).then(|| headers.remove(0))?;
            let [method, target] = [0, 1].map(|word| line.split(' ').nth(word).unwrap().to_owned());
            let mut requests = self.requests.lock().unwrap();
            let request = Request {
                method,
                target,
                number: requests.len() + 1,
                headers,
            };
            requests.push(request.clone());
            drop(requests);
            if request.method == "CONNECT" {
                return stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").ok();
            }
            let (status, body) = match (self.answer)(&request) {
                Reply::Scene(scene) => {
                    let mut encoder =
                        flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
                    write!(encoder, "{HEADER}{scene}").unwrap();
                    (
                        "200 OK\r\nContent-Encoding: gzip".into(),
                        encoder.finish().unwrap(),
                    )
                }
                Reply::Text(text) => ("200 OK".into(), text.into()),
                Reply::Redirect(target) => {
                    (format!("302 Found\r\nLocation: {target}"), b"Moved".into())
                }
                Reply::Status(status) => (format!("{status} No"), b"Sorry".into()),
                Reply::HangUp => return None,
            };
            let head = format!(
                "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n",
                body.len()
            );
            stream.write_all(&[head.as_bytes(), &body].concat()).ok()?;
        }
    }

    fn secured(&self, stream: TcpStream) -> impl Read + Write {
        rustls::StreamOwned::new(
            rustls::ServerConnection::new(self.tls.clone().unwrap()).unwrap(),
            stream,
        )
    }
}

impl Request {
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut pairs = self.headers.iter().filter_map(|line| line.split_once(": "));
        pairs
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, value)| value)
    }
}

impl Authority {
    pub fn for_host(host: &str) -> Self {
        let mut own = rcgen::CertificateParams::default();
        own.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
        own.distinguished_name
            .push(rcgen::DnType::CommonName, "Test authority");
        let issuer =
            rcgen::CertifiedIssuer::self_signed(own, rcgen::KeyPair::generate().unwrap()).unwrap();
        let key = rcgen::KeyPair::generate().unwrap();
        let certificate = rcgen::CertificateParams::new([host.to_owned()])
            .unwrap()
            .signed_by(&key, &issuer)
            .unwrap();
        let key = rustls::pki_types::PrivateKeyDer::Pkcs8(key.serialize_der().into());
        #[expect(deprecated, reason = "the product uses ring too")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let tls = rustls::ServerConfig::builder_with_provider(crypto)
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![certificate.der().clone()], key);
        Self {
            pem: issuer.pem(),
            tls: tls.unwrap().into(),
        }
    }
}
