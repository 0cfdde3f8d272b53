//! The latest report of each entity, by which late packets are known and short updates are completed.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::{Articulation, Body, EntityId, EntityState, Pdu};

/// After so many seconds of silence the standard takes an entity to be gone.
pub const TIMEOUT: f64 = 12.0;
/// A report that is older than the latest by more seconds than this is from a clock that has been set back.
const MAX_AGE: f64 = 60.0;
/// No packet comes more seconds than this after one that was sent later.
const MAX_DELAY: f64 = 5.0;
const HOUR: f64 = 3600.0;
/// Only this many subjects are remembered, so that a peer cannot fill the memory with made-up
/// entities.
const MAX_SUBJECTS: usize = 50_000;

/// The latest report on each entity and radio that has come through one socket.
#[derive(Default)]
pub struct LatestReports {
    reports: HashMap<Subject, Report>,
    next_sweep: f64,
}

/// The entity or radio whose state a packet reports. A radio has a number within its entity.
#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Entity(EntityId),
    Transmitter(EntityId, u16),
    Receiver(EntityId, u16),
}

/// The latest packet on one subject.
#[derive(Default)]
struct Report {
    seconds_past_hour: f64,
    /// The time of arrival, by the world's clock.
    received_at: f64,
    state: Option<(EntityState, Vec<Articulation>)>,
}

impl LatestReports {
    /// Records a packet, or returns `None` if a later one has overtaken it. An update comes back as
    /// a full report, if there has been one to complete it.
    pub fn admit(&mut self, mut pdu: Pdu, now: f64) -> Option<Pdu> {
        if now >= self.next_sweep {
            self.reports
                .retain(|_, report| now - report.received_at < TIMEOUT);
            self.next_sweep = now + TIMEOUT;
        }
        let has_room = self.reports.len() < MAX_SUBJECTS;
        let report = match Subject::of(&pdu.body).map(|subject| self.reports.entry(subject)) {
            Some(Entry::Occupied(latest)) if latest.get().has_overtaken(&pdu, now) => return None,
            Some(Entry::Occupied(latest)) => latest.into_mut(),
            Some(Entry::Vacant(entry)) if has_room => entry.insert(Report::default()),
            _ => return Some(pdu),
        };
        report.seconds_past_hour = pdu.seconds_past_hour;
        report.received_at = now;
        match (&pdu.body, &mut report.state) {
            (Body::EntityState(state, parts), known) => *known = Some((*state, parts.clone())),
            (Body::EntityStateUpdate(update, changed), Some((state, parts))) => {
                *state = state.updated(update);
                update_articulations(parts, changed);
                pdu.body = Body::EntityState(*state, parts.clone());
            }
            (_, known) => *known = None,
        }
        Some(pdu)
    }
}

impl Subject {
    /// Returns `None` for an event, and for a packet that is stamped by another application's
    /// clock.
    fn of(body: &Body) -> Option<Self> {
        match body {
            Body::EntityState(..) | Body::EntityStateUpdate(..) => {
                Some(Self::Entity(body.entities()[0]))
            }
            Body::CreateEntity(request) | Body::RemoveEntity(request) => request
                .is_from_owner()
                .then_some(Self::Entity(request.receiver)),
            Body::Transmitter(radio) => Some(Self::Transmitter(radio.entity, radio.radio)),
            Body::Receiver(radio) => Some(Self::Receiver(radio.entity, radio.radio)),
            _ => None,
        }
    }
}

impl Report {
    fn has_overtaken(&self, pdu: &Pdu, now: f64) -> bool {
        // Timestamps start again at each hour.
        let age = (self.seconds_past_hour - pdu.seconds_past_hour).rem_euclid(HOUR);
        // A simulator that is started again may begin at any time.
        let is_new_start = matches!(pdu.body, Body::CreateEntity(_));
        age > 0.0 && age <= MAX_AGE && now - self.received_at < MAX_DELAY && !is_new_start
    }
}

/// Merges an update's parts into the known ones, since it may hold only those that have changed.
fn update_articulations(parts: &mut Vec<Articulation>, changed: &[Articulation]) {
    for part in changed {
        let is_same =
            |known: &Articulation| (known.designator, known.kind) == (part.designator, part.kind);
        match parts.iter().position(is_same) {
            Some(position) => parts[position] = *part,
            None if parts.len() < usize::from(u8::MAX) => parts.push(*part),
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_report_that_is_a_little_older_and_comes_soon_is_late() {
        let report = |seconds_past_hour: f64| Pdu {
            seconds_past_hour,
            has_rtp_header: false,
            body: Body::EntityState(EntityState::default(), Vec::new()),
        };
        // The two timestamps, the seconds between the arrivals, and whether the second one counts.
        for (first, second, pause, counts) in [
            (100.0, 100.1, 0.1, true),
            (100.0, 100.0, 0.1, true),
            (100.0, 99.9, 0.1, false),
            (3599.9, 0.1, 0.1, true),
            (0.1, 3599.9, 0.1, false),
            (100.0, 0.0, 0.1, true),
            (100.0, 90.0, 6.0, true),
        ] {
            let mut reports = LatestReports::default();
            assert!(reports.admit(report(first), 0.0).is_some());
            assert_eq!(
                reports.admit(report(second), pause).is_some(),
                counts,
                "{first} then {second}"
            );
        }
    }
}
