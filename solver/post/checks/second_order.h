#pragma once

#include <vector>

#include "solver/bem/structure/structure.h"

namespace sgbem {

/// What linear theory leaves out of a body's displacement where it turns.
///
/// It takes a turn by the angle a as the displacement a left(x), which also stretches x by a^2 / 2. Taking that stretch
/// out of each piece of the outline, and adding up along it, gives the missing displacement: a wheel is no larger for
/// having turned, and a cantilever's tip comes closer to its root.
class SecondOrder {
 public:
  struct Body {
    double rotation = 0;     ///< the mean
    double deformation = 0;  ///< the largest displacement beside the mean translation and rotation
  };

  struct Correction {
    std::vector<Vec2> displacement;  ///< by node
    std::vector<Vec2> of_supports;   ///< by node, what a support there does itself: a grip turns exactly
    std::vector<Body> bodies;
  };

  explicit SecondOrder(const Structure& structure);

  /// In a body of revolution, a correction also stretches the circumference. This is twice the energy of that, with
  /// what it adds to that of the displacement's own hoop strain, each weighted as it acts on the forces.
  double hoop_energy(int body, const std::vector<Vec2>& displacement, const std::vector<Vec2>& correction) const;

  Correction operator()(const std::vector<Vec2>& displacement) const;

 private:
  /// A closed loop of an elastic body, cut into pieces that are long enough to pass over the steep slopes at singular
  /// points.
  struct Ring {
    int body = 0;
    std::vector<int> nodes;       ///< in order, with the first again at the end
    std::vector<double> lengths;  ///< from the first
    std::vector<int> cuts;        ///< indices into these
    double piece = 0;             ///< about how far apart those are
  };

  void add_ring(int first_node, std::vector<bool>& seen);
  Body add_mean_turn(int body, const std::vector<Vec2>& displacement, std::vector<Vec2>& correction) const;
  void add_bending(const Ring& ring, double rotation, const std::vector<Vec2>& displacement,
                   std::vector<Vec2>& correction) const;
  void rest_on_supports(int body, Correction& correction) const;

  const Structure& structure_;
  const Mesh& mesh_;
  std::vector<NodalMass> masses_;
  std::vector<Ring> rings_;
};

}  // namespace sgbem
