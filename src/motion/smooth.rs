//! Smoothing of the places that the vertices are about to reach, which the caller sees as a change of velocity.

use super::quality::quality;
use super::reconnect::Reconnection;
use super::stage::{Role, Stage};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::simplex;
use crate::parallel::*;

/// Vertices with no worse cell than this round them are left alone.
fn target<const D: usize>() -> f64 {
    if D == 2 { 1.1 } else { 1.7 }
}

/// A vertex moves only if that promises to lower the energy round it by this share.
const LEAST_GAIN: f64 = 0.01;
/// If it did not, it is tried again once the worst quality round it has changed by this share.
const RETRY: f32 = 0.05;
/// The Hessian is overestimated, to keep it positive, so Newton's step falls short by about this factor.
const OVERSHOOT: f64 = 1.7;

/// A thread smooths this many vertices one after another, and sees all others where they were planned.
const BLOCK: usize = 1024;

/// A cell as a function of one of its corners.
struct Opposite<const D: usize> {
    /// The centroid of the opposite face.
    centre: Vector<D>,
    /// Its product with the corner's offset from the centre is the cell's determinant in the metric.
    normal: Vector<D>,
    /// The sum of the squared edge lengths with the corner at the centre.
    lengths: f64,
    metric: Tensor<D>,
}

impl<const D: usize> Opposite<D> {
    #[inline(always)]
    fn new(face: [Vector<D>; D], metric: Option<(&Tensor<D>, f64)>) -> Self {
        let (metric, density) = metric.map_or((Tensor::isotropic(1.0), 1.0), |(metric, density)| (*metric, density));
        let centre = face[1..].iter().fold(face[0], |sum, &point| sum + point) * (1.0 / D as f64);
        let spread = face.iter().fold(0.0, |sum, &point| sum + metric.quadratic(point - centre));
        Self { centre, normal: simplex::face_normal(&face) * density, lengths: (D + 1) as f64 * spread, metric }
    }

    /// The sum of the squared edge lengths, and the determinant.
    #[inline(always)]
    fn at(&self, point: Vector<D>) -> (f64, f64) {
        let offset = point - self.centre;
        (self.lengths + D as f64 * self.metric.quadratic(offset), self.normal.dot(offset))
    }
}

/// What smoothing lowers is the sum of Q to this power: high enough for the worst cell to lead.
const POWER: f64 = 4.0;

#[inline(always)]
fn energy(quality: f64) -> f64 {
    (quality * quality) * (quality * quality)
}

/// For each of `count` vertices, the worst quality round it, or zero if that needs no smoothing.
pub(super) fn worst_round<const D: usize>(count: usize, cells: &[u32], qualities: &[f32]) -> Vec<f32> {
    let (mut worst, target) = (vec![0.0_f32; count], target::<D>() as f32);
    for (cell, &quality) in cells.chunks_exact(D + 1).zip(qualities).filter(|cell| *cell.1 > target) {
        cell.iter().for_each(|&vertex| worst[vertex as usize] = worst[vertex as usize].max(quality));
    }
    worst
}

/// Corrects `end`, and updates the vertices' `settled` marks. None moves by more than `reach` times its least altitude.
pub(super) fn smooth<const D: usize>(
    stage: &Stage<D>,
    mesh: &Reconnection,
    end: &mut [Vector<D>],
    settled: &mut [f32],
    reach: f64,
) {
    let start = |&vertex: &u32| (end[vertex as usize], mesh.worst_round[vertex as usize]);
    let mut results: Vec<(Vector<D>, f32)> = stage.order.par_iter().with_min_len(BLOCK).map(start).gather();
    results.par_chunks_mut(BLOCK).enumerate().share(|(block, own)| {
        let (first, mut ball) = (block * BLOCK, Vec::with_capacity(64));
        for slot in 0..own.len() {
            let (vertex, (point, worst)) = (stage.order[first + slot], own[slot]);
            if worst == 0.0 || !matches!(stage.roles[vertex as usize], Role::Loose(_)) {
                continue;
            }
            let (cells, settled) = (mesh.balls.of(vertex), settled[vertex as usize]);
            if worst < 2.5 && (worst - settled).abs() <= RETRY * settled {
                own[slot].1 = settled;
                continue;
            }
            let vertices = |cell: &u32| &mesh.cells[*cell as usize * (D + 1)..][..D + 1];
            if stage.gauge.layers.is_some() && cells.iter().any(|cell| stage.gauge.is_in_layer(vertices(cell))) {
                continue;
            }
            let place = |other: u32| {
                let slot = (stage.ranks[other as usize] as usize).wrapping_sub(first);
                own.get(slot).map_or(end[other as usize], |result| result.0)
            };
            ball.clear();
            for cell in cells.iter().map(vertices) {
                let corner = (1..=D).fold(0, |found, corner| if cell[corner] == vertex { corner } else { found });
                let (face, mut points) = (simplex::face::<D>(cell, corner), [Vector::ZERO; D]);
                (0..D).for_each(|slot| points[slot] = place(face[slot]));
                ball.push(Opposite::new(points, stage.gauge.metric_of(cell)));
            }
            own[slot] = match improve(stage, vertex, point, &ball, reach) {
                Some(better) => (better, 0.0),
                None => (point, worst),
            };
        }
    });
    for (&vertex, result) in stage.order.iter().zip(results) {
        (end[vertex as usize], settled[vertex as usize]) = result;
    }
}

/// One damped Newton step, if it gains enough.
fn improve<const D: usize>(
    stage: &Stage<D>,
    vertex: u32,
    point: Vector<D>,
    ball: &[Opposite<D>],
    reach: f64,
) -> Option<Vector<D>> {
    let (mut gradient, mut hessian, mut total, mut worst) = (Vector::ZERO, Tensor::ZERO, 0.0, 0.0_f64);
    for cell in ball {
        let (lengths, determinant) = cell.at(point);
        let quality = quality::<D>(lengths, determinant);
        let (weight, stretch, rise) = (energy(quality), (D * D) as f64 / lengths, cell.normal * (1.0 / determinant));
        let slope = cell.metric.apply(point - cell.centre) * stretch - rise;
        gradient += slope * weight;
        hessian += (Tensor::outer(slope) * POWER + Tensor::outer(rise) + cell.metric * stretch) * weight;
        (total, worst) = (total + weight, worst.max(quality));
    }
    let slides = stage.roles[vertex as usize].slides();
    if slides {
        let open = stage.confine(vertex, point).1;
        gradient = open.apply(gradient);
        hessian = open.sandwich(&hessian) + (Tensor::isotropic(1.0) - open) * hessian.trace();
    }
    let mut shift = -hessian.solve(gradient);
    let gain = -0.5 * POWER * shift.dot(gradient) / total;
    // An inverted cell makes the gain NaN.
    if gain.is_nan() || gain < LEAST_GAIN {
        return None;
    }
    let share = |cell: &Opposite<D>| cell.normal.dot(shift).abs() / cell.normal.dot(point - cell.centre);
    shift = shift * (reach / ball.iter().map(share).fold(0.0, f64::max)).min(OVERSHOOT);
    for _ in 0..3 {
        let trial = if slides { stage.confine(vertex, point + shift).0 } else { point + shift };
        let (new_total, new_worst) = ball.iter().fold((0.0, 0.0_f64), |(total, worst), cell| {
            let (lengths, determinant) = cell.at(trial);
            let quality = quality::<D>(lengths, determinant);
            (total + energy(quality), worst.max(quality))
        });
        if new_total < total && new_worst <= worst.max(1.9) {
            return Some(trial);
        }
        shift = shift * 0.4;
    }
    None
}
