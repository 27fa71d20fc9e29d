//! Building and finding the binaries.

use crate::{Run, root};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Cargo builds a package's binaries only for that package's own tests, so the first test that
/// needs one has them built, in the profile and the target folder of the running test.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let test = env::current_exe().expect("the path of the test");
    let folder = test.ancestors().nth(2).expect("TARGET/PROFILE/deps/TEST");
    let profile = folder.file_name().filter(|name| *name != "debug");
    Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--workspace", "--bins", "--profile"])
        .arg(profile.unwrap_or("dev".as_ref()))
        .arg("--target-dir")
        .arg(folder.join(".."))
        .current_dir(root())
        .run()
        .exits(0);
    folder.to_owned()
});

/// The path of `popstar` or `popstar-check`, up to date with the sources.
pub fn binary(name: &str) -> PathBuf {
    FOLDER.join(name).with_extension(env::consts::EXE_EXTENSION)
}

/// The prover, to be run in the root of the repository.
pub fn popstar() -> Command {
    command(&binary("popstar"))
}

/// The checker, to be run in the root of the repository.
pub fn popstar_check() -> Command {
    command(&binary("popstar-check"))
}

/// `popstar` or `popstar-check`, with so much address space. Linux alone enforces that.
pub fn capped(name: &str, kibibytes: u32) -> Command {
    let mut shell = command(Path::new("sh"));
    let script = format!("ulimit -v {kibibytes} && exec \"$0\" \"$@\"");
    shell.args(["-c", &script]).arg(binary(name));
    shell
}

fn command(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}
