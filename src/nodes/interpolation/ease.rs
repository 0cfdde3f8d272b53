//! The EaseInEaseOut node.

use crate::nodes::prelude::*;

node! {
    /// Slows a fraction down near keys. The result runs from 0 to 1 within each interval.
    EaseInEaseOut {
        InOut ease_in_ease_out: MFVec2f;
        InOut key: MFFloat;
        Out modified_fraction_changed: SFFloat;
        In set_fraction: SFFloat;
    }
}

impl Node for EaseInEaseOut {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_fraction)
            && let Some(Span { from, to, share }) =
                Span::among(&self.key, &self.ease_in_ease_out, self.set_fraction)
        {
            let share = if from == to && from > 0 { 1.0 } else { share };
            let eased = ease(
                share,
                self.ease_in_ease_out[from].y,
                self.ease_in_ease_out[to].x,
            );
            out.emit(&mut self.modified_fraction_changed, eased);
        }
    }
}

/// Eases a share: constant acceleration for the share `leaving`, constant speed, then constant
/// braking for the share `arriving`.
fn ease(share: f32, leaving: f32, arriving: f32) -> f32 {
    let sum = leaving + arriving;
    if sum < 0.0 {
        return share;
    }
    let leaving = leaving / sum.max(1.0);
    let arriving = arriving / sum.max(1.0);
    let half_speed = 1.0 / (2.0 - leaving - arriving);
    if share < leaving {
        half_speed * share * share / leaving
    } else if share <= 1.0 - arriving {
        half_speed * (2.0 * share - leaving)
    } else {
        1.0 - half_speed * (1.0 - share).powi(2) / arriving
    }
}
