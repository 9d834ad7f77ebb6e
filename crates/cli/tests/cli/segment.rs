use std::io::Cursor;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageEncoder, ImageFormat, Luma, Rgb, RgbImage, Rgba, RgbaImage};
use serde_json::json;

use crate::npy::file;
use crate::sandbox::{Run, Sandbox};

const SIZE: (u32, u32) = (70, 45);

fn is_inside(x: u32, y: u32) -> bool {
    (16..40).contains(&x) && (8..32).contains(&y)
}

/// A bright square on a dark ground, both with some grain.
fn photograph() -> DynamicImage {
    let level = |x, y| (if is_inside(x, y) { 190 } else { 60 }) + ((x * 7 + y * 13) % 9) as u8;
    RgbImage::from_fn(SIZE.0, SIZE.1, |x, y| Rgb([level(x, y), level(x, y), 90])).into()
}

fn paint(mut canvas: RgbaImage) -> DynamicImage {
    for x in 20..36 {
        (canvas[(x, 20)], canvas[(x + 25, 40)]) = (Rgba([237, 28, 36, 255]), Rgba([0, 0, 255, 255]));
    }
    canvas.into()
}

fn encode(picture: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn sandbox(image: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::with("image", image);
    sandbox.write("strokes.png", encode(&paint(RgbaImage::new(SIZE.0, SIZE.1)), ImageFormat::Png));
    sandbox
}

fn segment(sandbox: &Sandbox) -> Run {
    sandbox.run("segment image --seeds strokes.png --output mask.png --json")
}

#[track_caller]
fn assert_is_the_square(sandbox: &Sandbox, mask: &str) {
    let mask = image::open(sandbox.path(mask)).unwrap().into_luma8();
    assert_eq!(mask.dimensions(), SIZE);
    assert!(mask.enumerate_pixels().all(|(x, y, &level)| level == Luma([255 * u8::from(is_inside(x, y))])));
}

#[track_caller]
fn finds_the_square(image: Vec<u8>) {
    let sandbox = sandbox(image);
    let frame = &segment(&sandbox).json()["frames"][0];
    assert_eq!((&frame["shape"], &frame["object_pixels"]), (&json!([45, 70]), &json!(24 * 24)));
    assert_is_the_square(&sandbox, "mask.png");
}

#[test]
fn every_format_and_depth_gives_the_square() {
    let picture = photograph();
    let kinds: [DynamicImage; 6] = [
        picture.to_luma8().into(),
        picture.to_luma16().into(),
        picture.to_rgb16().into(),
        picture.to_rgba8().into(),
        picture.to_rgba16().into(),
        picture.clone(),
    ];
    for kind in &kinds {
        finds_the_square(encode(kind, ImageFormat::Png));
        finds_the_square(encode(kind, ImageFormat::Tiff));
    }
    finds_the_square(encode(&picture.to_luma_alpha8().into(), ImageFormat::Png));
    for format in [ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::WebP] {
        finds_the_square(encode(&picture, format));
    }
}

#[test]
fn the_low_bits_of_a_deep_picture_and_the_alpha_count() {
    let faint = |x, y| Luma([1000 + 9 * u16::from(is_inside(x, y))]);
    finds_the_square(encode(&image::ImageBuffer::from_fn(SIZE.0, SIZE.1, faint).into(), ImageFormat::Png));
    let cut_out = RgbaImage::from_fn(SIZE.0, SIZE.1, |x, y| Rgba([0, 0, 0, 255 * u8::from(is_inside(x, y))]));
    finds_the_square(encode(&cut_out.into(), ImageFormat::Png));
}

#[test]
fn samples_far_from_those_under_the_strokes_do_not_hide_the_object() {
    let level = |x, y| 40.0 + 30.0 * f32::from(is_inside(x, y)) + ((x * 7 + y * 13) % 9) as f32;
    // A hot pixel, a value for no data, and air and bone.
    let outliers: [fn(u32, u32) -> Option<f32>; 3] = [
        |x, y| (x + y == 0).then_some(65535.0),
        |x, _| (x < 3).then_some(f32::MIN),
        |x, y| (x < 12).then_some(-1000.0).or((x > 50 && y < 20).then_some(3000.0)),
    ];
    for outlier in outliers {
        let cells = (0..SIZE.1).flat_map(|y| (0..SIZE.0).map(move |x| outlier(x, y).unwrap_or(level(x, y))));
        finds_the_square(file(
            "<f4",
            "False",
            "(45, 70)",
            &cells.flat_map(f32::to_le_bytes).collect::<Vec<_>>(),
        ));
    }
}

#[test]
fn a_picture_may_be_red_and_blue_under_its_strokes() {
    let colour = |x, y| Rgba(if is_inside(x, y) { [20, 30, 220, 255] } else { [220, 20, 20, 255] });
    let picture = RgbaImage::from_fn(SIZE.0, SIZE.1, colour);
    let sandbox = sandbox(encode(&picture.clone().into(), ImageFormat::Png));
    sandbox.write("strokes.png", encode(&paint(picture), ImageFormat::Png));
    segment(&sandbox).succeeds();
    assert_is_the_square(&sandbox, "mask.png");
}

#[test]
fn an_object_without_a_stroke_is_found_only_by_the_plain_model() {
    let mut picture = photograph().to_rgb8();
    (0..16 * 16).for_each(|at| picture[(52 + at % 16, 12 + at / 16)] = picture[(18 + at % 16, 12 + at / 16)]);
    let sandbox = sandbox(encode(&picture.into(), ImageFormat::Png));
    for (flag, pixels) in [("", 24 * 24), (" --plain", 24 * 24 + 16 * 16)] {
        let run = sandbox.run(&format!("segment image --seeds strokes.png -o mask.png --json{flag}"));
        assert_eq!(run.json()["frames"][0]["object_pixels"], pixels);
    }
}

#[test]
fn strokes_in_three_colours_give_a_mask_in_those() {
    let (mut picture, mut strokes) =
        (photograph().to_rgb8(), paint(RgbaImage::new(SIZE.0, SIZE.1)).to_rgba8());
    (0..16 * 16).for_each(|at| picture[(50 + at % 16, 4 + at / 16)] = Rgb([20, 200, 250]));
    (53..63).for_each(|x| strokes[(x, 10)] = Rgba([34, 177, 76, 255]));
    let sandbox = sandbox(encode(&picture.into(), ImageFormat::Png));
    sandbox.write("strokes.png", encode(&strokes.into(), ImageFormat::Png));
    let labels = &segment(&sandbox).json()["frames"][0]["labels"];
    assert_eq!(labels[2], json!({"label": 3, "colour": [34, 177, 76], "pixels": 16 * 16}));
    let mask = image::open(sandbox.path("mask.png")).unwrap().into_rgb8();
    assert_eq!([(16, 8), (0, 0), (50, 4)].map(|at| mask[at].0), [[237, 28, 36], [0, 0, 255], [34, 177, 76]]);
}

#[test]
fn a_palette_tiff_is_read_by_its_colours() {
    // Neighbouring indices have unlike colours, so the indices themselves would show no square.
    let pixels = (0..SIZE.0 * SIZE.1)
        .map(|at| (at * 37 % 128 * 2) as u8 + u8::from(is_inside(at % SIZE.0, at / SIZE.0)));
    let colours = (0..3 * 256).flat_map(|index| [if index % 2 == 1 { 0xff } else { 0 }; 2]);
    let (map, strip) = (8 + 2 + 12 * 8 + 4, 8 + 2 + 12 * 8 + 4 + 6 * 256);
    let entries: [(u16, u32, u32); 8] = [
        (256, 1, SIZE.0),
        (257, 1, SIZE.1),
        (258, 1, 8),
        (262, 1, 3),
        (273, 1, strip),
        (278, 1, SIZE.1),
        (279, 1, SIZE.0 * SIZE.1),
        (320, 3 * 256, map),
    ];
    let mut bytes = b"II*\0\x08\0\0\0\x08\0".to_vec();
    for (tag, count, value) in entries {
        bytes.extend([&tag.to_le_bytes()[..], &[3, 0], &count.to_le_bytes(), &value.to_le_bytes()].concat());
    }
    finds_the_square(bytes.into_iter().chain([0; 4]).chain(colours).chain(pixels).collect());
}

#[test]
fn a_photograph_is_turned_as_its_exif_says() {
    let (mut bytes, lying) = (Vec::new(), photograph().rotate270());
    let mut encoder = JpegEncoder::new_with_quality(&mut bytes, 100);
    let turn_right = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    encoder.set_exif_metadata(turn_right.to_vec()).unwrap();
    lying.write_with_encoder(encoder).unwrap();
    finds_the_square(bytes);
    segment(&sandbox(encode(&lying, ImageFormat::Png)))
        .fails(2, "they are 70x45 pixels and it is 45x70 pixels; one of them may have been rotated");
}

#[test]
fn strokes_may_be_painted_on_a_copy_whose_own_red_is_no_stroke() {
    let mut picture = photograph().to_rgba8();
    (50..60).for_each(|x| picture[(x, 5)] = Rgba([150, 60, 70, 255]));
    let sandbox = sandbox(encode(&picture.clone().into(), ImageFormat::Png));
    sandbox.write("strokes.png", encode(&paint(picture), ImageFormat::Png));
    sandbox.run("segment image --seeds strokes.png -o mask.tif --overlay look.png --diagonals").succeeds();
    assert_is_the_square(&sandbox, "mask.tif");
    let overlay = image::open(sandbox.path("look.png")).unwrap().into_rgb8();
    assert_eq!(
        [overlay[(15, 10)], overlay[(17, 10)]],
        [Rgb([255, 230, 0]), photograph().to_rgb8()[(17, 10)]]
    );
}

#[test]
fn a_volume_gets_a_mask_of_its_shape() {
    let is_inside = |cell: usize| [cell / 99, cell / 11 % 9, cell % 11].iter().all(|at| (2..6).contains(at));
    let samples: Vec<_> =
        (0..7 * 99).flat_map(|cell| (if is_inside(cell) { 40i16 } else { -900 }).to_le_bytes()).collect();
    let mut labels = vec![0; 7 * 99];
    (labels[3 * 99 + 3 * 11 + 3], labels[0]) = (1, 2);
    let sandbox = Sandbox::with("scan.npy", file("<i2", "False", "(7, 9, 11)", &samples));
    sandbox.write("labels.npy", file("|u1", "False", "(7, 9, 11)", &labels));
    for more in ["--overlay slice.png", "--diagonals"] {
        sandbox.run(&format!("segment scan.npy --seeds labels.npy -o mask.npy {more}")).succeeds();
        let mask = std::fs::read(sandbox.path("mask.npy")).unwrap();
        assert!(String::from_utf8_lossy(&mask).contains("'shape': (7, 9, 11"));
        assert!(mask.ends_with(&(0..7 * 99).map(|cell| u8::from(is_inside(cell))).collect::<Vec<_>>()));
    }
    sandbox.run("segment scan.npy --seeds labels.npy -o mask.png").fails(2, "written as .npy");
    labels[5] = 255;
    sandbox.write("labels.npy", file("|i1", "False", "(7, 9, 11)", &labels));
    sandbox.run("segment scan.npy --seeds labels.npy -o mask.npy").fails(2, "entry 5 is -1");
}

#[test]
fn each_frame_starts_from_the_one_before() {
    let sandbox = sandbox(encode(&photograph(), ImageFormat::Png));
    sandbox.write("next.png", encode(&photograph().brighten(5), ImageFormat::Png));
    let frames = &sandbox.run("segment image next.png --seeds strokes.png -o masks --json").json()["frames"];
    assert_eq!([&frames[0]["warm"], &frames[1]["warm"]], [false, true]);
    assert_is_the_square(&sandbox, "masks/next.png");
    sandbox.run("segment image next.png --seeds strokes.png -o mask.png").succeeds();
    assert_is_the_square(&sandbox, "mask-next.png");
    sandbox.run("segment image next.png --seeds strokes.png -o .").fails(2, "would replace its own input");
}

#[test]
fn what_cannot_be_segmented_is_refused_with_the_cause() {
    let [png, jpeg] = [ImageFormat::Png, ImageFormat::Jpeg].map(|format| encode(&photograph(), format));
    segment(&sandbox(&png[..png.len() / 2])).fails(2, "cannot be decoded");
    segment(&sandbox(&jpeg[..jpeg.len() - 40])).fails(2, "cut short");
    segment(&sandbox("p max 2 1")).fails(2, "none of PNG, JPEG, TIFF, BMP");

    let (sandbox, mut red) = (sandbox(png), RgbaImage::new(SIZE.0, SIZE.1));
    sandbox.run("segment image --seeds strokes.png -o mask.jpg").fails(2, "which keep it exact");
    sandbox.run("segment image --seeds strokes.png -o mask.png --smoothness NaN").fails(2, "smoothness");
    red[(20, 20)] = Rgba([255, 0, 0, 255]);
    sandbox.write("strokes.png", encode(&red.into(), ImageFormat::Png));
    segment(&sandbox).fails(2, "no blue stroke marks the background");
    assert!(!sandbox.path("mask.png").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_picture_past_the_memory_is_refused_by_its_header() {
    let mut jpeg = encode(&photograph(), ImageFormat::Jpeg);
    let frame = jpeg.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    jpeg[frame + 5..][..4].copy_from_slice(&[0x20, 0, 0x20, 0]);
    let run = sandbox(jpeg).run_in_little_memory("segment image --seeds strokes.png -o mask.png");
    run.fails(3, "with 67108864 pixels");
}
