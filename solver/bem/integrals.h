#pragma once

#include <complex>

#include "solver/base/vec2.h"

// The double integrals over pairs of straight elements.
//
// Write the vector from x to y as the complex number z = r exp(i theta). Kelvin's solution is made of ln r, and of
// r,i r,j = (I + (cos sin; sin -cos)(2 theta)) / 2. Integration by parts along the boundary turns the two stronger
// kernels into the same functions and theta; operators.cpp gives each. So all that is needed is the mean of log z and
// of z / conj(z) over each pair.
//
// With x = x0 + s a and y = y0 + t b for s and t in [-1, 1], z = z0 + t b - s a is linear in both. For an analytic F,
// d2 F(z) / ds dt = -a b F''(z). So the mean of F'' is -1 / (4 a b) times the second difference of F over the four
// pairs of ends, and F = z^2 (log z / 2 - 3/4) gives log z. For conj(z) / z, take H = conj(z) z (log z - 1): d2 H / ds
// dt = -a b conj(z) / z - 2 Re(conj(a) b) log z.
//
// The boundary integral equations are those of Vodicka, Mantic and Roubicek's paper, appendix A; README.md cites it.
namespace sgbem {

using Complex = std::complex<double>;

inline Complex to_complex(Vec2 v) { return {v.x, v.y}; }

inline Complex inverse(Complex z) { return std::conj(z) / std::norm(z); }

/// A straight element: the points centre + s half, for s from -1 to 1.
struct Segment {
  Complex centre;
  Complex half;
  double radius;  ///< |half|

  Segment(Vec2 a, Vec2 b)
      : centre(to_complex(0.5 * (a + b))), half(to_complex(0.5 * (b - a))), radius(norm(b - a) / 2) {}
};

/// Means over x on one element and y on another, with z = y - x = r exp(i theta). Every Galerkin matrix of plane
/// elasticity is made of these four numbers.
struct PairMeans {
  Complex log;        ///< ln r + i theta, with theta on a branch that is continuous over the pair
  Complex direction;  ///< z / conj(z) = cos 2 theta + i sin 2 theta
};

/// For two different elements that do not cross: a series when they are far apart, and else the closed form.
PairMeans pair_means(const Segment& x, const Segment& y);

/// For an element with itself. Theta has no mean there and is given as 0.
PairMeans self_means(const Segment& x);

}  // namespace sgbem
