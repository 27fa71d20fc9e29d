//! The commands in the manual print what it shows.

#![cfg(unix)]

use popstar_tests::{Finished, Run, Scratch, binary, root};
use std::process::Command;
use std::{env, fs};

fn shell(script: &str, folder: &Scratch) -> Finished {
    let binaries = binary("popstar").with_file_name("");
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-ec", script])
        .env("PATH", path)
        .env("NO_COLOR", "1");
    shell.current_dir(folder.root()).run()
}

/// Goes through the fenced blocks of a page, in an empty folder. `trs NAME` is saved as that file,
/// `sh` must succeed, and each command of `console` must print what follows it.
fn assert_runs_as_written(page: &str) {
    let page = fs::read_to_string(root().join(page)).unwrap();
    let folder = Scratch::default();
    let mut compared = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        if let Some(name) = kind.strip_prefix("trs ") {
            folder.write(name, text);
        } else if kind == "sh" {
            shell(text, &folder).exits(0);
        } else if kind == "console" {
            for example in text.split("$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap();
                let run = shell(command, &folder);
                assert_eq!(run.stdout + &run.stderr, shown, "{command}");
                compared += 1;
            }
        }
    }
    assert!(compared > 0, "no example was found");
}

#[test]
fn the_readme_runs_as_written() {
    assert_runs_as_written("README.md");
}

#[test]
fn the_tutorial_runs_as_written() {
    assert_runs_as_written("docs/tutorial.md");
}

#[test]
fn the_page_on_writing_programs_runs_as_written() {
    assert_runs_as_written("docs/writing-programs.md");
}
