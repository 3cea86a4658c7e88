//! The adaptation loop on a mesh of which some parts are kept as they are.

use super::any::AnyAdaptation;
use super::fields::new_names;
use super::options::{AdaptOptions, AdaptStepStats, Adapted};
use super::outcome::{budget_warning, is_reached};
use crate::check::arrays;
use crate::expr::{FieldSource, Given};
use crate::remesh::local::{Kept, Separation};
use crate::{Error, Field, Mesh, Observer, Result};

/// Call [`Self::advance`] until it returns false, then [`Self::finish`].
pub(crate) struct WholeAdaptation<'a> {
    free: AnyAdaptation<'a>,
    /// With the caller's own options.
    kept: Option<(Kept, AdaptOptions)>,
}

impl<'a> WholeAdaptation<'a> {
    pub async fn new(mesh: &Mesh, sources: &[FieldSource<'a>], options: &AdaptOptions) -> Result<Self> {
        arrays(mesh)?;
        let Some(Separation { free, seam, mut kept }) = Kept::set_aside(mesh, &options.local)? else {
            return Ok(Self { free: AnyAdaptation::new(mesh, sources, options).await?, kept: None });
        };
        let mut own = AdaptOptions { seam, ..options.clone() };
        kept.restrict(&free, &mut own.geometry);
        if let Some(layer) = &own.goal.boundary_layer {
            kept.refuse_covered(&free, &layer.tags, "boundaryLayer.tags")?;
        }
        if let Some(budget) = &mut own.goal.vertices {
            let (taken, least) = (kept.counts[0], kept.counts[0] + free.required.vertices.len());
            if *budget <= least && taken > 0 {
                return Err(Error::option(
                    "vertices",
                    format!("is {budget}, but the cells that are kept have {least}"),
                ));
            }
            *budget -= taken;
        }
        let mut sources = sources.to_vec();
        let names = Vec::from_iter(new_names(&sources).take(sources.len()));
        for (source, name) in sources.iter_mut().zip(names).filter(|entry| entry.0.name().is_none()) {
            let Some(cells) = &mut kept.cells else { break };
            if let Given::Data(field) = source.on(mesh)? {
                *source = FieldSource::values(free.extend_records(&field.values, mesh.vertex_count()));
            }
            let field = source.at_vertices(cells).await?;
            cells.set_field(Field { name, ..field });
        }
        Ok(Self { free: AnyAdaptation::new(&free, &sources, &own).await?, kept: Some((kept, options.clone())) })
    }

    pub fn stats(&self) -> AdaptStepStats {
        let mut stats = self.free.stats().clone();
        self.kept.iter().for_each(|(kept, _)| count_in(&mut stats, kept));
        stats
    }

    pub fn mesh(&self) -> Mesh {
        self.kept.iter().fold(self.free.mesh(), |free, (kept, _)| kept.put_back(free))
    }

    pub async fn advance(&mut self, observer: Observer<'_>) -> Result<bool> {
        self.free.advance(observer).await
    }

    pub fn finish(self) -> Adapted {
        let Some((kept, AdaptOptions { goal, .. })) = self.kept else { return self.free.finish() };
        let Adapted { mesh, mut stats, mut warnings } = self.free.finish();
        stats.history.iter_mut().chain([&mut stats.last]).for_each(|step| count_in(step, &kept));
        kept.add_volumes(&mut stats.boundary);
        // The budget is that of the whole mesh.
        if let Some(place) = warnings.iter().position(|warning| warning.code == "BUDGET_NOT_MET") {
            warnings.splice(place..=place, budget_warning(&goal, stats.last.vertices as f64));
            stats.reached = is_reached(&warnings);
        }
        Adapted { mesh: kept.put_back(mesh), stats, warnings: [kept.warnings, warnings].concat() }
    }
}

fn count_in(stats: &mut AdaptStepStats, kept: &Kept) {
    stats.vertices += kept.counts[0];
    stats.cells += kept.counts[1];
}
