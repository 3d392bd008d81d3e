//! Accounting for every column of a table of harvests and counts: each is used, repeats others, is not fish, or is asked about.

use super::names::names_no_fish;
use super::names::{OFTEN_NEGATIVE, is_often_negative};
use super::names::{may_count_people, names_a_weight};
use super::names::{mentions, names_a_count, names_a_fishery, names_a_harvest, names_a_removal, not_fish};
use crate::fishery::ages::{as_jacks, is_age_column};
use crate::handoff::Handoff;
use crate::stats::summary::Sorted;
use crate::table::{Candidate, Draft, Reading, has_word, words};
use crate::text::sentence_list;

/// What may follow "total" in the header of a sum over all fisheries.
const GENERAL: [&str; 12] =
    ["total", "all", "harvest", "catch", "run", "return", "removal", "fish", "fisheries", "combined", "of", "number"];

pub(crate) fn usual(column: &Candidate) -> f64 {
    Sorted::new(column.numbers().filled().filter(|value| *value > 0.0).collect()).median()
}

fn row_by_row<'a>(one: &'a Candidate, other: &'a Candidate) -> impl Iterator<Item = (f64, f64)> + Clone {
    one.numbers().values.iter().zip(&other.numbers().values).filter_map(|(one, other)| one.zip(*other))
}

/// A rate with the catch and harvest is a table of releases, and no run.
fn is_releases(draft: &Draft) -> bool {
    draft.columns.iter().any(|column| column.name() == Some("mortality_rate"))
}

/// Leaves out the open-ended columns that are plainly not fish of the run, and asks about those that may not be.
pub(crate) fn other_things(draft: &Draft) -> Vec<Reading> {
    let account = |column: &Candidate| {
        let (header, quoted, own) = (&column.header, column.quoted(), words(&column.header));
        let fisheries = || {
            draft.amounts().filter(|other| {
                !other.is(column) && other.is_other() && names_a_harvest(&other.header) && not_fish(other).is_none()
            })
        };
        let shares_a_word =
            |other: &Candidate| words(&other.header).iter().any(|word| own.contains(word) && !has_word(word, &GENERAL));
        let is_described = fisheries().any(|other| shares_a_word(other) && !may_count_people(&other.header))
            || (!names_a_harvest(header) || own.iter().any(|word| has_word(word, &GENERAL)))
                && fisheries().count() > 0
                && names_a_weight(header);
        let is_in_a_sum = || {
            draft
                .columns
                .iter()
                .filter_map(|whole| whole.parts(&mut draft.amounts()))
                .any(|(parts, is_firm)| is_firm && parts.len() > 1 && parts.iter().any(|part| part.is(column)))
        };
        let as_fish = column.confirming("It holds fish that were taken");
        let (message, choices) = match not_fish(column) {
            Some(_) if names_a_weight(header) && !is_described => (
                format!("{quoted} is a weight, and no column gives those fish in numbers. It is left out."),
                [column.ignoring(), as_fish],
            ),
            Some(why) => return Some(column.aside(why)),
            None if may_count_people(header) && is_described => {
                return Some(column.aside("not a number of fish, as another column has that fishery's"));
            }
            None if may_count_people(header) && !is_in_a_sum() => (
                format!("{quoted} may count people or gear, and not their fish. It is read as fish."),
                [as_fish, column.ignoring()],
            ),
            None if has_word(header, &["released"]) && !mentions(header, &["mort", "dead", "died", "death"]) => {
                (format!("Most fish that are released live, so {quoted} is left out."), [column.ignoring(), as_fish])
            }
            None => return None,
        };
        Some(Reading::Open(message, choices.into()))
    };
    draft.unclaimed().filter(|column| column.is_other() && !is_releases(draft)).filter_map(account).collect()
}

/// For open-ended columns whose headers may be anything.
pub(crate) fn negatives(draft: &Draft) -> Vec<Reading> {
    draft
        .unclaimed()
        .filter(|column| column.is_other() && is_often_negative(column))
        .map(|column| column.aside(OFTEN_NEGATIVE))
        .collect()
}

/// Leaves out a column in use that is the sum of others in use. One at a time, since sums may hold sums.
pub(crate) fn sums<'a>(draft: &Draft<'a>) -> Vec<Reading> {
    let in_use = || draft.amounts().filter(|column| column.name().is_some());
    let check = |column: &Candidate<'a>| {
        let (parts, is_firm) = column.parts(&mut in_use())?;
        let (why, header) = (Candidate::sum_text(&parts), &column.header);
        let says_so = words(header).iter().all(|word| has_word(word, &GENERAL))
            || has_word(header, &["total", "subtotal", "sum"]);
        let is_firm = is_firm || (says_so && !parts.iter().any(|part| has_word(&part.header, &["total"])));
        let is_free = |part: &&Candidate| !part.is_chosen && part.is_other();
        // Of a sum and its parts, the one that was measured is kept.
        let is_measured = draft.has_error(column) && !parts.iter().any(|part| draft.has_error(part));
        let alike = parts
            .iter()
            .all(|part| names_a_fishery(&part.header) && names_a_removal(&part.header) == names_a_removal(header));
        let is_count = names_a_count(header) && parts.len() > 1;
        if parts.len() == 1 && (!is_firm || (names_a_count(header) != names_a_count(&parts[0].header))) {
            return None;
        } else if !is_firm || parts.len() == 1 {
            let choices = vec![column.confirming(format!("{} holds other fish", column.quoted())), column.ignoring()];
            let choices = if says_so { choices.into_iter().rev().collect() } else { choices };
            return Some(vec![Reading::Open(
                format!(
                    "{} is {why}, which may be chance. It is {}.",
                    column.quoted(),
                    if says_so { "left out" } else { "used" }
                ),
                choices,
            )]);
        } else if is_count && parts.iter().any(|part| names_a_fishery(&part.header)) {
            return None;
        } else if (is_count || (is_measured && alike))
            && parts.iter().all(is_free)
            && !parts.iter().any(|part| draft.has_error(part))
            && draft.named("harvest").is_none()
            && is_ledger(draft)
        {
            return Some(parts.iter().map(|part| part.aside(format!("within {}", column.quoted()))).collect());
        }
        Some(vec![column.aside(why)])
    };
    let could_repeat =
        |column: &&Candidate| !column.is_chosen && (column.is_other() || column.name() == Some("harvest"));
    in_use().collect::<Vec<_>>().into_iter().rev().filter(could_repeat).find_map(check).unwrap_or_default()
}

/// Whether the open-ended columns are parts of a run, and not indices or strata.
fn is_ledger(draft: &Draft) -> bool {
    draft.open_ended == "component"
}

/// Asks about a column whose header says that it sums up others, when its values do not.
pub(crate) fn unproven_sums(draft: &Draft) -> Vec<Reading> {
    let ask = |column: &Candidate| {
        let own: Vec<String> = words(&column.header).into_iter().filter(|word| !has_word(word, &GENERAL)).collect();
        let says_total = has_word(&column.header, &["total", "all", "combined"]);
        let is_whole_run = own.is_empty() && !names_a_harvest(&column.header);
        let could_be_within = |other: &&Candidate| {
            let is_akin = own.iter().all(|word| words(&other.header).contains(word));
            !other.is(column)
                && other.is_other()
                && is_akin
                && (names_a_harvest(&other.header) || is_whole_run)
                && row_by_row(column, other).all(|(whole, part)| part <= whole)
        };
        let within: Vec<&Candidate> = draft.amounts().filter(could_be_within).collect();
        let is_unused = column.name().is_none();
        if words(&column.header).is_empty()
            || (!says_total && !own.is_empty())
            || (within.is_empty() && !is_unused)
            || not_fish(column).is_some()
        {
            return None;
        }
        if let Some((parts, _)) = column.parts(&mut draft.amounts()).filter(|_| is_unused) {
            return Some(column.unused(&Candidate::sum_text(&parts)));
        }
        let apart = column.read_as(format!("{} holds other fish", column.quoted()), "component");
        let mut choices = vec![column.ignoring(), apart];
        choices.rotate_left(usize::from(!says_total && !is_whole_run));
        if is_whole_run && draft.named("published_total_run").is_none() {
            choices.push(column.read_as("It is the total run, to be checked", "published_total_run"));
        } else if !within.is_empty() {
            let alone = column.read_as(
                format!("Use it in place of {}", sentence_list(within.iter().map(|part| part.quoted()))),
                "component",
            );
            choices.push(within.iter().fold(alone, |choice, part| part.also_as(choice, "ignore")));
        }
        let fate = if says_total || is_whole_run { "left out" } else { "added to them" };
        Some(Reading::Open(
            format!("{} sounds like a sum of other columns, but is not their sum. It is {fate}.", column.quoted()),
            choices,
        ))
    };
    draft
        .unclaimed()
        .filter(|column| !is_releases(draft) && !names_a_count(&column.header))
        .find_map(ask)
        .into_iter()
        .collect()
}

/// Asks about a harvest that is always close to the sum of those just before it, as a subtotal with misprints is.
pub(crate) fn near_sums(draft: &Draft) -> Vec<Reading> {
    let harvests: Vec<&Candidate> =
        draft.amounts().filter(|column| column.is_other() && !names_a_count(&column.header)).collect();
    let ask = |(at, column): (usize, &&Candidate)| {
        let totals = || {
            column
                .numbers()
                .values
                .iter()
                .enumerate()
                .filter_map(|(row, total)| Some((row, (*total)?)))
                .filter(|(_, total)| *total > 0.0)
        };
        let is_near = |parts: &&[&Candidate]| {
            let sum = |row: usize| parts.iter().filter_map(|part| part.numbers().values[row]).sum::<f64>();
            totals().count() > 2 && totals().all(|(row, total)| (sum(row) / total - 1.0).abs() < 0.06)
        };
        let parts = (0..at.saturating_sub(1))
            .rev()
            .map(|from| &harvests[from..at])
            .find(is_near)
            .filter(|_| !column.is_chosen)?;
        let message =
            format!("{} is nearly {}, so it is left out as a subtotal.", column.quoted(), Candidate::sum_text(parts));
        let alone = parts
            .iter()
            .fold(column.confirming("Use it in place of them"), |choice, part| part.also_as(choice, "ignore"));
        Some(Reading::Open(message, vec![column.ignoring(), alone, column.confirming("It holds other fish")]))
    };
    harvests.iter().enumerate().find_map(ask).into_iter().collect()
}

/// Asks about one fishery's catch in two units, where the header does not name the second.
pub(crate) fn weights(draft: &Draft) -> Vec<Reading> {
    let ask = |column: &Candidate| {
        let follows = |other: &&Candidate| {
            let ratios = Sorted::new(
                row_by_row(column, other).filter(|(_, fish)| *fish > 0.0).map(|(own, fish)| own / fish).collect(),
            );
            let is_steady = ratios.values().len() > 2
                && ratios.quantile(1.0) < 1.3 * ratios.quantile(0.0)
                && (1.5..40.0).contains(&ratios.median());
            let fish = Sorted::new(other.numbers().filled().collect());
            other.name().is_some()
                && words(&other.header).first() == words(&column.header).first()
                && is_steady
                && fish.quantile(1.0) > 1.5 * fish.quantile(0.0)
        };
        let other = draft.amounts().find(follows)?;
        let message = format!(
            "{} is always about the same multiple of {}, so it may be their weight. It is used as fish.",
            column.quoted(),
            other.quoted()
        );
        Some(Reading::Open(message, vec![column.confirming("It holds other fish"), column.ignoring()]))
    };
    draft.unclaimed().filter(|column| column.is_other() && names_a_harvest(&column.header)).filter_map(ask).collect()
}

/// Asks about a weight among numbers of fish, and about fractions of a fish beside whole thousands.
pub(crate) fn units(draft: &Draft) -> Vec<Reading> {
    let is_fish = |column: &&Candidate| match column.name() {
        _ if column.is_other() => is_ledger(draft) && not_fish(column).is_none(),
        name => name.is_some_and(|name| !name.contains("sample") && name != "number"),
    };
    let is_weighed = |column: &&Candidate| !column.is_chosen && !column.is_other() && names_a_weight(&column.header);
    if let Some(column) = draft
        .amounts()
        .filter(is_fish)
        .find(is_weighed)
        .filter(|_| draft.amounts().filter(is_fish).any(|other| !names_a_weight(&other.header)))
    {
        let message = format!("{} sounds like a weight, but is added to numbers of fish.", column.quoted());
        return vec![Reading::Open(message, vec![column.confirming("It is a number of fish"), column.ignoring()])];
    }
    let Some(largest) =
        draft.amounts().filter(is_fish).max_by(|one, other| usual(one).max(0.0).total_cmp(&usual(other).max(0.0)))
    else {
        return Vec::new();
    };
    let ask = |column: &Candidate| {
        let numbers = || column.numbers().filled().filter(|value| *value > 0.0);
        let is_small = 100.0 * usual(column) < usual(largest)
            && 2 * numbers().filter(|value| value.fract() != 0.0).count() > numbers().count();
        let is_whole = largest.numbers().filled().all(|value| value.fract() == 0.0);
        let scales = [("It is in fish", "1"), ("It is in thousands", "1000"), ("It is in millions", "1000000")];
        let choices = scales
            .into_iter()
            .map(|(label, scale)| column.scaling(label, scale))
            .collect::<Option<_>>()
            .filter(|_| is_small && is_whole)?;
        Some(Reading::Open(
            format!(
                "{} has fractions, and is tiny beside {}, so its unit may be thousands. It is read as fish.",
                column.quoted(),
                largest.quoted()
            ),
            choices,
        ))
    };
    draft.amounts().filter(is_fish).filter_map(ask).collect()
}

fn run<'a>(draft: &'a Draft<'a>) -> Option<&'a Candidate<'a>> {
    draft.named("total_run").or(draft.named("run"))
}

/// A run under its escapement is a sample size, or is in other units.
pub(crate) fn small_run(draft: &Draft) -> Vec<Reading> {
    let Some(run) = run(draft).filter(|run| !run.is_chosen) else { return Vec::new() };
    let is_sample =
        draft.named("effective_sample_size").is_none() && run.numbers().filled().all(|value| value <= 10_000.0);
    let as_sample =
        is_sample.then(|| run.read_as(format!("{} is the number of fish aged", run.quoted()), "effective_sample_size"));
    let Some(escapement) = draft.named("escapement") else {
        let choices = as_sample
            .filter(|_| run.header == "n" && usual(run) < 2_000.0)
            .map(|sample| vec![run.confirming("It is the run"), sample]);
        return choices
            .map(|choices| {
                Reading::Open("\"n\" may be the run or the number of fish aged. It is read as the run.".into(), choices)
            })
            .into_iter()
            .collect();
    };
    let ratio = Sorted::new(
        row_by_row(run, escapement).filter(|(_, fish)| *fish > 0.0).map(|(run, fish)| run / fish).collect(),
    )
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
    let scaled: Vec<Handoff> =
        scales.filter_map(|(unit, scale, _)| run.scaling(format!("{} is in {unit}", run.quoted()), scale)).collect();
    if let Some(sample) =
        as_sample.clone().filter(|_| run.header.eq_ignore_ascii_case("n") && scaled.is_empty() && ratio < 0.5)
    {
        return vec![Reading::Settled(Handoff {
            label: format!("{} is far below the escapement, so it is read as the number of fish aged", run.quoted()),
            ..sample
        })];
    }
    let fate = if scaled.is_empty() { "left out" } else { "read in other units" };
    let choices = scaled
        .into_iter()
        .chain([run.ignoring()])
        .chain(as_sample)
        .chain([run.confirming("It is the run as it stands")]);
    vec![Reading::Open(
        format!("{} is below the escapement, which no run can be. It is {fate}.", run.quoted()),
        choices.collect(),
    )]
}

/// For a method with one column of harvest: finds the other columns that may belong in it.
pub(crate) fn more_harvests(draft: &Draft) -> Vec<Reading> {
    let is_spare = |column: &&Candidate| !is_age_column(column) && not_fish(column).is_none() && usual(column) >= 1.0;
    let declared = || draft.amounts().filter(|column| column.name().is_some() && !column.is_other());
    let fish =
        || draft.amounts().filter(|column| !is_age_column(column) && (column.name().is_some() || !column.is_chosen));
    let add = |label: String, columns: &[&Candidate], to: &str| {
        columns.iter().fold(Handoff::choice(label), |choice, column| column.also_as(choice, to))
    };
    let listed = |columns: &[&Candidate]| sentence_list(columns.iter().map(|column| column.quoted()));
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
            return vec![Reading::Settled(add(label, &extra, "+harvest"))];
        } else if !extra.is_empty() {
            return extra.iter().map(|part| part.aside(format!("within {}", whole.quoted()))).collect();
        }
    }
    for column in &spare {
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
    let fisheries: Vec<&Candidate> = spare.iter().copied().filter(|column| names_a_fishery(&column.header)).collect();
    if !fisheries.is_empty() {
        let mut choices = vec![
            add("Add to the harvest".into(), &fisheries, "+harvest"),
            add("Leave out, as counted already or not fish".into(), &fisheries, "ignore"),
        ];
        choices.extend(
            draft
                .named("inriver_run")
                .map(|_| add("Add to the harvest below the count".into(), &fisheries, "+harvest_below")),
        );
        return vec![Reading::Open(
            format!("{} may be more harvest, and is added to it.", listed(&fisheries)),
            choices,
        )];
    }
    let is_varied =
        |column: &&&Candidate| column.numbers().filled().any(|value| Some(value) != column.numbers().filled().next());
    let ask = |column: &&Candidate| {
        let lacking = ["escapement", "effective_sample_size"].into_iter().filter(|name| draft.named(name).is_none());
        let uses = lacking.map(|name| column.read_as(format!("It is the {}", name.replace('_', " ")), name));
        let choices = [column.ignoring(), column.read_as("Add it to the harvest", "+harvest")]
            .into_iter()
            .chain(uses)
            .chain(as_jacks(column));
        Reading::Open(format!("{} could be fish, and is not used.", column.quoted()), choices.collect())
    };
    spare.iter().filter(is_varied).take(3).map(ask).collect()
}

/// For a table of escapement indices: asks about one that is named like a harvest.
pub(crate) fn harvests_among_indices(draft: &Draft) -> Vec<Reading> {
    let is_harvest = |column: &&Candidate| {
        column.is_other()
            && names_a_harvest(&column.header)
            && !mentions(&column.header, &["weir", "sonar", "tower", "index"])
    };
    let ask = |column: &Candidate| {
        let choices = vec![
            column.read_as("It is harvest", "+harvest"),
            column.confirming("It is an escapement index"),
            column.ignoring(),
        ];
        Reading::Open(
            format!("{} sounds like a harvest, and is read as one and not as an index.", column.quoted()),
            choices,
        )
    };
    draft.unclaimed().filter(is_harvest).map(ask).collect()
}

/// An index may be in any unit, so only its values can show that it is none.
pub(crate) fn not_indices(draft: &Draft) -> Vec<Reading> {
    let account = |column: &Candidate| {
        let why = not_fish(column)?;
        let choices = vec![column.confirming("It is an escapement index"), column.ignoring()];
        let is_plain = is_often_negative(column) || !names_no_fish(&column.header);
        Some(if is_plain {
            column.aside(why)
        } else {
            Reading::Open(format!("{} is {why}, but is used as an escapement index.", column.quoted()), choices)
        })
    };
    draft
        .unclaimed()
        .filter(|column| column.is_other() && !has_word(&column.header, &["cpue", "index"]))
        .filter_map(account)
        .collect()
}
