//! The OpenAPI document. The parameters of a job come from their parser, so the two cannot differ.

use clap::{Arg, ArgAction, CommandFactory};
use serde_json::{Value, json};

use crate::query::Query;

pub fn document() -> Value {
    let mut document: Value = serde_json::from_str(include_str!("openapi.json")).expect("the tests read it");
    document["info"]["version"] = env!("CARGO_PKG_VERSION").into();
    document["paths"]["/v1/jobs"]["post"]["parameters"] =
        Query::command().get_arguments().map(parameter).collect();
    document
}

fn parameter(argument: &Arg) -> Value {
    let names: Vec<_> =
        argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    let schema = match argument.get_action() {
        ArgAction::SetTrue => json!({"type": "boolean"}),
        ArgAction::Append => json!({"type": "array", "items": {"type": "string"}}),
        _ if names.is_empty() => json!({"type": "string"}),
        _ => json!({"type": "string", "enum": names}),
    };
    let description = argument.get_help().map(ToString::to_string);
    json!({"name": argument.get_long(), "in": "query", "description": description, "schema": schema})
}
