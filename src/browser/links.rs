//! What a click on an Anchor does.

use super::Browser;
use super::loading::Arrival;
use super::viewer::Approach;
use crate::diagnostic::{Code, Diagnostic, Location, abridged};
use crate::field::{NodeId, SharedStr, Value};
use crate::resource::{self, Reference, Request, Written};
use crate::scene::role::{Group, Purpose};
use crate::scene::{Role, RouteEnd};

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
    reference: Reference,
    location: Option<Location>,
}

impl std::fmt::Display for Link {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.reference.label())
    }
}

impl Browser {
    /// Opens what a link leads to, in the background.
    pub fn follow(&mut self, link: Link) {
        self.begin_load(link.reference, Arrival::Link(link.location));
    }

    pub(super) fn follow_anchor(&mut self, anchor: NodeId) {
        if let Role::Group(Group {
            purpose: Purpose::Link(link),
            ..
        }) = self.runtime.graph.role(anchor)
        {
            self.follow_from(
                Some(anchor),
                &link.urls.clone(),
                &link.parameters.clone(),
                true,
            );
        }
    }

    /// For an Anchor, a Script, or with neither the console.
    pub(super) fn follow_from(
        &mut self,
        anchor: Option<NodeId>,
        urls: &[SharedStr],
        parameters: &[SharedStr],
        may_leave: bool,
    ) {
        let graph = &self.runtime.graph;
        let target = parameters.iter().find_map(|parameter| {
            let (key, value) = parameter.split_once('=')?;
            key.trim()
                .eq_ignore_ascii_case("target")
                .then(|| value.trim().to_owned())
        });
        let mut link = Link {
            reference: Reference::new(urls, &graph.documents_around(anchor)),
            location: anchor.and_then(|anchor| graph.locate(anchor)),
        };
        // Leading `#Viewpoint` items are tried here; those that name nothing fall through to the rest.
        while let Some(name) = self.viewpoint_in(&link.reference) {
            if self.jump_within(anchor, &name) {
                return;
            }
            link.reference = link.reference.part(1..);
            if link.reference.addresses().is_empty() {
                let message = format!(
                    "the link leads to `#{}`, but no viewpoint has that name",
                    abridged(&name)
                );
                self.report(Diagnostic::new(
                    Code::UnknownName,
                    message.clone(),
                    link.location,
                ));
                return self.notices.push(Notice::Failed(message));
            }
        }
        let is_page = |written: &Written| {
            link.reference
                .requests(written)
                .first()
                .is_some_and(|request| resource::is_plainly_no_scene(request.url()))
        };
        match (
            target.as_deref(),
            anchor.and_then(|anchor| self.runtime.graph.inline_around(anchor)),
        ) {
            _ if link.reference.addresses().is_empty() => {}
            (None | Some("" | "_self" | "_top" | "_parent"), _) if !may_leave => {
                self.begin_load(link.reference, Arrival::New)
            }
            _ if !may_leave => {
                let message = format!(
                    "a script may open {link} elsewhere only in answer to a click or a key"
                );
                self.report(Diagnostic::new(Code::Denied, message, link.location));
            }
            _ if link.reference.addresses().iter().all(is_page) => self.follow(link),
            (Some("_inline"), Some(inline)) => drop(self.redirect_inline(inline, &link.reference)),
            (None | Some("" | "_self" | "_top" | "_parent" | "_inline"), _) => self.follow(link),
            (Some(name), _) => {
                self.notices.push(Notice::OpenInWindow {
                    name: (name != "_blank").then(|| name.into()),
                    link,
                });
            }
        }
    }

    /// The viewpoint that the first address names, if it stays in this world.
    fn viewpoint_in(&self, reference: &Reference) -> Option<String> {
        let written = reference.addresses().first()?;
        let here = resource::without_fragment(self.runtime.graph.document().url());
        let is_here = |request: &&Request| {
            written.text().trim().starts_with('#')
                || resource::without_fragment(request.url()) == here
        };
        resource::viewpoint_of(reference.requests(written).iter().find(is_here)?.url())
    }

    fn jump_within(&mut self, anchor: Option<NodeId>, name: &str) -> bool {
        let runtime = &mut self.runtime;
        let nearby = anchor
            .into_iter()
            .flat_map(|anchor| runtime.graph.scopes_around(anchor))
            .find_map(|scope| runtime.as_viewpoint(scope.find(name)?));
        let Some(viewpoint) = nearby.or_else(|| runtime.find_viewpoint(name)) else {
            return false;
        };
        let leaving = runtime.bookmark();
        runtime
            .url
            .iter_mut()
            .for_each(|url| url.set_fragment(Some(name)));
        self.history
            .push(leaving, runtime.url.clone(), self.history.asker());
        runtime.go_to_viewpoint(viewpoint, Approach::AsAuthored);
        true
    }

    /// Puts the link's addresses, made absolute, before the Inline's own.
    fn redirect_inline(&mut self, inline: NodeId, reference: &Reference) -> Option<()> {
        let graph = &self.runtime.graph;
        let port = graph
            .input(RouteEnd {
                node: inline,
                field: "url",
            })
            .ok()?;
        let Value::Strings(old) = graph.get(inline, port.field)? else {
            return None;
        };
        let requests = reference
            .addresses()
            .iter()
            .flat_map(|written| reference.requests(written));
        let new: Vec<SharedStr> = requests.map(|request| request.to_value()).collect();
        let urls = new
            .iter()
            .chain(old.iter().filter(|url| !new.contains(url)))
            .cloned()
            .collect();
        self.runtime.graph.send(port, Value::Strings(urls));
        self.runtime.settle();
        Some(())
    }
}
