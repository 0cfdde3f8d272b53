//! Reading and writing fields by name, as text.

use super::Browser;
use crate::diagnostic::abridged;
use crate::field::{FieldType, NodeId, Scanner, Syntax, Value, parse_value};
use crate::scene::{Graph, Port, RouteEnd, ScopeId, Table};
use crate::{Error, Result};

impl Browser {
    /// The value of a named node's field, in Classic syntax. An output field gives its last event.
    pub fn get(&self, node: &str, field: &str) -> Result<String> {
        let graph = self.runtime.graph();
        let node = self.named(node)?;
        let port = graph
            .any_port(RouteEnd { node, field })
            .map_err(Error::Name)?;
        Ok(graph
            .get(node, port.field)
            .map_or_else(String::new, |value| self.describe(&value)))
    }

    /// Sends an event to a named node's field in the next frame. `value` is in Classic syntax; nodes are `USE Name`.
    pub fn set(&mut self, node: &str, field: &str, value: &str) -> Result<()> {
        let port = self
            .runtime
            .graph()
            .input(RouteEnd {
                node: self.named(node)?,
                field,
            })
            .map_err(Error::Name)?;
        self.send_text(port, value)
    }

    pub(crate) fn send_text(&mut self, port: Port, text: &str) -> Result<()> {
        let kind = self
            .runtime
            .graph()
            .field(port.node, port.field)
            .map_or(FieldType::SFNode, |spec| spec.kind);
        let value = parse_field(self.runtime.graph(), kind, text)?;
        let value = self.runtime.graph().as_written_at(port.node, value);
        self.runtime.post(port, value);
        Ok(())
    }

    /// A value as text. Nodes are shown by name, else by type.
    pub(crate) fn describe(&self, value: &Value) -> String {
        let graph = self.runtime.graph();
        let node = |&node: &NodeId| {
            graph.name_of(node).map_or_else(
                || format!("{} {{}}", graph.type_name(node)),
                |name| format!("USE {name}"),
            )
        };
        match value {
            Value::Node(Some(one)) => node(one),
            Value::Nodes(many) => {
                format!("[{}]", many.iter().map(node).collect::<Vec<_>>().join(", "))
            }
            other => other.to_string(),
        }
    }

    fn named(&self, name: &str) -> Result<NodeId> {
        self.runtime
            .graph()
            .look_up(ScopeId::MAIN, Table::Names, name)
            .map_err(Error::Name)
    }
}

/// Reads a value in Classic syntax, in which nodes are `USE Name`.
pub fn parse_field(graph: &Graph, kind: FieldType, text: &str) -> Result<Value> {
    let mut scanner = Scanner::new(text);
    let value = if kind.holds_nodes() {
        Some(parse_nodes(graph, &mut scanner, kind)?)
    } else {
        parse_value(&mut scanner, kind, Syntax::Classic)
    };
    let value = value.filter(|_| scanner.faults.is_empty() && scanner.peek().is_none());
    value.ok_or_else(|| Error::Value(format!("`{}` is not an {kind}", abridged(text))))
}

fn parse_nodes(graph: &Graph, scanner: &mut Scanner, kind: FieldType) -> Result<Value> {
    let mut value = kind.zero();
    let is_list = scanner.eat(b'[');
    scanner.eat_word("NULL");
    while scanner.eat_word("USE") {
        value.slot_mut().add_node(
            graph
                .look_up(ScopeId::MAIN, Table::Names, scanner.word())
                .map_err(Error::Name)?,
        );
    }
    if is_list {
        scanner.eat(b']');
    }
    Ok(value)
}
