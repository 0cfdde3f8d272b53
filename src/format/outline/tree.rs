//! A scene as the statements of a file.

use crate::field::{FieldType, SharedStr, Value};
use crate::scene::{Access, Markup, Version};

pub struct File {
    /// `None` for a fragment.
    pub head: Option<Head>,
    pub items: Vec<Item>,
}

pub struct Head {
    pub version: Version,
    pub profile: String,
    pub components: Vec<(String, u32)>,
    /// In metres, unless it is 1.
    pub length_unit: Option<f64>,
    pub meta: Vec<(String, String)>,
}

pub enum Item {
    Node(Box<Element>),
    /// Of the element, only the type and the name count.
    Use(Box<Element>),
    Prototype(Box<Declaration>),
    /// Node and field, from and to.
    Route([SharedStr; 4]),
    Import {
        inline: SharedStr,
        exported: SharedStr,
        local: SharedStr,
    },
    Export {
        local: SharedStr,
        exported: SharedStr,
    },
    Comment(String),
}

#[derive(Default)]
pub struct Element {
    pub type_name: SharedStr,
    pub is_instance: bool,
    /// The field that XML need not name; empty if it always must.
    pub container: &'static str,
    pub name: Option<SharedStr>,
    pub markup: Markup,
    pub fields: Vec<Field>,
}

pub struct Declaration {
    pub name: SharedStr,
    pub markup: Markup,
    pub fields: Vec<Field>,
    pub body: Vec<Item>,
    /// Of an EXTERNPROTO.
    pub urls: Option<Value>,
}

pub struct Field {
    pub name: SharedStr,
    pub kind: FieldType,
    /// Where the field is declared here.
    pub access: Option<Access>,
    pub content: Content,
    /// The fields of the prototype that it IS.
    pub links: Vec<SharedStr>,
    pub markup: Markup,
}

pub enum Content {
    Absent,
    Value(Value),
    Nodes(Vec<Item>),
}

impl Element {
    pub fn new(type_name: &str, fields: impl IntoIterator<Item = Field>) -> Self {
        Self {
            type_name: type_name.into(),
            fields: fields.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Each inner field with an outer one.
    pub fn links(&self) -> impl Iterator<Item = (&str, &str)> {
        self.fields
            .iter()
            .flat_map(|field| field.links.iter().map(|outer| (&*field.name, &**outer)))
    }
}

impl Field {
    pub fn value(name: &str, kind: FieldType, value: Value) -> Self {
        Self {
            name: name.into(),
            kind,
            access: None,
            content: Content::Value(value),
            links: Vec::new(),
            markup: Markup::new(),
        }
    }

    pub fn nodes(name: &str, kind: FieldType, items: Vec<Item>) -> Self {
        Self {
            content: Content::Nodes(items),
            ..Self::value(name, kind, kind.zero())
        }
    }
}

impl From<Element> for Item {
    fn from(element: Element) -> Self {
        Self::Node(Box::new(element))
    }
}
