//! Times the SAT encodings and the search for lower bounds:
//! `cargo bench --bench encodings [-- FOLDER]`.

mod problems;

use indexmap::IndexMap;
use popstar::benchmark::{Trial, trials};
use popstar_schema::limits::on_large_stack;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut by_search: IndexMap<String, Vec<Trial>> = IndexMap::new();
    for entry in problems::of_arguments() {
        let (_, problem) = entry?;
        for trial in on_large_stack(|| trials(&problem)) {
            by_search
                .entry(trial.search.clone())
                .or_default()
                .push(trial);
        }
    }
    println!("| Search | Problems | Found | Median ms | Slowest ms |");
    println!("|---|---:|---:|---:|---:|");
    for (search, mut trials) in by_search {
        trials.sort_by_key(|trial| trial.time);
        let (count, found) = (
            trials.len(),
            trials.iter().filter(|trial| trial.found).count(),
        );
        let [median, slowest] =
            [count / 2, count - 1].map(|at| trials[at].time.as_secs_f64() * 1e3);
        println!("| {search} | {count} | {found} | {median:.1} | {slowest:.0} |");
    }
    Ok(())
}
