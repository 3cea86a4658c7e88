//! A motion under way: the choice of each step, and what to do when it fails.

use super::advance::Trial;
use super::coarse::Coarse;
use super::elasticity::Preconditioner;
use super::fidelity::Origin;
use super::frame::Frame;
use super::laws::Mobile;
use super::outline::Outline;
use super::plan::{Leaders, next_time, places};
use super::quality::Survey;
use super::resize::Sizes;
use super::stage::{Stage, corners};
use super::{Drive, MoveOptions, MoveStats, Step, Stop, Trajectories, bodies};
use crate::check::Hybrid;
use crate::linalg::Vector;
use crate::mesh::topology::simplex;
use crate::metric::{METRIC_FIELD, Metric, metric_field};
use crate::{Error, Mesh, Result, Warning};
use std::sync::OnceLock;

pub(super) struct MovingMesh<const D: usize> {
    pub options: MoveOptions,
    pub stage: Stage<D>,
    pub bodies: Vec<Mobile<D>>,
    pub stats: MoveStats,
    pub warnings: Vec<Warning>,
    pub leaders: Leaders<D>,
    /// The elasticity mesh, if one is asked for and the last is still fit.
    pub coarse: Option<Coarse<D>>,
    /// The length with which to try the next frame.
    pub frame_length: f64,
    pub preconditioner: Preconditioner,
    /// The elasticity solves that did not converge.
    pub unsolved: usize,
    /// A hybrid mesh's elements as they are now, once they have been asked for.
    joined: OnceLock<Mesh>,
    frame: Option<Frame<D>>,
    sizes: Option<Sizes>,
    outline: Outline,
    origin: Origin<D>,
    /// The last geometric step.
    pace: f64,
    /// The geometric steps that have passed since the pace was measured, and since the last swaps.
    since_pace: f64,
    since_swaps: f64,
    /// A cell worse than this counts as crushed.
    ceiling: f64,
    /// A mesh that ends with a cell worse than this is of no use.
    spoilt: f64,
    /// How many steps in a row the mesh has allowed next to no progress.
    crawl: usize,
}

/// While a cell is worse than this, the mesh is watched at every step.
const POOR: f64 = 4.0;

/// No solver gets on with a cell this much out of shape, unless the input had such cells.
const SPOILT: f64 = 100.0;

/// After this many such steps the motion is given up.
const LONGEST_CRAWL: usize = 100;

impl<const D: usize> MovingMesh<D> {
    pub fn new(mesh: &Mesh, metric: Option<&Metric>, options: &MoveOptions) -> Result<Self> {
        let own = mesh.field(METRIC_FIELD).filter(|_| metric.is_none()).map(Metric::from_field).transpose()?;
        let metric = metric.or(own.as_ref());
        let tensors = metric.map(|metric| metric.tensors::<D>(mesh)).transpose()?.unwrap_or_default();
        let is_isotropic = metric.is_none_or(Metric::is_isotropic);
        let gauged = if is_isotropic { Vec::new() } else { tensors.clone() };
        let (mut stage, mut warnings) = Stage::new(mesh, gauged, &options.slide, &options.geometry)?;
        if (metric.is_none() || !is_isotropic) && stage.keep_layers() {
            let message = "The mesh has layers of stretched cells that no metric describes. They are kept from swaps and \
                           smoothing, and their quality is that of their change of shape. For a large motion, give their \
                           body `rigidLayers`, or give the `metric` that the mesh was made for.";
            warnings.push(Warning::new("LAYERS_KEPT", message));
        }
        if metric.is_some() && (!is_isotropic || options.resize) {
            let field = metric_field(&tensors, is_isotropic);
            stage.mesh.set_field(stage.hybrid.iter().fold(field, |field, hybrid| hybrid.on_pieces(&field)));
        }
        let bodies = bodies::cast(&mut stage, options, &mut warnings)?;
        let mut run = Self {
            options: options.clone(),
            stats: MoveStats::default(),
            leaders: Leaders::default(),
            coarse: None,
            frame_length: options.end_time / options.frames as f64,
            preconditioner: Preconditioner::Sweeps,
            unsolved: 0,
            joined: OnceLock::new(),
            frame: None,
            sizes: options.resize.then(|| Sizes::new(&stage)),
            outline: Outline::new(&stage),
            origin: Origin::new(&stage, &bodies),
            pace: f64::INFINITY,
            since_pace: 0.0,
            since_swaps: 0.0,
            ceiling: (100.0 * stage.survey.worst).max(if options.swaps { 1e4 } else { 1e3 }),
            spoilt: (10.0 * stage.survey.worst).max(SPOILT),
            crawl: 0,
            stage,
            bodies,
            warnings,
        };
        run.measure();
        Ok(run)
    }

    /// The mesh in the caller's elements.
    pub fn whole(&self) -> &Mesh {
        let Stage { mesh, hybrid, .. } = &self.stage;
        hybrid.as_ref().map_or(mesh, |hybrid| self.joined.get_or_init(|| hybrid.join::<D>(mesh)))
    }

    pub fn longest_frame(&self) -> f64 {
        self.options.end_time / self.options.frames as f64
    }

    pub fn shortest_step(&self) -> f64 {
        (1e-7 * self.longest_frame()).max(1e-13 * self.options.end_time)
    }

    pub fn drive(&mut self, body: usize, drive: &Drive) -> Result<()> {
        let count = self.bodies.len();
        let unknown = || Error::option("drive.bodies", format!("has a motion for body {body}, but there are {count}"));
        self.bodies.get_mut(body).ok_or_else(unknown)?.drive(drive, self.stats.time, self.stage.own_points())
    }

    pub fn step(&mut self, until: f64) -> Result<Option<Step>> {
        let now = self.stats.time;
        if self.stats.reached || self.stats.stop.is_some() {
            return Ok(None);
        }
        if until.is_nan() || until <= now {
            return Err(Error::option("until", format!("must lie after the present time {now:?}, not at {until:?}")));
        }
        let until = self.bodies.iter().fold(until, |until, body| until.min(body.appointment(now)));
        // A caller's sum of steps may miss the end by rounding.
        let until = if until < self.options.end_time * (1.0 - 1e-13) { until } else { self.options.end_time };
        let (mut longest, mut failures, mut is_stale) = (f64::INFINITY, 0, false);
        loop {
            // A frame ends early rather than cut a solver's short step in two.
            let reach = if until - now <= self.pace.min(longest) { until - now } else { 0.0 };
            let frame = match self.frame.take() {
                Some(frame)
                    if !is_stale && frame.end_time - now > (reach * (1.0 - 1e-9)).max(1e-9 * frame.length()) =>
                {
                    frame
                }
                previous => self.plan(previous, until.min(now + longest))?,
            };
            let is_fresh = frame.start_time == now;
            let geometric = self.geometric_step(&frame);
            let mut time = next_time(now, geometric.min(longest), frame.end_time.min(until));
            if until - time < 1e-9 * (until - now) {
                time = until;
            }
            let (places, shifts) = (places(&self.bodies, time)?, frame.between(now, time));
            is_stale = !is_fresh && self.leaders.leave(&frame, &places, time);
            self.frame = Some(frame);
            if is_stale {
                continue;
            }
            let mut planned: Vec<_> = self.stage.points.iter().zip(&shifts).map(|(&at, &shift)| at + shift).collect();
            self.leaders.vertices.iter().zip(places).for_each(|(&vertex, place)| planned[vertex as usize] = place);
            let share = (time - now) / geometric;
            // A solver's many short steps share the work of one geometric step: each smooths less, so that velocities
            // stay moderate, and only some swap.
            let is_swap_due = self.since_swaps + share > 0.45 || failures > 0 || self.stage.survey.worst > POOR;
            let reach = if self.options.smoothing { share } else { 0.0 };
            let trial = self.stage.attempt(planned, self.options.swaps && is_swap_due, reach);
            let crossing = self.outline.crossing(&trial);

            // A step that spoils the mesh abruptly is halved too, to give the swaps more turns.
            let (worst, before) = (trial.survey.worst, self.stage.survey.worst);
            let bound = if failures < 2 { (1.5 * before).max(POOR) } else { f64::INFINITY };
            if crossing.is_none() && worst <= bound.min(self.ceiling) && self.crawl < LONGEST_CRAWL {
                self.crawl = if geometric.min(longest) < 1e-4 * self.longest_frame() { self.crawl + 1 } else { 0 };
                self.since_pace += share;
                self.since_swaps = if is_swap_due { 0.0 } else { self.since_swaps + share };
                return self.take(trial, &shifts, time, share).map(Some);
            }
            (longest, failures) = (0.5 * (time - now), failures + 1);
            let is_hopeless = self.crawl >= LONGEST_CRAWL || (failures > 2 && before > 0.5 * self.ceiling);
            if is_hopeless || longest < self.shortest_step() {
                let cell = crossing.unwrap_or(trial.reconnection.source(trial.survey.worst_cell));
                self.stop(cell, "the mesh cannot follow it", "The mesh is the last valid one.");
                self.conclude();
                return Ok(None);
            }
            if (failures >= 2 && !is_fresh) || self.options.trajectories == Trajectories::Straight {
                is_stale = true;
            }
        }
    }

    fn geometric_step(&mut self, frame: &Frame<D>) -> f64 {
        let now = self.stats.time;
        if self.options.trajectories == Trajectories::Straight {
            // The frame is one step, and its plan has measured the pace.
            return frame.length().max(self.frame_length);
        }
        if frame.start_time < now && self.since_pace < 3.5 && self.stage.survey.worst <= POOR {
            return self.pace;
        }
        self.since_pace = 0.0;
        let horizon = (now + (2.0 * self.pace).max(self.shortest_step())).min(frame.end_time);
        let pace = self.options.cfl * frame.pace(&self.stage, now, horizon);
        self.pace = pace.min(2.0 * self.pace).clamp(self.shortest_step(), self.longest_frame());
        self.pace
    }

    fn take(&mut self, trial: Trial<D>, shifts: &[Vector<D>], time: f64, share: f64) -> Result<Step> {
        let (start_time, count) = (self.stats.time, self.stage.points.len());
        let travelled: Vec<_> = trial.end.iter().zip(&self.stage.points).map(|(&end, &start)| end - start).collect();
        if self.coarse.take_if(|coarse| !coarse.follow(&travelled, &shifts[count..], share)).is_some() {
            self.frame = None;
        }
        let (own, (swaps, worst_created)) = (self.stage.own_points().len(), self.stage.commit(trial));
        self.joined.take();
        if !self.stage.gauge.metric.is_empty() {
            self.stage.mesh.set_field(metric_field(&self.stage.gauge.metric, false));
        }
        let stats = &mut self.stats;
        (stats.time, stats.reached) = (time, time >= self.options.end_time);
        (stats.steps, stats.swaps) = (stats.steps + 1, stats.swaps + swaps.count());
        stats.worst_ever = stats.worst_ever.max(worst_created);
        self.measure();

        let mut before_resize = None;
        if let Some(sizes) = self.sizes.as_mut().filter(|sizes| sizes.are_outgrown(&self.stage)) {
            before_resize = Some(sizes.restore(&mut self.stage, &mut self.bodies, &self.options)?);
            (self.frame, self.coarse) = (None, None);
            self.stats.resizes += 1;
            self.measure();
        }
        if self.stats.reached {
            self.judge_end();
            self.conclude();
        }
        let velocities = travelled[..own].iter().flat_map(|&shift| (shift / (time - start_time)).0).collect();
        Ok(Step { start_time, time, velocities, swaps, before_resize })
    }

    fn measure(&mut self) {
        let (stats, survey, pieces) = (&mut self.stats, self.stage.survey, self.stage.mesh.cell_count());
        (stats.vertices, stats.cells) =
            (self.stage.own_points().len(), self.stage.hybrid.as_ref().map_or(pieces, Hybrid::cell_count));
        stats.mean_quality = survey.total / pieces as f64;
        stats.good_cells = survey.good as f64 / pieces as f64;
        (stats.worst_quality, stats.worst_ever) = (survey.worst, stats.worst_ever.max(survey.worst));
    }

    /// A mesh at the end time has not reached it if it is spoilt, or came by paths that were not solved for.
    fn judge_end(&mut self) {
        let Survey { worst, worst_cell, .. } = self.stage.survey;
        if worst > self.spoilt || self.unsolved > 0 {
            let cause = format!("it has left a cell with Q = {worst:.1}");
            self.stop(worst_cell, &cause, "The mesh is valid, but may be unfit for a solver.");
        }
    }

    /// What is said once the motion has ended or stopped.
    fn conclude(&mut self) {
        if self.unsolved > 0 {
            let message = format!(
                "{} of the {} elasticity solves did not converge, so cells may have been distorted needlessly. Solve on a \
                 coarse mesh with `elasticitySize`, or give the bodies `rigidLayers`.",
                self.unsolved, self.stats.solves
            );
            self.warnings.insert(0, Warning::new("NOT_CONVERGED", message));
        }
        let (boundary, warning) = self.origin.measure(&self.stage, &self.bodies);
        self.stats.boundary = Some(boundary);
        self.warnings.extend(warning);
    }

    fn stop(&mut self, piece: usize, cause: &str, outcome: &str) {
        let (mesh, time) = (&self.stage.mesh, self.stats.time);
        let vertices = mesh.cell::<D>(piece);
        let cell = self.stage.hybrid.as_ref().map_or(piece, |hybrid| hybrid.numbers()[piece] as usize);
        let point = simplex::centroid(&corners(&self.stage.points, vertices)[..=D]).0.to_vec();
        let facets = vertices.iter().flat_map(|&vertex| self.stage.facets_at.of(vertex));
        let mut tags: Vec<i32> = facets.map(|&facet| mesh.facet_tags[facet as usize]).collect();
        tags.sort_unstable();
        tags.dedup();
        let touching = if tags.is_empty() { String::new() } else { format!(", by the facets tagged {tags:?}") };
        let remedy = match (self.options.swaps, self.options.resize) {
            _ if self.stage.gauge.is_in_layer(vertices) => {
                "give the body more `rigidLayers`, or `split` the mesh and give it a `metric`: layers and other elements \
                 than simplices are never swapped"
            }
            (false, _) => "turn `swaps` on",
            (true, false) => "let the walls `slide`, turn `resize` on, or use a finer mesh there",
            (true, true) => "let the walls `slide`, or use a finer mesh there",
        };
        let message = format!(
            "The motion stopped at t = {time:.6} of {}: {cause} at {point:.4?} (cell {cell}{touching}). {outcome} If nothing collides there, {remedy}.",
            self.options.end_time
        );
        self.warnings.push(Warning::new("MOTION_STOPPED", message).at_point(&point));
        (self.stats.stop, self.stats.reached) = (Some(Stop { time, cell, point, tags }), false);
    }
}
