//! What chasers and dampers share.

/// Declares a follower. Its `filter` has `rest`, `aim` and `step`; `$settings` reads what `step` needs from the node.
macro_rules! follower {
    ($name:ident, $filter:ident, $type:ident $(= $default:literal)?, { $($fields:tt)* }, $settings:expr) => {
        node! {
            /// Sends a value that moves smoothly towards each destination that it is given.
            $name {
                In set_destination: $type;
                In set_value: $type;
                Init initial_destination: $type $(= $default)?;
                Init initial_value: $type $(= $default)?;
                Out is_active: SFBool;
                Out value_changed: $type;
                $($fields)*
            }
            state {
                filter: $filter<$crate::field::storage::$type>,
            }
        }

        impl Node for $name {
            fn receive(&mut self, event: Event, out: &mut Output) {
                if event.is(&self.set_value) {
                    self.filter.rest(Clone::clone(&self.set_value));
                    out.emit(&mut self.value_changed, Clone::clone(&self.set_value));
                    out.update(&mut self.is_active, false);
                } else if event.is(&self.set_destination) {
                    self.filter.aim(Clone::clone(&self.set_destination), out.now);
                    out.update(&mut self.is_active, true);
                    out.wake_next_frame();
                }
            }

            fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
                if let Stimulus::Start = stimulus {
                    self.filter.rest(Clone::clone(&self.initial_value));
                    out.emit(&mut self.value_changed, Clone::clone(&self.initial_value));
                    if self.initial_value != self.initial_destination {
                        self.filter.aim(Clone::clone(&self.initial_destination), out.now);
                        out.emit(&mut self.is_active, true);
                    }
                } else if self.is_active {
                    let settings: fn(&Self) -> _ = $settings;
                    let (value, is_moving) = self.filter.step(settings(self), out.now);
                    out.emit(&mut self.value_changed, value);
                    out.update(&mut self.is_active, is_moving);
                }
                if self.is_active {
                    out.wake_next_frame();
                }
            }
        }
    };
}

pub(super) use follower;
