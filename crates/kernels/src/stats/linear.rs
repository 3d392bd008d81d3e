//! Linear least squares that takes one row at a time, so that a fit to the earlier rows is always at hand.

/// The triangle R of a QR decomposition by Givens rotations, with the response as its last column.
#[derive(Clone)]
pub struct Linear {
    pub terms: usize,
    pub rows: usize,
    upper: Vec<f64>,
}

impl Linear {
    pub fn new(terms: usize) -> Self {
        Self { terms, rows: 0, upper: vec![0.0; (terms + 1) * (terms + 1)] }
    }

    fn at(&self, row: usize, column: usize) -> f64 {
        self.upper[row * (self.terms + 1) + column]
    }

    /// `row` is the terms and then the response, and is used up.
    pub fn add(&mut self, row: &mut [f64]) {
        for (at, own) in self.upper.chunks_exact_mut(self.terms + 1).enumerate() {
            let length = (own[at] * own[at] + row[at] * row[at]).sqrt();
            if length > 0.0 {
                let (cos, sin) = (own[at] / length, row[at] / length);
                for (own, new) in own[at..].iter_mut().zip(&mut row[at..]) {
                    (*own, *new) = (cos * *own + sin * *new, cos * *new - sin * *own);
                }
            }
        }
        self.rows += 1;
    }

    /// The length of the part of a column that the earlier ones do not explain.
    pub fn unexplained(&self, column: usize) -> f64 {
        self.at(column, column)
    }

    /// For terms that are scaled to about 1.
    pub fn is_determined(&self) -> bool {
        self.rows > self.terms && (0..self.terms).all(|term| self.unexplained(term) > 1e-7)
    }

    pub fn squares(&self) -> f64 {
        self.unexplained(self.terms).powi(2)
    }

    pub fn freedom(&self) -> f64 {
        self.rows as f64 - self.terms as f64
    }

    /// With independent normal `shocks` of SD σ, this is a draw from the coefficients' distribution. With zeros it is the fit.
    pub fn coefficients(&self, shocks: &mut dyn FnMut() -> f64) -> Vec<f64> {
        let mut found = vec![0.0; self.terms];
        for term in (0..self.terms).rev() {
            let later: f64 = (term + 1..self.terms).map(|other| self.at(term, other) * found[other]).sum();
            found[term] = (self.at(term, self.terms) + shocks() - later) / self.at(term, term);
        }
        found
    }

    /// The variance of the fit at these terms, over σ².
    pub fn leverage(&self, terms: &[f64]) -> f64 {
        let mut solved = vec![0.0; self.terms];
        for term in 0..self.terms {
            let earlier: f64 = (0..term).map(|other| self.at(other, term) * solved[other]).sum();
            solved[term] = (terms[term] - earlier) / self.at(term, term);
        }
        solved.iter().map(|part| part * part).sum()
    }
}
