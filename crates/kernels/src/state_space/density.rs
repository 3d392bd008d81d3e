//! The joint posterior of the age-structured model, and its gradient. Nothing here allocates once it is built.

use super::calendar::{CalendarYear, Sizes};
use super::cells::{Cell, cells};
use super::common_errors::Shared;
use super::harvest_rates;
use super::maturity::Schedule;
use super::measurements::{self, Source};
use super::states::States;
use super::stock::{Assumptions, Size, Stock, Year};
use crate::goals::autoregression::gaps;
use crate::goals::chain::Posterior;
use crate::goals::curve::{Model, Parameters};
use crate::goals::process::Process;
use crate::stats::elementary::{exp, ln};
use crate::stats::random::Generator;
use crate::stats::summary::{Sorted, mean};
use rand::RngExt;

/// The fish of a brood that return outside the years. Only their sum matters, so they have one coordinate.
struct Unseen {
    brood: usize,
    at: usize,
    ages: Vec<usize>,
}

pub struct AgeStructured {
    centre: Vec<f64>,
    process: Process,
    years: Vec<CalendarYear>,
    sources: Vec<Source>,
    shared: Shared,
    /// The position with the shared errors carried into it.
    carried: Vec<f64>,
    /// The years whose harvest rates share a learned prior.
    fished: Vec<usize>,
    schedules: Vec<Schedule>,
    /// Year by year, youngest first.
    cells: Vec<Cell>,
    unseen: Vec<Unseen>,
    ages: usize,
    /// The broods before this one have no spawners in the model.
    first_linked: usize,
    first_of_second_schedule: usize,
    early_precision: (f64, f64),
    exps: Vec<f64>,
    /// Each brood's return, then [`YEARLY_SUMS`] for each year, so that their logs can be taken together.
    sums: Vec<f64>,
    ln_sums: Vec<f64>,
    logs: Vec<Sizes>,
    slopes: Vec<Sizes>,
    by_ln_return: Vec<f64>,
    spawners: Vec<f64>,
    ln_ratios: Vec<f64>,
}

/// The inriver run, the run, and the sum of the age odds.
const YEARLY_SUMS: usize = 3;

impl AgeStructured {
    pub fn new(stock: &Stock, assumptions: &Assumptions) -> Self {
        let (ages, broods, linked) = (stock.ages.len(), stock.broods(), stock.linked_broods());
        let typical = typical_sizes(stock);
        let place = |years: &[Year]| {
            let mut centre = vec![0.0; Process::coordinates(&assumptions.drift)];
            let years = years.iter().map(|year| CalendarYear::new(year, assumptions, typical, &mut centre));
            (years.collect::<Vec<_>>(), centre)
        };
        let (years, mut centre) = place(&stock.years);
        let shared = Shared::new(&stock.years, stock.shared_errors.len(), &|years| place(years).1, &mut centre);
        let is_learned = |year: &usize| assumptions.learns_harvest_rate && stock.years[*year].is_fished();
        let spawners: Vec<f64> = years.iter().map(|year| year.spawners).collect();
        let sources = measurements::sources(stock, assumptions, &spawners, shared.at, &mut centre);
        let (mean_ages, mean_run) = (stock.mean_ages(), mean(&years.iter().map(|year| year.run).collect::<Vec<_>>()));
        let cells = cells(stock, &mean_ages, &mut centre);

        let second = assumptions.second_maturity_from.map_or(broods, |year| (year - stock.first_brood()) as usize);
        let (mut schedules, mut unseen) = (Vec::new(), Vec::new());
        for brood in 0..broods {
            if brood == 0 || brood == second {
                schedules.push(Schedule::new(centre.len(), ages, assumptions.least_concentration));
                centre.extend(Schedule::start(&mean_ages));
            }
            let is_unseen = |age: &usize| cells[*age..].iter().step_by(ages).all(|cell| cell.brood != brood);
            let ages: Vec<usize> = (0..ages).filter(is_unseen).collect();
            schedules[usize::from(brood >= second)].add_brood(&ages);
            if !ages.is_empty() {
                centre.push((mean_run * ages.iter().map(|age| mean_ages[*age]).sum::<f64>()).ln());
                unseen.push(Unseen { brood, at: centre.len() - 1, ages });
            }
        }
        let sums = vec![0.0; broods + YEARLY_SUMS * years.len()];
        Self {
            process: Process::new(
                Model::Ricker,
                assumptions.curve,
                &assumptions.drift,
                gaps(0..linked as i32),
                typical.0,
            ),
            sources,
            shared,
            carried: centre.clone(),
            fished: (0..years.len()).filter(is_learned).collect(),
            schedules,
            cells,
            unseen,
            ages,
            first_linked: stock.oldest(),
            first_of_second_schedule: second,
            early_precision: assumptions.early_precision,
            exps: centre.clone(),
            ln_sums: sums.clone(),
            sums,
            logs: vec![Sizes::default(); years.len()],
            slopes: vec![Sizes::default(); years.len()],
            by_ln_return: vec![0.0; broods],
            spawners: vec![0.0; linked],
            ln_ratios: vec![0.0; linked],
            years,
            centre,
        }
    }

    fn carried_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        self.move_to(position);
        let mut value = self.returns_density(position, gradient) + self.ages_density(position, gradient);
        if !self.fished.is_empty() {
            value += harvest_rates::ln_density(&self.fished, &self.logs, &mut self.slopes);
        }
        for source in &self.sources {
            value += source.ln_density(position, &self.logs, &mut self.slopes, gradient);
        }
        for ((year, logs), slopes) in self.years.iter().zip(&self.logs).zip(&self.slopes) {
            value += year.ln_density(logs, slopes, gradient);
        }
        value
    }

    /// Works out every size from the position.
    #[inline(never)]
    fn move_to(&mut self, position: &[f64]) {
        self.exps.iter_mut().zip(position).for_each(|(out, x)| *out = exp(*x));
        let broods = self.by_ln_return.len();
        let (returns, yearly) = self.sums.split_at_mut(broods);
        returns.fill(0.0);
        let years = self.years.iter_mut().zip(&mut self.logs).zip(self.cells.chunks_exact_mut(self.ages));
        for (((year, logs), cells), sums) in years.zip(yearly.as_chunks_mut::<YEARLY_SUMS>().0) {
            year.move_to(position, &self.exps, logs);
            let odds = |cell: &Cell| cell.at.map_or(1.0, |at| self.exps[at]);
            let total_odds: f64 = cells.iter().map(odds).sum();
            let per_odds = total_odds.recip();
            for cell in cells {
                cell.share_of_run = odds(cell) * per_odds;
                returns[cell.brood] += year.run * cell.share_of_run;
            }
            *sums = [year.inriver, year.run, total_odds];
        }
        for unseen in &self.unseen {
            returns[unseen.brood] += self.exps[unseen.at];
        }
        self.ln_sums.iter_mut().zip(&self.sums).for_each(|(out, sum)| *out = ln(*sum));
        for (logs, [inriver, run, _]) in self.logs.iter_mut().zip(self.ln_sums[broods..].as_chunks().0) {
            (logs[Size::Inriver as usize], logs[Size::Run as usize]) = (*inriver, *run);
        }
        for schedule in &mut self.schedules {
            schedule.move_to(position, &self.exps);
        }
    }

    /// The density of each brood's ln R. Sets `by_ln_return`, and starts `slopes`.
    #[inline(never)]
    fn returns_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        let (early, linked) = self.ln_sums.split_at(self.first_linked);
        for (at, (spawners, ln_ratio)) in self.spawners.iter_mut().zip(&mut self.ln_ratios).enumerate() {
            (*spawners, *ln_ratio) = (self.years[at].spawners, linked[at] - self.logs[at][Size::Spawners as usize]);
        }
        let value = self.process.ln_density(position, &self.spawners, &self.ln_ratios, gradient);
        self.by_ln_return[self.first_linked..].copy_from_slice(&self.process.by_ln_return);
        self.slopes.fill(Sizes::default());
        for (slopes, slope) in self.slopes.iter_mut().zip(&self.process.by_ln_spawners) {
            slopes[Size::Spawners as usize] = *slope;
        }

        // The early broods share a lognormal, whose mean and precision are integrated out.
        let (centre, (shape, rate)) = (mean(early), self.early_precision);
        let shape = shape + (early.len() as f64 - 1.0) / 2.0;
        let rate = rate + early.iter().map(|ln_return| (ln_return - centre).powi(2)).sum::<f64>() / 2.0;
        for (slope, ln_return) in self.by_ln_return.iter_mut().zip(early) {
            *slope = shape / rate * (centre - ln_return);
        }
        value - shape * ln(rate)
    }

    /// The density of how broods divide among ages, and the likelihood of the age samples.
    #[inline(never)]
    fn ages_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        let second = self.first_of_second_schedule;
        // From here this holds the derivative by one more fish in the brood, less what its own age adds.
        let by_fish = &mut self.by_ln_return;
        for (brood, (slope, fish)) in by_fish.iter_mut().zip(&self.sums).enumerate() {
            *slope = (*slope - self.schedules[usize::from(brood >= second)].concentration) / fish;
        }
        let mut value = 0.0;
        let yearly = self.ln_sums[by_fish.len()..].as_chunks::<YEARLY_SUMS>().0;
        let years = self.years.iter().zip(yearly).zip(&mut self.slopes);
        for (((year, &[_, ln_run, ln_odds]), slopes), cells) in years.zip(self.cells.chunks_exact(self.ages)) {
            let (mut by_ln_run, mut sample, mut unsampled) = (0.0, 0.0, 0.0);
            for (age, cell) in cells.iter().enumerate() {
                let schedule = &mut self.schedules[usize::from(cell.brood >= second)];
                let ln_share = cell.at.map_or(0.0, |at| position[at]) - ln_odds;
                schedule.ln_shares[age] += ln_run + ln_share - self.ln_sums[cell.brood];
                let by_ln_cell = schedule.shapes[age] + by_fish[cell.brood] * year.run * cell.share_of_run;
                let aged = cell.aged.unwrap_or(0.0);
                (by_ln_run, sample, value) = (by_ln_run + by_ln_cell, sample + aged, value + aged * ln_share);
                unsampled += if cell.aged.is_none() { cell.share_of_run } else { 0.0 };
                if let Some(at) = cell.at {
                    gradient[at] = by_ln_cell + aged;
                }
            }
            // A sample that leaves out some ages is a sample of the rest.
            if unsampled > 0.0 {
                value -= sample * (-unsampled).ln_1p();
                sample /= 1.0 - unsampled;
            }
            for cell in cells {
                if let Some(at) = cell.at {
                    gradient[at] -= cell.share_of_run * (by_ln_run + if cell.aged.is_some() { sample } else { 0.0 });
                }
            }
            slopes[Size::Run as usize] += by_ln_run;
        }
        for Unseen { brood, at, ages } in &self.unseen {
            let schedule = &mut self.schedules[usize::from(*brood >= second)];
            let (shape, normaliser) = schedule.add_unseen(ages, position[*at] - self.ln_sums[*brood]);
            gradient[*at] = shape + by_fish[*brood] * self.exps[*at];
            value += normaliser;
        }
        value + self.schedules.iter().map(|schedule| schedule.ln_density(position, gradient)).sum::<f64>()
    }
}

impl Posterior for AgeStructured {
    fn start(&self, random: &mut Generator) -> Vec<f64> {
        let mut start: Vec<f64> = self.centre.iter().map(|x| x + random.random_range(-0.2..0.2)).collect();
        let own = self.process.start(random);
        start[..own.len()].copy_from_slice(&own);
        start
    }

    fn ln_density(&mut self, position: &[f64], gradient: &mut [f64]) -> f64 {
        if self.shared.is_empty() {
            return self.carried_density(position, gradient);
        }
        let mut carried = std::mem::take(&mut self.carried);
        carried.copy_from_slice(position);
        self.shared.carry(&mut carried);
        let value = self.shared.ln_prior(position, gradient) + self.carried_density(&carried, gradient);
        self.shared.carry_back(gradient);
        self.carried = carried;
        value
    }

    fn parameters(&mut self, random: &mut Generator) -> Parameters {
        self.process.draw(random)
    }

    fn states(&self, out: &mut Vec<f64>) {
        let returns = &self.sums[..self.by_ln_return.len()];
        let cells = || self.cells.iter().zip(self.years.iter().flat_map(|year| std::iter::repeat_n(year, self.ages)));
        let exp_or_nan = |at: Option<usize>| at.map_or(f64::NAN, |at| self.exps[at]);
        let states = States {
            escapements: self.years.iter().map(|year| year.spawners).collect(),
            runs: self.years.iter().map(|year| year.run).collect(),
            harvest_rates: self.years.iter().map(|year| 1.0 - year.spawners / year.run).collect(),
            returns: returns.to_vec(),
            residuals: self.process.residuals().collect(),
            shares_of_run: self.cells.iter().map(|cell| cell.share_of_run).collect(),
            shares_of_brood: cells().map(|(cell, year)| cell.share_of_run * year.run / returns[cell.brood]).collect(),
            concentrations: self.schedules.iter().map(|schedule| schedule.concentration).collect(),
            maturities: self
                .schedules
                .iter()
                .flat_map(|one| one.shapes.iter().map(|x| x / one.concentration))
                .collect(),
            scales: self.sources.iter().map(|source| exp_or_nan(source.scale_at)).collect(),
            cvs: self.sources.iter().map(|source| exp_or_nan(source.precision_at).recip().exp_m1().sqrt()).collect(),
        };
        states.flatten(out);
        self.process.flatten_course(out);
    }
}

/// The median spawners and harvest, as first guesses for the years that lack them.
fn typical_sizes(stock: &Stock) -> (f64, f64) {
    let median = |values: Vec<Option<f64>>| {
        let median = Sorted::new(values.into_iter().flatten().filter(|fish| *fish > 0.0).collect()).median();
        if median.is_nan() { stock.mean_count() / 2.0 } else { median }
    };
    let (spawners, harvests) = stock.years.iter().map(|year| year.face_values()).unzip();
    (median(spawners), median(harvests))
}
