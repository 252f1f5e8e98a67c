#include "solver/bem/solid/structure.h"

namespace sgbem::solid {
namespace {

class ProbeMaker {
 public:
  explicit ProbeMaker(const Structure& structure)
      : model_(structure.model), mesh_(structure.mesh), supports_(structure.supports), loads_(structure.loads) {}

  Probes run() {
    std::set<int> seen;
    for (const Condition& condition : model_.conditions) {
      if (condition.tag >= 0 && seen.insert(condition.tag).second) add_tag(condition.tag);
    }
    const int columns = count(names_);
    return {std::move(names_), to_sparse(displacement_, 3 * count(mesh_.nodes), columns),
            to_sparse(reaction_, 3 * count(mesh_.nodes), columns),
            Matrix(to_sparse(applied_, columns, count(loads_.patterns)))};
  }

 private:
  int add(const std::string& quantity, int freedom, int tag) {
    names_.push_back(quantity + "XYZ"[freedom % 3] + "_" + mesh_.tags[tag]);
    return count(names_) - 1;
  }

  void add_tag(int tag) {
    for (int axis = 0; axis < 3; ++axis) add_resultant(add("Force", axis, tag), tag, axis, {});
    std::map<int, double> weights;
    double area = 0;
    for (const int e : mesh_.tagged(tag)) {
      mesh_.integrate(e, [&](Vec3, Vec3, double weight, const NodalValues& shapes) {
        for (int k = 0; k < 6; ++k) weights[mesh_.elements[e].nodes[k]] += weight * shapes[k];
      });
      area += mesh_.elements[e].area;
    }
    for (int axis = 0; axis < 3; ++axis) {
      const int column = add("Displacement", axis, tag);
      for (const auto& [node, weight] : weights) displacement_.push_back({3 * node + axis, column, weight / area});
    }
    for (const RigidPiece& piece : supports_.pieces) {
      if (piece.grip >= 0 ? piece.grip != tag : piece.body != mesh_.body_with(tag)) continue;
      for (int freedom = 3; freedom < rigid_freedoms; ++freedom)
        add_resultant(add("Moment", freedom, tag), tag, freedom, piece.pivot);
      const Sparse units = unit_loads(mesh_, piece);
      for (int freedom = 3; freedom < rigid_freedoms; ++freedom) {
        const int column = add("Rotation", freedom, tag);
        for (Sparse::InnerIterator entry(units, freedom); entry; ++entry)
          displacement_.push_back(
              {3 * mesh_.points[entry.row() / 3].node + static_cast<int>(entry.row() % 3), column, entry.value()});
      }
    }
  }

  /// The reaction on a rigid body is shared by the tags that prescribe that motion, or else by all its tags.
  double reaction_share(const RigidPiece& piece, int freedom, int tag) const {
    std::set<int> tags;
    for (const int c : piece.prescribed_by[freedom]) tags.insert(model_.conditions[c].tag);
    if (tags.empty()) tags = piece.tags;
    return !piece.is_free(freedom) && tags.contains(tag) ? 1.0 / count(tags) : 0;
  }

  /// A force or a moment is the virtual work of the tag's reactions and loads on a unit rigid motion.
  void add_resultant(int column, int tag, int freedom, Vec3 pivot) {
    for (int node = 0; node < count(mesh_.nodes); ++node) {
      const Vec3 motion = rigid_mode(freedom, mesh_.nodes[node] - pivot);
      if (const int piece = supports_.piece_of_node[node]; piece >= 0 && supports_.pieces[piece].grip < 0)
        add_entries(reaction_, node, column, reaction_share(supports_.pieces[piece], freedom, tag) * motion);
      for (const Constraint& own : supports_.constraints[node]) {
        if (model_.conditions[own.condition].tag == tag)
          add_entries(reaction_, node, column, dot(own.direction, motion) * own.gain);
      }
    }
    for (int p = 0; p < count(loads_.patterns); ++p) {
      if (model_.conditions[loads_.patterns[p].condition].tag != tag) continue;
      for (Sparse::InnerIterator force(loads_.point_forces, p); force; ++force) {
        const int row = static_cast<int>(force.row());
        applied_.push_back({column, p, force.value() * rigid_mode(freedom, mesh_.position(row / 3) - pivot)[row % 3]});
      }
    }
  }

  const Model& model_;
  const Mesh& mesh_;
  const Supports& supports_;
  const Loads& loads_;
  std::vector<std::string> names_;
  Entries displacement_, reaction_, applied_;
};

}  // namespace

Probes make_probes(const Structure& structure) { return ProbeMaker(structure).run(); }

}  // namespace sgbem::solid
