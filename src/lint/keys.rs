//! Whether an interpolator's keys fit its values.

use crate::field::{NodeId, Value};
use crate::scene::Graph;

pub fn key_fault(
    graph: &Graph,
    node: NodeId,
    [key, key_value]: [usize; 2],
) -> Option<&'static str> {
    let Value::Floats(keys) = graph.get(node, key)? else {
        return None;
    };
    let values = graph.get(node, key_value)?.count();
    let sends_lists = graph
        .field(node, graph.find_field(node, "value_changed")?)?
        .kind
        .is_list();
    match () {
        () if !keys.is_sorted() => Some("its keys must not fall"),
        // Scripts often fill one of the two later.
        () if keys.is_empty() || values == 0 => None,
        () if sends_lists => (values % keys.len() != 0)
            .then_some("the number of keyValues must be a multiple of the number of keys"),
        () => (values != keys.len()).then_some("there must be as many keyValues as keys"),
    }
}
