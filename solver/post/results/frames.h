#pragma once

#include "solver/post/results/fatigue.h"
#include "solver/post/results/frame.h"

namespace sgbem {

/// Recovers the output fields at a given time (a `Frame`) from the solution history, on demand.
class Frames {
 public:
  Frames(const Frames&) = delete;
  Frames& operator=(const Frames&) = delete;
  virtual ~Frames() = default;

  const Polylines& boundary() const { return boundary_; }
  const Polylines& contact() const { return contact_; }

  /// Interpolates linearly between steps. Ruiz and SWT cover the preceding `period`, or the whole history if it is 0.
  Frame at(double time, double period);

 protected:
  /// The contact edge and the elements that an output point belongs to.
  struct Source {
    const ContactEdge* edge = nullptr;
    std::vector<std::array<int, 2>> ends;  ///< one or two (element, end) pairs
  };

  /// `numbers` holds each contact pair's number in the outputs, or -1 for a pair that is omitted.
  Frames(const SolutionHistory& solution, const std::vector<int>& numbers);

  /// Returns the bodies' rigid motions, or none if their local axes are the global ones.
  virtual std::vector<Placement> placements(int /*step*/) const { return {}; }
  /// Fills in the contact results of `frame.contact`, whose points start as copies of the boundary points.
  virtual void read_contacts(int step, Frame& frame) const = 0;

  /// Returns the pairs of contact nodes, with weights, between which results are interpolated to an output point.
  static std::vector<ContactSample> samples_of(const Source& source, const Pairing& pairing);
  /// Sets the pressure, the shear, the status and the gap.
  void read_sample(const Contacts& contacts, const Vector& gaps, const ContactSample& sample,
                   PointResult& result) const;
  /// Sets each output of a history variable to the maximum of its current value and its value on `element`. `value_of`
  /// evaluates a variable at the output point.
  void read_law_state(const LawState& state, int element, const std::function<double(const Vector&)>& value_of,
                      PointResult& result) const;
  /// Combines the results of several contacts at one point. A bond takes priority, then the highest pressure, then the
  /// smallest gap. Accumulated quantities take their maximum.
  static void merge(const PointResult& candidate, PointResult& result);

  std::vector<Source> sources_;  ///< by point of the contact edges

 private:
  void add_edge(const ContactEdge& edge, int number);
  void read_damage(int step, Frame& frame) const;
  Frame at_step(int step, double period);
  Frame in_local_axes(double time, double period);

  const SolutionHistory& solution_;
  Fatigue fatigue_;
  Polylines boundary_;
  Polylines contact_;
};

}  // namespace sgbem
