//! Where everything goes, in CSS pixels.

use super::legend::{self, Entry};
use super::pen::HEADING_SCALE;
use super::scale::{Direction, Scale};
use super::text::{self, LINE};
use super::theme::{self, Colour, Theme};
use crate::report::Figure;
use serde::Deserialize;

#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Frame {
    pub width: f64,
    pub dark: bool,
    /// With its title and a background, for use away from the page.
    pub standalone: bool,
}

/// A position on an axis with its label, of one line or more.
pub(super) type Tick = (f64, Vec<String>);

pub(crate) struct Layout {
    pub height: f64,
    pub x: Scale,
    pub y: Scale,
    pub(super) frame: Frame,
    pub(super) theme: &'static Theme,
    pub(super) colours: Vec<Colour>,
    pub(super) title: Vec<String>,
    pub(super) legend: Vec<Entry>,
    pub(super) x_ticks: Vec<Tick>,
    pub(super) x_ticks_upright: bool,
    pub(super) y_ticks: Vec<Tick>,
    pub(super) x_title: Vec<String>,
    pub(super) y_title: Vec<String>,
}

/// A taller plot would pass what browsers allow a canvas.
const TALLEST: f64 = 1400.0;

impl Layout {
    pub(super) fn new(figure: &Figure, frame: Frame) -> Self {
        let width = frame.width;
        let theme = if frame.dark { &theme::DARK } else { &theme::LIGHT };
        let colours = theme.colours(figure);
        let title = if frame.standalone {
            text::wrap(&figure.title, (width - 16.0) / (1.1 * HEADING_SCALE), 3)
        } else {
            Vec::new()
        };
        let below_title = if title.is_empty() { 0.0 } else { 12.0 + 20.0 * title.len() as f64 };
        let legend = legend::arrange(figure, &colours, width, below_title);
        let top = legend.last().map_or(below_title, |entry| entry.at.1 + 8.0) + 12.0;

        let (mut x, mut y) = (Scale::fit(figure, Direction::Across), Scale::fit(figure, Direction::Up));
        let (y_ticks, plot_height) = y_ticks(figure, &y, width);
        let y_title = text::wrap(&figure.y.title, plot_height + 30.0, 2);
        (y.start, y.end) =
            if figure.y.categories.is_empty() { (top + plot_height, top) } else { (top, top + plot_height) };
        x.start = 18.0 + LINE * y_title.len() as f64 + text::widest(y_ticks.iter().flat_map(|tick| &tick.1));
        x.end = (width - 14.0).max(x.start + 20.0);

        let (x_ticks, x_ticks_upright) = x_ticks(figure, &mut x, width);
        let x_title = text::wrap(&figure.x.title, 2.0 * (width - x.middle()), 2);
        let depth = |(_, lines): &Tick| if x_ticks_upright { text::widest(lines) } else { LINE * lines.len() as f64 };
        let below = x_ticks.iter().map(depth).fold(0.0, f64::max) + LINE * x_title.len() as f64;
        let height = (top + plot_height + below + 22.0).ceil();
        Self { height, x, y, frame, theme, colours, title, legend, x_ticks, x_ticks_upright, y_ticks, x_title, y_title }
    }

    pub(super) fn pixels(&self, scale: f64) -> (u32, u32) {
        ((self.frame.width * scale).round() as u32, (self.height * scale).round() as u32)
    }

    pub(super) fn top(&self) -> f64 {
        self.y.start.min(self.y.end)
    }

    pub(super) fn bottom(&self) -> f64 {
        self.y.start.max(self.y.end)
    }
}

fn single_lines(ticks: Vec<(f64, String)>) -> Vec<Tick> {
    ticks.into_iter().map(|(value, label)| (value, vec![label])).collect()
}

/// Every category that there is room for, at `pitch` pixels each.
fn category_ticks(names: &[String], pitch: f64, label: impl Fn(&str) -> Vec<String>) -> Vec<Tick> {
    names
        .iter()
        .zip(0..)
        .step_by((LINE / pitch).ceil().max(1.0) as usize)
        .map(|(name, at)| (f64::from(at), label(name)))
        .collect()
}

/// The ticks, and the height of the plot that they need.
fn y_ticks(figure: &Figure, scale: &Scale, width: f64) -> (Vec<Tick>, f64) {
    let names = &figure.y.categories;
    if names.is_empty() {
        let height = (0.45 * width).clamp(200.0, 320.0);
        return (single_lines(scale.ticks(&figure.y, height / 36.0)), height);
    }
    let room = 0.38 * width;
    let lines = names.iter().map(|name| text::wrap(name, room, 3).len()).max().unwrap_or(1);
    let height = (names.len() as f64 * (LINE * lines as f64 + 9.0)).clamp(110.0, TALLEST);
    let pitch = height / names.len() as f64;
    (category_ticks(names, pitch, |name| text::wrap(name, room, ((pitch / LINE) as usize).clamp(1, 3))), height)
}

/// The ticks, and whether their labels must stand upright to fit. May pull in the axis so that the last label fits.
fn x_ticks(figure: &Figure, scale: &mut Scale, width: f64) -> (Vec<Tick>, bool) {
    let names = &figure.x.categories;
    let length = scale.end - scale.start;
    if !names.is_empty() {
        let pitch = length / names.len() as f64;
        let wrapped = category_ticks(names, pitch, |name| text::wrap(name, pitch - 4.0, 3));
        let upright = wrapped.iter().any(|(_, lines)| lines.iter().any(|line| line.ends_with('…')));
        return (
            if upright { category_ticks(names, pitch, |name| vec![text::shorten(name, 130.0)]) } else { wrapped },
            upright,
        );
    }
    let roomy = |ticks: &Vec<(f64, String)>| {
        let needed = text::widest(ticks.iter().map(|tick| &tick.1)) + 12.0;
        ticks.windows(2).all(|pair| scale.pixel(pair[1].0) - scale.pixel(pair[0].0) >= needed)
    };
    let tries = (1..=(length / 48.0).max(2.0) as u32).rev().map(|wanted| scale.ticks(&figure.x, f64::from(wanted)));
    let ticks = tries.into_iter().find(roomy).unwrap_or_default();
    if let Some((value, label)) = ticks.last() {
        scale.end -= (scale.pixel(*value) + text::width(label) / 2.0 + 2.0 - width).max(0.0);
    }
    (single_lines(ticks), false)
}
