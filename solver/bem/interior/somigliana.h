#pragma once

#include <memory>

#include "solver/base/dense.h"
#include "solver/base/stress.h"
#include "solver/bem/shape.h"
#include "solver/model/material.h"

namespace sgbem {

/// Somigliana's identities of one formulation: the fields at some inner points of a body without body loads.
class Somigliana {
 public:
  /// The displacements of the nodes, and the elements' forces that belong to them.
  struct Sources {
    Vector displacement;
    Vector forces;
  };

  struct Value {
    Vec2 displacement;
    Stress stress;
  };

  Somigliana() = default;
  Somigliana(const Somigliana&) = delete;
  Somigliana& operator=(const Somigliana&) = delete;
  virtual ~Somigliana() = default;

  /// The displacement of the first sources, and the stress of the second.
  virtual std::vector<Value> evaluate(const Sources& actual, const Sources& fictitious) const = 0;
};

// Each keeps what does not depend on the sources, if that takes no more than these bytes.
constexpr double most_kept_bytes = 3.2e8;

std::unique_ptr<Somigliana> plane_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                             const std::vector<Vec2>& points);
std::unique_ptr<Somigliana> ring_identities(const Shape& shape, const Material& material,
                                            const std::vector<Vec2>& points);

/// For a large plane body. It keeps nothing.
std::unique_ptr<Somigliana> clustered_identities(const Shape& shape, const Material& material, PlaneModel plane,
                                                 const std::vector<Vec2>& points);

}  // namespace sgbem
