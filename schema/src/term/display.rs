//! Terms as people read them: `f(x, g#(y)) -> z`.

use super::{Rule, Symbol, Term, Var, View};
use std::fmt::{self, Debug, Display, Formatter, Write};

/// Text from a file, shown so that it cannot steer a terminal or reorder a line.
pub struct Printable<'a>(pub &'a str);

impl Display for Printable<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let steers_layout = matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || steers_layout {
                write!(f, "{}", c.escape_unicode())
            } else {
                f.write_char(c)
            }
        })
    }
}

/// The start of `text`, with `...` if it has more than `limit` bytes. The rest is never formatted,
/// as shared terms can unfold to gigabytes.
pub fn shortened(text: impl Display, limit: usize) -> String {
    struct Limited {
        text: String,
        limit: usize,
    }
    impl Write for Limited {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            if self.text.len() + piece.len() > self.limit {
                return Err(fmt::Error);
            }
            self.text.write_str(piece)
        }
    }
    let mut limited = Limited {
        text: String::new(),
        limit,
    };
    if write!(limited, "{text}").is_err() {
        limited.text.push_str("...");
    }
    limited.text
}

/// Quotes a name that could be taken for punctuation or for a marked symbol.
fn write_name(f: &mut Formatter, name: &str) -> fmt::Result {
    let is_punctuation = |c: char| c.is_whitespace() || "(),;|".contains(c);
    if name.is_empty() || name.ends_with('#') || name.contains(is_punctuation) {
        let escaped = name.replace('\\', "\\\\").replace('|', "\\|");
        write!(f, "|{}|", Printable(&escaped))
    } else {
        Printable(name).fmt(f)
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write_name(f, self.name())?;
        (0..self.marks()).try_for_each(|_| f.write_char('#'))
    }
}

impl Display for Var {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Var::Named(name) => write_name(f, name.text()),
            Var::Fresh(number) => write!(f, "_{number}"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.view() {
            View::Var(var) => write!(f, "{var}"),
            View::App(symbol, []) => write!(f, "{symbol}"),
            View::App(symbol, [first, rest @ ..]) => {
                write!(f, "{symbol}({first}")?;
                rest.iter().try_for_each(|arg| write!(f, ", {arg}"))?;
                f.write_char(')')
            }
        }
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} -> {}", self.lhs, self.rhs)
    }
}

macro_rules! debug_as_display {
    ($($type:ty),*) => {$(
        impl Debug for $type {
            fn fmt(&self, f: &mut Formatter) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )*};
}

debug_as_display!(Symbol, Var, Term, Rule);
