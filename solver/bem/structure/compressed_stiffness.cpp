#include <mutex>

#include "solver/bem/compressed_system.h"
#include "solver/bem/rigid_part.h"
#include "solver/bem/structure/stiffness.h"

namespace sgbem {
namespace {

using Eigen::indexing::all;

/// The error that compression may leave in the results.
constexpr double aim = 1e-6;

/// The entries themselves are no better than this.
constexpr double least_tolerance = 1e-14;

/// A body is compressed again if it turns out this many times as soft as was expected.
constexpr double softer = 5;

/// An error in the entries shows in the results about as many times as there are elements, and more in large bodies.
/// Bending magnifies it by the *softness*, the largest displacement under a force equal to the shear modulus.
double tolerance_for(const Shape& shape, double softness) {
  constexpr double usual = 2000;  // elements
  const double growth = usual * std::pow(std::max(1.0, shape.size() / usual), 1.5);
  return std::max(aim / (growth + 2 * softness), least_tolerance);
}

/// That of a cantilever of the same size and area.
double expected_softness(const Shape& shape) {
  double area = 0;
  for (int e = 0; e < shape.size(); ++e) area += cross(shape.points[e] - shape.points[0], shape.along(e)) / 2;
  return 1.5 * std::pow(4 * std::pow(shape.radius(), 2) / area, 3);
}

/// A node that is held in one direction has that as its axis.
std::vector<Vec2> axes_of(const std::vector<Restraint>& restraints) {
  std::vector<Vec2> axes;
  axes.reserve(restraints.size());
  for (const Restraint& restraint : restraints) axes.push_back(restraint.rank == 1 ? restraint.direction : Vec2{1, 0});
  return axes;
}

/// S is never formed. Both boundary integral equations are compressed, and solved together for the tractions and the
/// free displacements.
///
/// A spring on a body's mean would join all its nodes. So a body that is free to move stands on *props* instead, one
/// held component for each motion. Let the motions N be combined so that a' N = I. The springs then take c = N' F of
/// the forces, the props take nothing of F - a c, and the body moves until a' u = c.
class CompressedStiffness final : public Stiffness {
 public:
  CompressedStiffness(const Input& input, double tolerance, const Reporter& report)
      : modulus_(input.material.shear_modulus),
        axes_(axes_of(input.restraints)),
        matrix_(input.shape, input.material, axes_),
        tolerance_(tolerance),
        held_(2 * axes_.size()) {
    for (int i = 0; i < count(held_); ++i) {
      held_[i] = input.restraints[i / 2].rank > i % 2;
      if (held_[i]) supported_.push_back(i);
    }
    rigid_ = turned(rigid_motions(input.shape), 1);
    motions_ = turned(input.motions, 1);
    anchors_ = turned(input.anchors, 1);
    anchors_(supported_, all).setZero();
    Matrix overlap = anchors_.transpose() * motions_;
    require_regular(invert(overlap));
    motions_ *= overlap;
    Matrix candidates = motions_.transpose();
    pivoted_factor(candidates, 0, props_);
    props_.resize(motions_.cols());
    std::vector<bool> given = held_;
    for (const int prop : props_) given[prop] = true;
    factor(given, report, system_);
    by_anchors_ = anchors_;
    by_anchors_(props_, all).setZero();
    exchange(*system_, given, every_component(), by_anchors_);
    for (int i = 0; i < count(given); ++i) by_anchors_.row(i) *= given[i] ? 0 : 1;
    given_ = std::move(given);
  }

  void solve(MatrixView displacement, MatrixView force) const override {
    const Matrix applied = turned(force, 1);
    const Matrix prescribed = turned(displacement, 1);
    const Matrix carried = rigid_part(rigid_, supported_, prescribed);
    const Matrix taken = motions_.transpose() * applied;
    Matrix values = applied - anchors_ * taken;
    values(supported_, all) = prescribed(supported_, all) - carried(supported_, all);
    values(props_, all).setZero();
    exchange(*system_, given_, every_component(), values);
    Matrix reaction = Matrix::Zero(values.rows(), values.cols());
    reaction(supported_, all) = values(supported_, all) - applied(supported_, all);
    values(props_, all).setZero();
    values += carried;
    values(supported_, all) = prescribed(supported_, all);
    values += motions_ * (taken - anchors_.transpose() * values);
    displacement = turned(values, -1);
    force = turned(reaction, -1);
  }

  void deflect(const std::vector<int>& components, MatrixView values) const override {
    std::vector<int> own;  // in the nodes' axes
    Entries entries;
    std::vector<int> places(held_.size(), -1);
    for (int k = 0; k < count(components); ++k) {
      const int node = components[k] / 2;
      for (const int i : {2 * node, 2 * node + 1}) {
        const double cosine = (i % 2 == 0 ? axes_[node] : left(axes_[node]))[components[k] % 2];
        if (held_[i] || cosine == 0) continue;
        if (places[i] < 0) places[i] = count(own), own.push_back(i);
        entries.push_back({places[i], k, cosine});
      }
    }
    const Sparse turn = to_sparse(entries, count(own), count(components));
    const Matrix motions = motions_(own, all);
    const Matrix answers = by_anchors_(own, all);
    const Matrix sag = anchors_.transpose() * by_anchors_;
    Matrix moved = turn * values;
    const Matrix taken = motions.transpose() * moved;
    const Matrix mean = answers.transpose() * moved - sag * taken;
    const auto clear_props = [&] {
      for (const int prop : props_) {
        if (places[prop] >= 0) moved.row(places[prop]).setZero();
      }
    };
    clear_props();
    exchange(*system_, given_, own, moved);
    clear_props();
    moved += motions * (taken - mean) - answers * taken;
    values = turn.transpose() * moved;
  }

  Matrix forces_for(const ConstMatrixView& displacement) const override {
    const std::vector<bool> given(held_.size(), true);
    std::call_once(has_supports_, [&] {
      factor(
          given, [](double) {}, on_supports_);
    });
    Matrix values = turned(displacement, 1);
    values -= rigid_part(rigid_, every_component(), values);
    exchange(*on_supports_, given, every_component(), values);
    return turned(values, -1);
  }

  /// By two steps of inverse iteration, from forces that are the same in each run.
  double softness() const {
    Matrix mode =
        Vector::NullaryExpr(count(held_), [](Eigen::Index i) { return 1 + std::sin(static_cast<double>(i * i)); });
    for (int step = 0; step < 2; ++step) {
      for (int i = 0; i < count(given_); ++i) mode(i) *= given_[i] ? 0 : 1;
      mode *= modulus_ / (mode.cwiseAbs().sum() + std::numeric_limits<double>::min());
      exchange(*system_, given_, every_component(), mode);
    }
    for (int i = 0; i < count(given_); ++i) mode(i) *= given_[i] ? 0 : 1;
    return 2 * largest(mode);
  }

 private:
  static int row_of(int component) { return MixedMatrix::displacement_row(component / 2) + component % 2; }

  void factor(const std::vector<bool>& given, const Reporter& report, std::unique_ptr<CompressedSystem>& system) const {
    std::vector<bool> known(2 * given.size());
    for (int i = 0; i < count(given); ++i) known[row_of(i)] = given[i];
    system = std::make_unique<CompressedSystem>(matrix_, known, tolerance_, report);
    require_regular(system->is_regular());
  }

  std::vector<int> every_component() const {
    std::vector<int> components(held_.size());
    std::iota(components.begin(), components.end(), 0);
    return components;
  }

  /// Into the nodes' axes, or with a `way` of -1 out of them.
  Matrix turned(Matrix values, double way) const {
    for (Eigen::Index node = 0; node < count(axes_); ++node) {
      const auto [cosine, sine] = axes_[node];
      if (cosine != 1)
        values.middleRows<2>(2 * node).applyOnTheLeft(Eigen::Matrix2d{{cosine, way * sine}, {-way * sine, cosine}});
    }
    return values;
  }

  /// The `given` components hold their displacement and get their force, and the others the reverse.
  void exchange(const CompressedSystem& system, const std::vector<bool>& given, const std::vector<int>& components,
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
  // These are by components in the nodes' axes.
  std::vector<bool> held_;
  std::vector<bool> given_;     ///< held or propped
  std::vector<int> supported_;  ///< those that are held
  std::vector<int> props_;
  Matrix rigid_;  ///< all three motions, free or not
  Matrix motions_;
  Matrix anchors_;
  Matrix by_anchors_;  ///< the displacement on the props under the forces a
  std::unique_ptr<CompressedSystem> system_;
  mutable std::unique_ptr<CompressedSystem> on_supports_;  ///< with all displacements given; only body loads need it
  mutable std::once_flag has_supports_;
};

}  // namespace

std::unique_ptr<Stiffness> compressed_stiffness(const Stiffness::Input& input, const Reporter& report) {
  const double expected = tolerance_for(input.shape, expected_softness(input.shape));
  auto stiffness = std::make_unique<CompressedStiffness>(input, expected, report);
  const double needed = tolerance_for(input.shape, stiffness->softness());
  if (softer * needed >= expected) return stiffness;
  stiffness.reset();
  return std::make_unique<CompressedStiffness>(input, needed, [&](double) { report(1); });
}

}  // namespace sgbem
