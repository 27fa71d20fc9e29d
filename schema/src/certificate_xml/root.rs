//! CPF's `certificationProblem`.

use super::element::{Children, Element, Result};
use super::node::{Node, block};
use super::overrides::Statement;
use super::reader::{Reader, Version};
use super::{claim, functions, lower, problem, sorting, steps};
use crate::Certificate;
use crate::proof::{FunctionClaim, LowerProof, Sorting, Step};

/// The children that follow the lookup tables.
pub(super) fn write(certificate: &Certificate) -> [Node; 4] {
    let proofs = [
        certificate.upper.as_ref().map(steps::write),
        certificate.lower.as_ref().map(lower::write),
        certificate.polytime.as_ref().map(sorting::write),
        functions::write(&certificate.functions),
    ];
    let proof = block("proof", proofs.into_iter().flatten());
    let answer = claim::write(certificate.claim);
    let extends_cpf = proof.extends_cpf() || answer.extends_cpf();
    let input = problem::write_input(&certificate.problem, extends_cpf);
    let property = problem::write_property(&certificate.problem);
    [input, property, answer, proof]
}

/// What `given` holds is not read from the certificate.
pub(super) fn read(root: Element, mut given: Statement) -> Result<Certificate> {
    refuse_termination_proof(root.named("certificationProblem")?)?;
    let proofs = root.parse(|parts| match parts.optional("input") {
        Some(input) => cpf2(input, parts, &mut given),
        None => cpf3(parts, &mut given),
    })?;
    let missing = |name| root.invalid(format_args!("the certificate has no <{name}>"));
    let input = given.input.ok_or_else(|| missing("input"))?;
    let start_terms = given.start_terms.ok_or_else(|| missing("property"))?;
    Ok(Certificate {
        problem: problem::with_start_terms(input, start_terms),
        claim: given.claim.ok_or_else(|| missing("answer"))?,
        upper: proofs.upper,
        lower: proofs.lower,
        polytime: proofs.polytime,
        functions: proofs.functions,
    })
}

/// This comes first, since such a proof is full of other parts that are not supported.
fn refuse_termination_proof(root: Element) -> Result<()> {
    let proofs = root.0.children().filter(|part| part.is("proof"));
    for proof in proofs.flat_map(|proof| proof.children()) {
        let name = proof.name();
        let is_one = name.to_ascii_lowercase().ends_with("terminationproof")
            || proof.is("dpProof")
            || proof.is("quasiReductiveProof");
        if is_one {
            let cause = format!("<{name}> is a termination proof, not a complexity proof");
            return Err(proof.unsupported(cause));
        }
    }
    Ok(())
}

fn cpf3(parts: &mut Children, stated: &mut Statement) -> Result<Proofs> {
    require_version(parts.next("cpfVersion")?, "3")?;
    let reader = &mut Reader::new(Version::Cpf3);
    if let Some(tables) = parts.optional("lookupTables") {
        reader.lookup_tables(tables)?;
    }
    fill(&mut stated.input, parts.optional("input"), |input| {
        problem::read_input(reader, input.only_child()?)
    })?;
    fill(
        &mut stated.start_terms,
        parts.optional("property"),
        |property| problem::read_property(property.only_child()?),
    )?;
    fill(&mut stated.claim, parts.optional("answer"), claim::read)?;
    let proofs = proofs(reader, parts.next("proof")?)?;
    parts.optional("metaInformation");
    Ok(proofs)
}

fn cpf2(input: Element, parts: &mut Children, stated: &mut Statement) -> Result<Proofs> {
    require_version(parts.next("cpfVersion")?, "2")?;
    let reader = &mut Reader::new(Version::Cpf2);
    // An unfinished proof comes with an unknown input, and the proof tells more about the cause.
    let proofs = proofs(reader, parts.next("proof")?)?;
    parts.optional("origin");
    let input = input.only_child()?;
    if !input.is("complexityInput") {
        return Err(input.unsupported("kind of input"));
    }
    input.parse(|parts| {
        fill(&mut stated.input, Some(parts.any("<trsInput>")?), |input| {
            problem::read_input(reader, input)
        })?;
        let measure = parts.any("a complexity measure")?;
        fill(
            &mut stated.start_terms,
            Some(measure),
            problem::read_measure,
        )?;
        fill(&mut stated.claim, Some(parts.any("a bound")?), |class| {
            claim::complexity_class(class).map(claim::only_upper)
        })
    })?;
    Ok(proofs)
}

/// The version decides which way matrices are listed, so it must fit the layout of the root.
fn require_version(element: Element, layout: &str) -> Result<()> {
    let version = element.text()?;
    match version.split('.').next() {
        Some(major) if major == layout => Ok(()),
        Some("2" | "3") => Err(element.invalid(format_args!(
            "the version is {version}, but the certificate is laid out as CPF {layout}"
        ))),
        _ => Err((element.0).unsupported(format_args!("CPF version `{version}` is not supported"))),
    }
}

fn fill<T>(
    slot: &mut Option<T>,
    element: Option<Element>,
    read: impl FnOnce(Element) -> Result<T>,
) -> Result<()> {
    if slot.is_none() {
        *slot = element.map(read).transpose()?;
    }
    Ok(())
}

struct Proofs {
    upper: Option<Step>,
    lower: Option<LowerProof>,
    polytime: Option<Sorting>,
    functions: Vec<FunctionClaim>,
}

fn proofs(reader: &mut Reader, element: Element) -> Result<Proofs> {
    element.parse(|parts| {
        let upper = parts.optional("complexityProof");
        let lower = parts.optional("p:lowerBoundProof");
        let polytime = parts.optional("p:polytime");
        let functions = parts.optional("p:functions");
        if upper.or(lower).or(functions).is_none() && !parts.is_empty() {
            return Err(parts.any("a proof")?.unsupported("kind of proof"));
        }
        Ok(Proofs {
            upper: upper.map(|proof| steps::read(reader, proof)).transpose()?,
            lower: lower.map(|proof| lower::read(reader, proof)).transpose()?,
            polytime: polytime.map(sorting::read).transpose()?,
            functions: functions.map_or(Ok(Vec::new()), |it| functions::read(reader, it))?,
        })
    })
}
