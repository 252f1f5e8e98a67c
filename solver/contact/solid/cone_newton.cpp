#include "solver/contact/solid/cone_newton.h"

#include <Eigen/LU>
#include <deque>

#include "solver/base/gmres.h"
#include "solver/base/heartbeat.h"
#include "solver/base/range.h"
#include "solver/base/vec2.h"

namespace sgbem::solid {
namespace {

/// Kappa times a node's own flexibility. A small value lets the forces decide which nodes open and slip, and not the
/// gaps, which the whole contact shares.
constexpr double augmentation = 0.03;

constexpr int max_cone_iterations = 40;        ///< of one solve
constexpr int max_step_halvings = 12;          ///< of one line search
constexpr int merit_memory = 5;                ///< a step must leave less than the largest of so many last residuals
constexpr double linear_tolerance = 3e-3;      ///< the reduction of the linear residual that GMRES seeks
constexpr int rows_per_gmres_iteration = 8;    ///< a factorisation of n rows costs about as much as n / this products
constexpr int min_gmres_iterations = 25;       ///< GMRES is not tried if it could afford fewer
constexpr int direct_steps_after_failure = 6;  ///< before GMRES is tried again

using Block = Eigen::Matrix3d;

/// Projects z on a node's admissible forces, and returns the derivative.
Block project(const Cone& cone, Eigen::Vector3d& z) {
  Block derivative = Block::Zero();
  if (cone.is_tied || z[0] > 0) derivative(0, 0) = 1;
  z[0] *= derivative(0, 0);
  const double limit = cone.friction * std::max(z[0], 0.0) + cone.bound;
  const double length = z.tail<2>().norm();
  if (cone.never_slips || (limit > 0 && length <= limit)) {
    derivative(1, 1) = derivative(2, 2) = 1;
  } else if (limit > 0) {
    const Eigen::Vector2d direction = z.tail<2>() / length;
    derivative.bottomLeftCorner<2, 1>() = cone.friction * derivative(0, 0) * direction;
    derivative.bottomRightCorner<2, 2>() =
        limit / length * (Eigen::Matrix2d::Identity() - direction * direction.transpose());
    z.tail<2>() = limit * direction;
  } else {
    z.tail<2>().setZero();
  }
  return derivative;
}

Eigen::Vector3d of_cone(const Cone& cone, const Vector& values) {
  return cone.size == 3 ? Eigen::Vector3d(values.segment<3>(cone.first)) : Eigen::Vector3d(values[cone.first], 0, 0);
}

/// An iterate with its residual. Each row of a node is scaled by the root of its flexibility, as in an energy.
struct Evaluation {
  Evaluation(const ConeProblem& problem, const Vector& scales, ConeIterate given, Vector given_relative)
      : iterate(std::move(given)), relative(std::move(given_relative)), projected(relative.size()) {
    derivatives.reserve(problem.cones.size());
    for (const Cone& cone : problem.cones) {
      Eigen::Vector3d z =
          of_cone(cone, iterate.force) - augmentation / std::pow(scales[cone.first], 2) * of_cone(cone, relative);
      derivatives.push_back(project(cone, z));
      projected.segment(cone.first, cone.size) = z.head(cone.size);
    }
    residual = (iterate.force - projected).cwiseProduct(scales);
    imbalance = problem.motions.transpose() * iterate.force + problem.load -
                (iterate.motion - problem.anchor) / problem.softness;
    merit = residual.squaredNorm() +
            (scales.size() > 0 ? scales.squaredNorm() / scales.size() : 1) * imbalance.squaredNorm();
  }

  ConeIterate iterate;
  Vector relative, projected, residual, imbalance;
  std::vector<Block> derivatives;
  double merit;
};

/// The linearised equations of the nodes that carry force. With the derivative P of the projection, and f and w scaled,
///
///     (I - P) df + augmentation P dw = -residual,     G' df - da / softness = -imbalance.
class NewtonSystem {
 public:
  NewtonSystem(const ConeProblem& problem, const Vector& scales, const Evaluation& now)
      : problem_(problem), known_(-now.iterate.force) {
    for (int j = 0; j < count(problem.cones); ++j) {
      const Cone& cone = problem.cones[j];
      if (now.derivatives[j].isZero(0)) continue;
      nodes_.push_back({count(rows_), cone.size, now.derivatives[j], Block::Zero()});
      for (int k = 0; k < cone.size; ++k) known_[rows_.emplace_back(cone.first + k)] = 0;
    }
    inverse_scales_ = scales(rows_).cwiseInverse();
    flexibility_.resize(size(), size());
    for (int j = 0; j < size(); ++j) {
      const double* const column = &problem.flexibility(0, rows_[j]);
      for (int i = 0; i < size(); ++i) flexibility_(i, j) = column[rows_[i]] * inverse_scales_[i] * inverse_scales_[j];
      flexibility_(j, j) += problem.compliance[rows_[j]] * inverse_scales_[j] * inverse_scales_[j];
    }
    motions_ = inverse_scales_.asDiagonal() * problem.motions(rows_, Eigen::indexing::all);
    forces_side_ = -now.residual(rows_) -
                   weighted(inverse_scales_.cwiseProduct(sparse_product(problem.flexibility, known_)(rows_)));
    motions_side_ = -now.imbalance - problem.motions.transpose() * known_;
    weighted_motions_ = weighted(motions_);
  }

  int size() const { return count(rows_); }

  std::optional<ConeIterate> by_factorisation() const {
    const Eigen::Index k = motions_.cols();
    Matrix system(size() + k, size() + k);
    system << weighted(flexibility_), weighted_motions_, motions_.transpose(),
        -Matrix::Identity(k, k) / problem_.softness;
    for (const Node& node : nodes_)
      system.block(node.first, node.first, node.size, node.size) +=
          (Block::Identity() - node.derivative).topLeftCorner(node.size, node.size);
    Vector solution(size() + k);
    solution << forces_side_, motions_side_;
    LuFactorisation factors;
    if (!factors.factor(std::move(system))) return std::nullopt;
    factors.solve(solution);
    return step_of(solution.head(size()), solution.tail(k));
  }

  /// The preconditioner keeps each node's own block and all of G, so that every iterate is in balance.
  std::optional<ConeIterate> by_gmres(int max_iterations) {
    for (Node& node : nodes_) {
      Block own = Block::Identity();
      own.topLeftCorner(node.size, node.size) = flexibility_.block(node.first, node.first, node.size, node.size);
      node.inverse = (Block::Identity() - node.derivative + augmentation * node.derivative * own).inverse();
    }
    const Matrix coupling = by_node(weighted_motions_, [](const Node& node) { return node.inverse; });
    LuFactorisation schur;
    if (!schur.factor(motions_.transpose() * coupling +
                      Matrix::Identity(motions_.cols(), motions_.cols()) / problem_.softness))
      return std::nullopt;
    const auto precondition = [&](const Vector& forces_side, const Vector& motions_side) {
      const Vector forces = by_node(forces_side, [](const Node& node) { return node.inverse; });
      Vector motion = motions_.transpose() * forces - motions_side;
      schur.solve(motion);
      return ConeIterate{forces - coupling * motion, motion};
    };
    const auto product = [&](const ConeIterate& step) -> Vector {
      const Vector mixed =
          augmentation * (sparse_product(flexibility_, step.force) + motions_ * step.motion) - step.force;
      return step.force + by_node(mixed, [](const Node& node) { return node.derivative; });
    };
    const Vector balanced = Vector::Zero(motions_.cols());
    const ConeIterate start = precondition(Vector::Zero(size()), motions_side_);
    const std::optional<Vector> found = gmres([&](const Vector& y) { return product(precondition(y, balanced)); },
                                              forces_side_ - product(start), linear_tolerance, max_iterations);
    if (!found) return std::nullopt;
    const ConeIterate rest = precondition(*found, balanced);
    return step_of(start.force + rest.force, start.motion + rest.motion);
  }

 private:
  struct Node {
    int first, size;
    Block derivative, inverse;
  };

  /// Multiplies the rows of each node by a block.
  template <typename BlockOf>
  Matrix by_node(Matrix values, const BlockOf& block_of) const {
    for (Eigen::Index column = 0; column < values.cols(); ++column) {
      for (const Node& node : nodes_) {
        double* const own = &values(node.first, column);
        if (node.size == 1) *own *= block_of(node)(0, 0);
        if (node.size == 3) Eigen::Vector3d::Map(own) = block_of(node) * Eigen::Vector3d(own);
      }
    }
    return values;
  }

  Matrix weighted(const Matrix& values) const {
    return by_node(augmentation * values, [](const Node& node) { return node.derivative; });
  }

  std::optional<ConeIterate> step_of(const Vector& scaled_forces, const Vector& motion) const {
    ConeIterate step{known_, motion};
    step.force(rows_) = scaled_forces.cwiseProduct(inverse_scales_);
    return step.force.allFinite() && motion.allFinite() ? std::optional(step) : std::nullopt;
  }

  const ConeProblem& problem_;
  Vector known_;  ///< the change of the forces of the open nodes
  std::vector<Node> nodes_;
  std::vector<int> rows_;
  Vector inverse_scales_, forces_side_, motions_side_;
  Matrix flexibility_, motions_, weighted_motions_;
};

Vector response(const ConeProblem& problem, const ConeIterate& iterate) {
  return sparse_product(problem.flexibility, iterate.force) + problem.compliance.cwiseProduct(iterate.force) +
         problem.motions * iterate.motion;
}

/// Returns the gaps and slips without the residual on the closed and the sticking rows.
Vector complementary(const ConeProblem& problem, const Evaluation& solved) {
  Vector relative = solved.relative;
  for (int j = 0; j < count(problem.cones); ++j) {
    const Cone& cone = problem.cones[j];
    relative[cone.first] = solved.derivatives[j](0, 0) == 1 ? 0 : std::max(relative[cone.first], 0.0);
    if (solved.derivatives[j].bottomRightCorner<2, 2>().trace() == 2)
      relative.segment(cone.first + 1, cone.size - 1).setZero();
  }
  return relative;
}

}  // namespace

bool ConeNewton::solve(const ConeProblem& problem, const std::function<double(const ConeIterate&)>& tolerance,
                       ConeIterate& iterate) {
  Vector scales(problem.free_gap.size());
  for (const Cone& cone : problem.cones) {
    const auto own = (problem.flexibility.diagonal() + problem.compliance).segment(cone.first, cone.size);
    scales.segment(cone.first, cone.size).setConstant(std::sqrt(own[0]));
  }
  Evaluation now(problem, scales, iterate, response(problem, iterate) + problem.free_gap);
  std::deque<double> merits;
  bool is_balanced = now.imbalance.isZero(0);
  for (int iteration = 0; iteration < max_cone_iterations; ++iteration, ++iterations) {
    const double noise = problem.noise + 4 * std::numeric_limits<double>::epsilon() * max_abs(now.iterate.motion);
    const double allowed = tolerance(now.iterate) * max_abs(now.iterate.force.cwiseProduct(scales.cwiseAbs2())) + noise;
    if (is_balanced && max_abs(now.residual.cwiseProduct(scales)) <= allowed) {
      relative = complementary(problem, now);
      iterate = {now.projected, now.iterate.motion};
      for (const Cone& cone : problem.cones) {
        auto own = iterate.force.segment(cone.first, cone.size);
        if (own.norm() * std::pow(scales[cone.first], 2) <= noise) own.setZero();
      }
      return true;
    }
    poll_progress();
    NewtonSystem system(problem, scales, now);
    const int affordable = system.size() / rows_per_gmres_iteration;
    std::optional<ConeIterate> step;
    if (affordable >= min_gmres_iterations && --direct_steps_ < 0) {
      step = system.by_gmres(affordable);
      direct_steps_ = step ? 0 : direct_steps_after_failure;
    }
    if (!step) step = system.by_factorisation();
    if (!step) return false;
    const Vector change = response(problem, *step);
    merits.push_back(now.merit);
    if (count(merits) > merit_memory) merits.pop_front();
    for (int halving = 0;; ++halving) {
      if (halving == max_step_halvings) return false;
      const double length = std::ldexp(1, -halving);
      Evaluation next(problem, scales,
                      {now.iterate.force + length * step->force, now.iterate.motion + length * step->motion},
                      now.relative + length * change);
      // The equations of balance are linear, so one whole step meets them for good. It is always taken.
      if (is_balanced && !(next.merit < std::ranges::max(merits))) continue;
      if (!std::exchange(is_balanced, true)) merits.clear();
      now = std::move(next);
      break;
    }
  }
  return false;
}

}  // namespace sgbem::solid
