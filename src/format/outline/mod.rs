//! What the writers of X3D and VRML share. The [`Outliner`] turns a graph into a [`tree`] of statements, which a
//! [`Writer`] prints.

mod names;
mod tree;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub use names::legal;
use names::{Names, census};
pub use tree::{Content, Declaration, Element, Field, File, Head, Item};

use super::{Address, Relocate, Subject, Written};
use crate::diagnostic::{Code, Location, Log, abridged};
use crate::field::{FieldType, NodeId, Origin, SharedStr, Value};
use crate::scene::{
    Body, Document, Encoding, FieldSpec, Graph, MAX_SCOPE_DEPTH, Markup, Port, Prototype, Remarks,
    Scope, Version,
};
use crate::{limits, nodes};

/// The part of writing that differs between encodings.
pub trait Writer: Sync {
    fn encoding(&self) -> Encoding;

    fn print(&self, file: File) -> String;

    /// Gives a message if a part of this field's value cannot be written.
    fn loss_in(&self, _field: &str, _value: &Value) -> Option<String> {
        None
    }

    /// An encoding that lacks some of X3D's nodes gives the way to replace them.
    fn lowering(&self) -> Option<&dyn Lowering> {
        None
    }
}

/// Rewrites built-in nodes in the terms of an older standard.
pub trait Lowering {
    /// Gives the element that stands for the node, or `None` if nothing can.
    fn lower(&self, outliner: &mut Outliner, level: &mut Level, node: NodeId) -> Option<Element>;

    /// Whether events still reach or leave this field when the node is written as `written_as`.
    fn keeps(&self, graph: &Graph, node: NodeId, written_as: &str, field: &str) -> bool;

    /// Puts a lowered element, which has its name by now, into any node that must stand around it.
    fn wrap(&self, graph: &Graph, node: NodeId, element: Element) -> Item;
}

pub struct Outliner<'a> {
    main: &'a Graph,
    writer: &'a dyn Writer,
    version: Version,
    relocate: Option<Relocate<'a>>,
    changes: Log,
    losses: Log,
    origin: Origin,
    /// The prototypes that are declared in sight of what is being written, by address.
    prototypes: HashMap<usize, SharedStr>,
    type_names: Names,
    types: HashSet<&'static str>,
    depth: usize,
}

/// One scope that is being written.
pub struct Level<'a> {
    pub graph: &'a Graph,
    names: HashMap<NodeId, SharedStr>,
    /// With whether any of them gives the field its value, and not only events.
    links: HashMap<(NodeId, usize), (Vec<SharedStr>, bool)>,
    /// With the type that each has in the output.
    written: HashMap<NodeId, SharedStr>,
}

/// Outlines the subject, and has `writer` print it.
pub fn write(
    graph: &Graph,
    subject: Subject,
    writer: &dyn Writer,
    relocate: Option<Relocate>,
) -> Written {
    /// One level of nesting needs no more stack than this, even unoptimised.
    const STACK_FOR_A_LEVEL: usize = 16 << 10;
    let run = || {
        let mut outliner = Outliner::new(graph, writer, relocate);
        let text = writer.print(outliner.file(subject));
        Written {
            text,
            changes: outliner.changes,
            losses: outliner.losses,
            origin: outliner.origin,
        }
    };
    // The tree is recursive, so it is built on a stack that fits the deepest one allowed.
    let levels = graph.limits().depth.saturating_add(1024);
    let thread = std::thread::Builder::new().stack_size(levels.saturating_mul(STACK_FOR_A_LEVEL));
    std::thread::scope(|scope| match thread.spawn_scoped(scope, run) {
        Ok(thread) => thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    })
}

impl<'a> Outliner<'a> {
    fn new(main: &'a Graph, writer: &'a dyn Writer, relocate: Option<Relocate<'a>>) -> Self {
        // X3D 4 lights textures in another way, so an older file stays with X3D 3.
        let version = match main.document().header().version {
            _ if writer.encoding() == Encoding::Vrml97 => Version::VRML97,
            Version(..3, _) => Version(3, 3),
            version => version,
        };
        Self {
            main,
            writer,
            version,
            relocate,
            changes: Log::default(),
            losses: Log::default(),
            origin: Origin::User,
            prototypes: HashMap::default(),
            type_names: Names::default(),
            types: HashSet::default(),
            depth: 0,
        }
    }

    fn file(&mut self, subject: Subject) -> File {
        let (scope, roots) = match &subject {
            Subject::Scene(id) => self
                .main
                .scope(*id)
                .map_or((None, &[][..]), |scope| (Some(scope), &scope.roots[..])),
            Subject::Node(node) => (None, std::slice::from_ref(node)),
        };
        self.main
            .nodes()
            .for_each(|node| self.type_names.reserve(self.main.node_type(node).spec.name));
        let (mut items, _) = self.scope(self.main, scope, roots, None);
        items.extend(
            scope
                .iter()
                .flat_map(|scope| &scope.document.header().closing_comments)
                .cloned()
                .map(Item::Comment),
        );
        let head = scope.map(|scope| self.head(scope));
        File { head, items }
    }

    /// Reports something that the encoding cannot hold.
    pub fn report(&mut self, graph: &Graph, node: NodeId, message: String) {
        self.losses
            .report(Code::Conversion, message.clone(), || graph.locate(node));
        self.warn(graph, node, message);
    }

    /// Reports something that is written, though the encoding does not allow it.
    pub fn warn(&mut self, graph: &Graph, node: NodeId, message: String) {
        self.changes
            .report(Code::Conversion, message, || graph.locate(node));
    }

    pub fn items(&mut self, level: &mut Level, nodes: &[NodeId]) -> Vec<Item> {
        let (mut items, deepest) = (Vec::with_capacity(nodes.len()), level.graph.limits().depth);
        if let Some(&first) = nodes
            .first()
            .filter(|_| self.depth >= deepest + MAX_SCOPE_DEPTH as usize)
        {
            let message = format!(
                "nodes nest deeper than {}",
                limits::past(deepest, "levels", "depth")
            );
            for log in [&mut self.changes, &mut self.losses] {
                log.report(Code::Limit, message.clone(), || level.graph.locate(first));
            }
            return items;
        }
        self.depth += 1;
        nodes
            .iter()
            .for_each(|&node| self.node(level, node, &mut items));
        self.depth -= 1;
        items
    }

    /// A field of a node as it is written, unless there is nothing to say.
    pub fn field(&mut self, level: &mut Level, node: NodeId, index: usize) -> Option<Field> {
        let graph = level.graph;
        let (spec, is_own) = (
            graph.field(node, index)?,
            index >= graph.node_type(node).interface.fields().len(),
        );
        let (prototype, (links, is_fed)) = (
            graph.prototype_of(node),
            level.links.remove(&(node, index)).unwrap_or_default(),
        );
        let is_declared = is_own && prototype.is_none();
        // The defaults of an EXTERNPROTO are not known, and those with nodes belong to another graph.
        let has_default = !is_own
            || prototype.is_some_and(|known| {
                known.urls.is_none() && spec.default.slot().nodes().is_empty()
            });
        let default = spec
            .vrml_default
            .as_ref()
            .filter(|_| self.is_vrml())
            .unwrap_or(&spec.default);
        let value = graph
            .slot(node, index)
            .map(|slot| slot.get())
            .or_else(|| is_declared.then(|| spec.kind.zero()));
        let value = value
            .filter(|value| spec.access.has_initial_value() && !(has_default && value == default));
        if is_fed
            && value
                .as_ref()
                .is_some_and(|value| *value != spec.kind.zero() && *value != spec.default)
        {
            let message = format!(
                "the value that `{}` has beside its IS is not kept",
                abridged(&spec.name)
            );
            self.losses
                .report(Code::Conversion, message, || graph.locate(node));
        }
        let value = value.filter(|_| !is_fed);
        if value.is_none() && links.is_empty() && !is_declared {
            return None;
        }
        let document = &graph.scope_of(node)?.document;
        if let Some(message) = value
            .as_ref()
            .and_then(|value| self.writer.loss_in(&spec.name, value))
        {
            self.report(graph, node, message);
        }
        let value = value.map(|value| {
            self.relocated(
                value,
                document,
                holds_urls(graph, Port { node, field: index }, 0),
            )
        });
        let content = self.content(level, value);
        Some(Field {
            name: self.field_name(spec),
            kind: spec.kind,
            access: is_declared.then_some(spec.access),
            content,
            links,
            markup: field_markup(graph.remarks(node), &spec.name),
        })
    }

    fn is_vrml(&self) -> bool {
        self.writer.encoding() == Encoding::Vrml97
    }

    fn head(&self, scope: &Scope) -> Head {
        let header = scope.document.header();
        let fits = self
            .types
            .iter()
            .all(|name| nodes::is_in_profile(name, "Immersive") != Some(false));
        Head {
            version: self.version,
            profile: header
                .profile
                .as_deref()
                .map_or(if fits { "Immersive" } else { "Full" }.into(), |name| {
                    legal(&name.into()).to_string()
                }),
            components: header
                .components
                .iter()
                .map(|(name, level)| (legal(&name.as_str().into()).to_string(), *level))
                .collect(),
            length_unit: Some(header.length_unit).filter(|&unit| unit != 1.0),
            meta: scope.meta.to_vec(),
        }
    }

    /// For a prototype's body, also gives its interface, whose nodes share the body's names.
    fn scope(
        &mut self,
        graph: &Graph,
        scope: Option<&Scope>,
        roots: &[NodeId],
        body: Option<&Body>,
    ) -> (Vec<Item>, Vec<Field>) {
        let interface = body.map_or(&[][..], |body| body.interface.fields());
        let defaults = interface
            .iter()
            .flat_map(|spec| spec.default.slot().nodes());
        let mut nodes = census(graph, defaults.chain(roots).copied());
        let (mut items, mut declared) = (Vec::new(), Vec::new());
        let used = nodes
            .iter()
            .filter_map(|&(node, _)| graph.prototype_of(node));
        for prototype in scope
            .iter()
            .flat_map(|scope| scope.prototypes.iter())
            .chain(used)
        {
            self.declare(prototype, &mut items, &mut declared);
        }
        let imports = scope.map_or(&[][..], |scope| &scope.imports);
        nodes.extend(imports.iter().map(|import| (import.stand_in, true)));
        let mut level = self.level(graph, scope, &nodes, body);
        let fields = interface
            .iter()
            .map(|spec| self.interface_field(&mut level, spec))
            .collect();
        let mut imports: HashMap<_, Vec<_>> =
            imports
                .iter()
                .fold(HashMap::default(), |mut by_inline, import| {
                    by_inline.entry(import.inline).or_default().push(import);
                    by_inline
                });
        for root in roots {
            items.append(&mut self.items(&mut level, std::slice::from_ref(root)));
            // An IMPORT stands after its Inline, and before the first USE of what it brings.
            let below = if imports.is_empty() {
                Vec::new()
            } else {
                census(graph, [*root].into_iter())
            };
            for import in below
                .iter()
                .filter_map(|(node, _)| imports.remove(node))
                .flatten()
            {
                let [inline, local] = [import.inline, import.stand_in]
                    .map(|node| level.names.get(&node).cloned().unwrap_or_default());
                match self.is_vrml() {
                    true => self.report(
                        graph,
                        import.stand_in,
                        "VRML97 has no IMPORT; it is left out, with its routes".into(),
                    ),
                    false => items.push(Item::Import {
                        inline,
                        exported: import.exported.clone(),
                        local,
                    }),
                }
            }
        }
        self.connections(&level, scope, &mut items);
        declared
            .iter()
            .for_each(|address| _ = self.prototypes.remove(address));
        (items, fields)
    }

    fn level<'g>(
        &mut self,
        graph: &'g Graph,
        scope: Option<&Scope>,
        nodes: &[(NodeId, bool)],
        body: Option<&Body>,
    ) -> Level<'g> {
        let mut referred: HashSet<_> = graph.routes().flatten().map(|port| port.node).collect();
        for scope in scope.iter() {
            referred.extend(
                scope
                    .exports
                    .iter()
                    .map(|&(_, node)| node)
                    .chain(scope.imports.iter().map(|import| import.inline)),
            );
        }
        let (mut level, mut names) = (
            Level {
                graph,
                names: HashMap::default(),
                links: HashMap::default(),
                written: HashMap::default(),
            },
            Names::default(),
        );
        // Of several nodes with one name, the last keeps it, since that is the one that the name finds.
        for (node, own) in nodes
            .iter()
            .rev()
            .filter_map(|&(node, _)| Some((node, graph.name_of(node)?)))
        {
            if let std::collections::hash_map::Entry::Vacant(entry) = level.names.entry(node) {
                let wish = self.spelt(own);
                if wish != *own {
                    self.report(
                        graph,
                        node,
                        format!(
                            "the name `{}` is not legal in this encoding, and becomes `{}`",
                            abridged(own),
                            abridged(&wish)
                        ),
                    );
                }
                entry.insert(names.claim(wish));
            }
        }
        for &(node, _) in nodes
            .iter()
            .filter(|(node, is_shared)| *is_shared || referred.contains(node))
        {
            level.names.entry(node).or_insert_with(|| {
                names.claim(legal(&format!("_{}", graph.type_name(node)).into()))
            });
        }
        for (body, link) in body
            .iter()
            .flat_map(|body| body.links.iter().map(move |link| (body, link)))
        {
            let (names, is_fed) = level
                .links
                .entry((link.inner.node, link.inner.field))
                .or_default();
            let outer = &body.interface.fields()[link.outer];
            names.push(self.spelt(&outer.name));
            *is_fed |= outer.access.has_initial_value();
        }
        level
    }

    fn connections(&mut self, level: &Level, scope: Option<&Scope>, items: &mut Vec<Item>) {
        let graph = level.graph;
        let is_there = |node: NodeId| level.names.contains_key(&node) && !graph.is_stand_in(node);
        let mut routes = Vec::new();
        for ends in graph
            .routes()
            .filter(|ends| ends.iter().all(|end| is_there(end.node)))
        {
            let end = |Port { node, field }: Port| {
                let (name, kind) = (
                    self.field_name(graph.field(node, field)?),
                    level.written.get(&node)?,
                );
                let is_own = field >= graph.node_type(node).interface.fields().len();
                let is_held = is_own
                    || self
                        .writer
                        .lowering()
                        .is_none_or(|lowering| lowering.keeps(graph, node, kind, &name));
                is_held.then(|| (level.names[&node].clone(), name))
            };
            match ends.map(end) {
                [Some((a, b)), Some((c, d))] => routes.push([a, b, c, d]),
                _ => self.report(
                    graph,
                    ends[0].node,
                    "a route is left out, because one of its ends is".into(),
                ),
            }
        }
        // Routes from one field keep their order, which is that of their events.
        routes.sort_by(|a, b| (&*a[0], &*a[1]).cmp(&(&*b[0], &*b[1])));
        items.extend(routes.into_iter().map(Item::Route));
        let Some(scope) = scope else { return };
        for route in scope.import_routes.iter().filter(|_| !self.is_vrml()) {
            if let [Some((a, b)), Some((c, d))] = route
                .ends
                .each_ref()
                .map(|(node, field)| Some((level.names.get(node)?.clone(), self.spelt(field))))
            {
                items.push(Item::Route([a, b, c, d]));
            }
        }
        for (exported, node) in &scope.exports {
            match level.names.get(node) {
                Some(local) if !self.is_vrml() => items.push(Item::Export {
                    local: local.clone(),
                    exported: self.spelt(exported),
                }),
                _ => self.report(
                    graph,
                    *node,
                    format!("the EXPORT of `{}` is left out", abridged(exported)),
                ),
            }
        }
    }

    fn declare(
        &mut self,
        prototype: &Arc<Prototype>,
        items: &mut Vec<Item>,
        declared: &mut Vec<usize>,
    ) {
        let address = Arc::as_ptr(prototype).addr();
        if self.prototypes.contains_key(&address) {
            return;
        }
        let wish = self.spelt(&prototype.name);
        let name = self.type_names.claim(wish);
        let (body, mut fields) = match prototype.body.get().filter(|_| prototype.urls.is_none()) {
            Some(body) => self.scope(
                &body.graph,
                Some(body.graph.main_scope()),
                &body.graph.main_scope().roots,
                Some(body),
            ),
            None => (
                Vec::new(),
                prototype
                    .interface
                    .fields()
                    .iter()
                    .map(|spec| self.declared(spec, Content::Absent))
                    .collect(),
            ),
        };
        let urls = prototype
            .urls
            .clone()
            .map(|urls| self.relocated(Value::Strings(urls), &prototype.document, Some(true)));
        let remarks = prototype
            .document
            .header()
            .remarks
            .get(&(prototype.offset as u32));
        items.extend(
            remarks
                .iter()
                .flat_map(|remarks| &remarks.comments)
                .cloned()
                .map(Item::Comment),
        );
        remarks.inspect(|remarks| {
            self.check_markup(remarks, || {
                Some(prototype.document.source.locate(prototype.offset))
            })
        });
        for (field, spec) in fields.iter_mut().zip(prototype.interface.fields()) {
            field.markup = field_markup(remarks, &spec.name);
        }
        let markup = remarks
            .map(|remarks| remarks.markup.clone())
            .unwrap_or_default();
        items.push(Item::Prototype(Box::new(Declaration {
            name: name.clone(),
            markup,
            fields,
            body,
            urls,
        })));
        self.prototypes.insert(address, name);
        declared.push(address);
    }

    fn interface_field(&mut self, level: &mut Level, spec: &FieldSpec) -> Field {
        let value = spec
            .access
            .has_initial_value()
            .then(|| self.relocated(spec.default.clone(), level.graph.document(), None));
        let content = self.content(level, value);
        self.declared(spec, content)
    }

    fn declared(&self, spec: &FieldSpec, content: Content) -> Field {
        Field {
            access: Some(spec.access),
            content,
            ..Field::value(&self.spelt(&spec.name), spec.kind, spec.kind.zero())
        }
    }

    fn check_markup(&mut self, remarks: &Remarks, locate: impl FnOnce() -> Option<Location>) {
        let first = remarks
            .markup
            .iter()
            .chain(remarks.field_markup.iter().flat_map(|(_, markup)| markup))
            .next();
        if let Some((name, _)) =
            first.filter(|_| !matches!(self.writer.encoding(), Encoding::Xml | Encoding::Json))
        {
            self.losses.report(
                Code::Conversion,
                format!("this encoding has no attribute `{name}`"),
                locate,
            );
        }
    }

    fn content(&mut self, level: &mut Level, value: Option<Value>) -> Content {
        match value {
            Some(value @ (Value::Node(_) | Value::Nodes(_))) => {
                Content::Nodes(self.items(level, value.slot().nodes()))
            }
            Some(value) => Content::Value(value),
            None => Content::Absent,
        }
    }

    fn node(&mut self, level: &mut Level, node: NodeId, items: &mut Vec<Item>) {
        let (graph, name) = (level.graph, level.names.get(&node).cloned());
        let (node_type, prototype) = (graph.node_type(node), graph.prototype_of(node));
        let usual = prototype
            .map_or(Some(node_type), |prototype| prototype.first_type())
            .map_or("children", |first| first.spec.container);
        // Versions of the standard disagree on where metadata goes, and browsers on where an instance does.
        let container =
            if usual == "children" || (prototype.is_none() && node_type.component != "Core") {
                usual
            } else {
                ""
            };
        let declared_as = prototype
            .and_then(|prototype| self.prototypes.get(&Arc::as_ptr(prototype).addr()).cloned());
        let type_name = declared_as.unwrap_or_else(|| {
            if graph.is_stand_in(node) {
                "Group"
            } else {
                node_type.spec.name
            }
            .into()
        });
        let mut element = Element {
            type_name,
            is_instance: prototype.is_some(),
            container,
            name,
            ..Element::default()
        };
        if graph.is_stand_in(node) || level.written.contains_key(&node) {
            let is_held = element.name.is_some() && !(self.is_vrml() && graph.is_stand_in(node));
            return items.extend(is_held.then(|| Item::Use(Box::new(element))));
        }
        if let Some(remarks) = graph.remarks(node) {
            if remarks.is_unknown {
                self.report(
                    graph,
                    node,
                    "of a node of unknown type, only the children are kept".into(),
                );
                if graph.parts(node).next().is_none() {
                    return;
                }
            }
            items.extend(remarks.comments.iter().cloned().map(Item::Comment));
            self.check_markup(remarks, || graph.locate(node));
            element.markup = remarks.markup.clone();
        }
        level.written.insert(node, element.type_name.clone());
        self.types.insert(node_type.spec.name);
        if let Some(lowering) = self.writer.lowering()
            && prototype.is_none()
        {
            match lowering.lower(self, level, node) {
                Some(lowered) => {
                    level.written.insert(node, lowered.type_name.clone());
                    let named = Element {
                        name: element.name,
                        ..lowered
                    };
                    items.push(lowering.wrap(graph, node, named));
                }
                None => _ = level.written.remove(&node),
            }
            return;
        }
        // XML's schema wants metadata first.
        let metadata = node_type.interface.fields().len() - 1;
        let order = [metadata]
            .into_iter()
            .chain((0..graph.fields(node).count()).filter(|&index| index != metadata));
        element.fields = order
            .filter_map(|index| self.field(level, node, index))
            .collect();
        // A field whose nodes were all left out is at its default.
        let is_void = |field: &Field| {
            field.access.is_none()
                && matches!(&field.content, Content::Nodes(nodes) if nodes.is_empty())
        };
        element
            .fields
            .retain(|field| prototype.is_some() || !field.links.is_empty() || !is_void(field));
        items.push(element.into());
    }

    fn field_name(&self, spec: &FieldSpec) -> SharedStr {
        match spec.alias {
            Some(old @ ("choice" | "level" | "collide")) if self.is_vrml() => old.into(),
            Some("choice" | "level" | "collide" | "point" | "entitySubCategory") | None => {
                self.spelt(&spec.name)
            }
            Some(old) if self.version < Version::LATEST => old.into(),
            Some(_) => spec.name.clone(),
        }
    }

    fn spelt(&self, name: &SharedStr) -> SharedStr {
        if matches!(self.writer.encoding(), Encoding::Xml | Encoding::Json) {
            name.clone()
        } else {
            legal(name)
        }
    }

    fn relocated(&mut self, value: Value, document: &Document, holds_urls: Option<bool>) -> Value {
        let authors = value
            .strings()
            .iter()
            .filter_map(SharedStr::author)
            .chain([&document.author]);
        self.origin = authors
            .map(|author| author.origin)
            .fold(self.origin, Origin::min);
        let Some(relocate) = self.relocate.filter(|_| holds_urls != Some(false)) else {
            return value;
        };
        value.map_strings(|text| {
            let address = if holds_urls.is_some() {
                Address::Sure(&text)
            } else {
                Address::Possible(&text)
            };
            relocate(text.author().unwrap_or(&document.author), address)
                .map_or(text, SharedStr::from)
        })
    }
}

fn field_markup(remarks: Option<&Remarks>, field: &str) -> Markup {
    let found =
        remarks.and_then(|remarks| remarks.field_markup.iter().find(|(name, _)| name == field));
    found.map(|(_, markup)| markup.clone()).unwrap_or_default()
}

/// `None` where that cannot be known.
fn holds_urls(graph: &Graph, Port { node, field }: Port, depth: u32) -> Option<bool> {
    const MAX_SEARCH_DEPTH: u32 = 4;
    let spec = graph.field(node, field)?;
    if !matches!(spec.kind, FieldType::MFString | FieldType::SFString) {
        return Some(false);
    }
    let Some(own) = field.checked_sub(graph.node_type(node).interface.fields().len()) else {
        return (&*spec.name != "languages")
            .then(|| &*spec.name == "url" || spec.name.ends_with("Url"));
    };
    let prototype = graph
        .prototype_of(node)
        .filter(|prototype| prototype.urls.is_none() && depth < MAX_SEARCH_DEPTH)?;
    let body = prototype.body.get()?;
    let inner: Vec<_> = body
        .links
        .iter()
        .filter(|link| link.outer == own)
        .take(8)
        .map(|link| holds_urls(&body.graph, link.inner, depth + 1))
        .collect();
    if inner.contains(&Some(true)) {
        Some(true)
    } else {
        (!inner.contains(&None)).then_some(false)
    }
}
