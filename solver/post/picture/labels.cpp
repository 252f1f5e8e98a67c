#include "solver/post/picture/labels.h"

#include <tuple>

namespace sgbem {
namespace {

/// A letter is about this wide, and a plate has this much more, as fractions of its height.
constexpr double letter_width = 0.46;
constexpr double padding = 0.5;

/// Longer texts are cut short.
constexpr int most_letters = 32;

/// Covering another label, or a mark of another body's hatching, is as bad as covering this many other marks.
constexpr double label_cost = 50;
constexpr double hatch_cost = 0.3;

/// More labels than this cannot be read, and more marks would only cost time.
constexpr int most_labels = 200;
constexpr int most_marks = 20'000;

bool starts_letter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; }

std::string shortened(const std::string& text) {
  int letters = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (starts_letter(text[i]) && ++letters > most_letters) return text.substr(0, i) + "...";
  }
  return text;
}

}  // namespace

Labeller::Labeller(Picture& picture, double plate_height) : picture_(picture), height_(plate_height) {
  for (const Picture::Shape& shape : picture.shapes) {
    const std::optional<int> hatched = shape.role == Picture::Role::hatch ? std::optional(shape.body) : std::nullopt;
    double ahead = 0;
    for (int k = 1; k < count(shape.points) && count(marks_) < most_marks; ++k) {
      const double length = norm(shape.points[k] - shape.points[k - 1]);
      for (; ahead < length; ahead += height_ / 2)
        marks_.push_back({lerp(shape.points[k - 1], shape.points[k], ahead / length), hatched});
      ahead -= length;
    }
  }
}

Vec2 Labeller::half_size(const std::string& text) const {
  const auto letters = static_cast<double>(std::count_if(text.begin(), text.end(), starts_letter));
  return height_ / 2 * Vec2{letter_width * letters + padding, 1};
}

double Labeller::clutter(const Box& plate, int body) const {
  double cost = 0;
  for (const auto& [position, hatched] : marks_) {
    if (hatched != body && plate.meets({position, position}, height_ / 8)) cost += hatched ? hatch_cost : 1;
  }
  for (const Picture::Label& other : picture_.labels) cost += plate.meets(other.plate, height_ / 8) ? label_cost : 0;
  return cost;
}

void Labeller::beside(const Path& path, Picture::Label label) {
  if (count(picture_.labels) >= most_labels) return;
  label.text = shortened(label.text);
  const Vec2 half = half_size(label.text);
  double least = infinity;
  Picture::Shape leader{label.role, {}, label.tag, label.body};
  for (const double distance : {0.5, 2.0, -0.7, 3.4, 4.8}) {  // in plates; a negative one is within the body
    for (const double fraction : {0.5, 0.3, 0.7, 0.12, 0.88}) {
      const auto [position, normal] = path.at(fraction * path.length());
      const Vec2 way = distance > 0 ? normal : -normal;
      const double to_rim = std::min(half.x / std::abs(way.x), half.y / std::abs(way.y));
      const Vec2 rim = position + std::abs(distance) * height_ * way;
      const Box plate{rim + to_rim * way - half, rim + to_rim * way + half};
      const double cost = clutter(plate, label.body);
      if (cost >= least) continue;
      least = cost;
      label.plate = plate;
      leader.points = {position, rim};
    }
    if (least == 0) break;
  }
  picture_.shapes.push_back(std::move(leader));
  picture_.labels.push_back(std::move(label));
}

void Labeller::on(const std::vector<Vec2>& places, Picture::Label label) {
  if (count(picture_.labels) >= most_labels) return;
  const Vec2 half = half_size(label.text);
  double least = infinity;
  for (int k = 0; k < count(places) && least > 0; ++k) {
    const Box plate{places[k] - half, places[k] + half};
    if (const double cost = clutter(plate, label.body); cost < least)
      std::tie(least, label.plate) = std::pair(cost, plate);
  }
  picture_.labels.push_back(std::move(label));
}

}  // namespace sgbem
