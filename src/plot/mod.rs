//! Figure data drawn with plotters.
