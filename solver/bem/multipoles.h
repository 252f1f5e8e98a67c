#pragma once

#include <Eigen/Core>

#include "solver/bem/integrals.h"
#include "solver/model/material.h"

// What some elements cause far from themselves.
//
// Each piece of an element is a point force and an edge dislocation at a place y. Their Kolosov potentials at x are
// phi = alpha log(x - y) and psi = beta log(x - y) - alpha conj(y) / (x - y); see N. I. Muskhelishvili, Some Basic
// Problems of the Mathematical Theory of Elasticity. For |y| < |x| each is a series,
//
//     c_0 log x + c_1 / x + c_2 / x^2 + ...,
//
// where phi has c_k = -alpha y^k / k, and psi has c_k = -beta y^k / k - alpha conj(y) y^(k - 1).
namespace sgbem {

/// The strengths of the logarithms, for an element's force and the change of the displacement along it.
struct Strengths {
  Strengths() = default;
  Strengths(const Material& material, Complex force, Complex change);

  Complex alpha;
  Complex beta;
};

/// The coefficients c_k of phi, and then those of psi, in two columns.
using Multipoles = Eigen::Matrix<Complex, Eigen::Dynamic, 2>;

/// The means of those powers over an element.
class Moments {
 public:
  /// The places are from the series' centre, in any unit of length.
  Moments(Complex start, Complex end, Eigen::Index terms);

  void add(const Strengths& strengths, Multipoles& sum) const;

 private:
  Multipoles means_;  ///< of -y^k / k and of -conj(y) y^(k - 1)
};

}  // namespace sgbem
