//! Prints the JSON schemas of all options and results. `npm run generate` makes the TypeScript side from them.

use meshwright::*;
use schemars::generate::SchemaSettings;

/// The definitions of these types, and of all that they hold.
macro_rules! definitions {
    ($settings:expr, $($type:ty),*) => {{
        let mut generator = $settings.into_generator();
        $(generator.subschema_for::<$type>();)*
        generator.take_definitions(true)
    }};
}

fn main() {
    let options = definitions!(
        SchemaSettings::draft2020_12().for_deserialize(),
        remesh::RemeshOptions,
        remesh::LocalOptions,
        remesh::LimitOptions,
        geometry::Shape,
        level_set::LevelSetOptions,
        periodic::PeriodicSides,
        metric::ErrorGoal,
        adapt::AdaptOptions,
        transfer::TransferOptions,
        generate::GenerateOptions,
        generate::TaggedCurve,
        relocate::RelocateOptions,
        motion::MoveOptions,
        curved::OptimizeOptions,
        curved::Measure,
        bounds::BoundOptions,
        flow::Flow,
        flow::SimulateOptions,
        adapt::TransientOptions,
        adapt::SteadyLoopOptions
    );
    let results = definitions!(
        SchemaSettings::draft2020_12().for_serialize(),
        Warning,
        Progress,
        remesh::RemeshStats,
        adapt::AdaptStats,
        transfer::TransferStats,
        relocate::RelocateStats,
        relocate::StepStats,
        motion::MoveStats,
        curved::OptimizeStats,
        check::Report,
        flow::SimulationStats,
        adapt::TransientStats,
        flow::SteadyStats
    );
    println!("{}", serde_json::json!({ "options": options, "results": results }));
}
