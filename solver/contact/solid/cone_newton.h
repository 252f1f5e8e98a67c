#pragma once

#include <vector>

#include "solver/base/dense.h"

namespace sgbem::solid {

/// The laws of one contact node: Signorini's condition, and Coulomb's cone |Q| <= friction P + bound.
struct Cone {
  int first = 0;  ///< its normal row, which its tangential ones follow
  int size = 3;   ///< 1 if it can carry no shear
  double friction = 0;
  double bound = 0;
  bool is_tied = false;      ///< whether its gap is zero under any normal force
  bool never_slips = false;  ///< whether its slip is zero under any shear
};

/// A contact problem whose rigid motions a hang on springs, which makes it regular. With the contact forces f,
///
///     w = (C + diag(compliance)) f + G a + free_gap,     G' f + load = (a - anchor) / softness.
struct ConeProblem {
  const Matrix& flexibility;  ///< C
  const Matrix& motions;      ///< G
  std::vector<Cone> cones;
  Vector compliance;
  Vector free_gap;
  Vector load;
  Vector anchor;
  double softness = 0;
  double noise = 0;  ///< an error in w that is negligible, such as its rounding error
};

struct ConeIterate {
  Vector force;
  Vector motion;
};

/// Solves the equations of P. Alart and A. Curnier (Computer Methods in Applied Mechanics and Engineering 92 (1991)
/// 353-375) by a semismooth Newton method: f is the projection of f - kappa w on the admissible forces.
class ConeNewton {
 public:
  /// Improves `iterate` until its residual, relative to its forces, is below `tolerance(iterate)`. Returns false if it
  /// does not get there. Otherwise the forces are exactly admissible, and `relative` is exactly complementary to them.
  bool solve(const ConeProblem& problem, const std::function<double(const ConeIterate&)>& tolerance,
             ConeIterate& iterate);

  Vector relative;     ///< w after the last successful solve
  int iterations = 0;  ///< the total over all solves

 private:
  int direct_steps_ = 0;  ///< the next steps that are factored without trying GMRES, which has just been too slow
};

}  // namespace sgbem::solid
