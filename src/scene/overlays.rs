//! Control points and control polygons, as curves of their own.

use crate::{Color, Curve, CurveId, Error, Family, Scene, Stroke};

impl Scene {
    /// Adds the control polygons and points of all visible curves, as the program shows them.
    pub fn add_controls(&mut self, polygons: bool, points: bool) -> Result<(), Error> {
        let entries = self.entries().take_while(|_| polygons || points);
        let curves: Vec<CurveId> = entries.filter(|(_, entry)| entry.visible).map(|(id, _)| id).collect();
        if polygons {
            self.add_control_polygons(&curves, &Stroke::pixels(1.0).with_color(Color::rgba(128, 128, 128, 190)))?;
        }
        if points {
            self.add_control_points(&curves, 9.0, Color::rgb(225, 60, 50))?;
        }
        Ok(())
    }

    /// Adds a cross `size` pixels across at each control point of these curves. Returns one new id
    /// for each; the crosses do not follow later edits.
    pub fn add_control_points(
        &mut self,
        curves: &[CurveId],
        size: f32,
        color: impl Into<Color>,
    ) -> Result<Vec<CurveId>, Error> {
        self.add_control_polygons(curves, &Stroke::crosses(size).with_color(color))
    }

    /// Adds the lines through the control points of these curves. Returns one new id for each; the
    /// lines do not follow later edits.
    pub fn add_control_polygons(&mut self, curves: &[CurveId], stroke: &Stroke) -> Result<Vec<CurveId>, Error> {
        let polygons = curves.iter().map(|&id| control_polygon(self.curve(id)?)).collect::<Result<_, _>>()?;
        self.add_many(polygons, stroke)
    }
}

fn control_polygon(curve: &Curve) -> Result<Curve, Error> {
    let of_piece = |piece: &Curve| match piece.point_count() {
        _ if piece.family() == Family::Polyline => Ok(piece.without_values()),
        1 => Curve::bezier(piece.control_points()),
        _ => Curve::polyline(piece.control_points())?
            .with_closed(piece.is_closed() && piece.shape.form.wraps_when_closed()),
    };
    Ok(match curve.pieces() {
        [only] => of_piece(only)?,
        pieces => Curve::path(pieces.iter().map(of_piece).collect::<Result<Vec<_>, _>>()?)?,
    })
}
