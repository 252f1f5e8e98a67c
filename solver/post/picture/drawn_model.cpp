#include "solver/post/picture/set_up_picture.h"

#include "solver/base/error.h"
#include "solver/base/limits.h"
#include "solver/geometry/outline/axis.h"
#include "solver/geometry/outline/polygon.h"
#include "solver/model/conditions.h"
#include "solver/model/meshing/mesher.h"
#include "solver/model/pairs.h"
#include "solver/post/picture/labels.h"

namespace sgbem {
namespace {

using Role = Picture::Role;

constexpr double arrow_length = 0.065;      ///< the length of the largest load arrow, over the model's diagonal
constexpr double label_box_height = 0.046;  ///< the height of a label's text box, over the model's diagonal
constexpr double hatch_spacing = 0.02;      ///< the distance between hatch lines, over the model's diagonal
constexpr double pair_inset = 0.004;        ///< the inward offset of a contact side's line, over the model's diagonal
constexpr double max_drawn_gap = 0.012;     ///< detected pairs are drawn where gap / model diagonal is below this
constexpr double axis_period = 0.06;        ///< the period of the axis's dash-dot line, over the model's diagonal
/// The number of candidate positions for a body's label. They are the midpoints of long, central hatch lines.
constexpr int body_label_candidates = 12;

/// Returns parallel hatch lines, clipped to the interior of the loops by the even-odd rule.
std::vector<std::array<Vec2, 2>> hatch(const std::vector<std::vector<Vec2>>& loops, Vec2 direction, double spacing) {
  std::map<double, std::vector<Vec2>> crossings;  // keyed by the index of the hatch line
  const auto line_coordinate = [&](Vec2 point) { return cross(direction, point - loops[0][0]) / spacing + 0.37; };
  for (const std::vector<Vec2>& loop : loops) {
    for (int k = 1; k < count(loop); ++k) {
      const double from = line_coordinate(loop[k - 1]);
      const double to = line_coordinate(k + 1 < count(loop) ? loop[k] : loop[0]);
      for (int line = static_cast<int>(std::ceil(std::min(from, to))); line < std::max(from, to); ++line)
        crossings[line].push_back(lerp(loop[k - 1], loop[k], (line - from) / (to - from)));
    }
  }
  std::vector<std::array<Vec2, 2>> lines;
  for (auto& [line, points] : crossings) {
    std::sort(points.begin(), points.end());
    for (int k = 1; k < count(points); k += 2) lines.push_back({points[k - 1], points[k]});
  }
  return lines;
}

class ModelPainter {
 public:
  explicit ModelPainter(const Model& model) : model_(model), mesh_(model.mesh), label_positions_(mesh_.bodies.size()) {
    Box box;
    for (const Mesh::Node& node : mesh_.nodes) box.add(node.place);
    picture_.height = mesh_.height;
    picture_.size = box.diagonal();
  }

  Picture run() {
    for (int body = 0; body < count(mesh_.bodies); ++body) draw_body(body);
    std::vector<std::vector<int>> primary(mesh_.tags.size());
    for (int e = 0; e < count(mesh_.elements); ++e) primary[mesh_.elements[e].tag].push_back(e);
    for (int tag = 0; tag < count(primary); ++tag) {
      if (mesh_.tags[tag] == axis_tag) primary[tag].clear();
      for (const ElementPath& path : paths_of(mesh_, primary[tag]))
        add({Role::edge, path.polyline()}, mesh_.tags[tag], path);
    }
    if (mesh_.revolved) draw_axis();
    for (const Condition& condition : model_.conditions) draw_condition(condition);
    for (const auto& [tag, position] : model_.pivots) draw_pivot(tag, position);
    for (const Pair& pair : model_.pairs) {
      for (const int side : {0, 1}) draw_side(mesh_, mesh_.tagged(pair.tags[side]), pair, side);
    }
    if (model_.setup.find_contacts) draw_found_pairs();
    LabelPlacer label_placer(picture_, label_box_height * picture_.size);
    for (int body = 0; body < count(mesh_.bodies); ++body) {
      const int number = mesh_.bodies[body].number;
      std::string text = "body:" + std::to_string(number) + (model_.rigid(body) ? " rigid" : "");
      for (const Condition& condition : model_.conditions)
        text += contains(condition.bodies, body) ? ", " + name_of(condition.kind) : "";
      label_placer.place_at_best(label_positions_[body], {Role::body, text, "", number});
    }
    for (int tag = 0; tag < count(primary); ++tag) label_tag(tag, primary[tag], label_placer);
    return std::move(picture_);
  }

 private:
  void add(Picture::Shape shape, const std::string& tag, const ElementPath& path) {
    shape.tag = tag;
    shape.body = mesh_.bodies[path.body()].number;
    picture_.shapes.push_back(std::move(shape));
  }

  void draw_body(int body) {
    const Mesh::Body& range = mesh_.bodies[body];
    std::vector<int> elements(range.elements);
    std::iota(elements.begin(), elements.end(), range.first_element);
    const std::vector<ElementPath> paths = paths_of(mesh_, elements);
    std::vector<std::vector<Vec2>> loops;
    for (int k = 0; k < count(paths) && range.closed(); ++k) loops.push_back(paths[k].polyline());
    std::vector<std::array<Vec2, 2>> lines;
    for (const int slope : {0, 1}) {
      if (!range.closed() || (slope != body % 2 && !model_.rigid(body))) continue;
      const auto own = hatch(loops, unit({1, slope == 0 ? 1.0 : -1.0}), hatch_spacing * picture_.size);
      lines.insert(lines.end(), own.begin(), own.end());
    }
    Vec2 centre;
    for (const auto& [from, to] : lines) {
      add({Role::hatch, {from, to}}, "", paths[0]);
      centre += lerp(from, to, 0.5) / count(lines);
    }
    const auto rank = [&](const std::array<Vec2, 2>& line) {
      return norm(line[1] - line[0]) - norm(lerp(line[0], line[1], 0.5) - centre);
    };
    std::sort(lines.begin(), lines.end(), [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
    for (int k = 0; k < std::min(count(lines), body_label_candidates); ++k)
      label_positions_[body].push_back(lerp(lines[k][0], lines[k][1], 0.5));
    for (const double fraction : {0.1, 0.9, 0.5}) {
      const auto [position, normal] = paths[0].at(fraction * paths[0].length());
      if (lines.empty()) label_positions_[body].push_back(position - label_box_height * picture_.size * normal);
    }
  }

  /// Draws the axis of revolution as a dash-dot centre line.
  void draw_axis() {
    Box box;
    for (const Mesh::Node& node : mesh_.nodes) box.add(node.position);
    const double period = axis_period * picture_.size;
    const int periods = static_cast<int>((box.high.y - box.low.y) / period) + 3;
    for (int k = 0; k < periods; ++k) {
      const double y = box.low.y + (k - 1) * period;
      for (const auto& [from, to] : {std::pair{0.0, 0.65}, {0.79, 0.86}})
        picture_.shapes.push_back({Role::edge, {{0, y + from * period}, {0, y + to * period}}, axis_tag});
    }
  }

  void draw_condition(const Condition& condition) {
    for (const ElementPath& path : paths_of(mesh_, mesh_.tagged(condition.tag))) {
      for (Picture::Shape& shape : symbols_of(model_, condition, path, arrow_length * picture_.size))
        add(std::move(shape), mesh_.tags[condition.tag], path);
    }
  }

  void draw_pivot(int tag, Vec2 position) {
    const ElementPath path = paths_of(mesh_, mesh_.tagged(tag))[0];
    for (Picture::Shape& shape : pivot_symbol(position, arrow_length * picture_.size))
      add(std::move(shape), mesh_.tags[tag], path);
  }

  /// Draws one side of a pair, offset slightly into its body so that both sides are visible.
  void draw_side(const Mesh& mesh, const std::vector<int>& elements, const Pair& pair, int side) {
    for (const ElementPath& path : paths_of(mesh, elements))
      add({pair.bond ? Role::bond : Role::pair, path.polyline(pair_inset * picture_.size)},
          pair.found ? pair.names[side] : mesh.tags[pair.tags[side]], path);
  }

  /// Draws the nearly closed parts of detected contact pairs, on a temporary mesh as fine as the largest gap drawn.
  void draw_found_pairs() {
    const double near = max_drawn_gap * picture_.size;
    const Geometry geometry(mesh_);
    MeshPlan plan;
    for (int contour = 0; contour < count(geometry.contours()); ++contour)
      plan.limits.push_back({{contour, 0, geometry.contours()[contour].length()}, near});
    Model uniform = model_;
    uniform.mesh = make_mesh(geometry, divide(geometry, plan)).mesh;
    const Mesh& mesh = uniform.mesh;
    try {
      require_element_count(count(mesh.elements));
      assign_pair_elements(uniform);
    } catch (const Error&) {
      return;  // draw no detected pairs; solving the model reports the error
    }
    for (const Pair& pair : uniform.pairs) {
      for (int side = 0; side < 2 && pair.found; ++side) {
        std::vector<int> elements = pair.sides[side];
        std::erase_if(elements, [&](int e) {
          const auto is_near = [&](int f) {
            return distance_to_segment(mesh.on_chord(e, 0.5), mesh.end(f, 0), mesh.end(f, 1)) < near;
          };
          return std::ranges::none_of(pair.sides[1 - side], is_near);
        });
        draw_side(mesh, elements, pair, side);
      }
    }
  }

  /// Labels a tag with its name and its uses in the tables. An unused tag is labelled only where it is the primary tag.
  void label_tag(int tag, const std::vector<int>& primary, LabelPlacer& label_placer) const {
    const std::string& name = mesh_.tags[tag];
    Picture::Label label{Role::tag, name, name};
    const auto add_use = [&](Role role, const std::string& use) {
      if (label.text.ends_with(" " + use) && label.role != Role::tag) return;
      label.text += (label.role == Role::tag ? ": " : ", ") + use;
      label.role = std::max(label.role, role);
    };
    for (const Condition& condition : model_.conditions) {
      if (condition.tag != tag) continue;
      const bool is_preload =
          std::ranges::count(model_.preloads, &condition - model_.conditions.data(), &Preload::condition) > 0;
      add_use(condition.is_support() ? Role::support : Role::load, is_preload ? "preload" : name_of(condition.kind));
    }
    if (std::ranges::count(model_.watches, tag, &Watch::tag) > 0) add_use(Role::body, "watched");
    for (const Pair& pair : model_.pairs) {
      if (contains(pair.tags, tag)) add_use(pair.bond ? Role::bond : Role::pair, pair.bond ? "bond" : "contact");
    }
    const bool is_used = label.role != Role::tag;
    if (!is_used && (name == no_tag || primary.empty())) return;
    const ElementPath longest = paths_of(mesh_, is_used ? mesh_.tagged(tag) : primary)[0];
    label.body = mesh_.bodies[longest.body()].number;
    label_placer.place_beside(longest, std::move(label));
  }

  const Model& model_;
  const Mesh& mesh_;
  Picture picture_;
  std::vector<std::vector<Vec2>> label_positions_;  ///< the candidate label positions of each body
};

}  // namespace

Picture draw_model(const Model& model) { return ModelPainter(model).run(); }

}  // namespace sgbem
