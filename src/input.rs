//! The user's input, independent of any window system.

/// One action of the user. Positions are pixels from the top left of the view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// The pointer is at this position.
    Move(f64, f64),
    /// The pointer has left the view.
    Leave,
    /// A button went down.
    Press(Button),
    /// The button that was down came up.
    Release,
    /// The left button was clicked twice in quick succession.
    DoubleClick,
    /// The wheel turned by this many notches; positive is away from the user.
    Wheel(f64),
    /// A key went down, or repeats.
    KeyDown(Key),
    /// A key came up.
    KeyUp(Key),
    /// The view lost the keyboard, so no key counts as held.
    Blur,
}

/// A button of the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Button {
    /// The primary button.
    Left,
    /// The wheel, pressed.
    Middle,
    /// The secondary button.
    Right,
}

macro_rules! keys {
    ($($key:ident)*) => {
        /// A key, by what it means in the user's layout.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Key {
            /// A key that types this character.
            Character(char),
            /// A function key, from 1 to 12.
            Function(u8),
            $(#[doc = concat!("The key that the web calls `", stringify!($key), "`.")] $key,)*
        }

        impl Key {
            /// Finds a key by its character, or by its name on the web: `w`, `ArrowUp`, `F5`,
            /// `Space`.
            pub fn from_name(name: &str) -> Option<Self> {
                let function = name.strip_prefix('F').and_then(|number| number.parse().ok());
                match name {
                    $(stringify!($key) => Some(Self::$key),)*
                    "Space" => Some(Self::Character(' ')),
                    _ if let Some(number @ 1..=12) = function => Some(Self::Function(number)),
                    _ => name.parse().ok().map(Self::Character),
                }
            }
        }
    };
}

keys!(ArrowUp ArrowDown ArrowLeft ArrowRight PageUp PageDown Home End Shift Control Alt Enter Backspace Delete Tab Escape);
