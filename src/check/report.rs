//! The account of a mesh that `check` gives.

use super::problem::{Entity, Problem, Problems};
use super::{arrays, blocks, jacobian, outline, prepare};
use crate::bounds::{BoundOptions, Certificate, certify};
use crate::mesh::{ElementKind, Elements};
use crate::metric::Distribution;
use crate::{Field, FieldKind, FieldLocation, Mesh, Result};
use schemars::JsonSchema;
use serde::Serialize;
use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

/// What is in a mesh, and what is wrong with it.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
#[schemars(rename = "CheckReport")]
pub struct Report {
    /// Whether no problem is fatal.
    pub valid: bool,
    /// 2 or 3.
    #[schemars(extend("enum" = [2, 3]))]
    pub dimension: usize,
    /// The polynomial degree of the elements.
    pub order: usize,
    /// The number of vertices, with all nodes of curved elements.
    pub vertices: usize,
    /// The number of cells; 0 for a surface or outline.
    pub cells: usize,
    /// The number of listed facets.
    pub facets: usize,
    /// The number of listed edges, in 3D.
    pub edges: usize,
    /// The number of corners.
    pub corners: usize,
    /// The number of required entities.
    pub required: usize,
    /// The number of elements of each kind that occurs.
    pub elements: Vec<KindCount>,
    /// The tags in use, from those of cells down to those of vertices.
    pub tags: Vec<TagSummary>,
    /// The fields.
    pub fields: Vec<FieldSummary>,
    /// The least and the largest coordinate on each axis.
    pub bounds: Vec<[f64; 2]>,
    /// The volume or area of the cells; for a surface its area, and for an outline its length.
    pub volume: f64,
    /// The mean ratios of the cells, or of a surface's facets: 1 at best, and negative where a cell is inverted.
    pub quality: Distribution,
    /// Proved bounds on the cells' Jacobian determinants, and the verdicts that follow. A surface or outline has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub determinant: Option<Certificate>,
    /// The defects, fatal ones first.
    pub problems: Vec<Problem>,
}

/// How many elements have one kind.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
#[schemars(inline)]
pub struct KindCount {
    /// The kind.
    pub kind: ElementKind,
    /// How many have it.
    pub count: usize,
}

/// The entities that have one tag.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct TagSummary {
    /// Their dimension: 0 for vertices, up to the mesh's own for cells.
    pub dimension: usize,
    /// The tag.
    pub tag: i32,
    /// Its name, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// How many have it.
    pub count: usize,
    /// Their length, area or volume; 0 for vertices.
    pub size: f64,
}

/// A field and its range.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct FieldSummary {
    /// The field's name.
    pub name: String,
    /// What the components mean.
    pub kind: FieldKind,
    /// Which entities carry the values.
    pub location: FieldLocation,
    /// The numbers in one record.
    pub components: usize,
    /// The least finite number in any component.
    pub min: f64,
    /// The largest finite number in any component.
    pub max: f64,
}

/// Describes a mesh and lists its defects. It fails only if the arrays do not fit together.
///
/// ```
/// let folded = meshwright::Mesh::new(2, vec![0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.2, 0.2], vec![0, 1, 2, 1, 3, 2]);
/// let report = meshwright::check::check(&folded)?;
/// assert!(!report.valid && report.problems[0].fatal);
/// # Ok::<(), meshwright::Error>(())
/// ```
pub fn check(mesh: &Mesh) -> Result<Report> {
    check_with(mesh, &BoundOptions::default())
}

/// Like [`check`], with a say in how the determinants are bounded.
pub fn check_with(mesh: &Mesh, bounds: &BoundOptions) -> Result<Report> {
    bounds.validate()?;
    arrays(mesh)?;
    let (dimension, top) = (mesh.dimension, mesh.top_dimension());
    if mesh.element_count(top) == 0 {
        return Err(prepare::no_cells(mesh));
    }
    let mut problems = Problems::default();
    let oriented = examine(mesh, &mut problems);
    let qualities = jacobian::qualities(&oriented, top);
    let determinant = (top == dimension).then(|| certify(&oriented, bounds));
    if let Some(certificate) = determinant.as_ref().filter(|_| !oriented.blocks.is_empty()) {
        examine_verdicts(&oriented, certificate, &qualities, &mut problems);
    }
    examine_vertices(mesh, &mut problems);
    let fields = mesh.fields.iter().map(|field| summarize_field(mesh, field, &mut problems)).collect();
    let valid = !problems.any_fatal();
    let (fatal, harmless): (Vec<_>, Vec<_>) = problems.0.into_iter().partition(|problem| problem.fatal);
    let required = &mesh.required;
    Ok(Report {
        valid,
        dimension,
        order: mesh.order(),
        vertices: mesh.vertex_count(),
        cells: mesh.element_count(dimension),
        facets: mesh.element_count(dimension - 1),
        edges: if dimension == 3 { mesh.element_count(1) } else { 0 },
        corners: mesh.corners.len(),
        required: required.vertices.len() + required.edges.len() + required.facets.len() + required.cells.len(),
        elements: count_kinds(mesh),
        tags: summarize_tags(mesh),
        fields,
        bounds: (0..dimension).map(|axis| range(mesh.positions.iter().skip(axis).step_by(dimension))).collect(),
        volume: total(&jacobian::sizes(&oriented, top)).abs(),
        quality: Distribution::of_ratios(&qualities),
        determinant,
        problems: fatal.into_iter().chain(harmless).collect(),
    })
}

/// Finds the defects of the elements, and returns the mesh to measure: as jobs would repair it, if they can.
fn examine<'a>(mesh: &'a Mesh, problems: &mut Problems) -> Cow<'a, Mesh> {
    if mesh.top_dimension() < mesh.dimension {
        blocks::examine_surface(mesh, problems);
        return Cow::Borrowed(mesh);
    }
    let repaired = match prepare::straight_simplices(mesh) {
        Ok(mesh) if mesh.dimension == 2 => examine_simplices::<2>(mesh, problems),
        Ok(mesh) => examine_simplices::<3>(mesh, problems),
        Err(_) => return Cow::Owned(blocks::examine(mesh, problems)),
    };
    if problems.0.iter().any(|problem| problem.code == "INVERTED_CELLS") { Cow::Borrowed(mesh) } else { repaired }
}

fn examine_simplices<'a, const D: usize>(mesh: Cow<'a, Mesh>, problems: &mut Problems) -> Cow<'a, Mesh> {
    let prepared = prepare::examine::<D>(mesh, problems);
    if !problems.any_fatal() {
        let text =
            ["Parts touch only at a vertex or along an edge", "Jobs keep such contacts; some solvers refuse them."];
        let pinches = outline::pinches::<D>(&prepared.mesh, &prepared.neighbours);
        problems.warn("NON_MANIFOLD_VERTICES", Entity::Vertex, pinches, text);
        super::flat::examine::<D>(&prepared.mesh, problems);
    }
    prepared.mesh
}

fn examine_verdicts(mesh: &Mesh, certificate: &Certificate, qualities: &[f64], problems: &mut Problems) {
    let blocks = mesh.elements(mesh.dimension);
    let kinds: Vec<ElementKind> = blocks.iter().flat_map(|block| vec![block.kind; block.count()]).collect();
    let (mut inverted, mut undecided, mut sampled) = (certificate.inverted.clone(), Vec::new(), Vec::new());
    for &cell in &certificate.undecided {
        match kinds[cell as usize] {
            _ if qualities[cell as usize] <= 0.0 => inverted.push(cell),
            ElementKind::Prism | ElementKind::Pyramid => sampled.push(cell),
            _ => undecided.push(cell),
        }
    }
    problems.refuse("INVERTED_CELLS", Entity::Cell, inverted, blocks::INVERTED);
    let text = ["Cells are too near to flat to be proved valid", "Improve them with `optimize`, or allow more splits."];
    problems.refuse("UNDECIDED_CELLS", Entity::Cell, undecided, text);
    let text = ["Prisms and pyramids have no proof of validity", "They are positive at their nodes."];
    problems.warn("UNPROVED_CELLS", Entity::Cell, sampled, text);
}

fn all_elements(mesh: &Mesh) -> impl Iterator<Item = Elements<'_>> {
    (1..=mesh.dimension).rev().flat_map(|dimension| mesh.elements(dimension))
}

fn examine_vertices(mesh: &Mesh, problems: &mut Problems) {
    let mut used = vec![false; mesh.vertex_count()];
    all_elements(mesh).flat_map(|elements| elements.nodes).for_each(|&node| used[node as usize] = true);
    let (mut seen, mut unused, mut repeats) = (HashSet::with_capacity(used.len()), Vec::new(), Vec::new());
    for (point, vertex) in mesh.positions.chunks_exact(mesh.dimension).zip(0..) {
        // Adding zero turns -0 into 0.
        let bits: [u64; 3] = std::array::from_fn(|axis| point.get(axis).map_or(0, |value| (value + 0.0).to_bits()));
        if !used[vertex as usize] {
            unused.push(vertex);
        } else if !seen.insert(bits) {
            repeats.push(vertex);
        }
    }
    problems.warn(
        "UNUSED_VERTICES",
        Entity::Vertex,
        unused,
        ["No element uses some vertices", "Remeshing drops them."],
    );
    let text = ["Vertices lie exactly on earlier ones", "They stay apart, so the mesh has a slit there."];
    problems.warn("DUPLICATE_VERTICES", Entity::Vertex, repeats, text);
}

fn count_kinds(mesh: &Mesh) -> Vec<KindCount> {
    let mut counts: Vec<KindCount> = Vec::new();
    for elements in all_elements(mesh) {
        match counts.iter_mut().find(|entry| entry.kind == elements.kind) {
            Some(entry) => entry.count += elements.count(),
            None => counts.push(KindCount { kind: elements.kind, count: elements.count() }),
        }
    }
    counts
}

fn summarize_tags(mesh: &Mesh) -> Vec<TagSummary> {
    let names: BTreeMap<_, _> =
        mesh.tag_names.iter().map(|entry| ((entry.dimension, entry.tag), &entry.name)).collect();
    let mut summaries = Vec::new();
    for dimension in (0..=mesh.dimension).rev() {
        let mut groups = BTreeMap::<i32, Vec<f64>>::new();
        if dimension == 0 {
            mesh.vertex_tags.iter().filter(|&&tag| tag != 0).for_each(|&tag| groups.entry(tag).or_default().push(0.0));
        } else {
            let tags = mesh
                .elements(dimension)
                .into_iter()
                .flat_map(|block| (0..block.count()).map(move |index| block.tag(index)));
            tags.zip(jacobian::sizes(mesh, dimension))
                .for_each(|(tag, size)| groups.entry(tag).or_default().push(size.abs()));
        }
        summaries.extend(groups.into_iter().map(|(tag, sizes)| {
            let name = names.get(&(dimension, tag)).map(|&name| name.clone());
            TagSummary { dimension, tag, name, count: sizes.len(), size: total(&sizes) }
        }));
    }
    summaries
}

fn summarize_field(mesh: &Mesh, field: &Field, problems: &mut Problems) -> FieldSummary {
    let records = field.values.chunks_exact(field.components).zip(0..);
    let faulty = records.filter(|(record, _)| !record.iter().all(|value| value.is_finite())).map(|(_, index)| index);
    let entity =
        Entity::of(if field.location == FieldLocation::Vertex { 0 } else { mesh.top_dimension() }, mesh.dimension);
    let what = format!("The field \"{}\" is not finite everywhere", field.name);
    problems.warn("NON_FINITE_FIELD", entity, faulty.collect(), [&what, "It cannot guide a job."]);
    let [min, max] = range(field.values.iter().filter(|value| value.is_finite()));
    let Field { kind, location, components, .. } = *field;
    FieldSummary { name: field.name.clone(), kind, location, components, min, max }
}

fn range<'a>(values: impl Iterator<Item = &'a f64>) -> [f64; 2] {
    values.fold([f64::NAN; 2], |[low, high], &value| [low.min(value), high.max(value)])
}

/// Summing by halves keeps the rounding error near that of one addition.
fn total(values: &[f64]) -> f64 {
    let (first, second) = values.split_at(values.len() / 2);
    if values.len() <= 16 { values.iter().sum() } else { total(first) + total(second) }
}
