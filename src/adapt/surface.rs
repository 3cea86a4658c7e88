//! Adapting a triangulated surface in space to fields, or to sizes that can be evaluated anywhere.

use super::ceilings::Ceilings;
use super::chain::Gauge;
use super::options::{AdaptOptions, AdaptStats, AdaptStepStats, Adapted, check_budget};
use super::outcome::{budget_warning, tolerance_warning};
use super::resize::sample;
use super::steering::as_metric;
use crate::expr::{FieldSource, Given, Sampler};
use crate::geometry::{BoundaryStats, Geometry};
use crate::linalg::Tensor;
use crate::mesh::topology::{Bounds, FacetTree, simplex};
use crate::metric::demands::Demands;
use crate::metric::surface::Planes;
use crate::metric::{ErrorNorms, METRIC_FIELD, Metric};
use crate::remesh::surface::{carry_fields, distributions, tidy};
use crate::remesh::{RemeshOptions, Remeshed, remesh_on};
use crate::{Error, ErrorCode, Field, FieldKind, FieldLocation, Mesh, Observer, Result, Warning};

pub(crate) fn is_surface(mesh: &Mesh) -> bool {
    mesh.dimension == 3 && mesh.top_dimension() == 2
}

/// A surface remeshed again and again on the first one's geometry.
struct EvolvingSurface {
    input: Mesh,
    /// It has no field but its metric.
    current: Mesh,
    geometry: Option<Geometry>,
    /// What the latest pass found, and what it warned of.
    boundary: BoundaryStats,
    shortfalls: Vec<Warning>,
    warnings: Vec<Warning>,
}

impl EvolvingSurface {
    fn new(mesh: &Mesh) -> Result<Self> {
        let tidied = tidy(mesh)?;
        let current = Mesh { fields: Vec::new(), ..tidied.mesh.clone() };
        Ok(Self {
            input: tidied.mesh,
            current,
            geometry: None,
            boundary: BoundaryStats::default(),
            shortfalls: Vec::new(),
            warnings: tidied.warnings,
        })
    }

    fn remesh(&mut self, metric: &Metric, options: &RemeshOptions, observer: Observer) -> Result<Remeshed> {
        let (result, geometry) = remesh_on(&self.current, metric, options, self.geometry.as_ref(), observer)?;
        (self.current, self.geometry) = (result.mesh.clone(), Some(geometry));
        (self.boundary, self.shortfalls) = (result.stats.boundary.clone(), result.warnings.clone());
        Ok(result)
    }

    fn carried(&self, source: &Mesh) -> Vec<Field> {
        carry_fields(source, &FacetTree::of_mesh(source), &self.current)
    }

    fn mesh(&self) -> Mesh {
        Mesh { fields: [self.carried(&self.input), self.current.fields.clone()].concat(), ..self.current.clone() }
    }
}

/// Remeshes until the count of vertices settles, evaluating the sizes on each new surface.
pub(super) async fn remesh_to(
    mesh: &Mesh,
    sampler: &Sampler<'_>,
    options: &RemeshOptions,
    observer: Observer<'_>,
) -> Result<Remeshed> {
    let (mut surface, mut gauge, mut passes) = (EvolvingSurface::new(mesh)?, Gauge::default(), 0);
    loop {
        let (before, (tensors, is_isotropic)) =
            (surface.current.vertex_count(), sample::<3>(sampler, &surface.current.positions, options).await?);
        let Remeshed { stats, warnings, .. } =
            surface.remesh(&as_metric(&tensors, is_isotropic), options, &mut gauge.pass(0.4, observer))?;
        passes += 1;
        if passes == 8 || passes > 1 && 30 * stats.vertices.abs_diff(before) < before {
            return Ok(Remeshed { mesh: surface.mesh(), stats, warnings: [surface.warnings, warnings].concat() });
        }
    }
}

/// The loop of [`Adaptation`](super::stepper::Adaptation), for a surface.
pub(crate) struct SurfaceAdaptation<'a> {
    options: AdaptOptions,
    surface: EvolvingSurface,
    samplers: Vec<(String, Sampler<'a>)>,
    /// The input with the Hessians of the fields that are known at its vertices only.
    known: Mesh,
    /// On the current surface: the samplers' values, and the Hessians of all fields.
    values: Vec<Field>,
    hessians: Vec<Vec<Tensor<3>>>,
    history: Vec<AdaptStepStats>,
    /// The vertices to ask for, over those wanted: gradation and curvature add some.
    correction: f64,
    settled: bool,
    gauge: Gauge,
}

impl<'a> SurfaceAdaptation<'a> {
    pub async fn new(mesh: &Mesh, sources: &[FieldSource<'a>], options: &AdaptOptions) -> Result<Self> {
        crate::check::arrays(mesh)?;
        let (goal, mut surface) = (&options.goal, EvolvingSurface::new(mesh)?);
        let is_on_facets = |source: &FieldSource| {
            source.name().and_then(|name| mesh.field(name)).is_some_and(|field| field.location == FieldLocation::Cell)
        };
        if goal.boundary_layer.is_some() || options.thresholds.is_some() || sources.iter().any(is_on_facets) {
            let message = "A surface takes no `boundaryLayer`, no `thresholds`, and only fields at its vertices.";
            return Err(Error::new(ErrorCode::Unsupported, message));
        }
        options.check_loop(sources)?;
        goal.check(&surface.input)?;
        check_budget(goal, 2, options.max_cells)?;
        let (mut samplers, mut known, planes) = (Vec::new(), surface.current.clone(), Planes::new(&surface.input));
        for (index, source) in sources.iter().enumerate() {
            let name = if index == 0 { "field".to_owned() } else { format!("field{}", index + 1) };
            match source.on(&surface.input)? {
                Given::Sampled(sampler) => samplers.push((name, sampler)),
                Given::Data(field) => {
                    for component in 0..field.components {
                        let hessians = planes
                            .hessians(&surface.input, &|vertex| field.values[vertex * field.components + component]);
                        known.fields.push(Field::at_vertices(
                            "",
                            FieldKind::Tensor,
                            6,
                            hessians.iter().flat_map(|at| at.0).collect(),
                        ));
                    }
                    if source.name().is_none() {
                        surface.input.set_field(Field { name, ..field });
                    }
                }
            }
        }
        let (options, gauge) = (options.clone(), Gauge::default());
        let (values, hessians, history) = Default::default();
        let mut this = Self {
            options,
            surface,
            samplers,
            known,
            values,
            hessians,
            history,
            correction: 1.0,
            settled: false,
            gauge,
        };
        this.measure().await?;
        Ok(this)
    }

    pub fn passes(&self) -> usize {
        self.history.len() - 1
    }

    pub fn stats(&self) -> &AdaptStepStats {
        &self.history[self.passes()]
    }

    pub fn mesh(&self) -> Mesh {
        let mut mesh = self.surface.mesh();
        self.values.iter().for_each(|field| mesh.set_field(field.clone()));
        mesh
    }

    /// Reads the fields on the current surface. Errors are taken at the middles of the facets' sides.
    async fn measure(&mut self) -> Result<()> {
        let (mesh, norm) = (&self.surface.current, self.options.goal.norm);
        let (planes, area) =
            (Planes::new(mesh), |facet: &[u32]| simplex::face_normal(&mesh.points::<3>(facet)).norm() / 6.0);
        let sides = |facet: &[u32]| {
            [[facet[0], facet[1]], [facet[1], facet[2]], [facet[2], facet[0]]].map(|ends| (ends, area(facet)))
        };
        let sides: Vec<([u32; 2], f64)> = mesh.facets.chunks_exact(3).flat_map(sides).collect();
        let in_norm = |errors: &[f64], power: f64| {
            let largest = errors.iter().fold(f64::MIN_POSITIVE, |largest, error| error.max(largest));
            let total: f64 =
                errors.iter().zip(&sides).map(|(error, side)| side.1 * libm::pow(error / largest, power)).sum();
            if power.is_finite() { largest * libm::pow(total, 1.0 / power) } else { largest }
        };
        let tensors = |field: &Field| Vec::from_iter(field.values.chunks_exact(6).map(Tensor::<3>::from_slice));
        (self.values, self.hessians) = (Vec::new(), self.surface.carried(&self.known).iter().map(tensors).collect());
        let (mut errors, mut estimated_error) = (Vec::new(), 0.0_f64);
        for hessians in &self.hessians {
            let estimate = |([start, end], _): &([u32; 2], f64)| {
                (hessians[*start as usize] + hessians[*end as usize]).quadratic(mesh.point(*end) - mesh.point(*start))
                    / 16.0
            };
            estimated_error = estimated_error.max(in_norm(&Vec::from_iter(sides.iter().map(estimate)), norm));
        }
        let middles: Vec<f64> = sides
            .iter()
            .flat_map(|([start, end], _)| mesh.point::<3>(*start).towards(mesh.point(*end), 0.5).0)
            .collect();
        for (name, sampler) in &self.samplers {
            let (values, between) = (sampler.scalars(&mesh.positions, 3).await?, sampler.scalars(&middles, 3).await?);
            let miss = |(([start, end], _), exact): (&([u32; 2], f64), f64)| {
                (0.5 * (values[*start as usize] + values[*end as usize]) - exact).abs()
            };
            let misses: Vec<f64> = sides.iter().zip(between).map(miss).collect();
            let [l1, l2, linf, error] = [1.0, 2.0, f64::INFINITY, norm].map(|power| in_norm(&misses, power));
            errors.push(ErrorNorms { l1, l2, linf });
            estimated_error = estimated_error.max(error);
            self.hessians.push(planes.hessians(mesh, &|vertex| values[vertex]));
            self.values.push(Field::at_vertices(name, FieldKind::Scalar, 1, values));
        }
        let metric = match mesh.field(METRIC_FIELD) {
            Some(field) => Metric::from_field(field)?,
            None => Metric::Sizes(planes.areas.iter().map(|area| (1.155 * area).sqrt().max(1e-20)).collect()),
        };
        let (length, quality) = distributions(mesh, &metric.tensors::<3>(mesh)?);
        let (vertices, cells, unit_edges, error) =
            (mesh.vertex_count(), mesh.facet_count(), length.unit_share(), errors.first().copied());
        self.history.push(AdaptStepStats {
            vertices,
            cells,
            error,
            errors,
            estimated_error,
            edge_error: None,
            unit_edges,
            length,
            quality,
        });
        Ok(())
    }

    /// Makes one more pass, or returns false if the loop is over.
    pub async fn advance(&mut self, observer: Observer<'_>) -> Result<bool> {
        let (goal, last, left) = (&self.options.goal, self.stats().clone(), self.options.passes - self.passes());
        if self.settled || left == 0 {
            return Ok(false);
        }
        // On a surface the error goes with the reciprocal of the count.
        let for_error = goal
            .error
            .map_or(f64::MAX, |error| last.vertices as f64 * (last.estimated_error / (0.9 * error)).clamp(0.25, 4.0));
        let wanted = for_error.min(goal.vertices.map_or(f64::MAX, |count| count as f64)).max(4.0);
        // The first pass only spreads vertices over facets that may be too large to see a formula's features.
        let is_survey = self.passes() == 0 && left > 2 && !self.samplers.is_empty();
        let (fields, asked) = if is_survey {
            (&[][..], (0.5 * wanted).max(500.0))
        } else {
            (&self.hessians[..], wanted * self.correction)
        };
        let (mesh, options) = (&self.surface.current, self.options.for_remesher());
        let mut tensors = Planes::new(mesh).metric(fields, goal, asked, Bounds::<3>::of_mesh(mesh).diagonal());
        let mut demands = Demands { is_isotropic: goal.isotropic, ..Demands::default() };
        Ceilings::of_formula(&self.options)?.add_formula(mesh, &mut demands)?;
        demands.refine(&mut tensors);
        let found = self
            .surface
            .remesh(&as_metric(&tensors, goal.isotropic), &options, &mut self.gauge.pass(0.25, observer))?
            .stats
            .vertices as f64;
        self.measure().await?;
        if !is_survey {
            self.correction = (self.correction * libm::pow(wanted / found, 0.7)).clamp(0.05, 3.0);
            let is_met =
                self.options.goal.error.is_none_or(|error| self.stats().estimated_error <= error) || for_error > wanted;
            self.settled = is_met && self.passes() >= 4 && (found / wanted - 1.0).abs() < 0.03;
        }
        Ok(true)
    }

    pub fn finish(self) -> Adapted {
        let (mesh, last, passes, goal) = (self.mesh(), self.stats().clone(), self.passes(), &self.options.goal);
        let (count, error) =
            (budget_warning(goal, last.vertices as f64), tolerance_warning(goal, last.estimated_error));
        let reached = goal.vertices.is_some() && count.is_none() || goal.error.is_some() && error.is_none();
        let EvolvingSurface { boundary, shortfalls, mut warnings, .. } = self.surface;
        warnings.extend(shortfalls.into_iter().filter(|warning| warning.code == "BOUNDARY_MOVED"));
        warnings.extend(count.into_iter().chain(error).filter(|_| !reached));
        Adapted {
            mesh,
            stats: AdaptStats { last, reached, settled: self.settled, passes, history: self.history, boundary },
            warnings,
        }
    }
}
