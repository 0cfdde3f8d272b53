//! Fills the tokens in a world's strings from the language packs of the Inlines around them.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::diagnostic::{Code, abridged};
use crate::field::{NodeId, SharedStr, Token, Value};
use crate::format::LanguagePack;
use crate::scene::{Graph, Port};

/// The language packs that are loaded, and the fields that take words from them.
#[derive(Default)]
pub struct Languages {
    /// The user's language, like `de-AT`; `None` asks the system.
    user: Option<String>,
    /// The packs of each Inline, the most wanted first.
    packs: HashMap<NodeId, Vec<LanguagePack>>,
    /// The fields that have tokens, as they were written.
    phrases: Vec<(Port, Value)>,
}

impl Languages {
    pub fn new(user: Option<String>) -> Self {
        Self {
            user,
            ..Self::default()
        }
    }

    /// The files of `pairs`, which are a language and a file each, in the order of `choices`.
    pub fn choose(&self, pairs: &[SharedStr], choices: &[SharedStr]) -> Vec<SharedStr> {
        let offered: Vec<_> = pairs
            .as_chunks()
            .0
            .iter()
            .map(|[code, file]| (normalized(code), file))
            .collect();
        let mut files: Vec<SharedStr> = Vec::new();
        for choice in choices {
            let wanted = if choice.eq_ignore_ascii_case("auto") {
                normalized(
                    &self
                        .user
                        .clone()
                        .or_else(sys_locale::get_locale)
                        .unwrap_or_default(),
                )
            } else {
                normalized(choice)
            };
            // The whole code is best, then its language, its country, and another country's form of the language.
            let mut parts = [wanted.as_str()].into_iter().chain(wanted.split('-'));
            let exact = parts.find_map(|part| offered.iter().find(|(code, _)| code == part));
            let related = || {
                offered
                    .iter()
                    .find(|(code, _)| code.split('-').next() == wanted.split('-').next())
            };
            if let Some(&(_, file)) = exact.or_else(related)
                && !files.contains(file)
            {
                files.push(file.clone());
            }
        }
        files
    }

    /// This comes before new nodes start, so that they ask for the files of the right language.
    pub fn translate_new_nodes(&mut self, graph: &mut Graph) {
        if !graph.has_tokens {
            return;
        }
        graph.expand_instances();
        for node in graph.unstarted().to_vec() {
            for field in 0..graph.fields(node).count() {
                if let Some(phrase) = graph
                    .get(node, field)
                    .filter(|value| value.tokens().next().is_some())
                {
                    let port = Port { node, field };
                    graph.overwrite(port, self.translate(graph, node, &phrase));
                    self.phrases.push((port, phrase));
                }
            }
        }
    }

    /// Sends new words to the fields within an Inline.
    pub fn set_packs(&mut self, graph: &mut Graph, inline: NodeId, packs: Vec<LanguagePack>) {
        self.packs.retain(|&inline, _| graph.is_alive(inline));
        self.phrases.retain(|(port, _)| graph.is_alive(port.node));
        self.packs.insert(inline, packs);
        for (port, phrase) in &self.phrases {
            let value = self.translate(graph, port.node, phrase);
            let is_within = graph
                .scopes_around(port.node)
                .any(|scope| scope.owner == Some(inline));
            if is_within && graph.get(port.node, port.field).as_ref() != Some(&value) {
                graph.send(*port, value);
            }
        }
        self.check_packs(graph, inline);
    }

    /// Warns of the tokens that the scene has and a pack lacks, and the other way round.
    pub fn check_packs(&self, graph: &mut Graph, inline: NodeId) {
        let (Some(packs), Some(content)) = (self.packs.get(&inline), graph.content(inline)) else {
            return;
        };
        let document = content.document.clone();
        let needed: BTreeSet<_> = document.header().tokens.keys().collect();
        for pack in packs {
            let given: BTreeSet<_> = pack.words.keys().collect();
            for token in needed.difference(&given) {
                let message = format!("{} lacks the token `{}`", pack.name, abridged(token));
                graph.report(inline, Code::Translation, message);
            }
            for token in given.difference(&needed) {
                let message = format!(
                    "{} has the token `{}`, which the scene lacks",
                    pack.name,
                    abridged(token)
                );
                graph.report(inline, Code::Translation, message);
            }
        }
    }

    /// A token means what the nearest pack says, else its own default, else what a file declares.
    fn translate(&self, graph: &Graph, node: NodeId, phrase: &Value) -> Value {
        let inlines = std::iter::successors(graph.inline_around(node), |&inline| {
            graph.inline_around(inline)
        });
        let packs: Vec<_> = inlines
            .filter_map(|inline| self.packs.get(&inline))
            .flatten()
            .collect();
        let documents = graph.documents_around(node);
        phrase.translated(|&Token { name, default, .. }| {
            let translations = packs.iter().filter_map(|pack| pack.get(name)).cloned();
            let declared = documents.iter().filter_map(|document| {
                let meaning = document.header().tokens.get(name)?;
                Some(SharedStr::from(meaning.as_str()).attributed_to(&document.author))
            });
            let mut meanings = translations
                .chain(default.map(SharedStr::from))
                .chain(declared);
            meanings
                .find(|meaning| !meaning.is_empty())
                .unwrap_or_else(|| name.into())
        })
    }
}

/// Turns a locale like `de_AT.UTF-8` into `de-at`.
fn normalized(code: &str) -> String {
    code.trim()
        .split('.')
        .next()
        .unwrap_or_default()
        .replace('_', "-")
        .to_lowercase()
}
