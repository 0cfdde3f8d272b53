//! The TouchSensor node.

use crate::nodes::prelude::*;
use crate::scene::Pointing;

node! {
    /// Senses the pointer over its siblings, and clicks on them (VRML97 6.51).
    TouchSensor {
        ..sensor: PointingSensor;
        Out hit_normal_changed: SFVec3f;
        Out hit_point_changed: SFVec3f;
        Out hit_tex_coord_changed: SFVec2f;
        Out touch_time: SFTime;
    }
}

points!(TouchSensor, drags: false);

impl TouchSensor {
    fn point(&mut self, pointing: Pointing, out: &mut Output) {
        match pointing {
            Pointing::Over(touch) => {
                out.emit(&mut self.hit_point_changed, touch.point.as_vec3());
                out.emit(&mut self.hit_normal_changed, touch.normal.as_vec3());
                out.emit(&mut self.hit_tex_coord_changed, touch.tex_coord);
            }
            Pointing::Release if self.sensor.is_over => out.emit(&mut self.touch_time, out.now),
            _ => {}
        }
    }
}
