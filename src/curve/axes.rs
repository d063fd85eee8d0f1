//! Curves given axis by axis, or in homogeneous coordinates.

use super::{Curve, CurveError, Form, error::require};

impl Curve {
    /// One Bézier curve from the control values of each axis. Axes with fewer values are raised
    /// to the degree of the longest.
    pub fn bezier_by_axis(
        axes: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<f64>>>,
    ) -> Result<Self, CurveError> {
        Self::bezier_chain_by_axis(1, axes)
    }

    /// A chain of `spans` Béziers from the control values of each axis. Each axis has its own
    /// degree, and so `spans · degree + 1` values.
    pub fn bezier_chain_by_axis(
        spans: usize,
        axes: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<f64>>>,
    ) -> Result<Self, CurveError> {
        require(spans >= 1, "the number of spans", spans as f64, "at least 1")?;
        let mut curves: Vec<Self> = Vec::new();
        for axis in axes {
            let values: Vec<f64> = axis.into_iter().map(Into::into).collect();
            let steps = values.len().saturating_sub(1);
            require(
                steps.is_multiple_of(spans),
                "an axis's number of values",
                values.len() as f64,
                "spans · degree + 1",
            )?;
            curves.push(Self::bezier_chain(steps / spans, values)?);
        }
        let degree = curves.iter().map(Self::degree).max().ok_or(CurveError::NoCoordinates)?;
        let raised = curves.iter().map(|axis| axis.elevated(degree)).collect::<Result<Vec<Self>, _>>()?;
        // A constant axis is one span, however many the others have.
        let value = |axis: &Self, point: usize| axis.coordinates()[point.min(axis.coordinates().len() - 1)];
        let points = (0..=spans * degree).flat_map(|point| raised.iter().map(move |axis| value(axis, point)));
        Self::assemble(Form::Bezier { degree }, raised.len(), points.collect::<Vec<f64>>(), None, false)
    }

    /// The rational curve whose homogeneous form this is. The last coordinate of each control
    /// point is its weight, and the others are already multiplied by it.
    ///
    /// ```
    /// # use splinecast::Curve;
    /// let quarter_circle = Curve::bezier([[1, 0, 1], [1, 1, 1], [0, 2, 2]])?.dehomogenized()?;
    /// assert_eq!(quarter_circle.weights(), Some(&[1.0, 1.0, 2.0][..]));
    /// assert!((quarter_circle.length() - std::f64::consts::FRAC_PI_2).abs() < 1e-9);
    /// # Ok::<(), splinecast::CurveError>(())
    /// ```
    pub fn dehomogenized(&self) -> Result<Self, CurveError> {
        let dimension = self.dimension() - 1;
        require(dimension >= 1, "the dimension of homogeneous points", 1.0, "at least 2")?;
        if !matches!(self.shape.form, Form::Bezier { .. } | Form::Nurbs { .. }) {
            return self.to_nurbs().dehomogenized();
        }
        let own_weight = |index: usize| self.weights().map_or(1.0, |weights| weights[index]);
        let points = self.control_points();
        let weights = points.clone().enumerate().map(|(index, point)| point[dimension] * own_weight(index)).collect();
        let divided = points.flat_map(|point| point[..dimension].iter().map(|value| value / point[dimension]));
        let form = self.shape.form.clone();
        Ok(Self::assemble(form, dimension, divided.collect::<Vec<f64>>(), Some(weights), false)?
            .with_values_of(self)
            .closed_if(self.is_closed()))
    }
}
