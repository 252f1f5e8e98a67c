#pragma once

#include "solver/driver/run.h"
#include "solver/model/meshing/plan.h"
#include "solver/post/accuracy/peaks.h"

namespace sgbem {

/// The fraction below which a result arises at the scale of single elements. A dissipation is judged relative to at
/// least this fraction of the stored energy, which is far below the damping of the material itself. The zones of a
/// contact that is being released are not covered below this fraction of its largest force.
constexpr double negligible_fraction = 1e-3;

/// A prediction that the elements of the length `size` in `interval` cause a relative error, which falls like
/// size^order. Indicators steer the mesh. A wrong one costs time but not accuracy, since a comparison certifies.
struct Indicator {
  enum class Role {
    share,       ///< an error that marks elements, but calls for no cycle by itself
    prediction,  ///< an error that the comparison of two meshes measures too
    unresolved   ///< the error of a feature that both meshes of a comparison may lack, so that it must be added
  };

  const char* quantity = "";
  CurveInterval interval;
  double size = infinity;
  double error = 0;
  double order = 0;  ///< 0 if the error does not fall until the elements resolve some feature
  Role role = Role::prediction;
};

/// A run on a generated mesh.
struct MeshedRun {
  MeshedRun(const Geometry& geometry, std::shared_ptr<const GeneratedMesh> meshing, std::shared_ptr<const Run> run);

  /// Returns the length of the longer element at a node.
  double size_at(int node) const;
  /// Returns the interval of the half-length `reach` around a point that is `shift` further along the boundary.
  CurveInterval around(CurvePoint point, double reach, double shift = 0) const;
  /// Returns the intervals that must be refined for a contact node. In large sliding they include the opposite side. In
  /// small sliding that side gets matching nodes instead.
  std::vector<CurveInterval> around(const ContactNode& node, double reach, double shift = 0) const;

  const Geometry& geometry;
  const std::shared_ptr<const GeneratedMesh> meshing;
  const std::shared_ptr<const Run> run;
  const Mesh& mesh;
  const StressPeaks peaks;
  std::vector<int> frictional_corners;   ///< the singular points on the edges of pairs with friction, in small sliding
  double highest_pressure = tiny;        ///< of all contacts, outside the exempt zones
  std::vector<double> longest_contacts;  ///< per pair: the scale of its zones' lengths
};

/// All indicators of a run, and the nodes that the next mesh should have.
struct Indicators {
  explicit Indicators(const MeshedRun& meshed);

  /// Returns the indicator of at least that role with the largest error.
  const Indicator& worst(Indicator::Role role = Indicator::Role::prediction) const;

  std::vector<Indicator> all;
  MeshPlan nodes;  ///< the required and the matching nodes, without size limits
};

/// Adds the indicators of the contact zones, the bonds and the shapes of the contact edges, and the matching nodes.
void add_contact_indicators(const MeshedRun& meshed, Indicators& indicators);

/// Returns the indicator of the input points that an element skips, given the error that they cause.
Indicator waviness_indicator(const MeshedRun& meshed, int element, double error, const char* quantity);

/// Long elements at a singular point would widen its exempt zone, of the given `radius`, over the peaks beside it.
Indicator exempt_zone_indicator(const MeshedRun& meshed, int node, double radius);

}  // namespace sgbem
