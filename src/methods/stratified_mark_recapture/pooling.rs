//! The pooling that the user asks for, and others to set beside it.

use super::counts::{Counts, Pooling, Pools, unpooled};
use super::estimator::{Darroch, Failure};
use crate::error::{Error, Result, quoted};
use crate::host::Host;
use crate::method::Options;
use crate::order::Order;

pub(super) struct Candidate {
    pub pooling: Pooling,
    pub fit: std::result::Result<Darroch, Failure>,
}

impl Candidate {
    fn new(counts: &Counts, pooling: Pooling) -> Self {
        Self { fit: Darroch::new(&counts.pooled(&pooling)), pooling }
    }

    /// Whether it has a fit with no capture probability held at 1.
    pub fn is_sound(&self) -> bool {
        self.fit.as_ref().is_ok_and(|fit| fit.bounded.is_empty())
    }
}

pub(super) fn chosen(options: &Options, counts: &Counts) -> Result<Pooling> {
    Ok(Pooling {
        rows: parse(options, "pool_rows", counts.releases.len())?,
        columns: parse(options, "pool_columns", counts.recoveries.len())?,
    })
}

/// Each item is one pool, such as `1-3` or `2+5`. Strata that none names stand alone.
fn parse(options: &Options, option: &str, strata: usize) -> Result<Pools> {
    let (mut pools, mut alone) = (Pools::new(), vec![true; strata]);
    for item in options.list(option).unwrap_or_default() {
        let refuse = |problem: &str| {
            let remedy = format!("Number the strata from 1 to {strata}, and name each once, as in 1-2; 4+6.");
            Error::new(format!("{} {problem}.", quoted(item)), remedy).for_option(option)
        };
        let place = |text: &str| text.trim().parse::<usize>().ok()?.checked_sub(1).filter(|place| *place < strata);
        let mut pool = Vec::new();
        for part in item.split('+') {
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            let ends = place(first).zip(place(last)).filter(|(first, last)| first <= last);
            let (first, last) = ends.ok_or_else(|| refuse("is not a set of strata"))?;
            pool.extend(first..=last);
        }
        if !pool.iter().all(|stratum| std::mem::take(&mut alone[*stratum])) {
            return Err(refuse("names a stratum that is pooled already"));
        }
        pool.order();
        pools.push(pool);
    }
    pools.extend(unpooled(0..strata).into_iter().filter(|pool| alone[pool[0]]));
    pools.order();
    Ok(pools)
}

/// As the options take it, and empty where nothing is pooled.
pub(super) fn text(pools: &Pools) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    let pool = |pool: &Vec<usize>| pool.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join("+");
    pools.iter().filter(|pool| pool.len() > 1).map(pool).collect::<Vec<_>>().join("; ")
}

/// The chosen pooling first, then none at all, then those met in pooling one side step by step, then regular ones.
pub(super) fn candidates(given: &Counts, chosen: Pooling, host: &Host) -> Vec<Candidate> {
    let mut all = vec![Candidate::new(given, chosen)];
    // Neighbours are found in the strata's own order, and then numbered as they were given.
    let order = given.order();
    let counts = given.pooled(&order);
    let as_given = |pools: &Pools, order: &Pools| {
        let mut pools: Pools = pools.iter().map(|pool| pool.iter().map(|at| order[*at][0]).collect()).collect();
        pools.iter_mut().for_each(|pool| pool.order());
        pools.order();
        pools
    };
    let mut add = |Candidate { pooling, fit }: Candidate| {
        let pooling =
            Pooling { rows: as_given(&pooling.rows, &order.rows), columns: as_given(&pooling.columns, &order.columns) };
        if all.iter().all(|known| known.pooling != pooling) {
            all.push(Candidate { pooling, fit });
        }
    };
    let none = Pooling { rows: unpooled(0..counts.releases.len()), columns: unpooled(0..counts.recoveries.len()) };
    let filled = Pooling { rows: without_empty(&counts), columns: without_empty(&counts.transposed()) };
    add(Candidate::new(&counts, none));
    let steps = filled.rows.len() + filled.columns.len();
    for (by_rows, done) in [(true, 0), (false, filled.rows.len())] {
        let mut next = Some(filled.clone());
        for step in done.. {
            let Some(pooling) = next else { break };
            host.progress("Comparing poolings", step as f64 / steps as f64);
            let fitted = Candidate::new(&counts, pooling);
            next = coarser(&counts, &fitted, by_rows);
            // Pooling the side that has more strata only hides a poor fit, so it is not offered.
            let Pooling { rows, columns } = &fitted.pooling;
            let narrower = if by_rows { rows.len() <= columns.len() } else { columns.len() <= rows.len() };
            if fitted.fit.is_ok() && (narrower || step == done) {
                add(fitted);
            }
        }
    }
    regular(&filled)
        .into_iter()
        .map(|pooling| Candidate::new(&counts, pooling))
        .filter(|one| one.fit.is_ok())
        .for_each(add);
    all
}

/// On the narrower side: each pair of neighbours alone, and then all in twos and in threes, on both sides too.
fn regular(from: &Pooling) -> Vec<Pooling> {
    const MOST_PAIRS: usize = 20;
    let in_runs = |pools: &Pools, length: usize| pools.chunks(length).map(<[_]>::concat).collect::<Pools>();
    let ways = |pools: &Pools| {
        let pair = |first: usize| [&pools[..first], &[pools[first..first + 2].concat()], &pools[first + 2..]].concat();
        let pairs = (0..pools.len() - 1).filter(|_| pools.len() <= MOST_PAIRS).map(pair);
        pairs.chain([2, 3].map(|length| in_runs(pools, length))).collect::<Vec<Pools>>()
    };
    let Pooling { rows, columns } = from;
    let mut all = Vec::new();
    if rows.len() <= columns.len() {
        all.extend(ways(rows).into_iter().map(|rows| Pooling { rows, columns: columns.clone() }));
    }
    if columns.len() <= rows.len() {
        all.extend(ways(columns).into_iter().map(|columns| Pooling { rows: rows.clone(), columns }));
    }
    if rows.len() == columns.len() {
        all.extend([2, 3].map(|length| Pooling { rows: in_runs(rows, length), columns: in_runs(columns, length) }));
    }
    all
}

/// Rows with no recaptures join the one before, or at the start the one after.
fn without_empty(counts: &Counts) -> Pools {
    let mut pools = Pools::new();
    for row in 0..counts.releases.len() {
        match pools.last_mut() {
            Some(pool) if counts.recaptured(row) == 0.0 || pool.iter().all(|row| counts.recaptured(*row) == 0.0) => {
                pool.push(row)
            }
            _ => pools.push(vec![row]),
        }
    }
    pools
}

/// Joins the two neighbours whose capture probabilities differ least, or failing those, with the fewest recaptures.
fn coarser(counts: &Counts, from: &Candidate, by_rows: bool) -> Option<Pooling> {
    let pooled = counts.pooled(&from.pooling);
    let side = if by_rows { pooled } else { pooled.transposed() };
    let own_fit = Darroch::new(&side).ok().filter(|fit| !fit.swapped && fit.bounded.is_empty());
    let cost = |second: usize| match &own_fit {
        Some(fit) => fit.contrast(second - 1, second),
        None => side.recaptured(second - 1) + side.recaptured(second),
    };
    let second = (1..side.releases.len()).min_by(|a, b| cost(*a).total_cmp(&cost(*b)))?;
    let mut pooling = from.pooling.clone();
    let pools = if by_rows { &mut pooling.rows } else { &mut pooling.columns };
    let joined = pools.remove(second);
    pools[second - 1].extend(joined);
    Some(pooling)
}
