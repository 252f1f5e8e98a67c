#include <mutex>

#include "solver/bem/compressed_system.h"
#include "solver/bem/operators.h"
#include "solver/bem/structure/stiffness.h"

namespace sgbem {
namespace {

using Eigen::indexing::all;

/// The relative error that compression may cause in the results.
constexpr double target_error = 1e-6;
/// The lower bound on the compression tolerance: the accuracy to which the matrix entries are computed.
constexpr double min_tolerance = 1e-14;
/// A body is compressed again if its measured compliance requires a tolerance tighter by more than this factor.
constexpr double recompression_ratio = 5;

/// Returns the compression tolerance. The results amplify the entries' error by about the number of elements (more in
/// large bodies), and in bending by the `compliance`: the maximum displacement under a force equal to the shear
/// modulus.
double tolerance_for(const Shape& shape, double compliance) {
  constexpr double reference_size = 2000;  // elements; above this count the amplification grows like n^1.5
  const double amplification = reference_size * std::pow(std::max(1.0, shape.size() / reference_size), 1.5);
  return std::max(target_error / (amplification + 2 * compliance), min_tolerance);
}

/// Returns an a priori estimate of the compliance: that of a cantilever with the same diameter and area.
double expected_compliance(const Shape& shape) {
  double area = 0;
  for (int e = 0; e < shape.size(); ++e) area += cross(shape.points[e] - shape.points[0], shape.along(e)) / 2;
  return 1.5 * std::pow(4 * std::pow(shape.radius(), 2) / area, 3);
}

/// Returns each node's first local axis: the constrained direction if there is exactly one, otherwise x.
std::vector<Vec2> axes_of(const std::vector<Restraint>& restraints) {
  std::vector<Vec2> axes;
  axes.reserve(restraints.size());
  for (const Restraint& restraint : restraints) axes.push_back(restraint.rank == 1 ? restraint.direction : Vec2{1, 0});
  return axes;
}

/// Applies the boundary stiffness and its inverse without forming either. Both boundary integral equations are
/// compressed, and solved together for the tractions and the free displacements.
///
/// Springs a a' against the free rigid-body motions would couple all nodes. So a floating body gets temporary supports
/// instead: one fixed displacement component (a *pin*) per motion. Let the basis N of these motions be normalised so
/// that a' N = I. Under forces F, the springs carry c = N' F. The remainder F - a c is self-equilibrated, so the pins
/// have no reactions. Finally a rigid-body motion is added so that a' u = c.
class CompressedStiffness final : public Stiffness {
 public:
  CompressedStiffness(const Input& input, double tolerance, const ProgressCallback& report)
      : modulus_(input.material.shear_modulus),
        axes_(axes_of(input.restraints)),
        matrix_(input.shape, input.material, axes_),
        tolerance_(tolerance),
        constrained_(2 * axes_.size()) {
    for (int i = 0; i < count(constrained_); ++i) {
      constrained_[i] = input.restraints[i / 2].rank > i % 2;
      if (constrained_[i]) supported_.push_back(i);
    }
    rigid_modes_ = change_axes(rigid_body_modes(input.shape), 1);
    motions_ = change_axes(input.motions, 1);
    springs_ = change_axes(input.springs, 1);
    springs_(supported_, all).setZero();
    Matrix overlap = springs_.transpose() * motions_;
    require_nonsingular(invert(overlap));
    motions_ *= overlap;
    Matrix candidates = motions_.transpose();
    pivoted_qr(candidates, 0, pins_);
    pins_.resize(motions_.cols());
    given_ = constrained_;
    for (const int pin : pins_) given_[pin] = true;
    system_ = factor(given_, report);
    spring_response_ = springs_;
    spring_response_(pins_, all).setZero();
    solve_mixed(*system_, given_, every_component(), spring_response_);
    for (int i = 0; i < count(given_); ++i) spring_response_.row(i) *= given_[i] ? 0 : 1;
  }

  void solve(MatrixView displacement, MatrixView force) const override {
    const Matrix applied = change_axes(force, 1);
    const Matrix prescribed = change_axes(displacement, 1);
    const Matrix rigid_displacement = rigid_body_part(rigid_modes_, supported_, prescribed);
    const Matrix spring_forces = motions_.transpose() * applied;
    Matrix values = applied - springs_ * spring_forces;
    values(supported_, all) = prescribed(supported_, all) - rigid_displacement(supported_, all);
    values(pins_, all).setZero();
    solve_mixed(*system_, given_, every_component(), values);
    Matrix reaction = Matrix::Zero(values.rows(), values.cols());
    reaction(supported_, all) = values(supported_, all) - applied(supported_, all);
    values(pins_, all).setZero();
    values += rigid_displacement;
    values(supported_, all) = prescribed(supported_, all);
    values += motions_ * (spring_forces - springs_.transpose() * values);
    displacement = change_axes(values, -1);
    force = change_axes(reaction, -1);
  }

  void apply_flexibility(const std::vector<int>& components, MatrixView values) const override {
    std::vector<int> active;  // the unconstrained components involved, in the nodal axes
    Entries entries;
    std::vector<int> positions(constrained_.size(), -1);
    for (int k = 0; k < count(components); ++k) {
      const int node = components[k] / 2;
      for (const int i : {2 * node, 2 * node + 1}) {
        const double cosine = (i % 2 == 0 ? axes_[node] : left(axes_[node]))[components[k] % 2];
        if (constrained_[i] || cosine == 0) continue;
        if (positions[i] < 0) positions[i] = count(active), active.push_back(i);
        entries.push_back({positions[i], k, cosine});
      }
    }
    const Sparse to_nodal_axes = to_sparse(entries, count(active), count(components));
    const Matrix motions = motions_(active, all);
    const Matrix responses = spring_response_(active, all);
    const Matrix spring_flexibility = springs_.transpose() * spring_response_;
    Matrix local = to_nodal_axes * values;
    const Matrix spring_forces = motions.transpose() * local;
    const Matrix mean = responses.transpose() * local - spring_flexibility * spring_forces;
    const auto clear_pins = [&] {
      for (const int pin : pins_) {
        if (positions[pin] >= 0) local.row(positions[pin]).setZero();
      }
    };
    clear_pins();
    solve_mixed(*system_, given_, active, local);
    clear_pins();
    local += motions * (spring_forces - mean) - responses * spring_forces;
    values = to_nodal_axes.transpose() * local;
  }

  Matrix apply_stiffness(const ConstMatrixView& displacement) const override {
    const std::vector<bool> given(constrained_.size(), true);
    std::call_once(dirichlet_once_, [&] { dirichlet_system_ = factor(given, [](double) {}); });
    Matrix values = change_axes(displacement, 1);
    values -= rigid_body_part(rigid_modes_, every_component(), values);
    solve_mixed(*dirichlet_system_, given, every_component(), values);
    return change_axes(values, -1);
  }

  /// Estimates the compliance, the maximum displacement under a force equal to the shear modulus, by two inverse
  /// iterations from a deterministic starting vector.
  double compliance() const {
    Matrix mode = Vector::NullaryExpr(count(constrained_),
                                      [](Eigen::Index i) { return 1 + std::sin(static_cast<double>(i * i)); });
    for (int step = 0; step < 2; ++step) {
      for (int i = 0; i < count(given_); ++i) mode(i) *= given_[i] ? 0 : 1;
      mode *= modulus_ / (mode.cwiseAbs().sum() + tiny);
      solve_mixed(*system_, given_, every_component(), mode);
    }
    for (int i = 0; i < count(given_); ++i) mode(i) *= given_[i] ? 0 : 1;
    return 2 * max_abs(mode);
  }

 private:
  static int row_of(int component) { return MixedMatrix::displacement_row(component / 2) + component % 2; }

  std::unique_ptr<CompressedSystem> factor(const std::vector<bool>& given, const ProgressCallback& report) const {
    std::vector<bool> known(2 * given.size());
    for (int i = 0; i < count(given); ++i) known[row_of(i)] = given[i];
    auto system = std::make_unique<CompressedSystem>(matrix_, known, tolerance_, report);
    require_nonsingular(system->is_nonsingular());
    return system;
  }

  std::vector<int> every_component() const { return index_range(count(constrained_)); }

  /// Rotates nodal vectors from global to nodal axes if `sense` is 1, and back if it is -1.
  Matrix change_axes(Matrix values, double sense) const {
    for (Eigen::Index node = 0; node < count(axes_); ++node) {
      const auto [cosine, sine] = axes_[node];
      if (cosine != 1)
        values.middleRows<2>(2 * node).applyOnTheLeft(Eigen::Matrix2d{{cosine, sense * sine}, {-sense * sine, cosine}});
    }
    return values;
  }

  /// Solves the mixed boundary value problem in place. A `given` component holds its displacement on entry and its
  /// force on return; any other holds its force on entry and its displacement on return.
  void solve_mixed(const CompressedSystem& system, const std::vector<bool>& given, const std::vector<int>& components,
                   Matrix& values) const {
    std::vector<int> rows;
    Vector before(count(components));
    Vector after(count(components));
    for (int k = 0; k < count(components); ++k) {
      rows.push_back(row_of(components[k]));
      before[k] = given[components[k]] ? 1 : -1 / modulus_;
      after[k] = given[components[k]] ? -modulus_ : 1;
    }
    values.array().colwise() *= before.array();
    system.solve(rows, values);
    values.array().colwise() *= after.array();
  }

  double modulus_;
  std::vector<Vec2> axes_;
  MixedMatrix matrix_;
  double tolerance_;
  // The following members refer to displacement components in the nodal axes.
  std::vector<bool> constrained_;
  std::vector<bool> given_;     ///< whether the component is fixed, by a support or against a free rigid-body motion
  std::vector<int> supported_;  ///< the indices of the components that supports prescribe
  std::vector<int> pins_;
  Matrix rigid_modes_;  ///< all three rigid-body modes, whether free or not
  Matrix motions_;
  Matrix springs_;
  Matrix spring_response_;  ///< the temporarily supported body's displacement under the stabilising springs' forces
  std::unique_ptr<CompressedSystem> system_;
  mutable std::unique_ptr<CompressedSystem> dirichlet_system_;  ///< the pure Dirichlet problem; only body loads need it
  mutable std::once_flag dirichlet_once_;
};

}  // namespace

std::unique_ptr<Stiffness> compressed_stiffness(const Stiffness::Input& input, const ProgressCallback& report) {
  const double expected = tolerance_for(input.shape, expected_compliance(input.shape));
  auto stiffness = std::make_unique<CompressedStiffness>(input, expected, report);
  const double needed = tolerance_for(input.shape, stiffness->compliance());
  if (recompression_ratio * needed >= expected) return stiffness;
  stiffness.reset();
  return std::make_unique<CompressedStiffness>(input, needed, [&](double) { report(1); });
}

}  // namespace sgbem
