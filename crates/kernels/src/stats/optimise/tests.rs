use super::*;

/// Rosenbrock's valley, least at (1, 1). With x held, it is least at y = x².
fn valley(point: &[f64], residual: &mut dyn FnMut(f64, &[f64])) {
    residual(10.0 * (point[1] - point[0] * point[0]), &[-20.0 * point[0], 10.0]);
    residual(1.0 - point[0], &[-1.0, 0.0]);
}

fn valley_height(point: &[f64]) -> f64 {
    let mut sum = 0.0;
    valley(point, &mut |residual, _| sum += residual * residual);
    sum
}

#[test]
fn both_minimisers_find_free_limited_and_held_minima() {
    let free = [UNLIMITED; 2];
    for (limits, expected) in [
        (free.to_vec(), [1.0, 1.0]),
        (vec![(-2.0, 0.5), UNLIMITED], [0.5, 0.25]),
        (holding(&free, 0, 3.0), [3.0, 9.0]),
        (vec![(2.0, 2.0), (1.0, 1.0)], [2.0, 1.0]),
    ] {
        let start = [-1.2, 1.0];
        for found in
            [LeastSquares::new(&valley).fit(&start, &limits), minimise(&start, &[0.5, 0.5], &limits, &valley_height)]
        {
            assert!(found.converged, "{found:?}");
            assert!(found.at.iter().zip(expected).all(|(x, expected)| (x - expected).abs() < 1e-5), "{found:?}");
        }
    }
}

#[test]
fn a_straight_line_has_its_textbook_fit() {
    let line = |point: &[f64], residual: &mut dyn FnMut(f64, &[f64])| {
        for (x, y) in [(0.0, 1.0), (1.0, 3.0), (2.0, 2.0)] {
            residual(point[0] + point[1] * x - y, &[1.0, x]);
        }
    };
    let mut problem = LeastSquares::new(&line);
    let found = problem.fit(&[0.0, 0.0], &[UNLIMITED; 2]);
    assert!((found.at[1] - 0.5).abs() < 1e-7 && (found.value - 1.5).abs() < 1e-12);
}

#[test]
fn parameters_that_cannot_be_told_apart_still_reach_a_minimum() {
    let sum = |point: &[f64], residual: &mut dyn FnMut(f64, &[f64])| residual(point[0] + point[1] - 1.0, &[1.0, 1.0]);
    let mut problem = LeastSquares::new(&sum);
    let found = problem.fit(&[0.0, 0.0], &[UNLIMITED; 2]);
    assert!(found.value < 1e-20 && found.converged);
}

#[test]
fn an_impossible_start_does_not_converge() {
    assert!(!minimise(&[0.0], &[1.0], &[UNLIMITED], &|_| f64::NAN).converged);
    assert!(!LeastSquares::new(&|_, residual| residual(f64::NAN, &[1.0])).fit(&[0.0], &[UNLIMITED]).converged);
}

#[test]
fn a_minimum_just_inside_a_limit_is_found() {
    let found = minimise(&[0.5, 0.0], &[0.2; 2], &[(0.0, f64::INFINITY), UNLIMITED], &|point| {
        (1000.0 * point[0] - 1.0).powi(2) + (point[1] - 1.0).powi(2)
    });
    assert!((found.at[0] - 0.001).abs() < 1e-7 && found.converged, "{found:?}");
}
