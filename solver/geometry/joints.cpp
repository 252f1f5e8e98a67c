#include "solver/geometry/joints.h"

#include <array>
#include <optional>

namespace sgbem {
namespace {

/// Degrees. A larger turning angle is a corner even if marked smooth. A circle of three points has 120 degrees.
constexpr double max_smooth_angle = 125;
/// A segment longer than its neighbours by this factor is a flat between curves, unless the curvature is similar.
constexpr double min_flat_length_ratio = 3.1;
/// The curvature at the end of a long segment counts as similar to that at the next point if their relative difference
/// is below this. Next to a tangent flat the difference is 0.75 or more.
constexpr double similar_curvature_tolerance = 0.31;
/// Points next to a junction lie on a circular arc if the curvature change between them is below this fraction of the
/// jump at the junction. On a general smooth curve, successive changes are about equal.
constexpr double arc_curvature_tolerance = 0.021;
/// An arc of only three segments also requires a curvature jump of this fraction of its curvature. Otherwise the points
/// could be a symmetric sample around the vertex of an ellipse.
constexpr double min_curvature_jump = 0.21;
/// Two lines or arcs are tangent if the kink between them is below this fraction of their summed |tangent-chord angle|.
constexpr double tangency_tolerance = 0.05;
/// A piece of at most this many segments between corners, lines or arcs may be drawn lines, or a sample of a curve.
constexpr int max_short_segments = 8;
/// It is a curve if its curvature changes from point to point by at most this fraction of its largest magnitude.
constexpr double max_curvature_change = 0.6;
/// Two adjacent segments are evenly spaced if their lengths differ by at most this factor, which admits a graded mesh.
constexpr double max_even_ratio = 1.55;

class JointFinder {
 public:
  JointFinder(const Polyline& line, double corner_angle) : line_(line), corner_(line.points()) {
    for (int i = 0; i < line.points(); ++i) {
      const double limit = radians(line.mark[i] < 0 && corner_angle > 0 ? max_smooth_angle : corner_angle);
      corner_[i] = line.mark[i] > 0 || line.neighbour(i, 0) < 0 || line.neighbour(i, 1) < 0 ||
                   std::abs(line.turning_angle[i]) > std::max(limit - angle_tolerance, line.noise[i] + angle_tolerance);
    }
    for (int s = 0; s < count(line.length); ++s)
      straight_.push_back(corner_angle == 0 || is_collinear(s) || is_long_flat(s));
    straighten_short_pieces();
  }

  Joint joint(int point) const {
    if (corner_[point]) return {};
    const std::optional<double> before = known_tilt(point, 0);
    const std::optional<double> after = known_tilt(point, 1);
    const double turning_angle = line_.turning_angle[point];
    if (!before && !after) return {Joint::Kind::spline};
    if (!before || !after) return {Joint::Kind::junction, after ? *after : turning_angle - *before};
    const double tilts = std::abs(*before) + std::abs(*after);
    const double kink = turning_angle - *before - *after;
    if (std::abs(kink) > tangency_tolerance * tilts + line_.noise[point] + angle_tolerance) {
      return {line_.mark[point] < 0 ? Joint::Kind::spline : Joint::Kind::corner};
    }
    return {Joint::Kind::junction, *after + (tilts > 0 ? kink * std::abs(*after) / tilts : 0)};
  }

 private:
  bool bends(int point) const { return !corner_[point] && std::abs(line_.turning_angle[point]) >= angle_tolerance; }

  /// Returns whether the curve bends in opposite senses on the two sides of a point with zero turning angle.
  bool is_inflection(int point) const {
    for (const int direction : {0, 1}) {
      const int next = line_.neighbour(point, direction);
      if (!bends(next) || !bends(line_.neighbour(next, direction))) return false;
    }
    return line_.turning_angle[line_.neighbour(point, 0)] * line_.turning_angle[line_.neighbour(point, 1)] < 0;
  }

  bool is_collinear(int segment) const {
    const auto collinear = [&](int point) { return !corner_[point] && !bends(point) && !is_inflection(point); };
    return collinear(line_.end_of(segment, 0)) || collinear(line_.end_of(segment, 1));
  }

  bool is_long_flat(int segment) const {
    for (const int direction : {0, 1}) {
      const int point = line_.end_of(segment, direction);
      if (corner_[point]) continue;
      const int beyond = line_.neighbour(point, direction);
      const double difference = std::abs(line_.curvature[point] - line_.curvature[beyond]);
      if (!corner_[beyond] && difference < similar_curvature_tolerance * std::abs(line_.curvature[point])) return false;
      if (line_.length[segment] <= min_flat_length_ratio * line_.length[line_.segment_at(point, direction)])
        return false;
    }
    return true;
  }

  /// Marks each short piece between corners, lines and arcs as straight segments, unless its points indicate a curve.
  /// Such a piece is a chamfer, a taper, a blunt wedge or a step.
  void straighten_short_pieces() {
    std::vector<int> lines;
    const auto is_break = [&](int point) { return corner_[point] || known_tilt(point, 0) || known_tilt(point, 1); };
    for (int first = 0; first < count(straight_); ++first) {
      if (straight_[first] || !is_break(first)) continue;
      std::vector<int> points{first, line_.end_of(first, 1)};
      while (count(points) <= max_short_segments && !is_break(points.back()))
        points.push_back(line_.neighbour(points.back(), 1));
      if (is_break(points.back()) && !is_curve(points)) lines.insert(lines.end(), points.begin(), points.end() - 1);
    }
    for (const int segment : lines) straight_[segment] = true;
  }

  /// Whether the two segments at a point have like lengths, as those of a sampled curve do.
  bool is_even(int point) const {
    const auto [shorter, longer] =
        std::minmax(line_.length[line_.segment_at(point, 0)], line_.length[line_.segment_at(point, 1)]);
    return longer <= max_even_ratio * shorter;
  }

  /// Whether the points of a short piece, its two ends included, sample a curve.
  bool is_curve(const std::vector<int>& points) const {
    const int segments = count(points) - 1;
    std::vector<double> curvatures;
    double noise = 0;
    bool all_even = true;
    bool meets_arc = false;
    for (int k = 0; k <= segments; ++k) {
      const int point = points[k];
      if (corner_[point]) continue;
      const int inward = k == 0 ? 1 : 0;
      const bool is_end = k == 0 || k == segments;
      const double length = line_.length[line_.segment_at(point, inward)];
      const bool meets_line = is_end && straight_[line_.segment_at(point, 1 - inward)];
      if (line_.mark[point] < 0 && (!is_end || meets_line)) return true;
      if (is_end && known_tilt(point, inward)) return true;  // the piece is an arc
      noise = std::max(noise, line_.noise[point] / length);
      all_even = all_even && (meets_line || is_even(point));
      meets_arc |= is_end && !meets_line;
      if (!is_end) curvatures.push_back(line_.curvature[point]);
      // Two segments have one curvature, which is compared with those that would make the ends tangent.
      if (is_end && segments == 2)
        curvatures.push_back(2 * (line_.turning_angle[point] - known_tilt(point, 1 - inward).value_or(0)) / length);
    }
    if (all_even && (segments > 3 || meets_arc)) return true;
    // Any symmetric trapezoid lies on a circle.
    if (count(curvatures) < 2 || (segments == 3 && !all_even)) return false;
    double change = 0;
    for (int k = 1; k < count(curvatures); ++k) change = std::max(change, std::abs(curvatures[k] - curvatures[k - 1]));
    const auto [low, high] = std::ranges::minmax(curvatures);
    return change <= max_curvature_change * std::max(high, -low) + noise;
  }

  /// Returns the curvature of the arc or line that ends at the point, if the points in `direction` lie on one.
  std::optional<double> arc_curvature(int point, int direction) const {
    const int first = line_.neighbour(point, direction);
    if (corner_[first]) return std::nullopt;
    const double own_length = line_.length[line_.segment_at(point, direction)];
    const double curvature = line_.curvature[first];
    const double jump = std::abs(line_.curvature[point] - curvature);
    const double noise = (line_.noise[first] + angle_tolerance) / own_length;
    if (jump < 4 * noise) return std::nullopt;
    const auto continues = [&](int from) {
      const int next = line_.neighbour(from, direction);
      const double spacing = std::min(1.0, line_.length[line_.segment_at(from, direction)] / own_length);
      return !corner_[next] && !straight_[line_.segment_at(from, direction)] &&
             std::abs(line_.curvature[next] - line_.curvature[from]) <=
                 arc_curvature_tolerance * jump * spacing + noise;
    };
    const bool found = continues(first) &&
                       (continues(line_.neighbour(first, direction)) ||
                        (jump > min_curvature_jump * std::abs(curvature) && (is_even(first) || line_.mark[first] < 0)));
    return found ? std::optional(curvature) : std::nullopt;
  }

  /// Returns the tangent-chord angle of the segment on one side of a point, if it belongs to a straight line or an arc.
  std::optional<double> known_tilt(int point, int direction) const {
    const int segment = line_.segment_at(point, direction);
    if (straight_[segment]) return 0;
    const std::optional<double> curvature = arc_curvature(point, direction);
    if (!curvature) return std::nullopt;
    return std::asin(std::clamp(*curvature * line_.length[segment] / 2, -1.0, 1.0));
  }

  const Polyline& line_;
  std::vector<bool> corner_;
  std::vector<bool> straight_;  ///< one per segment
};

}  // namespace

std::vector<Joint> find_joints(const Polyline& line, double corner_angle) {
  const JointFinder finder(line, corner_angle);
  std::vector<Joint> joints(line.points());
  for (int i = 0; i < line.points(); ++i) joints[i] = finder.joint(i);
  return joints;
}

}  // namespace sgbem
