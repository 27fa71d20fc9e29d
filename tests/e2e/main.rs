//! Tests that drive the binaries as a user does.

mod audit;
mod auto;
mod batch;
mod batch_processes;
mod browser;
mod certificates;
mod check_cli;
mod competition;
mod corpus;
mod evaluation;
mod foreign;
mod formulas;
mod inputs;
mod layout;
mod library;
mod lower_bounds;
mod manual;
mod outputs;
mod paper;
mod polytime;
mod prove_cli;
mod reports;
mod small_machines;
mod start_symbols;
mod systems;
mod warnings;
