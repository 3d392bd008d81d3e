//! From the three tables to a model.

use super::options::VariancesFrom;
use super::reader::{ByYear, Reader, amount, observation};
use super::spec::WEIGHTS;
use crate::error::{Error, Result, quoted};
use crate::method::Inputs;
use crate::order::mapped;
use crate::report::{Findings, Format};
use crate::text::sentence_list;
use kernels::reconstruction::model::{Anchor, Model, Observation, Source, Variances, Year};
use std::collections::BTreeMap;
use table::{Row, Table, parse_number};

const HARVESTS: [&str; 5] = ["commercial", "subsistence", "sport", "personal_use", "harvest"];

/// Every parameter is profiled, so the time grows with the square of the years.
const MOST_YEARS: usize = 300;
const MOST_INDICES: usize = 40;

/// Whether the column has an SE in any row.
pub(super) fn has_se(table: Option<&Table>, column: &str) -> bool {
    table.is_some_and(|table| table.rows().any(|row| row.se(column).is_some()))
}

pub(super) fn variances(inputs: &Inputs) -> Result<Variances> {
    let annual = inputs.table("annual")?;
    let is_measured = || {
        has_se(inputs.optional("totals"), "total_run")
            || annual.others().into_iter().any(|index| has_se(Some(annual), index))
    };
    Ok(match inputs.options.chosen() {
        VariancesFrom::Automatic if is_measured() => Variances::Scaled,
        VariancesFrom::Automatic | VariancesFrom::Weights => Variances::Weighted,
        VariancesFrom::Estimated => Variances::Estimated,
    })
}

pub(super) fn model(inputs: &Inputs, variances: Variances, findings: &mut Findings) -> Result<Model> {
    let annual = inputs.table("annual")?;
    let mut reader = Reader { options: &inputs.options, findings, annual, years: ByYear::new() };
    reader.harvests()?;
    let indices = reader.indices(variances)?;
    let strata = inputs.optional("weekly").map_or(Ok(Vec::new()), |weekly| reader.catches(weekly))?;
    if let Some(totals) = inputs.optional("totals") {
        reader.totals(totals, variances)?;
    }
    let mut model = Model { years: Vec::new(), indices, strata, observations: Vec::new() };
    let mut unobserved = Vec::new();
    for (year, observations) in reader.years.into_values() {
        if observations.is_empty() {
            unobserved.push(year.year);
            continue;
        }
        model.observations.extend(observations.into_iter().map(|one| Observation { year: model.years.len(), ..one }));
        model.years.push(year);
    }
    check(&model, annual)?;
    if !unobserved.is_empty() {
        let years = sentence_list(unobserved);
        findings.warn(format!("No run is estimated for {years}, with no index, weekly catch or total-run estimate."));
    }
    Ok(model)
}

fn check(model: &Model, annual: &Table) -> Result<()> {
    let adrift = model.years.iter().zip(model.anchors()).filter(|(_, anchor)| *anchor == Anchor::Nothing);
    let adrift = sentence_list(adrift.map(|(year, _)| year.year));
    if !adrift.is_empty() {
        let problem = format!("Nothing sets the model's scale in {adrift}: indices show only how years compare.");
        return Err(Error::new(
            problem,
            "Give an independent estimate of the total run in at least one of those years.",
        )
        .in_table("totals"));
    }
    let (observations, parameters) = (model.observations.len(), model.parameters());
    if observations <= parameters {
        return Err(annual.error(
            format!(
                "There are too few observations ({observations}) to estimate {parameters} parameters and their error."
            ),
            "Add indices, weekly catches or total-run estimates.",
        ));
    }
    Ok(())
}

impl Reader<'_> {
    fn harvests(&mut self) -> Result<()> {
        let annual = self.annual;
        if annual.rows().len() > MOST_YEARS {
            return Err(annual.error(format!("It has more than {MOST_YEARS} years."), "Fit a shorter period."));
        }
        let columns: Vec<&str> =
            HARVESTS.into_iter().filter(|column| annual.rows().any(|row| row.number(column).is_some())).collect();
        if columns.is_empty() {
            let remedy = "Add a column called harvest, commercial or subsistence, with 0 where none were caught.";
            return Err(annual
                .error("There is no harvest.", remedy)
                .in_column("harvest")
                .offering(annual.candidates("harvest")));
        }
        let mut incomplete = Vec::new();
        for row in annual.rows() {
            let year = row.need("year", Row::year)?;
            let parts = columns.iter().map(|column| amount(row, column)).collect::<Result<Option<Vec<f64>>>>()?;
            match parts.as_deref() {
                None => incomplete.push(year),
                Some(parts) => {
                    let harvest_se = columns.iter().filter_map(|column| row.se(column)).fold(0.0, f64::hypot);
                    self.years.insert(
                        year,
                        (Year { year, harvest: parts.iter().sum(), harvest_se, counted: 0.0 }, Vec::new()),
                    );
                }
            }
        }
        let remedy = "Enter 0 where none were caught.";
        if self.years.is_empty() {
            return Err(annual.error("Every year has a blank harvest.", remedy));
        }
        if !incomplete.is_empty() {
            self.findings.note(format!("Left out for a blank harvest: {}. {remedy}", sentence_list(incomplete)));
        }
        Ok(())
    }

    fn indices(&mut self, variances: Variances) -> Result<Vec<String>> {
        let known = self.annual.others();
        let chosen = self.options.list("indices").unwrap_or(known.clone());
        if let Some(unknown) = chosen.iter().find(|name| !known.contains(name)) {
            return Err(no_such_index(unknown, &known).for_option("indices"));
        }
        if chosen.len() > MOST_INDICES {
            return Err(self.annual.error(format!("It has more than {MOST_INDICES} indices."), "Pool or remove some."));
        }
        let weights = self.index_weights(&known)?;
        let (mut names, mut zeros) = (Vec::new(), Vec::new());
        for name in known.into_iter().filter(|name| chosen.contains(name)) {
            let weight = weights.get(name).copied().unwrap_or(self.options.number("index_weight"));
            let mut used = false;
            for row in self.annual.rows() {
                let fitted = row.year("year").and_then(|year| self.years.get_mut(&year));
                match (amount(row, name)?, fitted) {
                    (Some(0.0), Some((year, _))) => zeros.push(format!("{name} in {}", year.year)),
                    (Some(count), Some((year, observations))) => {
                        year.counted += count;
                        let se = (variances != Variances::Weighted).then(|| row.se(name)).flatten().unwrap_or(0.0);
                        let known_variance = (se / count).powi(2).ln_1p();
                        let weight = weight.hypot(known_variance.sqrt());
                        observations.push(Observation {
                            known_variance,
                            ..observation(Source::Index(names.len()), count, weight)
                        });
                        used = true;
                    }
                    _ => {}
                }
            }
            if used {
                names.push(name.to_string());
            } else {
                self.findings.note(format!("The index {} has no count in the years fitted.", quoted(name)));
            }
        }
        if !names.is_empty() {
            self.findings.note(format!("Taken as escapement indices: {}.", sentence_list(&names)));
        }
        if !zeros.is_empty() {
            self.findings
                .warn(format!("A count of zero has no log, so it is taken as missing: {}.", sentence_list(zeros)));
        }
        Ok(names)
    }

    fn index_weights(&self, known: &[&str]) -> Result<BTreeMap<String, f64>> {
        let read = |item: &str| {
            let pair =
                item.rsplit_once('=').and_then(|(name, weight)| Some((name.trim(), parse_number(weight.trim())?)));
            match pair.filter(|(_, weight)| WEIGHTS.contains(weight)) {
                Some((name, weight)) if known.contains(&name) => Ok((name.to_string(), weight)),
                Some((name, _)) => Err(no_such_index(name, known)),
                None => Err(Error::new(
                    format!("{} is not an index and its weight.", quoted(item)),
                    "Write it like Aniak=2, with a weight from 0.001 to 1,000.",
                )),
            }
        };
        let items = self.options.list("own_weights").unwrap_or_default();
        items
            .into_iter()
            .map(|item| read(item).map_err(|error| error.for_option("own_weights")))
            .collect::<Result<Vec<_>>>()
            .map(mapped)
    }

    fn totals(&mut self, totals: &Table, variances: Variances) -> Result<()> {
        let mut assumed = Vec::new();
        for row in totals.rows() {
            let year = self.year_of(row)?;
            let total = amount(row, "total_run")?.map_or_else(|| row.need("total_run", Row::number), Ok)?;
            let Some((known, observations)) = self.years.get_mut(&year) else {
                self.findings
                    .warn(format!("The total-run estimate for {year} is not used, as that year's harvest is blank."));
                continue;
            };
            if total == 0.0 {
                return Err(row.error("total_run", "A total run cannot be zero.", "Correct it, or remove the row."));
            } else if total < known.harvest + known.counted {
                let seen = Format::Count.text(known.harvest + known.counted);
                self.findings
                    .warn(format!("The total-run estimate for {year} is below the {seen} fish caught or counted."));
            }
            let weight = match variances {
                Variances::Weighted => self.options.number("total_weight"),
                Variances::Scaled | Variances::Estimated => {
                    let cv = row.se("total_run").map(|se| se / total).unwrap_or_else(|| {
                        assumed.push(year);
                        self.options.number("total_cv")
                    });
                    // The model takes the harvest as known, so its error falls on the total.
                    cv.hypot(known.harvest_se / total).powi(2).ln_1p().sqrt().clamp(*WEIGHTS.start(), *WEIGHTS.end())
                }
            };
            observations.push(observation(Source::Total, total, weight));
        }
        if !assumed.is_empty() {
            let (cv, years) = (Format::Exact.text(self.options.number("total_cv")), sentence_list(assumed));
            self.findings.warn(format!(
                "A CV of {cv} is assumed for the total run in {years}. Give total_run_se if it is known."
            ));
        }
        Ok(())
    }
}

fn no_such_index(name: &str, known: &[&str]) -> Error {
    Error::new(
        format!("There is no index called {}.", quoted(name)),
        format!("The indices are {}.", sentence_list(known)),
    )
}
