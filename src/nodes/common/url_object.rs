//! What nodes that load a file share.

use crate::nodes::imports::*;

fields! {
    /// The fields of X3DUrlObject, which load a file and refresh it.
    UrlObject {
        InOut url: MFString, changes(Nothing);
        InOut load: SFBool = "TRUE", changes(Nothing);
        InOut auto_refresh: SFTime, changes(Nothing);
        InOut auto_refresh_time_limit: SFTime = "3600", changes(Nothing);
    }
    state {
        /// When the present URLs were first asked for, and when last.
        asked: Option<(f64, f64)>,
    }
}

impl UrlObject {
    pub fn receive(&mut self, kind: AssetKind, event: Event, out: &mut Output) {
        if event.is(&self.url) || (event.is(&self.load) && self.load != self.asked.is_some()) {
            self.begin(kind, out);
        }
        self.set_alarm(out);
    }

    pub fn sense(&mut self, kind: AssetKind, stimulus: Stimulus, out: &mut Output) {
        match (stimulus, self.asked) {
            (Stimulus::Start, _) => self.begin(kind, out),
            (Stimulus::Tick, Some((first, _)))
                if self.next_refresh().is_some_and(|time| time <= out.now) =>
            {
                self.asked = Some((first, out.now));
                out.request(Request::Load {
                    kind,
                    slot: 0,
                    urls: self.url.clone(),
                    fresh: true,
                });
            }
            _ => {}
        }
        self.set_alarm(out);
    }

    fn begin(&mut self, kind: AssetKind, out: &mut Output) {
        self.asked = self.load.then_some((out.now, out.now));
        let urls = if self.load {
            self.url.clone()
        } else {
            Array::default()
        };
        out.request(Request::Load {
            kind,
            slot: 0,
            urls,
            fresh: false,
        });
    }

    fn next_refresh(&self) -> Option<f64> {
        let (first, last) = self.asked.filter(|_| self.auto_refresh > 0.0)?;
        Some(last + self.auto_refresh).filter(|time| time - first <= self.auto_refresh_time_limit)
    }

    fn set_alarm(&self, out: &mut Output) {
        if let Some(time) = self.next_refresh() {
            out.wake_at(time);
        }
    }
}
