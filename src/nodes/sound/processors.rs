//! The filters of X3D 4's audio graph.

use crate::nodes::prelude::*;

node! {
    /// Measures the spectrum of its input.
    Analyser, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut fft_size: SFInt32 = "2048";
        InOut frequency_bin_count: SFInt32 = "1024";
        InOut gain: SFFloat = "1";
        InOut max_decibels: SFFloat = "-30";
        InOut min_decibels: SFFloat = "-100";
        InOut smoothing_time_constant: SFFloat = "0.8";
        InOut tail_time: SFTime;
    }
}

impl Node for Analyser {}

node! {
    /// A second-order filter.
    BiquadFilter, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut detune: SFFloat;
        InOut enabled: SFBool = "TRUE";
        InOut frequency: SFFloat = "350";
        InOut gain: SFFloat = "1";
        InOut quality_factor: SFFloat = "1";
        InOut tail_time: SFTime;
        InOut r#type: SFString = r#""LOWPASS""#;
    }
}

impl Node for BiquadFilter {}

node! {
    /// Convolves its input with an impulse response.
    Convolver, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut buffer: MFFloat;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut normalize: SFBool;
        InOut tail_time: SFTime;
    }
}

impl Node for Convolver {}

node! {
    /// Delays its input.
    Delay, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut children: MFNode;
        InOut delay_time: SFTime;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut max_delay_time: SFTime = "1";
        InOut tail_time: SFTime;
    }
}

impl Node for Delay {}

node! {
    /// Lowers the loudest parts of its input.
    DynamicsCompressor, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut attack: SFTime = "0.003";
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut knee: SFFloat = "30";
        InOut ratio: SFFloat = "12";
        Out reduction: SFFloat;
        InOut release: SFTime = "0.25";
        InOut tail_time: SFTime;
        InOut threshold: SFFloat = "-24";
    }
}

impl Node for DynamicsCompressor {}

node! {
    /// Scales the amplitude of its input.
    Gain, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut tail_time: SFTime;
    }
}

impl Node for Gain {}

node! {
    /// Distorts its input by a curve.
    WaveShaper, only_parsed() {
        ..timing: Timing;
        ..channels: Channels;
        InOut children: MFNode;
        InOut curve: MFFloat;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut oversample: SFString = r#""NONE""#;
        InOut tail_time: SFTime;
    }
}

impl Node for WaveShaper {}
