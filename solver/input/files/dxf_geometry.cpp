#include "solver/input/files/dxf_geometry.h"

#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"

namespace sgbem::dxf {
namespace {

using Eigen::Vector3d;

/// Minimum bulge, tan(arc angle / 4), of a polyline's arc. Flatter ones become lines: round-off would spoil the centre.
constexpr double min_bulge = 1e-7;
/// An arc is closed if its angle is within this tolerance of a multiple of 2 pi, in radians.
constexpr double full_circle_tolerance = 1e-9;
/// An arc is also closed if it exceeds 2 pi by less than this, in radians: files with few decimals round 2 pi upward.
constexpr double max_full_circle_excess = 0.02;
constexpr unsigned closed_flag = 1;           ///< Bit of group 70: the polyline or spline is closed.
constexpr unsigned polyline_3d_flag = 8;      ///< Bit of group 70: a 3D polyline, in world coordinates.
constexpr unsigned polygon_mesh_flag = 16;    ///< Bit of group 70: the POLYLINE is a polygon mesh.
constexpr unsigned polyface_mesh_flag = 64;   ///< Bit of group 70: the POLYLINE is a polyface mesh.
constexpr unsigned control_vertex_flag = 16;  ///< Bit of a VERTEX's group 70: a spline control point, off the curve.

struct Vertex {
  Vec2 point;
  double bulge = 0;
};

Vec2 xy_of(const Vector3d& point) { return {point.x(), point.y()}; }

Vector3d normal_of(const Record& entity) {
  const Vector3d normal(entity.number(210), entity.number(220), entity.number(230, 1));
  return normal.norm() > 0 ? normal.normalized() : Vector3d::UnitZ();
}

Transform plane_at_elevation(const Record& entity, double height) {
  return object_to_world(entity) * Eigen::Translation3d(0, 0, height);
}

/// Returns the end angle, in (from, from + 2 pi], of an anticlockwise arc that is not of zero length.
double end_angle(double from, double to) {
  const double sweep = to - from - 2 * pi * std::floor((to - from) / (2 * pi));
  return from + (sweep < full_circle_tolerance || sweep > 2 * pi - full_circle_tolerance ? 2 * pi : sweep);
}

/// Returns an anticlockwise arc. Equal angles give one of zero length, and angles a full turn apart a closed curve.
CadCurve conic(Vec2 centre, Vec2 first_axis, Vec2 second_axis, double from, double to) {
  const bool is_point = std::abs(to - from) < full_circle_tolerance;
  const bool is_closed = to - from > 2 * pi && to - from < 2 * pi + max_full_circle_excess;
  from = std::remainder(from, 2 * pi);
  return {CadCurve::Kind::conic,
          {centre, centre + first_axis, centre + second_axis},
          from,
          is_point ? from : end_angle(from, is_closed ? from : to)};
}

CadCurve segment(const Vertex& start, Vec2 end) {
  const double bulge = start.bulge;
  if (std::abs(bulge) < min_bulge || start.point == end) return {.points = {start.point, end}};
  const Vec2 centre = lerp(start.point, end, 0.5) + (1 / bulge - bulge) / 4 * left(end - start.point);
  const Vec2 radius = start.point - centre;
  return {CadCurve::Kind::conic,
          {centre, start.point, centre + (bulge > 0 ? left(radius) : -left(radius))},
          0,
          4 * std::atan(std::abs(bulge))};
}

std::vector<CadCurve> polyline(const std::vector<Vertex>& vertices, bool closed) {
  std::vector<CadCurve> curves;
  for (int i = 0; i + (closed ? 0 : 1) < count(vertices); ++i)
    curves.push_back(segment(vertices[i], vertices[(i + 1) % count(vertices)].point));
  return curves;
}

/// Returns the largest start width (group 40), end width (41) or constant width (43) of a polyline or a vertex.
double largest_width(const Record& record) {
  double width = 0;
  for (const Group& group : record.groups) {
    if (group.code == 40 || group.code == 41 || group.code == 43) width = std::max(width, group.number());
  }
  return width;
}

EntityGeometry read_lwpolyline(const Record& entity) {
  std::vector<Vertex> vertices;
  for (const Group& group : entity.groups) {
    if (group.code == 10) vertices.push_back({{group.number(), 0}});
    if (group.code == 20 && !vertices.empty()) vertices.back().point.y = group.number();
    if (group.code == 42 && !vertices.empty()) vertices.back().bulge = group.number();
  }
  return {polyline(vertices, entity.has_flag(70, closed_flag)), plane_at_elevation(entity, entity.number(38)), 0,
          largest_width(entity)};
}

/// Returns a geometry without curves, in the horizontal plane at the first of its points' `heights`, if there are any.
EntityGeometry horizontal_plane(const std::vector<double>& heights) {
  if (heights.empty()) return {};
  const auto [low, high] = std::ranges::minmax_element(heights);
  return {{}, Transform(Eigen::Translation3d(0, 0, heights[0])), *high - *low};
}

std::optional<EntityGeometry> read_polyline(const Record& entity, const std::vector<Record>& records) {
  if (entity.has_flag(70, polygon_mesh_flag) || entity.has_flag(70, polyface_mesh_flag)) return std::nullopt;
  std::vector<Vertex> vertices;
  std::vector<double> heights;
  double width = largest_width(entity);
  for (const Record& record : records) {
    if (record.has_flag(70, control_vertex_flag)) continue;
    vertices.push_back({xy_of(point_of(record, 10)), record.number(42)});
    heights.push_back(record.number(30));
    width = std::max(width, largest_width(record));
  }
  EntityGeometry geometry{{}, plane_at_elevation(entity, entity.number(30)), 0, width};
  if (entity.has_flag(70, polyline_3d_flag)) geometry = horizontal_plane(heights);
  geometry.curves = polyline(vertices, entity.has_flag(70, closed_flag));
  return geometry;
}

std::vector<double> numbers_of(const Record& record, int code) {
  std::vector<double> numbers;
  for (const Group& group : record.groups) {
    if (group.code == code) numbers.push_back(group.number());
  }
  return numbers;
}

std::vector<Vec2> points_of(const Record& record, int code) {
  std::vector<Vec2> points;
  for (const Group& group : record.groups) {
    if (group.code == code) points.push_back({group.number(), 0});
    if (group.code == code + 10 && !points.empty()) points.back().y = group.number();
  }
  return points;
}

/// Supplies defaults for a spline's degree, weights and knots, which some programs omit.
void supply_defaults(CadCurve::Basis& basis, int points) {
  std::vector<double>& knots = basis.knots;
  if (basis.degree < 1) basis.degree = knots.empty() ? 3 : count(knots) - points - 1;
  if (basis.weights.empty()) basis.weights.resize(points, 1);
  if (!knots.empty()) return;
  basis.degree = std::min(basis.degree, points - 1);
  for (int k = 0; k <= points + basis.degree; ++k) knots.push_back(std::clamp(k, basis.degree, points));
}

bool is_valid_basis(const CadCurve::Basis& basis, int points) {
  const auto is_positive = [](double weight) { return weight > 1e-30; };
  return basis.degree >= 1 && basis.degree <= std::min(max_spline_degree, points - 1) &&
         count(basis.knots) == points + basis.degree + 1 && std::is_sorted(basis.knots.begin(), basis.knots.end()) &&
         count(basis.weights) == points && std::all_of(basis.weights.begin(), basis.weights.end(), is_positive);
}

EntityGeometry spline(const Record& entity) {
  const std::vector<Vec2> controls = points_of(entity, 10);
  EntityGeometry geometry = horizontal_plane(numbers_of(entity, controls.size() > 1 ? 30 : 31));
  if (controls.size() < 2) {
    const auto direction = [&](int code) {
      const Vec2 tangent = xy_of(point_of(entity, code));
      return norm(tangent) > 0 ? std::optional(unit(tangent)) : std::nullopt;
    };
    geometry.curves =
        interpolating_spline(points_of(entity, 11), entity.has_flag(70, closed_flag), {direction(12), direction(13)});
    return geometry;
  }
  CadCurve::Basis basis{static_cast<int>(std::clamp(entity.number(71), 0.0, max_spline_degree + 1.0)),
                        numbers_of(entity, 40), numbers_of(entity, 41)};
  supply_defaults(basis, count(controls));
  if (!is_valid_basis(basis, count(controls))) {
    throw Error("The spline" + (entity.line > 0 ? " in line " + std::to_string(entity.line) : "") + " from " +
                to_text(controls[0]) + " has knots or weights that do not fit its points, or a degree above " +
                std::to_string(max_spline_degree) + ". Draw it again, or export splines as polylines.");
  }
  geometry.curves = split_spline(controls, basis);
  return geometry;
}

/// Reads an ELLIPSE. Unlike a circle's centre, its centre and major axis are given in world coordinates.
EntityGeometry ellipse(const Record& entity) {
  const Vector3d major = point_of(entity, 11);
  const Vector3d normal = normal_of(entity);
  const Vector3d minor = entity.number(40, 1) * normal.cross(major);
  Transform transform = Transform::Identity();
  transform.translation() = point_of(entity, 10);
  transform.linear() << major, minor, normal;
  return {{conic({}, {1, 0}, {0, 1}, entity.number(41), entity.number(42, 2 * pi))}, transform};
}

}  // namespace

Vector3d point_of(const Record& record, int code) {
  return {record.number(code), record.number(code + 10), record.number(code + 20)};
}

// This is the "arbitrary axis algorithm" of the DXF Reference.
Transform object_to_world(const Record& entity) {
  const Vector3d normal = normal_of(entity);
  const bool near_z_axis = std::abs(normal.x()) < 1.0 / 64 && std::abs(normal.y()) < 1.0 / 64;
  const Vector3d x_axis = (near_z_axis ? Vector3d::UnitY() : Vector3d::UnitZ()).cross(normal).normalized();
  Transform transform = Transform::Identity();
  transform.linear() << x_axis, normal.cross(x_axis), normal;
  return transform;
}

std::optional<EntityGeometry> geometry_of(const Record& entity, const std::vector<Record>& vertices) {
  if (entity.type == "line") {
    const Vector3d from = point_of(entity, 10);
    const Vector3d to = point_of(entity, 11);
    return EntityGeometry{{{.points = {xy_of(from), xy_of(to)}}},
                          Transform(Eigen::Translation3d(0, 0, from.z())),
                          std::abs(to.z() - from.z())};
  }
  if (entity.type == "circle" || entity.type == "arc") {
    const double radius = entity.number(40);
    const auto [from, to] =
        entity.type == "arc" ? std::pair(entity.number(50), entity.number(51, 360)) : std::pair(0.0, 360.0);
    const CadCurve arc = conic(xy_of(point_of(entity, 10)), {radius, 0}, {0, radius}, radians(from), radians(to));
    return EntityGeometry{{arc}, plane_at_elevation(entity, entity.number(30))};
  }
  if (entity.type == "ellipse") return ellipse(entity);
  if (entity.type == "lwpolyline") return read_lwpolyline(entity);
  if (entity.type == "polyline") return read_polyline(entity, vertices);
  if (entity.type == "spline") return spline(entity);
  return std::nullopt;
}

}  // namespace sgbem::dxf
