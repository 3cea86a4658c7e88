//! Remeshing a triangulated surface in space: a draft that has facets and no cells.

mod operators;
mod schedule;
mod stitch;
mod tidy;

pub(super) use operators::facet_cost;
pub(crate) use schedule::reach_metric;
pub(crate) use stitch::border_sides;
pub(crate) use tidy::{Tidy, tidy};

use super::draft::{Barred, Context, Draft, Vertex};
use super::interpolant::Interpolant;
use super::job::{CROSSING_REMEDY, Outcome, Progression};
use super::options::{RemeshOptions, Remeshed};
use super::simplify::{Envelope, detail_warning};
use super::verify::Mending;
use crate::geometry::Geometry;
use crate::linalg::{Tensor, Vector, sum};
use crate::mesh::topology::{FacetTree, Incidence, Location, simplex};
use crate::metric::{Distribution, METRIC_FIELD, Metric};
use crate::parallel::*;
use crate::transfer::carry::{interpolate, pick};
use crate::{Field, FieldLocation, Mesh, Observer, Result};

/// The nearest point of a surface. The location's cell is a facet here.
pub(crate) fn locate(facets: &FacetTree, point: Vector<3>) -> Location {
    let (cell, [u, v, w]) = facets.nearest(point).map_or((0, [1.0, 0.0, 0.0]), |foot| (foot.facet, foot.weights));
    Location { cell, weights: [u, v, w, 0.0] }
}

/// The area of a surface in a metric, by the centroid rule.
fn complexity(mesh: &Mesh, metric: &Interpolant<3>) -> f64 {
    sum(mesh.facet_count(), |facet| {
        let facet = mesh.facet::<3>(facet);
        let metric = metric.at(facet, [1.0 / 3.0; 4]);
        let [origin, first, second, _] = mesh.points::<3>(facet);
        0.5 * operators::gram(&metric, first - origin, second - origin).max(0.0).sqrt()
    })
}

/// Remeshes a surface. If it is an earlier result, `earlier` is the geometry that came with it.
pub(super) fn run(
    mesh: &Mesh,
    metric: &Metric,
    options: &RemeshOptions,
    earlier: Option<&Geometry>,
    observer: Observer,
) -> Result<(Remeshed, Geometry)> {
    options.check()?;
    let Tidy { mesh, mut warnings, .. } = tidy(mesh)?;
    if options.isotropic && !metric.is_isotropic() {
        return Err(crate::Error::option("isotropic", "needs sizes, not a metric of tensors"));
    }
    let mut tensors = metric.tensors::<3>(&mesh)?;
    let geometry = match earlier {
        Some(earlier) => earlier,
        None => &Geometry::of_surface(&mesh, &options.geometry, options.tolerance.into(), 0.0)?,
    };
    // Gradation walks along the edges of cells, and a cell may repeat a vertex.
    let cells = mesh.facets.chunks_exact(3).flat_map(|facet| [facet[0], facet[1], facet[2], facet[2]]).collect();
    let flat = Mesh::new(3, mesh.positions.clone(), cells);
    options.settle_metric([&mesh, &flat], &Incidence::of_cells(&flat), &mut tensors, metric.is_isotropic())?;
    let (wanted, graded) =
        (Interpolant::new(&tensors, options.gradation.is_some()), options.boundary_sizes(&mesh, geometry, &tensors)?);
    let expected_cells = options.expected_cells::<2>(complexity(&mesh, &wanted).max(graded.least_complexity(3)))?;
    let (facets, is_uniform) = (FacetTree::of_mesh(&mesh), tensors.iter().all(|tensor| *tensor == tensors[0]));
    let sizing = |near: &Vertex<3>, point: Vector<3>| {
        let wanted = if is_uniform {
            tensors[0]
        } else {
            let Location { cell, weights } = locate(&facets, point);
            wanted.at(mesh.facet::<3>(cell as usize), weights)
        };
        near.with_metric(point, graded.refined(point, &wanted, options.isotropic).unwrap_or(wanted))
    };

    let (features, envelope) = (&geometry.features, &Envelope::new(&geometry.reference, &mesh));
    let context = Context { features, sizing: &sizing, doubtful_cost: 0.0, expected_cells, envelope: Some(envelope) };
    let mut progression = Progression::new(options, mesh.facet_count(), observer);
    let starts_crossed = !facets.crossings(&|_| true, geometry.reference.slack()).is_empty();
    let mut mending = Mending { starts_crossed, ..Mending::default() };
    let start = || Draft { barred: Barred::by(options), ..Draft::sized(&mesh, geometry, &context) };
    let (draft, verdict) = mending.run(&start, &context, geometry, &mut |draft, context, work| {
        reach_metric(draft, context, work, &mut |draft, phase, fraction| progression.report(draft, phase, fraction))
    })?;

    if starts_crossed && !verdict.crossings.is_empty() {
        let message = "The input crosses itself, and so does the result. `generate` with `repair` joins such parts.";
        warnings.push(crate::Warning::new("CROSSING_FACETS", message));
    } else {
        verdict.refuse_crossing(CROSSING_REMEDY)?;
    }
    warnings.extend(detail_warning(envelope.removed()));
    let (result, new_geometry) = draft.to_mesh(&mesh, geometry);
    let (fields, is_isotropic) =
        (carry_fields(&mesh, &facets, &result), metric.is_isotropic() && (options.isotropic || graded.is_empty()));
    let tensors: Vec<_> = draft.vertices.iter().map(|vertex| vertex.metric).collect();
    let measures = distributions(&result, &tensors);
    let outcome = Outcome { input: &mesh, geometry, options, verdict, fields, is_isotropic, warnings };
    Ok((outcome.judge(&draft, result, &tensors, measures), new_geometry))
}

/// The fields of one surface, but for its metric, at the nearest points to another's vertices. Each of its facets reads
/// the nearest one with the same tag.
pub(crate) fn carry_fields(source: &Mesh, facets: &FacetTree, target: &Mesh) -> Vec<Field> {
    let carry = |field: &Field| match field.location {
        FieldLocation::Vertex => {
            let points = target.positions.par_chunks_exact(3).map(Vector::from_slice);
            interpolate(source, field, &points.map(|point| locate(facets, point)).gather())
        }
        FieldLocation::Cell => {
            let nearest = |(facet, tag): (&[u32], &i32)| {
                let centre = simplex::centroid(&target.points::<3>(facet)[..3]);
                facets.nearest_among(centre, |at| source.facet_tags[at as usize] == *tag).map_or(0, |foot| foot.facet)
            };
            pick(field, &Vec::from_iter(target.facets.chunks_exact(3).zip(&target.facet_tags).map(nearest)))
        }
    };
    source.fields.iter().filter(|field| field.name != METRIC_FIELD).map(carry).collect()
}

/// The lengths of the edges and the qualities of the facets.
pub(crate) fn distributions(mesh: &Mesh, metric: &[Tensor<3>]) -> (Distribution, Distribution) {
    let blank = Vertex {
        point: Vector::ZERO,
        determinant: 0.0,
        metric: Tensor::ZERO,
        feature: 0,
        home: 0,
        origin: 0,
        flags: 0,
        is_turning: false,
        is_astray: false,
    };
    let at = |vertex: u32| blank.with_metric(mesh.point(vertex), metric[vertex as usize]);
    let length = |sides: &[(u64, usize)]| {
        let (start, end) = (at((sides[0].0 >> 32) as u32), at(sides[0].0 as u32));
        crate::metric::measure::edge_length(end.point - start.point, &start.metric, &end.metric)
    };
    let lengths: Vec<f64> = mesh.sorted_sides().chunk_by(|a, b| a.0 == b.0).map(length).collect();
    let quality = |facet: &[u32]| 1.0 / operators::facet_cost([&at(facet[0]), &at(facet[1]), &at(facet[2])]).sqrt();
    Distribution::of_values(&lengths, &mesh.facets.chunks_exact(3).map(quality).collect::<Vec<_>>())
}
