//! A problem of TPTP or Prover9, with the files that it includes.

use super::{Files, canonical};
use ortho_support::text::tidied;
use ortho_syntax::provers::ladr::{self, Program};
use ortho_syntax::provers::{Fault, Formulas, STACK, Syntax, tptp};
use ortho_syntax::{Diagnostic, Span};
use std::path::{Path, PathBuf};

const INCLUDE_LIMIT: usize = 256;
/// The folders that are searched, from that of the file upwards. TPTP's own problems lie two below `Axioms`.
const LEVELS: usize = 4;
/// The characters of a file's name that its certificates keep.
const NAME_LENGTH: usize = 100;

#[derive(PartialEq)]
pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// One `include`, at any depth, and what came of it.
pub struct Included {
    from: PathBuf,
    name: String,
    pub file: Result<File, String>,
    /// The `include` of the problem's own text that leads to it.
    pub entry: Span,
}

pub struct Input {
    pub included: Vec<Included>,
    /// A fault comes with the position in `included` of its file, unless it is in the problem's own text.
    pub formulas: Result<Formulas, (Option<usize>, Fault)>,
}

/// Runs a reader on a stack that the deepest term that it accepts cannot exhaust.
pub fn on_a_deep_stack<T: Send>(read: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, read);
        thread.expect("a thread starts").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// The language that a file's extension names, or else its content.
pub fn syntax(path: &Path, text: &str) -> Option<Syntax> {
    let starts = |words: &[&str]| {
        text.lines().any(|line| {
            words.iter().any(|word| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)))
        })
    };
    match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("ortho" | "mm") => None,
        Some("p" | "ax" | "tptp") => Some(Syntax::Tptp),
        Some("in" | "p9") => Some(Syntax::Ladr),
        _ if starts(&["formulas(", "clauses("]) => Some(Syntax::Ladr),
        _ => starts(&["cnf(", "fof(", "tff(", "include("]).then_some(Syntax::Tptp),
    }
}

/// What the goals of a file, and so their certificates, are named after.
pub fn goal_name(stem: &str) -> String {
    stem.chars().take(NAME_LENGTH).map(|letter| if letter.is_alphanumeric() { letter } else { '_' }).collect()
}

/// An include is looked for beside its file, under `$TPTP`, and in the folders above the file.
fn find(files: &Files, from: &Path, name: &str) -> Result<File, String> {
    let whole = std::path::absolute(from).unwrap_or_default();
    let mut folders: Vec<_> = whole.ancestors().skip(1).take(LEVELS).map(Path::to_owned).collect();
    folders.splice(1.min(folders.len())..1.min(folders.len()), std::env::var_os("TPTP").map(PathBuf::from));
    let path = folders.into_iter().chain([PathBuf::new()]).map(|folder| folder.join(name)).find(|path| files.has(path));
    let path = path.ok_or("this file is neither beside the problem nor under $TPTP")?;
    let (_, text) = files.load(&path).map_err(|cause| format!("this file cannot be read: {cause}"))?;
    // An editor's buffer has not been decoded.
    Ok(File { path, text: tidied(&text) })
}

impl Included {
    /// Whether the `include` would give the same now.
    pub fn is_current(&self, files: &Files) -> bool {
        find(files, &self.from, &self.name) == self.file
    }
}

struct Collector<'a, 'open> {
    files: &'a Files<'open>,
    reader: tptp::Reader,
    /// The files under way.
    open: Vec<PathBuf>,
    included: Vec<Included>,
}

impl Collector<'_, '_> {
    /// Reads a TPTP file and those that it includes. `position` is its position among the included files.
    fn collect(
        &mut self,
        path: &Path,
        mut file: tptp::File,
        position: Option<usize>,
    ) -> Result<(), (Option<usize>, Fault)> {
        self.open.push(canonical(path));
        while let Some(tptp::Include { span, file: name, selection }) =
            self.reader.read(&mut file).map_err(|fault| (position, fault))?
        {
            let unusable = |message: &str| (position, Fault::Include(Diagnostic::new(span, message)));
            let (place, start) = (self.included.len(), self.reader.count());
            if place == INCLUDE_LIMIT {
                return Err(unusable(&format!("more than {INCLUDE_LIMIT} files are included")));
            }
            let (found, entry) =
                (find(self.files, path, &name), position.map_or(span, |position| self.included[position].entry));
            self.included.push(Included { from: path.to_owned(), name, file: found, entry });
            let File { path, text } = self.included[place].file.as_ref().map_err(|cause| unusable(cause))?;
            if self.open.contains(&canonical(path)) {
                return Err(unusable("this would make a file include itself"));
            }
            let (path, inner) = (path.clone(), tptp::File::new(text).map_err(|fault| (Some(place), fault))?);
            selection.iter().for_each(|names| self.reader.select(names));
            self.collect(&path, inner, Some(place))?;
            if let Some(missing) = selection.and_then(|_| self.reader.end_selection()) {
                return Err(unusable(&format!("this file has no formula {missing:?}")));
            }
            self.reader.move_to(start, span);
        }
        self.open.pop();
        Ok(())
    }
}

/// The input of Prover9 or Mace4, as `program` reads it. A file with Mace4's own parameters is always Mace4's.
pub fn of_ladr(text: &str, program: Program) -> Result<Formulas, Fault> {
    let (mut formulas, settings) = ladr::read(&[text], program).map_err(|(_, fault)| fault)?;
    if program == Program::Mace4 {
        formulas.distinguish_numerals()?;
    } else if settings.iter().any(|setting| ladr::MACE4_ONLY.contains(&setting.name.as_str())) {
        return of_ladr(text, Program::Mace4);
    }
    let refusal = |ladr::Setting { name, place, .. }: &ladr::Setting| {
        let effect = match name.as_str() {
            _ if !ladr::is_set(&settings, name) => return None,
            option if ladr::INTERPRETING.contains(&option) => {
                "gives symbols a meaning that depends on the size; `ortho mace4` honours it"
            }
            option if ladr::EVALUATING.contains(&option) => {
                "makes Prover9 compute with numbers and lists, which is no logic"
            }
            _ => return None,
        };
        Some(Fault::Inappropriate(Diagnostic::new(place.1, format!("`{name}` {effect}"))))
    };
    settings.iter().find_map(refusal).map_or(Ok(formulas), Err)
}

/// Reads `text`, which stands at `path`.
pub fn read(files: &Files, syntax: Syntax, path: &Path, text: &str) -> Input {
    on_a_deep_stack(|| {
        if syntax == Syntax::Ladr {
            return Input {
                included: Vec::new(),
                formulas: of_ladr(text, Program::Either).map_err(|fault| (None, fault)),
            };
        }
        let mut collector = Collector { files, reader: Default::default(), open: Vec::new(), included: Vec::new() };
        let file = tptp::File::new(text).map_err(|fault| (None, fault));
        let collected = file.and_then(|file| collector.collect(path, file, None));
        let Collector { reader, included, .. } = collector;
        Input { included, formulas: collected.and_then(|()| reader.finish().map_err(|fault| (None, fault))) }
    })
}
