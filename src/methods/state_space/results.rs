//! The reconstructed history: escapements, runs, returns and maturity.

use super::estimator::Fit;
use crate::fishery::goals::draws::{Marginal, Mixing};
use crate::fishery::goals::figures::{Brood, Ranged, through_time};
use crate::report::Format::{self, Count, Fixed, Percent, Significant};
use crate::report::{Axis, Cell, Layer, Report, Reported, ResultTable, Tone};
use crate::stats::interval::Interval;
use kernels::goals::fitter::Pairs;
use kernels::state_space::states::States;
use kernels::state_space::stock::{Assumptions, Stock, Year};

pub(super) type Series = Vec<(i32, Ranged)>;

pub(super) struct History<'a> {
    pub stock: &'a Stock,
    pub assumptions: &'a Assumptions,
    pub fit: &'a Fit,
    pub level: f64,
}

impl History<'_> {
    pub fn broods(&self) -> Vec<Brood> {
        let pairs = self.fit.states.escapements.iter().zip(&self.fit.states.returns[self.stock.oldest()..]);
        let brood = |((spawners, recruits), year): ((&Marginal, &Marginal), i32)| Brood {
            year: Some(self.stock.calendar(year)),
            spawners: Ranged::of(spawners, self.level),
            recruits: Ranged::of(recruits, self.level),
        };
        pairs.zip(self.stock.first_year..).map(brood).collect()
    }

    /// At their medians.
    pub fn pairs(&self) -> Pairs {
        let broods = self.broods();
        let ln_ratios = broods.iter().map(|brood| (brood.recruits.value / brood.spawners.value).ln()).collect();
        Pairs {
            years: (0..broods.len() as i32).collect(),
            spawners: broods.iter().map(|brood| brood.spawners.value).collect(),
            ln_ratios,
        }
    }

    /// Each age's share under the latest schedule.
    pub fn latest_maturity(&self) -> Vec<(i32, f64)> {
        if self.stock.ages.len() == 1 {
            return vec![(self.stock.lines.generation, 1.0)];
        }
        let shares = self.fit.states.maturities.iter().rev().map(|draws| draws.sorted.median());
        self.stock.ages.iter().rev().copied().zip(shares).collect()
    }

    /// Returns each year's median escapement and harvest rate.
    pub fn write(&self, report: &mut Report) -> Vec<(i32, Option<f64>, Option<f64>)> {
        let (states, first_year) = (&self.fit.states, self.stock.first_year);
        let mut add = |name, label, key, first: i32, draws: &[Marginal], format| -> Series {
            let years = (first..).map(|year| self.stock.calendar(year)).zip(draws);
            years
                .map(|(year, draws)| (year, self.add(report, name, label, draws, format, &[(key, year.to_string())])))
                .collect()
        };
        let escapements = add("escapement", "Escapement", "year", first_year, &states.escapements, Count);
        let runs = add("total_run", "Total run", "year", first_year, &states.runs, Count);
        let rates = add("harvest_rate", "Harvest rate", "year", first_year, &states.harvest_rates, Percent(1));
        let returns = add("brood_return", "Return", "brood_year", self.stock.first_brood(), &states.returns, Count);
        let residuals = add("residual", "Residual", "brood_year", first_year, &states.residuals, Fixed(2));

        let caption = format!("The posterior median, with its {} interval.", report.level_text());
        let fish = |title: &str| Axis::new(format!("{title} (fish)"), Count).from_zero();
        let measured = |size: fn(&Year) -> Option<f64>| {
            let years = (first_year..).zip(&self.stock.years);
            let points: Vec<_> = years
                .filter_map(|(number, year)| Some((f64::from(self.stock.calendar(number)), size(year)?)))
                .collect();
            (!points.is_empty()).then(|| Layer::points("From the data alone", points).tone(Tone::Ink))
        };
        report.figures.extend([
            through_time("Escapement", &caption, "Year", fish("Escapement"), &escapements)
                .layers(measured(|year| year.face_values().0)),
            through_time("Recruitment", &caption, "Brood year", fish("Return"), &returns),
            through_time("Total run", &caption, "Year", fish("Total run"), &runs).layers(measured(Year::face_run)),
            through_time("Residuals", &caption, "Brood year", Axis::new("ln(return / curve)", Fixed(1)), &residuals)
                .layer(Layer::y_rule("", 0.0).dashed()),
            through_time(
                "Harvest rate",
                &caption,
                "Year",
                Axis::new("Harvest rate", Percent(0)).range(0.0, 1.0),
                &rates,
            ),
        ]);
        let yearly =
            [("Escapement", Count, &escapements), ("Total run", Count, &runs), ("Harvest rate", Percent(1), &rates)];
        report.tables.push(series_table("years", "Year", &yearly));
        let by_brood = [("Return", Count, &returns), ("Residual", Fixed(2), &residuals)];
        report.tables.push(series_table("broods", "Brood year", &by_brood));
        self.write_parameters(report);
        if self.stock.ages.len() > 1 {
            report.figures.extend([self.maturity_figure(), self.composition_figure()]);
            self.write_run_by_age(report);
        }
        escapements
            .iter()
            .zip(&rates)
            .map(|((year, fish), (_, rate))| (*year, Some(fish.value), Some(rate.value)))
            .collect()
    }

    /// Of each maturity parameter, with its label.
    pub fn maturity_mixing(&self) -> Vec<(String, Mixing)> {
        self.maturity().into_iter().map(|one| one.full_label).zip(self.fit.maturity_mixing.iter().copied()).collect()
    }

    fn maturity(&self) -> Vec<Parameter<'_>> {
        let ages = &self.stock.ages;
        let mut parameters = Vec::new();
        for (number, concentration) in self.fit.states.concentrations.iter().enumerate().filter(|_| ages.len() > 1) {
            let era = self.assumptions.second_maturity_from.map_or(String::new(), |year| {
                format!(", broods {} {year}", if number == 0 { "before" } else { "from" })
            });
            let schedule = ("schedule", (number + 1).to_string());
            for (age, draws) in ages.iter().zip(&self.fit.states.maturities[number * ages.len()..]) {
                let (keys, full_label) =
                    (vec![schedule.clone(), ("age", age.to_string())], format!("Maturity at age {age}{era}"));
                parameters.push(Parameter {
                    name: "maturity",
                    label: "Maturity",
                    full_label,
                    keys,
                    draws,
                    format: Percent(1),
                });
            }
            parameters.push(Parameter {
                name: "concentration",
                label: "Dirichlet concentration, D",
                full_label: format!("Concentration D{era}"),
                keys: vec![schedule],
                draws: concentration,
                format: Fixed(1),
            });
        }
        parameters
    }

    fn measurement(&self) -> Vec<Parameter<'_>> {
        let States { scales, cvs, .. } = &self.fit.states;
        let mut parameters = vec![("count_cv", "CV of the counts", None, &cvs[0])];
        for (index, at) in self.stock.indices.iter().zip(1..) {
            parameters.push(("index_scale", "Index per spawner", Some(index), &scales[at]));
            parameters.push(("index_cv", "CV of the index", Some(index), &cvs[at]));
        }
        let estimated = parameters.into_iter().filter(|(.., draws)| !draws.sorted.median().is_nan());
        estimated
            .map(|(name, label, index, draws)| Parameter {
                name,
                label,
                full_label: index.map_or(label.into(), |index| format!("{label}: {index}")),
                keys: index.map(|index| ("index", index.clone())).into_iter().collect(),
                draws,
                format: Significant(3),
            })
            .collect()
    }

    fn write_parameters(&self, report: &mut Report) {
        let columns = ["Parameter", "Median", "Lower", "Upper"];
        let mut table = ResultTable::new("other_parameters", "Maturity and measurement", columns).note(
            "Maturity is the mean share of a brood that returns at each age. A larger D means that broods vary less.",
        );
        for Parameter { name, label, full_label, keys, draws, format } in
            self.maturity().into_iter().chain(self.measurement())
        {
            let ranged = self.add(report, name, label, draws, format, &keys);
            table.push([Cell::text(full_label)].into_iter().chain(cells(Some(ranged), format)));
        }
        if !table.rows.is_empty() {
            report.tables.push(table);
        }
    }

    pub fn add(
        &self,
        report: &mut Report,
        name: &str,
        label: &str,
        draws: &Marginal,
        format: Format,
        keys: &[(&str, String)],
    ) -> Ranged {
        let ranged = Ranged::of(draws, self.level);
        let interval = Interval::new((ranged.lower, ranged.upper), "posterior percentiles");
        let reported = Reported::new(name, label, ranged.value, format).with_se(draws.sd).with_interval(interval);
        report.add(keys.iter().fold(reported, |reported, (key, value)| reported.key(key, value)));
        ranged
    }
}

struct Parameter<'a> {
    name: &'static str,
    label: &'static str,
    /// With its keys put into words.
    full_label: String,
    keys: Vec<(&'static str, String)>,
    draws: &'a Marginal,
    format: Format,
}

fn cells(ranged: Option<Ranged>, format: Format) -> [Cell; 3] {
    let Ranged { value, lower, upper } = ranged.unwrap_or(Ranged::exact(f64::NAN));
    [value, lower, upper].map(|number| format.cell(number))
}

/// One row for each year of the first series.
pub(super) fn series_table(name: &str, key: &str, series: &[(&str, Format, &Series)]) -> ResultTable {
    let headers = series.iter().flat_map(|(title, ..)| ["", ", lower", ", upper"].map(|end| format!("{title}{end}")));
    let title = format!("Estimates by {}", key.to_lowercase());
    let mut table = ResultTable::new(name, title, [key.into()].into_iter().chain(headers)).folded();
    for (year, _) in series[0].2 {
        let numbers = series.iter().flat_map(|(_, format, series)| {
            cells(series.iter().find(|point| point.0 == *year).map(|point| point.1), *format)
        });
        table.push([Format::Year.cell(f64::from(*year))].into_iter().chain(numbers));
    }
    table
}
