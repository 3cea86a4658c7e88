//! Adapting with level sets: the loop finds the metric on the whole domain, and one more pass cuts the mesh. Since that
//! changes the count of vertices, both are repeated with the budget put right.

use super::LevelSet;
use super::finish::carry_vertex_fields;
use super::job::{Sizes, checked, look_up, remesh_async};
use crate::adapt::blocks::interpolation_error_async;
use crate::adapt::chain::Gauge;
use crate::adapt::fields::{ERROR_FIELD, new_names};
use crate::adapt::indexed::Indexed;
use crate::adapt::outcome::{BUDGET_SLACK, budget_warning, is_reached};
use crate::adapt::whole::WholeAdaptation;
use crate::adapt::{AdaptOptions, AdaptStepStats, Adapted};
use crate::expr::{FieldSource, Given};
use crate::linalg::{Tensor, Vector};
use crate::mesh::topology::{FacetTree, Location, Locator};
use crate::metric::{METRIC_FIELD, Metric};
use crate::remesh::interpolant::Interpolant;
use crate::remesh::surface::locate;
use crate::remesh::{RemeshOptions, Remeshed};
use crate::{Field, FieldKind, FieldLocation, Mesh, Observer, Result};

const MOST_TRIES: usize = 4;

/// `show` gets the steps of the first loop, and then the result.
pub(crate) async fn adapt_async(
    mesh: &Mesh,
    level_sets: &[LevelSet<'_>],
    fields: &[FieldSource<'_>],
    options: &AdaptOptions,
    observer: Observer<'_>,
    mut show: impl AsyncFnMut(&dyn Fn() -> Mesh, &AdaptStepStats),
) -> Result<Adapted> {
    let input = checked(mesh)?.0;
    let has_data = look_up(&input, level_sets)?.iter().any(|level| matches!(level, Given::Data(_)));
    let (mut own, mut gauge, mut tries) = (options.clone(), Gauge::default(), Vec::new());
    own.is_provisional = true;
    // The tags that the cuts make are not there yet.
    own.local.size_on.retain(|entry| input.find_facet_tags(std::slice::from_ref(&entry.tag), "").is_ok());
    own.local.size_in.retain(|entry| input.find_cell_tags(std::slice::from_ref(&entry.tag), "").is_ok());
    let mut controls = RemeshOptions { local: options.local.clone(), ..options.for_remesher() };
    controls.limits.min_size = options.goal.min_size;
    loop {
        let mut adaptation = WholeAdaptation::new(mesh, fields, &own).await?;
        loop {
            if tries.is_empty() {
                show(&|| adaptation.mesh(), &adaptation.stats()).await;
            }
            if !adaptation.advance(&mut gauge.pass(0.08, observer)).await? {
                break;
            }
        }
        let (adapted, observer) = (adaptation.finish(), &mut gauge.pass(0.3, observer));
        // A field is cut on the mesh that has it.
        let (start, sizes) = match (has_data, mesh.dimension) {
            (true, 2) => (&input, metric_of::<2>(&adapted.mesh)?),
            (true, _) => (&input, metric_of::<3>(&adapted.mesh)?),
            _ => (&adapted.mesh, Sizes::Reached),
        };
        let cut = remesh_async(start, level_sets, sizes, &controls, observer).await?;
        tries.push([own.goal.vertices.unwrap_or(0), cut.stats.vertices].map(|count| count as f64));
        own.goal.vertices = next_budget(options, &adapted, &tries);
        if own.goal.vertices.is_none() {
            let result = conclude(&input, fields, options, adapted, cut).await?;
            show(&|| result.mesh.clone(), &result.stats.last).await;
            return Ok(result);
        }
    }
}

/// The budget for another try, if one is due. Each try is the budget that the loop had, and the count after the cuts.
fn next_budget(options: &AdaptOptions, adapted: &Adapted, tries: &[[f64; 2]]) -> Option<usize> {
    let (wanted, &[asked, made]) = (options.goal.vertices? as f64, tries.last()?);
    let is_accurate = options.goal.error.is_some_and(|error| adapted.stats.last.estimated_error <= error);
    if (made / wanted - 1.0).abs() < 0.7 * BUDGET_SLACK || is_accurate && made < wanted || tries.len() == MOST_TRIES {
        return None;
    }
    let [earlier, then] = tries.iter().rev().nth(1).copied().unwrap_or([0.0; 2]);
    let slope = ((made - then) / (asked - earlier)).clamp(0.3 * made / asked, 1.5 * made / asked);
    let next = (asked + (wanted - made) / slope).clamp(0.1 * asked, 20.0 * asked);
    (next >= 20.0 && options.thresholds.is_none()).then_some(next as usize)
}

/// The metric of a result, as a function of the place.
fn metric_of<const D: usize>(mesh: &Mesh) -> Result<Sizes<'static>> {
    let Some(metric) = mesh.field(METRIC_FIELD).map(Metric::from_field).transpose()? else { return Ok(Sizes::Present) };
    let interpolant = Interpolant::<D>::new(&metric.tensors(mesh)?, true);
    let (on, facets) = (Indexed::<D>::new(mesh.clone()), FacetTree::of_mesh(mesh));
    Ok(Sizes::Source(FieldSource::deferred(move |points, _| {
        let (locator, mut near) = (Locator::<D>::new(&on.mesh, &on.neighbours), 0);
        let tensor_at = |point: Vector<D>| -> Tensor<D> {
            if on.mesh.cells.is_empty() {
                let Location { cell, weights } = locate(&facets, point.resize());
                return interpolant.at(on.mesh.facet::<D>(cell as usize), weights);
            }
            let Location { cell, weights } = locator.locate(point, near);
            near = cell;
            interpolant.at(on.mesh.cell::<D>(cell as usize), weights)
        };
        let tensors = Vec::from_iter(points.chunks_exact(D).map(Vector::from_slice).map(tensor_at));
        Box::pin(std::future::ready(Ok(crate::metric::metric_field(&tensors, metric.is_isotropic()).values)))
    })))
}

/// The loop's result with the cut mesh as one more step.
async fn conclude(
    input: &Mesh,
    fields: &[FieldSource<'_>],
    options: &AdaptOptions,
    Adapted { mesh: uncut, mut stats, mut warnings }: Adapted,
    Remeshed { mut mesh, stats: cut, warnings: later }: Remeshed,
) -> Result<Adapted> {
    mesh.fields.retain(|own| {
        own.location == FieldLocation::Cell || own.name == METRIC_FIELD || input.field(&own.name).is_none()
    });
    carry_vertex_fields(input, &mut mesh);
    carry_vertex_fields(&uncut, &mut mesh);
    let mut errors = Vec::new();
    for (source, name) in fields.iter().zip(new_names(fields)) {
        let Given::Sampled(sampler) = source.on(input)? else { continue };
        mesh.set_field(Field { name, ..sampler.at_vertices(&mesh).await? });
        if !mesh.cells.is_empty() {
            let error = interpolation_error_async(&mesh, source).await?;
            if errors.is_empty() {
                let field = Field::at_vertices(ERROR_FIELD, FieldKind::Scalar, 1, error.cells);
                mesh.set_field(Field { location: FieldLocation::Cell, ..field });
            }
            errors.push(error.norms);
        }
    }
    let errors = if errors.is_empty() { stats.last.errors.clone() } else { errors };
    stats.last = AdaptStepStats {
        vertices: cut.vertices,
        cells: cut.cells,
        error: errors.first().copied(),
        errors,
        unit_edges: cut.unit_edges,
        length: cut.length,
        quality: cut.quality,
        ..stats.last
    };
    stats.history.push(stats.last.clone());
    stats.passes += 1;
    stats.boundary.regions = cut.boundary.regions;
    let is_over = options.goal.vertices.is_some_and(|budget| cut.vertices > budget);
    let is_binding = options.thresholds.is_none() && (options.goal.error.is_none() || is_over);
    warnings.retain(|warning| warning.code != "BUDGET_NOT_MET");
    warnings.extend(budget_warning(&options.goal, cut.vertices as f64).filter(|_| is_binding));
    stats.reached = is_reached(&warnings);
    warnings.extend(later.into_iter().filter(|warning| warning.code != "METRIC_NOT_REACHED"));
    Ok(Adapted { mesh, stats, warnings })
}
