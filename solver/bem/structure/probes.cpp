#include "solver/bem/structure/probes.h"

#include <set>

namespace sgbem {
namespace {

class ProbeBuilder {
 public:
  ProbeBuilder(const Model& model, const Supports& supports, const Loads& loads)
      : model_(model), mesh_(model.mesh), supports_(supports), loads_(loads) {}

  Probes run() {
    std::set<int> seen;
    for (const Condition& condition : model_.conditions) {
      if (condition.tag >= 0 && seen.insert(condition.tag).second) add_tag(condition.tag);
    }
    const Eigen::Index rows = loads_.forces.rows();
    const int columns = count(result_.probes);
    result_.on_displacement = to_sparse(displacement_, rows, columns);
    result_.on_reaction = to_sparse(reaction_, rows, columns);
    result_.on_loads = Matrix(to_sparse(applied_, columns, count(loads_.patterns)));
    return std::move(result_);
  }

 private:
  void add_tag(int tag) {
    const std::vector<int> elements = mesh_.tagged(tag);
    const std::string& name = mesh_.tags[tag];
    for (const int axis : {0, 1})
      add_resultant((axis == 0 ? "ForceX_" : "ForceY_") + name, tag, axis, {{}, axis_vector(axis), 0});
    double area = 0;
    for (const int e : elements) area += mesh_.area(e);
    for (const int axis : {0, 1}) {
      const int column = add({(axis == 0 ? "DisplacementX_" : "DisplacementY_") + name, true, tag, axis});
      for (const int e : elements) {
        for (const int end : {0, 1})
          add_vector(displacement_, mesh_.elements[e].nodes[end], column,
                     mesh_.tributary_area(e, end) / area * axis_vector(axis));
      }
    }
    if (mesh_.revolved) return;
    for (const RigidPiece& piece : supports_.pieces) {
      if (piece.is_grip() ? model_.conditions[piece.grip].tag == tag : piece.body == mesh_.body_with(tag))
        add_moment_and_rotation(tag, piece);
    }
  }

  int add(Probes::Probe probe) {
    result_.probes.push_back(std::move(probe));
    return count(result_.probes) - 1;
  }

  /// Adds a force or moment history output: the virtual work of the tag's reactions and loads on the unit `motion`.
  void add_resultant(const std::string& name, int tag, int axis, const Motion& motion) {
    const int column = add({name, false, tag, axis});
    for (int body = 0; body < count(mesh_.bodies); ++body) {
      const double rigid_fraction =
          model_.rigid(body) ? reaction_share(model_, supports_.rigid_body(body), axis, tag) : 0;
      for (int i = 0; i < mesh_.bodies[body].nodes; ++i) {
        const int node = mesh_.bodies[body].first_node + i;
        const Vec2 virtual_displacement = motion.at(mesh_.nodes[node].place);
        add_vector(reaction_, node, column, rigid_fraction * virtual_displacement);
        for (const Constraint& c : supports_.constraints[node]) {
          if (model_.conditions[c.condition].tag == tag)
            add_vector(reaction_, node, column, dot(c.direction, virtual_displacement) * c.gain);
        }
      }
    }
    for (int p = 0; p < count(loads_.patterns); ++p) {
      if (model_.conditions[loads_.patterns[p].condition].tag != tag) continue;
      for (Sparse::InnerIterator force(loads_.forces, p); force; ++force) {
        const int component = static_cast<int>(force.row());
        applied_.push_back({column, p, force.value() * motion.at(mesh_.nodes[component / 2].place)[component % 2]});
      }
    }
  }

  void add_moment_and_rotation(int tag, const RigidPiece& piece) {
    add_resultant("Moment_" + mesh_.tags[tag], tag, 2, piece.unit_motion(2));
    const int column = add({"Rotation_" + mesh_.tags[tag], true, tag, 2});
    for (int i = 0; i < count(piece.mass.nodes); ++i) {
      const int node = piece.mass.nodes[i];
      add_vector(displacement_, node, column, piece.mass.weights[i] * piece.unit_load(2).at(mesh_.nodes[node].place));
    }
  }

  const Model& model_;
  const Mesh& mesh_;
  const Supports& supports_;
  const Loads& loads_;
  Probes result_;
  Entries displacement_, reaction_, applied_;
};

}  // namespace

double reaction_share(const Model& model, const RigidPiece& piece, int axis, int tag) {
  if (piece.is_free(axis)) return 0;
  std::set<int> tags;
  if (piece.is_grip()) tags.insert(model.conditions[piece.grip].tag);
  for (const int c : piece.axes[axis].prescribed_by) tags.insert(model.conditions[c].tag);
  if (tags.empty()) {
    for (const RigidPiece::AxisConditions& conditions : piece.axes) {
      for (const int c : conditions.prescribed_by) tags.insert(model.conditions[c].tag);
      for (const int c : conditions.loaded_by) tags.insert(model.conditions[c].tag);
    }
  }
  tags.erase(-1);
  return tags.contains(tag) ? 1.0 / count(tags) : 0;
}

Probes make_probes(const Model& model, const Supports& supports, const Loads& loads) {
  return ProbeBuilder(model, supports, loads).run();
}

Sparse reaction_tractions(const Mesh& mesh, const Supports& supports) {
  Entries entries;
  for (int node = 0; node < count(mesh.nodes); ++node) {
    for (const Constraint& c : supports.constraints[node]) {
      const auto area_on = [&](int e) { return mesh.tributary_area(e, mesh.elements[e].nodes[0] == node ? 0 : 1); };
      double area = 0;
      for (const int e : c.elements) area += area_on(e);
      for (const int e : c.elements) {
        for (int axis = 0; axis < 2 && area > 0; ++axis)
          add_vector(entries, e, 2 * node + axis, c.gain[axis] * area_on(e) / (area * mesh.area(e)) * c.direction);
      }
    }
  }
  return to_sparse(entries, Eigen::Index{2} * count(mesh.elements), Eigen::Index{2} * count(mesh.nodes));
}

}  // namespace sgbem
