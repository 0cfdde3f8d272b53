//! What is known of a node type at run time, and the storage for its nodes.

use std::any::Any;

use super::members::address;
use super::{Access, Effect, FieldSpec, Fields, Interface, Node};

/// A struct that is a node type. [`super::node!`] implements it.
pub trait Declaration: Fields + Clone + Default {
    fn spec() -> TypeSpec;
}

/// How much of a node type's behaviour is implemented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Working,
    /// It works in part; the text says what is missing.
    Partial(&'static str),
    /// It is read, kept and written, and has no effect.
    Parsed,
}

/// What a node type's declaration says apart from its fields.
pub struct TypeSpec {
    pub name: &'static str,
    /// The parent's field that such a node goes to, where the file does not say.
    pub container: &'static str,
    pub support: Support,
    /// Whether [`Node::consult`] is called.
    pub(super) consults: bool,
    effect: Effect,
    /// An older name for a field of a shared group, and its present one.
    renamed: Option<(&'static str, &'static str)>,
}

/// A built-in node type: its declaration, its field table and a way to make its nodes.
pub struct NodeType {
    pub spec: TypeSpec,
    pub component: &'static str,
    pub interface: Interface,
    /// The numbers of the fields that hold nodes.
    pub(super) node_fields: Vec<usize>,
    /// For `set_foo`, the initializeOnly field `foo` that it changes.
    pub(super) forwards: Vec<Option<usize>>,
    /// Where each field lies in the struct, to tell from a member's address which field it is.
    pub(super) offsets: Vec<usize>,
    empty_pool: Box<dyn Pool>,
}

/// The nodes of one type in one graph.
pub(super) trait Pool: Send + Sync {
    fn get(&self, index: usize) -> &dyn Node;
    fn get_mut(&mut self, index: usize) -> &mut dyn Node;
    /// Writes a copy of `model`, or a node with default values, at an index up to the pool's length.
    fn put(&mut self, index: usize, model: Option<&dyn Node>);
    fn copy(&self, index: usize) -> Box<dyn Node>;
    fn empty(&self) -> Box<dyn Pool>;
}

/// The [`Pool`] for one struct.
struct PoolOf<T> {
    /// A node with the default values.
    blank: T,
    nodes: Vec<T>,
}

impl TypeSpec {
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            container: "children",
            support: Support::Working,
            consults: false,
            effect: Effect::Nothing,
            renamed: None,
        }
    }

    /// Sets the type's name, where that is no good name for a struct.
    pub fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn container(self, container: &'static str) -> Self {
        Self { container, ..self }
    }

    /// Sets the effect of the fields that name none.
    pub fn changes(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    pub fn consults(self) -> Self {
        Self {
            consults: true,
            ..self
        }
    }

    pub fn renames(self, old: &'static str, new: &'static str) -> Self {
        Self {
            renamed: Some((old, new)),
            ..self
        }
    }

    pub fn partial(self, missing: &'static str) -> Self {
        Self {
            support: Support::Partial(missing),
            ..self
        }
    }

    pub fn only_parsed(self) -> Self {
        Self {
            support: Support::Parsed,
            ..self
        }
    }
}

impl NodeType {
    pub fn of<T: Declaration + Node>(component: &'static str) -> Self {
        let mut fields = Vec::with_capacity(T::COUNT);
        T::declare(&mut fields);
        let mut blank = T::default();
        let offsets = apply_defaults(&mut blank, &fields);
        let empty_pool = Box::new(PoolOf {
            blank,
            nodes: Vec::new(),
        });
        Self::new(T::spec(), component, fields, offsets, empty_pool)
    }

    pub(super) fn new_pool(&self) -> Box<dyn Pool> {
        self.empty_pool.empty()
    }

    fn new(
        spec: TypeSpec,
        component: &'static str,
        fields: Vec<FieldSpec>,
        offsets: Vec<usize>,
        empty_pool: Box<dyn Pool>,
    ) -> Self {
        let mut interface = Interface::default();
        for field in fields {
            let renamed = spec.renamed.filter(|&(_, new)| *new == *field.name);
            let alias = field.alias.or(renamed.map(|(old, _)| old));
            interface.push(FieldSpec {
                effect: field.effect.or(Some(spec.effect)),
                alias,
                ..field
            });
        }
        let fields = interface.fields();
        let forward = |input: &FieldSpec| {
            let target = interface.find(input.name.strip_prefix("set_")?)?;
            (fields[target].access == Access::Init).then_some(target)
        };
        let forwards = fields.iter().map(forward).collect();
        let node_fields = (0..fields.len())
            .filter(|&field| fields[field].kind.holds_nodes())
            .collect();
        Self {
            spec,
            component,
            interface,
            node_fields,
            forwards,
            offsets,
            empty_pool,
        }
    }
}

impl<T: Declaration + Node> Pool for PoolOf<T> {
    fn get(&self, index: usize) -> &dyn Node {
        &self.nodes[index]
    }

    fn get_mut(&mut self, index: usize) -> &mut dyn Node {
        &mut self.nodes[index]
    }

    fn put(&mut self, index: usize, model: Option<&dyn Node>) {
        let node = model
            .and_then(|model| (model as &dyn Any).downcast_ref())
            .unwrap_or(&self.blank)
            .clone();
        match self.nodes.get_mut(index) {
            Some(old) => *old = node,
            None => self.nodes.push(node),
        }
    }

    fn copy(&self, index: usize) -> Box<dyn Node> {
        Box::new(self.nodes[index].clone())
    }

    fn empty(&self) -> Box<dyn Pool> {
        Box::new(Self {
            blank: self.blank.clone(),
            nodes: Vec::new(),
        })
    }
}

/// Sets each field to its default. Gives each field's offset in the node.
fn apply_defaults(node: &mut dyn Node, fields: &[FieldSpec]) -> Vec<usize> {
    let start = address(node);
    let apply = |(index, field): (usize, &FieldSpec)| {
        let slot = node.member_mut(index)?;
        slot.set(field.default.clone());
        Some(address(slot) - start)
    };
    fields.iter().enumerate().filter_map(apply).collect()
}
