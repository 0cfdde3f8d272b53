//! The StringSensor node.

use crate::input::Key;
use crate::nodes::prelude::*;
use crate::scene::Keystroke;

node! {
    /// Collects typed text until Enter.
    StringSensor {
        InOut deletion_allowed: SFBool = "TRUE";
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        Out entered_text: SFString;
        Out final_text: SFString;
        Out is_active: SFBool;
    }
    state {
        text: String,
    }
}

impl Node for StringSensor {
    fn role(&self) -> Role<'_> {
        Role::KeySensor {
            enabled: self.enabled,
            takes_text: true,
        }
    }

    fn receive(&mut self, _: Event, out: &mut Output) {
        if !self.enabled {
            self.text.clear();
            out.update(&mut self.is_active, false);
        }
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        let key = match stimulus {
            Stimulus::Start => return out.request(Request::Listen),
            Stimulus::Key(&Keystroke { key, pressed: true }) => key,
            _ => return,
        };
        match key {
            Key::Character(character) => self.text.push(character),
            Key::Backspace | Key::Delete if self.deletion_allowed && self.text.pop().is_some() => {}
            Key::Enter => {
                out.emit(&mut self.final_text, std::mem::take(&mut self.text).into());
                out.update(&mut self.is_active, false);
                // The standard empties it without an event.
                self.entered_text = "".into();
                return;
            }
            _ => return,
        }
        out.update(&mut self.is_active, true);
        out.emit(&mut self.entered_text, self.text.as_str().into());
    }
}
