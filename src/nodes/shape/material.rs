//! Materials.

use crate::field::NodeId;
use crate::nodes::prelude::*;
use crate::scene::role::{Map, MaterialSide, Shading, Usage};

node! {
    /// A material that is lit by the Phong equations, on colours as they are written (VRML97 6.27).
    Material, container("material"), changes(Surface) {
        InOut diffuse_texture: SFNode, holds("texture");
        InOut ambient_intensity: SFFloat = "0.2";
        InOut ambient_texture: SFNode, holds("texture");
        InOut ambient_texture_mapping: SFString;
        InOut diffuse_color: SFColor = "0.8 0.8 0.8";
        InOut diffuse_texture_mapping: SFString;
        InOut emissive_color: SFColor;
        InOut emissive_texture: SFNode, holds("texture");
        InOut emissive_texture_mapping: SFString;
        InOut normal_scale: SFFloat = "1";
        InOut normal_texture: SFNode, holds("texture");
        InOut normal_texture_mapping: SFString;
        InOut occlusion_strength: SFFloat = "1";
        InOut occlusion_texture: SFNode, holds("texture");
        InOut occlusion_texture_mapping: SFString;
        InOut shininess: SFFloat = "0.2";
        InOut shininess_texture: SFNode, holds("texture");
        InOut shininess_texture_mapping: SFString;
        InOut specular_color: SFColor;
        InOut specular_texture: SFNode, holds("texture");
        InOut specular_texture_mapping: SFString;
        InOut transparency: SFFloat;
    }
}

node! {
    /// A Phong material that may have other values for the back.
    TwoSidedMaterial, container("material"), changes(Surface) {
        InOut ambient_intensity: SFFloat = "0.2";
        InOut back_ambient_intensity: SFFloat = "0.2";
        InOut back_diffuse_color: SFColor = "0.8 0.8 0.8";
        InOut back_emissive_color: SFColor;
        InOut back_shininess: SFFloat = "0.2";
        InOut back_specular_color: SFColor;
        InOut back_transparency: SFFloat;
        InOut diffuse_color: SFColor = "0.8 0.8 0.8";
        InOut emissive_color: SFColor;
        InOut separate_back_color: SFBool;
        InOut shininess: SFFloat = "0.2";
        InOut specular_color: SFColor;
        InOut transparency: SFFloat;
    }
}

node! {
    /// A material that shows its emissive colour and takes no light.
    UnlitMaterial, container("material"), changes(Surface) {
        InOut emissive_color: SFColor = "1 1 1";
        InOut emissive_texture: SFNode, holds("texture");
        InOut emissive_texture_mapping: SFString;
        InOut normal_scale: SFFloat = "1";
        InOut normal_texture: SFNode, holds("texture");
        InOut normal_texture_mapping: SFString;
        InOut transparency: SFFloat;
    }
}

node! {
    /// A material that is lit as glTF's metallic-roughness model is, in linear space.
    PhysicalMaterial, container("material"), changes(Surface) {
        InOut base_color: SFColor = "1 1 1";
        InOut base_texture: SFNode, holds("texture");
        InOut base_texture_mapping: SFString;
        InOut emissive_color: SFColor;
        InOut emissive_texture: SFNode, holds("texture");
        InOut emissive_texture_mapping: SFString;
        InOut metallic: SFFloat = "1";
        InOut metallic_roughness_texture: SFNode, holds("texture");
        InOut metallic_roughness_texture_mapping: SFString;
        InOut normal_scale: SFFloat = "1";
        InOut normal_texture: SFNode, holds("texture");
        InOut normal_texture_mapping: SFString;
        InOut occlusion_strength: SFFloat = "1";
        InOut occlusion_texture: SFNode, holds("texture");
        InOut occlusion_texture_mapping: SFString;
        InOut roughness: SFFloat = "1";
        InOut transparency: SFFloat;
    }
}

impl Node for Material {
    fn role(&self) -> Role<'_> {
        let shading = phong(self.specular_color, self.ambient_intensity, self.shininess);
        let side = MaterialSide::new(
            shading,
            self.diffuse_color,
            self.emissive_color,
            self.transparency,
        );
        let maps = [
            map(
                Usage::Color,
                self.diffuse_texture,
                &self.diffuse_texture_mapping,
            ),
            map(
                Usage::Emissive,
                self.emissive_texture,
                &self.emissive_texture_mapping,
            ),
            map(
                Usage::Normal,
                self.normal_texture,
                &self.normal_texture_mapping,
            ),
            map(
                Usage::Occlusion,
                self.occlusion_texture,
                &self.occlusion_texture_mapping,
            ),
            map(
                Usage::Ambient,
                self.ambient_texture,
                &self.ambient_texture_mapping,
            ),
            map(
                Usage::Specular,
                self.specular_texture,
                &self.specular_texture_mapping,
            ),
            map(
                Usage::Shininess,
                self.shininess_texture,
                &self.shininess_texture_mapping,
            ),
        ];
        let front = MaterialSide {
            normal_scale: self.normal_scale,
            occlusion_strength: self.occlusion_strength,
            ..side
        };
        one_sided(front, &maps)
    }
}

impl Node for TwoSidedMaterial {
    fn role(&self) -> Role<'_> {
        let shading = phong(self.specular_color, self.ambient_intensity, self.shininess);
        let front = MaterialSide::new(
            shading,
            self.diffuse_color,
            self.emissive_color,
            self.transparency,
        );
        let shading = phong(
            self.back_specular_color,
            self.back_ambient_intensity,
            self.back_shininess,
        );
        let back = MaterialSide::new(
            shading,
            self.back_diffuse_color,
            self.back_emissive_color,
            self.back_transparency,
        );
        Role::Material(role::Material {
            front,
            back: self.separate_back_color.then_some(back),
            maps: Vec::new(),
        })
    }
}

impl Node for UnlitMaterial {
    fn role(&self) -> Role<'_> {
        let side = MaterialSide::new(
            Shading::Unlit,
            Vec3::ZERO,
            self.emissive_color,
            self.transparency,
        );
        one_sided(
            side,
            &[map(
                Usage::Color,
                self.emissive_texture,
                &self.emissive_texture_mapping,
            )],
        )
    }
}

impl Node for PhysicalMaterial {
    fn role(&self) -> Role<'_> {
        let shading = Shading::Physical {
            metallic: self.metallic.clamp(0.0, 1.0),
            roughness: self.roughness.clamp(0.0, 1.0),
        };
        let side = MaterialSide::new(
            shading,
            self.base_color,
            self.emissive_color,
            self.transparency,
        );
        let maps = [
            map(Usage::Color, self.base_texture, &self.base_texture_mapping),
            map(
                Usage::Emissive,
                self.emissive_texture,
                &self.emissive_texture_mapping,
            ),
            map(
                Usage::Normal,
                self.normal_texture,
                &self.normal_texture_mapping,
            ),
            map(
                Usage::Occlusion,
                self.occlusion_texture,
                &self.occlusion_texture_mapping,
            ),
            map(
                Usage::MetallicRoughness,
                self.metallic_roughness_texture,
                &self.metallic_roughness_texture_mapping,
            ),
        ];
        let front = MaterialSide {
            normal_scale: self.normal_scale,
            occlusion_strength: self.occlusion_strength,
            ..side
        };
        one_sided(front, &maps)
    }
}

fn phong(specular: Vec3, ambient_intensity: f32, shininess: f32) -> Shading {
    let [ambient_intensity, shininess] =
        [ambient_intensity, shininess].map(|share| share.clamp(0.0, 1.0));
    Shading::Phong {
        specular: specular.saturate(),
        ambient_intensity,
        shininess,
    }
}

/// Describes one of a material's textures, if the material has it.
fn map(usage: Usage, texture: Option<NodeId>, mapping: &str) -> Option<Map<'_>> {
    Some(Map {
        usage,
        texture: texture?,
        mapping,
    })
}

fn one_sided<'a>(front: MaterialSide, maps: &[Option<Map<'a>>]) -> Role<'a> {
    Role::Material(role::Material {
        front,
        back: None,
        maps: maps.iter().flatten().copied().collect(),
    })
}
