//! Fields from one mesh to another.

pub(crate) mod carry;
mod clip;
mod conservative;
mod options;
mod search;

pub use options::{TransferMethod, TransferOptions, TransferStats, Transferred, TransferredField};

use crate::check::{Hybrid, prepare_pieces};
use crate::expr::{check_finite, named_field};
use crate::linalg::sum;
use crate::mesh::topology::{Bounds, Incidence, Location, Locator, Neighbours, simplex};
use crate::metric::recovery::Recoverer;
use crate::metric::{METRIC_FIELD, Recovery};
use crate::parallel::*;
use crate::{Error, ErrorCode, Field, FieldLocation, Mesh, Result, Warning};
use std::sync::OnceLock;

/// Gives `target` the fields of `source`, another mesh of the same domain. Points outside take the nearest value.
///
/// ```
/// use meshwright::mesh::{GridOptions, rectangle};
/// use meshwright::transfer::{TransferOptions, transfer};
/// use meshwright::{Field, FieldKind};
///
/// let mut source = rectangle(&GridOptions::default())?;
/// let x = source.positions.iter().step_by(2).copied().collect();
/// source.fields.push(Field::at_vertices("x", FieldKind::Scalar, 1, x));
/// let target = rectangle(&GridOptions::new([0.0; 2], [1.0; 2], [7, 3]))?;
/// let result = transfer(&source, &target, &TransferOptions::default())?;
/// assert!((result.stats.fields[0].after[0] - 0.5).abs() < 1e-12);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn transfer(source: &Mesh, target: &Mesh, options: &TransferOptions) -> Result<Transferred> {
    if source.dimension != target.dimension {
        let message =
            format!("The source mesh is {}D and the target {}D. They must agree.", source.dimension, target.dimension);
        return Err(Error::new(ErrorCode::InvalidMesh, message));
    }
    if source.dimension == 2 { between::<2>(source, target, options) } else { between::<3>(source, target, options) }
}

fn between<const D: usize>(source: &Mesh, target: &Mesh, options: &TransferOptions) -> Result<Transferred> {
    let checked = |which: &str, mesh| {
        prepare_pieces::<D>(mesh).map_err(|error| Error { message: format!("In the {which} mesh: {error}"), ..error })
    };
    let ((source, _), (target, hybrid)) = (checked("source", source)?, checked("target", target)?);
    let fields: Vec<&Field> = match &options.fields {
        Some(names) => names.iter().map(|name| named_field(&source.mesh, name)).collect::<Result<_>>()?,
        None => source.mesh.fields.iter().collect(),
    };
    if source.mesh.fields.is_empty() {
        let message = "The source mesh has no fields to transfer. Add some to its `fields`, or exchange the meshes.";
        return Err(Error::new(ErrorCode::InvalidField, message));
    }
    fields.iter().try_for_each(|field| check_finite(field))?;
    let transfer = Transfer::<D>::new(&source.mesh, &source.balls, &source.neighbours, &target.mesh);
    let results = transfer.fields(&fields, options.method);
    let is_conservative = options.method == TransferMethod::Conservative;
    let on_elements = |hybrid: &Hybrid| {
        Vec::from_iter(results.iter().map(|field| hybrid.field::<D>(&target.mesh, field, is_conservative)))
    };
    let joined = hybrid.as_ref().map(|hybrid| (hybrid, on_elements(hybrid)));
    let (outside, distance) = transfer.outside();
    let integrals_after = |index: usize| match &joined {
        Some((hybrid, fields)) => integrals::<D>(&target.mesh, &hybrid.on_pieces(&fields[index])),
        None => integrals::<D>(&target.mesh, &results[index]),
    };
    let entry = |(index, field): (usize, &&Field)| TransferredField {
        name: field.name.clone(),
        before: integrals::<D>(&source.mesh, field),
        after: integrals_after(index),
    };
    let stats = TransferStats { outside, distance, fields: fields.iter().enumerate().map(entry).collect() };
    let mut warnings = [source.warnings.as_slice(), &target.warnings].concat();
    if distance > 0.05 * Bounds::<D>::of_mesh(&source.mesh).diagonal() {
        let message = format!(
            "{outside} vertices lie outside the source mesh, by up to {distance:.3e}, and took the nearest value. Check \
             that both meshes are of one domain, in the same units."
        );
        warnings.push(Warning::new("DOMAINS_DIFFER", message));
    }
    drop(transfer);
    let (mut mesh, results) = match joined {
        Some((hybrid, fields)) => (hybrid.join::<D>(&target.mesh), fields),
        None => (target.mesh.into_owned(), results),
    };
    results.into_iter().for_each(|field| mesh.set_field(field));
    Ok(Transferred { mesh, stats, warnings })
}

/// Two valid meshes, and where one lies in the other.
pub(crate) struct Transfer<'a, const D: usize> {
    source: &'a Mesh,
    target: &'a Mesh,
    balls: &'a Incidence,
    neighbours: &'a Neighbours,
    locator: Locator<'a, D>,
    /// Where each vertex of the target lies.
    pub vertices: Vec<Location>,
    cells: OnceLock<Vec<u32>>,
}

impl<'a, const D: usize> Transfer<'a, D> {
    /// `balls` and `neighbours` are the source's.
    pub fn new(source: &'a Mesh, balls: &'a Incidence, neighbours: &'a Neighbours, target: &'a Mesh) -> Self {
        let locator = Locator::new(source, neighbours);
        let vertices = search::locate_vertices(&locator, target);
        Self { source, target, balls, neighbours, locator, vertices, cells: OnceLock::new() }
    }

    /// The target's version of each of these fields of the source.
    pub fn fields(&self, fields: &[&Field], method: TransferMethod) -> Vec<Field> {
        let method = |field: &Field| if field.name == METRIC_FIELD { TransferMethod::Linear } else { method };
        let conserved: Vec<_> =
            fields.iter().copied().filter(|field| method(field) == TransferMethod::Conservative).collect();
        let mut conserved =
            if conserved.is_empty() { vec![] } else { conservative::transfer(self, &conserved) }.into_iter();
        let one = |field: &&Field| match (method(field), field.location) {
            (TransferMethod::Conservative, _) => conserved.next(),
            (_, FieldLocation::Cell) => Some(carry::pick(field, self.cells())),
            (TransferMethod::Linear, _) => Some(carry::interpolate(self.source, field, &self.vertices)),
            (TransferMethod::Quadratic, _) => Some(self.quadratic(field)),
        };
        fields.iter().filter_map(one).collect()
    }

    /// The source cell that holds each target cell's centroid.
    fn cells(&self) -> &[u32] {
        self.cells.get_or_init(|| search::locate_cells(&self.locator, [self.source, self.target], &self.vertices))
    }

    /// Blending the corners' tangent planes errs as much as the linear interpolant does, the other way. Their mean is
    /// exact for quadratics, and continuous across faces.
    fn quadratic(&self, field: &Field) -> Field {
        let mut result = carry::interpolate(self.source, field, &self.vertices);
        let recoverer = Recoverer::<D>::new(self.source, self.balls, self.neighbours);
        for component in 0..field.components {
            let gradients = recoverer.recover(&field.component(component), Recovery::LeastSquares).gradients;
            let records = result.values.par_chunks_mut(field.components).zip(&self.vertices);
            records.with_min_len(1024).share(|(record, Location { cell, weights })| {
                let cell = self.source.cell::<D>(*cell as usize);
                let points = self.source.points::<D>(cell);
                for &[a, b] in simplex::edge_corners::<D>() {
                    let bend = (gradients[cell[b] as usize] - gradients[cell[a] as usize]).dot(points[b] - points[a]);
                    record[component] -= 0.5 * weights[a] * weights[b] * bend;
                }
            });
        }
        result
    }

    /// How many of the target's vertices are outside the source, and how far at most.
    fn outside(&self) -> (usize, f64) {
        let bounds = Bounds::<D>::of_mesh(self.source);
        let rounding = 1e-9 * bounds.diagonal() + 1e-15 * bounds.high.norm();
        let distances = self.vertices.iter().zip(0..).map(|(location, vertex)| {
            let points = self.source.points::<D>(self.source.cell::<D>(location.cell as usize));
            (simplex::point_at(&points[..=D], &location.weights) - self.target.point(vertex)).norm()
        });
        distances
            .filter(|distance| *distance > rounding)
            .fold((0, 0.0), |(count, most), next| (count + 1, next.max(most)))
    }
}

/// The integral of each component of a field.
pub(crate) fn integrals<const D: usize>(mesh: &Mesh, field: &Field) -> Vec<f64> {
    let integral = |component: usize| {
        let value = |record: usize| field.values[record * field.components + component];
        sum(mesh.cell_count(), |index| {
            let cell = mesh.cell::<D>(index);
            let mean = match field.location {
                FieldLocation::Vertex => {
                    cell.iter().map(|&vertex| value(vertex as usize)).sum::<f64>() / (D + 1) as f64
                }
                FieldLocation::Cell => value(index),
            };
            mean * simplex::volume::<D>(&mesh.points(cell))
        })
    };
    (0..field.components).map(integral).collect()
}
