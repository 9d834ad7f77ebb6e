//! The header is what cbindgen makes of the source.

#[test]
fn the_header_is_current() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let (config, path) = (
        cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap(),
        folder.join("include/preflow.h"),
    );
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(folder.join("src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    if std::env::var_os("PREFLOW_WRITE_HEADER").is_some() {
        std::fs::write(&path, &header).unwrap();
    }
    assert!(std::fs::read(path).unwrap() == header, "run PREFLOW_WRITE_HEADER=1 cargo test -p preflow-c");
}
