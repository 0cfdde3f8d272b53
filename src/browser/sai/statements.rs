//! Names, imports, exports, prototypes and routes.

use super::{Field, Scene};
use crate::scene::{Graph, Port, RouteEnd, ScopeId, Table};
use crate::{Error, Node, Result};

/// A ROUTE.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The node and the field that send.
    pub from: (Node, String),
    /// The node and the field that receive.
    pub to: (Node, String),
}

/// An IMPORT. Its node is found by [`Scene::named`] once the Inline has loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// The name in this scene.
    pub name: String,
    /// The Inline.
    pub inline: Node,
    /// The name that the Inline's file exports.
    pub exported: String,
}

/// A PROTO or an EXTERNPROTO. [`Scene::parse`] adds or replaces one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prototype {
    /// The name that [`Scene::create`] takes.
    pub name: String,
    /// The fields of the prototype's interface.
    pub fields: Vec<Field>,
    /// The URLs of an EXTERNPROTO; `None` for a PROTO.
    pub urls: Option<Vec<String>>,
}

impl Scene<'_> {
    /// The node that has this DEF name, or is imported under it.
    pub fn named(&self, name: &str) -> Result<Node> {
        self.look_up(Table::Names, name)
    }

    /// Every DEF name with its node.
    pub fn names(&self) -> Vec<(String, Node)> {
        self.table(Table::Names)
    }

    /// The node's DEF name.
    pub fn name_of(&self, node: &Node) -> Result<Option<String>> {
        self.inspect(node, |graph, id| {
            Ok(graph.name_of(id).map(ToString::to_string))
        })
    }

    /// Gives a name to a node; with no node, removes the name or the import.
    pub fn set_name(&mut self, name: &str, node: Option<&Node>) -> Result<()> {
        self.enter(Table::Names, name, node)
    }

    /// The node that is exported under this name.
    pub fn exported(&self, name: &str) -> Result<Node> {
        self.look_up(Table::Exports, name)
    }

    /// Every exported name with its node.
    pub fn exports(&self) -> Vec<(String, Node)> {
        self.table(Table::Exports)
    }

    /// Exports a node; with no node, removes the export.
    pub fn set_export(&mut self, name: &str, node: Option<&Node>) -> Result<()> {
        self.enter(Table::Exports, name, node)
    }

    /// Every IMPORT.
    pub fn imports(&self) -> Vec<Import> {
        self.view(|graph| {
            let imports = graph
                .main_scope()
                .imports
                .iter()
                .filter_map(|import| Some((graph.name_of(import.stand_in)?, import)));
            imports
                .map(|(name, import)| Import {
                    name: name.to_string(),
                    inline: self.home.lease(import.inline),
                    exported: import.exported.to_string(),
                })
                .collect()
        })
    }

    /// Imports what an Inline's file exports, in place of whatever has this name.
    pub fn set_import(&mut self, name: &str, inline: &Node, exported: &str) -> Result<()> {
        let inline = self.own(inline)?;
        self.edit(|graph| graph.import(ScopeId::MAIN, inline, exported, name));
        Ok(())
    }

    /// The prototypes that are declared at the top of the scene.
    pub fn prototypes(&self) -> Vec<Prototype> {
        let describe = |prototype: &std::sync::Arc<crate::scene::Prototype>| Prototype {
            name: prototype.name.to_string(),
            fields: prototype.interface.fields().iter().map(Field::of).collect(),
            urls: prototype
                .urls
                .as_ref()
                .map(|urls| urls.iter().map(ToString::to_string).collect()),
        };
        self.view(|graph| graph.main_scope().prototypes.iter().map(describe).collect())
    }

    /// The declaration of this name.
    pub fn prototype(&self, name: &str) -> Option<Prototype> {
        self.prototypes()
            .into_iter()
            .rfind(|prototype| prototype.name == name)
    }

    /// Removes a declaration. Its instances stay.
    pub fn remove_prototype(&mut self, name: &str) -> Result<()> {
        self.edit(|graph| {
            graph
                .prototype_named(ScopeId::MAIN, name)
                .map_err(Error::Name)?;
            graph
                .main_scope_mut()
                .prototypes
                .edit()
                .retain(|prototype| *prototype.name != *name);
            Ok(())
        })
    }

    /// The routes of the scene itself, and none from within prototypes or Inlines.
    pub fn routes(&self) -> Vec<Route> {
        let end = |graph: &Graph, port: Port| {
            Some((
                self.home.lease(port.node),
                graph.field(port.node, port.field)?.name.to_string(),
            ))
        };
        self.view(|graph| {
            let own = graph.routes().filter(|ends| {
                ends.iter()
                    .any(|end| graph.scope_id_of(end.node) == Some(ScopeId::MAIN))
            });
            own.filter_map(|[from, to]| {
                Some(Route {
                    from: end(graph, from)?,
                    to: end(graph, to)?,
                })
            })
            .collect()
        })
    }

    /// Joins two fields of one type. A route that is there already stays the only one.
    pub fn add_route(&mut self, from: &Node, output: &str, to: &Node, input: &str) -> Result<()> {
        let from = RouteEnd {
            node: self.own(from)?,
            field: output,
        };
        let to = RouteEnd {
            node: self.own(to)?,
            field: input,
        };
        self.edit(|graph| graph.add_route(from, to))
            .map_err(Error::Value)
    }

    /// Removes a route, if it is there.
    pub fn remove_route(
        &mut self,
        from: &Node,
        output: &str,
        to: &Node,
        input: &str,
    ) -> Result<()> {
        let from = RouteEnd {
            node: self.own(from)?,
            field: output,
        };
        let to = RouteEnd {
            node: self.own(to)?,
            field: input,
        };
        self.edit(|graph| graph.remove_route(from, to))
            .map_err(Error::Name)
    }

    fn look_up(&self, table: Table, name: &str) -> Result<Node> {
        self.view(|graph| graph.look_up(ScopeId::MAIN, table, name))
            .map(|node| self.home.lease(node))
            .map_err(Error::Name)
    }

    fn table(&self, table: Table) -> Vec<(String, Node)> {
        self.view(|graph| {
            let entries = graph
                .main_scope()
                .table(table)
                .iter()
                .filter(|(_, node)| !graph.is_stand_in(*node));
            entries
                .map(|(name, node)| (name.to_string(), self.home.lease(*node)))
                .collect()
        })
    }

    fn enter(&mut self, table: Table, name: &str, node: Option<&Node>) -> Result<()> {
        let node = node.map(|node| self.own(node)).transpose()?;
        if name.trim().is_empty() {
            return Err(Error::Misuse("a name cannot be empty"));
        }
        self.edit(|graph| graph.set_name(ScopeId::MAIN, table, name, node));
        Ok(())
    }
}
