//! The sources of X3D 4's audio graph.

use crate::nodes::prelude::*;

node! {
    /// Plays samples that are held in memory.
    BufferAudioSource, only_parsed() {
        ..url_object: UrlObject;
        ..timing: Timing;
        ..channels: Channels;
        InOut buffer: MFFloat;
        InOut buffer_duration: SFTime;
        Out bufferlength: SFInt32;
        InOut description: SFString;
        InOut detune: SFFloat;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        Out length: SFInt32;
        InOut r#loop: SFBool;
        InOut loop_end: SFFloat;
        InOut loop_start: SFFloat;
        InOut number_of_channels: SFInt32;
        InOut playback_rate: SFFloat = "1";
        InOut sample_rate: SFFloat;
    }
}

impl Node for BufferAudioSource {}

node! {
    /// The sound that is heard at a point in the scene.
    ListenerPointSource, only_parsed() {
        ..timing: Timing;
        InOut description: SFString;
        InOut doppler_enabled: SFBool;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut interaural_distance: SFFloat;
        InOut orientation: SFRotation;
        InOut position: SFVec3f;
        InOut track_current_view: SFBool;
    }
}

impl Node for ListenerPointSource {}

node! {
    /// The sound from a microphone.
    MicrophoneSource, only_parsed() {
        ..timing: Timing;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut media_device_id: SFString, named("mediaDeviceID");
    }
}

impl Node for MicrophoneSource {}

node! {
    /// A periodic tone.
    OscillatorSource, only_parsed() {
        ..timing: Timing;
        InOut description: SFString;
        InOut detune: SFFloat;
        InOut enabled: SFBool = "TRUE";
        InOut frequency: SFFloat = "440";
        InOut gain: SFFloat = "1";
        InOut periodic_wave: SFNode;
    }
}

impl Node for OscillatorSource {}

node! {
    /// The waveform of an oscillator.
    PeriodicWave, container("periodicWave"), only_parsed() {
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut options_imag: MFFloat;
        InOut options_real: MFFloat;
        InOut r#type: SFString = r#""SQUARE""#;
    }
}

impl Node for PeriodicWave {}

node! {
    /// The sound from a media stream.
    StreamAudioSource, only_parsed() {
        ..timing: Timing;
        InOut channel_count_mode: SFString = r#""MAX""#;
        InOut channel_interpretation: SFString = r#""SPEAKERS""#;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut stream_identifier: MFString;
    }
}

impl Node for StreamAudioSource {}
