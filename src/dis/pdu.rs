//! The packets, or protocol data units (PDUs). Versions 5 to 7 of the protocol lay these out alike.

use glam::{DVec3, Vec3};

use super::wire::{Wire, records};

const WRITTEN_VERSION: u8 = 6;
const EXERCISE: u8 = 1;
const HEADER_LENGTH: usize = 12;
const RTP_LENGTH: usize = 12;
const MAX_PATTERN_LENGTH: usize = 8192;
/// The ticks in an hour. A timestamp holds their count above a bit that says whether it is
/// absolute.
const TICKS: f64 = (1_u32 << 31) as f64;

/// The PDU types of the header.
mod pdu_type {
    pub const ENTITY_STATE: u8 = 1;
    pub const FIRE: u8 = 2;
    pub const DETONATION: u8 = 3;
    pub const COLLISION: u8 = 4;
    pub const CREATE_ENTITY: u8 = 11;
    pub const REMOVE_ENTITY: u8 = 12;
    pub const TRANSMITTER: u8 = 25;
    pub const SIGNAL: u8 = 26;
    pub const RECEIVER: u8 = 27;
    pub const ENTITY_STATE_UPDATE: u8 = 67;
}

/// The protocol families of the header.
mod family {
    pub const ENTITY_INFORMATION: u8 = 1;
    pub const WARFARE: u8 = 2;
    pub const RADIO_COMMUNICATIONS: u8 = 4;
    pub const SIMULATION_MANAGEMENT: u8 = 5;
}

/// The numbers of an entity's site, its application and itself.
pub type EntityId = [u16; 3];

/// One packet, with the parts of its header that matter to the browser.
#[derive(Clone, Debug, PartialEq)]
pub struct Pdu {
    pub seconds_past_hour: f64,
    pub has_rtp_header: bool,
    pub body: Body,
}

/// The content of a packet, by its PDU type.
#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    EntityState(EntityState, Vec<Articulation>),
    /// The short report that may be sent between full ones.
    EntityStateUpdate(EntityStateUpdate, Vec<Articulation>),
    Fire(Fire),
    Detonation(Detonation),
    Collision(Collision),
    CreateEntity(Request),
    RemoveEntity(Request),
    Transmitter(Transmitter),
    /// A radio's signal, with its data in 32-bit words.
    Signal(Signal, Vec<u32>),
    Receiver(Receiver),
}

records! {
    /// The start of every packet.
    Header { version: u8, exercise: u8, kind: u8, family: u8, timestamp: u32, length: u16, padding: u16, }
    /// What an entity or a munition is, from the general to the specific.
    EntityType { kind: u8, domain: u8, country: u16, category: u8, subcategory: u8, specific: u8, extra: u8, }
    /// What a radio is, from the general to the specific.
    RadioType { kind: u8, domain: u8, country: u16, category: u8, nomenclature_version: u8, nomenclature: u16, }
    /// One parameter of an entity's moving or attached part.
    Articulation { designator: u8, change_indicator: u8, attached_to: u16, kind: u32, value: f32, padding: u32, }
    /// What was fired, and how much of it.
    Descriptor { munition: EntityType, warhead: u16, fuse: u16, quantity: u16, rate: u16, }
    /// The full report of an entity's pose, motion and appearance.
    EntityState {
        entity: EntityId, force: u8, articulation_count: u8, kind: EntityType, guise: EntityType,
        velocity: Vec3, location: DVec3,
        /// The Euler angles psi, theta and phi.
        orientation: Vec3,
        appearance: u32, algorithm: u8, other_parameters: [u8; 15], acceleration: Vec3, angular_velocity: Vec3,
        character_set: u8, marking: [u8; 11], capabilities: u32,
    }
    /// The members of an [`EntityState`] that change often.
    EntityStateUpdate {
        entity: EntityId, padding: u8, articulation_count: u8, velocity: Vec3, location: DVec3, orientation: Vec3, appearance: u32,
    }
    /// The report that a weapon was fired.
    Fire {
        firer: EntityId, target: EntityId, munition: EntityId, event: EntityId, mission: u32,
        location: DVec3, descriptor: Descriptor, velocity: Vec3, range: f32,
    }
    /// The report that a munition has hit or exploded.
    Detonation {
        firer: EntityId, target: EntityId, munition: EntityId, event: EntityId, velocity: Vec3,
        location: DVec3, descriptor: Descriptor, relative_location: Vec3, result: u8, padding: [u8; 3],
    }
    /// The report that an entity has collided with another.
    Collision { issuer: EntityId, other: EntityId, event: EntityId, kind: u8, padding: u8, velocity: Vec3, mass: f32, location: Vec3, }
    /// A request to create or remove an entity.
    Request { origin: EntityId, receiver: EntityId, number: u32, }
    /// The state of a radio transmitter.
    Transmitter {
        entity: EntityId, radio: u16, kind: RadioType, state: u8, input_source: u8, padding: u16,
        antenna_location: DVec3, relative_antenna_location: Vec3, pattern_type: u16, pattern_length: u16,
        frequency: u64, bandwidth: f32, power: f32,
        /// The modulation's spread spectrum, major type, detail and system.
        modulation: [u16; 4],
        crypto_system: u16, crypto_key: u16, parameter_length: u8, more_padding: [u8; 3],
    }
    /// The description of the data that a radio sends.
    Signal { entity: EntityId, radio: u16, encoding: u16, tdl_type: u16, sample_rate: u32, bits: u16, samples: u16, }
    /// The state of a radio receiver.
    Receiver { entity: EntityId, radio: u16, state: u16, padding: u16, power: f32, transmitter: EntityId, transmitter_radio: u16, }
}

impl Pdu {
    /// Stamps a packet with the time `now`, in seconds since 1970.
    pub fn at(now: f64, has_rtp_header: bool, body: Body) -> Self {
        Self {
            seconds_past_hour: now.rem_euclid(3600.0),
            has_rtp_header,
            body,
        }
    }

    /// Reads the packets of one datagram. A malformed one gives `None`, and one of an unknown type
    /// is skipped.
    pub fn read_all(datagram: &[u8]) -> Vec<Option<Self>> {
        // No DIS version begins with RTP's two bits.
        let has_rtp_header = datagram.first().is_some_and(|first| first >> 6 == 2);
        let mut rest = if has_rtp_header {
            let source_count = usize::from(datagram[0] & 15);
            let rtp_length = RTP_LENGTH + 4 * source_count;
            datagram.get(rtp_length..).unwrap_or(datagram)
        } else {
            datagram
        };
        let mut pdus = Vec::new();
        while !rest.is_empty() {
            let header =
                Header::read(&mut { rest }).filter(|header| (5..=7).contains(&header.version));
            let Some((header, mut body)) = header
                .and_then(|header| Some((header, rest.get(HEADER_LENGTH..header.length.into())?)))
            else {
                pdus.push(None);
                break;
            };
            let seconds_past_hour = f64::from(header.timestamp >> 1) / TICKS * 3600.0;
            let pdu = |body| Self {
                seconds_past_hour,
                has_rtp_header,
                body,
            };
            match Body::read(header.kind, &mut body) {
                Some(body) => pdus.extend(body.map(pdu).map(Some)),
                None => pdus.push(None),
            }
            rest = &rest[header.length.into()..];
            // Version 7 pads bundled packets to eight bytes.
            rest = &rest[rest.iter().take(7).take_while(|&&byte| byte == 0).count()..];
        }
        pdus
    }

    pub fn to_bytes(&self, sequence: u16) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut body = Vec::new();
        let (kind, family) = self.body.write(&mut body);
        let timestamp = ((self.seconds_past_hour / 3600.0 * TICKS) as u32) << 1;
        if self.has_rtp_header {
            // The RTP header has version 2, and the first of the payload types that are free to
            // use.
            [0x8060, sequence].write(&mut bytes);
            let entity = self.body.entities()[0].map(u32::from);
            let source_id = entity.iter().fold(0, |sum, part| sum << 11 ^ part);
            [timestamp, source_id].write(&mut bytes);
        }
        let length = (HEADER_LENGTH + body.len()) as u16;
        Header {
            version: WRITTEN_VERSION,
            exercise: EXERCISE,
            kind,
            family,
            timestamp,
            length,
            padding: 0,
        }
        .write(&mut bytes);
        bytes.extend(body);
        bytes
    }
}

impl Body {
    /// The entities that the packet concerns. If there is only one, it is given twice.
    pub fn entities(&self) -> [EntityId; 2] {
        match self {
            Self::EntityState(EntityState { entity, .. }, _)
            | Self::Fire(Fire { firer: entity, .. }) => [*entity; 2],
            Self::EntityStateUpdate(EntityStateUpdate { entity, .. }, _)
            | Self::Transmitter(Transmitter { entity, .. })
            | Self::Signal(Signal { entity, .. }, _)
            | Self::Receiver(Receiver { entity, .. }) => [*entity; 2],
            Self::Detonation(detonation) => [detonation.firer, detonation.target],
            Self::Collision(collision) => [collision.issuer, collision.other],
            Self::CreateEntity(request) | Self::RemoveEntity(request) => [request.receiver; 2],
        }
    }

    /// Returns `None` if the body is malformed, and `Some(None)` if its type is unknown.
    fn read(kind: u8, bytes: &mut &[u8]) -> Option<Option<Self>> {
        Some(Some(match kind {
            pdu_type::ENTITY_STATE => {
                let state = EntityState::read(bytes)?;
                Self::EntityState(state, read_articulations(state.articulation_count, bytes)?)
            }
            pdu_type::FIRE => Self::Fire(Wire::read(bytes)?),
            pdu_type::DETONATION => Self::Detonation(Wire::read(bytes)?),
            pdu_type::COLLISION => Self::Collision(Wire::read(bytes)?),
            pdu_type::CREATE_ENTITY => Self::CreateEntity(Wire::read(bytes)?),
            pdu_type::REMOVE_ENTITY => Self::RemoveEntity(Wire::read(bytes)?),
            pdu_type::TRANSMITTER => Self::Transmitter(Wire::read(bytes)?),
            pdu_type::SIGNAL => {
                let signal = Signal::read(bytes)?;
                let word = |part: &[u8]| {
                    u32::from_be_bytes(std::array::from_fn(|byte| {
                        part.get(byte).copied().unwrap_or(0)
                    }))
                };
                let data = bytes.get(..signal.bits.div_ceil(8).into())?;
                Self::Signal(signal, data.chunks(4).map(word).collect())
            }
            pdu_type::RECEIVER => Self::Receiver(Wire::read(bytes)?),
            pdu_type::ENTITY_STATE_UPDATE => {
                let update = EntityStateUpdate::read(bytes)?;
                let parts = read_articulations(update.articulation_count, bytes)?;
                Self::EntityStateUpdate(update, parts)
            }
            _ => return Some(None),
        }))
    }

    /// Writes the body, and returns its PDU type and its protocol family.
    fn write(&self, bytes: &mut Vec<u8>) -> (u8, u8) {
        match self {
            Self::EntityState(state, parts) => {
                EntityState {
                    articulation_count: parts.len().min(255) as u8,
                    ..*state
                }
                .write(bytes);
                parts.iter().take(255).for_each(|part| part.write(bytes));
            }
            Self::EntityStateUpdate(update, parts) => {
                EntityStateUpdate {
                    articulation_count: parts.len().min(255) as u8,
                    ..*update
                }
                .write(bytes);
                parts.iter().take(255).for_each(|part| part.write(bytes));
            }
            Self::Fire(fire) => fire.write(bytes),
            Self::Detonation(detonation) => detonation.write(bytes),
            Self::Collision(collision) => collision.write(bytes),
            Self::CreateEntity(request) | Self::RemoveEntity(request) => request.write(bytes),
            Self::Transmitter(transmitter) => {
                // X3D has the lengths of the modulation's and the antenna's parameters, but not their content.
                transmitter.write(bytes);
                let parameters = usize::from(transmitter.parameter_length);
                let pattern = usize::from(transmitter.pattern_length).min(MAX_PATTERN_LENGTH);
                bytes.resize(bytes.len() + parameters + pattern, 0);
            }
            Self::Signal(signal, words) => {
                signal.write(bytes);
                words
                    .iter()
                    .chain(std::iter::repeat(&0))
                    .take(signal.bits.div_ceil(32).into())
                    .for_each(|word| word.write(bytes));
            }
            Self::Receiver(receiver) => receiver.write(bytes),
        }
        match self {
            Self::EntityState(..) => (pdu_type::ENTITY_STATE, family::ENTITY_INFORMATION),
            Self::EntityStateUpdate(..) => {
                (pdu_type::ENTITY_STATE_UPDATE, family::ENTITY_INFORMATION)
            }
            Self::Fire(_) => (pdu_type::FIRE, family::WARFARE),
            Self::Detonation(_) => (pdu_type::DETONATION, family::WARFARE),
            Self::Collision(_) => (pdu_type::COLLISION, family::ENTITY_INFORMATION),
            Self::CreateEntity(_) => (pdu_type::CREATE_ENTITY, family::SIMULATION_MANAGEMENT),
            Self::RemoveEntity(_) => (pdu_type::REMOVE_ENTITY, family::SIMULATION_MANAGEMENT),
            Self::Transmitter(_) => (pdu_type::TRANSMITTER, family::RADIO_COMMUNICATIONS),
            Self::Signal(..) => (pdu_type::SIGNAL, family::RADIO_COMMUNICATIONS),
            Self::Receiver(_) => (pdu_type::RECEIVER, family::RADIO_COMMUNICATIONS),
        }
    }
}

impl EntityState {
    /// Whether the entity's appearance says that it leaves the exercise.
    pub fn is_deactivated(&self) -> bool {
        self.appearance & 1 << 23 != 0
    }

    /// Whether the entity's appearance says that it stands where it reports, as when its simulator
    /// is paused.
    pub fn is_frozen(&self) -> bool {
        self.appearance & 1 << 21 != 0
    }

    pub fn updated(self, update: &EntityStateUpdate) -> Self {
        let EntityStateUpdate {
            velocity,
            location,
            orientation,
            appearance,
            ..
        } = *update;
        Self {
            velocity,
            location,
            orientation,
            appearance,
            ..self
        }
    }
}

impl Request {
    /// Makes the request that an application sends about one of its own entities.
    pub fn about(entity: EntityId, number: u32) -> Self {
        // Entity 0 of an application stands for the application itself.
        Self {
            origin: [entity[0], entity[1], 0],
            receiver: entity,
            number,
        }
    }

    pub fn is_from_owner(&self) -> bool {
        self.origin[..2] == self.receiver[..2]
    }
}

fn read_articulations(count: u8, bytes: &mut &[u8]) -> Option<Vec<Articulation>> {
    (0..count).map(|_| Wire::read(bytes)).collect()
}
