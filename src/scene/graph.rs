//! The node store.

use std::any::Any;
use std::num::NonZeroU16;
use std::sync::Arc;

use smallvec::SmallVec;

use super::cascade::Cascade;
use super::node_type::Pool;
use super::route::Route;
use super::{
    Document, Effect, FieldSpec, Node, NodeMap, NodeType, Reads, Remarks, Request, Role, Scope,
    ScopeId, Skip,
};
use crate::Limits;
use crate::diagnostic::{Code, Location, Log};
use crate::field::{NodeId, SharedStr, Slot, Value};

/// A running world's nodes, or the template of a file or prototype that is copied into one.
///
/// A `NodeId` may outlive its node, so lookups give options.
pub struct Graph {
    pub log: Log,
    /// Whether any file that it is made from has tokens of language packs.
    pub has_tokens: bool,
    pub skipped: Vec<Skip>,
    pub(super) shelves: Vec<Shelf>,
    pub(super) scopes: Vec<Option<Scope>>,
    pub(super) free_scopes: Vec<ScopeId>,
    /// Of Inlines and prototype instances.
    pub(super) contents: NodeMap<ScopeId>,
    /// From an instance to its body's first node, and from a stand-in to the imported node.
    pub(super) stands_for: NodeMap<NodeId>,
    /// What each node that consults others read when it last did.
    pub(super) consulted: NodeMap<Reads>,
    pub(super) routes: NodeMap<SmallVec<[Route; 1]>>,
    pub(super) cascade: Cascade,
    /// Nodes that have not started yet. The first `expanded` have their prototype bodies.
    pub(super) newborn: Vec<NodeId>,
    pub(super) expanded: usize,
    pub(super) changes: Vec<(Effect, NodeId)>,
    pub(super) requests: Vec<(NodeId, Request)>,
    pub(super) node_count: usize,
    pub(super) has_garbage: bool,
    /// Nodes that scripts and programs have made since the last collection.
    pub(super) made: usize,
    pub(super) has_new_roots: bool,
    main_document: Arc<Document>,
}

/// The offset of a node that stands in no file.
pub(super) const NOWHERE: u32 = u32::MAX;

/// All nodes of one type.
pub(super) struct Shelf {
    pub node_type: &'static NodeType,
    pub pool: Box<dyn Pool>,
    pub tags: Vec<Tag>,
    pub free: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub generation: NonZeroU16,
    pub is_alive: bool,
    pub scope: ScopeId,
    /// In the text of the scope's document.
    pub offset: u32,
}

impl Graph {
    pub fn new(document: Arc<Document>) -> Self {
        Self {
            log: Log::default(),
            has_tokens: false,
            shelves: Vec::new(),
            scopes: vec![Some(Scope::new(document.clone(), None, 0))],
            free_scopes: Vec::new(),
            contents: NodeMap::default(),
            stands_for: NodeMap::default(),
            consulted: NodeMap::default(),
            routes: NodeMap::default(),
            cascade: Cascade::default(),
            newborn: Vec::new(),
            expanded: 0,
            changes: Vec::new(),
            requests: Vec::new(),
            node_count: 0,
            has_garbage: false,
            skipped: Vec::new(),
            made: 0,
            has_new_roots: false,
            main_document: document,
        }
    }

    /// A node with default values, in the main scope.
    pub fn create(&mut self, node_type: &'static NodeType, offset: usize) -> NodeId {
        self.allocate(node_type, None, ScopeId::MAIN, offset as u32)
    }

    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// Type by type.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..).zip(&self.shelves).flat_map(|(pool, shelf)| {
            let alive = (0..).zip(&shelf.tags).filter(|(_, tag)| tag.is_alive);
            alive.map(move |(index, tag)| NodeId {
                pool,
                index,
                generation: tag.generation,
            })
        })
    }

    /// The nodes that have not started yet.
    pub fn newborn(&self) -> &[NodeId] {
        &self.newborn
    }

    pub fn document(&self) -> &Arc<Document> {
        &self.main_document
    }

    pub fn limits(&self) -> &Limits {
        &self.main_document.limits
    }

    pub fn scope(&self, scope: ScopeId) -> Option<&Scope> {
        self.scopes.get(scope.0 as usize)?.as_ref()
    }

    pub fn scope_mut(&mut self, scope: ScopeId) -> Option<&mut Scope> {
        self.scopes.get_mut(scope.0 as usize)?.as_mut()
    }

    pub fn scope_id_of(&self, node: NodeId) -> Option<ScopeId> {
        Some(self.tag(node)?.scope)
    }

    pub fn scope_numbered(&self, number: usize) -> Option<ScopeId> {
        Some(ScopeId(number.try_into().ok()?)).filter(|&id| self.scope(id).is_some())
    }

    pub fn main_scope(&self) -> &Scope {
        self.scope(ScopeId::MAIN)
            .expect("the main scope is never reclaimed")
    }

    pub fn main_scope_mut(&mut self) -> &mut Scope {
        self.scopes[0]
            .as_mut()
            .expect("the main scope is never reclaimed")
    }

    pub fn scope_of(&self, node: NodeId) -> Option<&Scope> {
        self.scope(self.tag(node)?.scope)
    }

    /// The node's own scope, then those around it.
    pub fn scopes_around(&self, node: NodeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(self.scope_of(node), |scope| self.scope_of(scope.owner?))
    }

    /// What an Inline has loaded, or a prototype instance's body.
    pub fn content(&self, owner: NodeId) -> Option<&Scope> {
        self.scope(*self.contents.get(owner)?)
    }

    pub fn name_of(&self, node: NodeId) -> Option<&SharedStr> {
        self.scope_of(node)?.name_of(node)
    }

    pub fn is_alive(&self, node: NodeId) -> bool {
        self.tag(node).is_some()
    }

    pub fn node(&self, node: NodeId) -> Option<&dyn Node> {
        self.tag(node)?;
        Some(
            self.shelves[usize::from(node.pool)]
                .pool
                .get(node.index as usize),
        )
    }

    pub fn node_mut(&mut self, node: NodeId) -> Option<&mut dyn Node> {
        self.tag(node)?;
        Some(
            self.shelves[usize::from(node.pool)]
                .pool
                .get_mut(node.index as usize),
        )
    }

    pub fn node_type(&self, node: NodeId) -> &'static NodeType {
        self.shelves[usize::from(node.pool)].node_type
    }

    /// For a prototype instance, the prototype's name.
    pub fn type_name(&self, node: NodeId) -> &str {
        self.prototype_of(node)
            .map_or(self.node_type(node).spec.name, |prototype| &prototype.name)
    }

    /// The built-in node that stands where this one does: itself, unless it is an instance or imported.
    pub fn resolve(&self, node: NodeId) -> NodeId {
        let Some(&first) = self.stands_for.get(node) else {
            return node;
        };
        std::iter::successors(Some(first), |&node| self.stands_for.get(node).copied())
            .take(1024)
            .last()
            .unwrap_or(first)
    }

    /// The reverse of [`Self::resolve`]: the instance that a node stands for, as its file sees it.
    pub fn outermost_instance(&self, node: NodeId) -> NodeId {
        let owner = |&node: &NodeId| {
            self.scope_of(node)?
                .owner
                .filter(|&owner| self.stands_for.get(owner) == Some(&node))
        };
        std::iter::successors(Some(node), owner)
            .last()
            .unwrap_or(node)
    }

    /// The role of the built-in node that stands there.
    pub fn role(&self, node: impl Into<Option<NodeId>>) -> Role<'_> {
        match node.into().and_then(|node| self.node(self.resolve(node))) {
            // Asking twice is rare, and spares the usual case a copy of the role.
            Some(node) if !self.skipped.iter().any(|skip| skip.covers(&node.role())) => node.role(),
            _ => Role::Inert,
        }
    }

    /// The fields of the node's type, then its own.
    pub fn fields(&self, node: NodeId) -> impl Iterator<Item = &FieldSpec> + Clone {
        let declared = self
            .node(node)
            .and_then(Node::declared)
            .map_or(&[][..], |own| own.interface.fields());
        self.node_type(node)
            .interface
            .fields()
            .iter()
            .chain(declared)
    }

    pub fn field(&self, node: NodeId, field: usize) -> Option<&FieldSpec> {
        let built_in = self.node_type(node).interface.fields();
        built_in.get(field).or_else(|| {
            self.node(node)?
                .declared()?
                .interface
                .fields()
                .get(field - built_in.len())
        })
    }

    pub fn find_field(&self, node: NodeId, name: &str) -> Option<usize> {
        let built_in = &self.node_type(node).interface;
        let own = self
            .node(node)?
            .declared()
            .and_then(|own| own.interface.find(name));
        own.map(|own| built_in.fields().len() + own)
            .or_else(|| built_in.find(name))
    }

    pub fn get(&self, node: NodeId, field: usize) -> Option<Value> {
        self.slot(node, field)
            .map(Slot::get)
            .or_else(|| Some(self.field(node, field)?.kind.zero()))
    }

    /// `None` also for a declared field that has no value yet.
    pub fn slot(&self, id: NodeId, field: usize) -> Option<&dyn Slot> {
        let node = self.node(id)?;
        match field.checked_sub(self.node_type(id).offsets.len()) {
            None => node.member(field),
            Some(own) => Some(node.declared()?.values.get(own)?.as_ref()?.slot()),
        }
    }

    /// For building: a change made here sends no event and is not noticed by the world.
    pub fn slot_mut(&mut self, id: NodeId, field: usize) -> Option<&mut dyn Slot> {
        let own = field.checked_sub(self.node_type(id).offsets.len());
        let node = self.node_mut(id)?;
        let Some(own) = own else {
            return node.member_mut(field);
        };
        let declared = node.declared_mut()?;
        let kind = declared.interface.fields().get(own)?.kind;
        Some(
            declared.values[own]
                .get_or_insert_with(|| kind.zero())
                .slot_mut(),
        )
    }

    /// The fields of the node's type.
    pub fn slots(&self, node: NodeId) -> impl Iterator<Item = &dyn Slot> {
        self.node(node)
            .into_iter()
            .flat_map(|node| (0..).map_while(|field| node.member(field)))
    }

    /// The nodes in all of a node's fields.
    pub fn parts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.node_fields(node)
            .filter_map(move |field| self.slot(node, field))
            .flat_map(Slot::nodes)
            .copied()
    }

    pub fn locate(&self, node: NodeId) -> Option<Location> {
        let offset = Some(self.tag(node)?.offset).filter(|&offset| offset != NOWHERE)?;
        Some(self.scope_of(node)?.document.source.locate(offset as usize))
    }

    /// A line, counted from 0, of text that stands in one of the node's fields.
    pub fn locate_within(&self, node: NodeId, text: &str, line: usize) -> Option<Location> {
        let (source, start) = (
            &self.scope_of(node)?.document.source,
            self.tag(node)?.offset as usize,
        );
        // The file may escape what the text does not, so only a plain beginning is sought.
        let plain = text
            .split(['"', '\'', '\\', '<', '>', '&'])
            .next()
            .unwrap_or_default();
        let rest = source
            .text()
            .and_then(|file| file.get(start..))
            .unwrap_or_default();
        let found = rest
            .find(&format!("script:{plain}"))
            .or_else(|| rest.find("script:"));
        found
            .map(|found| source.locate_line(start + found, line))
            .or_else(|| self.locate(node))
    }

    pub fn remarks(&self, node: NodeId) -> Option<&Remarks> {
        self.scope_of(node)?
            .document
            .header()
            .remarks
            .get(&self.tag(node)?.offset)
    }

    pub fn take_new_roots(&mut self) -> bool {
        std::mem::take(&mut self.has_new_roots)
    }

    pub fn report(&mut self, node: NodeId, code: Code, message: String) {
        let mut log = std::mem::take(&mut self.log);
        log.report(code, message, || self.locate(node));
        self.log = log;
    }

    /// What has changed since the last call, the most sweeping first and each once.
    pub fn take_changes(&mut self) -> Vec<(Effect, NodeId)> {
        self.changes.sort_unstable();
        self.changes.dedup();
        std::mem::take(&mut self.changes)
    }

    pub fn take_requests(&mut self) -> Vec<(NodeId, Request)> {
        std::mem::take(&mut self.requests)
    }

    pub(super) fn node_fields(&self, node: NodeId) -> impl Iterator<Item = usize> {
        let node_type = self.node_type(node);
        let declared = self
            .node(node)
            .and_then(Node::declared)
            .map_or(&[][..], |own| own.interface.fields());
        let own = (node_type.offsets.len()..).zip(declared);
        node_type.node_fields.iter().copied().chain(
            own.filter(|(_, spec)| spec.kind.holds_nodes())
                .map(|(i, _)| i),
        )
    }

    pub(super) fn downcast<T: Node>(&self, node: NodeId) -> Option<&T> {
        (self.node(node)? as &dyn Any).downcast_ref()
    }

    pub(super) fn tag(&self, node: NodeId) -> Option<&Tag> {
        let tag = self
            .shelves
            .get(usize::from(node.pool))?
            .tags
            .get(node.index as usize)?;
        (tag.is_alive && tag.generation == node.generation).then_some(tag)
    }

    pub(super) fn allocate(
        &mut self,
        node_type: &'static NodeType,
        model: Option<&dyn Node>,
        scope: ScopeId,
        offset: u32,
    ) -> NodeId {
        let pool = self
            .shelves
            .iter()
            .position(|shelf| std::ptr::eq(shelf.node_type, node_type))
            .unwrap_or_else(|| {
                self.shelves.push(Shelf {
                    node_type,
                    pool: node_type.new_pool(),
                    tags: Vec::new(),
                    free: Vec::new(),
                });
                self.shelves.len() - 1
            });
        let shelf = &mut self.shelves[pool];
        let index = shelf.free.pop().unwrap_or(shelf.tags.len() as u32);
        shelf.pool.put(index as usize, model);
        let previous = shelf
            .tags
            .get(index as usize)
            .and_then(|tag| tag.generation.checked_add(1));
        let tag = Tag {
            generation: previous.unwrap_or(NonZeroU16::MIN),
            is_alive: true,
            scope,
            offset,
        };
        match shelf.tags.get_mut(index as usize) {
            Some(old) => *old = tag,
            None => shelf.tags.push(tag),
        }
        let node = NodeId {
            pool: pool as u16,
            index,
            generation: tag.generation,
        };
        self.node_count += 1;
        self.newborn.push(node);
        node
    }
}
