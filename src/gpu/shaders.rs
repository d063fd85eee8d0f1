//! The linked shaders: one [`Shader`] for each file in `shaders` that has an entry point, named after
//! its path. After changing a shader, run `cargo run --manifest-path shaders/link/Cargo.toml`.
//!
//! A shader imports from `constants` what layout.rs defines, and from `switches` the values that each
//! of its pipelines is compiled with. It declares buffers without numbers, and gets them by name.

use super::layout;

include!("../../shaders/linked.rs");

pub struct Shader {
    pub name: &'static str,
    /// In the order of their `@binding`, all in group 0.
    pub buffers: &'static [(&'static str, Access)],
    switches: &'static [&'static str],
    /// The declarations in WGSL, without the constants and the switches.
    body: &'static [&'static str],
}

/// How a shader declares a buffer or a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Uniform,
    Read,
    Write,
    /// Of floats, which are read without filtering.
    Texture,
    MultisampledTexture,
    WriteTexture(wgpu::TextureFormat),
}

/// A constant that compiles out what a chunk, a view or a target does not need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    Flag(bool),
    Number(u32),
}

/// By name. A shader ignores those that it does not import, and a flag that is left out is off.
pub type Switches = [(&'static str, Switch)];

impl Shader {
    /// The value of each switch that this shader imports.
    pub fn values(&self, given: &Switches) -> Vec<Switch> {
        let value = |name: &&str| given.iter().find(|(known, _)| known == name).map(|&(_, value)| value);
        self.switches.iter().map(|name| value(name).unwrap_or(Switch::Flag(false))).collect()
    }

    pub fn source(&self, given: &Switches) -> String {
        let values = self.values(given);
        let switches = self.switches.iter().zip(&values).map(|(name, value)| match value {
            Switch::Flag(on) => format!("const {name} = {on};\n"),
            Switch::Number(number) => format!("const {name} = {number}u;\n"),
        });
        let is_off = |name: &str| self.switches.iter().zip(&values).any(|on| on == (&name, &Switch::Flag(false)));
        layout::all_wgsl_constants() + &switches.collect::<String>() + &without_dead_blocks(&self.body.concat(), is_off)
    }
}

/// Empties each block whose condition is a flag that is off, or starts with one and `&&`. A driver inlines
/// every call before it finds dead code, which took most of the time of making a pipeline.
///
/// The linker writes a block's head on one line, and indents its body.
fn without_dead_blocks(body: &str, is_off: impl Fn(&str) -> bool) -> String {
    let (mut kept, mut dead_below): (String, Option<usize>) = (String::new(), None);
    for line in body.split_inclusive('\n') {
        let indent = line.len() - line.trim_start().len();
        if dead_below.is_some_and(|head| indent > head) {
            continue;
        }
        let condition = line.trim().trim_start_matches("else ").strip_prefix("if ");
        let first = condition.and_then(|condition| condition.strip_suffix(" {")?.split(" && ").next());
        dead_below = first.is_some_and(&is_off).then_some(indent);
        kept += line;
    }
    kept
}

/// The buffers that [`accessor`] declares.
pub const ACCESSOR_BUFFERS: &[(&str, Access)] = &[
    ("page", Access::Uniform),
    ("view", Access::Uniform),
    ("parts", Access::Read),
    ("chunk_counts", Access::Read),
    ("vertices", Access::Read),
];

/// The WGSL with which a host reads vertices from a bind group at index `group`.
pub fn accessor(group: u32) -> String {
    include_str!("../../shaders/accessor.wgsl")
        .replace("SPLINECAST_GROUP", &group.to_string())
        .replace("SPLINECAST_NOT_DRAWN", &format!("{}u", layout::VERTEX_LAST | layout::VERTEX_GHOST))
        .replace("SPLINECAST_PART", &format!("{}u", layout::VERTEX_PART))
}

#[cfg(test)]
mod tests {
    use naga::{back, valid};

    use super::*;

    /// Each shader with all its flags off, all on, and every other one on.
    fn modules() -> Vec<(&'static str, naga::Module, valid::ModuleInfo)> {
        let mut modules = Vec::new();
        for shader in ALL {
            for (order, flags) in [(2, [false, false]), (6, [true, true]), (4, [true, false])] {
                let switch = |(index, &name): (usize, &&'static str)| match name {
                    "ORDER" => (name, Switch::Number(order)),
                    _ => (name, Switch::Flag(flags[index % 2])),
                };
                let source = shader.source(&shader.switches.iter().enumerate().map(switch).collect::<Vec<_>>());
                let module = naga::front::wgsl::parse_str(&source)
                    .unwrap_or_else(|e| panic!("{}: {}", shader.name, e.emit_to_string(&source)));
                let info = valid::Validator::new(valid::ValidationFlags::all(), valid::Capabilities::empty())
                    .validate(&module)
                    .unwrap_or_else(|e| panic!("{}: {}", shader.name, e.emit_to_string(&source)));
                modules.push((shader.name, module, info));
            }
        }
        modules
    }

    #[test]
    fn only_blocks_that_cannot_run_are_emptied() {
        let heads = ["if OFF", "else if OFF && (a || b)", "if ON", "if OFF || a", "if !OFF", "if OFFSET", "else"];
        let block = |head: &str, body: &str| format!("    {head} {{\n{body}    }}\n");
        let body = "        if a {\n            b();\n        }\n";
        let expected = heads.iter().enumerate().map(|(index, head)| block(head, if index < 2 { "" } else { body }));
        let source = heads.map(|head| block(head, body)).concat();
        assert_eq!(without_dead_blocks(&source, |name| name == "OFF"), expected.collect::<String>());
    }

    /// wgpu puts a barrier between any two dispatches that bind one buffer as writable.
    #[test]
    fn a_shader_declares_as_writable_only_what_it_writes() {
        for (shader, module, info) in modules() {
            for (handle, variable) in module.global_variables.iter() {
                let writable = matches!(variable.space, naga::AddressSpace::Storage { access }
                    if access.contains(naga::StorageAccess::STORE));
                let writes = valid::GlobalUse::WRITE | valid::GlobalUse::ATOMIC;
                let written =
                    (0..module.entry_points.len()).any(|at| info.get_entry_point(at)[handle].intersects(writes));
                assert!(written || !writable, "{shader}: {:?}", variable.name);
            }
        }
    }

    #[test]
    fn every_shader_translates_to_spirv_msl_and_hlsl() {
        for (shader, module, info) in modules() {
            let words = back::spv::write_vec(&module, &info, &Default::default(), None).unwrap();
            assert!(words.len() > 100, "{shader:?}");

            // `@invariant` needs Metal 2.1.
            let options = back::msl::Options { lang_version: (2, 1), ..Default::default() };
            let (_, msl) = back::msl::write_string(&module, &info, &options, &Default::default()).unwrap();
            assert!(msl.entry_point_names.iter().all(Result::is_ok), "{shader:?}: {:?}", msl.entry_point_names);

            let mut text = String::new();
            let hlsl = back::hlsl::Writer::new(&mut text, &Default::default(), &Default::default())
                .write(&module, &info, None)
                .unwrap();
            assert!(hlsl.entry_point_names.iter().all(Result::is_ok), "{shader:?}: {:?}", hlsl.entry_point_names);
        }
    }

    #[test]
    fn records_have_the_same_layout_in_rust_and_wgsl() {
        let modules = modules();
        for &(name, size, fields) in layout::RECORDS.iter().chain(crate::stroke::layout::RECORDS) {
            let mut types = modules.iter().flat_map(|(_, module, _)| module.types.iter());
            // The linker puts the path of its file before a name.
            let named = |ty: &naga::Type| ty.name.as_deref().and_then(|path| path.rsplit('_').next()) == Some(name);
            let (_, found) = types.find(|(_, ty)| named(ty)).unwrap_or_else(|| panic!("no {name} in WGSL"));
            let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
            let in_wgsl: Vec<_> =
                members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
            assert_eq!((*span as usize, in_wgsl.as_slice()), (size, fields), "{name}");
        }
    }
}
