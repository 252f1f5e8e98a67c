#include "solver/analysis/large_sliding/deformed_model.h"

#include "solver/geometry/outline/chains.h"

namespace sgbem {
namespace {

/// The window reaches this fraction of the loop to each side.
constexpr double window_fraction = 1.0 / 96;

/// Integrals along a loop, of which a rigid fit is made.
struct Moments {
  double length = 0;
  Vec2 place, displacement;
  double inertia = 0, spin = 0;

  void add(double weight, Vec2 x, Vec2 u) { add(weight, {1, x, u, dot(x, x), cross(x, u)}); }
  void add(double weight, const Moments& other) {
    length += weight * other.length;
    place += weight * other.place;
    displacement += weight * other.displacement;
    inertia += weight * other.inertia;
    spin += weight * other.spin;
  }

  Motion fit() const {
    const Vec2 centre = place / length;
    return {centre, displacement / length, (spin - cross(centre, displacement)) / (inertia - dot(centre, place))};
  }
};

}  // namespace

Smoother::Smoother(const Model& model) : mesh_(model.mesh) {
  std::vector<int> elastic;
  for (int e = 0; e < count(mesh_.elements); ++e) {
    if (!model.rigid(mesh_.elements[e].body) && !mesh_.is_on_axis(e)) elastic.push_back(e);
  }
  for (const std::vector<int>& chain : chains(mesh_, elastic, false)) {
    Ring ring;
    for (const int e : chain) ring.corners.push_back({mesh_.elements[e].nodes[0]});
    if (const int last = mesh_.elements[chain.back()].nodes[1]; last != ring.corners[0].node) {
      ring.corners.push_back({last});
      for (int k = count(chain) - 1; k > 0; --k) ring.corners.push_back({ring.corners[k].node, true});
    }
    ring.corners.push_back(ring.corners[0]);
    std::vector<double> starts{0};
    for (int k = 1; k < count(ring.corners); ++k)
      starts.push_back(starts.back() + norm(place_of(ring.corners[k]) - place_of(ring.corners[k - 1])));
    const auto cut = [&](double s) -> Cut {
      const double laps = std::floor(s / starts.back());
      s -= laps * starts.back();
      const auto k = std::upper_bound(starts.begin() + 1, starts.end() - 1, s) - starts.begin() - 1;
      return {static_cast<int>(k), (s - starts[k]) / (starts[k + 1] - starts[k]), static_cast<int>(laps)};
    };
    const double reach = window_fraction * starts.back();
    for (int k = 0; k + 1 < count(ring.corners) && !ring.corners[k].mirrored; ++k)
      ring.windows.push_back({cut(starts[k] - reach), cut(starts[k] + reach)});
    ring.starts = std::move(starts);
    rings_.push_back(std::move(ring));
  }
}

Vec2 Smoother::place_of(Corner corner) const {
  const Mesh::Node& node = mesh_.nodes[corner.node];
  return corner.mirrored ? node.place - Vec2{2 * node.position.x, 0} : node.place;
}

std::vector<Motion> Smoother::operator()(const Vector& displacement) const {
  std::vector<Motion> motions(mesh_.nodes.size());
  const auto displacement_of = [&](Corner corner) {
    const Vec2 own = vector_at(displacement, corner.node);
    return corner.mirrored ? Vec2{-own.x, own.y} : own;
  };
  for (const Ring& ring : rings_) {
    const Vec2 origin = place_of(ring.corners[0]);
    // By the trapezoidal rule, from the start of an element to xi.
    const auto extend = [&](Moments sum, int k, double xi) {
      const Corner a = ring.corners[k];
      const Corner b = ring.corners[k + 1];
      for (const double at : {0.0, xi}) {
        sum.add((ring.starts[k + 1] - ring.starts[k]) * xi / 2, lerp(place_of(a), place_of(b), at) - origin,
                lerp(displacement_of(a), displacement_of(b), at));
      }
      return sum;
    };
    std::vector<Moments> sums(ring.corners.size());
    for (int k = 0; k + 1 < count(sums); ++k) sums[k + 1] = extend(sums[k], k, 1);
    for (int k = 0; k < count(ring.windows); ++k) {
      const auto [from, to] = ring.windows[k];
      Moments window = extend(sums[to.element], to.element, to.xi);
      window.add(-1, extend(sums[from.element], from.element, from.xi));
      window.add(to.laps - from.laps, sums.back());
      const Motion fit = window.fit();
      const int node = ring.corners[k].node;
      motions[node] = {mesh_.nodes[node].place, fit.at(mesh_.nodes[node].place - origin), fit.rotation};
    }
  }
  return motions;
}

std::vector<double> DeformedModel::dent_slopes(const Vector& displacement) const {
  const std::vector<Motion> smooth = smoother_(displacement);
  const auto dent = [&](int node) { return vector_at(displacement, node) - smooth[node].translation; };
  std::vector<double> slopes(drawn_.nodes.size());
  for (int i = 0; i < count(slopes); ++i) {
    const Mesh::Node& node = drawn_.nodes[i];
    if (node.corner || moved_.rigid(node.body)) continue;
    const Mesh::Element& before = drawn_.elements[node.before];
    const Mesh::Element& after = drawn_.elements[node.after];
    slopes[i] = cross(left(node.normal), dent(after.nodes[1]) - dent(before.nodes[0])) / (before.length + after.length);
  }
  return slopes;
}

void DeformedModel::move(const Pose& pose) {
  Mesh& mesh = moved_.mesh;
  const std::vector<Motion> smooth = smoother_(pose.displacement);
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = drawn_.nodes[i];
    mesh.nodes[i].place = pose.placements[node.body](node.place + smooth[i].translation);
  }
  std::vector<double> turns(mesh.elements.size());  // of the chords, beyond their frames
  for (int e = 0; e < count(mesh.elements); ++e) {
    const Mesh::Element& drawn = drawn_.elements[e];
    const Vec2 tangent =
        unit(drawn.length * drawn.tangent + (smooth[drawn.nodes[1]].translation - smooth[drawn.nodes[0]].translation));
    turns[e] = cross(drawn.tangent, tangent);
    mesh.elements[e].tangent = pose.placements[drawn.body].rotate(tangent);
    mesh.elements[e].normal = -left(mesh.elements[e].tangent);
    mesh.elements[e].tilts = drawn.tilts;
  }
  // A smooth curve stays smooth: both elements at a node leave it with one further turn.
  for (int i = 0; i < count(mesh.nodes); ++i) {
    const Mesh::Node& node = drawn_.nodes[i];
    Vec2 normal = node.normal;
    if (!moved_.rigid(node.body)) {
      Mesh::Element& before = mesh.elements[node.before];
      Mesh::Element& after = mesh.elements[node.after];
      const double turn =
          std::lerp(turns[node.before], turns[node.after], before.length / (before.length + after.length));
      normal = std::sqrt(1 - turn * turn) * normal + turn * left(normal);
      if (!node.corner) {
        before.tilts[1] += turn - turns[node.before];
        after.tilts[0] += turns[node.after] - turn;
      }
    }
    mesh.nodes[i].normal = pose.placements[node.body].rotate(normal);
  }
}

}  // namespace sgbem
