#pragma once

#include "solver/base/vec3.h"
#include "solver/filter.h"
#include "testing/support/sketch.h"

namespace sgbem::test {

/// A rotation about the origin, followed by a translation.
struct Pose {
  Vec3 axis{0, 0, 1};
  double angle = 0;
  Vec3 shift;

  Vec3 rotated(Vec3 v) const {
    return dot(axis, v) * axis + std::cos(angle) * tangential(v, axis) + std::sin(angle) * cross(axis, v);
  }
  Vec3 operator()(Vec3 point) const { return rotated(point) + shift; }
};

/// Takes the points of a plane drawing into space. The second argument runs from 0 to 1.
using Sweep = std::function<Vec3(Vec2, double)>;

Sweep extrusion(double from, double to, const Pose& pose = {});
Sweep revolution(double angle, const Pose& pose = {});  ///< about the y axis

/// The input of a solid model, for the public filter.
struct SolidCase {
  /// Adds the bodies of a plane drawing as unconnected quadratic cells. The tag `ends` is that of the two plane ends,
  /// which a full revolution does not have.
  void add(const Drawing& profile, const Sweep& sweep, int layers,
           const std::array<std::string, 2>& ends = {"back", "front"});

  /// Adds a box. Its faces have the name, and then x, y or z with a 0 for the lower face or a 1 for the upper one.
  void add_box(Vec3 low, Vec3 high, const std::string& name, double size, const Pose& pose = {});

  void add_row(const std::string& table, const Table& cells);
  void load(const std::string& tag, const std::string& kind, const std::string& value = "") {
    add_row("BoundaryConditions", {tag, kind, value});
  }

  /// Adds rows for the three components of a vector, times a formula. `kind` is such as "f" or "u".
  void load(const std::string& tag, const std::string& kind, Vec3 vector, const std::string& formula);

  void set(const std::string& property, double value) { properties[property] = {number_cell(value)}; }

  DataSet cells() const;

  Drawing drawing;
  Properties properties;
  int bodies = 0;
};

/// A solid model that SGBEMContact has solved.
struct SolidResult {
  explicit SolidResult(const SolidCase& model, const std::function<bool(double, const std::string&)>& progress = {});

  const std::vector<double>& column(const std::string& name) const;
  double last(const std::string& name) const { return column(name).back(); }
  double estimated_error() const { return filter->information("EstimatedError").numbers[0]; }
  std::string summary() const { return filter->information("Summary").texts[0]; }

  /// Returns the numbers that answer a query. Throws its error.
  std::vector<double> ask(const Table& query) const;

  std::unique_ptr<Filter> filter = Filter::create("SGBEMContact");
  std::shared_ptr<const DataSet> history;
};

inline Vec3 vector_in(const Arrays& arrays, const std::string& name, int tuple) {
  const std::vector<double>& numbers = arrays.find(name)->numbers;
  return {numbers[3 * tuple], numbers[3 * tuple + 1], numbers[3 * tuple + 2]};
}

/// Returns a model of two or three solids on coarse and unlike meshes: stacked blocks, a ball on a block, a pin in a
/// ring, a tilted block, a wedge or a bolt. Friction ranges up to 1.5, loads reverse, and most bodies float. Some have
/// viscosity, wear, compliance, bonds, body loads, found contacts or the semi-implicit scheme. `pose` moves it all.
SolidCase random_solids(unsigned seed, const Pose& pose = {});

/// Returns what a solution violates, or an empty text. It sees only the outputs, and checks the equilibrium of each
/// body, Signorini's and Coulomb's laws, the gaps between the displaced surfaces, and the energy balance.
std::string audit_solids(const SolidCase& model, const SolidResult& result);

/// Returns the largest difference between the histories of a `random_solids` model and of a moved copy, each relative
/// to the largest value of its kind.
double change_under_rotation(unsigned seed, const SolidResult& unmoved);

/// A random plane-strain or axisymmetric model, and the same as a slab or a sector between rollers.
struct SweptComparison {
  explicit SweptComparison(unsigned seed);

  std::string description;
  std::string worst_column;
  double difference = 0;  ///< relative to the largest value of its kind
  double plane_error = 0, solid_error = 0;
};

}  // namespace sgbem::test
