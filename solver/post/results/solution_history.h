#pragma once

#include <optional>
#include <vector>
#include "solver/analysis/stepper.h"
#include "solver/bem/structure/bodies.h"
#include "solver/contact/zones.h"
#include "solver/geometry/outline/thickness.h"
#include "solver/post/results/history.h"
#include "solver/post/results/surface.h"

namespace sgbem {

/// The contacts at the end of one step. Vectors are by the contact nodes of its pairing.
struct Contacts {
  const Pairing& pairing;
  const Zones& zones;
  double in_layers;  ///< twice the energy that the compliance and the bonds store
  Vector force;
  std::vector<std::int8_t> status;

  const std::vector<ContactNode>& nodes() const { return pairing.nodes; }
  double pressure(int node) const { return force[node] / pairing.nodes[node].area(); }
  double shear(int node) const { return force[pairing.tangential_row(node)] / pairing.nodes[node].area(); }
  Vec2 traction(int node) const { return {pressure(node), shear(node)}; }
  bool is_bonded(int node) const { return status[node] == Status::bonded; }
  /// The normal force, unless a bond carries it.
  double pressing(int node) const { return is_bonded(node) ? 0 : force[node]; }
  std::vector<Zones::Zone> closed_zones() const { return zones.list(force, status); }
};

/// The elastic fields of some steps, in each body's own axes. With viscosity they are those of the fictitious
/// displacement.
struct StepFields : Bodies::Fields {
  Matrix all_tractions;  ///< those of the contact included
  Matrix nodal_forces;   ///< of the loads, the supports and the contact
};

/// What the measures of fatigue need of some steps, by node.
struct FatigueFields {
  SurfaceStresses stress;
  std::optional<SurfaceStresses> elastic;  ///< with viscosity, the part that the strain causes
  Matrix shear;                            ///< ContactShear
  Matrix slip;
};

/// The accepted steps of a run: its history, and any of its fields on demand. All that judges or shows a run reads it
/// through this class, and so need not know whether the edges were paired once or at every step.
class SolutionHistory {
 public:
  /// What a tolerance tells apart. Each is judged against the largest of its kind.
  enum class Quantity { other, force, moment, displacement, rotation, pressure, length };

  struct Column {
    std::string name;
    Quantity quantity = Quantity::other;
    int pair = -1;
  };

  struct Wear {
    double depth = 0;
    int node = 0;  ///< of the mesh
  };

  SolutionHistory(const SolutionHistory&) = delete;
  SolutionHistory& operator=(const SolutionHistory&) = delete;
  virtual ~SolutionHistory() = default;

  static std::vector<Column> columns_of(const Structure& structure);
  /// What a step's row adds to the memory in use.
  static double bytes_per_row(const Structure& structure);

  int size() const { return count(times_); }
  const std::vector<double>& times() const { return times_; }
  /// The first step that ends at or after a time, or `size()`.
  int step_at(double time) const;
  /// The steps that end at the output times.
  std::vector<int> output_steps() const;
  bool is_output(int step) const;
  /// Whether a step shows a state that lasts. A snap passes through others in no time, and nothing is judged by those.
  virtual bool lasts(int /*step*/) const { return true; }
  /// Whether the contact pressure of a step is representative. A travelling contact may wedge between two output times.
  virtual bool is_representative(int /*step*/) const { return true; }
  std::vector<int> lasting_steps() const;
  const History& history() const { return history_; }
  const std::vector<Column>& columns() const { return columns_; }

  virtual const std::vector<ContactEdge>& edges() const = 0;
  virtual Contacts contacts(int step) const = 0;
  /// The same, but it may leave out nodes that are far from touching. What reads every step should ask for this.
  virtual Contacts near_contacts(int step) const { return contacts(step); }
  /// A pairing of the bodies as they were drawn, which has all nodes that were ever glued, and the damage of those.
  virtual const Pairing& bonds() const = 0;
  Vector damage(int step) const {
    return law_state(step)[Variable::damage].tail(model.has_bonds() ? bonds().size() : 0);
  }
  /// Each pairing that a step has used.
  virtual std::vector<const Pairing*> pairings() const = 0;
  /// The history variables of the interface laws, at `points`.
  virtual LawState law_state(int step) const = 0;
  /// By contact node: the gap with the wear included, and what it would be without any strain.
  virtual Vector gaps(int step, const ConstMatrixView& displacement) const = 0;
  virtual Vector clearance(int step) const = 0;

  // Matrices have a column for each of the steps.
  virtual StepFields fields(const std::vector<int>& steps) const = 0;
  virtual SurfaceStresses stresses(const std::vector<int>& steps, const Bodies::Fields& fields) const = 0;
  virtual FatigueFields fatigue_fields(const std::vector<int>& steps) const = 0;

  /// Whether a step's fields lie on the line between those of the steps before and after it, as under a steady load.
  /// No field can then have its extreme at that step.
  virtual bool is_on_the_way(int step) const = 0;
  /// After the last step.
  Wear deepest_wear(int pair) const;

  const Structure& structure;
  const Model& model;
  const BodyLoads& body_loads;
  const MaterialPoints& points;
  const std::vector<FarSide> far_sides;  ///< by element

 protected:
  SolutionHistory(const Structure& structure, const BodyLoads& body_loads, const MaterialPoints& points);

  /// By material point and row of Wear, the area that a unit wear integral removes.
  Matrix wear_weights(const MaterialPoints& points) const;
  /// Throws if there are too many steps.
  void add_step(const StepState& now);
  /// Adds a row of the history for the last step, with the iterations and residuals of all steps since the last row.
  void add_row(const StepState& now, const std::vector<double>& probes, const Matrix& wear_weights);

  const Surface surface_;

 private:
  std::vector<double> times_;
  std::vector<Column> columns_;
  History history_;
  int iterations_ = 0;
  double residual_ = 0;
};

}  // namespace sgbem
