//! The cgroups, of version 1 or 2, that limit the memory of this process.

use super::field;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Names the folder of the cgroup, where it cannot be found through `/proc`.
const FOLDER_VARIABLE: &str = "POPSTAR_CGROUP";
/// Version 1 writes "no limit" as a number near 2^63.
const UNLIMITED: u64 = 1 << 60;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Cgroup {
    folder: PathBuf,
    pub limit: usize,
}

impl Cgroup {
    /// Those with a limit, among the cgroup of this process and its ancestors.
    pub fn all() -> Vec<Self> {
        if let Some(folder) = env::var_os(FOLDER_VARIABLE) {
            return Vec::from_iter(Self::at(folder.as_ref()));
        }
        let own = |name| read(Path::new("/proc/self"), name);
        Self::find(&own("cgroup"), &own("mountinfo"))
    }

    fn find(memberships: &str, mounts: &str) -> Vec<Self> {
        let mut found = Vec::new();
        for mount in mounts.lines().filter_map(Mount::parse) {
            let Some(folder) = mount.own_folder(memberships) else {
                continue;
            };
            let visible = |folder: &&Path| folder.starts_with(&mount.point);
            found.extend(folder.ancestors().take_while(visible).filter_map(Self::at));
        }
        found
    }

    fn at(folder: &Path) -> Option<Self> {
        let number = |name| read(folder, name).trim().parse().ok();
        let limits = [
            number("memory.max"),
            number("memory.limit_in_bytes"),
            // Version 1 also tells of ancestors that a container cannot see.
            field(&read(folder, "memory.stat"), "hierarchical_memory_limit"),
        ];
        let limit = limits.into_iter().flatten().min()?;
        let folder = folder.to_owned();
        ((limit as u64) < UNLIMITED).then_some(Self { folder, limit })
    }

    /// The bytes that all its processes hold. Cached files do not count, since the kernel drops them.
    pub fn held(&self) -> usize {
        let stat = read(&self.folder, "memory.stat");
        let of = |version_1, version_2| field(&stat, version_1).or(field(&stat, version_2));
        of("total_rss", "anon").unwrap_or(0) + of("total_shmem", "shmem").unwrap_or(0)
    }

    /// How many of its processes the kernel has killed for want of memory.
    pub fn kills(&self) -> usize {
        let count = |name| field(&read(&self.folder, name), "oom_kill");
        (count("memory.events").or_else(|| count("memory.oom_control"))).unwrap_or(0)
    }
}

/// A mounted hierarchy of cgroups that may control memory.
struct Mount {
    /// The cgroup that appears at `point`.
    root: PathBuf,
    point: PathBuf,
    /// Its name in `/proc/self/cgroup`, which is empty in version 2.
    controller: &'static str,
}

impl Mount {
    /// Reads a line such as `36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory`.
    fn parse(line: &str) -> Option<Self> {
        let (place, kind) = line.split_once(" - ")?;
        let controller = match Vec::from_iter(kind.split(' '))[..] {
            ["cgroup2", ..] => "",
            ["cgroup", _, options] if options.split(',').any(|name| name == "memory") => "memory",
            _ => return None,
        };
        let unescaped = |path: &str| path.replace(r"\040", " ").replace(r"\134", r"\").into();
        let mut paths = place.split(' ').skip(3).map(unescaped);
        Some(Self {
            root: paths.next()?,
            point: paths.next()?,
            controller,
        })
    }

    /// Finds its line, such as `4:memory:/docker/1f2e`, among the `memberships` of the process.
    fn own_folder(&self, memberships: &str) -> Option<PathBuf> {
        memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            controllers
                .split(',')
                .find(|name| *name == self.controller)?;
            let below_root = Path::new(path).strip_prefix(&self.root).ok()?;
            Some(self.point.join(below_root))
        })
    }
}

/// A file that is missing says nothing.
fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limit, the bytes held and the kills of each cgroup found. `@` in `mounts` is the folder of `files`.
    fn found(memberships: &str, mounts: &str, files: &[(&str, &str)]) -> Vec<[usize; 3]> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let mounts = mounts.replace('@', root.path().to_str().unwrap());
        let groups = Cgroup::find(memberships, &mounts).into_iter();
        Vec::from_iter(groups.map(|group| [group.limit, group.held(), group.kills()]))
    }

    #[test]
    fn version_2_heeds_every_ancestor_below_the_mount() {
        let files = [
            ("memory.max", "1\n"),
            ("c g/pod/memory.max", "500\n"),
            ("c g/pod/memory.stat", "anon 70\nfile 400\nshmem 5\n"),
            ("c g/pod/memory.events", "oom 3\noom_kill 2\n"),
            ("c g/pod/job/memory.max", "max\n"),
            ("c g/pod/job/step/memory.max", "900\n"),
            ("c g/other/memory.max", "2\n"),
        ];
        let mounts = r"30 23 0:26 / @/c\040g rw shared:4 - cgroup2 cgroup2 rw";
        let limits = found("0::/pod/job/step\n", mounts, &files);
        assert_eq!(limits, [[900, 0, 0], [500, 75, 2]]);
    }

    #[test]
    fn version_1_is_found_where_a_container_mounts_only_its_own_cgroup() {
        let stat = "rss 1\nshmem 1\nhierarchical_memory_limit 300\ntotal_rss 40\ntotal_shmem 2\n";
        let files = [
            ("cpu/memory.limit_in_bytes", "1\n"),
            ("memory/memory.limit_in_bytes", "800\n"),
            ("memory/memory.stat", stat),
            ("memory/memory.oom_control", "under_oom 0\noom_kill 1\n"),
        ];
        let mounts = "33 32 0:30 /docker/1f @/cpu rw - cgroup cgroup rw,cpu\n\
                      36 32 0:33 /docker/1f @/memory rw - cgroup cgroup rw,memory\n";
        let memberships = "5:cpu:/docker/1f\n4:memory:/docker/1f\n0::/\n";
        assert_eq!(found(memberships, mounts, &files), [[300, 42, 1]]);
    }

    #[test]
    fn no_limit_is_no_cap() {
        let files = [("memory.limit_in_bytes", "9223372036854771712\n")];
        let mounts = "36 32 0:33 / @ rw - cgroup cgroup rw,memory";
        assert!(found("4:memory:/\n", mounts, &files).is_empty());
        assert!(found("", "", &[]).is_empty());
    }
}
