#pragma once

#include <complex>

#include "solver/base/vec2.h"

// The Galerkin double integrals of plane elasticity over pairs of straight elements.
//
// Write the vector from x to y as the complex number z = r exp(i theta). Kelvin's solution consists of ln r and r,i r,j
// = (I + (cos sin; sin -cos)(2 theta)) / 2. Integration by parts along the boundary reduces the double-layer and
// hypersingular kernels to the same functions and theta (see plane_kernels.h). So all three matrices need only the
// means of log z and of z / conj(z) over each pair of elements.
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
  double radius;  ///< half the element's length

  Segment(Vec2 a, Vec2 b)
      : centre(to_complex(0.5 * (a + b))), half(to_complex(0.5 * (b - a))), radius(norm(b - a) / 2) {}
};

/// Mean values over x on one element and y on another, with z = y - x = r exp(i theta). Every Galerkin matrix of plane
/// elasticity is a linear combination of these four real numbers.
struct PairMeans {
  Complex log;        ///< ln r + i theta, with theta on a branch that is continuous over the pair
  Complex direction;  ///< the mean of z / conj(z) = exp(2 i theta), for z = y - x = r exp(i theta)
};

/// Returns the kernel means over two distinct, non-crossing elements: by a series if far apart, else in closed form.
PairMeans pair_means(const Segment& x, const Segment& y);
/// Returns the kernel means of an element with itself. The mean polar angle of y - x is undefined, and returned as 0.
PairMeans self_means(const Segment& x);

}  // namespace sgbem
