#include "solver/api/output_arrays.h"

#include "solver/api/arrays.h"

namespace sgbem {
namespace {

using Colour = PictureCells::Colour;

struct Style {
  const char* name;
  Colour colour;  ///< visible on a white and on a dark background, and behind black letters
  int layer;      ///< the height above the model's plane, in layers; the results cover the negative layers
};

/// The style of each `Picture::Role`, in that order.
constexpr std::array<Style, 8> styles{{{"hatch", {135, 140, 155}, -2},
                                       {"edge", {175, 178, 188}, -1},
                                       {"tag", {225, 225, 225}, 1},
                                       {"body", {185, 200, 220}, 1},
                                       {"pair", {240, 205, 60}, -1},
                                       {"bond", {235, 150, 205}, -1},
                                       {"support", {70, 205, 160}, 1},
                                       {"load", {255, 135, 95}, 1}}};
constexpr Colour text_colour{10, 10, 10};  ///< the colour of the labels' text
constexpr int text_box_layer = 2;          ///< the letters lie one layer above their box
constexpr double layer_spacing = 2e-4;     ///< the z distance between drawing layers, over the model's size
constexpr double font_size = 0.76;         ///< the font size, as a fraction of the text box's height
constexpr double baseline_height = 0.27;   ///< the text's baseline, as a fraction of the text box's height
constexpr double text_margin = 0.15;       ///< the margin at each end of the text, over the text box's height

/// Scales and centres a line of text in its box.
Filter::Glyphs fitted(Filter::Glyphs glyphs, const Box& box) {
  Box own;
  for (const auto& triangle : glyphs) {
    for (const Vec2 corner : triangle) own.add(corner);
  }
  const Vec2 room = box.high - box.low;
  const double width = std::min(font_size * room.y, (room.x - 2 * text_margin * room.y) / (own.high.x - own.low.x));
  for (auto& triangle : glyphs) {
    for (Vec2& corner : triangle)
      corner = box.low + Vec2{room.x / 2 + width * (corner.x - std::midpoint(own.low.x, own.high.x)),
                              room.y * (baseline_height + font_size * corner.y)};
  }
  return glyphs;
}

}  // namespace

void PictureCells::add(Picture::Role role, const std::string& tag, const std::string& text, int body,
                       std::optional<Colour> colour) {
  roles_.emplace_back(styles[static_cast<int>(role)].name);
  tags_.push_back(tag);
  texts_.push_back(text);
  bodies_.push_back(body);
  colours_.push_back(colour.value_or(styles[static_cast<int>(role)].colour));
}

Arrays PictureCells::arrays() const {
  return {{make_array("Role", roles_), make_array("Tag", tags_), make_array("Label", texts_),
           make_array("Body", bodies_), make_array(colour_array, colours_)}};
}

DataSet picture_arrays(const Picture& picture, const std::function<Filter::Glyphs(const std::string&)>& font) {
  DataSet data;
  PictureCells cells;
  const auto height = [&](int layer) { return picture.height + layer * layer_spacing * picture.size; };
  for (const bool filled : {false, true}) {
    for (const Picture::Shape& shape : picture.shapes) {
      if (shape.filled != filled) continue;
      add_cell(data, filled ? DataSet::polygon : DataSet::polyline, shape.points,
               height(styles[static_cast<int>(shape.role)].layer));
      cells.add(shape.role, shape.tag, "", shape.body);
    }
  }
  for (const Picture::Label& label : picture.labels) {
    const auto [low, high] = label.text_box;
    add_cell(data, DataSet::polygon, std::array{low, Vec2{high.x, low.y}, high, Vec2{low.x, high.y}},
             height(text_box_layer));
    cells.add(label.role, label.tag, label.text, label.body);
    if (!font) continue;
    const std::string quoted = in_quotes(label.text);  // this repairs invalid UTF-8
    for (const auto& triangle : fitted(font(quoted.substr(1, quoted.size() - 2)), label.text_box)) {
      add_cell(data, DataSet::triangle, triangle, height(text_box_layer + 1));
      cells.add(label.role, "", "", label.body, text_colour);
    }
  }
  data.cell_data = cells.arrays();
  return data;
}

}  // namespace sgbem
