//! The shaders' sources, and the variants that they are compiled in.

use super::layout;

macro_rules! sources {
    ($($name:literal),*) => {
        concat!(include_str!("../../shaders/shared/layout.wgsl") $(, include_str!(concat!("../../shaders/", $name, ".wgsl")))*)
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shader {
    Spans,
    Count,
    Walk,
    Scan,
    Launch,
    Emit,
    Along,
    Stroke,
    Lines,
    Pick,
}

/// What a chunk, a view or a target needs of the shaders. The rest is compiled out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    /// The most Bézier points of a span: 2, 4 or 6.
    pub order: u32,
    /// Weights, or for counting also perspective.
    pub rationals: bool,
    pub measured: bool,
    pub camera: bool,
    pub patched: bool,
    pub contests: bool,
    pub marks: bool,
    pub crosses_only: bool,
    pub depth_only: bool,
    pub multisampled: bool,
    pub linear_output: bool,
}

impl Shader {
    /// The variant without what this shader ignores, so that it is compiled no more than needed.
    pub fn relevant(self, all: Variant) -> Variant {
        let Variant { order, rationals, measured, camera, patched, depth_only, linear_output, .. } = all;
        let none = Variant { order: 2, ..Variant::default() };
        match self {
            Self::Spans => Variant { order, rationals, measured, ..none },
            Self::Count => Variant { order, rationals, camera, patched, ..none },
            Self::Walk => Variant { order, rationals, camera, ..none },
            Self::Emit | Self::Along => Variant { order, rationals, ..none },
            Self::Scan | Self::Launch | Self::Pick => none,
            Self::Stroke => Variant { order: 2, rationals: false, patched: false, ..all },
            Self::Lines => Variant { depth_only, linear_output, ..none },
        }
    }

    pub fn source(self, variant: Variant) -> String {
        let body: &str = match self {
            Self::Spans => sources!("shared/hull", "shared/length", "spans"),
            Self::Count => sources!("shared/hull", "shared/slots", "shared/placement", "shared/sight", "count"),
            Self::Walk => sources!(
                "shared/hull",
                "shared/slots",
                "shared/placement",
                "shared/sight",
                "shared/differencing",
                "walk"
            ),
            Self::Scan => sources!("shared/slots", "scan"),
            Self::Launch => sources!("launch"),
            Self::Emit => sources!("shared/hull", "shared/slots", "shared/placement", "shared/differencing", "emit"),
            Self::Along => sources!("shared/hull", "shared/placement", "shared/length", "along"),
            Self::Stroke => sources!(
                "shared/segment",
                "shared/paint",
                "shared/coverage",
                "shared/ink",
                "shared/dashes",
                "shared/contest",
                "stroke"
            ),
            Self::Lines => sources!("shared/segment", "shared/paint", "lines"),
            Self::Pick => sources!("shared/segment", "shared/paint", "pick"),
        };
        let switches = [
            ("RATIONALS", variant.rationals),
            ("MEASURED", variant.measured),
            ("CAMERA", variant.camera),
            ("PATCHED", variant.patched),
            ("CONTESTS", variant.contests),
            ("MARKS", variant.marks),
            ("CROSSES_ONLY", variant.crosses_only),
            ("DEPTH_ONLY", variant.depth_only),
            ("MULTISAMPLED", variant.multisampled),
            ("LINEAR_OUTPUT", variant.linear_output),
        ];
        let switches = switches.map(|(name, on)| format!("const {name} = {on};\n")).concat();
        format!("{}{switches}const ORDER = {}u;\n{body}", layout::wgsl_constants(), variant.order)
    }
}

/// The WGSL with which a host reads vertices from a bind group at index `group`.
pub fn accessor(group: u32) -> String {
    include_str!("../../shaders/accessor.wgsl")
        .replace("SPLINECAST_GROUP", &group.to_string())
        .replace("SPLINECAST_NOT_DRAWN", &format!("{}u", layout::WORD_LAST | layout::WORD_GHOST))
        .replace("SPLINECAST_PART", &format!("{}u", layout::WORD_PART))
}

#[cfg(test)]
mod tests {
    use naga::{back, valid};

    use super::*;

    fn modules() -> Vec<(Shader, naga::Module, valid::ModuleInfo)> {
        use Shader::*;
        let lean = Variant { order: 2, ..Variant::default() };
        let full = Variant {
            order: 6,
            rationals: true,
            measured: true,
            camera: true,
            patched: true,
            contests: true,
            multisampled: true,
            linear_output: true,
            ..lean
        };
        let rest = Variant { order: 4, marks: true, crosses_only: true, depth_only: true, ..lean };
        let mut modules = Vec::new();
        for shader in [Spans, Count, Walk, Scan, Launch, Emit, Along, Stroke, Lines, Pick] {
            for variant in [lean, full, rest] {
                let source = shader.source(shader.relevant(variant));
                let module = naga::front::wgsl::parse_str(&source)
                    .unwrap_or_else(|e| panic!("{shader:?}: {}", e.emit_to_string(&source)));
                let info = valid::Validator::new(valid::ValidationFlags::all(), valid::Capabilities::empty())
                    .validate(&module)
                    .unwrap_or_else(|e| panic!("{shader:?}: {}", e.emit_to_string(&source)));
                modules.push((shader, module, info));
            }
        }
        modules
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
        for &(name, size, fields) in layout::RECORDS {
            let mut types = modules.iter().flat_map(|(_, module, _)| module.types.iter());
            let (_, found) =
                types.find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap_or_else(|| panic!("no {name} in WGSL"));
            let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
            let in_wgsl: Vec<_> =
                members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
            assert_eq!((*span as usize, in_wgsl.as_slice()), (size, fields), "{name}");
        }
    }
}
