//! X3D in its three encodings, and VRML97, whose grammar the Classic encoding took over.

pub mod classic;
pub mod json;
mod lines;
pub mod vrml97;
pub mod xml;
