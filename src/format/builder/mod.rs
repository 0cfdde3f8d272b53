//! Turns the statements that any encoding has into a graph, and says what is wrong with them.
//!
//! Each `at` is a byte offset in the text.

mod findings;
mod names;
mod placement;
mod prototypes;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use names::{ForwardUse, NamedRoute};
pub use placement::Parent;
use prototypes::Draft;

use super::{Attribution, Parsed, Surroundings};
use crate::diagnostic::{Code, Log, abridged, did_you_mean};
use crate::field::{FieldType, NodeId, Rotation, SharedStr, Value};
use crate::nodes;
use crate::scene::{
    Access, Document, Encoding, FieldSpec, Graph, Header, Markup, NodeType, Port, Prototype,
    Support, Version,
};

pub struct Builder<'a> {
    pub text: &'a str,
    pub header: Header,
    /// Text from a script or a program, which needs no header.
    pub is_fragment: bool,
    /// In a web page, names have no case, and nodes have attributes that are no fields.
    pub is_page: bool,
    pub meta: Vec<(String, String)>,
    /// They wait for the next node or prototype.
    comments: Vec<String>,
    /// In all levels.
    node_count: usize,
    document: Arc<Document>,
    /// Tells who has written each string of a fragment. In a file, it is always the document's author.
    attribution: Option<Attribution<'a>>,
    log: Log,
    losses: Log,
    level: Level,
    /// The levels around the prototype that is being read.
    outer: Vec<Level>,
    /// All that are in sight from here.
    prototypes: HashMap<SharedStr, Arc<Prototype>>,
    /// Node types whose support has been remarked on.
    remarked: HashSet<&'static str>,
}

/// The file's top level, or one prototype's body.
struct Level {
    graph: Graph,
    names: HashMap<SharedStr, NodeId>,
    /// The latest node, and those around it.
    path: Vec<NodeId>,
    forward_uses: Vec<ForwardUse>,
    forward_routes: Vec<NamedRoute>,
    /// Groups that stand for nodes of unknown types, about whose fields nothing more is said.
    unknown: HashSet<NodeId>,
    /// The prototypes declared here, each with the one that it hides.
    declared: Vec<(Arc<Prototype>, Option<Arc<Prototype>>)>,
    uses: Vec<Arc<Prototype>>,
    draft: Option<Draft>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, document: Arc<Document>) -> Self {
        Self {
            text,
            header: Header::new(Encoding::Classic, Version::LATEST),
            level: Level::new(document.clone(), None),
            document,
            attribution: None,
            log: Log::default(),
            losses: Log::default(),
            outer: Vec::new(),
            prototypes: HashMap::default(),
            remarked: HashSet::default(),
            is_fragment: false,
            is_page: false,
            meta: Vec::new(),
            comments: Vec::new(),
            node_count: 0,
        }
    }

    pub fn continue_from(
        &mut self,
        Surroundings {
            version,
            prototypes,
            attribution,
        }: Surroundings<'a>,
    ) {
        (self.is_fragment, self.header.version, self.attribution) = (true, version, attribution);
        self.prototypes.extend(
            prototypes
                .iter()
                .map(|prototype| (prototype.name.clone(), prototype.clone())),
        );
    }

    pub fn limits(&self) -> &crate::Limits {
        &self.document.limits
    }

    /// Like USE, for a node with no name.
    pub fn use_again(&mut self, parent: Parent, node: NodeId) {
        self.place(parent, node, 0);
    }

    /// Whether the reader must stop here.
    pub fn is_full(&mut self, at: usize) -> bool {
        let most = self.document.limits.nodes;
        if self.node_count > most {
            self.report(
                at,
                Code::Limit,
                format!(
                    "the file passes {}; the rest is left out",
                    crate::limits::past(most, "nodes", "nodes")
                ),
            );
        }
        self.node_count > most
    }

    pub fn comment(&mut self, text: &str) {
        self.comments.extend(
            Some(text.trim())
                .filter(|text| !text.is_empty())
                .map(str::to_owned),
        );
    }

    /// Keeps attributes that are no fields for the node or prototype at `at`.
    pub fn markup(&mut self, markup: Markup, at: usize) {
        if !markup.is_empty() {
            self.header.remarks.entry(at as u32).or_default().markup = markup;
        }
    }

    /// The same for a field that the node or prototype at `at` declares.
    pub fn field_markup(&mut self, field: &str, markup: Markup, at: usize) {
        if !markup.is_empty() {
            self.header
                .remarks
                .entry(at as u32)
                .or_default()
                .field_markup
                .push((field.into(), markup));
        }
    }

    pub fn finish(mut self) -> Parsed {
        while !self.outer.is_empty() {
            self.end_prototype(None);
        }
        self.resolve_forward_names();
        self.level.graph.has_tokens = !self.header.tokens.is_empty();
        self.header.closing_comments = self.comments;
        self.header.losses = self.losses;
        self.document.finish(self.header);
        let scope = self.level.graph.main_scope_mut();
        scope.prototypes = self
            .level
            .declared
            .into_iter()
            .map(|(prototype, _)| prototype)
            .collect();
        scope.meta = self.meta.into();
        Parsed {
            graph: self.level.graph,
            uses: distinct(self.level.uses),
            log: self.log,
        }
    }

    pub fn unit(&mut self, category: &str, factor: Option<f64>, at: usize) {
        match (
            category,
            factor.filter(|factor| factor.is_normal() && *factor > 0.0),
        ) {
            (_, None) => self.report(
                at,
                Code::BadValue,
                "a UNIT needs a positive conversion factor",
            ),
            ("length", Some(factor)) => self.header.length_unit = factor,
            ("angle", Some(factor)) => self.header.angle_unit = factor,
            ("force" | "mass", _) => {
                self.note_loss(at, format!("the UNIT of {category} is not kept"))
            }
            _ => self.report(
                at,
                Code::BadValue,
                "a UNIT's category is angle, force, length or mass",
            ),
        }
    }

    /// Makes a node and puts it in its parent. One of an unknown type becomes a group, so that its children show.
    pub fn node(
        &mut self,
        parent: Parent,
        type_name: &str,
        name: Option<&str>,
        at: usize,
    ) -> NodeId {
        let node = match self.prototypes.get(type_name) {
            Some(prototype) => self.instance(prototype.clone(), at),
            None => self.built_in(type_name, at),
        };
        self.adopt(parent, node, name, at)
    }

    /// Like [`Self::node`], where the encoding says that the type is no prototype.
    pub fn built_in_node(
        &mut self,
        parent: Parent,
        type_name: &str,
        name: Option<&str>,
        at: usize,
    ) -> NodeId {
        if nodes::find(type_name).is_none() {
            return self.node(parent, type_name, name, at);
        }
        let node = self.built_in(type_name, at);
        self.adopt(parent, node, name, at)
    }

    /// Finds a field without a word if it is not there.
    pub fn find_field(&self, node: NodeId, name: &str) -> Option<(Port, FieldType)> {
        let field = self.level.graph.find_field(node, name)?;
        Some((
            Port { node, field },
            self.level.graph.field(node, field)?.kind,
        ))
    }

    pub fn field(&mut self, node: NodeId, name: &str, at: usize) -> Option<(Port, FieldType)> {
        self.find_field(node, name)
            .or_else(|| self.misspelt_field(node, name, at))
    }

    /// Gives a field its initial value.
    pub fn set(&mut self, Port { node, field }: Port, value: Value, at: usize) {
        let Some(spec) = self.level.graph.field(node, field) else {
            return;
        };
        if !spec.access.has_initial_value() {
            let message = format!(
                "`{}` is {} and takes no initial value",
                spec.name,
                spec.access.name()
            );
            return self.report_loss(at, Code::Repaired, message);
        }
        let most = self.document.limits.pixels;
        if matches!(&value, Value::Image(image) if u64::from(image.width) * u64::from(image.height) > most as u64)
        {
            return self.report(
                at,
                Code::Limit,
                format!(
                    "this image passes {}",
                    crate::limits::past(most, "pixels", "pixels")
                ),
            );
        }
        let value = self.attributed(self.in_radians(value, spec.is_angle));
        let old = self.level.graph.slot(node, field).map(|slot| slot.get());
        if old.is_some_and(|old| {
            old != spec.default && Some(&old) != spec.vrml_default.as_ref() && old != value
        }) {
            self.note_loss(
                at,
                format!(
                    "`{}` is given twice, and only the last value is kept",
                    spec.name
                ),
            );
        }
        self.note_tokens(&value);
        if let Some(slot) = self.level.graph.slot_mut(node, field) {
            slot.set(value);
        }
    }

    /// Marks a node-valued field as given, so that an empty list still overrides a prototype's default.
    pub fn open(&mut self, port: Port) {
        self.level.graph.slot_mut(port.node, port.field);
    }

    /// Whether the node is a Script or shader.
    pub fn may_declare(&self, node: NodeId) -> bool {
        let graph = &self.level.graph;
        graph.prototype_of(node).is_none()
            && graph
                .node(node)
                .is_some_and(|node| node.declared().is_some())
    }

    pub fn declare(
        &mut self,
        node: NodeId,
        name: &str,
        kind: FieldType,
        access: Access,
        at: usize,
    ) -> Option<Port> {
        if !self.may_declare(node) {
            if !self.level.unknown.contains(&node) {
                let message = format!(
                    "{} cannot declare fields of its own",
                    self.level.graph.type_name(node)
                );
                self.report(at, Code::UnknownField, message);
            }
            return None;
        }
        let declared = self.level.graph.node_mut(node)?.declared_mut()?;
        match declared.interface.find(name) {
            None => declared.add(FieldSpec::new(name.into(), kind, access)),
            Some(_) => self.report_loss(
                at,
                Code::Repaired,
                format!("the field `{}` is declared twice", abridged(name)),
            ),
        }
        self.find_field(node, name)
            .filter(|&(_, found)| found == kind)
            .map(|(port, _)| port)
    }

    /// Adds source code that stands in a Script or shader element to its `url`.
    pub fn embed_source(&mut self, node: NodeId, source: &str) -> Option<()> {
        let (url, _) = self.find_field(node, "url")?;
        let Value::Strings(mut urls) = self.level.graph.get(node, url.field)? else {
            return None;
        };
        urls.edit().push(self.attributed_string(source.into()));
        self.level
            .graph
            .slot_mut(node, url.field)?
            .set(Value::Strings(urls));
        self.note_tokens(&Value::String(source.into()));
        Some(())
    }

    pub fn field_type(&mut self, name: &str, at: usize) -> Option<FieldType> {
        let kind = FieldType::from_name(name);
        if kind.is_none() {
            let hint = did_you_mean(name, FieldType::ALL.iter().map(|kind| kind.name()));
            self.report(
                at,
                Code::Syntax,
                format!("`{}` is not a field type{hint}", abridged(name)),
            );
        }
        kind
    }

    fn adopt(&mut self, parent: Parent, node: NodeId, name: Option<&str>, at: usize) -> NodeId {
        if let Some(name) = name {
            self.define(name, node);
        }
        self.attach_comments(at);
        self.node_count += 1;
        let parent = self.within_depth(parent, node, at);
        self.place(parent, node, at);
        node
    }

    fn attach_comments(&mut self, at: usize) {
        if !self.comments.is_empty() {
            self.header.remarks.entry(at as u32).or_default().comments =
                std::mem::take(&mut self.comments);
        }
    }

    fn built_in(&mut self, type_name: &str, at: usize) -> NodeId {
        if let Some(node_type) = nodes::find_ignoring_case(type_name) {
            if node_type.spec.name != type_name && !self.is_page {
                self.report(
                    at,
                    Code::Repaired,
                    format!("`{type_name}` is spelt `{}`", node_type.spec.name),
                );
            }
            return self.create(node_type, at);
        }
        if self.is_being_declared(type_name) {
            self.report(
                at,
                Code::Recursion,
                format!("the prototype `{}` contains itself", abridged(type_name)),
            );
        } else {
            let known = nodes::all()
                .iter()
                .map(|known| known.spec.name)
                .chain(self.prototypes.keys().map(|name| &**name));
            let hint = if self.log.is_full_of(Code::UnknownNode) {
                String::new()
            } else {
                did_you_mean(type_name, known)
            };
            self.report(
                at,
                Code::UnknownNode,
                format!("unknown node type `{}`{hint}", abridged(type_name)),
            );
        }
        self.unknown_node(at)
    }

    fn unknown_node(&mut self, at: usize) -> NodeId {
        let node = self.create(nodes::find("Group").expect("Group is declared"), at);
        self.level.unknown.insert(node);
        self.header.remarks.entry(at as u32).or_default().is_unknown = true;
        node
    }

    fn create(&mut self, node_type: &'static NodeType, at: usize) -> NodeId {
        let name = node_type.spec.name;
        if node_type.spec.support == Support::Parsed && self.remarked.insert(name) {
            self.report(
                at,
                Code::Unsupported,
                format!("{name} is read and kept, but has no effect yet"),
            );
        }
        let node = self.level.graph.create(node_type, at);
        if self.header.version == Version::VRML97 {
            for (field, spec) in node_type.interface.fields().iter().enumerate() {
                if let Some(default) = &spec.vrml_default {
                    self.set(Port { node, field }, default.clone(), at);
                }
            }
        }
        node
    }

    fn misspelt_field(&mut self, node: NodeId, name: &str, at: usize) -> Option<(Port, FieldType)> {
        let graph = &self.level.graph;
        let right = graph
            .fields(node)
            .find(|spec| spec.name.eq_ignore_ascii_case(name))
            .map(|spec| spec.name.clone());
        match &right {
            Some(_) if self.is_page => {}
            None if self.is_page && name.starts_with("on") => {}
            None if self.is_page && !self.level.unknown.contains(&node) => {
                self.report(at, Code::Unsupported, graph.unknown_field(node, name))
            }
            Some(right) => self.report(at, Code::Repaired, format!("`{name}` is spelt `{right}`")),
            None if self.level.unknown.contains(&node) => {}
            None => self.report(at, Code::UnknownField, graph.unknown_field(node, name)),
        }
        self.find_field(node, &right?)
    }

    /// Any string may end up as a URL, so each that enters the graph is given its author.
    fn attributed(&self, value: Value) -> Value {
        value.map_strings(|string| self.attributed_string(string))
    }

    fn attributed_string(&self, string: SharedStr) -> SharedStr {
        match self.attribution {
            Some(attribute) => attribute(string),
            None => string.attributed_to(&self.document.author),
        }
    }

    fn note_tokens(&mut self, value: &Value) {
        for token in value.tokens() {
            let default = self.header.tokens.entry(token.name.to_owned()).or_default();
            if default.is_empty() {
                default.push_str(token.default.unwrap_or_default());
            }
        }
    }

    fn in_radians(&self, value: Value, is_angle: bool) -> Value {
        let convert = |angle: f32| (f64::from(angle) * self.header.angle_unit) as f32;
        let turn = |rotation: Rotation| Rotation {
            angle: convert(rotation.angle),
            ..rotation
        };
        match value {
            _ if self.header.angle_unit == 1.0 => value,
            Value::Rotation(rotation) => Value::Rotation(turn(rotation)),
            Value::Rotations(rotations) => {
                Value::Rotations(rotations.iter().copied().map(turn).collect())
            }
            Value::Float(angle) if is_angle => Value::Float(convert(angle)),
            Value::Double(angle) if is_angle => Value::Double(angle * self.header.angle_unit),
            Value::Floats(angles) if is_angle => {
                Value::Floats(angles.iter().copied().map(convert).collect())
            }
            other => other,
        }
    }
}

impl Level {
    fn new(document: Arc<Document>, draft: Option<Draft>) -> Self {
        Self {
            graph: Graph::new(document),
            names: HashMap::default(),
            path: Vec::new(),
            forward_uses: Vec::new(),
            forward_routes: Vec::new(),
            unknown: HashSet::default(),
            declared: Vec::new(),
            uses: Vec::new(),
            draft,
        }
    }
}

fn distinct(mut prototypes: Vec<Arc<Prototype>>) -> Vec<Arc<Prototype>> {
    prototypes.sort_by_key(|prototype| prototype.offset);
    prototypes.dedup_by(|a, b| Arc::ptr_eq(a, b));
    prototypes
}
