//! Prints the XML encoding.

use super::tree::{Content, Declaration, Element, Field, Head};
use super::{File, Item, Page};
use crate::field::{SharedStr, Value};
use crate::scene::Markup;

pub fn print(file: &File) -> String {
    let mut page = Page::default();
    match &file.head {
        Some(head) => {
            page.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
            open(
                &mut page,
                "X3D",
                &[
                    ("profile", &head.profile),
                    ("version", &head.version.to_string()),
                ],
            );
            enclose(&mut page, "X3D", |page| {
                print_head(page, head);
                open(page, "Scene", &[]);
                enclose(page, "Scene", |page| items(page, &file.items, None));
            });
        }
        None => items(&mut page, &file.items, None),
    }
    page.text + "\n"
}

pub fn cannot_hold(value: &Value) -> bool {
    value
        .strings()
        .iter()
        .flat_map(|text| text.chars())
        .any(|character| allowed(character) != character)
}

fn print_head(page: &mut Page, head: &Head) {
    open(page, "head", &[]);
    enclose(page, "head", |page| {
        head.components.iter().for_each(|(name, level)| {
            leaf(
                page,
                "component",
                &[("name", name), ("level", &level.to_string())],
            )
        });
        head.length_unit.inspect(|unit| {
            leaf(
                page,
                "unit",
                &[
                    ("category", "length"),
                    ("name", "unit"),
                    ("conversionFactor", &unit.to_string()),
                ],
            )
        });
        head.meta.iter().for_each(|(name, content)| {
            leaf(page, "meta", &[("name", name), ("content", content)])
        });
    });
}

fn items(page: &mut Page, items: &[Item], container: Option<&str>) {
    for item in items {
        match item {
            Item::Node(element) => node(page, element, "DEF", container),
            Item::Use(element) => node(page, element, "USE", container),
            Item::Prototype(declaration) => prototype(page, declaration),
            Item::Route([a, b, c, d]) => leaf(
                page,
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
                page,
                "IMPORT",
                &[
                    ("inlineDEF", inline),
                    ("importedDEF", exported),
                    ("AS", local),
                ],
            ),
            Item::Export { local, exported } => {
                leaf(page, "EXPORT", &[("localDEF", local), ("AS", exported)])
            }
            Item::Comment(text) => {
                let text: String = text
                    .replace("--", "- -")
                    .replace("--", "- -")
                    .chars()
                    .map(allowed)
                    .collect();
                page.line(&format!("<!-- {text} -->"));
            }
        }
    }
}

fn node(page: &mut Page, element: &Element, verb: &str, container: Option<&str>) {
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
    open(
        page,
        tag,
        &known
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .collect::<Vec<_>>(),
    );
    print_markup(page, &element.markup);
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
                        page,
                        &field.name,
                        &Value::Strings(urls[..urls.len() - 1].to_vec().into()),
                    );
                }
            }
            Content::Value(value) => attribute(page, &field.name, value),
            _ => {}
        }
    }
    enclose(page, tag, |page| {
        if !element.is_instance && tag != "Script" {
            links(page, element);
        }
        for field in &element.fields {
            match &field.content {
                Content::Absent if field.access.is_none() => {}
                _ if is_inner(field) => inner_field(page, field),
                Content::Nodes(nodes) => items(page, nodes, Some(&field.name)),
                _ => {}
            }
        }
        if element.is_instance || tag == "Script" {
            links(page, element);
        }
        source.inspect(|source| page.line(&format!("<![CDATA[{source}]]>")));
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

fn links(page: &mut Page, element: &Element) {
    if element.links().next().is_some() {
        open(page, "IS", &[]);
        enclose(page, "IS", |page| {
            element.links().for_each(|(inner, outer)| {
                leaf(
                    page,
                    "connect",
                    &[("nodeField", inner), ("protoField", outer)],
                )
            })
        });
    }
}

fn inner_field(page: &mut Page, field: &Field) {
    let tag = if field.access.is_some() {
        "field"
    } else {
        "fieldValue"
    };
    match field.access {
        Some(access) => open(
            page,
            tag,
            &[
                ("name", &field.name),
                ("type", field.kind.name()),
                ("accessType", access.name()),
            ],
        ),
        None => open(page, tag, &[("name", &field.name)]),
    }
    if let Content::Value(value) = &field.content {
        attribute(page, "value", value);
    }
    print_markup(page, &field.markup);
    enclose(page, tag, |page| {
        if let Content::Nodes(nodes) = &field.content {
            items(page, nodes, None);
        }
    });
}

fn prototype(
    page: &mut Page,
    Declaration {
        name,
        markup,
        fields,
        body,
        urls,
    }: &Declaration,
) {
    let interface = |page: &mut Page| fields.iter().for_each(|field| inner_field(page, field));
    if let Some(urls) = urls {
        open(page, "ExternProtoDeclare", &[("name", name)]);
        attribute(page, "url", urls);
        print_markup(page, markup);
        return enclose(page, "ExternProtoDeclare", interface);
    }
    open(page, "ProtoDeclare", &[("name", name)]);
    print_markup(page, markup);
    enclose(page, "ProtoDeclare", |page| {
        if !fields.is_empty() {
            open(page, "ProtoInterface", &[]);
            enclose(page, "ProtoInterface", interface);
        }
        open(page, "ProtoBody", &[]);
        enclose(page, "ProtoBody", |page| items(page, body, None));
    });
}

fn attribute(page: &mut Page, name: &str, value: &Value) {
    page.text.extend([" ", name, "='"]);
    match value {
        Value::String(text) => escape(page, text),
        Value::Strings(texts) => escape(
            page,
            &texts
                .iter()
                .map(|text| Value::String(text.clone()).to_string())
                .collect::<Vec<_>>()
                .join(" "),
        ),
        Value::Bool(_) | Value::Bools(_) => page.numbers(&value.to_string().to_lowercase()),
        _ => page.numbers(&value.to_string()),
    }
    page.text.push('\'');
}

fn print_markup(page: &mut Page, markup: &Markup) {
    markup
        .iter()
        .for_each(|(name, text)| attribute(page, name, &Value::String(text.as_str().into())));
}

fn open(page: &mut Page, tag: &str, attributes: &[(&str, &str)]) {
    page.line(&format!("<{tag}"));
    attributes
        .iter()
        .for_each(|&(name, text)| attribute(page, name, &Value::String(text.into())));
}

fn leaf(page: &mut Page, tag: &str, attributes: &[(&str, &str)]) {
    open(page, tag, attributes);
    page.text += "/>";
}

/// Ends the start tag; if nothing comes within, that ends the element too.
fn enclose(page: &mut Page, tag: &str, content: impl FnOnce(&mut Page)) {
    page.text.push('>');
    let start = page.text.len();
    page.indented(content);
    if page.text.len() == start {
        page.text.insert(start - 1, '/')
    } else {
        page.line(&format!("</{tag}>"))
    }
}

fn escape(page: &mut Page, text: &str) {
    for character in text.chars() {
        match character {
            '&' => page.text += "&amp;",
            '<' => page.text += "&lt;",
            '>' => page.text += "&gt;",
            '\'' => page.text += "&apos;",
            '\t' | '\n' | '\r' => page.text += &format!("&#{};", character as u32),
            _ => page.text.push(allowed(character)),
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
