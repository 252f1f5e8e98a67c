#include "solver/bem/solid/loads.h"

#include "solver/base/text.h"

namespace sgbem::solid {
namespace {

/// Supports conflict if they disagree by more than this fraction of the largest prescribed displacement. Rollers on two
/// faces that meet smoothly disagree by the square of the angle between their normals.
constexpr double max_support_mismatch = 1e-3;

constexpr int intensity_count = std::tuple_size_v<VolumeLoad>;  ///< the rows of a body in `Loads::intensities`

}  // namespace

class Loads::Builder {
 public:
  Builder(const Model& model, const Supports& supports, Loads& loads)
      : model_(model), mesh_(model.mesh), supports_(supports), loads_(loads) {}

  void run() {
    for (int c = 0; c < count(model_.conditions); ++c) {
      const LoadKind::Action action = traits_of(model_.conditions[c].kind).action;
      if (action == LoadKind::Action::traction || action == LoadKind::Action::resultant) add_surface_load(c);
      if (action == LoadKind::Action::body_load) add_body_load(c);
    }
    for (const RigidPiece& piece : supports_.pieces) require_one_motion(piece);
    for (int node = 0; node < count(mesh_.nodes); ++node) add_prescribed(node);
    const int columns = count(loads_.patterns);
    loads_.point_forces = to_sparse(forces_, 3 * count(mesh_.points), columns);
    loads_.displacements = to_sparse(displacements_, 3 * count(mesh_.nodes), columns);
    loads_.intensities = to_sparse(intensities_, intensity_count * count(mesh_.bodies), columns);
    loads_.mismatch_ = to_sparse(mismatches_, count(loads_.junctions_), columns);
  }

 private:
  /// A condition's value somewhere is `factor` times the amplitude of a pattern.
  struct Term {
    int column = -1;
    double factor = 0;
  };

  /// `node` matters only to a formula in both time and space.
  Term term(int c, Vec3 position, int node = -1) {
    const Condition& condition = model_.conditions[c];
    const double factor = condition.value.varies_in_time() ? 1 : checked_solid_value(condition, 0, position);
    if (factor == 0) return {};
    const auto [entry, is_new] = columns_.try_emplace({c, is_by_node(c) ? node : -1}, count(loads_.patterns));
    if (is_new)
      loads_.patterns.push_back({c, position, condition.is_support() || condition.kind == Condition::Kind::expansion});
    return {entry->second, factor};
  }

  bool is_by_node(int c) const {
    return model_.conditions[c].value.varies_in_time() && model_.conditions[c].value.varies_in_space();
  }

  void add_surface_load(int c) {
    const Condition& condition = model_.conditions[c];
    const LoadKind& traits = traits_of(condition.kind);
    const std::vector<int> elements = mesh_.tagged(condition.tag);
    double area = 0;
    for (const int e : elements) area += mesh_.elements[e].area;
    const double scale = traits.action == LoadKind::Action::resultant ? 1 / area : 1;
    std::map<int, double> shares;  // by rigid piece
    for (const int e : elements) {
      const Mesh::Element& element = mesh_.elements[e];
      if (supports_.acts_on_piece(model_, condition, element.face)) {
        shares[supports_.piece_of_face[element.face]] += scale * element.area;
        continue;
      }
      std::map<int, std::array<Vec3, 6>> by_column;
      mesh_.integrate(e, [&](Vec3 position, Vec3 normal, double weight, const NodalValues& shapes) {
        const Vec3 force = weight * scale * (traits.freedom < 0 ? -normal : Vec3::axis(traits.freedom));
        for (int j = 0; j < (is_by_node(c) ? 6 : 1); ++j) {
          const Term own = is_by_node(c)
                               ? Term{term(c, mesh_.nodes[element.nodes[j]], element.nodes[j]).column, shapes[j]}
                               : term(c, position);
          for (int k = 0; k < 6 && own.factor != 0; ++k) by_column[own.column][k] += own.factor * shapes[k] * force;
        }
      });
      for (const auto& [column, forces] : by_column) {
        for (int k = 0; k < 6; ++k) add_entries(forces_, element.points[k], column, forces[k]);
      }
    }
    for (const auto& [piece, share] : shares) {
      const auto [column, factor] = term(c, {});
      if (factor == 0) continue;
      const Sparse units = unit_loads(mesh_, supports_.pieces[piece]);
      for (Sparse::InnerIterator entry(units, traits.freedom); entry; ++entry)
        forces_.push_back({static_cast<int>(entry.row()), column, share * factor * entry.value()});
    }
  }

  void add_body_load(int c) {
    const Condition& condition = model_.conditions[c];
    const int freedom = traits_of(condition.kind).freedom;
    const int intensity =
        freedom >= 0 ? freedom : (condition.kind == Condition::Kind::spin ? spin_intensity : expansion_intensity);
    const auto [column, factor] = term(c, {});
    for (const int body : condition.bodies) {
      if (factor != 0) intensities_.push_back({intensity_count * body + intensity, column, factor});
    }
  }

  void add_junction(int condition, Vec3 position, const std::map<int, double>& mismatch) {
    for (const auto& [column, value] : mismatch) {
      if (column >= 0) mismatches_.push_back({count(loads_.junctions_), column, value});
    }
    loads_.junctions_.emplace_back(condition, position);
  }

  void require_one_motion(const RigidPiece& piece) {
    for (int freedom = 0; freedom < rigid_freedoms; ++freedom) {
      const std::vector<int>& rows = piece.prescribed_by[freedom];
      const double lever = freedom < 3 ? 1 : mesh_.bodies[piece.body].size;
      for (int k = 1; k < count(rows); ++k) {
        const Term first = term(rows[0], {}), own = term(rows[k], {});
        add_junction(rows[k], piece.pivot, {{first.column, lever * first.factor}, {own.column, -lever * own.factor}});
      }
    }
  }

  void add_prescribed(int node) {
    const Vec3 position = mesh_.nodes[node];
    const std::vector<Constraint>& constraints = supports_.constraints[node];
    std::map<int, Vec3> by_column;
    if (const int index = supports_.piece_of_node[node]; index >= 0) {
      const RigidPiece& piece = supports_.pieces[index];
      for (int freedom = 0; freedom < rigid_freedoms; ++freedom) {
        const Term own = piece.prescribed_by[freedom].empty() ? Term() : term(piece.prescribed_by[freedom][0], {});
        by_column[own.column] += own.factor * piece.mode(freedom, position);
      }
    } else {
      for (const Constraint& constraint : constraints) {
        const Term own = term(constraint.condition, position, node);
        by_column[own.column] += own.factor * constraint.gain;
      }
    }
    for (const auto& [column, value] : by_column) add_entries(displacements_, node, column, value);
    if (count(constraints) + count(supports_.free_directions[node]) <= 3) return;
    for (const Constraint& constraint : constraints) {
      if (model_.conditions[constraint.condition].kind == Condition::Kind::grip) continue;
      const Term own = term(constraint.condition, position, node);
      std::map<int, double> mismatch{{own.column, -own.factor}};
      for (const auto& [column, value] : by_column) mismatch[column] += dot(value, constraint.direction);
      add_junction(constraint.condition, position, mismatch);
    }
  }

  const Model& model_;
  const Mesh& mesh_;
  const Supports& supports_;
  Loads& loads_;
  std::map<std::pair<int, int>, int> columns_;  ///< by condition and node
  Entries forces_, displacements_, intensities_, mismatches_;
};

Loads::Loads(const Model& model, const Supports& supports) : model_(model) { Builder(model, supports, *this).run(); }

Vector Loads::amplitudes(double time) const {
  Vector values(count(patterns));
  for (int p = 0; p < count(patterns); ++p) {
    const Condition& condition = model_.conditions[patterns[p].condition];
    values[p] = condition.value.varies_in_time() ? checked_solid_value(condition, time, patterns[p].position) : 1;
  }
  if (junctions_.empty()) return values;
  Eigen::Index worst = 0;
  const double mismatch = (mismatch_ * values).cwiseAbs().maxCoeff(&worst);
  if (mismatch <= max_support_mismatch * max_abs(displacements * values) +
                      std::numeric_limits<double>::epsilon() * model_.mesh.size)
    return values;
  throw Error(model_.conditions[junctions_[worst].first].place +
              ": another support prescribes a different displacement at " + point_text(junctions_[worst].second) +
              " at t = " + to_text(time) + ". Make the two agree where they meet, or keep their faces apart.");
}

VolumeLoad Loads::volume_load(int body, const Vector& amplitudes) const {
  const Vector all = intensities * amplitudes;
  VolumeLoad load;
  std::copy_n(all.data() + intensity_count * body, intensity_count, load.begin());
  return load;
}

/// The tractions are themselves rigid motions, which gives them the least square.
Sparse unit_loads(const Mesh& mesh, const RigidPiece& piece) {
  Entries entries;
  Matrix gram = Matrix::Zero(rigid_freedoms, rigid_freedoms);
  const Vec3 centre =
      mesh.position(mesh.faces[piece.faces[0]].points[0]);  // a distant pivot would spoil the conditioning
  for (const int face : piece.faces) {
    for (const int e : mesh.faces[face].elements) {
      std::array<std::array<Vec3, rigid_freedoms>, 6> forces{};
      mesh.integrate(e, [&](Vec3 position, Vec3, double weight, const NodalValues& shapes) {
        for (int j = 0; j < rigid_freedoms; ++j) {
          const Vec3 force = weight * rigid_mode(j, position - centre);
          for (int k = 0; k < 6; ++k) forces[k][j] += shapes[k] * force;
          for (int i = 0; i < rigid_freedoms; ++i) gram(i, j) += dot(piece.mode(i, position), force);
        }
      });
      for (int k = 0; k < 6 * rigid_freedoms; ++k)
        add_entries(entries, mesh.elements[e].points[k % 6], k / 6, forces[k % 6][k / 6]);
    }
  }
  if (!invert(gram)) throw Error("The grip or rigid body at " + point_text(centre) + " has no extent. Mesh it again.");
  return to_sparse(entries, 3 * count(mesh.points), rigid_freedoms) * Sparse(gram.sparseView());
}

}  // namespace sgbem::solid
