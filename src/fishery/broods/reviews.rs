//! Reviews of a table of spawners and their returns.

use crate::choice::Choice;
use crate::fishery::ages::is_age_column;
use crate::fishery::components::harvests::fisheries;
use crate::fishery::components::names::{names_a_fishery, names_a_weight, not_fish, speaks_of};
use crate::fishery::lexicon;
use table::{Candidate, Draft, Judgement, has_word};

fn ages<'a>(draft: &'a Draft<'a>) -> impl Iterator<Item = &'a Candidate<'a>> + Clone {
    draft.amounts().filter(|column| is_age_column(column))
}

/// "Spawners age 4" names an age, and is no return at that age.
pub(crate) fn spawners_by_age(draft: &Draft) -> Vec<Judgement> {
    let are_spawners = |column: &&Candidate| {
        !column.is_chosen
            && speaks_of(&column.header, &[lexicon::ESCAPEMENT])
            && !speaks_of(&column.header, &[lexicon::RETURN])
    };
    ages(draft).filter(are_spawners).map(|column| column.unused("spawners, and no return")).collect()
}

/// A return to the river lacks the fish that were taken on the way.
pub(crate) fn taken_at_sea(draft: &Draft) -> Vec<Judgement> {
    let is_terminal =
        |own: &&Candidate| speaks_of(&own.header, &[lexicon::INRIVER]) || has_word(&own.header, &["river", "terminal"]);
    let Some(terminal) = draft.named("return").filter(is_terminal) else { return Vec::new() };
    let is_at_sea = |column: &&Candidate| {
        !column.is_chosen
            && names_a_fishery(&column.header)
            && speaks_of(&column.header, &[lexicon::SEA])
            && not_fish(column).is_none()
    };
    let ask = |column: &Candidate| {
        let adding = terminal.also_as(column.read_as(format!("Add {} to it", column.quoted()), "+return"), "return");
        let message =
            format!("{} seems to lack the fish of {}, so they are added to it.", terminal.quoted(), column.quoted());
        Judgement::Open(message, vec![adding, column.ignoring()])
    };
    draft.amounts().filter(|column| !is_age_column(column)).filter(is_at_sea).map(ask).collect()
}

/// A year's run holds that year's spawners, so a curve fitted to the two would say nothing of their offspring.
pub(crate) fn run_as_return(draft: &Draft) -> Vec<Judgement> {
    let Some(spawners) = draft.named("spawners").filter(|spawners| !spawners.is_chosen) else { return Vec::new() };
    let given = draft.named("return");
    let spare = || draft.unclaimed().filter(|column| !is_age_column(column)).chain(draft.named("harvest"));
    let total = |row: usize| match given {
        Some(given) => given.numbers().values[row],
        None => ages(draft).filter_map(|age| age.numbers().values[row]).reduce(|sum, fish| sum + fish),
    };
    let rows = || {
        (0..spawners.numbers().values.len()).filter_map(|row| Some((row, total(row)?, spawners.numbers().values[row]?)))
    };
    let in_most = |test: &dyn Fn(usize, f64, f64) -> bool| {
        rows().count() > 2
            && 5 * rows().filter(|(row, total, own)| test(*row, *total, *own)).count() >= 4 * rows().count()
    };
    let is_close = |one: f64, other: f64| (one - other).abs() <= 0.002 * one;
    let harvest = |row: usize| {
        spare()
            .filter(|column| names_a_fishery(&column.header))
            .filter_map(|column| column.numbers().values[row])
            .sum::<f64>()
    };
    let has_harvest = |(parts, _): (Vec<&Candidate>, bool)| {
        parts.iter().any(|part| part.is(spawners))
            && parts.iter().all(|part| part.is(spawners) || not_fish(part).is_none())
    };
    let says_so = |name: &str, words: &[&str]| {
        draft.named(name).is_some_and(|column| has_word(&column.header, words) || column.is_chosen)
    };
    let is_named_so =
        says_so("brood_year", &["brood", "by", "broodyear"]) || says_so("return", &["recruit", "recruitment", "r"]);
    let why = if in_most(&|row, total, own| harvest(row) > 0.0 && is_close(total, own + harvest(row)))
        || (!is_named_so
            && given.and_then(|given| given.parts(&mut spare().chain([spawners]))).is_some_and(has_harvest))
    {
        "Each return is the spawners and the harvest of the same year"
    } else if given.is_none() && in_most(&|_, total, _| total < 1.1 || (total - 100.0).abs() < 1.0) {
        "The ages are shares that sum to the whole"
    } else if !is_named_so
        && rows().count() >= 15
        && rows().all(|(_, total, own)| total >= own)
        && rows().count() == spawners.numbers().filled().count()
        && ages(draft).all(|age| age.numbers().values.iter().all(Option::is_some))
    {
        "No return is below the spawners of the same year, and none is unfinished"
    } else {
        return Vec::new();
    };
    let mut choices = vec![spawners.confirming("They are each brood's returns")];
    choices.extend(
        ages(draft).next().map(|_| Choice::moving("Build the brood table from these runs", "brood-table", "runs")),
    );
    let has_one_age = draft.settings.has_option("return_age");
    choices.extend(given.filter(|_| has_one_age).map(|given| given.read_as("They are each year's run", "total_run")));
    choices.push(Choice::moving("Fit the state-space model to these years", "state-space", "years"));
    vec![Judgement::Open(
        format!(
            "{why}, so these may be runs by calendar year. The curve needs each brood's offspring, and is fitted as if these were."
        ),
        choices,
    )]
}

/// With no returns, each year's fisheries are what a stock with one age is built from. Beside returns, they only give
/// harvest rates, and so must never stop a fit.
pub(crate) fn yearly_harvests(draft: &Draft) -> Vec<Judgement> {
    if draft.named("return").or(draft.named("published_return")).or(ages(draft).next()).is_none() {
        return if draft.settings.has_option("return_age") {
            weighed_harvest(draft)
                .or_else(|| small_harvest(draft))
                .map_or_else(|| fisheries(draft), |reading| vec![reading])
        } else {
            Vec::new()
        };
    }
    let is_faulty = |column: &&Candidate| {
        let mut cells = column.cells().zip(&column.numbers().values);
        !column.is_chosen
            && cells.any(|(text, fish)| {
                fish.map_or(!["", "NA"].contains(&text), |fish| {
                    fish < 0.0 || (column.name() == Some("harvest_rate") && fish > 1.0)
                })
            })
    };
    ["harvest", "total_run", "harvest_rate"]
        .into_iter()
        .filter_map(|name| draft.named(name))
        .filter(is_faulty)
        .map(|column| column.unused("not all numbers of fish"))
        .collect()
}

fn weighed_harvest(draft: &Draft) -> Option<Judgement> {
    let harvest = draft.named("harvest").filter(|column| !column.is_chosen && names_a_weight(&column.header))?;
    let message = format!("{} seems to be a weight. It is added to the spawners as if it were fish.", harvest.quoted());
    Some(Judgement::Open(message, vec![harvest.confirming("It is in the spawners' unit"), harvest.ignoring()]))
}

/// A harvest of under a hundredth of the spawners is likely to be a rate, or in other units.
fn small_harvest(draft: &Draft) -> Option<Judgement> {
    let (harvest, spawners) = (draft.named("harvest").filter(|column| !column.is_chosen)?, draft.named("spawners")?);
    let (ratio, as_rate) = (
        harvest.usual() / spawners.usual(),
        harvest.read_as(format!("{} is the harvest rate", harvest.quoted()), "harvest_rate"),
    );
    if harvest.cells().any(|cell| cell.contains('%')) {
        return Some(Judgement::Settled(as_rate));
    }
    let units =
        [("thousands", "1000", 1e3), ("millions", "1000000", 1e6)].into_iter().filter(|unit| ratio * unit.2 < 100.0);
    let scaled = units.filter_map(|(unit, scale, _)| harvest.scaling(format!("It is in {unit}"), scale));
    let is_share = harvest.numbers().filled().all(|value| value < 1.0);
    let choices = [harvest.confirming("It is in the spawners' unit")]
        .into_iter()
        .chain(scaled)
        .chain(is_share.then_some(as_rate));
    let message = format!(
        "{} is tiny beside the spawners, so it may be in other units. It is read as it stands.",
        harvest.quoted()
    );
    (ratio < 0.01).then(|| Judgement::Open(message, choices.collect()))
}
