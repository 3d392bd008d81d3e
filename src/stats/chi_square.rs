//! Chi-square tests.
