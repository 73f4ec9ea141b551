//! No command destroys a file.

use crate::support::Folder;

fn workplace() -> Folder {
    let folder = Folder::with("laws.ortho", "include \"lib.v\"\ngoal package: a & b <= a\n");
    for (name, text) in [
        ("lib.v", "def k := 0\n"),
        ("models.txt", "L2:1\n"),
        ("package.json", "{\"name\": \"mine\"}\n"),
        ("paper.tex", "\\documentclass{article}\n"),
        ("pom.xml", "<project/>\n"),
        ("c.aag", "aag 3 2 0 1 1\n2\n4\n6\n6 4 2\n"),
        ("base.mm", "$[ ql.mm $]\n"),
        ("new.mm", "$[ base.mm $]\nmine $p |- ( a ^ b ) =< a $= ? $.\n"),
    ] {
        folder.write(name, text);
    }
    folder.ok("ln laws.ortho hard.v; ln -s laws.ortho soft.v");
    folder
}

#[test]
fn an_input_or_a_file_of_another_kind_is_not_replaced() {
    let folder = workplace();
    let before = folder.ok("md5sum *");
    for (command, cause) in [
        ("export --to coq laws.ortho -o laws.ortho", "an input"),
        ("export --to coq laws.ortho -o hard.v", "an input"),
        ("export --to coq laws.ortho -o soft.v", "an input"),
        ("export --to coq laws.ortho -o lib.v", "an input"),
        ("export --to coq - -o hard.v < laws.ortho", "an input"),
        ("export --to coq laws.ortho -o paper.tex", "no Coq file"),
        ("export --to metamath laws.ortho -o models.txt", "no Metamath"),
        ("draw models.txt -o models.txt", "an input"),
        ("draw N5 -o laws.ortho", "no SVG"),
        ("draw N5 -o paper.tex", "no TikZ"),
        ("normalize c.aag -o c.aag", "an input"),
        ("normalize c.aag -o laws.ortho", "no AIGER"),
        ("prove laws.ortho --certs .", "no certificate"),
        ("prove laws.ortho --junit pom.xml", "no report"),
        ("prove --junit pom.xml", "required"),
        ("prove new.mm --fill base.mm", "an input"),
        ("prove new.mm --fill laws.ortho", "no Metamath"),
    ] {
        folder.run(&format!("ortho {command}")).exits(2).says(cause);
        assert_eq!(folder.ok("md5sum $(ls -A)"), before, "{command}");
    }
}

#[test]
fn a_command_replaces_its_own_earlier_output() {
    let folder = workplace();
    for format in ["svg", "dot", "tikz"] {
        folder.ok(&format!("ortho draw N5 --format {format} -o {format}; ortho draw M3 --format {format} -o {format}"));
        assert_eq!(folder.read(format).trim_end(), folder.ok(&format!("ortho draw M3 --format {format}")));
    }
    for target in ["coq", "metamath"] {
        folder.ok(&format!("for n in 1 2; do echo \"goal g$n: a = a\" | ortho export --to {target} - -o {target}; done; grep g2 {target}"));
    }
    folder.ok("ortho prove new.mm --fill new.mm; ! grep '?' new.mm");
}

#[test]
fn formatting_keeps_what_a_file_is() {
    let folder = Folder::with("f.ortho", "goal a=a\n");
    folder.run("chmod 444 f.ortho; ortho fmt f.ortho").exits(2).says("read-only");
    assert_eq!(folder.read("f.ortho"), "goal a=a\n");
    // Only root can give a file away.
    let about = "stat -c '%a %u %g %h' f.ortho";
    for prepare in ["chmod 640 f.ortho; chown 12:34 f.ortho || true", "ln f.ortho other.ortho"] {
        let before = folder.ok(&format!("{prepare}; echo 'goal b=b' > f.ortho; ln -sf f.ortho link.ortho; {about}"));
        assert_eq!(folder.ok(&format!("ortho fmt link.ortho; test -L link.ortho; {about}")), before);
        assert_eq!(folder.read("f.ortho"), "goal b = b\n");
    }
    assert_eq!(folder.ok("cat other.ortho; ls -A"), "goal b = b\nf.ortho\nlink.ortho\nother.ortho");
}
