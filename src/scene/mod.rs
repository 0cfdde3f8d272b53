//! The graph: nodes, name scopes, prototypes, routes and the event cascade. Knows no node type by name.

mod behaviour;
mod cascade;
mod collect;
mod declare;
mod document;
mod edit;
mod graft;
mod graph;
mod interface;
mod node_map;
mod node_type;
mod prototype;
pub mod role;
mod route;
mod scope;
mod skip;

pub use behaviour::{
    AssetKind, Event, Keystroke, LoadTally, Node, NodeTemplate, Output, Pointing, Request,
    Stimulus, Touch,
};
pub(crate) use declare::{fields, node};
pub use document::{Document, Encoding, Header, Markup, Remarks, Version};
pub use edit::Table;
pub use graft::MAX_SCOPE_DEPTH;
pub use graph::Graph;
pub use interface::{Access, Declared, Effect, FieldSpec, Interface};
pub use node_map::NodeMap;
pub use node_type::{Declaration, Fields, NodeType, Stored, Support, TypeSpec};
pub use prototype::{Body, Link, Prototype};
pub use role::{Reader, Reads, Role};
pub use route::{Port, RouteEnd};
pub use scope::{Import, ImportRoute, Scope, ScopeId};
pub use skip::Skip;
