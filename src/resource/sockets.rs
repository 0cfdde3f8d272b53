//! UDP for simulations. Each socket has a thread that sleeps until a packet comes.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, Shutdown, SocketAddr, UdpSocket};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, OnceLock};

use socket2::{Domain, SockRef, Type};

use super::policy::SocketPermit;
use super::{Failure, hosts, policy};
use crate::dis::Pdu;
use crate::field::Origin;
use crate::scene::role::Endpoint;

/// The queue holds over a second of the busiest exercise. Past that, packets are counted and dropped.
const MAX_WAITING: usize = 16_384;
const SYSTEM_BUFFER: usize = 4 << 20;

/// The numbers of packets on all the sockets of one world.
#[derive(Default)]
pub struct PacketCounts {
    pub received: AtomicU64,
    pub sent: AtomicU64,
    pub dropped: AtomicU64,
}

/// A UDP socket for DIS packets. It closes when it is dropped.
pub struct Socket {
    shared: Arc<Shared>,
    incoming: Receiver<Pdu>,
    sequence: u16,
}

/// The state that a socket shares with its thread.
struct Shared {
    /// This holds the socket and the address that it sends to. It is empty while a host's name is looked up.
    open: OnceLock<Result<(UdpSocket, SocketAddr), Failure>>,
    is_closed: AtomicBool,
    counts: Arc<PacketCounts>,
}

impl Socket {
    /// Opens a socket. One that does not listen leaves the port to a peer on this machine.
    pub fn open(
        _: SocketPermit,
        endpoint: &Endpoint,
        listens: bool,
        origin: Origin,
        multicast_ttl: u8,
        counts: Arc<PacketCounts>,
    ) -> Self {
        let shared = Arc::new(Shared {
            open: OnceLock::new(),
            is_closed: false.into(),
            counts,
        });
        let (sender, incoming) = sync_channel(if listens { MAX_WAITING } else { 0 });
        let is_numeric =
            |host: &str| host.is_empty() || host == "localhost" || host.parse::<IpAddr>().is_ok();
        let endpoint = endpoint.clone();
        let theirs = shared.clone();
        let is_quick = is_numeric(&endpoint.host) && is_numeric(&endpoint.relay_host);
        let open = move || connect(&endpoint, listens, origin, multicast_ttl);
        if is_quick {
            shared.open.get_or_init(&open);
        }
        std::thread::spawn(move || {
            if let (Ok((socket, _)), true) = (theirs.open.get_or_init(open), listens) {
                theirs.listen(socket, &sender);
            }
        });
        Self {
            shared,
            incoming,
            sequence: 0,
        }
    }

    /// A socket is not open while its host's name is looked up.
    pub fn is_open(&self) -> bool {
        matches!(self.shared.open.get(), Some(Ok(_)))
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.shared.open.get()?.as_ref().err()
    }

    pub fn drain(&self) -> impl Iterator<Item = Pdu> {
        self.incoming.try_iter().take(MAX_WAITING)
    }

    pub fn send(&mut self, pdu: &Pdu) {
        self.sequence = self.sequence.wrapping_add(1);
        let open = self.shared.open.get().and_then(|open| open.as_ref().ok());
        let is_sent = open.is_some_and(|(socket, peer)| {
            socket.send_to(&pdu.to_bytes(self.sequence), peer).is_ok()
        });
        let PacketCounts { sent, dropped, .. } = &*self.shared.counts;
        let counter = if is_sent { sent } else { dropped };
        counter.fetch_add(1, Ordering::Relaxed);
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.shared.is_closed.store(true, Ordering::Relaxed);
        if let Some(Ok((socket, _))) = self.shared.open.get() {
            // It wakes the thread on Linux, though it reports that nothing is connected.
            _ = SockRef::from(socket).shutdown(Shutdown::Both);
        }
    }
}

impl Shared {
    fn listen(&self, socket: &UdpSocket, sender: &SyncSender<Pdu>) {
        if !cfg!(target_os = "linux") {
            _ = socket.set_read_timeout(Some(std::time::Duration::from_secs(1)));
        }
        let mut datagram = vec![0; usize::from(u16::MAX)];
        while !self.is_closed.load(Ordering::Relaxed) {
            let length = socket.recv(&mut datagram);
            let pdus = length.map(|length| Pdu::read_all(&datagram[..length]));
            for pdu in pdus.unwrap_or_default() {
                let is_kept = pdu.is_some_and(|pdu| sender.try_send(pdu).is_ok());
                let counter = if is_kept {
                    &self.counts.received
                } else {
                    &self.counts.dropped
                };
                counter.fetch_add(1, Ordering::Relaxed);
            }
        }
    }
}

fn connect(
    endpoint: &Endpoint,
    listens: bool,
    origin: Origin,
    ttl: u8,
) -> Result<(UdpSocket, SocketAddr), Failure> {
    let failure = |error: io::Error| Failure::Other(error.to_string());
    let peer = look_up(&endpoint.host, endpoint.port, origin)?;
    match bind(peer, listens, ttl) {
        Err(_) if peer.ip().is_multicast() && !endpoint.relay_host.is_empty() => {
            let relay = look_up(&endpoint.relay_host, endpoint.relay_port, origin)?;
            let listens_on_port = false;
            let socket = bind(relay, listens_on_port, ttl).map_err(failure)?;
            // A relay answers to where it has heard from.
            socket.send_to(&[], relay).map_err(failure)?;
            Ok((socket, relay))
        }
        bound => Ok((bound.map_err(failure)?, peer)),
    }
}

fn look_up(host: &str, port: u16, origin: Origin) -> Result<SocketAddr, Failure> {
    let addresses = hosts::look_up(if host.is_empty() { "localhost" } else { host });
    let address = addresses
        .into_iter()
        .min_by_key(IpAddr::is_ipv6)
        .ok_or(Failure::UnknownHost)?;
    policy::check_host(host, &[address], origin).map(|_| SocketAddr::new(address, port))
}

fn bind(peer: SocketAddr, listens: bool, ttl: u8) -> io::Result<UdpSocket> {
    let socket = socket2::Socket::new(Domain::for_address(peer), Type::DGRAM, None)?;
    let anywhere: IpAddr = if peer.is_ipv4() {
        Ipv4Addr::UNSPECIFIED.into()
    } else {
        Ipv6Addr::UNSPECIFIED.into()
    };
    // A loopback exercise stays closed to other machines. Bound to a group, a socket hears no other one.
    let is_own = (peer.ip().is_loopback()
        && !matches!(peer.ip(), IpAddr::V4(own) if own.octets()[3] == 255))
        || (peer.ip().is_multicast() && listens && cfg!(unix));
    socket.set_reuse_address(listens)?;
    _ = socket.set_recv_buffer_size(SYSTEM_BUFFER);
    let ip = if is_own { peer.ip() } else { anywhere };
    let port = if listens { peer.port() } else { 0 };
    socket.bind(&SocketAddr::new(ip, port).into())?;
    match peer.ip() {
        IpAddr::V4(group) if group.is_multicast() => socket
            .set_multicast_ttl_v4(ttl.into())
            .and_then(|()| socket.join_multicast_v4(&group, &Ipv4Addr::UNSPECIFIED)),
        IpAddr::V6(group) if group.is_multicast() => socket
            .set_multicast_hops_v6(ttl.into())
            .and_then(|()| socket.join_multicast_v6(&group, 0)),
        IpAddr::V4(_) => socket.set_broadcast(true),
        IpAddr::V6(_) => Ok(()),
    }?;
    Ok(socket.into())
}
