#pragma once

#include <Eigen/Core>

#include "solver/bem/integrals.h"
#include "solver/model/material.h"

// Multipole expansions of the far field of a group of boundary elements.
//
// Each point y of an element acts as a point force and an edge dislocation. Their Kolosov potentials at x are phi =
// alpha log(x - y) and psi = beta log(x - y) - alpha conj(y) / (x - y); see N. I. Muskhelishvili, Some Basic Problems
// of the Mathematical Theory of Elasticity. For |y| < |x| each potential has the expansion
//
//     c_0 log x + c_1 / x + c_2 / x^2 + ...,
//
// where phi has c_k = -alpha y^k / k, and psi has c_k = -beta y^k / k - alpha conj(y) y^(k - 1).
namespace sgbem {

/// The coefficients alpha and beta of an element, from its resultant force and the displacement increment along it.
struct SourceStrengths {
  SourceStrengths() = default;
  SourceStrengths(const Material& material, Complex force, Complex change);

  Complex alpha;
  Complex beta;
};

/// The expansion coefficients: row k holds c_k of phi in column 0, and c_k of psi in column 1.
using Multipoles = Eigen::Matrix<Complex, Eigen::Dynamic, 2>;

/// The geometric factors of one element's expansion coefficients: the means of the powers of y over the element.
class MultipoleMoments {
 public:
  /// `start` and `end` are the element's end points relative to the expansion centre, in any unit of length.
  MultipoleMoments(Complex start, Complex end, Eigen::Index terms);

  void add(const SourceStrengths& strengths, Multipoles& sum) const;

 private:
  Multipoles means_;  ///< row k: the means of -y^k / k and of -conj(y) y^(k - 1)
};

}  // namespace sgbem
