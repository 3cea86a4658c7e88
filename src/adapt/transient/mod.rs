//! The transient fixed-point loop of Alauzet, George, Mohammadi, Frey and Borouchaki (2003), and the classical loop.

mod coarse;
mod course;
mod envelope;
mod evolution;
mod options;

#[cfg(target_arch = "wasm32")]
pub(crate) use evolution::Deferred;
pub use evolution::Evolution;
pub use options::{Evolved, TransientMethod, TransientOptions, TransientStats};

use super::chain::Chain;
use super::indexed::Indexed;
use crate::expr::complete;
use crate::flow::instant;
use crate::remesh::RemeshOptions;
use crate::transfer::TransferMethod;
use crate::{Error, Field, Mesh, Observer, Progress, Result, Warning};
use course::Course;
use envelope::Cover;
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
    /// The meshes that the caller gets.
    course: Course<D>,
    /// Those of twice the size, if the trials run on such: see [`coarse`].
    coarse: Option<Course<D>>,
    stats: TransientStats,
    fraction: f64,
}

/// An observer for a remeshing, during which the run's own progress stands still.
fn standing_at(fraction: f64, observer: Observer) -> impl FnMut(Progress) -> ControlFlow<()> {
    move |progress| observer(Progress { fraction, ..progress })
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
        let names = options.field.clone().or_else(|| driver.is_flow().then(|| vec!["density".into()]));
        let course_of =
            |chain, goal| Course::new(chain, goal, names.clone(), Sample { time, state: state.clone(), stop: None });
        let mut coarse = match coarse::goal::<D>(options).filter(|_| driver.is_flow()) {
            Some(goal) => Some(course_of(Chain::new(mesh, chain.options.clone())?, goal)),
            None => None,
        };
        let mut course = course_of(chain, options.goal.clone());
        let fitted = coarse.as_mut().unwrap_or(&mut course);
        for pass in 0..passes {
            let (error_hessians, before) =
                (fitted.error_hessians(Cover::Each)?, fitted.chain.current.mesh.vertex_count());
            // A uniform state says nothing about the mesh that its waves will need, so the input's is the best guess.
            if error_hessians.is_empty() {
                break;
            }
            fitted.remesh(error_hessians, &mut standing_at(0.0, observer))?;
            let mesh = &fitted.chain.current.mesh;
            fitted.samples[0].state = driver.initial(mesh, time).await?.unwrap_or_default();
            if pass >= 2 && (mesh.vertex_count() as f64 / before as f64 - 1.0).abs() < 0.1 {
                break;
            }
        }
        Ok(Self { options: options.clone(), driver, course, coarse, stats: TransientStats::default(), fraction: 0.0 })
    }

    /// Returns false, having done nothing, once the run has ended or stopped.
    pub async fn next_period(&mut self, observer: Observer<'_>) -> Result<bool> {
        if self.stats.period == self.options.periods || self.course.last().stop.is_some() {
            return Ok(false);
        }
        self.course.samples.drain(..self.course.samples.len() - 1);
        (self.stats.period, self.stats.iterations, self.stats.change) = (self.stats.period + 1, 0, 0.0);
        match self.coarse.take() {
            Some(coarse) => self.coarse = Some(self.period_after_trial(coarse, observer).await?),
            None => self.period(observer).await?,
        }
        self.stats.most_vertices = self.stats.most_vertices.max(self.course.chain.current.mesh.vertex_count());
        Ok(true)
    }

    async fn period(&mut self, observer: Observer<'_>) -> Result<()> {
        // Every attempt starts from this state on this mesh, so that transfers do not pile up.
        let (origin, start) = (self.course.chain.current.clone(), self.course.samples[0].state.clone());
        if self.stats.period == 1 {
            self.driver.restart(&origin.mesh, &self.course.samples[0])?;
        } else if self.options.method == TransientMethod::Classical {
            self.adapt(&origin, &start, observer).await?;
        }
        self.solve(None, observer).await?;
        while self.options.method == TransientMethod::FixedPoint
            && self.stats.iterations < self.options.iterations
            && self.course.last().stop.is_none()
        {
            let before = self.adapt(&origin, &start, observer).await?;
            self.solve(None, observer).await?;
            let course = &self.course;
            let (first, last) = (course.resolved(&course.samples[0].state)?, course.resolved(&course.last().state)?);
            self.stats.change = course.change([&first, &last, &before]);
            if self.stats.change <= self.options.change {
                break;
            }
        }
        Ok(())
    }

    /// Makes a mesh for the samples, and starts the period again on it. Returns the resolved fields of the last sample,
    /// on the new mesh.
    async fn adapt(&mut self, origin: &Indexed<D>, start: &[Field], observer: Observer<'_>) -> Result<Vec<Field>> {
        let course = &mut self.course;
        let (last, previous) = (course.resolved(&course.last().state)?, course.chain.current.clone());
        course.remesh(course.error_hessians(Cover::Each)?, &mut standing_at(self.fraction, observer))?;
        let last =
            previous.transfer_to(&course.chain.current.mesh).fields(&Vec::from_iter(&last), TransferMethod::Linear);
        self.start_again(origin, start).await?;
        Ok(last)
    }

    /// Replaces the samples by the period's first state on the new mesh, and puts the driver there.
    async fn start_again(&mut self, origin: &Indexed<D>, start: &[Field]) -> Result<()> {
        self.stats.iterations += 1;
        self.stats.adaptations += 1;
        let (mesh, time) = (&self.course.chain.current.mesh, self.course.samples[0].time);
        let sampled = if self.stats.period == 1 { self.driver.initial(mesh, time).await? } else { None };
        let state = match sampled {
            Some(state) => state,
            None => self.driver.carry(origin.transfer_to(mesh), mesh, start, time).await?,
        };
        self.course.samples = vec![Sample { time, state, stop: None }];
        self.driver.restart(mesh, &self.course.samples[0])
    }

    /// Solves the period from its first sample, at which the driver stands, and adds the others. That is on the caller's
    /// meshes, unless a `trial` course is given.
    async fn solve(&mut self, trial: Option<&mut Course<D>>, observer: Observer<'_>) -> Result<()> {
        let TransientOptions { start_time, end_time, periods, samples: count, .. } = self.options;
        let Course { chain, samples, .. } = trial.unwrap_or(&mut self.course);
        let (mesh, first) = (&chain.current.mesh, (self.stats.period - 1) * count);
        let (begun, fraction) = (samples[0].time, &mut self.fraction);
        let attempts = if self.options.method == TransientMethod::Classical { 1 } else { self.options.iterations + 1 };
        let done = self.stats.iterations.min(attempts - 1) as f64 * (end_time - start_time) / periods as f64;
        let tick = &mut |time: f64| {
            let spent = begun - start_time + (done + time - begun) / attempts as f64;
            *fraction = fraction.max((spent / (end_time - start_time)).min(1.0));
            let (vertices, cells) = (mesh.vertex_count(), mesh.cell_count());
            Progress { phase: "solving", fraction: *fraction, vertices, cells }.report(observer)
        };
        while samples.len() <= count && samples[samples.len() - 1].stop.is_none() {
            let time = instant([start_time, end_time], first + samples.len(), periods * count);
            let sample = self.driver.advance(mesh, &samples[samples.len() - 1], time, tick).await?;
            samples.push(sample);
        }
        Ok(())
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
        let warnings: Vec<Warning> = self.course.chain.warnings().into_iter().chain(sample.stop.clone()).collect();
        Evolved { mesh, stats, warnings }
    }

    /// The latest period's instants. Its start is left out unless it is the start of the run.
    pub fn instants(&self) -> impl Iterator<Item = Evolved> {
        let mesh = self.course.chain.mesh();
        self.course
            .samples
            .iter()
            .skip(usize::from(self.stats.period > 1))
            .map(move |sample| self.describe(mesh.clone(), sample))
    }

    pub fn finish(self) -> Evolved {
        self.describe(self.course.chain.mesh(), self.course.last())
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
