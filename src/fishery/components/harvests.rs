//! Reviews of a table of years that has one column each for the escapement, the harvest and the run.

use super::names::{names_a_fishery, names_a_removal, not_fish, speaks_of};
use super::reviews::units;
use crate::choice::Choice;
use crate::fishery::ages::{self, is_age_column};
use crate::fishery::lexicon::{COUNT, DOWNSTREAM, ESCAPEMENT, FISHERS, HARVESTS, LEXICON, LOSS, SONAR, UPSTREAM, WEIR};
use crate::fishery::predictors;
use crate::stats::summary::Sorted;
use crate::text::sentence_list;
use table::{Candidate, Draft, Judgement, Review};

fn run<'a>(draft: &'a Draft<'a>) -> Option<&'a Candidate<'a>> {
    draft.named("total_run").or(draft.named("run"))
}

/// A run under its escapement is a sample size, or is in other units.
fn small_run(draft: &Draft) -> Vec<Judgement> {
    let Some(run) = run(draft).filter(|run| !run.is_chosen) else { return Vec::new() };
    let is_sample =
        draft.named("effective_sample_size").is_none() && run.numbers().filled().all(|value| value <= 10_000.0);
    let as_sample =
        is_sample.then(|| run.read_as(format!("{} is the number of fish aged", run.quoted()), "effective_sample_size"));
    let Some(escapement) = draft.named("escapement") else {
        let choices = as_sample
            .filter(|_| run.header == "n" && run.usual() < 2_000.0)
            .map(|sample| vec![run.confirming("It is the run"), sample]);
        return choices
            .map(|choices| {
                Judgement::Open(
                    "\"n\" may be the run or the number of fish aged. It is read as the run.".into(),
                    choices,
                )
            })
            .into_iter()
            .collect();
    };
    let ratio =
        Sorted::new(run.beside(escapement).filter(|(_, fish)| *fish > 0.0).map(|(run, fish)| run / fish).collect())
            .median();
    if ratio.is_nan() || ratio >= 0.9 {
        return Vec::new();
    }
    let harvest = |row: usize| draft.named("harvest").and_then(|harvest| harvest.numbers().values[row]);
    let parts = (0..run.numbers().values.len())
        .filter_map(|row| Some(run.numbers().values[row]? / (escapement.numbers().values[row]? + harvest(row)?)));
    let of_parts = Sorted::new(parts.filter(|ratio| ratio.is_finite()).collect()).median();
    let fits = |scale: f64| {
        if of_parts.is_nan() {
            (1.0..10.0).contains(&(ratio * scale))
        } else {
            (0.8..1.25).contains(&(of_parts * scale))
        }
    };
    let scales =
        [("thousands", "1000", 1e3), ("millions", "1000000", 1e6)].into_iter().filter(|(.., scale)| fits(*scale));
    let scaled: Vec<Choice> =
        scales.filter_map(|(unit, scale, _)| run.scaling(format!("{} is in {unit}", run.quoted()), scale)).collect();
    if let Some(sample) =
        as_sample.clone().filter(|_| run.header.eq_ignore_ascii_case("n") && scaled.is_empty() && ratio < 0.5)
    {
        return vec![Judgement::Settled(Choice {
            label: format!("{} is far below the escapement, so it is read as the number of fish aged", run.quoted()),
            ..sample
        })];
    }
    let (as_it_stands, is_possible) = (run.confirming("It is the run as it stands"), ratio >= 0.5);
    let fate = if is_possible {
        "used as it stands"
    } else if scaled.is_empty() {
        "left out"
    } else {
        "read in other units"
    };
    let mut choices: Vec<Choice> =
        scaled.into_iter().chain([run.ignoring()]).chain(as_sample).chain([as_it_stands]).collect();
    choices.rotate_right(is_possible.into());
    vec![Judgement::Open(
        format!("{} is below the escapement, which no run can be. It is {fate}.", run.quoted()),
        choices,
    )]
}

fn add(label: String, columns: &[&Candidate], to: &str) -> Choice {
    columns.iter().fold(Choice::new(label), |choice, column| column.also_as(choice, to))
}

fn listed(columns: &[&Candidate]) -> String {
    sentence_list(columns.iter().map(|column| column.quoted()))
}

fn as_more_harvest(draft: &Draft, spare: &[&Candidate]) -> Option<Judgement> {
    let fisheries: Vec<&Candidate> = spare.iter().copied().filter(|column| names_a_fishery(&column.header)).collect();
    let mut choices = vec![
        add("Add to the harvest".into(), &fisheries, "+harvest"),
        add("Leave out, as counted already or not fish".into(), &fisheries, "ignore"),
    ];
    let below = || add("Add to the harvest below the count".into(), &fisheries, "+harvest_below");
    choices.extend(draft.named("inriver_run").map(|_| below()));
    let message = format!("{} may be more harvest, and is added to it.", listed(&fisheries));
    (!fisheries.is_empty()).then_some(Judgement::Open(message, choices))
}

/// A weir's count is not yet the spawners where fish were taken above it, or spawned below it.
pub(crate) fn beside_the_count(draft: &Draft) -> Vec<Judgement> {
    let Some((count, name)) = ["escapement", "spawners"].into_iter().find_map(|name| Some((draft.named(name)?, name)))
    else {
        return Vec::new();
    };
    let is_gross = speaks_of(&count.header, &[WEIR, SONAR, COUNT]) && !speaks_of(&count.header, &[ESCAPEMENT]);
    let ask = |column: &Candidate| {
        let (own, theirs) = (column.quoted(), count.quoted());
        let signed = |label: String, sign: char| count.also_as(column.read_as(label, &format!("{sign}{name}")), name);
        let is_taken = speaks_of(&column.header, HARVESTS) || speaks_of(&column.header, &[LOSS, FISHERS]);
        if is_gross && is_taken && names_a_removal(&column.header) {
            let net = column.confirming(format!("{theirs} is already net of it"));
            let choices = vec![signed(format!("Take it from {theirs}"), '-'), net];
            Some(Judgement::Open(
                format!("{own} seems to come after the count, so it is taken from {theirs}."),
                choices,
            ))
        } else if !is_taken
            && speaks_of(&column.header, &[UPSTREAM, DOWNSTREAM])
            && LEXICON.read(&column.header).is_known()
        {
            let adding = signed(format!("Add it to {theirs}"), '+');
            let mut choices = vec![adding, column.ignoring(), column.read_as("It is harvest", "+harvest")];
            choices.truncate(if (draft.takes)("harvest") { 3 } else { 2 });
            Some(Judgement::Open(format!("{own} may be more spawners, and is added to {theirs}."), choices))
        } else {
            None
        }
    };
    let is_spare = |column: &&Candidate| {
        !column.is_chosen
            && (column.name().is_none_or(|name| name == "harvest") || column.is_other())
            && not_fish(column).is_none()
    };
    let is_in_a_sum = |column: &Candidate| {
        count
            .parts(&mut draft.amounts())
            .is_some_and(|(parts, is_firm)| is_firm && parts.iter().any(|part| part.is(column)))
    };
    draft.amounts().filter(is_spare).filter(|column| !is_in_a_sum(column)).find_map(ask).into_iter().collect()
}

/// For a method that needs only a rough harvest rate: the fisheries that may give one, where nothing else does.
pub(crate) fn fisheries(draft: &Draft) -> Vec<Judgement> {
    let is_known = ["total_run", "harvest_rate"].iter().any(|name| draft.named(name).is_some());
    let is_summed = draft.named("harvest").is_some_and(|total| total.parts(&mut draft.unclaimed()).is_some());
    let spare: Vec<&Candidate> = draft.unclaimed().filter(|column| not_fish(column).is_none()).collect();
    as_more_harvest(draft, &spare).filter(|_| !is_known && !is_summed).into_iter().collect()
}

/// For a method with one column of harvest: finds the other columns that may belong in it.
fn more_harvests(draft: &Draft) -> Vec<Judgement> {
    // Beside counts of whole fish, a column of fractions is something else. Beside thousands it may be fish.
    let least = draft.named("escapement").map_or(1.0, |fish| (0.01 * fish.usual()).min(1.0));
    let is_spare =
        |column: &&Candidate| !is_age_column(column) && not_fish(column).is_none() && column.usual() >= least;
    let declared = || draft.amounts().filter(|column| column.name().is_some() && !column.is_other());
    let fish =
        || draft.amounts().filter(|column| !is_age_column(column) && (column.name().is_some() || !column.is_chosen));
    let spare: Vec<&Candidate> = draft.unclaimed().filter(is_spare).collect();
    let is_among = |part: &&Candidate| spare.iter().any(|column| column.is(part));
    for whole in declared().filter(|_| !spare.is_empty()) {
        let Some((parts, true)) = whole.parts(&mut fish()) else { continue };
        let (extra, known): (Vec<&Candidate>, Vec<&Candidate>) = parts.into_iter().partition(is_among);
        if known.iter().any(|part| part.name() == Some("harvest")) && !extra.is_empty() {
            let label = format!(
                "With {} the harvest and escapement make up {}, so that is harvest too",
                listed(&extra),
                whole.quoted()
            );
            return vec![Judgement::Settled(add(label, &extra, "+harvest"))];
        } else if !extra.is_empty() {
            return extra.iter().map(|part| part.aside(format!("within {}", whole.quoted()))).collect();
        }
    }
    for column in spare.iter().filter(|_| draft.is_narrow()) {
        let sum = column
            .parts(&mut fish())
            .or_else(|| column.parts(&mut draft.amounts().filter(|column| is_age_column(column))));
        // Two fisheries may well be given the same figures.
        if let Some((parts, true)) = sum.filter(|(parts, _)| parts.len() > 1 || !is_among(&parts[0])) {
            return vec![column.aside(Candidate::sum_text(&parts))];
        }
    }
    if run(draft).is_some() && draft.named("harvest").is_none() || draft.named("brood_year").is_some() {
        return Vec::new();
    }
    as_more_harvest(draft, &spare).into_iter().collect()
}

/// Shares that sum to the whole are no run.
fn total_of_shares(draft: &Draft) -> Vec<Judgement> {
    let is_whole = |run: &&Candidate| {
        [1.0, 100.0]
            .into_iter()
            .any(|whole| run.usual() > 0.0 && run.numbers().filled().all(|total| (total / whole - 1.0).abs() < 0.05))
    };
    run(draft)
        .filter(|run| !run.is_chosen && run.numbers().filled().count() > 2)
        .filter(is_whole)
        .map(|run| run.aside("the sum of the shares"))
        .into_iter()
        .collect()
}

/// Every review of such a table whose open-ended columns are ages.
pub(crate) const BY_AGE: &[Review] = &[
    ages::review_unnamed,
    ages::review_sets,
    total_of_shares,
    small_run,
    more_harvests,
    units,
    ages::review_jacks,
    predictors::marks,
    ages::review_rest,
];
