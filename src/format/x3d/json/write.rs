//! Prints the JSON encoding. Each member ends with a comma, which is taken back when its bracket closes.

use crate::field::{FieldType, Flat, Value};
use crate::format::outline::{Content, Declaration, Element, Field, File, Head, Item, Writer};
use crate::format::x3d::lines::Lines;
use crate::scene::{Encoding, Markup};

/// The writer of the JSON encoding.
pub struct JsonWriter;

impl Writer for JsonWriter {
    fn encoding(&self) -> Encoding {
        Encoding::Json
    }

    fn print(&self, file: File) -> String {
        print(&file)
    }
}

fn print(file: &File) -> String {
    let mut printer = Printer::default();
    printer.within("{", |printer| match &file.head {
        Some(head) => printer.within(r#""X3D": {"#, |printer| {
            printer.head(head);
            printer.within(r#""Scene": {"#, |printer| printer.scope(&file.items));
        }),
        None => printer.scope(&file.items),
    });
    printer.out.text.pop();
    printer.out.text + "\n"
}

/// The JSON text so far.
#[derive(Default)]
struct Printer {
    out: Lines,
    /// These comments wait for the node that they stand before.
    comments: Vec<String>,
}

impl Printer {
    fn head(&mut self, head: &Head) {
        self.texts(&[
            ("encoding", "UTF-8"),
            ("@profile", &head.profile),
            ("@version", &head.version.to_string()),
        ]);
        self.within(r#""head": {"#, |printer| {
            printer.objects("component", &head.components, |printer, (name, level)| {
                printer.texts(&[("@name", name)]);
                printer.out.line(&format!(r#""@level": {level},"#));
            });
            printer.objects("unit", head.length_unit.as_slice(), |printer, unit| {
                printer.texts(&[("@category", "length"), ("@name", "unit")]);
                printer
                    .out
                    .line(&format!(r#""@conversionFactor": {unit},"#));
            });
            printer.objects("meta", &head.meta, |printer, (name, content)| {
                printer.texts(&[("@name", name), ("@content", content)])
            });
        });
    }

    fn scope(&mut self, items: &[Item]) {
        self.within(r#""-children": ["#, |printer| {
            printer.list(items);
            printer.flush_comments();
        });
    }

    fn list(&mut self, items: &[Item]) {
        for item in items {
            if let Item::Comment(text) = item {
                self.comments.push(text.clone());
            } else {
                self.flush_comments();
                self.within("{", |printer| printer.item(item));
            }
        }
    }

    fn flush_comments(&mut self) {
        for text in std::mem::take(&mut self.comments) {
            self.out
                .line(&format!(r##"{{ "#comment": {} }},"##, quoted(&text)));
        }
    }

    fn item(&mut self, item: &Item) {
        let mut statement = |name: &str, texts: &[(&str, &str)]| {
            self.within(&format!(r#""{name}": {{"#), |printer| printer.texts(texts))
        };
        match item {
            Item::Node(element) => self.node(element, "@DEF"),
            Item::Use(element) => self.node(element, "@USE"),
            Item::Prototype(declaration) => self.prototype(declaration),
            Item::Route([a, b, c, d]) => statement(
                "ROUTE",
                &[
                    ("@fromNode", a),
                    ("@fromField", b),
                    ("@toNode", c),
                    ("@toField", d),
                ],
            ),
            Item::Import {
                inline,
                exported,
                local,
            } => statement(
                "IMPORT",
                &[
                    ("@inlineDEF", inline),
                    ("@importedDEF", exported),
                    ("@AS", local),
                ],
            ),
            Item::Export { local, exported } => {
                statement("EXPORT", &[("@localDEF", local), ("@AS", exported)])
            }
            Item::Comment(text) => self.comments.push(text.clone()),
        }
    }

    fn node(&mut self, element: &Element, verb: &str) {
        let tag = if element.is_instance {
            "ProtoInstance"
        } else {
            &element.type_name
        };
        let is_plain = |field: &&Field| {
            field.access.is_none() && (!element.is_instance || &*field.name == "metadata")
        };
        let (plain, mut inner): (Vec<_>, Vec<_>) = element.fields.iter().partition(is_plain);
        inner.retain(|field| field.access.is_some() || !matches!(field.content, Content::Absent));
        self.within(&format!("{}: {{", quoted(tag)), |printer| {
            if element.is_instance {
                printer.texts(&[("@name", &element.type_name)]);
            }
            printer.texts(element.name.as_deref().map(|name| (verb, name)).as_slice());
            printer.markup(&element.markup);
            let (nodes, values): (Vec<_>, Vec<_>) = plain
                .into_iter()
                .partition(|field| field.kind.holds_nodes());
            values.into_iter().chain(nodes).for_each(|field| {
                printer.content(&field.name, &field.name, field.kind, &field.content)
            });
            let key = if element.is_instance {
                "fieldValue"
            } else {
                "field"
            };
            printer.objects(key, &inner, |printer, field| printer.inner_field(field));
            let links: Vec<_> = element.links().collect();
            if !links.is_empty() {
                printer.within(r#""IS": {"#, |printer| {
                    printer.objects("connect", &links, |printer, (inner, outer)| {
                        printer.texts(&[("@nodeField", inner), ("@protoField", outer)])
                    });
                });
            }
        });
    }

    fn inner_field(&mut self, field: &Field) {
        self.texts(&[("@name", &field.name)]);
        field.access.inspect(|access| {
            self.texts(&[("@type", field.kind.name()), ("@accessType", access.name())])
        });
        self.markup(&field.markup);
        let kind = if field.kind.holds_nodes() {
            FieldType::MFNode
        } else {
            field.kind
        };
        self.content("value", "children", kind, &field.content);
    }

    fn content(&mut self, value_key: &str, nodes_key: &str, kind: FieldType, content: &Content) {
        match content {
            Content::Absent => {}
            Content::Value(value) => self.value(value_key, kind, value),
            Content::Nodes(items) if kind.is_list() => self
                .within(&format!(r#""-{nodes_key}": ["#), |printer| {
                    printer.list(items)
                }),
            Content::Nodes(items) => self.within(&format!(r#""-{nodes_key}": {{"#), |printer| {
                for item in items {
                    if !matches!(item, Item::Comment(_)) && !printer.comments.is_empty() {
                        let comment = std::mem::take(&mut printer.comments).join("\n");
                        printer.texts(&[("#comment", &comment)]);
                    }
                    printer.item(item);
                }
            }),
        }
    }

    fn value(&mut self, key: &str, kind: FieldType, value: &Value) {
        let words: Vec<String> = match (value, kind.is_list()) {
            (Value::String(text), _) => return self.texts(&[(&format!("@{key}"), text)]),
            (Value::Strings(texts), _) => texts.iter().map(|text| quoted(text)).collect(),
            (Value::Image(_) | Value::Images(_), _) => match value.to_flat() {
                Flat::Numbers(numbers) => numbers.iter().map(f64::to_string).collect(),
                _ => Vec::new(),
            },
            _ => value
                .to_string()
                .split([' ', ',', '[', ']'])
                .filter(|word| !word.is_empty())
                .map(literal)
                .collect(),
        };
        let is_array = kind.is_list() || words.len() > 1;
        self.out
            .line(&format!(r#""@{key}": {}"#, if is_array { "[" } else { "" }));
        self.out.flow(words.iter().map(String::as_str), ", ");
        self.out.text += if is_array { "]," } else { "," };
    }

    fn prototype(&mut self, declaration: &Declaration) {
        let Declaration {
            name,
            markup,
            fields,
            body,
            urls,
        } = declaration;
        let interface = |printer: &mut Self| printer.objects("field", fields, Self::inner_field);
        let tag = if urls.is_some() {
            "ExternProtoDeclare"
        } else {
            "ProtoDeclare"
        };
        self.within(&format!(r#""{tag}": {{"#), |printer| {
            printer.texts(&[("@name", name)]);
            printer.markup(markup);
            if let Some(urls) = urls {
                printer.value("url", FieldType::MFString, urls);
                return interface(printer);
            }
            printer.within(r#""ProtoInterface": {"#, interface);
            printer.within(r#""ProtoBody": {"#, |printer| {
                printer.within(r#""-children": ["#, |printer| printer.list(body))
            });
        });
    }

    fn objects<T>(&mut self, key: &str, items: &[T], mut print: impl FnMut(&mut Self, &T)) {
        if !items.is_empty() {
            self.within(&format!(r#""{key}": ["#), |printer| {
                items
                    .iter()
                    .for_each(|item| printer.within("{", |printer| print(printer, item)))
            });
        }
    }

    fn markup(&mut self, markup: &Markup) {
        markup
            .iter()
            .for_each(|(name, value)| self.texts(&[(&format!("@{name}"), value)]));
    }

    fn texts(&mut self, members: &[(&str, &str)]) {
        members.iter().for_each(|(key, text)| {
            self.out
                .line(&format!("{}: {},", quoted(key), quoted(text)))
        });
    }

    /// `opening` ends with its bracket.
    fn within(&mut self, opening: &str, print: impl FnOnce(&mut Self)) {
        self.out.line(opening);
        self.out.depth += 1;
        print(self);
        self.out.depth -= 1;
        let closing = if opening.ends_with('[') { "]," } else { "}," };
        if self.out.text.ends_with(',') {
            self.out.text.pop();
            self.out.line("");
        }
        self.out.text += closing;
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// JSON has no numbers that are not finite, so those become strings.
fn literal(word: &str) -> String {
    match word {
        "TRUE" | "FALSE" => word.to_lowercase(),
        "NaN" | "inf" | "-inf" => quoted(word),
        _ => word.into(),
    }
}
