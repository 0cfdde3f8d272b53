//! Name scopes: one for the main file, each loaded Inline and each prototype instance.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Document, Effect, Graph, Prototype, RouteEnd};
use crate::diagnostic::{Code, did_you_mean};
use crate::field::{Array, Author, NodeId, SharedStr, Value};

/// One of a scope's lists of names. Imported nodes are among the ordinary names.
#[derive(Clone, Copy)]
pub enum Table {
    Names,
    Exports,
}

/// The number of a scope in one graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub(super) u32);

/// The root nodes of a file or a prototype's body, with the names that hold only there
/// (VRML97 4.6.2, 4.8.3).
pub struct Scope {
    /// The prototypes that are declared here, in order.
    pub prototypes: Array<Arc<Prototype>>,
    pub meta: Array<(String, String)>,
    pub document: Arc<Document>,
    /// The Inline or prototype instance whose content this is.
    pub owner: Option<NodeId>,
    pub roots: Vec<NodeId>,
    /// The DEF names in the order of definition. A name may repeat.
    pub names: Vec<(SharedStr, NodeId)>,
    pub exports: Vec<(SharedStr, NodeId)>,
    pub imports: Vec<Import>,
    pub import_routes: Vec<ImportRoute>,
    /// How many scopes enclose this one.
    pub(super) depth: u32,
    by_node: OnceLock<HashMap<NodeId, SharedStr>>,
}

/// An IMPORT statement, which gives a local name to a node that an Inline exports.
#[derive(Clone, Debug)]
pub struct Import {
    pub inline: NodeId,
    pub exported: SharedStr,
    /// The node that holds the imported node's place, here and while the Inline is not loaded.
    pub stand_in: NodeId,
    /// Whether a USE puts it into the scene.
    pub is_used: bool,
}

/// A ROUTE that can be made only when an Inline is loaded.
#[derive(Clone, Debug)]
pub struct ImportRoute {
    pub ends: [(NodeId, SharedStr); 2],
    pub offset: usize,
}

impl ScopeId {
    pub const MAIN: Self = Self(0);

    pub fn number(self) -> usize {
        self.0 as usize
    }
}

impl Scope {
    pub(super) fn new(document: Arc<Document>, owner: Option<NodeId>, depth: u32) -> Self {
        Self {
            document,
            owner,
            roots: Vec::new(),
            names: Vec::new(),
            exports: Vec::new(),
            imports: Vec::new(),
            import_routes: Vec::new(),
            depth,
            by_node: OnceLock::new(),
            prototypes: Array::default(),
            meta: Array::default(),
        }
    }

    pub fn table(&self, table: Table) -> &[(SharedStr, NodeId)] {
        match table {
            Table::Names => &self.names,
            Table::Exports => &self.exports,
        }
    }

    /// Drops the index from nodes to names, as any change of the names must.
    pub(super) fn forget_index(&mut self) {
        self.by_node.take();
    }

    pub fn find(&self, name: &str) -> Option<NodeId> {
        self.names
            .iter()
            .rfind(|(known, _)| **known == *name)
            .map(|&(_, node)| node)
    }

    pub fn name_of(&self, node: NodeId) -> Option<&SharedStr> {
        self.by_node
            .get_or_init(|| {
                self.names
                    .iter()
                    .map(|(name, node)| (*node, name.clone()))
                    .collect()
            })
            .get(&node)
    }
}

impl Graph {
    /// Gives the node that an imported name stands for now; any other node stands for itself.
    pub fn imported(&self, mut node: NodeId) -> Option<NodeId> {
        while self.is_stand_in(node) {
            node = *self.stands_for.get(node)?;
        }
        Some(node)
    }

    /// Gives the innermost Inline that the node came through.
    pub fn inline_around(&self, node: NodeId) -> Option<NodeId> {
        self.scopes_around(node)
            .filter_map(|scope| scope.owner)
            .find(|&owner| self.prototype_of(owner).is_none())
    }

    /// Lists the node's own file, then those that instantiate its prototype. With no node, it gives
    /// the main file.
    pub fn documents_around(&self, node: impl Into<Option<NodeId>>) -> Vec<Arc<Document>> {
        let Some(node) = node.into() else {
            return vec![self.document().clone()];
        };
        let mut documents: Vec<Arc<Document>> = Vec::new();
        for scope in self.scopes_around(node) {
            let is_known = |known| Arc::ptr_eq(known, &scope.document);
            if !documents.iter().any(is_known) {
                documents.push(scope.document.clone());
            }
            let prototype = scope.owner.and_then(|owner| self.prototype_of(owner));
            if prototype.is_none() {
                break;
            }
        }
        documents
    }

    /// Gives the author who answers for a string in this node that has none.
    pub fn least_trusted_around(&self, node: NodeId) -> Option<Arc<Author>> {
        Document::least_trusted(&self.documents_around(node)).cloned()
    }

    /// A value from the user or a program counts as written in the file of the node that gets it.
    pub fn as_written_at(&self, node: NodeId, value: Value) -> Value {
        self.scope_of(node).into_iter().fold(value, |value, scope| {
            value.attributed_to(&scope.document.author)
        })
    }

    /// Makes the imports from an Inline that has just been loaded, and the routes that waited for them.
    pub(super) fn connect_imports(&mut self, inline: NodeId) {
        let Some(scope) = self.scope_of(inline) else {
            return;
        };
        let imports: Vec<_> = scope
            .imports
            .iter()
            .filter(|import| import.inline == inline)
            .cloned()
            .collect();
        let is_new =
            |(node, _): &(NodeId, _)| imports.iter().any(|import| import.stand_in == *node);
        let routes: Vec<_> = scope
            .import_routes
            .iter()
            .filter(|route| route.ends.iter().any(is_new))
            .cloned()
            .collect();
        let document = scope.document.clone();
        for Import {
            exported,
            stand_in,
            is_used,
            ..
        } in imports
        {
            let exports = self
                .content(inline)
                .map_or(&[][..], |content| &content.exports);
            if let Some(&(_, node)) = exports.iter().rfind(|(name, _)| *name == exported) {
                self.stands_for.insert(stand_in, node);
                self.changes
                    .extend(is_used.then_some((Effect::Everything, stand_in)));
            } else {
                let hint = did_you_mean(&exported, exports.iter().map(|(name, _)| &**name));
                self.report(
                    stand_in,
                    Code::UnknownName,
                    format!("the inlined file exports no `{exported}`{hint}"),
                );
            }
        }
        for ImportRoute { ends, offset } in routes {
            let end = |(node, field)| {
                Some(RouteEnd {
                    node: self.imported(node)?,
                    field,
                })
            };
            if let [Some(from), Some(to)] =
                ends.each_ref().map(|(node, field)| end((*node, &**field)))
                && let Err(message) = self.add_route(from, to)
            {
                self.log.report(Code::BadConnection, message, || {
                    Some(document.source.locate(offset))
                });
            }
        }
    }
}
