//! The EspduTransform node, with its dead reckoning and articulated parts.

use glam::DQuat;

use super::combat::Combat;
use super::station::{Duty, Station, TO_X3D, take_integers};
use crate::dis::{Articulation, Body, EntityState, EntityType, Pdu, TIMEOUT, Track, euler_angles};
use crate::geometry::rotation_of;
use crate::nodes::prelude::*;

/// The gap between where an entity was reckoned to be and where it reports to be is closed in this
/// many seconds.
const SMOOTHING: f64 = 0.25;

fields! {
    /// The fields of an entity's movable parts.
    Articulations {
        InOut articulation_parameter_array: MFFloat;
        InOut articulation_parameter_change_indicator_array: MFInt32;
        InOut articulation_parameter_count: SFInt32;
        InOut articulation_parameter_designator_array: MFInt32;
        InOut articulation_parameter_id_part_attached_to_array: MFInt32;
        InOut articulation_parameter_type_array: MFInt32;
        Out articulation_parameter_value0_changed: SFFloat;
        Out articulation_parameter_value1_changed: SFFloat;
        Out articulation_parameter_value2_changed: SFFloat;
        Out articulation_parameter_value3_changed: SFFloat;
        Out articulation_parameter_value4_changed: SFFloat;
        Out articulation_parameter_value5_changed: SFFloat;
        Out articulation_parameter_value6_changed: SFFloat;
        Out articulation_parameter_value7_changed: SFFloat;
        In set_articulation_parameter_value0: SFFloat;
        In set_articulation_parameter_value1: SFFloat;
        In set_articulation_parameter_value2: SFFloat;
        In set_articulation_parameter_value3: SFFloat;
        In set_articulation_parameter_value4: SFFloat;
        In set_articulation_parameter_value5: SFFloat;
        In set_articulation_parameter_value6: SFFloat;
        In set_articulation_parameter_value7: SFFloat;
    }
}

node! {
    /// A Transform that follows an entity of a simulation, or is one.
    EspduTransform {
        ..trs: Trs;
        ..grouping: Grouping;
        ..station: Station;
        ..parts: Articulations;
        ..combat: Combat;
        InOut dead_reckoning: SFInt32;
        InOut entity_category: SFInt32;
        InOut entity_country: SFInt32;
        InOut entity_domain: SFInt32;
        InOut entity_extra: SFInt32;
        InOut entity_kind: SFInt32;
        InOut entity_specific: SFInt32;
        InOut entity_subcategory: SFInt32, alias("entitySubCategory");
        InOut force_id: SFInt32, named("forceID");
        InOut linear_acceleration: SFVec3f;
        InOut linear_velocity: SFVec3f;
        InOut marking: SFString;
    }
    state {
        reckoning: Option<Box<Reckoning>>,
    }
}

/// The last report of an entity, from which its pose is extrapolated.
#[derive(Clone)]
struct Reckoning {
    track: Track,
    reported: f64,
    /// When it was taken up, and how far the entity was shown from it then.
    taken: f64,
    gap: (DVec3, DQuat),
    to_local: (glam::DAffine3, DQuat),
}

impl Node for EspduTransform {
    fn role(&self) -> Role<'_> {
        let own = self.trs.matrix();
        let transform = self.station.ground().map_or(own, |ground| ground * own);
        Role::Group(self.grouping.group().moved(transform))
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.grouping.receive(event, out);
        self.parts.receive(event, out);
        self.station.retune(out);
        self.reckoning
            .take_if(|_| !(self.station.enabled && self.station.is_network_reader));
        self.combat
            .receive(event, &mut self.station, self.linear_velocity, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        match stimulus {
            Stimulus::Start => self.station.retune(out),
            Stimulus::Packet(pdu) => match &pdu.body {
                Body::EntityState(..) => self.station.hear(pdu, out.now),
                // No full report has come, so the node's own fields stand in for one.
                Body::EntityStateUpdate(update, parts) => {
                    let parts = if parts.is_empty() {
                        self.parts.records()
                    } else {
                        parts.clone()
                    };
                    let body = Body::EntityState(self.state().updated(update), parts);
                    self.station.hear(&Pdu { body, ..*pdu }, out.now);
                }
                Body::RemoveEntity(_) => self.reckoning = None,
                _ => self.combat.hear(&pdu.body, &self.station, out),
            },
            _ => {}
        }
        match self.station.duty(out) {
            Some(Duty::Read(Body::EntityState(state, parts), heard)) => {
                self.take(&state, heard, out);
                self.parts.take(&parts, out);
            }
            Some(Duty::Write) => self
                .station
                .send(Body::EntityState(self.state(), self.parts.records()), out),
            _ => {}
        }
        self.combat.clear_flags(out);
        self.reckon(out);
    }
}

impl EspduTransform {
    fn take(&mut self, state: &EntityState, heard: f64, out: &mut Output) {
        let track = Track::new(state);
        let kind = state.kind;
        let to_local = self.station.to_local();
        take_integers!(out,
            self.force_id => state.force, self.dead_reckoning => state.algorithm, self.entity_kind => kind.kind,
            self.entity_domain => kind.domain, self.entity_country => kind.country, self.entity_category => kind.category,
            self.entity_subcategory => kind.subcategory, self.entity_specific => kind.specific, self.entity_extra => kind.extra,
        );
        let letters = state.marking.split(|&byte| byte == 0).next();
        let marking = String::from_utf8_lossy(letters.unwrap_or_default());
        if *self.marking != *marking {
            out.emit(&mut self.marking, (*marking).into());
        }
        let axes = if track.is_in_body_axes {
            glam::DMat3::from_quat(TO_X3D)
        } else {
            to_local.matrix3
        };
        out.update(
            &mut self.linear_velocity,
            (axes * state.velocity.as_dvec3()).as_vec3(),
        );
        out.update(
            &mut self.linear_acceleration,
            (axes * state.acceleration.as_dvec3()).as_vec3(),
        );
        let shown = self
            .reckoning
            .as_ref()
            .filter(|old| old.track.is_moving())
            .map(|old| old.pose(out.now));
        let (location, orientation) = track.after(out.now - heard);
        let gap = shown.map_or(Default::default(), |shown| {
            (shown.0 - location, shown.1 * orientation.inverse())
        });
        self.reckoning = Some(Box::new(Reckoning {
            track,
            reported: heard,
            taken: out.now,
            gap,
            to_local: (to_local, rotation_of(&to_local)),
        }));
    }

    fn reckon(&mut self, out: &mut Output) {
        let Some(reckoning) = self
            .reckoning
            .as_ref()
            .filter(|reckoning| out.now - reckoning.reported < TIMEOUT)
        else {
            return;
        };
        let (location, orientation) = reckoning.pose(out.now);
        let (to_local, turn) = reckoning.to_local;
        out.update(
            &mut self.trs.translation,
            (to_local.transform_point3(location) + 0.0).as_vec3(),
        );
        out.update(
            &mut self.trs.rotation,
            (turn * orientation * TO_X3D.inverse()).into(),
        );
        if reckoning.track.is_moving() || out.now - reckoning.taken < SMOOTHING {
            out.wake_next_frame();
        }
    }

    fn state(&self) -> EntityState {
        let to_exercise = self.station.to_local().inverse();
        let axes = if (6..=9).contains(&self.dead_reckoning) {
            glam::DMat3::from_quat(TO_X3D.inverse())
        } else {
            to_exercise.matrix3
        };
        let mut marking = [0; 11];
        for (byte, letter) in marking.iter_mut().zip(self.marking.chars()) {
            *byte = if letter.is_ascii() {
                letter as u8
            } else {
                b'?'
            };
        }
        EntityState {
            entity: self.station.entity(),
            force: self.force_id as u8,
            kind: EntityType {
                kind: self.entity_kind as u8,
                domain: self.entity_domain as u8,
                country: self.entity_country as u16,
                category: self.entity_category as u8,
                subcategory: self.entity_subcategory as u8,
                specific: self.entity_specific as u8,
                extra: self.entity_extra as u8,
            },
            location: to_exercise.transform_point3(self.trs.translation.as_dvec3()) + 0.0,
            orientation: euler_angles(
                rotation_of(&to_exercise) * self.trs.rotation.to_quat() * TO_X3D,
            ),
            velocity: (axes * self.linear_velocity.as_dvec3()).as_vec3(),
            acceleration: (axes * self.linear_acceleration.as_dvec3()).as_vec3(),
            algorithm: self.dead_reckoning as u8,
            character_set: 1,
            marking,
            ..EntityState::default()
        }
    }
}

impl Reckoning {
    fn pose(&self, now: f64) -> (DVec3, DQuat) {
        let (location, orientation) = self.track.after((now - self.reported).min(TIMEOUT));
        let left = 1.0 - (now - self.taken) / SMOOTHING;
        if left > 0.0 {
            (
                location + self.gap.0 * left,
                DQuat::IDENTITY.lerp(self.gap.1, left) * orientation,
            )
        } else {
            (location, orientation)
        }
    }
}

impl Articulations {
    fn outputs(&mut self) -> [&mut f32; 8] {
        [
            &mut self.articulation_parameter_value0_changed,
            &mut self.articulation_parameter_value1_changed,
            &mut self.articulation_parameter_value2_changed,
            &mut self.articulation_parameter_value3_changed,
            &mut self.articulation_parameter_value4_changed,
            &mut self.articulation_parameter_value5_changed,
            &mut self.articulation_parameter_value6_changed,
            &mut self.articulation_parameter_value7_changed,
        ]
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        let inputs = [
            &self.set_articulation_parameter_value0,
            &self.set_articulation_parameter_value1,
            &self.set_articulation_parameter_value2,
            &self.set_articulation_parameter_value3,
            &self.set_articulation_parameter_value4,
            &self.set_articulation_parameter_value5,
            &self.set_articulation_parameter_value6,
            &self.set_articulation_parameter_value7,
        ];
        if let Some(number) = inputs.iter().position(|&input| event.is(input)) {
            let mut values = self.articulation_parameter_array.to_vec();
            values.resize(values.len().max(number + 1), 0.0);
            values[number] = *inputs[number];
            let count = self.articulation_parameter_count.max(number as i32 + 1);
            out.update(&mut self.articulation_parameter_count, count);
            out.emit(&mut self.articulation_parameter_array, values.into());
        } else if !event.is(&self.articulation_parameter_array) {
            return;
        }
        self.tell_values(out);
    }

    fn tell_values(&mut self, out: &mut Output) {
        let values = self.articulation_parameter_array.clone();
        self.outputs()
            .into_iter()
            .zip(values.iter())
            .for_each(|(output, &value)| _ = out.update(output, value));
    }

    fn take(&mut self, parts: &[Articulation], out: &mut Output) {
        let column = |read: fn(&Articulation) -> i32| parts.iter().map(read).collect();
        out.update(&mut self.articulation_parameter_count, parts.len() as i32);
        out.update(
            &mut self.articulation_parameter_designator_array,
            column(|part| part.designator.into()),
        );
        out.update(
            &mut self.articulation_parameter_change_indicator_array,
            column(|part| part.change_indicator.into()),
        );
        out.update(
            &mut self.articulation_parameter_id_part_attached_to_array,
            column(|part| part.attached_to.into()),
        );
        out.update(
            &mut self.articulation_parameter_type_array,
            column(|part| part.kind as i32),
        );
        out.update(
            &mut self.articulation_parameter_array,
            parts.iter().map(|part| part.value).collect(),
        );
        self.tell_values(out);
    }

    fn records(&self) -> Vec<Articulation> {
        let record = |number: usize| {
            let item = |list: &[i32]| list.get(number).copied().unwrap_or(0);
            Articulation {
                designator: item(&self.articulation_parameter_designator_array) as u8,
                change_indicator: item(&self.articulation_parameter_change_indicator_array) as u8,
                attached_to: item(&self.articulation_parameter_id_part_attached_to_array) as u16,
                kind: item(&self.articulation_parameter_type_array) as u32,
                value: self
                    .articulation_parameter_array
                    .get(number)
                    .copied()
                    .unwrap_or(0.0),
                padding: 0,
            }
        };
        (0..self.articulation_parameter_count.clamp(0, 255) as usize)
            .map(record)
            .collect()
    }
}
