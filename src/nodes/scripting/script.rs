//! The Script node.

use crate::nodes::prelude::*;

node! {
    /// A program with fields of its own. Every script may write to other nodes (VRML97 4.12.5) and
    /// is evaluated at once, so `directOutput` and `mustEvaluate` need no action.
    Script {
        ..url_object: UrlObject;
        InOut description: SFString;
        Init direct_output: SFBool;
        Init must_evaluate: SFBool;
    }
    state {
        declared: Declared,
    }
}

impl Node for Script {
    fn role(&self) -> Role<'_> {
        Role::Script
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.url_object.receive(AssetKind::Program, event, out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        self.url_object.sense(AssetKind::Program, stimulus, out);
    }

    fn declared(&self) -> Option<&Declared> {
        Some(&self.declared)
    }

    fn declared_mut(&mut self) -> Option<&mut Declared> {
        Some(&mut self.declared)
    }
}
