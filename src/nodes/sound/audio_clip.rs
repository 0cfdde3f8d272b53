//! The AudioClip node.

use crate::nodes::prelude::*;

node! {
    /// A sound file, and when it plays (VRML97 6.4).
    AudioClip, container("source") {
        ..player: Player;
    }
}

impl Node for AudioClip {
    fn accepts(&self, event: Event, value: &Value) -> bool {
        self.player.accepts(event, value)
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.player
            .receive(AssetKind::Sound, self.player.pitch, event, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        self.player
            .sense(AssetKind::Sound, self.player.pitch, stimulus, out);
    }

    fn playback(&self) -> Option<role::Playback> {
        self.player.playback(self.player.pitch)
    }
}
