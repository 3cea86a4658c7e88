//! A whole remeshing job, from checking the input to judging the result.

use super::background::Background;
use super::draft::{Barred, Context, Draft, corners_of};
use super::local::sharp::sharp_hinges;
use super::measure::points_of;
use super::options::{RemeshOptions, RemeshStats, Remeshed};
use super::schedule;
use super::simplices::Simplex;
use super::verify::{Mending, Work};
use crate::check::{flatness_warning, prepare};
use crate::geometry::{Geometry, Verdict, region_volumes};
use crate::linalg::Tensor;
use crate::mesh::topology::{Incidence, simplex};
use crate::metric::{Distribution, Metric, metric_field};
use crate::parallel::*;
use crate::{Error, ErrorCode, Field, Mesh, Observer, Progress, Result, Warning};

pub(super) const CROSSING_REMEDY: &str = "Move them apart, or check that their exact shapes do not cross.";

/// Told the phase and the share done. An error ends the job.
pub(crate) type Report<'a, const D: usize> = &'a mut dyn FnMut(&Draft<D>, &'static str, f64) -> Result<()>;

/// Applies operators to a draft.
pub(crate) type Schedule<'a, const D: usize> = &'a dyn Fn(&mut Draft<D>, &Context<D>, Report<D>) -> Result<()>;

/// Runs a schedule on a mesh of dimension `D`, and returns with the result the geometry that it lies on.
///
/// If the mesh is an earlier result, `earlier` is the geometry that came with it: the boundary then stays that of the
/// first mesh, however often it is remeshed.
pub(crate) fn run<const D: usize>(
    mesh: &Mesh,
    metric: &Metric,
    options: &RemeshOptions,
    earlier: Option<&Geometry>,
    schedule: Schedule<D>,
    observer: Observer,
) -> Result<(Remeshed, Geometry)> {
    options.check()?;
    let input = prepare::<D>(mesh).map_err(|error| if earlier.is_some() { error.in_own_mesh() } else { error })?;
    let (mesh, balls, is_isotropic) = (&*input.mesh, &input.balls, metric.is_isotropic());
    mesh.check_periodic()?;
    let mut tensors = metric.tensors::<D>(mesh)?;
    let geometry = match earlier {
        Some(earlier) => earlier,
        None => &Geometry::new(mesh, balls, &options.geometry, options.tolerance)?,
    };
    options.settle_metric([mesh; 2], balls, &mut tensors, is_isotropic)?;
    let (graded, kind) =
        (options.boundary_sizes(mesh, geometry, &tensors)?, [is_isotropic, options.gradation.is_some()]);
    super::periodic::match_metric((mesh, balls), &mut tensors, (&graded, is_isotropic), options.gradation);
    let background = Background::new((mesh, balls, &input.neighbours), &mut tensors, kind, (geometry, graded));
    let expected_cells = options.expected_cells::<D>(background.complexity())?;
    let (sizing, doubtful_cost) = (|near: &_, point| background.moved(near, point), background.doubtful_cost);
    let context =
        Context { features: &geometry.features, sizing: &sizing, doubtful_cost, expected_cells, envelope: None };
    let mut progression = Progression::new(options, mesh.cell_count(), observer);
    let barred = Barred::by(options);
    let start = || Draft { barred, ..Draft::new(mesh, balls, geometry, &tensors, doubtful_cost) };
    let has_fans = D == 2 && options.local.sharp_corners && !barred.moves;
    let corners = if has_fans { sharp_hinges::<D>(mesh, balls) } else { Vec::new() };
    let (draft, verdict) = Mending::default().run(&start, &context, geometry, &mut |draft, context, work| {
        progression.report(draft, "preparing", 0.0)?;
        let schedule = if work == Work::Whole { schedule } else { &schedule::mend };
        draft.with_periodic_sides(mesh, context, |draft| {
            schedule(draft, context, &mut |draft, phase, fraction| progression.report(draft, phase, fraction))?;
            draft.mirror_fans(context, corners.iter().map(|corner| corner.ends[0]));
            Ok(())
        })
    })?;
    let fields = draft.carry_fields(mesh, &background);
    let outcome = Outcome { input: mesh, geometry, options, verdict, fields, is_isotropic, warnings: input.warnings };
    outcome.finish(draft)
}

/// Passes progress on to an observer, and stops a mesh that grows far past the limit.
pub(crate) struct Progression<'a> {
    options: &'a RemeshOptions,
    most_cells: usize,
    /// Work that is repeated does not turn the progress back.
    done: f64,
    observer: Observer<'a>,
}

impl<'a> Progression<'a> {
    pub fn new(options: &'a RemeshOptions, input_cells: usize, observer: Observer<'a>) -> Self {
        let most_cells = options.max_cells.saturating_add(options.max_cells / 2).max(input_cells);
        Self { options, most_cells, done: 0.0, observer }
    }

    pub fn report<const D: usize>(&mut self, draft: &Draft<D>, phase: &'static str, fraction: f64) -> Result<()> {
        let cells = draft.cells.len();
        if cells.max(draft.boundary.len()) > self.most_cells.max(1000) {
            return Err(self.options.too_large(cells.max(draft.boundary.len()) as f64));
        }
        self.done = self.done.max(fraction);
        Progress { phase, fraction: self.done, vertices: draft.vertices.len(), cells }.report(self.observer)
    }
}

/// All that goes into a result besides its draft.
pub(crate) struct Outcome<'a> {
    pub input: &'a Mesh,
    pub geometry: &'a Geometry,
    pub options: &'a RemeshOptions,
    pub verdict: Verdict,
    pub fields: Vec<Field>,
    pub is_isotropic: bool,
    pub warnings: Vec<Warning>,
}

impl Outcome<'_> {
    /// The result of a draft that has cells, and the geometry that it lies on.
    pub fn finish<const D: usize>(self, draft: Draft<D>) -> Result<(Remeshed, Geometry)> {
        self.verdict.refuse_crossing(CROSSING_REMEDY)?;
        let is_inverted =
            |cell: &Simplex| simplex::orientation(&points_of(corners_of(&draft.vertices, cell.corners))) <= 0.0;
        let (inverted, (mesh, geometry)) = join(
            || draft.cells.par_chunks(4096).map(|cells| cells.iter().any(is_inverted)).gather(),
            || draft.to_mesh(self.input, self.geometry),
        );
        if inverted.contains(&true) {
            return Err(Error::new(ErrorCode::Internal, "Remeshing made an inverted cell. Please report this input."));
        }
        let tensors: Vec<Tensor<D>> = draft.vertices.iter().map(|at| at.metric).collect();
        let measures = join(
            || Distribution::of_lengths(&mesh, &Incidence::of_cells(&mesh), &tensors),
            || Distribution::of_qualities(&mesh, Some(&tensors)),
        );
        let flatness = flatness_warning::<D>(&mesh);
        let mut result = self.judge(&draft, mesh, &tensors, measures);
        result.stats.reached &= flatness.is_none();
        result.warnings.extend(flatness);
        Ok((result, geometry))
    }

    /// Adds the fields to a draft's mesh, and says how near it came to the metric and to the input's boundary.
    pub(super) fn judge<const D: usize>(
        self,
        draft: &Draft<D>,
        mut mesh: Mesh,
        tensors: &[Tensor<D>],
        (length, quality): (Distribution, Distribution),
    ) -> Remeshed {
        let Self { input, options, verdict, fields, is_isotropic, mut warnings, .. } = self;
        mesh.fields = fields;
        mesh.fields.push(metric_field(tensors, is_isotropic));
        let mut stats = RemeshStats {
            reached: false,
            vertices: mesh.vertex_count(),
            cells: if mesh.cells.is_empty() { mesh.facet_count() } else { mesh.cell_count() },
            facets: mesh.facet_count(),
            unit_edges: length.unit_share(),
            length,
            quality,
            operations: draft.operations,
            boundary: verdict.stats(&region_volumes(&mesh)),
        };
        stats.reached = stats.meets_metric();
        warnings.extend(lost_requirements(input, &mesh));
        mesh.periodic = input.periodic.clone();
        warnings
            .extend(mesh.drop_broken_pairs("Only `remesh`, `adapt` and `relocate` keep them, in a mesh with cells."));
        warnings.extend(draft.required_conflict());
        warnings.extend(draft.off_shape());
        warnings.extend(verdict.warning("Ask for smaller sizes there, or require fewer entities."));
        warnings.extend(draft.shortfall(&stats, options.gradation.is_some()));
        Remeshed { mesh, stats, warnings }
    }
}

/// Counts the required entities that are not in the result.
fn lost_requirements(input: &Mesh, result: &Mesh) -> Option<Warning> {
    let counts = |Mesh { required, .. }: &Mesh| [&required.vertices, &required.edges, &required.facets].map(Vec::len);
    let losses = counts(input).into_iter().zip(counts(result)).zip(["vertices", "edges", "facets"]);
    let lost = losses.filter(|((before, after), _)| before > after);
    let lost = Vec::from_iter(lost.map(|((before, after), noun)| format!("{} of the required {noun}", before - after)));
    let message =
        format!("{} belong to no element, and are dropped. Mesh them into the input first.", lost.join(" and "));
    (!lost.is_empty()).then(|| Warning::new("REQUIRED_DROPPED", message))
}
