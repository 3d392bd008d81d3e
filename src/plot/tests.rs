use super::*;
use crate::report::{Axis, Datum, Format, Layer};

const FRAME: Frame = Frame { width: 640.0, dark: false, standalone: true };

fn figure(layer: Layer) -> Figure {
    Figure::new("f", "Runs", "", Axis::new("Year", Format::Year), Axis::new("Run (fish)", Format::Count).from_zero())
        .layer(layer)
}

#[test]
fn axes_have_titles_and_thousands_separators() {
    let drawn = svg(&figure(Layer::line("Run", [(2000.0, 1e6), (2010.0, 3.2e6)])), FRAME);
    for label in ["Runs", "Run (fish)", "Year", "2004", "3,000,000"] {
        assert!(drawn.lines().any(|line| line == label) || drawn.contains(&format!(">{label}<")), "{label}");
    }
}

#[test]
fn a_users_text_stays_text() {
    let name = "<img onerror=x>&\u{1}";
    let mut hostile = figure(Layer::points(name, [Datum::at(2000.0, 1.0).text(name)]));
    (hostile.title, hostile.caption) = (name.into(), name.into());
    let drawn = svg(&hostile, FRAME);
    assert!(drawn.contains("&lt;img") && !drawn.contains("<img") && !drawn.contains('\u{1}'));
}

#[test]
fn bars_stack_and_the_axis_reaches_their_total() {
    let stacked = figure(Layer::bars("a", [(2000.0, 60.0)])).layer(Layer::bars("b", [(2000.0, 40.0)]));
    assert_eq!(scale::stacked_bars(&stacked)[1], [(2000.0, 60.0, 100.0)]);
    assert!(Layout::new(&stacked, FRAME).y.max >= 100.0);
}

#[test]
fn awkward_data_still_draw() {
    for y in [0.0, -1.0, 1e-300, 1e300, f64::NAN, f64::INFINITY] {
        for format in [Format::Count, Format::Day, Format::Percent(1), Format::Significant(3)] {
            for axis in [Axis::new("", format), Axis::new("", format).log(), Axis::new("", format).range(y, y)] {
                let data = [Datum::at(y, y).y_range(0.0, f64::INFINITY), Datum::at(1.0, y)];
                let layers = [Layer::line("a", data.clone()), Layer::points("b", data.clone()), Layer::bars("c", data)];
                let drawn =
                    svg(&Figure::new("f", "", "", axis.clone(), axis).layers(layers), Frame { width: 200.0, ..FRAME });
                assert!(drawn.trim_end().ends_with("</svg>") && !drawn.contains("NaN"));
            }
        }
    }
}

#[test]
fn the_data_table_has_only_the_columns_in_use() {
    let table = data_table(&figure(Layer::points("Run", [Datum::at(2006.0, 1500.0).y_range(1000.0, f64::INFINITY)])));
    assert_eq!(table.columns, ["Series", "Year", "Run (fish)", "Run (fish), lower"]);
    assert_eq!(table.display, [["Run", "2006", "1,500", "1,000"]]);
}

#[test]
fn a_stacked_bar_gives_its_own_value_where_it_is_drawn() {
    let below = Layer::bars("a", [(1999.0, f64::NAN), (2000.0, 60.0)]);
    let stacked = figure(below).layer(Layer::bars("b", [Datum::at(2000.0, 40.0).y_range(30.0, f64::INFINITY)]));
    let (found, layout) = (serde_json::to_value(spots(&stacked, FRAME)).unwrap(), Layout::new(&stacked, FRAME));
    assert_eq!(found[1]["lines"], serde_json::json!(["b", "Year: 2000", "Run (fish): 40 (30 to no limit)"]));
    assert_eq!([&found[1]["area"][1], &found[1]["area"][3]], [layout.y.pixel(100.0), layout.y.pixel(60.0)]);
}

#[test]
fn only_the_fields_own_symbols_get_subscripts() {
    let parts = |text| text::parts(text).iter().map(|(part, _)| *part).collect::<Vec<_>>();
    assert_eq!(parts("Near S_MSY, or U_MSY"), ["Near S", "MSY", ", or U", "MSY"]);
    assert_eq!(parts("BUS_MSY S_MSYS weir_ST F_"), ["BUS_MSY S_MSYS weir_ST F_"]);
}
