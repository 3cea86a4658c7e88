//! From new positions to a mesh with its fields, figures and warnings.

use super::error::{corners, volume};
use super::reference::Reference;
use super::{ErrorChange, RelocateStats, Relocated, StepStats};
use crate::check::Hybrid;
use crate::geometry::region_volumes;
use crate::linalg::fold_chunks;
use crate::mesh::topology::simplex;
use crate::metric::Distribution;
use crate::transfer::{Transfer, TransferMethod};
use crate::{Mesh, Warning};

impl ErrorChange {
    pub(super) fn new(before: f64, after: f64, estimated: bool) -> Self {
        Self { before, after, reduction: if before > 0.0 { 1.0 - after / before } else { 0.0 }, estimated }
    }
}

/// The cells that are not positive, by exact signs.
pub(super) fn count_inverted(Reference { mesh, hybrid, .. }: &Reference, positions: &[f64]) -> usize {
    if let Some(hybrid) = hybrid {
        let invalid = if mesh.dimension == 2 { Hybrid::invalid::<2> } else { Hybrid::invalid::<3> };
        return invalid(hybrid, &mesh.cells, positions).len();
    }
    let orientation = |cell: usize| match mesh.dimension {
        2 => simplex::orientation(&corners::<2>(mesh, positions, cell)),
        _ => simplex::orientation(&corners::<3>(mesh, positions, cell)),
    };
    let is_positive = |cell: usize| orientation(cell) > 0.0;
    fold_chunks(mesh.cell_count(), |cells| cells.filter(|&cell| !is_positive(cell)).count(), 0, |all, some| all + some)
}

pub(super) fn describe(reference: &Reference, positions: &[f64], mut step: StepStats) -> Relocated {
    let (source, mut warnings) = (&reference.mesh, reference.warnings.clone());
    let mut mesh = Mesh { positions: positions.to_vec(), ..source.clone() };
    let carry = if mesh.dimension == 2 { carry::<2> } else { carry::<3> };
    let ((volumes, quality), verdict) =
        crate::parallel::join(|| (region_volumes(&mesh), carry(reference, &mut mesh)), || reference.judge(positions));
    step.inverted = count_inverted(reference, positions);
    step.valid = step.inverted == 0;
    if !step.valid {
        let message = format!(
            "The mesh is invalid: {} of its cells are inverted. Turn the limiter on to prevent that.",
            step.inverted
        );
        warnings.push(Warning::new("TANGLED", message));
    }
    let share = |cell: usize| volume(source, positions, cell) / volume(source, &source.positions, cell);
    let least = |cells: std::ops::Range<usize>| cells.map(share).fold(f64::INFINITY, f64::min);
    let pairs = positions.chunks_exact(mesh.dimension).zip(source.positions.chunks_exact(mesh.dimension));
    let squares = pairs.map(|(now, then)| now.iter().zip(then).map(|(now, then)| (now - then) * (now - then)).sum());
    warnings
        .extend(verdict.warning("Vertices have slid away from a bend. List its tag in `fixed`, or refine it first."));
    warnings.extend(mesh.drop_broken_pairs("Give both sides the same exact shapes."));
    let stats = RelocateStats {
        step,
        vertices: mesh.vertex_count(),
        cells: mesh.element_count(mesh.dimension),
        displacement: squares.fold(0.0, f64::max).sqrt(),
        min_volume: fold_chunks(source.cell_count(), least, f64::INFINITY, f64::min),
        quality,
        boundary: verdict.stats(&volumes),
    };
    Relocated { mesh, stats, warnings }
}

/// Interpolates the reference's fields to the moved mesh, puts its elements together, and returns its qualities.
fn carry<const D: usize>(reference: &Reference, mesh: &mut Mesh) -> Distribution {
    let Reference { mesh: source, balls, neighbours, .. } = reference;
    if !source.fields.is_empty() && source.positions != mesh.positions {
        let fields: Vec<_> = source.fields.iter().collect();
        mesh.fields = Transfer::<D>::new(source, balls, neighbours, mesh).fields(&fields, TransferMethod::Linear);
    }
    let Some(hybrid) = &reference.hybrid else { return Distribution::of_qualities::<D>(mesh, None) };
    *mesh = hybrid.join::<D>(mesh);
    Hybrid::qualities(mesh)
}
