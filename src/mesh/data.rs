//! The types that hold a mesh.

use super::{ElementBlock, PeriodicPair};
use crate::linalg::Vector;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A mesh of triangles in the plane or tetrahedra in space, in flat arrays. Indices count from 0.
///
/// An empty array of tags means tag 0 throughout. A mesh with facets and no cells is a surface in space, or an outline
/// in the plane. A mesh with other elements than straight simplices has them all in [`Self::blocks`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// 2 or 3.
    pub dimension: usize,
    /// `dimension` coordinates for each vertex.
    pub positions: Vec<f64>,
    /// A tag for each vertex.
    pub vertex_tags: Vec<i32>,
    /// `dimension + 1` vertices for each triangle or tetrahedron.
    pub cells: Vec<u32>,
    /// The region of each cell.
    pub cell_tags: Vec<i32>,
    /// `dimension` vertices for each segment or triangle on the boundary or on an inner interface.
    pub facets: Vec<u32>,
    /// A tag for each facet.
    pub facet_tags: Vec<i32>,
    /// In 3D, two vertices for each edge of a line to keep: a ridge, a tagged curve or a required edge.
    pub edges: Vec<u32>,
    /// A tag for each edge.
    pub edge_tags: Vec<i32>,
    /// All elements, if any is curved or no simplex; `cells`, `facets`, `edges` and their tags are then empty.
    ///
    /// Blocks of the mesh's dimension hold its cells, those one lower its facets, and segments in space its edges. Each
    /// of the three is numbered through its blocks in turn. All blocks have one order, and every node is a vertex.
    pub blocks: Vec<ElementBlock>,
    /// The vertices where the boundary has a corner, beyond those that tags and angles reveal.
    pub corners: Vec<u32>,
    /// The entities that no job may change.
    pub required: Required,
    /// The sides that match facet for facet. Remeshing, adaptation and relocation keep them so.
    pub periodic: Vec<PeriodicPair>,
    /// The names of tags.
    pub tag_names: Vec<TagName>,
    /// Data on the mesh. No two fields share a name.
    pub fields: Vec<Field>,
}

/// Entities that no job may change, as indices into the mesh's lists.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Required {
    /// Required vertices.
    pub vertices: Vec<u32>,
    /// Required entries of [`Mesh::edges`]. In 2D an edge is a facet.
    pub edges: Vec<u32>,
    /// Required facets.
    pub facets: Vec<u32>,
    /// Required cells.
    pub cells: Vec<u32>,
}

/// The name of a tag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TagName {
    /// The dimension of the tagged entities: 0 for vertices, up to the mesh's own for cells.
    pub dimension: usize,
    /// The tag.
    pub tag: i32,
    /// Its name.
    pub name: String,
}

/// What a field's components mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum FieldKind {
    /// One number. As a metric, it is an edge length.
    Scalar,
    /// One number for each axis.
    Vector,
    /// A symmetric tensor: xx, xy, yy, and in 3D then xz, yz, zz. As a metric, its eigenvalues are 1/h².
    Tensor,
    /// Any number of components, with no meaning in space.
    Array,
}

/// Which entities carry a field's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum FieldLocation {
    /// One record for each vertex, linear in between.
    Vertex,
    /// One record for each cell; in a surface or outline, for each facet.
    Cell,
}

/// Named values on a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The field's name.
    pub name: String,
    /// What the components mean.
    pub kind: FieldKind,
    /// Which entities carry the values.
    pub location: FieldLocation,
    /// The numbers in one record.
    pub components: usize,
    /// The records, one after another.
    pub values: Vec<f64>,
}

impl Field {
    /// A field with one record of `components` numbers for each vertex.
    pub fn at_vertices(name: impl Into<String>, kind: FieldKind, components: usize, values: Vec<f64>) -> Self {
        Self { name: name.into(), kind, location: FieldLocation::Vertex, components, values }
    }
}

impl Mesh {
    /// A mesh with no tags, facets or fields.
    pub fn new(dimension: usize, positions: Vec<f64>, cells: Vec<u32>) -> Self {
        Self { dimension, positions, cells, ..Self::default() }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.positions.len() / self.dimension.max(1)
    }

    /// The number of triangles or tetrahedra in `cells`; [`Self::element_count`] includes blocks.
    pub fn cell_count(&self) -> usize {
        self.cells.len() / (self.dimension + 1)
    }

    /// The number of segments or triangles in `facets`.
    pub fn facet_count(&self) -> usize {
        self.facets.len() / self.dimension.max(1)
    }

    /// The field of this name.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    /// Adds a field, replacing any of the same name.
    pub fn set_field(&mut self, field: Field) {
        match self.fields.iter_mut().find(|present| present.name == field.name) {
            Some(present) => *present = field,
            None => self.fields.push(field),
        }
    }

    /// `D` must be the mesh's dimension, here and in the accessors below.
    #[inline(always)]
    pub(crate) fn point<const D: usize>(&self, vertex: u32) -> Vector<D> {
        Vector::from_slice(&self.positions[vertex as usize * D..][..D])
    }

    /// In 2D, z is 0.
    pub(crate) fn point_in_space(&self, vertex: u32) -> Vector<3> {
        if self.dimension == 2 { self.point::<2>(vertex).resize() } else { self.point(vertex) }
    }

    #[inline(always)]
    pub(crate) fn cell<const D: usize>(&self, cell: usize) -> &[u32] {
        &self.cells[cell * (D + 1)..][..D + 1]
    }

    #[inline(always)]
    pub(crate) fn facet<const D: usize>(&self, facet: usize) -> &[u32] {
        &self.facets[facet * D..][..D]
    }

    /// The points of a cell, facet or edge; unused slots are zero.
    #[inline(always)]
    pub(crate) fn points<const D: usize>(&self, vertices: &[u32]) -> [Vector<D>; 4] {
        let mut points = [Vector::ZERO; 4];
        for slot in 0..4 {
            if let Some(&vertex) = vertices.get(slot) {
                points[slot] = self.point(vertex);
            }
        }
        points
    }
}
