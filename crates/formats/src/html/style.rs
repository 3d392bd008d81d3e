//! How an element shows its text, from its name, its attributes and the simple rules of a style sheet.

use crate::html::tag::Tag;
use crate::rich::{Look, Shift};
use std::collections::BTreeMap;

const BLOCKS: [&str; 16] =
    ["br", "p", "div", "li", "ul", "ol", "dt", "dd", "hr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"];
/// Classes that mean the same everywhere, and whose rules the clipboard may leave behind.
const UNSEEN: [&str; 6] = ["msodel", "msocommentreference", "msocomanchor", "sr-only", "visually-hidden", "sortkey"];
const REFERENCES: [&str; 4] = ["msofootnotereference", "msoendnotereference", "footnote-ref", "sdfootnoteanc"];
const NOTE_LINKS: [&str; 7] = ["#_ftn", "#_edn", "#ftnt", "#fn", "#footnote", "#cite_note", "#cmnt"];
/// A dash in quotes, as Excel writes it in a number format.
const DASH: &str = "\\0022-\\0022";
/// Each element applies its rules anew, so their length is bounded.
const LONGEST_RULES: usize = 2_000;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub look: Look,
    pub hidden: bool,
    /// Up or down by a length. That makes a superscript only beside text that is not moved as well.
    pub nudge: i8,
    /// Its text is not shown, or was deleted, but it keeps its place in the table.
    pub blank: bool,
    /// Whether it starts and ends a line.
    pub block: bool,
    pub keeps_lines: bool,
    /// Its number format shows a zero as a dash.
    pub dashes_zero: bool,
}

/// Declarations by selector. Only `.class` and `name.class` are ever looked up.
#[derive(Default)]
pub struct Rules(BTreeMap<String, String>);

impl Rules {
    pub fn add(&mut self, sheet: &str) {
        let uncommented = |(at, part)| if at == 0 { part } else { str::split_once(part, "*/").unwrap_or_default().1 };
        let sheet: String = sheet.split("/*").enumerate().map(uncommented).collect();
        let mut depth = 0;
        for rule in sheet.to_ascii_lowercase().replace("<!--", "").split('}') {
            // Rules inside @media and the like are for other screens.
            depth += rule.matches('{').count();
            if let (1, Some((selectors, declarations))) = (depth, rule.split_once('{')) {
                let matters = |one: &&str| {
                    ["display", "visib", "hide", "vertical", "decoration", "font-size", "top", "raise", "white", DASH]
                        .iter()
                        .any(|word| one.contains(word))
                };
                let declarations = declarations.split(';').filter(matters).collect::<Vec<_>>().join(";");
                for selector in selectors.rsplit(';').next().unwrap_or_default().split(',').take(100) {
                    let known = self.0.entry(selector.trim().into()).or_default();
                    if known.len() + declarations.len() < LONGEST_RULES {
                        known.extend([";", &declarations]);
                    }
                }
            }
            depth = depth.saturating_sub(1);
        }
    }

    /// `mid_line` is whether text comes before it, without which a link is no footnote mark.
    pub fn style(&self, tag: &Tag, outer: Style, mid_line: bool) -> Style {
        let name = tag.name.as_str();
        let mut own = Style { block: BLOCKS.contains(&name), hidden: tag.get("hidden").is_some(), ..Style::default() };
        match name {
            "sup" => own.look.shift = Shift::Raised,
            "sub" => own.look.shift = Shift::Lowered,
            "s" | "strike" => own.look.struck = true,
            "del" => own.blank = true,
            "pre" => own.keeps_lines = true,
            "template" | "noscript" | "rt" | "rp" | "comment" => own.hidden = true,
            "script" | "style" | "title" | "textarea" | "xmp" | "iframe" | "noembed" | "noframes" => own.hidden = true,
            "a" if tag.get("href").is_some_and(|to| NOTE_LINKS.iter().any(|note| to.contains(note))) && mid_line => {
                own.look.shift = Shift::Raised;
            }
            _ => {}
        }
        for class in tag.get("class").unwrap_or_default().to_ascii_lowercase().split_ascii_whitespace() {
            own.blank |= UNSEEN.contains(&class);
            if REFERENCES.contains(&class) {
                own.look.shift = Shift::Raised;
            }
            for selector in [format!(".{class}"), format!("{name}.{class}")] {
                own.declare(self.0.get(&selector).map_or("", String::as_str), name);
            }
        }
        own.declare(&tag.get("style").unwrap_or_default().to_ascii_lowercase(), name);
        let (shift, nudge) = match name {
            "table" | "tr" | "td" | "th" => (Shift::Level, 0),
            _ if own.look.shift == Shift::Level => (outer.look.shift, outer.nudge.saturating_add(own.nudge)),
            _ => (own.look.shift, outer.nudge),
        };
        Style {
            look: Look { shift, struck: own.look.struck || outer.look.struck },
            hidden: own.hidden || outer.hidden,
            blank: own.blank || outer.blank,
            nudge,
            block: own.block,
            dashes_zero: own.dashes_zero || outer.dashes_zero,
            keeps_lines: own.keeps_lines || outer.keeps_lines,
        }
    }
}

impl Style {
    fn declare(&mut self, declarations: &str, name: &str) {
        self.dashes_zero |= declarations.contains(DASH);
        for (property, value) in declarations.split(';').filter_map(|one| one.split_once(':')) {
            let value = value.split('!').next().unwrap_or_default().trim();
            let length = value.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%').parse::<f64>().ok();
            match (property.trim(), value) {
                ("display", "none") | ("visibility", "collapse") | ("mso-hide", "all") => self.hidden = true,
                ("visibility", "hidden") => self.blank = true,
                ("font-size", _) if name == "span" && length == Some(0.0) => self.blank = true,
                ("display", _) => (self.hidden, self.block) = (false, self.block || value == "block"),
                ("vertical-align" | "font-variant-position", "super") => self.look.shift = Shift::Raised,
                ("vertical-align" | "font-variant-position", "sub") => self.look.shift = Shift::Lowered,
                ("vertical-align", "top" | "text-top") => self.nudge = 1,
                (property @ ("vertical-align" | "mso-text-raise" | "top"), _) => {
                    if let Some(length) = length.filter(|length| *length != 0.0) {
                        self.nudge = if (length > 0.0) != (property == "top") { 1 } else { -1 };
                    }
                }
                ("text-decoration" | "text-decoration-line", _) => self.look.struck = value.contains("line-through"),
                ("white-space", _) => self.keeps_lines = value.starts_with("pre"),
                _ => {}
            }
        }
    }
}
