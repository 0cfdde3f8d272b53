//! The keys that are held down.

use crate::input::Key;

/// The keys that are down. Letters count in either case, since Shift may change while one is held.
#[derive(Default)]
pub struct HeldKeys(Vec<Key>);

impl HeldKeys {
    pub fn press(&mut self, key: Key) {
        if !self.holds(unshifted(key)) {
            self.0.push(unshifted(key));
        }
    }

    pub fn release(&mut self, key: Key) {
        self.0.retain(|&held| held != unshifted(key));
    }

    pub fn holds(&self, key: Key) -> bool {
        self.0.contains(&key)
    }

    /// Gives 1 if a key of `more` is held, -1 for `less`, and 0 for both or neither.
    pub fn axis(&self, more: &[Key], less: &[Key]) -> f64 {
        let any = |keys: &[Key]| f64::from(u8::from(keys.iter().any(|&key| self.holds(key))));
        any(more) - any(less)
    }
}

fn unshifted(key: Key) -> Key {
    match key {
        Key::Character(letter) => Key::Character(letter.to_ascii_lowercase()),
        _ => key,
    }
}
