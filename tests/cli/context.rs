//! Meshes, slices and images among the curves.

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::json;
use splinecast::{
    Color, Headless, Image,
    io::{Document, Mesh},
    picture::{Content, Context, Options, Picture},
};

use crate::support::*;

const RED: Color = Color::rgb(255, 0, 0);
/// A unit is 20 pixels, and the origin lies in the middle.
const FRONT: &str = "--size 100x100 --eye 0,0,2.5 --target 0,0,0 --fov 90";
const CORNERS: [[f32; 3]; 4] = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0]];
const TRIANGLES: [[usize; 3]; 2] = [[0, 1, 2], [0, 2, 3]];
const SQUARE: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1/1 2/1 -2 -1\n";

/// The line is behind the plane z = 0 where x < 0, and in front of it elsewhere.
fn pierced() -> Folder {
    let line =
        json!({"type": "polyline", "points": [[-2, 0, -0.2], [2, 0, 0.2]], "style": {"color": "red", "width": 6}});
    Folder::with_scene(json!([line])).with("a.obj", SQUARE)
}

fn render(folder: &Folder, flags: &str) -> Image {
    folder.output(&format!("render scene.json -o a.png {flags}"));
    folder.image("a.png")
}

#[test]
fn a_mesh_hides_what_is_behind_it_and_glass_tints_it() {
    let folder = pierced();
    for backend in backends() {
        for flags in ["", "--ortho", "--ortho --width 2"] {
            let flags = format!("{FRONT} --mesh a.obj --backend {backend} {flags}");
            let solid = render(&folder, &format!("{flags} --mesh-color blue"));
            assert_eq!([20, 60].map(|x| solid.pixel(x, 50)), [RED; 2], "{flags}");
            assert!(matches!(solid.pixel(40, 50).to_array(), [0, 0, 150..=255, 255]), "{flags}");
            let glass = render(&folder, &format!("{flags} --mesh-color #0000ff80"));
            assert_eq!([20, 60].map(|x| glass.pixel(x, 50)), [RED; 2], "{flags}");
            assert!(matches!(glass.pixel(40, 50).to_array(), [126..=128, 0, 100..=128, 255]), "{flags}");
        }
    }
}

#[test]
fn occlusion_leaves_lone_glass_as_it_is() {
    let folder = pierced();
    let flags = format!("{FRONT} --mesh a.obj --mesh-color #0000ff40");
    let [plain, occluded] = ["", "--occlusion 1"].map(|more| render(&folder, &format!("{flags} {more}")).pixel(50, 35));
    assert!(plain == occluded && plain != Color::WHITE, "{plain} and {occluded}");
}

#[test]
fn an_image_under_a_map_takes_its_extent_in_degrees() {
    let folder = Folder::new();
    let halves = [[0, 255, 0, 255], [0, 0, 255, 255]].map(|color| color.repeat(8)).concat().repeat(16);
    Image::from_rgba([16, 16], halves).unwrap().save_png(folder.0.path().join("map.png")).unwrap();
    for (places, extent) in [("45.1,13.9\n45.1,14.1", "13.8,44.9,14.2,45.3"), ("0,-60\n0,60", "-120,-80,120,80")] {
        std::fs::write(folder.0.path().join("a.csv"), format!("lat,lon\n{places}\n")).unwrap();
        folder.output(&format!("render a.csv --size 100x100 --image map.png --image-extent {extent} -o a.png"));
        let image = folder.image("a.png");
        assert_eq!([30, 70].map(|x| image.pixel(x, 30)), [Color::rgb(0, 255, 0), Color::rgb(0, 0, 255)], "{extent}");
    }
}

#[test]
fn a_curve_on_a_slanting_image_shows_whole_and_a_flat_view_has_it_on_top() {
    let line = json!({"type": "polyline", "points": [[-1, 0], [1, 0]], "style": {"width": 6}});
    let folder = Folder::with_scene(json!([line]));
    let rows = [[0, 255, 0, 255], [0, 0, 255, 255]].map(|color| color.repeat(32)).concat();
    Image::from_rgba([8, 8], rows).unwrap().save_png(folder.0.path().join("map.png")).unwrap();
    let map = "--size 100x100 --image map.png --image-extent -2,-2,2,2 --background black";
    let ink = Color::rgb(235, 235, 235);
    let flat = render(&folder, map);
    let wanted = [Color::BLACK, Color::rgb(0, 255, 0), ink, Color::rgb(0, 0, 255)];
    assert_eq!([1, 10, 50, 90].map(|y| flat.pixel(50, y)), wanted);
    for backend in backends() {
        let slanting = render(&folder, &format!("{map} --eye 0,-6,2 --target 0,0,0 --backend {backend}"));
        assert!((47..53).all(|y| slanting.pixel(50, y) == ink), "{backend}");
    }
}

#[test]
fn a_slice_lies_where_the_affine_puts_it_and_leaves_out_zeros() {
    // The volume's first axis runs down y, and its second along x.
    let mut file = vec![0_u8; 352];
    let mut put = |offset: usize, bytes: &[u8]| file[offset..][..bytes.len()].copy_from_slice(bytes);
    put(0, &348_i32.to_le_bytes());
    put(40, [3_i16, 2, 2, 1, 1, 1, 1, 1].map(i16::to_le_bytes).as_flattened());
    put(70, [2_i16, 8].map(i16::to_le_bytes).as_flattened());
    put(76, [1.0_f32, 2.0, 2.0, 2.0, 0.0, 0.0, 0.0, 0.0, 352.0].map(f32::to_le_bytes).as_flattened());
    put(254, &1_i16.to_le_bytes());
    put(280, [0.0_f32, 2.0, 0.0, -1.0, -2.0, 0.0, 0.0, 1.0, 0.0, 0.0, 2.0, 0.0].map(f32::to_le_bytes).as_flattened());
    put(344, b"n+1\0");
    file.extend([50, 100, 200, 0]);
    let folder = pierced().with("a.nii", file);
    let image = render(&folder, &format!("{FRONT} --volume a.nii --slice z=0 --volume-range 0,255"));
    let grey = |level: u8| Color::rgb(level, level, level);
    assert_eq!([[20, 20], [20, 80], [80, 20], [80, 80]].map(|[x, y]| image.pixel(x, y)), [50, 100, 200, 255].map(grey));
    assert!(image.pixel(60, 50) == RED && image.pixel(25, 50) != RED);
    let (code, message) = folder.failure("render scene.json -o a.png --volume a.nii --slice z=9");
    assert!(code == 1 && message.contains("a.nii") && message.contains("from -1 to 1"), "{message}");
}

#[test]
fn every_format_gives_the_same_square_and_none_is_read_in_half() {
    let points = "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n";
    let ply = |form: &str| {
        let vertices = "element vertex 4\nproperty float x\nproperty float y\nproperty float z";
        format!(
            "ply\r\nformat {form} 1.0\n{vertices}\nelement face 1\nproperty list uchar int vertex_indices\nend_header\r\n"
        )
    };
    let mut big_ply = ply("binary_big_endian").into_bytes();
    big_ply.extend(
        CORNERS.into_iter().flatten().flat_map(f32::to_be_bytes).chain([4]).chain((0..4).flat_map(i32::to_be_bytes)),
    );
    let mut stl = format!("{:80}\x02\0\0\0", "solid").into_bytes();
    for triangle in TRIANGLES {
        let corners = triangle.into_iter().flat_map(|corner| CORNERS[corner]);
        stl.extend([0.0; 3].into_iter().chain(corners).flat_map(f32::to_le_bytes).chain([0; 2]));
    }
    let vertex = |corner: &usize| format!("vertex {} {} 0\n", CORNERS[*corner][0], CORNERS[*corner][1]);
    let encoded = BASE64_STANDARD.encode(CORNERS.into_iter().flatten().flat_map(f32::to_le_bytes).collect::<Vec<u8>>());
    let files: [Vec<u8>; 8] = [
        SQUARE.into(),
        format!("{}{points}4 0 1 2 3\n", ply("ascii")).into(),
        big_ply,
        stl,
        format!("solid a\n{}endsolid\n", TRIANGLES.as_flattened().iter().map(vertex).collect::<String>()).into(),
        format!(
            "<GIFTI><DataArray Intent='NIFTI_INTENT_POINTSET' DataType='NIFTI_TYPE_FLOAT32' Encoding='Base64Binary' Dim0='4'>\
             <Data>{encoded}</Data></DataArray><DataArray Intent='NIFTI_INTENT_TRIANGLE' Encoding='ASCII' Dim0='2' \
             ArrayIndexingOrder='ColumnMajorOrder'><Data>0 0 1 2 2 3</Data></DataArray></GIFTI>"
        )
        .into(),
        format!("# vtk DataFile Version 3.0\na\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n{points}TRIANGLE_STRIPS 1 5\n4 0 1 3 2\n").into(),
        "#usda 1.0\ndef Mesh \"a\" {\nint[] faceVertexCounts = [4]\nint[] faceVertexIndices = [0, 1, 2, 3]\n\
         point3f[] points = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]\n}\n"
            .into(),
    ];
    for (index, file) in files.iter().enumerate() {
        let mesh = Mesh::from_bytes(file).unwrap_or_else(|error| panic!("{index}: {error}"));
        assert_eq!(mesh.points(), CORNERS.map(|corner| corner.map(f64::from)), "{index}");
        assert_eq!(signed_areas(&mesh), [2.0; 2], "{index}");
        assert!(Mesh::from_bytes(&file[..file.len() / 2]).is_err(), "{index}");
    }
    assert!(Mesh::from_bytes(b"v 0 0 0\nf 1 2 3\n").unwrap_err().to_string().contains("not among"));
}

#[test]
fn a_mesh_that_slicer_wrote_in_lps_is_in_ras() {
    let (mark, points) = ("3D Slicer output. SPACE=LPS", "1 2 3\n0 0 0\n0 1 0\n");
    let listed = |word: &str| points.lines().map(|point| format!("{word} {point}\n")).collect::<String>();
    let numbers = [0.0f32, 0.0, 0.0, 1.0, 2.0, 3.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0].map(f32::to_le_bytes);
    let files: [Vec<u8>; 4] = [
        format!("# {mark}\n{}f 1 2 3\n", listed("v")).into(),
        [format!("{mark:80}\x01\0\0\0").as_bytes(), numbers.as_flattened(), &[0; 2]].concat(),
        format!(
            "ply\nformat ascii 1.0\ncomment {mark}\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n\
             element face 1\nproperty list uchar int vertex_indices\nend_header\n{points}3 0 1 2\n"
        )
        .into(),
        format!("# vtk DataFile Version 3.0\n{mark}\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n{points}POLYGONS 1 4\n3 0 1 2\n").into(),
    ];
    for (index, file) in files.iter().enumerate() {
        assert_eq!(Mesh::from_bytes(file).unwrap().points()[0], [-1.0, -2.0, 3.0], "{index}");
    }
}

#[test]
fn a_concave_face_keeps_its_outline() {
    let dart = Mesh::from_bytes(b"v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\nf 1 2 3 4\n").unwrap();
    assert_eq!(signed_areas(&dart), [3.0; 2]);
}

fn signed_areas(mesh: &Mesh) -> Vec<f64> {
    let corners =
        mesh.triangles().iter().map(|triangle| triangle.map(|corner| glam::DVec3::from(mesh.points()[corner])));
    corners.map(|[a, b, c]| (b - a).cross(c - a).z / 2.0).collect()
}

#[test]
fn surfaces_hide_alike_in_a_scene_that_is_drawn_slab_by_slab() {
    let document = Document::open(pierced().0.path().join("scene.json")).unwrap();
    let picture = Picture::from_json(&json!({"size": [100, 100], "azimuth": 20, "width": 1})).unwrap();
    let mut context = Context::default();
    context.add_mesh(&Mesh::from_bytes(SQUARE.as_bytes()).unwrap(), Context::MESH_COLOR);
    let mut scene = document.to_scene().unwrap();
    document.add_to(&mut scene).unwrap();
    let mut figure = picture.figure(Content::new(&scene, &document)).unwrap().with_context(context);
    let camera = figure.cameras([100, 100]).unwrap()[0];
    let at_once = figure.render(&Headless::cpu(), &camera, [100, 100], 0).unwrap();
    // Two segments are more than this budget, so the CPU takes its tree.
    figure.options = figure.options.with_vertex_budget(1);
    assert!(figure.render(&Headless::cpu(), &camera, [100, 100], 0).unwrap() == at_once);
}
