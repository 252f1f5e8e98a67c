#include "solver/geometry/curve.h"

#include "solver/geometry/joints.h"

namespace sgbem {
namespace {

/// Maximum number of Gauss-Seidel sweeps. Each sweep at least halves the error, so this reaches machine precision.
constexpr int max_sweeps = 60;
constexpr double sweep_tolerance = 1e-14;  ///< radians; the sweeps stop when no tangent turns by more
/// Radians. A segment is an arc if its two tangent-chord angles differ by less, and straight if both are smaller.
constexpr double tilt_tolerance = 1e-11;

/// Solves for the tangents that make the curvature continuous. The unknown at a spline point is the angle from the
/// tangent to the next chord; the angle to the previous chord is the turning angle minus that unknown. A corner imposes
/// no tangent, so a segment that ends at a corner is a circular arc.
class Spline {
 public:
  Spline(const Polyline& line, std::vector<Joint> joints) : line_(line), joints_(std::move(joints)) {
    std::vector<int> unknown;
    for (int i = 0; i < line.points(); ++i) {
      if (joints_[i].kind != Joint::Kind::spline) continue;
      unknown.push_back(i);
      joints_[i].tilt = std::asin(std::clamp(line.curvature[i] * line.length[i] / 2, -1.0, 1.0));
    }
    double change = infinity;
    for (int sweep = 0; sweep < max_sweeps && change > sweep_tolerance; ++sweep) {
      change = 0;
      for (const int i : unknown) change = std::max(change, std::abs(match_curvatures(i)));
    }
  }

  bool is_corner(int point) const { return joints_[point].kind == Joint::Kind::corner; }

  std::array<double, 2> tilts(int segment) const {
    const int end = line_.end_of(segment, 1);
    const double first = joints_[segment].tilt;
    const double last = line_.turning_angle[end] - joints_[end].tilt;
    if (is_corner(segment)) return is_corner(end) ? std::array{0.0, 0.0} : std::array{last, last};
    return {first, is_corner(end) ? first : last};
  }

 private:
  /// One Gauss-Seidel update: turns the tangent at a point to cancel the curvature jump there. Returns the correction.
  double match_curvatures(int point) {
    double jump = 0;
    double rate = 0;
    for (const int direction : {0, 1}) {
      const int segment = line_.segment_at(point, direction);
      const std::array<double, 2> both = tilts(segment);
      const double near = both[1 - direction];
      const double far = both[direction];
      const double curvature = (2 * std::sin((near + far) / 2) + 3 * (near - far)) / line_.length[segment];
      jump += direction == 1 ? curvature : -curvature;
      rate += (is_corner(line_.neighbour(point, direction)) ? 2 : 4) / line_.length[segment];
    }
    joints_[point].tilt -= jump / rate;
    return jump / rate;
  }

  const Polyline& line_;
  std::vector<Joint> joints_;
};

}  // namespace

Curve fit_curve(const Polyline& line, double corner_angle) {
  const Spline spline(line, find_joints(line, corner_angle));
  Curve curve;
  for (int i = 0; i < line.points(); ++i) curve.corner.push_back(spline.is_corner(i));
  for (int s = 0; s < count(line.length); ++s) {
    std::array<double, 2> tilts = spline.tilts(s);
    const double noise = std::max(line.noise[s], line.noise[line.end_of(s, 1)]);
    if (std::abs(tilts[0] - tilts[1]) < tilt_tolerance) tilts[0] = tilts[1] = (tilts[0] + tilts[1]) / 2;
    const bool straight =
        std::max(std::abs(tilts[0]), std::abs(tilts[1])) <= (corner_angle == 0 ? infinity : tilt_tolerance + noise / 4);
    curve.tilts.push_back(straight ? std::array{0.0, 0.0} : tilts);
  }
  return curve;
}

}  // namespace sgbem
