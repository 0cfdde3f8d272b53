//! Hints about DEF names that are unused or given twice.

use foldhash::HashSet;

use crate::diagnostic::{Code, Log, abridged};
use crate::scene::{Graph, Role};

/// Checks the names of the main scope. A viewpoint's name is never unused, since other files may
/// link to it.
pub fn hint(graph: &Graph, log: &mut Log) {
    let scope = graph.main_scope();
    let mut placed = HashSet::default();
    let mut used = HashSet::default();
    let own = graph.nodes().filter(|&node| {
        graph
            .scope_of(node)
            .is_some_and(|home| std::ptr::eq(home, scope))
    });
    let parts = own.flat_map(|node| graph.parts(node));
    let placements = parts.chain(scope.roots.iter().copied());
    used.extend(placements.filter(|&node| !placed.insert(node) || graph.is_stand_in(node)));
    used.extend(graph.routes().flatten().map(|port| port.node));
    used.extend(scope.exports.iter().map(|&(_, node)| node));
    used.extend(scope.imports.iter().map(|import| import.inline));
    for route in scope.import_routes.iter() {
        used.extend(route.ends.iter().map(|end| end.0));
    }
    let mut names = HashSet::default();
    for (name, node) in &scope.names {
        if !names.insert(name) {
            log.report(
                Code::DoubledName,
                format!("the name `{}` is given again", abridged(name)),
                || graph.locate(*node),
            );
        } else if !used.contains(node) && !matches!(graph.role(*node), Role::Viewpoint(_)) {
            log.report(
                Code::UnusedName,
                format!("nothing in the file uses the name `{}`", abridged(name)),
                || graph.locate(*node),
            );
        }
    }
}
