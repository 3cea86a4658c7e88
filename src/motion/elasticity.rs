//! Linear elasticity with P1 elements, in which small cells are stiffer.
//!
//! The system is scaled to have identities on its diagonal, which also holds sliding vertices on their walls. Its
//! preconditioner is symmetric Gauss-Seidel within row blocks of neighbouring vertices, one row block to a thread at a time.
//! In Eisenstat's form, preconditioner and matrix together cost one pass over the matrix. Where that does not
//! converge soon, all rows make one block, which is factorised: see [`factors`].

use super::frame::largest_square;
use super::row_block::{Block, RowBlock};
use super::stage::{Role, Stage, corners};
use super::{MoveOptions, factors};
use crate::linalg::{Cholesky, Ending, Tensor, Vector, conjugate_gradients};
use crate::mesh::topology::{NONE, simplex};
use crate::parallel::*;
use std::cell::RefCell;

/// About this many vertices make a row block: fewer would weaken the preconditioner.
const BLOCK_ROWS: usize = 2500;
/// On a uniform mesh. The paths only guide the mesh, and a hundredth of this leaves its quality as it is.
const TOLERANCE: f64 = 1e-3;
/// Across its thin side, a cell is stiffer than its surroundings by the square of its aspect ratio. Past this factor it is
/// rigid enough, and more would only drown the surroundings in rounding.
const MOST_STRETCH: f64 = 1e10;
/// After this many iterations with Gauss-Seidel, a factor is the quicker way.
const PATIENCE: usize = 300;
const MOST_ITERATIONS: usize = 2000;

/// What the solves so far have shown the mesh to need.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Preconditioner {
    Sweeps,
    Factor,
    /// Sweeps are slow, but a factor cannot be afforded.
    SlowSweeps,
}

/// The system of one frame, which changes its preconditioner if it must.
pub(super) struct Elasticity<'a, const D: usize> {
    stage: &'a Stage<D>,
    stiff: &'a [bool],
    options: &'a MoveOptions,
    preconditioner: &'a mut Preconditioner,
    system: System<D>,
}

impl<'a, const D: usize> Elasticity<'a, D> {
    /// The cells round the vertices marked in `stiff`, which may be empty, are far stiffer than others of their size.
    pub fn new(
        stage: &'a Stage<D>,
        stiff: &'a [bool],
        options: &'a MoveOptions,
        preconditioner: &'a mut Preconditioner,
    ) -> Self {
        Self { system: System::new(stage, stiff, options, preconditioner), stage, stiff, options, preconditioner }
    }

    /// `displacements` holds those of the driven vertices, and a guess for the loose ones. Counts the iterations, and
    /// returns whether they converged. If not, the solution is still of use: the proofs of validity do not rest on it.
    pub fn solve(&mut self, displacements: &mut [Vector<D>], iterations: &mut usize) -> bool {
        if *self.preconditioner == Preconditioner::Sweeps {
            if self.system.solve(displacements, PATIENCE, iterations) {
                return true;
            }
            *self.preconditioner = Preconditioner::Factor;
            self.system = System::new(self.stage, self.stiff, self.options, self.preconditioner);
        }
        self.system.solve(displacements, MOST_ITERATIONS, iterations)
    }
}

struct System<const D: usize> {
    /// The vertex of each row.
    unknowns: Vec<u32>,
    /// Each row's displacement is this times its unknowns.
    scales: Vec<Tensor<D>>,
    /// The inverses of those, on the directions open to the vertex.
    inverse_scales: Vec<Tensor<D>>,
    row_blocks: Vec<RowBlock<D>>,
    factor: Option<Cholesky>,
    /// The rows in each row block but the last.
    height: usize,
    tolerance: f64,
}

impl<const D: usize> System<D> {
    fn new(stage: &Stage<D>, stiff: &[bool], options: &MoveOptions, preconditioner: &mut Preconditioner) -> Self {
        let is_loose = |vertex: &u32| matches!(stage.roles[*vertex as usize], Role::Loose(_));
        let unknowns: Vec<u32> = stage.order.iter().copied().filter(is_loose).collect();
        let mut rows = vec![NONE; stage.points.len()];
        unknowns.iter().zip(0..).for_each(|(&vertex, row)| rows[vertex as usize] = row);
        let planned =
            (*preconditioner == Preconditioner::Factor).then(|| factors::plan(stage, &rows, unknowns.len())).flatten();
        let parts = if planned.is_some() { 1 } else { unknowns.len().div_ceil(BLOCK_ROWS).next_power_of_two() };
        let height = unknowns.len().div_ceil(parts).max(1);

        let cells = (0..stage.elastic_count()).into_par_iter().with_min_len(2048).map(|index| stage.elastic(index));
        let reference = simplex::determinant(&corners(&stage.points, &stage.mesh.cells));
        let power = 1.0 - options.stiffening;
        let weight = |cell: &[u32]| {
            let is_stiff = cell.iter().any(|&vertex| stiff.get(vertex as usize) == Some(&true));
            let points = corners(&stage.points, cell);
            let volume = simplex::determinant(&points) / reference;
            let stretch = largest_square(&points.map(|point| point - points[0]))
                * largest_square(&simplex::shape_gradients(&points));
            libm::pow(volume, power) * (MOST_STRETCH / stretch).min(1.0) * if is_stiff { 50.0 } else { 1.0 }
        };
        let weights: Vec<f64> = cells.map(weight).gather();
        // Lamé's first parameter, with the second as 1.
        let lambda = 2.0 * options.poisson / (1.0 - 2.0 * options.poisson);
        let assembly = Assembly { stage, rows: &rows, weights: &weights, lambda };
        let parts = unknowns.par_chunks(height).enumerate();
        let parts: Vec<_> =
            parts.map(|(row_block, vertices)| assembly.row_block(row_block * height, vertices)).gather();

        let (mut row_blocks, mut scales, mut inverse_scales) = (Vec::new(), Vec::new(), Vec::new());
        for (row_block, own) in parts {
            row_blocks.push(row_block);
            scales.extend(own.iter().map(|pair| pair[0]));
            inverse_scales.extend(own.iter().map(|pair| pair[1]));
        }
        row_blocks.par_iter_mut().share(|row_block| row_block.scale(&scales));
        let factor = planned.and_then(|planned| factors::factorise(planned, row_blocks.first()?));
        if factor.is_none() && *preconditioner == Preconditioner::Factor {
            *preconditioner = Preconditioner::SlowSweeps;
        }
        // The residual weighs each vertex by its stiffness, and the softest must converge too.
        let stiffnesses = inverse_scales.iter().map(Tensor::trace);
        let (least, most) = stiffnesses.fold((f64::INFINITY, 0.0_f64), |(low, high), at| (low.min(at), high.max(at)));
        let tolerance = (TOLERANCE * least / most).clamp(1e-12, 1.0);
        Self { unknowns, scales, inverse_scales, row_blocks, factor, height, tolerance }
    }

    fn solve(&self, displacements: &mut [Vector<D>], most: usize, iterations: &mut usize) -> bool {
        let mut solution = Vec::with_capacity(self.unknowns.len() * D);
        for (&vertex, scale) in self.unknowns.iter().zip(&self.inverse_scales) {
            solution.extend(scale.apply(displacements[vertex as usize]).0);
        }
        let solve = if self.factor.is_none() { Self::solve_by_sweeps } else { Self::solve_by_factor };
        let (ending, count) = solve(self, displacements, &mut solution, most);
        for ((&vertex, scale), values) in self.unknowns.iter().zip(&self.scales).zip(solution.as_chunks::<D>().0) {
            displacements[vertex as usize] = scale.apply(Vector(*values));
        }
        *iterations += count;
        ending == Ending::Converged
    }

    fn solve_by_sweeps(&self, driven: &[Vector<D>], solution: &mut [f64], most: usize) -> (Ending, usize) {
        let mut right_side = vec![0.0; solution.len()];
        self.each_row_block(&mut right_side, &|row_block, own| row_block.load(driven, own));
        self.each_row_block(solution, &|row_block, own| row_block.multiply_upper(own));
        let scratch = RefCell::new(solution.to_vec());
        let operator = |vector: &[f64], product: &mut [f64]| {
            let (vector, mut inner) = (vector.as_chunks::<D>().0, scratch.borrow_mut());
            self.each_row_block(&mut inner, &|row_block, own| {
                own.copy_from_slice(&vector[row_block.first..][..own.len()]);
                row_block.solve_upper(own);
            });
            let inner = inner.as_chunks::<D>().0;
            self.each_row_block(product, &|row_block, own| row_block.finish_product(vector, inner, own));
        };
        let identity = |vector: &[f64], copy: &mut [f64]| copy.copy_from_slice(vector);
        let outcome = conjugate_gradients(&operator, &identity, &right_side, solution, self.tolerance, most);
        self.each_row_block(solution, &|row_block, own| row_block.solve_upper(own));
        outcome
    }

    fn solve_by_factor(&self, driven: &[Vector<D>], solution: &mut [f64], most: usize) -> (Ending, usize) {
        let mut right_side = vec![0.0; solution.len()];
        self.each_row_block(&mut right_side, &|row_block, own| row_block.pull(driven, own));
        let operator = |vector: &[f64], product: &mut [f64]| {
            self.each_row_block(product, &|row_block, own| row_block.multiply(vector.as_chunks::<D>().0, own));
        };
        let substitute = |vector: &[f64], result: &mut [f64]| {
            result.copy_from_slice(vector);
            self.factor.iter().for_each(|factor| factor.solve(D, result));
        };
        conjugate_gradients(&operator, &substitute, &right_side, solution, self.tolerance, most)
    }

    fn each_row_block(&self, vector: &mut [f64], work: RowBlockWork<D>) {
        let parts = vector.as_chunks_mut::<D>().0.par_chunks_mut(self.height);
        parts.enumerate().share(|(row_block, own)| work(&self.row_blocks[row_block], own));
    }
}

type RowBlockWork<'a, const D: usize> = &'a (dyn Fn(&RowBlock<D>, &mut [[f64; D]]) + Sync);

struct Assembly<'a, const D: usize> {
    stage: &'a Stage<D>,
    /// The row of each vertex, or `NONE`.
    rows: &'a [u32],
    /// Each cell's volume times its stiffness.
    weights: &'a [f64],
    lambda: f64,
}

impl<const D: usize> Assembly<'_, D> {
    /// The unscaled rows of these vertices, and the scale of each with its inverse.
    fn row_block(&self, first: usize, vertices: &[u32]) -> (RowBlock<D>, Vec<[Tensor<D>; 2]>) {
        let (stage, mut row_block) = (self.stage, RowBlock::new(first, vertices.len()));
        let mut scales = Vec::with_capacity(vertices.len());
        // For each neighbour, the weighted sum of this vertex's gradient times the neighbour's.
        let mut sums: Vec<(u32, Block<D>)> = Vec::with_capacity(64);
        for (row, &vertex) in (first..).zip(vertices) {
            let (mut own, later) = (Tensor::ZERO, row as u32..(first + vertices.len()) as u32);
            sums.clear();
            for index in stage.elastic_ball(vertex) {
                let cell = stage.elastic(index as usize);
                let gradients = simplex::shape_gradients(&corners(&stage.points, cell));
                let gradient = gradients[cell.iter().position(|&other| other == vertex).unwrap_or(0)];
                own += Tensor::outer(gradient) * self.weights[index as usize];
                let gradient = gradient * self.weights[index as usize];
                for (&other, other_gradient) in cell.iter().zip(gradients) {
                    if later.contains(&self.rows[other as usize]) || stage.roles[other as usize] == Role::Held {
                        continue;
                    }
                    let slot = sums.iter().position(|sum| sum.0 == other).unwrap_or_else(|| {
                        sums.push((other, [Vector::ZERO; D]));
                        sums.len() - 1
                    });
                    (0..D).for_each(|axis| sums[slot].1[axis] += other_gradient * gradient[axis]);
                }
            }
            for (other, sum) in &sums {
                let trace: f64 = (0..D).map(|axis| sum[axis][axis]).sum();
                let entry = |a: usize, b: usize| self.lambda * sum[a][b] + sum[b][a] + if a == b { trace } else { 0.0 };
                let block = std::array::from_fn(|a| Vector(std::array::from_fn(|b| entry(a, b))));
                row_block.push(*other, self.rows[*other as usize], block);
            }
            row_block.end_row();
            let diagonal = own * (self.lambda + 1.0) + Tensor::isotropic(own.trace());
            let open = stage.confine(vertex, stage.points[vertex as usize]).1;
            let eigen = (open.sandwich(&diagonal) + (Tensor::isotropic(1.0) - open) * diagonal.trace()).eigen();
            scales.push([eigen.map(|value| 1.0 / value.sqrt()), eigen.map(f64::sqrt)].map(|root| open.sandwich(&root)));
        }
        (row_block, scales)
    }
}
