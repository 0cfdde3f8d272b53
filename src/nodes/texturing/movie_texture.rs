//! The MovieTexture node.

use std::sync::Arc;

use crate::nodes::prelude::*;

node! {
    /// A movie as a texture, and a source of sound (VRML97 6.28).
    MovieTexture, container("texture") {
        ..player: Player;
        ..wrapping: Wrapping;
        InOut speed: SFFloat = "1";
    }
    state {
        frame: Option<Arc<DecodedImage>>,
    }
}

impl Node for MovieTexture {
    fn role(&self) -> Role<'_> {
        Role::Texture(self.wrapping.texture(&self.frame))
    }

    fn accepts(&self, event: Event, value: &Value) -> bool {
        self.player.accepts(event, value)
            && !(self.player.timing.is_active && event.is(&self.speed))
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        let fraction = self
            .player
            .receive(AssetKind::Movie, self.rate(), event, out);
        self.show(fraction, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        let fraction = self
            .player
            .sense(AssetKind::Movie, self.rate(), stimulus, out);
        // Until it runs, a movie shows the frame that it would begin with (VRML97 6.28).
        let has_loaded = matches!(stimulus, Stimulus::Media { .. });
        self.show(fraction.or(has_loaded.then_some(0.0)), out);
        if let Stimulus::Image { image, .. } = stimulus {
            self.frame = image.cloned();
            out.invalidate(Surface);
        }
    }

    fn playback(&self) -> Option<role::Playback> {
        self.player.playback(self.rate())
    }
}

impl MovieTexture {
    fn rate(&self) -> f32 {
        self.speed * self.player.pitch
    }

    fn show(&self, fraction: Option<f64>, out: &mut Output) {
        if let Some(fraction) = fraction {
            let is_reversed = self.speed < 0.0;
            let share = if is_reversed {
                1.0 - fraction
            } else {
                fraction
            };
            out.request(Request::Frame(self.player.duration_changed * share));
        }
    }
}
