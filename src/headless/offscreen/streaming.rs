//! Draws a scene that the device cannot hold, one band of the picture at a time.
//!
//! For each band all curves pass through the device in groups, and only the spans that reach the band leave vertices.

use super::{
    Offscreen,
    resolve::Bands,
    tiles::{Job, Supply},
};
use crate::{
    Error,
    gpu::{guard::guarded_async, layout::TILE, raster::is_too_large},
    output::drawn::Drawn,
};

impl Offscreen {
    /// It halves the bands until they fit.
    pub(super) async fn stream_tiles(&self, job: &Job<'_>) -> Result<Drawn, Error> {
        let halved = |rows: u32| -> u32 { rows.div_ceil(2).next_multiple_of(TILE) };
        let height = job.size[1];
        let mut bands = Bands::new(job.size, job.variant)?;
        let mut rows = halved(height);
        let mut top: u32 = 0;
        while top < height {
            let band = top..height.min(top + rows);
            match guarded_async(&self.device, self.draw_rows(job, Supply::Culled, band, &mut bands)).await {
                Ok(()) => top += rows,
                Err(error) if is_too_large(&error) && rows > TILE => rows = halved(rows),
                Err(error) => return Err(error),
            }
        }
        bands.resolved(job.size, &job.frame, job.options)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Camera, Curve, DrawOptions, Scene, Stroke,
        gpu::{Gpu, GpuOptions},
    };

    #[test]
    fn a_streamed_picture_is_the_whole_one() {
        let gpu = match Gpu::open(&GpuOptions::default()) {
            Ok(gpu) => gpu,
            Err(error) => return assert!(std::env::var_os("CI").is_none(), "{error}"),
        };
        let (mut random, mut scene) = (fastrand::Rng::with_seed(1), Scene::new());
        let strokes =
            [Stroke::pixels(1.0), Stroke::pixels(9.0).with_opacity(0.5), Stroke::pixels(2.0).with_dashes(&[6.0])];
        for index in 0..30 {
            let points = [0; 9].map(|_| [0; 3].map(|_| random.f64()));
            let curve = if index % 2 == 0 { Curve::polyline(points) } else { Curve::catmull_rom_through(points) };
            scene.add(curve.unwrap(), strokes[index % 3].clone()).unwrap();
        }
        let (offscreen, camera) = (Offscreen::new(gpu).unwrap(), Camera::perspective([0.5, 0.4, 2.5], [0.5; 3]));
        let [whole, streamed] = [Supply::Groups, Supply::Culled].map(|supply| {
            let options = DrawOptions::default();
            let drawing = offscreen.render(&scene, supply, &camera, [90, 75].into(), &options);
            let Ok(Drawn::Bytes(bytes)) = pollster::block_on(drawing) else { panic!("no picture") };
            bytes
        });
        assert!(whole.iter().filter(|&&byte| byte < 128).count() > 2000);
        assert_eq!(whole.iter().zip(&streamed).filter(|(a, b)| a.abs_diff(**b) > 1).count(), 0);
    }
}
