//! The readout of what a frame costs.

use std::time::Duration;

use egui::{Align2, Context, Rect, RichText};

use super::OverlayFrame;
use super::widgets::{caption, with_thousands};
use crate::render::Workload;

/// The cost of recent frames.
#[derive(Default)]
pub struct FrameStatistics {
    /// The time is in seconds, and is smoothed.
    frame_time: f64,
    workload: Workload,
}

impl FrameStatistics {
    pub fn record(&mut self, frame_time: Duration, workload: Workload) {
        self.frame_time += (frame_time.as_secs_f64() - self.frame_time) * 0.2;
        self.workload = workload;
    }
}

impl OverlayFrame<'_> {
    pub(super) fn show_statistics(&self, context: &Context, free: Rect) {
        if !self.overlay.shows_statistics {
            return;
        }
        let FrameStatistics {
            frame_time,
            workload,
        } = *self.statistics;
        let memory = memory_stats::memory_stats().map_or("unknown".into(), |memory| {
            format!("{} MB", with_thousands(memory.physical_mem >> 20))
        });
        let rows = [
            ("Frame time", format!("{:.1} ms", frame_time * 1e3)),
            ("Triangles", with_thousands(workload.triangles)),
            ("Draw calls", with_thousands(workload.draw_calls)),
            (
                "Nodes",
                with_thousands(self.browser.runtime.graph().node_count()),
            ),
            ("Memory", memory),
        ];
        let packets = self.browser.packets().into_iter().flat_map(|packets| {
            let counts = [
                ("Packets in", packets.received),
                ("Packets out", packets.sent),
                ("Dropped", packets.dropped),
                ("Entities", packets.entities as u64),
            ];
            counts.map(|(name, count)| (name, with_thousands(count as usize)))
        });
        let text = rows
            .into_iter()
            .chain(packets)
            .map(|(name, value)| format!("{name:<11}{value:>11}"))
            .collect::<Vec<_>>()
            .join("\n");
        caption(
            context,
            "statistics",
            Align2::LEFT_TOP,
            free.left_top(),
            300.0,
            RichText::new(text).monospace(),
        );
    }
}
