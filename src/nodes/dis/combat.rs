//! An entity's shots, detonations and collisions.

use super::station::{Station, TO_X3D, take_integers};
use crate::dis::{Body, Collision, Descriptor, Detonation, EntityId, Fire};
use crate::nodes::prelude::*;

/// A reader's flags stay TRUE for this many seconds after a packet.
const FLAG_DURATION: f64 = 1.0;

fields! {
    /// The fields of an entity's shots and collisions. A writer sends Fire when `fired1` or
    /// `fired2` becomes TRUE, Detonation on `detonationResult`, and Collision on `collisionType`.
    Combat {
        Out collide_time: SFTime;
        InOut collision_type: SFInt32;
        Out detonate_time: SFTime;
        InOut detonation_location: SFVec3f;
        InOut detonation_relative_location: SFVec3f;
        InOut detonation_result: SFInt32;
        InOut event_application_id: SFInt32, named("eventApplicationID");
        InOut event_entity_id: SFInt32, named("eventEntityID");
        InOut event_number: SFInt32;
        InOut event_site_id: SFInt32, named("eventSiteID");
        InOut fired1: SFBool;
        InOut fired2: SFBool;
        Out fired_time: SFTime;
        InOut fire_mission_index: SFInt32;
        InOut firing_range: SFFloat;
        InOut firing_rate: SFInt32;
        InOut fuse: SFInt32;
        Out is_collided: SFBool;
        Out is_detonated: SFBool;
        InOut munition_application_id: SFInt32, named("munitionApplicationID");
        InOut munition_end_point: SFVec3f;
        InOut munition_entity_id: SFInt32, named("munitionEntityID");
        InOut munition_quantity: SFInt32;
        InOut munition_site_id: SFInt32, named("munitionSiteID");
        InOut munition_start_point: SFVec3f;
        InOut warhead: SFInt32;
    }
    state {
        clear_at: Option<f64>,
    }
}

impl Combat {
    pub fn receive(
        &mut self,
        event: Event,
        station: &mut Station,
        velocity: Vec3,
        out: &mut Output,
    ) {
        let is_firing =
            (event.is(&self.fired1) && self.fired1) || (event.is(&self.fired2) && self.fired2);
        if is_firing {
            out.emit(&mut self.fired_time, out.now);
        }
        if !station.writes() {
            return;
        }
        let own = station.entity();
        let to_exercise = station.to_local().inverse();
        let entity_id = |parts: [i32; 3]| parts.map(|part| part as u16);
        let munition = entity_id([
            self.munition_site_id,
            self.munition_application_id,
            self.munition_entity_id,
        ]);
        let target = entity_id([
            self.event_site_id,
            self.event_application_id,
            self.event_entity_id,
        ]);
        let id = entity_id([station.site_id, station.application_id, self.event_number]);
        let descriptor = Descriptor {
            warhead: self.warhead as u16,
            fuse: self.fuse as u16,
            quantity: self.munition_quantity as u16,
            rate: self.firing_rate as u16,
            ..Descriptor::default()
        };
        let point = |point: Vec3| to_exercise.transform_point3(point.as_dvec3());
        let vector = |vector: Vec3| to_exercise.transform_vector3(vector.as_dvec3()).as_vec3();
        let body = if is_firing {
            let location = point(self.munition_start_point);
            let velocity = vector(self.munition_end_point - self.munition_start_point);
            Body::Fire(Fire {
                firer: own,
                target,
                munition,
                event: id,
                mission: self.fire_mission_index as u32,
                location,
                descriptor,
                velocity,
                range: self.firing_range,
            })
        } else if event.is(&self.detonation_result) {
            let location = point(self.detonation_location);
            let relative_location = TO_X3D.as_quat().inverse() * self.detonation_relative_location;
            Body::Detonation(Detonation {
                firer: own,
                target,
                munition,
                event: id,
                location,
                descriptor,
                relative_location,
                result: self.detonation_result as u8,
                ..Detonation::default()
            })
        } else if event.is(&self.collision_type) {
            Body::Collision(Collision {
                issuer: own,
                other: target,
                event: id,
                kind: self.collision_type as u8,
                velocity: vector(velocity),
                ..Collision::default()
            })
        } else {
            return;
        };
        station.send(body, out);
    }

    pub fn hear(&mut self, body: &Body, station: &Station, out: &mut Output) {
        let to_local = station.to_local();
        match body {
            Body::Fire(fire) => {
                self.take_munition(fire.munition, fire.descriptor, out);
                self.take_event(fire.event, fire.target, out);
                take_integers!(out, self.fire_mission_index => fire.mission);
                let start = to_local.transform_point3(fire.location);
                let way = to_local.transform_vector3(fire.velocity.as_dvec3());
                out.update(&mut self.firing_range, fire.range);
                out.emit(&mut self.munition_start_point, start.as_vec3());
                let flight = if fire.range > 0.0 {
                    way.normalize_or_zero() * f64::from(fire.range)
                } else {
                    way
                };
                out.emit(&mut self.munition_end_point, (start + flight).as_vec3());
                out.emit(&mut self.fired1, true);
                out.emit(&mut self.fired_time, out.now);
            }
            Body::Detonation(detonation) => {
                self.take_munition(detonation.munition, detonation.descriptor, out);
                self.take_event(detonation.event, detonation.target, out);
                take_integers!(out, self.detonation_result => detonation.result);
                out.emit(
                    &mut self.detonation_location,
                    to_local.transform_point3(detonation.location).as_vec3(),
                );
                out.emit(
                    &mut self.detonation_relative_location,
                    TO_X3D.as_quat() * detonation.relative_location,
                );
                out.emit(&mut self.is_detonated, true);
                out.emit(&mut self.detonate_time, out.now);
            }
            Body::Collision(collision) => {
                self.take_event(collision.event, collision.other, out);
                take_integers!(out, self.collision_type => collision.kind);
                out.emit(&mut self.is_collided, true);
                out.emit(&mut self.collide_time, out.now);
            }
            _ => return,
        }
        self.clear_at = Some(out.now + FLAG_DURATION);
    }

    pub fn clear_flags(&mut self, out: &mut Output) {
        if self.clear_at.take_if(|time| *time <= out.now).is_some() {
            out.update(&mut self.fired1, false);
            out.update(&mut self.is_detonated, false);
            out.update(&mut self.is_collided, false);
        }
        self.clear_at.inspect(|&time| out.wake_at(time));
    }

    fn take_munition(&mut self, id: EntityId, descriptor: Descriptor, out: &mut Output) {
        take_integers!(out,
            self.munition_site_id => id[0], self.munition_application_id => id[1], self.munition_entity_id => id[2],
            self.warhead => descriptor.warhead, self.fuse => descriptor.fuse,
            self.munition_quantity => descriptor.quantity, self.firing_rate => descriptor.rate,
        );
    }

    fn take_event(&mut self, event: EntityId, other: EntityId, out: &mut Output) {
        take_integers!(out, self.event_site_id => event[0], self.event_application_id => event[1], self.event_number => event[2], self.event_entity_id => other[2]);
    }
}
