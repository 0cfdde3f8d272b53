//! The TimeSensor node.

use crate::nodes::prelude::*;

node! {
    /// The clock that drives animation (VRML97 6.50).
    TimeSensor {
        ..timing: Timing;
        InOut cycle_interval: SFTime = "1.0";
        Out cycle_time: SFTime;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        Out fraction_changed: SFFloat;
        InOut r#loop: SFBool;
        Out time: SFTime;
    }
}

impl Node for TimeSensor {
    /// An active sensor also ignores a new cycle interval (VRML97 6.50).
    fn accepts(&self, event: Event, value: &Value) -> bool {
        self.timing.accepts(event, value)
            && !(self.timing.is_active && event.is(&self.cycle_interval))
    }

    fn receive(&mut self, _: Event, out: &mut Output) {
        self.run(Timing::react, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        if matches!(stimulus, Stimulus::Start | Stimulus::Tick) {
            self.run(Timing::advance, out);
        }
    }
}

impl TimeSensor {
    fn run(
        &mut self,
        step: fn(&mut Timing, Cycle, &mut Output) -> Option<Progress>,
        out: &mut Output,
    ) {
        let cycle = Cycle {
            enabled: self.enabled,
            length: self.cycle_interval,
            looping: self.r#loop,
        };
        let Some(progress) = step(&mut self.timing, cycle, out) else {
            return;
        };
        if progress.is_new_cycle {
            out.emit(&mut self.cycle_time, out.now);
        }
        out.emit(&mut self.fraction_changed, progress.fraction as f32);
        out.emit(&mut self.time, out.now);
    }
}
