//! The sky, the ground and the panorama around a world.

use std::sync::Arc;

use crate::field::storage::MFString;
use crate::nodes::prelude::*;
use crate::scene;

fields! {
    /// X3DBackgroundNode.
    Sky {
        InOut sky_angle: MFFloat, angle();
        InOut sky_color: MFColor = "[0 0 0]";
        InOut ground_angle: MFFloat, angle();
        InOut ground_color: MFColor;
        InOut transparency: SFFloat;
    }
}

node! {
    Background, changes(Picture) {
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
        pictures: [Option<Arc<scene::Picture>>; 6],
        is_fetched: bool,
    }
}

node! {
    TextureBackground, changes(Picture) {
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
            self.pictures
                .each_ref()
                .map(|picture| role::Panel::Picture(picture.as_ref())),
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
            Stimulus::Picture { slot, picture } => {
                self.pictures[usize::from(slot)] = picture.cloned();
                out.invalidate(Picture);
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
                kind: AssetKind::Picture,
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
