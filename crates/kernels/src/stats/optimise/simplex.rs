//! Nelder and Mead's simplex, for a few parameters and no derivatives.

use super::limits::{Limits, Minimum, confine};
use crate::order::Order;

const STEPS_PER_PARAMETER: usize = 1_000;
const MOST_RESTARTS: usize = 8;
const TOLERANCE: f64 = 1e-13;

type Vertex = (Vec<f64>, f64);

/// Minimises `f`, which may be infinite or NaN where a point is impossible. `scales` are rough standard errors.
pub fn minimise(start: &[f64], scales: &[f64], limits: &[Limits], f: &dyn Fn(&[f64]) -> f64) -> Minimum {
    let vertex = |mut point: Vec<f64>| {
        confine(&mut point, limits);
        let value = f(&point);
        (point, if value.is_nan() { f64::INFINITY } else { value })
    };
    let (mut best, mut scales) = (vertex(start.to_vec()), scales.to_vec());
    // A simplex can collapse short of the minimum, most of all on a limit, so only a fresh one that gains nothing counts.
    for _ in 0..MOST_RESTARTS {
        let mut simplex = vec![best.clone()];
        for (i, (least, most)) in limits.iter().enumerate().filter(|(_, (least, most))| least < most) {
            let mut point = best.0.clone();
            point[i] += if most - point[i] >= point[i] - least { scales[i] } else { -scales[i] };
            simplex.push(vertex(point));
        }
        let (before, settled) = (best.1, contract(&mut simplex, &vertex));
        best = simplex.swap_remove(0);
        if best.1 == f64::INFINITY {
            break;
        }
        let least_gain = 100.0 * TOLERANCE * (1.0 + best.1.abs());
        if settled && before - best.1 <= least_gain {
            let Some((i, step, inside)) = just_inside(&best, &scales, limits, least_gain, &vertex) else {
                return Minimum { at: best.0, value: best.1, converged: true };
            };
            (scales[i], best) = (step, inside);
        }
    }
    Minimum { at: best.0, value: best.1, converged: false }
}

/// A simplex on a limit steps over a minimum that is nearer than its scale. Gives the parameter, step and better point.
fn just_inside(
    best: &Vertex,
    scales: &[f64],
    limits: &[Limits],
    least_gain: f64,
    vertex: &dyn Fn(Vec<f64>) -> Vertex,
) -> Option<(usize, f64, Vertex)> {
    for (i, (least, most)) in limits.iter().enumerate().filter(|(_, (least, most))| least < most) {
        let (above, below) = (best.0[i] - least, most - best.0[i]);
        let steps = (1..=8).map(|shrink| scales[i] * 0.2f64.powi(shrink));
        for step in steps.take_while(|step| above.min(below) < *step) {
            let mut point = best.0.clone();
            point[i] += if below >= above { step } else { -step };
            let inside = vertex(point);
            if best.1 - inside.1 > least_gain {
                return Some((i, step, inside));
            }
        }
    }
    None
}

/// Moves the simplex until its vertices agree, and says whether they did. The best vertex ends up first.
fn contract(simplex: &mut [Vertex], vertex: &dyn Fn(Vec<f64>) -> Vertex) -> bool {
    let last = simplex.len() - 1;
    let between = |from: &[f64], to: &[f64], share: f64| {
        vertex(from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect())
    };
    for _ in 0..=STEPS_PER_PARAMETER * last {
        simplex.order_by(|a, b| a.1.total_cmp(&b.1));
        let (least, most) = (simplex[0].1, simplex[last].1);
        if least == most || most - least <= TOLERANCE * (1.0 + least.abs()) {
            return true;
        }
        let centre: Vec<f64> = (0..simplex[0].0.len())
            .map(|i| simplex[..last].iter().map(|(point, _)| point[i]).sum::<f64>() / last as f64)
            .collect();
        let towards_worst = |share: f64| between(&centre, &simplex[last].0, share);
        let reflected = towards_worst(-1.0);
        simplex[last] = if reflected.1 < least {
            Some(towards_worst(-2.0)).filter(|expanded| expanded.1 < reflected.1).unwrap_or(reflected)
        } else if reflected.1 < simplex[last - 1].1 {
            reflected
        } else {
            let contracted = towards_worst(if reflected.1 < most { -0.5 } else { 0.5 });
            if contracted.1 >= reflected.1.min(most) {
                for i in 1..=last {
                    simplex[i] = between(&simplex[0].0, &simplex[i].0, 0.5);
                }
                continue;
            }
            contracted
        };
    }
    simplex.order_by(|a, b| a.1.total_cmp(&b.1));
    false
}
