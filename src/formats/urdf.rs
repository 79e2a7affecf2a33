//! Mechanisms as URDF, which robot simulators read. It is in metres, radians and kilograms.

use std::io::{self, Write};

use nalgebra::{Matrix4, Vector3};
use rustc_hash::FxHashSet;

use super::text::{Decimal, escape_xml};
use super::{check_unit, invalid_input};
use crate::solid::Moments;

/// The format insists on an effort and a velocity, and on limits for whatever slides. A model need not know them.
const PLACEHOLDER_EFFORT: f64 = 1000.0;
const PLACEHOLDER_VELOCITY: f64 = 10.0;
const ENDLESS_SLIDE_METRES: f64 = 1e6;
const KILOGRAMS_PER_GRAM: f64 = 1e-3;

pub struct Robot {
    pub name: String,
    /// The first is the root, and a parent comes before its children.
    pub links: Vec<Link>,
}

pub struct Link {
    pub name: String,
    /// Every link has one but the root.
    pub joint: Option<Joint>,
    pub visuals: Vec<Visual>,
    /// In grams and model units, in the link's frame.
    pub moments: Option<Moments>,
}

/// What is seen, and also what collides.
pub struct Visual {
    pub name: String,
    /// An STL in metres, in the link's frame.
    pub mesh_file: String,
    pub color: [u8; 3],
}

pub struct Joint {
    pub name: String,
    pub parent: usize,
    /// The link's frame in its parent's when the joint is at zero: rigid, in model units.
    pub origin: Matrix4<f64>,
    /// A unit vector in the link's frame.
    pub axis: Vector3<f64>,
    pub is_sliding: bool,
    /// In degrees or model units.
    pub limits: Option<[f64; 2]>,
    pub mimic: Option<Mimic>,
}

/// A joint's value as `multiplier` times another's plus `offset`, each in its own degrees or model units.
pub struct Mimic {
    /// The index of the link whose joint it follows.
    pub joint: usize,
    pub multiplier: f64,
    pub offset: f64,
}

/// Writes the links and joints. The files of the meshes are for the caller to write.
pub fn write(out: &mut dyn Write, robot: &Robot, millimetres_per_unit: f64) -> io::Result<()> {
    check_unit(millimetres_per_unit)?;
    check_tree(&robot.links)?;
    let (mut links, mut joints) = (Names::default(), Names::default());
    let mut document = Document {
        text: Vec::new(),
        links: &robot.links,
        link_names: robot.links.iter().map(|link| links.claim(&link.name)).collect(),
        joint_names: robot.links.iter().map(|link| Some(joints.claim(&link.joint.as_ref()?.name))).collect(),
        metres_per_unit: millimetres_per_unit / 1000.0,
    };
    document.robot(&robot.name)?;
    out.write_all(&document.text)
}

fn check_tree(links: &[Link]) -> io::Result<()> {
    let is_attached = |(index, link): (usize, &Link)| link.joint.as_ref().map_or(index == 0, |it| it.parent < index);
    if links.is_empty() || !links.iter().enumerate().all(is_attached) {
        return Err(invalid_input("the links of a URDF must be a tree, each after its parent"));
    }
    Ok(())
}

/// The names of one kind of element.
#[derive(Default)]
struct Names(FxHashSet<String>);

impl Names {
    /// The name as XML, numbered if it is taken. It is escaped first, since that can make two names one.
    fn claim(&mut self, wanted: &str) -> String {
        let stem = if wanted.trim().is_empty() { "unnamed".to_owned() } else { escape_xml(wanted) };
        let (mut name, mut number) = (stem.clone(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

struct Document<'a> {
    text: Vec<u8>,
    links: &'a [Link],
    link_names: Vec<String>,
    joint_names: Vec<Option<String>>,
    metres_per_unit: f64,
}

impl Document<'_> {
    fn robot(&mut self, name: &str) -> io::Result<()> {
        writeln!(self.text, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(self.text, r#"<robot name="{}">"#, Names::default().claim(name))?;
        if self.links.len() > 1 {
            writeln!(
                self.text,
                "  <!-- Every effort and velocity is a placeholder: the model does not know them. -->"
            )?;
        }
        for index in 0..self.links.len() {
            self.link(index)?;
            self.joint(index)?;
        }
        writeln!(self.text, "</robot>")
    }

    fn link(&mut self, index: usize) -> io::Result<()> {
        let link = &self.links[index];
        writeln!(self.text, r#"  <link name="{}">"#, self.link_names[index])?;
        if let Some(moments) = link.moments.filter(|moments| moments.mass != 0.0) {
            self.inertial(&moments)?;
        }
        let mut names = Names::default();
        for visual in &link.visuals {
            self.visual(visual, &names.claim(&visual.name))?;
        }
        writeln!(self.text, "  </link>")
    }

    fn inertial(&mut self, moments: &Moments) -> io::Result<()> {
        let moments = moments.scaled(KILOGRAMS_PER_GRAM);
        let centre = numbers((moments.centroid * self.metres_per_unit).into())?;
        let tensor = moments.inertia() * self.metres_per_unit.powi(2);
        writeln!(self.text, "    <inertial>")?;
        writeln!(self.text, r#"      <origin xyz="{centre}" rpy="0 0 0"/>"#)?;
        writeln!(self.text, r#"      <mass value="{}"/>"#, number(moments.mass)?)?;
        write!(self.text, "      <inertia")?;
        for (name, at) in
            [("xx", (0, 0)), ("xy", (0, 1)), ("xz", (0, 2)), ("yy", (1, 1)), ("yz", (1, 2)), ("zz", (2, 2))]
        {
            write!(self.text, r#" i{name}="{}""#, number(without_noise(tensor[at], tensor.amax()))?)?;
        }
        writeln!(self.text, "/>\n    </inertial>")
    }

    fn visual(&mut self, visual: &Visual, name: &str) -> io::Result<()> {
        let geometry = format!(r#"<geometry><mesh filename="{}"/></geometry>"#, escape_xml(&visual.mesh_file));
        let rgb = numbers(visual.color.map(|channel| (f64::from(channel) / 255.0 * 1e4).round() / 1e4))?;
        // Readers take materials of one name to be of one colour.
        let [red, green, blue] = visual.color;
        let material = format!("color_{red:02x}{green:02x}{blue:02x}");
        writeln!(self.text, r#"    <visual name="{name}">"#)?;
        writeln!(self.text, "      {geometry}")?;
        writeln!(self.text, r#"      <material name="{material}"><color rgba="{rgb} 1"/></material>"#)?;
        writeln!(self.text, "    </visual>")?;
        writeln!(self.text, r#"    <collision name="{name}">{geometry}</collision>"#)
    }

    fn named_joint(&self, index: usize) -> Option<(&str, &Joint)> {
        Some((self.joint_names.get(index)?.as_deref()?, self.links[index].joint.as_ref()?))
    }

    fn joint(&mut self, index: usize) -> io::Result<()> {
        let (Some(name), Some(joint)) = (&self.joint_names[index], &self.links[index].joint) else { return Ok(()) };
        let limits = joint.limits.map(|limits| limits.map(|limit| limit * self.unit_of(joint)));
        let (kind, limits) = match (joint.is_sliding, limits) {
            (true, _) => ("prismatic", limits.or(Some([-ENDLESS_SLIDE_METRES, ENDLESS_SLIDE_METRES]))),
            (false, Some(_)) => ("revolute", limits),
            (false, None) => ("continuous", None),
        };
        let place = numbers((joint.origin.column(3).xyz() * self.metres_per_unit).into())?;
        let turn = numbers(roll_pitch_yaw(&joint.origin))?;
        writeln!(self.text, r#"  <joint name="{name}" type="{kind}">"#)?;
        writeln!(self.text, r#"    <parent link="{}"/>"#, self.link_names[joint.parent])?;
        writeln!(self.text, r#"    <child link="{}"/>"#, self.link_names[index])?;
        writeln!(self.text, r#"    <origin xyz="{place}" rpy="{turn}"/>"#)?;
        writeln!(self.text, r#"    <axis xyz="{}"/>"#, numbers(joint.axis.into())?)?;
        write!(self.text, "    <limit")?;
        if let Some([lower, upper]) = limits {
            write!(self.text, r#" lower="{}" upper="{}""#, number(lower)?, number(upper)?)?;
        }
        writeln!(self.text, r#" effort="{PLACEHOLDER_EFFORT}" velocity="{PLACEHOLDER_VELOCITY}"/>"#)?;
        if let Some(mimic) = &joint.mimic {
            let element = self.mimic(mimic, index, self.unit_of(joint))?;
            writeln!(self.text, "    {element}")?;
        }
        writeln!(self.text, "  </joint>")
    }

    fn mimic(&self, mimic: &Mimic, follower: usize, unit: f64) -> io::Result<String> {
        let (name, leader) = (self.named_joint(mimic.joint).filter(|_| mimic.joint != follower))
            .ok_or_else(|| invalid_input("a joint can only mimic another joint"))?;
        let multiplier = number(mimic.multiplier * (unit / self.unit_of(leader)))?;
        Ok(format!(r#"<mimic joint="{name}" multiplier="{multiplier}" offset="{}"/>"#, number(mimic.offset * unit)?))
    }

    /// How many metres or radians make one of a joint's own units.
    fn unit_of(&self, joint: &Joint) -> f64 {
        if joint.is_sliding { self.metres_per_unit } else { 1f64.to_radians() }
    }
}

/// Turns about the fixed X, Y and Z, in that order.
///
/// Near gimbal lock the yaw is mostly noise. The others are read from what is left once it is undone, and so make up
/// for it.
fn roll_pitch_yaw(frame: &Matrix4<f64>) -> [f64; 3] {
    let frame = frame.map(|entry| without_noise(entry, 1.0));
    let yaw = frame.m21.atan2(frame.m11);
    let rest = Matrix4::new_rotation(Vector3::z() * -yaw) * frame;
    [(-rest.m23).atan2(rest.m22), (-rest.m31).atan2(rest.m11), yaw].map(|angle| without_noise(angle, 1.0))
}

fn without_noise(value: f64, scale: f64) -> f64 {
    if value.abs() <= 1e-14 * scale { 0.0 } else { value }
}

fn number(value: f64) -> io::Result<Decimal> {
    value.is_finite().then_some(Decimal(value)).ok_or_else(|| invalid_input("a number is too large for URDF"))
}

fn numbers([x, y, z]: [f64; 3]) -> io::Result<String> {
    Ok(format!("{} {} {}", number(x)?, number(y)?, number(z)?))
}

#[cfg(test)]
mod tests;
