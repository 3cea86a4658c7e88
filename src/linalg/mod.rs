//! Small vectors and symmetric tensors, sparse systems, and sums that do not depend on the thread count.

mod cholesky;
mod conjugate;
mod dense;
mod eigen;
mod pair;
mod scalar;
mod sparse;
mod sum;
mod tensor;
mod vector;

pub(crate) use cholesky::{Cholesky, Clique};
pub(crate) use conjugate::{Ending, combine, conjugate_gradients, dot};
pub(crate) use dense::{Dense, add_product, contract_axes, zeroed};
pub(crate) use eigen::Eigen;
pub(crate) use pair::{Number, Pair, TensorPair, VectorPair, total};
pub(crate) use scalar::{cube_root, max, min};
pub(crate) use sparse::SparseMatrix;
pub(crate) use sum::{fold_chunks, sum};
pub(crate) use tensor::Tensor;
pub(crate) use vector::Vector;
