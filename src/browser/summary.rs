//! Facts about the world as a whole.

use super::Browser;
use crate::diagnostic::{printable, without_passwords};
use crate::runtime::Context;
use crate::scene::Role;
use crate::world::Kinds;

/// What a world is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Of the main file: `xml`, `classic`, `json`, `vrml97` or `vrml1`.
    pub encoding: &'static str,
    /// Of the standard that the main file is read by; VRML97 is `2.0`.
    pub version: String,
    /// As the main file declares it.
    pub profile: Option<String>,
    /// With prototypes and Inlines expanded. A node that is USEd counts once.
    pub nodes: usize,
    /// With prototypes and Inlines expanded.
    pub routes: usize,
    /// Those that are shown now, with every USE counted.
    pub shapes: usize,
    /// In those shapes, at their finest.
    pub triangles: usize,
}

impl Browser {
    /// Counts what the world is made of.
    pub fn summary(&self) -> Summary {
        let Context { graph, world } = &self.runtime.context;
        let header = graph.document().header();
        let shown = || {
            world
                .instances()
                .filter(|(_, shape)| world.occurrence(shape.occurrence).is_drawn())
                .filter_map(|(_, shape)| shape.model.as_ref())
        };
        Summary {
            encoding: header.encoding.name(),
            version: header.version.to_string(),
            profile: header.profile.clone(),
            nodes: graph.node_count(),
            routes: graph.routes().count(),
            shapes: shown().count(),
            triangles: shown().map(|model| model.mesh.triangle_count()).sum(),
        }
    }

    /// Adds to the diagnostics what is wrong with the world, but does not keep it from showing.
    pub(crate) fn lint(&mut self, wants_hints: bool) {
        let Context { graph, world } = &self.runtime.context;
        self.log.append(crate::lint::check_running(
            graph,
            &|geometry| world.has_built(geometry),
            wants_hints,
        ));
    }

    /// The title in the main file's WorldInfo, else the file's name.
    pub fn title(&self) -> String {
        let Context { graph, world } = &self.runtime.context;
        let nodes = world
            .of_kind_in_order(Kinds::INFO)
            .into_iter()
            .filter_map(|occurrence| world.occurrence(occurrence).node);
        let authored = nodes
            .filter(|&node| graph.inline_around(node).is_none())
            .find_map(|node| match graph.role(node) {
                Role::Info { title, .. } if !title.trim().is_empty() => {
                    Some(title.trim().to_owned())
                }
                _ => None,
            });
        let file_name = || self.runtime.url.as_ref()?.path_segments()?.next_back();
        let named = || {
            file_name().map(|name| {
                percent_encoding::percent_decode_str(name)
                    .decode_utf8_lossy()
                    .into_owned()
            })
        };
        printable(&without_passwords(
            &authored.or_else(named).unwrap_or_default(),
        ))
    }
}
