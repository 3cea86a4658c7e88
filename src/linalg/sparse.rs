//! A square sparse matrix of small dense blocks, stored by rows.

use crate::parallel::*;

/// Rows and columns count blocks: a vector has `block` numbers for each. Both triangles are stored.
#[derive(Clone, Debug)]
pub(crate) struct SparseMatrix {
    block: usize,
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

/// Fewer rows than this are not worth a thread's time.
const ROWS_PER_TASK: usize = 512;

impl SparseMatrix {
    /// Zeros, with blocks of 1 to 3 numbers a side. `columns_of` adds a row's columns to a list, in any order and
    /// with any repeats; the diagonal is always there.
    pub fn new(rows: usize, block: usize, columns_of: &dyn Fn(usize, &mut Vec<u32>)) -> Self {
        debug_assert!((1..=3).contains(&block));
        let (mut starts, mut columns, mut list) = (vec![0], Vec::new(), Vec::new());
        for row in 0..rows {
            list.clear();
            list.push(row as u32);
            columns_of(row, &mut list);
            list.sort_unstable();
            list.dedup();
            columns.extend_from_slice(&list);
            starts.push(columns.len());
        }
        let values = vec![0.0; columns.len() * block * block];
        Self { block, starts, columns, values }
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn block(&self) -> usize {
        self.block
    }

    /// How many numbers are stored.
    pub fn stored(&self) -> usize {
        self.values.len()
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// A row's columns in rising order, and their blocks, each stored by rows.
    pub fn row(&self, row: usize) -> (&[u32], &[f64]) {
        let (start, end, area) = (self.starts[row], self.starts[row + 1], self.block * self.block);
        (&self.columns[start..end], &self.values[start * area..end * area])
    }

    pub fn row_mut(&mut self, row: usize) -> (&[u32], &mut [f64]) {
        let (start, end, area) = (self.starts[row], self.starts[row + 1], self.block * self.block);
        (&self.columns[start..end], &mut self.values[start * area..end * area])
    }

    #[inline]
    fn offset(&self, row: usize, column: u32) -> usize {
        let (start, end) = (self.starts[row], self.starts[row + 1]);
        let slot = start + self.columns[start..end].partition_point(|&present| present < column);
        debug_assert!(slot < end && self.columns[slot] == column);
        slot * self.block * self.block
    }

    /// A block that the pattern holds.
    pub fn entry_mut(&mut self, row: usize, column: u32) -> &mut [f64] {
        let offset = self.offset(row, column);
        &mut self.values[offset..][..self.block * self.block]
    }

    /// `product` = this matrix times `vector`, on all threads.
    pub fn multiply(&self, vector: &[f64], product: &mut [f64]) {
        let multiply_rows = [Self::multiply_rows::<1>, Self::multiply_rows::<2>, Self::multiply_rows::<3>];
        product.par_chunks_mut(ROWS_PER_TASK * self.block).enumerate().share(|(task, product)| {
            multiply_rows[self.block - 1](self, task * ROWS_PER_TASK, vector, product);
        });
    }

    fn multiply_rows<const B: usize>(&self, first: usize, vector: &[f64], product: &mut [f64]) {
        for (row, result) in (first..).zip(product.chunks_exact_mut(B)) {
            let (columns, values) = self.row(row);
            let mut total = [0.0; B];
            for (&column, block) in columns.iter().zip(values.chunks_exact(B * B)) {
                let part = &vector[column as usize * B..][..B];
                for down in 0..B {
                    total[down] += (1..B).fold(block[down * B] * part[0], |sum, k| sum + block[down * B + k] * part[k]);
                }
            }
            result.copy_from_slice(&total);
        }
    }

    /// The inverses of the diagonal blocks: the block Jacobi preconditioner. `None` if one is not positive definite.
    pub fn inverse_diagonal(&self) -> Option<Self> {
        let size = self.block;
        let mut inverse = Self::new(self.rows(), size, &|_, _| {});
        for (row, block) in inverse.values.chunks_exact_mut(size * size).enumerate() {
            block.copy_from_slice(&self.values[self.offset(row, row as u32)..][..size * size]);
            // Gauss-Jordan elimination in place.
            for pivot in 0..size {
                let scale = 1.0 / std::mem::replace(&mut block[pivot * size + pivot], 1.0);
                if !(scale > 0.0 && scale.is_finite()) {
                    return None;
                }
                block[pivot * size..][..size].iter_mut().for_each(|value| *value *= scale);
                for other in (0..size).filter(|&other| other != pivot) {
                    let factor = std::mem::take(&mut block[other * size + pivot]);
                    for column in 0..size {
                        block[other * size + column] -= factor * block[pivot * size + column];
                    }
                }
            }
        }
        Some(inverse)
    }
}
