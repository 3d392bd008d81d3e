//! Every example gives the same results in another order, in other years and in thousands of fish.

use fishwheel::{Report, Reported, Request};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Generator;
use serde_json::Value;

/// The header first.
type Rows = Vec<Vec<String>>;

struct Example {
    method: String,
    title: String,
    /// Each with its declaration.
    tables: Vec<(Value, Rows)>,
    options: Vec<(String, String)>,
}

impl Example {
    fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for method in fishwheel::methods().as_array().unwrap() {
            for one in method["examples"].as_array().unwrap() {
                let table = |spec: &Value| {
                    let text = one["tables"][spec["name"].as_str()?].as_str()?;
                    let mut reader =
                        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
                    Some((spec.clone(), reader.deserialize().map(Result::unwrap).collect()))
                };
                let options = one["options"].as_object().unwrap().iter();
                let mut options: Vec<_> =
                    options.map(|(name, value)| (name.clone(), value.as_str().unwrap().into())).collect();
                // The headlines are of the component that is listed first, unless one is named.
                if method["name"] == "age-composition" && one["name"] == "buskin" {
                    options.push(("component".into(), "weir".into()));
                }
                let tables = method["tables"].as_array().unwrap().iter().filter_map(table).collect();
                let title = format!("{} {}", method["name"], one["name"]);
                all.push(Self { method: method["name"].as_str().unwrap().into(), title, tables, options });
            }
        }
        all
    }

    fn run(&self) -> Result<Report, fishwheel::Error> {
        let mut request = Request::new(&self.method);
        for (spec, rows) in &self.tables {
            let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
            rows.iter().for_each(|row| writer.write_record(row).unwrap());
            request = request.table(spec["name"].as_str().unwrap(), writer.into_inner().unwrap());
        }
        let request =
            if self.method == "state-space" { request.option("chains", 2).option("draws", 700) } else { request };
        fishwheel::run(
            &self.options.iter().fold(request, |request, (name, value)| request.option(name, value.as_str())),
        )
    }
}

/// Chains take another path after the least change in rounding, and so agree only within their Monte Carlo error.
fn agrees(method: &str, plain: &Reported, changed: &Reported, unit: f64) -> bool {
    let parts = |one: &Reported| [Some(one.value), one.se, one.lower, one.upper];
    let width = plain.lower.zip(plain.upper).map(|(lower, upper)| upper - lower);
    if ["state-space", "genetic-mixture"].contains(&method) {
        return width.is_none_or(|width| (changed.value / unit - plain.value).abs() <= 0.15 * width + 1e-3);
    }
    let close = |(own, other): (Option<f64>, Option<f64>)| {
        own.zip(other).map_or(own == other, |(own, other)| (other / unit - own).abs() <= 1e-5 * own.abs() + 1e-9)
    };
    parts(plain).into_iter().zip(parts(changed)).all(close)
}

/// `change` says whether it applies. `key` gives an estimate's key after it, and `units` what a result may be scaled by.
fn questions(report: &Report) -> Vec<Value> {
    let notices = serde_json::json!(report.notices).as_array().unwrap().clone();
    let is_question = |one: &Value| one["severity"] == "warning" && !one["choices"].as_array().unwrap().is_empty();
    notices.into_iter().filter(is_question).map(|one| one["message"].clone()).collect()
}

/// A run of a few fish and a fraction is asked about, and is read as it stands.
fn asks_only_of_units(report: &Report) -> bool {
    questions(report).iter().all(|message| message.as_str().unwrap().contains("too few to be a run"))
}

fn check(change: impl Fn(&mut Example) -> bool, key: fn(&str) -> String, units: &[f64], fewest: usize) {
    let (mut tried, mut wrong) = (0, Vec::new());
    for (plain, mut changed) in Example::all().into_iter().zip(Example::all()) {
        if !change(&mut changed) {
            continue;
        }
        tried += 1;
        let options = changed.options.iter().filter(|(name, _)| name == "finite_population").cloned();
        let tables =
            plain.tables.into_iter().filter(|table| changed.tables.iter().any(|kept| kept.0 == table.0)).collect();
        let plain = Example { options: plain.options.into_iter().chain(options).collect(), tables, ..plain };
        let (before, after) = (plain.run().unwrap(), changed.run());
        let differs = |one: &&Reported| {
            let is_twin = |other: &&Reported| {
                other.name == one.name && one.keys.values().map(|own| key(own)).eq(other.keys.values().cloned())
            };
            let mut twins = after.iter().flat_map(|report| &report.estimates).filter(is_twin);
            !twins.any(|other| units.iter().any(|unit| agrees(&plain.method, one, other, *unit)))
        };
        match &after {
            Ok(report) if report.provisional && !asks_only_of_units(report) => {
                wrong.push(format!("{}: {:?}", plain.title, questions(report)))
            }
            Ok(report) if report.summary.contains("bout 0 ") => {
                wrong.push(format!("{}: {}", plain.title, report.summary))
            }
            Ok(_) => wrong.extend(
                before
                    .estimates
                    .iter()
                    .find(differs)
                    .map(|one| format!("{}: {} {:?}", plain.title, one.name, one.keys)),
            ),
            Err(error) => wrong.push(format!("{}: {error}", plain.title)),
        }
    }
    assert!(wrong.is_empty() && tried >= fewest, "{} of {tried}:\n{}", wrong.len(), wrong.join("\n"));
}

#[test]
fn rows_in_any_order() {
    let shuffle = |example: &mut Example| {
        for (spec, rows) in &mut example.tables {
            // The last row of recaptures is a margin.
            let end = rows.len() - usize::from(spec["name"] == "recaptures");
            rows[1..end].shuffle(&mut Generator::seed_from_u64(1));
        }
        !example.tables.is_empty()
    };
    check(shuffle, str::to_string, &[1.0], 28);
}

#[test]
fn columns_in_any_order() {
    let shuffle = |example: &mut Example| {
        for (spec, rows) in &mut example.tables {
            let columns: Vec<usize> = (0..rows[0].len()).collect();
            // The two columns of a locus stay together.
            let (fixed, width) =
                if spec["raw"] == true { (rows[0].iter().position(|name| name == "snp1").unwrap(), 2) } else { (0, 1) };
            let mut groups: Vec<&[usize]> = columns[fixed..].chunks(width).collect();
            groups.shuffle(&mut Generator::seed_from_u64(1));
            let order = [&columns[..fixed], &groups.concat()].concat();
            rows.iter_mut().for_each(|row| *row = order.iter().map(|at| row[*at].clone()).collect());
        }
        !example.tables.is_empty()
    };
    check(shuffle, str::to_string, &[1.0], 28);
}

/// A year, or a date that starts with one, 28 years earlier: the leap years and weekdays stay as they were.
fn earlier(text: &str) -> String {
    let year = text.get(..4).and_then(|year| year.parse::<i32>().ok()).filter(|year| (1950..2050).contains(year));
    year.filter(|_| text.len() == 4 || text[4..].matches('-').count() == 2)
        .map_or(text.into(), |year| format!("{}{}", year - 28, &text[4..]))
}

#[test]
fn other_years() {
    let shift = |example: &mut Example| {
        let mut is_shifted = false;
        for (_, rows) in &mut example.tables {
            let (before, header) = (rows.clone(), rows[0].clone());
            for (at, row) in rows.iter_mut().enumerate() {
                let is_dated = |name: &str| at == 0 || ["year", "brood_year", "date", "dates"].contains(&name);
                row.iter_mut()
                    .zip(&header)
                    .filter(|(_, name)| is_dated(name))
                    .for_each(|(cell, _)| *cell = earlier(cell));
            }
            is_shifted |= *rows != before;
        }
        let dated = example
            .options
            .iter_mut()
            .filter(|(name, _)| name.ends_with("_from") || name == "through" || name == "last_brood");
        dated.for_each(|(_, value)| *value = earlier(value));
        is_shifted
    };
    check(shift, earlier, &[1.0], 20);
}

/// Fish that were tagged or sampled are individuals, whose number is what gives their precision.
fn in_thousands(example: &mut Example) -> bool {
    let thousands = |text: &str| {
        text.replace(',', "")
            .trim()
            .parse::<f64>()
            .map_or(text.into(), |fish| format!("{:.11e}", fish / 1e3).parse::<f64>().unwrap().to_string())
    };
    let (method, mut is_scaled) = (example.method.clone(), false);
    if method.ends_with("mark-recapture") || ["sample-size", "formula"].contains(&method.as_str()) {
        return false;
    }
    example.tables.retain(|(spec, _)| spec["name"] != "mark_recapture");
    for (spec, rows) in example.tables.iter_mut().filter(|(spec, _)| spec["raw"] == false) {
        for at in 0..rows[0].len() {
            let name = rows[0][at].trim_end_matches("_se").to_string();
            let is_it = |column: &&Value| {
                column["name"] == name || column["synonyms"].as_array().unwrap().contains(&name.as_str().into())
            };
            let column = spec["columns"].as_array().unwrap().iter().find(is_it).unwrap_or(&spec["others"]);
            let is_other =
                ["cpue", "_cv", "size", "effort", "length", "rate", "fathoms"].iter().any(|part| name.contains(part));
            let is_sample = column["name"] == "age" && method == "state-space";
            let se = rows[0].iter().position(|name| name == "number_se");
            if (column["kind"] == "amount" || name.starts_with("published")) && !is_other && !is_sample {
                let fish =
                    rows[1..].iter_mut().filter(|row| name != "number" || se.is_some_and(|se| !row[se].is_empty()));
                fish.for_each(|row| row[at] = thousands(&row[at]));
                is_scaled = true;
            }
        }
    }
    for (_, value) in example
        .options
        .iter_mut()
        .filter(|(name, _)| ["goal_", "s_msy", "_to_date", "thresholds"].iter().any(|part| name.contains(part)))
    {
        (*value, is_scaled) = (value.split(';').map(thousands).collect::<Vec<_>>().join(";"), true);
    }
    // The correction compares the fish sampled with the fish there were.
    if ["age-composition", "catch-allocation", "run-accounting"].contains(&method.as_str()) {
        example.options.push(("finite_population".into(), "false".into()));
    }
    is_scaled
}

#[test]
fn counts_in_thousands() {
    let tier = |key: &str| match key.split('-').map(str::parse).collect::<Result<Vec<f64>, _>>().as_deref() {
        Ok([lower, upper]) if upper / lower > 1.1 && *lower > 100.0 => format!("{}-{}", lower / 1e3, upper / 1e3),
        _ => key.replace(",000", ""),
    };
    check(in_thousands, tier, &[1.0, 1e-3, 1e3], 20);
}

#[test]
fn counts_in_millions_keep_their_digits() {
    let mut buskin = Example::all().into_iter().find(|example| example.method == "spawner-recruit").unwrap();
    assert!(in_thousands(&mut buskin) && in_thousands(&mut buskin));
    assert!(buskin.run().unwrap().summary.starts_with("Provisional: About 0.0066 spawners"));
}
