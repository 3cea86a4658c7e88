//! Consecutive rows of a symmetric matrix I + L + Lᵀ + E, where L lies within the row block and E reaches out of it.

use crate::linalg::{SparseMatrix, Tensor, Vector};
use crate::mesh::topology::{Incidence, NONE};

/// A small matrix, by rows.
pub(super) type Block<const D: usize> = [Vector<D>; D];

/// Blocks by rows, each with its column.
struct Rows<const D: usize> {
    starts: Vec<u32>,
    columns: Vec<u32>,
    blocks: Vec<Block<D>>,
}

impl<const D: usize> Rows<D> {
    fn new(rows: usize, width: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { starts, columns: Vec::with_capacity(rows * width), blocks: Vec::with_capacity(rows * width) }
    }

    #[inline(always)]
    fn range(&self, row: usize) -> std::ops::Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    #[inline(always)]
    fn times(&self, row: usize, value: impl Fn(usize) -> Vector<D>) -> Vector<D> {
        let entries = self.columns[self.range(row)].iter().zip(&self.blocks[self.range(row)]);
        entries.fold(Vector::ZERO, |total, (&column, block)| {
            let value = value(column as usize);
            total + Vector(std::array::from_fn(|axis| block[axis].dot(value)))
        })
    }

    /// Adds the transposed row, times `value`, to `vector`.
    #[inline(always)]
    fn spread(&self, row: usize, value: Vector<D>, vector: &mut [[f64; D]]) {
        for (&column, block) in self.columns[self.range(row)].iter().zip(&self.blocks[self.range(row)]) {
            let target = &mut vector[column as usize];
            *target = (0..D).fold(Vector(*target), |total, axis| total + block[axis] * value[axis]).0;
        }
    }
}

pub(super) struct RowBlock<const D: usize> {
    pub first: usize,
    height: usize,
    /// L. Its columns count from `first`.
    lower: Rows<D>,
    /// E.
    outer: Rows<D>,
    /// The pull of the driven vertices, which are its columns.
    driven: Rows<D>,
}

impl<const D: usize> RowBlock<D> {
    pub fn new(first: usize, height: usize) -> Self {
        let [lower, outer, driven] = [3 * D - 2, D, 1].map(|width| Rows::new(height, width));
        Self { first, height, lower, outer, driven }
    }

    /// Adds to the current row the block of a vertex, whose own row is `column`, or `NONE` if it is driven.
    pub fn push(&mut self, vertex: u32, column: u32, block: Block<D>) {
        let (rows, column) = match (column as usize).wrapping_sub(self.first) {
            _ if column == NONE => (&mut self.driven, vertex),
            local if local < self.height => (&mut self.lower, local as u32),
            _ => (&mut self.outer, column),
        };
        rows.columns.push(column);
        rows.blocks.push(block);
    }

    pub fn end_row(&mut self) {
        for rows in [&mut self.lower, &mut self.outer, &mut self.driven] {
            rows.starts.push(rows.columns.len() as u32);
        }
    }

    /// Multiplies each block by the scales of its row and its column.
    pub fn scale(&mut self, scales: &[Tensor<D>]) {
        let parts = [(&mut self.lower, Some(self.first)), (&mut self.outer, Some(0)), (&mut self.driven, None)];
        for (rows, offset) in parts {
            for (row, left) in scales[self.first..][..self.height].iter().enumerate() {
                for entry in rows.range(row) {
                    let mut block = rows.blocks[entry];
                    if let Some(offset) = offset {
                        block = block.map(|line| scales[offset + rows.columns[entry] as usize].apply(line));
                    }
                    let line = |a: usize| (0..D).fold(Vector::ZERO, |total, b| total + block[b] * left.entry(a, b));
                    rows.blocks[entry] = std::array::from_fn(line);
                }
            }
        }
    }

    /// The right side that the driven vertices' displacements make, times (I + L)⁻¹.
    pub fn load(&self, displacements: &[Vector<D>], own: &mut [[f64; D]]) {
        self.pull(displacements, own);
        for row in 0..self.height {
            own[row] = (Vector(own[row]) - self.lower.times(row, |column| Vector(own[column]))).0;
        }
    }

    /// The right side that the driven vertices' displacements make.
    pub fn pull(&self, displacements: &[Vector<D>], own: &mut [[f64; D]]) {
        (0..self.height).for_each(|row| own[row] = (-self.driven.times(row, |vertex| displacements[vertex])).0);
    }

    /// This row block's part of the matrix times `vector`.
    pub fn multiply(&self, vector: &[[f64; D]], own: &mut [[f64; D]]) {
        let local = &vector[self.first..];
        for row in 0..self.height {
            let (value, lower) = (Vector(local[row]), self.lower.times(row, |column| Vector(local[column])));
            own[row] = (value + lower + self.outer.times(row, |column| Vector(vector[column]))).0;
            self.lower.spread(row, value, own);
        }
    }

    /// L + Lᵀ, with this on the diagonal.
    pub fn inner_matrix(&self, diagonal: f64) -> SparseMatrix {
        let Rows { columns, blocks, .. } = &self.lower;
        let rows: Vec<u32> = (0..self.height).flat_map(|row| self.lower.range(row).map(move |_| row as u32)).collect();
        let above = Incidence::new(self.height, columns, 1);
        let mut matrix = SparseMatrix::new(self.height, D, &|row, list| {
            list.extend(&columns[self.lower.range(row)]);
            list.extend(above.of(row as u32).iter().map(|&entry| rows[entry as usize]));
        });
        for ((&row, &column), block) in rows.iter().zip(columns).zip(blocks) {
            matrix
                .entry_mut(row as usize, column)
                .iter_mut()
                .enumerate()
                .for_each(|(at, to)| *to = block[at / D][at % D]);
            matrix
                .entry_mut(column as usize, row)
                .iter_mut()
                .enumerate()
                .for_each(|(at, to)| *to = block[at % D][at / D]);
        }
        for row in 0..self.height {
            matrix.entry_mut(row, row as u32).iter_mut().step_by(D + 1).for_each(|entry| *entry = diagonal);
        }
        matrix
    }

    /// Multiplies by I + Lᵀ.
    pub fn multiply_upper(&self, own: &mut [[f64; D]]) {
        (0..self.height).for_each(|row| self.lower.spread(row, Vector(own[row]), own));
    }

    /// Multiplies by (I + Lᵀ)⁻¹.
    pub fn solve_upper(&self, own: &mut [[f64; D]]) {
        (0..self.height).rev().for_each(|row| self.lower.spread(row, -Vector(own[row]), own));
    }

    /// With `inner` = (I + Lᵀ)⁻¹ `vector` over all row blocks, gives this row block's part of (I + L)⁻¹ A `inner`.
    pub fn finish_product(&self, vector: &[[f64; D]], inner: &[[f64; D]], own: &mut [[f64; D]]) {
        let (vector, own_inner) = (&vector[self.first..], &inner[self.first..]);
        for row in 0..self.height {
            let rest = Vector(vector[row]) - Vector(own_inner[row]) + self.outer.times(row, |at| Vector(inner[at]));
            own[row] = (rest - self.lower.times(row, |column| Vector(own[column]))).0;
        }
        own.iter_mut().zip(own_inner).for_each(|(value, inner)| *value = (Vector(*value) + Vector(*inner)).0);
    }
}
