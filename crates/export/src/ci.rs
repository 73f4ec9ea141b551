//! Results as JUnit XML and as GitHub's workflow annotations.

use ortho_formats::xml_escaped;

/// The result for one statement or one certificate.
#[derive(Clone, Debug)]
pub struct Case {
    /// Empty for a failure of the run as a whole.
    pub file: String,
    pub line: usize,
    pub name: String,
    pub seconds: f64,
    /// The exit status that it calls for: 1 is a failure, and 2 an error.
    pub status: u8,
    pub message: String,
}

impl Case {
    pub fn error(file: &str, line: usize, name: &str, message: &str) -> Self {
        Self { file: file.into(), line, name: name.into(), seconds: 0.0, status: 2, message: message.into() }
    }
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
        let (class, place) = match file.as_str() {
            "" => (format!(r#"classname="{suite}""#), String::new()),
            _ => (format!(r#"classname="{file}" file="{file}" line="{line}""#), format!("{file}:{line}: ")),
        };
        xml += &format!(r#"    <testcase name="{name}" {class} time="{seconds:.3}""#);
        xml += &match ["", "failure", "error"][*status as usize] {
            "" => "/>\n".into(),
            tag => format!(
                ">\n      <{tag} message=\"{message}\" type=\"{tag}\">{place}{message}</{tag}>\n    </testcase>\n"
            ),
        };
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// The workflow command that marks a failed case in the file at `path`, or else in the run's summary.
pub fn annotation(case: &Case, path: Option<&str>) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let place = path.map(|path| format!("file={},line={},", property(path), case.line)).unwrap_or_default();
    format!("::error {place}title={}::{}", property(&case.name), data(&case.message))
}
