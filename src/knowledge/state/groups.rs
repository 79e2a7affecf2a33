//! WORLD, configurations and named assemblies: each is an instance whose parts are components, made when asked for.

use std::sync::Arc;

use nalgebra::Matrix4;
use rustc_hash::FxHashMap;

use super::history::{Mode, State};
use super::recipe::{Body, Environment, Named, Origin, Recipe};
use super::world::{Component, World};
use crate::knowledge::model::{Child, DEFAULT_FACETS, Finish, Geometry, Instance, Prototype, Role, Value, slots};
use crate::syntax::{Form, Kind, Provenance, Source, Span, Symbol, symbol};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Configuration,
    /// All that is attached to a component, directly or not.
    Assembly(Symbol),
}

pub type Views = FxHashMap<Symbol, Arc<Named>>;

/// A part of a group: its name there, what it is, and whether it has substance.
type Member = (Symbol, Arc<Named>, bool);

/// The configuration that another is in, and the other's own name.
fn split_last(path: Symbol) -> (Option<Symbol>, Symbol) {
    match path.steps() {
        [outer @ .., last] if !outer.is_empty() => (Some(Symbol::join(outer)), *last),
        _ => (None, path),
    }
}

impl World {
    pub fn group(&self, path: Symbol) -> Option<Group> {
        self.groups.get(&path).copied().or((path == symbol!("WORLD")).then_some(Group::Configuration))
    }

    /// Each group by its whole path, the outer ones first.
    pub fn groups(&self) -> Vec<(Symbol, Group)> {
        let mut groups: Vec<_> = self.groups.iter().map(|(path, group)| (*path, *group)).collect();
        groups.sort_unstable_by_key(|(path, _)| path.as_str());
        groups
    }

    /// The whole path of a group, from that or from its own name, if no other has the same.
    pub fn group_named(&self, name: Symbol) -> Option<Symbol> {
        let mut namesakes = self.groups.keys().copied().filter(|path| split_last(*path).1 == name);
        self.group(name).map(|_| name).or_else(|| namesakes.next().filter(|_| namesakes.next().is_none()))
    }

    /// The components that a name stands for: itself, or all those of a group.
    pub fn members(&self, name: Symbol) -> Option<Vec<Symbol>> {
        if self.component(name).is_some() {
            return Some(vec![name]);
        }
        let path = self.group_named(name)?;
        Some(match self.group(path)? {
            Group::Assembly(of) => self.reached(&[of], |tie, _| tie.is_attachment()),
            Group::Configuration => {
                self.components().into_iter().filter(|each| each.is_within(path)).map(|each| each.name()).collect()
            }
        })
    }

    /// Whether the interference set has a component in it.
    pub fn interferes(&self, component: &Component) -> bool {
        let has_it = |&name: &Symbol| match self.group_named(name).map(|path| (path, self.group(path))) {
            Some((path, Some(Group::Configuration))) => component.is_within(path),
            _ => self.members(name).is_some_and(|members| members.contains(&component.name())),
        };
        component.membership.is_physical
            && self.selections.interference_set.as_ref().is_none_or(|set| set.iter().any(has_it))
    }
}

impl Component {
    fn is_within(&self, configuration: Symbol) -> bool {
        let is_in = |own: &str| {
            own.strip_prefix(configuration.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        configuration == symbol!("WORLD") || self.membership.configuration.is_some_and(|own| is_in(own.as_str()))
    }

    fn as_member(&self, label: Symbol) -> Member {
        (label, self.named.clone(), self.membership.is_physical)
    }
}

impl State {
    /// A group as an instance.
    pub(super) fn view(&self, name: Symbol) -> Option<&Arc<Named>> {
        let path = self.world.group_named(name)?;
        self.world.views.get_or_init(|| self.views()).get(&path)
    }

    fn views(&self) -> Views {
        let (world, mut views) = (&self.world, Views::default());
        let mut members: FxHashMap<Option<Symbol>, Vec<Member>> = FxHashMap::default();
        for component in world.components() {
            members
                .entry(component.membership.configuration)
                .or_default()
                .push(component.as_member(component.membership.label));
        }
        for (path, group) in world.groups().into_iter().rev() {
            let own = match group {
                Group::Configuration => members.remove(&Some(path)).unwrap_or_default(),
                Group::Assembly(_) => {
                    let names = world.members(path).unwrap_or_default();
                    names.into_iter().filter_map(|name| Some(world.component(name)?.as_member(name))).collect()
                }
            };
            let (view, (outer, label)) = (self.assembled(path, own), split_last(path));
            if group == Group::Configuration {
                members.entry(outer).or_default().insert(0, (label, view.clone(), true));
            }
            views.insert(path, view);
        }
        views.insert(symbol!("WORLD"), self.assembled(symbol!("WORLD"), members.remove(&None).unwrap_or_default()));
        views
    }

    /// What `(MAKE name member...)` would give, without building any member again.
    fn assembled(&self, name: Symbol, members: Vec<Member>) -> Arc<Named> {
        let source = Arc::new(Source::new(name.as_str(), name.as_str(), Provenance::User));
        let site = Form::new(Kind::List(Vec::new()), Span { source, range: 0..name.as_str().len() });
        let (mut items, mut children, mut origin) =
            (vec![site.clone()], Vec::new(), Origin::from(self.definitions.clone()));
        for (label, named, has_substance) in members {
            let (piece, role) =
                (site.derive(Kind::Symbol(label)), if has_substance { Role::Solid } else { Role::Ghost });
            items.push(if has_substance { piece } else { site.derive_call(symbol!("GHOST"), [piece]) });
            children.push(Child { name: label, role, placement: named.placement, instance: named.instance.clone() });
            origin.instances.insert(label, named);
        }
        let prototype = Arc::new(Prototype::unnamed(site.derive(Kind::List(items))));
        let mut dimensions = vec![Some(Value::nil()); prototype.dimensions.len()];
        dimensions[slots::FACETS] = Some(DEFAULT_FACETS.into());
        let geometry = Arc::new(Geometry::assembled(children, &[], Finish::default(), false));
        let instance =
            Arc::new(Instance { prototype: prototype.clone(), dimensions, points: Vec::new(), spine: None, geometry });
        let environment = Environment { origin: Arc::new(origin), variables: Default::default() };
        let recipe = Recipe::new(name, site, Body::Structure(prototype), environment, Mode::Symbolic);
        // The journal keeps every change to the world, so this rests on no entry in particular.
        Arc::new(Named { recipe, instance, placement: Matrix4::identity(), entry: usize::MAX })
    }

    /// Whether an instance is one of those views.
    pub fn is_group(&self, name: Symbol) -> bool {
        !self.instances.contains_key(&name) && self.world.group_named(name).is_some()
    }

    /// A path that leads through groups to a component, from that component on.
    pub fn past_groups(&self, path: Symbol) -> Symbol {
        let (mut name, mut steps) = path.split_path();
        while let [label, rest @ ..] = steps
            && self.is_group(name)
            && let Some(member) = self.view(name).and_then(|view| view.recipe.environment.origin.instances.get(label))
        {
            (name, steps) = (member.recipe.name, rest);
        }
        if self.is_group(name) || name == path.split_path().0 { path } else { Symbol::join(&[&[name], steps].concat()) }
    }
}
