//! Splits and collapses, where the motion has squeezed or swollen the cells.

use super::MoveOptions;
use super::laws::Mobile;
use super::stage::{Role, Stage, corners, sliding_shapes};
use crate::mesh::topology::{NONE, simplex};
use crate::metric::measure::unit_volume;
use crate::metric::{METRIC_FIELD, Metric};
use crate::parallel::*;
use crate::remesh::{RemeshOptions, remesh};
use crate::transfer::{Transfer, TransferMethod};
use crate::{Field, Mesh, Result};

/// The mesh is resized once this share of its loose vertices has had the volume round it changed by `FACTOR`.
const SHARE: f64 = 0.05;
const FACTOR: f64 = 1.8;

pub(super) struct Sizes {
    /// The mean volume of the cells round each vertex, when the mesh was last at its size.
    volumes: Vec<f64>,
    /// The edge lengths to return to, unless the mesh has a metric. They travel with the vertices.
    lengths: Metric,
}

fn mean_volumes<const D: usize>(stage: &Stage<D>) -> Vec<f64> {
    let volume = |cell: &u32| simplex::volume(&corners(&stage.points, stage.mesh.cell::<D>(*cell as usize)));
    let mean = |vertex: u32| match stage.balls.of(vertex) {
        [] => volume(&0),
        ball => ball.iter().map(volume).sum::<f64>() / ball.len() as f64,
    };
    (0..stage.points.len() as u32).into_par_iter().with_min_len(512).map(mean).gather()
}

impl Sizes {
    pub fn new<const D: usize>(stage: &Stage<D>) -> Self {
        let volumes = mean_volumes(stage);
        let lengths = volumes.iter().map(|volume| libm::pow(volume / unit_volume::<D>(), 1.0 / D as f64)).collect();
        Self { volumes, lengths: Metric::Sizes(lengths) }
    }

    pub fn are_outgrown<const D: usize>(&self, stage: &Stage<D>) -> bool {
        let (mut loose, mut outgrown) = (0.0, 0.0);
        for ((now, then), role) in mean_volumes(stage).iter().zip(&self.volumes).zip(&stage.roles) {
            if !matches!(role, Role::Held) {
                loose += 1.0;
                outgrown += f64::from(*now > FACTOR * then || FACTOR * now < *then);
            }
        }
        outgrown > SHARE * loose
    }

    /// Remeshes all but the bodies, their layers and the held walls. Returns the mesh as it was.
    pub fn restore<const D: usize>(
        &mut self,
        stage: &mut Stage<D>,
        bodies: &mut [Mobile<D>],
        options: &MoveOptions,
    ) -> Result<Mesh> {
        let old = &stage.mesh;
        let own = old.field(METRIC_FIELD).map(Metric::from_field).transpose()?;
        let geometry = sliding_shapes(&options.geometry, &stage.slide);
        let controls =
            RemeshOptions { gradation: None, tolerance: Some(f64::INFINITY), geometry, ..Default::default() };
        // Sides that slide may have ceased to match, which the end of the motion reports.
        let unpaired = Mesh { periodic: Vec::new(), ..pinned(stage) };
        let mut mesh = remesh(&unpaired, own.as_ref().unwrap_or(&self.lengths), &controls)?.mesh;
        mesh.periodic = old.periodic.clone();

        let mut numbers = vec![NONE; old.vertex_count()];
        for (number, tag) in (0..).zip(&mut mesh.vertex_tags).filter(|vertex| *vertex.1 > 0) {
            numbers[*tag as usize - 1] = number;
            *tag = old.vertex_tags.get(*tag as usize - 1).copied().unwrap_or(0);
        }
        mesh.required.vertices.truncate(old.required.vertices.len());
        mesh.required.facets.truncate(old.required.facets.len());
        mesh.required.cells.truncate(old.required.cells.len());
        let metric = mesh.fields.pop().filter(|field| field.name == METRIC_FIELD);
        let sizes = metric.as_ref().map_or(Ok(self.lengths.clone()), Metric::from_field)?;
        let fields: Vec<&Field> = old.fields.iter().filter(|field| field.name != METRIC_FIELD).collect();
        let neighbours = stage.neighbours();
        mesh.fields =
            Transfer::<D>::new(old, &stage.balls, &neighbours, &mesh).fields(&fields, TransferMethod::Conservative);
        mesh.fields.extend(metric.filter(|_| own.is_some()));

        let tensors = if stage.gauge.metric.is_empty() { Vec::new() } else { sizes.tensors::<D>(&mesh)? };
        let mut new = Stage::new(&mesh, tensors, &options.slide, &options.geometry)?.0;
        if stage.gauge.layers.is_some() {
            new.keep_layers();
        }
        for (index, body) in (0..).zip(bodies) {
            for vertex in &mut body.vertices {
                *vertex = numbers[*vertex as usize];
                new.roles[*vertex as usize] = Role::Driven(index);
            }
        }
        *self = Self { volumes: mean_volumes(&new), lengths: sizes };
        Ok(std::mem::replace(stage, new).mesh)
    }
}

/// The mesh with no fields, with what must stay added to its required lists, and with its vertices numbered from 1
/// by their tags.
fn pinned<const D: usize>(stage: &Stage<D>) -> Mesh {
    let (old, mut mesh) = (&stage.mesh, stage.mesh.clone());
    mesh.fields.clear();
    mesh.vertex_tags = (1..=old.vertex_count() as i32).collect();
    let pin = |list: &mut Vec<u32>, count: usize, stays: &dyn Fn(usize) -> bool| {
        let mut listed = vec![false; count];
        list.iter().for_each(|&index| listed[index as usize] = true);
        list.extend((0..count).filter(|&index| !listed[index] && stays(index)).map(|index| index as u32));
    };
    pin(&mut mesh.required.vertices, old.vertex_count(), &|vertex| matches!(stage.roles[vertex], Role::Driven(_)));
    pin(&mut mesh.required.facets, old.facet_count(), &|facet| !stage.slide.contains(&old.facet_tags[facet]));
    pin(&mut mesh.required.cells, old.cell_count(), &|cell| stage.is_kept(old.cell::<D>(cell)));
    mesh
}
