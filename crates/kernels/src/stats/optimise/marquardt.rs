//! Levenberg–Marquardt steps, with parameters that press on a limit left out of each step.

use super::limits::{Limits, Minimum, confine};

const MOST_STEPS: usize = 500;
const LEAST_DAMPING: f64 = 1e-9;
const MOST_DAMPING: f64 = 1e12;

/// A sum of squares with its own linear algebra, so that a sparse model can solve its steps cheaply.
pub trait Surface {
    /// The sum of squares at `point`. It also keeps the gradient and curvature there for the other two calls.
    fn visit(&mut self, point: &[f64]) -> f64;

    /// Half the gradient, Jᵀr.
    fn gradient(&self) -> &[f64];

    /// Solves (JᵀJ + `damping` × diagonal) step = −Jᵀr for the free parameters, with no step in the others.
    fn step(&self, free: &[bool], damping: f64) -> Option<Vec<f64>>;
}

/// Goes downhill until a step promises less than `tolerance`, as a share of the sum of squares.
/// The surface is left at the minimum.
pub fn descend(surface: &mut dyn Surface, start: &[f64], limits: &[Limits], tolerance: f64) -> Minimum {
    search(surface, start, limits, tolerance, false)
}

/// As `descend`, and then takes the last small step on trust, which gains a digit or two for nothing.
pub fn anticipate(surface: &mut dyn Surface, start: &[f64], limits: &[Limits], tolerance: f64) -> Minimum {
    search(surface, start, limits, tolerance, true)
}

fn search(surface: &mut dyn Surface, start: &[f64], limits: &[Limits], tolerance: f64, trusts: bool) -> Minimum {
    let mut at = start.to_vec();
    confine(&mut at, limits);
    let mut value = surface.visit(&at);
    if !value.is_finite() {
        return Minimum { at, value: f64::INFINITY, converged: false };
    }
    let mut damping = LEAST_DAMPING;
    for _ in 0..MOST_STEPS {
        let gradient = surface.gradient();
        let is_free = |((&x, &slope), &(least, most)): ((&f64, &f64), &Limits)| {
            (x > least || slope < 0.0) && (x < most || slope > 0.0)
        };
        let free: Vec<bool> = at.iter().zip(gradient).zip(limits).map(is_free).collect();
        if let Some(step) = surface.step(&free, damping) {
            let promised = -step.iter().zip(gradient).map(|(step, slope)| step * slope).sum::<f64>();
            let mut next: Vec<f64> = at.iter().zip(&step).map(|(x, step)| x + step).collect();
            confine(&mut next, limits);
            // Heavy damping shrinks the promise without bringing the minimum any nearer.
            if promised * (1.0 + damping) <= tolerance * value + f64::MIN_POSITIVE {
                let (at, value) = if trusts { (next, value - promised) } else { (at, value) };
                return Minimum { at, value, converged: true };
            }
            let next_value = surface.visit(&next);
            if next_value < value {
                let poor = value - next_value < 0.25 * promised;
                damping = if poor { (damping * 2.0).max(1e-3) } else { (damping / 5.0).max(LEAST_DAMPING) };
                (at, value) = (next, next_value);
                continue;
            }
            surface.visit(&at);
            if damping > MOST_DAMPING {
                // No step, however short, goes down: this is the minimum to within rounding.
                return Minimum { at, value, converged: true };
            }
        } else if damping > MOST_DAMPING {
            break;
        }
        damping = (damping * 8.0).max(1e-3);
    }
    Minimum { at, value, converged: false }
}
