//! Fitting the model, and profiling each parameter.

use crate::stats::Estimate;
use crate::stats::optimise::{Limits, Minimum, Path, Surface, anticipate, descend, holding};
use crate::stats::profile::{Profile, calibrated_level};
use kernels::reconstruction::model::Variances;
use kernels::reconstruction::model::{Model, Observation, Source};
use kernels::reconstruction::surface::SumOfSquares;

/// How closely the sum of squares is minimised: for the estimates, an interval's ends, and a plotted curve.
const FIT_TOLERANCE: f64 = 1e-14;
const END_TOLERANCE: f64 = 1e-9;
const CURVE_TOLERANCE: f64 = 1e-5;

/// Each index's variance is pulled towards that of all indices with this many degrees of freedom. Left alone, the
/// years can follow one index exactly and send its variance to zero.
const POOLING: f64 = 1.0;
const LEAST_FREEDOM: f64 = 2.0;
const LEAST_SD: f64 = 0.01;
const MOST_ROUNDS: usize = 2_000;

pub(super) struct Fit {
    /// With estimated variances, its weights are the estimated standard deviations.
    pub model: Model,
    pub variances: Variances,
    pub limits: Vec<Limits>,
    pub best: Minimum,
    /// Of each log parameter, from the curvature. NaN when the surface is flat.
    pub standard_errors: Vec<f64>,
}

impl Fit {
    /// `None` when there are too few observations to estimate the variances.
    pub fn new(mut model: Model, variances: Variances, start: &[f64]) -> Option<Self> {
        let limits = model.limits();
        let mut best = minimise(&model, start, &limits);
        if variances != Variances::Weighted {
            best = estimate_variances(&mut model, best, &limits, variances == Variances::Scaled)?;
        }
        let mut surface = SumOfSquares::new(&model);
        surface.visit(&best.at);
        let scale = if variances == Variances::Weighted { best.value / model.observations.len() as f64 } else { 1.0 };
        let standard_errors = surface.covariance().map_or(vec![f64::NAN; limits.len()], |covariance| {
            covariance.variances.iter().map(|variance| (scale * variance).sqrt()).collect()
        });
        Some(Self { model, variances, limits, best, standard_errors })
    }

    pub fn run(&self, year: usize) -> f64 {
        self.model.run(&self.best.at, year)
    }

    /// The negative log-likelihood, less its constants, at a sum of squares. With weights this is Equation 9.
    pub fn objective(&self, sum_of_squares: f64) -> f64 {
        match self.variances {
            Variances::Weighted => self.model.observations.len() as f64 / 2.0 * sum_of_squares.ln(),
            Variances::Scaled | Variances::Estimated => sum_of_squares / 2.0,
        }
    }

    /// Allows for the parameters fitted: in the SEs, and by giving the chi-square level that matches t at `level`.
    pub fn calibrate(&mut self, level: f64) -> f64 {
        let (observations, parameters) = (self.model.observations.len() as f64, self.model.parameters() as f64);
        if self.variances == Variances::Weighted {
            self.standard_errors.iter_mut().for_each(|se| *se *= (observations / (observations - parameters)).sqrt());
        }
        calibrated_level(level, observations, parameters, self.variances != Variances::Weighted)
    }

    /// The part of the harvest's SE that the run has beyond the escapement's. A total for that year takes some away.
    pub fn harvest_error(&self, year: usize) -> f64 {
        let own = self.model.observations.iter().find(|one| one.year == year && one.source == Source::Total);
        let ln_run_se = self.standard_errors[year] * self.best.at[year].exp() / self.run(year);
        let leverage =
            own.filter(|_| self.variances != Variances::Weighted).map(|one| (ln_run_se / one.weight).powi(2));
        self.model.years[year].harvest_se * (1.0 - 2.0 * leverage.unwrap_or(0.0)).max(0.0).sqrt()
    }

    /// Each year's, with the errors that it shares with the others through the scalers and catchabilities.
    pub fn escapements(&self) -> Option<Vec<Estimate>> {
        let mut surface = SumOfSquares::new(&self.model);
        surface.visit(&self.best.at);
        let covariance = surface.covariance()?;
        let scalers = self.model.indices.iter().map(|index| format!("Scaler of {index}"));
        let names = scalers.chain(self.model.strata.iter().map(|name| format!("Catchability {name}").trim().into()));
        let sources: Vec<Estimate> = names.map(|name| Estimate::input(&name, 0.0, 1.0)).collect();
        let escapement = |(year, shifts): (usize, &Vec<f64>)| {
            let shared: Estimate = sources.iter().zip(shifts).map(|(source, shift)| source * *shift).sum();
            let own = (covariance.variances[year] - shared.variance()).max(0.0).sqrt();
            let (fish, error) = (self.best.at[year].exp(), shared + Estimate::input("Escapement", 0.0, own));
            error.apply(fish, fish * self.standard_errors[year] / error.se())
        };
        Some(covariance.shared_shifts()?.iter().enumerate().map(escapement).collect())
    }

    /// On the log scale, with no curve.
    pub fn interval(&self, parameter: usize, level: f64) -> Profile {
        let (best, se) = (self.best.at[parameter], self.standard_errors[parameter].min(2.0));
        Profile::search(best, se, self.limits[parameter], level, self.rise(parameter, END_TOLERANCE))
    }

    /// On the log scale.
    pub fn profile(&self, parameter: usize, level: f64) -> Profile {
        self.interval(parameter, level).with_curve(self.limits[parameter], self.rise(parameter, CURVE_TOLERANCE))
    }

    fn rise(&self, parameter: usize, tolerance: f64) -> impl FnMut(f64) -> f64 {
        let mut surface = SumOfSquares::new(&self.model);
        let mut path = Path::new(&self.best.at, parameter);
        move |value| {
            let limits = holding(&self.limits, parameter, value);
            let found = anticipate(&mut surface, &path.towards(value), &limits, tolerance);
            path.reach(found.at);
            self.objective(found.value) - self.objective(self.best.value)
        }
    }
}

/// Where catchability is so high that every fish is caught, the surface is flat and no slope leads down. A start
/// that strands a catchability there is given a second try from the model's own value.
fn minimise(model: &Model, start: &[f64], limits: &[Limits]) -> Minimum {
    let mut surface = SumOfSquares::new(model);
    let found = descend(&mut surface, start, limits, FIT_TOLERANCE);
    let stranded = |parameter: usize| found.at[parameter] > limits[parameter].1 - 2.0;
    if !model.catchabilities().any(stranded) {
        return found;
    }
    let mut start = found.at.clone();
    start[model.catchabilities()].copy_from_slice(&model.start()[model.catchabilities()]);
    Some(descend(&mut surface, &start, limits, FIT_TOLERANCE))
        .filter(|again| again.value < found.value)
        .unwrap_or(found)
}

/// Restricted maximum likelihood for the linearised model: each variance is the source's sum of squares over its
/// observations less their leverage. A count with an SE of its own has that variance too, and says less of its source's.
/// Fit and variances are updated in turn. With `is_scaled` the sources keep their ratios, as one group.
fn estimate_variances(model: &mut Model, mut best: Minimum, limits: &[Limits], is_scaled: bool) -> Option<Minimum> {
    let catch = model.indices.len();
    let group = |source: Source| match source {
        Source::Index(index) if !is_scaled => Some(index),
        Source::Index(_) | Source::Catch { .. } => Some(catch),
        Source::Total => None,
    };
    let source_variance = |one: &Observation| one.weight.powi(2) - one.known_variance;
    let unit = |one: &Observation| if is_scaled { source_variance(one) } else { 1.0 };
    let mut is_held = false;
    for round in 0..MOST_ROUNDS {
        let mut surface = SumOfSquares::new(model);
        best = descend(&mut surface, &best.at, limits, FIT_TOLERANCE);
        let covariance = surface.covariance()?;
        let (mut squares, mut freedom, mut spare) = (vec![0.0; catch + 1], vec![0.0; catch + 1], 0.0);
        model.residuals(&best.at, |observation, residual| {
            if let Some(group) = group(observation.source) {
                let variance = observation.weight.powi(2);
                let (share, own) = (
                    source_variance(observation) / variance,
                    1.0 - covariance.of_fitted(observation.year, &residual) / variance,
                );
                squares[group] += (share * residual.value).powi(2) / unit(observation);
                freedom[group] += share * own;
                spare += own;
            }
        });
        // Variances so small that the totals take up the freedom cannot be estimated, so they are held above that.
        if spare < LEAST_FREEDOM && round == 0 {
            return None;
        } else if spare < LEAST_FREEDOM {
            is_held = true;
            model.observations.iter_mut().filter(|one| one.source != Source::Total).for_each(|one| one.weight *= 1.02);
            continue;
        } else if is_held {
            return Some(minimise(model, &best.at, limits));
        }
        let pooled = squares[..catch].iter().sum::<f64>() / freedom[..catch].iter().sum::<f64>();
        let mut moved: f64 = 0.0;
        for observation in &mut model.observations {
            let Some(group) = group(observation.source) else { continue };
            let pooling = if group == catch { (0.0, 0.0) } else { (POOLING * pooled, POOLING) };
            let sd = (unit(observation) * (squares[group] + pooling.0) / (freedom[group] + pooling.1)).sqrt();
            // A source that is fitted exactly, such as a lone week, says nothing of its variance.
            let sd = if sd.is_finite() && freedom[group] + pooling.1 > 1e-6 {
                sd.max(LEAST_SD).hypot(observation.known_variance.sqrt())
            } else {
                observation.weight
            };
            moved = moved.max((sd / observation.weight).ln().abs());
            observation.weight = sd;
        }
        if moved < 1e-6 {
            return Some(minimise(model, &best.at, limits));
        }
    }
    Some(Minimum { converged: false, ..minimise(model, &best.at, limits) })
}
