#pragma once

#include <memory>

#include "solver/base/dense.h"
#include "solver/base/stress.h"
#include "solver/bem/shape.h"
#include "solver/model/material.h"

namespace sgbem {

/// Evaluates Somigliana's identities at a fixed set of interior points of a body without body loads.
class Somigliana {
 public:
  /// The boundary data: nodal displacements, and the element forces that satisfy the boundary integral equation.
  struct Sources {
    Vector displacement;
    Vector forces;
  };

  struct Value {
    Vec2 displacement;
    Stress stress;
  };

  Somigliana(Shape shape, const Material& material, PlaneModel plane, std::vector<Vec2> points)
      : shape_(std::move(shape)), material_(material), plane_(plane), points_(std::move(points)) {}
  virtual ~Somigliana() = default;

  /// Returns at each point the displacement due to `actual`, and the stress due to `fictitious`: the boundary data of
  /// displacement + viscous relaxation time * velocity.
  virtual std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const = 0;

 protected:
  Shape shape_;
  Material material_;
  PlaneModel plane_;
  std::vector<Vec2> points_;
};

// The maximum size of the precomputed influence coefficients. If they exceed it, each evaluation recomputes them.
constexpr double max_cached_bytes = 3.2e8;

std::unique_ptr<Somigliana> plane_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                             const std::vector<Vec2>& points);
std::unique_ptr<Somigliana> ring_identities(const Shape& shape, const Material& material,
                                            const std::vector<Vec2>& points);
/// Returns the multipole-accelerated evaluator for a large plane body, which precomputes no influence coefficients.
std::unique_ptr<Somigliana> clustered_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                                 const std::vector<Vec2>& points);

}  // namespace sgbem
