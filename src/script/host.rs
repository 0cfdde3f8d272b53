//! All that a script can ask of the browser. Questions on scenes are in [`super::scenes`].

use std::sync::Arc;

use super::HostValue;
use super::authorship::ForeignStrings;
use super::host_value::list;
use crate::field::{Author, NodeId, SharedStr, Value};
use crate::format::{self, Subject};
use crate::nodes;
use crate::resource::Library;
use crate::scene::{Encoding, FieldSpec, Graph, Port, RouteEnd};

/// A script that prints in a loop must not fill the memory before it is stopped.
const MAX_ORDERS: usize = 10_000;
const MAX_PRINTED_CHARACTERS: usize = 10_000;

pub struct Host {
    pub graph: Graph,
    pub script: Option<NodeId>,
    /// Of the script that runs.
    pub author: Arc<Author>,
    pub situation: Situation,
    pub orders: Vec<Order>,
    pub(super) library: Arc<Library>,
    /// The tables of fields that scripts have seen, kept so that their addresses stay theirs.
    interfaces: foldhash::HashMap<usize, Arc<crate::scene::Interface>>,
    /// Of each script, and with no node of the console.
    foreign_strings: foldhash::HashMap<Option<NodeId>, ForeignStrings>,
}

/// What scripts may know of the browser.
#[derive(Clone, Default)]
pub struct Situation {
    pub time: f64,
    pub speed: f64,
    pub frame_rate: f64,
    pub size: [u32; 2],
    pub mode: &'static str,
    pub description: String,
    pub url: String,
}

/// What a script wants done once it has returned.
pub enum Order {
    Print(String),
    Load {
        script: Option<NodeId>,
        urls: Vec<SharedStr>,
        parameters: Vec<SharedStr>,
    },
    /// Send the root nodes of a file to a field.
    Fetch {
        script: Option<NodeId>,
        urls: Vec<SharedStr>,
        target: Port,
    },
    Replace(Vec<NodeId>),
    Step(crate::Key),
    Mode(String),
    OfferToResume,
}

/// The message of the error to throw.
pub(super) type CallResult = Result<HostValue, String>;

impl Host {
    pub fn new(graph: &Graph, author: Arc<Author>, library: Arc<Library>) -> Self {
        Self {
            graph: Graph::new(graph.document().clone()),
            script: None,
            author,
            situation: Situation::default(),
            orders: Vec::new(),
            library,
            interfaces: foldhash::HashMap::default(),
            foreign_strings: foldhash::HashMap::default(),
        }
    }

    /// The running script is given this value.
    pub fn record_foreign_strings(&mut self, value: &Value) {
        let mut authors = value.strings().iter().filter_map(SharedStr::author);
        if authors.any(|author| *author != self.author) {
            self.foreign_strings
                .entry(self.script)
                .or_default()
                .record(value, &self.author);
        }
    }

    pub fn forget_foreign_strings(&mut self, script: NodeId) {
        self.foreign_strings.remove(&Some(script));
    }

    /// Who has written a string that the running script gives.
    pub(super) fn author_of(&self, text: &str) -> &Arc<Author> {
        self.foreign_strings
            .get(&self.script)
            .map_or(&self.author, |read| read.author_of(text, &self.author))
    }

    /// The same, if that is not the script itself.
    pub(super) fn recorded_author(&self, text: &str) -> Option<&Arc<Author>> {
        self.foreign_strings
            .get(&self.script)?
            .recorded_author(text)
    }

    pub(super) fn attributed(&self, string: SharedStr) -> SharedStr {
        let author = self.author_of(&string);
        string.attributed_to(author)
    }

    pub(super) fn urls(&self, list: &HostValue) -> Option<Vec<SharedStr>> {
        let urls = list.strings()?.into_iter();
        Some(urls.map(|url| self.attributed(url)).collect())
    }

    pub fn dispatch(&mut self, method: &str, arguments: &[HostValue]) -> CallResult {
        self.on_browser(method, arguments)
            .or_else(|| self.on_node(method, arguments))
            .or_else(|| self.on_scene(method, arguments))
            .unwrap_or_else(|| Err("a node is gone, or a value has the wrong type".into()))
    }

    fn on_browser(&mut self, method: &str, arguments: &[HostValue]) -> Option<CallResult> {
        let script = self.script;
        let order = match (method, arguments) {
            ("state", [name]) => return self.situation.get(name.text()?).map(Ok),
            ("property", [name]) => {
                return Some(Ok(nodes::property(name.text()?).map(str::to_owned).into()));
            }
            ("nodeTypes", []) => {
                return Some(Ok(nodes::all().iter().map(|node| node.spec.name).collect()));
            }
            ("profiles", []) => return Some(Ok(nodes::supported_profiles().into_iter().collect())),
            ("components", []) => {
                let names = nodes::supported_components().into_iter();
                return Some(Ok(names.map(|name| list![name, 1.0]).collect()));
            }
            ("describe", [text]) => {
                self.situation.description = text.text()?.into();
                return Some(Ok(HostValue::Null));
            }
            ("print", [text]) => {
                let line = text.text()?.trim_end_matches('\n');
                Order::Print(line.chars().take(MAX_PRINTED_CHARACTERS).collect())
            }
            ("load", [urls, parameters]) => Order::Load {
                script,
                urls: self.urls(urls)?,
                parameters: parameters.strings()?,
            },
            ("replace", [nodes]) => Order::Replace(nodes.nodes(&self.graph)?),
            ("step", [key]) => Order::Step(crate::Key::from_name(key.text()?)?),
            ("mode", [name]) => Order::Mode(name.text()?.into()),
            ("fetch", [urls, node, field]) => {
                let node = node.node(&self.graph)?;
                let field = field.text()?;
                match self.graph.input(RouteEnd { node, field }) {
                    Ok(target) => Order::Fetch {
                        script,
                        urls: self.urls(urls)?,
                        target,
                    },
                    Err(message) => return Some(Err(message)),
                }
            }
            _ => return None,
        };
        self.orders
            .extend((self.orders.len() < MAX_ORDERS).then_some(order));
        Some(Ok(HostValue::Null))
    }

    fn on_node(&mut self, method: &str, arguments: &[HostValue]) -> Option<CallResult> {
        let graph = &mut self.graph;
        let (node, arguments) = arguments.split_first()?;
        let node = node.node(graph)?;
        let port = |field: &HostValue| {
            Some(Port {
                node,
                field: field.number()? as usize,
            })
        };
        Some(Ok(match (method, arguments) {
            ("get", [field]) => {
                let value = graph.read(port(field)?)?;
                self.record_foreign_strings(&value);
                value.to_flat().into()
            }
            ("set", [field, value, HostValue::Bool(is_own)]) => {
                let port = port(field)?;
                let value = value.value(graph.field(node, port.field)?.kind, graph)?;
                let value = value.map_strings(|string| self.attributed(string));
                if *is_own {
                    self.graph.emit(port, value)
                } else {
                    self.graph.write(port, value)
                }
                HostValue::Null
            }
            ("interfaceKey", []) => {
                let table = graph
                    .node(node)?
                    .declared()
                    .map(|declared| &declared.interface);
                let address = table.map_or(0, |table| Arc::as_ptr(table).addr());
                self.interfaces
                    .extend(table.map(|table| (address, table.clone())));
                format!("{} {address}", node.pool).into()
            }
            ("fields", []) => {
                let built_in = graph.node_type(node).interface.fields().len();
                let describe = |(index, spec): (usize, &FieldSpec)| {
                    list![
                        &*spec.name,
                        spec.kind.name(),
                        spec.access as usize,
                        spec.alias,
                        index >= built_in
                    ]
                };
                graph.fields(node).enumerate().map(describe).collect()
            }
            ("name", []) => graph.name_of(node).map(|name| &**name).into(),
            ("typeName", []) => graph.type_name(node).into(),
            ("builtInName", []) => graph.node_type(graph.resolve(node)).spec.name.into(),
            ("writeNode", [encoding]) => text_of(graph, Subject::Node(node), encoding)?,
            ("dispose", []) => {
                graph.dispose(node);
                HostValue::Null
            }
            ("addRoute" | "deleteRoute", [output, to, input]) => {
                let from = RouteEnd {
                    node,
                    field: output.text()?,
                };
                let to = RouteEnd {
                    node: to.node(graph)?,
                    field: input.text()?,
                };
                let result = match method {
                    "addRoute" => graph.add_route(from, to),
                    _ => graph.remove_route(from, to),
                };
                return Some(result.map(HostValue::from));
            }
            _ => return None,
        }))
    }
}

impl Situation {
    fn get(&self, name: &str) -> Option<HostValue> {
        Some(match name {
            "version" => env!("CARGO_PKG_VERSION").into(),
            "time" => self.time.into(),
            "speed" => self.speed.into(),
            "frameRate" => self.frame_rate.into(),
            "width" => f64::from(self.size[0]).into(),
            "height" => f64::from(self.size[1]).into(),
            "mode" => self.mode.into(),
            "description" => self.description.as_str().into(),
            "url" => self.url.as_str().into(),
            _ => return None,
        })
    }
}

pub(super) fn text_of(graph: &Graph, subject: Subject, encoding: &HostValue) -> Option<HostValue> {
    let encoding = match encoding.text()? {
        "xml" => Encoding::Xml,
        "classic" => Encoding::Classic,
        _ => return None,
    };
    Some(format::write(graph, subject, encoding, None).text.into())
}
