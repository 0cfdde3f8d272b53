//! What is asked for, and by whom. Nothing can be fetched but through these types, and both always hold an author.

use std::ops::RangeBounds;
use std::sync::Arc;

use url::Url;

use super::address;
use crate::field::{Author, Origin, SharedStr};
use crate::scene::Document;

/// A list of addresses as they were written, of which the first that works is wanted.
#[derive(Clone, Debug)]
pub struct Reference {
    addresses: Vec<Written>,
    /// The files around the node that asks serve as further bases (VRML97 4.5.3).
    further_bases: Vec<Url>,
    is_refresh: bool,
}

/// One address of a list.
#[derive(Clone, Debug)]
pub struct Written {
    text: SharedStr,
    author: Arc<Author>,
}

/// One absolute URL, with the author whose rights it is fetched by.
#[derive(Clone, Debug)]
pub struct Request {
    url: Url,
    author: Arc<Author>,
    is_refresh: bool,
}

impl Reference {
    /// Each address has the base and the rights of its own author.
    ///
    /// `around` are the files around the node that asks. The least trusted of them answers for an address that has no author.
    pub fn new(urls: &[SharedStr], around: &[Arc<Document>]) -> Self {
        let stand_in = Document::least_trusted(around);
        let written = |text: &SharedStr| {
            Some(Written {
                text: text.clone(),
                author: text.author().or(stand_in)?.clone(),
            })
        };
        Self {
            addresses: urls
                .iter()
                .filter(|text| !text.trim().is_empty())
                .filter_map(written)
                .collect(),
            further_bases: around
                .iter()
                .map(|document| document.url().clone())
                .collect(),
            is_refresh: false,
        }
    }

    pub fn by_user(urls: &[Url]) -> Self {
        let by_user = |url: &Url| {
            let author = Author {
                base: url.clone(),
                origin: Origin::User,
            };
            Written::absolute(url, author.into())
        };
        Self {
            addresses: urls.iter().map(by_user).collect(),
            further_bases: Vec::new(),
            is_refresh: false,
        }
    }

    pub fn to(url: &Url, author: Arc<Author>) -> Self {
        Self {
            addresses: vec![Written::absolute(url, author)],
            further_bases: Vec::new(),
            is_refresh: false,
        }
    }

    pub fn has_same_addresses(&self, other: &Self) -> bool {
        let theirs = other.addresses.iter().map(Written::text);
        self.addresses.iter().map(Written::text).eq(theirs)
    }

    /// A refresh reads the file again even if it is known.
    pub fn refreshing(self, is_refresh: bool) -> Self {
        Self { is_refresh, ..self }
    }

    pub fn is_refresh(&self) -> bool {
        self.is_refresh
    }

    pub fn addresses(&self) -> &[Written] {
        &self.addresses
    }

    /// Gives the same reference with only some of its addresses.
    pub fn part(&self, range: impl RangeBounds<usize>) -> Self {
        let kept = self
            .addresses
            .iter()
            .enumerate()
            .filter(|(position, _)| range.contains(position));
        let addresses = kept.map(|(_, written)| written.clone()).collect();
        Self {
            addresses,
            further_bases: self.further_bases.clone(),
            is_refresh: self.is_refresh,
        }
    }

    /// Gives what one of its addresses may mean, the likeliest first. No base adds to the author's rights.
    pub fn requests(&self, written: &Written) -> Vec<Request> {
        let mut requests: Vec<Request> = Vec::new();
        // A password is among the rights of the files that were fetched with it.
        let knows_password = |base: &Url| base.password() == written.author.base.password();
        let join = |base: &Url| {
            if knows_password(base) {
                address::join(base, &written.text)
            } else {
                address::join(&address::without_password(base), &written.text)
            }
        };
        for url in self.bases(written).filter_map(join) {
            if requests.iter().all(|known| known.url != url) {
                requests.push(Request {
                    url,
                    author: written.author.clone(),
                    is_refresh: self.is_refresh,
                });
            }
        }
        requests
    }

    /// Gives the first address, for messages.
    pub fn label(&self) -> String {
        let first = self
            .addresses
            .first()
            .and_then(|written| self.requests(written).into_iter().next());
        first.map_or_else(String::new, |request| address::display(&request.url))
    }

    pub(super) fn bases<'a>(&'a self, written: &'a Written) -> impl Iterator<Item = &'a Url> {
        let own = &written.author.base;
        [own]
            .into_iter()
            .chain(self.further_bases.iter().filter(move |&base| base != own))
    }
}

impl Written {
    pub fn text(&self) -> &SharedStr {
        &self.text
    }

    fn absolute(url: &Url, author: Arc<Author>) -> Self {
        Self {
            text: url.as_str().into(),
            author,
        }
    }
}

impl Request {
    pub fn url(&self) -> &Url {
        &self.url
    }

    pub fn author(&self) -> &Arc<Author> {
        &self.author
    }

    /// Gives the absolute URL as a field's value, which keeps the author.
    pub fn to_value(&self) -> SharedStr {
        SharedStr::from(address::without_password(&self.url).as_str()).attributed_to(&self.author)
    }

    pub(super) fn is_refresh(&self) -> bool {
        self.is_refresh
    }

    /// Gives the same author's request for another place.
    pub(super) fn moved_to(&self, url: Url) -> Self {
        Self {
            url,
            ..self.clone()
        }
    }
}
