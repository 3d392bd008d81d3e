//! Reviews that tell numbers of fish from weights, people and other units.

use super::names::{OFTEN_NEGATIVE, may_count_people, names_a_harvest, names_a_weight, not_fish};
use crate::choice::Choice;
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon::{self, LEXICON};
use crate::stats::summary::Sorted;
use std::cell::LazyCell;
use table::{Candidate, Draft, Judgement, Nature, has_word, is_a_place, words};

/// What may follow "total" in the header of a sum over all fisheries.
pub(super) const GENERAL: [&str; 12] =
    ["total", "all", "harvest", "catch", "run", "return", "removal", "fish", "fisheries", "combined", "of", "number"];

/// A rate with the catch and harvest is a table of releases, and no run.
pub(super) fn is_releases(draft: &Draft) -> bool {
    draft.columns.iter().any(|column| column.name() == Some("mortality_rate"))
}

/// Leaves out the open-ended columns that are plainly not fish of the run, and asks about those that may not be.
pub(crate) fn other_things(draft: &Draft) -> Vec<Judgement> {
    let summed = LazyCell::new(|| {
        let sums = draft.columns.iter().filter_map(|whole| whole.parts(&mut draft.amounts()));
        sums.filter(|(parts, is_firm)| *is_firm && parts.len() > 1).flat_map(|(parts, _)| parts).collect::<Vec<_>>()
    });
    let is_harvest =
        |other: &&Candidate| other.is_other() && names_a_harvest(&other.header) && not_fish(other).is_none();
    let harvests: Vec<&Candidate> = draft.amounts().filter(is_harvest).collect();
    let account = |column: &Candidate| {
        let (header, quoted, own) = (&column.header, column.quoted(), words(&column.header));
        let fisheries = || harvests.iter().filter(|other| !other.is(column));
        let shares_a_word =
            |other: &Candidate| words(&other.header).iter().any(|word| own.contains(word) && !has_word(word, &GENERAL));
        let is_described = || {
            fisheries().any(|other| shares_a_word(other) && !may_count_people(&other.header))
                || (!names_a_harvest(header) || own.iter().any(|word| has_word(word, &GENERAL)))
                    && fisheries().count() > 0
                    && names_a_weight(header)
        };
        let is_in_a_sum = || summed.iter().any(|part| part.is(column));
        let as_fish = column.confirming("It holds fish that were taken");
        let (message, choices) = match not_fish(column) {
            Some(_) if names_a_weight(header) && !is_described() => (
                format!("{quoted} is a weight, and no column gives those fish in numbers. It is left out."),
                [column.ignoring(), as_fish],
            ),
            Some(_)
                if LEXICON.read(header).is_about(&[lexicon::LIMIT])
                    && is_a_place(header, &mut draft.columns.iter().map(|other| other.header.as_str())) =>
            {
                return None;
            }
            Some(_)
                if LEXICON.read(header).may_be_a_name
                    && LEXICON.read(header).nature() == Some(Nature::Apart)
                    && column.is_whole() =>
            {
                (format!("{quoted} may not be a number of fish, and is left out."), [column.ignoring(), as_fish])
            }
            Some(why) => return Some(column.aside(why)),
            None if may_count_people(header) && is_described() => {
                return Some(column.aside("not a number of fish, as another column has that fishery's"));
            }
            None if may_count_people(header) && !is_in_a_sum() => (
                format!("{quoted} may count people or gear, and not their fish. It is read as fish."),
                [as_fish, column.ignoring()],
            ),
            None if has_word(header, &["released"]) && !speaks_of(header, &[lexicon::LOSS, lexicon::REMAINS]) => {
                (format!("Most fish that are released live, so {quoted} is left out."), [column.ignoring(), as_fish])
            }
            None if speaks_of(
                header,
                &[lexicon::PLAN, lexicon::STATISTIC, lexicon::SAMPLE_SIZE, lexicon::SAMPLED, lexicon::CPUE],
            ) && !is_in_a_sum() =>
            {
                (format!("{quoted} may not be fish of this run, and is left out."), [column.ignoring(), as_fish])
            }
            None => return None,
        };
        Some(Judgement::Open(message, choices.into()))
    };
    let is_run = !is_releases(draft);
    draft.unclaimed().filter(|column| column.is_other() && is_run).filter_map(account).collect()
}

/// For open-ended columns whose headers may be anything.
pub(crate) fn negatives(draft: &Draft) -> Vec<Judgement> {
    draft
        .unclaimed()
        .filter(|column| column.is_other() && column.numbers().is_often_negative())
        .map(|column| column.aside(OFTEN_NEGATIVE))
        .collect()
}

/// Whether the open-ended columns are parts of a run, and not indices or strata.
pub(super) fn is_ledger(draft: &Draft) -> bool {
    draft.open_ended == "component"
}

/// Asks about one fishery's catch in two units, where the header does not name the second.
pub(crate) fn weights(draft: &Draft) -> Vec<Judgement> {
    let ask = |column: &Candidate| {
        let follows = |other: &&Candidate| {
            let ratios = Sorted::new(
                column.beside(other).filter(|(_, fish)| *fish > 0.0).map(|(own, fish)| own / fish).collect(),
            );
            let is_steady = ratios.values().len() > 2
                && ratios.quantile(1.0) < 1.3 * ratios.quantile(0.0)
                && (1.5..40.0).contains(&ratios.median());
            let fish = Sorted::new(other.numbers().filled().collect());
            is_steady && fish.quantile(1.0) > 1.5 * fish.quantile(0.0)
        };
        let first = words(&column.header).into_iter().next();
        let other = draft
            .amounts()
            .filter(|other| other.name().is_some() && words(&other.header).first() == first.as_ref())
            .find(follows)?;
        let message = format!(
            "{} is always about the same multiple of {}, so it may be their weight. It is used as fish.",
            column.quoted(),
            other.quoted()
        );
        Some(Judgement::Open(message, vec![column.confirming("It holds other fish"), column.ignoring()]))
    };
    draft
        .unclaimed()
        .filter(|column| column.is_other() && names_a_harvest(&column.header) && draft.is_narrow())
        .filter_map(ask)
        .collect()
}

/// Asks about a weight among numbers of fish, and about fractions of a fish beside whole thousands.
pub(crate) fn units(draft: &Draft) -> Vec<Judgement> {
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
        return vec![Judgement::Open(message, vec![column.confirming("It is a number of fish"), column.ignoring()])];
    }
    let Some(largest) =
        draft.amounts().filter(is_fish).max_by(|one, other| one.usual().max(0.0).total_cmp(&other.usual().max(0.0)))
    else {
        return Vec::new();
    };
    let ask = |column: &Candidate| {
        let numbers = || column.numbers().filled().filter(|value| *value > 0.0);
        let is_small = 100.0 * column.usual() < largest.usual()
            && 2 * numbers().filter(|value| value.fract() != 0.0).count() > numbers().count();
        let is_whole = largest.numbers().filled().all(|value| value.fract() == 0.0);
        let scales = [("It is in fish", "1"), ("It is in thousands", "1000"), ("It is in millions", "1000000")];
        let choices = scales
            .into_iter()
            .map(|(label, scale)| column.scaling(label, scale))
            .collect::<Option<_>>()
            .filter(|_| is_small && is_whole)?;
        Some(Judgement::Open(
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

/// For a table of years: no stock's fish are a few and a fraction in every year.
pub(crate) fn too_few(draft: &Draft) -> Vec<Judgement> {
    const MOST: f64 = 20.0;
    let is_fish = |column: &&Candidate| {
        column.name().is_some_and(|name| !name.contains("sample"))
            && !speaks_of(&column.header, &[lexicon::INDEX, lexicon::CPUE])
    };
    let fish: Vec<&Candidate> = draft.amounts().filter(is_fish).collect();
    let is_tiny = |column: &&Candidate| !column.has_unit() && column.numbers().filled().all(|value| value < MOST);
    if !fish.iter().all(is_tiny) || !fish.iter().any(|column| !column.is_other() && !column.is_whole()) {
        return Vec::new();
    }
    let units =
        [("They are numbers of fish", "1"), ("They are in thousands", "1000"), ("They are in millions", "1000000")];
    let choice = |(label, scale): (&str, &str)| {
        let each = fish.iter().filter_map(|column| column.scaling("", scale));
        Choice { options: each.flat_map(|one| one.options).collect(), ..Choice::new(label) }
    };
    let message = "The fish are too few to be a run, so they may be in another unit, or logarithms. They are read as fish. \
                   If they are logarithms, give the numbers themselves.";
    vec![Judgement::Open(message.into(), units.map(choice).into())]
}
