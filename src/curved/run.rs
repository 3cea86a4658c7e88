//! An optimisation, step by step: untangle if need be, then lower the objective.

use super::angles::boundary_angles;
use super::carry::placed;
use super::descent::{Descent, Placement};
use super::laplace::Laplace;
use super::options::{OptimizeStats, Optimized, Standing, Validity};
use super::setup::Setup;
use super::slide::Slider;
use super::straighten::straighten;
use super::target::Straight;
use super::untangle::{ATTEMPTS, Untangler};
use crate::bounds::{BoundOptions, Certificate, certify};
use crate::check::{Entity, enumerate};
use crate::geometry::{FIXED, FREE};
use crate::{Error, ErrorCode, Mesh, Progress, Result, Warning};

pub(crate) struct Optimizer<'a> {
    setup: &'a Setup,
    /// Where the present stage began.
    origin: Placement<'a>,
    stage: Stage<'a>,
    start: Standing,
    /// The cells that are not proved valid at the origin, and the fewest that an attempt has left so.
    tangled: [Vec<u32>; 2],
    attempts: usize,
    is_straightened: bool,
    untangling_steps: usize,
    iterations: usize,
    converged: bool,
}

enum Stage<'a> {
    Waiting,
    Untangling(Box<Untangler<'a>>),
    Improving(Box<Improver<'a>>),
}

struct Improver<'a> {
    descent: Descent<'a>,
    /// The line search may go uphill, so the best mesh is kept, with its objective by the unrefined rule.
    best: (f64, Placement<'a>),
    /// What each step so far has taken off the lowest refined objective.
    gains: Vec<f64>,
    /// How far the refined objective is above its lowest.
    excess: f64,
}

impl<'a> Optimizer<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        let positions = setup.mesh.positions.clone();
        let slider = Slider::new(&setup.boundary, setup.curving.as_ref(), &positions, setup.options.tolerance);
        let (start, certificate) = standing(setup, &setup.mesh);
        let tangled = [certificate.unproved(), certificate.unproved()];
        let (origin, stage) = (Placement { positions, slider }, Stage::Waiting);
        Self {
            setup,
            origin,
            stage,
            start,
            tangled,
            attempts: 0,
            is_straightened: false,
            untangling_steps: 0,
            iterations: 0,
            converged: false,
        }
    }

    /// Moves the nodes once. False, with the nodes as they were, when the work is over.
    pub fn step(&mut self) -> Result<bool> {
        crate::parallel::in_pool(|| self.advance())
    }

    fn advance(&mut self) -> Result<bool> {
        loop {
            let is_time_to_straighten = self.is_time_to_straighten();
            match &mut self.stage {
                Stage::Waiting if self.tangled[0].is_empty() => {
                    if self.setup.options.iterations == Some(0) {
                        return Ok(false);
                    }
                    self.stage = Stage::Improving(Box::new(Improver::new(self.setup, &self.origin)));
                }
                Stage::Waiting if is_time_to_straighten => {
                    self.is_straightened = true;
                    if let Some(positions) = straighten(self.setup) {
                        self.tangled[0] = self.unproved(&positions);
                        (self.origin.positions, self.attempts) = (positions, 0);
                        self.untangling_steps += 1;
                        return Ok(true);
                    }
                }
                Stage::Waiting if self.attempts == ATTEMPTS.len() => return Err(self.failure()),
                Stage::Waiting => {
                    let untangler = Untangler::new(self.setup, &self.origin, &self.tangled[0], self.attempts);
                    self.stage = untangler.map_or(Stage::Waiting, |untangler| Stage::Untangling(Box::new(untangler)));
                    self.attempts += 1;
                }
                Stage::Untangling(untangler) => {
                    self.untangling_steps += 1;
                    if untangler.step() {
                        return Ok(true);
                    }
                    let placement = untangler.best.1.clone();
                    let left = self.unproved(&placement.positions);
                    self.stage = Stage::Waiting;
                    if left.is_empty() {
                        (self.origin, self.tangled) = (placement, Default::default());
                        return Ok(true);
                    } else if left.len() <= self.tangled[1].len() {
                        self.tangled[1] = left;
                    }
                }
                Stage::Improving(improver) => {
                    let (options, patience) = (&self.setup.options, improver.descent.patience());
                    let has_moved =
                        !self.converged && self.iterations < options.iterations.unwrap_or(200 * patience) && {
                            self.converged = !improver.step();
                            !self.converged
                        };
                    self.iterations += usize::from(has_moved);
                    self.converged |= improver.is_settled(options.convergence);
                    return Ok(has_moved);
                }
            }
        }
    }

    pub fn progress(&self) -> Progress {
        // The number of steps is not known beforehand.
        let near = |steps: usize| steps as f64 / (steps as f64 + 15.0);
        let (phase, fraction) = match &self.stage {
            Stage::Improving(improver) => {
                ("optimising", 0.2 + 0.8 * near(self.iterations / improver.descent.patience()))
            }
            _ => ("untangling", 0.2 * near(self.untangling_steps)),
        };
        Progress { phase, fraction, vertices: self.setup.mesh.vertex_count(), cells: self.setup.cells.count() }
    }

    /// A mesh that was straight and tangled loses nothing by it. A curved one first gets the local attempts as it is.
    fn is_time_to_straighten(&self) -> bool {
        let (setup, is_raised) = (self.setup, self.setup.input.order() == 1);
        let is_folded = || {
            let straight = Straight::new(&setup.cells, &setup.mesh.positions);
            self.tangled[0].iter().any(|&cell| !straight.jacobian(cell).1)
        };
        let is_open = matches!(self.stage, Stage::Waiting) && !self.is_straightened && setup.cells.order > 1;
        is_open && (self.attempts > 1 || (is_raised && is_folded()))
    }

    fn unproved(&self, positions: &[f64]) -> Vec<u32> {
        let mesh = &self.setup.mesh;
        let bare =
            Mesh { blocks: mesh.blocks.clone(), ..Mesh::new(mesh.dimension, positions.to_vec(), mesh.cells.clone()) };
        certify(&bare, &BoundOptions::default()).unproved()
    }

    fn failure(&self) -> Error {
        let cells = &self.tangled[1];
        let remedy = if self.setup.options.slide {
            "Mend or refine the boundary there"
        } else {
            "Nodes that may slide along the boundary often mend this: turn `slide` on (`--slide`). Else mend or refine the \
             boundary there"
        };
        let message =
            format!("The mesh could not be untangled. Still not valid: {}. {remedy}.", enumerate(Entity::Cell, cells));
        let mut error = Error::new(ErrorCode::Tangled, message).at_cell(cells[0] as usize);
        error.place.cells = Some(cells.clone());
        error
    }

    /// The best mesh so far. While untangling, it is the latest one, and not valid.
    pub fn result(&self) -> Optimized {
        let (placement, refined_cells) = match &self.stage {
            Stage::Waiting => (&self.origin, 0),
            Stage::Untangling(untangler) => (&untangler.descent.placement, 0),
            Stage::Improving(improver) => (
                &improver.best.1,
                improver.descent.objective.members.iter().filter(|member| member.is_refined()).count(),
            ),
        };
        let mesh = placed(self.setup, &placement.positions);
        let end = standing(self.setup, &mesh).0;
        let stats = OptimizeStats {
            valid: end.invalid_cells == 0,
            converged: self.converged,
            order: self.setup.cells.order,
            vertices: mesh.vertex_count(),
            cells: self.setup.cells.count(),
            start: self.start,
            end,
            untangling_steps: self.untangling_steps,
            iterations: self.iterations,
            refined_cells,
            deviation: placement.slider.deviation(),
            boundary_angles: boundary_angles(self.setup, &placement.positions),
            boundary: None,
        };
        Optimized { mesh, stats, warnings: self.setup.warnings.clone() }
    }

    /// The result once [`Self::step`] has said that the work is over.
    pub fn finish(self) -> Result<Optimized> {
        let mut result = self.result();
        let (boundary, warning) = super::fidelity::verify(self.setup, &result.mesh)?;
        result.stats.boundary = Some(boundary);
        result.warnings.extend(warning);
        result
            .warnings
            .extend(result.mesh.drop_broken_pairs("Nodes that slide do not follow their twins: keep them fixed."));
        let (stats, options) = (&result.stats, &self.setup.options);
        if !stats.valid {
            let message = format!("{} of the result's cells are not proved valid.", stats.end.invalid_cells);
            if options.validity == Validity::Proved {
                return Err(Error::new(ErrorCode::Internal, message + " Please report this, with the mesh."));
            }
            result.warnings.push(Warning::new("NOT_VALID", message + " Validity was only sampled: have it proved."));
        }
        if !stats.converged && options.iterations.is_none() {
            let message = format!(
                "The objective was still falling after {} steps. Allow more with `iterations`.",
                stats.iterations
            );
            result.warnings.push(Warning::new("NOT_CONVERGED", message));
        }
        Ok(result)
    }
}

fn standing(setup: &Setup, mesh: &Mesh) -> (Standing, Certificate) {
    let certificate = certify(mesh, &BoundOptions::default());
    let evaluation = setup.objective().evaluate(&mesh.positions, false);
    let objective = Some(evaluation.value).filter(|value| value.is_finite());
    let least_sampled = evaluation.sampled.into_iter().fold(f64::INFINITY, f64::min);
    let invalid_cells = setup.cells.count() - certificate.valid;
    (Standing { objective, least_determinant: certificate.least, least_sampled, invalid_cells }, certificate)
}

impl<'a> Improver<'a> {
    fn new(setup: &'a Setup, origin: &Placement<'a>) -> Self {
        let (places, solver) = (&setup.boundary.places, setup.solver(setup.cells.count()));
        let is_movable = places.iter().map(|&place| place != FIXED).collect();
        let mut descent = Descent::new(setup.objective(), origin.clone(), is_movable, solver, &setup.options);
        if origin.slider.is_curved() {
            let is_given = |node: u32| places[node as usize] != FREE;
            descent.laplace = Laplace::new(&setup.cells, &setup.rules, &origin.positions, &is_given);
        }
        Self { best: (descent.evaluation.value, origin.clone()), descent, gains: Vec::new(), excess: 0.0 }
    }

    fn step(&mut self) -> bool {
        let descent = &mut self.descent;
        if !descent.step() {
            return false;
        }
        self.gains.push((descent.gain - self.excess).max(0.0));
        self.excess = (self.excess - descent.gain).max(0.0);
        let value = match descent.objective.members.iter().any(|member| member.is_refined()) {
            true => descent.objective.evaluate(&descent.placement.positions, false).value,
            false => descent.evaluation.value,
        };
        if value < self.best.0 {
            self.best = (value, descent.placement.clone());
        }
        true
    }

    fn is_settled(&self, convergence: f64) -> bool {
        let steps = if self.descent.is_exact && self.excess == 0.0 { 1 } else { 3 };
        let window = steps * self.descent.patience();
        // An objective that goes to 0 never stops falling by a share of itself.
        let floor = 1e-9 * self.descent.objective.members.iter().map(|member| member.aim.weight).sum::<f64>();
        let goal = steps as f64 * convergence * (self.descent.evaluation.value + floor);
        self.gains.len() >= window && self.gains[self.gains.len() - window..].iter().sum::<f64>() <= goal
    }
}
