#include "testing/support/sketch.h"

namespace sgbem::test {
namespace {

std::vector<double> graded_fractions(double length, double first, double last) {
  const double ratio = last > 0 ? last / first : 1;
  const bool is_uniform = std::abs(ratio - 1) < 1e-9;
  const double wanted = is_uniform ? length / first : length * std::log(ratio) / (first * (ratio - 1));
  const int parts = std::max(1, static_cast<int>(std::ceil(wanted - 1e-6)));
  std::vector<double> fractions;
  for (int i = 0; i <= parts; ++i) {
    const double fraction = static_cast<double>(i) / parts;
    fractions.push_back(is_uniform ? fraction : (std::pow(ratio, fraction) - 1) / (ratio - 1));
  }
  return fractions;
}

}  // namespace

Vec2 rotated(Vec2 point, double angle) { return std::cos(angle) * point + std::sin(angle) * left(point); }

Pen& Pen::line(Vec2 to, const std::string& tag, double first, double last) {
  std::vector<Vec2> points;
  for (const double fraction : graded_fractions(norm(to - here_), first, last))
    points.push_back(lerp(here_, to, fraction));
  points.back() = here_ = to;
  drawing_.add_line(points, tag, body_);
  return *this;
}

Pen& Pen::arc(Vec2 centre, double angle, const std::string& tag, double first, double last) {
  std::vector<Vec2> points;
  for (const double fraction : graded_fractions(std::abs(angle) * norm(here_ - centre), first, last))
    points.push_back(centre + rotated(here_ - centre, fraction * angle));
  here_ = points.back();
  drawing_.add_line(points, tag, body_);
  return *this;
}

void add_rectangle(Drawing& drawing, Vec2 low, Vec2 high, const std::array<std::string, 4>& tags, double size,
                   std::optional<int> body) {
  Pen(drawing, low, body)
      .line({high.x, low.y}, tags[0], size)
      .line(high, tags[1], size)
      .line({low.x, high.y}, tags[2], size)
      .close(tags[3], size);
}

void add_circle(Drawing& drawing, Vec2 centre, double radius, const std::string& tag, int elements,
                std::optional<int> body) {
  Pen(drawing, centre - Vec2{0, radius}, body).arc(centre, 2 * pi, tag, 2 * pi * radius / elements);
}

double body_diagonal(const Mesh& mesh, int body) {
  Box box;
  for (int i = 0; i < mesh.bodies[body].nodes; ++i) box.add(mesh.nodes[mesh.bodies[body].first_node + i].place);
  return box.diagonal();
}

Case block_on_base(double block_size, double base_size) {
  Case model;
  add_rectangle(model.drawing, {2, 0}, {8, 3}, {"foot", "side", "top", "side"}, block_size, 1);
  add_rectangle(model.drawing, {0, -4}, {10, 0}, {"ground", "wall", "seat", "wall"}, base_size, 2);
  model.setup.youngs_modulus = 1000;
  model.setup.boundary_conditions = {"ground", "fixed", ""};
  model.setup.contacts = {"foot", "seat", "", ""};
  return model;
}

Case sheared_block() {
  Case model = block_on_base(0.3, 0.45);
  model.setup.boundary_conditions.insert(
      model.setup.boundary_conditions.end(),
      {"top", "pressure", "min(1, 4*t)", "top", "shear", "0.25*sin(9*max(0, t - 0.3))"});
  model.setup.materials = {"top", "5000", "0.2"};
  model.setup.friction_coefficient = 0.3;
  model.setup.list_all_steps = true;
  return model;
}

std::string error_message_of(const Case& model) {
  try {
    return model.solve().failure();
  } catch (const Error& error) {
    return error.what();
  }
}

}  // namespace sgbem::test
