//! The KeySensor node.

use crate::input::Key;
use crate::nodes::prelude::*;
use crate::scene::Keystroke;

node! {
    /// Senses keys going down and up.
    KeySensor {
        Out action_key_press: SFInt32;
        Out action_key_release: SFInt32;
        Out alt_key: SFBool;
        Out control_key: SFBool;
        InOut description: SFString;
        InOut enabled: SFBool = "TRUE";
        Out is_active: SFBool;
        Out key_press: SFString;
        Out key_release: SFString;
        Out shift_key: SFBool;
    }
}

impl Node for KeySensor {
    fn role(&self) -> Role<'_> {
        Role::KeySensor {
            enabled: self.enabled,
            takes_text: false,
        }
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        match stimulus {
            Stimulus::Start => out.request(Request::Listen),
            Stimulus::Key(&Keystroke { key, pressed }) => {
                self.report(key, pressed, out);
                out.emit(&mut self.is_active, pressed);
            }
            _ => {}
        }
    }
}

impl KeySensor {
    fn report(&mut self, key: Key, pressed: bool, out: &mut Output) {
        let (typed, action) = match pressed {
            true => (&mut self.key_press, &mut self.action_key_press),
            false => (&mut self.key_release, &mut self.action_key_release),
        };
        match key {
            Key::Shift => out.emit(&mut self.shift_key, pressed),
            Key::Control => out.emit(&mut self.control_key, pressed),
            Key::Alt => out.emit(&mut self.alt_key, pressed),
            Key::Character(character) => out.emit(typed, character.to_string().into()),
            Key::Enter => out.emit(typed, "\n".into()),
            Key::Tab => out.emit(typed, "\t".into()),
            Key::Backspace => out.emit(typed, "\u{8}".into()),
            Key::Escape => out.emit(typed, "\u{1b}".into()),
            Key::Delete => out.emit(typed, "\u{7f}".into()),
            Key::Function(number) => out.emit(action, number.into()),
            Key::Home => out.emit(action, 13),
            Key::End => out.emit(action, 14),
            Key::PageUp => out.emit(action, 15),
            Key::PageDown => out.emit(action, 16),
            Key::ArrowUp => out.emit(action, 17),
            Key::ArrowDown => out.emit(action, 18),
            Key::ArrowLeft => out.emit(action, 19),
            Key::ArrowRight => out.emit(action, 20),
        }
    }
}
