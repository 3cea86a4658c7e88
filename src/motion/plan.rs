//! Planning a time frame: its length, and the elasticity solves that give its paths.

use super::coarse::{Bridge, Coarse};
use super::elasticity::Elasticity;
use super::frame::{Frame, largest_square, on_parabola};
use super::laws::Mobile;
use super::run::MovingMesh;
use super::stage::{Stage, corners};
use super::{MoveStats, Trajectories};
use crate::Result;
use crate::linalg::Vector;
use crate::mesh::topology::simplex;

/// The bodies' vertices at the start of a frame, in the order of the bodies.
#[derive(Default)]
pub(super) struct Leaders<const D: usize> {
    pub vertices: Vec<u32>,
    starts: Vec<Vector<D>>,
    /// The least altitude of the cells round each, but for those that the body carries whole.
    clearances: Vec<f64>,
}

/// Where the bodies' vertices are at this time, in the order of [`Leaders`].
pub(super) fn places<const D: usize>(bodies: &[Mobile<D>], time: f64) -> Result<Vec<Vector<D>>> {
    let mut places = Vec::new();
    bodies.iter().try_for_each(|body| body.place(time, &mut places))?;
    Ok(places)
}

impl<const D: usize> Leaders<D> {
    fn new(stage: &Stage<D>, bodies: &[Mobile<D>]) -> Self {
        let vertices: Vec<u32> = bodies.iter().flat_map(|body| &body.vertices).copied().collect();
        let clearance = |&vertex: &u32| {
            let cells = stage.balls.of(vertex).iter().map(|&cell| stage.mesh.cell::<D>(cell as usize));
            let steepest = |cell| largest_square(&simplex::shape_gradients(&corners(&stage.points, cell)));
            1.0 / cells.filter(|cell| !stage.is_carried(cell)).map(steepest).fold(0.0, f64::max).sqrt()
        };
        let starts = vertices.iter().map(|&vertex| stage.points[vertex as usize]).collect();
        Self { clearances: vertices.iter().map(clearance).collect(), starts, vertices }
    }

    /// Whether a vertex is further from its parabola than this share of its clearance. `path` gives its displacement.
    fn stray(&self, places: &[Vector<D>], path: &dyn Fn(usize) -> Vector<D>, share: f64) -> bool {
        let miss = |slot: usize| (places[slot] - self.starts[slot] - path(slot)).norm();
        (0..places.len()).any(|slot| miss(slot) > share * self.clearances[slot])
    }

    /// Whether the bodies, which move exactly, have left the paths for which the frame was proved.
    pub fn leave(&self, frame: &Frame<D>, places: &[Vector<D>], time: f64) -> bool {
        let path = |slot: usize| {
            let vertex = self.vertices[slot] as usize;
            on_parabola(frame.middle[vertex], frame.end[vertex], frame.share(time))
        };
        self.stray(places, &path, 0.4)
    }

    /// Whether parabolas are too rough a picture of the bodies' motion over this span.
    fn outrun_parabolas(&self, bodies: &[Mobile<D>], start: f64, length: f64) -> Result<bool> {
        let at = |share: f64| places(bodies, start + share * length);
        let (middle, end) = (at(0.5)?, at(1.0)?);
        // A cubic strays most at these instants; and being irrational, they are not fooled by a periodic motion.
        for share in [0.5 - 0.5 / 3.0_f64.sqrt(), 0.5 + 0.5 / 3.0_f64.sqrt()] {
            let path =
                |slot: usize| on_parabola(middle[slot] - self.starts[slot], end[slot] - self.starts[slot], share);
            if self.stray(&at(share)?, &path, 0.2) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The elasticity system of one frame.
struct Solver<'a, const D: usize> {
    stage: &'a Stage<D>,
    bodies: &'a [Mobile<D>],
    leaders: &'a Leaders<D>,
    elasticity: Elasticity<'a, D>,
    /// Counts the solves that did not converge.
    unsolved: &'a mut usize,
    bridge: Option<Bridge<'a, D>>,
}

impl<const D: usize> Solver<'_, D> {
    /// Every vertex's displacement from now to `time`, starting from a guess.
    fn solve(&mut self, time: f64, mut shifts: Vec<Vector<D>>, stats: &mut MoveStats) -> Result<Vec<Vector<D>>> {
        let (stage, leaders) = (self.stage, self.leaders);
        let (own, coarse) = shifts.split_at_mut(stage.points.len());
        for (slot, place) in places(self.bodies, time)?.into_iter().enumerate() {
            own[leaders.vertices[slot] as usize] = place - leaders.starts[slot];
        }
        stats.solves += 1;
        let has_converged;
        if let Some(bridge) = &self.bridge {
            bridge.lead(own, coarse);
            has_converged = self.elasticity.solve(coarse, &mut stats.iterations);
            bridge.interpolate(coarse, own);
        } else {
            has_converged = self.elasticity.solve(own, &mut stats.iterations);
            stage.confine_shifts(own);
        }
        *self.unsolved += usize::from(!has_converged);
        stage.hybrid.iter().for_each(|hybrid| hybrid.centre(own));
        // A system too ill-conditioned to give numbers leaves the loose vertices at rest, for the proofs to judge.
        shifts.iter_mut().filter(|shift| !shift.is_finite()).for_each(|shift| *shift = Vector::ZERO);
        Ok(shifts)
    }
}

impl<const D: usize> MovingMesh<D> {
    /// Plans a frame from the present time. With straight trajectories it is one step, which ends by `until`.
    pub fn plan(&mut self, mut previous: Option<Frame<D>>, until: f64) -> Result<Frame<D>> {
        let (options, now) = (&self.options, self.stats.time);
        let (shortest, longest) = (self.shortest_step(), self.longest_frame());
        self.stage.sort();
        self.leaders = Leaders::new(&self.stage, &self.bodies);
        if let (Some(size), None) = (options.elasticity_size, &self.coarse) {
            (self.coarse, previous) = (Some(Coarse::new(&self.stage, size, options)?), None);
        }
        self.coarse.iter_mut().for_each(|coarse| coarse.stage.sort());
        let (elastic, stiff) =
            self.coarse.as_ref().map_or((&self.stage, &[][..]), |coarse| (&coarse.stage, &coarse.stiff));
        let mut solver = Solver {
            stage: &self.stage,
            bodies: &self.bodies,
            leaders: &self.leaders,
            elasticity: Elasticity::new(elastic, stiff, options, &mut self.preconditioner),
            unsolved: &mut self.unsolved,
            bridge: self.coarse.as_ref().map(|coarse| Bridge::new(coarse, &self.stage)),
        };
        let count = self.stage.points.len() + self.coarse.as_ref().map_or(0, |coarse| coarse.stage.points.len());
        let guess =
            |time: f64| previous.as_ref().map_or_else(|| vec![Vector::ZERO; count], |old| old.between(now, time));
        let scaled = |shifts: &[Vector<D>], factor: f64| shifts.iter().map(|&shift| shift * factor).collect::<Vec<_>>();
        let stats = &mut self.stats;
        stats.frames += 1;

        if options.trajectories == Trajectories::Straight {
            let mut end_time = next_time(now, self.frame_length, options.end_time).min(until);
            let mut end = guess(end_time);
            loop {
                end = solver.solve(end_time, end, stats)?;
                let frame = Frame { start_time: now, end_time, middle: scaled(&end, 0.5), end };
                let step = options.cfl * frame.pace(&self.stage, now, end_time);
                // The next step is planned a little short, so that it seldom has to be solved twice.
                self.frame_length = (0.9 * step).min(longest);
                if step >= frame.length() || frame.length() < shortest {
                    return Ok(frame);
                }
                (end_time, end) = (now + self.frame_length, scaled(&frame.end, self.frame_length / frame.length()));
            }
        }

        let mut end_time = next_time(now, self.frame_length, options.end_time);
        while end_time - now > shortest && self.leaders.outrun_parabolas(&self.bodies, now, end_time - now)? {
            end_time = 0.5 * (now + end_time);
        }
        let middle = solver.solve(0.5 * (now + end_time), guess(0.5 * (now + end_time)), stats)?;
        // The second solve starts from the first, bent as the last frame's paths were.
        let mut end = scaled(&middle, 2.0);
        if let Some(old) = &previous {
            let ratio = ((end_time - now) / old.length()).min(2.0);
            (0..count).for_each(|vertex| end[vertex] += (old.end[vertex] - old.middle[vertex] * 2.0) * (ratio * ratio));
        }
        let mut frame = Frame { start_time: now, end_time, end: solver.solve(end_time, end, stats)?, middle };
        // A frame of one step is left to that step's swaps and its own proof.
        while !frame.is_valid(&self.stage)
            && frame.length() > shortest.max(options.cfl * frame.pace(&self.stage, now, frame.end_time))
        {
            let quarter = now + 0.25 * frame.length();
            let middle = solver.solve(quarter, frame.between(now, quarter), stats)?;
            frame = Frame { start_time: now, end_time: 0.5 * (now + frame.end_time), end: frame.middle, middle };
        }
        self.frame_length = (1.5 * frame.length()).min(longest);
        Ok(frame)
    }
}

/// The end of the first of the equal intervals, none longer than `length`, that lead from `now` to `end`.
pub(super) fn next_time(now: f64, length: f64, end: f64) -> f64 {
    let count = ((end - now) / length - 1e-6).ceil();
    if count > 1.0 { now + (end - now) / count } else { end }
}
