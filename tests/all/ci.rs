//! The GitHub action's script and the pre-commit hook, on an example repository.

use crate::support::{Folder, SNAPSHOT};

const REPOSITORY: &str =
    "git init -q example; cd example; printf 'goal low: a & b <= a\\nrefute high: a <= a & b\\n' > 'my laws.ortho'
    ortho prove *.ortho --certs certs; git add -A";

const FAULTS: [(&str, &str); 4] = [
    (
        "sed -i 's/& b <=/| b <=/' *.ortho",
        "my laws.ortho:1: low: its certificate certs/low.json is for another statement",
    ),
    (
        "ortho prove --theory oml *.ortho --certs certs",
        "my laws.ortho:2: high: its certificate certs/high.json is for the theory `oml`",
    ),
    ("rm certs/*", "my laws.ortho:2: high: it has no certificate"),
    ("truncate -s 50 certs/high.json", "my laws.ortho:2: high: its certificate certs/high.json is not accepted"),
];

#[test]
fn the_action_fails_with_file_and_line() {
    let step = r#"GITHUB_ACTION_PATH=$ROOT/certificates/ci ORTHO_JUNIT=../out.xml bash -c "$(sed -n "s/^      run: '\(.*\)'$/\1/p" "$ROOT/certificates/ci/action.yml")""#;
    let folder = Folder::new();
    assert!(folder.ok(&format!("{REPOSITORY}; {step}")).ends_with("2 certificates accepted, 0 problems"));
    for (fault, message) in FAULTS {
        let ran = folder
            .run(&format!("cd example; git checkout -q .; {fault}; {step}"))
            .says(message)
            .says("::error file=my laws.ortho,line=");
        assert_ne!(ran.status, 0);
        assert_ne!(
            folder
                .ok("xmllint --xpath 'count(/testsuites/testsuite/testcase[@file=\"my laws.ortho\"]/failure)' out.xml"),
            "0"
        );
    }
    folder.run("mkdir empty; ortho check empty").exits(2);
    folder.run(&format!("git init -q bare; cd bare; {step}")).exits(2).says("no .ortho file");
}

#[test]
fn pre_commit_runs_the_hook() {
    let (folder, hook) =
        (Folder::new(), "PRE_COMMIT_HOME=$PWD/../home pre-commit try-repo ../source ortho-check --all-files");
    assert!(folder.ok(&format!("{SNAPSHOT}; {REPOSITORY}; {hook}")).ends_with("Passed"));
    for (fault, message) in FAULTS {
        folder.run(&format!("cd example; git checkout -q .; {fault}; {hook}")).exits(1).says(message);
    }
}

#[test]
fn prove_reports_users_text_as_text() {
    let folder = Folder::with("<a&b>,.ortho", "goal a = b\ngoal (\n");
    folder.run("ortho prove *.ortho --github --junit out.xml").exits(2).says("::error file=<a&b>%2C.ortho,line=1,");
    assert_eq!(
        folder.ok("xmllint --xpath 'concat(//@failures, //@errors, //testcase/@file)' out.xml"),
        "11<a&b>,.ortho"
    );
}
