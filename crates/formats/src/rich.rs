//! A cell's styled text as plain text that means the same.

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Shift {
    #[default]
    Level,
    Raised,
    Lowered,
}

/// The parts of a font that change what text means.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub shift: Shift,
    pub struck: bool,
}

#[derive(Default)]
pub struct Rich(Vec<(Look, String)>);

impl Rich {
    pub fn push(&mut self, text: &str, look: Look) {
        match self.0.last_mut() {
            Some((last, run)) if *last == look => run.push_str(text),
            _ if text.is_empty() => {}
            _ => self.0.push((look, text.into())),
        }
    }

    /// Whether the line being written has any text yet.
    pub fn is_mid_line(&self) -> bool {
        let backwards = self.0.iter().rev().flat_map(|(_, run)| run.chars().rev());
        backwards.take(100).take_while(|c| *c != '\n').any(|c| !c.is_whitespace())
    }

    pub fn ends_in_digit(&self) -> bool {
        self.0.last().is_some_and(|(_, run)| run.ends_with(|c: char| c.is_ascii_digit()))
    }

    /// Empties the cell. Gives its text, and whether all of it is struck out. A part struck out is a correction.
    pub fn take(&mut self) -> (String, bool) {
        if matches!(&self.0[..], [(look, _)] if *look == Look::default()) {
            return (self.0.remove(0).1, false);
        }
        let worded = || self.0.iter().filter(|(look, run)| look.shift != Shift::Raised && !run.trim().is_empty());
        let struck = worded().next().is_some() && worded().all(|(look, _)| look.struck);
        let mut text = String::new();
        for (look, run) in self.0.drain(..).filter(|(look, _)| struck || !look.struck) {
            let after_digit = text.ends_with(|c: char| c.is_ascii_digit());
            match look.shift {
                Shift::Raised => raise(&run, after_digit, &mut text),
                // After a letter it is part of a name, such as n1.
                Shift::Lowered if after_digit => text.extend(run.chars().map(lowered)),
                _ => text.push_str(&run),
            }
        }
        (text, struck)
    }
}

fn lowered(c: char) -> char {
    c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(c)
}

/// Writes a superscript as a footnote mark, so that it never joins the number before it.
fn raise(run: &str, after_digit: bool, text: &mut String) {
    let marks = run.split([',', '[', ']', '(', ')', '/']).map(str::trim).filter(|mark| !mark.is_empty());
    let marks: Vec<&str> = marks.collect();
    if !run.contains(char::is_alphanumeric) || (after_digit && matches!(marks[..], ["st" | "nd" | "rd" | "th"])) {
        return text.push_str(run);
    }
    if after_digit && marks.iter().any(|mark| mark.len() > 2) {
        text.push('*');
    } else {
        text.push('^');
        text.push_str(&marks.join(","));
    }
    text.push_str(&run[run.trim_end().len()..]);
}
