#pragma once

#include "solver/base/tensor.h"
#include "solver/model/material.h"

namespace sgbem::solid {

/// The volume loads on a body: the force per volume along x, y and z; density times angular speed squared, for a spin
/// about the z axis; and the free linear strain.
using VolumeLoad = std::array<double, 5>;

constexpr int spin_intensity = 3;       ///< the index of the spin in a `VolumeLoad`
constexpr int expansion_intensity = 4;  ///< the index of the free strain

/// A polynomial solution of Navier's equations under a volume load. The body forces have a potential phi, so
/// u = grad psi with (lambda + 2 G) laplace psi = -phi. Coordinates count from `centre`, which keeps it small.
class ParticularSolution {
 public:
  ParticularSolution(const VolumeLoad& load, const Material& material, Vec3 centre)
      : centre_(centre),
        spin_(load[spin_intensity]),
        expansion_(load[expansion_intensity]),
        uniform_(Vec3{load[0], load[1], load[2]} + spin_ * radial(centre)),
        lame_(material.lame()),
        modulus_(lame_ + 2 * material.shear_modulus) {}

  Vec3 force(Vec3 position) const { return uniform_ + spin_ * radial(position - centre_); }

  Vec3 displacement(Vec3 position) const {
    const Vec3 x = position - centre_;
    const Vec3 r = radial(x);
    return expansion_ * x -
           ((dot(x, x) * uniform_ + 2 * dot(uniform_, x) * x) / 10 + spin_ * dot(r, r) / 8 * r) / modulus_;
  }

  Tensor stress(Vec3 position) const {
    const Vec3 x = position - centre_;
    const Vec3 r = radial(x);
    const Tensor strain = -1 / modulus_ *
                          (0.4 * Tensor::dyad(uniform_, x) + dot(uniform_, x) / 5 * Tensor::identity() +
                           spin_ / 8 * (dot(r, r) * Tensor{{1, 1}} + 2 * Tensor::dyad(r, r)));
    return lame_ * strain.trace() * Tensor::identity() + (modulus_ - lame_) * strain;
  }

 private:
  static Vec3 radial(Vec3 v) { return {v.x, v.y, 0}; }

  Vec3 centre_;
  double spin_, expansion_;
  Vec3 uniform_;
  double lame_, modulus_;
};

}  // namespace sgbem::solid
