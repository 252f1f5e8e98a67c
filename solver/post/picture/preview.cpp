#include "solver/post/picture/preview.h"

#include <set>

#include "solver/base/limits.h"
#include "solver/base/text.h"
#include "solver/geometry/outline/axis.h"
#include "solver/model/edges.h"
#include "solver/model/table.h"
#include "solver/post/picture/element_path.h"
#include "solver/post/picture/set_up_picture.h"

namespace sgbem {
namespace {

/// Maximum number of outline segments processed over all retries. Each invalid table row rebuilds the model once.
constexpr double max_retry_segments = 2e6;
constexpr double pick_depth = 0.02;     ///< Initial depth of a picked point in the body, relative to its edge's length.
constexpr int max_depth_halvings = 20;  ///< Maximum halvings of `pick_depth` to find a point that selects the edge.

/// Returns the tables and the few valid settings that affect the picture, so that other invalid ones cannot spoil it.
Setup picture_settings(const Setup& setup) {
  Setup kept{.normal_stiffness = 1, .find_contacts = setup.find_contacts};
  if (setup.corner_angle >= 0 && setup.corner_angle <= 90) kept.corner_angle = setup.corner_angle;
  if (setup.end_time > 1e-30 && setup.end_time < 1e30) kept.end_time = setup.end_time;
  kept.plane_model = setup.plane_model;
  for (const auto& [name, table] : setup_tables) kept.*table = setup.*table;
  return kept;
}

Model valid_model(const Outline& outline, const Setup& given) {
  std::optional<Model> model;
  const Setup setup =
      without_invalid_rows(given, outline.elements(), [&](const Setup& own) { model = make_model(outline, own); });
  if (model) return std::move(*model);
  const Material default_material = Material::from_young(setup.youngs_modulus, setup.poissons_ratio, setup.plane_model);
  return {setup, make_mesh(outline, setup.corner_angle), std::vector(outline.bodies.size(), default_material)};
}

Picture draw_raw_cells(const Drawing& drawing) {
  Picture picture{.height = drawing.heights.empty() || !std::isfinite(drawing.heights[0]) ? 0 : drawing.heights[0]};
  for (const auto* cells : {&drawing.lines, &drawing.surfaces}) {
    for (const Drawing::Cell& cell : *cells) {
      Picture::Shape shape{Picture::Role::edge, {}, cell.tag, cell.body.value_or(0)};
      for (const int point : cell.points) {
        if (point >= 0 && point < count(drawing.points) && norm(drawing.points[point]) < 1e30)
          shape.points.push_back(drawing.points[point]);
      }
      if (shape.points.size() < 2) continue;
      if (cells == &drawing.surfaces) shape.points.push_back(shape.points[0]);
      picture.shapes.push_back(std::move(shape));
    }
  }
  return picture;
}

/// Returns whether the tag of the hit element identifies an edge. A tag on a whole body of several edges, such as a
/// drawing's only layer, does not.
bool tag_identifies_edge(const Mesh& mesh, const EdgeHit& hit) {
  const Mesh::Element& element = mesh.elements[hit.element];
  if (mesh.tags[element.tag] == no_tag) return false;
  if (mesh.tagged(element.tag).size() == hit.elements.size()) return true;
  const Mesh::Body& body = mesh.bodies[element.body];
  for (int e = body.first_element; e < body.first_element + body.elements; ++e) {
    if (!mesh.has_tag(e, element.tag)) return true;
  }
  return false;
}

Vec2 selection_point(const Mesh& mesh, const EdgeHit& hit) {
  const ElementPath path(mesh, hit.elements);
  const ElementPath::Point middle = path.at(path.length() / 2);
  double depth = pick_depth * path.length();
  Vec2 point;
  for (int halving = 0; halving < max_depth_halvings; ++halving, depth /= 2) {
    const double unit = std::pow(10, std::floor(std::log10(depth)));
    const auto rounded = [&](double value) {
      return unit < 1 ? std::round(value / unit) / std::round(1 / unit) : std::round(value / unit) * unit;
    };
    const Vec2 inside = middle.position - depth * middle.normal;
    point = {rounded(inside.x), rounded(inside.y)};
    const EdgeHit again = closest_edge(mesh, point);
    if (!again.ambiguous && contains(hit.elements, again.element)) break;
  }
  return point;
}

}  // namespace

Setup without_invalid_rows(const Setup& given, int elements, const std::function<void(const Setup&)>& build) {
  Setup setup = picture_settings(given);
  for (double processed = 0; processed < max_retry_segments; processed += elements) {
    try {
      build(setup);
      break;
    } catch (const RowError& error) {
      Table& table = setup.*setup_tables.at(error.table);
      if (count(table) % error.width != 0) {
        table.resize(count(table) / error.width * error.width);
      } else {
        std::fill_n(table.begin() + error.first, error.width, "");
      }
    } catch (const Error&) {
      break;
    }
  }
  return setup;
}

Preview::Preview(const Drawing& drawing, const Setup& setup) {
  try {
    model_ = valid_model(
        read_shapes(strip_tag_signs(drawing, referenced_tags(setup)), max_input_points, setup.is_revolved()), setup);
    picture_ = draw_model(*model_);
  } catch (const Error&) {
    picture_ = draw_raw_cells(drawing);
  }
}

std::vector<std::string> Preview::tags() const {
  std::vector<std::string> all = model_ ? model_->mesh.tags : std::vector<std::string>();
  std::erase(all, no_tag);
  std::erase(all, axis_tag);
  return all;
}

std::vector<int> Preview::body_numbers() const {
  std::set<int> numbers;
  for (int b = 0; model_ && b < count(model_->mesh.bodies); ++b) numbers.insert(model_->mesh.bodies[b].number);
  return {numbers.begin(), numbers.end()};
}

std::optional<Preview::Pick> Preview::pick(Vec2 position) const {
  if (!model_ || !(norm(position) < 1e30)) return std::nullopt;
  const Mesh& mesh = model_->mesh;
  const EdgeHit hit = closest_edge(mesh, position);
  const Mesh::Element& element = mesh.elements[hit.element];
  return Pick{tag_identifies_edge(mesh, hit) ? mesh.tags[element.tag] : "", selection_point(mesh, hit),
              mesh.bodies[element.body].number};
}

}  // namespace sgbem
