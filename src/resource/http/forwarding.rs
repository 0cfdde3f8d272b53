//! Plain HTTP through a proxy, which wants the whole URL in the request line (RFC 9112, 3.2.2).
//!
//! ureq can only tunnel, and proxies in offices refuse a tunnel to port 80. So the proxy is asked for the path
//! `/http://host/file`, and the first slash is taken out on the way.

use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};
use url::{Position, Url};

const METHOD: &[u8] = b"GET ";

/// A connector that corrects the request line. It goes last in a chain of connectors.
#[derive(Debug)]
pub struct Forwarding;

/// A connection that takes the first slash out of each request's target.
#[derive(Debug)]
pub struct ForwardingTransport<T>(T);

/// Gives the URL to request from an agent that has the [`Forwarding`] connector.
pub fn forwarded(proxy: &Url, target: &str) -> String {
    format!(
        "{}://{}/{target}",
        proxy.scheme(),
        &proxy[Position::BeforeHost..Position::AfterPort]
    )
}

impl<T: Transport> Connector<T> for Forwarding {
    type Out = ForwardingTransport<T>;

    fn connect(
        &self,
        _: &ConnectionDetails,
        chained: Option<T>,
    ) -> Result<Option<Self::Out>, ureq::Error> {
        Ok(chained.map(ForwardingTransport))
    }
}

impl<T: Transport> Transport for ForwardingTransport<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    /// No request has a body, so only a request line can begin with the method.
    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        let output = &mut self.0.buffers().output()[..amount];
        if !output
            .strip_prefix(METHOD)
            .is_some_and(|target| target.starts_with(b"/"))
        {
            return self.0.transmit_output(amount, timeout);
        }
        output.copy_within(METHOD.len() + 1.., METHOD.len());
        self.0.transmit_output(amount - 1, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.0.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}
