//! The Python package, installed with pip from git and from a wheel, and tested outside the checkout.

use crate::support::{SNAPSHOT, ok};

#[test]
fn the_crates_build_without_python() {
    let crates = ok(r#"cd "$ROOT" && cargo tree --locked --prefix none --edges all"#);
    assert!(crates.contains("ortho-check") && !crates.contains("pyo3"), "{crates}");
}

#[test]
fn the_package_installs_and_passes_its_tests() {
    // Both builds find `ortho` as `cargo test --workspace` has compiled it. For that they need its target folder, its
    // profile and its features, and sources that are no newer than the checkout's: a hook sets their times.
    let script = format!(
        r#"{SNAPSHOT}
        . "$ROOT/tests/tools" && need_node && need_python
        export CARGO_TARGET_DIR='{}/..' MATURIN_PEP517_ARGS='--profile dev --features as-tested --locked'
        mkdir hooks && cat > hooks/post-checkout <<'END'
#!/bin/sh
for path in $(find src crates theories certificates/src certificates/coq python/src); do touch -h -r "$ROOT/$path" "$path"; done
END
        chmod +x hooks/post-checkout && (cd source && ../hooks/post-checkout)
        pip() {{ "$PYTHON_TOOLS/bin/pip" --quiet --disable-pip-version-check --no-cache-dir "$@" >&2; }}

        GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.hooksPath GIT_CONFIG_VALUE_0="$PWD/hooks" \
            pip install --target git "git+file://$PWD/source#subdirectory=python"
        PATH="$PYTHON_TOOLS/bin:$PATH" pip wheel --no-build-isolation --wheel-dir dist source/python
        ls dist | cut -d - -f 1-4
        "$PYTHON_TOOLS/bin/python" -m venv --without-pip wheel
        pip --python wheel/bin/python install --no-index dist/*.whl
        mv source/python/tests source/python/examples/* source/docs/python.md source/examples . && rm -rf source

        PYTHONPATH=git git/bin/ortho prove examples/tour.ortho --timeout 600 | tail -n 1
        PYTHONPATH=git wheel/bin/python -c 'import ortho; print(ortho.__file__.split("/")[-3], ortho.prove("a <= 1")[0].verdict)'
        echo "$PYTHON_TOOLS"/lib/python3*/site-packages > "$(echo wheel/lib/python3*/site-packages)/tools.pth"
        PATH="$PWD/wheel/bin:$PATH" NODE_PATH="$PYTHON_TOOLS/node_modules" python -m pytest -q -W error::ortho.InputWarning tests >&2"#,
        env!("CARGO_TARGET_TMPDIR"),
    );
    let expected = format!("ortho-{}-cp310-abi3\n12 of 12 as stated\ngit proved", env!("CARGO_PKG_VERSION"));
    assert_eq!(ok(&script), expected);
}
