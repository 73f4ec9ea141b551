//! The plugins, each in its real editor.

use crate::support::run;

#[test]
fn neovim() {
    run(r#"XDG_CACHE_HOME=$PWD XDG_STATE_HOME=$PWD nvim --headless --clean --cmd "set rtp+=$ROOT/editors/neovim" -c "luafile $ROOT/editors/neovim/test/run.lua""#).exits(0).says("passed");
}

#[test]
fn emacs() {
    run(r#"emacs --batch -f package-initialize -L "$ROOT/editors/emacs" -l ortho-mode-tests -f ert-run-tests-batch-and-exit"#).exits(0).says("1 results as expected");
}

#[test]
fn vs_code() {
    let script = r#": "${CODE_SERVER:?tests/run sets this}"; cd "$ROOT/editors/vscode" && npm run --silent package >/dev/null && ORTHO=$(command -v ortho) npm test"#;
    run(script).exits(0).says("pass 6");
}
