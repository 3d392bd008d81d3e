//! The scenarios that test the state-space S_MSY.

use super::estimator::AgeStructured;
use crate::fishery::goals::curve::Model;
use crate::fishery::goals::scenarios::{SCALINGS, Scenarios, Verdict, omissions, other_priors, sampled};
use crate::fishery::onward::FEWEST_BROODS;
use crate::stats::nuts::Plan;
use kernels::state_space::stock::{Assumptions, Below, Measured, Stock, Year};

const RESTARTS: usize = 4;

pub(super) fn scenarios(stock: &Stock, assumptions: &Assumptions, plan: Plan) -> Scenarios<'static> {
    let mut scenarios = Scenarios::default();
    let mut add = |test, change: String, stock: Stock, assumptions: Assumptions| {
        let fit =
            move |random| sampled(Box::new(AgeStructured::new(&stock, &assumptions)), plan, Model::Ricker, random);
        scenarios.add(test, change, Box::new(fit), Verdict::Sound);
    };
    for (test, change, stock) in other_data(stock) {
        add(test, change, stock, assumptions.clone());
    }
    for (change, curve) in other_priors(assumptions.curve, stock.mean_count()) {
        add("the priors", change.into(), stock.clone(), Assumptions { curve, ..assumptions.clone() });
    }
    let learns_harvest_rate = !assumptions.learns_harvest_rate;
    let change =
        if learns_harvest_rate { "a learned prior on the harvest rates" } else { "a fixed prior on the harvest rates" };
    add("the priors", change.into(), stock.clone(), Assumptions { learns_harvest_rate, ..assumptions.clone() });
    if assumptions.second_maturity_from.is_some() {
        let one_schedule = Assumptions { second_maturity_from: None, ..assumptions.clone() };
        add("the maturity schedule", "one schedule for all broods".into(), stock.clone(), one_schedule);
    }
    for restart in 1..=RESTARTS {
        add("where the chain starts", format!("restart {restart}"), stock.clone(), assumptions.clone());
    }
    scenarios
}

fn other_data(stock: &Stock) -> Vec<(&'static str, String, Stock)> {
    let mut others = Vec::new();
    let observed =
        (stock.first_year..).zip(&stock.years).filter(|(_, year)| year.count().is_some() || !year.aged.is_empty());
    for (test, change, (first, last)) in
        omissions(&observed.map(|(number, _)| stock.calendar(number)).collect::<Vec<_>>(), "")
    {
        let mut rest = stock.clone();
        match (stock.place(first), stock.place(last)) {
            (Some(first), Some(last)) => rest.years[first..=last].fill(Year::unobserved(stock.has_fishery_below)),
            _ => rest.years.truncate(stock.place(first - 1).map_or(0, |last| last + 1)),
        }
        if rest.linked_broods() >= FEWEST_BROODS {
            others.push((test, change, rest));
        }
    }
    let mut edit = |test, change: String, edit: &dyn Fn(&mut Year)| {
        let mut edited = stock.clone();
        edited.years.iter_mut().for_each(edit);
        others.push((test, change, edited));
    };
    for (index, name) in stock.indices.iter().enumerate() {
        edit("which indices are used", format!("leaving out {name}"), &|year| {
            year.indices.retain(|one| one.0 != index)
        });
    }
    for (factor, words) in SCALINGS {
        edit("the scale of the counts", format!("making the counts {words}"), &|year| {
            counts(year).for_each(|count| count.value *= factor);
        });
        edit("the scale of the harvest", format!("making the harvest {words}"), &|year| {
            year.harvest.iter_mut().for_each(|harvest| harvest.value *= factor);
            year.below = match year.below {
                Below::Known(fish) => Below::Known(fish * factor),
                Below::Measured(below) => Below::Measured(Measured { value: below.value * factor, ..below }),
                Below::Permits { reported, unreported } => {
                    Below::Permits { reported: reported * factor, unreported: unreported * factor }
                }
                Below::Unknown => Below::Unknown,
            };
        });
    }
    for (factor, verb) in [(0.5, "halving"), (2.0, "doubling")] {
        edit("how the data are weighted", format!("{verb} the CVs of the counts"), &|year| {
            counts(year).for_each(|count| count.cv = count.cv.map(|cv| cv * factor));
        });
        edit("how the data are weighted", format!("{verb} the age samples"), &|year| {
            year.aged.iter_mut().flatten().for_each(|fish| *fish *= factor);
        });
    }
    others
}

fn counts(year: &mut Year) -> impl Iterator<Item = &mut Measured> {
    [&mut year.escapement, &mut year.inriver_run, &mut year.total_run].into_iter().flatten()
}
