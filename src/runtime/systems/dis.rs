//! Carries packets between sockets and the nodes of a distributed interactive simulation (DIS).

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use foldhash::HashMap;

use crate::diagnostic::{Code, abridged};
use crate::dis::{Body, EntityId, LatestReports, Pdu, Request};
use crate::field::{NodeId, Origin};
use crate::resource::{Failure, Library, PacketCounts, Socket};
use crate::scene::role::{Endpoint, Interest, Subscription};
use crate::scene::{Graph, Stimulus};

const MAX_SOCKETS: usize = 64;

/// What a world's DIS nodes have sent and received.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packets {
    /// The packets that have come and could be read.
    pub received: u64,
    /// The packets that have left.
    pub sent: u64,
    /// The packets that were malformed, found the buffer full, or could not be sent.
    pub dropped: u64,
    /// The entities that nodes listen for.
    pub entities: usize,
}

/// A world's sockets, and which nodes use each.
pub struct DisNetwork {
    library: Arc<Library>,
    multicast_ttl: u8,
    subscriptions: HashMap<NodeId, (ChannelKey, Interest)>,
    channels: HashMap<ChannelKey, Channel>,
    counts: Arc<PacketCounts>,
    /// These packets wait for the next flush, which may first have to open their sockets.
    outgoing: Vec<(NodeId, Box<Pdu>)>,
    /// The writers whose entities the peers have been told of.
    created: HashMap<NodeId, CreatedEntity>,
    /// The number of the last Create Entity or Remove Entity request.
    last_request: u32,
    now: f64,
}

/// What a Remove Entity request needs, after its node may be gone.
struct CreatedEntity {
    id: EntityId,
    has_rtp_header: bool,
}

/// An address, and the rights that it is used with. Files with different rights share no socket.
type ChannelKey = (Endpoint, Origin);

/// One socket, and the nodes that use it.
#[derive(Default)]
struct Channel {
    members: HashMap<Interest, BTreeSet<NodeId>>,
    socket: Option<Socket>,
    /// Whether the socket was opened to receive, too.
    is_listening: bool,
    reports: LatestReports,
    has_reported_failure: bool,
}

impl DisNetwork {
    pub fn new(library: Arc<Library>, multicast_ttl: u8) -> Self {
        Self {
            library,
            multicast_ttl,
            subscriptions: HashMap::default(),
            channels: HashMap::default(),
            counts: Arc::default(),
            outgoing: Vec::new(),
            created: HashMap::default(),
            last_request: 0,
            now: 0.0,
        }
    }

    pub fn is_listening(&self) -> bool {
        self.channels
            .values()
            .any(|channel| channel.socket.is_some() && channel.is_listening)
    }

    /// `None` if the world takes part in no simulation.
    pub fn packets(&self) -> Option<Packets> {
        let interests = self
            .channels
            .values()
            .flat_map(|channel| channel.members.keys());
        (!self.channels.is_empty()).then(|| Packets {
            received: self.counts.received.load(Ordering::Relaxed),
            sent: self.counts.sent.load(Ordering::Relaxed),
            dropped: self.counts.dropped.load(Ordering::Relaxed),
            entities: interests
                .filter(|interest| matches!(interest, Interest::One(_)))
                .count(),
        })
    }

    /// Gives each packet that has come to the nodes that listen for it.
    pub fn receive_packets(&mut self, graph: &mut Graph, now: f64) {
        self.now = now;
        for channel in self.channels.values_mut() {
            let arrivals = channel.socket.iter().flat_map(Socket::drain);
            for pdu in arrivals.filter_map(|pdu| channel.reports.admit(pdu, now)) {
                let [first, second] = pdu.body.entities().map(Interest::One);
                let interests = [
                    Some(first),
                    (second != first).then_some(second),
                    Some(Interest::All),
                ];
                let members = interests
                    .iter()
                    .flatten()
                    .filter_map(|interest| channel.members.get(interest));
                for &node in members.flatten() {
                    graph.stimulate(node, Stimulus::Packet(&pdu));
                }
            }
        }
    }

    /// Moves a node to another address, or with `None` off the network.
    pub fn subscribe(
        &mut self,
        graph: &mut Graph,
        node: NodeId,
        subscription: Option<Subscription>,
    ) {
        self.leave(node);
        let (Some(Subscription { endpoint, interest }), Some(around)) =
            (subscription, graph.least_trusted_around(node))
        else {
            return;
        };
        // The port and the packets carry no author, so every file that may have a hand in them counts.
        let authors = [&endpoint.host, &endpoint.relay_host]
            .into_iter()
            .filter_map(|host| host.author());
        let origin = authors
            .map(|author| author.origin)
            .fold(around.origin, Origin::min);
        let key = (endpoint, origin);
        if self.channels.len() >= MAX_SOCKETS && !self.channels.contains_key(&key) {
            return graph.report(
                node,
                Code::Limit,
                format!("a world may use no more than {MAX_SOCKETS} sockets"),
            );
        }
        let channel = self.channels.entry(key.clone()).or_default();
        channel.members.entry(interest).or_default().insert(node);
        self.subscriptions.insert(node, (key, interest));
    }

    pub fn leave(&mut self, node: NodeId) {
        self.remove_entity(node);
        if let Some((key, interest)) = self.subscriptions.remove(&node)
            && let Some(channel) = self.channels.get_mut(&key)
            && let Some(alike) = channel.members.get_mut(&interest)
        {
            alike.remove(&node);
            if alike.is_empty() {
                channel.members.remove(&interest);
            }
        }
    }

    /// Queues a node's packet for the next [`Self::flush`].
    pub fn transmit(&mut self, node: NodeId, pdu: Box<Pdu>) {
        self.outgoing.push((node, pdu));
    }

    /// Opens the sockets that are wanted and allowed, closes the others, and sends what is queued.
    pub fn flush(&mut self, graph: &mut Graph) {
        self.channels
            .retain(|_, channel| !channel.members.is_empty());
        for (key, channel) in &mut self.channels {
            let failure = channel
                .connect(&self.library, key, self.multicast_ttl, &self.counts)
                .err();
            if let Some(failure) = failure.filter(|_| !channel.has_reported_failure) {
                channel.report(graph, &key.0, &failure);
            }
        }
        for (node, pdu) in std::mem::take(&mut self.outgoing) {
            self.send(node, &pdu);
        }
    }

    pub fn forget_dead(&mut self, graph: &Graph) {
        let dead: Vec<_> = self
            .subscriptions
            .keys()
            .copied()
            .filter(|&node| !graph.is_alive(node))
            .collect();
        dead.into_iter().for_each(|node| self.leave(node));
    }

    /// Tells the peers that this world's entities are gone, and closes its sockets.
    pub fn close(&mut self) {
        let writers: BTreeSet<NodeId> = self.created.keys().copied().collect();
        writers
            .into_iter()
            .for_each(|node| self.remove_entity(node));
        self.subscriptions.clear();
        self.channels.clear();
    }

    /// An entity's first report follows a Create Entity request.
    fn send(&mut self, node: NodeId, pdu: &Pdu) {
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
        if let Some(socket) = self.socket_of(node) {
            socket.send(pdu);
        }
    }

    /// Without this the peers would show the entity until it times out.
    fn remove_entity(&mut self, node: NodeId) {
        if let Some(entity) = self.created.remove(&node) {
            self.send_request(node, &entity, Body::RemoveEntity);
        }
    }

    fn send_request(&mut self, node: NodeId, entity: &CreatedEntity, kind: fn(Request) -> Body) {
        self.last_request = self.last_request.wrapping_add(1);
        let body = kind(Request::about(entity.id, self.last_request));
        let pdu = Pdu::at(self.now, entity.has_rtp_header, body);
        if let Some(socket) = self.socket_of(node) {
            socket.send(&pdu);
        }
    }

    fn socket_of(&mut self, node: NodeId) -> Option<&mut Socket> {
        let (key, _) = self.subscriptions.get(&node)?;
        self.channels.get_mut(key)?.socket.as_mut()
    }
}

impl Drop for DisNetwork {
    fn drop(&mut self) {
        self.close();
    }
}

impl Channel {
    /// Gives the channel the socket that its members need, or takes away one that is no longer allowed.
    fn connect(
        &mut self,
        library: &Library,
        (endpoint, origin): &ChannelKey,
        multicast_ttl: u8,
        counts: &Arc<PacketCounts>,
    ) -> Result<(), Failure> {
        let listens = self
            .members
            .keys()
            .any(|&interest| interest != Interest::None);
        let may_ask_user = !self.has_reported_failure;
        let permission = library.permit_socket(may_ask_user);
        if std::mem::replace(&mut self.is_listening, listens) != listens || permission.is_err() {
            self.socket = None;
        }
        let permit = permission?;
        let open = || {
            Socket::open(
                permit,
                endpoint,
                listens,
                *origin,
                multicast_ttl,
                counts.clone(),
            )
        };
        self.socket
            .get_or_insert_with(open)
            .failure()
            .cloned()
            .map_or(Ok(()), Err)
    }

    fn report(&mut self, graph: &mut Graph, endpoint: &Endpoint, failure: &Failure) {
        let code = match failure {
            Failure::Denied(_) => Code::Denied,
            _ => Code::Network,
        };
        if let Some(&node) = self.members.values().flatten().next() {
            let message = format!(
                "cannot use {}:{}: {failure}",
                abridged(&endpoint.host),
                endpoint.port
            );
            graph.report(node, code, message);
            self.has_reported_failure = true;
        }
    }
}
