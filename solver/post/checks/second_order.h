#pragma once

#include <vector>

#include "solver/bem/structure/structure.h"

namespace sgbem {

/// The second-order displacement that geometrically linear theory omits where a body rotates.
///
/// Linear theory represents a rotation by the angle a as the displacement a left(x), which also stretches x by a^2 / 2.
/// Removing that stretch from each segment of the outline and integrating along it gives the correction. With it, a
/// rotated wheel keeps its size, and a bent cantilever's tip moves toward its root.
class SecondOrder {
 public:
  struct Body {
    double rotation = 0;     ///< the mean rotation
    double deformation = 0;  ///< the maximum displacement relative to the mean rigid motion
  };

  struct Correction {
    std::vector<Vec2> displacement;  ///< by node
    std::vector<Vec2> at_supports;   ///< per node: the second-order displacement imposed by a grip's exact rotation
    std::vector<Body> bodies;
  };

  explicit SecondOrder(const Structure& structure);

  /// Returns per axisymmetric body twice the hoop strain energy of the second-order displacement `correction`, plus its
  /// cross term with the hoop strain of `displacement`. Each term is weighted by its effect on the forces.
  std::vector<double> hoop_energies(const std::vector<Vec2>& displacement, const std::vector<Vec2>& correction) const;

  Correction operator()(const std::vector<Vec2>& displacement) const;

 private:
  /// A closed boundary loop of an elastic body, cut into segments long enough to average out singular slopes.
  struct Loop {
    int body = 0;
    std::vector<int> nodes;       ///< in order along the loop, with the first repeated at the end
    std::vector<double> lengths;  ///< the arc length from the first node to each node
    std::vector<int> cuts;        ///< the ends of the segments, as indices into `nodes`
    double segment_length = 0;    ///< the approximate length of a segment
  };

  void add_loop(int first_node, std::vector<bool>& seen);
  Body add_mean_rotation(int body, const std::vector<Vec2>& displacement, std::vector<Vec2>& correction) const;
  void add_bending(const Loop& ring, double rotation, const std::vector<Vec2>& displacement,
                   std::vector<Vec2>& correction) const;
  void fit_to_supports(int body, Correction& correction) const;

  const Structure& structure_;
  const Mesh& mesh_;
  std::vector<NodalMass> masses_;
  std::vector<Loop> loops_;
};

}  // namespace sgbem
