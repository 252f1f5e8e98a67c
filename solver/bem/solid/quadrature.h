#pragma once

#include "solver/bem/solid/moments.h"
#include "solver/geometry/solid/mesh.h"

namespace sgbem::solid {

/// The quadrature of the pairs of a body's elements, to a relative tolerance.
class PairQuadrature {
 public:
  /// The memory of one thread.
  struct Scratch {
    std::array<RulePoints, 2> points;
    std::array<std::vector<QuadraturePoint>, 2> rules;
  };

  PairQuadrature(std::span<const Mesh::Element> elements, double tolerance);

  /// Adds the moments of a pair.
  void add(int test, int source, Scratch& scratch, Moments& moments) const;

 private:
  static constexpr std::array degrees{2, 4, 5, 6, 8};

  /// Returns the index of the lowest degree that an element needs against another, or the number of degrees.
  int rule_of(int own, int other) const;

  std::span<const Mesh::Element> elements_;
  double tolerance_;
  std::array<double, degrees.size()> min_distances_{};  ///< by degree, in radii from the element's centre
  std::vector<Vec3> centres_;
  std::vector<int> lowest_rules_;  ///< by element: a curved one needs a higher degree for its own functions
  std::vector<std::array<RulePoints, degrees.size()>> placed_;
};

}  // namespace sgbem::solid
