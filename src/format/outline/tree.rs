//! A scene as the statements of a file.

use crate::field::{FieldType, SharedStr, Value};
use crate::scene::{Access, Markup, Version};

/// The whole of an output.
pub struct File {
    /// A fragment has no head.
    pub head: Option<Head>,
    pub items: Vec<Item>,
}

/// The statements that stand before a scene.
pub struct Head {
    pub version: Version,
    pub profile: String,
    pub components: Vec<(String, u32)>,
    /// The unit is in metres, and is `None` if it is 1.
    pub length_unit: Option<f64>,
    pub meta: Vec<(String, String)>,
}

/// One statement of a scope, or one entry of a field that holds nodes.
pub enum Item {
    Node(Box<Element>),
    /// Of the element, only the type and the name count.
    Use(Box<Element>),
    Prototype(Box<Declaration>),
    /// The names are those of the source's node and field, and then the destination's.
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

/// A node with the fields that are written for it.
#[derive(Default)]
pub struct Element {
    pub type_name: SharedStr,
    pub is_instance: bool,
    /// XML need not name this `containerField`. It is empty if XML always must name one.
    pub container: &'static str,
    pub name: Option<SharedStr>,
    pub markup: Markup,
    pub fields: Vec<Field>,
}

/// A PROTO or an EXTERNPROTO.
pub struct Declaration {
    pub name: SharedStr,
    pub markup: Markup,
    pub fields: Vec<Field>,
    pub body: Vec<Item>,
    /// Only an EXTERNPROTO has URLs.
    pub urls: Option<Value>,
}

/// A field of a node or of a prototype's interface.
pub struct Field {
    pub name: SharedStr,
    pub kind: FieldType,
    /// Only a field that is declared here has its access type written.
    pub access: Option<Access>,
    pub content: Content,
    /// The field IS these fields of the prototype.
    pub links: Vec<SharedStr>,
    pub markup: Markup,
}

/// The value that is written for a field.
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

    /// Gives each IS as an inner field and an outer one.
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
