use super::xml::Document;
use super::{Source, parse_rules, parse_term, read_term};
use crate::limits::{self, ARITY, FILE_BYTES, NAME_BYTES, TERM_DEPTH, XML_DEPTH};
use crate::{Answer, LowerBound, Problem, ReadError, UpperBound};

fn read(text: &str) -> Result<Problem, ReadError> {
    limits::on_large_stack(|| Problem::read("p", text.as_bytes()))
}

fn xtc(rules: &str, rest: &str) -> String {
    format!("<problem><trs><rules>{rules}</rules></trs>{rest}</problem>")
}

#[test]
fn loose_spellings_mean_the_same_rules() {
    let expected = Problem::innermost(
        parse_rules("x", "f(s(x)) -> f(x)"),
        parse_rules("", "a -> b"),
    );
    for text in [
        "(VAR x)(RULES f(s(x))->f(x) a->=b)",
        "; note\n(rules f (s(x)) -> f(x), a() ->= b(),) (comment (a) -> 'b) (var x)",
        "(VAR\u{a0}x\u{200b})\r(RULES\tf(s(x))\u{a0}-> f(x))\r(RULES a ->= b)\u{1a}",
        "(FORMAT trs) (fun f 1) (Fun |s| 1) (fun a 0) (fun b 0) ; note (\n\
         (rule (f (s |x|)) (|f| x) :cost 2) (RULE (a) b :COST 0)",
        "(meta-info (comment \"a ; b)\")) (format TRS :number 1) (fun f 1) (fun s 1) (fun a 0)\
         (fun b 0) (rule a b :cost 0) (rule (f (s x)) (f x))",
    ] {
        assert_eq!(read(text), Ok(expected.clone()), "{text}");
    }
}

#[test]
fn encodings_give_the_same_text() {
    let text = "(ä\n€)";
    let utf_16 =
        |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{feff}{text}");
    let encoded: [Vec<u8>; 8] = [
        marked.clone().into(),
        utf_16(u16::to_le_bytes, &marked),
        utf_16(u16::to_be_bytes, &marked),
        utf_16(u16::to_le_bytes, text),
        utf_16(u16::to_be_bytes, text),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        b"(\xe4\r\n\x80)".into(),
        b"(\xc3\xa4\r\x80)".into(),
    ];
    for bytes in encoded {
        assert_eq!(Source::decode("p", &bytes).unwrap().text(), text);
    }
    let declared = b"<?xml version='1.0' encoding='KOI8-R'?><a>\xc6</a>";
    assert!(
        Source::decode("p", declared)
            .unwrap()
            .text()
            .ends_with("<a>ф</a>")
    );
}

#[test]
fn no_name_of_a_user_is_a_marked_symbol() {
    let problem = read("(RULES f#(a|b, &) -> <)").unwrap();
    let lhs = &problem.strict[0].lhs;
    assert_eq!(
        lhs.symbols()
            .map(|symbol| symbol.name())
            .collect::<Vec<_>>(),
        ["f#", "a|b", "&"]
    );
    assert_ne!(*lhs, parse_term("", "f#(a|b, &)"));
}

#[test]
fn malformed_files_name_the_place_and_the_cause() {
    let errors = [
        "",
        "f(x) -> x",
        "\0\0\0\0",
        "(VAR x)\n(RULES\n  f(x) -> g(x\n  g(x) -> x\n)",
        "(VAR x)\n(RULES f(x) -> f(x, x))",
        "(VAR x)\n(RULES x(a) -> a)",
        "(VARS x)\n(RULES f(x) -> x)",
        "(VAR x)",
        "(RULES a => b)",
        "(RULES a -> \u{1b}b)",
        "(RULES a -> b",
        "(fun f 1)",
        "(format TRS)\n(fun f one)",
        "(format TRS)\n(fun f 1)\n(rule (f x) (g x))",
        "(format TRS)\n(fun f 1)\n(rule (f x) f)",
        "(format TRS)\n(fun f 1)\n(rule (f x) :cost 0)",
        "(format TRS)\n(fun f 1)\n(rule (f a) a)\n(fun a 0)",
        "(format TRS)\n(fun |f 1)",
        "(format MSTRS)\n(sort A)\n(fun f (-> A B))",
        "(format MSTRS)\n(sort A)\n(sort B)\n(fun f (-> A B))\n(rule (f x) x)",
        "<problem><trs></problem>",
        "<problem><trs>",
        "<certificationProblem/>",
        &xtc("<rule><lhs><var>x</var></lhs></rule>", ""),
        &xtc("a -> b", ""),
    ]
    .map(|text| read(text).unwrap_err());
    assert!(!errors.iter().any(ReadError::is_unsupported));
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n\n"));
}

#[test]
fn other_questions_are_refused_unless_overridden() {
    for (text, name) in [
        ("(STRATEGY OUTERMOST) (RULES)", "OUTERMOST"),
        (
            "(STRATEGY CONTEXTSENSITIVE (f 1)) (RULES)",
            "CONTEXTSENSITIVE",
        ),
        ("(STARTTERM FULL) (RULES)", "start terms are FULL"),
        (
            "(format CSTRS) (fun f 1 :replacement-map (1))",
            "context-sensitive",
        ),
        (&xtc("", "<strategy>FULL</strategy>"), "strategy is FULL"),
        (
            &xtc("", "<startterm><full/></startterm>"),
            "start terms are full",
        ),
    ] {
        let error = read(text).unwrap_err();
        assert!(
            error.is_unsupported() && error.cause().contains(name),
            "{error}"
        );
        assert!(
            Problem::read_as_innermost("p", text.as_bytes()).is_ok(),
            "{text}"
        );
    }
}

#[test]
fn other_kinds_of_rewriting_are_always_refused_by_name() {
    for (text, name) in [
        ("(RULES a -> b | c == d)", "conditional"),
        ("(RULES a -> b |c == d)", "conditional"),
        ("(RULES a -> b | c -> d)", "conditional"),
        ("(THEORY (AC f)) (RULES)", "equations"),
        ("(RULES a == b)", "equations"),
        ("(format CTRS oriented)", "conditional"),
        ("(format TRS) (fun a 0) (rule a a (= a a))", "conditional"),
        ("(format ETRS)", "equations"),
        ("(format TRS) (fun f 2 :theory AC)", "equations"),
        ("(format higher-order)", "higher-order"),
        (&xtc("<rule><conditions/></rule>", ""), "conditional"),
        (
            &xtc("<rule><lhs><lambda/></lhs></rule>", ""),
            "higher-order",
        ),
    ] {
        let error = Problem::read_as_innermost("p", text.as_bytes()).unwrap_err();
        assert!(
            error.is_unsupported() && error.cause().contains(name),
            "{text}: {error}"
        );
    }
}

#[test]
fn limits_are_exact() {
    let deep_wst = |depth: usize| {
        format!(
            "(RULES {}a{} -> a)",
            "f(".repeat(depth - 1),
            ")".repeat(depth - 1)
        )
    };
    let deep_ari = |depth: usize| {
        format!(
            "(format TRS) (fun f 1) (rule {}x{} x)",
            "(f ".repeat(depth - 1),
            ")".repeat(depth - 1)
        )
    };
    let deep_xtc = |depth: usize| {
        let open = "<funapp><name>f</name><arg>".repeat(depth - 1);
        let close = "</arg></funapp>".repeat(depth - 1);
        xtc(
            &format!("<rule><lhs>{open}<var>x</var>{close}</lhs><rhs><var>x</var></rhs></rule>"),
            "",
        )
    };
    let deep_xml = |depth: usize| {
        xtc(
            "",
            &format!(
                "{}{}",
                "<status>".repeat(depth - 1),
                "</status>".repeat(depth - 1)
            ),
        )
    };
    let wide = |arity: usize| format!("(RULES f({}a) -> a)", "a,".repeat(arity - 1));
    let long = |length: usize| format!("(RULES {} -> a)", "f".repeat(length));
    let cases: [(&dyn Fn(usize) -> String, usize); 6] = [
        (&deep_wst, TERM_DEPTH),
        (&deep_ari, TERM_DEPTH),
        (&deep_xtc, TERM_DEPTH),
        (&deep_xml, XML_DEPTH),
        (&wide, ARITY),
        (&long, NAME_BYTES),
    ];
    for (file, limit) in cases {
        assert_eq!(read(&file(limit)).err(), None);
        let error = read(&file(limit + 1)).unwrap_err();
        assert!(
            error.cause().contains(&format!("limit of {limit}")),
            "{error}"
        );
    }
    assert!(
        Problem::read("p", &vec![0; FILE_BYTES + 1])
            .unwrap_err()
            .is_unsupported()
    );
}

#[test]
fn xml_text_is_assembled_and_namespaces_are_scoped() {
    let text = "<!DOCTYPE a><a xmlns:p='urn:1'><p:b> x<!-- c --><![CDATA[<]]>&amp;&#x20;\n</p:b>\
                <c xmlns='urn:2'><p:d xmlns:p='urn:3'/><e/></c><f>\n y z </f></a>";
    let source = Source::from_text("x", text);
    let document = Document::parse(&source, 0).unwrap();
    let elements = document
        .root()
        .children()
        .flat_map(|child| [child].into_iter().chain(child.children()));
    let found: Vec<_> = elements
        .map(|e| (e.namespace(), e.name(), e.text()))
        .collect();
    let expected = [
        ("urn:1", "b", "x<& "),
        ("urn:2", "c", ""),
        ("urn:3", "d", ""),
        ("urn:2", "e", ""),
        ("", "f", "y z"),
    ];
    assert_eq!(found, expected);
}

#[test]
fn blanks_may_be_written_in_any_way_within_xml() {
    let rule = "<rule><lhs><var>x</var></lhs><rhs><var>x</var></rhs></rule>";
    let plain = xtc(rule, "");
    for text in [
        plain
            .replace("><", ">&#13;\n<")
            .replace(">x<", ">&#9;x&#13;\n<"),
        plain.replace("><", ">&#160;<"),
        plain.replace('>', "\u{a0}>"),
        plain.replace("<problem", "<problem\u{a0}type\u{a0}=\u{a0}'complexity'"),
        plain.replace("</rule>", "</RULE>"),
    ] {
        assert_eq!(read(&text), Ok(read(&plain).unwrap()), "{text}");
    }
}

#[test]
fn rare_line_ends_end_a_comment_only_in_a_file_without_others() {
    for end in ['\u{85}', '\u{2028}'] {
        let count = |text: String| read(&text).unwrap().strict.len();
        assert_eq!(count(format!("(format TRS) ; a{end}(rule x x)\n")), 1);
        assert_eq!(count(format!("(format TRS) ; a{end}b\n(rule x x)")), 1);
    }
}

#[test]
fn a_declared_code_page_is_used() {
    let declaring = |label: &str, byte: u8| {
        let rule = xtc(
            "<rule><lhs><var>@</var></lhs><rhs><var>x</var></rhs></rule>",
            "",
        );
        let text = format!("<?xml version='1.0' encoding='{label}'?>{rule}");
        let bytes = text.bytes().map(|it| if it == b'@' { byte } else { it });
        Problem::read("p", &Vec::from_iter(bytes))
    };
    for (label, byte) in [
        ("IBM850", 0x84),
        ("cp437", 0x84),
        ("latin-1", 0xe4),
        ("macintosh", 0x8a),
        ("UTF-8", 0xe4),
        ("utf-32", 0xe4),
        ("ANSI", 0xe4),
    ] {
        let problem = declaring(label, byte).unwrap();
        assert_eq!(problem.strict[0].lhs.to_string(), "ä", "{label}");
    }
}

#[test]
fn text_that_would_be_misread_is_refused() {
    let cases: [(&[u8], &str); 5] = [
        (
            b"(RULES f(a) -> c(a,\xfff(a)))",
            "a space in another code page",
        ),
        (
            b"(VAR \xcax) (RULES f(x) -> a)",
            "a space in another code page",
        ),
        (
            b"(RULES a\xa1\xa1 -> \xa1\xa1a)",
            "a space in another code page",
        ),
        (b"(RULES \x90a -> b)", "was read as Windows-1252"),
        (b"(RULES a -> b\n;b -> a)", "starts no comment"),
    ];
    for (bytes, cause) in cases {
        let error = Problem::read("p", bytes).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
    for text in [
        "(RULES ÿa -> a)",
        "(RULES a\u{308} -> a)",
        "(RULES ;(a, b) -> a)",
    ] {
        assert_eq!(read(text).err(), None);
    }
}

#[test]
fn a_name_is_the_same_however_unicode_composes_it() {
    let expected = read("(VAR ö) (RULES ä(ö) -> ä(ö))").unwrap();
    for text in [
        "(VAR o\u{308}) (RULES a\u{308}(ö) -> ä(o\u{308}))",
        "(format TRS) (fun ä 1) (rule (a\u{308} ö) (ä o\u{308}))",
    ] {
        assert_eq!(read(text).as_ref(), Ok(&expected));
    }
    assert!(read("(RULES ä -> a\u{308}(b))").is_err());
}

#[test]
fn a_term_reads_back_as_it_is_shown() {
    let problem = read("(RULES a|b(c\\;, f#) -> f#)").unwrap();
    let term = &problem.strict[0].lhs;
    assert_eq!(
        read_term(&problem, "t", &term.to_string()).as_ref(),
        Ok(term)
    );
}

#[test]
fn entities_are_never_expanded() {
    let error = read("<!DOCTYPE problem [<!ENTITY e 'text'>]><problem>&e;</problem>").unwrap_err();
    assert!(
        error.is_unsupported() && error.cause().contains("`&e;`"),
        "{error}"
    );
}

#[test]
fn terms_are_read_over_the_symbols_of_a_problem() {
    let problem = read("(VAR x) (RULES f(s(x), 0) -> x)").unwrap();
    for text in ["f(s(0), y)", " (f (s |0|) y) ", "f(|s|(0()), y)"] {
        assert_eq!(
            read_term(&problem, "t", text),
            Ok(parse_term("y", "f(s(0), y)"))
        );
    }
    for (text, cause) in [
        ("g(0)", "not a function symbol"),
        ("f(0)", "arity 2"),
        ("0 0", "the end"),
    ] {
        let error = read_term(&problem, "t", text).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
    }
}

#[test]
fn answers_are_read_as_they_are_printed() {
    let lowers = [
        LowerBound::Degree(12),
        LowerBound::NonPolynomial,
        LowerBound::Infinite,
    ];
    let uppers = [
        UpperBound::Degree(0),
        UpperBound::Degree(21),
        UpperBound::Polynomial,
    ];
    for lower in lowers.map(Some).into_iter().chain([None]) {
        for upper in uppers.map(Some).into_iter().chain([None]) {
            let answer = Answer { lower, upper };
            assert_eq!(answer.to_string().parse(), Ok(answer));
        }
    }
    assert_eq!(
        "worst_case(Omega(1), o(N))".parse::<Answer>(),
        "YES(?,O(n^1))".parse()
    );
    for text in [
        "YES",
        "WORST_CASE(?)",
        "WORST_CASE(?,O(n^-1))",
        "WORST_CASE(?,O(n^501))",
    ] {
        assert!(text.parse::<Answer>().is_err(), "{text}");
    }
}
