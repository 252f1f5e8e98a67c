#include "solver/input/files/dxf_curves.h"

#include "solver/base/error.h"
#include "solver/base/range.h"
#include "solver/base/text.h"
#include "solver/input/cad/splines.h"

namespace sgbem::dxf {
namespace {

using Eigen::Vector3d;

/// A bulge is the tangent of a quarter of its arc's angle. Below this, the centre would be lost in rounding.
constexpr double least_bulge = 1e-7;

/// An arc this many radians short of a whole turn, or beyond it, is one.
constexpr double whole_turn_slack = 1e-9;

/// So is one that goes beyond it by up to this much, since a file with few decimals may round 2 pi upward.
constexpr double rounded_turn = 0.02;

// Flags in the group 70.
constexpr unsigned closed_flag = 1;
constexpr unsigned spatial_polyline = 8;
constexpr unsigned mesh_polyline = 16;
constexpr unsigned face_polyline = 64;
constexpr unsigned frame_vertex = 16;  ///< a control point of a smoothed polyline, which is not on it

struct Vertex {
  Vec2 point;
  double bulge = 0;
};

Vec2 flat(const Vector3d& point) { return {point.x(), point.y()}; }

Vector3d normal_of(const Record& entity) {
  const Vector3d normal(entity.number(210), entity.number(220), entity.number(230, 1));
  return normal.norm() > 0 ? normal.normalized() : Vector3d::UnitZ();
}

Placement plane_at(const Record& entity, double height) {
  return plane_of(entity) * Eigen::Translation3d(0, 0, height);
}

/// The end of an arc that runs anticlockwise from `from`. Equal angles make a whole turn.
double end_angle(double from, double to) {
  const double sweep = to - from - 2 * pi * std::floor((to - from) / (2 * pi));
  return from + (sweep < whole_turn_slack || sweep > 2 * pi - whole_turn_slack ? 2 * pi : sweep);
}

Stroke conic(Vec2 centre, Vec2 first_axis, Vec2 second_axis, double from, double to) {
  const bool is_whole = to - from > 2 * pi && to - from < 2 * pi + rounded_turn;
  from = std::remainder(from, 2 * pi);
  return {Stroke::Kind::conic,
          {centre, centre + first_axis, centre + second_axis},
          from,
          end_angle(from, is_whole ? from : to)};
}

Stroke segment(const Vertex& start, Vec2 end) {
  const double bulge = start.bulge;
  if (std::abs(bulge) < least_bulge || start.point == end) return {.points = {start.point, end}};
  const Vec2 centre = lerp(start.point, end, 0.5) + (1 / bulge - bulge) / 4 * left(end - start.point);
  const Vec2 radius = start.point - centre;
  return {Stroke::Kind::conic,
          {centre, start.point, centre + (bulge > 0 ? left(radius) : -left(radius))},
          0,
          4 * std::atan(std::abs(bulge))};
}

std::vector<Stroke> polyline(const std::vector<Vertex>& vertices, bool closed) {
  std::vector<Stroke> strokes;
  for (int i = 0; i + (closed ? 0 : 1) < count(vertices); ++i)
    strokes.push_back(segment(vertices[i], vertices[(i + 1) % count(vertices)].point));
  return strokes;
}

Figure light_polyline(const Record& entity) {
  std::vector<Vertex> vertices;
  for (const Group& group : entity.groups) {
    if (group.code == 10) vertices.push_back({{group.number(), 0}});
    if (group.code == 20 && !vertices.empty()) vertices.back().point.y = group.number();
    if (group.code == 42 && !vertices.empty()) vertices.back().bulge = group.number();
  }
  return {polyline(vertices, entity.has_flag(70, closed_flag)), plane_at(entity, entity.number(38))};
}

/// How far the values of a code differ.
double spread_of(const std::vector<double>& values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return values.empty() ? 0 : *high - *low;
}

std::optional<Figure> heavy_polyline(const Record& entity, const std::vector<Record>& records) {
  if (entity.has_flag(70, mesh_polyline) || entity.has_flag(70, face_polyline)) return std::nullopt;
  std::vector<Vertex> vertices;
  std::vector<double> heights;
  for (const Record& record : records) {
    if (record.has_flag(70, frame_vertex)) continue;
    vertices.push_back({flat(point_of(record, 10)), record.number(42)});
    heights.push_back(record.number(30));
  }
  Figure figure{polyline(vertices, entity.has_flag(70, closed_flag)), plane_at(entity, entity.number(30))};
  if (!entity.has_flag(70, spatial_polyline)) return figure;
  figure.placement = Eigen::Translation3d(0, 0, heights.empty() ? 0 : heights[0]);
  figure.rise = spread_of(heights);
  return figure;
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

/// Some programs leave out the degree, the weights or the knots.
void complete(Stroke::Basis& basis, int points) {
  std::vector<double>& knots = basis.knots;
  if (basis.degree < 1) basis.degree = knots.empty() ? 3 : count(knots) - points - 1;
  if (basis.weights.empty()) basis.weights.resize(points, 1);
  if (!knots.empty()) return;
  basis.degree = std::min(basis.degree, points - 1);
  for (int k = 0; k <= points + basis.degree; ++k) knots.push_back(std::clamp(k, basis.degree, points));
}

bool is_sound(const Stroke::Basis& basis, int points) {
  const auto is_positive = [](double weight) { return weight > 1e-30; };
  return basis.degree >= 1 && basis.degree <= std::min(highest_degree, points - 1) &&
         count(basis.knots) == points + basis.degree + 1 && std::is_sorted(basis.knots.begin(), basis.knots.end()) &&
         count(basis.weights) == points && std::all_of(basis.weights.begin(), basis.weights.end(), is_positive);
}

Figure spline(const Record& entity) {
  const std::vector<Vec2> controls = points_of(entity, 10);
  const std::vector<double> heights = numbers_of(entity, controls.size() > 1 ? 30 : 31);
  Figure figure{{}, Placement(Eigen::Translation3d(0, 0, heights.empty() ? 0 : heights[0])), spread_of(heights)};
  if (controls.size() < 2) {
    const auto direction = [&](int code) {
      const Vec2 way = flat(point_of(entity, code));
      return norm(way) > 0 ? std::optional(unit(way)) : std::nullopt;
    };
    figure.strokes =
        strokes_through(points_of(entity, 11), entity.has_flag(70, closed_flag), {direction(12), direction(13)});
    return figure;
  }
  Stroke::Basis basis{static_cast<int>(std::clamp(entity.number(71), 0.0, highest_degree + 1.0)),
                      numbers_of(entity, 40), numbers_of(entity, 41)};
  complete(basis, count(controls));
  if (!is_sound(basis, count(controls))) {
    throw Error("The spline" + (entity.line > 0 ? " in line " + std::to_string(entity.line) : "") + " from " +
                to_text(controls[0]) + " has knots or weights that do not fit its points, or a degree above " +
                std::to_string(highest_degree) + ". Draw it again, or export splines as polylines.");
  }
  figure.strokes = spline_strokes(controls, basis);
  return figure;
}

/// Its centre and its axis are in the drawing's own axes, unlike a circle's.
Figure ellipse(const Record& entity) {
  const Vector3d major = point_of(entity, 11);
  const Vector3d normal = normal_of(entity);
  const Vector3d minor = entity.number(40, 1) * normal.cross(major);
  Placement placement = Placement::Identity();
  placement.translation() = point_of(entity, 10);
  placement.linear() << major, minor, normal;
  return {{conic({}, {1, 0}, {0, 1}, entity.number(41), entity.number(42, 2 * pi))}, placement};
}

}  // namespace

Vector3d point_of(const Record& record, int code) {
  return {record.number(code), record.number(code + 10), record.number(code + 20)};
}

// The reference's "arbitrary axis algorithm".
Placement plane_of(const Record& entity) {
  const Vector3d normal = normal_of(entity);
  const bool upright = std::abs(normal.x()) < 1.0 / 64 && std::abs(normal.y()) < 1.0 / 64;
  const Vector3d x_axis = (upright ? Vector3d::UnitY() : Vector3d::UnitZ()).cross(normal).normalized();
  Placement placement = Placement::Identity();
  placement.linear() << x_axis, normal.cross(x_axis), normal;
  return placement;
}

std::optional<Figure> figure_of(const Record& entity, const std::vector<Record>& vertices) {
  if (entity.type == "line") {
    const Vector3d from = point_of(entity, 10);
    const Vector3d to = point_of(entity, 11);
    return Figure{{{.points = {flat(from), flat(to)}}},
                  Placement(Eigen::Translation3d(0, 0, from.z())),
                  std::abs(to.z() - from.z())};
  }
  if (entity.type == "circle" || entity.type == "arc") {
    const double radius = entity.number(40);
    const Stroke arc = conic(flat(point_of(entity, 10)), {radius, 0}, {0, radius}, radians(entity.number(50)),
                             radians(entity.number(51)));
    return Figure{{arc}, plane_at(entity, entity.number(30))};
  }
  if (entity.type == "ellipse") return ellipse(entity);
  if (entity.type == "lwpolyline") return light_polyline(entity);
  if (entity.type == "polyline") return heavy_polyline(entity, vertices);
  if (entity.type == "spline") return spline(entity);
  return std::nullopt;
}

}  // namespace sgbem::dxf
