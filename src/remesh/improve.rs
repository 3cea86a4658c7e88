//! Better cells at the sizes that a mesh already has.

use super::local::Kept;
use super::{RemeshOptions, Remeshed, remesh_on, surface};
use crate::check::{arrays, prepare};
use crate::linalg::Tensor;
use crate::mesh::topology::{Incidence, for_each_edge, simplex};
use crate::metric::count::expected_vertices;
use crate::metric::goal::require;
use crate::metric::measure::mean_ratio;
use crate::metric::{LAYER_STRETCH, Metric, implied, metric_field};
use crate::{Mesh, Observer, Result};
use std::ops::ControlFlow;

/// Cells that are stretched alike by less than the first ratio are taken to be poor, and from the second to be meant so.
const MEANT_STRETCH: [f64; 2] = [2.5, 5.0];
/// A layer bends where one of its edges has this length in its own metric.
const BENT: f64 = 2.5;
/// The rings of neighbours that may change with a poor cell.
const RINGS: usize = 2;

/// Improves the cells of a mesh and keeps its sizes, and the stretching of its layers.
///
/// ```
/// use meshwright::remesh::{RemeshOptions, improve};
///
/// let positions = vec![0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.5, 0.05];
/// let poor = meshwright::Mesh::new(2, positions, vec![0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);
/// assert!(improve(&poor, &RemeshOptions::default())?.stats.quality.min > 0.6);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn improve(mesh: &Mesh, options: &RemeshOptions) -> Result<Remeshed> {
    improve_observed(mesh, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`improve`], reporting progress to an observer that may cancel.
pub fn improve_observed(mesh: &Mesh, options: &RemeshOptions, observer: Observer) -> Result<Remeshed> {
    arrays(mesh)?;
    // The mesh has the sizes that its curvature and gradation are to have.
    let mut options = RemeshOptions { gradation: None, follows_curvature: false, ..options.clone() };
    let below = options.limits.only_below.take();
    require("onlyBelow", below, "a quality above 0 and at most 1", |quality| quality > 0.0 && quality <= 1.0)?;
    Kept::around(mesh, &options, |mesh, options| {
        let Present { mut mesh, metric, qualities, is_bent, warnings } = match mesh.dimension {
            2 => Present::of_cells::<2>(mesh)?,
            _ if mesh.top_dimension() == 2 => Present::of_surface(mesh)?,
            _ => Present::of_cells::<3>(mesh)?,
        };
        let (top, mut options) = (mesh.top_dimension(), options.clone());
        let is_near_poor =
            widened(&mesh, qualities.iter().map(|quality| below.is_none_or(|least| *quality < least)).collect());
        let is_held = |(cell, is_bent): (usize, bool)| (is_bent || !is_near_poor[cell]).then_some(cell as u32);
        let is_bent = widened(&mesh, is_bent);
        let layers = is_bent.iter().filter(|is_bent| **is_bent).count();
        let held = Vec::from_iter(is_bent.into_iter().enumerate().filter_map(is_held));
        options.local.sharp_corners &= held.is_empty();
        mesh.required_elements_mut(top).extend(&held);
        let mut result = remesh_on(&mesh, &metric, &options, None, observer)?.0;
        let required = result.mesh.required_elements_mut(top);
        required.truncate(required.len().saturating_sub(held.len()));
        // The cells that are left alone were not asked to fit a metric.
        let is_about_held = |code: &str| ["REQUIRED_CONFLICT", "METRIC_NOT_REACHED"].contains(&code);
        result.warnings.retain(|warning| held.is_empty() || !is_about_held(warning.code));
        result.warnings.splice(..0, warnings);
        result.warnings.extend(super::bulge::layers_warning(layers));
        Ok(result)
    })
}

/// A checked mesh, with the metric that it was probably made for and the quality of each cell in that.
struct Present {
    mesh: Mesh,
    metric: Metric,
    qualities: Vec<f64>,
    /// Whether each cell is in a layer that bends by more than its height from one vertex to the next. No metric
    /// describes such a layer, so it is left as it is.
    is_bent: Vec<bool>,
    warnings: Vec<crate::Warning>,
}

impl Present {
    fn of_cells<const D: usize>(mesh: &Mesh) -> Result<Self> {
        let input = prepare::<D>(mesh)?;
        let (mesh, balls) = (input.mesh.into_owned(), &input.balls);
        let own = Vec::from_iter(implied::<D>(&mesh, balls).iter().map(Tensor::log));
        // The shapes of poor cells cancel among neighbours, and those of a layer do not.
        let mut sums = Vec::from_iter(own.iter().map(|&logarithm| (logarithm, 1.0)));
        for_each_edge::<D>(&mesh, balls, 0..own.len(), |start, end| {
            for (vertex, other) in [(start, end), (end, start)] {
                let (total, count) = &mut sums[vertex as usize];
                (*total, *count) = (*total + own[other as usize], *count + 1.0);
            }
        });
        let mut is_isotropic = true;
        let tensor = |(&own, (total, count)): (&Tensor<D>, (Tensor<D>, f64))| {
            let mean = total * count.recip();
            let values = mean.eigen().values;
            let stretch =
                0.5 * (values.into_iter().fold(f64::MIN, f64::max) - values.into_iter().fold(f64::MAX, f64::min));
            let [poor, meant] = MEANT_STRETCH.map(libm::log);
            let share = ((stretch - poor) / (meant - poor)).clamp(0.0, 1.0);
            is_isotropic &= share == 0.0;
            (own * share + Tensor::isotropic((own + mean).trace() * 0.5 * (1.0 - share) / D as f64)).exp()
        };
        let mut tensors = Vec::from_iter(own.iter().zip(sums).map(tensor));
        let used = (0..own.len() as u32).filter(|&vertex| !balls.of(vertex).is_empty()).count();
        for _ in 0..3 {
            let factor = libm::pow(used as f64 / expected_vertices(&mesh, &input.neighbours, &tensors), 2.0 / D as f64);
            tensors.iter_mut().for_each(|tensor| *tensor = *tensor * factor);
        }
        let quality = |cell: &[u32]| {
            let in_metric = |&vertex: &u32| mean_ratio(&mesh.points(cell), &tensors[vertex as usize]);
            cell.iter().map(in_metric).fold(0.0, f64::max)
        };
        let qualities = mesh.cells.chunks_exact(D + 1).map(quality).collect();
        let is_bent = |cell: &[u32]| {
            let (points, edges) = (mesh.points::<D>(cell), simplex::edge_corners::<D>());
            let lengths = |tensor: Tensor<D>| edges.iter().map(move |&[a, b]| tensor.quadratic(points[b] - points[a]));
            let is_stretched = |tensor: &Tensor<D>| {
                tensor.trace().powi(D as i32) > LAYER_STRETCH.powi(2) * (D.pow(D as u32) as f64) * tensor.determinant()
            };
            cell.iter().map(|&at| tensors[at as usize]).all(|tensor| is_stretched(&tensor))
                && cell.iter().any(|&at| lengths(tensors[at as usize]).any(|length| length > BENT.powi(2)))
        };
        let is_bent = mesh.cells.chunks_exact(D + 1).map(is_bent).collect();
        let metric = Metric::from_field(&metric_field(&tensors, is_isotropic))?;
        Ok(Self { mesh, metric, qualities, is_bent, warnings: input.warnings })
    }

    fn of_surface(mesh: &Mesh) -> Result<Self> {
        let surface::Tidy { mesh, warnings, .. } = surface::tidy(mesh)?;
        let (mut sums, mut qualities) = (vec![(0.0, 0.0_f64); mesh.vertex_count()], Vec::new());
        for facet in mesh.facets.chunks_exact(3) {
            let [a, b, c, _] = mesh.points::<3>(facet);
            // The squared edge length of the regular triangle with this area.
            let squared = (b - a).cross(c - a).norm() / 0.75_f64.sqrt();
            qualities.push(3.0 * squared / [b - a, c - b, a - c].map(|edge| edge.norm_squared()).iter().sum::<f64>());
            for &vertex in facet {
                sums[vertex as usize] = (sums[vertex as usize].0 + squared, sums[vertex as usize].1 + 1.0);
            }
        }
        let size = |(total, count): (f64, f64)| if total > 0.0 { (total / count).sqrt() } else { 1.0 };
        Ok(Self {
            metric: Metric::Sizes(sums.into_iter().map(size).collect()),
            is_bent: vec![false; qualities.len()],
            mesh,
            qualities,
            warnings,
        })
    }
}

/// Marks on the cells, or on a surface's facets, spread by a few rings.
fn widened(mesh: &Mesh, mut marks: Vec<bool>) -> Vec<bool> {
    let simplices = mesh.elements(mesh.top_dimension())[0];
    let balls = Incidence::new(mesh.vertex_count(), simplices.nodes, simplices.width());
    for _ in 0..RINGS {
        let mut is_reached = vec![false; mesh.vertex_count()];
        let inner = simplices.iter().zip(&marks).filter(|entry| *entry.1).flat_map(|entry| entry.0);
        inner.for_each(|&vertex| is_reached[vertex as usize] = true);
        let reached = (0..is_reached.len() as u32).filter(|&vertex| is_reached[vertex as usize]);
        reached.flat_map(|vertex| balls.of(vertex)).for_each(|&cell| marks[cell as usize] = true);
    }
    marks
}
