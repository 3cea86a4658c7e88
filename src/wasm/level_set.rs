//! The bindings of `remesh` and `adapt` with level sets.

use super::source::{blame, blame_field};
use super::{Call, Record};
use crate::adapt::{AdaptOptions, AdaptStepStats};
use crate::level_set::{LevelSet, Sizes, adapt_async, remesh_async};
use crate::remesh::RemeshOptions;
use crate::{Mesh, Result};

fn level_sets<'a>(call: &'a Call, mesh: &Mesh) -> Result<Vec<LevelSet<'a>>> {
    let read = |record: &Record| {
        let options = record.options().map_err(|error| error.nested_in("levelSet"))?;
        Ok(LevelSet { field: call.source(&record.record("field"), mesh)?, options })
    };
    call.input.records("levelSets").iter().map(read).collect()
}

pub(super) async fn remesh(call: &Call, options: &RemeshOptions) -> Result<Record> {
    let (input, mesh) = (&call.input, call.input.paired_mesh()?);
    let sizes = if input.has("improve") {
        Sizes::Present
    } else if input.has("source") {
        Sizes::Source(call.source(&input.record("source"), &mesh)?)
    } else {
        Sizes::Given(super::remesh::given_metric(input)?)
    };
    let result = remesh_async(&mesh, &level_sets(call, &mesh)?, sizes, options, &mut call.observer()).await;
    let result =
        result.map_err(|error| if input.has("source") { blame(error, &input.record("source")) } else { error })?;
    Ok(Record::result(&result.mesh, &result.stats, &result.warnings))
}

pub(super) async fn adapt(call: &Call, mesh: &Mesh, options: &AdaptOptions) -> Result<Record> {
    let (sets, fields, mut index) = (level_sets(call, mesh)?, call.sources("fields", mesh)?, 0);
    let show = async |mesh: &dyn Fn() -> Mesh, stats: &AdaptStepStats| {
        call.step(|| Record::step(index, &mesh(), stats)).await;
        index += 1;
    };
    let result = adapt_async(mesh, &sets, &fields, options, &mut call.observer(), show).await.map_err(blame_field)?;
    Ok(Record::result(&result.mesh, &result.stats, &result.warnings))
}
