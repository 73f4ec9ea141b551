//! A scratch folder in which shell commands run, with the binaries under test on the PATH.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const ORTHO: &str = env!("CARGO_BIN_EXE_ortho");

/// Laws that bring in every rule, every kind of evidence and awkward names.
pub const VARIED: &str = include_str!("../../certificates/fixtures/1/varied.ortho");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert!(self.status == status, "status {}\n{}\n{}", self.status, tail(&self.out), tail(&self.err));
        self
    }

    /// Either stream has the text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "no {text:?} in\n{}\n{}",
            tail(&self.out),
            tail(&self.err)
        );
        self
    }

    pub fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn tail(text: &str) -> &str {
    &text[text.floor_char_boundary(text.len().saturating_sub(4000))..]
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The script sees the checkout as `$ROOT` and the corpus as `$CORPUS`. One that hangs is ended.
    pub fn run(&self, script: &str) -> Ran {
        let path = format!("{}:{}", Path::new(ORTHO).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let output = Command::new("timeout")
            .args(["1800", "bash", "-o", "pipefail", "-c", script])
            .envs([("PATH", path.as_str()), ("ROOT", ROOT), ("CORPUS", &format!("{ROOT}/../shared/corpus"))])
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: output.status.code().unwrap_or(-1), out, err }
    }

    /// The output of a script that must succeed at each command.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        self.run(&format!("set -e\n{script}")).exits(0).out.trim_end().to_owned()
    }
}

pub fn run(script: &str) -> Ran {
    Folder::new().run(script)
}

#[track_caller]
pub fn ok(script: &str) -> String {
    Folder::new().ok(script)
}

/// Copies the files of the checkout that git would take into the new repository `source`.
pub const SNAPSHOT: &str = r#"export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@localhost GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@localhost
    mkdir source && git -C "$ROOT" ls-files -z -co --exclude-standard | tar -C "$ROOT" --null --ignore-failed-read -T - -c | tar -C source -x
    (cd source && git init -q && git add -A && git commit -qm snapshot)"#;

/// Validates JSON files against a schema of the checkout.
pub fn validation(schema: &str, files: &str) -> String {
    format!(
        r#"/usr/bin/python3 -m jsonschema --base-uri "file://$ROOT/{schema}" $(printf -- '-i %s ' {files}) "$ROOT/{schema}""#
    )
}
