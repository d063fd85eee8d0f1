//! A wide table of dated series.

use fastrand::Rng;
use splinecast::DateScale;

use crate::scatter;

/// Three years of days. The seasons and the weather soak into the ground, which damps and delays them.
pub fn soil() -> String {
    const DEPTHS: [usize; 4] = [1, 5, 10, 20];
    /// The heat that passes between layers of 10 cm in a hundredth of a day, for each degree between them.
    const CONDUCTION: f64 = 0.04;
    let days = DateScale::new(1_640_995_200.0, 86_400.0);
    let mut table = String::from("date,10 cm deep,50 cm deep,1 m deep,2 m deep\n");
    let mut random = Rng::with_seed(6);
    let mut layers = [10.0; 80];
    let mut weather = 0.0;
    for day in -365..1096 {
        weather = 0.8 * weather + 1.6 * scatter(&mut random).x;
        layers[0] = 10.0 - 9.0 * (std::f64::consts::TAU * f64::from(day - 20) / 365.25).cos() + weather;
        for _ in 0..100 {
            for layer in 1..layers.len() - 1 {
                layers[layer] += CONDUCTION * (layers[layer - 1] + layers[layer + 1] - 2.0 * layers[layer]);
            }
        }
        if day >= 0 {
            let readings = DEPTHS.map(|layer| format!("{:.2}", layers[layer])).join(",");
            table += &format!("{},{readings}\n", days.format(day.into()));
        }
    }
    table
}
