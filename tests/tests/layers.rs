//! The code imports in one direction: from crate to crate, and among the modules of each folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use serde_json::Value;

/// The folders of `crates`. Each may depend on those of its own line and of the lines above.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["model"],
    &["core"],
    &["sequential"],
    &["parallel"],
    &["preflow"],
    &["problems"],
    &["formats"],
    // `options` makes the device.
    &["gpu"],
    &["options"],
    &["generate", "c", "cli", "python", "service", "cluster"],
];
/// These packages bring none of the [`HEAVY`] ones, however indirectly and with whatever features.
const LIGHT: [&str; 2] = ["preflow", "preflow-formats"];
const HEAVY: [&str; 4] = ["clap", "tokio", "wgpu", "timely"];
/// Two modules that need each other can still be read as a pair.
const LARGEST_CIRCLE: usize = 2;

/// What each node points to.
type Graph = BTreeMap<String, BTreeSet<String>>;
/// The segments of a path, such as `crate`, `layout` and `Dense`.
type Segments = Vec<String>;

/// The nodes at the end of some edges from `start`.
fn reach<'g>(graph: &'g Graph, start: &'g str) -> BTreeSet<&'g str> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(node) = pending.pop() {
        pending.extend(
            graph.get(node).into_iter().flatten().map(String::as_str).filter(|&next| reached.insert(next)),
        );
    }
    reached
}

#[derive(Default)]
struct Module {
    /// Every path that it imports or spells out.
    paths: Vec<Segments>,
    /// What its `use` items bring in, by their names here. A glob has the name `*`.
    imports: Vec<(String, Segments)>,
}

/// The modules of a crate by their paths, but for those that only tests have.
#[derive(Default)]
struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    fn read(source: &Path) -> Self {
        let mut modules = Self::default();
        for root in ["lib.rs", "main.rs"].map(|name| source.join(name)).iter().filter(|root| root.exists()) {
            modules.scan(source, &[], lex(root));
        }
        assert!(!modules.0.is_empty(), "{} has no root module", source.display());
        modules
    }

    /// Notes the paths in `code`, which belongs to the module `at`, and reads the modules that it declares.
    fn scan(&mut self, source: &Path, at: &[String], code: TokenStream) {
        let (tokens, mut is_for_tests) = (Vec::from_iter(code), false);
        let mut rest = &tokens[..];
        while let [token, after @ ..] = rest {
            let (module, from_token) = (self.0.entry(at.to_vec()).or_default(), rest);
            rest = after;
            match (token, after) {
                (TokenTree::Punct(mark), [TokenTree::Group(attribute), ..]) if mark.as_char() == '#' => {
                    let attribute = attribute.stream().to_string().replace(' ', "");
                    is_for_tests |= attribute == "cfg(test)" || attribute.starts_with("cfg(all(test,");
                }
                (TokenTree::Ident(word), [TokenTree::Ident(name), body, later @ ..]) if word == "mod" => {
                    rest = later;
                    if !std::mem::take(&mut is_for_tests) {
                        let child = [at, &[name.to_string()]].concat();
                        let code = match body {
                            TokenTree::Group(inline) => inline.stream(),
                            _ => lex(&file_of(source, &child)),
                        };
                        self.0.entry(child.clone()).or_default();
                        self.scan(source, &child, code);
                    }
                }
                (TokenTree::Ident(word), _) if word == "use" => {
                    let mut imports = Vec::new();
                    rest = tree(after, Vec::new(), &mut imports);
                    module.paths.extend(imports.iter().map(|(_, path)| path.clone()));
                    module.imports.extend(imports);
                }
                (TokenTree::Ident(_), _) if after_colons(after).is_some() => {
                    let mut paths = Vec::new();
                    rest = tree(from_token, Vec::new(), &mut paths);
                    module.paths.extend(paths.into_iter().map(|(_, path)| path));
                }
                (TokenTree::Group(group), _) => {
                    is_for_tests &= group.delimiter() != Delimiter::Brace;
                    self.scan(source, at, group.stream());
                }
                _ => is_for_tests &= !is_mark(token, ';'),
            }
        }
    }

    /// The modules that `path` leads to from `at`, through any re-exports. A glob is taken to bring all that it
    /// could. Imports can lead round in a circle, so only `hops` of them are followed.
    fn resolve(&self, at: &[String], path: &[String], hops: usize) -> BTreeSet<Segments> {
        let mut found = BTreeSet::from([at.to_vec()]);
        let ([step, rest @ ..], 1..) = (path, hops) else { return found };
        let (child, imports) = ([at, &path[..1]].concat(), &self.0[at].imports);
        match step.as_str() {
            "crate" => return self.resolve(&[], rest, hops),
            "super" => return self.resolve(&at[..at.len() - 1], rest, hops),
            "self" => return self.resolve(at, rest, hops),
            _ if self.0.contains_key(&child) => return self.resolve(&child, rest, hops),
            "*" => {
                found.extend(
                    self.0
                        .keys()
                        .filter(|other| other.len() == child.len() && other.starts_with(at))
                        .cloned(),
                );
                found.extend(imports.iter().flat_map(|(_, import)| self.resolve(at, import, hops - 1)));
            }
            _ => {
                let is_named = imports.iter().any(|(name, _)| name == step);
                for (_, import) in
                    imports.iter().filter(|(name, _)| name == if is_named { step } else { "*" })
                {
                    let whole = if is_named { [import, rest] } else { [&import[..import.len() - 1], path] };
                    found.extend(self.resolve(at, &whole.concat(), hops - 1));
                }
            }
        }
        found
    }

    /// The sets of siblings that all lead to each other. A folder imports whatever is imported within it.
    fn circles(&self) -> BTreeSet<Vec<String>> {
        let mut graph = Graph::new();
        for (at, module) in &self.0 {
            for target in module.paths.iter().flat_map(|path| self.resolve(at, path, 6)) {
                if let Some(fork) = at.iter().zip(&target).position(|(one, other)| one != other) {
                    graph.entry(at[..=fork].join("::")).or_default().insert(target[..=fork].join("::"));
                }
            }
        }
        let circle = |node: &String| {
            let reached = reach(&graph, node).into_iter();
            reached.filter(|other| reach(&graph, other).contains(node.as_str())).map(String::from).collect()
        };
        graph.keys().map(circle).collect()
    }
}

fn lex(file: &Path) -> TokenStream {
    fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display())).parse().unwrap()
}

fn file_of(source: &Path, module: &[String]) -> PathBuf {
    let folder = source.join(module.join("/"));
    Some(folder.with_extension("rs")).filter(|file| file.exists()).unwrap_or(folder.join("mod.rs"))
}

fn is_mark(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == wanted)
}

/// The tokens after a leading `::`.
fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [first, second, rest @ ..] if is_mark(first, ':') && is_mark(second, ':') => Some(rest),
        _ => None,
    }
}

/// Reads a path, or a tree such as `a::{b as c, d::*}`, that goes on from `path`. Adds its leaves with their
/// names to `leaves`, and returns the tokens after it.
fn tree<'t>(
    tokens: &'t [TokenTree],
    mut path: Segments,
    leaves: &mut Vec<(String, Segments)>,
) -> &'t [TokenTree] {
    let rest = match tokens {
        [TokenTree::Group(list), rest @ ..] if list.delimiter() == Delimiter::Brace => {
            for branch in Vec::from_iter(list.stream())
                .split(|token| is_mark(token, ','))
                .filter(|branch| !branch.is_empty())
            {
                tree(branch, path.clone(), leaves);
            }
            return rest;
        }
        [step, rest @ ..] if matches!(step, TokenTree::Ident(_)) || is_mark(step, '*') => {
            path.push(step.to_string());
            if let Some(rest) = after_colons(rest) {
                return tree(rest, path, leaves);
            }
            rest
        }
        // Such as the `<` of `Vec::<u8>`.
        rest => rest,
    };
    let name = match rest {
        [TokenTree::Ident(word), TokenTree::Ident(name), ..] if word == "as" => Some(name.to_string()),
        _ => path.iter().rfind(|&step| step != "self").cloned(),
    };
    leaves.extend(name.map(|name| (name, path)));
    rest
}

fn circle_faults(root: &Path) -> Vec<String> {
    let mut faults = Vec::new();
    for folder in fs::read_dir(root.join("crates")).unwrap().map(Result::unwrap) {
        let circles = Crate::read(&folder.path().join("src")).circles();
        for circle in circles.iter().filter(|circle| circle.len() > LARGEST_CIRCLE) {
            faults.push(format!("{} has the circle {}", folder.file_name().display(), circle.join(", ")));
        }
    }
    faults
}

/// What each package of a `Cargo.lock` depends on.
fn locked(lock: &str) -> Graph {
    let mut graph = Graph::new();
    for package in lock.split("[[package]]").skip(1) {
        // The first string is its name. A dependency may have a version after its own.
        let name = |line: &str| Some(line.split('"').nth(1)?.split(' ').next()?.to_string());
        let dependencies = package.lines().filter(|line| line.starts_with(" \"")).filter_map(name);
        graph.entry(name(package).unwrap()).or_default().extend(dependencies);
    }
    graph
}

fn crate_faults(root: &Path) -> Vec<String> {
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version=1"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(root).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();

    let mut graph = locked(&fs::read_to_string(root.join("Cargo.lock")).unwrap());
    let (mut layers, mut faults) = (BTreeMap::new(), Vec::new());
    let text = |value: &Value| value.as_str().unwrap().to_string();
    for package in metadata["packages"].as_array().unwrap() {
        let (name, manifest) = (text(&package["name"]), PathBuf::from(text(&package["manifest_path"])));
        // The lock file also lists what only the tests of a package need.
        let needed =
            package["dependencies"].as_array().unwrap().iter().filter(|other| other["kind"] != "dev");
        graph.insert(name.clone(), needed.map(|other| text(&other["name"])).collect());
        let folder = manifest.parent().unwrap();
        match LAYERS
            .iter()
            .position(|layer| layer.iter().any(|known| folder.ends_with(Path::new("crates").join(known))))
        {
            Some(layer) => _ = layers.insert(name, layer),
            None if folder.parent().unwrap().ends_with("crates") => {
                faults.push(format!("{name} has no layer"))
            }
            // Tests and benchmarks come last.
            None => _ = layers.insert(name, LAYERS.len()),
        }
    }
    for (name, layer) in &layers {
        let below = graph[name].iter().filter(|&other| layers.get(other) > Some(layer));
        faults.extend(below.map(|other| format!("{name} depends on {other}, which is below it")));
    }
    for light in LIGHT {
        assert!(layers.contains_key(light), "there is no package {light}");
        let heavy = reach(&graph, light).into_iter().filter(|other| HEAVY.contains(other));
        faults.extend(heavy.map(|other| format!("{light} brings {other}")));
    }
    faults
}

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn modules_import_in_one_direction() {
    assert_eq!(circle_faults(project()), [""; 0]);
}

#[test]
fn crates_depend_in_one_direction() {
    assert_eq!(crate_faults(project()), [""; 0]);
}

/// A folder with these files, by their paths and their texts.
fn made_up<'a>(files: impl IntoIterator<Item = (String, &'a str)>) -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    for (path, text) in files {
        let path = root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

#[test]
fn a_circle_is_found_however_it_is_spelt() {
    // `a` imports `b`, which imports `c`, in whose folder `code` stands.
    let faults = |exports: &str, code: &str| {
        let root = format!("mod a; mod b; mod c; {exports}");
        let files = [
            ("lib.rs", &*root),
            ("a.rs", "use crate::b::B; pub struct A;"),
            ("b.rs", "use super::c; pub struct B;"),
            ("c/mod.rs", "mod inner;"),
            ("c/inner.rs", code),
        ];
        circle_faults(made_up(files.map(|(name, text)| (format!("crates/ring/src/{name}"), text))).path())
    };
    for (exports, code) in [
        ("", "use crate::a::A;"),
        ("", "use super::super::{c, a::{self, A}};"),
        ("", "fn f(_: Vec<crate::a::A>) {}"),
        ("", "macro_rules! m { () => { $crate::a::A } }"),
        ("", "use crate as root; type T = root::a::A;"),
        ("", "use crate::*;"),
        ("", "#[cfg(test)] fn f() {} mod deeper { use crate::a; }"),
        ("pub use a::A as Other;", "use crate::Other;"),
        ("pub use a::*;", "use crate::A;"),
    ] {
        assert_eq!(faults(exports, code), ["ring has the circle a, b, c"], "{code}");
    }
    for code in [
        "",
        "/// [`crate::a`]\nconst S: &str = \"crate::a::A\"; // crate::a",
        "#[cfg(test)] mod tests { use crate::a::A; }",
        // A circle of two.
        "use crate::b::B;",
    ] {
        assert_eq!(faults("pub use a::A;", code), [""; 0], "{code}");
    }
}

#[test]
fn a_wrong_dependency_is_found() {
    let faults = |folder: &str, dependencies: &str| {
        let manifest = |name: &str| format!("[package]\nname = '{name}'\nedition = '2024'\n");
        let packages = [
            ("preflow", manifest("preflow") + "[dependencies]\nthird.path = '../" + folder + "'"),
            ("formats", manifest("preflow-formats")),
            (folder, manifest("third") + dependencies),
        ];
        let lock =
            "[[package]]\nname = \"web\"\nversion = \"1.0.0\"\ndependencies = [\n \"tokio 1.0.0\",\n]\n";
        let top = [("Cargo.toml".into(), "[workspace]\nmembers = ['crates/*']"), ("Cargo.lock".into(), lock)];
        let files = packages.iter().flat_map(|(folder, manifest)| {
            [
                (format!("crates/{folder}/Cargo.toml"), &**manifest),
                (format!("crates/{folder}/src/lib.rs"), ""),
            ]
        });
        crate_faults(made_up(files.chain(top)).path())
    };
    assert_eq!(faults("core", "[dev-dependencies]\nclap = '4'"), [""; 0]);
    assert_eq!(faults("cli", ""), ["preflow depends on third, which is below it"]);
    assert_eq!(faults("novel", ""), ["third has no layer"]);
    assert_eq!(
        faults("core", "[dependencies]\nclap = { version = '4', optional = true }"),
        ["preflow brings clap"]
    );
    assert_eq!(faults("core", "[dependencies]\nweb = '1'"), ["preflow brings tokio"]);
}
