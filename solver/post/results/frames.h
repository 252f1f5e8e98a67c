#pragma once

#include "solver/post/results/fatigue.h"
#include "solver/post/results/frame.h"

namespace sgbem {

/// Recovers the fields of a time from the steps, when they are asked for.
class Frames {
 public:
  Frames(const Frames&) = delete;
  Frames& operator=(const Frames&) = delete;
  virtual ~Frames() = default;

  const Polylines& boundary() const { return boundary_; }
  const Polylines& contact() const { return contact_; }

  /// Interpolates between steps. Ruiz and SWT cover `period` before the time, or all of it if that is 0.
  Frame at(double time, double period);

 protected:
  /// What a point of a contact edge belongs to.
  struct Source {
    const ContactEdge* edge = nullptr;
    std::vector<std::array<int, 2>> ends;  ///< its one or two elements, each with the end that it is
  };

  /// `numbers` are those of `number_pairs`.
  Frames(const SolutionHistory& solution, const std::vector<int>& numbers);

  /// Adds the actual displacement and body loads. They are the fictitious ones at first. In large sliding it
  /// also adds the placements, and the frame stays in the bodies' own axes.
  virtual void read_bodies(int step, Frame& frame) const = 0;
  /// Adds the contact's values to the points of the contact edges. They are copies of the boundary's at first.
  virtual void read_contacts(int step, Frame& frame) const = 0;

  static std::vector<BodyLoad> body_loads_of(const Vector& intensities);
  /// The samples of a point, in a step's pairing.
  static std::vector<ContactSample> samples_of(const Source& source, const Pairing& pairing);
  /// Sets the pressure, the shear, the status and the gap.
  void read_sample(const Contacts& contacts, const Vector& gaps, const ContactSample& sample,
                   PointResult& result) const;
  /// Raises the arrays that show history variables to their values on an element. `value_of` evaluates a variable
  /// there.
  void read_law_state(const LawState& state, int element, const std::function<double(const Vector&)>& value_of,
                      PointResult& result) const;
  /// Where several contacts meet at a point, it shows a bond, or the one that presses hardest, or else the nearest.
  static void merge(const PointResult& candidate, PointResult& result);

  std::vector<Source> sources_;  ///< by point of the contact edges

 private:
  void add_edge(const ContactEdge& edge, int number);
  void read_damage(int step, Frame& frame) const;
  Frame at_step(int step, double period);
  Frame in_own_axes(double time, double period);

  const SolutionHistory& solution_;
  Fatigue fatigue_;
  Polylines boundary_;
  Polylines contact_;
};

}  // namespace sgbem
