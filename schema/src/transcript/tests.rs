use super::*;

fn transcript(text: &str) -> Transcript<'_> {
    Transcript::decode("out", text.as_bytes()).unwrap()
}

fn answer(text: &str) -> String {
    match transcript(text).answer() {
        Ok(answer) => answer.map_or("none".to_owned(), |answer| answer.to_string()),
        Err(error) => format!("{error:#}"),
    }
}

#[test]
fn the_answer_is_found_behind_banners_and_stamps() {
    for text in [
        "tool 1.0 <a@example.org>\n\nmaybe slow\n YES(O(1), O(1))\nproof",
        "<tool 1.0>\nWORST_CASE(?,O(1))",
        "WORST_CASE(?, O(1)) (0.2 s)",
        "0.00/0.01\tPicked up options\n0.00/0.01\n12.50/3.25 WORST_CASE(?,O(1))\n12.50/3.26\tEOF\n",
        "unstamped\n0.00/0.01\tWORST_CASE(?,O(1))<!-- proof --><certificationProblem/>",
    ] {
        assert_eq!(answer(text), "WORST_CASE(?,O(1))", "{text}");
    }
}

#[test]
fn answers_for_sub_problems_do_not_count() {
    for first in ["MAYBE", "TIMEOUT"] {
        assert_eq!(answer(&format!("{first}\n  YES(O(1),O(1))")), "MAYBE");
    }
    assert_eq!(answer("<!--\nMAYBE\n--><certificationProblem/>"), "none");
}

#[test]
fn whatever_is_no_answer_says_why() {
    for (text, start) in [
        (
            "0.00/0.01\tEOF\n",
            "out: no answer found: the file is empty",
        ),
        ("\nSegmentation fault", "out:2:1: expected a"),
        ("O(1)\n<certificationProblem/>", "out:1:1: expected a"),
        ("0.00/0.01MAYBE", "out:1:1: expected a"),
        (
            "0.00/0.01\tNO",
            "out:1:11: this is the answer of a termination",
        ),
        (
            "tool\nYES(?,ELEMENTARY)\nMAYBE",
            "out:2:1: the only supported",
        ),
    ] {
        assert!(answer(text).starts_with(start), "{}", answer(text));
    }
}

#[test]
fn a_name_that_looks_like_a_stamp_stays() {
    let text = "MAYBE\n<certificationProblem><name>\n1.0/2.0\n</name></certificationProblem>";
    assert_eq!(transcript(text).source().text(), text);
}

#[test]
fn other_xml_after_the_answer_is_no_certificate() {
    let text = "MAYBE\n<?xml version='1.0'?><problem/>";
    assert_eq!(transcript(text).certificate_start(), None);
}
