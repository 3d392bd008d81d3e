//! Tags and text, split as the HTML standard's tokenizer splits them.
//!
//! Libraries carry the standard's two thousand named characters, which the download has no room for.

use crate::table::source::encodings::western;
use std::borrow::Cow;

/// Elements whose content is not markup.
const RAW: [&str; 8] = ["script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes"];

/// The names of U+00A0 to U+00FF, in order. Only these, and the four of XML, may lack their semicolon.
const LATIN: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn \
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde \
    Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde \
    Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";
const OTHER_NAMES: &str = "amp lt gt quot apos lsquo rsquo ldquo rdquo ndash mdash minus hyphen dagger Dagger hellip \
    bull le ge asymp permil percnt comma period lpar rpar ast plus pm alpha beta sigma phi mu OElig oelig Scaron \
    scaron thinsp ensp emsp numsp hairsp puncsp zwnj zwj lrm rlm ZeroWidthSpace";
const OTHERS: &str = "&<>\"'‘'“”–—−‐†‡…•≤≥≈‰%,.()*+±αβσφμŒœŠš      \u{200c}\u{200d}\u{200e}\u{200f}\u{200b}";

pub(super) enum Token<'a> {
    /// With its character references still in it.
    Text(&'a str),
    Open(Tag<'a>),
    Close(String),
    /// A whole element such as `style`: its name and content.
    Raw(String, &'a str),
}

pub(super) struct Tag<'a> {
    pub name: String,
    attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Tag<'a> {
    pub fn get(&self, name: &str) -> Option<Cow<'a, str>> {
        self.attributes.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| unescape(value))
    }
}

pub(super) struct Tokens<'a>(pub &'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            match self.0.as_bytes() {
                [] => return None,
                [b'<', b'!', b'-', b'-', ..] => self.comment()?,
                [b'<', letter, ..] if letter.is_ascii_alphabetic() => {
                    let tag = self.tag(1)?;
                    return Some(if RAW.contains(&&*tag.name) { self.raw(tag.name) } else { Token::Open(tag) });
                }
                [b'<', b'/', letter, ..] if letter.is_ascii_alphabetic() => {
                    return Some(Token::Close(self.tag(2)?.name));
                }
                [b'<', b'!' | b'?' | b'/', ..] => self.0 = self.0.split_once('>')?.1,
                _ => return Some(Token::Text(self.until(1, |byte| byte == b'<'))),
            }
        }
    }
}

impl<'a> Tokens<'a> {
    /// Takes at least `least` bytes, and then all up to an ASCII byte that `stops`.
    fn until(&mut self, least: usize, stops: impl Fn(u8) -> bool) -> &'a str {
        let end = self.0.bytes().skip(least).position(stops).map_or(self.0.len(), |at| at + least);
        let (taken, rest) = self.0.split_at(end);
        self.0 = rest;
        taken
    }

    fn comment(&mut self) -> Option<()> {
        let text = self.0;
        // The dashes that open a comment may also close it, as in `<!-->`.
        let closes = |at: &usize| text[..*at].ends_with("--") || (*at > 6 && text[..*at].ends_with("--!"));
        self.0 = &text[text.match_indices('>').map(|(at, _)| at).find(closes)? + 1..];
        Some(())
    }

    /// A tag that the input ends inside is dropped.
    fn tag(&mut self, opening: usize) -> Option<Tag<'a>> {
        let ends_name = |byte: u8| byte.is_ascii_whitespace() || byte == b'/' || byte == b'>';
        let name = self.until(opening, ends_name)[opening..].to_ascii_lowercase();
        let mut attributes = Vec::new();
        loop {
            self.0 = self.0.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == '/');
            if *self.0.as_bytes().first()? == b'>' {
                self.0 = &self.0[1..];
                return Some(Tag { name, attributes });
            }
            let (attribute, mut value) = (self.until(1, |byte| ends_name(byte) || byte == b'='), "");
            if let Some(rest) = self.0.trim_ascii_start().strip_prefix('=') {
                self.0 = rest.trim_ascii_start();
                match self.0.chars().next()? {
                    quote @ ('"' | '\'') => (value, self.0) = self.0[1..].split_once(quote)?,
                    _ => value = self.until(0, |byte| byte.is_ascii_whitespace() || byte == b'>'),
                }
            }
            attributes.push((attribute, value));
        }
    }

    fn raw(&mut self, name: String) -> Token<'a> {
        let text = self.0;
        let closes = |at: &usize| {
            text.as_bytes()[at + 2..].split_at_checked(name.len()).is_some_and(|(own, after)| {
                own.eq_ignore_ascii_case(name.as_bytes()) && after.first().is_some_and(|next| b" \t\n/>".contains(next))
            })
        };
        let (content, rest) =
            text.split_at(text.match_indices("</").map(|(at, _)| at).find(closes).unwrap_or(text.len()));
        self.0 = rest;
        Token::Raw(name, content)
    }
}

/// A name that is not known stays as it was written.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = String::from(first);
    for part in rest.split('&') {
        let (character, after) = numbered(part).or_else(|| named(part)).unwrap_or(('&', part));
        plain.push(character);
        plain.push_str(after);
    }
    plain.into()
}

fn numbered(text: &str) -> Option<(char, &str)> {
    let text = text.strip_prefix('#')?;
    let (text, radix) = text.strip_prefix(['x', 'X']).map_or((text, 10), |hex| (hex, 16));
    let (digits, after) = text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()));
    let character = match u32::from_str_radix(digits, radix).ok()? {
        code @ 0x80..0xa0 => Some(western(code as u8)),
        code => char::from_u32(code),
    };
    Some((character.unwrap_or(char::REPLACEMENT_CHARACTER), after.strip_prefix(';').unwrap_or(after)))
}

fn named(text: &str) -> Option<(char, &str)> {
    text.as_bytes().get(..2).filter(|start| start.iter().all(u8::is_ascii_alphabetic))?;
    let others = || OTHER_NAMES.split(' ').zip(OTHERS.chars());
    let latin = || LATIN.split(' ').zip('\u{a0}'..);
    let closed = |(name, character)| Some((character, text.strip_prefix::<&str>(name)?.strip_prefix(';')?));
    let open = |(name, character)| Some((character, text.strip_prefix::<&str>(name)?));
    latin().chain(others()).find_map(closed).or_else(|| latin().chain(others().take(4)).find_map(open))
}
