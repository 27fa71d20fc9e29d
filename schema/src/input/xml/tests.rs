use super::{Document, Element, parse};
use crate::input::{ReadError, Source};
use itertools::Itertools;

fn dump(element: Element) -> String {
    let children = element.children().map(dump).join(" ");
    let (namespace, name, text) = (element.namespace(), element.name(), element.text());
    format!(
        "({} {namespace} {name} {text:?} {children})",
        element.offset()
    )
}

/// The shortcut for plain tags and text must give the tree, or the error, that quick-xml gives.
#[test]
fn plain_markup_reads_as_it_does_through_quick_xml() {
    const PIECES: [&str; 18] = [
        "<a>",
        "</a>",
        "</A >",
        "<b/>",
        "<p:a>",
        "</p:a>",
        "<a xmlns:p='n'>",
        "<",
        ">",
        "/",
        "</",
        " ",
        "x",
        "ä",
        "&lt;",
        "&",
        "<!--<a>-->",
        "'",
    ];
    let outcome = |read: Result<Document, ReadError>| read.map(|it| dump(it.root()));
    let mut accepted = 0;
    for pieces in std::iter::repeat_n(PIECES, 3).multi_cartesian_product() {
        let middle = pieces.concat();
        for text in [format!("<a>{middle}</a>"), format!("<a{middle}"), middle] {
            let source = Source::from_text("file", &text);
            let expected = outcome(parse::build(&source, 0, |_, at| Ok(at)));
            assert_eq!(outcome(Document::parse(&source, 0)), expected, "{text}");
            accepted += usize::from(expected.is_ok());
        }
    }
    assert!(accepted > 500, "{accepted}");
}
