//! What the user works on: the curves, and how they are shown.

use splinecast::{
    Color,
    picture::{Picture, ValueOptions},
};

use super::{content::Content, sieve::Sieve, surroundings::Surroundings, watch::Watch};

#[derive(Default)]
pub struct Work {
    pub content: Content,
    pub watch: Watch,
    /// Its camera options only say how the content is framed. The stage has the camera itself.
    pub picture: Picture,
    pub surroundings: Surroundings,
    pub sieve: Sieve,
    pub playback: Playback,
}

/// Where an animation along a value stands.
#[derive(Default)]
pub struct Playback {
    pub frame: usize,
    pub is_playing: bool,
    /// When the next frame is due, in egui's seconds.
    due: f64,
}

impl Work {
    pub fn background(&self) -> Color {
        self.picture.look.background()
    }

    pub fn is_dark(&self) -> bool {
        let [red, green, blue, _] = self.background().to_array().map(u32::from);
        3 * red + 6 * green + blue < 1280
    }

    /// The number of frames, if a value is animated.
    pub fn frame_count(&self) -> Option<usize> {
        let motion = &self.picture.motion;
        motion.animate.as_ref().and(motion.frame_count()).map(|count| count as usize)
    }

    /// Goes on to the next frame if that is due. While it plays, it gives the seconds until the one after.
    pub fn play(&mut self, time: f64) -> Option<f64> {
        let count = self.frame_count().filter(|_| self.playback.is_playing)?;
        if time >= self.playback.due {
            self.playback.frame = (self.playback.frame + 1) % count;
            self.playback.due = time + self.picture.motion.frame_rate().recip();
        }
        Some(self.playback.due - time)
    }

    /// Animates another value, or none, and shows its last moment.
    pub fn animate(&mut self, name: Option<String>) {
        let motion = &mut self.picture.motion;
        motion.animate = name;
        motion.trail = None;
        if motion.animate.is_none() {
            motion.frames = None;
            motion.fps = motion.turntable.and(motion.fps);
        }
        self.playback = Playback { frame: self.frame_count().map_or(0, |count| count - 1), ..Playback::default() };
    }

    /// Turns off all that names a value, which other curves may lack.
    pub fn forget_values(&mut self) {
        let colormap = self.picture.values.colormap.take();
        self.picture.values = ValueOptions { colormap, ..ValueOptions::default() };
        self.animate(None);
    }
}
