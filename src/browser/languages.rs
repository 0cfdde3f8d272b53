//! Fills the tokens in a world's strings from the language packs of the Inlines around them.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Runtime;
use crate::diagnostic::{Code, abridged};
use crate::field::{NodeId, SharedStr, Token, Value};
use crate::format::LanguagePack;
use crate::scene::{Graph, Port};

#[derive(Default)]
pub struct Languages {
    /// The user's, like `de-AT`.
    user: Option<String>,
    /// Of each Inline, the most wanted first.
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

    /// The files of `pairs` in the order of `choices`.
    pub fn choose(&self, pairs: &[SharedStr], choices: &[SharedStr]) -> Vec<SharedStr> {
        let spelling = |code: &str| {
            code.trim()
                .split('.')
                .next()
                .unwrap_or_default()
                .replace('_', "-")
                .to_lowercase()
        };
        let mut files: Vec<SharedStr> = Vec::new();
        for choice in choices {
            let is_auto = choice.eq_ignore_ascii_case("auto");
            let wanted = spelling(&if is_auto {
                self.user
                    .clone()
                    .or_else(sys_locale::get_locale)
                    .unwrap_or_default()
            } else {
                choice.to_string()
            });
            let offered = || {
                pairs
                    .as_chunks()
                    .0
                    .iter()
                    .map(|[code, file]| (spelling(code), file))
            };
            // The whole code, its language, its country, then another country's form of the language.
            let exact = [wanted.as_str()]
                .into_iter()
                .chain(wanted.split('-'))
                .find_map(|part| offered().find(|(code, _)| code == part));
            let kindred =
                || offered().find(|(code, _)| code.split('-').next() == wanted.split('-').next());
            files.extend(
                exact
                    .or_else(kindred)
                    .map(|(_, file)| file.clone())
                    .filter(|file| !files.contains(file)),
            );
        }
        files
    }

    fn fill(&self, graph: &Graph, node: NodeId, phrase: &Value) -> Value {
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
                Some(
                    SharedStr::from(document.header().tokens.get(name)?.as_str())
                        .attributed_to(&document.author),
                )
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

impl Runtime {
    /// Before new nodes start, so that they ask for the files of the right language.
    pub(super) fn translate_newborn(&mut self) {
        let graph = &mut self.graph;
        if !graph.has_tokens {
            return;
        }
        graph.expand_instances();
        for node in graph.newborn().to_vec() {
            for field in 0..graph.fields(node).count() {
                let Some(phrase) = graph
                    .get(node, field)
                    .filter(|value| value.tokens().next().is_some())
                else {
                    continue;
                };
                graph.overwrite(
                    Port { node, field },
                    self.languages.fill(graph, node, &phrase),
                );
                self.languages.phrases.push((Port { node, field }, phrase));
            }
        }
    }

    pub(super) fn set_packs(&mut self, inline: NodeId, packs: Vec<LanguagePack>) {
        let Self {
            graph, languages, ..
        } = self;
        languages.packs.retain(|&inline, _| graph.is_alive(inline));
        languages
            .phrases
            .retain(|(port, _)| graph.is_alive(port.node));
        languages.packs.insert(inline, packs);
        for (port, phrase) in &languages.phrases {
            let value = languages.fill(graph, port.node, phrase);
            let is_within = graph
                .scopes_around(port.node)
                .any(|scope| scope.owner == Some(inline));
            if is_within && graph.get(port.node, port.field).as_ref() != Some(&value) {
                graph.send(*port, value);
            }
        }
        self.check_packs(inline);
    }

    /// Warns of the tokens that the scene has and a pack lacks, and the other way round.
    pub(super) fn check_packs(&mut self, inline: NodeId) {
        let (Some(packs), Some(content)) = (
            self.languages.packs.get(&inline),
            self.graph.content(inline),
        ) else {
            return;
        };
        let document = content.document.clone();
        let needed: BTreeSet<_> = document.header().tokens.keys().collect();
        for pack in packs {
            let given: BTreeSet<_> = pack.words.keys().collect();
            let missing = needed
                .difference(&given)
                .map(|token| format!("{} lacks the token `{}`", pack.name, abridged(token)));
            let surplus = given.difference(&needed).map(|token| {
                format!(
                    "{} has the token `{}`, which the scene lacks",
                    pack.name,
                    abridged(token)
                )
            });
            missing
                .chain(surplus)
                .for_each(|message| self.graph.report(inline, Code::Translation, message));
        }
    }
}
