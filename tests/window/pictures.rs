//! What a window should show, drawn on the CPU, and comparisons with it.

use std::path::Path;

use splinecast::{Camera, Color, Image};

use crate::program::{Window, command};

/// The foot of the canvas, where the axes and the scale bar lie, in points.
const FOOT: u32 = 64;
pub const SELECTED: [u8; 3] = [255, 138, 24];

/// The picture that `render` makes of a file with the flags that the window printed.
pub fn rendered(folder: &Path, file: &str, flags: &str) -> Image {
    let output = command(folder, &format!("render {file} -o - --backend cpu {flags}")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let image = Image::from_png(&output.stdout).unwrap();
    assert!(count(&image, |color| color != image.pixel(0, 0)) > 300, "{file} is not in the picture with {flags}");
    image
}

/// What follows a flag, after a space or an equals sign.
pub fn value<'a>(flags: &'a str, name: &str) -> &'a str {
    flags.split([' ', '=']).skip_while(|&word| word != name).nth(1).unwrap_or_else(|| panic!("no {name} in {flags}"))
}

/// The corners of `--view`.
pub fn view(flags: &str) -> [f64; 4] {
    value(flags, "--view").split(',').map(|number| number.parse().unwrap()).collect::<Vec<f64>>().try_into().unwrap()
}

pub fn count(image: &Image, wanted: impl Fn(Color) -> bool) -> usize {
    image.data().as_chunks::<4>().0.iter().filter(|&&pixel| wanted(pixel.into())).count()
}

pub fn is_near(color: Color, wanted: [u8; 3]) -> bool {
    color.to_array().into_iter().zip(wanted).all(|(own, wanted)| own.abs_diff(wanted) <= 24)
}

pub fn rows(image: &Image, range: std::ops::Range<u32>) -> Image {
    let width = image.size()[0];
    let bytes = &image.data()[(4 * width * range.start) as usize..(4 * width * range.end) as usize];
    Image::from_rgba([width, range.end - range.start], bytes.to_vec()).unwrap()
}

/// Two back ends differ a little along the edges.
pub fn are_alike(a: &Image, b: &Image) -> bool {
    a.compare(b, 96).is_match()
}

impl Window<'_> {
    /// Runs the command that P prints, and waits until the screen shows the same.
    pub fn expect_command(&self, what: &str, folder: &Path) {
        self.rest_pointer();
        let printed = self.command();
        let output = command(folder, &format!("{printed} -o - --backend cpu")).output().unwrap();
        assert!(output.status.success(), "{printed}: {}", String::from_utf8_lossy(&output.stderr));
        self.expect(what, &Image::from_png(&output.stdout).unwrap());
    }

    /// Waits until the screen shows what `render` draws of `file` with the window's camera.
    pub fn expect_file(&self, what: &str, folder: &Path, file: &str) {
        self.rest_pointer();
        self.expect(what, &rendered(folder, file, &self.flags()));
    }

    pub fn expect(&self, what: &str, expected: &Image) {
        let shown = 0..self.canvas.get()[1] - FOOT * self.scale_factor;
        self.wait_until(what, || are_alike(&rows(&self.picture(), shown.clone()), &rows(expected, shown.clone())));
    }

    /// Where a world point lies in a flat view.
    pub fn pixel_of(&self, point: [f64; 2]) -> [f64; 2] {
        let [x0, y0, x1, y1] = view(&self.flags());
        Camera::flat([x0, y0], [x1, y1]).project(point, self.canvas.get()).unwrap().unwrap()
    }

    /// Waits for the ring of a control point's handle.
    pub fn expect_handle(&self, what: &str, [x, y]: [f64; 2]) {
        self.wait_until(what, || {
            let picture = self.picture();
            let round = [[3.7, 0.0], [-3.7, 0.0], [0.0, 3.7], [0.0, -3.7]];
            round.iter().all(|[right, down]| is_near(picture.pixel((x + right) as u32, (y + down) as u32), SELECTED))
        });
    }
}
