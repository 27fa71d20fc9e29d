//! What is malformed, unsupported or too large, and the message for it.

use super::{RULE, cpf3, read, trivial};
use crate::limits;
use itertools::Itertools;

fn causes(files: impl IntoIterator<Item = String>, unsupported: bool) -> String {
    let cause = |xml: String| {
        let error = read(&xml).expect_err(&xml);
        assert_eq!(error.is_unsupported(), unsupported, "{error}");
        error.cause().to_owned()
    };
    files.into_iter().map(cause).join("\n")
}

fn edited(from: &str, to: &str) -> String {
    trivial().replacen(from, to, 1)
}

fn interpreting(domain: &str, value: &str) -> String {
    shifting(&format!(
        "<interpretation><type><polynomial><domain>{domain}</domain><degree>1</degree></polynomial>\
         </type><interpret><name>f</name><arity>1</arity>{value}</interpret></interpretation>"
    ))
}

fn shifting(order: &str) -> String {
    let rest = "<trs><rules/></trs><complexityProof><rIsEmpty/></complexityProof>";
    cpf3("", &format!("<ruleShifting>{order}{rest}</ruleShifting>"))
}

fn valued(value: &str) -> String {
    interpreting("<naturals/>", value)
}

fn term_table(terms: impl IntoIterator<Item = (usize, String)>) -> String {
    let entry = |(index, term)| format!("<indexToTerm><index>{index}</index>{term}</indexToTerm>");
    let entries = terms.into_iter().map(entry).join("");
    format!("<termIndexTable>{entries}</termIndexTable>")
}

/// Entry i applies a symbol to `copies` copies of entry i - 1.
fn tower(height: usize, copies: usize) -> String {
    term_table((0..=height).map(|index| match index.checked_sub(1) {
        None => (index, "<var>x</var>".to_owned()),
        Some(below) => {
            let args = format!("<termIndex>{below}</termIndex>").repeat(copies);
            (index, format!("<funapp><name>c</name>{args}</funapp>"))
        }
    }))
}

#[test]
fn malformed_certificates() {
    let var = || "<var>x</var>".to_owned();
    let circular = "<funapp><name>s</name><termIndex>1</termIndex></funapp>".to_owned();
    let files = [
        "linear\n<certificationProblem/>".to_owned(),
        "MAYBE\n".to_owned(),
        "<problem/>".to_owned(),
        edited("<rIsEmpty/>", ""),
        edited("<rIsEmpty/>", "<rIsEmpty/><rIsEmpty/>"),
        edited("<rIsEmpty/>", "<rIsEmpty>really</rIsEmpty>"),
        edited("</proof>", "</proof><proof/>"),
        edited(
            "</strategy>",
            "</strategy><strategy><innermost/></strategy>",
        ),
        edited("<var>x</var></rule>", "</rule>"),
        edited("<var>x</var>", "<var>x<y/></var>"),
        edited("<name>f</name>", "<name/>"),
        edited(RULE, "<ruleIndex>7</ruleIndex>"),
        edited("<polynomial>1", "<polynomial>1_0"),
        edited("<polynomial>1", "<polynomial>-1"),
        cpf3(&term_table([(1, circular)]), "<rIsEmpty/>"),
        cpf3(&term_table([(1, var()), (1, var())]), "<rIsEmpty/>"),
        valued("<variable>0</variable>"),
        valued("<rational><numerator>1</numerator><denominator>0</denominator></rational>"),
        valued("<matrix/>"),
        valued(
            "<matrix><vector><integer>1</integer></vector>\
             <vector><integer>1</integer><integer>1</integer></vector></matrix>",
        ),
    ];
    insta::assert_snapshot!(causes(files, false));
}

#[test]
fn unsupported_parts_are_named() {
    let files = [
        edited("3.0", "4.0"),
        edited("<rIsEmpty/>", "<complexityAssumption/>"),
        edited(
            "<rIsEmpty/>",
            "<acyclic xmlns='urn:popstar:certificate:2'/>",
        ),
        edited(
            "<complexityProof><rIsEmpty/></complexityProof>",
            "<crProof/>",
        ),
        edited("<innermost/>", "<outermost/>"),
        edited("<innermost/>", "<innermostLhss/>"),
        edited("<innermost/>", "<innermost><nfs>true</nfs></innermost>"),
        edited(
            "<complexity><runtimeComplexity/></complexity>",
            "<termination/>",
        ),
        edited(
            "<upperBound><polynomial>1</polynomial></upperBound>",
            "<yes/>",
        ),
        edited("<name>f</name>", "<labeledSymbol/>"),
        edited("<rIsEmpty/>", "<bounds><type><roof/></type></bounds>"),
        shifting("<knuthBendixOrder/>"),
        interpreting("<arctic/>", ""),
        interpreting("<algebraicNumbers/>", ""),
        valued("<max/>"),
        valued("<algebraic/>"),
    ];
    insta::assert_snapshot!(causes(files, true));
}

/// The rule has 524,288 symbols.
fn naming_a_large_rule(in_problem: usize, in_proof: usize) -> String {
    let table = "<ruleTable><indexToRule><index>r</index><rule><termIndex>18</termIndex>\
                 <var>x</var></rule></indexToRule></ruleTable>";
    let names = |count| "<ruleIndex>r</ruleIndex>".repeat(count);
    let proof = format!(
        "<removeNonApplicableRules><trs><rules>{}</rules></trs>\
         <complexityProof><rIsEmpty/></complexityProof></removeNonApplicableRules>",
        names(in_proof)
    );
    cpf3(&(tower(18, 2) + table), &proof).replace(RULE, &names(in_problem))
}

#[test]
fn a_proof_may_name_the_rules_of_the_largest_problem_again_and_again() {
    let certificate = read(&naming_a_large_rule(19, 171)).unwrap();
    assert_eq!(certificate.problem.strict.len(), 19);
}

#[test]
fn limits_are_kept() {
    let nested = |open: &str, inner: &str, close: &str, depth| {
        open.repeat(depth) + inner + &close.repeat(depth)
    };
    let (depth, x) = (limits::TERM_DEPTH, "<var>x</var>");
    let files = [
        cpf3(&tower(64, 2), "<rIsEmpty/>"),
        naming_a_large_rule(20, 0),
        naming_a_large_rule(1, 190),
        cpf3(&tower(depth, 1), "<rIsEmpty/>"),
        edited(x, &nested("<funapp><name>s</name>", x, "</funapp>", depth)),
        edited(x, &x.repeat(limits::ARITY + 1)),
        edited(
            "<name>f</name>",
            &nested("<sharp>", "<name>f</name>", "</sharp>", 101),
        ),
        edited("<polynomial>1", "<polynomial>501"),
        valued(&nested("<sum>", "<integer>1</integer>", "</sum>", depth)),
        valued(&nested("<integer>", &"9".repeat(1001), "</integer>", 1)),
        valued(&nested(
            "<vector>",
            &"<integer>1</integer>".repeat(33),
            "</vector>",
            1,
        )),
    ];
    insta::assert_snapshot!(causes(files, true));
}

#[test]
fn an_error_shows_its_place() {
    let xml = read(&trivial()).unwrap().to_xml();
    let error = read(&xml.replace("<innermost/>", "<outermost/>")).unwrap_err();
    insta::assert_snapshot!(error);
}

#[test]
fn malformed_contracts() {
    let with_fact = |fact: &str| {
        let contracts = format!(
            "<contracts xmlns='{}'><contract><facts><sum>{fact}</sum></facts>\
             <unfold><call>1</call></unfold></contract><bounds/></contracts>",
            crate::certificate_xml::NAMESPACE
        );
        cpf3("", &contracts.replace("<integer>", "<integer xmlns=''>"))
    };
    assert!(read(&with_fact("<integer>-2</integer><size>1 2</size>")).is_ok());
    let facts = [
        "<size>1 2</size>",
        "<integer>1</integer><size>1</size>",
        "<integer>1</integer><size>1 0</size>",
        "<integer>1</integer><cost>0</cost>",
        "<integer>1</integer><min/>",
        "<integer>9223372036854775808</integer>",
    ];
    insta::assert_snapshot!(causes(facts.map(with_fact), false));
}
