#include "solver/analysis/large_sliding/deformed_model.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// The half-width of the moving average that smooths displacements, as a fraction of the boundary loop's length.
constexpr double window_fraction = 1.0 / 96;

/// The integrals of 1, position x, displacement u, x . x and cross(x, u) along an outline, for a rigid-motion fit.
struct FitIntegrals {
  double length = 0;
  Vec2 position, displacement;
  double inertia = 0, moment = 0;

  void add(double weight, Vec2 x, Vec2 u) { add(weight, {1, x, u, dot(x, x), cross(x, u)}); }
  void add(double weight, const FitIntegrals& other) {
    length += weight * other.length;
    position += weight * other.position;
    displacement += weight * other.displacement;
    inertia += weight * other.inertia;
    moment += weight * other.moment;
  }

  Motion fit() const {
    const Vec2 centre = position / length;
    return {centre, displacement / length, (moment - cross(centre, displacement)) / (inertia - dot(centre, position))};
  }
};

}  // namespace

DisplacementSmoother::DisplacementSmoother(const Model& model, const Supports& supports) : mesh_(model.mesh) {
  std::vector<int> elastic;
  for (int e = 0; e < count(mesh_.elements); ++e) {
    if (!model.rigid(mesh_.elements[e].body) && !mesh_.is_on_axis(e)) elastic.push_back(e);
  }
  for (const std::vector<int>& chain : chains(mesh_, elastic, false)) {
    Loop loop;
    for (const int e : chain) loop.vertices.push_back({mesh_.elements[e].nodes[0]});
    if (const int last = mesh_.elements[chain.back()].nodes[1]; last != loop.vertices[0].node) {
      loop.vertices.push_back({last});
      for (int k = count(chain) - 1; k > 0; --k) loop.vertices.push_back({loop.vertices[k].node, true});
    }
    loop.vertices.push_back(loop.vertices[0]);
    std::vector<double> arc_lengths{0};
    for (int k = 1; k < count(loop.vertices); ++k)
      arc_lengths.push_back(arc_lengths.back() +
                            norm(position_of(loop.vertices[k]) - position_of(loop.vertices[k - 1])));
    const auto point_at = [&](double s) -> LoopPoint {
      const double laps = std::floor(s / arc_lengths.back());
      s -= laps * arc_lengths.back();
      const auto k = std::upper_bound(arc_lengths.begin() + 1, arc_lengths.end() - 1, s) - arc_lengths.begin() - 1;
      return {static_cast<int>(k), (s - arc_lengths[k]) / (arc_lengths[k + 1] - arc_lengths[k]),
              static_cast<int>(laps)};
    };
    const double reach = window_fraction * arc_lengths.back();
    for (int k = 0; k + 1 < count(loop.vertices) && !loop.vertices[k].mirrored; ++k) {
      loop.windows.push_back({point_at(arc_lengths[k] - reach), point_at(arc_lengths[k] + reach)});
      const int node = loop.vertices[k].node;
      if (mesh_.nodes[node].corner && supports.restraints[node].rank == 1 && mesh_.circumference(node) > 0)
        add_pin(node, supports.restraints[node].direction, reach);
    }
    loop.arc_lengths = std::move(arc_lengths);
    loops_.push_back(std::move(loop));
  }
}

void DisplacementSmoother::add_pin(int corner, Vec2 direction, double reach) {
  Pin& pin = pins_.emplace_back(Pin{corner, direction, {{corner, 1}}});
  for (const int way : {0, 1}) {
    double passed = 0;
    for (int e = way == 0 ? mesh_.nodes[corner].before : mesh_.nodes[corner].after;
         (passed += mesh_.elements[e].length) < reach; e = mesh_.neighbour(e, way))
      pin.weights.emplace_back(mesh_.elements[e].nodes[way], 1 - passed / reach);
  }
}

Vec2 DisplacementSmoother::position_of(Vertex vertex) const {
  const Mesh::Node& node = mesh_.nodes[vertex.node];
  return vertex.mirrored ? node.place - Vec2{2 * node.position.x, 0} : node.place;
}

std::vector<Motion> DisplacementSmoother::operator()(const Vector& displacement) const {
  std::vector<Motion> motions(mesh_.nodes.size());
  const auto displacement_of = [&](Vertex vertex) {
    const Vec2 own = vector_at(displacement, vertex.node);
    return vertex.mirrored ? Vec2{-own.x, own.y} : own;
  };
  for (const Loop& loop : loops_) {
    const Vec2 origin = position_of(loop.vertices[0]);
    // Adds the integrals over element k from its start to xi, by the trapezoidal rule.
    const auto extend = [&](FitIntegrals sum, int k, double xi) {
      const Vertex a = loop.vertices[k];
      const Vertex b = loop.vertices[k + 1];
      for (const double at : {0.0, xi}) {
        sum.add((loop.arc_lengths[k + 1] - loop.arc_lengths[k]) * xi / 2,
                lerp(position_of(a), position_of(b), at) - origin, lerp(displacement_of(a), displacement_of(b), at));
      }
      return sum;
    };
    std::vector<FitIntegrals> sums(loop.vertices.size());
    for (int k = 0; k + 1 < count(sums); ++k) sums[k + 1] = extend(sums[k], k, 1);
    for (int k = 0; k < count(loop.windows); ++k) {
      const auto [from, to] = loop.windows[k];
      FitIntegrals window = extend(sums[to.element], to.element, to.xi);
      window.add(-1, extend(sums[from.element], from.element, from.xi));
      window.add(to.laps - from.laps, sums.back());
      const Motion fit = window.fit();
      const int node = loop.vertices[k].node;
      motions[node] = {mesh_.nodes[node].place, fit.at(mesh_.nodes[node].place - origin), fit.rotation};
    }
  }
  for (const auto& [corner, direction, weights] : pins_) {
    const Vec2 correction = dot(vector_at(displacement, corner) - motions[corner].translation, direction) * direction;
    for (const auto& [node, weight] : weights) motions[node].translation += weight * correction;
  }
  return motions;
}

std::vector<double> DeformedModel::indentation_slopes(const Vector& displacement) const {
  const std::vector<Motion> smooth = smoother_(displacement);
  const auto indentation = [&](int node) { return vector_at(displacement, node) - smooth[node].translation; };
  std::vector<double> slopes(reference_.nodes.size());
  for (int i = 0; i < count(slopes); ++i) {
    const Mesh::Node& node = reference_.nodes[i];
    if (node.corner || deformed_.rigid(node.body)) continue;
    const Mesh::Element& before = reference_.elements[node.before];
    const Mesh::Element& after = reference_.elements[node.after];
    slopes[i] = cross(left(node.normal), indentation(after.nodes[1]) - indentation(before.nodes[0])) /
                (before.length + after.length);
  }
  return slopes;
}

void DeformedModel::move(const Pose& pose) {
  Mesh& mesh = deformed_.mesh;
  const std::vector<Motion> smooth = smoother_(pose.displacement);
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = reference_.nodes[i];
    mesh.nodes[i].place = pose.placements[node.body](node.place + smooth[i].translation);
  }
  std::vector<double> rotations(mesh.elements.size());  // chord rotations relative to the body's frame
  for (int e = 0; e < count(mesh.elements); ++e) {
    const Mesh::Element& reference = reference_.elements[e];
    const Vec2 tangent = unit(reference.length * reference.tangent +
                              (smooth[reference.nodes[1]].translation - smooth[reference.nodes[0]].translation));
    rotations[e] = cross(reference.tangent, tangent);
    mesh.elements[e].tangent = pose.placements[reference.body].rotate(tangent);
    mesh.elements[e].normal = -left(mesh.elements[e].tangent);
    mesh.elements[e].tilts = reference.tilts;
  }
  // Give both elements at a smooth node the same tangent rotation there, so that the curve stays smooth.
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = reference_.nodes[i];
    Vec2 normal = node.normal;
    if (!deformed_.rigid(node.body)) {
      Mesh::Element& before = mesh.elements[node.before];
      Mesh::Element& after = mesh.elements[node.after];
      const double rotation =
          std::lerp(rotations[node.before], rotations[node.after], before.length / (before.length + after.length));
      normal = std::sqrt(1 - rotation * rotation) * normal + rotation * left(normal);
      if (!node.corner) {
        before.tilts[1] += rotation - rotations[node.before];
        after.tilts[0] += rotations[node.after] - rotation;
      }
    }
    mesh.nodes[i].normal = pose.placements[node.body].rotate(normal);
  }
}

}  // namespace sgbem
