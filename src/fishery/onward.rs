//! The hand-offs that several methods make, so that each receiver is written to in one place.

use super::components::roles::Role;
use super::yearly::{Given, Yearly, digits, hand};
use crate::fishery::lexicon;
use crate::handoff::Handoff;
use crate::stats::Estimate;
use crate::text::without_blank_columns;
use table::Table;

/// The state-space model takes no larger sample, and one of this size is as good as a census.
pub(crate) const LARGEST_SAMPLE: f64 = 10_000.0;

/// The Alaska Department of Fish and Game reports no total of which more than this was missed.
pub(crate) const MUCH_FILLED: f64 = 0.4;

/// The least that the state-space model must follow from spawning to return.
pub(crate) const FEWEST_BROODS: usize = 5;

/// `roles` places the columns whose names may not say what they are.
pub(crate) fn to_accounting(label: &str, components: &Yearly, roles: &[(&str, Role)]) -> Handoff {
    let handoff = Handoff::new(label, "run-accounting").option("blank_harvest", "missing");
    let roles: Vec<String> = roles.iter().map(|(name, role)| role.placing(name)).collect();
    hand(if roles.is_empty() { handoff } else { handoff.option("roles", roles) }, &[("components", components)])
}

/// One estimate of the fish at a site for each year, to which the user adds the harvests.
pub(crate) fn count_to_accounting(label: &str, counts: &[(Option<i32>, Estimate)]) -> Handoff {
    let mut components = Yearly::new(counts.iter().map(|(year, _)| *year));
    components.measured("count", &|at| Some(counts[at].1.clone().into()));
    to_accounting(label, &components, &[])
}

/// Finished escapements go on to run accounting and, if they are of several years, to the goals that need nothing else.
pub(crate) fn from_escapements(escapements: &[(Option<i32>, Estimate)]) -> Vec<Handoff> {
    let years: Vec<_> =
        escapements.iter().filter_map(|(year, fish)| Some(((*year)?, Some(fish.value()), None))).collect();
    let accounting =
        (!escapements.is_empty()).then(|| count_to_accounting("Add harvests to get the total run", escapements));
    let goals = (years.len() >= FEWEST_BROODS).then(|| {
        let percentile = to_percentile_goal("Set a percentile goal", &years);
        let risk =
            Handoff { label: "Set a lower-bound goal by risk".into(), method: "risk-goal", ..percentile.clone() };
        [percentile, risk]
    });
    accounting.into_iter().chain(goals.into_iter().flatten()).collect()
}

/// The fish from which scales were sampled, by year or by `(year, date)`, to lay over the user's samples.
pub(crate) fn to_age_composition(totals: &[(Option<i32>, Option<String>, f64, f64)]) -> Handoff {
    let header = ["total", "total_se", "year", "date"].map(String::from).to_vec();
    let rows = totals.iter().map(|(year, date, fish, se)| {
        vec![
            digits(*fish),
            digits(*se),
            year.map(|year| year.to_string()).unwrap_or_default(),
            date.clone().unwrap_or_default(),
        ]
    });
    let handoff = Handoff::new("Divide it by age and sex", "age-composition").merge();
    let handoff = handoff.table("strata", without_blank_columns([header].into_iter().chain(rows).collect(), 2));
    handoff.option("strata.column.total_se", "total_se").option("strata.counts_are", "daily")
}

/// Each year with its escapement, and its harvest rate where that is known.
pub(crate) fn to_percentile_goal(label: &str, years: &[(i32, Option<f64>, Option<f64>)]) -> Handoff {
    let mut table = Yearly::new(years.iter().map(|(year, ..)| *year));
    table.plain("escapement", &|at| years[at].1);
    table.plain("harvest_rate", &|at| years[at].2);
    hand(Handoff::new(label, "percentile-goal"), &[("escapements", &table)])
}

/// What was measured in one year, with no figure that is the sum or difference of others.
#[derive(Clone, Default)]
pub(crate) struct Measured {
    pub escapement: Option<Given>,
    pub inriver_run: Option<Given>,
    pub total_run: Option<Given>,
    pub harvest_below: Option<Given>,
    pub harvest: Option<Given>,
}

impl Measured {
    pub const COLUMNS: [&str; 5] = ["escapement", "inriver_run", "total_run", "harvest_below", "harvest"];

    /// A harvest is `None` where there is no such fishery, and `Some(None)` where its catch is not known.
    pub fn of_count(count: Option<Given>, below: Option<Option<Given>>, above: Option<Option<Given>>) -> Self {
        match above {
            Some(harvest) => Self { inriver_run: count, harvest_below: below.flatten(), harvest, ..Self::default() },
            None => Self {
                escapement: count,
                harvest: below.unwrap_or(Some(Estimate::default().into())),
                ..Self::default()
            },
        }
    }

    pub fn cells(&self) -> [&Option<Given>; 5] {
        [&self.escapement, &self.inriver_run, &self.total_run, &self.harvest_below, &self.harvest]
    }
}

pub(crate) struct StockYear {
    pub year: i32,
    pub measured: Measured,
    pub sample_size: Option<f64>,
    /// Of the run at each age. Empty where the ages are not known.
    pub shares: Vec<f64>,
}

pub(crate) fn to_state_space(years: &[StockYear], ages: &[String]) -> Handoff {
    let mut table = Yearly::new(years.iter().map(|one| one.year));
    for (column, name) in Measured::COLUMNS.into_iter().enumerate() {
        table.measured(name, &|at| years[at].measured.cells()[column].clone());
    }
    table.plain("effective_sample_size", &|at| years[at].sample_size.map(|size| size.min(LARGEST_SAMPLE)));
    for (column, age) in ages.iter().enumerate() {
        table.plain(&format!("age{age}"), &|at| years[at].shares.get(column).copied());
    }
    hand(Handoff::new("Fit the state-space model", "state-space"), &[("years", &table)])
}

/// Pink salmon stay named as such, since the goal methods must keep their two lines apart.
pub(crate) fn keep_species(tables: &[Table], handoffs: &mut [Handoff]) {
    const YEARLY: [&str; 5] = ["components", "runs", "broods", "years", "escapements"];
    let is_pink = tables.iter().any(|table| table.mentions(lexicon::PINK));
    for (name, text) in handoffs.iter_mut().filter(|_| is_pink).flat_map(|handoff| &mut handoff.tables) {
        if YEARLY.contains(name) {
            let cells = ["species"].into_iter().chain(std::iter::repeat("pink"));
            *text = text.lines().zip(cells).map(|(line, cell)| format!("{line},{cell}\n")).collect();
        }
    }
}
