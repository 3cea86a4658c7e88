//! One run of iterations on one field, a piece at a time, so that a caller can watch it and stop it.

use super::error::{Errors, volume};
use super::outcome::{count_inverted, describe};
use super::probe::{Data, Probe};
use super::reference::Reference;
use super::relaxation::{Relaxation, Snapshot};
use super::search::{Search, WORTHWHILE};
use super::sweep::{NEGLIGIBLE, Scheme};
use super::{ErrorChange, Monitor, RelocateOptions, Relocated, Relocator, StepStats, ValuesOn};
use crate::expr::{FieldSource, Given, range};
use crate::linalg::sum;
use crate::{Error, ErrorCode, Field, FieldKind, Progress, Result};

/// The iterations with a given monitor, in a first search, and in the searches that start from an adapted mesh.
const ITERATIONS: [usize; 3] = [30, 250, 40];

/// A run in which walls cross or a hexahedron folds begins again with the vertices there held, and the last time with
/// those of all walls or all hexahedra held.
const RESTARTS: usize = 3;

/// The vertices and the field that they follow.
pub(super) struct Work<'a, 'f> {
    pub reference: &'a Reference,
    pub relaxation: &'a mut dyn Relaxation,
    /// Where the vertices were at the last [`Self::read`].
    pub positions: &'a mut [f64],
    probe: Probe<'a, 'f>,
    /// The field at `positions`.
    values: Vec<f64>,
    /// Whether the vertices follow the quadratic through a field's values, rather than the linear interpolant.
    is_quadratic: bool,
    pub iterations: usize,
    limited: usize,
}

impl Work<'_, '_> {
    /// Reads the field where the vertices are now.
    pub async fn read(&mut self) -> Result<()> {
        self.relaxation.write_positions(self.positions);
        self.values = self.probe.at_vertices(self.positions, self.is_quadratic).await?;
        Ok(())
    }

    pub fn sweep(&mut self, scheme: Scheme) {
        self.limited += self.relaxation.sweep(scheme, NEGLIGIBLE);
        self.iterations += 1;
    }

    pub async fn iterate(&mut self, monitor: &Monitor, scheme: Scheme) -> Result<()> {
        self.relaxation.weigh(&self.values, monitor);
        self.sweep(scheme);
        self.read().await
    }

    pub async fn errors(&mut self, rough: bool) -> Result<Errors> {
        self.probe.errors(&self.reference.mesh, self.positions, &self.values, rough).await
    }

    /// An error under this is rounding.
    fn rounding(&self) -> f64 {
        let (mesh, [low, high]) = (&self.reference.mesh, range(&self.values));
        let volume = sum(mesh.cell_count(), |cell| volume(mesh, &mesh.positions, cell));
        (1e-9 * (high - low) + 1e-14 * high.max(-low)) * volume.sqrt()
    }
}

/// A scalar field, looked up on the reference mesh.
pub(crate) struct Scalar<'a> {
    given: Given<'a>,
    on: ValuesOn,
    /// Whether the mesh has it among its fields.
    is_named: bool,
}

impl Relocator {
    /// `on` counts for a list of values only: a named field is the reference mesh's.
    pub(crate) fn look_up<'a>(&self, field: &FieldSource<'a>, on: ValuesOn) -> Result<Scalar<'a>> {
        let (Reference { mesh, hybrid, .. }, is_named) = (&self.reference, field.name().is_some());
        let given = match (field.on(if is_named { mesh } else { self.reference.whole() })?, hybrid) {
            (Given::Data(values), Some(hybrid)) if !is_named => Given::Data(hybrid.on_pieces(&values)),
            (given, _) => given,
        };
        let on = if is_named { ValuesOn::Reference } else { on };
        let (code, message) = match &given {
            Given::Data(field) if field.components != 1 => {
                let count = field.components;
                (ErrorCode::InvalidField, format!("The field has {count} numbers for each vertex. Give one."))
            }
            Given::Data(_) if on == ValuesOn::Current && !self.last.valid => {
                let message = "The last step tangled the mesh, so values on it cannot be read. Turn the limiter on.";
                (ErrorCode::InvalidMesh, message.to_owned())
            }
            _ => return Ok(Scalar { given, on, is_named }),
        };
        Err(Error::new(code, message))
    }
}

/// A run under way. If it is dropped before [`Self::finish`], the vertices go back to where they were.
pub(crate) struct RelocationPass<'a, 'f> {
    work: Work<'a, 'f>,
    options: &'a RelocateOptions,
    last: &'a mut StepStats,
    is_named: bool,
    budget: usize,
    search: Option<Search>,
    /// The error at the start, if errors are measured.
    before: Option<f64>,
    start: Option<Snapshot>,
    /// How often the run has begun again because walls crossed.
    restarts: usize,
}

impl<'a, 'f> RelocationPass<'a, 'f> {
    pub async fn new(relocator: &'a mut Relocator, field: &'a Scalar<'f>) -> Result<Self> {
        let Relocator { reference, relaxation, positions, background, options, last, .. } = relocator;
        let (is_search, is_moved) = (options.monitor.is_none(), *positions != reference.mesh.positions);
        let is_measured = is_search || options.measure;
        let mut probe = match &field.given {
            Given::Sampled(sampler) => Probe::Sampled(sampler, reference.mesh.dimension),
            Given::Data(data) => {
                let is_current = is_moved && field.on == ValuesOn::Current;
                let mesh = if is_current { reference.moved(positions, background) } else { &reference.mesh };
                Probe::Data(Data::new(reference, mesh, &data.values, is_measured))
            }
        };
        let (values, start) = (probe.at_vertices(positions, is_search).await?, Some(relaxation.save()));
        let (relaxation, is_quadratic) = (&mut **relaxation, is_search);
        let mut work =
            Work { reference, relaxation, positions, probe, values, is_quadratic, iterations: 0, limited: 0 };
        let budget = options.iterations.unwrap_or(ITERATIONS[if is_search { 1 + usize::from(is_moved) } else { 0 }]);
        let before = if is_measured { Some(work.errors(false).await?.norm()) } else { None };
        let search = match before.filter(|_| is_search).map(|error| budget == 0 || error <= work.rounding()) {
            Some(is_exact) => Some(Search::new(&mut work, is_exact).await?),
            None => None,
        };
        Ok(Self { work, options, last, is_named: field.is_named, budget, search, before, start, restarts: 0 })
    }

    pub fn is_done(&self) -> bool {
        self.search.as_ref().map_or(self.work.iterations == self.budget, Search::is_done)
    }

    pub fn iterations(&self) -> usize {
        self.work.iterations
    }

    pub fn progress(&self) -> Progress {
        let (mesh, fraction) = (&self.work.reference.mesh, self.work.iterations as f64 / self.budget.max(1) as f64);
        let fraction = if self.is_done() { 1.0 } else { fraction };
        Progress { phase: "relocate", fraction, vertices: mesh.vertex_count(), cells: mesh.cell_count() }
    }

    /// Makes one iteration, or one round of the search.
    pub async fn advance(&mut self) -> Result<()> {
        match &mut self.search {
            Some(search) => search.advance(&mut self.work, self.budget).await?,
            None => self.work.iterate(&self.options.monitor.unwrap_or_default(), self.options.scheme()).await?,
        }
        if self.is_done() && self.options.limiter { self.mend().await } else { Ok(()) }
    }

    /// Begins again if walls have come to cross, or a hexahedron has folded between its corners.
    async fn mend(&mut self) -> Result<()> {
        let Work { reference, relaxation, positions, .. } = &mut self.work;
        let (verdict, mesh) = (reference.judge(positions), &reference.mesh);
        let folded = reference.hybrid.as_ref().map_or_else(Vec::new, |hybrid| hybrid.folded(positions));
        let (Some(start), false) = (&self.start, verdict.crossings.is_empty() && folded.is_empty()) else {
            return Ok(());
        };
        if self.restarts == RESTARTS {
            return verdict.refuse_crossing("Move them apart, or check that their exact shapes do not cross.");
        }
        self.restarts += 1;
        let facets = verdict.crossings.as_flattened().iter();
        let crossing = facets.flat_map(|&facet| &mesh.facets[facet as usize * mesh.dimension..][..mesh.dimension]);
        let is_last = self.restarts == RESTARTS;
        crossing.chain(mesh.facets.iter().filter(|_| is_last)).for_each(|&at| relaxation.hold(at));
        if let Some(hybrid) = &reference.hybrid {
            let corners = hybrid.corners.chunks_exact(mesh.dimension + 1).zip(&hybrid.owners);
            let held = corners.filter(|corner| is_last || folded.binary_search(corner.1).is_ok());
            held.for_each(|(corner, _)| relaxation.hold(corner[0]));
        }
        relaxation.restore(start);
        (self.work.iterations, self.work.limited) = (0, 0);
        self.work.read().await?;
        if self.search.is_some() {
            self.search = Some(Search::new(&mut self.work, false).await?);
        }
        Ok(())
    }

    /// The figures so far.
    pub async fn stats(&mut self) -> Result<StepStats> {
        let mut error = None;
        if let Some(before) = self.before {
            let after = if self.work.iterations == 0 { before } else { self.work.errors(false).await?.norm() };
            error = Some(ErrorChange::new(before, after, matches!(self.work.probe, Probe::Data(_))));
        }
        let Work { reference, positions, iterations, limited, .. } = &self.work;
        let inverted = if self.options.limiter { 0 } else { count_inverted(reference, positions) };
        Ok(StepStats { valid: inverted == 0, inverted, iterations: *iterations, limited: *limited, error })
    }

    /// Keeps the new positions, unless a search found them no better than the old ones.
    pub async fn finish(&mut self) -> Result<StepStats> {
        let mut stats = self.stats().await?;
        if let (Some(_), Some(error), Some(start)) = (&self.search, &mut stats.error, &self.start)
            && error.reduction < WORTHWHILE
        {
            self.work.relaxation.restore(start);
            self.work.read().await?;
            *error = ErrorChange::new(error.before, error.before, error.estimated);
        }
        (self.start, *self.last) = (None, stats);
        Ok(stats)
    }

    /// The mesh as it is now, with the field on it.
    pub fn describe(&self, stats: StepStats) -> Relocated {
        let mut result = describe(self.work.reference, self.work.positions, stats);
        if !self.is_named {
            let values = self.work.values[..result.stats.vertices].to_vec();
            result.mesh.set_field(Field::at_vertices("field", FieldKind::Scalar, 1, values));
        }
        result
    }
}

impl Drop for RelocationPass<'_, '_> {
    fn drop(&mut self) {
        if let Some(start) = &self.start {
            self.work.relaxation.restore(start);
            self.work.relaxation.write_positions(self.work.positions);
        }
    }
}
