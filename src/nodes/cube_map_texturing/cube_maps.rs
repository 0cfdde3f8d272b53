//! Textures that are looked up by direction.

use std::sync::Arc;

use crate::nodes::prelude::*;

node! {
    /// A cube map made of six texture nodes.
    ComposedCubeMapTexture, container("texture"), changes(Surface) {
        InOut back_texture: SFNode, alias("back"), holds("texture");
        InOut bottom_texture: SFNode, alias("bottom"), holds("texture");
        InOut description: SFString;
        InOut front_texture: SFNode, alias("front"), holds("texture");
        InOut left_texture: SFNode, alias("left"), holds("texture");
        InOut right_texture: SFNode, alias("right"), holds("texture");
        Init texture_properties: SFNode;
        InOut top_texture: SFNode, alias("top"), holds("texture");
    }
}

node! {
    /// A cube map cut from one image file.
    ImageCubeMapTexture, container("texture"), changes(Surface) {
        ..url_object: UrlObject;
        InOut description: SFString;
        Init texture_properties: SFNode;
    }
    state {
        faces: Option<Box<[Arc<DecodedImage>; 6]>>,
    }
}

node! {
    /// A cube map that is rendered from the scene.
    GeneratedCubeMapTexture, container("texture"), only_parsed() {
        InOut description: SFString;
        Init size: SFInt32 = "128";
        Init texture_properties: SFNode;
        InOut update: SFString = r#""NONE""#;
    }
}

impl Node for GeneratedCubeMapTexture {}

impl Node for ComposedCubeMapTexture {
    fn role(&self) -> Role<'_> {
        let faces = [
            self.front_texture,
            self.back_texture,
            self.left_texture,
            self.right_texture,
            self.top_texture,
            self.bottom_texture,
        ];
        cube(
            role::TextureImage::CubeOfTextures(faces),
            self.texture_properties,
        )
    }
}

impl Node for ImageCubeMapTexture {
    fn role(&self) -> Role<'_> {
        cube(
            role::TextureImage::Cube(self.faces.clone()),
            self.texture_properties,
        )
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.url_object.receive(AssetKind::Image, event, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        self.url_object.sense(AssetKind::Image, stimulus, out);
        if let Stimulus::Image { image, .. } = stimulus {
            self.faces = image.map(|image| Box::new(super::unfold::faces(image).map(Arc::new)));
            out.invalidate(Surface);
        }
    }
}

fn cube(image: role::TextureImage, properties: Option<crate::field::NodeId>) -> Role<'static> {
    Role::Texture(role::Texture {
        image,
        sampling: role::Sampling::CLAMPED,
        properties,
    })
}
