//! The world's time, which the user can stop and scale.

use std::time::{Duration, Instant, SystemTime};

/// A clock that follows the wall clock at a chosen rate.
pub struct Clock {
    pub is_paused: bool,
    pub scale: f64,
    /// The world's time is in seconds since 1970.
    now: f64,
    read_at: Instant,
}

impl Clock {
    pub fn new() -> Self {
        let now = SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_secs_f64();
        Self {
            is_paused: false,
            scale: 1.0,
            now,
            read_at: Instant::now(),
        }
    }

    /// Gives the world's time, and the real seconds since the last reading.
    pub fn read(&mut self) -> (f64, f64) {
        let before = std::mem::replace(&mut self.read_at, Instant::now());
        let elapsed = (self.read_at - before).as_secs_f64();
        self.now += elapsed * self.rate();
        (self.now, elapsed)
    }

    pub fn rate(&self) -> f64 {
        if self.is_paused { 0.0 } else { self.scale }
    }

    /// Gives the real time from the last reading until the world's is `time`, if that will ever be.
    pub fn until(&self, time: f64) -> Option<Duration> {
        Duration::try_from_secs_f64((time - self.now).max(0.0) / self.rate()).ok()
    }
}
