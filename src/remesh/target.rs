//! What the options mean for a job: their checks, the limit on cells, and the sizes that the boundary asks for.

use super::graded::{Graded, Source, UNIT_TURN};
use super::options::{CELL_LIMIT, RemeshOptions};
use crate::geometry::Geometry;
use crate::linalg::{Tensor, Vector};
use crate::metric::measure::unit_volume;
use crate::{Error, ErrorCode, Mesh, Result};

/// Real cells are not regular, so a unit mesh has more of them than the metric's volume would hold.
const PACKING: [f64; 2] = [1.04, 1.15];

impl RemeshOptions {
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(growth) = self.gradation.filter(|growth| *growth <= 1.0 || growth.is_nan()) {
            return Err(Error::option("gradation", format!("must be above 1, or off; it is {growth}")));
        }
        if let Some(tolerance) = self.tolerance.filter(|tolerance| *tolerance <= 0.0 || tolerance.is_nan()) {
            return Err(Error::option("tolerance", format!("must be a positive length, not {tolerance}")));
        }
        if !(1..=CELL_LIMIT).contains(&self.max_cells) {
            return Err(Error::option("maxCells", format!("must be from 1 to {CELL_LIMIT}, not {}", self.max_cells)));
        }
        self.local.check()?;
        self.limits.check()
    }

    /// The growth of the sizes that the boundary asks for. They are graded even if the caller's are not.
    pub(crate) fn growth(&self) -> f64 {
        self.gradation.or(Self::default().gradation).unwrap_or(f64::INFINITY)
    }

    /// The sources of the sizes that follow the boundary's curvature.
    pub(crate) fn bend_sources(&self, geometry: &Geometry, turn: f64, coarsest: f64) -> impl Iterator<Item = Source> {
        let has_tolerance = self.tolerance != Some(f64::INFINITY) || !self.geometry.tolerance_on.is_empty();
        let is_followed = has_tolerance && self.follows_curvature;
        let range = [self.limits.min_size.unwrap_or(0.0), coarsest];
        geometry.bends.iter().filter(move |_| is_followed).map(move |bend| Source::following(bend, turn, range))
    }

    /// Those sizes and the ones of `sizeOn`, as far as they could be finer than a metric on a mesh.
    pub(crate) fn boundary_sizes<const D: usize>(
        &self,
        mesh: &Mesh,
        geometry: &Geometry,
        metric: &[Tensor<D>],
    ) -> Result<Graded> {
        let by_tag = self.tag_sources(mesh)?;
        let has_sources = !geometry.bends.is_empty() || !by_tag.is_empty();
        let squared_size = |tensor: &Tensor<D>| match *tensor == Tensor::isotropic(tensor.entry(0, 0)) {
            true => tensor.entry(0, 0).recip(),
            false => (0..D).map(|axis| tensor.solve(Vector::axis(axis))[axis]).sum(),
        };
        let largest = metric.iter().filter(|_| has_sources).map(squared_size).fold(0.0, f64::max).sqrt();
        let coarsest = largest.min(geometry.reference.facets.bounds().diagonal());
        Ok(Graded::new(self.bend_sources(geometry, UNIT_TURN, coarsest).chain(by_tag), self.growth(), coarsest))
    }

    /// Refuses a metric of this complexity if its unit mesh would pass the limit, and else returns its cell count.
    pub(crate) fn expected_cells<const D: usize>(&self, complexity: f64) -> Result<f64> {
        let cells = complexity / unit_volume::<D>() * PACKING[D - 2];
        if cells <= self.max_cells as f64 { Ok(cells) } else { Err(self.too_large(cells)) }
    }

    pub(crate) fn too_large(&self, cells: f64) -> Error {
        let remedy = match (self.max_cells < CELL_LIMIT, usize::BITS) {
            (true, _) => "Ask for larger sizes, or raise `maxCells`.",
            (false, 32) => "Ask for larger sizes, or run the job with `meshwright-native`, which is not held to 4 GiB.",
            _ => "Ask for larger sizes.",
        };
        let count = if cells < 1e9 { format!("{cells:.0}") } else { format!("{cells:.1e}") };
        let message = format!("The metric asks for about {count} cells, and the limit is {}. {remedy}", self.max_cells);
        Error::new(ErrorCode::TooLarge, message)
    }
}
