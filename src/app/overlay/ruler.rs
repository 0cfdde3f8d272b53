//! The tool that measures the distance between two points on surfaces.

use egui::{Align2, Color32, Context, LayerId, Pos2, RichText, Stroke, pos2, vec2};
use glam::DVec3;

use super::OverlayFrame;
use super::widgets::{caption, rounded};
use crate::world::Camera;

const COLOR: Color32 = Color32::from_rgb(255, 158, 26);

/// A measurement in progress.
#[derive(Default)]
pub struct Ruler {
    /// There are at most two points.
    points: Vec<DVec3>,
}

impl Ruler {
    /// A third point begins a new measurement.
    pub fn add(&mut self, point: DVec3) {
        self.points.drain(..self.points.len() / 2 * 2);
        self.points.push(point);
    }

    pub fn hint(&self) -> String {
        match self.points[..] {
            [from, to] => {
                let [x, y, z] = (to - from).abs().to_array().map(|part| {
                    rounded(if part < from.distance(to) * 1e-6 {
                        0.0
                    } else {
                        part
                    })
                });
                format!("Along X {x}  ·  Y {y}  ·  Z {z}  ·  click to measure again, Esc to stop")
            }
            [_] => "Click the second point".into(),
            _ => "Click the first point to measure from".into(),
        }
    }
}

impl OverlayFrame<'_> {
    pub(super) fn show_ruler(&self, context: &Context) {
        let Some(Ruler { points }) = &self.overlay.ruler else {
            return;
        };
        let camera = self.browser.runtime.camera();
        let painter = context.layer_painter(LayerId::background());
        let spots: Vec<_> = points
            .iter()
            .filter_map(|&point| on_screen(&camera, point, context))
            .collect();
        if let (&[from, to], &[start, end]) = (&points[..], &spots[..]) {
            painter.line_segment(
                [start, end],
                Stroke::new(4.0, Color32::from_black_alpha(120)),
            );
            painter.line_segment([start, end], Stroke::new(2.0, COLOR));
            // A short line would vanish under a label at its middle.
            let middle = start.lerp(end, 0.5);
            let label_at = if start.distance(end) < 160.0 {
                pos2(middle.x, start.y.min(end.y))
            } else {
                middle
            };
            let length = RichText::new(format!("{} m", rounded(from.distance(to)))).strong();
            caption(
                context,
                "length",
                Align2::CENTER_BOTTOM,
                label_at - vec2(0.0, 10.0),
                200.0,
                length,
            );
        }
        spots.into_iter().for_each(|spot| {
            _ = painter.circle(spot, 4.5, COLOR, Stroke::new(1.5, Color32::BLACK))
        });
    }
}

fn on_screen(camera: &Camera, point: DVec3, context: &Context) -> Option<Pos2> {
    let clip = camera.clip_matrix() * (point - camera.pose.position).extend(1.0);
    let size = context.viewport_rect().size();
    let spot = (clip / clip.w).as_vec4();
    (clip.w > 0.0).then(|| pos2((1.0 + spot.x) / 2.0 * size.x, (1.0 - spot.y) / 2.0 * size.y))
}
