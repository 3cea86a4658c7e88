//! Which vertices belong to which body.

use super::laws::Mobile;
use super::stage::{Role, Stage};
use super::walls::Walls;
use super::{Body, MoveOptions};
use crate::geometry::FREE;
use crate::linalg::Vector;
use crate::mesh::topology::simplex;
use crate::{Error, Result, Warning};

/// Gives the bodies' vertices their role in `stage`.
pub(super) fn cast<const D: usize>(
    stage: &mut Stage<D>,
    options: &MoveOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Mobile<D>>> {
    let name = |index: usize| format!("bodies[{index}]");
    // Every surface is claimed before any layer grows, so that a layer never takes another body's vertices.
    let mut surfaces = Vec::new();
    for (index, body) in options.bodies.iter().enumerate() {
        surfaces.push(claim(stage, body, index, &name(index))?);
    }
    let mut mobiles = Vec::new();
    for (index, (body, tags)) in options.bodies.iter().zip(surfaces).enumerate() {
        let role = Role::Driven(index as u32);
        let faces = stage.facets_where(&|facet| tags.contains(&stage.mesh.facet_tags[facet]));
        let centroid = centroid(stage, role, &faces);
        grow_layers(stage, body, role, faces);
        let mobile =
            Mobile::new(name(index), body, stage.having(role), centroid, stage.own_points(), options.end_time)?;
        warnings.extend(dragged_wall(stage, role, &tags).filter(|_| mobile.is_rigid()).map(|tag| {
            let message = format!(
                "`{}` shares vertices with the wall tagged {tag}, and drags them along. List that tag in `slide`, or \
                 among the body's tags.",
                name(index)
            );
            Warning::new("BODY_TOUCHES_WALL", message)
        }));
        mobiles.push(mobile);
    }
    Ok(mobiles)
}

/// Marks the vertices of a body's facets and regions, and returns its facet tags.
fn claim<const D: usize>(stage: &mut Stage<D>, body: &Body, index: usize, name: &str) -> Result<Vec<i32>> {
    let (mesh, role) = (&stage.mesh, Role::Driven(index as u32));
    let tags = mesh.find_facet_tags(&body.tags, &format!("{name}.tags"))?;
    let regions = mesh.find_cell_tags(&body.rigid_regions, &format!("{name}.rigidRegions"))?;
    if tags.is_empty() && regions.is_empty() {
        return Err(Error::option(&format!("{name}.tags"), "must list the tags of the body's facets"));
    }
    if let Some(tag) = tags.iter().find(|tag| stage.slide.contains(tag)) {
        return Err(Error::option("slide", format!("names the tag {tag}, which belongs to `{name}`")));
    }
    let facets = mesh.facets.chunks_exact(D).zip(&mesh.facet_tags).filter(|facet| tags.contains(facet.1));
    let cells = mesh.cells.chunks_exact(D + 1).zip(&mesh.cell_tags).filter(|cell| regions.contains(cell.1));
    let count = stage.own_points().len() as u32;
    for &vertex in facets.chain(cells).flat_map(|entity| entity.0).filter(|&&vertex| vertex < count) {
        match std::mem::replace(&mut stage.roles[vertex as usize], role) {
            Role::Driven(other) if other as usize != index => {
                let problem =
                    format!("shares vertex {vertex} with `bodies[{other}]`. Make them one body, or part them");
                return Err(Error::option(name, problem).at_vertex(vertex as usize));
            }
            _ => {}
        }
    }
    Ok(tags)
}

/// The centroid of the faces, or with none the mean of the vertices in this role.
fn centroid<const D: usize>(stage: &Stage<D>, role: Role, faces: &[[u32; D]]) -> Vector<D> {
    let mut parts: Vec<(Vector<D>, f64)> = Vec::new();
    for points in faces.iter().map(|face| face.map(|vertex| stage.points[vertex as usize])) {
        parts.push((simplex::centroid(&points), simplex::face_normal(&points).norm()));
    }
    if parts.is_empty() {
        parts.extend(stage.having(role).iter().map(|&vertex| (stage.points[vertex as usize], 1.0)));
    }
    let (first, total) = (parts[0].0, parts.iter().map(|part| part.1).sum::<f64>());
    parts.iter().fold(first, |sum, &(point, weight)| sum + (point - first) * (weight / total))
}

/// Layers spread through free vertices, and along the sliding walls that the body itself touches.
fn grow_layers<const D: usize>(stage: &mut Stage<D>, body: &Body, role: Role, faces: Vec<[u32; D]>) {
    if body.rigid_layers == 0 && body.rigid_distance == 0.0 {
        return;
    }
    let (mesh, walls, mut front) = (&stage.mesh, Walls::new(&stage.points, faces), stage.having(role));
    let mut touched = vec![false; stage.geometry.features.len()];
    for &facet in front.iter().flat_map(|&vertex| stage.facets_at.of(vertex)) {
        touched[stage.geometry.facet_features[facet as usize] as usize] = true;
    }
    let is_touched = |facet: &u32| touched[stage.geometry.facet_features[*facet as usize] as usize];
    let (mut layer, count) = (0, stage.own_points().len() as u32);
    while !front.is_empty() {
        layer += 1;
        for cell in std::mem::take(&mut front).into_iter().flat_map(|vertex| stage.balls.of(vertex)) {
            for &vertex in mesh.cell::<D>(*cell as usize).iter().filter(|&&vertex| vertex < count) {
                let is_loose = match stage.roles[vertex as usize] {
                    Role::Loose(feature) => feature == FREE || stage.facets_at.of(vertex).iter().all(is_touched),
                    Role::Held | Role::Driven(_) => false,
                };
                let is_near = || walls.nearest(mesh.point(vertex)).is_some_and(|near| near.1 <= body.rigid_distance);
                if is_loose && (layer <= body.rigid_layers || is_near()) {
                    stage.roles[vertex as usize] = role;
                    front.push(vertex);
                }
            }
        }
    }
}

/// The tag of a held wall of which only some vertices move with the body.
fn dragged_wall<const D: usize>(stage: &Stage<D>, role: Role, own: &[i32]) -> Option<i32> {
    let is_torn =
        |facet: &[u32]| (1..D).contains(&facet.iter().filter(|&&vertex| stage.roles[vertex as usize] == role).count());
    let facets = stage.mesh.facets.chunks_exact(D).zip(&stage.mesh.facet_tags);
    let mut held = facets.filter(|(_, tag)| !own.contains(tag) && !stage.slide.contains(tag));
    held.find(|facet| is_torn(facet.0)).map(|facet| *facet.1)
}
