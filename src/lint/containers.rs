//! Which nodes a field can hold.

use super::is_unknown;
use crate::field::NodeId;
use crate::nodes;
use crate::scene::{FieldSpec, Graph, NodeType, Support};

/// The default containers, node types and components whose nodes fit a field. Returns `None` where
/// the declarations do not say.
pub fn containers(node_type: &NodeType, spec: &'static FieldSpec) -> Option<Vec<&'static str>> {
    if !spec.kind.holds_nodes() || node_type.spec.support == Support::Parsed {
        return None;
    }
    match &*spec.name {
        // Sources of sound are children too in X3D 4, and a LoadSensor's are anything with a URL.
        "children" => node_type
            .interface
            .find("bboxSize")
            .map(|_| vec!["children", "viewport", "source", "MovieTexture"]),
        "metadata" | "value" => Some(vec!["Core"]),
        "source" => Some(vec!["source", "MovieTexture"]),
        "skin" | "data" => None,
        name if name.ends_with("Texture") => Some(vec!["texture"]),
        name => {
            let own = nodes::all()
                .iter()
                .map(|other| other.spec.container)
                .find(|container| *container == name);
            let declared = spec.holds.split_terminator(' ');
            let allowed: Vec<_> = own.into_iter().chain(declared).collect();
            (!allowed.is_empty()).then_some(allowed)
        }
    }
}

pub fn fits(graph: &Graph, child: NodeId, allowed: &[&str]) -> bool {
    let child_type = graph
        .prototype_of(child)
        .map_or(Some(graph.node_type(child)), |prototype| {
            prototype.first_type()
        });
    let is_known = !graph.is_stand_in(child) && !is_unknown(graph, child);
    child_type.filter(|_| is_known).is_none_or(|known| {
        let is_metadata_as_child = known.component == "Core" && allowed[0] == "children";
        is_metadata_as_child
            || [known.spec.container, known.spec.name, known.component]
                .iter()
                .any(|word| allowed.contains(word))
    })
}
