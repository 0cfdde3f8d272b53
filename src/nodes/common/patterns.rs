//! The implementations of `Node` that many node types have alike.

/// Implements a geometry node. The function builds its model from the node, a `Reader` and a list
/// for flaws.
macro_rules! geometry {
    ($node:ident, $build:expr $(, { $($method:item)* })?) => {
        impl Node for $node {
            $($($method)*)?

            fn role(&self) -> Role<'_> {
                Role::Geometry(self)
            }
        }

        impl role::Geometry for $node {
            fn build(
                &self,
                reader: &Reader,
                faults: &mut $crate::geometry::MeshFaults,
            ) -> Option<$crate::geometry::Model> {
                let build: fn(&Self, &Reader, &mut $crate::geometry::MeshFaults) -> _ = $build;
                build(self, reader, faults)
            }
        }
    };
}

/// Implements a grouping node with no events of its own. The function gives its
/// [`crate::scene::role::Group`].
macro_rules! groups {
    ($node:ident, $group:expr) => {
        impl Node for $node {
            fn role(&self) -> Role<'_> {
                let group: fn(&Self) -> role::Group = $group;
                Role::Group(group(self))
            }

            fn receive(&mut self, event: Event, out: &mut Output) {
                self.grouping.receive(event, out);
            }
        }
    };
}

/// Implements a bindable node with no events of its own. The function gives its role.
macro_rules! binds {
    ($node:ident, $role:expr) => {
        impl Node for $node {
            fn role(&self) -> Role<'_> {
                let role: fn(&Self) -> Role = $role;
                role(self)
            }

            fn receive(&mut self, event: Event, out: &mut Output) {
                self.bindable.receive(event, out);
            }

            fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
                self.bindable.sense(stimulus, out);
            }
        }
    };
}

/// Implements a pointing-device sensor, which acts in its method `point`.
macro_rules! points {
    ($node:ident, drags: $drags:literal) => {
        impl Node for $node {
            fn role(&self) -> Role<'_> {
                self.sensor.role($drags)
            }

            fn receive(&mut self, _: Event, out: &mut Output) {
                self.sensor.receive(out);
            }

            fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
                if let Some(pointing) = self.sensor.sense(stimulus, out) {
                    self.point(pointing, out);
                }
            }
        }
    };
}

/// Implements a node that only keeps the fields it declares, in its member `declared`.
macro_rules! declares_fields {
    ($node:ident) => {
        impl Node for $node {
            fn declared(&self) -> Option<&Declared> {
                Some(&self.declared)
            }

            fn declared_mut(&mut self) -> Option<&mut Declared> {
                Some(&mut self.declared)
            }
        }
    };
}

pub(crate) use {binds, declares_fields, geometry, groups, points};
