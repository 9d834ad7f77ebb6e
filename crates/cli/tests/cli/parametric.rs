use image::{Rgba, RgbaImage};
use serde_json::json;

use crate::npy::file;
use crate::sandbox::Sandbox;

#[test]
fn shells_are_exact_in_decimals_and_names_stay_text() {
    let sandbox = Sandbox::with("values.csv", "block,value\n=ore,1.5\ncap,-0.45\ndeep,1\nrock,-9\n");
    sandbox.write("needs.csv", "block,needs\n=ore,cap\ndeep,rock\n");
    let closure = |more: &str| sandbox.run(&format!("closure values.csv needs.csv --factors {more}"));
    assert_eq!(
        closure("2,0.1:0.4:0.1 --json -o shells.csv").json()["shells"].as_array().unwrap()[2..4],
        [
            json!({"factor": 0.3, "size": 0, "value": 0, "base_value": 0, "added": []}),
            json!({"factor": 0.4, "size": 2, "value": 0.15, "base_value": 1.05, "added": ["=ore", "cap"]}),
        ]
    );
    let table = std::fs::read_to_string(sandbox.path("shells.csv")).unwrap().replace('"', "");
    assert_eq!(table, "item,shell,factor\n'=ore,4,0.4\ncap,4,0.4\ndeep,,\nrock,,\n");
    assert_eq!(closure("0.3 --cut largest --json").json()["shells"][0]["size"], 2);
    closure("-1").fails(2, "no decimal number from 0 on");
    closure("2:1:1").fails(2, "going up");
    closure("0:1:1e-9").fails(2, "100000 factors");
    closure("1 -o needs.csv").fails(2, "its own input");
}

#[test]
fn the_densest_part_goes_by_edges_or_by_weights() {
    let sandbox = Sandbox::with("edges.csv", "from,to,weight\na,b,0.1\nb,c,0.1\nc,a,0.1\nc,d,0\nd,e,2.5\n");
    let plain = sandbox.run("densest edges.csv --json").json();
    assert_eq!((&plain["density"], &plain["members"]), (&json!(1), &json!(["a", "b", "c"])));
    assert_eq!(
        sandbox.run("densest edges.csv --weighted --json").json()["layers"],
        json!([
            {"density": 1.25, "fraction": [5, 4], "members": ["d", "e"]},
            {"density": 0.1, "fraction": [1, 10], "members": ["a", "b", "c"]},
        ])
    );
    assert!(sandbox.run("densest edges.csv -o -").succeeds().contains("\"e\",2,0.5\n"));
}

#[test]
fn a_picture_is_denoised_by_channel_and_keeps_its_alpha() {
    let sandbox = Sandbox::with("thin.npy", file("|u1", "False", "(1, 2, 2)", &[0, 1, 9, 8]));
    RgbaImage::from_fn(2, 1, |x, _| Rgba([10 + 90 * x as u8, 7, 4 * x as u8, 255 - x as u8]))
        .save(sandbox.path("in.png"))
        .unwrap();
    assert_eq!(sandbox.run("denoise in.png --weight 5 -o out.png --json").json()["channels"], 3);
    assert_eq!(image::open(sandbox.path("out.png")).unwrap().as_bytes(), [15, 7, 2, 255, 95, 7, 2, 254]);
    sandbox.run("denoise in.png --weight -5 -o out.png").fails(2, "the weight is -5");
    sandbox.run("denoise in.png --weight 5 -o out.jpg").fails(2, "is written as");

    sandbox.run("denoise thin.npy -w 1 -o out.npy").fails(2, "--last-axis channels");
    for (axis, smooth) in [("channels", [1.0, 2.0, 8.0, 7.0]), ("space", [1.5, 1.5, 7.5, 7.5])] {
        sandbox.run(&format!("denoise thin.npy -w 1 -o out.npy --last-axis {axis}")).succeeds();
        assert!(
            std::fs::read(sandbox.path("out.npy"))
                .unwrap()
                .ends_with(smooth.map(f64::to_ne_bytes).as_flattened())
        );
    }
}
