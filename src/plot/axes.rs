//! Grid lines, ticks and axis titles.

use super::layout::Layout;
use super::pen::{Align, Pen};
use super::text::LINE;
use crate::report::Figure;

pub(super) fn draw(pen: &dyn Pen, figure: &Figure, layout: &Layout) {
    let Layout { x, y, theme, .. } = layout;
    let (top, bottom) = (layout.top(), layout.bottom());
    let stacked = |lines: &[String]| (0..).map(|at| LINE * f64::from(at)).zip(lines.to_vec());

    for (value, lines) in &layout.y_ticks {
        let at = y.pixel(*value);
        if figure.y.categories.is_empty() {
            pen.line(&[(x.start, at), (x.end, at)], theme.grid, 1.0, false);
        }
        let first = at - LINE * (lines.len() as f64 - 1.0) / 2.0;
        for (down, line) in stacked(lines) {
            pen.text(&line, (x.start - 7.0, first + down), Align::Right, theme.muted);
        }
    }
    for (value, lines) in &layout.x_ticks {
        let at = x.pixel(*value);
        if !figure.y.categories.is_empty() && figure.x.categories.is_empty() {
            pen.line(&[(at, top), (at, bottom)], theme.grid, 1.0, false);
        }
        pen.line(&[(at, bottom), (at, bottom + 4.0)], theme.muted, 1.0, false);
        let (first, align) =
            if layout.x_ticks_upright { (bottom + 8.0, Align::Hanging) } else { (bottom + 14.0, Align::Centre) };
        for (down, line) in stacked(lines) {
            pen.text(&line, (at, first + down), align, theme.muted);
        }
    }
    pen.line(&[(x.start, top), (x.start, bottom), (x.end, bottom)], theme.muted, 1.0, false);

    let first = layout.height + 4.0 - LINE * layout.x_title.len() as f64;
    for (down, line) in stacked(&layout.x_title) {
        pen.text(&line, (x.middle(), first + down), Align::Centre, theme.ink);
    }
    for (across, line) in stacked(&layout.y_title) {
        pen.text(&line, (10.0 + across, y.middle()), Align::Upright, theme.ink);
    }
}
