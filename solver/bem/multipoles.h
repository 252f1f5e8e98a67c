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

/// An element's coefficients of log(x - y) in Kolosov's potentials phi and psi, from its force and displacement jump.
struct SourceStrengths {
  SourceStrengths() = default;
  SourceStrengths(const Material& material, Complex force, Complex change);

  Complex alpha;
  Complex beta;
};

/// Multipole coefficients of Kolosov's potentials phi (column 0) and psi (column 1): row 0 of log x, row k of x^-k.
using Multipoles = Eigen::Matrix<Complex, Eigen::Dynamic, 2>;

/// The geometric factors of an element's multipole coefficients: the means of the powers of the complex position on it.
class MultipoleMoments {
 public:
  /// `start` and `end` are the element's end points relative to the expansion centre, in any unit of length.
  MultipoleMoments(Complex start, Complex end, Eigen::Index terms);

  void add(const SourceStrengths& strengths, Multipoles& sum) const;

 private:
  Multipoles means_;  ///< row k: the element's means of -y^k / k and -conj(y) y^(k - 1), for the complex position y
};

}  // namespace sgbem
