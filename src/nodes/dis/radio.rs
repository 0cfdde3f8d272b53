//! Simulated radios.

use super::station::{Duty, Station, TO_X3D, take_integers};
use crate::dis::{Body, RadioType, Receiver, Signal, Transmitter};
use crate::field::NodeId;
use crate::nodes::prelude::*;
use crate::scene::NodeTemplate;

fields! {
    /// The fields that the three radio nodes share.
    Radio {
        ..bounded: Bounded;
        ..station: Station;
        InOut radio_id: SFInt32, named("radioID");
        InOut which_geometry: SFInt32 = "1";
    }
    state {
        /// What `whichGeometry` shows, and what that was made for.
        marker: Vec<NodeId>,
        of_kind: Option<(i32, bool)>,
    }
}

node! {
    /// The state of a simulated radio receiver.
    ReceiverPdu {
        ..radio: Radio;
        InOut received_power: SFFloat;
        InOut receiver_state: SFInt32;
        InOut transmitter_application_id: SFInt32, named("transmitterApplicationID");
        InOut transmitter_entity_id: SFInt32, named("transmitterEntityID");
        InOut transmitter_radio_id: SFInt32, named("transmitterRadioID");
        InOut transmitter_site_id: SFInt32, named("transmitterSiteID");
    }
}

node! {
    /// The data that a simulated radio sends. Each number of `data` is four bytes, the first
    /// highest.
    SignalPdu {
        ..radio: Radio;
        InOut data: MFInt32;
        InOut data_length: SFInt32;
        InOut encoding_scheme: SFInt32;
        InOut sample_rate: SFInt32;
        InOut samples: SFInt32;
        InOut tdl_type: SFInt32;
    }
}

node! {
    /// The state of a simulated radio transmitter.
    TransmitterPdu {
        ..radio: Radio;
        InOut antenna_location: SFVec3f;
        InOut antenna_pattern_length: SFInt32;
        InOut antenna_pattern_type: SFInt32;
        InOut crypto_key_id: SFInt32, named("cryptoKeyID");
        InOut crypto_system: SFInt32;
        InOut frequency: SFInt32;
        InOut input_source: SFInt32;
        InOut length_of_modulation_parameters: SFInt32;
        InOut modulation_type_detail: SFInt32;
        InOut modulation_type_major: SFInt32;
        InOut modulation_type_spread_spectrum: SFInt32;
        InOut modulation_type_system: SFInt32;
        InOut power: SFFloat;
        InOut radio_entity_type_category: SFInt32;
        InOut radio_entity_type_country: SFInt32;
        InOut radio_entity_type_domain: SFInt32;
        InOut radio_entity_type_kind: SFInt32;
        InOut radio_entity_type_nomenclature: SFInt32;
        InOut radio_entity_type_nomenclature_version: SFInt32;
        InOut relative_antenna_location: SFVec3f;
        InOut transmit_frequency_bandwidth: SFFloat;
        InOut transmit_state: SFInt32;
    }
}

impl Radio {
    /// Makes the marker. A `whichGeometry` of -1 shows nothing, 0 a line of text, and more a small
    /// ball that is green while packets flow.
    fn mark(&mut self, label: &str, out: &mut Output) {
        let is_active = self.station.is_active;
        let wanted = (self.which_geometry, is_active);
        if self.of_kind.replace(wanted) == Some(wanted) {
            return;
        }
        let [site, application, entity] = self.station.entity();
        let state = if is_active { "active" } else { "silent" };
        let trace = format!(
            "{label} {site}.{application}.{entity}.{} {state}",
            self.radio_id
        );
        let geometry = match self.which_geometry {
            0 => NodeTemplate::new(
                "Text",
                vec![("string", Value::Strings(vec![trace.into()].into()))],
            ),
            _ => NodeTemplate::new("Sphere", vec![("radius", Value::Float(0.25))]),
        };
        let color = if is_active { Vec3::Y } else { Vec3::splat(0.5) };
        let material = NodeTemplate::new("Material", vec![("diffuseColor", Value::Vec3f(color))]);
        let appearance = NodeTemplate {
            parts: vec![("material", material)],
            ..NodeTemplate::new("Appearance", Vec::new())
        };
        let shape = NodeTemplate {
            parts: vec![("appearance", appearance), ("geometry", geometry)],
            ..NodeTemplate::new("Shape", Vec::new())
        };
        out.request(Request::Make(Vec::from_iter(
            (self.which_geometry >= 0).then_some(shape),
        )));
    }
}

/// Implements a radio node, given its label and the pattern of its own packets. The node has the
/// methods `take` and `body`.
macro_rules! radio {
    ($node:ident, $label:literal, $own:pat => $radio:expr) => {
        impl Node for $node {
            fn role(&self) -> Role<'_> {
                let group = self.radio.bounded.group(role::Children::All(&self.radio.marker));
                Role::Group(group.moved(self.radio.station.ground().unwrap_or_default()))
            }

            fn own_nodes(&self) -> &[NodeId] {
                &self.radio.marker
            }

            fn receive(&mut self, _: Event, out: &mut Output) {
                self.sense(Stimulus::Start, out);
            }

            fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
                match stimulus {
                    Stimulus::Start => self.radio.station.retune(out),
                    Stimulus::Packet(pdu) if matches!(&pdu.body, $own if i32::from($radio) == self.radio.radio_id) => self.radio.station.hear(pdu, out.now),
                    Stimulus::Made(marker) => {
                        self.radio.marker = marker.to_vec();
                        out.invalidate(Structure);
                    }
                    _ => {}
                }
                match self.radio.station.duty(out) {
                    Some(Duty::Read(body, _)) => self.take(body, out),
                    Some(Duty::Write) => self.radio.station.send(self.body(), out),
                    None => {}
                }
                self.radio.mark($label, out);
            }
        }
    };
}

radio!(ReceiverPdu, "Receiver", Body::Receiver(own) => own.radio);
radio!(SignalPdu, "Signal", Body::Signal(own, _) => own.radio);
radio!(TransmitterPdu, "Transmitter", Body::Transmitter(own) => own.radio);

impl ReceiverPdu {
    fn take(&mut self, body: Body, out: &mut Output) {
        let Body::Receiver(Receiver {
            state,
            power,
            transmitter,
            transmitter_radio,
            ..
        }) = body
        else {
            return;
        };
        out.update(&mut self.received_power, power);
        take_integers!(out,
            self.receiver_state => state, self.transmitter_site_id => transmitter[0], self.transmitter_application_id => transmitter[1],
            self.transmitter_entity_id => transmitter[2], self.transmitter_radio_id => transmitter_radio,
        );
    }

    fn body(&self) -> Body {
        Body::Receiver(Receiver {
            entity: self.radio.station.entity(),
            radio: self.radio.radio_id as u16,
            state: self.receiver_state as u16,
            power: self.received_power,
            transmitter: [
                self.transmitter_site_id,
                self.transmitter_application_id,
                self.transmitter_entity_id,
            ]
            .map(|id| id as u16),
            transmitter_radio: self.transmitter_radio_id as u16,
            padding: 0,
        })
    }
}

impl SignalPdu {
    fn take(&mut self, body: Body, out: &mut Output) {
        let Body::Signal(signal, words) = body else {
            return;
        };
        take_integers!(out,
            self.encoding_scheme => signal.encoding, self.tdl_type => signal.tdl_type, self.sample_rate => signal.sample_rate,
            self.samples => signal.samples, self.data_length => signal.bits,
        );
        out.emit(
            &mut self.data,
            words.into_iter().map(u32::cast_signed).collect(),
        );
    }

    fn body(&self) -> Body {
        let bits = if self.data_length > 0 {
            self.data_length as usize
        } else {
            32 * self.data.len()
        };
        let [radio, encoding, tdl_type, samples] = [
            self.radio.radio_id,
            self.encoding_scheme,
            self.tdl_type,
            self.samples,
        ]
        .map(|number| number as u16);
        let signal = Signal {
            entity: self.radio.station.entity(),
            radio,
            encoding,
            tdl_type,
            sample_rate: self.sample_rate as u32,
            bits: bits.min(65_504) as u16,
            samples,
        };
        Body::Signal(
            signal,
            self.data.iter().map(|word| word.cast_unsigned()).collect(),
        )
    }
}

impl TransmitterPdu {
    fn take(&mut self, body: Body, out: &mut Output) {
        let Body::Transmitter(
            sent @ Transmitter {
                kind, modulation, ..
            },
        ) = body
        else {
            return;
        };
        let to_local = self.radio.station.to_local();
        let antenna = to_local.transform_point3(sent.antenna_location);
        out.update(&mut self.antenna_location, antenna.as_vec3());
        out.update(
            &mut self.relative_antenna_location,
            (TO_X3D * sent.relative_antenna_location.as_dvec3()).as_vec3(),
        );
        out.update(&mut self.power, sent.power);
        out.update(&mut self.transmit_frequency_bandwidth, sent.bandwidth);
        take_integers!(out,
            self.radio_entity_type_kind => kind.kind, self.radio_entity_type_domain => kind.domain,
            self.radio_entity_type_country => kind.country, self.radio_entity_type_category => kind.category,
            self.radio_entity_type_nomenclature_version => kind.nomenclature_version, self.radio_entity_type_nomenclature => kind.nomenclature,
            self.transmit_state => sent.state, self.input_source => sent.input_source,
            self.antenna_pattern_type => sent.pattern_type, self.antenna_pattern_length => sent.pattern_length,
            self.frequency => sent.frequency.min(i32::MAX as u64), self.length_of_modulation_parameters => sent.parameter_length,
            self.modulation_type_spread_spectrum => modulation[0], self.modulation_type_major => modulation[1],
            self.modulation_type_detail => modulation[2], self.modulation_type_system => modulation[3],
            self.crypto_system => sent.crypto_system, self.crypto_key_id => sent.crypto_key,
        );
    }

    fn body(&self) -> Body {
        let kind = RadioType {
            kind: self.radio_entity_type_kind as u8,
            domain: self.radio_entity_type_domain as u8,
            country: self.radio_entity_type_country as u16,
            category: self.radio_entity_type_category as u8,
            nomenclature_version: self.radio_entity_type_nomenclature_version as u8,
            nomenclature: self.radio_entity_type_nomenclature as u16,
        };
        let to_exercise = self.radio.station.to_local().inverse();
        let relative_location = TO_X3D.inverse() * self.relative_antenna_location.as_dvec3();
        Body::Transmitter(Transmitter {
            entity: self.radio.station.entity(),
            radio: self.radio.radio_id as u16,
            kind,
            state: self.transmit_state as u8,
            input_source: self.input_source as u8,
            antenna_location: to_exercise.transform_point3(self.antenna_location.as_dvec3()),
            relative_antenna_location: relative_location.as_vec3(),
            pattern_type: self.antenna_pattern_type as u16,
            pattern_length: self.antenna_pattern_length.clamp(0, 8192) as u16,
            frequency: self.frequency.max(0) as u64,
            bandwidth: self.transmit_frequency_bandwidth,
            power: self.power,
            modulation: [
                self.modulation_type_spread_spectrum,
                self.modulation_type_major,
                self.modulation_type_detail,
                self.modulation_type_system,
            ]
            .map(|number| number as u16),
            crypto_system: self.crypto_system as u16,
            crypto_key: self.crypto_key_id as u16,
            parameter_length: self.length_of_modulation_parameters as u8,
            ..Transmitter::default()
        })
    }
}
