/// One number on its own, as typed for an option: `3,834,522`, `0.05` or `1e-4`.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    let whole = text.split('.').next()?;
    let grouped = whole.split(',').skip(1).all(|group| group.len() == 3);
    text.replace(',', "").parse().ok().filter(|value: &f64| grouped && value.is_finite())
}

/// Half a unit in the last printed digit.
pub(super) fn rounding(text: &str) -> f64 {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    0.5 * 10f64.powf(exponent.parse().unwrap_or(0.0) - decimals as f64)
}
