//! The stock's run as input to run accounting.

use super::estimator::Season;
use crate::fishery::components::roles::Role;
use crate::fishery::onward::to_accounting;
use crate::fishery::yearly::Yearly;
use crate::handoff::Handoff;
use crate::stats::Estimate;

const UPSTREAM: &str = "harvest by difference";

/// The weir's count is exact, and the upstream harvest has all the error of the mark–recapture estimate.
pub(super) fn accounting(seasons: &[Season]) -> Option<Handoff> {
    seasons.iter().find(|season| season.run.is_some())?;
    let mut components = Yearly::new(seasons.iter().map(|season| season.year));
    let mut fisheries: Vec<(&str, String)> = Vec::new();
    for name in seasons.iter().flat_map(|season| &season.fisheries).map(|fishery| fishery.name) {
        let header = if name == "All" { "mixed-stock harvest".into() } else { format!("{name} harvest") };
        fisheries.extend(fisheries.iter().all(|(known, _)| *known != name).then_some((name, header)));
    }
    for (name, header) in &fisheries {
        // A fishery with no strata in a year is left out of that year's run here too.
        let harvest = |at: usize| seasons[at].fisheries.iter().find(|fishery| fishery.name == *name);
        components.measured(header, &|at| {
            Some(harvest(at).map(|one| one.harvest.estimate.clone()).unwrap_or_default().into())
        });
    }
    let run = |at: usize| seasons[at].run.as_ref();
    components.measured(UPSTREAM, &|at| Some(run(at)?.upstream_harvest.estimate.clone().into()));
    components.measured("weir count", &|at| Some(Estimate::exact(run(at)?.inriver.escapement).into()));
    let harvests = fisheries.iter().map(|(_, header)| header.as_str()).chain([UPSTREAM]);
    let roles: Vec<(&str, Role)> = harvests.map(|header| (header, Role::Before)).collect();
    Some(to_accounting("Account for this stock's run", &components, &roles))
}
