//! Does what nodes ask of the browser.

use super::Runtime;
use super::assets::WORDS_SLOT;
use super::viewer::Approach;
use crate::field::NodeId;
use crate::nodes;
use crate::scene::{AssetKind, NodeTemplate, Request, ScopeId, Stimulus};

impl Runtime {
    pub(super) fn serve_requests(&mut self) {
        let mut packets = Vec::new();
        for (node, request) in self.graph.take_requests() {
            match request {
                Request::Bind(bind) => self.layers_of(node).into_iter().for_each(|layer| {
                    self.in_layer(layer, |runtime| {
                        runtime.bind(node, bind, Approach::AsAuthored)
                    })
                }),
                Request::Load {
                    kind,
                    slot,
                    urls,
                    fresh,
                } => self.request_asset(node, kind, slot, &urls, fresh),
                Request::Frame(time) => self.request_frame(node, time),
                Request::Translate { languages, choices } => {
                    self.request_asset(
                        node,
                        AssetKind::Words,
                        WORDS_SLOT,
                        &self.languages.choose(&languages, &choices),
                        false,
                    );
                }
                Request::Listen => self.listeners.push(node),
                Request::Make(templates) => {
                    let scope = self.graph.scope_id_of(node).unwrap_or(ScopeId::MAIN);
                    let made: Vec<_> = templates
                        .into_iter()
                        .map_while(|template| self.make(scope, template))
                        .collect();
                    self.graph.stimulate(node, Stimulus::Made(&made));
                }
                Request::Release => self.graph.expect_garbage(),
                Request::Dismiss(nodes) => nodes
                    .into_iter()
                    .for_each(|node| _ = self.simulation.leave(node)),
                Request::Refine(geometry, scale) => geometry.iter().for_each(|&node| {
                    self.graph
                        .stimulate(self.graph.resolve(node), Stimulus::Refine(scale))
                }),
                Request::Tune(tuning) => _ = self.tune(node, tuning),
                Request::Transmit(pdu) => packets.push((node, pdu)),
                Request::Forward(entity, pdu) => {
                    self.graph.stimulate(entity, Stimulus::Packet(&pdu))
                }
            }
        }
        self.tend_sockets();
        packets
            .into_iter()
            .for_each(|(node, pdu)| self.simulation.send(node, &pdu));
    }

    fn make(
        &mut self,
        scope: ScopeId,
        NodeTemplate {
            type_name,
            fields,
            parts,
        }: NodeTemplate,
    ) -> Option<NodeId> {
        let node = self.graph.create_in(scope, nodes::find(type_name)?).ok()?;
        for (field, value) in fields {
            self.graph
                .slot_mut(node, self.graph.find_field(node, field)?)?
                .set(value);
        }
        for (field, template) in parts {
            let part = self.make(scope, template)?;
            self.graph
                .slot_mut(node, self.graph.find_field(node, field)?)?
                .add_node(part);
        }
        Some(node)
    }
}
