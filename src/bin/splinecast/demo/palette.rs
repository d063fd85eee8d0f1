//! The demos' colours.

use glam::DVec3;
use splinecast::Color;

pub const NIGHT: Color = Color::rgb(10, 12, 22);
pub const AMBER: Color = Color::rgb(255, 184, 76);
pub const ROSE: Color = Color::rgb(255, 92, 138);
pub const VIOLET: Color = Color::rgb(160, 112, 255);
pub const SKY: Color = Color::rgb(72, 164, 255);
pub const TEAL: Color = Color::rgb(56, 224, 200);
pub const IVORY: Color = Color::rgb(250, 242, 222);

/// The colour at `share` of the way along `stops`, with channels from 0 to 255.
pub fn ramp(stops: &[Color], share: f64) -> DVec3 {
    let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let index = (place as usize).min(stops.len() - 2);
    channels(stops[index]).lerp(channels(stops[index + 1]), place - index as f64)
}

pub fn channels(color: Color) -> DVec3 {
    let [red, green, blue, _] = color.to_array().map(f64::from);
    DVec3::new(red, green, blue)
}

pub fn color(channels: DVec3) -> Color {
    channels.round().to_array().map(|channel| channel as u8).into()
}
