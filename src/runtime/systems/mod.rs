//! The systems. Each has one job, and keeps the state of that job to itself.

pub mod assets;
pub mod dis;
pub mod humanoids;
pub mod languages;
pub mod layers;
pub mod navigation;
pub mod pointer;
pub mod scripts;
pub mod sensors;
pub mod sound;
pub mod viewer;
