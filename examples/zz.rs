use serde_json::{Value, json};
use std::io::BufRead;
fn main() {
    let line = std::io::stdin().lock().lines().next().unwrap().unwrap();
    let ask: Value = serde_json::from_str(&line).unwrap();
    let bytes = |v: &Value| {
        v.as_str().map_or_else(
            || v["data"].as_array().unwrap().iter().map(|b| b.as_u64().unwrap() as u8).collect(),
            |t| t.as_bytes().to_vec(),
        )
    };
    let out = if ask["methods"] == true {
        Ok(fishwheel::methods())
    } else if ask.get("suggest").is_some() {
        fishwheel::suggest(bytes(&ask["suggest"])).map(|s| json!(s))
    } else {
        let mut r = fishwheel::Request::new(ask["method"].as_str().unwrap());
        for (n, t) in ask["tables"].as_object().unwrap() {
            r = r.table(n, bytes(t));
        }
        for (n, t) in ask["options"].as_object().unwrap() {
            r = r.option(n, t.clone());
        }
        fishwheel::run(&r).map(|r| json!(r))
    };
    println!("{}", out.unwrap_or_else(|e| json!({"error": e, "message": e.to_string()})));
}
