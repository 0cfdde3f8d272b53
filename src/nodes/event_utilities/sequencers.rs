//! Steps through a list of values.

use crate::nodes::prelude::*;

macro_rules! sequencer {
    ($name:ident: $one:ident $many:ident) => {
        node! {
            /// Sends the value of the key that a fraction has reached, or of the next or previous
            /// key.
            $name {
                In set_fraction: SFFloat;
                In next: SFBool;
                In previous: SFBool;
                InOut key: MFFloat;
                InOut key_value: $many;
                Out value_changed: $one;
            }
            state {
                step: Option<usize>,
            }
        }

        impl Node for $name {
            fn receive(&mut self, event: Event, out: &mut Output) {
                let count = self.key.len().min(self.key_value.len());
                let step = match self.step.unwrap_or(0) {
                    _ if count == 0 => return,
                    step if event.is(&self.next) && self.next => (step + 1) % count,
                    step if event.is(&self.previous) && self.previous => (step + count - 1) % count,
                    _ if event.is(&self.set_fraction) => {
                        Span::find(&self.key[..count], self.set_fraction).from
                    }
                    _ if event.is(&self.key_value) => return self.step = None,
                    _ => return,
                };
                // A fraction that stays within one key's interval sends nothing more.
                if self.step.replace(step) != Some(step) || !event.is(&self.set_fraction) {
                    out.emit(&mut self.value_changed, self.key_value[step]);
                }
            }
        }
    };
}

sequencer!(BooleanSequencer: SFBool MFBool);
sequencer!(IntegerSequencer: SFInt32 MFInt32);
