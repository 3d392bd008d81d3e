//! From data to pixels along one axis, and where its ticks go.

use crate::report::Format;
use crate::report::figure::{Axis, Datum, Figure, Layer, Mark};
use serde::Serialize;
use table::Date;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Across,
    Up,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Scale {
    pub min: f64,
    pub max: f64,
    pub log: bool,
    /// The pixels at `min` and `max`.
    pub start: f64,
    pub end: f64,
}

/// Bars lie flat when the y axis has categories, so they are measured along x.
pub(super) fn bar_direction(figure: &Figure) -> Direction {
    if figure.y.categories.is_empty() { Direction::Up } else { Direction::Across }
}

/// Each bar as `(position, base, tip)`, stacked on the bars of earlier layers. One list for each layer.
pub(super) fn stacked_bars(figure: &Figure) -> Vec<Vec<(f64, f64, f64)>> {
    let mut reached = std::collections::BTreeMap::new();
    let mut stack = |datum: &Datum| {
        let (x, y) = (datum.x?, datum.y?);
        let (position, length) = if bar_direction(figure) == Direction::Up { (x, y) } else { (y, x) };
        let tip = reached.entry((position.to_bits(), length < 0.0)).or_insert(0.0);
        *tip += length;
        Some((position, *tip - length, *tip))
    };
    let bars = |layer: &Layer| layer.data.iter().filter(|_| layer.mark == Mark::Bars).filter_map(&mut stack).collect();
    figure.layers.iter().map(bars).collect()
}

/// The least distance between neighbouring bars.
pub(super) fn bar_spacing(bars: &[Vec<(f64, f64, f64)>]) -> f64 {
    let positions = crate::stats::summary::Sorted::new(bars.iter().flatten().map(|bar| bar.0).collect());
    let gaps = positions.values().windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0);
    gaps.reduce(f64::min).unwrap_or(1.0)
}

impl Scale {
    /// Covers the figure's data. `start` and `end` are set later, once the margins are known.
    pub(super) fn fit(figure: &Figure, direction: Direction) -> Self {
        let axis = if direction == Direction::Across { &figure.x } else { &figure.y };
        let scale = |min, max| Self { min, max, log: axis.log, start: 0.0, end: 1.0 };
        if !axis.categories.is_empty() {
            return scale(-0.5, axis.categories.len() as f64 - 0.5);
        }
        let values = extents(figure, direction).into_iter().chain(axis.min).chain(axis.max);
        let warped = values.filter(|value| !axis.log || *value > 0.0).map(|value| scale(0.0, 1.0).warp(value));
        let (low, high) = warped
            .fold(None, |ends: Option<(f64, f64)>, value| {
                Some(ends.map_or((value, value), |(low, high)| (low.min(value), high.max(value))))
            })
            .unwrap_or((0.0, 1.0));
        let margin = match axis.format {
            Format::Year | Format::Day => (0.02 * (high - low)).max(0.4),
            _ if high - low > 1e-9 * high.abs() => 0.04 * (high - low),
            _ if high == 0.0 => 1.0,
            _ => 0.1 * high.abs(),
        };
        let unwarp = |value: f64| if axis.log { 10f64.powf(value) } else { value };
        let min = axis.min.filter(|min| !axis.log || *min > 0.0).unwrap_or(if low == 0.0 && !axis.log {
            0.0
        } else {
            unwarp(low - margin)
        });
        scale(min, axis.max.filter(|max| *max > min).unwrap_or(unwarp(high + margin)))
    }

    fn warp(&self, value: f64) -> f64 {
        if self.log { value.max(f64::MIN_POSITIVE).log10() } else { value }
    }

    pub(super) fn pixel(&self, value: f64) -> f64 {
        let part = (self.warp(value) - self.warp(self.min)) / (self.warp(self.max) - self.warp(self.min));
        self.start + part * (self.end - self.start)
    }

    /// The pixel, or the nearer edge for a value outside the plot.
    pub(super) fn clamped(&self, value: f64) -> f64 {
        self.pixel(value.max(self.min).min(self.max))
    }

    pub(super) fn holds(&self, value: f64) -> bool {
        let slack = 1e-9 * (self.max - self.min);
        (self.min - slack..=self.max + slack).contains(&value)
    }

    pub(super) fn middle(&self) -> f64 {
        (self.start + self.end) / 2.0
    }

    /// About `wanted` round values and no more than one over, with their labels.
    pub(super) fn ticks(&self, axis: &Axis, wanted: f64) -> Vec<(f64, String)> {
        let rough = (self.max - self.min) / wanted.max(1.0);
        if !(rough > 0.0 && rough.is_finite()) {
            return Vec::new();
        }
        if self.log && self.max > 8.0 * self.min {
            return self.log_ticks(axis.format, wanted);
        }
        if axis.format == Format::Day && rough <= 120.0 {
            return self.day_ticks(rough);
        }
        let decade = 10f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().map(|unit| unit * decade).find(|step| *step >= rough).unwrap_or(10.0 * decade);
        // Counts that all lie under 10 may be in thousands or millions.
        let is_whole = axis.format == Format::Year || (axis.format == Format::Count && self.max >= 10.0);
        let step = if is_whole { step.max(1.0) } else { step };
        let first = (self.min / step - 1e-9).ceil();
        let values = (0..50).map(|count| (first + f64::from(count)) * step).take_while(|value| self.holds(*value));
        values.map(|value| (value, tick_label(axis.format, value, step))).collect()
    }

    fn log_ticks(&self, format: Format, wanted: f64) -> Vec<(f64, String)> {
        let (first, last) = (self.min.log10().floor() as i32, self.max.log10().ceil() as i32);
        let each_decade = wanted / (self.max / self.min).log10();
        let units: &[f64] = if each_decade >= 2.5 {
            &[1.0, 2.0, 5.0]
        } else if each_decade >= 1.6 {
            &[1.0, 3.0]
        } else {
            &[1.0]
        };
        let decades =
            (first..=last).step_by((1.0 / each_decade).ceil().max(1.0) as usize).map(|power| 10f64.powi(power));
        let values = decades.flat_map(|decade| units.iter().map(move |unit| (unit * decade, decade)));
        let shown = values.filter(|(value, _)| (self.min..=self.max).contains(value));
        shown.map(|(value, decade)| (value, tick_label(format, value, decade))).collect()
    }

    fn day_ticks(&self, rough: f64) -> Vec<(f64, String)> {
        let wanted = |day: &i32| {
            let date = Date::from_season_day(*day);
            match rough {
                ..=1.0 => true,
                ..=2.0 => day % 2 == 0,
                ..=5.0 => matches!(date.day, 1 | 6 | 11 | 16 | 21 | 26),
                ..=10.0 => matches!(date.day, 1 | 11 | 21),
                ..=15.0 => matches!(date.day, 1 | 16),
                _ => date.day == 1 && (date.month - 1).is_multiple_of((rough / 30.5).ceil() as u8),
            }
        };
        let days = (self.min.ceil() as i32..=self.max.floor() as i32).filter(wanted).map(f64::from);
        days.map(|day| (day, Format::Day.text(day))).collect()
    }
}

/// Every value that the axis must reach.
fn extents(figure: &Figure, direction: Direction) -> Vec<f64> {
    let mut values = Vec::new();
    for layer in &figure.layers {
        for datum in &layer.data {
            let (value, range) =
                if direction == Direction::Across { (datum.x, datum.x_range) } else { (datum.y, datum.y_range) };
            let half = if layer.mark == Mark::Tiles { 0.5 } else { 0.0 };
            values.extend(value.into_iter().flat_map(|value| [value - half, value + half]));
            values.extend(range.into_iter().flat_map(|(lower, upper)| [lower, upper]).flatten());
        }
    }
    let bars = stacked_bars(figure);
    let half = bar_spacing(&bars) / 2.0;
    for &(position, base, tip) in bars.iter().flatten() {
        values.extend(if direction == bar_direction(figure) {
            [base, tip]
        } else {
            [position - half, position + half]
        });
    }
    values
}

/// With just the digits that tell ticks `step` apart.
fn tick_label(format: Format, value: f64, step: f64) -> String {
    let decimals = |step: f64| (-(step.log10() + 1e-9).floor()).clamp(0.0, 12.0) as u8;
    match format {
        Format::Year | Format::Day => format.text(value),
        Format::Percent(_) => Format::Percent(decimals(100.0 * step)).text(value),
        _ if value.abs() < step / 2.0 => "0".into(),
        _ if step < 5e-5 => {
            Format::Significant(1 + (value.abs() / step + 1e-9).log10().floor().max(0.0) as u8).text(value)
        }
        _ => Format::Fixed(decimals(step)).text(value),
    }
}
