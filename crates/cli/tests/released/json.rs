//! The keys of the JSON that the command prints and writes.

use serde_json::{Value, json};

use crate::list::{assert_none, inputs, sections};

/// The path and the type of everything in `text`, such as `paths[].amount number`.
pub fn keys(text: &str) -> Vec<String> {
    fn walk(path: &str, value: &Value, keys: &mut Vec<String>) {
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::Array(items) => {
                items.iter().for_each(|item| walk(&format!("{path}[]"), item, keys));
                "array"
            }
            Value::Object(fields) => {
                fields.iter().for_each(|(key, field)| walk(&format!("{path}.{key}"), field, keys));
                "object"
            }
        };
        keys.push(format!("{} {kind}", path.trim_start_matches('.')));
    }
    let mut keys = Vec::new();
    serde_json::from_str(text).iter().for_each(|value| walk("", value, &mut keys));
    keys
}

#[test]
fn every_released_key_is_given() {
    let (sandbox, mut breaks) = (inputs(), Vec::new());
    for section in sections(include_str!("../../../../tests/released/json.txt")) {
        let (command, status) = section.heading.split_once(" -> ").unwrap();
        let run = sandbox.run(command.strip_prefix("preflow ").unwrap());
        if run.status != status.parse().ok() {
            breaks.push(format!("{}: {run:?}", section.heading));
            continue;
        }
        let file = command.rsplit(' ').next().filter(|name| name.ends_with(".json"));
        breaks.extend(section.missing_from(&keys(&file.map_or(run.stdout, |name| sandbox.read(name)))));
    }
    assert_none(&breaks);
}

#[test]
fn a_key_that_has_gone_or_changed_its_type_is_noticed() {
    let section = &sections("answer\n  value number\n  paths[].amount number")[0];
    let missing = |answer: Value| section.missing_from(&keys(&answer.to_string())).count();
    assert_eq!(missing(json!({"value": 1, "paths": [{"amount": 1}], "more": 1})), 0);
    assert_eq!(missing(json!({"value": 1, "paths": [{"flow": 1}], "amount": 1})), 1);
    assert_eq!(missing(json!({"value": "1", "paths": [{"amount": 1}]})), 1);
}
