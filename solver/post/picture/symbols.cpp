#include "solver/post/picture/symbols.h"

#include "solver/model/load_kinds.h"

namespace sgbem {
namespace {

using Kind = Condition::Kind;
using Role = Picture::Role;

// As fractions of an arrow's length.
constexpr double spacing = 0.8;
constexpr double head = 0.28;
constexpr double triangle = 0.36;
constexpr double wheel = 0.07;
constexpr double bar = 0.12;
constexpr double pivot_radius = 0.3;

/// A formula is looked at this often. The number is odd, so that it does not fall on the zeros of a sine.
constexpr int times_looked_at = 37;

std::vector<Vec2> arc(Vec2 centre, double radius, double from, double to) {
  constexpr int parts = 14;
  std::vector<Vec2> points;
  for (int k = 0; k <= parts; ++k) {
    const double angle = std::lerp(from, to, 1.0 * k / parts);
    points.push_back(centre + radius * Vec2{std::cos(angle), std::sin(angle)});
  }
  return points;
}

class Symbols {
 public:
  Symbols(const Model& model, const Condition& condition, const Path& path, double unit)
      : condition_(condition),
        path_(path),
        unit_(unit),
        places_(path.spread(spacing * unit, 1)),
        middle_(path.at(path.length() / 2)) {
    for (int k = 0; k <= times_looked_at; ++k) {
      const double time = model.setup.end_time * k / times_looked_at;
      for (int i = 0; i < (condition.value.varies_in_space() ? count(places_) : 1); ++i) {
        const double size = std::abs(condition.value(time, places_[i].position));
        if (size > largest_ && size < infinity) std::tie(largest_, time_) = std::pair(size, time);
      }
    }
  }

  std::vector<Picture::Shape> run() {
    const Kind kind = condition_.kind;
    if (traits_of(kind).is_rotational()) {
      add_turning_arrow(middle_.position + 0.6 * unit_ * middle_.normal, value_at(middle_));
    } else if (kind == Kind::grip) {
      add_bar();
    } else if (kind != Kind::offset) {
      for (const Path::Place& place : places_) {
        if (condition_.is_support() && largest_ == 0) {
          add_support(place);
        } else {
          add_arrow(place, value_at(place) * direction_at(place));
        }
      }
    }
    return std::move(shapes_);
  }

 private:
  /// From -1 to 1.
  double value_at(const Path::Place& place) const {
    const double value = condition_.value(time_, place.position) / largest_;
    return std::isfinite(value) ? std::clamp(value, -1.0, 1.0) : 0;
  }

  Vec2 direction_at(const Path::Place& place) const { return traits_of(condition_.kind).direction(place.normal); }

  void add(std::vector<Vec2> points, bool filled) {
    shapes_.push_back({condition_.is_support() ? Role::support : Role::load, std::move(points), "", 0, filled});
  }

  void add_head(Vec2 tip, Vec2 direction, double length) {
    const Vec2 base = tip - length * direction;
    add({tip, base + 0.4 * length * left(direction), base - 0.4 * length * left(direction)}, true);
  }

  /// It stays outside the body: it ends on the edge, starts there, or runs beside it.
  void add_arrow(const Path::Place& place, Vec2 way) {
    if (norm(way) < head / 2) return;
    const double outward = dot(unit(way), place.normal);
    const bool along = std::abs(outward) < 0.3;
    const Vec2 length = (along ? 0.8 * spacing : 1) * unit_ * way;
    const Vec2 tail =
        place.position + (along ? head / 2 * unit_ * place.normal - length / 2 : (outward < 0 ? -length : Vec2{}));
    add({tail, tail + length}, false);
    add_head(tail + length, unit(way), std::min(head * unit_, norm(length)));
  }

  void add_support(const Path::Place& place) {
    Vec2 away = direction_at(place);
    if (dot(away, place.normal) < 0) away = -away;
    const Vec2 tip = place.position + (dot(away, place.normal) < 0.3 ? 0.6 * triangle * unit_ * place.normal : Vec2{});
    const Vec2 base = tip + triangle * unit_ * away;
    const Vec2 side = 0.6 * triangle * unit_ * left(away);
    const bool rolls = condition_.kind != Kind::fixed;
    add({tip, base - side, base + side, tip}, !rolls);
    for (const double way : {-0.55, 0.55}) {
      if (rolls) add(arc(base + way * side + wheel * unit_ * away, wheel * unit_, 0, 2 * pi), true);
    }
    const Vec2 ground = base + (rolls ? 2 * wheel * unit_ : 0) * away;
    add({ground - 1.3 * side, ground + 1.3 * side}, false);
  }

  void add_bar() {
    const std::vector<Vec2> near = path_.polyline(0);
    const std::vector<Vec2> far = path_.polyline(-bar * unit_);
    for (int k = 1; k < count(near); ++k) add({near[k - 1], far[k - 1], far[k], near[k]}, true);
  }

  /// A rotation of 0 has no head.
  void add_turning_arrow(Vec2 centre, double sense) {
    const std::vector<Vec2> points = arc(centre, 0.45 * unit_, 0, (sense < 0 ? -1.5 : 1.5) * pi);
    add(points, false);
    const Vec2 way = unit(points.back() - points[points.size() - 2]);
    if (sense != 0) add_head(points.back() + head * unit_ * way, way, head * unit_);
  }

  const Condition& condition_;
  const Path& path_;
  double unit_;
  std::vector<Path::Place> places_;
  Path::Place middle_;
  double largest_ = 0;
  double time_ = 0;
  std::vector<Picture::Shape> shapes_;
};

}  // namespace

std::vector<Picture::Shape> symbols_of(const Model& model, const Condition& condition, const Path& path, double unit) {
  return Symbols(model, condition, path, unit).run();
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
