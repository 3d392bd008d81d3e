//! A fitted curve with its uncertainty, however it was fitted.

use super::curve::{Conventions, Model, Parameters};
use super::draws::{Column, Draws};
use super::quantity::Quantity;
use crate::report::{Reported, chance_text};
use crate::stats::interval::Interval;
use crate::stats::summary::Sorted;
use std::rc::Rc;

/// With a U_MSY under this a stock does little more than replace itself, and S_MSY falls towards no fish at all.
const LEAST_HARVEST_RATE: f64 = 0.05;
const WITHIN_ONE_SD: f64 = 0.6827;

#[derive(Clone)]
pub(crate) struct Analysis {
    pub conventions: Conventions,
    pub draws: Rc<Draws>,
    /// The best fit. A posterior has none, and is summarised by medians.
    pub best: Option<Parameters>,
    /// Beside a best fit, the draws are from its likelihood and are no bootstrap.
    pub is_drawn: bool,
    pub has_phi: bool,
    /// The data allow β = 0, so sizes in fish have no upper limit.
    pub unbounded: bool,
    /// The data allow a Beverton–Holt curve that rises at once to its ceiling, so α and β have no upper limit.
    pub flat: bool,
    /// The data show no sustained yield, and only the prior gives one.
    pub is_propped_up: bool,
    /// The smallest escapement seen.
    pub fewest: f64,
    /// The autocorrelation that goes with each draw, where the fit has no φ but its intervals allow for one.
    pub runs: Rc<[f64]>,
    /// Intervals that take the place of the draws' percentiles.
    pub intervals: Vec<(Quantity, Interval)>,
    pub level: f64,
}

/// One quantity of an analysis.
pub(crate) struct Summary {
    pub value: f64,
    pub se: f64,
    pub interval: Interval,
    pub column: Rc<Column>,
}

impl Analysis {
    /// Of a posterior, unless a best fit is then set.
    pub fn of(draws: Rc<Draws>, conventions: Conventions, has_phi: bool, level: f64) -> Self {
        let (unbounded, flat, is_propped_up) = Default::default();
        Self {
            conventions,
            draws,
            best: None,
            is_drawn: false,
            has_phi,
            unbounded,
            flat,
            is_propped_up,
            fewest: 0.0,
            runs: Rc::new([]),
            intervals: Vec::new(),
            level,
        }
    }

    pub fn has(&self, quantity: Quantity) -> bool {
        match quantity {
            Quantity::Phi => self.has_phi,
            Quantity::SMax => self.conventions.model == Model::Ricker,
            _ => true,
        }
    }

    pub fn source(&self) -> &'static str {
        self.best
            .map_or("posterior draws", |_| if self.is_drawn { "draws from the likelihood" } else { "bootstrap refits" })
    }

    pub fn percentile_method(&self) -> &'static str {
        self.best.map_or("posterior percentiles", |_| {
            if self.is_drawn { "likelihood percentiles" } else { "bootstrap percentiles" }
        })
    }

    /// The estimate under any conventions.
    pub fn estimate(&self, quantity: Quantity, conventions: Conventions) -> f64 {
        match &self.best {
            Some(best) => quantity.of(best, conventions),
            None => self.draws.column(quantity, conventions).marginal.sorted.median(),
        }
    }

    /// The best fit, or each parameter's median.
    pub fn central(&self) -> Parameters {
        let [ln_alpha, beta, sigma, phi] = [Quantity::LnAlpha, Quantity::Beta, Quantity::Sigma, Quantity::Phi]
            .map(|quantity| self.estimate(quantity, self.conventions));
        Parameters { ln_alpha, beta, sigma, phi }
    }

    pub fn summary(&self, quantity: Quantity) -> Summary {
        let column = self.draws.column(quantity, self.conventions);
        let sorted = &column.marginal.sorted;
        let method = self.percentile_method();
        let given = self.intervals.iter().find(|(own, _)| *own == quantity);
        let mut interval = given.map_or_else(|| Interval::new(sorted.central(self.level), method), |given| given.1);
        // Refits with φ unknown have tails so long that their SD would be that of the few furthest.
        let (low, high) = sorted.central(WITHIN_ONE_SD);
        let mut se = if self.runs.is_empty() { column.marginal.sd } else { (high - low) / 2.0 };
        if self.unbounded && quantity.is_fish() {
            (interval.upper, se) = (f64::INFINITY, f64::NAN);
        }
        match quantity {
            _ if !self.flat => {}
            Quantity::LnAlpha | Quantity::Alpha | Quantity::Beta => (interval.upper, se) = (f64::INFINITY, f64::NAN),
            Quantity::UMsy => interval.upper = 1.0,
            Quantity::SMsy | Quantity::SGen => interval.lower = 0.0,
            _ => {}
        }
        let value = self.best.map_or_else(|| sorted.median(), |best| quantity.of(&best, self.conventions));
        Summary { value, se, interval, column }
    }

    /// A quantity as a result, with the limits that the data leave open.
    pub fn reported(&self, quantity: Quantity, name: &str, label: &str) -> Reported {
        let Summary { value, interval, .. } = self.summary(quantity);
        Reported::new(name, label, value, quantity.format()).with_interval(interval)
    }

    /// Whether it gives an S_MSY that a goal could rest on.
    pub fn has_s_msy(&self) -> bool {
        let fish = self.estimate(Quantity::SMsy, self.conventions);
        fish > 0.0 && fish.is_finite() && !self.unbounded && !self.flat && !self.is_spent()
    }

    /// Whether the stock has no surplus to speak of.
    pub fn is_spent(&self) -> bool {
        self.is_propped_up
            || self.is_always_short()
            || self.estimate(Quantity::UMsy, Conventions { hilborn: false, ..self.conventions }) < LEAST_HARVEST_RATE
    }

    /// Whether the curve's only surplus is at escapements far below any that were seen.
    fn is_always_short(&self) -> bool {
        self.estimate(Quantity::SEq, self.conventions) < self.fewest / 2.0
    }

    /// What to say of a stock that is spent, reading on from "the stock".
    pub fn decline(&self) -> String {
        match self.chance_of_no_yield() {
            _ if self.is_propped_up => "does not replace itself".into(),
            chance if self.estimate(Quantity::SMsy, self.conventions) == 0.0 => {
                format!("does not replace itself (the chance of no sustained yield is {})", chance_text(chance))
            }
            _ if self.is_always_short() => "does not replace itself at any escapement that has been seen".into(),
            chance => format!(
                "barely replaces itself, if at all (the chance of no sustained yield is {})",
                chance_text(chance)
            ),
        }
    }

    pub fn chance_of_no_yield(&self) -> f64 {
        self.draws.iter().filter(|draw| self.conventions.curve(draw).ln_alpha <= 0.0).count() as f64
            / self.draws.len() as f64
    }

    /// As `thinned`, with the runs of good and bad years that the intervals allow for.
    pub fn futures(&self, most: usize) -> impl Iterator<Item = Parameters> {
        let with_runs = |(at, draw): (usize, &Parameters)| match self.runs.get(at) {
            Some(&phi) => Parameters { sigma: draw.sigma * (1.0 - phi * phi).sqrt(), phi, ..*draw },
            None => *draw,
        };
        self.draws.iter().enumerate().step_by(self.draws.len().div_ceil(most)).map(with_runs)
    }

    /// At most `most` draws, evenly spread.
    pub fn thinned(&self, most: usize) -> impl Iterator<Item = &Parameters> {
        self.draws.iter().step_by(self.draws.len().div_ceil(most))
    }
}

/// Whether only a prior keeps the draws from passing a bound, from their distances to it. A normal likelihood gives
/// this shape when 5% of it lies beyond the bound.
pub(crate) fn presses_on_bound(distances: Vec<f64>) -> bool {
    let distances = Sorted::new(distances);
    distances.quantile(0.1) < distances.median() / 3.0
}

pub(crate) fn beta_presses_on_zero(draws: &[Parameters]) -> bool {
    presses_on_bound(draws.iter().map(|draw| draw.beta).collect())
}
