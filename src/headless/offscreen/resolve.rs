//! Reads the tile rasteriser's picture back, a band at a time, and resolves it on the CPU.

use super::Offscreen;
use crate::{
    Color, DrawOptions, Error,
    gpu::{layout::RasterFrame, raster::Variant},
    output::{
        density::Ink,
        drawn::Drawn,
        memory::reserved,
        occlusion::{Painted, occluded},
        resolve::{premultiplied, rounded},
    },
    platform::threads::prelude::*,
};

/// The rows so far. Only a plain picture can be rounded before it is whole.
pub(super) enum Bands {
    Bytes(Vec<[u8; 4]>),
    Painted(Vec<Painted>),
    Ink(Vec<Ink>),
}

impl Bands {
    pub fn new([width, height]: [u32; 2], variant: Variant) -> Result<Self, Error> {
        let count = width as usize * height as usize;
        Ok(match variant {
            Variant { density: true, .. } => Self::Ink(reserved(count)?),
            Variant { occluded: true, .. } => Self::Painted(reserved(count)?),
            _ => Self::Bytes(reserved(count)?),
        })
    }

    pub async fn read(
        &mut self,
        offscreen: &Offscreen,
        top: u32,
        [picture, nearness]: &[wgpu::TextureView; 2],
        background: Color,
    ) -> Result<(), Error> {
        let under = premultiplied(background);
        match self {
            Self::Bytes(all) => {
                read(offscreen, picture, grown(all, top, picture), |to, color| *to = rounded(color.into(), under)).await
            }
            Self::Ink(all) => {
                read(offscreen, picture, grown(all, top, picture), |to, [covered, .., sum]| *to = Ink { sum, covered })
                    .await
            }
            Self::Painted(all) => {
                let band = grown(all, top, picture);
                read(offscreen, picture, band, |to, color| to.color = color).await?;
                read(offscreen, nearness, band, |to, [mean, ..]| to.nearness = mean).await
            }
        }
    }

    pub fn resolved(self, size: [u32; 2], frame: &RasterFrame, options: &DrawOptions) -> Result<Drawn, Error> {
        Ok(match self {
            Self::Bytes(all) => Drawn::Bytes(all.into_flattened()),
            Self::Painted(all) if options.floor.is_some() => Drawn::Painted(all),
            Self::Painted(all) => Drawn::Bytes(occluded(&all, size, frame, options.occlusion, options.background)?),
            Self::Ink(all) => Drawn::Ink(all),
        })
    }
}

/// Makes room for a layer's pixels from row `top` on, and gives it.
fn grown<'a, T: Clone + Default>(all: &'a mut Vec<T>, top: u32, layer: &wgpu::TextureView) -> &'a mut [T] {
    let start = top as usize * layer.texture().width() as usize;
    all.resize(start + layer.texture().width() as usize * layer.texture().height() as usize, T::default());
    &mut all[start..]
}

async fn read<T: Send>(
    offscreen: &Offscreen,
    layer: &wgpu::TextureView,
    band: &mut [T],
    set: impl Fn(&mut T, [f32; 4]) + Sync,
) -> Result<(), Error> {
    let (width, mut done) = (layer.texture().width() as usize, 0_usize);
    offscreen
        .read_rows(layer.texture(), |rows, stride| {
            band[done * width..].par_chunks_mut(width).zip(rows.par_chunks(stride)).for_each(|(to, from)| {
                to.iter_mut().zip(bytemuck::cast_slice::<u8, [f32; 4]>(from)).for_each(|(to, &from)| set(to, from));
            });
            done += rows.len() / stride;
        })
        .await
}
