//! Results as JUnit XML and as GitHub's workflow annotations.

use super::xml_escaped;

/// The result for one statement or one certificate.
#[derive(Clone, Debug)]
pub struct Case {
    pub file: String,
    pub line: usize,
    pub name: String,
    pub seconds: f64,
    /// The exit status that it calls for: 1 is a failure, and 2 an error.
    pub status: u8,
    pub message: String,
}

pub fn junit(suite: &str, cases: &[Case]) -> String {
    let count = |status: u8| cases.iter().filter(|case| case.status == status).count();
    let seconds = cases.iter().fold(0.0, |sum, case| sum + case.seconds);
    let totals = format!(
        r#"name="{suite}" tests="{}" failures="{}" errors="{}" time="{seconds:.3}""#,
        cases.len(),
        count(1),
        count(2)
    );
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals} skipped=\"0\">\n"
    );
    for Case { file, line, name, seconds, status, message } in cases {
        let [file, name, message] = [file, name, message].map(|text| xml_escaped(text));
        xml += &format!(
            r#"    <testcase name="{name}" classname="{file}" file="{file}" line="{line}" time="{seconds:.3}""#
        );
        xml += &match ["", "failure", "error"][*status as usize] {
            "" => "/>\n".into(),
            tag => format!(
                ">\n      <{tag} message=\"{message}\" type=\"{tag}\">{file}:{line}: {message}</{tag}>\n    </testcase>\n"
            ),
        };
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// The workflow command that marks a failed case in its file.
pub fn annotation(case: &Case) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    format!(
        "::error file={},line={},title={}::{}",
        property(&case.file),
        case.line,
        property(&case.name),
        data(&case.message)
    )
}
