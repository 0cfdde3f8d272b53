//! Models for the entities that come and go.

use std::collections::BTreeMap;

use role::{Interest, Subscription};

use super::station::endpoint;
use crate::dis::{Body, EntityId, EntityType, Pdu, TIMEOUT};
use crate::field::NodeId;
use crate::nodes::networking::inline_template;
use crate::nodes::prelude::*;
use crate::scene::NodeTemplate;

/// This bounds the entities, so that a peer cannot fill the memory with made-up ones.
const MAX_ENTITIES: usize = 20_000;

node! {
    /// Shows an EspduTransform for each entity that reports, with the model that fits its type best.
    DisEntityManager, named("DISEntityManager"), consults() {
        Out added_entities: MFNode;
        InOut address: SFString = r#""localhost""#;
        InOut application_id: SFInt32, named("applicationID");
        InOut children: MFNode, alias("mapping");
        InOut port: SFInt32;
        Out removed_entities: MFNode;
        InOut site_id: SFInt32, named("siteID");
    }
    state {
        models: Vec<(EntityType, Array<crate::field::SharedStr>)>,
        entities: BTreeMap<EntityId, Entity>,
        /// The first reports of the entities that wait for their nodes.
        arrivals: Vec<Pdu>,
        /// The first reports of the entities whose nodes have been asked for.
        ordered: Vec<Pdu>,
        shown: Vec<NodeId>,
        next_sweep: f64,
    }
}

/// What a manager knows of one entity.
#[derive(Clone)]
struct Entity {
    node: Option<NodeId>,
    /// The kind is `None` for an entity that has been created, and has not yet said what it is.
    kind: Option<EntityType>,
    expires: f64,
}

node! {
    /// The model to show for a kind of entity.
    DisEntityTypeMapping, named("DISEntityTypeMapping") {
        ..url_object: UrlObject;
        Init category: SFInt32;
        Init country: SFInt32;
        InOut description: SFString;
        Init domain: SFInt32;
        Init extra: SFInt32;
        Init kind: SFInt32;
        Init specific: SFInt32;
        Init subcategory: SFInt32;
    }
}

impl Node for DisEntityTypeMapping {
    fn role(&self) -> Role<'_> {
        let kind = EntityType {
            kind: self.kind as u8,
            domain: self.domain as u8,
            country: self.country as u16,
            category: self.category as u8,
            subcategory: self.subcategory as u8,
            specific: self.specific as u8,
            extra: self.extra as u8,
        };
        Role::EntityModel(role::EntityModel {
            kind,
            urls: if self.url_object.load {
                &self.url_object.url
            } else {
                &[]
            },
        })
    }
}

impl Node for DisEntityManager {
    fn role(&self) -> Role<'_> {
        Role::Group(role::Group::new(
            role::Children::All(&self.shown),
            role::Display::SHOWN,
        ))
    }

    fn own_nodes(&self) -> &[NodeId] {
        &self.shown
    }

    fn consult(&mut self, reader: &Reader) {
        let model = |&node: &NodeId| {
            if let Role::EntityModel(model) = reader.role(node) {
                Some((model.kind, model.urls.to_vec().into()))
            } else {
                None
            }
        };
        self.models = self.children.iter().filter_map(model).collect();
    }

    fn receive(&mut self, _: Event, out: &mut Output) {
        self.tune(out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        match stimulus {
            Stimulus::Start => self.tune(out),
            Stimulus::Packet(pdu) => self.hear(pdu, out),
            Stimulus::Made(nodes) => {
                for (&node, pdu) in nodes.iter().zip(std::mem::take(&mut self.ordered)) {
                    self.entities
                        .entry(pdu.body.entities()[0])
                        .and_modify(|entity| entity.node = Some(node));
                    out.request(Request::Forward(node, Box::new(pdu)));
                }
                self.shown.extend(nodes);
                out.emit(&mut self.added_entities, nodes.to_vec().into());
                out.invalidate(Structure);
            }
            Stimulus::Tick => self.sweep(out),
            _ => {}
        }
    }
}

impl DisEntityManager {
    /// Joins the simulation at the node's address, to hear of every entity.
    fn tune(&self, out: &mut Output) {
        let subscription = endpoint(&self.address, self.port).map(|endpoint| Subscription {
            endpoint,
            interest: Interest::All,
        });
        out.request(Request::Subscribe(subscription));
    }

    fn hear(&mut self, pdu: &Pdu, out: &mut Output) {
        let id = pdu.body.entities()[0];
        let kind = match &pdu.body {
            Body::EntityState(state, _) => Some(state.kind),
            Body::CreateEntity(_) | Body::EntityStateUpdate(..) | Body::RemoveEntity(_) => None,
            _ => return,
        };
        let is_leaving = match &pdu.body {
            Body::EntityState(state, _) => state.is_deactivated(),
            body => matches!(body, Body::RemoveEntity(_)),
        };
        let has_room = self.entities.len() < MAX_ENTITIES;
        match self.entities.get_mut(&id) {
            // An entity that turns out to be something else comes anew.
            Some(entity)
                if is_leaving
                    || (kind.is_some() && kind != entity.kind && entity.node.is_some()) =>
            {
                entity.expires = out.now;
                self.next_sweep = out.now;
                if !is_leaving {
                    self.sweep(out);
                    return self.hear(pdu, out);
                }
            }
            Some(entity) => {
                entity.expires = out.now + TIMEOUT;
                if entity.node.is_none() && kind.is_some() {
                    entity.kind = kind;
                    self.arrivals
                        .iter_mut()
                        .filter(|first| first.body.entities()[0] == id)
                        .for_each(|first| *first = pdu.clone());
                }
                return;
            }
            None if !is_leaving && has_room => {
                self.entities.insert(
                    id,
                    Entity {
                        node: None,
                        kind,
                        expires: out.now + TIMEOUT,
                    },
                );
                self.arrivals.push(pdu.clone());
            }
            None => return,
        }
        out.wake_next_frame();
    }

    /// Removes the entities that have expired and orders nodes for new ones. It runs once a frame
    /// at most, so that each event tells of all that have come or gone in it.
    fn sweep(&mut self, out: &mut Output) {
        if self.next_sweep <= out.now {
            let gone: Vec<_> = self
                .entities
                .extract_if(.., |_, entity| {
                    entity.expires <= out.now && entity.node.is_some()
                })
                .filter_map(|(_, entity)| entity.node)
                .collect();
            if !gone.is_empty() {
                let set: foldhash::HashSet<_> = gone.iter().collect();
                self.shown.retain(|node| !set.contains(node));
                out.request(Request::Dismiss(gone.clone()));
                out.emit(&mut self.removed_entities, gone.into());
                out.invalidate(Structure);
                out.request(Request::Release);
            }
            self.next_sweep = out.now + 1.0;
        }
        if !self.arrivals.is_empty() && self.ordered.is_empty() {
            self.ordered = std::mem::take(&mut self.arrivals);
            out.request(Request::Make(
                self.ordered.iter().map(|pdu| self.template(pdu)).collect(),
            ));
        } else if !self.arrivals.is_empty() {
            out.wake_next_frame();
        }
        if !self.entities.is_empty() {
            out.wake_at(self.next_sweep);
        }
    }

    fn template(&self, pdu: &Pdu) -> NodeTemplate {
        let [site, application, entity] = pdu.body.entities()[0].map(|id| Value::Int(id.into()));
        let model = if let Body::EntityState(state, _) = &pdu.body {
            self.model(state.kind)
        } else {
            None
        };
        let fields = vec![
            ("siteID", site),
            ("applicationID", application),
            ("entityID", entity),
            ("address", Value::String(self.address.clone())),
            ("port", Value::Int(self.port)),
            ("networkMode", Value::String("networkReader".into())),
        ];
        NodeTemplate {
            type_name: "EspduTransform",
            fields,
            parts: Vec::from_iter(model.map(|urls| ("children", inline_template(urls)))),
        }
    }

    /// Gives the model that fits an entity's type and says the most about it, or the first of
    /// several such.
    fn model(&self, kind: EntityType) -> Option<&[crate::field::SharedStr]> {
        let parts = |kind: EntityType| {
            [
                kind.kind.into(),
                kind.domain.into(),
                kind.country,
                kind.category.into(),
                kind.subcategory.into(),
                kind.specific.into(),
                kind.extra.into(),
            ]
        };
        let fitting = self.models.iter().rev().filter(|(known, _)| {
            parts(*known)
                .into_iter()
                .zip(parts(kind))
                .all(|(asked, given)| asked == 0 || asked == given)
        });
        fitting
            .max_by_key(|(known, _)| parts(*known).iter().filter(|&&part| part != 0).count())
            .map(|(_, urls)| &**urls)
    }
}
