#pragma once

#include <array>
#include <vector>

#include "solver/contact/solvers/problem.h"

namespace sgbem {

/// One node's linear equations in the changes of its force (P, Q) and its relative motion w:
///
///     of_force (P, Q) + of_relative w = right-hand side
struct NodeEquations {
  Eigen::Matrix2d of_force = Eigen::Matrix2d::Zero();
  Eigen::Matrix2d of_relative = Eigen::Matrix2d::Zero();

  bool operator==(const NodeEquations&) const = default;
};

/// Solves a linearised contact problem of many bodies by the multifrontal method of Duff and Reid (1983).
///
/// Two contact nodes interact only through a body that both lie on. So the bodies are joined two at a time into ever
/// larger substructures, and each join eliminates the nodes between its two parts. A rigid motion is eliminated as soon
/// as the contacts within its substructure resist it. The equations are those of the nodes, with
///
///     w = (C + diag(compliance)) f + G a,    and    G' f - spring_factor * diag(springs) a = right-hand side.
class Substructures {
 public:
  explicit Substructures(const ContactOperator& contact);

  /// Returns false if the equations are singular. Equal arguments reuse the last factors.
  [[nodiscard]] bool factor(std::vector<NodeEquations> equations, const Vector& compliance, double spring_factor);

  /// Replaces the right-hand sides of the nodes by the forces f, and those of the rigid motions by the motions a.
  void solve(Vector& rows, Vector& motions) const;

  const Vector springs;  ///< per rigid motion: the local stiffness of the softest node that it moves

 private:
  /// A body, or the join of two earlier substructures.
  struct Join {
    std::array<int, 2> parts{-1, -1};
    std::vector<int> inner;  ///< the nodes that it eliminates
    std::vector<int> outer;  ///< the nodes that touch other substructures
  };

  /// A dense matrix over some unknowns. The 2m rows come first in their numbering, and then the rigid motions.
  struct Front {
    std::vector<int> unknowns;
    Matrix matrix;
  };

  /// One block step of Gaussian elimination.
  struct Elimination {
    std::vector<int> pivots, others;
    Matrix inverse;  ///< of the pivot block; a product is several times as fast as a substitution
    Matrix lower;    ///< the other equations' coefficients of the pivots
    Matrix upper;    ///< the pivots' response to the other unknowns
  };

  void plan_joins();
  Front front_of(const BodyFlexibility& body, double spring_factor) const;
  Front assemble(const Join& join, const std::vector<Front>& parts);
  void impose_equations(const Join& join, Front& front) const;
  int order_resisted_motions(Front& front) const;
  bool eliminate(Front& front, int number);

  const ContactOperator& contact_;
  const int m_ = contact_.nodes();
  std::vector<Join> joins_;  ///< the bodies first, and each join after its parts
  std::vector<NodeEquations> equations_;
  Vector compliance_;
  double spring_factor_ = 0;
  std::vector<Elimination> eliminations_;
  std::vector<int> positions_;  ///< workspace: each unknown's position in the front that is being assembled
};

}  // namespace sgbem
