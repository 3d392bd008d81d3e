//! The best values of the other parameters as one is moved, which say where to start the next fit of a profile.

pub struct Path<'a> {
    best: &'a [f64],
    held: usize,
    last: Vec<f64>,
    before: Vec<f64>,
}

impl<'a> Path<'a> {
    pub fn new(best: &'a [f64], held: usize) -> Self {
        Self { best, held, last: best.to_vec(), before: best.to_vec() }
    }

    pub fn reach(&mut self, found: Vec<f64>) {
        self.before = std::mem::replace(&mut self.last, found);
    }

    /// By a parabola through the best fit and the last two where `value` is near them, and otherwise by a line.
    pub fn towards(&self, value: f64) -> Vec<f64> {
        let from_best = |value: f64| value - self.best[self.held];
        let [to, last, before] = [value, self.last[self.held], self.before[self.held]].map(from_best);
        let parabola = [to / last * (to - before) / (last - before), to / before * (to - last) / (before - last)];
        let line = [if (to / last).is_finite() { (to / last).clamp(-1.0, 4.0) } else { 0.0 }, 0.0];
        let [a, b] = if to * last > 0.0 && parabola.iter().all(|weight| weight.abs() < 4.0) { parabola } else { line };
        let points = self.best.iter().zip(&self.last).zip(&self.before);
        points.map(|((best, last), before)| best + a * (last - best) + b * (before - best)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Path;

    #[test]
    fn a_parabola_is_followed_exactly() {
        let mut path = Path::new(&[1.0, 1.0], 0);
        path.reach(vec![2.0, 4.0]);
        assert_eq!(path.towards(3.0), [3.0, 7.0]);
        path.reach(vec![3.0, 9.0]);
        assert_eq!(path.towards(4.0), [4.0, 16.0]);
    }
}
