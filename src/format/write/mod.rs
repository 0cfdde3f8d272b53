//! Writers. A scene becomes a [`tree`] of statements that knows no encoding, which one of three printers prints.

mod classic;
mod json;
mod names;
mod outline;
mod tree;
mod vrml97;
mod xml;

use outline::Outliner;
use tree::{File, Item};

use crate::diagnostic::Log;
use crate::field::{Author, NodeId, Origin};
use crate::scene::{Encoding, Graph, ScopeId};

/// Given an address and its author, what the output should say; `None` to keep it.
pub type Relocate<'a> = &'a (dyn Fn(&Author, Address) -> Option<String> + Sync);

#[derive(Clone, Copy)]
pub enum Address<'a> {
    Sure(&'a str),
    /// A string in a field that a script or an unseen prototype declares.
    Possible(&'a str),
}

#[derive(Clone, Copy)]
pub enum Subject {
    Scene(ScopeId),
    /// With the prototypes and routes that it needs, and no header.
    Node(NodeId),
}

/// A scene as text.
pub struct Written {
    pub text: String,
    /// What the user should hear of any conversion.
    pub changes: Log,
    /// All that the graph holds and the text does not, however slight.
    pub losses: Log,
    /// Of the least trusted author who has a word in the text.
    pub origin: Origin,
}

/// VRML 1.0 is written as VRML97.
pub fn write(
    graph: &Graph,
    subject: Subject,
    encoding: Encoding,
    relocate: Option<Relocate>,
) -> Written {
    /// Enough for one level of nesting, even unoptimised.
    const STACK_FOR_A_LEVEL: usize = 16 << 10;
    let encoding = if encoding == Encoding::Vrml1 {
        Encoding::Vrml97
    } else {
        encoding
    };
    let run = || {
        let mut outliner = Outliner::new(graph, encoding, relocate);
        let file = outliner.file(subject);
        let text = match encoding {
            Encoding::Xml => xml::print(&file),
            Encoding::Json => json::print(&file),
            _ => classic::print(&file, encoding == Encoding::Vrml97),
        };
        Written {
            text,
            changes: outliner.changes,
            losses: outliner.losses,
            origin: outliner.origin,
        }
    };
    // The tree is recursive, so it is built on a stack that fits the deepest one allowed.
    let thread = std::thread::Builder::new().stack_size(
        graph
            .limits()
            .depth
            .saturating_add(1024)
            .saturating_mul(STACK_FOR_A_LEVEL),
    );
    std::thread::scope(|scope| match thread.spawn_scoped(scope, run) {
        Ok(thread) => thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    })
}

/// Text in lines that are indented by their depth.
#[derive(Default)]
struct Page {
    text: String,
    depth: usize,
}

impl Page {
    fn line(&mut self, text: &str) {
        // Deeper lines stay put, so that the size grows in step with the scene.
        const MAX_INDENT: usize = 40;
        self.text.extend((!self.text.is_empty()).then_some('\n'));
        self.text
            .extend(std::iter::repeat_n("  ", self.depth.min(MAX_INDENT)));
        self.text += text;
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.depth += 1;
        print(self);
        self.depth -= 1;
    }

    /// Goes on in a new line whenever one is full.
    fn flow<'a>(&mut self, items: impl Iterator<Item = &'a str>, separator: &str) {
        const WIDTH: usize = 100;
        let mut used = 0;
        for item in items {
            if used > WIDTH {
                self.text += separator.trim_end();
                self.indented(|page| page.line(""));
                used = 0;
            } else if used > 0 {
                self.text += separator;
            }
            self.text += item;
            used += item.len() + separator.len();
        }
    }

    /// The items of a numeric value's Classic form; only tuples get commas.
    fn numbers(&mut self, classic: &str) {
        let items = classic.trim_matches(['[', ']']);
        match items.split_once(", ") {
            Some((first, _)) if first.contains(' ') => self.flow(items.split(", "), ", "),
            _ => self.flow(items.split([',', ' ']).filter(|word| !word.is_empty()), " "),
        }
    }
}
