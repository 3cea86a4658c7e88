//! One kind of defect, with the entities that have it.

use crate::{Error, ErrorCode, Mesh, Warning};
use schemars::JsonSchema;
use serde::Serialize;

/// What a [`Problem`]'s indices count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
#[schemars(inline)]
pub enum Entity {
    /// Vertices.
    Vertex,
    /// Listed edges.
    Edge,
    /// Listed facets.
    Facet,
    /// Cells.
    Cell,
}

/// One kind of defect, with the entities that have it.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Problem {
    /// A stable name such as `INVERTED_CELLS`.
    #[schemars(extend("x-type" = "WarningCode"))]
    pub code: &'static str,
    /// Whether it makes the mesh invalid. Jobs repair or pass over the others, with a warning.
    pub fatal: bool,
    /// What to tell a person.
    pub message: String,
    /// What the indices count.
    pub entity: Entity,
    /// The entities concerned, counting from 0, in rising order.
    pub indices: Vec<u32>,
}

/// The problems found so far.
#[derive(Debug, Default)]
pub(crate) struct Problems(pub Vec<Problem>);

impl Problems {
    /// Notes a harmless defect, if any entity has it. `text` is what it is, and then what is done about it.
    pub fn warn(&mut self, code: &'static str, entity: Entity, indices: Vec<u32>, text: [&str; 2]) {
        self.add(code, false, entity, indices, text);
    }

    /// Notes a fatal defect, if any entity has it. `text` is what it is, and then the remedy.
    pub fn refuse(&mut self, code: &'static str, entity: Entity, indices: Vec<u32>, text: [&str; 2]) {
        self.add(code, true, entity, indices, text);
    }

    fn add(&mut self, code: &'static str, fatal: bool, entity: Entity, mut indices: Vec<u32>, text: [&str; 2]) {
        indices.sort_unstable();
        indices.dedup();
        if !indices.is_empty() {
            let message = format!("{}: {}. {}", text[0], enumerate(entity, &indices), text[1]);
            self.0.push(Problem { code, fatal, message, entity, indices });
        }
    }

    pub fn any_fatal(&self) -> bool {
        self.0.iter().any(|problem| problem.fatal)
    }

    /// The first fatal problem as an error, or else all as warnings. `input` is the mesh that has them.
    pub fn into_warnings(self, input: &Mesh) -> crate::Result<Vec<Warning>> {
        let Some(problem) = self.0.iter().find(|problem| problem.fatal) else {
            let warning = |Problem { code, message, entity, indices, .. }| {
                entity
                    .centre(input, indices[0] as usize)
                    .iter()
                    .fold(Warning::new(code, message), |warning, at| warning.at_point(at))
            };
            return Ok(self.0.into_iter().map(warning).collect());
        };
        Err(problem.entity.place(Error::new(ErrorCode::InvalidMesh, &problem.message), problem.indices[0] as usize))
    }
}

impl Entity {
    /// What elements of a dimension are in a mesh of another.
    pub(crate) fn of(dimension: usize, mesh_dimension: usize) -> Self {
        [Self::Cell, Self::Facet, Self::Edge, Self::Vertex][if dimension == 0 { 3 } else { mesh_dimension - dimension }]
    }

    /// The singular and the plural.
    pub(crate) fn nouns(self) -> [&'static str; 2] {
        [["vertex", "vertices"], ["edge", "edges"], ["facet", "facets"], ["cell", "cells"]][self as usize]
    }

    /// The mean of the nodes of the entity with this number, if the mesh has one.
    pub(crate) fn centre(self, mesh: &Mesh, index: usize) -> Option<Vec<f64>> {
        let dimension = [0, 1, mesh.dimension - 1, mesh.dimension][self as usize];
        let (blocks, vertex) = (mesh.elements(dimension), [index as u32]);
        let nodes = if dimension == 0 { &vertex } else { blocks.iter().flat_map(|block| block.iter()).nth(index)? };
        let total = nodes.iter().fold(crate::linalg::Vector::ZERO, |total, &node| total + mesh.point_in_space(node));
        Some((total / nodes.len() as f64).0[..mesh.dimension].to_vec())
    }

    pub(crate) fn place(self, error: Error, index: usize) -> Error {
        match self {
            Self::Vertex => error.at_vertex(index),
            Self::Edge => error,
            Self::Facet => error.at_facet(index),
            Self::Cell => error.at_cell(index),
        }
    }
}

/// Such as "cells 3, 4 (4, 5 when counting from 1)": arrays count from 0, and most files from 1.
pub(crate) fn enumerate(entity: Entity, indices: &[u32]) -> String {
    let shown = &indices[..indices.len().min(5)];
    let list =
        |base: u64| shown.iter().map(|&index| (u64::from(index) + base).to_string()).collect::<Vec<_>>().join(", ");
    let noun = entity.nouns()[usize::from(indices.len() > 1)];
    let more =
        if indices.len() > shown.len() { format!(" and {} more", indices.len() - shown.len()) } else { String::new() };
    format!("{noun} {} ({} when counting from 1){more}", list(0), list(1))
}
