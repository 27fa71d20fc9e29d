//! Finds out how a file is encoded.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use std::borrow::Cow;

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Whether nothing in the file named its code page, so that it was read as Windows-1252.
    pub is_guessed: bool,
}

/// Decodes UTF-8, UTF-16 or UTF-32. Other bytes are read in the encoding that an XML declaration
/// names, or else as Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, String> {
    let text = match bytes {
        [0x1f, 0x8b, ..] => Err("the file is compressed with gzip; unpack it first".to_owned()),
        [b'P', b'K', 3, 4, ..] => {
            Err("the file is a zip archive or a workbook; unpack it, or save it as text".to_owned())
        }
        [0xff, 0xfe, 0, 0, rest @ ..] => utf_32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf_32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => strictly(UTF_16LE, rest),
        [0xfe, 0xff, rest @ ..] => strictly(UTF_16BE, rest),
        [0xef, 0xbb, 0xbf, rest @ ..] => match str::from_utf8(rest) {
            Ok(text) => Ok(text.into()),
            Err(_) => return Ok(guess(rest)),
        },
        [1..=0x7f, 0, 0, 0, ..] => utf_32(bytes, u32::from_le_bytes),
        [0, 0, 0, 1..=0x7f, ..] => utf_32(bytes, u32::from_be_bytes),
        [1..=0xff, 0, ..] => strictly(UTF_16LE, bytes),
        [0, 1..=0xff, ..] => strictly(UTF_16BE, bytes),
        // Valid UTF-8 outranks the declaration, which editors leave as it is when they convert.
        _ => match str::from_utf8(bytes) {
            Ok(text) => Ok(text.into()),
            Err(_) => match declared_label(bytes).and_then(|label| as_declared(&label, bytes)) {
                Some(text) => text,
                None => return Ok(guess(bytes)),
            },
        },
    };
    text.map(|text| Decoded {
        text,
        is_guessed: false,
    })
}

fn strictly<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>, String> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.ok_or_else(|| invalid(encoding.name()))
}

fn invalid(encoding: &str) -> String {
    format!("the file starts as {encoding}, but is not valid in it")
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units
        .iter()
        .map(|&four| char::from_u32(unit(four)))
        .collect();
    let text = text.filter(|_| rest.is_empty());
    text.map(Cow::Owned).ok_or_else(|| invalid("UTF-32"))
}

/// Decodes piece by piece, so that one stray byte in a comment changes no name.
fn guess(bytes: &[u8]) -> Decoded<'_> {
    let mut text = String::with_capacity(bytes.len());
    let all_bytes = Vec::from_iter(0..=u8::MAX);
    let page = WINDOWS_1252.decode_without_bom_handling(&all_bytes).0;
    let page = Vec::from_iter(page.chars());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| page[usize::from(byte)]));
    }
    text.shrink_to_fit();
    Decoded {
        text: text.into(),
        is_guessed: true,
    }
}

/// The encoding in an XML declaration, which may follow an answer line.
fn declared_label(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let declaration = head.split_once("<?xml")?.1.split_once("?>")?.0;
    let value = declaration.split_once("encoding")?.1;
    value.split(['"', '\'']).nth(1).map(str::to_owned)
}

/// `None` if the label names no legacy encoding that we know.
fn as_declared<'a>(label: &str, bytes: &'a [u8]) -> Option<Result<Cow<'a, str>, String>> {
    let plain = label.replace(['-', '_'], "").to_ascii_lowercase();
    let known = [label, &plain].map(|label| Encoding::for_label(label.as_bytes()));
    if let Some(encoding) = known.into_iter().flatten().next() {
        let is_legacy = encoding.is_ascii_compatible() && encoding != UTF_8;
        return is_legacy.then(|| strictly(encoding, bytes));
    }
    let number = plain.trim_start_matches(char::is_alphabetic).parse().ok();
    let dos_page = DECODING_TABLE_CP_MAP.get(&number?)?;
    dos_page
        .decode_string_checked(bytes)
        .map(|text| Ok(text.into()))
}
