#pragma once

#include "solver/base/dense.h"
#include "solver/contact/pairing/pairing.h"

namespace sgbem {

/// What the contacts leave on the material points of both sides, and how that and the offsets change the surfaces.
///
/// The values are kept at *points*: the nodes, of which a corner or the end of a tag has one for each of its elements.
class Traces {
 public:
  /// At one point: a step's change, or the sum of those.
  struct Trace {
    int point = 0;
    double slip = 0;
    double distance = 0;
    double work = 0;           ///< of friction, per area
    double wear_integral = 0;  ///< pressure times sliding distance
  };

  /// `fills` are those of `MovingBonds`.
  Traces(const Model& model, std::vector<double> fills);

  int size() const { return count(areas_); }
  int point(int element, int end) const { return points_[2 * element + end]; }
  bool wears() const { return !rates_.isZero(0); }

  /// Of one step. `slip` is signed, and `worn_slip` is what the wear law took it to be, or empty.
  std::vector<Trace> changes(const Pairing& pairing, const Vector& force, const Vector& slip,
                             const Vector& worn_slip) const;

  // These take the rubbing by point, which is empty if nothing wears.
  double depth(const Vector& wear_integral, int point) const {
    return wear_integral.size() > 0 ? rates_[point] * wear_integral[point] : 0;
  }
  /// By contact node, of both sides together.
  Vector depths(const Vector& wear_integral, const Pairing& pairing) const;
  /// By row of Wear.
  std::vector<double> worn_areas(const Vector& wear_integral) const;

  /// The sum of the offsets at a place on an element, less the gap that glue fills. Throws if one is not finite.
  double offset(int element, double xi, double time) const;
  /// How far the surface lies behind its drawn place there, through wear and offsets.
  double recession(const Vector& wear_integral, int element, double xi, double time) const;
  /// The largest size of that at any node.
  double largest_recession(const Vector& wear_integral, double time) const;

 private:
  const Model& model_;
  std::vector<int> points_;  ///< by end of an element
  std::vector<double> areas_;
  Vector rates_;  ///< Archard's coefficient
  std::vector<const Condition*> offsets_;
  std::vector<double> fills_;
};

}  // namespace sgbem
