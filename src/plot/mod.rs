//! Figure data drawn with plotters: on a canvas for the screen, and as SVG for export.

mod axes;
mod data_table;
mod layout;
mod legend;
mod marks;
mod pen;
mod scale;
#[cfg(any(test, target_arch = "wasm32"))]
mod spots;
#[cfg(test)]
mod tests;
mod text;
mod theme;

pub(crate) use data_table::data_table;
pub(crate) use layout::{Frame, Layout};

use crate::report::Figure;
use pen::{Align, Pen, PlottersPen};
use plotters::prelude::{IntoDrawingArea, SVGBackend};

/// plotters has whole-number coordinates, so SVG is drawn this much larger and scaled back down.
const SVG_SCALE: f64 = 8.0;

pub(crate) fn svg(figure: &Figure, frame: Frame) -> String {
    let layout = Layout::new(figure, frame);
    let mut drawn = String::new();
    let (width, height) = layout.pixels(SVG_SCALE);
    {
        let area = SVGBackend::with_string(&mut drawn, (width, height)).into_drawing_area();
        // The SVG backend divides font sizes by 1.24.
        draw(&PlottersPen { area, scale: SVG_SCALE, font_scale: 1.24 }, figure, &layout);
    }
    let body = drawn.split_once('>').map_or("", |(_, body)| body);
    let escaped = |text: &str| text::printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{}" height="{}" viewBox="0 0 {width} {height}"><title>{}</title><desc>{}</desc>{body}"#,
        frame.width,
        layout.height,
        escaped(&figure.title),
        escaped(&figure.caption),
    )
}

/// Sizes the canvas to `scale` device pixels for each CSS pixel, and draws on it.
#[cfg(target_arch = "wasm32")]
pub(crate) fn on_canvas(canvas: web_sys::HtmlCanvasElement, figure: &Figure, frame: Frame, scale: f64) -> Layout {
    let layout = Layout::new(figure, frame);
    let (width, height) = layout.pixels(scale);
    canvas.set_width(width);
    canvas.set_height(height);
    if let Some(backend) = plotters_canvas::CanvasBackend::with_canvas_object(canvas) {
        draw(&PlottersPen { area: backend.into_drawing_area(), scale, font_scale: 1.0 }, figure, &layout);
    }
    layout
}

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn spots(figure: &Figure, frame: Frame) -> Vec<spots::Spot> {
    spots::spots(figure, &Layout::new(figure, frame))
}

fn draw(pen: &dyn Pen, figure: &Figure, layout: &Layout) {
    let theme = layout.theme;
    if layout.frame.standalone {
        pen.rectangle((0.0, 0.0), (layout.frame.width, layout.height), theme.paper);
    }
    for (line, at) in layout.title.iter().zip(0..) {
        pen.heading(line, (8.0, 18.0 + 20.0 * f64::from(at)), theme.ink);
    }
    axes::draw(pen, figure, layout);
    marks::draw(pen, figure, layout);
    legend::draw(pen, &layout.legend, layout.theme.ink);
    if figure.layers.iter().all(|layer| layer.data.is_empty()) {
        pen.text("Nothing to draw", (layout.x.middle(), layout.y.middle()), Align::Centre, theme.muted);
    }
}
