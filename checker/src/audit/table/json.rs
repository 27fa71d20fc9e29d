//! The competition's results: `{"SK90/2.18.xml": {"YES": 1, "UP": "2", "LOW": "1"}}`.

use super::{Claim, Row, Rows, cells};
use popstar_schema::input::Source;
use popstar_schema::{ReadError, StatedAnswer};
use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use std::borrow::Cow;
use std::fmt::{self, Formatter};

pub fn read(source: &Source) -> Result<Vec<Row>, ReadError> {
    let Table(rows) = serde_json::from_str(&with_plain_blanks(source.text())).map_err(|error| {
        let lines_before = source
            .text()
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        source.error(
            offset,
            message
                .rsplit_once(" at line ")
                .map_or(&*message, |(cause, _)| cause),
        )
    })?;
    Ok(rows.rows)
}

/// The text with spaces for the blanks that JSON lacks. Strings and offsets stay as they are.
fn with_plain_blanks(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let (mut plain, mut is_quoted, mut is_escaped) = (String::new(), false, false);
    for c in text.chars() {
        match c {
            '\u{80}'.. if !is_quoted && c.is_whitespace() => plain += &" ".repeat(c.len_utf8()),
            _ => plain.push(c),
        }
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
    }
    plain.into()
}

// The visitors are written out so that repeated keys are seen and no tree of values is built.
#[derive(Default)]
struct Table(Rows);
#[derive(Default)]
struct Bounds(Claim);
#[derive(Default)]
struct Cell(String);

macro_rules! deserialize_by_own_visitor {
    ($($type:ty),*) => {$(
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_any(Self::default())
            }
        }
    )*};
}

deserialize_by_own_visitor!(Table, Bounds, Cell);

impl<'de> Visitor<'de> for Table {
    type Value = Self;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("an object from the names of problems to their bounds")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((Cell(problem), Bounds(claim))) = map.next_entry()? {
            let row = Row {
                problem,
                tool: None,
                claim,
                line: None,
            };
            self.0.push(row).map_err(A::Error::custom)?;
        }
        Ok(self)
    }
}

impl<'de> Visitor<'de> for Bounds {
    type Value = Self;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(r#"bounds such as {"UP": 2, "LOW": 1}"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        let (mut upper, mut lower) = (None, None);
        let mut is_about_termination = false;
        while let Some(Cell(key)) = map.next_key()? {
            let is_repeated = if key.eq_ignore_ascii_case("UP") {
                let bound = cells::upper(&map.next_value::<Cell>()?.0);
                upper.replace(bound.map_err(A::Error::custom)?).is_some()
            } else if key.eq_ignore_ascii_case("LOW") {
                let bound = cells::lower(&map.next_value::<Cell>()?.0);
                lower.replace(bound.map_err(A::Error::custom)?).is_some()
            } else {
                is_about_termination |= key == "YES" || key == "NO";
                map.next_value::<IgnoredAny>().map(|_| false)?
            };
            if is_repeated {
                return Err(A::Error::custom(format!(
                    "a second `{key}` for one problem"
                )));
            }
        }
        let (lower, upper) = (lower.flatten(), upper.flatten());
        Ok(Self(match (lower, upper) {
            (None, None) if is_about_termination => Claim::Termination,
            _ => Claim::Bounds(StatedAnswer { lower, upper }),
        }))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self, E> {
        cells::claim(text.trim()).map(Self).map_err(E::custom)
    }

    /// PHP, in which the competition's pages are written, gives an empty object as `[]`.
    fn visit_seq<A: serde::de::SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        match items.next_element::<IgnoredAny>()? {
            None => Ok(self),
            Some(_) => Err(A::Error::invalid_type(serde::de::Unexpected::Seq, &self)),
        }
    }

    fn visit_unit<E: Error>(self) -> Result<Self, E> {
        Ok(self)
    }
}

impl Visitor<'_> for Cell {
    type Value = Self;

    fn expecting(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("a degree")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self, E> {
        Ok(Self(text.trim().to_owned()))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Self, E> {
        Ok(Self(number.to_string()))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Self, E> {
        Ok(Self(number.to_string()))
    }

    fn visit_unit<E: Error>(self) -> Result<Self, E> {
        Ok(self)
    }
}
