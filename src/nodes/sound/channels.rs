//! The channels and destinations of X3D 4's audio graph.

use crate::nodes::prelude::*;

node! {
    /// Joins its inputs as the channels of one signal.
    ChannelMerger, only_parsed() {
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
    }
}

impl Node for ChannelMerger {}

node! {
    /// Passes one channel of its input.
    ChannelSelector, only_parsed() {
        ..channels: Channels;
        InOut channel_selection: SFInt32;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
    }
}

impl Node for ChannelSelector {}

node! {
    /// Sends each channel of its input to another output.
    ChannelSplitter, only_parsed() {
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        InOut outputs: MFNode, holds("children");
    }
}

impl Node for ChannelSplitter {}

node! {
    /// The device that an audio graph plays on.
    AudioDestination, only_parsed() {
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        Out is_active: SFBool;
        InOut max_channel_count: SFInt32 = "2";
        InOut media_device_id: SFString, named("mediaDeviceID");
    }
}

impl Node for AudioDestination {}

node! {
    /// A media stream that an audio graph plays into.
    StreamAudioDestination, only_parsed() {
        ..channels: Channels;
        InOut children: MFNode;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        InOut gain: SFFloat = "1";
        Out is_active: SFBool;
        InOut media_device_id: SFString, named("mediaDeviceID");
        InOut stream_identifier: MFString;
    }
}

impl Node for StreamAudioDestination {}

node! {
    /// Gives its inputs a position and a direction in the scene.
    SpatialSound, only_parsed() {
        InOut children: MFNode;
        InOut cone_inner_angle: SFFloat = "6.2832", angle();
        InOut cone_outer_angle: SFFloat = "6.2832", angle();
        InOut cone_outer_gain: SFFloat;
        InOut description: SFString;
        InOut direction: SFVec3f = "0 0 1";
        InOut distance_model: SFString = r#""INVERSE""#;
        InOut doppler_enabled: SFBool;
        InOut enabled: SFBool = "TRUE";
        InOut enable_hrtf: SFBool, named("enableHRTF");
        InOut gain: SFFloat = "1";
        InOut intensity: SFFloat = "1";
        InOut location: SFVec3f;
        InOut max_distance: SFFloat = "10000";
        InOut priority: SFFloat;
        InOut reference_distance: SFFloat = "1";
        InOut rolloff_factor: SFFloat = "1";
        Init spatialize: SFBool = "TRUE";
    }
}

impl Node for SpatialSound {}
