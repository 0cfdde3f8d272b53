//! Finds a name for each node that needs one: its own where that is legal and not taken.

use foldhash::{HashMap, HashSet};

use crate::field::{NodeId, SharedStr};
use crate::scene::Graph;

const KEYWORDS: &str = "AS COMPONENT DEF EXPORT EXTERNPROTO FALSE IMPORT IS META NULL PROFILE PROTO ROUTE TO TRUE UNIT USE \
    eventIn eventOut exposedField field initializeOnly inputOnly inputOutput outputOnly";

/// The names that are taken in one namespace.
#[derive(Default)]
pub struct Names {
    taken: HashSet<SharedStr>,
    /// Each wanted name has the last number that was tried with it.
    numbers: HashMap<SharedStr, usize>,
}

impl Names {
    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.into());
    }

    pub fn claim(&mut self, wanted: SharedStr) -> SharedStr {
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}").into();
        }
        name
    }
}

/// Changes a name as far as the Classic grammar demands.
pub fn legal(name: &SharedStr) -> SharedStr {
    let is_allowed = |c: char| c > ' ' && !c.is_control() && !"\"#',.[\\]{}".contains(c);
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit() && c != '+' && c != '-')
        && !KEYWORDS.split(' ').any(|word| word == &**name);
    if starts_well && name.chars().all(is_allowed) {
        return name.clone();
    }
    (!starts_well)
        .then_some('_')
        .into_iter()
        .chain(name.chars().map(|c| if is_allowed(c) { c } else { '_' }))
        .collect::<String>()
        .into()
}

/// Gives the nodes at and below these, in the order of their first use, each with whether it is used again.
pub fn nodes_below(
    graph: &Graph,
    roots: impl DoubleEndedIterator<Item = NodeId>,
) -> Vec<(NodeId, bool)> {
    let mut found = Vec::<(NodeId, bool)>::new();
    let mut positions = HashMap::<NodeId, usize>::default();
    let mut pending: Vec<_> = roots.rev().collect();
    while let Some(node) = pending.pop() {
        match positions.get(&node) {
            Some(&position) => found[position].1 = true,
            None => {
                positions.insert(node, found.len());
                found.push((node, false));
                let first = pending.len();
                pending.extend(graph.parts(node));
                pending[first..].reverse();
            }
        }
    }
    found
}
