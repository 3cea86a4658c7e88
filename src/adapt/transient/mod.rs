//! The transient fixed-point loop of Alauzet, George, Mohammadi, Frey and Borouchaki (2003), and the classical loop.

mod envelope;
mod evolution;
mod options;

#[cfg(target_arch = "wasm32")]
pub(crate) use evolution::Deferred;
pub use evolution::Evolution;
pub use options::{Evolved, TransientMethod, TransientOptions, TransientStats};

use super::chain::Chain;
use super::indexed::Indexed;
use super::steering::{Aim, Budget};
use crate::expr::complete;
use crate::flow::instant;
use crate::metric::count::lumped_volumes;
use crate::metric::error_hessian::ErrorHessian;
use crate::remesh::RemeshOptions;
use crate::transfer::TransferMethod;
use crate::{Error, Field, FieldLocation, Mesh, Observer, Progress, Result, Warning};
use evolution::{Driver, Sample};
use std::ops::ControlFlow;

/// The most passes that fit the mesh to the initial state.
const FIRST_PASSES: usize = 8;

/// Follows an evolving state with a new mesh for each period of time.
///
/// ```
/// use meshwright::adapt::{Evolution, TransientOptions, adapt_transient};
/// use meshwright::mesh::{GridOptions, rectangle};
///
/// let mut options = TransientOptions::default();
/// (options.goal.vertices, options.end_time, options.periods) = (Some(200), 1.0, 2);
/// let front = Evolution::formula("tanh(20 * (x - 0.3 - 0.4 * t))")?;
/// let evolved = adapt_transient(&rectangle(&GridOptions::default())?, front, &options)?;
/// assert!(evolved.stats.reached && evolved.stats.period == 2);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn adapt_transient(mesh: &Mesh, evolution: Evolution, options: &TransientOptions) -> Result<Evolved> {
    adapt_transient_observed(mesh, evolution, options, &mut |_| ControlFlow::Continue(()), None)
}

/// Like [`adapt_transient`], reporting progress to an observer that may cancel, and showing each sampled instant.
pub fn adapt_transient_observed(
    mesh: &Mesh,
    evolution: Evolution,
    options: &TransientOptions,
    observer: Observer,
    on_step: Option<&mut dyn FnMut(Evolved)>,
) -> Result<Evolved> {
    async fn run<const D: usize>(
        mut run: Transient<'_, D>,
        observer: Observer<'_>,
        mut on_step: Option<&mut dyn FnMut(Evolved)>,
    ) -> Result<Evolved> {
        while run.next_period(observer).await? {
            on_step.iter_mut().for_each(|show| run.instants().for_each(show));
        }
        Ok(run.finish())
    }
    complete(async {
        match mesh.dimension {
            2 => run::<2>(Transient::new(mesh, evolution, options, observer).await?, observer, on_step).await,
            _ => run::<3>(Transient::new(mesh, evolution, options, observer).await?, observer, on_step).await,
        }
    })
}

pub(crate) struct Transient<'a, const D: usize> {
    options: TransientOptions,
    driver: Driver<'a, D>,
    chain: Chain<D>,
    budget: Budget,
    /// The instants of the latest period on the latest mesh, from its start on. There is always one.
    samples: Vec<Sample>,
    stats: TransientStats,
    fraction: f64,
}

impl<'a, const D: usize> Transient<'a, D> {
    pub async fn new(
        mesh: &Mesh,
        evolution: Evolution<'a>,
        options: &TransientOptions,
        observer: Observer<'_>,
    ) -> Result<Self> {
        options.check()?;
        let TransientOptions { tolerance, max_cells, start_time: time, .. } = *options;
        let (gradation, geometry) = (options.goal.gradation, options.geometry.clone());
        let mut chain = Chain::<D>::new(mesh, RemeshOptions::for_solver(gradation, tolerance, geometry, max_cells))?;
        options.goal.check(&chain.input.mesh)?;
        let mut driver = Driver::new(evolution, &chain.input.mesh, time)?;
        chain.hasty = driver.is_flow();
        let sampled = driver.initial(&chain.current.mesh, time).await?;
        let passes = if sampled.is_some() { FIRST_PASSES } else { 0 };
        let state = sampled.map_or_else(|| driver.given_state(&chain.input.mesh), Ok)?;
        let (samples, stats) = (vec![Sample { time, state, stop: None }], TransientStats::default());
        let mut run =
            Self { options: options.clone(), driver, chain, budget: Budget::default(), samples, stats, fraction: 0.0 };
        for pass in 0..passes {
            let (error_hessians, before) =
                (run.error_hessians(&run.samples)?, run.chain.current.mesh.vertex_count() as f64);
            // A uniform state says nothing about the mesh that its waves will need, so the input's is the best guess.
            if error_hessians.is_empty() {
                break;
            }
            run.remesh(error_hessians, observer)?;
            run.samples[0].state = run.driver.initial(&run.chain.current.mesh, time).await?.unwrap_or_default();
            if pass >= 2 && (run.chain.current.mesh.vertex_count() as f64 / before - 1.0).abs() < 0.1 {
                break;
            }
        }
        Ok(run)
    }

    /// Returns false, having done nothing, once the run has ended or stopped.
    pub async fn next_period(&mut self, observer: Observer<'_>) -> Result<bool> {
        if self.stats.period == self.options.periods || self.last().stop.is_some() {
            return Ok(false);
        }
        self.samples.drain(..self.samples.len() - 1);
        (self.stats.period, self.stats.iterations, self.stats.change) = (self.stats.period + 1, 0, 0.0);
        // Every attempt starts from this state on this mesh, so that transfers do not pile up.
        let (origin, start) = (self.chain.current.clone(), self.samples[0].state.clone());
        if self.stats.period == 1 {
            self.driver.restart(&origin.mesh, &self.samples[0])?;
        } else if self.options.method == TransientMethod::Classical {
            self.adapt(&origin, &start, observer).await?;
        }
        self.solve(observer).await?;
        while self.options.method == TransientMethod::FixedPoint
            && self.stats.iterations < self.options.iterations
            && self.last().stop.is_none()
        {
            let before = self.adapt(&origin, &start, observer).await?;
            self.solve(observer).await?;
            self.stats.change = self.change(&before)?;
            if self.stats.change <= self.options.change {
                break;
            }
        }
        self.stats.most_vertices = self.stats.most_vertices.max(self.chain.current.mesh.vertex_count());
        Ok(true)
    }

    fn last(&self) -> &Sample {
        &self.samples[self.samples.len() - 1]
    }

    /// Makes a mesh for the samples, and replaces them by the period's first state on it. Returns the resolved fields
    /// of the last sample, on the new mesh.
    async fn adapt(&mut self, origin: &Indexed<D>, start: &[Field], observer: Observer<'_>) -> Result<Vec<Field>> {
        let (last, previous) = (self.resolved(&self.last().state)?, self.chain.current.clone());
        self.remesh(self.error_hessians(&self.samples)?, observer)?;
        self.stats.iterations += 1;
        self.stats.adaptations += 1;
        let (mesh, time) = (&self.chain.current.mesh, self.samples[0].time);
        let transfer = previous.transfer_to(mesh);
        let last = transfer.fields(&last.iter().collect::<Vec<_>>(), TransferMethod::Linear);
        let sampled = if self.stats.period == 1 { self.driver.initial(mesh, time).await? } else { None };
        let state = match sampled {
            Some(state) => state,
            None if self.stats.iterations == 1 => self.driver.carry(transfer, mesh, start, time).await?,
            None => self.driver.carry(origin.transfer_to(mesh), mesh, start, time).await?,
        };
        self.samples = vec![Sample { time, state, stop: None }];
        self.driver.restart(mesh, &self.samples[0])?;
        Ok(last)
    }

    fn remesh(&mut self, mut error_hessians: Vec<ErrorHessian<D>>, observer: Observer) -> Result<()> {
        if error_hessians.is_empty() {
            error_hessians.push(ErrorHessian::uniform(self.chain.current.mesh.vertex_count()));
        }
        let (goal, fraction) = (&self.options.goal, self.fraction);
        let vertices = goal.vertices.map_or(f64::INFINITY, |count| count as f64);
        let observer = &mut |progress| observer(Progress { fraction, ..progress });
        self.budget.pass(
            &mut self.chain,
            goal,
            &error_hessians,
            Aim { vertices, error: goal.error, insist: false },
            observer,
        )?;
        Ok(())
    }

    /// Solves the period from its first sample, at which the driver stands, and adds the others.
    async fn solve(&mut self, observer: Observer<'_>) -> Result<()> {
        let TransientOptions { start_time, end_time, periods, samples, .. } = self.options;
        let (mesh, first) = (&self.chain.current.mesh, (self.stats.period - 1) * samples);
        let (begun, fraction) = (self.samples[0].time, &mut self.fraction);
        let attempts = if self.options.method == TransientMethod::Classical { 1 } else { self.options.iterations + 1 };
        let done = self.stats.iterations.min(attempts - 1) as f64 * (end_time - start_time) / periods as f64;
        let tick = &mut |time: f64| {
            let spent = begun - start_time + (done + time - begun) / attempts as f64;
            *fraction = fraction.max((spent / (end_time - start_time)).min(1.0));
            let (vertices, cells) = (mesh.vertex_count(), mesh.cell_count());
            Progress { phase: "solving", fraction: *fraction, vertices, cells }.report(observer)
        };
        while self.samples.len() <= samples && self.samples[self.samples.len() - 1].stop.is_none() {
            let time = instant([start_time, end_time], first + self.samples.len(), periods * samples);
            let sample = self.driver.advance(mesh, &self.samples[self.samples.len() - 1], time, tick).await?;
            self.samples.push(sample);
        }
        Ok(())
    }

    /// The fields of a state that the mesh has to resolve, at the vertices.
    fn resolved(&self, state: &[Field]) -> Result<Vec<Field>> {
        let names: Vec<&str> = match &self.options.field {
            Some(names) => names.iter().map(String::as_str).collect(),
            None if self.driver.is_flow() => vec!["density"],
            None => state.iter().map(|field| field.name.as_str()).collect(),
        };
        let at_vertices = |field: &Field| match field.location {
            FieldLocation::Vertex => field.clone(),
            FieldLocation::Cell => field.averaged::<D>(&self.chain.current.mesh),
        };
        Ok(named_fields(state, &names)?.into_iter().map(at_vertices).collect())
    }

    fn error_hessians(&self, samples: &[Sample]) -> Result<Vec<ErrorHessian<D>>> {
        let instants = samples.iter().map(|sample| self.resolved(&sample.state)).collect::<Result<Vec<_>>>()?;
        let of_field = |index: usize| {
            let fields: Vec<&Field> = instants.iter().filter_map(|fields| fields.get(index)).collect();
            envelope::error_hessians(&self.chain.current, &fields, &self.options.goal)
        };
        Ok((0..instants[instants.len() - 1].len()).flat_map(of_field).collect())
    }

    /// The paper compares ∂u/∂t between two attempts. Over a period that is the gap between their last states, here
    /// taken as a share of the gap between the first state and the last. Of several fields, the largest counts.
    fn change(&self, before: &[Field]) -> Result<f64> {
        let mesh = &self.chain.current.mesh;
        let (first, last, volumes) =
            (self.resolved(&self.samples[0].state)?, self.resolved(&self.last().state)?, lumped_volumes::<D>(mesh));
        let gap = |a: &Field, b: &Field| -> f64 {
            let pairs = a.values.iter().zip(&b.values).enumerate();
            pairs.map(|(slot, (from, to))| volumes[slot / a.components] * (to - from).abs()).sum()
        };
        let shares = first.iter().zip(&last).zip(before).map(|((first, last), before)| {
            let altered = gap(last, before);
            if altered > 0.0 { altered / gap(last, first).max(altered) } else { 0.0 }
        });
        Ok(shares.fold(0.0, f64::max))
    }

    fn describe(&self, mut mesh: Mesh, sample: &Sample) -> Evolved {
        sample.state.iter().for_each(|field| mesh.set_field(field.clone()));
        let stats = TransientStats {
            reached: sample.time == self.options.end_time,
            time: sample.time,
            vertices: mesh.vertex_count(),
            cells: mesh.cell_count(),
            updates: self.driver.updates(),
            ..self.stats
        };
        let warnings: Vec<Warning> = self.chain.warnings().into_iter().chain(sample.stop.clone()).collect();
        Evolved { mesh, stats, warnings }
    }

    /// The latest period's instants. Its start is left out unless it is the start of the run.
    pub fn instants(&self) -> impl Iterator<Item = Evolved> {
        let mesh = self.chain.mesh();
        self.samples
            .iter()
            .skip(usize::from(self.stats.period > 1))
            .map(move |sample| self.describe(mesh.clone(), sample))
    }

    pub fn finish(self) -> Evolved {
        self.describe(self.chain.mesh(), self.last())
    }
}

/// The fields with these names, which the option `field` gave.
pub(super) fn named_fields<'a>(fields: &'a [Field], names: &[&str]) -> Result<Vec<&'a Field>> {
    if names.is_empty() {
        return Err(Error::option("field", "is empty. Name at least one field, or leave it out"));
    }
    let find = |name: &&str| {
        fields.iter().find(|field| field.name == *name).ok_or_else(|| {
            let known: Vec<_> = fields.iter().map(|field| field.name.as_str()).collect();
            Error::option("field", format!("names `{name}`, which the solution lacks. It has: {}", known.join(", ")))
        })
    };
    names.iter().map(find).collect()
}
