//! Copy-on-write storage, one pointer wide, that allocates nothing while empty.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::Author;

/// The items of an MF value, shared between its copies until one is edited.
#[derive(Clone, Debug)]
pub struct Array<T>(Option<Arc<Vec<T>>>);

/// A string that takes its author along through every IS, route and copy. Only the text counts in comparisons.
#[derive(Clone, Debug, Default)]
pub struct SharedStr(Option<Arc<Text>>);

/// The shared content of a [`SharedStr`].
#[derive(Clone, Debug, Default)]
struct Text {
    text: Box<str>,
    author: Option<Arc<Author>>,
}

impl<T: Clone> Array<T> {
    /// Gives the items for editing, and copies them first if they are shared.
    pub fn edit(&mut self) -> &mut Vec<T> {
        Arc::make_mut(self.0.get_or_insert_default())
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Deref for Array<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }
}

impl<T: PartialEq> PartialEq for Array<T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq::<[T]>(&**self, &**other) || **self == **other
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self((!items.is_empty()).then(|| Arc::new(items)))
    }
}

impl<T> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl SharedStr {
    /// The string's author. A name, a built-in default, and text that a node has made have none.
    pub fn author(&self) -> Option<&Arc<Author>> {
        self.0.as_ref()?.author.as_ref()
    }

    /// Sets the author. A string that has one keeps it, so that no rights can be gained by passing
    /// a string on.
    pub fn attributed_to(mut self, author: &Arc<Author>) -> Self {
        if self.author().is_none() {
            Arc::make_mut(self.0.get_or_insert_default()).author = Some(author.clone());
        }
        self
    }

    /// Makes another string by the same author, such as a part of this one.
    pub fn with_text(&self, text: &str) -> Self {
        self.author()
            .into_iter()
            .fold(text.into(), Self::attributed_to)
    }
}

impl PartialEq for SharedStr {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq::<str>(&**self, &**other) || **self == **other
    }
}

impl Eq for SharedStr {}

impl Deref for SharedStr {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.as_deref().map_or("", |shared| &shared.text)
    }
}

impl From<String> for SharedStr {
    fn from(text: String) -> Self {
        Self((!text.is_empty()).then(|| {
            Arc::new(Text {
                text: text.into(),
                author: None,
            })
        }))
    }
}

impl From<&str> for SharedStr {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl std::hash::Hash for SharedStr {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl std::borrow::Borrow<str> for SharedStr {
    fn borrow(&self) -> &str {
        self
    }
}

impl fmt::Display for SharedStr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self)
    }
}
