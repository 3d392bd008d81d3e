//! Reading the age columns as effective samples.

use super::options::AgesAre;
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::fishery::ages::{LARGE_SAMPLE, age_columns};
use crate::fishery::broods::Returns;
use crate::fishery::broods::years::signs_of_broods;
use crate::fishery::components::names::speaks_of;
use crate::fishery::onward::LARGEST_SAMPLE;
use crate::fishery::{lexicon, one_age};
use crate::method::Options;
use crate::order::Order;
use crate::report::{Findings, Format};
use crate::stats::summary::Sorted;
use crate::text::sentence_list;
use table::{Row, Table};

/// An age at either end with less than this share is pooled with its neighbour, as agency analyses do.
const RARE: f64 = 0.02;
const ASSUMED_SAMPLE: f64 = 100.0;

type Sample = Vec<Option<f64>>;

/// The ages to model, and each row's effective sample of them.
pub(super) fn read(
    table: &Table,
    rows: &[(i32, Row)],
    options: &Options,
    findings: &mut Findings,
) -> Result<(Vec<i32>, Vec<Sample>)> {
    let mut columns: Vec<(i32, &str)> =
        age_columns(table, findings)?.into_iter().map(|(age, header)| (age.total.into(), header)).collect();
    columns.order();
    match one_age::return_age(options) {
        Some(age) if columns.iter().all(|(own, _)| *own == age) => {
            return Ok((vec![age], vec![Vec::new(); rows.len()]));
        }
        Some(_) => return Err(one_age::ages_as_well(table)),
        None if columns.is_empty() => {
            let remedy =
                "Add a column for each age, headed like age4 or 1.2. If all return at one age, give return_age.";
            return Err(one_age::offering_ages(table.error("There are no age columns.", remedy)));
        }
        None => {}
    }
    check_years(table, rows, &columns, findings);
    let total = |row: Row| columns.iter().filter_map(|(_, header)| row.number(header)).sum::<f64>();
    let (classes, range) = classes(table, &columns, &total, options, findings)?;

    let are_samples = are_samples(table, &columns, &total, options, findings);
    let (mut samples, mut assumed, mut partial) = (Vec::new(), false, Vec::new());
    for &(year, row) in rows {
        let (total, given) = (total(row), row.number("effective_sample_size"));
        if given.is_some_and(|size| size > LARGEST_SAMPLE) {
            let remedy = format!("Give {} or less.", Format::Count.text(LARGEST_SAMPLE));
            return Err(row.error("effective_sample_size", "The sample is too large.", remedy));
        }
        let size = given.or(options.optional_number("effective_sample_size")).or(are_samples.then_some(total));
        if total == 0.0 || size == Some(0.0) || classes.len() == 1 {
            samples.push(Vec::new());
            continue;
        }
        let class = |class: &i32| {
            let members = columns.iter().filter(|(age, _)| *age.clamp(&range.0, &range.1) == *class);
            let fish = members.filter_map(|(_, header)| row.number(header)).reduce(|sum, fish| sum + fish);
            fish.map(|fish| fish / total * size.unwrap_or(ASSUMED_SAMPLE))
        };
        let sample: Sample = classes.iter().map(class).collect();
        assumed |= size.is_none();
        if sample.contains(&None) {
            partial.push(year);
        }
        samples.push(sample);
    }
    if classes.len() > 1 && samples.iter().all(Vec::is_empty) {
        return Err(table.error("No year has an age sample.", "Fill in the ages for some years."));
    }
    if assumed {
        findings.warn(format!(
            "The ages are shares or numbers of fish rather than samples, so each year is taken as {ASSUMED_SAMPLE} \
             aged fish. Give effective_sample_size to change that."
        ));
    }
    if !partial.is_empty() {
        let years = sentence_list(partial);
        findings.note(format!("Blank ages in {years} are taken as unknown. Write 0 where none were found."));
    }
    Ok((classes, samples))
}

/// Ages that keep step with the run are its fish, in whatever unit, and are no sample of it.
fn are_samples(
    table: &Table,
    columns: &[(i32, &str)],
    total: &dyn Fn(Row) -> f64,
    options: &Options,
    findings: &mut Findings,
) -> bool {
    if !options.is(AgesAre::Auto) {
        return options.is(AgesAre::Samples) && table.rows().all(|row| total(row) <= LARGEST_SAMPLE);
    }
    let aged = || table.rows().filter(|row| total(*row) > 0.0);
    let is_whole =
        |row: Row| columns.iter().all(|(_, header)| row.number(header).is_none_or(|fish| fish.fract() == 0.0));
    let are_whole = table.rows().all(is_whole);
    let are_shares = aged().map(total).all(|total| total < 1.1 || ((total - 100.0).abs() < 3.0 && !are_whole));
    let spread = |values: Vec<f64>| {
        let (lower, upper) = Sorted::new(values).central(0.6);
        upper / lower
    };
    let keeps_step = |parts: &&[&str]| {
        let run =
            |row: Row| Some(row.number(parts[0])? + parts[1..].iter().filter_map(|part| row.number(part)).sum::<f64>());
        let ratios: Vec<f64> = aged().filter_map(|row| Some(total(row) / run(row)?)).collect();
        let is_the_run = (Sorted::new(ratios.clone()).median() - 1.0).abs() < 0.03;
        ratios.len() > 2 && spread(ratios) < 1.03 && (is_the_run || spread(aged().map(total).collect()) > 1.2)
    };
    let runs: [&[&str]; 5] = [
        &["total_run"],
        &["inriver_run", "harvest_below"],
        &["inriver_run"],
        &["escapement", "harvest", "harvest_below"],
        &["escapement"],
    ];
    if are_shares || aged().any(|row| total(row) > LARGEST_SAMPLE) || runs.iter().any(keeps_step) {
        return false;
    }
    let is_sized =
        |row: Row| row.number("effective_sample_size").is_some() || options.is_given("effective_sample_size");
    if Sorted::new(aged().map(total).collect()).median() > LARGE_SAMPLE && !aged().all(is_sized) {
        let choices = [("They are fish sampled", "samples"), ("They are fish of the run", "numbers")];
        let choices = choices.map(|(label, value)| Choice::setting(label, "ages_are", value));
        let message = "The ages sum to more fish than are usually aged in a year. They are read as fish sampled.";
        findings.ask(table.name(), table.question(message, choices.into()));
    }
    true
}

/// The ages to model, and the range into which the others are pooled.
fn classes(
    table: &Table,
    columns: &[(i32, &str)],
    total: &dyn Fn(Row) -> f64,
    options: &Options,
    findings: &mut Findings,
) -> Result<(Vec<i32>, (i32, i32))> {
    let aged: Vec<Row> = table.rows().filter(|row| total(*row) > 0.0).collect();
    let share = |header: &str| aged.iter().map(|row| row.number(header).unwrap_or(0.0) / total(*row)).sum::<f64>();
    let mut shares: Vec<(i32, f64)> = columns.iter().map(|(age, header)| (*age, share(header))).collect();
    shares.retain(|(_, share)| *share > 0.0 || aged.is_empty());
    let first_common = |shares: &mut dyn Iterator<Item = &(i32, f64)>| {
        let mut passed = 0.0;
        let mut common = shares.skip_while(|(_, share)| {
            passed += share;
            passed < RARE * aged.len() as f64
        });
        common.next().map_or(0, |(age, _)| *age)
    };
    let chosen = |name| options.optional_number(name).map(|age| age as i32);
    let youngest = chosen("youngest_age").unwrap_or_else(|| first_common(&mut shares.iter()));
    let oldest = chosen("oldest_age").unwrap_or_else(|| first_common(&mut shares.iter().rev()));
    if youngest > oldest {
        let problem = format!("The youngest age, {youngest}, is above the oldest, {oldest}.");
        return Err(Error::new(problem, "Change one of them.").for_option("youngest_age"));
    }
    let mut classes: Vec<i32> = shares.iter().map(|(age, _)| *age.clamp(&youngest, &oldest)).collect();
    classes.dedup();
    let mut pooled: Vec<i32> =
        shares.iter().map(|one| one.0).filter(|age| !(youngest..=oldest).contains(age)).collect();
    pooled.dedup();
    if !pooled.is_empty() {
        findings.note(format!(
            "The model has ages {youngest} to {oldest}. Fish aged {} are pooled with the nearest of those; set the \
             youngest and oldest age to change that.",
            sentence_list(pooled)
        ));
    }
    Ok((classes, (youngest, oldest)))
}

/// The model takes calendar years, and would fit a table by brood without complaint.
fn check_years(table: &Table, rows: &[(i32, Row)], columns: &[(i32, &str)], findings: &mut Findings) {
    let by_age = rows.iter().map(|(year, row)| (*year, columns.iter().map(|(_, header)| row.number(header)).collect()));
    let returns = Returns::new(columns.iter().map(|(age, _)| *age).collect(), by_age.collect());
    let signs = signs_of_broods(&returns, &rows.iter().map(|(_, row)| *row).collect::<Vec<_>>())
        .filter(|(_, is_strong)| *is_strong)
        .map(|(why, _)| why);
    let is_headed_so = table.header("year").is_some_and(|header| speaks_of(header, &[lexicon::BROOD_YEAR]));
    if let Some(why) =
        signs.or(is_headed_so.then_some("The years are headed as broods")).filter(|_| !table.is_chosen("year"))
    {
        let choices = vec![
            table.renaming("They are calendar years", "year", "year"),
            Choice::moving("Fit the curve to these broods", "spawner-recruit", "broods"),
        ];
        findings.ask(
            table.name(),
            table
                .question(&format!("{why}, so the rows may be brood years. They are read as calendar years."), choices),
        );
    }
}
