//! A first mesh from an outline in the plane or a closed surface in space.

mod crossing;
mod cut;
mod delaunay;
mod enclosure;
mod holes;
mod insertion;
mod lattice;
mod options;
mod outline;
mod plan;
mod plane;
mod recover;
mod regions;
mod shells;
mod solid;
mod tetrahedra;

pub use options::{Enclosure, GenerateOptions, TaggedSize};
pub use outline::{Curve, TaggedCurve, outline};

use crate::check::{arrays, prepare};
use crate::geometry::Geometry;
use crate::linalg::Vector;
use crate::mesh::topology::simplex;
use crate::remesh::draft::{Context, Draft};
use crate::remesh::job::{Outcome, Progression};
use crate::remesh::surface::{Tidy, tidy};
use crate::remesh::verify::{Mending, Work};
use crate::remesh::{Remeshed, schedule};
use crate::{Error, ErrorCode, Mesh, Observer, Result, Warning};
use plan::{DOUBTFUL_COST, Plan, sizing};
use regions::Role;
use std::ops::ControlFlow;

/// Fills the facets of `boundary` with triangles or tetrahedra. Its cells, if it has any, are ignored.
///
/// ```
/// use meshwright::generate::{Curve, GenerateOptions, TaggedCurve, generate, outline};
///
/// let circle = TaggedCurve { tag: None, curve: Curve::Circle { centre: [0.0, 0.0], radius: 1.0 } };
/// let mut options = GenerateOptions::default();
/// options.size = Some(0.2);
/// let disc = generate(&outline(&[circle])?, &options)?;
/// assert!(disc.stats.reached && disc.stats.cells > 100);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn generate(boundary: &Mesh, options: &GenerateOptions) -> Result<Remeshed> {
    generate_observed(boundary, options, &mut |_| ControlFlow::Continue(()))
}

/// Like [`generate`], reporting progress to an observer that may cancel.
pub fn generate_observed(boundary: &Mesh, options: &GenerateOptions, observer: Observer) -> Result<Remeshed> {
    arrays(boundary)?;
    options.remesh.check()?;
    let mut bare = if boundary.top_dimension() < boundary.dimension {
        boundary.clone()
    } else {
        crate::check::repair(&boundary.split()?)?.0
    };
    let has_fields = bare.fields.iter().any(|field| field.name != crate::metric::METRIC_FIELD);
    (bare.cells, bare.cell_tags, bare.required.cells, bare.fields) = Default::default();
    bare.tag_names.retain(|name| name.dimension < boundary.dimension);
    let Tidy { mut mesh, numbers, mut warnings } = tidy(&bare)?;
    if has_fields {
        warnings.push(Warning::new("FIELDS_DROPPED", "The boundary's fields are not carried into the new mesh."));
    }
    let plan = Plan::new(&mut mesh, options)?;
    let mut progression = Progression::new(&plan.remesh, mesh.facet_count(), observer);
    if mesh.dimension == 2 {
        fill_outline(mesh, &numbers, &plan, &mut progression, warnings)
    } else {
        tetrahedra::fill_surface(mesh, &numbers, &plan, &mut progression, warnings)
    }
}

fn stray(noun: &str, point: Vector<3>) -> Error {
    let message = format!(
        "The {noun} is not closed, or has a part that bounds nothing: the domain is on neither side of it near {:?}. \
         Close the gap, or remove that part.",
        point.0.map(|value| value as f32)
    );
    Error::new(ErrorCode::InvalidMesh, message).at_point(&point.0)
}

fn fill_outline(
    mut mesh: Mesh,
    numbers: &[u32],
    plan: &Plan,
    progression: &mut Progression,
    warnings: Vec<Warning>,
) -> Result<Remeshed> {
    let Mesh { positions, cells, .. } = plane::triangulate(&mesh, numbers)?;
    (mesh.positions, mesh.cells) = (positions, cells);
    mesh.vertex_tags.resize(mesh.vertex_count(), 0);
    let roles = regions::carve::<2>(&mut mesh, &plan.options.interfaces);
    let strays = || (0..roles.len()).filter(|&facet| roles[facet].0 == Role::Stray);
    // A loose end shows the gap best.
    let balls = crate::mesh::topology::Incidence::new(mesh.vertex_count(), &mesh.facets, 2);
    let loose =
        strays().flat_map(|facet| [2 * facet, 2 * facet + 1]).find(|&end| balls.of(mesh.facets[end]).len() == 1);
    if let Some(end) = loose.or(strays().next().map(|facet| 2 * facet)) {
        let (vertex, facet) = (mesh.facets[end], numbers.get(end / 2).map_or(end / 2, |&number| number as usize));
        return Err(stray("outline", mesh.point_in_space(vertex)).at_vertex(vertex as usize).at_facet(facet));
    }
    for (facet, _) in mesh.facets.chunks_exact_mut(2).zip(&roles).filter(|(_, sides)| sides.0 == Role::Inward) {
        facet.swap(0, 1);
    }
    let input = prepare::<2>(&mesh).map_err(Error::in_own_mesh)?;
    let mesh = &*input.mesh;
    let area = mesh.cells.chunks_exact(3).map(|cell| simplex::volume(&mesh.points::<2>(cell))).sum();
    let geometry = Geometry::new(mesh, &input.balls, &plan.remesh.geometry, plan.remesh.tolerance)?;
    let (graded, expected_cells) = (plan.graded(mesh, &geometry), plan.expected_cells::<2>(mesh, area)?);
    let (sizing, doubtful_cost) = (sizing::<2>(&graded), DOUBTFUL_COST);
    let context =
        Context { features: &geometry.features, sizing: &sizing, doubtful_cost, expected_cells, envelope: None };
    let start = || Draft::sized(mesh, &geometry, &context);
    let (draft, verdict) = Mending::default().run(&start, &context, &geometry, &mut |draft, context, work| {
        let schedule = if work == Work::Whole { schedule::fill } else { schedule::mend };
        schedule(draft, context, &mut |draft, phase, fraction| progression.report(draft, phase, fraction))
    })?;
    let (geometry, options, fields) = (&geometry, &plan.remesh, Vec::new());
    Ok(Outcome { input: mesh, geometry, options, verdict, fields, is_isotropic: true, warnings }.finish(draft)?.0)
}
