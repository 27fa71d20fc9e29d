//! Draws a dependency graph: components in layers from top to bottom, each as a ring of nodes.

use crate::document::Graph;
use maud::{Markup, html};
use std::f64::consts::TAU;

/// A larger graph would be a blot, so only its list of edges is shown.
const MAX_NODES: usize = 200;
const MAX_EDGES: usize = 1_500;

const NODE_RADIUS: f64 = 14.0;
/// The length of ring that each node gets.
const NODE_SPACING: f64 = 58.0;
/// The room around a ring, which holds its nodes and their loops.
const PADDING: f64 = 38.0;
const GAP: f64 = 22.0;
/// A layer that is wider than this continues in a new row.
const ROW_WIDTH: f64 = 860.0;

#[derive(Clone, Copy, Default)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    fn moved(self, angle: f64, distance: f64) -> Self {
        Self {
            x: self.x + distance * angle.cos(),
            y: self.y + distance * angle.sin(),
        }
    }

    fn angle_to(self, other: Self) -> f64 {
        (other.y - self.y).atan2(other.x - self.x)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    centre: Point,
    /// The direction away from the middle of the ring.
    outward: f64,
}

struct Layout {
    places: Vec<Place>,
    /// The centre and the radius of each component with a cycle.
    rings: Vec<(Point, f64)>,
    size: Point,
}

pub(super) fn draw(graph: &Graph) -> Option<Markup> {
    let edges: usize = graph.nodes.iter().map(|node| node.successors.len()).sum();
    if graph.nodes.is_empty() || graph.nodes.len() > MAX_NODES || edges > MAX_EDGES {
        return None;
    }
    let layout = lay_out(graph);
    let round = |value: f64| value.round();
    Some(html! {
        figure {
            svg.graph role="img" aria-label="Dependency graph"
                width=(round(layout.size.x)) height=(round(layout.size.y)) {
                @for &(centre, radius) in &layout.rings {
                    rect.component x=(round(centre.x - radius)) y=(round(centre.y - radius))
                        width=(round(2.0 * radius)) height=(round(2.0 * radius)) rx="16" {}
                }
                @for (from, node) in graph.nodes.iter().enumerate() {
                    @for &to in &node.successors { (edge(&layout.places, from, to)) }
                }
                @for (node, Place { centre, .. }) in graph.nodes.iter().zip(&layout.places) {
                    circle.strict[node.is_strict] cx=(round(centre.x)) cy=(round(centre.y))
                        r=(NODE_RADIUS) { title { (node.rule) } }
                    text x=(round(centre.x)) y=(round(centre.y)) { (node.number) }
                }
            }
            figcaption {
                "The dependency graph. A box is a component with a cycle"
                @if graph.nodes.iter().any(|node| !node.is_strict) { ", and dashed nodes are weak" }
                ". Point at a node to see its rule."
            }
        }
    })
}

/// Each component lies one layer below the lowest that leads to it.
fn layers(graph: &Graph) -> Vec<Vec<&[usize]>> {
    let mut depths = vec![0; graph.nodes.len()];
    let mut layers: Vec<Vec<&[usize]>> = Vec::new();
    for component in &graph.components {
        let depth = component
            .iter()
            .map(|&node| depths[node])
            .max()
            .unwrap_or(0);
        for &next in component
            .iter()
            .flat_map(|&node| &graph.nodes[node].successors)
        {
            depths[next] = depths[next].max(depth + 1);
        }
        layers.resize(layers.len().max(depth + 1), Vec::new());
        layers[depth].push(component);
    }
    untangle(graph, &mut layers);
    layers
}

/// Sorts each layer by the mean place of the components' predecessors, so that few edges cross.
fn untangle(graph: &Graph, layers: &mut [Vec<&[usize]>]) {
    let mut pulls = vec![Vec::new(); graph.nodes.len()];
    for layer in layers {
        layer.sort_by_cached_key(|component| {
            let pulls: Vec<usize> = component
                .iter()
                .flat_map(|&node| &pulls[node])
                .copied()
                .collect();
            let mean = pulls.iter().sum::<usize>().checked_div(pulls.len());
            (mean, graph.nodes[component[0]].number)
        });
        for (index, component) in layer.iter().enumerate() {
            let per_mille = (1000 * index + 500) / layer.len();
            for &next in component
                .iter()
                .flat_map(|&node| &graph.nodes[node].successors)
            {
                pulls[next].push(per_mille);
            }
        }
    }
}

fn ring_radius(component: &[usize]) -> f64 {
    match component.len() {
        1 => 0.0,
        count => NODE_SPACING / 2.0 / (TAU / 2.0 / count as f64).sin(),
    }
}

fn lay_out(graph: &Graph) -> Layout {
    let radius = |component: &[usize]| match graph.is_cyclic(component) {
        true => ring_radius(component) + PADDING,
        false => NODE_RADIUS + 4.0,
    };
    let width = |row: &[&[usize]]| row.iter().map(|ring| 2.0 * radius(ring) + GAP).sum::<f64>();
    let mut rows: Vec<Vec<&[usize]>> = Vec::new();
    for layer in layers(graph) {
        let mut row = Vec::new();
        for component in layer {
            if !row.is_empty() && width(&row) + 2.0 * radius(component) > ROW_WIDTH {
                rows.push(std::mem::take(&mut row));
            }
            row.push(component);
        }
        rows.push(row);
    }
    let mut layout = Layout {
        places: vec![Place::default(); graph.nodes.len()],
        rings: Vec::new(),
        size: Point {
            x: rows.iter().map(|row| width(row)).fold(0.0, f64::max) + 2.0 * GAP,
            y: 0.0,
        },
    };
    for row in &rows {
        let half_height = row.iter().map(|ring| radius(ring)).fold(0.0, f64::max) + GAP / 2.0;
        let mut x = (layout.size.x - width(row) + GAP) / 2.0;
        for component in row {
            let (radius, y) = (radius(component), layout.size.y + half_height);
            let middle = Point { x: x + radius, y };
            for (index, &node) in component.iter().enumerate() {
                let outward = TAU * index as f64 / component.len() as f64 + TAU / 2.0;
                let centre = middle.moved(outward, ring_radius(component));
                layout.places[node] = Place { centre, outward };
            }
            if graph.is_cyclic(component) {
                layout.rings.push((middle, radius));
            }
            x += 2.0 * radius + GAP;
        }
        layout.size.y += 2.0 * half_height;
    }
    layout
}

/// Edges bend to one side, which parts opposite ones and keeps long ones off the nodes between.
fn edge(places: &[Place], from: usize, to: usize) -> Markup {
    let (source, target) = (places[from].centre, places[to].centre);
    let (controls, reach) = if from == to {
        let outward = places[from].outward;
        let control = |turn| source.moved(outward + turn, 2.9 * NODE_RADIUS);
        ([control(-0.55), control(0.55)], NODE_RADIUS)
    } else {
        let length = (target.x - source.x).hypot(target.y - source.y);
        let ahead = source.angle_to(target);
        let middle = source.moved(ahead, length / 2.0);
        let control = middle.moved(ahead - TAU / 4.0, (0.16 * length).min(32.0));
        ([control; 2], NODE_RADIUS + 1.0)
    };
    let start = source.moved(source.angle_to(controls[0]), reach);
    let back = target.angle_to(controls[1]);
    let end = target.moved(back, reach);
    let [left, right] = [-0.4, 0.4].map(|turn| end.moved(back + turn, 7.5));
    let curve = match from == to {
        true => format!("M{start} C{} {} {end}", controls[0], controls[1]),
        false => format!("M{start} Q{} {end}", controls[0]),
    };
    html! {
        path.edge d=(curve) {}
        path.tip d={ "M" (end) " L" (left) " L" (right) " Z" } {}
    }
}
