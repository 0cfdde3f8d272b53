//! Filters and triggers that wire sensors together without a script.

use crate::nodes::prelude::*;

node! {
    /// Sends TRUE and FALSE to separate outputs, and the negation to a third.
    BooleanFilter {
        Out input_false: SFBool;
        Out input_negate: SFBool;
        Out input_true: SFBool;
        In set_boolean: SFBool;
    }
}

node! {
    /// A flag that each TRUE event flips.
    BooleanToggle {
        In set_boolean: SFBool;
        InOut toggle: SFBool;
    }
}

node! {
    /// Turns a time event into TRUE.
    BooleanTrigger {
        In set_trigger_time: SFTime;
        Out trigger_true: SFBool;
    }
}

node! {
    /// Turns a TRUE event into a number.
    IntegerTrigger {
        InOut integer_key: SFInt32 = "-1";
        In set_boolean: SFBool;
        Out trigger_value: SFInt32;
    }
}

node! {
    /// Turns a Boolean event into its timestamp.
    TimeTrigger {
        In set_boolean: SFBool;
        Out trigger_time: SFTime;
    }
}

impl Node for BooleanFilter {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_boolean) {
            let value = self.set_boolean;
            let output = if value {
                &mut self.input_true
            } else {
                &mut self.input_false
            };
            out.emit(output, value);
            out.emit(&mut self.input_negate, !value);
        }
    }
}

impl Node for BooleanToggle {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_boolean) && self.set_boolean {
            let flipped = !self.toggle;
            out.emit(&mut self.toggle, flipped);
        }
    }
}

impl Node for BooleanTrigger {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_trigger_time) {
            out.emit(&mut self.trigger_true, true);
        }
    }
}

impl Node for IntegerTrigger {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_boolean) && self.set_boolean {
            out.emit(&mut self.trigger_value, self.integer_key);
        }
    }
}

impl Node for TimeTrigger {
    fn receive(&mut self, event: Event, out: &mut Output) {
        if event.is(&self.set_boolean) {
            out.emit(&mut self.trigger_time, out.now);
        }
    }
}
