//! What the nodes that read and write packets share.

use glam::{DAffine3, DQuat};
use role::{Endpoint, Interest, Subscription};

use crate::dis::{Body, EntityId, Pdu};
use crate::field::SharedStr;
use crate::nodes::prelude::*;

/// A node is no longer active after this many seconds without a packet.
const SILENCE: f64 = 5.0;

/// The turn from DIS's axes, with Z down, to X3D's: (x, y, z) becomes (x, -z, y).
pub const TO_X3D: DQuat = DQuat::from_xyzw(
    std::f64::consts::FRAC_1_SQRT_2,
    0.0,
    0.0,
    std::f64::consts::FRAC_1_SQRT_2,
);

fields! {
    /// The fields by which a node takes part in a simulation, as a reader or a writer.
    Station {
        InOut address: SFString = r#""localhost""#;
        InOut application_id: SFInt32, named("applicationID");
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut entity_id: SFInt32, named("entityID");
        InOut geo_coords: SFVec3d, changes(Effect::Transform);
        Init geo_system: MFString = r#"["GD" "WE"]"#;
        Out is_active: SFBool;
        Out is_network_reader: SFBool;
        Out is_network_writer: SFBool;
        Out is_rtp_header_heard: SFBool;
        Out is_stand_alone: SFBool;
        InOut multicast_relay_host: SFString;
        InOut multicast_relay_port: SFInt32;
        InOut network_mode: SFString = r#""standAlone""#;
        InOut port: SFInt32;
        InOut read_interval: SFTime = "0.1";
        InOut rtp_header_expected: SFBool;
        InOut site_id: SFInt32, named("siteID");
        Out timestamp: SFTime;
        InOut write_interval: SFTime = "1.0";
    }
    state {
        subscription: Option<Subscription>,
        tuned_entity: EntityId,
        /// The latest report, until `readInterval` lets it in.
        waiting: Option<Box<(Pdu, f64)>>,
        last_read: Option<f64>,
        last_write: Option<f64>,
    }
}

/// What the node itself must do now.
pub enum Duty {
    /// The node must take in this report, which came at this time.
    Read(Body, f64),
    Write,
}

impl Station {
    pub fn entity(&self) -> EntityId {
        [self.site_id, self.application_id, self.entity_id].map(|id| id as u16)
    }

    /// Gives the transform from the ground under the node to the world, if it has geospatial
    /// coordinates.
    pub fn ground(&self) -> Option<DAffine3> {
        let system = (self.geo_coords != DVec3::ZERO).then(|| geo_system(&self.geo_system))?;
        Some(system.frame_at(system.geocentric(self.geo_coords)))
    }

    /// Gives the transform from the exercise's coordinates to those of the node's fields.
    pub fn to_local(&self) -> DAffine3 {
        let flat = glam::DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y);
        self.ground()
            .map_or(DAffine3::from_mat3(flat), |ground| ground.inverse())
    }

    /// Joins or leaves the simulation as the fields say. It is called at the start, and after any
    /// event.
    pub fn retune(&mut self, out: &mut Output) {
        let [reads, writes] = ["networkReader", "networkWriter"]
            .map(|mode| self.network_mode.eq_ignore_ascii_case(mode));
        out.update(&mut self.is_network_reader, reads);
        out.update(&mut self.is_network_writer, writes);
        out.update(&mut self.is_stand_alone, !reads && !writes);
        let endpoint = endpoint(&self.address, self.port)
            .filter(|_| self.enabled && (writes || (reads && self.read_interval > 0.0)));
        let subscription = endpoint.map(|endpoint| Subscription {
            endpoint: Endpoint {
                relay_host: self.multicast_relay_host.clone(),
                relay_port: self.multicast_relay_port as u16,
                ..endpoint
            },
            interest: if reads {
                Interest::One(self.entity())
            } else {
                Interest::None
            },
        });
        // A writer that takes another number is another entity.
        if self.subscription != subscription
            || (subscription.is_some() && self.tuned_entity != self.entity())
        {
            self.tuned_entity = self.entity();
            self.waiting = None;
            self.last_read = None;
            self.last_write = None;
            self.subscription.clone_from(&subscription);
            out.update(&mut self.is_active, false);
            out.request(Request::Subscribe(subscription));
        }
        if self.writes() {
            out.wake_next_frame();
        }
    }

    pub fn writes(&self) -> bool {
        self.is_network_writer && self.subscription.is_some()
    }

    /// Keeps a report of the node's own kind for [`Self::duty`].
    pub fn hear(&mut self, pdu: &Pdu, now: f64) {
        self.waiting = Some(Box::new((pdu.clone(), now)));
    }

    pub fn duty(&mut self, out: &mut Output) -> Option<Duty> {
        /// Frames are not evenly spaced to the last bit.
        const SLACK: f64 = 1e-4;
        let due = |last: Option<f64>, interval: f64| {
            last.map_or(f64::NEG_INFINITY, |last| last + interval - SLACK)
        };
        if self.writes() && self.write_interval > 0.0 {
            let is_due = out.now >= due(self.last_write, self.write_interval);
            if is_due {
                self.last_write = Some(out.now);
            }
            out.wake_at(due(self.last_write, self.write_interval));
            return is_due.then_some(Duty::Write);
        }
        let report = self
            .waiting
            .take_if(|_| out.now >= due(self.last_read, self.read_interval));
        if let Some((pdu, _)) = report.as_deref() {
            self.last_read = Some(out.now);
            out.update(&mut self.is_rtp_header_heard, pdu.has_rtp_header);
            // A packet tells only the time past the hour, so the nearest hour is meant.
            let hours = ((out.now - pdu.seconds_past_hour) / 3600.0).round();
            out.emit(&mut self.timestamp, hours * 3600.0 + pdu.seconds_past_hour);
        }
        let silence = due(self.last_read, SILENCE);
        out.update(&mut self.is_active, out.now < silence);
        if self.waiting.is_some() {
            out.wake_at(due(self.last_read, self.read_interval));
        } else if self.is_active {
            out.wake_at(silence);
        }
        report.map(|report| Duty::Read(report.0.body, report.1))
    }

    pub fn send(&mut self, body: Body, out: &mut Output) {
        out.update(&mut self.is_active, true);
        out.emit(&mut self.timestamp, out.now);
        out.request(Request::Transmit(Box::new(Pdu::at(
            out.now,
            self.rtp_header_expected,
            body,
        ))));
    }
}

/// Gives the endpoint at an address, or `None` if there is no port.
pub fn endpoint(address: &SharedStr, port: i32) -> Option<Endpoint> {
    Some(Endpoint {
        host: address.with_text(address.trim()),
        port: u16::try_from(port).ok().filter(|&port| port > 0)?,
        relay_host: Default::default(),
        relay_port: 0,
    })
}

/// Sends those of a node's integer fields that differ from a packet's.
macro_rules! take_integers {
    ($out:ident, $($field:expr => $value:expr),* $(,)?) => {
        $($out.update(&mut $field, $value as i32);)*
    };
}

pub(super) use take_integers;
