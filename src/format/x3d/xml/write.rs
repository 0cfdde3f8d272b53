//! Prints the XML encoding.

use crate::diagnostic::abridged;
use crate::field::{SharedStr, Value};
use crate::format::outline::{Content, Declaration, Element, Field, File, Head, Item, Writer};
use crate::format::x3d::lines::Lines;
use crate::scene::{Encoding, Markup};

/// The writer of the XML encoding.
pub struct XmlWriter;

impl Writer for XmlWriter {
    fn encoding(&self) -> Encoding {
        Encoding::Xml
    }

    fn print(&self, file: File) -> String {
        print(&file)
    }

    fn loss_in(&self, field: &str, value: &Value) -> Option<String> {
        let mut characters = value.strings().iter().flat_map(|text| text.chars());
        characters
            .any(|character| allowed(character) != character)
            .then(|| {
                format!(
                    "XML cannot hold the control characters in `{}`",
                    abridged(field)
                )
            })
    }
}

fn print(file: &File) -> String {
    let mut out = Lines::default();
    match &file.head {
        Some(head) => {
            out.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
            open(
                &mut out,
                "X3D",
                &[
                    ("profile", &head.profile),
                    ("version", &head.version.to_string()),
                ],
            );
            enclose(&mut out, "X3D", |out| {
                print_head(out, head);
                open(out, "Scene", &[]);
                enclose(out, "Scene", |out| items(out, &file.items, None));
            });
        }
        None => items(&mut out, &file.items, None),
    }
    out.text + "\n"
}

fn print_head(out: &mut Lines, head: &Head) {
    open(out, "head", &[]);
    enclose(out, "head", |out| {
        head.components.iter().for_each(|(name, level)| {
            leaf(
                out,
                "component",
                &[("name", name), ("level", &level.to_string())],
            )
        });
        head.length_unit.inspect(|unit| {
            leaf(
                out,
                "unit",
                &[
                    ("category", "length"),
                    ("name", "unit"),
                    ("conversionFactor", &unit.to_string()),
                ],
            )
        });
        head.meta
            .iter()
            .for_each(|(name, content)| leaf(out, "meta", &[("name", name), ("content", content)]));
    });
}

fn items(out: &mut Lines, items: &[Item], container: Option<&str>) {
    for item in items {
        match item {
            Item::Node(element) => node(out, element, "DEF", container),
            Item::Use(element) => node(out, element, "USE", container),
            Item::Prototype(declaration) => prototype(out, declaration),
            Item::Route([a, b, c, d]) => leaf(
                out,
                "ROUTE",
                &[
                    ("fromNode", a),
                    ("fromField", b),
                    ("toNode", c),
                    ("toField", d),
                ],
            ),
            Item::Import {
                inline,
                exported,
                local,
            } => leaf(
                out,
                "IMPORT",
                &[
                    ("inlineDEF", inline),
                    ("importedDEF", exported),
                    ("AS", local),
                ],
            ),
            Item::Export { local, exported } => {
                leaf(out, "EXPORT", &[("localDEF", local), ("AS", exported)])
            }
            Item::Comment(text) => {
                let text: String = text
                    .replace("--", "- -")
                    .replace("--", "- -")
                    .chars()
                    .map(allowed)
                    .collect();
                out.line(&format!("<!-- {text} -->"));
            }
        }
    }
}

fn node(out: &mut Lines, element: &Element, verb: &str, container: Option<&str>) {
    let tag = if element.is_instance {
        "ProtoInstance"
    } else {
        &element.type_name
    };
    let known = [
        ("name", element.is_instance.then_some(&*element.type_name)),
        (verb, element.name.as_deref()),
        (
            "containerField",
            container.filter(|&field| field != element.container),
        ),
    ];
    let given = known
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)));
    open(out, tag, &Vec::from_iter(given));
    print_markup(out, &element.markup);
    let is_inner = |field: &Field| {
        field.access.is_some() || (element.is_instance && &*field.name != "metadata")
    };
    let mut source = None;
    for field in element.fields.iter().filter(|field| !is_inner(field)) {
        match &field.content {
            Content::Value(Value::Strings(urls))
                if tag == "Script" && urls.last().is_some_and(is_source) =>
            {
                source = urls.last();
                if urls.len() > 1 {
                    attribute(
                        out,
                        &field.name,
                        &Value::Strings(urls[..urls.len() - 1].to_vec().into()),
                    );
                }
            }
            Content::Value(value) => attribute(out, &field.name, value),
            _ => {}
        }
    }
    enclose(out, tag, |out| {
        if !element.is_instance && tag != "Script" {
            links(out, element);
        }
        for field in &element.fields {
            match &field.content {
                Content::Absent if field.access.is_none() => {}
                _ if is_inner(field) => inner_field(out, field),
                Content::Nodes(nodes) => items(out, nodes, Some(&field.name)),
                _ => {}
            }
        }
        if element.is_instance || tag == "Script" {
            links(out, element);
        }
        source.inspect(|source| out.line(&format!("<![CDATA[{source}]]>")));
    });
}

/// Whether a URL is a script that CDATA can hold exactly.
fn is_source(url: &SharedStr) -> bool {
    url.contains('\n')
        && !url.trim().is_empty()
        && !url.contains("]]>")
        && !url.ends_with(']')
        && url.chars().all(|c| c != '\r' && allowed(c) == c)
}

fn links(out: &mut Lines, element: &Element) {
    if element.links().next().is_some() {
        open(out, "IS", &[]);
        enclose(out, "IS", |out| {
            element.links().for_each(|(inner, outer)| {
                leaf(
                    out,
                    "connect",
                    &[("nodeField", inner), ("protoField", outer)],
                )
            })
        });
    }
}

fn inner_field(out: &mut Lines, field: &Field) {
    let tag = if field.access.is_some() {
        "field"
    } else {
        "fieldValue"
    };
    match field.access {
        Some(access) => open(
            out,
            tag,
            &[
                ("name", &field.name),
                ("type", field.kind.name()),
                ("accessType", access.name()),
            ],
        ),
        None => open(out, tag, &[("name", &field.name)]),
    }
    if let Content::Value(value) = &field.content {
        attribute(out, "value", value);
    }
    print_markup(out, &field.markup);
    enclose(out, tag, |out| {
        if let Content::Nodes(nodes) = &field.content {
            items(out, nodes, None);
        }
    });
}

fn prototype(out: &mut Lines, declaration: &Declaration) {
    let Declaration {
        name,
        markup,
        fields,
        body,
        urls,
    } = declaration;
    let interface = |out: &mut Lines| fields.iter().for_each(|field| inner_field(out, field));
    if let Some(urls) = urls {
        open(out, "ExternProtoDeclare", &[("name", name)]);
        attribute(out, "url", urls);
        print_markup(out, markup);
        return enclose(out, "ExternProtoDeclare", interface);
    }
    open(out, "ProtoDeclare", &[("name", name)]);
    print_markup(out, markup);
    enclose(out, "ProtoDeclare", |out| {
        if !fields.is_empty() {
            open(out, "ProtoInterface", &[]);
            enclose(out, "ProtoInterface", interface);
        }
        open(out, "ProtoBody", &[]);
        enclose(out, "ProtoBody", |out| items(out, body, None));
    });
}

fn attribute(out: &mut Lines, name: &str, value: &Value) {
    out.text.extend([" ", name, "='"]);
    match value {
        Value::String(text) => escape(out, text),
        Value::Strings(texts) => {
            let quoted = |text: &SharedStr| Value::String(text.clone()).to_string();
            escape(out, &Vec::from_iter(texts.iter().map(quoted)).join(" "))
        }
        Value::Bool(_) | Value::Bools(_) => out.numbers(&value.to_string().to_lowercase()),
        _ => out.numbers(&value.to_string()),
    }
    out.text.push('\'');
}

fn print_markup(out: &mut Lines, markup: &Markup) {
    markup
        .iter()
        .for_each(|(name, text)| attribute(out, name, &Value::String(text.as_str().into())));
}

fn open(out: &mut Lines, tag: &str, attributes: &[(&str, &str)]) {
    out.line(&format!("<{tag}"));
    attributes
        .iter()
        .for_each(|&(name, text)| attribute(out, name, &Value::String(text.into())));
}

fn leaf(out: &mut Lines, tag: &str, attributes: &[(&str, &str)]) {
    open(out, tag, attributes);
    out.text += "/>";
}

/// Ends the start tag; if nothing comes within, that ends the element too.
fn enclose(out: &mut Lines, tag: &str, content: impl FnOnce(&mut Lines)) {
    out.text.push('>');
    let start = out.text.len();
    out.indented(content);
    if out.text.len() == start {
        out.text.insert(start - 1, '/')
    } else {
        out.line(&format!("</{tag}>"))
    }
}

fn escape(out: &mut Lines, text: &str) {
    for character in text.chars() {
        match character {
            '&' => out.text += "&amp;",
            '<' => out.text += "&lt;",
            '>' => out.text += "&gt;",
            '\'' => out.text += "&apos;",
            '\t' | '\n' | '\r' => out.text += &format!("&#{};", character as u32),
            _ => out.text.push(allowed(character)),
        }
    }
}

/// XML has no way to write most control characters.
fn allowed(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'.. => character,
        _ => char::REPLACEMENT_CHARACTER,
    }
}
