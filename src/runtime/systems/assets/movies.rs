//! Gives each MovieTexture the frame for its time.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::field::NodeId;
use crate::image::DecodedImage;
use crate::resource::{Movie, MoviePlayer, Wait};
use crate::scene::{Graph, Stimulus};

/// The decoder of each movie that is loaded.
#[derive(Default)]
pub struct Movies(BTreeMap<NodeId, MoviePlayer>);

impl Movies {
    /// Whether any movie still waits for its decoder.
    pub fn are_behind(&self) -> bool {
        self.0.values().any(MoviePlayer::is_behind)
    }

    pub fn seek(&mut self, graph: &mut Graph, node: NodeId, time: f64) {
        if let Some(player) = self.0.get_mut(&node) {
            player.seek(time);
            show(graph, node, player.advance(Wait::Poll));
        }
    }

    /// Shows the frames that have been decoded. Says whether there were any.
    pub fn advance(&mut self, graph: &mut Graph, wait: Wait) -> bool {
        self.0.retain(|&node, _| graph.is_alive(node));
        let mut has_new_frames = false;
        for (&node, player) in &mut self.0 {
            let frame = player.advance(wait);
            has_new_frames |= frame.is_some();
            show(graph, node, frame);
        }
        has_new_frames
    }

    pub(super) fn open(&mut self, node: NodeId, movie: Arc<Movie>) {
        self.0.insert(node, MoviePlayer::new(movie));
    }

    pub(super) fn close(&mut self, node: NodeId) {
        self.0.remove(&node);
    }
}

fn show(graph: &mut Graph, node: NodeId, frame: Option<Arc<DecodedImage>>) {
    if let Some(frame) = &frame {
        graph.stimulate(
            node,
            Stimulus::Image {
                slot: 0,
                image: Some(frame),
            },
        );
    }
}
