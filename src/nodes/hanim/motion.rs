//! What moves a body.

use glam::DQuat;
use role::JointPose;

use crate::nodes::prelude::*;

node! {
    /// A morph target: weighted offsets for some points of a skin or a segment.
    HAnimDisplacer, container("displacers"), changes(Redraw) {
        InOut coord_index: MFInt32;
        InOut description: SFString;
        InOut displacements: MFVec3f;
        InOut name: SFString;
        InOut weight: SFFloat;
    }
}

node! {
    /// Captured motion: for each frame a number for each channel, with angles in degrees.
    HAnimMotion, container("motions"), changes(Redraw) {
        InOut channels: SFString;
        InOut channels_enabled: MFBool;
        Out cycle_time: SFTime;
        InOut description: SFString;
        Out elapsed_time: SFTime;
        InOut enabled: SFBool = "TRUE";
        InOut end_frame: SFInt32;
        Out frame_count: SFInt32;
        InOut frame_duration: SFTime = "0.1";
        InOut frame_increment: SFInt32 = "1";
        InOut frame_index: SFInt32;
        InOut joints: SFString;
        InOut loa: SFInt32 = "-1";
        InOut r#loop: SFBool;
        InOut name: SFString;
        In next: SFBool;
        In previous: SFBool;
        InOut start_frame: SFInt32;
        InOut values: MFFloat;
    }
    state {
        /// When the present frame began, while it runs.
        frame_began: Option<f64>,
    }
}

impl Node for HAnimDisplacer {
    fn role(&self) -> Role<'_> {
        Role::Displacer {
            points: &self.coord_index,
            displacements: &self.displacements,
            weight: self.weight,
        }
    }
}

impl Node for HAnimMotion {
    fn role(&self) -> Role<'_> {
        Role::Motion(self)
    }

    fn receive(&mut self, event: Event, out: &mut Output) {
        self.count_frames(out);
        if (event.is(&self.next) && self.next) || (event.is(&self.previous) && self.previous) {
            let direction = if event.is(&self.next) { 1 } else { -1 };
            let stride = i64::from(self.frame_increment.unsigned_abs().max(1));
            let wraps = true;
            self.step(direction * stride, wraps, out);
        }
        self.run(out);
    }

    fn sense(&mut self, stimulus: Stimulus, out: &mut Output) {
        if let Stimulus::Start = stimulus {
            self.count_frames(out);
        }
        self.run(out);
    }
}

impl HAnimMotion {
    fn words(&self) -> impl Iterator<Item = &str> {
        words(&self.channels)
    }

    fn channel_count(&self) -> usize {
        self.words()
            .filter(|word| word.parse::<usize>().is_err())
            .count()
    }

    fn count_frames(&mut self, out: &mut Output) {
        let count = self
            .values
            .len()
            .checked_div(self.channel_count())
            .unwrap_or(0);
        out.update(&mut self.frame_count, count as i32);
    }

    /// Gives the first and the last frame to play. An `endFrame` of 0 means the last one.
    fn span(&self) -> (i64, i64) {
        let last = i64::from(self.frame_count - 1).max(0);
        let first = i64::from(self.start_frame).clamp(0, last);
        let end = match self.end_frame {
            0 => last,
            frame => i64::from(frame).clamp(0, last),
        };
        (first.min(end), first.max(end))
    }

    /// Moves on by some frames. Says whether there is further to go.
    fn step(&mut self, frames: i64, wraps: bool, out: &mut Output) -> bool {
        let (first, last) = self.span();
        let wanted = i64::from(self.frame_index).clamp(first, last) + frames;
        let is_past = !(first..=last).contains(&wanted);
        let frame = if wraps {
            first + (wanted - first).rem_euclid(last - first + 1)
        } else {
            wanted.clamp(first, last)
        };
        out.update(&mut self.frame_index, frame as i32);
        if is_past && wraps {
            out.emit(&mut self.cycle_time, out.now);
        }
        wraps || !is_past
    }

    fn run(&mut self, out: &mut Output) {
        if !(self.enabled
            && self.frame_increment != 0
            && self.frame_duration > 0.0
            && self.frame_count > 1)
        {
            return self.frame_began = None;
        }
        let began = self.frame_began.unwrap_or_else(|| {
            out.emit(&mut self.cycle_time, out.now);
            out.now
        });
        let due = ((out.now - began) / self.frame_duration + 1e-4)
            .floor()
            .min(1e9);
        if due > 0.0 {
            let elapsed = self.elapsed_time + due * self.frame_duration;
            out.emit(&mut self.elapsed_time, elapsed);
        }
        let frames = due as i64 * i64::from(self.frame_increment);
        let goes_on = due == 0.0 || self.step(frames, self.r#loop, out);
        self.frame_began = goes_on.then_some(began + due * self.frame_duration);
        self.frame_began
            .inspect(|began| out.wake_at(began + self.frame_duration * (1.0 - 1e-4)));
    }
}

impl role::Motion for HAnimMotion {
    fn poses(&self) -> Vec<JointPose<'_>> {
        let (first, last) = self.span();
        let width = self.channel_count();
        let frame = self
            .values
            .chunks_exact(width.max(1))
            .nth(i64::from(self.frame_index).clamp(first, last) as usize)
            .filter(|_| self.enabled);
        let mut values = frame.unwrap_or_default().iter().enumerate();
        let mut joints = words(&self.joints);
        let mut poses = Vec::<JointPose>::new();
        for word in self.words() {
            if word.parse::<usize>().is_ok() {
                poses.extend(joints.next().map(|joint| JointPose {
                    joint,
                    translation: None,
                    rotation: None,
                }));
            } else if let Some(((channel, &value), pose)) = values.next().zip(poses.last_mut())
                && let Some(axis) = ['X', 'Y', 'Z']
                    .iter()
                    .position(|&axis| word.starts_with(axis))
                    .filter(|_| self.channels_enabled.get(channel) != Some(&false))
            {
                if word.ends_with("position") {
                    pose.translation.get_or_insert_default()[axis] = value;
                } else {
                    let turn =
                        DQuat::from_axis_angle(DVec3::AXES[axis], f64::from(value).to_radians());
                    pose.rotation =
                        Some((pose.rotation.unwrap_or_default().to_quat() * turn).into());
                }
            }
        }
        poses
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',' || c == '"')
        .filter(|word| !word.is_empty())
}
