//! Which regions a level set cuts, and the tags that it gives.

use super::{LevelSetOptions, OPTION};
use crate::mesh::TagName;
use crate::mesh::topology::Incidence;
use crate::{Error, Mesh, Result};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Table {
    /// For each region that is cut, the tags of its parts inside and outside.
    pub regions: BTreeMap<i32, [i32; 2]>,
    pub interface: i32,
}

/// The simplices of a dimension, and their tags.
pub(super) fn simplices(mesh: &Mesh, dimension: usize) -> (&[u32], &[i32]) {
    mesh.elements(dimension).first().map_or((&[], &[]), |list| (list.nodes, list.tags))
}

pub(super) fn simplices_mut(mesh: &mut Mesh, dimension: usize) -> (&mut Vec<u32>, &mut Vec<i32>) {
    match mesh.dimension - dimension {
        0 => (&mut mesh.cells, &mut mesh.cell_tags),
        1 => (&mut mesh.facets, &mut mesh.facet_tags),
        _ => (&mut mesh.edges, &mut mesh.edge_tags),
    }
}

/// The tags above all that the elements of a dimension have, or that are named or `taken`.
fn free_tags(mesh: &Mesh, dimension: usize, taken: &[i32]) -> impl Iterator<Item = i32> + use<> {
    let named = mesh.tag_names.iter().filter(|name| name.dimension == dimension).map(|name| name.tag);
    let highest =
        simplices(mesh, dimension).1.iter().copied().chain(named).chain(taken.iter().copied()).fold(0, i32::max);
    (1..).map(move |step| highest.wrapping_add(step))
}

fn add_name(mesh: &mut Mesh, dimension: usize, tag: i32, stem: &str) {
    let is_taken = mesh.tag_names.iter().any(|own| own.name == stem);
    mesh.tag_names.push(TagName { dimension, tag, name: if is_taken { format!("{stem}_{tag}") } else { stem.into() } });
}

impl Table {
    /// Names the tags that it makes up. The mesh has full tags, and its regions in `kept` are not cut.
    pub fn new(mesh: &mut Mesh, options: &LevelSetOptions, kept: &[i32]) -> Result<Self> {
        let (top, mut rows) = (mesh.top_dimension(), BTreeMap::new());
        let find = if top == mesh.dimension { Mesh::find_cell_tags } else { Mesh::find_facet_tags };
        for row in options.regions.iter().flatten() {
            for region in find(mesh, std::slice::from_ref(&row.region), "levelSet.regions")? {
                if rows.insert(region, [row.inside.or(options.inside), row.outside.or(options.outside)]).is_some() {
                    return Err(Error::option("levelSet.regions", format!("has the region {region} twice")));
                }
            }
        }
        if options.regions.is_none() {
            let present = BTreeSet::from_iter(simplices(mesh, top).1.chunk_by(|a, b| a == b).map(|run| run[0]));
            rows.extend(present.into_iter().map(|region| (region, [options.inside, options.outside])));
        }
        rows.retain(|region, _| !kept.contains(region));
        if rows.is_empty() {
            return Err(Error::option(OPTION, "has no region to cut. List one that is not kept"));
        }
        let mut free = free_tags(mesh, top, &Vec::from_iter(rows.values().flatten().flatten().copied()));
        let mut regions = BTreeMap::new();
        for (&region, &[inside, outside]) in &rows {
            let tags = [inside.or_else(|| free.next()).unwrap_or(0), outside.unwrap_or(region)];
            if tags[0] == tags[1] {
                let problem = format!(
                    "gives both sides of the region {region} the tag {}. Give `inside` and `outside` their own",
                    tags[0]
                );
                return Err(Error::option(OPTION, problem));
            }
            if inside.is_none() {
                let own = mesh.tag_names.iter().find(|own| (own.dimension, own.tag) == (top, region));
                add_name(mesh, top, tags[0], &own.map_or("inside".into(), |own| format!("{}_inside", own.name)));
            }
            regions.insert(region, tags);
        }
        let interface = options.interface.or_else(|| free_tags(mesh, top - 1, &[]).next()).unwrap_or(0);
        if options.interface.is_none() {
            add_name(mesh, top - 1, interface, "interface");
        }
        let table = Self { regions, interface };
        table.dissolve(mesh).map(|()| table)
    }

    /// Removes an earlier interface with this one's tag, and joins the regions that will be cut alike.
    fn dissolve(&self, mesh: &mut Mesh) -> Result<()> {
        let top = mesh.top_dimension();
        if !simplices(mesh, top - 1).1.contains(&self.interface) {
            return Ok(());
        }
        let first_alike =
            |tag: i32| self.regions.iter().find(|row| Some(row.1) == self.regions.get(&tag)).map(|row| *row.0);
        simplices_mut(mesh, top).1.iter_mut().for_each(|tag| *tag = first_alike(*tag).unwrap_or(*tag));
        let ((cells, regions), tags) = (simplices(mesh, top), simplices(mesh, top - 1).1);
        let (balls, mut is_in_use) = (Incidence::new(mesh.vertex_count(), cells, top + 1), false);
        let joined = mesh.part(|dimension, index, nodes| {
            let is_earlier = dimension + 1 == top && tags[index] == self.interface;
            if is_earlier {
                let sides = Vec::from_iter(balls.having(nodes, cells, top + 1).map(|cell| regions[cell as usize]));
                is_in_use |= sides.len() != 2 || sides[0] != sides[1];
            }
            !is_earlier
        });
        *mesh = joined;
        let problem = format!(
            "is {}, which the boundary has, or an interface between regions that are not cut alike. Give another tag, or \
             give those regions the same `inside` and `outside`",
            self.interface
        );
        if is_in_use { Err(Error::option("levelSet.interface", problem)) } else { Ok(()) }
    }
}
