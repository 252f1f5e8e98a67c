#include "solver/post/picture/labels.h"

#include <tuple>

#include "solver/geometry/box_tree.h"

namespace sgbem {
namespace {

constexpr double character_width = 0.46;    ///< Approximate width of a character, relative to the label's height.
constexpr double label_padding = 0.5;       ///< Total horizontal padding of a label, relative to its height.
constexpr int max_label_characters = 32;    ///< Maximum number of characters in a label with a leader line.
constexpr double label_overlap_cost = 50;   ///< Cost of overlapping another label; hiding a point of a shape costs 1.
constexpr double hatch_overlap_cost = 0.3;  ///< Cost of hiding a point of another body's hatching, on the same scale.
constexpr double crossing_cost = 10;        ///< Cost of a leader line through another label, on the same scale.
constexpr int max_labels = 200;             ///< Maximum number of labels. More would be illegible.
constexpr int max_obstacles = 20'000;       ///< Maximum number of obstacle points. More would only cost time.

bool starts_utf8_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; }

std::string truncated(const std::string& text) {
  int characters = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (starts_utf8_character(text[i]) && ++characters > max_label_characters) return text.substr(0, i) + "...";
  }
  return text;
}

}  // namespace

LabelPlacer::LabelPlacer(Picture& picture, double label_height) : picture_(picture), height_(label_height) {
  for (const Picture::Shape& shape : picture.shapes) {
    const std::optional<int> hatched_body =
        shape.role == Picture::Role::hatch ? std::optional(shape.body) : std::nullopt;
    double ahead = 0;
    for (int k = 1; k < count(shape.points) && count(obstacles_) < max_obstacles; ++k) {
      const double length = norm(shape.points[k] - shape.points[k - 1]);
      for (; ahead < length; ahead += height_ / 2)
        obstacles_.push_back({lerp(shape.points[k - 1], shape.points[k], ahead / length), hatched_body});
      ahead -= length;
    }
  }
}

Vec2 LabelPlacer::half_size(const std::string& text) const {
  const auto characters = static_cast<double>(std::count_if(text.begin(), text.end(), starts_utf8_character));
  return height_ / 2 * Vec2{character_width * characters + label_padding, 1};
}

double LabelPlacer::overlap_cost(const Box& text_box, int body) const {
  double cost = 0;
  for (const auto& [position, hatched_body] : obstacles_) {
    if (hatched_body != body && text_box.meets({position, position}, height_ / 8))
      cost += hatched_body ? hatch_overlap_cost : 1;
  }
  for (const Picture::Label& other : picture_.labels)
    cost += text_box.meets(other.text_box, height_ / 8) ? label_overlap_cost : 0;
  return cost;
}

void LabelPlacer::place_beside(const ElementPath& path, Picture::Label label) {
  if (count(picture_.labels) >= max_labels) return;
  label.text = truncated(label.text);
  const Vec2 half = half_size(label.text);
  double min_cost = infinity;
  Picture::Shape leader{label.role, {}, label.tag, label.body};
  for (const double distance :
       {0.5, 2.0, -0.7, 3.4, 4.8, 6.2, 7.6, 9.0}) {  // in label heights; negative is inside the body
    for (const double fraction : {0.5, 0.3, 0.7, 0.12, 0.88}) {
      const auto [position, normal] = path.at(fraction * path.length());
      const Vec2 direction = distance > 0 ? normal : -normal;
      const double to_border = std::min(half.x / std::abs(direction.x), half.y / std::abs(direction.y));
      const Vec2 border = position + std::abs(distance) * height_ * direction;
      const Box text_box{border + to_border * direction - half, border + to_border * direction + half};
      const Box line = segment_box(position, border, 0);
      const auto is_crossed = [&](const Picture::Label& other) { return other.text_box.meets(line, 0); };
      const double cost = overlap_cost(text_box, label.body) + std::max(0.0, distance - 2) +
                          crossing_cost * static_cast<double>(std::ranges::count_if(picture_.labels, is_crossed));
      if (cost >= min_cost) continue;
      min_cost = cost;
      label.text_box = text_box;
      leader.points = {position, border};
    }
    if (min_cost == 0) break;
  }
  for (const double fraction : {0.2, 0.4, 0.6, 0.8})
    obstacles_.push_back({lerp(leader.points[0], leader.points[1], fraction), {}});
  picture_.shapes.push_back(std::move(leader));
  picture_.labels.push_back(std::move(label));
}

void LabelPlacer::place_at_best(const std::vector<Vec2>& candidates, Picture::Label label) {
  if (count(picture_.labels) >= max_labels) return;
  const Vec2 half = half_size(label.text);
  double min_cost = infinity;
  for (int k = 0; k < count(candidates) && min_cost > 0; ++k) {
    const Box text_box{candidates[k] - half, candidates[k] + half};
    if (const double cost = overlap_cost(text_box, label.body); cost < min_cost)
      std::tie(min_cost, label.text_box) = std::pair(cost, text_box);
  }
  picture_.labels.push_back(std::move(label));
}

}  // namespace sgbem
