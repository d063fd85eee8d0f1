//! Links the shaders. Each file of `shaders` that has an entry point becomes a `Shader` of
//! src/gpu/shaders.rs, named after its path: `tessellate/count.wesl` is `TESSELLATE_COUNT`.

use std::{
    collections::{BTreeMap, BTreeSet},
    error::Error,
    fmt::Write,
    fs, io,
    path::{Path, PathBuf},
};

use wesl::{
    FileResolver, Mangler, ModulePath, Router, VirtualResolver, Wesl,
    syntax::{AccessMode, AddressSpace, DeclarationKind, GlobalDeclaration, Ident, TranslationUnit},
};

/// Modules that have no file, since Rust defines their contents when it compiles a pipeline.
const CONSTANTS: &str = "constants";
const SWITCHES: &str = "switches";

/// Lavapipe 22 crashes if a branch reads a later uniform at a fixed offset. So any more are arrays, which
/// the shader indexes by something that is known only when it runs.
const MOST_PLAIN_UNIFORMS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = files_under(&root)?;
    let sources: Vec<String> = files.iter().map(fs::read_to_string).collect::<Result<_, _>>()?;
    let linker = linker(&root, &sources)?;
    let (mut rust, mut all): (String, Vec<String>) = ("// Written by shaders/link. Do not edit.\n".into(), Vec::new());
    for (file, source) in files.iter().zip(&sources) {
        if !["@compute", "@vertex", "@fragment"].iter().any(|stage| source.contains(stage)) {
            continue;
        }
        let path = file.strip_prefix(&root)?.with_extension("");
        let names: Vec<&str> = path.iter().filter_map(|name| name.to_str()).collect();
        let module: ModulePath = format!("package::{}", names.join("::")).parse()?;
        let linked = linker.compile(&module).unwrap_or_else(|error| panic!("{error}"));
        let name = names.join("_").to_uppercase();
        writeln!(rust, "pub static {name}: Shader = {};", shader(&names.join("/"), linked.syntax))?;
        all.push(format!("&{name}"));
    }
    writeln!(rust, "#[cfg(test)]\nstatic ALL: &[&Shader] = &[{}];", all.join(", "))?;
    Ok(fs::write(root.join("linked.rs"), rust)?)
}

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "wesl") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

fn linker(root: &Path, sources: &[String]) -> Result<Wesl<Router>, Box<dyn Error>> {
    // Any name in capitals may be imported from Rust. The shaders' tests find those that it lacks.
    let words = sources.iter().flat_map(|source| source.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let names: BTreeSet<&str> =
        words.filter(|word| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase)).collect();
    let placeholders: String = names.iter().map(|name| format!("const {name} = 0;\n")).collect();
    let mut router = Router::new();
    for module in [CONSTANTS, SWITCHES] {
        let mut resolver = VirtualResolver::new();
        resolver.add_module("package".parse()?, placeholders.clone().into());
        router.mount_resolver(module.parse()?, resolver);
    }
    router.mount_fallback_resolver(FileResolver::new(root));
    let mut linker = Wesl::new(root).set_custom_resolver(router);
    linker.set_custom_mangler(FullPaths);
    Ok(linker)
}

/// Names each imported item by its path, until [`shader`] makes WGSL of it.
struct FullPaths;

impl Mangler for FullPaths {
    fn mangle(&self, path: &ModulePath, item: &str) -> String {
        format!("{path}::{item}")
    }
}

/// The Rust expression for a linked shader. Its buffers are numbered by name, with uniform arrays last.
fn shader(name: &str, linked: TranslationUnit) -> String {
    let mut buffers: BTreeMap<String, (&str, GlobalDeclaration)> = BTreeMap::new();
    let (mut switches, mut code): (Vec<String>, Vec<GlobalDeclaration>) = (Vec::new(), Vec::new());
    for declaration in linked.global_declarations {
        let declaration = declaration.into_inner();
        let Some(mut ident) = name_of(&declaration) else {
            code.push(declaration);
            continue;
        };
        let path = ident.to_string();
        let (module, item) = path.rsplit_once("::").unwrap_or(("", &path));
        if let Some(kind) = buffer_kind(&declaration) {
            ident.rename(item.into());
            // Of several declarations of one buffer, the writable one serves all.
            if kind == "Write" || !buffers.contains_key(item) {
                buffers.insert(item.into(), (kind, declaration));
            }
        } else if module == CONSTANTS || module == SWITCHES {
            ident.rename(item.into());
            switches.extend((module == SWITCHES).then(|| item.into()));
        } else {
            // A browser downloads these names, so they have only the file's and not its folder's.
            ident.rename(
                format!("{}_{item}", module.rsplit("::").next().unwrap_or_default()).trim_start_matches('_').into(),
            );
            code.push(declaration);
        }
    }
    let mut buffers: Vec<(String, (&str, GlobalDeclaration))> = buffers.into_iter().collect();
    let is_array = |buffer: &GlobalDeclaration| buffer.to_string().contains(": array<");
    buffers.sort_by_key(|(_, (kind, buffer))| *kind == "Uniform" && is_array(buffer));
    let plain = buffers.iter().filter(|(_, (kind, buffer))| *kind == "Uniform" && !is_array(buffer)).count();
    assert!(plain <= MOST_PLAIN_UNIFORMS, "{name} has {plain} plain uniforms");
    let bindings =
        buffers.iter().enumerate().map(|(at, (_, (_, buffer)))| format!("@group(0) @binding({at}) {buffer}\n"));
    // The order in which wesl gives them varies from run to run.
    let mut code: Vec<String> =
        code.iter().map(|declaration| format!("{declaration}\n").replace("    ", " ")).collect();
    code.sort();
    switches.sort();
    // Each declaration is a literal of its own, so that the compiler stores those that shaders share once.
    let source: String = [bindings.collect()].into_iter().chain(code).map(|text| format!("r\"{text}\", ")).collect();
    let buffers: Vec<String> = buffers.iter().map(|(name, (kind, _))| format!("({name:?}, Access::{kind})")).collect();
    let buffers = buffers.join(", ");
    format!("Shader {{ name: {name:?}, buffers: &[{buffers}], switches: &{switches:?}, body: &[\n{source}] }}")
}

fn name_of(declaration: &GlobalDeclaration) -> Option<Ident> {
    match declaration {
        GlobalDeclaration::Declaration(item) => Some(item.ident.clone()),
        GlobalDeclaration::TypeAlias(item) => Some(item.ident.clone()),
        GlobalDeclaration::Struct(item) => Some(item.ident.clone()),
        GlobalDeclaration::Function(item) => Some(item.ident.clone()),
        GlobalDeclaration::Void | GlobalDeclaration::ConstAssert(_) => None,
    }
}

/// The variant of `Access`, if this declares a buffer or a texture.
fn buffer_kind(declaration: &GlobalDeclaration) -> Option<&'static str> {
    let GlobalDeclaration::Declaration(variable) = declaration else { return None };
    match variable.kind {
        DeclarationKind::Var(Some((AddressSpace::Uniform, _))) => Some("Uniform"),
        DeclarationKind::Var(Some((AddressSpace::Storage, Some(AccessMode::ReadWrite)))) => Some("Write"),
        DeclarationKind::Var(Some((AddressSpace::Storage, _))) => Some("Read"),
        DeclarationKind::Var(_) => match variable.ty.as_ref()?.to_string().as_str() {
            "texture_2d<f32>" => Some("Texture"),
            "texture_multisampled_2d<f32>" => Some("MultisampledTexture"),
            "texture_storage_2d<r32float, write>" => Some("WriteTexture(wgpu::TextureFormat::R32Float)"),
            "texture_storage_2d<rgba32float, write>" => Some("WriteTexture(wgpu::TextureFormat::Rgba32Float)"),
            _ => None,
        },
        _ => None,
    }
}
