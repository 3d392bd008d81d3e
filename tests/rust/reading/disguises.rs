//! Every example in disguise. The result is the same or a question, and never a different number in silence.

use crate::common::{choices, example, hasty};
use fishwheel::{Report, Reported};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;
use serde_json::Value;

const ROUNDS: u64 = 3;

/// The header first.
type Rows = Vec<Vec<String>>;
/// `None` where the table gives it nothing to work on.
type Disguise = fn(Rows, &Value, &mut Generator) -> Option<Rows>;

/// A word that no list of synonyms holds.
fn word(generator: &mut Generator) -> String {
    let mut letter = |among: &[u8]| char::from(*among.choose(generator).unwrap());
    (0..3).flat_map(|at| [letter(if at == 0 { b"BDGKLMVZ" } else { b"bdgklmvz" }), letter(b"aiou")]).collect()
}

/// The columns that hold numbers of fish, or something else that adds up.
fn amounts(rows: &Rows, spec: &Value) -> Vec<usize> {
    let is_amount = |at: &usize| {
        let header = rows[0][*at].as_str();
        let is_it = |column: &&Value| {
            column["name"] == header || column["synonyms"].as_array().unwrap().iter().any(|one| one == header)
        };
        let kind = spec["columns"].as_array().unwrap().iter().find(is_it).unwrap_or(&spec["others"])["kind"].as_str();
        let is_derived =
            ["_se", "_cv", "published", "length", "cumulative", "factor", "expansion", "lag", "temperature"]
                .iter()
                .any(|part| header.contains(part));
        let is_numeric = rows[1..].iter().all(|row| row[*at].is_empty() || row[*at].parse::<f64>().is_ok());
        matches!(kind, Some("amount" | "count"))
            && !is_derived
            && is_numeric
            && rows[1..].iter().any(|row| !row[*at].is_empty())
    };
    (0..rows[0].len()).filter(is_amount).collect()
}

fn sum<'a>(cells: impl Iterator<Item = &'a String>) -> String {
    let sum = cells.filter_map(|cell| cell.parse::<f64>().ok()).reduce(|sum, one| sum + one);
    sum.map_or(String::new(), |sum| ((sum * 1e6).round() / 1e6).to_string())
}

fn with_column(mut rows: Rows, at: usize, header: String, cells: Vec<String>) -> Rows {
    rows.iter_mut().zip([header].into_iter().chain(cells)).for_each(|(row, cell)| row.insert(at, cell));
    rows
}

fn sum_row(mut rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    let amounts =
        Some(amounts(&rows, spec)).filter(|amounts| !amounts.is_empty() && !amounts.contains(&0) && rows.len() > 2)?;
    // A table of recaptures ends in a margin of its own.
    let end = rows.len() - usize::from(spec["name"] == "recaptures");
    let cell =
        |at: usize| if amounts.contains(&at) { sum(rows[1..end].iter().map(|row| &row[at])) } else { String::new() };
    let row = [word(generator)].into_iter().chain((1..rows[0].len()).map(cell)).collect();
    rows.insert(if generator.random_bool(0.3) && end == rows.len() { 1 } else { end }, row);
    Some(rows)
}

fn sum_column(rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    let mut parts = Some(amounts(&rows, spec)).filter(|amounts| amounts.len() > 1)?;
    parts.shuffle(generator);
    parts.truncate(generator.random_range(2..=parts.len()));
    let cells = rows[1..].iter().map(|row| sum(parts.iter().map(|at| &row[*at]))).collect();
    let at = rows[0].len();
    Some(with_column(rows, at, word(generator), cells))
}

fn unrelated_column(rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    // Any column of numbers may be a predictor, and adds its own models to the ranking.
    if spec["others"]["name"] == "predictor" {
        return None;
    }
    let cells = (1..rows.len())
        .map(|row| generator.random_range(-900..if row % 2 == 1 { -10 } else { 900 }).to_string())
        .collect();
    let at = rows[0].len();
    Some(with_column(rows, at, word(generator), cells))
}

fn second_stock(mut rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    let (amounts, count, names) = (amounts(&rows, spec), rows.len() - 1, [word(generator), word(generator)]);
    let tripled = |(at, cell): (usize, &String)| {
        cell.parse::<f64>()
            .ok()
            .filter(|_| amounts.contains(&at))
            .map_or(cell.clone(), |value| (3.0 * value).to_string())
    };
    rows.extend(rows[1..].iter().map(|row| row.iter().enumerate().map(tripled).collect()).collect::<Rows>());
    let cells = names.iter().flat_map(|name| vec![name.clone(); count]).collect();
    let at = if generator.random_bool(0.5) { 0 } else { rows[0].len() };
    Some(with_column(rows, at, word(generator), cells))
}

/// Moves a part of one column's fish to a new column.
fn moved_fish(mut rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    let from = *amounts(&rows, spec).choose(generator)?;
    let mut moved = Vec::new();
    for row in &mut rows[1..] {
        let Ok(all) = row[from].parse::<f64>() else {
            moved.push(String::new());
            continue;
        };
        let unit = if all.fract() == 0.0 { 1.0 } else { 0.001 };
        let part = (all * generator.random_range(0.2..0.5) / unit).floor() * unit;
        row[from] = sum([all.to_string(), (-part).to_string()].iter());
        moved.push(sum([part.to_string()].iter()));
    }
    let at = generator.random_range(1..=rows[0].len());
    Some(with_column(rows, at, word(generator), moved))
}

/// A remark on a few rows, in a column of its own.
fn remarked_rows(rows: Rows, _: &Value, generator: &mut Generator) -> Option<Rows> {
    let remark = *["minimum", "total", "Total count", "mean"].choose(generator)?;
    let marked = generator.random_range(1..rows.len());
    let cell = |row: usize| if row == marked || generator.random_bool(0.1) { remark } else { "weir" }.to_string();
    let cells = (1..rows.len()).map(cell).collect();
    let at = generator.random_range(0..=rows[0].len().min(2));
    Some(with_column(rows, at, word(generator), cells))
}

/// Gives a stream, an index or a fishery a name that holds the word for a role, a unit or an error.
fn misleading_name(mut rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    const WORDS: [&str; 14] = [
        "Fish", "SE", "Thousand", "Million", "Total", "Count", "Year", "Mean", "Harvest", "Percent", "Flow", "Goal",
        "CV", "Day",
    ];
    let name = format!("{} {}", WORDS.choose(generator)?, ["Creek", "River", "Fork", "Springs"].choose(generator)?);
    if let Some(at) = rows[0].iter().position(|header| header == "stream") {
        let old = rows[1..].choose(generator)?[at].clone();
        rows.iter_mut().filter(|row| row[at] == old).for_each(|row| row[at].clone_from(&name));
    } else if ["stream's counts", "index"].contains(&spec["others"]["name"].as_str()?) {
        let is_declared =
            |at: &usize| spec["columns"].as_array().unwrap().iter().any(|column| column["name"] == rows[0][*at]);
        let at =
            *amounts(&rows, spec).into_iter().filter(|at| !is_declared(at)).collect::<Vec<_>>().choose(generator)?;
        let old = rows[0][at].clone();
        rows[0]
            .iter_mut()
            .filter(|header| header.starts_with(&old))
            .for_each(|header| *header = header.replace(&old, &name));
    } else {
        return None;
    }
    Some(rows)
}

fn other_notation(mut rows: Rows, _: &Value, generator: &mut Generator) -> Option<Rows> {
    let form = generator.random_range(0..4);
    let before = rows.clone();
    for header in &mut rows[0] {
        let (stem, ending) =
            header.split_once('_').map_or((&header[..], String::new()), |(stem, end)| (stem, format!("_{end}")));
        if let Some(age) = stem.strip_prefix("age").and_then(|age| age.parse::<u8>().ok()) {
            *header = [format!("R1.{}", age - 2), format!("{age}_2"), format!("Age {age}.0"), format!("age{age}2")]
                [form]
                .clone()
                + &ending;
        }
    }
    if let Some(at) = rows[0].iter().position(|header| header == "age") {
        for row in &mut rows[1..] {
            if let [fresh, b'.', salt] = *row[at].as_bytes() {
                let (total, at_sea) = (fresh - b'0' + salt - b'0' + 1, fresh - b'0' + 1);
                let subscript = char::from_u32('₀' as u32 + u32::from(at_sea)).unwrap();
                row[at] = [
                    format!("{total}{subscript}"),
                    format!("{total}_{at_sea}"),
                    row[at].replace('.', ""),
                    format!("{total}{at_sea}"),
                ][form]
                    .clone();
            }
        }
    }
    (rows != before).then_some(rows)
}

fn other_order(mut rows: Rows, spec: &Value, generator: &mut Generator) -> Option<Rows> {
    let end = rows.len() - usize::from(spec["name"] == "recaptures");
    (end > 2).then(|| rows[1..end].shuffle(generator)).map(|()| rows)
}

/// Whether each estimate of the plain example is there with its value and SE, if need be under one more key.
fn is_same(plain: &Report, disguised: &Report) -> bool {
    let is_close = |own: f64, other: f64| (own - other).abs() <= 1e-6 * own.abs() + 1e-12;
    // Of several components the first leads: it is repeated with no key, and others are tested against it.
    let is_of_the_first = |one: &&Reported| {
        let is_its_group =
            |other: &Reported| other.name == format!("group_{}", one.name) && other.keys.contains_key("component");
        one.keys.contains_key("against") || plain.estimates.iter().any(is_its_group)
    };
    plain.estimates.iter().filter(|one| !is_of_the_first(one)).all(|one| {
        let is_twin = |other: &&Reported| {
            other.name == one.name && one.keys.iter().all(|(key, value)| other.keys.get(key) == Some(value))
        };
        let fewest = disguised.estimates.iter().filter(is_twin).map(|other| other.keys.len()).min();
        let mut twins = disguised.estimates.iter().filter(is_twin).filter(|other| Some(other.keys.len()) == fewest);
        twins.any(|other| is_close(one.value, other.value) && is_close(one.se.unwrap_or(0.0), other.se.unwrap_or(0.0)))
    })
}

/// `fewest` disguised tables must be tried, so that a disguise cannot quietly stop applying.
fn check(disguise: Disguise, fewest: usize) {
    check_by(disguise, is_same, ROUNDS, fewest);
}

fn check_by(disguise: Disguise, is_same: fn(&Report, &Report) -> bool, rounds: u64, fewest: usize) {
    let (mut tried, mut wrong) = (0, Vec::new());
    for method in fishwheel::methods().as_array().unwrap() {
        let name = method["name"].as_str().unwrap();
        for one in method["examples"].as_array().unwrap() {
            let request = hasty(name, example(name, one["name"].as_str().unwrap()));
            let plain = std::cell::LazyCell::new(|| crate::common::settled(&request));
            for spec in method["tables"].as_array().unwrap().iter().filter(|spec| spec["raw"] == false) {
                let table = spec["name"].as_str().unwrap();
                let Some(text) = one["tables"][table].as_str() else { continue };
                let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
                let rows: Rows = reader.deserialize().map(Result::unwrap).collect();
                for seed in 0..rounds {
                    let Some(rows) =
                        disguise(rows.clone(), spec, &mut Generator::seed_from_u64(seed + 100 * tried as u64))
                    else {
                        continue;
                    };
                    let text = rows.iter().map(|row| row.join("\t")).collect::<Vec<_>>().join("\n");
                    let disguised = request.clone().table(table, text);
                    tried += 1;
                    let fault = match fishwheel::run(&disguised) {
                        Ok(report) if report.provisional || is_same(&plain, &report) => continue,
                        Err(_) if !choices(&disguised).is_empty() => continue,
                        Ok(report) => report.summary,
                        Err(error) => error.to_string(),
                    };
                    wrong.push(format!("{name} {} {table} {:?}: {fault}", one["name"], rows[0]));
                }
            }
        }
    }
    assert!(wrong.is_empty() && tried >= fewest, "{} of {tried}:\n{}", wrong.len(), wrong.join("\n"));
}

#[test]
fn a_sum_row_under_any_label() {
    check(sum_row, 60);
}

#[test]
fn a_sum_column_under_any_header() {
    check(sum_column, 60);
}

#[test]
fn an_unrelated_column_with_negative_values() {
    check(unrelated_column, 100);
}

#[test]
fn a_second_stock_under_any_header() {
    check(second_stock, 100);
}

#[test]
fn another_age_notation() {
    check(other_notation, 24);
}

#[test]
fn another_order_of_rows() {
    check(other_order, 100);
}

#[test]
fn some_fish_in_a_column_of_their_own() {
    // Among indices that have bare names, one more cannot be told from the rest. It is used as they are.
    let is_same_or_an_index = |plain: &Report, disguised: &Report| {
        let indices = |report: &Report| report.estimates.iter().filter(|one| one.name == "scaler").count();
        is_same(plain, disguised) || indices(disguised) == indices(plain) + 1
    };
    check_by(moved_fish, is_same_or_an_index, ROUNDS, 100);
}

#[test]
fn a_remark_that_sounds_like_a_summary() {
    check(remarked_rows, 100);
}

#[test]
fn a_stream_with_a_misleading_name() {
    // The estimates are keyed by the names, so only their values are compared.
    let has_same_values = |plain: &Report, disguised: &Report| {
        let is_there = |one: &Reported| {
            disguised
                .estimates
                .iter()
                .any(|other| other.name == one.name && (other.value - one.value).abs() <= 1e-4 * one.value.abs())
        };
        plain.estimates.iter().all(is_there)
    };
    check_by(misleading_name, has_same_values, 12, 36);
}
