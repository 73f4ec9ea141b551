//! `cargo install`, from git and from the packaged crates, outside the checkout; and the README's `cargo run`.

use crate::support::{Folder, SNAPSHOT};

#[test]
fn both_crates_install_and_run_the_tour() {
    // Without optimisation, and with the dependencies' builds kept between runs, this is quick.
    let script = format!(
        r#"{SNAPSHOT}
        export CARGO_TARGET_DIR='{}/install' CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0
        # Cargo takes its git checkouts for unchanged, and would install what an earlier run has built.
        (cd source && cargo clean --quiet --package ortho --package ortho-check $(ls crates | sed 's/^/--package ortho-/'))
        install() {{ cargo install --quiet --debug --root "$@"; }}
        install git --locked --git "file://$PWD/source" ortho
        install git --locked --git "file://$PWD/source" ortho-check
        (cd source && cargo package --quiet --workspace --exclude ortho-python --no-verify)
        crates="ortho-check $(ls source/crates | sed 's/^/ortho-/')"
        for crate in ortho $crates; do
            mkdir $crate && tar -xf "$CARGO_TARGET_DIR"/package/$crate-{}.crate -C $crate --strip-components 1
        done
        (cd source && eval "$(sed -n 's/^cargo run --release/cargo run --quiet/p' README.md)" | tail -n 1)
        rm -rf source
        install crate --locked --path ortho-check
        install crate --path ortho $(for crate in $crates; do echo --config "patch.crates-io.$crate.path='$PWD/$crate'"; done)
        for root in git crate; do
            $root/bin/ortho prove ortho/examples/tour.ortho --timeout 600 --certs $root/certs | tail -n 1
            $root/bin/ortho-check $root/certs | grep -c json:
        done"#,
        env!("CARGO_TARGET_TMPDIR"),
        env!("CARGO_PKG_VERSION"),
    );
    assert_eq!(Folder::new().ok(&script), "12 of 12 as stated\n12 of 12 as stated\n12\n12 of 12 as stated\n12");
}
