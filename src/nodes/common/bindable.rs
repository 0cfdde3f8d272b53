//! What bindable nodes share. The stacks are the browser's.

use crate::nodes::imports::*;

fields! {
    /// The fields of X3DBindableNode, through which a node joins and leaves its stack
    /// (VRML97 4.6.10).
    Bindable {
        In set_bind: SFBool, changes(Nothing);
        Out bind_time: SFTime, changes(Nothing);
        Out is_bound: SFBool, changes(Nothing);
    }
}

impl Bindable {
    pub fn receive(&self, event: Event, out: &mut Output) {
        if event.is(&self.set_bind) {
            out.request(Request::Bind(self.set_bind));
        }
    }

    pub fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        if let Stimulus::Bound(is_bound) = stimulus {
            out.emit(&mut self.is_bound, is_bound);
            out.emit(&mut self.bind_time, out.now);
        }
    }
}
