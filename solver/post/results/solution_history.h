#pragma once

#include <optional>
#include <vector>
#include "solver/analysis/stepper.h"
#include "solver/bem/structure/bodies.h"
#include "solver/contact/zones.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/post/results/history.h"
#include "solver/post/results/surface_stress.h"

namespace sgbem {

/// The contact solution at the end of one step. Vectors are indexed by the contact nodes of `pairing`.
struct Contacts {
  const Pairing& pairing;
  const Zones& zones;
  double twice_interface_energy;  ///< twice the energy stored in the normal compliance and the bonds
  Vector force;
  std::vector<std::int8_t> status;

  const std::vector<ContactNode>& nodes() const { return pairing.nodes; }
  double pressure(int node) const { return force[node] / pairing.nodes[node].area(); }
  double shear(int node) const { return force[pairing.tangential_row(node)] / pairing.nodes[node].area(); }
  Vec2 traction(int node) const { return {pressure(node), shear(node)}; }
  bool is_bonded(int node) const { return status[node] == Status::bonded; }
  /// Returns the normal contact force, or 0 at a bonded node.
  double unbonded_force(int node) const { return is_bonded(node) ? 0 : force[node]; }
  /// Whether a zone of contact, stick or bonding ends between two adjacent nodes. Where the slip reverses, a stick zone
  /// lies between them, however narrow it is.
  bool is_zone_end_between(int a, int b) const {
    return status[a] != status[b] || (status[a] == Status::slip && shear(a) * shear(b) < 0);
  }
  bool is_beside_zone_end(int node) const {
    return std::ranges::any_of(std::array{zones.neighbour(node, 0), zones.neighbour(node, 1)},
                               [&](int next) { return next >= 0 && is_zone_end_between(node, next); });
  }
  std::vector<Zones::Zone> closed_zones() const { return zones.list(force, status); }
};

/// The elastic fields of several steps, in the bodies' local axes.
struct StepFields : Bodies::Fields {
  Matrix all_tractions;  ///< the element tractions, including those of contact
  Matrix nodal_forces;   ///< the sum of loads, reactions and contact forces
};

/// The inputs of the fatigue parameters, with a row for each node and a column for each step.
struct FatigueFields {
  SurfaceStresses stress;
  std::optional<SurfaceStresses> elastic;  ///< the elastic part of the stress; only with viscosity
  Matrix shear;                            ///< the tangential contact traction, as in the output ContactShear
  Matrix slip;
};

/// Returns the index in the ascending `times` of each output time that they reach.
std::vector<int> output_indices(const Setup& setup, const std::vector<double>& times);

/// The accepted steps of a run: its history table, and any field on demand. All checks, error estimates and outputs use
/// this interface, so they are independent of small or large sliding.
class SolutionHistory {
 public:
  /// The physical kind of a history column. A column's error is measured relative to the maximum of its kind.
  enum class Quantity {
    other,
    force,
    moment,
    displacement,
    rotation,
    pressure,
    length,
    energy,
    work,
    dissipation,
    wear
  };

  struct Column {
    std::string name;
    Quantity quantity = Quantity::other;
    int pair = -1;
  };

  struct Wear {
    double depth = 0;
    int node = 0;  ///< the index of the mesh node
  };

  SolutionHistory(const SolutionHistory&) = delete;
  SolutionHistory& operator=(const SolutionHistory&) = delete;
  virtual ~SolutionHistory() = default;

  static std::vector<Column> columns_of(const Structure& structure);
  /// Returns the number of bytes that one step's row of the history table adds to the memory in use.
  static double bytes_per_row(const Structure& structure);

  int size() const { return count(times_); }
  const std::vector<double>& times() const { return times_; }
  /// Returns the viscous dissipation up to the end of each step.
  const std::vector<double>& viscous_dissipations() const { return viscous_dissipations_; }
  /// Returns the first step that ends at or after `time`, or `size()` if there is none.
  int step_at(double time) const;
  /// The steps that end at the output times.
  std::vector<int> output_steps() const { return output_indices(model.setup, times_); }
  bool is_output(int step) const;
  bool is_unloaded(int step) const { return step == 0 && model.setup.initial_state == InitialState::unloaded; }
  /// False for the transient states within a snap-through, which are excluded from all checks.
  virtual bool is_persistent(int /*step*/) const { return true; }
  /// Whether the contact pressure of a step is representative. A travelling contact may wedge between two output times.
  virtual bool is_representative(int /*step*/) const { return true; }
  std::vector<int> persistent_steps() const;
  const History& history() const { return history_; }
  const std::vector<Column>& columns() const { return columns_; }

  virtual const std::vector<ContactEdge>& edges() const = 0;
  virtual Contacts contacts(int step) const = 0;
  /// Like `contacts`, but may omit nodes far from contact. It is cheaper, so use it in loops over all steps.
  virtual Contacts near_contacts(int step) const { return contacts(step); }
  /// Returns a reference-configuration pairing with all initially bonded nodes. Its node order indexes the bond damage.
  virtual const Pairing& bonds() const = 0;
  Vector damage(int step) const {
    return law_state(step)[Variable::damage].tail(model.has_bonds() ? bonds().size() : 0);
  }
  /// Returns every pairing that any step has used.
  virtual std::vector<const Pairing*> pairings() const = 0;
  /// Returns the history variables of the interface laws, such as slip, wear and damage, at the points that store them.
  virtual LawState law_state(int step) const = 0;
  /// Returns each contact node's gap under `displacement`, including wear.
  virtual Vector gaps(int step, const ConstMatrixView& displacement) const = 0;
  /// Returns the gap that each contact node would have at zero strain.
  virtual Vector clearance(int step) const = 0;

  // The returned matrices have a column for each of `steps`. With viscosity, they belong to the displacement u if
  // `actual`, and otherwise to the fictitious displacement u + (relaxation time) du/dt, which gives the stress.
  virtual StepFields fields(const std::vector<int>& steps, bool actual) const = 0;
  /// Returns the stresses that the outputs show, whose cusps are recovered.
  SurfaceStresses stresses(const std::vector<int>& steps, const Bodies::Fields& fields) const;
  virtual SurfaceStresses nodal_stresses(const std::vector<int>& steps, const Bodies::Fields& fields,
                                         bool actual) const = 0;
  virtual FatigueFields fatigue_fields(const std::vector<int>& steps) const = 0;

  /// Whether a step's fields equal the linear interpolation of the previous and next steps, as under proportional
  /// loading. No field can then have an extremum at that step.
  virtual bool is_linear_in_time(int /*step*/) const { return false; }
  /// Returns the pair's maximum wear depth after the last step, and its location.
  Wear deepest_wear(int pair) const;

  const Structure& structure;
  const Model& model;
  const BodyLoads& body_loads;
  const MaterialPoints& points;
  const std::vector<FarSide> far_sides;  ///< by element

 protected:
  SolutionHistory(const Structure& structure, const BodyLoads& body_loads, const MaterialPoints& points);

  /// Returns the worn area per unit integral of pressure * slip, by wearing point (row) and Wear table row (column).
  Matrix wear_weights(const MaterialPoints& points) const;
  /// Throws if there are too many steps.
  void add_step(const StepState& now);
  /// Adds a row of the history for the last step, with the iterations and residuals of all steps since the last row.
  void add_row(const StepState& now, const std::vector<double>& probes, const Matrix& wear_weights);

  const SurfaceStressRecovery surface_;

 private:
  std::vector<double> times_;
  std::vector<double> viscous_dissipations_;
  std::vector<Column> columns_;
  History history_;
  int iterations_ = 0;
  double residual_ = 0;
};

/// Returns each pair's number in the outputs, which is its row of Contacts. Automatically detected pairs are numbered
/// after those, but get -1 and are omitted if they touch neither initially nor in any step.
std::vector<int> number_pairs(const SolutionHistory& solution);

/// Returns the history without the columns of omitted pairs, or nothing if no pair is omitted.
std::optional<History> without_omitted_pairs(const SolutionHistory& solution, const std::vector<int>& numbers);

}  // namespace sgbem
