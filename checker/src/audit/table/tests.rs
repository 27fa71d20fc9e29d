use super::*;

fn claims(text: &str) -> Vec<String> {
    let rows = read("t", text.as_bytes()).unwrap();
    let line = |row: &Row| {
        let tool = row.tool.as_deref().unwrap_or("-");
        format!("{} {tool} {}", row.problem, row.claim.bounds())
    };
    rows.iter().map(line).collect()
}

fn error(text: &str) -> String {
    format!("{:#}", read("t", text.as_bytes()).unwrap_err())
}

#[test]
fn every_layout_gives_the_same_claims() {
    for text in [
        "problem\tanswer\na\tWORST_CASE(Omega(n^1),O(n^2))\nb\tWORST_CASE(NON_POLY,?)\nc\tTIMEOUT\n",
        "Answer,Problem\n\"WORST_CASE(Omega(n^1),O(n^2))\",a\n\"WORST_CASE(NON_POLY, ?)\",b\nMAYBE,c",
        "problem, answer, time\na, WORST_CASE(Omega(n^1),O(n^2)), 1\nb, \"WORST_CASE(NON_POLY,?)\", 2\nc,,3",
        "\u{feff}sep=;\r\nResults, 2024;;\r\n;;\r\nFile name;LOW;UP\r\na;1;2,0\r\n\r\nb;1 000;1000\r\nc;0;\r\nTotal;1001;1002",
        "a\tWORST_CASE(Omega(n^1),O(n^2))\nb\tNON_POLY\nc\tMAYBE",
        r#"{"a": {"YES": 1, "UP": "2", "LOW": 1}, "b": {"LOW": 1000}, "c": {"MAYBE": 1}}"#,
        "```\n| problem | answer |\n|:--|--:|\n| a | WORST_CASE(Omega(n),O(n^2)) |\n| b | NON_POLY |\n| c | |",
        "problem,low,up,upper\u{85}a,1,2,O(n^2)\u{85},-\u{85}b,1000,,-\u{85}c,-,?",
        "problem;answer;result;note\na;YES(Omega(n),O(n^2));ok;\"two\n\"\"lines\"\"\" ;5\" disk\nb;NON_POLY;Omega(n);;O(1)\n;;;;O(1)\nc;;;O(1)",
        "{\u{a0}\"a\": \" YES(Omega(n),O(n^2))\", \"b\": {\"\\\"\\\\\": 1,\u{a0}\"LOW\": 1000}, \"c\": null}",
        r#"{"a": {"up": 2.0, "low": "1"}, "b": {"UP": null, "LOW": "1000"}, "c": []}"#,
    ] {
        let expected = [
            "a - WORST_CASE(Omega(n^1),O(n^2))",
            "b - WORST_CASE(NON_POLY,?)",
            "c - MAYBE",
        ];
        assert_eq!(claims(text), expected, "{text}");
    }
}

#[test]
fn tools_come_in_a_column_or_as_titles() {
    let expected = ["a x WORST_CASE(?,O(1))", "a y MAYBE"];
    assert_eq!(
        claims("benchmark;solver;result\na;x;WORST_CASE(?,O(1))\na;y;MAYBE"),
        expected
    );
    assert_eq!(
        claims("benchmark;x;seconds;y\na;WORST_CASE(?,O(1));0.3;MAYBE"),
        expected
    );
}

#[test]
fn a_single_bound_makes_a_column_a_tool() {
    assert_eq!(
        claims(
            "Name,a title\nname,x,ratio,y,note,z\na,Omega(n^2),inf,POLY,O(1),timeout\n,,,,to do"
        ),
        [
            "a x WORST_CASE(Omega(n^2),?)",
            "a y WORST_CASE(?,POLY)",
            "a z MAYBE"
        ]
    );
}

#[test]
fn the_degree_999_is_some_polynomial() {
    assert_eq!(claims("problem,up\na,999"), ["a - WORST_CASE(?,POLY)"]);
}

#[test]
fn the_degree_1001_is_infinite() {
    for text in [
        "problem,low,up\na,1001,1001",
        "problem,low,up\na,INF,INF",
        r#"{"a": {"LOW": "1001", "UP": 1001}}"#,
    ] {
        assert_eq!(claims(text), ["a - WORST_CASE(INF,?)"], "{text}");
    }
}

#[test]
fn upper_bounds_need_not_be_polynomial() {
    for text in [
        "problem,answer\na,WORST_CASE(NON_POLY, EXP)\nb,FINITE",
        "problem,low,up\na,EXP,EXP\nb,--,finite",
        r#"{"a": {"LOW": 1000, "UP": "EXP"}, "b": "YES(O(1),FINITE)"}"#,
    ] {
        let expected = ["a - WORST_CASE(NON_POLY,EXP)", "b - WORST_CASE(?,FINITE)"];
        assert_eq!(claims(text), expected, "{text}");
    }
}

#[test]
fn a_job_of_starexec_is_read_as_it_is_stored() {
    let text = "pair id,benchmark,solver,status,result,output-size\n\
        1,a,x,complete,YES(O(1), O(n^2)),28\n\
        2,b,x,run script error,--,-\n\
        3,c,x,timeout (cpu),starexec-unknown,0\n\
        4,d,x,complete,CERTIFIED WORST_CASE(?, O(1)),9";
    let expected = [
        "a x WORST_CASE(?,O(n^2))",
        "b x MAYBE",
        "c x MAYBE",
        "d x WORST_CASE(?,O(1))",
    ];
    assert_eq!(claims(text), expected);
}

#[test]
fn an_answer_about_termination_is_no_maybe() {
    for text in ["problem,result\na,CERTIFIED YES", r#"{"a": {"NO": 1}}"#] {
        let rows = read("t", text.as_bytes()).unwrap();
        assert_eq!(rows[0].claim, Claim::Termination);
    }
    assert_eq!(claims("problem,x,done\na,MAYBE,YES"), ["a x MAYBE"]);
}

#[test]
fn a_name_in_json_keeps_its_blanks() {
    assert_eq!(claims("{\"a\u{a0}b\": {}}"), ["a\u{a0}b - MAYBE"]);
}

#[test]
fn rows_know_their_line() {
    let rows = read("t", b"title\n\nproblem,answer\n\n\na,POLY\nb,POLY").unwrap();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row.line)),
        [Some(6), Some(7)]
    );
}

#[test]
fn no_claim_is_dropped_in_silence() {
    let late_tool = format!(
        "problem,x,y\n{}b,MAYBE,YES(?,POLY)",
        "a,MAYBE,\n".repeat(100)
    );
    for (text, start) in [
        (
            "problem,x,y\na,\"WORST_CASE(INF,?) *\",MAYBE",
            "t:2:1: `WORST_CASE(INF,?) *`: expected",
        ),
        (
            "problem,answer,note\na,POLY,\"5 inch\nb,POLY,x\n",
            "t:2:1: a `\"` in this row is not closed",
        ),
        (
            "problem,answer\n\"a,POLY\nb\",POLY",
            "t:2:1: the name of a problem holds a line end",
        ),
        (
            "problem,answer,result\nsum,O(n),Omega(n^2)",
            "t:2:1: column 3 is not read for claims",
        ),
        (
            "problem,up,upper\na,1,\nb,2,1",
            "t:3:1: column 3 is not read for claims",
        ),
        (
            "problem,lower,low\na,2,1",
            "t:2:1: column 2 is not read for claims",
        ),
        (
            "problem,answer\na,,Omega(n^2)",
            "t:2:1: column 3 is not read for claims",
        ),
        (
            "problem,answer,note\na,POLY,\"5\nb,\"POLY\",x",
            "t:2:1: a `\"` in this row is not closed",
        ),
        (&late_tool, "t:102:1: column 3 is not read for claims"),
    ] {
        assert!(error(text).starts_with(start), "{}", error(text));
    }
}

#[test]
fn json_of_another_shape_says_what_is_expected() {
    for (text, end) in [
        (
            "[1]",
            "expected an object from the names of problems to their bounds",
        ),
        (
            r#"{"a": [1]}"#,
            r#"expected bounds such as {"UP": 2, "LOW": 1}"#,
        ),
        (r#"{"a": {"UP": true}}"#, "expected a degree"),
    ] {
        assert!(error(text).ends_with(end), "{}", error(text));
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    for (text, start) in [
        (
            "problem,answer\n\na,quadratic",
            "t:3:1: `quadratic`: expected `WORST_CASE(",
        ),
        ("problem;low\na;1.000", "t:2:1: expected a degree"),
        (
            "problem,answer,Answer\n",
            "t:1:1: two columns are called `answer`",
        ),
        ("problem,answer\n,POLY", "t:2:1: this row names no problem"),
        (
            "problem,answer\n\"a,POLY\nb,POLY",
            "t:2:1: a `\"` in this row is not closed",
        ),
        ("one,two\n1,2", "t:1:1: expected a table with the columns"),
        ("{\"a\":\n{\"UP\": 2.5}}", "t:2:11: expected a degree"),
        ("{\"a\": {\"UP\": 1, \"UP\": 2}}", "t:1:24: a second `UP`"),
    ] {
        assert!(error(text).starts_with(start), "{}", error(text));
    }
}

#[test]
fn limits_are_exact() {
    let wide = |columns: usize| format!("problem,answer\n{}", ",".repeat(columns - 1));
    let long = |bytes: usize| format!("problem,tool,answer\n{},tool,POLY", "a".repeat(bytes - 4));
    let large = |bytes: usize| "{\n".to_owned() + &"x".repeat(bytes - 2);
    let cases: [(&dyn Fn(usize) -> String, usize); 3] =
        [(&wide, 1_000), (&long, 1_000), (&large, TABLE_BYTES)];
    for (table, limit) in cases {
        let within = read("t", table(limit).as_bytes());
        assert!(!within.is_err_and(|error| error.cause().contains("limit")));
        for excess in [1, 2] {
            assert!(error(&table(limit + excess)).contains(&format!("limit of {limit}")));
        }
    }
}

#[test]
fn claims_and_their_names_are_counted() {
    for (name_bytes, room) in [(0, CLAIMS), (1_000, TABLE_BYTES / 1_000)] {
        let row = || Row {
            problem: "a".repeat(name_bytes),
            tool: None,
            claim: Claim::default(),
            line: None,
        };
        let mut rows = Rows::default();
        let taken = (0..=room).take_while(|_| rows.push(row()).is_ok());
        assert_eq!(taken.count(), room);
    }
}

#[test]
fn a_number_under_another_title_is_no_degree() {
    assert_eq!(
        claims("problem,low,up,seconds\na,1,2,1"),
        ["a - WORST_CASE(Omega(n^1),O(n^2))"]
    );
}
