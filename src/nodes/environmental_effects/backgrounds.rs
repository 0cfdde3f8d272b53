//! The sky, the ground and the panorama around a world.

use std::sync::Arc;

use crate::field::storage::MFString;
use crate::nodes::prelude::*;

fields! {
    /// The fields of X3DBackgroundNode: bands of colour for the sky and the ground.
    Sky {
        InOut sky_angle: MFFloat, angle();
        InOut sky_color: MFColor = "[0 0 0]";
        InOut ground_angle: MFFloat, angle();
        InOut ground_color: MFColor;
        InOut transparency: SFFloat;
    }
}

node! {
    /// A sky, a ground and a panorama of six image files (VRML97 6.5).
    Background, changes(Redraw) {
        ..bindable: Bindable;
        ..sky: Sky;
        InOut back_url: MFString;
        InOut bottom_url: MFString;
        InOut front_url: MFString;
        InOut left_url: MFString;
        InOut right_url: MFString;
        InOut top_url: MFString;
    }
    state {
        images: [Option<Arc<DecodedImage>>; 6],
        is_fetched: bool,
    }
}

node! {
    /// A sky, a ground and a panorama of six texture nodes.
    TextureBackground, changes(Redraw) {
        ..bindable: Bindable;
        ..sky: Sky;
        InOut back_texture: SFNode, holds("texture");
        InOut bottom_texture: SFNode, holds("texture");
        InOut front_texture: SFNode, holds("texture");
        InOut left_texture: SFNode, holds("texture");
        InOut right_texture: SFNode, holds("texture");
        InOut top_texture: SFNode, holds("texture");
    }
}

impl Node for Background {
    fn role(&self) -> Role<'_> {
        self.sky.role(
            self.images
                .each_ref()
                .map(|image| role::Panel::Image(image.as_ref())),
        )
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.bindable.receive(event, out);
        self.fetch(|urls| self.is_fetched && event.is(urls), out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        self.bindable.sense(stimulus, out);
        match stimulus {
            // A world may have dozens of panoramas, of which the user sees few.
            Stimulus::Bound(true) if !self.is_fetched => {
                self.is_fetched = true;
                self.fetch(|urls| !urls.is_empty(), out);
            }
            Stimulus::Image { slot, image } => {
                self.images[usize::from(slot)] = image.cloned();
                out.invalidate(Redraw);
            }
            _ => {}
        }
    }
}

binds!(TextureBackground, |node| {
    let textures = [
        node.front_texture,
        node.back_texture,
        node.left_texture,
        node.right_texture,
        node.top_texture,
        node.bottom_texture,
    ];
    node.sky.role(textures.map(role::Panel::Texture))
});

impl Background {
    fn fetch(&self, is_wanted: impl Fn(&MFString) -> bool, out: &mut Output) {
        let sides = [
            &self.front_url,
            &self.back_url,
            &self.left_url,
            &self.right_url,
            &self.top_url,
            &self.bottom_url,
        ];
        for (slot, urls) in (0..).zip(sides).filter(|(_, urls)| is_wanted(urls)) {
            out.request(Request::Load {
                kind: AssetKind::Image,
                slot,
                urls: urls.clone(),
                fresh: false,
            });
        }
    }
}

impl Sky {
    fn role<'a>(&'a self, panels: [role::Panel<'a>; 6]) -> Role<'a> {
        Role::Background(role::Background {
            sky_angles: &self.sky_angle,
            sky_colors: &self.sky_color,
            ground_angles: &self.ground_angle,
            ground_colors: &self.ground_color,
            transparency: self.transparency,
            panels,
        })
    }
}
