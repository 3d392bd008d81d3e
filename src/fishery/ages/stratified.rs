//! Stratified estimates of proportions and numbers.
//!
//! In a stratum of N fish with n sampled, var(p) = (1 − n/N) p(1 − p)/(n − 1). Numbers are N × p summed over the
//! strata, with Goodman's (1960) variance where N is itself an estimate.

use super::borrowing::{self, Lender};
use super::{Fish, effective_sample_size};
use crate::method::{OptionSpec, Options, one_of};
use crate::stats::Estimate;
use crate::stats::interval::{Interval, z};
use crate::stats::score::{self, Binomial};
use std::ops::Range;

one_of! {
    pub(crate) enum Unsampled for "unsampled" {
        Neighbour = ("neighbour", "Joins its nearest neighbour"),
        Season = ("season", "Takes the season's composition"),
    }
}

/// A sample this large that lacks a class shows it to be rare.
pub(crate) const TELLING_SAMPLE: f64 = 30.0;
/// With fewer fish of a class, or not of it, a stratum's variance is a poor guide.
const FEW_FISH: f64 = 5.0;

pub(crate) struct Stratum {
    pub name: String,
    /// `None` when no totals were given.
    pub total: Option<Estimate>,
    pub fish: Vec<Fish>,
}

#[derive(Clone, Copy)]
pub(crate) struct Design {
    pub finite_population: bool,
    /// A stratum with fewer samples has no composition of its own.
    pub fewest_samples: f64,
    /// Such a stratum takes the composition of all the others, where otherwise it joins its neighbour.
    pub season_fills: bool,
}

impl Design {
    pub const UNSAMPLED: OptionSpec =
        OptionSpec::one_of::<Unsampled>("A stratum with too few samples").group("Weighting");
    pub const FEWEST_SAMPLES: OptionSpec =
        OptionSpec::whole("fewest_samples", "Fewest samples for a stratum", Some(2.0), 1.0, 10_000.0)
            .group("Weighting");
    pub const FINITE_POPULATION: OptionSpec =
        OptionSpec::switch("finite_population", "Finite population correction", true)
            .help("Allows for the share of the fish that was sampled.")
            .group("Weighting");
    pub const OPTIONS: [&str; 3] = ["unsampled", "fewest_samples", "finite_population"];

    pub fn new(options: &Options) -> Self {
        Self {
            finite_population: options.switch("finite_population"),
            fewest_samples: options.number("fewest_samples"),
            season_fills: options.is(Unsampled::Season),
        }
    }
}

pub(crate) struct Class {
    pub sampled: f64,
    pub proportion: Estimate,
    /// `None` when no totals were given.
    pub number: Option<Estimate>,
    by_pool: Vec<Binomial>,
}

pub(crate) struct Composition {
    pub classes: Vec<Class>,
    /// The strata with fish but too few samples.
    pub pooled: Vec<String>,
    pub sampled: f64,
    /// `None` when there is no sampling variance.
    pub effective_size: Option<f64>,
    census: bool,
}

/// Neighbouring strata that share one composition.
pub(crate) struct Pool {
    pub strata: Range<usize>,
    /// The one of them that has enough samples.
    core: Option<usize>,
    pub sampled: f64,
    /// The fish that its samples stand for, which is the samples themselves when there are no totals.
    pub weight: Estimate,
}

pub(crate) fn total(strata: &[Stratum]) -> Option<Estimate> {
    strata.iter().map(|stratum| stratum.total.as_ref()).sum()
}

/// Groups the strata so that each pool has enough of the fish that `counts`, and names those that had too few.
pub(crate) fn pools(strata: &[Stratum], design: Design, counts: &dyn Fn(&Fish) -> bool) -> (Vec<Pool>, Vec<String>) {
    let sizes: Vec<f64> = strata
        .iter()
        .map(|stratum| stratum.fish.iter().filter(|fish| counts(fish)).map(|fish| fish.count).sum())
        .collect();
    let has_fish = |at: usize| strata[at].total.as_ref().is_some_and(|total| total.value() > 0.0);
    let cores: Vec<usize> =
        (0..strata.len()).filter(|at| has_fish(*at) && sizes[*at] >= design.fewest_samples).collect();
    let pool = |range: Range<usize>| {
        let sampled = sizes[range.clone()].iter().sum();
        let core = range.clone().find(|at| cores.contains(at));
        Pool { weight: total(&strata[range.clone()]).unwrap_or(Estimate::exact(sampled)), sampled, core, strata: range }
    };
    let thin = (0..strata.len()).filter(|at| has_fish(*at) && !cores.contains(at) && strata.len() > 1);
    let reach = |index: usize| {
        // Strata between two sampled ones go to the nearer, and to the earlier in a tie.
        let edge = |index: usize| cores.get(index).map_or(strata.len(), |next| (cores[index - 1] + next) / 2 + 1);
        if design.season_fills {
            cores[index]..cores[index] + 1
        } else {
            (if index == 0 { 0 } else { edge(index) })..edge(index + 1)
        }
    };
    let pools =
        if cores.is_empty() { vec![pool(0..strata.len())] } else { (0..cores.len()).map(reach).map(pool).collect() };
    (pools, thin.map(|at| strata[at].name.clone()).collect())
}

impl Composition {
    /// `classify` gives a fish's class below `size`, or `None` for a fish that cannot be classed.
    /// The result is `None` with under two such fish, which give no variance.
    pub fn estimate(
        strata: &[Stratum],
        design: Design,
        what: &str,
        size: usize,
        classify: &dyn Fn(&Fish) -> Option<usize>,
    ) -> Option<Self> {
        let tally = |strata: &[Stratum]| {
            let mut counts = vec![0.0; size];
            let classed =
                strata.iter().flat_map(|stratum| &stratum.fish).filter_map(|fish| Some((classify(fish)?, fish.count)));
            classed.for_each(|(class, count)| counts[class] += count);
            counts
        };
        let overall = tally(strata);
        let sampled = Some(overall.iter().sum::<f64>()).filter(|sampled| *sampled >= 2.0)?;
        let (pools, pooled) = pools(strata, design, &|fish| classify(fish).is_some());
        let total = total(strata);
        let covered: Estimate = pools.iter().map(|pool| &pool.weight).sum();
        let (mut numbers, mut by_pool) = (vec![Estimate::exact(0.0); size], vec![Vec::new(); size]);
        let season: Vec<f64> = overall.iter().map(|count| count / sampled).collect();
        let shares_of =
            |pool: &Pool| tally(&strata[pool.strata.clone()]).iter().map(|count| count / pool.sampled).collect();
        let shares: Vec<Vec<f64>> = pools.iter().map(shares_of).collect();
        for (Pool { strata: range, sampled: n, weight, .. }, shares) in pools.iter().zip(&shares) {
            let unseen =
                if design.finite_population && total.is_some() { (1.0 - n / weight.value()).max(0.0) } else { 1.0 };
            let label = if pools.len() == 1 { what.into() } else { format!("{what}, {}", strata[range.start].name) };
            let (part, worth) = (weight.value() / covered.value(), n / unseen);
            for (pools, share) in by_pool.iter_mut().zip(shares) {
                pools.push(Binomial { weight: part, share: *share, size: worth });
            }
            // A few fish show no variance in a class that they lack, so the whole sample counts as one fish more.
            let is_thin = *n < TELLING_SAMPLE && shares.iter().zip(&season).any(|(own, all)| *own == 0.0 && *all > 0.0);
            let own = if *n > 1.0 { *n } else { 0.0 };
            let blend = |(share, all): (&f64, &f64)| if is_thin { (own * share + all) / (own + 1.0) } else { *share };
            let spread: Vec<f64> = shares.iter().zip(&season).map(blend).collect();
            let errors = Estimate::composition(&label, &spread, unseen / (n - 1.0).max(1.0));
            for ((number, error), share) in numbers.iter_mut().zip(errors).zip(shares) {
                // Goodman's correction is for a share's own variance, and not for one that stands in.
                let share = error.apply(*share, 1.0);
                *number += if *n > 1.0 && !is_thin { share * weight } else { share.times_to_first_order(weight) };
            }
        }
        let whole = total.as_ref().map_or(1.0, Estimate::value);
        let part = |at: usize| strata[at].total.as_ref().map_or(0.0, |fish| fish.value() / whole);
        let lender = |(pool, shares): (&Pool, Vec<f64>)| {
            // A thin stratum's own few fish stand for some of it.
            let own =
                |at: usize| tally(&strata[at..=at]).iter().sum::<f64>() / pool.sampled * pool.weight.value() / whole;
            let borrowers = pool.strata.clone().map(|at| (at, (part(at) - own(at)).max(0.0))).collect();
            Some(Lender { place: pool.core?, shares, borrowers })
        };
        let lenders: Vec<Lender> = pools.iter().zip(shares).filter_map(lender).collect();
        let unpooled = (1.0 - covered.value() / whole).max(0.0);
        for errors in borrowing::errors(&lenders, &season, unpooled, &format!("{what}, unsampled strata")) {
            numbers.iter_mut().zip(errors).for_each(|(number, error)| *number += error * covered.value());
        }
        let class = |((number, sampled), by_pool): ((Estimate, f64), Vec<Binomial>)| {
            let proportion = &number / &covered;
            let scaled = |total: &Estimate| {
                if total.value() > covered.value() * (1.0 + 1e-12) { &proportion * total } else { number }
            };
            Class { sampled, number: total.as_ref().map(scaled), proportion, by_pool }
        };
        let classes: Vec<Class> = numbers.into_iter().zip(overall).zip(by_pool).map(class).collect();
        let effective_size =
            effective_sample_size(classes.iter().map(|class| (class.proportion.value(), class.proportion.variance())));
        let census = design.finite_population && total.is_some_and(|total| total.value() <= sampled);
        Some(Self { classes, pooled, sampled, effective_size, census })
    }

    /// The simple random sample that this one is worth, which is endless for a census.
    pub fn worth(&self) -> f64 {
        self.effective_size.unwrap_or(if self.census { f64::INFINITY } else { self.sampled })
    }

    /// Wilson's score interval, on the sample size that would give this variance in a simple random sample.
    pub fn proportion_interval(&self, class: &Class, level: f64) -> Interval {
        let (p, variance) = (class.proportion.value().min(1.0), class.proportion.variance());

        // A rare class that a large stratum happened to miss looks too precise, so the whole sample's size caps its own.
        let own = if variance > 1e-18 { p * (1.0 - p) / variance + 1.0 } else { f64::INFINITY };
        let n = own.min(self.worth());
        let pull = z(level).powi(2) / n;
        let (centre, reach) = (p + pull / 2.0, (pull * p * (1.0 - p) + pull * pull / 4.0).sqrt());
        let mut ends = ((centre - reach) / (1.0 + pull), (centre + reach) / (1.0 + pull));
        // A sample with few of the class understates how many its stratum could hold, and one with few others likewise.
        let has_few = |share: fn(f64) -> f64| class.by_pool.iter().any(|pool| share(pool.share) * pool.size < FEW_FISH);
        if class.by_pool.len() > 1 && has_few(|share| share) {
            ends.1 = ends.1.max(score::limit(&class.by_pool, z(level)));
        }
        if class.by_pool.len() > 1 && has_few(|share| 1.0 - share) {
            ends.0 = ends.0.min(score::limit(&class.by_pool, -z(level)));
        }
        Interval::new(ends, "Wilson score on the effective sample size").within(0.0, 1.0)
    }

    /// The proportion's interval times the total, with the number's own variance in place of the proportion's.
    ///
    /// An uncertain stratum total can move a proportion and leave the number alone, or the other way about.
    pub fn number_interval(&self, class: &Class, number: &Estimate, total: f64, level: f64) -> Interval {
        let (p, ends) = (class.proportion.value(), self.proportion_interval(class, level));
        let from_share = class.proportion.variance() * total * total;
        let widen = |end: f64, side: f64| match p > 0.0 && end > 0.0 {
            true => {
                let extra = ((number.variance() - from_share) / number.value().powi(2)).max(0.0);
                let kept = if from_share > number.variance() { (number.variance() / from_share).sqrt() } else { 1.0 };
                number.value() * (side * (kept * (end / p).ln()).hypot(z(level) * extra.ln_1p().sqrt())).exp()
            }
            false => end * total,
        };
        let seen = if total < self.sampled { 0.0 } else { class.sampled.min(number.value()) };
        Interval::new((widen(ends.lower, -1.0), widen(ends.upper, 1.0)), ends.method).within(seen, f64::INFINITY)
    }
}
