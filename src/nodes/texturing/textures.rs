//! Still images on surfaces.

use std::sync::Arc;

use crate::nodes::prelude::*;

node! {
    /// A texture from an image file (VRML97 6.22).
    ImageTexture, container("texture"), changes(Surface) {
        ..url_object: UrlObject;
        ..wrapping: Wrapping;
        InOut description: SFString;
    }
    state {
        decoded: Option<Arc<DecodedImage>>,
    }
}

node! {
    /// A texture whose pixels are written in the scene (VRML97 6.33).
    PixelTexture, container("texture"), changes(Surface) {
        ..wrapping: Wrapping;
        InOut description: SFString;
        InOut image: SFImage;
    }
    state {
        decoded: Option<Arc<DecodedImage>>,
    }
}

impl Node for ImageTexture {
    fn role(&self) -> Role<'_> {
        Role::Texture(self.wrapping.texture(&self.decoded))
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.url_object.receive(AssetKind::Image, event, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        self.url_object.sense(AssetKind::Image, stimulus, out);
        if let Stimulus::Image { image, .. } = stimulus {
            self.decoded = image.cloned();
            out.invalidate(Surface);
        }
    }
}

impl Node for PixelTexture {
    fn role(&self) -> Role<'_> {
        // A pattern this small was typed pixel by pixel, and is meant to show them.
        const MIN_SMOOTHED_SIDE: u32 = 16;
        let mut texture = self.wrapping.texture(&self.decoded);
        texture.sampling.linear_mag = self.image.width.max(self.image.height) >= MIN_SMOOTHED_SIDE;
        Role::Texture(texture)
    }

    fn receive(&mut self, _: Event, out: &mut Output) {
        self.sense(Stimulus::Start, out);
    }

    fn sense(&mut self, _: Stimulus, out: &mut Output) {
        self.decoded = DecodedImage::from_field(&self.image).map(Arc::new);
        out.invalidate(Surface);
    }
}
