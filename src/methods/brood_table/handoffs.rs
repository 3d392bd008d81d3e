//! The brood table as input to the spawner–recruit methods, standard errors included.

use super::estimator::BroodTable;
use super::read::{Cells, Line};
use crate::fishery::ages::effective_sample_size;
use crate::fishery::ages::share_variance;
use crate::handoff::Handoff;
use crate::report::handed;
use crate::stats::Estimate;

/// Too few to fit a curve.
const FEWEST_BROODS: usize = 3;

/// `lines` are by calendar year, and there are none when the table was given by brood year.
pub(super) fn all(table: &BroodTable, cells: &Cells, lines: &[Line]) -> Vec<Handoff> {
    let paired: Vec<_> = table.broods.iter().filter(|brood| brood.per_spawner().is_some()).collect();
    if paired.len() < FEWEST_BROODS {
        return Vec::new();
    }
    let mut broods = vec![["brood_year", "spawners", "spawners_se", "return", "return_se"].map(String::from).to_vec()];
    for brood in paired {
        broods.push(
            [brood.year.to_string()]
                .into_iter()
                .chain(handed(brood.spawners.as_ref()))
                .chain(handed(Some(&brood.total)))
                .collect(),
        );
    }
    let header =
        ["year", "escapement", "escapement_se", "total_run", "total_run_se", "effective_sample_size"].map(String::from);
    let mut years =
        vec![header.into_iter().chain(table.ages.iter().map(|age| format!("age{age}"))).collect::<Vec<_>>()];
    years.extend(lines.iter().map(|line| year(table, cells, line)));
    let mut handoffs = vec![Handoff::new("Fit a spawner–recruit curve", "spawner-recruit").table("broods", broods)];
    handoffs.extend(
        (!lines.is_empty()).then(|| Handoff::new("Fit the state-space model", "state-space").table("years", years)),
    );
    handoffs
}

fn year(table: &BroodTable, cells: &Cells, line: &Line) -> Vec<String> {
    let ages: Option<Vec<&Estimate>> = table.ages.iter().map(|age| cells.get(&(line.year, *age))).collect();
    let sum = ages.as_ref().map(|ages| ages.iter().copied().sum::<Estimate>()).filter(|sum| sum.value() > 0.0);
    let (given, mut shares) = (line.run(), vec![String::new(); table.ages.len()]);
    let mut size = line.sample_size();
    if let (Some(ages), Some(sum)) = (&ages, &sum) {
        let run_variance = given.as_ref().map_or(0.0, Estimate::variance);
        let share = |fish: &&Estimate| {
            let share = fish.value() / sum.value();
            (share, share_variance(share, fish.variance(), sum.value(), run_variance))
        };
        size = size.or_else(|| effective_sample_size(ages.iter().map(share)).filter(|size| *size < 1e6));
        shares = ages.iter().map(|fish| share(fish).0.to_string()).collect();
    }
    // A size of 0 says that the ages were not sampled, which the model must be told.
    let size = line.row.number("effective_sample_size").or(size).map(|size| format!("{size:.1}"));
    let spawners = table.broods.iter().find(|brood| brood.year == line.year).and_then(|brood| brood.spawners.as_ref());
    let totals = handed(spawners).into_iter().chain(handed(given.or(sum).as_ref()));
    [line.year.to_string()].into_iter().chain(totals).chain([size.unwrap_or_default()]).chain(shares).collect()
}
