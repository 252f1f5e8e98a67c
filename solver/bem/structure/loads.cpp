#include "solver/bem/structure/loads.h"

#include <set>

#include "solver/base/error.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/area_properties.h"
#include "solver/model/conditions.h"

namespace sgbem {
namespace {

using Kind = Condition::Kind;

/// Two supports are compatible if they differ by less than this fraction of the largest prescribed displacement.
constexpr double compatibility_tolerance = 1e-6;

}  // namespace

class Loads::Builder {
 public:
  Builder(Loads& loads, const Supports& supports, bool rotate_90)
      : loads_(loads),
        model_(loads.model_),
        mesh_(model_.mesh),
        supports_(supports),
        rotate_90_(rotate_90),
        tag_area_(mesh_.tags.size()) {
    for (int e = 0; e < count(mesh_.elements); ++e) {
      for (const int tag : mesh_.tags_of(e)) tag_area_[tag] += curved_area(e);
    }
    for (int c = 0; c < count(model_.conditions); ++c) {
      const Condition& condition = model_.conditions[c];
      if (condition.is_body_load()) {
        add_intensities(c);
      } else if (!condition.is_support() && condition.kind != Kind::offset && !model_.is_grip(condition.tag)) {
        add_traction(c);
      }
    }
    for (int node = 0; node < count(mesh_.nodes); ++node) add_supports(node);
    for (const RigidPiece& piece : supports.pieces) {
      for (int axis = 0; axis < 3; ++axis) add_rigid_motion(piece, axis), add_rigid_load(piece, axis);
    }
    const int columns = count(loads.patterns);
    loads.forces = to_sparse(forces_, Eigen::Index{2} * count(mesh_.nodes), columns);
    loads.displacements = to_sparse(displacements_, loads.forces.rows(), columns);
    loads.tractions = to_sparse(tractions_, Eigen::Index{2} * count(mesh_.elements), columns);
    loads.intensities =
        to_sparse(intensities_, model_.has_body_loads() ? intensities_per_body * count(mesh_.bodies) : 0, columns);
    loads.mismatch_ = to_sparse(mismatch_, count(loads.junctions_), columns);
  }

 private:
  /// A boundary condition's value at a position is `factor` times the time-dependent multiplier of load `pattern`.
  struct Term {
    int pattern;
    double factor;
  };

  Term term(int condition, Role role, Vec2 position) {
    const Formula& formula = model_.conditions[condition].value;
    const bool own_pattern = formula.varies_in_time() && formula.varies_in_space();
    const int leader = role == Role::force && !own_pattern ? first_alike(condition) : condition;
    const auto [entry, added] = index_.try_emplace({leader, own_pattern ? position : Vec2{}}, count(loads_.patterns));
    if (added) loads_.patterns.push_back({role, condition, position});
    if (formula.varies_in_time() && leader != condition) {
      if (merged_.insert(condition).second) loads_.patterns[entry->second].others.push_back(condition);
      return {entry->second, 0};
    }
    return {entry->second, formula.varies_in_time() ? 1 : checked_value(model_.conditions[condition], 0, position)};
  }

  /// Returns the first condition whose pattern a force can share.
  int first_alike(int condition) {
    const Condition& c = model_.conditions[condition];
    return alike_.try_emplace({c.tag, c.bodies, c.kind, c.value.varies_in_time()}, condition).first->second;
  }

  double curved_area(int element) const { return mesh_.arc_length(element) * mesh_.circumference(element, 0.5); }

  void add_intensities(int condition) {
    const Condition& c = model_.conditions[condition];
    const auto [pattern, factor] = term(condition, c.kind == Kind::expansion ? Role::displacement : Role::force, {});
    for (const int body : c.bodies) {
      const int level = intensities_per_body * body + traits_of(c.kind).level;
      if (!model_.rigid(body)) intensities_.push_back({level, pattern, factor});
    }
  }

  void add_traction(int condition) {
    const Condition& c = model_.conditions[condition];
    const LoadKind& kind = traits_of(c.kind);
    const bool is_resultant = kind.action == LoadKind::Action::resultant;
    for (const int e : mesh_.tagged(c.tag)) {
      const Mesh::Element& element = mesh_.elements[e];
      if (model_.rigid(element.body)) continue;
      const auto [a, b] = element.nodes;
      // Distribute a resultant force over the arcs, not their chords, so that it exerts no moment on a round pin.
      const double scale = is_resultant ? mesh_.arc_length(e) / (element.length * tag_area_[c.tag]) : 1;
      const Vec2 lever = is_resultant ? mesh_.arc_centroid(e) - mesh_.on_chord(e, 0.5) : Vec2{};
      const Vec2 direction = rotate_90_ && !kind.is_follower() ? left(kind.global) : kind.direction(element.normal);
      for (const double xi : gauss_points) {
        const auto [pattern, factor] =
            term(condition, Role::force, lerp(mesh_.nodes[a].position, mesh_.nodes[b].position, xi));
        const Vec2 half = factor * scale / 2 * mesh_.circumference(e, xi) * direction;
        add_vector(tractions_, e, pattern, half / mesh_.circumference(e, 0.5));
        add_vector(forces_, a, pattern, element.length * (1 - xi) * half + cross(lever, half) * element.normal);
        add_vector(forces_, b, pattern, element.length * xi * half - cross(lever, half) * element.normal);
      }
    }
  }

  /// Returns the terms whose sum is the displacement that a constraint prescribes at a node.
  std::vector<Term> terms_of(const Constraint& constraint, const Mesh::Node& node) {
    const RigidPiece* grip = supports_.grip_of(constraint);
    if (model_.conditions[constraint.condition].tag < 0) return {};
    if (grip == nullptr) return {term(constraint.condition, Role::displacement, node.position)};
    std::vector<Term> terms;
    for (int axis = 0; axis < 3; ++axis) {
      if (grip->axes[axis].prescribed_by.empty()) continue;
      terms.push_back(term(grip->axes[axis].prescribed_by[0], Role::displacement, node.position));
      terms.back().factor *= dot(constraint.direction, grip->unit_motion(axis).at(node.place));
    }
    return terms;
  }

  void add_supports(int node) {
    const std::vector<Constraint>& constraints = supports_.constraints[node];
    std::vector<std::vector<Term>> terms;
    for (const Constraint& c : constraints) {
      terms.push_back(terms_of(c, mesh_.nodes[node]));
      for (const auto& [pattern, factor] : terms.back()) add_vector(displacements_, node, pattern, factor * c.gain);
    }
    for (int k = 0; k < count(constraints); ++k) {
      if (dot(constraints[k].direction, constraints[k].gain) > 1 - 1e-9) continue;  // no other constraint is involved
      const int row = count(loads_.junctions_);
      int other = k;
      for (int j = 0; j < count(constraints); ++j) {
        const double weight = dot(constraints[k].direction, constraints[j].gain);
        for (const auto& [pattern, factor] : terms[j])
          mismatch_.push_back({row, pattern, factor * ((j == k ? 1 : 0) - weight)});
        if (j != k && std::abs(weight) > 1e-9) other = j;
      }
      loads_.junctions_.push_back({constraints[k].condition, constraints[other].condition, mesh_.nodes[node].position});
    }
  }

  /// Adds a prescribed rigid motion. The first condition defines the motion, and any others must agree. A grip (rigidly
  /// moving edges of an elastic body) gets its displacements from its nodal constraints instead.
  void add_rigid_motion(const RigidPiece& piece, int axis) {
    const std::vector<int>& rows = piece.axes[axis].prescribed_by;
    if (rows.empty()) return;
    const Vec2 position = mesh_.nodes[piece.mass.nodes[0]].position;
    const Term first = term(rows[0], Role::displacement, position);
    if (!piece.is_grip()) {
      for (const int node : piece.mass.nodes)
        add_vector(displacements_, node, first.pattern,
                   first.factor * piece.unit_motion(axis).at(mesh_.nodes[node].place));
    }
    const double length_scale = axis == 2 ? piece.mass.radius : 1;
    for (int k = 1; k < count(rows); ++k) {
      const Term own = term(rows[k], Role::displacement, position);
      mismatch_.push_back({count(loads_.junctions_), own.pattern, length_scale * own.factor});
      mismatch_.push_back({count(loads_.junctions_), first.pattern, -length_scale * first.factor});
      loads_.junctions_.push_back({rows[k], rows[0], position});
    }
  }

  /// Adds the loads on one degree of freedom of a rigid body or rigid edge set. Only their resultant matters, which for
  /// a body force acts at the centroid. On rigid edges, the reactions supply the difference from the true tractions.
  void add_rigid_load(RigidPiece piece, int axis) {
    double area = 0;
    for (const int e : piece.elements) area += mesh_.area(e);
    const bool rotated = rotate_90_ && axis < 2;
    const Vec2 pivot = piece.pivot;
    for (const int condition : piece.axes[axis].loaded_by) {
      const Condition& row = model_.conditions[condition];
      const AreaProperties bulk = row.is_body_load() ? area_properties(mesh_, piece.body) : AreaProperties{0, pivot};
      piece.pivot = bulk.centroid;
      const Motion density = mesh_.revolved ? piece.unit_motion(axis) : piece.unit_load(rotated ? 1 - axis : axis);
      const auto [pattern, factor] = term(condition, Role::force, mesh_.nodes[piece.mass.nodes[0]].position);
      const double resultant = (rotated && axis == 1 ? -factor : factor) *
                               (row.is_body_load() ? bulk.volume(mesh_) : fraction_of_tag(piece.body, row.tag));
      for (const int e : piece.elements) {
        for (const int end : {0, 1}) {
          const Vec2 traction = resultant / area * density.at(mesh_.end(e, end));
          add_vector(forces_, mesh_.elements[e].nodes[end], pattern, mesh_.tributary_area(e, end) * traction);
          if (piece.is_grip()) add_vector(tractions_, e, pattern, traction / 2);
        }
      }
    }
  }

  double fraction_of_tag(int body, int tag) const {
    double area = 0;
    for (const int e : mesh_.tagged(tag)) area += mesh_.elements[e].body == body ? curved_area(e) : 0;
    return area / tag_area_[tag];
  }

  Loads& loads_;
  const Model& model_;
  const Mesh& mesh_;
  const Supports& supports_;
  bool rotate_90_;
  std::vector<double> tag_area_;
  std::map<std::pair<int, Vec2>, int> index_;
  std::map<std::tuple<int, std::vector<int>, Kind, bool>, int> alike_;
  std::set<int> merged_;
  Entries forces_, displacements_, tractions_, intensities_, mismatch_;
};

Loads::Loads(const Model& model, const Supports& supports, bool rotate_90) : model_(model) {
  const Builder builder(*this, supports, rotate_90);
}

Vector Loads::amplitudes(double time) const {
  Vector values(count(patterns));
  for (int i = 0; i < count(patterns); ++i) {
    const Condition& condition = model_.conditions[patterns[i].condition];
    values[i] = condition.value.varies_in_time() ? checked_value(condition, time, patterns[i].position) : 1;
    for (const int other : patterns[i].others)
      values[i] += checked_value(model_.conditions[other], time, patterns[i].position);
  }
  if (!junctions_.empty()) check_compatibility(values, time);
  return values;
}

void Loads::check_compatibility(const Vector& amplitudes, double time) const {
  Eigen::Index worst = 0;
  const double difference = (mismatch_ * amplitudes).cwiseAbs().maxCoeff(&worst);
  if (difference == 0 || difference <= compatibility_tolerance * (displacements * amplitudes).cwiseAbs().maxCoeff())
    return;
  const SupportJunction& junction = junctions_[worst];
  const auto describe = [&](int c) {
    const Condition& row = model_.conditions[c];
    return row.tag < 0
               ? row.place + " (\"ux = 0\")"
               : row.place + " (" + in_quotes(row.kind == Kind::grip ? name_of(row.kind) : row.value.text()) + ")";
  };
  throw Error(describe(std::min(junction.condition, junction.other)) + " and " +
              describe(std::max(junction.condition, junction.other)) + " contradict each other at " +
              to_text(junction.position) + ", at t = " + to_text(time) +
              ": they prescribe different displacements "
              "there. Make them agree, or leave a free element between the two tags.");
}

}  // namespace sgbem
