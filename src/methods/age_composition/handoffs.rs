//! The samples and totals as input to run accounting, which weights them again in the same way.

use super::analysis::Analysis;
use super::groups::Group;
use crate::fishery::ages::stratified::{Design, Stratum};
use crate::fishery::ages::{Age, Sex};
use crate::fishery::components::names::{names_a_count, names_a_fishery};
use crate::fishery::components::roles::Role;
use crate::fishery::onward::to_accounting;
use crate::fishery::yearly::{Yearly, digits};
use crate::handoff::Handoff;
use crate::method::Options;
use crate::order::distinct;
use crate::stats::Estimate;
use crate::text::without_blank_columns;
use std::collections::BTreeMap;

/// A group, and its fish if they are known.
pub(super) type Total<'a> = (&'a Group<'a>, Option<Estimate>);

pub(super) fn all(analyses: &[Analysis], unsampled: &[Total], options: &Options) -> Vec<Handoff> {
    let sampled: Vec<&Analysis> = analyses.iter().filter(|one| one.by_age.is_some() || one.by_sex.is_some()).collect();
    let totals = analyses.iter().map(|one| (one.group, one.total.clone())).chain(unsampled.iter().cloned());
    let weighted = |handoff: Handoff| {
        let given = Design::OPTIONS.into_iter().filter(|option| options.is_given(option));
        given.fold(handoff, |handoff, option| handoff.option(option, options.resolved()[option].clone()))
    };
    // Run accounting takes ages that name no component to be the count's, which a lone component usually is.
    let is_lone = analyses.iter().all(|analysis| analysis.group.component == analyses[0].group.component);
    let rows = ages(&sampled, &|group| group.component.filter(|name| !is_lone || names_a_fishery(name)));
    let merged = Handoff::new("Add these ages to my run accounting", "run-accounting").table("ages", rows).merge();
    whole(&sampled, &totals.collect::<Vec<_>>()).into_iter().chain([merged]).map(weighted).collect()
}

/// `None` when there is no count to build a run on.
fn whole(sampled: &[&Analysis], totals: &[Total]) -> Option<Handoff> {
    let mut names: Vec<&str> = Vec::new();
    for name in totals.iter().map(|(group, _)| group.component.unwrap_or("count")) {
        names.extend(names.iter().all(|known| !known.eq_ignore_ascii_case(name)).then_some(name));
    }
    let years: Vec<Option<i32>> = distinct(totals.iter().map(|(group, _)| group.year)).into_iter().collect();
    let fish = |name: &str, year: Option<i32>| {
        let is_it = |group: &Group| group.year == year && group.component.unwrap_or("count").eq_ignore_ascii_case(name);
        totals.iter().find(|(group, _)| is_it(group))?.1.clone()
    };
    // Samples of a part that has no total would otherwise make a run that lacks it.
    if !names.iter().all(|name| years.iter().any(|year| fish(name, *year).is_some())) {
        return None;
    }
    let roles = match names.iter().filter(|name| !names_a_fishery(name)).collect::<Vec<_>>()[..] {
        _ if names.iter().any(|name| names_a_count(name)) => Vec::new(),
        [only] => vec![(*only, Role::Count)],
        _ => return None,
    };
    let mut components = Yearly::new(years.iter().copied());
    for name in &names {
        components.measured(name, &|at| fish(name, years[at]).map(Into::into));
    }
    let handoff = to_accounting("Account for the run by age", &components, &roles);
    Some(handoff.table("ages", ages(sampled, &|group| group.component)))
}

/// The fish sampled in each class and stratum. The strata are numbered to keep their order.
fn ages<'a>(sampled: &[&Analysis<'a>], component: &dyn Fn(&Group<'a>) -> Option<&'a str>) -> Vec<Vec<String>> {
    let header = ["year", "component", "stratum", "stratum_total", "stratum_total_se", "age", "sex", "number"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for Analysis { group, strata, .. } in sampled {
        for (Stratum { name, total, fish }, number) in strata.iter().zip(1..) {
            let mut classes: BTreeMap<(Option<Age>, Option<Sex>), f64> = BTreeMap::new();
            for one in fish.iter().filter(|one| one.age.is_some() || one.sex.is_some()) {
                *classes.entry((one.age, one.sex)).or_default() += one.count;
            }
            classes.extend((classes.is_empty() && total.is_some()).then_some(((None, None), 0.0)));
            for ((age, sex), count) in classes {
                let cells = [
                    group.year.map(|year| year.to_string()),
                    component(group).map(String::from),
                    (strata.len() > 1).then(|| format!("{number}: {name}")),
                    total.as_ref().map(|total| digits(total.value())),
                    total.as_ref().filter(|total| total.se() > 0.0).map(|total| digits(total.se())),
                    age.map(|age| age.to_string()),
                    sex.map(|sex| sex.name().into()),
                    Some(count.to_string()),
                ];
                rows.push(cells.map(Option::unwrap_or_default).into());
            }
        }
    }
    without_blank_columns(rows, 0)
}
