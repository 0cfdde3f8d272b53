//! The LoadSensor node.

use crate::nodes::prelude::*;
use crate::scene::LoadTally;

node! {
    /// Follows the loading of other nodes' files.
    LoadSensor {
        InOut children: MFNode, alias("watchList");
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        Out is_active: SFBool;
        Out is_loaded: SFBool;
        Out load_time: SFTime;
        Out progress: SFFloat;
        InOut time_out: SFTime;
    }
    state {
        seen: LoadTally,
        began: f64,
    }
}

impl Node for LoadSensor {
    fn role(&self) -> Role<'_> {
        Role::LoadSensor(if self.enabled { &self.children } else { &[] })
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.enabled) || event.is(&self.children) {
            self.seen = LoadTally::default();
            out.update(&mut self.is_active, false);
        }
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        match stimulus {
            Stimulus::Start => out.request(Request::Listen),
            Stimulus::Loading(tally) if self.enabled && tally != self.seen => {
                self.follow(tally, out)
            }
            _ => {}
        }
        if self.is_active && self.time_out > 0.0 {
            if out.now >= self.began + self.time_out {
                self.fail(out);
            } else {
                out.wake_at(self.began + self.time_out);
            }
        }
    }
}

impl LoadSensor {
    fn follow(&mut self, tally: LoadTally, out: &mut Output) {
        let before = std::mem::replace(&mut self.seen, tally);
        let has_given_up = !self.is_active && before.pending > 0 && tally.pending <= before.pending;
        if has_given_up || tally == LoadTally::default() {
            return;
        }
        if tally.pending > 0 && out.update(&mut self.is_active, true) {
            self.began = out.now;
        }
        out.emit(
            &mut self.progress,
            tally.loaded as f32 / (tally.loaded + tally.failed + tally.pending) as f32,
        );
        if tally.failed > 0 {
            self.fail(out);
        } else if tally.pending == 0 {
            self.succeed(out);
        }
    }

    fn succeed(&mut self, out: &mut Output) {
        out.update(&mut self.is_active, false);
        out.emit(&mut self.is_loaded, true);
        out.emit(&mut self.load_time, out.now);
    }

    fn fail(&mut self, out: &mut Output) {
        out.update(&mut self.is_active, false);
        out.emit(&mut self.is_loaded, false);
    }
}
