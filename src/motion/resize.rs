//! Splits and collapses, where the motion has squeezed or swollen the cells.

use super::MoveOptions;
use super::laws::Mobile;
use super::layers::Layers;
use super::stage::{Role, Stage, corners, sliding_shapes};
use crate::mesh::topology::{NONE, simplex};
use crate::metric::measure::unit_volume;
use crate::metric::{METRIC_FIELD, Metric};
use crate::parallel::*;
use crate::remesh::{RemeshOptions, remesh};
use crate::transfer::{Transfer, TransferMethod};
use crate::{Field, Mesh, Result};
use std::collections::{BTreeMap, BTreeSet};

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
        let own = volumes[..stage.own_points().len()].iter();
        let lengths = own.map(|volume| libm::pow(volume / unit_volume::<D>(), 1.0 / D as f64)).collect();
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
        let joined = stage.hybrid.as_ref().map(|hybrid| hybrid.join::<D>(&stage.mesh));
        let old = joined.as_ref().unwrap_or(&stage.mesh);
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
        unpin(&mut mesh, old, &numbers);
        let metric = mesh.fields.pop().filter(|field| field.name == METRIC_FIELD);
        let sizes = metric.as_ref().map_or(Ok(self.lengths.clone()), Metric::from_field)?;
        mesh.fields.extend(metric.filter(|_| own.is_some()));

        let tensors = if stage.gauge.metric.is_empty() { Vec::new() } else { sizes.tensors::<D>(&mesh)? };
        let mut new = Stage::new(&mesh, tensors, &options.slide, &options.geometry)?.0;
        let fields: Vec<&Field> = stage.mesh.fields.iter().filter(|field| field.name != METRIC_FIELD).collect();
        let neighbours = stage.neighbours();
        let transfer = Transfer::<D>::new(&stage.mesh, &stage.balls, &neighbours, &new.mesh);
        let fields = transfer.fields(&fields, TransferMethod::Conservative);
        new.mesh.fields.splice(..0, fields);
        if stage.gauge.layers.as_ref().is_some_and(Layers::are_stretched) {
            new.keep_layers();
        }
        for (index, body) in (0..).zip(bodies) {
            for vertex in &mut body.vertices {
                *vertex = numbers[*vertex as usize];
                new.roles[*vertex as usize] = Role::Driven(index);
            }
        }
        *self = Self { volumes: mean_volumes(&new), lengths: sizes };
        Ok(std::mem::replace(stage, new).into_whole())
    }
}

/// Leaves only that required which `old` requires. `numbers` has the new number of each old vertex.
fn unpin(mesh: &mut Mesh, old: &Mesh, numbers: &[u32]) {
    let renumbered = old.required.vertices.iter().map(|&vertex| numbers[vertex as usize]);
    mesh.required.vertices = renumbered.filter(|&vertex| vertex != NONE).collect();
    for dimension in [mesh.dimension - 1, mesh.dimension] {
        let corners = |mesh: &Mesh, number: &dyn Fn(u32) -> u32| -> Vec<(BTreeSet<u32>, u32)> {
            let elements = Vec::from_iter(mesh.elements(dimension).iter().flat_map(|block| block.iter()));
            let required = mesh.required_elements(dimension).iter();
            required.map(|&index| (elements[index as usize].iter().map(|&at| number(at)).collect(), index)).collect()
        };
        let pinned = BTreeMap::from_iter(corners(mesh, &|vertex| vertex));
        let wanted = corners(old, &|vertex| numbers[vertex as usize]);
        *mesh.required_elements_mut(dimension) = wanted.iter().filter_map(|own| pinned.get(&own.0)).copied().collect();
    }
}

/// The mesh with no fields, with what must stay added to its required lists, and with its vertices numbered from 1
/// by their tags.
fn pinned<const D: usize>(stage: &Stage<D>) -> Mesh {
    let (old, mut mesh) = (&stage.mesh, stage.mesh.clone());
    mesh.fields.clear();
    let pin = |list: &mut Vec<u32>, count: usize, stays: &dyn Fn(usize) -> bool| {
        let mut listed = vec![false; count];
        list.iter().for_each(|&index| listed[index as usize] = true);
        list.extend((0..count).filter(|&index| !listed[index] && stays(index)).map(|index| index as u32));
    };
    pin(&mut mesh.required.cells, old.cell_count(), &|cell| stage.is_kept(old.cell::<D>(cell)));
    if let Some(hybrid) = &stage.hybrid {
        mesh = hybrid.join::<D>(&mesh);
    }
    let (count, tags) =
        (mesh.vertex_count(), Vec::from_iter(mesh.elements(D - 1).iter().flat_map(|block| block.tags).copied()));
    pin(&mut mesh.required.vertices, count, &|vertex| matches!(stage.roles[vertex], Role::Driven(_)));
    pin(&mut mesh.required.facets, tags.len(), &|facet| !stage.slide.contains(&tags[facet]));
    mesh.vertex_tags = (1..=count as i32).collect();
    mesh
}
