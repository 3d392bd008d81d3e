//! The error of giving a stratum with too few samples the composition of others.

use crate::stats::{Estimate, unsampled};

/// A stratum with enough samples.
pub(super) struct Lender {
    /// Among all the strata, in order.
    pub place: usize,
    pub shares: Vec<f64>,
    /// The place of each stratum pooled with it, and its part of the season's fish.
    pub borrowers: Vec<(usize, f64)>,
}

/// Independent errors in the season's shares, each with a term for every class.
///
/// `unpooled` is the part of the fish that has no lender, and takes the `season`'s composition.
pub(super) fn errors(lenders: &[Lender], season: &[f64], unpooled: f64, label: &str) -> Vec<Vec<Estimate>> {
    let mut errors = Vec::new();
    let mut add = |shares: &[f64], sd: f64| {
        // A class that the lender lacks may be in the borrower.
        let spread: Vec<f64> = shares.iter().zip(season).map(|(own, all)| (own + all) / 2.0).collect();
        let terms = || Estimate::composition(label, &spread, sd * sd).iter().map(|one| one.apply(0.0, 1.0)).collect();
        errors.extend((sd > 1e-9).then(terms));
    };
    let sd = |scale: f64| scale.min(unsampled::UNKNOWN).sqrt();
    let neighbours = lenders.windows(2).map(|pair| (&pair[0].shares[..], &pair[1].shares[..]));
    let step = unsampled::scale(neighbours, lenders.len());
    for Lender { place, shares, borrowers } in lenders {
        // Ages drift through a season, so the strata on one side differ from their lender in the same way.
        for side in [std::cmp::Ordering::Less, std::cmp::Ordering::Greater] {
            let own = borrowers.iter().filter(|(at, _)| at.cmp(place) == side);
            add(shares, own.map(|(at, part)| part * sd(step * (at.abs_diff(*place) as f64).powi(2))).sum());
        }
    }
    if unpooled > 0.0 {
        let pairs = lenders
            .iter()
            .enumerate()
            .flat_map(|(at, one)| lenders[..at].iter().map(move |other| (&one.shares[..], &other.shares[..])));
        add(season, unpooled * sd(unsampled::scale(pairs, lenders.len())));
    }
    errors
}
