//! What a browser leaves to the program around it.

#[cfg(doc)]
use super::Browser;
use crate::diagnostic::Location;
use crate::resource::Reference;

/// Something that the program around a [`Browser`] should know or do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Notice {
    /// Another world has taken the place of the last.
    Opened,
    /// A world could not be opened, for this reason. The last one goes on.
    Failed(String),
    /// A local file wants to use the network. Ask the user, and answer with [`Browser::set_network`].
    WantsNetwork,
    /// A script was stopped for running too long. Ask the user, and answer with [`Browser::resume_scripts`].
    ScriptStopped,
    /// The user clicked a link that is no 3D scene, and that is safe to hand to the system's browser or viewer.
    OpenElsewhere(String),
    /// The user clicked a link for another window. Pass it to [`Browser::follow`] there.
    OpenInWindow {
        /// Links with the same name share a window; with none, each gets a new one.
        name: Option<String>,
        /// Where it leads.
        link: Link,
    },
}

/// An Anchor's addresses, each with the rights of the file that it was written in.
#[derive(Clone, Debug)]
pub struct Link {
    pub(super) reference: Reference,
    pub(super) location: Option<Location>,
}

impl std::fmt::Display for Link {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.reference.label())
    }
}
