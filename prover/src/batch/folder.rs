//! The folder that a batch writes.

use super::problems::{ProblemFile, sha256};
use super::record::{self, Record};
use super::{Error, functions};
use popstar_schema::files::write_atomically;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

const CERTIFICATES: &str = "certificates";
const RECORDS: &str = "records";
const JSON_LINES: &str = "results.jsonl";

/// Whether `path` is the folder of certificates of some batch, whose files are no problems.
pub(super) fn holds_certificates(path: &Path) -> bool {
    path.ends_with(CERTIFICATES) && path.with_file_name(JSON_LINES).is_file()
}

pub(super) struct Folder(PathBuf);

impl Folder {
    pub fn create(path: &Path) -> Result<Self, Error> {
        for part in [CERTIFICATES, RECORDS] {
            fs::create_dir_all(path.join(part)).map_err(Error::writing(path))?;
        }
        Ok(Self(path.to_owned()))
    }

    /// The record of `problem`, if it is whole and its certificate is there.
    pub fn load(&self, problem: &ProblemFile) -> Option<Record> {
        let record: Record = serde_json::from_slice(&fs::read(self.record(problem)).ok()?).ok()?;
        let is_written =
            || fs::metadata(self.certificate(problem)).is_ok_and(|file| file.len() > 0);
        (record.certificate.is_none() || is_written()).then_some(record)
    }

    /// The old record goes first and the new one comes last, so that a kill at any point leaves no
    /// record beside another run's certificate.
    pub fn save(
        &self,
        problem: &ProblemFile,
        mut record: Record,
        xml: Option<&str>,
    ) -> Result<Record, Error> {
        let (path, certificate) = (self.record(problem), self.certificate(problem));
        replace(&path, None).map_err(Error::writing(&path))?;
        match replace(&certificate, xml) {
            Ok(()) => {
                record.certificate = xml.map(|_| format!("{CERTIFICATES}/{}.xml", record.problem))
            }
            Err(cause) if cause.kind() == ErrorKind::InvalidFilename => {
                record = record.failed(format!("cannot name the certificate: {cause}"));
            }
            Err(cause) => return Err(Error::writing(&certificate)(cause)),
        }
        replace(&path, Some(&record.to_json())).map_err(Error::writing(&path))?;
        Ok(record)
    }

    /// Keeps other shards from writing the tables until the file is dropped. Otherwise the last
    /// to write might not have seen every record.
    pub fn wait_for_turn(&self) -> Result<File, Error> {
        let path = self.0.join(RECORDS).join("lock");
        let file = File::create(&path).map_err(Error::writing(&path))?;
        // Some network file systems have no locks. One more run then completes the tables.
        let _ = file.lock();
        Ok(file)
    }

    pub fn write_tables(&self, records: &[Record], index: &str) -> Result<(), Error> {
        let lines: String = records.iter().map(Record::to_json).collect();
        let path = self.0.join("functions.csv");
        replace(&path, functions::to_csv(records).as_deref()).map_err(Error::writing(&path))?;
        let tables = [
            (JSON_LINES, lines.as_bytes()),
            ("results.csv", &record::to_csv(records)),
            ("index.html", index.as_bytes()),
        ];
        tables.into_iter().try_for_each(|(name, contents)| {
            let path = self.0.join(name);
            write_atomically(&path, contents).map_err(Error::writing(&path))
        })
    }

    fn record(&self, problem: &ProblemFile) -> PathBuf {
        let key = sha256(problem.relative.as_os_str().as_encoded_bytes());
        self.0.join(RECORDS).join(key + ".json")
    }

    fn certificate(&self, problem: &ProblemFile) -> PathBuf {
        let mut path = self.0.join(CERTIFICATES).join(&problem.relative);
        path.as_mut_os_string().push(".xml");
        path
    }
}

/// Gives `path` these contents, or removes it.
fn replace(path: &Path, contents: Option<&str>) -> io::Result<()> {
    let Some(contents) = contents else {
        return match fs::remove_file(path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed,
        };
    };
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    write_atomically(path, contents)
}
