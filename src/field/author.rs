//! Who has written a string, which decides what the string may reach if it is used as a URL or a script.

use url::Url;

/// The document that a text was written in, as far as loading cares.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Author {
    /// The base of relative URLs.
    pub base: Url,
    pub origin: Origin,
}

/// Where a document comes from, which decides its rights. The variants run from the least trusted
/// to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    /// A server on the internet.
    Public,
    /// A server on this machine or its private network.
    Private,
    /// A file on this machine.
    Local,
    /// The user, or the program that embeds the browser.
    User,
}
