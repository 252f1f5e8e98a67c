#include "solver/post/picture/set_up_picture.h"

#include "solver/model/load_kinds.h"

namespace sgbem {
namespace {

using Role = Picture::Role;

constexpr double symbol_spacing = 0.8;     ///< the distance between symbols along an edge, in arrow lengths
constexpr double arrowhead_length = 0.28;  ///< the length of an arrow's head, in arrow lengths
constexpr double support_height = 0.36;    ///< the height of a support's triangle, in arrow lengths
constexpr double roller_radius = 0.07;     ///< the radius of a roller support's wheels, in arrow lengths
constexpr double grip_thickness = 0.12;    ///< the thickness of the bar that marks a grip, in arrow lengths
constexpr double pivot_radius = 0.3;       ///< the radius of the ring that marks a pivot, in arrow lengths
/// The number of time intervals at which a formula is sampled for its peak. It is odd, to avoid the zeros of a sine.
constexpr int peak_search_intervals = 37;

std::vector<Vec2> arc(Vec2 centre, double radius, double from, double to) {
  constexpr int parts = 14;  // the number of straight segments in the arc
  std::vector<Vec2> points;
  for (int k = 0; k <= parts; ++k) {
    const double angle = std::lerp(from, to, 1.0 * k / parts);
    points.push_back(centre + radius * Vec2{std::cos(angle), std::sin(angle)});
  }
  return points;
}

class SymbolBuilder {
 public:
  SymbolBuilder(const Model& model, const Condition& condition, const ElementPath& path, double unit)
      : condition_(condition),
        path_(path),
        unit_(unit),
        places_(path.evenly_spaced_points(symbol_spacing * unit, 1)),
        middle_(path.at(path.length() / 2)) {
    for (int k = 0; k <= peak_search_intervals; ++k) {
      const double time = model.setup.end_time * k / peak_search_intervals;
      for (int i = 0; i < (condition.value.varies_in_space() ? count(places_) : 1); ++i) {
        const double size = std::abs(condition.value(time, places_[i].position));
        if (size > peak_ && size < infinity) std::tie(peak_, peak_time_) = std::pair(size, time);
      }
    }
  }

  std::vector<Picture::Shape> run() {
    const Condition::Kind kind = condition_.kind;
    if (traits_of(kind).is_rotational()) {
      add_circular_arrow(middle_.position + 0.6 * unit_ * middle_.normal, value_at(middle_));
    } else if (kind == Condition::Kind::grip) {
      add_bar();
    } else if (kind != Condition::Kind::offset) {
      for (const ElementPath::Point& place : places_) {
        if (condition_.is_support() && peak_ == 0) {
          add_support(place);
        } else {
          add_arrow(place, value_at(place) * direction_at(place));
        }
      }
    }
    return std::move(shapes_);
  }

 private:
  /// Returns the condition's value at the time of its peak, divided by the peak magnitude: a number in [-1, 1].
  double value_at(const ElementPath::Point& place) const {
    const double value = condition_.value(peak_time_, place.position) / peak_;
    return std::isfinite(value) ? std::clamp(value, -1.0, 1.0) : 0;
  }

  Vec2 direction_at(const ElementPath::Point& place) const {
    return traits_of(condition_.kind).direction(place.normal);
  }

  void add(std::vector<Vec2> points, bool filled) {
    shapes_.push_back({condition_.is_support() ? Role::support : Role::load, std::move(points), "", 0, filled});
  }

  void add_head(Vec2 tip, Vec2 direction, double length) {
    const Vec2 base = tip - length * direction;
    add({tip, base + 0.4 * length * left(direction), base - 0.4 * length * left(direction)}, true);
  }

  /// Draws an arrow outside the body: ending on the edge, starting from it, or alongside it if nearly tangential.
  void add_arrow(const ElementPath::Point& place, Vec2 value) {
    if (norm(value) < arrowhead_length / 2) return;
    const double outward = dot(unit(value), place.normal);
    const bool along = std::abs(outward) < 0.3;
    const Vec2 length = (along ? 0.8 * symbol_spacing : 1) * unit_ * value;
    const Vec2 tail = place.position + (along ? arrowhead_length / 2 * unit_ * place.normal - length / 2
                                              : (outward < 0 ? -length : Vec2{}));
    add({tail, tail + length}, false);
    add_head(tail + length, unit(value), std::min(arrowhead_length * unit_, norm(length)));
  }

  void add_support(const ElementPath::Point& place) {
    Vec2 away = direction_at(place);
    if (dot(away, place.normal) < 0) away = -away;
    const Vec2 tip =
        place.position + (dot(away, place.normal) < 0.3 ? 0.6 * support_height * unit_ * place.normal : Vec2{});
    const Vec2 base = tip + support_height * unit_ * away;
    const Vec2 side = 0.6 * support_height * unit_ * left(away);
    const bool is_roller = condition_.kind != Condition::Kind::fixed;
    add({tip, base - side, base + side, tip}, !is_roller);
    for (const double sign : {-0.55, 0.55}) {
      if (is_roller)
        add(arc(base + sign * side + roller_radius * unit_ * away, roller_radius * unit_, 0, 2 * pi), true);
    }
    const Vec2 ground = base + (is_roller ? 2 * roller_radius * unit_ : 0) * away;
    add({ground - 1.3 * side, ground + 1.3 * side}, false);
  }

  void add_bar() {
    const std::vector<Vec2> near = path_.polyline(0);
    const std::vector<Vec2> far = path_.polyline(-grip_thickness * unit_);
    for (int k = 1; k < count(near); ++k) add({near[k - 1], far[k - 1], far[k], near[k]}, true);
  }

  /// Draws the circular arrow of a moment or rotation. It has no head if `sense` is zero.
  void add_circular_arrow(Vec2 centre, double sense) {
    const std::vector<Vec2> points = arc(centre, 0.45 * unit_, 0, (sense < 0 ? -1.5 : 1.5) * pi);
    add(points, false);
    const Vec2 tangent = unit(points.back() - points[points.size() - 2]);
    if (sense != 0) add_head(points.back() + arrowhead_length * unit_ * tangent, tangent, arrowhead_length * unit_);
  }

  const Condition& condition_;
  const ElementPath& path_;
  double unit_;
  std::vector<ElementPath::Point> places_;
  ElementPath::Point middle_;
  double peak_ = 0;
  double peak_time_ = 0;
  std::vector<Picture::Shape> shapes_;
};

}  // namespace

std::vector<Picture::Shape> symbols_of(const Model& model, const Condition& condition, const ElementPath& path,
                                       double unit) {
  return SymbolBuilder(model, condition, path, unit).run();
}

std::vector<Picture::Shape> pivot_symbol(Vec2 position, double unit) {
  std::vector<Picture::Shape> shapes{{Role::support, arc(position, pivot_radius * unit, 0, 2 * pi)}};
  for (const int axis : {0, 1}) {
    const Vec2 arm = 1.5 * pivot_radius * unit * axis_vector(axis);
    shapes.push_back({Role::support, {position - arm, position + arm}});
  }
  return shapes;
}

}  // namespace sgbem
