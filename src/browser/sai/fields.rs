//! Nodes and their fields.

use super::{FromValue, Scene, Value};
use crate::field::{self, NodeId};
use crate::scene::{FieldSpec, Graph, Port, RouteEnd};
use crate::{Access, Browser, Error, FieldType, Node, Observer, Result};

/// A field of a node or a prototype.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The name, as X3D 4.0 or the declaration has it.
    pub name: String,
    /// The type of the field's values.
    pub kind: FieldType,
    /// How the field may be used.
    pub access: Access,
}

impl Scene<'_> {
    /// The name of a node's type. For a prototype instance, that is the prototype's name.
    pub fn type_name(&self, node: &Node) -> Result<String> {
        self.inspect(node, |graph, id| Ok(graph.type_name(id).to_owned()))
    }

    /// The fields of a node: those of its type, then those that it declares.
    pub fn fields(&self, node: &Node) -> Result<Vec<Field>> {
        self.inspect(node, |graph, id| {
            Ok(graph.fields(id).map(Field::of).collect())
        })
    }

    /// The nodes that have this one in a field. The search visits every node.
    pub fn parents(&self, node: &Node) -> Result<Vec<Node>> {
        self.inspect(node, |graph, id| {
            let parents = graph
                .nodes()
                .filter(|&parent| graph.parts(parent).any(|part| part == id));
            Ok(parents.map(|parent| node.home().lease(parent)).collect())
        })
    }

    /// The nodes whose `name` field has this value, as HAnim joints and metadata do. For DEF names, see [`Self::named`].
    pub fn find_by_name_field(&self, name: &str) -> Vec<Node> {
        let wanted = Some(field::Value::String(name.into()));
        let has_name = |graph: &Graph, node: NodeId| {
            graph
                .find_field(node, "name")
                .and_then(|field| graph.read(Port { node, field }))
                == wanted
        };
        self.view(|graph| self.leases(graph.nodes().filter(|&node| has_name(graph, node))))
    }

    /// A field's value, or an output's last event, as one of the types that [`Value`] lists.
    pub fn get<T: FromValue>(&self, node: &Node, field: &str) -> Result<T> {
        let value = self.inspect(node, |graph, id| {
            let port = graph
                .any_port(RouteEnd { node: id, field })
                .map_err(Error::Name)?;
            let value = graph.read(port).unwrap_or(field::Value::Node(None));
            Ok(Value::of(&value, kind_of(graph, port), node.home()))
        });
        value?.to()
    }

    /// Gives a field a value; in a running scene, sends it an event. A list field takes a single value too.
    ///
    /// ```
    /// # fn main() -> vantage::Result<()> {
    /// let mut scene = vantage::Browser::new(Default::default()).parse_scene("DEF Door Transform {}")?;
    /// let door = scene.named("Door")?;
    /// scene.set(&door, "rotation", [0.0, 1.0, 0.0, 1.5])?;
    /// assert_eq!(scene.get::<[f32; 4]>(&door, "rotation")?[3], 1.5);
    /// assert!(scene.set(&door, "rotation", "ajar").is_err());
    /// # Ok(()) }
    /// ```
    pub fn set(&mut self, node: &Node, field: &str, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.assign(node, field, |_, kind| value.for_field(kind, node.home()))
    }

    /// Like [`Self::set`], with the value in Classic syntax. Nodes are `USE Name`.
    pub fn set_text(&mut self, node: &Node, field: &str, text: &str) -> Result<()> {
        self.assign(node, field, |graph, kind| {
            crate::browser::fields::parse_field(graph, kind, text)
        })
    }

    fn assign(
        &mut self,
        node: &Node,
        field: &str,
        make: impl FnOnce(&Graph, FieldType) -> Result<field::Value>,
    ) -> Result<()> {
        let is_running = self.browser.is_some() && self.own(node).is_ok();
        let change = |graph: &mut Graph| {
            let id = node.id();
            let port = graph
                .any_port(RouteEnd { node: id, field })
                .map_err(Error::Name)?;
            let value = graph.as_written_at(port.node, make(graph, kind_of(graph, port))?);
            match graph.field(port.node, port.field).map(|spec| spec.access) {
                Some(Access::Out) | None => {
                    return Err(Error::Misuse("an outputOnly field cannot be set"));
                }
                _ if is_running => graph.write(port, value),
                Some(Access::In) => {
                    return Err(Error::Misuse(
                        "an inputOnly field takes events only while its scene runs",
                    ));
                }
                _ => graph.overwrite(port, value),
            }
            Ok(())
        };
        match self.own(node) {
            Ok(_) => self.edit(change),
            Err(error) => change(node.home().graph().as_mut().ok_or(error)?),
        }
    }
}

impl Browser {
    /// Calls back on each event that a field of the running world sends, until that world is left.
    ///
    /// See `examples/drive.rs`.
    pub fn watch(
        &mut self,
        node: &Node,
        field: &str,
        mut callback: impl FnMut(&Value) + Send + 'static,
    ) -> Result<Observer> {
        let id = self.scene().own(node)?;
        let port = self
            .runtime
            .graph()
            .output(RouteEnd { node: id, field })
            .map_err(Error::Name)?;
        let kind = kind_of(self.runtime.graph(), port);
        let home = node.home().clone();
        let observer = move |value: &field::Value| callback(&Value::of(value, kind, &home));
        Ok(self.tap(node.clone(), port, Box::new(observer)))
    }
}

impl Field {
    pub(super) fn of(spec: &FieldSpec) -> Self {
        Self {
            name: spec.name.to_string(),
            kind: spec.kind,
            access: spec.access,
        }
    }
}

fn kind_of(graph: &Graph, port: Port) -> FieldType {
    graph
        .field(port.node, port.field)
        .map_or(FieldType::SFNode, |spec| spec.kind)
}
