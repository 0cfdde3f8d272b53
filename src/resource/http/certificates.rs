//! The authorities that HTTPS trusts: the system's, and those in `SSL_CERT_FILE` and `SSL_CERT_DIR`.

use std::sync::{Arc, LazyLock};

use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

/// Linux and the BSDs keep the system's authorities in these folders.
const SYSTEM_FOLDERS: [&str; 2] = ["/etc/ssl/certs", "/etc/pki/tls/certs"];

/// Reading the authorities takes milliseconds, so it waits for the first secure connection.
pub static TLS: LazyLock<TlsConfig> = LazyLock::new(|| {
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds in seconds with no other tools"
    )]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    TlsConfig::builder()
        .unversioned_rustls_crypto_provider(crypto)
        .root_certs(authorities())
        .build()
});

fn authorities() -> RootCerts {
    let has_named = ["SSL_CERT_FILE", "SSL_CERT_DIR"]
        .iter()
        .any(|name| std::env::var_os(name).is_some());
    if cfg!(any(windows, target_os = "macos")) && !has_named {
        return RootCerts::PlatformVerifier;
    }
    // With either variable set, `load_native_certs` gives only what they name.
    let (named, mut system) = if has_named {
        let in_folder = |folder: &&str| load_certs_from_paths(None, Some(folder.as_ref())).certs;
        (
            load_native_certs().certs,
            SYSTEM_FOLDERS.iter().flat_map(in_folder).collect(),
        )
    } else {
        (Vec::new(), load_native_certs().certs)
    };
    if system.is_empty() {
        system = webpki_root_certs::TLS_SERVER_ROOT_CERTS.to_vec();
    }
    named
        .iter()
        .chain(&system)
        .map(|certificate| Certificate::from_der(certificate).to_owned())
        .into()
}
