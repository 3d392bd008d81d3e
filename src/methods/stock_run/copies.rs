//! Finding the strata whose proportion is a copy of another's.

use super::place::Place;
use std::f64::consts::PI;
use table::Row;

/// Rows with samples of their own are copies when this many times more of them agree than chance would bring.
const BEYOND_CHANCE: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
struct Printed {
    proportion: f64,
    se: Option<f64>,
    sample: Option<f64>,
}

/// For each stratum, the one whose proportion it repeats.
pub(super) fn originals(rows: &[Row], places: &[Place]) -> Vec<Option<usize>> {
    let read = |row: &Row| {
        let sample = row.number("sample_size").filter(|fish| *fish > 0.0);
        Some(Printed { proportion: row.number("proportion")?, se: row.se("proportion").filter(|se| *se > 0.0), sample })
    };
    let printed: Vec<Option<Printed>> = rows.iter().map(read).collect();
    let matching = |wanted: &dyn Fn(usize, Printed) -> bool| -> Vec<usize> {
        (0..rows.len()).filter(|at| printed[*at].is_some_and(|other| wanted(*at, other))).collect()
    };
    let source = |at: usize| {
        let (own, place) = (printed[at]?, &places[at]);
        let is_same = |other: Printed| other.proportion == own.proportion && (other.se == own.se || own.se.is_none());
        let found = match own.sample {
            Some(fish) => {
                let peers = matching(&|other, theirs| places[other].year == place.year && theirs.sample == own.sample);
                let same: Vec<usize> = peers.iter().copied().filter(|other| printed[*other] == Some(own)).collect();
                // About the chance that two samples of one mixture find the same number.
                let chance = (4.0 * PI * fish * own.proportion * (1.0 - own.proportion)).sqrt().recip();
                Some(same).filter(|same| (same.len() - 1) as f64 > BEYOND_CHANCE * chance * (peers.len() - 1) as f64)?
            }
            // Reports assume a bare 0 or 1 outside a stock's season.
            None if own.se.is_none() && own.proportion.fract() == 0.0 => return None,
            None => matching(&|other, theirs| {
                let is_near = places[other].year == place.year || places[other].area() == place.area();
                is_near && is_same(theirs) && theirs.sample.or(theirs.se).is_some()
            }),
        };
        found.into_iter().min_by_key(|other| {
            let (theirs, is_unsampled) = (&places[*other], printed[*other].is_some_and(|one| one.sample.is_none()));
            // A row with no sample takes the nearest sampled one. Any other group must agree on one row.
            let distance = (theirs.area() != place.area(), theirs.year.zip(place.year).map(|(a, b)| a.abs_diff(b)));
            (is_unsampled, (own.sample.is_none() && !is_unsampled).then_some(distance), theirs.rank)
        })
    };
    let sources: Vec<usize> = (0..rows.len()).map(|at| source(at).unwrap_or(at)).collect();
    // Each step leads to a sampled row or to an earlier one, so a chain of copies ends.
    let first = |at: usize| {
        std::iter::successors(Some(at), |at| Some(sources[*at]).filter(|next| next != at)).take(rows.len()).last()
    };
    (0..rows.len()).map(|at| first(at).filter(|first| *first != at)).collect()
}
