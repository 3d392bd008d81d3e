//! The share of a harvest that was taken within a stratum, from where the anglers were counted.

use super::place::Place;
use super::share::{Share, Stream};
use crate::error::{Result, quoted};
use crate::method::Measured;
use crate::report::{Findings, Format};
use crate::stats::Estimate;
use std::collections::BTreeMap;
use table::{Row, Table};

/// By year and by the name of a stratum, area or fishery. Strata that use one ratio share its error.
pub(super) struct Ratios<'a>(BTreeMap<(Option<i32>, &'a str), Share>);

fn applies((year, name): (Option<i32>, &str), place: &Place) -> bool {
    (year.is_none() || year == place.year)
        && [place.name.as_deref(), place.area.as_deref(), Some(&place.fishery)].contains(&Some(name))
}

impl<'a> Ratios<'a> {
    pub fn read(table: Option<&'a Table>, places: &[Place], findings: &mut Findings) -> Result<Self> {
        let mut surveys: BTreeMap<_, Vec<Row>> = BTreeMap::new();
        for row in table.iter().flat_map(|table| table.rows()) {
            surveys.entry((row.year("year"), row.need("stratum", Row::text)?)).or_default().push(row);
        }
        let mut ratios = BTreeMap::new();
        for (key @ (_, name), days) in surveys {
            if !places.iter().any(|place| applies(key, place)) {
                let problem = format!("No stratum, area or fishery of this year is called {}.", quoted(name));
                return Err(days[0].error("stratum", problem, "Use a name from the table \"strata\"."));
            }
            let (ratio, se) = ratio(&days)?;
            let [shown, shown_se] = [ratio, se].map(|number| Format::Significant(3).text(number));
            findings.step(
                format!("Share of the harvest taken within {name}, from {} days of angler counts", days.len()),
                format!("anglers inside / all anglers = {shown} (SE {shown_se})"),
            );
            let estimate = Estimate::input(&format!("Angler counts, {name}"), ratio, se);
            ratios.insert(key, Share { estimate, stream: Stream::Survey.at(ratios.len()), sample: None });
        }
        Ok(Self(ratios))
    }

    /// A ratio from the counts, or the one typed in the stratum's row.
    pub fn of(&self, row: Row, place: &Place) -> Result<Option<Share>> {
        let typed = row.estimate("harvest_ratio", &format!("Angler counts, {}", place.area()));
        let typed = typed.map(|ratio| Share::checked(ratio, row, "harvest_ratio", Stream::Ratio.at(place.rank)));
        let counted = self.0.iter().filter(|(key, _)| applies(**key, place)).map(|(_, ratio)| Ok(ratio.clone()));
        let mut ratios = typed.into_iter().chain(counted);
        match (ratios.next(), ratios.next()) {
            (first, None) => first.transpose(),
            _ => Err(row.error("harvest_ratio", "More than one ratio applies to this stratum.", "Keep one of them.")),
        }
    }
}

/// Cochran's ratio estimator and its standard error: Σ inside / Σ all, with variance Σ(inside − ratio × all)² / (L(L − 1) mean(all)²).
fn ratio(days: &[Row]) -> Result<(f64, f64)> {
    let counts = |day: &Row| {
        let (inside, all) = (day.need("inside", Row::number)?, day.need("all", Row::number)?);
        if inside > all {
            return Err(day.error("inside", "There are more anglers inside than in all.", "Check both counts."));
        }
        Ok((inside, all))
    };
    let counts = days.iter().map(counts).collect::<Result<Vec<_>>>()?;
    let (inside, all) = counts.iter().fold((0.0, 0.0), |sums, day| (sums.0 + day.0, sums.1 + day.1));
    if counts.len() < 2 || all == 0.0 {
        let problem = "A ratio and its error need at least two days, and some anglers.";
        return Err(days[0].error("all", problem, "Add days, or type the ratio in the column harvest_ratio."));
    }
    let (ratio, days) = (inside / all, counts.len() as f64);
    let squares: f64 = counts.iter().map(|day| ((day.0 - ratio * day.1) / all).powi(2)).sum();
    Ok((ratio, (squares * days / (days - 1.0)).sqrt()))
}
