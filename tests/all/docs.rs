//! Runs the `console` blocks of the manual and compares their output. `...` stands for any lines.

use crate::support::{Folder, ROOT};

fn fits(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| fits(rest, &found[skipped..])),
        [line, rest @ ..] => found.first() == Some(line) && fits(rest, &found[1..]),
    }
}

fn pages() -> Vec<(std::path::PathBuf, String)> {
    let docs = std::fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|entry| entry.unwrap().path());
    let all = docs.chain(["README.md", "certificates/README.md"].map(|name| format!("{ROOT}/{name}").into()));
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
fn the_examples_print_what_the_pages_say() {
    let (mut commands, mut wrong) = (0, String::new());
    for (path, page) in pages() {
        let folder = Folder::new();
        folder.ok("ln -s $ROOT/examples");
        for (kind, block) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            // A block that is marked `LANGUAGE file=NAME` is written to that file.
            if let Some((_, name)) = kind.split_once(" file=") {
                folder.write(name, block);
            }
            for example in format!("\n{block}").split("\n$ ").skip(1).filter(|_| kind == "console") {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let found = folder.run(&format!("({command}) 2>&1")).out;
                let [wanted, printed] =
                    [expected, &found].map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
                if !fits(&wanted, &printed) {
                    wrong += &format!("{}: {command}\n{found}\n", path.display());
                }
                commands += 1;
            }
        }
    }
    assert!(commands > 20 && wrong.is_empty(), "{commands} commands\n{wrong}");
}

#[test]
fn links_lead_to_files() {
    for (path, page) in pages() {
        for target in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(path.with_file_name("").join(target).exists(), "{}: {target}", path.display());
        }
    }
}

/// A block that is marked `rust from=PATH` quotes that file.
#[test]
fn quoted_code_is_in_its_file() {
    let pages = pages();
    let blocks = pages.iter().flat_map(|(_, page)| page.split("```rust from=").skip(1));
    let quotes = Vec::from_iter(blocks.filter_map(|block| block.split("```").next()?.split_once('\n')));
    assert!(!quotes.is_empty());
    for (path, code) in quotes {
        assert!(std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap().contains(code), "{path} lacks\n{code}");
    }
}
