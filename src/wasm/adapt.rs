//! The bindings of `adapt` and `transfer`.

use super::source::blame_field;
use super::{Call, Record};
use crate::adapt::AdaptOptions;
use crate::adapt::whole::WholeAdaptation;
use crate::{Mesh, Result};

pub(super) async fn adapt(call: Call) -> Result<Record> {
    async fn run(call: &Call, mesh: Mesh) -> Result<Record> {
        // These come apart, so that an error names their keys as the caller wrote them.
        let (goal, local) = (call.input.record("goal").options()?, call.input.record("local").options()?);
        let options = AdaptOptions { goal, local, ..call.input.options()? };
        if call.input.has("levelSets") {
            return super::level_set::adapt(call, &mesh, &options).await;
        }
        let mut adaptation = WholeAdaptation::new(&mesh, &call.sources("fields", &mesh)?, &options).await?;
        drop(mesh);
        for index in 0.. {
            call.step(|| Record::step(index, &adaptation.mesh(), &adaptation.stats())).await;
            if !adaptation.advance(&mut call.observer()).await? {
                break;
            }
        }
        let result = adaptation.finish();
        Ok(Record::result(&result.mesh, &result.stats, &result.warnings))
    }
    run(&call, call.input.paired_mesh()?).await.map_err(blame_field)
}

pub(super) async fn transfer(Call { input, .. }: Call) -> Result<Record> {
    let result = crate::transfer::transfer(&input.mesh("source")?, &input.mesh("target")?, &input.options()?)?;
    Ok(Record::result(&result.mesh, &result.stats, &result.warnings))
}
