//! The nodes, which egui draws, and the curves between them.

use anyhow::Result;
use egui::{Align2, Color32, FontId, Rect, Sense, pos2, vec2};
use splinecast::{Arrows, Curve, CurveId, Scene, Stroke};

use crate::wires::WireLayer;

const NODES: [(&str, f32, f32); 5] = [
    ("Texture", 110.0, 110.0),
    ("Noise", 110.0, 380.0),
    ("Mix", 390.0, 240.0),
    ("Blur", 400.0, 420.0),
    ("Output", 690.0, 170.0),
];
const WIRES: [[usize; 2]; 5] = [[0, 2], [1, 2], [1, 3], [2, 4], [3, 4]];

pub struct Graph {
    nodes: [Rect; NODES.len()],
    scene: Scene,
    wires: Vec<CurveId>,
    layer: WireLayer,
}

/// Leaves one node to the right, and enters the other from the left.
fn wire(from: Rect, to: Rect) -> Result<Curve> {
    let (start, end) = (from.right_center(), to.left_center());
    let handle = vec2((0.6 * (end.x - start.x).abs()).max(60.0), 0.0);
    Ok(Curve::bezier([start, start + handle, end - handle, end].map(|point| [point.x, point.y]))?)
}

impl Graph {
    pub fn new(layer: WireLayer) -> Result<Self> {
        let nodes = NODES.map(|(_, x, y)| Rect::from_center_size(pos2(x, y), vec2(110.0, 54.0)));
        let curves = WIRES.iter().map(|&[from, to]| wire(nodes[from], nodes[to])).collect::<Result<_>>()?;
        let mut scene = Scene::new();
        let wires = scene.add_many(curves, &Stroke::default())?;
        Ok(Self { nodes, scene, wires, layer })
    }

    pub fn show(&mut self, ui: &mut egui::Ui) -> Result<()> {
        for (index, node) in self.nodes.iter_mut().enumerate() {
            *node = node.translate(ui.interact(*node, ui.scope_id().with(index), Sense::drag()).drag_delta());
        }

        let hovered = self.layer.hovered()?;
        // A falling offset moves the dashes forward.
        let offset = (-30.0 * ui.input(|input| input.time)).rem_euclid(18.0) as f32;
        for (&id, [from, to]) in self.wires.iter().zip(WIRES) {
            let stroke = match hovered {
                Some(hit) if hit.curve() == id => Stroke::pixels(4.0).with_color([255, 190, 60]),
                _ => Stroke::pixels(2.5).with_color([110, 180, 240]),
            };
            let stroke = stroke.with_dashes(&[10.0, 8.0]).with_dash_offset(offset);
            self.scene.set_stroke(id, stroke.with_arrows(Arrows::End).with_arrow_size(14.0).with_arrow_inset(2.0))?;
            self.scene.set_curve(id, wire(self.nodes[from], self.nodes[to])?)?;
        }
        self.layer.show(ui, &self.scene);

        let (painter, font) = (ui.painter(), FontId::proportional(16.0));
        for (node, (name, ..)) in self.nodes.iter().zip(NODES) {
            painter.rect_filled(*node, 8.0, Color32::from_gray(64));
            painter.text(node.center(), Align2::CENTER_CENTER, name, font.clone(), Color32::WHITE);
        }
        if let Some(hit) = hovered {
            let at = pos2(hit.point()[0] as f32, hit.point()[1] as f32);
            painter.circle_filled(at, 5.0, Color32::WHITE);
            painter.text(
                at + vec2(12.0, 0.0),
                Align2::LEFT_BOTTOM,
                format!("t = {:.2}", hit.t()),
                font,
                Color32::WHITE,
            );
        }
        ui.ctx().request_repaint();
        Ok(())
    }
}
