//! The lengths of a mesh's arrays, and the ranges of their entries.

use super::problem::{Entity, enumerate};
use crate::mesh::Elements;
use crate::{Error, ErrorCode, FieldKind, FieldLocation, Mesh, Result};

/// Volumes and their squares must stay inside the range of an `f64`.
const COORDINATE_LIMIT: f64 = 1e40;

fn invalid(message: String) -> Error {
    Error::new(ErrorCode::InvalidMesh, message)
}

/// Passes a mesh of any kind that can be indexed safely: its dimension is 2 or 3, its arrays fit together, its indices
/// are in range and its positions are finite. Fields may hold any numbers.
pub(crate) fn arrays(mesh: &Mesh) -> Result<()> {
    let dimension = mesh.dimension;
    if !(2..=3).contains(&dimension) {
        return Err(invalid(format!("The mesh's dimension is {dimension}. It must be 2 or 3.")));
    }
    records("positions", mesh.positions.len(), dimension)?;
    tags("vertexTags", mesh.vertex_tags.len(), mesh.vertex_count())?;
    if let Some(slot) = mesh.positions.iter().position(|value| value.is_nan() || value.abs() > COORDINATE_LIMIT) {
        let (vertex, value) = (slot / dimension, mesh.positions[slot]);
        let name = enumerate(Entity::Vertex, &[vertex as u32]);
        let message =
            format!("A coordinate of {name} is {value:?}. It must be finite, and under {COORDINATE_LIMIT:e}.");
        return Err(invalid(message).at_vertex(vertex));
    }
    layout(mesh)?;
    for rank in 1..=dimension {
        let entity = Entity::of(rank, dimension);
        let mut count = 0;
        for elements in mesh.elements(rank) {
            nodes(&elements, entity, count, mesh.vertex_count())?;
            count += elements.count();
        }
        indices(&format!("required.{}", entity.nouns()[1]), mesh.required_elements(rank), count)?;
    }
    indices("required.vertices", &mesh.required.vertices, mesh.vertex_count())?;
    indices("corners", &mesh.corners, mesh.vertex_count())?;
    if let Some(index) = mesh.periodic.iter().position(|pair| !pair.is_sound(dimension)) {
        let wanted =
            format!("a `translation` of {dimension} numbers, and an orthogonal `rotation` of {dimension} rows");
        return Err(invalid(format!("The mesh's `periodic[{index}]` must have {wanted}.")));
    }
    fields(mesh)
}

fn layout(mesh: &Mesh) -> Result<()> {
    if mesh.dimension == 2 && !(mesh.edges.is_empty() && mesh.required.edges.is_empty()) {
        return Err(invalid("The mesh is planar and has `edges`. In 2D, list them as `facets`.".into()));
    }
    let lists = [
        ("cells", "cellTags", &mesh.cells, &mesh.cell_tags, mesh.dimension + 1),
        ("facets", "facetTags", &mesh.facets, &mesh.facet_tags, mesh.dimension),
        ("edges", "edgeTags", &mesh.edges, &mesh.edge_tags, 2),
    ];
    for (name, tags_name, list, list_tags, width) in lists {
        records(name, list.len(), width)?;
        tags(tags_name, list_tags.len(), list.len() / width)?;
        if !list.is_empty() && !mesh.blocks.is_empty() {
            return Err(invalid(format!("The mesh has both `blocks` and `{name}`. Put all its elements in blocks.")));
        }
    }
    for (index, block) in mesh.blocks.iter().enumerate() {
        let name = block.view().name();
        if !(1..=block.kind.highest_order()).contains(&block.order) {
            let message = format!("The mesh has {name}. Their order must be from 1 to {}.", block.kind.highest_order());
            return Err(Error::new(ErrorCode::Unsupported, message));
        }
        if block.order != mesh.order() {
            let message = format!("The mesh has {name} beside elements of order {}. Give all one order.", mesh.order());
            return Err(Error::new(ErrorCode::Unsupported, message));
        }
        if block.kind.dimension() > mesh.dimension {
            return Err(invalid(format!("The mesh is planar and has {name}. Give it dimension 3.")));
        }
        records(&format!("blocks[{index}].nodes"), block.nodes.len(), block.view().width())?;
        tags(&format!("blocks[{index}].tags"), block.tags.len(), block.view().count())?;
    }
    Ok(())
}

fn records(name: &str, length: usize, width: usize) -> Result<()> {
    if length.is_multiple_of(width) {
        return Ok(());
    }
    Err(invalid(format!("The mesh's `{name}` has {length} numbers. It must have a multiple of {width}.")))
}

fn tags(name: &str, length: usize, count: usize) -> Result<()> {
    if length == 0 || length == count {
        return Ok(());
    }
    Err(invalid(format!("The mesh's `{name}` has {length} tags for {count} entities. Give one for each, or none.")))
}

/// The first entry that is `count` or more. The search for the largest, which comes first, is vectorised.
fn first_beyond(list: &[u32], count: usize) -> Option<usize> {
    if (list.iter().fold(0, |largest, &index| largest.max(index)) as usize) < count {
        return None;
    }
    list.iter().position(|&index| index as usize >= count)
}

fn nodes(elements: &Elements, entity: Entity, first: usize, vertex_count: usize) -> Result<()> {
    let Some(slot) = first_beyond(elements.nodes, vertex_count) else { return Ok(()) };
    let index = first + slot / elements.width();
    let message = format!(
        "The mesh has {vertex_count} vertices, but {} refers to {}. Check where the numbering starts.",
        enumerate(entity, &[index as u32]),
        enumerate(Entity::Vertex, &elements.nodes[slot..=slot]),
    );
    Err(entity.place(invalid(message), index))
}

fn indices(name: &str, list: &[u32], count: usize) -> Result<()> {
    let Some(slot) = first_beyond(list, count) else { return Ok(()) };
    Err(invalid(format!("The mesh's `{name}` holds the index {}, but there are only {count}, from 0.", list[slot])))
}

fn fields(mesh: &Mesh) -> Result<()> {
    let mut names = std::collections::BTreeSet::new();
    for field in &mesh.fields {
        let fault =
            |text: String| Err(Error::new(ErrorCode::InvalidField, format!("The field \"{}\" {text}.", field.name)));
        let components = match field.kind {
            FieldKind::Scalar => 1,
            FieldKind::Vector => mesh.dimension,
            FieldKind::Tensor => mesh.dimension * (mesh.dimension + 1) / 2,
            FieldKind::Array => field.components.max(1),
        };
        if field.components != components {
            return fault(format!("has {} components, but one of its kind has {components}", field.components));
        }
        let count = mesh.record_count(field.location);
        if count.checked_mul(components) != Some(field.values.len()) {
            let noun = if field.location == FieldLocation::Vertex { "vertices" } else { "cells" };
            let found = field.values.len();
            return fault(format!("has {found} numbers. It needs {components} for each of the {count} {noun}"));
        }
        if !names.insert(field.name.as_str()) {
            return fault("occurs twice. Give each field its own name".into());
        }
    }
    Ok(())
}
