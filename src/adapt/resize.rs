//! Remeshing to sizes or a metric that can be evaluated anywhere, and are so again on each new mesh.

use super::chain::{Chain, Gauge};
use super::indexed::Indexed;
use super::steering::as_metric;
use super::surface;
use crate::check::arrays;
use crate::expr::{FieldSource, Given, Sampler};
use crate::linalg::Tensor;
use crate::mesh::topology::simplex;
use crate::metric::measure::unit_volume;
use crate::metric::survey::rule_points;
use crate::metric::{Metric, exponential_in_cell, quadrature};
use crate::remesh::local::Kept;
use crate::remesh::{RemeshOptions, Remeshed, remesh_observed};
use crate::{Error, ErrorCode, Mesh, Observer, Result};

const MOST_PASSES: usize = 10;
/// The cells of a coarser mesh are sampled in parts, so that fine features are not missed.
const LEAST_PARTS: usize = 40_000;
/// The vertices describe the metric well enough once they get the number of cells right to this factor.
const FAITHFUL: f64 = 1.5;

pub(crate) async fn remesh_to_async(
    mesh: &Mesh,
    metric: &FieldSource<'_>,
    options: &RemeshOptions,
    observer: Observer<'_>,
) -> Result<Remeshed> {
    arrays(mesh)?;
    let Given::Sampled(sampler) = metric.on(mesh).map_err(about_metric)? else {
        return remesh_observed(mesh, &metric_at_vertices(mesh, metric).await?, options, observer);
    };
    let Some(separation) = Kept::set_aside(mesh, &options.local)? else {
        return follow(mesh, &sampler, options, observer).await;
    };
    let result = follow(&separation.free, &sampler, &separation.options(options), observer).await?;
    Ok(separation.kept.complete(result))
}

async fn follow(
    mesh: &Mesh,
    sampler: &Sampler<'_>,
    options: &RemeshOptions,
    observer: Observer<'_>,
) -> Result<Remeshed> {
    let result = match mesh.dimension {
        _ if surface::is_surface(mesh) => surface::remesh_to(mesh, sampler, options, observer).await,
        2 => run::<2>(mesh, sampler, options, observer).await,
        _ => run::<3>(mesh, sampler, options, observer).await,
    };
    result.map_err(about_metric)
}

/// A source's sizes or tensors at the vertices of a mesh whose arrays are sound.
pub(crate) async fn metric_at_vertices(mesh: &Mesh, source: &FieldSource<'_>) -> Result<Metric> {
    let field = source.at_vertices(mesh).await.map_err(about_metric)?;
    match (source.name(), field.components) {
        (Some(_), _) => Metric::from_field(&field),
        (None, 1) => Ok(Metric::Sizes(field.values)),
        (None, _) => Ok(Metric::Tensors(field.values)),
    }
}

fn about_metric(error: Error) -> Error {
    if error.code == ErrorCode::InvalidField { Error { code: ErrorCode::InvalidMetric, ..error } } else { error }
}

async fn run<const D: usize>(
    mesh: &Mesh,
    sampler: &Sampler<'_>,
    options: &RemeshOptions,
    observer: Observer<'_>,
) -> Result<Remeshed> {
    let (mut chain, mut gauge) = (Chain::<D>::new(mesh, options.clone())?, Gauge::default());
    let mut operations = crate::remesh::Operations::default();
    let mut was_steady = false;
    for pass in 0..MOST_PASSES {
        let on = &chain.current;
        let (mut tensors, is_isotropic) = sample::<D>(sampler, &on.mesh.positions, options).await?;
        let (wanted, before) = (complexities::<D>(&on.mesh, sampler, options).await?, on.mesh.cell_count() as f64);
        let expected = options.expected_cells::<D>(wanted.iter().sum())?;
        let is_corrected = !was_steady && pass + 2 < MOST_PASSES && correct(on, &wanted, &mut tensors);
        let share = if is_corrected { 0.15 } else { 0.5 };
        chain.remesh(&as_metric(&tensors, is_isotropic), &mut gauge.pass(share, observer))?;
        let Some(stats) = &chain.stats else { break };
        operations += stats.operations;
        // A mesh that has not changed much saw the metric as well as the next one would.
        let changes = (stats.operations.splits + stats.operations.collapses) as f64;
        was_steady = (stats.cells as f64 - before).abs() < 0.05 * expected.max(before);
        if !is_corrected && was_steady && changes < 0.1 * stats.vertices as f64 + 5.0 {
            break;
        }
    }
    let (mesh, warnings) = (chain.mesh(), chain.warnings());
    let stats = chain.stats.ok_or_else(|| Error::new(ErrorCode::Internal, "No pass was made."))?;
    Ok(Remeshed { mesh, stats: crate::remesh::RemeshStats { operations, ..stats }, warnings })
}

/// A checked tensor within the limits for each point, and whether they came as sizes.
pub(super) async fn sample<const D: usize>(
    sampler: &Sampler<'_>,
    points: &[f64],
    options: &RemeshOptions,
) -> Result<(Vec<Tensor<D>>, bool)> {
    let (values, noun) = (sampler.sample(points, D).await?, sampler.noun());
    let width = values.len() / (points.len() / D);
    if width != 1 && width != Tensor::<D>::COMPONENTS {
        let components = Tensor::<D>::COMPONENTS;
        let message = format!("The {noun} gives {width} numbers for a point. A size has 1, and a tensor {components}.");
        return Err(Error::new(ErrorCode::InvalidMetric, message));
    }
    let convert = |(record, point): (&[f64], &[f64])| {
        let (tensor, wanted) = match *record {
            [size] => (Tensor::isotropic(size.signum() / (size * size)), "A size must be positive"),
            _ => (Tensor::from_slice(record), "A tensor must be positive definite"),
        };
        if tensor.is_positive_definite() && (1e-47..1e47).contains(&tensor.trace()) {
            return Ok(options.clamped(tensor));
        }
        let message = format!("The {noun} gives {record:?} at the point {point:?}. {wanted} all over the domain.");
        Err(Error::new(ErrorCode::InvalidMetric, message).at_point(point))
    };
    Ok((values.chunks_exact(width).zip(points.chunks_exact(D)).map(convert).collect::<Result<_>>()?, width == 1))
}

/// Each cell's volume in the metric, from points inside it.
async fn complexities<const D: usize>(mesh: &Mesh, sampler: &Sampler<'_>, options: &RemeshOptions) -> Result<Vec<f64>> {
    let rule = quadrature::repeated(&quadrature::centroid(D), D, mesh.cell_count(), LEAST_PARTS);
    let (cells, mut volumes) = (Vec::from_iter(0..mesh.cell_count() as u32), Vec::with_capacity(mesh.cell_count()));
    for batch in cells.chunks((1_usize << 18).div_ceil(rule.len())) {
        let tensors = sample::<D>(sampler, &rule_points::<D>(mesh, batch, &rule), options).await?.0;
        volumes.extend(batch.iter().zip(tensors.chunks_exact(rule.len())).map(|(&cell, tensors)| {
            let density = tensors.iter().map(|tensor| tensor.determinant().sqrt()).sum::<f64>() / rule.len() as f64;
            density * simplex::volume::<D>(&mesh.points(mesh.cell::<D>(cell as usize)))
        }));
    }
    Ok(volumes)
}

/// The vertices of a coarse mesh may miss a fine feature, or spread one over whole cells. Where they do, this scales
/// their tensors to give about the `wanted` volumes, so that the next mesh sees better. Returns whether it did.
fn correct<const D: usize>(on: &Indexed<D>, wanted: &[f64], tensors: &mut [Tensor<D>]) -> bool {
    let exponents: Vec<f64> = tensors.iter().map(|tensor| 0.5 * libm::log(tensor.determinant())).collect();
    let of_cell = |cell: usize| exponential_in_cell::<D>(&on.mesh, cell, |vertex| exponents[vertex]);
    let seen: Vec<f64> = (0..wanted.len()).map(of_cell).collect();
    let mut is_corrected = false;
    for (vertex, tensor) in (0..).zip(tensors) {
        let total = |volumes: &[f64]| on.balls.of(vertex).iter().map(|&cell| volumes[cell as usize]).sum::<f64>();
        let (wanted, seen) = (total(wanted), total(&seen));
        let (least, most) = (wanted.min(seen), wanted.max(seen));
        if most > FAITHFUL * least && most > least + 4.0 * unit_volume::<D>() {
            *tensor = *tensor * libm::pow(wanted / seen, 2.0 / D as f64);
            is_corrected = true;
        }
    }
    is_corrected
}
