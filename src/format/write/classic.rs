//! Prints the Classic encoding, and VRML97.

use super::tree::{Content, Declaration, Element, Field, Head};
use super::{File, Item, Page, vrml97};
use crate::field::{FieldType, Value};
use crate::scene::Access;

pub fn print(file: &File, is_vrml: bool) -> String {
    let mut page = Page::default();
    let printer = Printer { is_vrml };
    file.head
        .iter()
        .for_each(|head| printer.head(&mut page, head));
    printer.items(&mut page, &file.items);
    page.text + "\n"
}

struct Printer {
    is_vrml: bool,
}

impl Printer {
    fn head(&self, page: &mut Page, head: &Head) {
        let quoted = |text: &str| Value::String(text.into());
        if self.is_vrml {
            page.line("#VRML V2.0 utf8");
            return head
                .meta
                .iter()
                .for_each(|(name, content)| comment(page, &format!("{name}: {content}")));
        }
        page.line(&format!(
            "#X3D V{} utf8\nPROFILE {}",
            head.version, head.profile
        ));
        head.components
            .iter()
            .for_each(|(name, level)| page.line(&format!("COMPONENT {name}:{level}")));
        head.length_unit
            .inspect(|unit| page.line(&format!("UNIT length unit {unit}")));
        head.meta.iter().for_each(|(name, content)| {
            page.line(&format!("META {} {}", quoted(name), quoted(content)))
        });
        page.line("");
    }

    fn items(&self, page: &mut Page, items: &[Item]) {
        items.iter().for_each(|item| self.item(page, item, ""));
    }

    fn item(&self, page: &mut Page, item: &Item, lead: &str) {
        let alias = |name: &str, other: &str| {
            if name == other {
                String::new()
            } else {
                format!(" AS {other}")
            }
        };
        match item {
            Item::Node(element) => self.node(page, element, lead),
            Item::Use(element) => page.line(&format!(
                "{lead}USE {}",
                element.name.as_deref().unwrap_or_default()
            )),
            Item::Prototype(declaration) => self.prototype(page, declaration),
            Item::Route([from, output, to, input]) => {
                page.line(&format!("ROUTE {from}.{output} TO {to}.{input}"))
            }
            Item::Import {
                inline,
                exported,
                local,
            } => {
                let exported = super::names::legal(exported);
                page.line(&format!(
                    "IMPORT {inline}.{exported}{}",
                    alias(&exported, local)
                ));
            }
            Item::Export { local, exported } => {
                page.line(&format!("EXPORT {local}{}", alias(local, exported)))
            }
            Item::Comment(text) => comment(page, text),
        }
    }

    fn node(&self, page: &mut Page, element: &Element, lead: &str) {
        let name = element
            .name
            .as_ref()
            .map(|name| format!("DEF {name} "))
            .unwrap_or_default();
        page.line(&format!("{lead}{name}{} {{", element.type_name));
        if element.fields.is_empty() {
            return page.text += " }";
        }
        let (nodes, values): (Vec<_>, Vec<_>) = element.fields.iter().partition(|field| {
            field.access.is_some() || matches!(field.content, Content::Nodes(_))
        });
        page.indented(|page| {
            values
                .into_iter()
                .chain(nodes)
                .for_each(|field| self.field(page, field))
        });
        page.line("}");
    }

    fn prototype(
        &self,
        page: &mut Page,
        Declaration {
            name,
            fields,
            body,
            urls,
            ..
        }: &Declaration,
    ) {
        page.line(&format!(
            "{}PROTO {name} [",
            if urls.is_some() { "EXTERN" } else { "" }
        ));
        page.indented(|page| fields.iter().for_each(|field| self.field(page, field)));
        match urls {
            Some(urls) => page.line(&format!("] {urls}")),
            None => {
                page.line("] {");
                page.indented(|page| self.items(page, body));
                page.line("}");
            }
        }
    }

    fn field(&self, page: &mut Page, field: &Field) {
        let kind = if self.is_vrml {
            vrml97::field_type(field.kind)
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
                page.line(&links.next().map_or(lead.trim_end().to_owned(), |outer| {
                    format!("{lead}IS {outer}")
                }))
            }
            Content::Value(value @ (Value::String(_) | Value::Strings(_))) => {
                page.line(&format!("{lead}{value}"))
            }
            Content::Value(value) => {
                page.line(&lead);
                page.text += if kind.is_list() { "[" } else { "" };
                page.numbers(&value.to_string());
                page.text += if kind.is_list() { "]" } else { "" };
            }
            Content::Nodes(items) if kind == FieldType::SFNode => {
                let (comments, nodes): (Vec<_>, Vec<_>) = items
                    .iter()
                    .partition(|item| matches!(item, Item::Comment(_)));
                comments
                    .into_iter()
                    .for_each(|item| self.item(page, item, ""));
                match nodes.first() {
                    Some(node) => self.item(page, node, &lead),
                    None => page.line(&format!("{lead}NULL")),
                }
            }
            Content::Nodes(items) if items.is_empty() => page.line(&format!("{lead}[]")),
            Content::Nodes(items) => {
                page.line(&format!("{lead}["));
                page.indented(|page| self.items(page, items));
                page.line("]");
            }
        }
        links.for_each(|outer| page.line(&format!("{} IS {outer}", field.name)));
    }

    fn keyword(&self, access: Access) -> &'static str {
        match access {
            _ if !self.is_vrml => access.name(),
            Access::Init => "field",
            Access::In => "eventIn",
            Access::Out => "eventOut",
            Access::InOut => "exposedField",
        }
    }
}

fn comment(page: &mut Page, text: &str) {
    text.split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .for_each(|line| page.line(&format!("# {line}")));
}
