//! The paths in the outputs of a job on StarExec: `SPACE/SOLVER___CONFIGURATION/PROBLEM/PAIR.txt`.

use crate::outputs::problems::is_problem_file;

const BETWEEN_SOLVER_AND_CONFIGURATION: &str = "___";

#[derive(Debug, PartialEq)]
pub struct JobPair<'a> {
    /// With its configuration.
    pub solver: Option<&'a str>,
    pub problem: String,
}

impl<'a> JobPair<'a> {
    /// `None` unless the file is a numbered one, in a folder that is named like a problem.
    pub fn of(path: &'a str) -> Option<Self> {
        let mut folders: Vec<&str> = path.split(['/', '\\']).collect();
        folders.pop()?.strip_suffix(".txt")?.parse::<u64>().ok()?;
        let file = folders.pop().filter(|name| is_problem_file(name))?;
        let solver = folders.pop_if(|name| name.contains(BETWEEN_SOLVER_AND_CONFIGURATION));
        folders.push(file);
        let problem = folders.join("/");
        Some(Self { solver, problem })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_numbered_file_below_a_problem_is_a_pair() {
        let pair = JobPair::of("SK90/tct___rci/2.18.xml/381904007.txt").unwrap();
        assert_eq!(pair.solver, Some("tct___rci"));
        assert_eq!(pair.problem, "SK90/2.18.xml");
        for path in ["Beerendonk_07/1.txt", "1.txt", "2.18.xml/notes.txt"] {
            assert_eq!(JobPair::of(path), None);
        }
    }
}
