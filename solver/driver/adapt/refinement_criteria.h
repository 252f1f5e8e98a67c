#pragma once

#include <set>
#include "solver/driver/adapt/contact_paths.h"
#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"
#include "solver/post/accuracy/singular_points.h"

namespace sgbem {

/// A value above this fraction of the maximum is refined as a peak, since it may become the maximum on a finer mesh.
constexpr double candidate_peak_fraction = 0.8;
/// The smaller of the tensile and compressive peaks is resolved only if it is at least this fraction of the larger.
constexpr double secondary_peak_fraction = 0.3;

/// Estimates a run's error in every quantity that the tolerance covers, and plans a mesh that would meet the tolerance.
/// Each plan_ function records the error of one quantity, and adds the size limits that would reduce it to the target.
class RefinementCriteria {
 public:
  /// Unless `may_coarsen` is set, no planned element is longer than the current one.
  RefinementCriteria(const Geometry& geometry, const GeneratedMesh& meshing, const Run& run, double tolerance,
                     bool may_coarsen);

  double error() const { return worst_.error; }

  /// Returns the quantity with the largest error and its position, as text.
  std::string worst() const;
  /// Whether the elements at the largest error already have the minimum allowed length.
  bool is_worst_at_limit() const;
  /// Returns, for each contact pair, whether the pair has contact near a stress singularity.
  const std::vector<bool>& singular_pairs() const { return singular_pairs_; }

  const MeshPlan& plan() const { return plan_; }

  /// Returns the maximum magnitude of SurfaceStress away from singular points.
  double peak_stress() const { return std::max(peak_stresses_[0], peak_stresses_[1]); }

 private:
  struct Worst {
    double error = 0;
    const char* quantity = "the stiffness";
    int node = 0;
  };

  struct Mean {
    double sum = 0;
    int number = 0;

    void add(double value) { sum += value, ++number; }
    double mean() const { return sum / number; }
  };

  /// The contact conditions at a mesh node of either side.
  struct Contact {
    bool at_zone_end = false;
    bool has_friction = false;           ///< whether a contact or stick zone ends here with friction: a stress peak
    double sticking_contact_length = 0;  ///< the pair's contact length if the node sticks, otherwise 0
  };

  // refinement_criteria.cpp
  void record_error(double error, const char* quantity, int node);
  CurvePoint curve_point(int node) const;
  double size_at(int node) const;
  void limit_around(CurvePoint point, double shift, double reach, double size);
  void plan_stiffness(const ErrorEstimate& estimate, bool may_coarsen);
  void plan_waviness(int element, double error, const char* quantity);

  // stress_criteria.cpp
  void plan_stress_peaks(const Matrix& stress);
  void plan_stress_peak(const Eigen::Ref<const Vector>& stress, int node, const Contact& contact);
  void plan_pole(const Eigen::Ref<const Vector>& stress, int node, double peak);
  void plan_hoop_stress(const Matrix& hoop);
  void plan_uniform_curve(int node);
  void plan_curve(int node, double weight);
  void plan_far_side(const Eigen::Ref<const Vector>& stress, int element);
  void plan_waviness_stress(const Matrix& stress);
  std::vector<Contact> contacts_at(const Contacts& contacts) const;

  // contact_criteria.cpp
  void limit_contact(const ContactNode& node, double shift, double reach, double size);
  void plan_contacts();
  void plan_zone_ends(const Contacts& contacts, const std::vector<double>& longest);
  void plan_zone(const Contacts& contacts, const Zones::Zone& zone, double highest, double longest);
  void plan_pressure_minimum(const Contacts& contacts, const Zones::Zone& zone, int node);
  void plan_pressure_peaks(const Contacts& contacts, const Zones::Zone& zone, double highest);
  void plan_pressure_peak(const Contacts& contacts, const Zones::Zone& zone, int top, double highest);
  double width_around(const Contacts& contacts, const Zones::Zone& zone, int top) const;
  void plan_near_edges(double highest);
  double max_stick_peak_error(int node, double zone_length) const;
  bool has_smooth_peak(const Contacts& contacts, const Zones::Zone& zone) const;

  // path_criteria.cpp
  void plan_paths(double error, int worst, double allowed);
  void limit_paths(const std::vector<double>& sizes);

  // bond_criteria.cpp
  void plan_bond_peaks();
  void plan_cohesive_zone(int pair);

  const Geometry& geometry_;
  const GeneratedMesh& meshing_;
  const Mesh& mesh_;
  const Run& run_;
  double target_;  ///< the error that the planned mesh should have
  ContactPaths paths_;
  std::vector<bool> singular_pairs_;  ///< by pair
  SingularPoints singular_points_;
  std::vector<bool> is_singular_;                           ///< per node: near a singular point or a travelling contact
  std::set<std::pair<int, int>> closing_nodes_;             ///< (pair, mesh node) of each contact node that ever closes
  std::map<std::pair<int, bool>, Mean> end_uncertainties_;  ///< error in a zone's end position, by (pair, is stick)
  double stiffness_error_ = 0;
  double force_noise_ = 0;                 ///< a contact force below this is round-off
  std::array<double, 2> peak_stresses_{};  ///< in tension and in compression
  Worst worst_;
  MeshPlan plan_;
};

/// The maximum number of parts into which one adaptive cycle divides an element. Predictions beyond it are unreliable.
constexpr double max_parts = 6;
/// The maximum refinement factor per adaptive cycle at a singular point, where grading adds only a few elements.
constexpr double max_singular_parts = 40;

}  // namespace sgbem
