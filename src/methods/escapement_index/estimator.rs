//! Filling missed streams, and measuring the error of that by hiding known counts.

use super::counts::Counts;
use crate::fishery::onward::MUCH_FILLED;
use crate::order::Order;
use crate::stats::interval::{Hidden, Interval};
use crate::stats::summary::Sorted;

const MOST_ROUNDS: usize = 5000;
const FEWEST_TRIALS: usize = 3;
/// The nearest years say most of how the streams go together, and keep the work in proportion to the table.
const MOST_TRIALS: usize = 60;
/// A trial tells of all the missed streams if that year has counts for this share of their usual fish.
const MOST_OF_THEM: f64 = 0.7;
/// Streams that usually hold less of the index than this say too little of the rest.
const LEAST_COUNTED: f64 = 0.1;
/// Of a usual year's fish.
const NEARLY_EMPTY: f64 = 0.02;

pub(super) struct Filled {
    pub fish: f64,
    /// `None` where too few years could be tried.
    pub error: Option<(f64, Interval)>,
}

pub(super) struct Year {
    pub counted: f64,
    /// Of the fish counted.
    pub se: f64,
    /// Each missed stream's place and fill.
    pub streams: Vec<(usize, Filled)>,
    pub filled: Filled,
}

/// Each stream's size in the model year × stream, on whose products repeated filling settles.
fn stream_sizes(fish: &[Vec<Option<f64>>], streams: usize) -> Vec<f64> {
    let mut sizes = vec![1.0; streams];
    for _ in 0..MOST_ROUNDS {
        let mut sums = vec![(0.0, 0.0); streams];
        for year in fish {
            let strength = strength(year, &sizes, &[]).unwrap_or(0.0);
            for (sum, count) in sums.iter_mut().zip(year).filter_map(|(sum, count)| Some((sum, (*count)?))) {
                *sum = (sum.0 + count, sum.1 + strength);
            }
        }
        let next: Vec<f64> = sums.iter().map(|(fish, years)| if *fish > 0.0 { fish / years } else { 0.0 }).collect();
        let is_settled = next.iter().zip(&sizes).all(|(next, size)| (next - size).abs() <= 1e-12 * size);
        sizes = next;
        if is_settled {
            break;
        }
    }
    sizes
}

/// The year's counts over the sizes of those streams, without the `hidden` ones, which are in order.
fn strength(year: &[Option<f64>], sizes: &[f64], hidden: &[usize]) -> Option<f64> {
    let known = year.iter().zip(sizes).enumerate().filter(|(at, _)| hidden.binary_search(at).is_err());
    let (fish, size) =
        known.fold((0.0, 0.0), |sum, (_, (count, size))| count.map_or(sum, |count| (sum.0 + count, sum.1 + size)));
    (size > 0.0).then(|| fish / size)
}

/// Empties the years that cannot be filled, so that they get no index and do not sway the others.
///
/// `apart` are the streams that have fish only when the main ones are missed.
pub(super) fn clear_unfillable(counts: &mut Counts, apart: &[usize]) {
    let has_fish = |year: &[Option<f64>], at: usize| year[at].is_some_and(|fish| fish > 0.0);
    for year in counts.fish.iter_mut().filter(|year| year.contains(&None) && apart.iter().any(|at| has_fish(year, *at)))
    {
        year.fill(None);
    }
    let sizes = stream_sizes(&counts.fish, counts.streams.len());
    let all: f64 = sizes.iter().sum();
    let usual = Sorted::new(counts.fish.iter().filter_map(|year| strength(year, &sizes, &[])).collect()).median();
    for year in &mut counts.fish {
        let counted: f64 = year.iter().zip(&sizes).filter(|(count, _)| count.is_some()).map(|(_, size)| size).sum();
        // Creeks that are all but empty may be dry or blocked, and say nothing of the missed streams.
        let least = if strength(year, &sizes, &[]).is_some_and(|own| own > NEARLY_EMPTY * usual) {
            LEAST_COUNTED
        } else {
            1.0 - MUCH_FILLED
        };
        if counted < least * all {
            year.fill(None);
        }
    }
}

/// The first `together` years are filled from one another, and each later one from those before it.
pub(super) fn fill(counts: &Counts, together: usize, level: f64) -> Vec<Option<Year>> {
    let streams = counts.streams.len();
    let (sizes, overall) = (stream_sizes(&counts.fish[..together], streams), stream_sizes(&counts.fish, streams));
    let trials = Trials::new(counts, &overall);
    let (mut totals, mut years) = (vec![0.0; streams], Vec::new());
    for (at, year) in counts.fish.iter().enumerate() {
        let missed: Vec<usize> = (0..streams).filter(|stream| year[*stream].is_none()).collect();
        let sizes = if at < together { sizes.clone() } else { totals.clone() };
        let Some(strength) = strength(year, &sizes, &[]).or(missed.is_empty().then_some(0.0)) else {
            years.push(None);
            continue;
        };
        (0..streams).for_each(|stream| totals[stream] += year[stream].unwrap_or(strength * sizes[stream]));
        let tried = trials.hiding(&missed, at);
        let filled = |scored: &[usize]| {
            let fish = scored.iter().fold(0.0, |sum, stream| sum + strength * sizes[*stream]);
            Filled {
                fish,
                error: trials.error(&tried, scored).map(|error| error.around(fish, trials.offset(scored), level)),
            }
        };
        let streams = missed.iter().map(|stream| (*stream, filled(&[*stream]))).collect();
        years.push(Some(Year {
            counted: year.iter().flatten().sum(),
            se: counts.ses[at],
            streams,
            filled: filled(&missed),
        }));
    }
    years
}

struct Trials<'a> {
    counts: &'a Counts<'a>,
    sizes: &'a [f64],
    strengths: Vec<f64>,
    /// Of each stream: its fish, and the strengths of the years in which it was counted.
    sums: Vec<(f64, f64)>,
}

/// A year with some streams hidden: its counts, its strength from the rest, and each stream's size from the other years.
type Trial<'a> = (&'a [Option<f64>], f64, Vec<f64>);

impl<'a> Trials<'a> {
    fn new(counts: &'a Counts, sizes: &'a [f64]) -> Self {
        let strengths: Vec<f64> = counts.fish.iter().map(|year| strength(year, sizes, &[]).unwrap_or(0.0)).collect();
        let sum = |stream: usize| {
            let counted =
                counts.fish.iter().zip(&strengths).filter_map(|(year, strength)| Some((year[stream]?, strength)));
            counted.fold((0.0, 0.0), |sum, (fish, strength)| (sum.0 + fish, sum.1 + strength))
        };
        Self { counts, sizes, sums: (0..sizes.len()).map(sum).collect(), strengths }
    }

    fn hiding(&self, hidden: &[usize], own: usize) -> Vec<Trial<'a>> {
        let fish = &self.counts.fish;
        let mut others: Vec<usize> =
            (0..fish.len()).filter(|at| hidden.iter().any(|stream| fish[*at][*stream].is_some())).collect();
        others.order_by_key(|at| at.abs_diff(own));
        let trial = |at: usize| {
            let without = |(count, (sum, years)): (&Option<f64>, &(f64, f64))| {
                let size = count.map_or(0.0, |count| (sum - count) / (years - self.strengths[at]));
                if size.is_finite() { size.max(0.0) } else { 0.0 }
            };
            let sizes: Vec<f64> = fish[at].iter().zip(&self.sums).map(without).collect();
            Some((&fish[at][..], strength(&fish[at], &sizes, hidden)?, sizes))
        };
        others.into_iter().take(MOST_TRIALS).filter_map(trial).collect()
    }

    /// A twentieth of these streams' usual fish.
    fn offset(&self, scored: &[usize]) -> f64 {
        0.05 * self.size(scored) * self.strengths.iter().sum::<f64>() / self.strengths.len() as f64
    }

    fn size(&self, streams: &[usize]) -> f64 {
        streams.iter().fold(0.0, |sum, stream| sum + self.sizes[*stream])
    }

    /// Years that have few of the streams overstate the error of their sum, so they are a last resort.
    fn error(&self, trials: &[Trial], scored: &[usize]) -> Option<Hidden> {
        let errors = |least_share: f64| {
            let error = |(year, strength, sizes): &Trial| {
                let known: Vec<usize> =
                    scored.iter().copied().filter(|stream| year[*stream].is_some() && sizes[*stream] > 0.0).collect();
                let offset =
                    Some(self.offset(&known)).filter(|_| self.size(&known) > least_share * self.size(scored))?;
                let sum = |fish: &dyn Fn(usize) -> f64| known.iter().fold(offset, |sum, stream| sum + fish(*stream));
                Some((sum(&|stream| year[stream].unwrap_or(0.0)) / sum(&|stream| strength * sizes[stream])).ln())
            };
            Hidden::of(&trials.iter().filter_map(error).collect::<Vec<_>>())
        };
        Some(errors(MOST_OF_THEM))
            .filter(|error| error.trials >= 2 * FEWEST_TRIALS)
            .or_else(|| Some(errors(0.0)).filter(|error| error.trials >= FEWEST_TRIALS))
    }
}
