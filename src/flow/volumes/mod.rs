//! The vertex-centred, edge-based finite-volume scheme for the Euler equations on a moving mesh.

mod schedule;
pub(super) mod slopes;
mod step;

use super::boundary::{Outside, outsides};
use super::dual::Dual;
use super::measures::Measures;
use super::problem::Problem;
use super::state::{State, max, min};
use crate::parallel::in_pool;
use crate::{Mesh, Result, Warning};
use schedule::Schedule;
use slopes::{Slope, Stencil};

/// How often a step is retried with more caution before the run counts as diverged.
const RETRIES: usize = 14;

/// The vertex at which no step, however short, kept the density and pressure positive.
struct Divergence(usize);

/// Told the time after each step. An error ends the run.
pub(crate) type Tick<'a> = &'a mut dyn FnMut(f64) -> Result<()>;

#[derive(Clone, Copy)]
struct Node<const D: usize> {
    /// The mass, energy and momentum in the vertex's cell.
    content: State<D>,
    primitive: State<D>,
}

pub(super) struct Solver<const D: usize> {
    /// The mesh at the start of the present motion.
    pub mesh: Mesh,
    pub time: f64,
    /// The steps of the whole mesh taken so far.
    pub steps: usize,
    /// The steps of single vertices taken so far.
    pub updates: f64,
    problem: Problem,
    cfl: f64,
    dual: Dual<D>,
    measures: Measures<D>,
    /// When the present motion starts and ends. A mesh at rest has no end.
    motion: [f64; 2],
    outsides: Vec<Outside<D>>,
    nodes: Vec<Node<D>>,
    saved: Vec<Node<D>>,
    slopes: Vec<Slope<D>>,
    fluxes: Vec<State<D>>,
    schedule: Schedule,
    /// The longest stable step of each vertex.
    limits: Vec<f64>,
    speeds: [Vec<f64>; 2],
    /// Above 0 a vertex is of first order, and each further count halves its time step.
    caution: Vec<u8>,
}

impl<const D: usize> Solver<D> {
    /// Starts at rest from physical conserved states.
    pub fn new(mesh: Mesh, problem: &Problem, states: &[State<D>], time: f64, cfl: f64) -> Result<Self> {
        let dual = Dual::new(&mesh, problem)?;
        let (count, measures) = (states.len(), Measures::at_rest(&mesh, &dual));
        let node = |(&state, &volume): (&State<D>, &f64)| Node {
            content: state * volume,
            primitive: state.primitive(problem.gamma),
        };
        Ok(Self {
            time,
            steps: 0,
            updates: 0.0,
            problem: problem.clone(),
            cfl,
            motion: [time, f64::INFINITY],
            outsides: outsides(problem, &dual, &measures, time)?,
            nodes: states.iter().zip(&measures.volumes).map(node).collect(),
            saved: Vec::new(),
            slopes: vec![Slope::flat(State::ZERO); count],
            fluxes: vec![State::ZERO; dual.edges.len()],
            schedule: Schedule::default(),
            limits: vec![0.0; count],
            speeds: [vec![0.0; count], vec![0.0; count]],
            caution: vec![0; count],
            mesh,
            dual,
            measures,
        })
    }

    /// Goes on from these states on another mesh.
    pub fn replace_mesh(&mut self, mesh: Mesh, states: &[State<D>]) -> Result<()> {
        let fresh = Self::new(mesh, &self.problem, states, self.time, self.cfl)?;
        *self = Self { steps: self.steps, updates: self.updates, ..fresh };
        Ok(())
    }

    pub fn gamma(&self) -> f64 {
        self.problem.gamma
    }

    /// Steps to `end`. A warning means that the run diverged, and stands at its last good state.
    pub fn advance(&mut self, end: f64, tick: Tick) -> Result<Option<Warning>> {
        while self.time < end {
            if let Some(Divergence(vertex)) = in_pool(|| self.step(end))? {
                let message = format!(
                    "The flow diverged at vertex {vertex}, {:?}, at t = {}: no time step keeps its density and pressure \
                     positive and finite. This is its last good state. Check the boundary conditions and the cells \
                     there, or lower `cfl`.",
                    self.measures.points[vertex].0, self.time
                );
                return Ok(Some(Warning::new("DIVERGED", message).at_point(&self.measures.points[vertex].0)));
            }
            tick(self.time)?;
        }
        Ok(None)
    }

    /// Like [`Self::advance`], while the vertices go to `positions` in straight lines. After it, only another such
    /// journey may follow. On divergence it returns to its start, the last time at which the mesh is known to be valid.
    pub fn travel(&mut self, positions: &[f64], end: f64, tick: Tick) -> Result<Option<Warning>> {
        let (start, nodes) = (self.time, self.nodes.clone());
        self.motion = [start, end];
        self.measures.update(&self.mesh, &self.dual, positions, end - start);
        let stop = self.advance(end, tick)?;
        match stop {
            Some(_) => (self.time, self.nodes) = (start, nodes),
            None => self.mesh.positions.copy_from_slice(positions),
        }
        Ok(stop)
    }

    /// The conserved state of each vertex.
    pub fn states(&self) -> Vec<State<D>> {
        let elapsed = self.time - self.motion[0];
        let state = |(vertex, node): (usize, &Node<D>)| node.content * (1.0 / self.volume(vertex, elapsed));
        self.nodes.iter().enumerate().map(state).collect()
    }

    /// Takes one step towards `end`. On divergence the state stays as it was.
    fn step(&mut self, end: f64) -> Result<Option<Divergence>> {
        self.saved.clone_from(&self.nodes);
        self.caution.iter_mut().for_each(|caution| *caution = caution.saturating_sub(1));
        let mut failed = 0;
        for _ in 0..RETRIES {
            self.find_limits();
            let remaining = end - self.time;
            let step = self.schedule.plan(&self.dual, &self.limits, remaining, step::REACH);
            if step < remaining && (step.is_nan() || step < 1e-10 * max(remaining, self.time.abs())) {
                let slowest = (0..self.limits.len()).min_by(|&a, &b| self.limits[a].total_cmp(&self.limits[b]));
                return Ok(Some(Divergence(slowest.unwrap_or(0))));
            }
            if self.problem.varies {
                self.outsides = outsides(&self.problem, &self.dual, &self.measures, self.time + 0.5 * step)?;
            }
            if self.try_step(step) {
                self.time = if step < remaining { self.time + step } else { end };
                self.steps += 1;
                return Ok(None);
            }
            failed = self.add_caution();
            self.nodes.clone_from(&self.saved);
        }
        Ok(Some(Divergence(failed)))
    }

    /// Raises the caution within two edges of each unphysical vertex, and returns one of these.
    fn add_caution(&mut self) -> usize {
        let (mut raised, mut failed) = (self.caution.clone(), 0);
        for vertex in (0..self.nodes.len()).filter(|&vertex| !self.nodes[vertex].primitive.is_physical()) {
            failed = vertex;
            for near in self.dual.links(vertex) {
                for other in self.dual.links(near.other as usize).iter().map(|link| link.other as usize) {
                    raised[other] = raised[other].max(self.caution[vertex] + 1).min(30);
                }
            }
        }
        self.caution = raised;
        failed
    }

    /// A first-order prediction of the density on the mesh as it stands, a time ahead that it also returns: that in
    /// which the pattern of density shifts by so many `edges`, but at most `steps` typical time steps and `remaining`.
    pub fn predict_density(&self, edges: f64, steps: f64, remaining: f64) -> (Vec<f64>, f64) {
        let (gamma, elapsed) = (self.problem.gamma, self.time - self.motion[0]);
        let mut changes = vec![[0.0; 4]; self.nodes.len()];
        super::chunks::fill(&mut changes, |vertex| {
            let own = self.nodes[vertex].primitive;
            let (mut outflow, mut below, mut above) = (0.0, 0.0, 0.0);
            for link in self.dual.links(vertex) {
                let (other, side) =
                    (self.nodes[link.other as usize].primitive, &self.measures.sides[link.edge as usize]);
                let change = other.vector() * other.density() - own.vector() * own.density();
                outflow += 0.5 * change.dot(side.normal) * side.area * link.sign(vertex);
                (below, above) =
                    (min(below, other.density() - own.density()), max(above, other.density() - own.density()));
            }
            let volume = self.volume(vertex, elapsed);
            let waves = self.measures.wave_rate(&self.dual, vertex, own.vector(), own.sound_speed(gamma));
            [-outflow / volume, below, above, waves / volume]
        });
        let (mut spread, mut drift, mut pace) = (0.0, 0.0, 0.0);
        for &[rate, below, above, waves] in &changes {
            spread += 0.5 * (above - below) * (above - below);
            drift += rate.abs() * (above - below);
            pace += waves / changes.len() as f64;
        }
        let longest = min(edges * spread / drift, steps * self.cfl / pace);
        let ahead = remaining / (remaining / max(longest, self.cfl / pace)).ceil();
        let predicted = |(node, &[rate, below, above, _]): (&Node<D>, &[f64; 4])| {
            node.primitive.density() + min(max(rate * ahead, below), above)
        };
        (self.nodes.iter().zip(&changes).map(predicted).collect(), ahead)
    }

    #[inline(always)]
    fn volume(&self, vertex: usize, elapsed: f64) -> f64 {
        self.measures.volumes[vertex] + self.measures.growth[vertex] * elapsed
    }

    fn stencil(&self) -> Stencil<'_, D> {
        Stencil { dual: &self.dual, measures: &self.measures, gamma: self.problem.gamma }
    }
}
