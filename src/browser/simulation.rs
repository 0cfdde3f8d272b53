//! Carries packets between sockets and the nodes of a distributed simulation.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use foldhash::HashMap;

use super::{Browser, Runtime};
use crate::diagnostic::{Code, abridged};
use crate::dis::{Body, EntityId, LatestReports, Pdu, Request};
use crate::field::{NodeId, Origin};
use crate::resource::{Failure, PacketCounts, Socket};
use crate::scene::Stimulus;
use crate::scene::role::{Endpoint, Interest, Tuning};

const MAX_SOCKETS: usize = 64;

/// What a world's DIS nodes have sent and received.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packets {
    /// Those that have come and could be read.
    pub received: u64,
    /// Those that have left.
    pub sent: u64,
    /// Those that were malformed, found the buffer full, or could not be sent.
    pub dropped: u64,
    /// Those that nodes listen for.
    pub entities: usize,
}

#[derive(Default)]
pub struct Simulation {
    pub multicast_ttl: u8,
    tunings: HashMap<NodeId, (Key, Interest)>,
    channels: HashMap<Key, Channel>,
    counts: Arc<PacketCounts>,
    /// The writers whose entities the peers have been told of.
    created: HashMap<NodeId, CreatedEntity>,
    /// Counts the Create Entity and Remove Entity requests.
    last_request: u32,
    now: f64,
}

struct CreatedEntity {
    id: EntityId,
    has_rtp_header: bool,
}

/// Worlds with different rights share no socket.
type Key = (Endpoint, Origin);

#[derive(Default)]
struct Channel {
    members: HashMap<Interest, BTreeSet<NodeId>>,
    /// With whether it listens.
    socket: Option<(Socket, bool)>,
    reports: LatestReports,
    has_complained: bool,
}

impl Simulation {
    pub fn is_listening(&self) -> bool {
        self.channels
            .values()
            .any(|channel| matches!(channel.socket, Some((_, true))))
    }

    pub fn close(&mut self) {
        let writers: BTreeSet<NodeId> = self.created.keys().copied().collect();
        writers
            .into_iter()
            .for_each(|node| self.remove_entity(node));
        (self.tunings, self.channels) = Default::default();
    }

    /// An entity's first report follows a Create Entity request.
    pub fn send(&mut self, node: NodeId, pdu: &Pdu) {
        if let Body::EntityState(state, _) = &pdu.body
            && !self.created.contains_key(&node)
            && self.socket_of(node).is_some_and(|socket| socket.is_open())
        {
            let entity = CreatedEntity {
                id: state.entity,
                has_rtp_header: pdu.has_rtp_header,
            };
            self.send_request(node, &entity, Body::CreateEntity);
            self.created.insert(node, entity);
        }
        self.socket_of(node)
            .into_iter()
            .for_each(|socket| socket.send(pdu));
    }

    pub fn leave(&mut self, node: NodeId) -> Option<()> {
        self.remove_entity(node);
        let (key, interest) = self.tunings.remove(&node)?;
        let members = &mut self.channels.get_mut(&key)?.members;
        members.get_mut(&interest)?.remove(&node);
        members
            .get(&interest)?
            .is_empty()
            .then(|| members.remove(&interest));
        Some(())
    }

    /// Without this the peers would show the entity until it times out.
    fn remove_entity(&mut self, node: NodeId) {
        if let Some(entity) = self.created.remove(&node) {
            self.send_request(node, &entity, Body::RemoveEntity);
        }
    }

    fn send_request(&mut self, node: NodeId, entity: &CreatedEntity, kind: fn(Request) -> Body) {
        self.last_request = self.last_request.wrapping_add(1);
        let pdu = Pdu::at(
            self.now,
            entity.has_rtp_header,
            kind(Request::about(entity.id, self.last_request)),
        );
        self.socket_of(node)
            .into_iter()
            .for_each(|socket| socket.send(&pdu));
    }

    fn socket_of(&mut self, node: NodeId) -> Option<&mut Socket> {
        let (key, _) = self.tunings.get(&node)?;
        self.channels
            .get_mut(key)?
            .socket
            .as_mut()
            .map(|(socket, _)| socket)
    }
}

impl Drop for Simulation {
    fn drop(&mut self) {
        self.close();
    }
}

impl Browser {
    /// For a browser that will not be dropped before the program ends.
    pub(crate) fn leave_simulations(&mut self) {
        self.runtime.simulation.close();
    }

    /// `None` if the world takes part in no simulation.
    pub fn packets(&self) -> Option<Packets> {
        let Simulation {
            channels, counts, ..
        } = &self.runtime.simulation;
        let [received, sent, dropped] = [&counts.received, &counts.sent, &counts.dropped]
            .map(|count| count.load(Ordering::Relaxed));
        let entities = channels
            .values()
            .flat_map(|channel| channel.members.keys())
            .filter(|interest| matches!(interest, Interest::One(_)))
            .count();
        (!channels.is_empty()).then_some(Packets {
            received,
            sent,
            dropped,
            entities,
        })
    }
}

impl Runtime {
    pub(super) fn tune(&mut self, node: NodeId, tuning: Option<Tuning>) -> Option<()> {
        self.simulation.leave(node);
        let Tuning { endpoint, interest } = tuning?;
        // The port and the packets carry no author, so every file that may have a hand in them counts.
        let authors = [&endpoint.host, &endpoint.relay_host]
            .into_iter()
            .filter_map(|host| host.author());
        let origin = authors
            .map(|author| author.origin)
            .fold(self.graph.least_trusted_around(node)?.origin, Origin::min);
        let key = (endpoint, origin);
        if self.simulation.channels.len() >= MAX_SOCKETS
            && !self.simulation.channels.contains_key(&key)
        {
            self.graph.report(
                node,
                Code::Limit,
                format!("a world may use no more than {MAX_SOCKETS} sockets"),
            );
            return None;
        }
        self.simulation
            .channels
            .entry(key.clone())
            .or_default()
            .members
            .entry(interest)
            .or_default()
            .insert(node);
        self.simulation.tunings.insert(node, (key, interest));
        Some(())
    }

    /// Opens the sockets that are wanted and allowed, and closes the others.
    pub(super) fn tend_sockets(&mut self) {
        let Simulation {
            channels,
            counts,
            multicast_ttl,
            ..
        } = &mut self.simulation;
        channels.retain(|_, channel| !channel.members.is_empty());
        for ((endpoint, origin), channel) in channels {
            let listens =
                channel.members.len() > usize::from(channel.members.contains_key(&Interest::None));
            let permission = self.assets.library.permit_socket(!channel.has_complained);
            channel
                .socket
                .take_if(|(_, is_listening)| *is_listening != listens || permission.is_err());
            let open = |permit| {
                (
                    Socket::open(
                        permit,
                        endpoint,
                        listens,
                        *origin,
                        *multicast_ttl,
                        counts.clone(),
                    ),
                    listens,
                )
            };
            let failure = permission
                .map(|permit| {
                    channel
                        .socket
                        .get_or_insert_with(|| open(permit))
                        .0
                        .failure()
                        .cloned()
                })
                .unwrap_or_else(Some);
            if let Some((failure, &node)) = failure
                .zip(channel.members.values().flatten().next())
                .filter(|_| !channel.has_complained)
            {
                let code = if matches!(failure, Failure::Denied(_)) {
                    Code::Denied
                } else {
                    Code::Network
                };
                self.graph.report(
                    node,
                    code,
                    format!(
                        "cannot use {}:{}: {failure}",
                        abridged(&endpoint.host),
                        endpoint.port
                    ),
                );
                channel.has_complained = true;
            }
        }
    }

    pub(super) fn forget_dead_entities(&mut self) {
        let dead: Vec<_> = self
            .simulation
            .tunings
            .keys()
            .copied()
            .filter(|&node| !self.graph.is_alive(node))
            .collect();
        dead.into_iter()
            .for_each(|node| _ = self.simulation.leave(node));
    }

    pub(super) fn receive_packets(&mut self, now: f64) {
        self.simulation.now = now;
        for channel in self.simulation.channels.values_mut() {
            let arrivals = channel.socket.iter().flat_map(|(socket, _)| socket.drain());
            for pdu in arrivals.filter_map(|pdu| channel.reports.admit(pdu, now)) {
                let [first, second] = pdu.body.entities().map(Interest::One);
                let interests = [
                    Some(first),
                    (second != first).then_some(second),
                    Some(Interest::All),
                ]
                .into_iter()
                .flatten();
                interests
                    .filter_map(|interest| channel.members.get(&interest))
                    .flatten()
                    .for_each(|&node| self.graph.stimulate(node, Stimulus::Packet(&pdu)));
            }
        }
    }
}
