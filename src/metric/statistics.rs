//! How well a mesh fits a metric, in counts and histograms.

use super::measure::{UNIT_RANGE, edge_length, mean_ratio};
use crate::Mesh;
use crate::linalg::{Tensor, fold_chunks, max, min};
use crate::mesh::topology::{Incidence, for_each_edge};
use schemars::JsonSchema;
use serde::Serialize;
use std::ops::Range;

/// The spread of one measure over the edges or cells of a mesh.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Distribution {
    /// How many were measured.
    pub count: usize,
    /// The least value.
    pub min: f64,
    /// The mean value.
    pub mean: f64,
    /// The largest value.
    pub max: f64,
    /// The limits of the histogram's bins, one more than there are bins.
    pub bounds: Vec<f64>,
    /// The number in each bin. The first and last bins also hold what lies beyond them.
    pub counts: Vec<usize>,
}

impl Distribution {
    /// Gathers what `measure` reports for each chunk of `0..count`.
    fn gather(bounds: Vec<f64>, count: usize, measure: impl Fn(Range<usize>, &mut Self) + Sync) -> Self {
        let counts = vec![0; bounds.len() - 1];
        let empty = Self { count: 0, min: f64::INFINITY, mean: 0.0, max: f64::NEG_INFINITY, bounds, counts };
        let chunk = |range| {
            let mut part = empty.clone();
            measure(range, &mut part);
            part
        };
        let mut total = fold_chunks(count, chunk, empty.clone(), |mut total, part| {
            total.counts.iter_mut().zip(part.counts).for_each(|(sum, count)| *sum += count);
            (total.count, total.mean) = (total.count + part.count, total.mean + part.mean);
            (total.min, total.max) = (total.min.min(part.min), total.max.max(part.max));
            total
        });
        total.mean /= total.count.max(1) as f64;
        total
    }

    /// While gathering, `mean` holds the sum.
    #[inline]
    fn add(&mut self, value: f64) {
        let bin = self.bounds[1..self.counts.len()].partition_point(|bound| *bound <= value);
        self.counts[bin] += 1;
        self.count += 1;
        self.mean += value;
        (self.min, self.max) = (min(value, self.min), max(value, self.max));
    }

    /// Quarter octaves from 1/4 to 4.
    fn length_bounds() -> Vec<f64> {
        // Rounding must not push an edge of length exactly √2 or 1/√2 out of the unit range.
        (-8..=8).map(|step: i32| libm::exp2(f64::from(step) / 4.0) * (1.0 + 1e-12 * f64::from(step.signum()))).collect()
    }

    fn quality_bounds() -> Vec<f64> {
        (0..=20).map(|step| f64::from(step) / 20.0).collect()
    }

    /// Lengths and qualities that are already measured.
    pub(crate) fn of_values(lengths: &[f64], qualities: &[f64]) -> (Self, Self) {
        let gather = |bounds, values: &[f64]| {
            Self::gather(bounds, values.len(), |range, part| values[range].iter().for_each(|&value| part.add(value)))
        };
        (gather(Self::length_bounds(), lengths), gather(Self::quality_bounds(), qualities))
    }

    /// Edge lengths in the metric.
    pub(crate) fn of_lengths<const D: usize>(mesh: &Mesh, balls: &Incidence, metric: &[Tensor<D>]) -> Self {
        Self::gather(Self::length_bounds(), mesh.vertex_count(), |vertices, part| {
            for_each_edge::<D>(mesh, balls, vertices, |start, end| {
                let edge = mesh.point(end) - mesh.point(start);
                part.add(edge_length(edge, &metric[start as usize], &metric[end as usize]));
            });
        })
    }

    /// The share of a length distribution that lies in the unit range.
    pub(crate) fn unit_share(&self) -> f64 {
        let is_unit = |bin: &[f64]| (UNIT_RANGE[0]..UNIT_RANGE[1]).contains(&(0.5 * (bin[0] + bin[1])));
        let unit = self.bounds.windows(2).zip(&self.counts).filter(|(bin, _)| is_unit(bin));
        unit.map(|(_, count)| count).sum::<usize>() as f64 / self.count.max(1) as f64
    }

    /// Given values from 0 to 1, in twentieths.
    pub(crate) fn of_ratios(ratios: &[f64]) -> Self {
        let bounds = (0..=20).map(|step| f64::from(step) / 20.0).collect();
        Self::gather(bounds, ratios.len(), |range, part| ratios[range].iter().for_each(|&ratio| part.add(ratio)))
    }

    /// Mean ratios in twentieths, in the metric if there is one.
    pub(crate) fn of_qualities<const D: usize>(mesh: &Mesh, metric: Option<&[Tensor<D>]>) -> Self {
        let determinants: Vec<f64> = metric.unwrap_or_default().iter().map(Tensor::determinant).collect();
        Self::gather(Self::quality_bounds(), mesh.cell_count(), |cells, part| {
            for cell in cells.map(|cell| mesh.cell::<D>(cell)) {
                let finer = |a: usize, b: usize| if determinants[b] > determinants[a] { b } else { a };
                let finest = || cell.iter().map(|&vertex| vertex as usize).fold(cell[0] as usize, finer);
                let tensor = metric.map_or(Tensor::isotropic(1.0), |metric| metric[finest()]);
                part.add(mean_ratio(&mesh.points(cell), &tensor));
            }
        })
    }
}
