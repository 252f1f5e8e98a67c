#pragma once

#include <set>
#include "solver/driver/adapt/paths.h"
#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"
#include "solver/post/accuracy/cohesive_zone.h"
#include "solver/post/accuracy/singular_points.h"

namespace sgbem {

/// A place with this fraction of the highest may yet turn out to be the highest.
constexpr double rival_peak = 0.8;

/// The highest tension counts if it is at least this fraction of the highest compression, and the other way round.
constexpr double lesser_peak = 0.3;

/// What a run shows that its mesh needs for a tolerance: how far off it is, and the plan of a mesh that would do.
class RefinementCriteria {
 public:
  /// Without `may_coarsen`, no element of the plan is longer than it is now.
  RefinementCriteria(const Geometry& geometry, const GeneratedMesh& meshing, const Run& run, double tolerance,
                     bool may_coarsen);

  double error() const { return worst_.error; }

  /// What is furthest off, and where.
  std::string worst() const;
  /// Whether the elements at that place are as short as any may be.
  bool is_worst_at_limit() const;

  /// By pair: whether it closes near a singular point.
  const std::vector<bool>& singular_pairs() const { return singular_; }

  const MeshPlan& plan() const { return plan_; }

  /// The largest size of SurfaceStress away from singular points.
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

  /// What a node of either side has to do with the contact.
  struct Contact {
    bool at_zone_end = false;
    bool has_friction = false;  ///< at that end; without it the stress has a kink there, but no peak
    double stuck_in = 0;        ///< if it sticks, the length of its closed zone
  };

  // needs.cpp
  void note(double error, const char* quantity, int node);
  CurvePoint station_of(int node) const;
  double size_at(int node) const;
  void limit_around(CurvePoint station, double shift, double reach, double size);
  void plan_stiffness(const Estimate& estimate, bool may_coarsen);
  void plan_bumps(int element, double error, const char* quantity);

  // stress_needs.cpp
  void plan_stress_peaks(const Matrix& stress);
  void plan_stress_peak(const Eigen::Ref<const Vector>& stress, int node, const Contact& contact);
  void plan_pole(const Eigen::Ref<const Vector>& stress, int node, double peak);
  void plan_hoop_stress(const Matrix& hoop);
  void plan_even_curve(int node);
  void plan_curve(int node, double weight);
  void plan_far_side(const Eigen::Ref<const Vector>& stress, int element);
  void plan_stress_at_bumps(const Matrix& stress);
  std::vector<Contact> contacts_at(const Contacts& contacts) const;

  // contact_needs.cpp
  void limit_contact(const ContactNode& node, double shift, double reach, double size);
  void plan_contacts();
  void plan_zone_ends(const Contacts& contacts, const std::vector<double>& longest);
  void plan_zone(const Contacts& contacts, const Zones::Zone& zone, double highest, double longest);
  void plan_dip(const Contacts& contacts, const Zones::Zone& zone, int node);
  void plan_pressure_peaks(const Contacts& contacts, const Zones::Zone& zone, double highest);
  void plan_pressure_peak(const Contacts& contacts, const Zones::Zone& zone, int top, double highest);
  double width_around(const Contacts& contacts, const Zones::Zone& zone, int top) const;
  void plan_near_edges(double highest);
  double stuck_peak_miss(int node, double zone_length) const;
  bool has_smooth_peak(const Contacts& contacts, const Zones::Zone& zone) const;

  // path_needs.cpp
  void plan_paths(double error, int worst, double allowed);
  void limit_paths(const std::vector<double>& sizes);

  // bond_needs.cpp
  void plan_bonds();
  void plan_bond_peaks();
  void plan_cohesive_zone(const CohesiveZone& zone);

  const Geometry& geometry_;
  const GeneratedMesh& meshing_;
  const Mesh& mesh_;
  const Run& run_;
  double aim_;  ///< the error that the plan is made for
  Paths paths_;
  std::vector<bool> singular_;  ///< by pair
  std::vector<SingularPoint> singular_points_;
  std::vector<bool>
      is_singular_;  ///< by node: whether it lies near one of those, or is touched by a contact that travels
  std::set<std::pair<int, int>> closes_;         ///< the pairs and nodes of the contact nodes that ever close
  std::map<std::pair<int, bool>, Mean> doubts_;  ///< by pair, of the ends of its closed and of its sticking zones
  double stiffness_error_ = 0;
  double noise_ = 0;                       ///< a contact force below this is rounding
  std::array<double, 2> peak_stresses_{};  ///< in tension and in compression
  Worst worst_;
  MeshPlan plan_;
};

/// An element is divided into at most this many in a round, since what it shows of finer ones is only a guess.
constexpr double most_parts = 6;

/// A singular point may be refined this much in a round, since that takes few elements.
constexpr double most_parts_at_point = 40;

}  // namespace sgbem
