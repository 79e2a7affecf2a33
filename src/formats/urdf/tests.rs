use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::vector;

use super::*;
use crate::formats::test_meshes::cube;

fn link(name: &str, joint: Option<Joint>) -> Link {
    Link { name: name.to_owned(), joint, visuals: Vec::new(), moments: None }
}

fn hinge(parent: usize) -> Joint {
    let (name, origin, axis) = ("Q".to_owned(), Matrix4::identity(), Vector3::z());
    Joint { name, parent, origin, axis, is_sliding: false, limits: None, mimic: None }
}

fn in_centimetres(links: Vec<Link>) -> io::Result<String> {
    let mut file = Vec::new();
    write(&mut file, &Robot { name: "R&D".to_owned(), links }, 10.0)?;
    Ok(String::from_utf8(file).unwrap())
}

#[test]
fn a_mechanism_is_written_in_metres_radians_and_kilograms() {
    let visual = Visual { name: "\"top\"".to_owned(), mesh_file: "a&b.stl".to_owned(), color: [255, 51, 0] };
    let base = Link { visuals: vec![visual], moments: Some(Moments::of(&cube(10.0)).scaled(6.0)), ..link("<A>", None) };
    let origin = Matrix4::from_euler_angles(FRAC_PI_2, FRAC_PI_2, 0.0).append_translation(&vector![10.0, 0.0, 25.0]);
    let mimic = Some(Mimic { joint: 1, multiplier: PI / 180.0, offset: 5.0 });
    let text = in_centimetres(vec![
        base,
        link("B", Some(Joint { origin, limits: Some([-90.0, 180.0]), ..hinge(0) })),
        link("B", Some(Joint { is_sliding: true, mimic, ..hinge(1) })),
        link("B_2", Some(hinge(2))),
    ])
    .unwrap();
    for wanted in [
        r#"<robot name="R&amp;D">"#,
        r#"<parent link="&lt;A&gt;"/>"#,
        r#"<origin xyz="0 0 0.05" rpy="0 0 0"/>"#,
        r#"<mass value="6"/>"#,
        r#"<inertia ixx="0.01" ixy="0" ixz="0" iyy="0.01" iyz="0" izz="0.01"/>"#,
        r#"<color rgba="1 0.2 0 1"/>"#,
        r#"<collision name="&quot;top&quot;"><geometry><mesh filename="a&amp;b.stl"/>"#,
        r#"<joint name="Q" type="revolute">"#,
        r#"<origin xyz="0.1 0 0.25" rpy="1.5707963267948966 1.5707963267948966 0"/>"#,
        r#"<limit lower="-1.5707963267948966" upper="3.141592653589793" effort="#,
        r#"<joint name="Q_2" type="prismatic">"#,
        r#"<limit lower="-1000000" upper="1000000" effort="#,
        r#"<mimic joint="Q" multiplier="0.01" offset="0.05"/>"#,
        r#"<joint name="Q_3" type="continuous">"#,
        r#"<child link="B_2_2"/>"#,
    ] {
        assert!(text.contains(wanted), "{wanted} is not in {text}");
    }
}

#[test]
fn angles_give_the_frame_back_at_and_near_gimbal_lock() {
    let angles = [0.0, 0.7, FRAC_PI_2, PI, -FRAC_PI_2, -2.3];
    let detour = Matrix4::from_euler_angles(0.3, 0.4, 0.5);
    for pitch in angles.iter().flat_map(|angle| [0.0, 1e-15, -1e-13, 1e-10, -1e-8, 1e-5].map(|miss| angle + miss)) {
        for (roll, yaw) in angles.iter().flat_map(|&roll| angles.map(|yaw| (roll, yaw))) {
            let frame = Matrix4::from_euler_angles(roll, pitch, yaw) * detour * detour.transpose();
            let [roll, pitch, yaw] = roll_pitch_yaw(&frame);
            assert!((Matrix4::from_euler_angles(roll, pitch, yaw) - frame).amax() < 1e-13, "{frame}");
        }
    }
}

#[test]
fn what_is_no_mechanism_is_refused() {
    let following = |joint| Some(Joint { mimic: Some(Mimic { joint, multiplier: 1.0, offset: 0.0 }), ..hinge(0) });
    let endless = Some(Joint { limits: Some([0.0, f64::INFINITY]), ..hinge(0) });
    for joint in [None, Some(hinge(1)), following(0), following(1), following(2), endless] {
        assert!(in_centimetres(vec![link("A", None), link("B", joint)]).is_err());
    }
    assert!(in_centimetres(Vec::new()).is_err());
}
