//! Prints the Classic encoding, and VRML97.

use crate::field::{FieldType, Value};
use crate::format::outline::{
    Content, Declaration, Element, Field, File, Head, Item, Writer, legal,
};
use crate::format::x3d::lines::Lines;
use crate::scene::{Access, Encoding};

/// The writer of the Classic encoding.
pub struct ClassicWriter;

impl Writer for ClassicWriter {
    fn encoding(&self) -> Encoding {
        Encoding::Classic
    }

    fn print(&self, file: File) -> String {
        print(&file, Dialect::X3d)
    }
}

/// Which standard's header, keywords and field types are printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    X3d,
    Vrml97,
}

pub fn print(file: &File, dialect: Dialect) -> String {
    let mut out = Lines::default();
    let printer = Printer { dialect };
    file.head
        .iter()
        .for_each(|head| printer.head(&mut out, head));
    printer.items(&mut out, &file.items);
    out.text + "\n"
}

/// The printer of statements in one dialect.
struct Printer {
    dialect: Dialect,
}

impl Printer {
    fn head(&self, out: &mut Lines, head: &Head) {
        let quoted = |text: &str| Value::String(text.into());
        if self.dialect == Dialect::Vrml97 {
            out.line("#VRML V2.0 utf8");
            return head
                .meta
                .iter()
                .for_each(|(name, content)| comment(out, &format!("{name}: {content}")));
        }
        out.line(&format!(
            "#X3D V{} utf8\nPROFILE {}",
            head.version, head.profile
        ));
        head.components
            .iter()
            .for_each(|(name, level)| out.line(&format!("COMPONENT {name}:{level}")));
        head.length_unit
            .inspect(|unit| out.line(&format!("UNIT length unit {unit}")));
        head.meta.iter().for_each(|(name, content)| {
            out.line(&format!("META {} {}", quoted(name), quoted(content)))
        });
        out.line("");
    }

    fn items(&self, out: &mut Lines, items: &[Item]) {
        items.iter().for_each(|item| self.item(out, item, ""));
    }

    fn item(&self, out: &mut Lines, item: &Item, lead: &str) {
        let alias = |name: &str, other: &str| {
            if name == other {
                String::new()
            } else {
                format!(" AS {other}")
            }
        };
        match item {
            Item::Node(element) => self.node(out, element, lead),
            Item::Use(element) => out.line(&format!(
                "{lead}USE {}",
                element.name.as_deref().unwrap_or_default()
            )),
            Item::Prototype(declaration) => self.prototype(out, declaration),
            Item::Route([from, output, to, input]) => {
                out.line(&format!("ROUTE {from}.{output} TO {to}.{input}"))
            }
            Item::Import {
                inline,
                exported,
                local,
            } => {
                let exported = legal(exported);
                out.line(&format!(
                    "IMPORT {inline}.{exported}{}",
                    alias(&exported, local)
                ));
            }
            Item::Export { local, exported } => {
                out.line(&format!("EXPORT {local}{}", alias(local, exported)))
            }
            Item::Comment(text) => comment(out, text),
        }
    }

    fn node(&self, out: &mut Lines, element: &Element, lead: &str) {
        let name = element
            .name
            .as_ref()
            .map(|name| format!("DEF {name} "))
            .unwrap_or_default();
        out.line(&format!("{lead}{name}{} {{", element.type_name));
        if element.fields.is_empty() {
            return out.text += " }";
        }
        let (nodes, values): (Vec<_>, Vec<_>) = element.fields.iter().partition(|field| {
            field.access.is_some() || matches!(field.content, Content::Nodes(_))
        });
        out.indented(|out| {
            values
                .into_iter()
                .chain(nodes)
                .for_each(|field| self.field(out, field))
        });
        out.line("}");
    }

    fn prototype(&self, out: &mut Lines, declaration: &Declaration) {
        let Declaration {
            name,
            fields,
            body,
            urls,
            ..
        } = declaration;
        out.line(&format!(
            "{}PROTO {name} [",
            if urls.is_some() { "EXTERN" } else { "" }
        ));
        out.indented(|out| fields.iter().for_each(|field| self.field(out, field)));
        match urls {
            Some(urls) => out.line(&format!("] {urls}")),
            None => {
                out.line("] {");
                out.indented(|out| self.items(out, body));
                out.line("}");
            }
        }
    }

    fn field(&self, out: &mut Lines, field: &Field) {
        let kind = if self.dialect == Dialect::Vrml97 {
            vrml97_type(field.kind)
        } else {
            field.kind
        };
        let declaration = field
            .access
            .map(|access| format!("{} {kind} ", self.keyword(access)))
            .unwrap_or_default();
        let lead = format!("{declaration}{} ", field.name);
        let mut links = field.links.iter();
        match &field.content {
            Content::Absent => {
                out.line(&links.next().map_or(lead.trim_end().to_owned(), |outer| {
                    format!("{lead}IS {outer}")
                }))
            }
            Content::Value(value @ (Value::String(_) | Value::Strings(_))) => {
                out.line(&format!("{lead}{value}"))
            }
            Content::Value(value) => {
                out.line(&lead);
                out.text += if kind.is_list() { "[" } else { "" };
                out.numbers(&value.to_string());
                out.text += if kind.is_list() { "]" } else { "" };
            }
            Content::Nodes(items) if kind == FieldType::SFNode => {
                let (comments, nodes): (Vec<_>, Vec<_>) = items
                    .iter()
                    .partition(|item| matches!(item, Item::Comment(_)));
                comments
                    .into_iter()
                    .for_each(|item| self.item(out, item, ""));
                match nodes.first() {
                    Some(node) => self.item(out, node, &lead),
                    None => out.line(&format!("{lead}NULL")),
                }
            }
            Content::Nodes(items) if items.is_empty() => out.line(&format!("{lead}[]")),
            Content::Nodes(items) => {
                out.line(&format!("{lead}["));
                out.indented(|out| self.items(out, items));
                out.line("]");
            }
        }
        links.for_each(|outer| out.line(&format!("{} IS {outer}", field.name)));
    }

    fn keyword(&self, access: Access) -> &'static str {
        match access {
            _ if self.dialect == Dialect::X3d => access.name(),
            Access::Init => "field",
            Access::In => "eventIn",
            Access::Out => "eventOut",
            Access::InOut => "exposedField",
        }
    }
}

fn comment(out: &mut Lines, text: &str) {
    text.split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .for_each(|line| out.line(&format!("# {line}")));
}

/// Gives the nearest field type that VRML97 has.
fn vrml97_type(kind: FieldType) -> FieldType {
    match kind {
        FieldType::SFDouble => FieldType::SFTime,
        FieldType::MFDouble => FieldType::MFTime,
        FieldType::SFVec2d => FieldType::SFVec2f,
        FieldType::MFVec2d => FieldType::MFVec2f,
        FieldType::SFVec3d => FieldType::SFVec3f,
        FieldType::MFVec3d => FieldType::MFVec3f,
        other => other,
    }
}
