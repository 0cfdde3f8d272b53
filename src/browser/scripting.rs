//! Where scripts meet the frame: their sources, their events, and what they order.

use std::cell::LazyCell;

use foldhash::HashSet;

use super::assets::Job;
use super::{Browser, Event, Mode, Notice, Runtime};
use crate::diagnostic::Code;
use crate::field::{NodeId, SharedStr, Value};
use crate::resource::Reference;
use crate::scene::{AssetKind, Graph, Port, Role};
use crate::script::{Order, Program};
use crate::{Error, Result};

/// Events for scripts that have not started, as while their files are on their way.
const MAX_WAITING_EVENTS: usize = 10_000;

impl Browser {
    /// Runs ECMAScript against the world, whose named nodes are variables. Gives the result as text, if there is one.
    ///
    /// ```
    /// # fn main() -> vantage::Result<()> {
    /// let mut browser = vantage::Browser::new(Default::default());
    /// browser.replace_world(browser.parse_scene("DEF Door Transform { translation 1 2 3 }")?)?;
    /// assert_eq!(browser.evaluate("Door.translation.y * 2")?.as_deref(), Some("4"));
    /// # Ok(()) }
    /// ```
    pub fn evaluate(&mut self, source: &str) -> Result<Option<String>> {
        self.begin_update();
        let result = self
            .runtime
            .scripts
            .evaluate(&mut self.runtime.graph, source);
        self.end_update();
        result.map_err(Error::Script)
    }

    /// Starts the scripts again that were stopped for running too long, and allows ten times as long from now on.
    pub fn resume_scripts(&mut self) {
        self.begin_update();
        self.runtime.scripts.resume(&mut self.runtime.graph);
        self.end_update();
    }

    /// A script may leave the window only in answer to the user.
    pub(super) fn obey_scripts(&mut self, is_answering: bool) {
        for order in std::mem::take(&mut self.runtime.orders) {
            match order {
                Order::Print(text) => self.announce(&Event::Printed(text)),
                Order::Load {
                    script,
                    urls,
                    parameters,
                } => self.follow_from(script, &urls, &parameters, is_answering),
                _ => self.notices.push(Notice::ScriptStopped),
            }
        }
    }
}

impl Runtime {
    /// Source in the scene runs at once, unless a file comes before it.
    pub(super) fn request_program(&mut self, node: NodeId, urls: &[SharedStr], fresh: bool) {
        let (Role::Script, Some(stand_in)) =
            (self.graph.role(node), self.graph.least_trusted_around(node))
        else {
            return;
        };
        let is_java = |url: &&SharedStr| {
            url.trim_end().ends_with(".class") || url.trim_start().starts_with("javabc:")
        };
        let usable = urls
            .iter()
            .filter(|url| !is_java(url) && !url.trim().is_empty());
        let usable: Vec<_> = usable
            .map(|url| url.clone().attributed_to(&stand_in))
            .collect();
        if usable.is_empty() && urls.iter().any(|url| is_java(&url)) {
            self.graph.report(
                node,
                Code::Unsupported,
                "scripts in Java do not run; only ECMAScript does".into(),
            );
        }
        let files = usable
            .iter()
            .take_while(|url| Program::inline(url).is_none())
            .count();
        let fallback = usable.get(files).and_then(Program::inline);
        if files == 0 {
            self.assets.forget((node, 0));
            self.start_script(node, fallback);
        } else {
            let reference = Reference::new(&usable[..files], &self.graph.documents_around(node))
                .refreshing(fresh);
            self.assets.start(Job {
                fallback,
                ..Job::new((node, 0), AssetKind::Program, reference)
            });
        }
    }

    pub(super) fn start_script(&mut self, node: NodeId, program: Option<Program>) {
        self.scripts.start(&mut self.graph, node, program);
        self.has_new_scripts = true;
    }

    /// Sends a scene's root nodes to a field.
    pub(super) fn hand_over(&mut self, scene: &Graph, target: Port) -> Option<()> {
        let (scope, _) = self.graph.adopt(scene)?;
        self.graph.send(
            target,
            Value::Nodes(self.graph.scope(scope)?.roots.clone().into()),
        );
        Some(())
    }

    pub(super) fn brief_scripts(&mut self, now: f64, elapsed: f64) {
        let (speed, mode) = (
            self.navigator.velocity.length() * self.speed(),
            self.mode().name(),
        );
        let situation = &mut self.scripts.situation;
        (
            situation.time,
            situation.speed,
            situation.mode,
            situation.size,
        ) = (now, speed, mode, self.viewer.size.into());
        situation.frame_rate = if elapsed > 0.0 {
            1.0 / elapsed
        } else {
            situation.frame_rate.max(1.0)
        };
    }

    pub(super) fn run_scripts(&mut self) {
        if std::mem::take(&mut self.has_new_scripts) {
            // What `initialize` sends must not use up the routes that the first events need.
            self.graph.propagate();
            self.graph.begin_cascade(self.scripts.situation.time);
        }
        if self.graph.has_garbage() {
            self.scripts
                .shut_down_where(&mut self.graph, |graph, node| graph.is_orphaned(node));
        }
        let events = std::mem::take(&mut self.waiting_events)
            .into_iter()
            .chain(self.graph.take_script_events());
        // A script may send an event to a node that it has just made, whose own scripts start in the next round.
        let unstarted = LazyCell::new(|| {
            self.graph
                .newborn()
                .iter()
                .copied()
                .collect::<HashSet<NodeId>>()
        });
        let (mut waiting, ready): (Vec<_>, Vec<_>) = events.partition(|(port, _)| {
            self.assets.is_pending((port.node, 0)) || unstarted.contains(&port.node)
        });
        waiting.truncate(MAX_WAITING_EVENTS);
        self.waiting_events = waiting;
        self.scripts.deliver(&mut self.graph, ready);
        for order in std::mem::take(&mut self.scripts.orders) {
            self.obey(order);
        }
    }

    /// Frees what neither the world nor a script can reach.
    pub(super) fn reclaim(&mut self) {
        if self.graph.wants_collection() {
            let mut held = self.scripts.held_nodes(&mut self.graph);
            held.extend(self.assets.awaiting_nodes());
            held.extend(self.home.leased());
            self.graph.collect_garbage(held);
            self.world.forget_dead(&self.graph);
            self.forget_dead_entities();
            self.scripts
                .shut_down_where(&mut self.graph, |graph, node| !graph.is_alive(node));
        }
    }

    fn obey(&mut self, order: Order) {
        match order {
            Order::Replace(roots) => {
                self.graph.replace_roots(roots);
                self.scripts
                    .shut_down_where(&mut self.graph, |graph, node| !graph.is_attached(node));
                self.world.update(&mut self.graph);
                self.bind_initial_nodes();
            }
            Order::Fetch {
                script,
                urls,
                target,
            } => {
                self.assets.fetch_for(
                    target,
                    Reference::new(&urls, &self.graph.documents_around(script)),
                );
            }
            Order::Step(key) => super::Step::of_key(key)
                .into_iter()
                .for_each(|step| self.step_viewpoint(step, None)),
            Order::Mode(name) => {
                self.navigator.mode = Mode::from_name(&name).or(self.navigator.mode)
            }
            Order::Print(_) | Order::Load { .. } | Order::OfferToResume => self.orders.push(order),
        }
    }
}
