#pragma once

#include <vector>

#include "solver/geometry/solid/triangle.h"

// All Galerkin integrals of two elements follow from the moments of eight kernels against the 6 x 6 products of their
// shape functions, over the reference coordinates. With x on the test element, y on the source element, r = x - y and
// the area normals m, the kernels are the six components of r r' / |r|^3, then r . m(y) / |r|^3 and -r . m(x) / |r|^3.
namespace sgbem::solid {

/// A number for each of the test element's six shape functions, padded to the width of a SIMD register.
struct alignas(64) SixLanes {
  std::array<double, 8> lane;
};

constexpr int kernel_count = 8;  ///< see above

/// Indexed by the source element's shape function and the kernel.
using Moments = std::array<std::array<SixLanes, kernel_count>, 6>;

/// The points of a quadrature rule on an element, in groups of eight.
struct RulePoints {
  struct Group {
    std::array<SixLanes, 3> position, normal;
  };

  /// Places a rule, whose reference coordinates are mapped to `shift + scale * at`.
  void set(const Triangle& shape, std::span<const QuadraturePoint> rule, Vec2 shift = {}, double scale = 1,
           double weight = 1);

  int size = 0;
  std::vector<Group> groups;
  std::vector<SixLanes> shapes;  ///< by point: its weight times the shape functions
};

/// Adds the moments from the tensor product of two rules.
void add_moments(const RulePoints& test, const RulePoints& source, Moments& moments);

/// What turns moments into the entries of the operators. Both are quadratics, given by their nodal values.
struct ElementBasis {
  explicit ElementBasis(const Triangle& shape);

  std::array<std::array<SixLanes, 3>, 6> curls;  ///< [node][axis], by shape function: x_t N_s - x_s N_t
  std::array<SixLanes, 6> tractions;             ///< [node], by linear shape function: it times the Jacobian
  std::array<std::array<double, 6>, 3> mass{};   ///< the integrals of a linear times a quadratic shape function
};

/// A 3 x 3 block for each function of the test element, with its entry (i, j) at 3 i + j.
using Blocks = std::array<SixLanes, 9>;

/// The blocks of the operators that belong to one function of the source element.
struct SourceBlocks {
  Blocks same;   ///< of W for a displacement, or of V for a traction; the row is the test function's component
  Blocks other;  ///< of K, with the test element's other field; the row is the traction's component
};

/// Adds the entries of a pair of elements, for a unit shear modulus. See `docs/method.md` for the formulas.
void contract(const Moments& moments, const ElementBasis& test, const ElementBasis& source, double poisson,
              const std::array<SourceBlocks*, 6>& displacements, const std::array<SourceBlocks*, 3>& tractions);

}  // namespace sgbem::solid
