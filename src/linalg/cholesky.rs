//! Multifrontal Cholesky factorisation of a finite-element matrix, ordered by nested dissection of its elements.

use super::{SparseMatrix, add_product};

/// The rows that one element couples, and roughly where it lies.
pub(crate) struct Clique {
    pub rows: Vec<u32>,
    pub centre: [f64; 3],
}

/// A set of elements. Its pivots are the rows that no other element has and neither half has alone.
pub(crate) struct Cholesky {
    halves: Vec<Cholesky>,
    /// The pivots, then the border that is shared with other elements, each in rising order.
    rows: Vec<u32>,
    pivots: usize,
    /// The pivots' rows of the upper factor, with the diagonal inverted.
    factor: Vec<f64>,
    /// The multiplications that factorising takes here and below, for blocks of one number.
    work: f64,
}

/// A set of elements with this few rows in all is not divided.
const LEAF_ROWS: usize = 36;
/// From this many elements on, it pays to try a cut along each axis.
const MANY_CLIQUES: usize = 1000;
/// Less work than this is not worth a thread's time.
const TASK_WORK: f64 = 2e4;

impl Cholesky {
    /// Plans the elimination. Each of the `rows` must be in a clique.
    pub fn plan(rows: usize, cliques: &mut [Clique]) -> Self {
        let mut totals = vec![0; rows];
        cliques.iter().flat_map(|clique| &clique.rows).for_each(|&row| totals[row as usize] += 1);
        Self::dissect(cliques, &totals).0
    }

    /// Also gives the border, each row as often as these cliques have it.
    fn dissect(cliques: &mut [Clique], totals: &[usize]) -> (Self, Vec<u32>) {
        let (mut halves, mut open) = (Vec::new(), Vec::new());
        if cliques.len() < 2 || cliques.iter().map(|clique| clique.rows.len()).sum::<usize>() <= LEAF_ROWS {
            cliques.iter().for_each(|clique| open.extend_from_slice(&clique.rows));
        } else {
            let axis =
                if cliques.len() < MANY_CLIQUES { widest_axis(cliques) } else { best_axis(cliques, totals.len()) };
            let middle = cut(cliques, axis);
            let (first, second) = cliques.split_at_mut(middle);
            for half in [first, second] {
                let (half, border) = Self::dissect(half, totals);
                halves.push(half);
                open.extend(border);
            }
        }
        open.sort_unstable();
        let (mut rows, mut border, mut still_open) = (Vec::new(), Vec::new(), Vec::new());
        for run in open.chunk_by(|a, b| a == b) {
            if run.len() == totals[run[0] as usize] {
                rows.push(run[0]);
            } else {
                border.push(run[0]);
                still_open.extend_from_slice(run);
            }
        }
        let (pivots, cube) = (rows.len(), |count: usize| count as f64 * count as f64 * count as f64);
        rows.extend(border);
        let own = (cube(rows.len()) - cube(rows.len() - pivots)) / 6.0;
        let work = halves.iter().fold(own, |total, half| total + half.work);
        (Self { halves, rows, pivots, factor: Vec::new(), work }, still_open)
    }

    /// The multiplications that [`Self::factorise`] takes, and the numbers that it keeps.
    pub fn cost(&self, block: usize) -> (f64, f64) {
        let own = (self.pivots * block) as f64 * (self.rows.len() * block) as f64;
        (self.work * block.pow(3) as f64, self.halves.iter().fold(own, |total, half| total + half.cost(block).1))
    }

    fn position(&self, row: u32) -> Option<usize> {
        let (pivots, border) = self.rows.split_at(self.pivots);
        pivots.binary_search(&row).or_else(|_| border.binary_search(&row).map(|found| found + self.pivots)).ok()
    }

    /// False if the matrix is not positive definite.
    pub fn factorise(&mut self, matrix: &SparseMatrix) -> bool {
        self.eliminate(matrix).is_some()
    }

    /// Returns the upper triangle of the front, whose border rows then hold what the pivots leave to them.
    fn eliminate(&mut self, matrix: &SparseMatrix) -> Option<Vec<f64>> {
        let fronts = match &mut self.halves[..] {
            [first, second] if self.work > TASK_WORK => {
                let (first, second) = crate::parallel::join(|| first.eliminate(matrix), || second.eliminate(matrix));
                [first?, second?]
            }
            [first, second] => [first.eliminate(matrix)?, second.eliminate(matrix)?],
            _ => Default::default(),
        };
        let block = matrix.block();
        let (size, pivots) = (self.rows.len() * block, self.pivots * block);
        let mut front = vec![0.0; size * size];
        for (down, &row) in self.rows[..self.pivots].iter().enumerate() {
            let (columns, blocks) = matrix.row(row as usize);
            for (&column, values) in columns.iter().zip(blocks.chunks_exact(block * block)) {
                let Some(across) = self.position(column) else { continue };
                for (line, values) in (down * block..).zip(values.chunks_exact(block)) {
                    front[line * size + across * block..].iter_mut().zip(values).for_each(|(to, from)| *to = *from);
                }
            }
        }
        for (half, update) in self.halves.iter().zip(fronts) {
            let border = half.rows[half.pivots..].iter().filter_map(|&row| self.position(row));
            let places: Vec<usize> = border.flat_map(|position| position * block..(position + 1) * block).collect();
            let (half_size, skipped) = (half.rows.len() * block, half.pivots * block);
            for (index, &down) in places.iter().enumerate() {
                for (&across, value) in places[index..].iter().zip(&update[(skipped + index) * (half_size + 1)..]) {
                    front[down.min(across) * size + down.max(across)] += value;
                }
            }
        }
        eliminate_dense(&mut front, size, pivots)?;
        self.factor.clear();
        self.factor.extend_from_slice(&front[..pivots * size]);
        Some(front)
    }

    /// Replaces a right side by the solution.
    pub fn solve(&self, block: usize, vector: &mut [f64]) {
        let mut local = Vec::new();
        self.substitute(true, block, vector, &mut local);
        self.substitute(false, block, vector, &mut local);
    }

    fn substitute(&self, forwards: bool, block: usize, vector: &mut [f64], local: &mut Vec<f64>) {
        if forwards {
            self.halves.iter().for_each(|half| half.substitute(true, block, vector, local));
        }
        let (size, pivots) = (self.rows.len() * block, self.pivots * block);
        let places = || self.rows.iter().flat_map(|&row| row as usize * block..(row as usize + 1) * block);
        local.clear();
        local.extend(places().map(|place| vector[place]));
        for step in 0..pivots {
            let pivot = if forwards { step } else { pivots - 1 - step };
            let (inverse, row) = (self.factor[pivot * (size + 1)], &self.factor[pivot * size..][pivot + 1..size]);
            let (value, rest) = local[pivot..].split_at_mut(1);
            if forwards {
                value[0] *= inverse;
                rest.iter_mut().zip(row).for_each(|(later, entry)| *later -= entry * value[0]);
            } else {
                value[0] = (value[0] - super::dot(rest, row)) * inverse;
            }
        }
        places().zip(local.iter()).for_each(|(place, value)| vector[place] = *value);
        if !forwards {
            self.halves.iter().for_each(|half| half.substitute(false, block, vector, local));
        }
    }
}

/// Sorts the cliques along an axis, and returns where to part them: near the middle, and if possible not within a tie.
fn cut(cliques: &mut [Clique], axis: usize) -> usize {
    // A stable sort leaves ties, and so the rounding, the same in every build.
    cliques.sort_by(|a, b| a.centre[axis].total_cmp(&b.centre[axis]));
    let (middle, median) = (cliques.len() / 2, cliques[cliques.len() / 2].centre[axis]);
    let below = cliques.partition_point(|clique| clique.centre[axis] < median);
    let above = cliques.partition_point(|clique| clique.centre[axis] <= median);
    let nearest = if middle - below <= above - middle { below } else { above };
    if 2 * nearest.abs_diff(middle) < middle { nearest } else { middle }
}

/// The axis whose cut leaves the fewest of the `rows` on both sides.
fn best_axis(cliques: &mut [Clique], rows: usize) -> usize {
    let shared = |&axis: &usize| {
        let (middle, mut is_low) = (cut(cliques, axis), vec![false; rows]);
        cliques[..middle].iter().flat_map(|clique| &clique.rows).for_each(|&row| is_low[row as usize] = true);
        let high = cliques[middle..].iter().flat_map(|clique| &clique.rows);
        high.filter(|&&row| std::mem::take(&mut is_low[row as usize])).count()
    };
    (0..3).min_by_key(shared).unwrap_or(0)
}

/// The axis along which the cliques spread most.
fn widest_axis(cliques: &[Clique]) -> usize {
    let spread = |axis: usize| {
        let mean = cliques.iter().map(|clique| clique.centre[axis]).sum::<f64>() / cliques.len() as f64;
        cliques.iter().map(|clique| (clique.centre[axis] - mean).abs()).sum::<f64>()
    };
    let spreads = [0, 1, 2].map(spread);
    (0..3).max_by(|&a, &b| spreads[a].total_cmp(&spreads[b])).unwrap_or(0)
}

/// Eliminates the first `pivots` rows of an upper triangle.
fn eliminate_dense(front: &mut [f64], size: usize, pivots: usize) -> Option<()> {
    // A band of finished rows stays in the cache while every strip below it is brought up to date.
    const BAND: usize = 48;
    const STRIP: usize = 4;
    for band in (0..pivots).step_by(BAND) {
        let end = pivots.min(band + BAND);
        for first in (band..end).step_by(STRIP).chain((end..size).step_by(STRIP)) {
            let height = STRIP.min(if first < end { end } else { size } - first);
            let (above, strip) = front.split_at_mut(first * size);
            if first > band {
                let (done, shape) =
                    ((&above[band * size + first..], size), [height, size - first, first.min(end) - band]);
                add_product((&mut strip[first..], size), -1.0, done, done, shape);
            }
            for pivot in (first..first + height).filter(|&pivot| pivot < end) {
                let (row, below) = strip[(pivot - first) * size..height * size].split_at_mut(size);
                let inverse = Some(1.0 / row[pivot].sqrt()).filter(|inverse| inverse.is_finite() && *inverse > 0.0)?;
                row[pivot..].iter_mut().for_each(|value| *value *= inverse);
                row[pivot] = inverse;
                for (other, line) in (pivot + 1..).zip(below.chunks_exact_mut(size)) {
                    line[other..].iter_mut().zip(&row[other..]).for_each(|(value, entry)| *value -= row[other] * entry);
                }
            }
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Squares on a grid, each a spring between all of its corners.
    fn grid(side: u32, shift: f64) -> (SparseMatrix, Cholesky) {
        let square = |index: u32| {
            let (x, y) = (index % side, index / side);
            let rows = [0, 1, side + 1, side + 2].map(|offset| y * (side + 1) + x + offset).to_vec();
            Clique { rows, centre: [x.into(), y.into(), 0.0] }
        };
        let mut cliques: Vec<Clique> = (0..side * side).map(square).collect();
        let rows = (side as usize + 1).pow(2);
        let mut matrix = SparseMatrix::new(rows, 2, &|row, list| {
            list.extend(cliques.iter().filter(|clique| clique.rows.contains(&(row as u32))).flat_map(|c| &c.rows));
        });
        for clique in &cliques {
            for (&row, &column) in clique.rows.iter().flat_map(|row| clique.rows.iter().map(move |to| (row, to))) {
                let (weight, block) = (if row == column { 3.0 + shift } else { -1.0 }, [2.0, 0.5, 0.5, 1.0]);
                matrix.entry_mut(row as usize, column).iter_mut().zip(block).for_each(|(sum, x)| *sum += weight * x);
            }
        }
        (matrix, Cholesky::plan(rows, &mut cliques))
    }

    #[test]
    fn finds_a_known_solution_and_refuses_an_indefinite_matrix() {
        let (matrix, mut cholesky) = grid(37, 0.01);
        let exact: Vec<f64> = (0..2 * matrix.rows()).map(|index| libm::sin(index as f64)).collect();
        let mut vector = vec![0.0; exact.len()];
        matrix.multiply(&exact, &mut vector);
        assert!(cholesky.factorise(&matrix));
        cholesky.solve(2, &mut vector);
        assert!(vector.iter().zip(&exact).all(|(found, exact)| (found - exact).abs() < 1e-11));
        assert!(!cholesky.factorise(&grid(37, -0.01).0));
    }
}
