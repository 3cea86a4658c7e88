//! Meshes and fields to and from JavaScript. js/input/mesh.ts has brought them into their full form.

use super::Record;
use crate::mesh::{ElementBlock, Required};
use crate::periodic::PeriodicSides;
use crate::{Field, Mesh, Result};

impl Record {
    pub fn mesh(&self, key: &str) -> Result<Mesh> {
        let mesh = self.record(key);
        let required = mesh.record("required");
        let read_block = |block: &Self| {
            Ok(ElementBlock::new(block.get("kind")?, block.get("order")?, block.list("nodes")?, block.list("tags")?))
        };
        Ok(Mesh {
            dimension: mesh.get("dimension")?,
            positions: mesh.list("positions")?,
            vertex_tags: mesh.list("vertexTags")?,
            cells: mesh.list("cells")?,
            cell_tags: mesh.list("cellTags")?,
            facets: mesh.list("facets")?,
            facet_tags: mesh.list("facetTags")?,
            edges: mesh.list("edges")?,
            edge_tags: mesh.list("edgeTags")?,
            blocks: mesh.records("blocks").iter().map(read_block).collect::<Result<_>>()?,
            corners: mesh.list("corners")?,
            required: Required {
                vertices: required.list("vertices")?,
                edges: required.list("edges")?,
                facets: required.list("facets")?,
                cells: required.list("cells")?,
            },
            periodic: mesh.get::<Option<_>>("periodic")?.unwrap_or_default(),
            tag_names: mesh.get("tagNames")?,
            fields: mesh.fields("fields")?,
        })
    }

    /// The entry `mesh`, with the sides in the entry `periodic` paired too. An empty list takes its own pairs away.
    pub fn paired_mesh(&self) -> Result<Mesh> {
        let mesh = self.mesh("mesh")?;
        match self.get::<Option<Vec<PeriodicSides>>>("periodic")? {
            None => Ok(mesh.refitted()),
            Some(sides) if sides.is_empty() => Ok(Mesh { periodic: Vec::new(), ..mesh }),
            Some(sides) => mesh.refitted().with_periodic(&sides),
        }
    }

    pub fn with_mesh(self, key: &str, mesh: &Mesh) -> Self {
        let required = Self::new()
            .with_list("vertices", &mesh.required.vertices)
            .with_list("edges", &mesh.required.edges)
            .with_list("facets", &mesh.required.facets)
            .with_list("cells", &mesh.required.cells);
        let record = Self::new()
            .with("dimension", &mesh.dimension)
            .with_list("positions", &mesh.positions)
            .with_list("vertexTags", &mesh.vertex_tags)
            .with_list("cells", &mesh.cells)
            .with_list("cellTags", &mesh.cell_tags)
            .with_list("facets", &mesh.facets)
            .with_list("facetTags", &mesh.facet_tags)
            .with_list("edges", &mesh.edges)
            .with_list("edgeTags", &mesh.edge_tags)
            .with_list("corners", &mesh.corners)
            .with_record("required", required)
            .with("tagNames", &mesh.tag_names)
            .with_fields("fields", &mesh.fields);
        let record = if mesh.periodic.is_empty() { record } else { record.with("periodic", &mesh.periodic) };
        let write_block = |block: &ElementBlock| {
            let record = Self::new().with("kind", &block.kind).with("order", &block.order);
            record.with_list("nodes", &block.nodes).with_list("tags", &block.tags)
        };
        let blocks = mesh.blocks.iter().map(write_block);
        self.with_record(key, if mesh.blocks.is_empty() { record } else { record.with_records("blocks", blocks) })
    }

    pub fn fields(&self, key: &str) -> Result<Vec<Field>> {
        let read = |field: &Self| {
            Ok(Field {
                name: field.get("name")?,
                kind: field.get("kind")?,
                location: field.get("location")?,
                components: field.get("components")?,
                values: field.list("values")?,
            })
        };
        self.records(key).iter().map(read).collect()
    }

    pub fn with_fields(self, key: &str, fields: &[Field]) -> Self {
        let write = |field: &Field| {
            Self::new()
                .with("name", &field.name)
                .with("kind", &field.kind)
                .with("location", &field.location)
                .with("components", &field.components)
                .with_list("values", &field.values)
        };
        self.with_records(key, fields.iter().map(write))
    }
}
