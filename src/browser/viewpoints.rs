//! The list of viewpoints, and choosing one.

use super::Browser;
use crate::Result;
use crate::runtime::viewpoints::{self, Offered};
use crate::runtime::{Step, TransitionKind};
use crate::scene::role::Stack;

/// A viewpoint, as it is offered to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ViewpointEntry {
    /// Its description, else its name; empty if it has neither.
    pub label: String,
    /// The descriptions of the ViewpointGroups around it, the outermost first.
    pub groups: Vec<String>,
    /// Whether it is the one in force.
    pub is_bound: bool,
}

impl Browser {
    /// Travels to another viewpoint of a layer, numbered as in a LayerSet's `order`; with none, of the active one.
    pub fn step_viewpoint(&mut self, step: Step, layer: Option<usize>) {
        let runtime = &mut self.runtime;
        let viewer = match layer {
            Some(number) => runtime.viewers.numbered_mut(&mut runtime.context, number),
            None => Some(runtime.viewers.active_mut()),
        };
        if let Some(viewer) = viewer {
            viewer.step_viewpoint(&mut runtime.context, step);
            runtime.request_frame();
        }
    }

    /// The viewpoints on offer, those of Inlines too, in the order of the file.
    ///
    /// Authors hide one by giving it no description, so those are listed only in a world where none has any.
    pub fn viewpoints(&self) -> Vec<ViewpointEntry> {
        let graph = self.runtime.graph();
        let bound = self.runtime.viewer().bound(Stack::Viewpoint);
        let entry = |Offered { node, groups }| {
            let name = || graph.name_of(node).map(|name| &**name);
            let label = viewpoints::description(graph, node)
                .or_else(name)
                .unwrap_or_default();
            ViewpointEntry {
                label: label.to_owned(),
                groups,
                is_bound: bound == Some(node),
            }
        };
        self.offered_viewpoints().into_iter().map(entry).collect()
    }

    /// Travels to the viewpoint at this position in [`Self::viewpoints`].
    pub fn choose_viewpoint(&mut self, position: usize) -> Result<()> {
        let offered = self.offered_viewpoints().into_iter().nth(position);
        let node = offered
            .ok_or_else(|| viewpoints::unknown(&position.to_string()))?
            .node;
        self.runtime.change_viewer(|viewer, cx| {
            viewer.go_to_viewpoint(cx, node, TransitionKind::AsAuthored)
        });
        Ok(())
    }

    /// Jumps to the viewpoint with this name or description, or with this number in the file, counted from 1.
    pub fn jump_to_viewpoint(&mut self, name: &str) -> Result<()> {
        let cx = &self.runtime.context;
        let layer = self.runtime.viewer().layer();
        let numbered = || {
            let position = name.parse::<usize>().ok()?.checked_sub(1)?;
            viewpoints::all(cx, layer)
                .get(position)
                .map(|&(_, node)| node)
        };
        let node = viewpoints::find(cx, layer, name)
            .or_else(numbered)
            .ok_or_else(|| viewpoints::unknown(name))?;
        self.runtime
            .change_viewer(|viewer, cx| viewer.go_to_viewpoint(cx, node, TransitionKind::Instant));
        Ok(())
    }

    fn offered_viewpoints(&self) -> Vec<Offered> {
        let cx = &self.runtime.context;
        let viewer = self.runtime.viewer();
        viewpoints::offered(cx, viewer.layer(), viewer.pose(cx).position)
    }
}
